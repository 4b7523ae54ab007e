// A closure gives the friction on both phases of a pipeline, from the flow at one place.
#pragma once

#include <twophase/pipe/drag.hpp>

namespace twophase {

/// A force between the phases, by its tangent: `pull` v_G − `drag` v_L + `offset` on the
/// liquid. It stands for slugs and bubbles that the grid does not resolve.
template <number V = double>
struct slip_relaxation {
  V pull = V(0);
  V drag = V(0);
  V offset = V(0);
  /// How much faster than the liquid it moves a wave of holdup.
  V wave_lead = V(0);
};

/// The forces per volume of pipe, as a matrix on the two velocities that grows with their size:
///
///   on the liquid  gas_on_liquid v_G − liquid v_L,     on the gas  liquid_on_gas v_L − gas v_G.
template <number V = double>
struct friction_matrix {
  V liquid;
  V gas_on_liquid;
  V liquid_on_gas;
  V gas;
  slip_relaxation<V> relaxation{};

  V on_liquid(const V& v_g, const V& v_l) const {
    return (gas_on_liquid + relaxation.pull) * v_g - (liquid + relaxation.drag) * v_l +
           relaxation.offset;
  }
  V on_gas(const V& v_g, const V& v_l) const {
    return (liquid_on_gas + relaxation.drag) * v_l - (gas + relaxation.pull) * v_g -
           relaxation.offset;
  }
};

namespace detail {

/// Below this share of a pipeline, gas is bubbles in the liquid.
inline constexpr double trace_of_gas = 1e-2;

template <number V>
friction_matrix<V> with_drag(const friction_matrix<V>& m, const drag_coefficients<V>& k) {
  return {m.liquid + k.liquid_wall + k.interfacial, m.gas_on_liquid + k.interfacial,
          m.liquid_on_gas + k.interfacial, m.gas + k.gas_wall + k.interfacial, m.relaxation};
}

template <number V>
friction_matrix<V> as_matrix(const drag_coefficients<V>& k) {
  return with_drag<V>({V(0), V(0), V(0), V(0)}, k);
}

template <number V>
friction_matrix<V> as_matrix(const friction_matrix<V>& matrix) {
  return matrix;
}

}  // namespace detail

/// A callable from a `local_flow` to `drag_coefficients` or a `friction_matrix`. One that takes
/// only `local_flow<double>` puts the solver on the scalar path, and so does one that takes only
/// `local_flow<V>` on a line with heat.
template <class Closure, class V = double, class Property = double>
concept closure = requires(const Closure& friction, const local_flow<V, Property>& flow) {
  { detail::as_matrix(friction(flow)) } -> std::same_as<friction_matrix<V>>;
};

/// The friction of `two_fluid_model`, with a flat interface at any holdup and slope.
template <friction_law Wall = churchill, detail::interface_law Interface = detail::as_wall>
struct stratified_friction {
  Wall wall{};
  Interface interfacial{};

  template <number V, number P>
  drag_coefficients<V> operator()(const local_flow<V, P>& flow) const {
    drag_coefficients<V> k = detail::stratified_drag(wall, interfacial, flow);
    // Bubbles leave the wall, whose drag on a vanishing duct would grow without bound.
    k.gas_wall *= math::min(V(1), V((V(1) - flow.holdup) * V(1 / detail::trace_of_gas)));
    return k;
  }
};

template <class Wall>
stratified_friction(Wall) -> stratified_friction<Wall>;

template <class Wall, class Interface>
stratified_friction(Wall, Interface) -> stratified_friction<Wall, Interface>;

}  // namespace twophase
