// A system and its scheme, compiled into kernels. As for phases, the time loop calls them once a
// tile through an interface.
#pragma once

#include <twophase/stepper/source_stage.hpp>
#include <twophase/stepper/stepper.hpp>
#include <twophase/stepper/system/fluxes.hpp>

namespace twophase::detail {

template <real T, std::size_t N>
struct system_tile : tile_frame<T> {
  system_rows<T, N> old{};
  system_rows<T, N> out{};
};

/// A tile after a forward step, which has filled its `work()`.
template <real T, std::size_t N>
struct system_result {
  system_rows<T, N> updated;
  /// Of those states, if they are known.
  const T* speeds = nullptr;
  /// Through its first and its last face.
  std::array<components<T, N>, 2> end_flux{};
  index safe_fluxes = 0;
  T stiffness = T(0);
};

template <real T, std::size_t N>
class system_stepper {
 public:
  explicit system_stepper(time_stepping method) : timing(std::move(method)) {}
  system_stepper(const system_stepper&) = delete;
  system_stepper& operator=(const system_stepper&) = delete;
  virtual ~system_stepper() = default;

  virtual system_result<T, N> transport(const system_tile<T, N>& tile,
                                        scratch<T>& memory) const = 0;
  virtual system_result<T, N> apply_sources(const system_tile<T, N>& tile,
                                            scratch<T>& memory) const = 0;
  virtual void blend(const blend_term<T, system_rows<T, N>>& term) const = 0;
  /// The fastest wave among a tile's new states, or their first fault.
  virtual inspection<T> inspect(const system_tile<T, N>& tile, const system_result<T, N>& result,
                                scratch<T> memory) const = 0;
  /// Infinite if the state is not admissible.
  virtual T speed_of(const components<T, N>& u) const = 0;
  virtual components<T, N> reflected(const components<T, N>& u) const = 0;

  static state_fault fault_of(const components<T, N>& u) {
    return u.are_finite() ? state_fault::inadmissible : state_fault::not_finite;
  }

