// What the schemes have in common.
#pragma once

#include <twophase/kernel/sampled_fluxes.hpp>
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

/// A scheme that hands its `edge_values` to a numerical flux.
template <class Scheme>
concept upwind_scheme = requires { Scheme::flux; };

/// Fills `out` on `faces`. Returns the bounds of their cells.
template <number V, real T, upwind_scheme Scheme, class Laws>
state_bounds<T> face_fluxes(const Scheme& scheme, const flux_input<T, Laws>& in, interval faces,
                            const rows<T>& out, scratch<T> memory) {
  const edge_rows<T> edges = edge_values<V>(scheme, in, faces.widened(1, 0), memory);
  fluxes_between<V>(scheme.flux, in, edges, faces, out, memory);
  return edges.means;
}

template <class Reconstruction, class V>
concept reconstructs =
    std::invocable<const Reconstruction&, const std::array<V, 2 * Reconstruction::radius + 1>&>;

/// Whether a scheme's limiter or reconstruction accepts numbers of type V, and whether its flux
/// does too.
template <class Scheme, class V>
concept slopes_take = (!requires { Scheme::limiter; } || limiter<decltype(Scheme::limiter), V>)&&(
    !requires { Scheme::reconstruction; } || reconstructs<decltype(Scheme::reconstruction), V>);

template <class Scheme, class Law, class V>
concept scheme_takes = law<Law, V> && slopes_take<Scheme, V> &&
                       (!upwind_scheme<Scheme> || numerical_flux<decltype(Scheme::flux), Law, V>);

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

  static_assert(
      !(Gas::traits.needs_stages && !Liquid::traits.allows_stages) &&
          !(Liquid::traits.needs_stages && !Gas::traits.allows_stages),
      "nessyahu_tadmor is a whole step, and cannot join the stages of a Runge–Kutta method");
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
