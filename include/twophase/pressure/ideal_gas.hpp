#pragma once

#include <twophase/pressure/law.hpp>

namespace twophase {

/// The isothermal ideal gas p = m / C_G, whose sound speed is 1 / √C_G.
template <real T = double>
class ideal_gas {
 public:
  using value_type = T;

  explicit ideal_gas(const T& c_g) : slope_(1 / detail::require_positive(c_g, "C_G")) {}

  template <number V>
  V pressure(const V& m) const {
    return V(slope_) * m;
  }

  template <number V>
  V derivative(const V& /*m*/) const {
    return V(slope_);
  }

  template <number V>
  V divided_difference(const V& /*a*/, const V& /*b*/) const {
    return V(slope_);
  }

 private:
  T slope_;
};

template <real T>
inline constexpr detail::law_nature detail::nature_of<ideal_gas<T>>{.is_plain = true};

ideal_gas(int) -> ideal_gas<double>;

}  // namespace twophase
