// A self-similar solution: constant states with waves between them.
#pragma once

#include <twophase/core/riemann_problem.hpp>
#include <twophase/exact/numerics.hpp>
#include <twophase/exact/wave.hpp>

#include <algorithm>
#include <complex>
#include <functional>
#include <ostream>
#include <utility>
#include <vector>

namespace twophase {

namespace detail {

template <class State>
struct fan_profile {
  /// The state at the speed ξ.
  std::function<State(double)> at{};
  /// Rising speeds that part it for a quadrature, which could miss a thin layer in a wide fan.
  std::vector<double> joints{};
};

/// What a solver has found: checked waves from left to right, none of negligible strength.
template <class State>
struct solution_parts {
  std::vector<wave<State>> waves{};
  std::vector<wave<State>> dropped{};
};

inline std::array<primitive<double>*, 1> phases(primitive<double>& u) {
  return {&u};
}

inline std::array<primitive<double>*, 2> phases(two_phase_state<double>& u) {
  return {&u.gas, &u.liquid};
}

/// The mean mass and momentum of one phase of a fan between two speeds, with no joint between them.
template <class State>
conserved<double> smooth_mean(const fan_profile<State>& fan, std::size_t which, double a,
                              double b) {
  const auto phase_at = [&](double xi) {
    State u = fan.at(xi);
    return *phases(u).at(which);
  };
  // Mass and momentum share one quadrature, so they get one unit. The substitution smooths the
  // roots that a profile has at a dry or nearly sonic edge.
  const double unit = std::abs(phase_at(a).v) + std::abs(phase_at(b).v) + (b - a);
  const auto integrand = [&](double s) {
    const primitive<double> u = phase_at(a + smoothstep(s) * (b - a));
    return 6 * s * (1 - s) * std::complex<double>(u.m, u.m * (u.v / unit));
  };
  const double noise = epsilon<double>() * (std::abs(a) + std::abs(b)) / (b - a);
  const std::complex<double> mean = unit_mean(integrand, 1e-10 + 16 * noise);
  return {mean.real(), mean.imag() * unit};
}

template <class State>
conserved<double> fan_mean(const fan_profile<State>& fan, std::size_t which, double a, double b) {
  conserved<double> sum{};
  double start = a;
  for (const double joint : fan.joints) {
    if (joint <= start || joint >= b) continue;
    sum = sum + (joint - start) / (b - a) * smooth_mean(fan, which, start, joint);
    start = joint;
  }
  return sum + (b - start) / (b - a) * smooth_mean(fan, which, start, b);
}

}  // namespace detail

/// What `solve_riemann` and `wave_builder` return. It owns a copy of its model or law.
template <class State = two_phase_state<double>>
class riemann_solution {
 public:
  /// For the library's solvers. `profile_of(wave)` gives the inside of a fan.
  template <class ProfileOf>
  riemann_solution(const riemann_problem<State>& problem, detail::solution_parts<State> parts,
                   const ProfileOf& profile_of)
      : problem_(problem), parts_(std::move(parts)) {
    for (const wave<State>& w : parts_.waves) {
      fans_.push_back(w.kind == wave_kind::shock ? detail::fan_profile<State>{} : profile_of(w));
    }
    close_gaps();
  }

  /// The initial data.
  const riemann_problem<State>& problem() const { return problem_; }

  /// From left to right, without those of zero strength.
  const std::vector<wave<State>>& waves() const { return parts_.waves; }

  /// The weak resonant waves that were left out. The solution is exact if there are none.
  const std::vector<wave<State>>& dropped() const { return parts_.dropped; }

  /// A point on a shock takes the state on its right.
  State operator()(double x, double t) const {
    if (std::isnan(x)) throw input_error("x must be a number, but is NaN");
    if (detail::require_non_negative(t, "the time") == 0) return problem_(x);
    return at_speed((x - problem_.position) / t);
  }

