// Error against run time for all schemes, on shocks and on smooth data. Draws work_precision.png.
#include "../examples/support/paper_setup.hpp"
#include "../examples/support/program.hpp"
#include "support.hpp"

namespace {

namespace tp = twophase;

auto smooth_run(const auto& scheme, std::ptrdiff_t cells) {
  tp::solver run{example::paper_model,
                 {-5, 5, cells},
                 bench::two_waves,
                 scheme,
                 {.left = tp::periodic{}, .right = tp::periodic{}}};
  run.advance_to(1);
  return run.liquid();
}

/// The L1 distance of the masses from the means of a much finer field.
double distance(const tp::cell_field<>& coarse, const tp::cell_field<>& fine) {
  const std::ptrdiff_t ratio = fine.size() / coarse.size();
  double sum = 0;
  for (std::ptrdiff_t i = 0; i < coarse.size(); ++i) {
    const auto first = fine.mass().begin() + i * ratio;
    sum += std::abs(coarse[i].m -
                    std::accumulate(first, first + ratio, 0.0) / static_cast<double>(ratio));
  }
  return sum / std::accumulate(coarse.mass().begin(), coarse.mass().end(), 0.0);
}

std::string measure(const auto& scheme, const tp::cell_field<>& reference) {
  const auto exact = example::exact_experiment(1);
  const auto shock_run = [&](std::ptrdiff_t cells) {
    tp::solver run{example::paper_model, {-5, 5, cells}, exact.problem(), scheme};
    run.advance_to(1);
    return run.liquid();
  };
  std::ostringstream csv;
  csv << "shock_seconds,shock_error,smooth_seconds,smooth_error\n";
  for (std::ptrdiff_t cells = 32; cells <= 2048; cells *= 2) {
    const auto seconds =
        bench::best_of(3, {[&] { return bench::seconds_of([&] { shock_run(cells); }); },
                           [&] { return bench::seconds_of([&] { smooth_run(scheme, cells); }); }});
    csv << seconds[0] << ',' << example::percent_errors(shock_run(cells), exact)[0] / 100 << ','
        << seconds[1] << ',' << distance(smooth_run(scheme, cells), reference) << '\n';
  }
  return csv.str();
}

}  // namespace

int main(int argc, char** argv) {
  std::string output = "results";
  example::program app{"Error against run time for all schemes."};
  app.flag("--output", &output, "Folder for the results");
  return app.run(argc, argv, [&] {
    const std::filesystem::path folder = output;
    example::make_folder(folder);
    const tp::cell_field<> reference = smooth_run(tp::weno5{}, 8192);
    example::write_text(folder / "Roe.csv", measure(tp::first_order{}, reference));
    example::write_text(folder / "NT.csv", measure(tp::nessyahu_tadmor{}, reference));
    example::write_text(folder / "MUSCL-Hancock.csv", measure(tp::muscl_hancock{}, reference));
    example::write_text(folder / "WENO5.csv", measure(tp::weno5{}, reference));
    example::plot(folder, "work_precision", "1000,420", R"(
set multiplot layout 1,2; set logscale xy; set format xy '10^{%T}'; set grid; set key bottom left Left reverse samplen 2; set xrange [2e-5:2]
set xlabel 'run time, s'; set ylabel 'relative L^1 error of the liquid mass'
do for [data in 'shock smooth'] {
  set title data eq 'shock' ? 'Experiment 1: shocks' : 'Smooth waves'
  plot for [name in 'Roe NT MUSCL-Hancock WENO5'] name . '.csv' \
       using (column(data . '_seconds')):(column(data . '_error')) with linespoints lw 2 pt 7 title name
})");
  });
}
