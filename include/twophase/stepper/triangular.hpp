// The staggered step of the triangular model: first the gas, then the liquid. Liquid face j is
// gas node j, where the gas is constant, so there the liquid has an ordinary pressure law.
#pragma once

#include <twophase/model/triangular.hpp>
#include <twophase/scheme/weno5.hpp>
#include <twophase/stepper/phase_step.hpp>
#include <twophase/stepper/source_stage.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

/// The liquid's laws under a row of gas masses. They are linear in those.
template <real T>
struct liquid_laws {
  incompressible_liquid<T> liquid;
  const T* gas_mass;
  bounds<T> gas;

  template <number V>
  incompressible_liquid<T, V> at(index i) const {
    return liquid.under(load<V>(gas_mass + i));
  }

  template <number V>
  std::pair<V, V> slopes_in(index i, const V& m) const {
    const V left = load<V>(gas_mass + i);
    const V half_step = (load<V>(gas_mass + i + 1) - left) / 2;
    return {liquid.under(V(left + half_step)).derivative(m), liquid.gas_derivative(m) * half_step};
  }
};

template <real T>
bounds<T> sound_bounds(const liquid_laws<T>& laws, const bounds<T>& m) {
  if (!laws.gas.is_known()) return {T(0), infinity<T>()};
  const bounds<T> thin = sound_bounds(laws.liquid.under(laws.gas.low), m);
  const bounds<T> dense = sound_bounds(laws.liquid.under(laws.gas.high), m);
  return {math::min(thin.low, dense.low), math::max(thin.high, dense.high)};
}

/// The mass at x = 0 in the solution of Roe's linearised Riemann problem.
template <number V, law<V> Law>
V linearised_mass(const Law& law, const conserved<V>& left, const conserved<V>& right) {
  const roe_matrix<V> matrix = linearise(law, to_primitive(left), to_primitive(right));
  const V middle =
      (matrix.fast() * right.m - matrix.slow() * left.m - (right.q - left.q)) / (matrix.c * 2);
  return math::select(matrix.mach > V(1), left.m,
                      math::select(matrix.mach < V(-1), right.m, middle));
}

template <class Schemes, class Pack, class T = scalar_t<Pack>>
using triangular_pack =
    pack_if<Pack,
            scheme_takes<decltype(Schemes::gas), ideal_gas<T>, Pack> &&
                scheme_takes<decltype(Schemes::liquid), incompressible_liquid<T, Pack>, Pack>>;

