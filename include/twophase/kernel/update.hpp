// The conservative update u ← u − λ (F_right − F_left), and its repair.
//
// A cell is troubled if its update is suspect. Both of its faces then take a safe flux, and their
// cells are updated again. Only fluxes change, so the repair conserves and clamps nothing. A tile
// repeats its neighbours' work in a margin, which makes both sides of a shared face agree.
#pragma once

#include <twophase/flux/rusanov.hpp>
#include <twophase/kernel/tile.hpp>

namespace twophase::detail {

/// A repair can trouble the next cell, so it runs in rounds; each needs one more cell of margin.
inline constexpr index repair_rounds = 2;

/// The faces whose fluxes the update of `cells` needs.
inline interval faces_for(interval cells) {
  return cells.widened(repair_rounds, repair_rounds + 1);
}

/// A mass that makes every flux from it NaN where `admissible` fails, and so calls for a repair.
template <number V, class Mask>
V unless_inadmissible(const Mask& admissible, const V& m) {
  return math::select(admissible, m, not_a_number<V>());
}

/// An update is sound if it keeps a quarter of the distance to the least mass, and does not outrun
/// the fastest wave, as the velocity of an almost emptied cell would.
///
/// Below a pole it must also keep an eighth of the room that the cell or a neighbour had. The pole
/// stores only a logarithm of energy, so a sharp front would pack a cell to within rounding of it.
template <real T>
struct soundness {
  T low;
  T high;
  T speed;
  bool has_pole;

  soundness(const mass_range<T>& range, const T& fastest)
      : low(range.low * 3 / 4),
        high(range.high * 7 / 8),
        speed(fastest),
        has_pole(is_finite(range.high)) {}

  /// `old` points to the cell's mass before the update.
  template <number V>
  auto operator()(const T* old, const conserved<V>& updated) const {
    const auto sound = updated.m - load<V>(old) / 4 >= V(low) &&
                       math::abs(updated.q) <= V(speed) * math::max(updated.m, tiny<V>());
    if (!has_pole) return sound;
    const V emptiest = math::min(load<V>(old), math::min(load<V>(old - 1), load<V>(old + 1)));
    return sound && updated.m - emptiest / 8 <= V(high);
  }
};

template <real T>
struct conservative_update {
  rows<T> old;
  rows<T> flux;
  rows<T> updated;
  T lambda;

  template <number V = T>
  conserved<V> value(index i) const {
    return old.template at<V>(i) -
           V(lambda) * (flux.template at<V>(i + 1) - flux.template at<V>(i));
  }

