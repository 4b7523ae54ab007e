// The states of a tile's cells and of their edges, in mass and velocity.
#pragma once

#include <twophase/kernel/sound_bounds.hpp>

namespace twophase::detail {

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

template <real T>
struct cell_rows : primitive_rows<T> {
  state_bounds<T> within;
};

/// Divides once a cell, so that no face has to.
template <number V, bool KeepsInverse = false, real T>
cell_rows<T> primitives(const rows<T>& u, interval cells, scratch<T>& memory) {
  const primitive_rows<T> result{u.m, memory.row(cells),
                                 KeepsInverse ? memory.row(cells) : nullptr};
  const auto divide = [u, result](index i, const state_bounds<V>& so_far) {
    fetch_ahead(u.m + i);
    const auto [m, q] = u.template at<V>(i);
    const V inverse = inverse_mass(m);
    const V v = q * inverse;
    put(result.v + i, v);
    if constexpr (KeepsInverse) put(result.inverse_m + i, inverse);
    return state_bounds<V>{so_far.m.with(m), so_far.v.with(v)};
  };
  return {result, fold_bounds<V>(cells, divide)};
}

/// The same bounds, or wider ones, with no division. They tell nothing beside dry cells.
template <number V, real T>
state_bounds<T> bounds_of(const rows<T>& u, interval cells) {
  if constexpr (!batch<V>) return {};
  const auto [m, q] = fold_bounds<V>(cells, [u](index i, const state_bounds<V>& so_far) {
    return state_bounds<V>{so_far.m.with(load<V>(u.m + i)), so_far.v.with(load<V>(u.q + i))};
  });
  if (!(m.low >= tiny<T>())) return {};
  return {m, {q.low / (q.low < 0 ? m.low : m.high), q.high / (q.high < 0 ? m.high : m.low)}};
}

/// The states of cells at their left and right faces.
template <real T>
struct edge_rows {
  primitive_rows<T> at_left;
  primitive_rows<T> at_right;
  /// Of these states, and of the cells' means.
  state_bounds<T> within;
  state_bounds<T> means;

  /// The states on the left and the right of face j.
  template <number V>
  std::pair<primitive<V>, primitive<V>> across(index j) const {
    return {at_right.template at<V>(j - 1), at_left.template at<V>(j)};
  }
};

}  // namespace twophase::detail
