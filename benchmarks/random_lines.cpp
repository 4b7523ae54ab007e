// The sweep of 1,000 random pipelines, or as many as the argument says, with each closure, with
// heat, and with phase change; then the last three with random devices. Further arguments are .tab
// files for half of those last lines.
#include "../tests/support/real_fluids.hpp"
#include "support.hpp"

#include <iostream>
#include <map>

namespace {

template <class Closure>
std::string verdict_on_steady_line(int seed) {
  const auto steady = support::steady_drop_of(support::random_pipeline<Closure>(seed));
  if (!steady) return "have no steady state";
  if (steady->holds()) return "have a steady drop within bounds";
  std::cout << "seed " << seed << ": a steady drop of " << steady->drop << " Pa, not from "
            << steady->least << " to " << steady->most << '\n';
  return "have a steady drop out of bounds";
}

template <class Closure>
void sweep(const char* name, int count, bool has_devices = false) {
  std::map<std::string, int> verdicts;
  double defect = 0;
  double pressure = 0;
  double total = 0;
  std::tuple<double, int, std::int64_t> slowest{};
  for (int seed = 0; seed < count; ++seed) {
    support::line_outcome outcome;
    const double seconds = bench::seconds_of(
        [&] { outcome = support::run_random_line<Closure>(seed, {}, has_devices); });
    if (outcome.verdict != "finished" || outcome.pressure_share > 1)
      std::cout << "seed " << seed << ": " << outcome.verdict << ", pressure over its bound "
                << outcome.pressure_share << '\n';
    ++verdicts[outcome.verdict];
    if (!has_devices) ++verdicts[verdict_on_steady_line<Closure>(seed)];
    defect = std::max(defect, outcome.mass_defect);
    pressure = std::max(pressure, outcome.pressure_share);
    total += seconds;
    slowest = std::max(slowest, {seconds, seed, outcome.counts.steps});
  }
  std::cout << name << '\n';
  for (const auto& [verdict, lines] : verdicts)
    std::cout << "  " << lines << ' ' << verdict << '\n';
  const auto [seconds, seed, steps] = slowest;
  std::cout << "  largest mass defect " << defect << ", and pressure over its bound " << pressure
            << "\n  " << total << " s in all; the slowest is seed " << seed << ": " << seconds
            << " s, " << steps << " steps\n";
}

void sweep_with_heat(int count, bool has_devices) {
  int finished = 0;
  support::heated_outcome worst{{}, 0, -HUGE_VAL, -HUGE_VAL};
  std::vector<double> steps;
  for (int seed = 0; seed < count; ++seed) {
    const support::heated_outcome outcome = support::random_heated_line(seed, has_devices).run();
    if (outcome.verdict != "finished" || outcome.too_cold > 0 || outcome.too_hot > 0)
      std::cout << "seed " << seed << ": " << outcome.verdict << ", " << outcome.too_cold
                << " K too cold, " << outcome.too_hot << " K too hot\n";
    finished += outcome.verdict == "finished" ? 1 : 0;
    worst.mass_defect = std::max(worst.mass_defect, outcome.mass_defect);
    worst.energy_defect = std::max(worst.energy_defect, outcome.energy_defect);
    worst.too_cold = std::max(worst.too_cold, outcome.too_cold);
    worst.too_hot = std::max(worst.too_hot, outcome.too_hot);
    const auto without =
        support::run_random_line<twophase::flow_patterns<>>(seed, {}, has_devices).counts.steps;
    steps.push_back(static_cast<double>(outcome.counts.steps) / static_cast<double>(without));
  }
  std::ranges::sort(steps);
  std::cout << "with heat\n  " << finished << " finished; largest defect of mass "
            << worst.mass_defect << ", and of energy " << worst.energy_defect << "\n  at the most "
            << worst.too_cold << " K too cold and " << worst.too_hot
            << " K too hot\n  steps over those without heat: median " << steps[steps.size() / 2]
            << ", ninth decile " << steps[steps.size() * 9 / 10] << '\n';
}

void sweep_with_phase_change(int count, const std::vector<twophase::tabulated_fluid>& tables,
                             bool has_devices) {
  std::map<std::string, int> verdicts;
  support::flashing_outcome worst;
  for (int seed = 0; seed < count; ++seed) {
    const support::flashing_outcome outcome = support::run_flashing_line(seed, tables, has_devices);
    if (outcome.verdict == "failed")
      std::cout << "seed " << seed << ": " << outcome.message << '\n';
    ++verdicts[outcome.verdict];
    worst.mass_defect = std::max(worst.mass_defect, outcome.mass_defect);
    worst.energy_defect = std::max(worst.energy_defect, outcome.energy_defect);
  }
  std::cout << "with phase change\n  " << verdicts["finished"] << " finished, " << verdicts["edge"]
            << " came to their table's edge; largest defect of mass " << worst.mass_defect
            << ", and of energy " << worst.energy_defect << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  std::cout << std::unitbuf;
  const int count = argc > 1 ? std::stoi(argv[1]) : 1000;
  sweep<twophase::stratified_friction<>>("stratified friction", count);
  std::vector<twophase::tabulated_fluid> tables;
  for (const char* path : std::span(argv, argv + argc).subspan(argc > 1 ? 2 : 1))
    tables.emplace_back(twophase::read_pvt_table(path));
  for (const bool has_devices : {false, true}) {
    sweep<twophase::flow_patterns<>>(has_devices ? "with devices" : "all flow patterns", count,
                                     has_devices);
    sweep_with_heat(count, has_devices);
    sweep_with_phase_change(count, tables, has_devices);
  }
}
