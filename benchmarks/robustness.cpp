// How each scheme fares on 10,000 random hard Riemann problems, or as many as the argument says.
#include "../tests/support/random_problems.hpp"

#include <iostream>

namespace {

template <class Scheme>
void report(const std::string& name, int problems) {
  const support::census counts = support::random_census<Scheme>(problems);
  std::cout << name << ':';
  for (const auto& [outcome, count] : counts.outcomes)
    std::cout << ' ' << count << ' ' << outcome << ',';
  std::cout << ' ' << counts.with_safe_fluxes << " with safe fluxes, " << counts.with_retries
            << " with retries\n"
            << std::flush;
}

}  // namespace

int main(int argc, char** argv) {
  const int problems = argc > 1 ? std::stoi(argv[1]) : 10000;
  report<twophase::first_order<>>("first-order Roe", problems);
  report<twophase::nessyahu_tadmor<>>("Nessyahu-Tadmor", problems);
  report<twophase::muscl_hancock<>>("MUSCL-Hancock", problems);
  report<twophase::weno5<>>("WENO5", problems);
}
