// Each scheme's fluxes for a system, on the faces of a tile.
#pragma once

#include <twophase/scheme/first_order.hpp>
#include <twophase/scheme/method_of_lines.hpp>
#include <twophase/scheme/muscl_hancock.hpp>
#include <twophase/scheme/nessyahu_tadmor.hpp>
#include <twophase/stepper/system/face_flux.hpp>

namespace twophase::detail {

template <std::size_t N, real T>
system_rows<T, N> new_rows(scratch<T>& memory, interval range) {
  return {array_of<N>([&](std::size_t /*k*/) { return memory.row(range); })};
}

/// New rows with `state_at(equations, i)`.
template <number V, class Equations, real T>
auto rows_with(const Equations& equations, scratch<T>& memory, interval range,
               const auto& state_at) {
  const auto filled = new_rows<Equations::size>(memory, range);
  for_each<V>(range, [=, laws = uniform_laws<Equations>{equations}](index i) {
    filled.set(i, state_of<Equations, V>(state_at(laws.law, i)));
  });
  return filled;
}

/// The states of `cells` at their left and right faces, reconstructed in the system's own
/// variables.
template <number V, class Equations, class Scheme, real T, std::size_t N>
std::array<system_rows<T, N>, 2> system_edges(const Scheme& scheme, const Equations& equations,
                                              const system_rows<T, N>& old, const T& lambda,
                                              interval cells, scratch<T>& memory) {
  const std::array edges{new_rows<N>(memory, cells), new_rows<N>(memory, cells)};
  system_rows<T, N> variables = old;
  if constexpr (has_primitives<Equations, V>) {
    index radius = 1;
    if constexpr (lines_scheme<Scheme>) radius = reconstruction_of<Scheme>::radius;
    variables = rows_with<V>(
        equations, memory, cells.widened(radius), [old](const Equations& laws, index i) {
          return laws.to_primitive(state_of<Equations, V>(old.template at<V>(i)));
        });
  }
  for (std::size_t k = 0; k < N; ++k) {
    for_each<V>(cells,
                [&scheme, row = variables[k], left = edges[0][k], right = edges[1][k]](index i) {
                  const face_offsets<V> offsets = reconstruct_in_row<V>(scheme, row, i);
                  put(left + i, V(load<V>(row + i) + offsets.left));
                  put(right + i, V(load<V>(row + i) + offsets.right));
                });
  }
  if constexpr (lines_scheme<Scheme> && !has_primitives<Equations, V>) {
    return edges;
  } else {
    const std::array moved{new_rows<N>(memory, cells), new_rows<N>(memory, cells)};
    for_each<V>(cells, [=, laws = uniform_laws<Equations>{equations}](index i) {
      components<V, N> left = edges[0].template at<V>(i);
      components<V, N> right = edges[1].template at<V>(i);
      if constexpr (has_primitives<Equations, V>) {
        left = laws.law.to_conserved(state_of<Equations, V>(left));
        right = laws.law.to_conserved(state_of<Equations, V>(right));
      }
      if constexpr (!lines_scheme<Scheme>) {
        // Hancock's half step.
        const components<V, N> change =
            V(lambda / 2) * (flux_of<V>(laws.law, left) - flux_of<V>(laws.law, right));
        left = left + change;
        right = right + change;
      }
      moved[0].set(i, left);
      moved[1].set(i, right);
    });
    return moved;
  }
}

template <number V, class Equations, class Flux, real T, std::size_t N>
std::array<system_rows<T, N>, 2> system_edges(const first_order<Flux>& /*scheme*/,
                                              const Equations& /*equations*/,
                                              const system_rows<T, N>& old, const T& /*lambda*/,
                                              interval /*cells*/, scratch<T>& /*memory*/) {
  return {old, old};
}

template <number V, class Equations, upwind_scheme Scheme, real T, std::size_t N>
system_rows<T, N> system_fluxes(const Scheme& scheme, const Equations& equations,
                                const system_rows<T, N>& old, const T& lambda, interval faces,
                                scratch<T>& memory) {
  static_assert(serves_systems<decltype(Scheme::flux)>,
                "a system takes rusanov, hlle or the default flux; one of its own is its member "
                "numerical_flux");
  const auto edges = system_edges<V>(scheme, equations, old, lambda, faces.widened(1, 0), memory);
  return rows_with<V>(
      equations, memory, faces, [edges, flux = scheme.flux](const Equations& laws, index j) {
        return system_flux(flux, laws, edges[1].template at<V>(j - 1), edges[0].template at<V>(j));
      });
}

/// Only the two physical fluxes join the components.
template <number V, class Equations, class Limiter, real T, std::size_t N>
system_rows<T, N> system_fluxes(const nessyahu_tadmor<Limiter>& scheme, const Equations& equations,
                                const system_rows<T, N>& old, const T& lambda, interval faces,
                                scratch<T>& memory) {
  const interval shifted_cells = faces.widened(1);
  const interval cells = shifted_cells.widened(1, 0);
  const auto slope_of = [](const auto& limit, const T* row, index i) -> V {
    return limit(differences<V>(row, i)(-1), differences<V>(row, i)(0));
  };
  const Limiter& limiter = scheme.limiter;
  const auto f = rows_with<V>(
      equations, memory, cells.widened(1),
      [old](const Equations& laws, index i) { return flux_of<V>(laws, old.template at<V>(i)); });
  const auto g =
      rows_with<V>(equations, memory, cells, [=, &limiter](const Equations& laws, index i) {
        const components<V, N> f_slope =
            array_of<N>([&](std::size_t k) { return slope_of(limiter, f[k], i); });
        return flux_of<V>(laws, old.template at<V>(i) - V(lambda / 2) * f_slope);
      });

  const system_rows<T, N> flux = new_rows<N>(memory, faces);
  T* const slope = memory.row(cells);
  T* const shifted = memory.row(shifted_cells);
  const auto beside = [](const T* row, index j) {
    return std::array{load<V>(row + j - 1), load<V>(row + j)};
  };
  for (std::size_t k = 0; k < N; ++k) {
    for_each<V>(cells,
                [=, &limiter, w = old[k]](index i) { put(slope + i, slope_of(limiter, w, i)); });
    for_each<V>(shifted_cells, [=, w = old[k], g_k = g[k]](index j) {
      put(shifted + j,
          staggered_mean(beside(w, j), beside(slope, j), differences<V>(g_k, j)(-1), V(lambda)));
    });
    for_each<V>(
        faces, [=, w = old[k], g_k = g[k], out = flux[k], limit = flat_beside_nan<V>(limiter),
                inverse_lambda = T(1 / lambda)](index j) {
          put(out + j, central_flux(beside(g_k, j), differences<V>(w, j)(-1), beside(slope, j),
                                    slope_of(limit, shifted, j), V(inverse_lambda)));
        });
  }
  return flux;
}

}  // namespace twophase::detail
