// What becomes of 1,000 seeded random Riemann problems in each of four settings, as a Markdown
// table. With any argument the default scheme also runs the resonant ones, on 200 and 1,600 cells.
// The exit status is 1 if any ends in something other than a weak solution or a named refusal.
#include "../tests/support/weak_form.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <map>
#include <optional>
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

/// Whether a wave is parted by another, or has a sonic state at its edge, or runs inside another.
bool is_resonant(const tp::triangular_model<>& model, const tp::riemann_solution<>& s) {
  using enum tp::wave_family;
  const auto is_sonic = [&](const tp::two_phase_state<>& u, double speed) {
    const double slow = tp::eigenvalue(model, mu1, u);
    const double fast = tp::eigenvalue(model, mu2, u);
    return std::min(std::abs(slow - speed), std::abs(fast - speed)) < 1e-8 * (fast - slow);
  };
  return s.waves().size() > 4 || std::ranges::any_of(s.waves(), [&](const tp::wave<>& w) {
           return (w.family == lambda1 || w.family == lambda2) &&
                  (is_sonic(w.left, w.from) || is_sonic(w.right, w.to));
         });
}

/// The L1 error of the liquid's mass in the default scheme, when the fastest wave has gone 0.8.
double scheme_error(const tp::triangular_model<>& model, const tp::riemann_solution<>& s,
                    std::ptrdiff_t cells) {
  const double time = 0.8 / std::max(-s.waves().front().from, s.waves().back().to);
  tp::solver run{
      model, {-1, 1, cells}, s.problem(), tp::muscl_hancock{}, {.max_steps = 20 * cells}};
  run.advance_to(time);
  const double radius = run.grid().dx() / 2;
  const auto mean = [&](double x) { return s.average(x - radius, x + radius, time).liquid; };
  return tp::measure_error(run.liquid(), mean).m.relative.l1;
}

struct tally {
  int count = 0;
  double milliseconds = 0;
  double residual = 0;
  /// Runs of the scheme, those whose error fell, and the sum of their orders.
  int compared = 0;
  int converging = 0;
  double orders = 0;

  void compare(const tp::triangular_model<>& model, const tp::riemann_solution<>& s) try {
    const double gain = scheme_error(model, s, 200) / scheme_error(model, s, 1600);
    ++compared;
    converging += gain > 1 ? 1 : 0;
    orders += std::log2(gain) / 3;
  } catch (const tp::limit_error&) {
    return;  // Near the pole the sound speed has no bound.
  }
};

void count(std::map<std::string, tally>& census, const tp::triangular_model<>& model,
           const tp::riemann_problem<>& problem, bool with_scheme) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<tp::riemann_solution<>> s;
  std::string outcome = "failed";
  try {
    s = tp::solve_riemann(model, problem, {.resonance_tolerance = 0});
  } catch (const tp::riemann_error& refusal) {
    outcome = name(refusal.cause);
  } catch (const tp::convergence_error& failure) {
    std::cerr << failure.what() << '\n';
  }
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  const bool resonant = s && is_resonant(model, *s);
  if (s) outcome = resonant ? "solved, resonant" : "solved, separate";

  tally& entry = census[outcome];
  ++entry.count;
  entry.milliseconds += time.count();
  if (s) entry.residual = support::worse(entry.residual, support::weak_residual(model, *s));
  if (resonant && with_scheme) entry.compare(model, *s);
}

std::map<std::string, tally> take_census(const setting& s, bool with_scheme) {
  const tp::triangular_model model{s.parameters};
  std::mt19937_64 engine(1906);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the census must repeat.
  std::map<std::string, tally> census;
  for (int i = 0; i < problems; ++i) count(census, model, draw(s, engine), with_scheme);
  return census;
}

}  // namespace

int main(int argc, char** /*argv*/) try {
  bool failed = false;
  std::cout << "| setting | outcome | % | ms | weak form | the scheme's error falls in | order |\n"
               "| --- | --- | --- | --- | --- | --- | --- |\n"
            << std::setprecision(3);
  for (const setting& s : settings) {
    for (const auto& [outcome, entry] : take_census(s, argc > 1)) {
      std::cout << "| " << s.title << " | " << outcome << " | " << 100.0 * entry.count / problems
                << " | " << entry.milliseconds / entry.count << " | " << entry.residual << " | "
                << entry.converging << " of " << entry.compared << " | "
                << entry.orders / std::max(entry.compared, 1) << " |\n";
      failed = failed || outcome == "failed" || !(entry.residual <= 1e-9);
    }
  }
  return failed ? 1 : 0;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
