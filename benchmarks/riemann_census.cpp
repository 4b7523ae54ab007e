// What becomes of 1,000 seeded random Riemann problems in each of four settings, as a Markdown
// table. The exit status is 1 if any ends in something other than an answer or a named refusal.
#include <twophase/exact.hpp>

#include <array>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace {

namespace tp = twophase;

constexpr int problems = 1000;

struct interval {
  double low;
  double high;
};

/// Both states are drawn on their own: the gas mass log-uniformly, the rest uniformly. Then one
/// common wind is added to both gas velocities.
struct setting {
  const char* title;
  tp::triangular_parameters<double> parameters;
  interval gas_mass;
  interval liquid_mass;
  double gas_speed;
  double liquid_speed;
  double wind;
};

constexpr std::array settings{setting{"moderate", {1, 1}, {0.1, 0.5}, {0.2, 0.8}, 0.3, 0.3, 3},
                              setting{"strong", {1, 1}, {0.01, 100}, {0.001, 0.99}, 10, 10, 0},
                              setting{"SI", {1e-5, 1000}, {0.5, 2}, {10, 990}, 30, 10, 0},
                              setting{"beyond the pole", {1, 1}, {1, 3}, {2, 4}, 0.5, 1, 3}};

tp::riemann_problem<> draw(const setting& s, std::mt19937_64& engine) {
  // Not std::uniform_real_distribution, whose numbers differ between standard libraries.
  const auto unit = [&] { return std::ldexp(static_cast<double>(engine() >> 11U), -53); };
  const auto within = [&](double bound) { return bound * (2 * unit() - 1); };
  const double wind = within(s.wind);
  const auto state = [&]() -> tp::two_phase_state<double> {
    return {{s.gas_mass.low * std::pow(s.gas_mass.high / s.gas_mass.low, unit()),
             wind + within(s.gas_speed)},
            {std::lerp(s.liquid_mass.low, s.liquid_mass.high, unit()), within(s.liquid_speed)}};
  };
  return {state(), state()};
}

std::string outcome(const tp::triangular_model<double>& model,
                    const tp::riemann_problem<>& problem) {
  try {
    return tp::solve_riemann(model, problem).dropped().empty() ? "solved"
                                                               : "solved, a wave dropped";
  } catch (const tp::riemann_error& refusal) {
    return std::string(name(refusal.cause));
  } catch (const tp::error&) {
    return "failed";
  }
}

struct tally {
  int count = 0;
  double milliseconds = 0;
};

std::map<std::string, tally> take_census(const setting& s) {
  const tp::triangular_model model{s.parameters};
  std::mt19937_64 engine(1906);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the census must repeat.
  std::map<std::string, tally> census;
  for (int i = 0; i < problems; ++i) {
    const tp::riemann_problem<> problem = draw(s, engine);
    const auto start = std::chrono::steady_clock::now();
    tally& entry = census[outcome(model, problem)];
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    ++entry.count;
    entry.milliseconds += time.count();
  }
  return census;
}

}  // namespace

int main() try {
  bool failed = false;
  std::cout << "| setting | outcome | share | mean time |\n| --- | --- | --- | --- |\n"
            << std::fixed;
  for (const setting& s : settings) {
    for (const auto& [result, entry] : take_census(s)) {
      std::cout << "| " << s.title << " | " << result << " | " << std::setprecision(1)
                << 100.0 * entry.count / problems << " % | " << std::setprecision(2)
                << entry.milliseconds / entry.count << " ms |\n";
      failed = failed || result == "failed";
    }
  }
  return failed ? 1 : 0;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
