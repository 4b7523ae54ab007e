// Boost's Gauss–Legendre nodes and weights, applied to batches and autodiff variables too.
#pragma once

#include <twophase/core/math.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <array>

namespace twophase::detail {

/// The nodes in [0, 1) of a rule on [−1, 1], and its weights, scaled to give a mean.
template <class Real, unsigned Points>
struct gauss_rule {
  std::array<Real, (Points + 1) / 2> nodes;
  std::array<Real, (Points + 1) / 2> weights;

  static const gauss_rule& get() {
    static_cast<void>(computed_at_start_up);
    static const gauss_rule rule = compute();
    return rule;
  }

 private:
  [[gnu::noinline]] static gauss_rule compute() {
    using boost_rule =
        boost::math::quadrature::gauss<std::conditional_t<std::same_as<Real, float>, double, Real>,
                                       Points>;
    gauss_rule rule;
    for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
      rule.nodes[k] = static_cast<Real>(boost_rule::abscissa()[k]);
      rule.weights[k] = static_cast<Real>(boost_rule::weights()[k] / 2);
    }
    return rule;
  }

  // Boost allocates when it first computes a rule, which must not happen inside a step.
  static inline const gauss_rule* const computed_at_start_up = &get();
};

/// The mean of f over [a, b], exact for a constant and symmetric in a and b. Its weights have the
/// precision of Weight.
template <unsigned Points, number Weight, number X, class F>
auto gauss_mean(const F& f, const X& a, const X& b) {
  const auto& rule = gauss_rule<plain_t<Weight>, Points>::get();
  const X middle = (a + b) / 2;
  const X radius = math::abs(X(b - a)) / 2;
  const auto centre = f(middle);
  auto mean = centre;
  for (std::size_t k = Points % 2; k < rule.nodes.size(); ++k) {
    const X offset = radius * math::constant<X>(rule.nodes[k]);
    mean = mean + math::constant<Weight>(rule.weights[k]) *
                      ((f(X(middle - offset)) - centre) + (f(X(middle + offset)) - centre));
  }
  return mean;
}

}  // namespace twophase::detail
