// How a result depends on C_G: Boost's autodiff through a whole run, against finite differences.
#include <twophase/solver.hpp>

#include <boost/math/differentiation/autodiff.hpp>

#include <iostream>

namespace tp = twophase;

/// The liquid's velocity between the shocks of the paper's first experiment.
template <tp::real T>
T middle_velocity(const T& c_g) {
  const tp::triangular_model<T> model{{.c_g = c_g, .rho_l = T(1)}};
  const tp::riemann_problem<> shocks{.left = {.gas = {2.0, 1.5}, .liquid = {3.0, 1.0}},
                                     .right = {.gas = {2.5, 1.2764}, .liquid = {3.0, 0.2475}}};
  // Steps are not differentiated, so fixed ones make the two derivatives the same.
  tp::solver solver{model, {-5.0, 5.0, 128}, shocks, tp::muscl_hancock{}, {.fixed_step = 0.01}};
  solver.advance_to(1.0);
  return solver.at(2.0).liquid.v;
}

int main() {
  const double automatic =
      middle_velocity(boost::math::differentiation::make_fvar<double, 1>(1.0)).derivative(1);
  const double h = 1e-7;
  const double difference = (middle_velocity(1 + h) - middle_velocity(1 - h)) / (2 * h);

  std::cout.precision(8);
  std::cout << "dv/dC_G = " << automatic << " by autodiff, " << difference << " by differences\n";
  return std::abs(automatic / difference - 1) < 1e-5 ? 0 : 1;
}
