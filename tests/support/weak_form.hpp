// By how much a Riemann solution of the triangular model misses its four conservation laws. The
// equations are those that the paper prints, independent of the library's laws.
#pragma once

#include <twophase/exact.hpp>

#include <array>

namespace support {

namespace tp = twophase;

inline std::array<double, 4> densities(const tp::two_phase_state<>& u) {
  return {u.gas.m, u.gas.m * u.gas.v, u.liquid.m, u.liquid.m * u.liquid.v};
}

inline std::array<double, 4> fluxes(const tp::triangular_model<>& model,
                                    const tp::two_phase_state<>& u) {
  const auto [c_g, rho] = model.parameters();
  const auto [g, q_g, m, q] = densities(u);
  const double pressure =
      m * g / ((rho - m) * c_g) + m * g * (rho - m) / (2 * rho * rho) + m * m * m / (2 * rho * rho);
  return {q_g, q_g * u.gas.v + g / c_g, q, q * u.liquid.v + pressure};
}

/// Keeps a NaN.
inline double worse(double a, double b) {
  return b <= a || std::isnan(a) ? a : b;
}

/// ⟦ξ u − f⟧ is the integral of u between two rays, and so 0 across a shock. This is the defect of
/// that, over the sum of its terms.
inline double imbalance(const tp::triangular_model<>& model, const tp::wave<>& span,
                        const tp::two_phase_state<>& mean) {
  double worst = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    double sum = 0;
    double size = std::numeric_limits<double>::min();
    for (const double term :
         {span.to * densities(span.right).at(k), -fluxes(model, span.right).at(k),
          -span.from * densities(span.left).at(k), fluxes(model, span.left).at(k),
          (span.from - span.to) * densities(mean).at(k)}) {
      sum += term;
      size += std::abs(term);
    }
    worst = worse(worst, std::abs(sum) / size);
  }
  return worst;
}

/// The worst of each shock, each half of each fan, and the whole.
inline double weak_residual(const tp::triangular_model<>& model, const tp::riemann_solution<>& s) {
  if (s.waves().empty()) return 0;
  const auto between = [&](double a, const tp::two_phase_state<>& left, double b,
                           const tp::two_phase_state<>& right) {
    return imbalance(model, {{}, {}, a, b, left, right}, s.average(a, b, 1));
  };
  double worst = between(s.waves().front().from - 1, s.problem().left, s.waves().back().to + 1,
                         s.problem().right);
  for (const tp::wave<>& w : s.waves()) {
    const double xi = (w.from + w.to) / 2;
    worst =
        worse(worst, w.kind == tp::wave_kind::shock ? imbalance(model, w, w.left)
                                                    : worse(between(w.from, w.left, xi, s(xi, 1)),
                                                            between(xi, s(xi, 1), w.to, w.right)));
  }
  return worst;
}

}  // namespace support
