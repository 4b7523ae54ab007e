// The water faucet of support/faucet_setup.hpp against its closed-form solution.
#include "support/faucet_setup.hpp"
#include "support/program.hpp"
#include "support/resumable.hpp"

#include <iostream>

namespace tp = twophase;

int main(int argc, char** argv) {
  std::int64_t cells = 400;
  double time = 0.6;
  std::string output = ".";
  example::resumable run;

  example::program app{"Ransom's water faucet; writes liquid.csv and faucet.png."};
  app.flag("--cells", &cells, "Number of cells");
  app.flag("--time", &time, "End time in seconds");
  app.flag("--output", &output, "Folder for the results");
  run.add_flags(app);

  return app.run(argc, argv, [&] {
    auto solver = example::faucet(cells);
    run.advance(solver, time, output);

    tp::write_csv(std::filesystem::path(output) / "liquid.csv", solver);
    std::cout << "t = " << solver.time() << " s: the void fraction is within "
              << 100 * example::faucet_error(solver.liquid(), solver.time()) << " % in L1\n";
    example::plot(output, "faucet", "800,480", "t = " + std::to_string(solver.time()) + R"(
set xlabel 'distance from the top, m'; set ylabel 'void fraction'; set samples 2000; set key left
set title sprintf('Water faucet at t = %g s', t); set offsets 0, 0, 0.02, 0.02
plot [0:12] x <= 10 * t + 9.81 * t * t / 2 ? 1 - 8 / sqrt(100 + 2 * 9.81 * x) : 0.2 \
       lw 2 lc rgb grey title 'free fall', \
     'liquid.csv' using 'x':(1 - column('holdup')) with lines lw 2 lc rgb blue title 'computed')");
  });
}
