// The method of lines: a reconstruction in space, a flux at each face, and a Runge–Kutta method.
#pragma once

#include <twophase/scheme/runge_kutta.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase {

/// The value at a cell's right face, from the means of the cells up to `radius` away on each side.
/// That at its left face is the mirror image.
template <class Reconstruction, class V = double>
concept reconstruction = Reconstruction::radius >= 0 &&
                         requires(const Reconstruction& at_right_face,
                                  const std::array<V, 2 * Reconstruction::radius + 1>& means) {
                           { at_right_face(means) } -> std::convertible_to<V>;
                         };

namespace detail {

inline constexpr scheme_traits traits_of_lines{.cfl_limit = 1,
                                               .default_cfl = 0.6,
                                               .coupling = coupling::node_point_value,
                                               .needs_stages = true};

}  // namespace detail

template <reconstruction Reconstruction, numerical_flux Flux = roe<>>
struct method_of_lines {
  Reconstruction reconstruction{};
  Flux flux{};
  runge_kutta method = ssp_rk3;

  static constexpr detail::scheme_traits traits = detail::traits_of_lines;
  static_assert(Reconstruction::radius <= detail::ghost_width - detail::repair_rounds - 1,
                "a reconstruction's radius is at most 5");
};

template <reconstruction Reconstruction>
method_of_lines(Reconstruction) -> method_of_lines<Reconstruction>;

template <reconstruction Reconstruction, class Flux, std::same_as<runge_kutta>... Method>
method_of_lines(Reconstruction, Flux, Method...) -> method_of_lines<Reconstruction, Flux>;

namespace detail {

template <class Scheme>
concept lines_scheme = Scheme::traits.needs_stages;

template <class Scheme>
using reconstruction_of = std::remove_const_t<decltype(Scheme::reconstruction)>;

/// Whether a scheme stays within the two cells on each side that coupled phases and beds leave it.
template <class Scheme>
concept narrow_scheme = !lines_scheme<Scheme> || reconstruction_of<Scheme>::radius <= 2;

/// A reconstruction of the library, which takes differences and shares its work between the faces.
template <class Reconstruction>
concept by_differences =
    requires { Reconstruction::template offsets<double>(differences<double>(nullptr, 0)); };

template <number V, class Reconstruction, std::size_t Width>
face_offsets<V> offsets_among(const Reconstruction& at_right_face,
                              const std::array<V, Width>& means) {
  const auto mirrored = [&]<std::size_t... K>(std::index_sequence<K...>) {
    return std::array<V, Width>{means[Width - 1 - K]...};
  }(std::make_index_sequence<Width>{});
  return {V(at_right_face(mirrored)) - means[Width / 2],
          V(at_right_face(means)) - means[Width / 2]};
}

/// From the differences alone, the cell's own mean counts as 0.
template <number V, lines_scheme Scheme>
face_offsets<V> reconstruct(const Scheme& scheme, const auto& difference) {
  using Reconstruction = reconstruction_of<Scheme>;
  if constexpr (by_differences<Reconstruction>) {
    return Reconstruction::template offsets<V>(difference);
  } else {
    constexpr std::size_t radius = Reconstruction::radius;
    std::array<V, 2 * radius + 1> means;
    means[radius] = V(0);
    for (std::size_t k = 0; k != radius; ++k) {
      means[radius + k + 1] = means[radius + k] + difference(static_cast<index>(k));
      means[radius - k - 1] = means[radius - k] - difference(-static_cast<index>(k) - 1);
    }
    return offsets_among(scheme.reconstruction, means);
  }
}

/// Those of entry i of a row.
template <number V, class Scheme>
face_offsets<V> reconstruct_in_row(const Scheme& scheme, const scalar_t<V>* row, index i) {
  if constexpr (requires { requires !by_differences<reconstruction_of<Scheme>>; }) {
    constexpr index radius = reconstruction_of<Scheme>::radius;
    return [&]<index... K>(std::integer_sequence<index, K...>) {
      return offsets_among(scheme.reconstruction,
                           std::array<V, sizeof...(K)>{load<V>(row + i + K - radius)...});
    }(std::make_integer_sequence<index, 2 * radius + 1>{});
  } else {
    return reconstruct<V>(scheme, differences<V>(row, i));
  }
}

/// A row's offsets at the left and the right faces of its cells.
template <number V, real T, class Scheme>
std::array<const T*, 2> offsets_of(const Scheme& scheme, const T* row, interval cells,
                                   scratch<T>& memory) {
  T* const left = memory.row(cells);
  T* const right = memory.row(cells);
  for_each<V>(cells, [=, &scheme](index i) {
    const face_offsets<V> offsets = reconstruct_in_row<V>(scheme, row, i);
    put(left + i, offsets.left);
    put(right + i, offsets.right);
  });
  return {left, right};
}

template <number V, real T, lines_scheme Scheme, class Laws>
edge_rows<T> edge_values(const Scheme& scheme, const flux_input<T, Laws>& in, interval cells,
                         scratch<T>& results) {
  const std::array edges{primitive_rows<T>{results.row(cells), results.row(cells)},
                         primitive_rows<T>{results.row(cells), results.row(cells)}};
  scratch<T> memory = results;
  const std::array dm = offsets_of<V>(scheme, in.old.m, cells, memory);
  const std::array dq = offsets_of<V>(scheme, in.old.q, cells, memory);

  const auto at_cell = [=, old = in.old, range = in.range, speed = in.speed](
                           index i, const state_bounds<V>& so_far) {
    const conserved<V> mean = old.template at<V>(i);
    // Near vacuum a face can hold more than its cell could give, or move at any speed.
    const auto face = [&](std::size_t side) {
      const conserved<V> offset{load<V>(dm[side] + i), load<V>(dq[side] + i)};
      primitive<V> u = to_primitive(mean + offset);
      const auto credible =
          range.contains_around(mean.m, math::abs(offset.m)) && math::abs(u.v) <= V(speed * 2);
      edges[side].set(i, primitive<V>{unless_inadmissible(credible, u.m), u.v});
      return u;
    };
    return so_far.with(face(0), face(1));
  };
  return {edges[0], edges[1], fold_bounds<V>(cells, at_cell), bounds_of<V>(in.old, cells)};
}

}  // namespace detail
}  // namespace twophase
