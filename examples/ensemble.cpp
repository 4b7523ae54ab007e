// Monte Carlo over the threads: the depth behind a dam break whose reservoir is uncertain.
#include <twophase/threads.hpp>

#include <iostream>
#include <numeric>
#include <random>

namespace tp = twophase;

int main() {
  const std::vector<double> depths = tp::run_ensemble(1000, [](std::size_t sample) {
    std::mt19937_64 random(sample);  // seeded by the sample, so the threads do not matter
    const double reservoir = std::uniform_real_distribution(2.5, 3.5)(random);
    const tp::riemann_problem dam{tp::primitive{reservoir, 0.0}, tp::primitive{1.0, 0.0}};
    tp::solver solver{tp::single_phase_model{tp::shallow_water{1.0}}, {-5.0, 5.0, 200}, dam};
    solver.advance_to(1.0);
    return solver.at(0.0).m;
  });

  const auto [least, most] = std::minmax_element(depths.begin(), depths.end());
  std::cout << "depth at the dam: mean "
            << std::accumulate(depths.begin(), depths.end(), 0.0) / 1000 << ", from " << *least
            << " to " << *most << '\n';
}
