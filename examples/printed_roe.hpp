// A flux of one's own: Roe's flux with the matrix |A| as Risebro and Ruf print it. Its second row
// is right only for supersonic flow to the right; docs/paper.md has the story. It is here to
// reproduce their figures.
#pragma once

#include <twophase/solver.hpp>

namespace example {

namespace tp = twophase;

struct printed_roe {
  template <tp::number V, tp::law<V> Law>
  tp::conserved<V> operator()(const Law& law, const tp::primitive<V>& left,
                              const tp::primitive<V>& right) const {
    const tp::roe_matrix<V> matrix = tp::linearise(law, left, right);
    const V l1 = matrix.slow();
    const V l2 = matrix.fast();
    const V a1 = tp::math::abs(l1);
    const V a2 = tp::math::abs(l2);

    const auto [dm, dq] = to_conserved(right) - to_conserved(left);
    const tp::conserved<V> viscosity{((l2 * a1 - l1 * a2) * dm + (a2 - a1) * dq) / (l2 - l1),
                                     -l1 * l2 * dm + (l1 + l2) * dq};
    return V(0.5) * (physical_flux(law, left) + physical_flux(law, right) - viscosity);
  }
};

}  // namespace example
