// Each scheme's fluxes over uneven ground. Mass plus the ground's height is the surface, which is
// level at rest. At rest every face then gives each of its cells the momentum flux p(m) of the
// cell's own mass, at any order, so faces of different orders may stand side by side.
#pragma once

#include <twophase/flux/balanced.hpp>
#include <twophase/scheme/nessyahu_tadmor.hpp>

namespace twophase::detail {

template <real T>
struct balanced_rows {
  rows<T> shared;
  T* for_left;
  T* for_right;

  template <number V = T>
  balanced_flux<V> at(index j) const {
    return {shared.template at<V>(j), load<V>(for_left + j), load<V>(for_right + j)};
  }

  template <number V>
  void set(index j, const balanced_flux<V>& flux) const {
    shared.set(j, flux.shared);
    put(for_left + j, flux.for_left);
    put(for_right + j, flux.for_right);
  }
};

/// A tile's old state, and the steps of the ground between its cells.
template <real T, class Law>
struct uneven_ground {
  held<Law> law;
  mass_range<T> range;
  rows<T> old;
  const T* climb;
  T* height;
  T* potential;

  template <number V>
  void measure(interval faces) const {
    for_each<V>(faces, [*this](index j) {
      const ground_step<V> found =
          step_between(law, load<V>(old.m + j - 1), load<V>(old.m + j), load<V>(climb + j));
      put(height + j, found.height);
      put(potential + j, found.potential);
    });
  }

  /// What the surface rises by at face j, beyond what the mass does.
  template <number V>
  V rise(index j) const {
    return wetted_height(load<V>(height + j), load<V>(old.m + j - 1), load<V>(old.m + j));
  }

  /// ∫ m g dz from one centre to the next, were the masses `left` and `right`. At rest it is −Δp.
  template <number V>
  V weight(index j, const V& left, const V& right) const {
    const V step = step_between(law, left, right, load<V>(climb + j)).height;
    return automatic_average{}(law, left, right) * wetted_height(step, left, right);
  }

  template <number V, class Flux>
  balanced_flux<V> first_order_flux(const Flux& flux, index j) const {
    return flux_over_step(flux, law, range, to_primitive(old.template at<V>(j - 1)),
                          to_primitive(old.template at<V>(j)),
                          {load<V>(height + j), load<V>(potential + j)});
  }
};

/// One edge of cells: its state, the ground's height above that at the centre, and ∫ m g dz from
/// the centre to it.
template <real T>
struct bed_edge_rows {
  primitive_rows<T> state;
  T* height;
  T* weight;

