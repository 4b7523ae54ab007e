// What the schemes have in common.
#pragma once

#include <twophase/kernel/update.hpp>
#include <twophase/scheme/limiter.hpp>

namespace twophase {

namespace detail {

/// The gas mass that a scheme's liquid flux wants.
enum class coupling { old_node, half_step_node, cell_centre, node_point_value };

struct scheme_traits {
  double cfl_limit;
  double default_cfl;
  detail::coupling coupling;
  /// Whether the scheme needs a Runge–Kutta method, and whether it can be a stage of one.
  bool needs_stages = false;
  bool allows_stages = true;
  /// Of the `parting_flux`. It is not derived: on random fans, half of this leaves deeper dips, and
  /// twice as much leaves more plateaus too high.
  double parting_tension = 0.5;
};

/// All that a scheme gets to compute the fluxes of one phase. `old_laws` are the laws at the faces
/// at the start of the stage, and `laws` those that its `coupling` asks for.
template <real T, class Laws>
struct flux_input {
  rows<T> old;
  mass_range<T> range;
  T lambda;
  T speed;
  bool whole_step;
  Laws old_laws;
  Laws laws;
};

template <real T, std::size_t Phases, class Laws>
flux_input<T, Laws> input_of(const tile<T, Phases>& tile, const phase_tile<T>& phase,
                             const Laws& old_laws, const Laws& laws) {
  return {phase.old, phase.range, tile.lambda, tile.speed, tile.whole_step, old_laws, laws};
}

/// How far a cell's values at its left and right face lie above its mean.
template <number V>
struct face_offsets {
  V left;
  V right;

  face_offsets unless(const auto& flat) const {
    return {math::select(flat, V(0), left), math::select(flat, V(0), right)};
  }
};

/// The differences of a row around entry i: k gives `row[i + k + 1] − row[i + k]`.
template <number V>
auto differences(const scalar_t<V>* row, index i) {
  return [row, i](index k) -> V { return load<V>(row + i + k + 1) - load<V>(row + i + k); };
}

/// Whether the neighbours of cell i close in on it faster than its sound. A slope of the velocity
/// would then turn both of its faces inwards, and the cell would swallow mass for ever.
template <number V>
auto in_strong_shock(const scalar_t<V>* velocities, index i, const V& c2) {
  const V closing = load<V>(velocities + i - 1) - load<V>(velocities + i + 1);
  return closing * math::abs(closing) > c2;
}

/// Masses, velocities and inverse masses.
template <real T>
struct primitive_rows {
  T* m;
  T* v;
  T* inverse_m = nullptr;

  template <number V = T>
  primitive<V> at(index i) const {
    return {load<V>(m + i), load<V>(v + i)};
  }

  template <number V>
  void set(index i, const primitive<V>& u) const {
    put(m + i, u.m);
    put(v + i, u.v);
  }
};

/// Divides once a cell, so that no face has to.
template <number V, real T>
primitive_rows<T> primitives(const rows<T>& u, interval cells, scratch<T>& memory) {
  const primitive_rows<T> result{u.m, memory.row(cells), memory.row(cells)};
  for_each<V>(cells, [u, result](index i) {
    const V inverse = inverse_mass(load<V>(u.m + i));
    put(result.inverse_m + i, inverse);
    put(result.v + i, V(load<V>(u.q + i) * inverse));
  });
  return result;
}

/// The states of cells at their left and right faces.
template <real T>
struct edge_rows {
  primitive_rows<T> at_left;
  primitive_rows<T> at_right;
  /// Whether the scheme has seen on its way that no cell `may_part` from the next.
  bool calm = false;
};

/// A scheme that hands its `edge_values` to a numerical flux.
template <class Scheme>
concept upwind_scheme = requires { Scheme::flux; };

/// Fills `out` on `faces`, and returns whether the cells are known to be `calm`.
template <number V, real T, upwind_scheme Scheme, class Laws>
bool face_fluxes(const Scheme& scheme, const flux_input<T, Laws>& in, interval faces,
                 const rows<T>& out, scratch<T> memory) {
  const edge_rows<T> edges = edge_values<V>(scheme, in, faces.widened(1, 0), memory);
  for_each<V>(faces, [&scheme, laws = in.laws, edges, out](index i) {
    out.set(i, scheme.flux(laws.template at<V>(i), edges.at_right.template at<V>(i - 1),
                           edges.at_left.template at<V>(i)));
  });
  return edges.calm;
}

/// Whether a scheme's flux and limiter accept numbers of type V.
template <class Scheme, class Law, class V>
concept scheme_takes =
    law<Law, V> && (!upwind_scheme<Scheme> || numerical_flux<decltype(Scheme::flux), Law, V>)&&(
                       !requires { Scheme::limiter; } || limiter<decltype(Scheme::limiter), V>);

/// The batch type of a path if `Vectorised`, and else its scalar.
template <class Pack, bool Vectorised>
using pack_if = std::conditional_t<Vectorised, Pack, scalar_t<Pack>>;

template <class Scheme>
concept phase_scheme = std::same_as<decltype(Scheme::traits), const scheme_traits>;

}  // namespace detail

/// A scheme for each phase.
template <detail::phase_scheme Gas, detail::phase_scheme Liquid>
struct staggered {
  Gas gas;
  Liquid liquid;

  static_assert(!(Gas::traits.needs_stages && !Liquid::traits.allows_stages) &&
                    !(Liquid::traits.needs_stages && !Gas::traits.allows_stages),
                "nessyahu_tadmor is a whole step, and cannot join the stages of weno5");
};

template <class Gas, class Liquid>
staggered(Gas, Liquid) -> staggered<Gas, Liquid>;

namespace detail {

template <phase_scheme Scheme>
staggered<Scheme, Scheme> per_phase(const Scheme& both) {
  return {both, both};
}

template <class Gas, class Liquid>
staggered<Gas, Liquid> per_phase(const staggered<Gas, Liquid>& schemes) {
  return schemes;
}

template <class Scheme>
using per_phase_t = decltype(per_phase(std::declval<Scheme>()));

}  // namespace detail

/// One of the library's schemes for all phases, or a `staggered` pair of them.
template <class Scheme>
concept scheme = requires(const Scheme& candidate) { detail::per_phase(candidate); };

}  // namespace twophase
