// A law that may be costly is asked once for each state. Its answers stand in rows, which the
// scheme, the flux, the entropy fix and the search for parting cells share.
#pragma once

#include <twophase/flux/roe_average.hpp>
#include <twophase/kernel/sound_bounds.hpp>

namespace twophase::detail {

/// p and p′ at a row of masses.
template <real T>
struct law_rows {
  const T* m;
  T* pressure;
  T* derivative;
  /// Of p′, unless a value is not finite.
  bounds<T> c2{};

  template <number V>
  law_values<V> at(index i) const {
    return {load<V>(pressure + i), load<V>(derivative + i)};
  }
};

/// A table starts its search at the `piece` of the masses before these.
template <number V, class Law>
law_values<V> values_along(const Law& law, const V& m, [[maybe_unused]] std::size_t& piece) {
  if constexpr (table_law<Law>) {
    return law.values(m, piece);
  } else {
    return values_of(law, m);
  }
}

template <number V, real T, class Law>
law_rows<T> rows_of_law(const uniform_laws<Law>& laws, const T* m, interval cells,
                        scratch<T>& memory) {
  struct running {
    bounds<V> c2{};
    V check = V(0);
    std::size_t piece = 0;
  };
  law_rows<T> found{m, memory.row(cells), memory.row(cells)};
  const auto ask = [laws, found](index i, running so_far) {
    const law_values<V> here = values_along(laws.law, load<V>(found.m + i), so_far.piece);
    put(found.pressure + i, here.pressure);
    put(found.derivative + i, here.derivative);
    return running{so_far.c2.with(here.derivative), so_far.check + here.derivative, so_far.piece};
  };
  found.c2 = fold_into<V, running>(cells, ask, [](const running& all) {
    return math::all(is_finite(all.check)) ? all.c2.of_all_lanes() : bounds<T>{};
  });
  return found;
}

/// One law, with its values at the masses of a tile's cells.
template <real T, class Law>
struct sampled_laws : uniform_laws<Law> {
  law_rows<T> cells;

  template <number V>
  std::pair<V, V> slopes_in(index i, const V& /*m*/) const {
    return {load<V>(cells.derivative + i), V(-0.0)};
  }
};

/// Of the law at a face, at the mass `m` of a cell beside it.
template <number V, class Laws>
law_values<V> values_in_cell(const Laws& laws, index face, index /*cell*/, const V& m) {
  return values_of(laws.template at<V>(face), m);
}

template <number V, real T, class Law>
law_values<V> values_in_cell(const sampled_laws<T, Law>& laws, index /*face*/, index cell,
                             const V& /*m*/) {
  return laws.cells.template at<V>(cell);
}

/// `m` must be the bounds of those masses.
template <number V, real T, class Law>
std::optional<bounds<T>> admitted_sound(const sampled_laws<T, Law>& laws,
                                        const mass_range<T>& range, const bounds<T>& m) {
  return admits(range, m) ? if_positive(laws.cells.c2) : std::nullopt;
}

/// The rows cost more than they save if a law is a few products and has its average in closed form.
template <class Law, class V>
concept worth_sampling = joint_law<Law, V> || !roe_average<closed_form_average, Law, V>;

/// The laws of `cells` with the masses `m`.
template <number V, real T, class Law>
auto laws_at(const Law& law, const T* m, interval cells, scratch<T>& memory) {
  const uniform_laws<Law> laws{law};
  if constexpr (worth_sampling<Law, V>) {
    return sampled_laws<T, Law>{laws, rows_of_law<V>(laws, m, cells, memory)};
  } else {
    return laws;
  }
}

}  // namespace twophase::detail
