// The first-order scheme: the flux at a face is that of the two cell averages beside it.
#pragma once

#include <twophase/scheme/scheme.hpp>

namespace twophase {

template <numerical_flux Flux = roe<>>
struct first_order {
  Flux flux{};

  static constexpr detail::scheme_traits traits{
      .cfl_limit = 1, .default_cfl = 0.9, .coupling = detail::coupling::old_node};
};

template <class Flux>
first_order(Flux) -> first_order<Flux>;

namespace detail {

template <number V, class Flux>
face_offsets<V> reconstruct(const first_order<Flux>& /*scheme*/, const auto& /*difference*/) {
  return {V(0), V(0)};
}

template <number V, real T, class Flux, class Laws>
void face_fluxes(const first_order<Flux>& scheme, const flux_input<T, Laws>& in, interval faces,
                 const rows<T>& out, scratch<T> memory) {
  const primitive_rows<T> cell = primitives<V>(in.old, faces.widened(1, 0), memory);
  fluxes_between<V>(scheme.flux, in.laws, cell, cell, faces, out);
}

}  // namespace detail
}  // namespace twophase
