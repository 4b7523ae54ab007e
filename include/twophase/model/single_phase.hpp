// One phase with any pressure law:
//
//   ∂t m + ∂x (m v) = s_m,   ∂t (m v) + ∂x (m v² + p(m)) = s_q − m g ∂x z.
#pragma once

#include <twophase/model/gravity.hpp>
#include <twophase/pressure/law.hpp>

#include <utility>

namespace twophase {

/// The states have the scalar type T, by default that of the law's constants. `Source` is a source,
/// or a `gravity_over` an elevation.
template <law Law, real T = detail::law_scalar_t<Law>, class Source = detail::no_source>
  requires std::invocable<const detail::split_source_t<Source>&, T, double, const primitive<T>&,
                          source_rate<T>&>
class single_phase_model {
 public:
  using value_type = T;
  using state_type = primitive<T>;

  explicit single_phase_model(Law pressure, Source source = {})
      : law_(std::move(pressure)), source_(std::move(source)) {}

  const Law& law() const { return law_; }
  const Source& source() const { return source_; }

 private:
  Law law_;
  Source source_;
};

}  // namespace twophase
