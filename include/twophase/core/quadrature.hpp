// Gauss–Legendre quadrature, for batches and autodiff variables too.
#pragma once

#include <twophase/core/math.hpp>

#include <array>
#include <numbers>
#include <utility>

namespace twophase::detail {

/// The nodes in [0, 1) of a rule on [−1, 1], and its weights, scaled to give a mean. Boost has
/// these, and the tests compare with it, but its header would be a quarter of a user's build.
template <class Real, unsigned Points>
struct gauss_rule {
  std::array<Real, (Points + 1) / 2> nodes;
  std::array<Real, (Points + 1) / 2> weights;

  static const gauss_rule& get() {
    static const gauss_rule rule = compute();
    return rule;
  }

 private:
  using wide = std::conditional_t<std::floating_point<Real>, long double, Real>;

  /// P_n and P_n′, by Bonnet's recursion.
  static std::array<wide, 2> legendre(const wide& x) {
    wide before(0);
    wide value(1);
    for (unsigned n = 1; n <= Points; ++n) {
      before = std::exchange(value, wide(((2 * n - 1) * x * value - (n - 1) * before) / n));
    }
    return {value, Points * (x * value - before) / (x * x - 1)};
  }

  /// The nodes are the zeros of P_n, and the weights 1 / ((1 − x²) P_n′²).
  [[gnu::cold, gnu::noinline]] static gauss_rule compute() {
    gauss_rule rule;
    for (unsigned k = 0; k < rule.nodes.size(); ++k) {
      // Newton's method doubles the digits of this guess in each round.
      wide x(std::sin(std::numbers::pi * (2 * k + 1 - Points % 2) / (2 * Points + 1)));
      for (int digits = 1; digits < 4 * limits<wide>::digits; digits *= 2) {
        const auto [value, slope] = legendre(x);
        x -= value / slope;
      }
      rule.nodes[k] = static_cast<Real>(x);
      rule.weights[k] = static_cast<Real>(1 / ((1 - x * x) * square(legendre(x)[1])));
    }
    return rule;
  }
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
