// How each scheme fares on 10,000 random hard Riemann problems, or as many as the argument says:
// whether it stays admissible, and whether it is right where the exact solution is known.
#include "../tests/support/accuracy_census.hpp"

#include <iostream>

namespace {

void report(const support::census& counts) {
  std::cout << " ";
  for (const auto& [outcome, count] : counts.outcomes)
    std::cout << ' ' << count << ' ' << outcome << ',';
  std::cout << ' ' << counts.with_safe_fluxes << " with safe fluxes, " << counts.with_retries
            << " with retries\n";
}

void report(const support::accuracy_census& counts) {
  const support::findings& total = counts.total;
  std::cout << "  " << counts.compared << " compared, " << counts.too_slow << " too slow, "
            << counts.refused << " refused\n  the error does not fall in " << counts.not_converging
            << ", of which " << counts.not_converging_hidden << " hide a plateau in a cell\n  "
            << total.wrong_plateaus << " of " << total.plateaus << " plateaus are wrong, and "
            << total.wrong_thin_plateaus << " of " << total.thin_plateaus << " thin ones\n";
}

/// The problems in which the error hardly falls on 3,200 cells either, though they show every
/// plateau. There the scheme may converge to something else.
template <class Scheme>
void report_stalled(const support::accuracy_census& counts) {
  std::cout << "  of " << counts.slow.size() << " that converge slowly, these stall:";
  for (const auto& entry : counts.slow) {
    support::with_random_problem(entry.first, [&](const auto& model, const auto& problem) {
      try {
        const support::reference finest(twophase::solve_riemann(model, problem), 3200);
        if (finest.hides_a_plateau()) return;
        const double error = finest.template judge<Scheme>(model).error;
        if (error < support::accuracy_census::slow_fall * entry.second) return;
        std::cout << ' ' << entry.first << " (" << error << ')';
      } catch (const twophase::limit_error&) {
        std::cout << ' ' << entry.first << " (too slow)";
      }
    });
  }
  std::cout << '\n';
}

template <class... Schemes>
void report(const std::array<const char*, sizeof...(Schemes)>& names, int problems) {
  const std::array admissibility{support::random_census<Schemes>(problems)...};
  const std::array accuracy = support::random_accuracy<Schemes...>(problems);
  const std::array stalled{report_stalled<Schemes>...};
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::cout << names[k] << '\n';
    report(admissibility[k]);
    report(accuracy[k]);
    stalled[k](accuracy[k]);
  }
}

}  // namespace

int main(int argc, char** argv) {
  namespace tp = twophase;
  report<tp::first_order<>, tp::nessyahu_tadmor<>, tp::muscl_hancock<>, tp::weno5<>>(
      {"first-order Roe", "Nessyahu-Tadmor", "MUSCL-Hancock", "WENO5"},
      argc > 1 ? std::stoi(argv[1]) : 10000);
}
