// The library's fluxes at every face, from rows of the law's values.
#pragma once

#include <twophase/flux/rusanov.hpp>
#include <twophase/kernel/face_fluxes.hpp>
#include <twophase/kernel/sampled_laws.hpp>

namespace twophase::detail {

/// The states and the law's values on both sides of the faces.
template <real T>
struct side_rows {
  primitive_rows<T> left_states;
  primitive_rows<T> right_states;
  law_rows<T> left_values;
  law_rows<T> right_values;

  template <number V>
  face_side<V> left(index j) const {
    return {left_states.template at<V>(j - 1), left_values.template at<V>(j - 1)};
  }

  template <number V>
  face_side<V> right(index j) const {
    return {right_states.template at<V>(j), right_values.template at<V>(j)};
  }
};

/// At first order the edges are the cells, whose values are known.
template <number V, real T, class Law>
side_rows<T> sides_of(const sampled_laws<T, Law>& laws, const edge_rows<T>& edges, interval faces,
                      scratch<T>& memory) {
  const auto values_at = [&](const T* m) {
    return m == laws.cells.m ? laws.cells : rows_of_law<V>(laws, m, faces.widened(1, 0), memory);
  };
  return {edges.at_right, edges.at_left, values_at(edges.at_right.m), values_at(edges.at_left.m)};
}

template <number V, real T, class Flux, class Law>
  requires std::same_as<Flux, hlle> || std::same_as<Flux, rusanov>
void fluxes_between(const Flux& flux, const flux_input<T, sampled_laws<T, Law>>& in,
                    const edge_rows<T>& edges, interval faces, const rows<T>& out,
                    scratch<T> memory) {
  const side_rows<T> sides = sides_of<V>(in.laws, edges, faces, memory);
  for_each<V>(faces, [flux, laws = uniform_laws<Law>(in.laws), sides, out](index j) {
    out.set(j, flux_between(flux, laws.law, sides.template left<V>(j), sides.template right<V>(j)));
  });
}

/// The average has a loop of its own, which shortens the chain of dependent operations.
template <number V, real T, class Fix, class Average, class Law>
void fluxes_between(const roe<Fix, Average>& flux, const flux_input<T, sampled_laws<T, Law>>& in,
                    const edge_rows<T>& edges, interval faces, const rows<T>& out,
                    scratch<T> memory) {
  const side_rows<T> sides = sides_of<V>(in.laws, edges, faces, memory);
  T* const c2 = memory.row(faces);
  for_each<V>(faces, [&flux, laws = uniform_laws<Law>(in.laws), sides, c2](index j) {
    put(c2 + j, average_at_face(flux.average, laws.law, sides.template left<V>(j),
                                sides.template right<V>(j)));
  });

  const bounds<T>& on_left = sides.left_values.c2;
  const bounds<T>& on_right = sides.right_values.c2;
  const bool needs_fix =
      !(if_positive(on_left) && if_positive(on_right) &&
        has_no_sonic_point(edges.within.v, {math::min(on_left.low, on_right.low),
                                            math::max(on_left.high, on_right.high)}));
  const rows<T> unfixed = needs_fix ? memory.pair(faces) : out;
  fill_faces<V>(in, edges, faces, unfixed,
                [sides, c2](index j, const auto& left, const auto& right) {
                  return roe_flux<V>(left, right,
                                     {sides.template left<V>(j).pressure,
                                      sides.template right<V>(j).pressure, load<V>(c2 + j)});
                });
  if (!needs_fix) return;
  for_each<V>(faces, [&flux, sides, c2, unfixed, out](index j) {
    const face_side<V> left = sides.template left<V>(j);
    const face_side<V> right = sides.template right<V>(j);
    out.set(j, with_entropy_fix<V>(unfixed.template at<V>(j), left, right, left.derivative,
                                   right.derivative, flux.fix, [&] { return load<V>(c2 + j); }));
  });
}

}  // namespace twophase::detail
