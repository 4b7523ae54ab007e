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
    const V m = load<V>(old);
    const auto sound = keeps_mass(m, updated);
    if (!has_pole) return sound;
    return sound &&
           keeps_room(math::min(m, math::min(load<V>(old - 1), load<V>(old + 1))), updated.m);
  }

  /// Whether every update from masses within `old` to states within `fresh` is sound.
  bool holds_for(const bounds<T>& old, const state_bounds<T>& fresh) const {
    return fresh.m.is_known() && keeps_mass<T>(old.high, {fresh.m.low, fresh.v.high}) &&
           keeps_room(old.low, fresh.m.high);
  }

  template <number V>
  auto keeps_mass(const V& old, const conserved<V>& updated) const {
    return updated.m - old / 4 >= V(low) &&
           math::abs(updated.q) <= V(speed) * math::max(updated.m, tiny<V>());
  }

  template <number V>
  auto keeps_room(const V& emptiest, const V& updated) const {
    return updated - emptiest / 8 <= V(high);
  }
};

template <real T, class Rows = rows<T>>
struct conservative_update {
  Rows old;
  Rows flux;
  Rows updated;
  T lambda;

  template <number V = T>
  auto value(index i) const {
    return old.template at<V>(i) -
           V(lambda) * (flux.template at<V>(i + 1) - flux.template at<V>(i));
  }

  template <number V = T>
  auto apply(index i) const {
    auto u = value<V>(i);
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

/// The rounds of a repair. `make_safe(face)` replaces a flux, `after_faces()` follows a round's
/// fluxes, and `update(i)` takes a cell again. Returns the number of safe faces among `counted`.
index repair_in_rounds(interval cells, interval counted, const auto& troubled,
                       const auto& make_safe, const auto& after_faces, const auto& update) {
  std::array<index, tile_cells + 4 * ghost_width> rounds{};
  index* const replaced_in = rounds.data() + ghost_width;  // by face; 0 if in no round
  index count = 0;
  for (index margin = repair_rounds; margin > 0; --margin) {
    const interval known = cells.widened(margin);
    for (index face = known.begin + 1; face < known.end; ++face) {
      if (replaced_in[face] == 0 && (troubled(face - 1) || troubled(face))) {
        make_safe(face);
        replaced_in[face] = margin;
        count += counted.contains(face) ? 1 : 0;
      }
    }
    after_faces();
    for (index i = known.begin + 1; i < known.end - 1; ++i) {
      if (replaced_in[i] == margin || replaced_in[i + 1] == margin) update(i);
    }
  }
  return count;
}

template <real T>
[[gnu::noinline]] index repair(const conservative_update<T>& update, const phase_tile<T>& phase,
                               const soundness<T>& sound, interval cells, interval counted,
                               callback<conserved<T>(index)> safe_flux) {
  return repair_in_rounds(
      cells, counted, [&](index i) { return !sound(update.old.m + i, update.updated.at(i)); },
      [&](index face) { update.flux.set(face, safe_flux(face)); },
      [&] { impose_end_fluxes(phase, update.flux); }, [&](index i) { update.apply(i); });
}

/// Fills `cells` of a row with `state_at(i)`. Returns the bounds of the masses and of the momenta's
/// sizes, unless a value is not finite.
template <number V, real T, class StateAt>
state_bounds<T> fill_with_bounds(const rows<T>& to, interval cells, const StateAt& state_at) {
  struct running {
    bounds<V> m{};
    V q = V(0);
    V check = V(0);
  };
  const auto step = [=](index i, const running& so_far) {
    const conserved<V> u = state_at(i);
    to.set(i, u);
    return running{so_far.m.with(u.m), math::max(so_far.q, math::abs(u.q)),
                   so_far.check + u.m * u.q};
  };
  return fold_into<V, running>(cells, step, [](const running& all) {
    if (!math::all(is_finite(all.check))) return state_bounds<T>{};
    return state_bounds<T>{all.m.of_all_lanes(), {T(0), largest_lane(all.q)}};
  });
}

/// Updates `cells` from `flux` on `faces_for(cells)`, into `updated`, with a repair where needed.
template <number V, real T, std::size_t Phases, class SafeFlux>
phase_result<T> update_phase(const tile<T, Phases>& tile, const phase_tile<T>& phase,
                             const rows<T>& flux, const rows<T>& updated, interval cells,
                             const SafeFlux& safe_flux) {
  const conservative_update<T> update{phase.old, flux, updated, tile.lambda};
  const soundness<T> sound(phase.range, tile.speed);
  phase_result<T> result{updated, cells};

  impose_end_fluxes(phase, flux);
  const auto all_sound =
      fold<V>(cells.widened(repair_rounds), V(0) == V(0), [update, sound](index i, auto so_far) {
        const conserved<V> u = update.template apply<V>(i);
        return so_far && sound(update.old.m + i, u);
      });
  if (!math::all(all_sound)) {
    result.safe_fluxes = repair<T>(update, phase, sound, cells, {0, tile.cells}, safe_flux);
  }
  result.end_flux = end_fluxes_of(phase, flux);
  return result;
}

/// Tries the same where the bounds of the states may show that no repair is needed, and returns
/// whether they do. The last phase of a direct step then goes straight to `out`.
template <number V, real T, std::size_t Phases>
bool update_at_ease(const tile<T, Phases>& tile, const phase_tile<T>& phase, const rows<T>& flux,
                    phase_result<T>& result) {
  if (!result.old_masses.is_known()) return false;
  const conservative_update<T> update{phase.old, flux, result.updated, tile.lambda};
  const soundness<T> sound(phase.range, tile.speed);
  impose_end_fluxes(phase, flux);

  interval cells = result.range.widened(repair_rounds);
  if (&phase == &tile.phases.back() && tile.is_direct && tile.can_write_out()) {
    // The margins belong to other tiles, so they are only looked at.
    static_assert(lanes<V> >= repair_rounds);
    for (const index i : {cells.begin, cells.end - lanes<V>}) {
      if (!math::all(sound(phase.old.m + i, update.template value<V>(i)))) return false;
    }
    cells = result.range;
    result.updated = phase.out;
  }
  result.fresh = fill_with_bounds<V>(result.updated, cells, [update, out_q = phase.out.q](index i) {
    fetch_ahead(out_q + i);
    return update.template value<V>(i);
  });
  result.end_flux = end_fluxes_of(phase, flux);
  return sound.holds_for(result.old_masses, result.fresh);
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
