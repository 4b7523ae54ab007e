// Slugs that grow by themselves in the rig of support/slug_setup.hpp, on two grids.
#include "support/program.hpp"
#include "support/slug_setup.hpp"

#include <iostream>

namespace tp = twophase;

int main(int argc, char** argv) {
  std::int64_t cells = 462;
  double time = 120;
  std::string output = ".";

  example::program app{
      "Slug capturing on two grids; writes slugs_1.csv, slugs_2.csv and slugs.png."};
  app.flag("--cells", &cells, "Number of cells of the coarser grid");
  app.flag("--time", &time, "End time in seconds");
  app.flag("--output", &output, "Folder for the results");

  return app.run(argc, argv, [&] {
    const std::filesystem::path folder = output;
    example::make_folder(folder);
    for (const int refinement : {1, 2}) {
      auto solver = example::slug_rig(cells * refinement);
      example::slug_counter slugs;
      std::string picture = "x,time,holdup\n";
      const auto draw = [&](const auto& now) {
        if (now.time() < time - 30) return;
        for (int k = 0; k <= 360; ++k)
          picture += example::csv_row({k / 10.0, now.time(), now.at(k / 10.0).holdup});
      };
      solver.advance_to(time, slugs, tp::every_interval{0.1, draw});
      example::write_text(folder / ("slugs_" + std::to_string(refinement) + ".csv"), picture);
      std::cout << cells * refinement << " cells: " << slugs.frequency(time)
                << " slugs a second, at " << slugs.speed() << " m/s\n";
    }
    example::plot(folder, "slugs", "900,480", "cells = " + std::to_string(cells) + R"(
set multiplot layout 1,2; unset key; set autoscale fix; set cbrange [0:1]
set palette defined (0 'white', 5 '#c6dbef', 8 '#4292c6', 10 '#08306b')
set xlabel 'distance, m'; set ylabel 'time, s'; set cblabel 'holdup'
do for [k=1:2] {
  set title sprintf('%d cells', k * cells)
  plot sprintf('slugs_%d.csv', k) using 'x':'time':'holdup' with image
})");
  });
}
