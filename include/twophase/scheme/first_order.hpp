// The first-order scheme: the flux at a face is that of the two cell averages beside it.
#pragma once

#include <twophase/scheme/scheme.hpp>

namespace twophase {

template <numerical_flux Flux = roe<>>
struct first_order {
  Flux flux{};

  // More tension would flatter coarse grids: it fills a dip that refinement fills only slowly.
  static constexpr detail::scheme_traits traits{.cfl_limit = 1,
                                                .default_cfl = 0.9,
                                                .coupling = detail::coupling::old_node,
                                                .parting_tension = 0.125};
};

template <class Flux>
first_order(Flux) -> first_order<Flux>;

namespace detail {

template <number V, class Flux>
face_offsets<V> reconstruct(const first_order<Flux>& /*scheme*/, const auto& /*difference*/) {
  return {V(0), V(0)};
}

template <number V, real T, class Flux, class Laws>
edge_rows<T> edge_values(const first_order<Flux>& /*scheme*/, const flux_input<T, Laws>& in,
                         interval cells, scratch<T>& memory) {
  const cell_rows<T> cell = primitives<V>(in.old, cells, memory);
  return {cell, cell, cell.within, cell.within};
}

}  // namespace detail
}  // namespace twophase
