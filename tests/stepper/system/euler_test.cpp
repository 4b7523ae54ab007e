// Euler's equations and the drift-flux model as users' systems, against exact solutions.
#include <support/systems.hpp>

#include "../../../examples/drift_flux.hpp"

using support::gas_data;
using support::gas_dynamics;
using support::gas_with;

namespace {

/// The density of a Riemann problem at x / t, for γ = 1.4 and no vacuum (Toro, chapter 4). A state
/// is the density, the velocity and the pressure.
class exact_density {
 public:
  exact_density(support::gas_state left, support::gas_state right) : sides_{left, right} {
    double low = 0;
    double high = 1e5;
    for (int k = 0; k < 100; ++k) {
      p_ = (low + high) / 2;
      (change(left) + change(right) + right[1] - left[1] > 0 ? high : low) = p_;
    }
    v_ = left[1] - change(left);
  }

  double operator()(double speed) const {
    const double outward = speed < v_ ? -1 : 1;
    const auto [rho, v, p] = sides_.at(speed < v_ ? 0 : 1);
    const double c = std::sqrt(1.4 * p / rho);
    const double mach = outward * (speed - v) / c;
    if (p_ > p)
      return mach > std::sqrt((6 * p_ / p + 1) / 7) ? rho : rho * (6 * p_ + p) / (p_ + 6 * p);
    return rho * std::clamp(std::pow((5 + mach) / 6, 5), std::pow(p_ / p, 1 / 1.4), 1.0);
  }

 private:
  double change(const support::gas_state& side) const {
    const auto [rho, v, p] = side;
    if (p_ > p) return (p_ - p) / std::sqrt(rho * (1.2 * p_ + 0.2 * p));
    return 5 * std::sqrt(1.4 * p / rho) * (std::pow(p_ / p, 1 / 7.0) - 1);
  }

  std::array<support::gas_state, 2> sides_;
  double p_ = 0;
  double v_ = 0;
};

/// The L1 error of the density.
double tube_error(const auto& model, const auto& scheme, const support::gas_state& left,
                  const support::gas_state& right, double time, int cells) {
  const gas_data start = [&](double x) { return std::apply(gas_with, x < 0 ? left : right); };
  tp::solver run{model, {-0.5, 0.5, cells}, start, scheme};
  run.advance_to(time);
  const exact_density exact(left, right);
  double sum = 0;
  for (int i = 0; i < cells; ++i)
    sum += std::abs(run.fluid()[i][0] - exact(run.fluid().x(i) / time));
  return sum / cells;
}

struct euler_with_speeds : euler {
  template <tp::number V>
  std::array<V, 2> wave_speeds(const std::array<V, 3>& u) const {
    const V v = u[1] / u[0];
    const V c = max_speed(u) - tp::math::abs(v);
    return {v - c, v + c};
  }
};

}  // namespace

TEST_CASE_TEMPLATE("shock tubes converge to their exact solutions", Scheme, ALL_SCHEMES) {
  // Toro's table 4.3 has the density 0.42632 beside Sod's contact.
  CHECK(std::abs(exact_density({1, 0, 1}, {0.125, 0, 0.1})(0.5) - 0.42632) < 1e-5);
  // A contact converges at the order 1/2 in first-order schemes, and 2/3 or more in the others.
  const double least_gain =
      std::pow(8, Scheme::traits.coupling == tp::detail::coupling::old_node ? 0.45 : 0.62);
  for (const auto& [left, right, time] :
       std::initializer_list<std::tuple<support::gas_state, support::gas_state, double>>{
           {{1, 0, 1}, {0.125, 0, 0.1}, 0.2},               // Sod
           {{0.445, 0.698, 3.528}, {0.5, 0, 0.571}, 0.14},  // Lax
           {{1, -2, 0.4}, {1, 2, 0.4}, 0.15},               // nearly vacuum
           {{1, 0, 1000}, {1, 0, 0.01}, 0.012}}) {          // Mach 198
    const double end_time = time;
    CAPTURE(end_time);
    const double coarse = tube_error(gas_dynamics, Scheme{}, left, right, time, 150);
    const double fine = tube_error(gas_dynamics, Scheme{}, left, right, time, 1200);
    CHECK(coarse > least_gain * fine);
    CHECK(fine < 0.1);
  }
}

TEST_CASE("wave speeds give HLL, which upwinds supersonic flow") {
  const auto error = [](const auto& model) {
    return tube_error(model, tp::first_order{}, {1, 2, 1}, {0.5, 2, 1}, 0.1, 400);
  };
  // A contact spreads as the root of the scheme's viscosity, a (1 − ν v / a) for the speed a.
  CHECK(error(tp::system_model{euler_with_speeds{}}) < 0.75 * error(gas_dynamics));
}

TEST_CASE_TEMPLATE("random gas stays admissible and conserved, into vacuum too", Scheme,
                   ALL_SCHEMES) {
  std::mt19937_64 random(24);
  std::uniform_real_distribution<double> share(-1, 1);
  const auto any_gas = [&] {
    const std::array draws{share(random), share(random), share(random)};
    return gas_with(std::pow(100, draws[0]), 10 * draws[1], std::pow(100, draws[2]));
  };
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    const tp::riemann_problem<support::gas_state> jump{any_gas(), any_gas()};
    tp::solver run{gas_dynamics, {-1, 1, 100}, gas_data(jump), Scheme{}, {.max_steps = 5000}};
    const double energy = run.total(2);
    run.advance_to(100 * run.stable_step());
    CHECK(std::abs((run.total(2) - run.passed(2).left + run.passed(2).right) / energy - 1) < 1e-12);
    CHECK(run.statistics().steps < 500);
  }
}

TEST_CASE("the drift-flux tube has the states of its jump conditions") {
  // By Newton's method on the nine Rankine–Hugoniot conditions: waves at −10.458, 9.999 and 20.936
  // m/s.
  const drift_flux laws;
  tp::solver run{tp::system_model{laws},
                 {0, 100, 2000},
                 zuber_findlay_tube(),
                 tp::muscl_hancock{tp::rusanov{}, tp::minmod{}}};
  run.advance_to(1);
  for (const auto& [x, expected] : std::initializer_list<std::pair<double, std::array<double, 3>>>{
           {39, {80450, 0.55, 10.370}},
           {41, {100002.5, 0.5, 8.28678}},
           {58, {100002.5, 0.5, 8.28678}},
           {62, {100503.8, 0.240012, 8.87245}},
           {70, {100503.8, 0.240012, 8.87245}},
           {71.5, {24282, 0.55, 0.561}}}) {
    const double place = x;
    CAPTURE(place);
    for (std::size_t k = 0; k < 3; ++k)
      CHECK(std::abs(laws.to_primitive(run.at(x))[k] / expected[k] - 1) < 5e-3);
  }
}