template <real T, class Source, class Scheme, class Path>
class model_stepper<triangular_model<T, Source>, Scheme, Path> final
    : public batch_stepper<triangular_pack<per_phase_t<Scheme>, typename Path::template pack<T>>, 2,
                           has_stages<per_phase_t<Scheme>> || !std::same_as<Source, no_source>> {
  using schemes = per_phase_t<Scheme>;
  using pack = typename Path::template pack<T>;
  static constexpr bool has_source = !std::same_as<Source, no_source>;
  static_assert(narrow_scheme<decltype(schemes::gas)> && narrow_scheme<decltype(schemes::liquid)>,
                "with two phases, a reconstruction's radius is at most 2");

 public:
  using V = triangular_pack<schemes, pack>;

  model_stepper(triangular_model<T, Source> equations, const Scheme& scheme, const layout& where)
      : model_stepper::batch_stepper(
            time_stepping_for(per_phase(scheme), {1, 1, single_stage, has_source})),
        model(std::move(equations)),
        schemes_(per_phase(scheme)),
        grid_(where.grid) {}

  template <number Given>
  static std::array<primitive<T>, 2> split(const two_phase_state<Given>& state) {
    return {in_precision<T>(state.gas), in_precision<T>(state.liquid)};
  }

  static two_phase_state<T> join(const std::array<primitive<T>, 2>& state) {
    return {state[0], state[1]};
  }

  std::array<mass_range<T>, 2> ranges(const T& m_l) const override {
    return {mass_range<T>{}, range_around(model.liquid_law(T(1)), m_l)};
  }

  std::array<phase_result<T>, 2> transport(const tile<T, 2>& tile,
                                           scratch<T>& memory) const override {
    const auto& [gas_tile, liquid_tile] = tile.phases;
    const interval nodes = faces_for(tile.work());
    const uniform_laws<ideal_gas<T>> gas_laws{model.gas_law()};
    const phase_result<T> gas =
        step_phase<V>(schemes_.gas, tile, gas_tile, gas_laws, gas_laws, nodes, memory);

    const liquid_laws<T> old_laws = under(gas_tile.old.m, gas.old_masses);
    const liquid_laws<T> laws = coupled_laws(tile, old_laws, gas, memory);
    return {gas,
            step_phase<V>(schemes_.liquid, tile, liquid_tile, old_laws, laws, tile.work(), memory)};
  }

  std::array<phase_result<T>, 2> apply_sources(const tile<T, 2>& tile,
                                               scratch<T>& memory) const override {
    if constexpr (has_source) {
      return source_step(tile, memory);
    } else {
      return this->unchanged(tile);
    }
  }

  inspection<T> inspect(const tile<T, 2>& tile, const std::array<rows<T>, 2>& u,
                        scratch<T> /*memory*/) const override {
    const mass_range<T>& range = tile.phases[1].range;
    // A liquid cell meets the gas of both of its nodes.
    const auto liquid_speed = [laws = under(u[0].m), range, w = u[1]]<number W>(const W&, index i) {
      const conserved<W> here = w.template at<W>(i);
      const W left = laws.template at<W>(i).derivative(here.m);
      const W right = laws.template at<W>(i + 1).derivative(here.m);
      return checked_speed(range, here, math::min(left, right), math::max(left, right));
    };
    inspection<T> found;
    const uniform_laws<ideal_gas<T>> gas_laws{model.gas_law()};
    if (!is_slower<V>(gas_laws, tile.phases[0], tile.known_speed))
      found = inspect_phase<V>(gas_laws, 0, tile.phases[0].range, u[0], {0, tile.cells + 1});
    if (is_slower<V>(under(u[0].m, tile.phases[0].fresh.m), tile.phases[1], tile.known_speed))
      return found;
    return combine(found, inspect_range<V>(1, {0, tile.cells}, liquid_speed,
                                           [&](index i) { return range.fault(u[1].at(i)); }));
  }

  inspection<T> inspect_ghost(const std::array<mass_range<T>, 2>& range,
                              const std::array<conserved<T>, 2>& u) const override {
    return combine(inspect_one(model.gas_law(), 0, range[0], u[0]),
                   inspect_one(model.liquid_law(u[0].m), 1, range[1], u[1]));
  }

  triangular_model<T, Source> model;

 private:
  liquid_laws<T> under(const T* gas_mass, const bounds<T>& gas = {}) const {
    return {model.liquid_law(T(1)), gas_mass, gas};
  }

  std::array<phase_result<T>, 2> source_step(const tile<T, 2>& tile, scratch<T>& memory) const {
    using W = source_pack_t<Source, two_phase_state, two_phase_rate, pack>;
    const rows<T> gas = tile.phases[0].old;
    const rows<T> liquid = tile.phases[1].old;
    const auto rates = [&](const W& x, const two_phase_state<W>& u) {
      two_phase_rate<W> rate;
      model.source()(x, tile.time, u, rate);
      return rate;
    };
    const auto between = [](const rows<T>& u, index i) {
      return to_primitive(ratio<W>(1, 2) * (u.template at<W>(i) + u.template at<W>(i + 1)));
    };
    const auto on_gas = [&](index j, const W& x, const primitive<W>& u) {
      return rates(x, {u, between(liquid, j - 1)}).gas;
    };
    const auto on_liquid = [&](index i, const W& x, const primitive<W>& u) {
      return rates(x, {between(gas, i), u}).liquid;
    };
    return {apply_source<W>(tile, 0, grid_, memory, on_gas),
            apply_source<W>(tile, 1, grid_, memory, on_liquid)};
  }

  /// Under the gas that the liquid's scheme asks for.
  liquid_laws<T> coupled_laws(const tile<T, 2>& tile, const liquid_laws<T>& old_laws,
                              const phase_result<T>& gas, scratch<T>& memory) const {
    constexpr coupling wanted = decltype(schemes::liquid)::traits.coupling;
    const rows<T> old = tile.phases[0].old;
    const interval nodes = gas.range;
    const auto fill = [&](interval range, const auto& mass_at) {
      T* const mass = memory.row(range);
      const auto step = [=](index i, const bounds<V>& so_far) {
        const V m = mass_at(i);
        put(mass + i, unless_inadmissible(m > V(0), m));
        return so_far.with(m);
      };
      return under(mass, fold_into<V, bounds<V>>(range, step, [](const bounds<V>& found) {
                     return found.of_all_lanes();
                   }));
    };
    if constexpr (wanted == coupling::half_step_node) {
      if (!tile.whole_step) return old_laws;
      return fill(nodes, [old, updated = gas.updated.m](index j) -> V {
        return (load<V>(old.m + j) + load<V>(updated + j)) / 2;
      });
    } else if constexpr (wanted == coupling::cell_centre) {
      return fill(nodes.widened(2, 1), [old, law = model.gas_law()](index i) {
        return linearised_mass(law, old.template at<V>(i), old.template at<V>(i + 1));
      });
    } else if constexpr (wanted == coupling::node_point_value) {
      return fill(nodes, [old](index j) { return point_value<V>(old.m, j); });
    } else {
      return old_laws;
    }
  }

  schemes schemes_;
  staggered_grid grid_;
};

}  // namespace twophase::detail
