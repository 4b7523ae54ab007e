#pragma once

#include <twophase/pressure/law.hpp>

namespace twophase {

/// p = g m² / 2, with m the depth.
template <real T = double>
class shallow_water {
 public:
  using value_type = T;

  explicit shallow_water(const T& g) : g_(detail::require_positive(g, "gravity")) {}

  template <number V>
  V pressure(const V& m) const {
    return V(g_ / 2) * m * m;
  }

  template <number V>
  V derivative(const V& m) const {
    return V(g_) * m;
  }

  template <number V>
  V divided_difference(const V& a, const V& b) const {
    return V(g_ / 2) * (a + b);
  }

 private:
  T g_;
};

template <real T>
inline constexpr detail::law_nature detail::nature_of<shallow_water<T>>{.is_plain = true};

shallow_water(int) -> shallow_water<double>;

}  // namespace twophase
