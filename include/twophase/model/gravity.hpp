// Gravity on one phase over the elevation z(x): the term −m g ∂x z in its momentum equation.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/model/source.hpp>

#include <functional>
#include <utility>

namespace twophase {

/// Takes the place of a `single_phase_model`'s source, and can carry a source too. Unlike a source,
/// it is balanced against the pressure, so that rest stays at rest.
template <class Source = detail::no_source>
class gravity_over {
 public:
  /// `elevation(x)` is only asked inside the grid, and not during a step.
  gravity_over(std::function<double(double)> elevation, double gravity, Source source = {})
      : elevation_(std::move(elevation)),
        gravity_(detail::require_positive(gravity, "gravity")),
        source_(std::move(source)) {
    if (!elevation_) throw input_error("the elevation is an empty function");
  }

  double elevation(double x) const {
    const double z = elevation_(x);
    if (!detail::is_finite(z)) {
      throw input_error(detail::message("the elevation at x = ", x, " must be finite, but is ", z));
    }
    return z;
  }

  double gravity() const { return gravity_; }
  const Source& source() const { return source_; }

 private:
  std::function<double(double)> elevation_;
  double gravity_;
  Source source_;
};

namespace detail {

template <class Forces>
inline constexpr bool has_gravity = false;

template <class Source>
inline constexpr bool has_gravity<gravity_over<Source>> = true;

/// The part of a model's forces that is split off from the transport.
template <class Forces>
const auto& split_source(const Forces& forces) {
  if constexpr (has_gravity<Forces>) {
    return forces.source();
  } else {
    return forces;
  }
}

template <class Forces>
using split_source_t = std::remove_cvref_t<decltype(split_source(std::declval<Forces>()))>;

}  // namespace detail
}  // namespace twophase
