// The film between the fluid and the bore. Each phase wets its share of the pipe, with
//
//   Nu³ = 3.66³ + (0.023 Re^0.8 Pr^⅓)³ + (0.13 Ra^⅓)³:
//
// laminar flow, Colburn's turbulent flow, and McAdams's turbulent free convection.
#pragma once

#include <twophase/core/estimates.hpp>
#include <twophase/core/fast_math.hpp>

namespace twophase::detail {

template <number V>
struct wetting_phase {
  V density;
  V viscosity;
  V conductivity;
  V heat_capacity;
  V density_per_temperature;
  V speed;
};

/// In W/(m² K). `drop` is that of the temperature across the film.
template <number V>
V film_of(const wetting_phase<V>& phase, const V& bore, const V& drop, double gravity) {
  // A liquid that is given no expansion still has the buoyancy of water at 20 °C.
  constexpr double least_expansivity = 2e-4;
  constexpr double laminar_until = 2000;
  constexpr double turbulent_from = 4000;
  const auto cube = [](const auto& x) { return x * x * x; };

  const V per_all = fast_inverse(V(phase.viscosity * phase.conductivity * bore));
  const V fluidity = phase.conductivity * bore * per_all;
  const V reynolds = math::max(V(phase.density * phase.speed * bore * fluidity), V(laminar_until));
  const V forced =
      unit_clamp(V((reynolds - V(laminar_until)) * V(1 / (turbulent_from - laminar_until)))) *
      fast_exp(V(V(2.4) * fast_log(reynolds)));
  const V lightness =
      math::max(math::abs(phase.density_per_temperature), V(V(least_expansivity) * phase.density));
  const V grashof =
      V(gravity) * lightness * math::abs(drop) * phase.density * cube(bore) * square(fluidity);
  const V prandtl = phase.heat_capacity * square(phase.viscosity) * bore * per_all;
  const V nusselt =
      fast_cbrt(V(V(cube(3.66)) + prandtl * (V(cube(0.023)) * forced + V(cube(0.13)) * grashof)));
  return nusselt * square(phase.conductivity) * phase.viscosity * per_all;
}

}  // namespace twophase::detail