  const time_stepping timing;
};

template <class Equations, real T, class Scheme, class Path>
class model_stepper<system_model<Equations, T>, Scheme, Path> final
    : public system_stepper<T, Equations::size> {
  static_assert(phase_scheme<Scheme>, "a system takes one scheme, not a staggered pair");
  static constexpr std::size_t size = Equations::size;
  static constexpr bool has_source = has_own_source<Equations, T>;
  using pack = typename Path::template pack<T>;
  using tile_type = system_tile<T, size>;
  using result = system_result<T, size>;
  using rows_type = system_rows<T, size>;

 public:
  using V = pack_if<pack, system_takes<Equations, pack> && slopes_take<Scheme, pack>>;

  model_stepper(system_model<Equations, T> equations, const Scheme& scheme,
                const staggered_grid& grid)
      : system_stepper<T, size>(
            time_stepping_for(per_phase(scheme), {1, 1, single_stage, has_source})),
        model(std::move(equations)),
        scheme_(scheme),
        grid_(grid) {}

  result transport(const tile_type& tile, scratch<T>& results) const override {
    const interval cells = tile.work().widened(repair_rounds);
    const rows_type updated = new_rows<size>(results, cells);
    T* const speeds = results.row(cells);
    scratch<T> memory = results;
    const rows_type flux = system_fluxes<V>(scheme_, model.equations(), tile.old, tile.lambda,
                                            faces_for(tile.work()), memory);
    const conservative_update<T, rows_type> update{tile.old, flux, updated, tile.lambda};
    for_each<V>(cells, [update, old = tile.old, out = tile.out](index i) {
      for (std::size_t k = 0; k < size; ++k) {
        fetch_ahead(old[k] + i);
        fetch_ahead(out[k] + i);
      }
      update.template apply<V>(i);
    });

    result made{updated, speeds};
    const T speed_limit =
        tile.halvings < most_halvings ? T(most_gain_of_speed * tile.speed) : T(-1);
    if (measure_speeds(updated, cells, speeds) > speed_limit) {
      made.safe_fluxes = repair(update, tile, speed_limit, speeds);
      measure_speeds(updated, tile.work(), speeds);
    }
    made.end_flux = {flux.at(0), flux.at(tile.cells)};
    return made;
  }

  result apply_sources(const tile_type& tile, [[maybe_unused]] scratch<T>& memory) const override {
    if constexpr (has_source) {
      return source_step<pack_if<pack, has_own_source<Equations, pack>>>(tile, memory);
    } else {
      return {tile.old};
    }
  }

  void blend([[maybe_unused]] const blend_term<T, rows_type>& term) const override {
    if constexpr (has_source || lines_scheme<Scheme>)
      for_each<V>(term.range, [term](index i) { term.sum.set(i, term.template at<V>(i)); });
  }

  inspection<T> inspect(const tile_type& tile, const result& found,
                        scratch<T> memory) const override {
    T* const own = memory.row(tile.work());
    if (found.speeds == nullptr) measure_speeds(found.updated, tile.work(), own);
    return inspect_range<V>(
        0, {0, tile.cells},
        [speeds = found.speeds == nullptr ? own : found.speeds]<number W>(
            const W& /*lanes*/, index i) { return load<W>(speeds + i); },
        [&](index i) { return this->fault_of(found.updated.at(i)); });
  }

  T speed_of(const components<T, size>& u) const override {
    return checked_speed_of(model.equations(), u);
  }

  components<T, size> reflected(const components<T, size>& u) const override {
    if constexpr (reflects<Equations, T>) {
      return model.equations().reflect(state_of<Equations, T>(u));
    } else {
      return u;  // such a system cannot be given a wall
    }
  }

  system_model<Equations, T> model;

 private:
  /// An almost emptied cell can be admissible at any speed, and would then take the step with it.
  /// Shocks from rest gain less than this in a step, or take safe fluxes for their first.
  static constexpr int most_gain_of_speed = 2;
  /// NT smooths as much in a short step as in a long one, so halving may not help. From then on no
  /// update counts as sound, and all faces take the safe flux.
  static constexpr int most_halvings = 2;

  template <number W>
  static W checked_speed_of(const Equations& equations, const components<W, size>& u) {
    const W speed = equations.max_speed(state_of<Equations, W>(u));
    return math::select(speed >= W(0) && u.are_finite(), speed, infinity<W>());
  }

  /// Returns the largest. All speeds that bound a step come from this one loop, and so have the
  /// same bits in any tile.
  [[gnu::noinline]] T measure_speeds(const rows_type& u, interval cells, T* speeds) const {
    return largest_lane(fold<V>(
        cells, V(0),
        [u, speeds, laws = uniform_laws<Equations>{model.equations()}](index i, const V& fastest) {
          const V speed = checked_speed_of(laws.law, u.template at<V>(i));
          put(speeds + i, speed);
          return math::max(fastest, speed);
        }));
  }

  [[gnu::noinline]] index repair(const conservative_update<T, rows_type>& update,
                                 const tile_type& tile, const T& speed_limit, T* speeds) const {
    return repair_in_rounds(
        tile.work(), {0, tile.cells}, [&](index i) { return speeds[i] > speed_limit; },
        [&](index face) {
          update.flux.set(face, system_flux(rusanov{}, model.equations(), tile.old.at(face - 1),
                                            tile.old.at(face)));
        },
        [] {}, [&](index i) { speeds[i] = speed_of(update.apply(i)); });
  }

  /// Its stiffness is how fast each component's source changes with that component.
  template <number W>
  result source_step(const tile_type& tile, scratch<T>& memory) const {
    const rows_type updated = new_rows<size>(memory, tile.work());
    const W stiffness =
        fold<W>(tile.work(), W(0), [&, dt = math::constant<T>(tile.dt)](index i, W stiffest) {
          const W x = places_from<W>(tile.first + i, grid_, location::cells);
          const auto rate_of = [&](const state_of<Equations, W>& u) -> components<W, size> {
            return model.equations().source(x, tile.time, u);
          };
          const components<W, size> u = tile.old.template at<W>(i);
          const components<W, size> rate = rate_of(u);
          updated.set(i, u + W(dt) * rate);
          for (std::size_t k = 0; k < size; ++k) {
            const W run = u[k] / secants_in_a_value;
            components<W, size> lesser = u;
            lesser[k] -= run;
            stiffest = math::max(stiffest, secant_slope<W>(rate[k] - rate_of(lesser)[k], run));
          }
          return stiffest;
        });
    return {.updated = updated, .stiffness = largest_lane(stiffness)};
  }

  Scheme scheme_;
  staggered_grid grid_;
};

}  // namespace twophase::detail
