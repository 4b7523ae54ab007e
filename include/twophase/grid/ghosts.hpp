// Fills the ghost cells of one phase at one end of the grid.
#pragma once

#include <twophase/grid/boundary.hpp>
#include <twophase/grid/field.hpp>

namespace twophase::detail {

/// One end of one phase, in the indices of a rank that holds `cells` cells.
struct grid_end {
  location where;
  index cells;
  int inward;

  index last() const { return where == location::nodes ? cells : cells - 1; }
  index edge() const { return inward > 0 ? 0 : last(); }

  interval ghosts() const {
    return inward > 0 ? interval{-ghost_width, 0} : interval{last() + 1, cells + ghost_width};
  }

  /// The ghost cell next to the edge has depth 1.
  index ghost(index depth) const { return edge() - inward * depth; }
  index mirror(index depth) const {
    return edge() + inward * (where == location::nodes ? depth : depth - 1);
  }
};

/// Where the ghost cells lie, and the share of the cross-section that the phase fills at an index:
/// a boundary sees a phase's mass over this share.
template <real T, class Share>
struct ghost_frame {
  grid_end end;
  double edge_x;
  double dx;
  Share share;
  end_law<T> law;
};

template <real T, class Share>
[[gnu::noinline]] end_view<T> surroundings(const rows<T>& u, const ghost_frame<T, Share>& frame,
                                           index depth, double time) {
  const auto seen = [&](index i) {
    const primitive<T> state = to_primitive(u.at(i));
    return primitive<T>{state.m / frame.share(i), state.v};
  };
  const grid_end& end = frame.end;
  return {{frame.edge_x - static_cast<double>(end.inward * depth) * frame.dx, time,
           seen(end.edge()), seen(std::clamp<index>(end.mirror(depth), 0, end.last())), end.inward},
          end.where,
          frame.share(end.edge()),
          frame.law,
          frame.dx,
          depth};
}

/// Fills one layer; `first` is what the boundary makes of the first. On a grid narrower than the
/// ghost cells, the mirror image of a layer is a shallower layer of the other end, so the two ends
/// take turns.
template <real T, class Share>
void fill_ghost(const rows<T>& u, const boundary<T>& condition, const ghost_frame<T, Share>& frame,
                index depth, double time, end_state<T>& first) {
  const grid_end& end = frame.end;
  if (kind_of(condition) == boundary_kind::open) {
    u.set(end.ghost(depth),
          T(frame.share(end.mirror(depth)) / frame.share(end.edge())) * u.at(end.edge()));
  } else if (kind_of(condition) == boundary_kind::wall) {
    const conserved<T> image = u.at(end.mirror(depth));
    u.set(end.ghost(depth), conserved<T>{image.m, -image.q});
    first.mass_flux = T(0);
  } else if (kind_of(condition) == boundary_kind::custom) {
    const end_state<T> made = depth > 1 && first.uniform
                                  ? first
                                  : rule_of(condition)->ghost(surroundings(u, frame, depth, time));
    if (depth == 1) first = made;
    u.set(end.ghost(depth), T(frame.share(end.mirror(depth))) * to_conserved(made.outside));
  }
}

}  // namespace twophase::detail
