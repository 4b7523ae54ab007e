// A pressure law of one's own. Its derivative and its Roe average are found for it.
#include <twophase/solver.hpp>

#include <iostream>

namespace tp = twophase;

int main() {
  const tp::single_phase_model model{tp::pressure_law{[](auto m) { return m * m * m; }}};
  const auto hump = [](double x) { return tp::primitive{1 + std::exp(-x * x), 0.0}; };

  tp::solver solver{model,
                    {-5.0, 5.0, 400},
                    hump,
                    tp::muscl_hancock{},
                    {.left = tp::wall{}, .right = tp::wall{}}};
  solver.advance_to(3.0, tp::every_interval{1.0, [](const auto& now) {
                                              std::cout << "t = " << now.time()
                                                        << ": m(0) = " << now.at(0.0).m
                                                        << ", total mass = "
                                                        << now.total(tp::phase::fluid).m << '\n';
                                            }});
  tp::write_csv("solution.csv", solver.fluid());
}
