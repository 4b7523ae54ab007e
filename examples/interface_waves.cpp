// A wave on the interface grows as linear theory says, then steepens into a roll wave.
#include "support/program.hpp"
#include "support/resumable.hpp"
#include "support/wave_setup.hpp"

#include <iostream>
#include <sstream>

namespace tp = twophase;

int main(int argc, char** argv) {
  std::int64_t cells = 64;
  double time = 8;
  std::string output = ".";
  example::resumable run;

  example::program app{
      "A growing interface wave; writes liquid.csv, amplitude.csv and interface_waves.png."};
  app.flag("--cells", &cells, "Cells in the wavelength of 1 m");
  app.flag("--time", &time, "End time in seconds");
  app.flag("--output", &output, "Folder for the results");
  run.add_flags(app);

  return app.run(argc, argv, [&] {
    const std::filesystem::path folder = output;
    const double start = 0.003;
    const example::growing_wave wave;
    auto solver = wave.start(cells, start);

    std::ostringstream history;
    history << "t,computed,theory\n";
    run.advance(solver, time, folder,
                tp::every_interval{
                    0.25, [&](const auto& now) {
                      history << example::csv_row(
                          {now.time(), std::abs(example::growing_wave::amplitude(now.liquid())),
                           start * std::exp(wave.theory.frequency.imag() * now.time())});
                    }});

    tp::write_csv(folder / "liquid.csv", solver);
    example::write_text(folder / "amplitude.csv", history.str());
    std::cout << "linear theory: " << wave.theory.frequency.real() << " rad/s, growing at "
              << wave.theory.frequency.imag() << " per second\n";
    example::plot(folder, "interface_waves", "1100,420", R"(
set multiplot layout 1,2; set key left
set xlabel 't, s'; set ylabel 'amplitude of the holdup'; set logscale y
plot 'amplitude.csv' using 't':'theory' with lines lw 2 lc rgb grey title 'linear theory', \
     '' using 't':'computed' with points pt 7 ps 0.7 lc rgb blue title 'computed'
unset logscale; set xlabel 'x, m'; set ylabel 'holdup at the end'
plot 'liquid.csv' using 'x':'holdup' with lines lw 2 lc rgb blue notitle)");
  });
}