  template <number V = T>
  conserved<V> apply(index i) const {
    conserved<V> u = value<V>(i);
    updated.set(i, u);
    return u;
  }
};

template <real T>
void impose_end_fluxes(const phase_tile<T>& phase, const rows<T>& flux) {
  for (const auto& end : phase.ends) {
    if (end) end->impose(flux.m);
  }
}

template <real T>
std::array<T, 2> end_fluxes_of(const phase_tile<T>& phase, const rows<T>& flux) {
  const auto through = [&](const auto& end) { return end ? end->flux_through(flux.m) : T(0); };
  return {through(phase.ends[0]), through(phase.ends[1])};
}

/// Returns the number of faces among `counted` that took the safe flux.
template <real T, class SafeFlux>
[[gnu::noinline]] index repair(const conservative_update<T>& update, const phase_tile<T>& phase,
                               const soundness<T>& sound, interval cells, interval counted,
                               const SafeFlux& safe_flux) {
  const auto troubled = [&](index i) { return !sound(update.old.m + i, update.updated.at(i)); };
  std::array<index, tile_cells + 4 * ghost_width> rounds{};
  index* const replaced_in = rounds.data() + ghost_width;  // by face; 0 if in no round
  index count = 0;
  for (index margin = repair_rounds; margin > 0; --margin) {
    const interval known = cells.widened(margin);
    for (index face = known.begin + 1; face < known.end; ++face) {
      if (replaced_in[face] == 0 && (troubled(face - 1) || troubled(face))) {
        update.flux.set(face, safe_flux(face));
        replaced_in[face] = margin;
        count += counted.contains(face) ? 1 : 0;
      }
    }
    impose_end_fluxes(phase, update.flux);
    for (index i = known.begin + 1; i < known.end - 1; ++i) {
      if (replaced_in[i] == margin || replaced_in[i + 1] == margin) update.apply(i);
    }
  }
  return count;
}

/// The bounds of the new masses and momenta, if the update is sound on all of `cells`.
template <number V, real T>
std::optional<state_bounds<T>> update_cells(const conservative_update<T>& update,
                                            const soundness<T>& sound, interval cells,
                                            const T* out_q) {
  struct findings {
    decltype(V(0) == V(0)) all_sound = V(0) == V(0);
    bounds<V> m{};
    V largest_q = V(0);
  };
  const auto step = [update, sound, out_q](index i, const findings& so_far) {
    fetch_ahead(out_q + i);
    const conserved<V> u = update.template apply<V>(i);
    return findings{so_far.all_sound && sound(update.old.m + i, u), so_far.m.with(u.m),
                    math::max(so_far.largest_q, math::abs(u.q))};
  };
  return fold_into<V, findings>(cells, step,
                                [](const findings& found) -> std::optional<state_bounds<T>> {
                                  if (!math::all(found.all_sound)) return {};
                                  const T q = largest_lane(found.largest_q);
                                  return state_bounds<T>{found.m.of_all_lanes(), {-q, q}};
                                });
}

/// Updates `cells` from `flux` on `faces_for(cells)`, into `updated`. If the result is `is_final`
/// and needs no repair, only the margins go there, and the tile's own cells straight to `out`.
template <number V, real T, std::size_t Phases, class SafeFlux>
phase_result<T> update_phase(const tile<T, Phases>& tile, const phase_tile<T>& phase,
                             const rows<T>& flux, const rows<T>& updated, interval cells,
                             const SafeFlux& safe_flux, bool is_final = false) {
  const soundness<T> sound(phase.range, tile.speed);
  const auto update = [&](const rows<T>& to, interval range) {
    return update_cells<V>({phase.old, flux, to, tile.lambda}, sound, range, phase.out.q);
  };
  const interval all = cells.widened(repair_rounds);
  const index margin = std::max(repair_rounds, lanes<V>);
  phase_result<T> result{updated, cells};

  impose_end_fluxes(phase, flux);
  std::optional<state_bounds<T>> fresh;
  if (is_final && tile.is_direct && tile.can_write_out() &&
      update(updated, {all.begin, all.begin + margin}) &&
      update(updated, {all.end - margin, all.end}))
    fresh = update(phase.out, cells);
  if (fresh) {
    result.updated = phase.out;
  } else {
    fresh = update(updated, all);
  }
  if (!fresh) {
    result.safe_fluxes = repair<T>({phase.old, flux, updated, tile.lambda}, phase, sound, cells,
                                   {0, tile.cells}, safe_flux);
  }
  result.fresh = fresh.value_or(state_bounds<T>{});
  result.end_flux = end_fluxes_of(phase, flux);
  return result;
}

/// The first-order Rusanov flux of the old state, which keeps the mass positive up to CFL 1. Its
/// diffusion would draw back fluid that leaves dry ground faster than sound, so that gets none.
template <real T, class Laws>
auto safe_flux_of(const rows<T>& old, const Laws& laws) {
  return [&](index face) {
    const auto& law = laws.template at<T>(face);
    const primitive<T> left = to_primitive(old.at(face - 1));
    const primitive<T> right = to_primitive(old.at(face));
    const auto leaves = [&](const primitive<T>& dry, const T& mass, const T& away) {
      return dry.m == 0 && away > 0 && away * away > law.derivative(mass);
    };
    if (leaves(left, right.m, right.v) || leaves(right, left.m, T(-left.v)))
      return conserved<T>{T(0), T(0)};
    return rusanov{}(law, left, right);
  };
}

}  // namespace twophase::detail
