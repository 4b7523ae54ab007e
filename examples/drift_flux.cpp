// A system of one's own: the drift-flux model on a published shock tube.
#include "drift_flux.hpp"

#include "support/program.hpp"

int main(int argc, char** argv) {
  std::int64_t cells = 200;
  std::string output = ".";
  example::program app{
      "A shock tube of the drift-flux model; writes two tables and drift_flux.png."};
  app.flag("--cells", &cells, "Number of cells");
  app.flag("--output", &output, "Folder for the results");

  return app.run(argc, argv, [&] {
    const drift_flux laws;
    const auto write = [&](const char* name, std::int64_t count, const auto& scheme) {
      tp::solver run{tp::system_model{laws}, {0, 100, count}, zuber_findlay_tube(), scheme};
      run.advance_to(1);
      std::string text = "x,pressure,gas_fraction,liquid_velocity,gas_velocity\n";
      for (std::ptrdiff_t i = 0; i < count; ++i) {
        const auto [p, gas, v_l] = laws.to_primitive(run.fluid()[i]);
        text += example::csv_row({run.fluid().x(i), p, gas, v_l, laws.gas_velocity(gas, v_l)});
      }
      example::make_folder(output);
      example::write_text(std::filesystem::path(output) / name, text);
    };
    write("nt.csv", cells, tp::nessyahu_tadmor{});
    write("muscl.csv", 20 * cells, tp::muscl_hancock{tp::rusanov{}, tp::minmod{}});
    example::plot(output, "drift_flux", "900,640", R"(
set multiplot layout 2,2 title 'Drift flux with the slip of Zuber and Findlay, after 1 s'
set xrange [25:85]; set xlabel 'x, m'; set offsets 0, 0, graph 0.05, graph 0.05; set key center left samplen 2
labels = '"pressure, Pa" "gas fraction" "liquid velocity, m/s" "gas velocity, m/s"'
do for [k=2:5] {
  set ylabel word(labels, k - 1)
  plot 'muscl.csv' using 1:k with lines lw 2 lc rgb grey title 'MUSCL, fine', \
       'nt.csv' using 1:k with points pt 6 ps 0.7 lc rgb blue title 'NT'
  unset key
}
unset multiplot)");
  });
}
