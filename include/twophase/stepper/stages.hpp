// A step as stages, in the canonical form of Shu and Osher. Stage j takes a forward Euler step,
// E_j = u_j + (Δt / r) L(u_j), and then blends:
//
//   u_i = u_0 + Σ_j α_ij (E_j − u_0),   α_ij = r a_ij − r Σ_k α_ik a_kj,
//
// for Butcher's a. Each Euler step is repaired on its own, and an SSP method's α are not negative,
// so it keeps what they keep.
#pragma once

#include <twophase/scheme/method_of_lines.hpp>

namespace twophase::detail {

/// A fraction, so that 2/3 has all the digits of any type.
struct stage_weight {
  double numerator = 0;
  double denominator = 1;

  template <real T>
  T in() const {
    return math::constant<T>(static_cast<plain_t<T>>(numerator) /
                             static_cast<plain_t<T>>(denominator));
  }
};

struct stage_rule {
  /// Of its own Euler step.
  stage_weight weight;
  /// The times of its state, its fluxes and its result, in parts of the step.
  double start;
  double middle;
  double finish;
  bool is_last = true;
  double ssp_coefficient = 1;
  /// Those of the Euler steps that earlier stages have kept, and the number that its own is kept
  /// by.
  std::span<const stage_weight> kept_weights{};
  std::optional<std::size_t> kept_as{};

  bool is_direct() const { return weight.numerator == weight.denominator && kept_weights.empty(); }
};

inline constexpr std::array single_stage{stage_rule{{1, 1}, 0, 0.5, 1}};
inline constexpr std::array heun_stages{stage_rule{{1, 1}, 0, 0, 1, false},
                                        stage_rule{{1, 2}, 1, 1, 1}};

/// sum = so_far + weight (euler − base), on a range of entries.
template <real T, class Rows>
struct blend_term {
  Rows sum;
  Rows so_far;
  Rows euler;
  Rows base;
  T weight;
  interval range;

  template <number V>
  auto at(index i) const {
    return so_far.template at<V>(i) +
           V(weight) * (euler.template at<V>(i) - base.template at<V>(i));
  }
};

struct time_stepping {
  double cfl_limit;
  double default_cfl;
  std::span<const stage_rule> stages;
  bool has_source;
  /// How many Euler steps are kept for later stages.
  std::size_t kept = 0;
  /// Owns the stages of a table.
  std::shared_ptr<const void> plan{};

  bool is_one_step() const { return stages.data() == single_stage.data(); }
};

class stage_plan {
 public:
  [[gnu::cold]] explicit stage_plan(const runge_kutta& table) : count(table.stages()) {
    const double r = require_positive(table.ssp_coefficient(), "a table's SSP coefficient");
    std::array<double, most + 1> times{};
    std::array<std::array<stage_weight, most>, most + 1> alpha{};
    for (std::size_t i = 1; i <= count; ++i) {
      for (std::size_t j = i; j-- > 0;) {
        times[i] += require_finite(table.a(i, j), "an entry of a Runge–Kutta table");
        double sum = table.a(i, j);
        for (std::size_t k = j + 1; k < i; ++k)
          sum -= alpha[i][k].numerator / alpha[i][k].denominator * table.a(k, j);
        alpha[i][j] = as_fraction(r * sum);
      }
    }
    // Tables are printed with as few as 8 digits.
    if (std::abs(times[count] - 1) > 1e-7)
      throw_message<input_error>(
          {"a Runge–Kutta table's weights b must add up to 1, not ", times[count]});
    times[count] = 1;

    for (std::size_t j = 0; j < count; ++j) {
      rules[j] = {alpha[j + 1][j],      times[j], times[j], times[j + 1], j + 1 == count, r,
                  rules[j].kept_weights};
      for (std::size_t later = j + 1; later < count; ++later) {
        if (alpha[later + 1][j].numerator == 0) continue;
        if (!rules[j].kept_as) rules[j].kept_as = kept++;
        weights_[later][*rules[j].kept_as] = alpha[later + 1][j];
        rules[later].kept_weights = {weights_[later].data(), kept};
      }
    }
  }
  stage_plan(const stage_plan&) = delete;
  stage_plan& operator=(const stage_plan&) = delete;

  static constexpr std::size_t most = runge_kutta::most_stages;
  std::size_t count;
  std::size_t kept = 0;
  std::array<stage_rule, most> rules{};

 private:
  /// The simplest fraction within the rounding of the sums above, or else the number itself.
  static stage_weight as_fraction(double value) {
    for (int denominator = 1; denominator <= 4096; ++denominator) {
      const double numerator = std::round(value * denominator);
      if (std::abs(value - numerator / denominator) <= 16 * epsilon<double>())
        return {numerator, static_cast<double>(denominator)};
    }
    return {value, 1};
  }

  std::array<std::array<stage_weight, most>, most> weights_{};
};

[[gnu::cold]] inline time_stepping by_table(const time_stepping& timing, const runge_kutta& table) {
  const auto plan = std::make_shared<const stage_plan>(table);
  return {timing.cfl_limit * table.ssp_coefficient(),
          timing.default_cfl * table.ssp_coefficient(),
          {plan->rules.data(), plan->count},
          timing.has_source,
          plan->kept,
          plan};
}

/// Whether a step with these schemes has stages to blend.
template <class Schemes>
inline constexpr bool has_stages =
    lines_scheme<decltype(Schemes::gas)> || lines_scheme<decltype(Schemes::liquid)>;

/// `most` has the model's own bounds on the CFL numbers of an Euler step, and its stages if neither
/// scheme has a table.
template <class Gas, class Liquid>
time_stepping time_stepping_for(const staggered<Gas, Liquid>& schemes, time_stepping most) {
  most.cfl_limit = std::min({most.cfl_limit, Gas::traits.cfl_limit, Liquid::traits.cfl_limit});
  most.default_cfl =
      std::min({most.default_cfl, Gas::traits.default_cfl, Liquid::traits.default_cfl});
  if constexpr (lines_scheme<Gas> && lines_scheme<Liquid>) {
    if (schemes.gas.method != schemes.liquid.method)
      throw_message<input_error>({"the gas and the liquid need the same Runge–Kutta method"});
  }
  if constexpr (lines_scheme<Gas>) {
    return by_table(most, schemes.gas.method);
  } else if constexpr (lines_scheme<Liquid>) {
    return by_table(most, schemes.liquid.method);
  } else {
    return most;
  }
}

}  // namespace twophase::detail