  /// The state that has the mean mass and momentum of the interval [x0, x1].
  State average(double x0, double x1, double t) const {
    detail::require_non_negative(x1 - x0, "the length of the interval");
    detail::require_non_negative(t, "the time");
    if (x0 == x1) return (*this)(x0, t);

    std::array<conserved<double>, 2> sum{};
    double start = x0;
    for (std::size_t i = 0; start < x1; ++i) {
      const double end = std::clamp(edge(i, t), start, x1);
      if (end == start) continue;
      const double share = (end - start) / (x1 - x0);
      State u = state_before(i / 2);
      if (i % 2 == 0 && share == 1) return u;
      for (std::size_t k = 0; k < detail::phases(u).size(); ++k) {
        sum.at(k) = sum.at(k) + share * (i % 2 == 0 ? to_conserved(*detail::phases(u).at(k))
                                                    : fan_mean(i / 2, k, start, end, t));
      }
      start = end;
    }
    State mean;
    for (std::size_t k = 0; k < detail::phases(mean).size(); ++k) {
      const auto [m, q] = sum.at(k);
      *detail::phases(mean).at(k) = {m, m < detail::mass_axis::least_mass ? 0 : q / m};
    }
    return mean;
  }

  /// A table with a row for each wave: its speeds and the state on its right.
  friend std::ostream& operator<<(std::ostream& out, const riemann_solution& solution) {
    return out << solution.table();
  }

 private:
  // What rounding and the waves left out have opened between neighbours.
  void close_gaps() {
    double speed = -detail::infinity<double>();
    State state = problem_.left;
    for (wave<State>& w : parts_.waves) {
      w.from = std::max(w.from, speed);
      w.to = speed = std::max(w.to, w.from);
      w.left = std::exchange(state, w.right);
    }
    if (!parts_.waves.empty()) parts_.waves.back().right = problem_.right;
  }

  const State& state_before(std::size_t wave_index) const {
    if (wave_index == 0) return problem_.left;
    return wave_index < waves().size() ? waves()[wave_index].left : problem_.right;
  }

  /// The speed at which piece i ends. Even pieces are constant, odd ones are waves.
  double edge_speed(std::size_t i) const {
    if (i / 2 < waves().size()) return i % 2 == 0 ? waves()[i / 2].from : waves()[i / 2].to;
    if (waves().empty() && i < 2) return dropped().empty() ? 0 : dropped().front().from;
    return detail::infinity<double>();
  }

  double edge(std::size_t i, double t) const {
    const double speed = edge_speed(i);
    return std::isinf(speed) ? speed : problem_.position + speed * t;
  }

  State at_speed(double xi) const {
    if (xi == detail::infinity<double>()) return problem_.right;
    std::size_t i = 0;
    while (xi >= edge_speed(i)) ++i;
    return i % 2 == 0 ? state_before(i / 2) : fans_[i / 2].at(xi);
  }

  conserved<double> fan_mean(std::size_t wave_index, std::size_t which, double x0, double x1,
                             double t) const {
    const wave<State>& w = waves()[wave_index];
    const double a = std::clamp((x0 - problem_.position) / t, w.from, w.to);
    const double b = std::clamp((x1 - problem_.position) / t, w.from, w.to);
    if (a < b) return detail::fan_mean(fans_[wave_index], which, a, b);
    State u = fans_[wave_index].at(a);
    return to_conserved(*detail::phases(u).at(which));
  }

  std::string table() const {
    std::string text;
    const auto cell = [&text](const auto& content, std::size_t width = 18) {
      const std::string entry = detail::message(content);
      text.append(width - std::min(width - 1, entry.size()), ' ').append(entry);
    };
    const auto row = [&](auto family, auto kind, auto from, auto to, const auto& values) {
      cell(family, 8);
      cell(kind, 13);
      cell(from);
      cell(to);
      for (const auto& value : values) cell(value);
      text += '\n';
    };
    const auto values = [](State u) {
      std::vector<double> numbers;
      // GCC 12 falsely warns of an overflow where a list is inserted into an empty vector.
      for (const auto* one : detail::phases(u)) {
        numbers.push_back(one->m);
        numbers.push_back(one->v);
      }
      return numbers;
    };
    row("wave", "kind", "from speed", "to speed",
        std::same_as<State, primitive<double>>
            ? std::vector<std::string_view>{"m", "v"}
            : std::vector<std::string_view>{"m_G", "v_G", "m_L", "v_L"});
    row("", "left state", "", "", values(problem_.left));
    for (const auto& w : waves()) row(name(w.family), name(w.kind), w.from, w.to, values(w.right));
    for (const auto& w : dropped()) {
      text += detail::message("dropped: a weak resonant ", name(w.family), " ", name(w.kind),
                              " at speed ", w.from, "\n");
    }
    return text;
  }

  riemann_problem<State> problem_;
  detail::solution_parts<State> parts_;
  std::vector<detail::fan_profile<State>> fans_;
};

}  // namespace twophase