  bed_edge_rows(interval cells, scratch<T>& memory)
      : state{memory.row(cells), memory.row(cells)},
        height(memory.row(cells)),
        weight(memory.row(cells)) {}
};

/// The ground at the edges of cell i, as the reconstructed surface less the reconstructed mass.
template <number V, real T, class Scheme, class Law>
face_offsets<V> ground_in_cell(const Scheme& scheme, const uneven_ground<T, Law>& ground, index i) {
  const auto of_mass = differences<V>(ground.old.m, i);
  const face_offsets<V> mass = reconstruct<V>(scheme, of_mass);
  const face_offsets<V> surface = reconstruct<V>(
      scheme, [&](index k) -> V { return of_mass(k) + ground.template rise<V>(i + k + 1); });
  return {surface.left - mass.left, surface.right - mass.right};
}

/// Whether the ground `inside` cell i misses the true one by more than the fluid is deep. It could
/// then dam a film that its own slope drives on, so such a cell stays flat.
template <number V, real T, class Law>
auto too_shallow(const uneven_ground<T, Law>& ground, const face_offsets<V>& inside, index i) {
  const T* const m = ground.old.m + i;
  const V depth = math::min(load<V>(m), math::min(load<V>(m - 1), load<V>(m + 1)));
  return !(math::abs(V(load<V>(ground.height + i) + inside.left * 2)) <= depth &&
           math::abs(V(load<V>(ground.height + i + 1) - inside.right * 2)) <= depth);
}

/// Puts a scheme's `edges` on the ground. Those of a whole step are half a step ahead, in which
/// gravity acts on them too.
template <number V, real T, class Scheme, class Law, class Laws>
void ground_edges(const Scheme& scheme, const flux_input<T, Laws>& in,
                  const uneven_ground<T, Law>& ground, const edge_rows<T>& edges, interval cells,
                  const bed_edge_rows<T>& at_left, const bed_edge_rows<T>& at_right) {
  for_each<V>(cells, [=, &scheme, ahead = in.whole_step, lambda = in.lambda](index i) {
    const conserved<V> mean = ground.old.template at<V>(i);
    const V inverse_m = inverse_mass(mean.m);
    const face_offsets<V> inside = ground_in_cell<V>(scheme, ground, i);
    const auto flat = too_shallow(ground, inside, i);
    const primitive<V> left = edges.at_left.template at<V>(i);
    const primitive<V> right = edges.at_right.template at<V>(i);

    const V potential = enthalpy_slope(ground.law, mean.m);
    const V dv = V(ahead ? T(lambda / 2) : T(0)) * potential * (inside.left - inside.right);
    // The heights are drops in the old mass, and scale with m / p′ as it moves on.
    const V centre = ahead ? V((left.m + right.m) / 2) : mean.m;
    const V scale = potential / math::max(enthalpy_slope(ground.law, centre), tiny<V>());

    const auto place = [&](const bed_edge_rows<T>& edge, const primitive<V>& u, const V& height) {
      const V weight = automatic_average{}(ground.law, centre, u.m) * (scale * height);
      edge.state.set(i, primitive<V>{math::select(flat, mean.m, u.m),
                                     math::select(flat, V(mean.q * inverse_m), V(u.v + dv))});
      put(edge.height + i, math::select(flat, V(0), height));
      put(edge.weight + i, math::select(flat, V(0), weight));
    };
    place(at_left, left, inside.left);
    place(at_right, right, inside.right);
  });
}

/// Reads the ground on `faces.widened(2)`, as does the one below.
template <number V, real T, upwind_scheme Scheme, class Law, class Laws>
void bed_fluxes(const Scheme& scheme, const flux_input<T, Laws>& in,
                const uneven_ground<T, Law>& ground, interval faces, const balanced_rows<T>& out,
                scratch<T> memory) {
  const interval cells = faces.widened(1, 0);
  const bed_edge_rows<T> at_left(cells, memory);
  const bed_edge_rows<T> at_right(cells, memory);
  ground_edges<V>(scheme, in, ground, edge_values<V>(scheme, in, cells, memory), cells, at_left,
                  at_right);

  for_each<V>(faces, [=, &scheme](index j) {
    const V step = load<V>(ground.height + j) -
                   (load<V>(at_right.height + j - 1) - load<V>(at_left.height + j));
    const auto [shared, for_left, for_right] =
        flux_over_step(scheme.flux, ground.law, ground.range, at_right.state.template at<V>(j - 1),
                       at_left.state.template at<V>(j), {step, load<V>(ground.potential + j)});
    out.set(j, balanced_flux<V>{shared, for_left + load<V>(at_right.weight + j - 1),
                                for_right + load<V>(at_left.weight + j)});
  });
}

/// The central scheme smooths the surface, which would draw more from a cell than it holds at a
/// bank, or where the ground bends by more than the fluid is deep. Such a face is of first order.
template <number V, real T, class Limiter, class Law, class Laws>
void bed_fluxes(const nessyahu_tadmor<Limiter>& scheme, const flux_input<T, Laws>& in,
                const uneven_ground<T, Law>& ground, interval faces, const balanced_rows<T>& out,
                scratch<T> memory) {
  const rows<T> central = memory.pair(faces);
  const T* const half_step = central_fluxes<V>(scheme, in, ground, faces, central, memory).first;
  for_each<V>(faces, [=](index j) {
    const V push = ground.weight(j, load<V>(half_step + j - 1), load<V>(half_step + j)) / 2;
    const balanced_flux<V> deep{central.template at<V>(j), push, -push};
    const auto bend = differences<V>(ground.height, j);
    const V film = math::constant<V>(thinnest_film) * math::abs(load<V>(ground.height + j));
    const auto shallow = math::min(load<V>(ground.old.m + j - 1), load<V>(ground.old.m + j)) <
                         math::max(film, math::max(math::abs(bend(-1)), math::abs(bend(0))));
    if (!math::any(shallow)) return out.set(j, deep);
    const balanced_flux<V> low = ground.template first_order_flux<V>(hlle{}, j);
    out.set(j, balanced_flux<V>{select(shallow, low.shared, deep.shared),
                                math::select(shallow, low.for_left, deep.for_left),
                                math::select(shallow, low.for_right, deep.for_right)});
  });
}

}  // namespace twophase::detail
