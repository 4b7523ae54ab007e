// The line of support/hilly_setup.hpp gathers water in its dip once the gas is too slow to lift it.
#include "support/hilly_setup.hpp"
#include "support/program.hpp"
#include "support/resumable.hpp"

#include <iostream>
#include <sstream>

namespace tp = twophase;

int main(int argc, char** argv) {
  std::int64_t cells = 100;
  double time = 3600;
  std::string output = ".";
  example::resumable run;

  example::program app{
      "A hilly gas line after a rate cut; writes liquid.csv, holdup.csv and hilly_line.png."};
  app.flag("--cells", &cells, "Number of cells");
  app.flag("--time", &time, "End time in seconds");
  app.flag("--output", &output, "Folder for the results");
  run.add_flags(app);

  return app.run(argc, argv, [&] {
    const std::filesystem::path folder = output;
    auto solver = example::hilly_line(cells);

    std::ostringstream history;
    history << "x,minutes,holdup,elevation\n";
    run.advance(
        solver, time, folder,
        tp::every_interval{20.0, [&](const auto& now) {
                             for (std::ptrdiff_t i = 0; i < now.grid().cells(); ++i) {
                               const double x = now.grid().centre(i);
                               history << example::csv_row({x, now.time() / 60, now.at(x).holdup,
                                                            now.model().profile().elevation(x)});
                             }
                           }});

    tp::write_csv(folder / "liquid.csv", solver);
    example::write_text(folder / "holdup.csv", history.str());
    std::cout << "t = " << solver.time() << " s: the line holds "
              << solver.total(tp::phase::liquid).m * solver.model().section().area()
              << " kg of water\n";
    example::plot(folder, "hilly_line", "900,620",
                  R"(
set multiplot; set lmargin at screen 0.09; set rmargin at screen 0.86; set xrange [0:1000]; unset key
set tmargin at screen 0.97; set bmargin at screen 0.32; set format x ''; set autoscale yfix
set ylabel 'time, min'; set cblabel 'holdup'; set palette defined (0 'white', 1 '#9ecae1', 3 '#3182bd', 8 '#08306b')
plot 'holdup.csv' using 'x':'minutes':'holdup' with image
set tmargin at screen 0.29; set bmargin at screen 0.1; set format x '%g'; set yrange [-1.3:0.8]; set ytics 0.5
set xlabel 'distance along the pipe, m'; set ylabel 'elevation, m'
plot 'holdup.csv' using 'x':'elevation' every ::0::)" +
                      std::to_string(cells - 1) + " with lines lw 3 lc rgb grey");
  });
}
