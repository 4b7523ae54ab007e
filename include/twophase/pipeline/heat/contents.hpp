// The state of a line with heat, and what the fluid makes of it in each cell.
#pragma once

#include <twophase/pipeline/heat/film.hpp>
#include <twophase/pipeline/heat/stream.hpp>
#include <twophase/pipeline/heat/transfer.hpp>
#include <twophase/pipeline/step/response.hpp>
#include <twophase/pipeline/step/state.hpp>
#include <twophase/run/clock.hpp>

namespace twophase::detail {

struct heated_state : line_state {
  /// Internal, kinetic and potential, in J. It is what is conserved.
  row energy{count};
  /// That at which the fluid has this energy, to a hundredth of a kelvin.
  row temperature{count};
  /// The temperatures of each of the wall's rings; see `wall_rows`.
  std::vector<row> wall{};
  /// Through the left end, through the right end, to the ambient, and from devices.
  std::array<compensated_sum<double>, 4> passed{};
  /// Over which the cells give up what they hold too much; see `line_heat::foresee`.
  double grace = 0;

  /// If so, the phases' masses follow from the two that are conserved: the whole, and its excess of
  /// the light component, of which so much has passed each end and come from devices.
  bool changes_phase = false;
  row whole_mass{count};
  row excess_mass{count};
  std::array<compensated_sum<double>, 3> excess_passed{};
};

/// One phase in all cells.
struct phase_rows {
  index count;
  row density{count};
  /// With the kinetic and the potential energy.
  row enthalpy{count};
  row viscosity{count};
  row conductivity{count};
  row density_per_pressure{count};
  row density_per_temperature{count};
  row enthalpy_per_pressure{count};
  row heat_capacity{count};
  row speed{count};

  template <number V>
  void set(index i, const sloped_phase<V>& phase, const V& total_enthalpy, const V& velocity) {
    density.set(i, phase.density);
    enthalpy.set(i, total_enthalpy);
    viscosity.set(i, phase.viscosity);
    conductivity.set(i, phase.conductivity);
    density_per_pressure.set(i, phase.density_per_pressure);
    density_per_temperature.set(i, phase.density_per_temperature);
    enthalpy_per_pressure.set(i, phase.enthalpy_per_pressure);
    heat_capacity.set(i, phase.heat_capacity);
    speed.set(i, math::abs(velocity));
  }

  template <number V>
  wetting_phase<V> wetting(index i) const {
    return {density.at<V>(i),
            viscosity.at<V>(i),
            conductivity.at<V>(i),
            heat_capacity.at<V>(i),
            density_per_temperature.at<V>(i),
            speed.at<V>(i)};
  }
};

/// The fluid is asked once for a state. While the pressure is sought, its densities follow the
/// slopes that it had there, with the warming that comes of compression.
struct heated_contents : cell_contents {
  /// A heat capacity in J/(m³ K), far below any gas's. With it an empty cavity has a temperature.
  static constexpr double ballast = 1e-2;

  double vapour_pressure = 0;

  /// Of the state that was looked at last.
  per_fluid<phase_rows> phases{{count}, {count}};
  row pressure{count};
  row temperature{count};
  row surface_tension{count};
  /// The energy that belongs to that temperature. It is NaN where the fluid has no state.
  row energy{count};
  /// Σ M c_p.
  row heat_capacity{count};
  /// Σ M (1/ρ − ∂h/∂p): the heat that a pascal gives.
  row heat_of_compression{count};
  /// Σ M ∂(1/ρ)/∂T, with no transfer.
  row expansion{count};

  phase_transfer transfer{count};

  /// Beyond the left and the right end.
  std::array<double, 2> outside{};

  /// In the present step: dT/dp, ln of the pressure over that at its start, and the volume that
  /// the fluids gain apart from that.
  row warming{count};
  row log_ratio{count};
  row swelling{count};

  /// A fluid that changes phase also splits the masses.
  template <number V, thermal_line Line>
  void weigh(const Line& line, const line_mesh& mesh, heated_state& now) {
    vapour_pressure = line.vapour_pressure();
    transfer.is_active = if_it_flashes(
        line.fluid(), [&](const auto& table) { flash<V>(table, line.gravity(), mesh, now); });
    if (!transfer.is_active) {
      for_each<V>(mesh.cells(), [&, g = line.gravity()](index i) {
        const V p = now.pressure.at<V>(i);
        const V t = now.temperature.at<V>(i);
        surface_tension.set(i, V(line.fluid().surface_tension(p, t)));
        add_up<V>(i, {sloped_gas(line.fluid(), p, t), sloped_liquid(line.fluid(), p, t)}, g, mesh,
                  now);
      });
    }
    for (row* each : {&phases.gas.viscosity, &phases.liquid.viscosity, &phases.liquid.density,
                      &surface_tension, &temperature})
      each->extend(mesh.ring);
  }

  template <number V>
  void flash(const auto& table, double gravity, const line_mesh& mesh, heated_state& now) {
    for_each<V>(mesh.cells(), [&, gravity](index i) {
      const V p = now.pressure.at<V>(i);
      const V t = now.temperature.at<V>(i);
      const V mass = now.whole_mass.at<V>(i);
      const V excess = now.excess_mass.at<V>(i) * fast_inverse(V(mass + tiny<V>()));
      equilibrium<V> state = table.at(p, t, excess);
      state.gas.density = math::select(table.covers(p, t), state.gas.density, not_a_number<V>());
      now.mass.gas.set(i, V(mass * state.gas_share()));
      now.mass.liquid.set(i, V(mass * (V(1) - state.gas_share())));
      surface_tension.set(i, state.surface_tension);
      add_up<V>(i, {state.gas, state.liquid}, gravity, mesh, now,
                transfer.set(i, state, mass, excess));
    });
    for_both_fluids([&](row& each) { each.extend(mesh.ring); }, transfer.excesses);
  }

  /// `latent` is what a transfer adds to the slopes, if there is one.
  template <number V>
  void add_up(index i, const per_fluid<sloped_phase<V>>& fluid, double gravity,
              const line_mesh& mesh, const heated_state& now,
              const std::same_as<cell_slopes<V>> auto&... latent) {
    const V p = now.pressure.at<V>(i);
    const V t = now.temperature.at<V>(i);
    const per_fluid<V> velocity = now.velocity_in<V>(mesh, i);
    const V empty = V(ballast) * mesh.capacity.at<V>(i);
    V total = empty * (t - V(zero_celsius));
    V capacity = empty;
    V compression(0);
    V growth(0);
    V room(0);
    for_both_fluids(
        [&](const sloped_phase<V>& phase, const V& v, const row& masses, phase_rows& rows,
            row& densities) {
          const V mass = masses.at<V>(i);
          const V specific = fast_inverse(phase.density);
          const V enthalpy = phase.enthalpy + V(0.5) * v * v + V(gravity) * mesh.elevation.at<V>(i);
          rows.set(i, phase, enthalpy, v);
          densities.set(i, phase.density);
          total += mass * enthalpy;
          room += mass * specific;
          capacity += mass * phase.heat_capacity;
          compression += mass * (specific - phase.enthalpy_per_pressure);
          growth -= mass * phase.density_per_temperature * specific * specific;
        },
        fluid, velocity, now.mass, phases, density);
    expansion.set(i, growth);
    // The internal energy is H − p V, with the cell's volume but for a cavity. With the volume of
    // the fluids, a cell that the step has left a little short would seem to have expanded and
    // cooled.
    const V size = mesh.capacity.at<V>(i);
    const V empty_room = size * cavity<V>(vapour_pressure, p).size;
    const V per_room = fast_inverse(V(room + empty_room + tiny<V>()));
    total -= p * size * room * per_room;
    [[maybe_unused]] const auto add = [&](const cell_slopes<V>& more) {
      constexpr double least = 0.3;  // of that with no transfer, for a rough table's sake
      capacity = math::max(V(capacity + more.enthalpy_per_kelvin), V(V(least) * capacity));
      compression -= more.enthalpy_per_pascal;
    };
    (add(latent), ...);
    pressure.set(i, p);
    temperature.set(i, t);
    energy.set(
        i, math::select(is_sound(fluid.gas) && is_sound(fluid.liquid), total, not_a_number<V>()));
    heat_capacity.set(i, capacity);
    heat_of_compression.set(i, compression);
    set_warming(i, V(compression * fast_inverse(capacity)));
  }

  template <number V>
  void set_warming(index i, const V& per_pressure) {
    const auto slope = [&](const phase_rows& phase) -> V {
      constexpr double stiffest = 0.05;  // a table's enthalpy need not agree with its density
      const V isothermal = phase.density_per_pressure.at<V>(i);
      return math::max(V(isothermal + phase.density_per_temperature.at<V>(i) * per_pressure),
                       V(V(stiffest) * isothermal));
    };
    warming.set(i, per_pressure);
    gas_slope.set(i, slope(phases.gas));
    gas_power.set(
        i, V(slope(phases.gas) * pressure.at<V>(i) * fast_inverse(phases.gas.density.at<V>(i))));
    liquid_slope.set(i, slope(phases.liquid));
  }

  /// The densities at other pressures: a power of them for the gas, and linear for the liquid.
  template <number V, thermal_line Line>
  void weigh(const Line& /*line*/, const row& other) {
    for_each<V>({0, count}, [&](index i) {
      const V p = other.at<V>(i);
      const V start = pressure.at<V>(i);
      const V per_both = fast_inverse(V(p * start));
      const V logarithm = fast_log(V(p * p * per_both));
      const V gas = phases.gas.density.at<V>(i) * fast_exp(V(gas_power.at<V>(i) * logarithm));
      log_ratio.set(i, logarithm);
      density.gas.set(i, gas);
      gas_slope.set(i, V(gas_power.at<V>(i) * gas * start * per_both));
      density.liquid.set(i,
                         V(phases.liquid.density.at<V>(i) + liquid_slope.at<V>(i) * (p - start)));
    });
  }

  /// The rise of the temperature that has come with that.
  template <number V>
  V warmed_by_pressure(index i) const {
    return warming.at<V>(i) * pressure.at<V>(i) * log_ratio.at<V>(i);
  }

  template <number V, thermal_line Line>
  void measure(const Line& line, const line_mesh& mesh, const per_fluid<row>& mass, const row& at,
               interval range) {
    const auto slope = [this](index i) { return liquid_slope.at<V>(i); };
    cell_contents::measure<V>(mesh, line.vapour_pressure(), slope, mass, at, range);
  }

  template <number V>
  void add_swelling(index i, const row& change, V& room, V& softness) {
    room += swelling.at<V>(i);
    if (transfer.is_active) transfer.add_volume(i, change.at<V>(i), room, softness);
  }

  /// The mass that the pressure's last round counted on, and its slope by the pressure.
  template <number V>
  std::pair<V, V> evaporation(index i) const {
    return {transfer.counted.at<V>(i), transfer.counted_rate.at<V>(i)};
  }

  /// Whether the pressure's last round has missed a phase that came or went.
  template <number V>
  bool has_new_phases(const line_mesh& mesh, const row& change) const {
    constexpr double unfelt = 1e-7;  // of a cell: 100 Pa in a liquid
    return transfer.is_active &&
           largest_lane(fold<V>(mesh.cells(), V(0), [&](index i, const V& so_far) {
             return math::max(so_far, V(transfer.missed_volume(i, change.at<V>(i)) -
                                        V(unfelt) * mesh.capacity.at<V>(i)));
           })) > 0;
  }

  template <number V, thermal_line Line>
  friction_properties<V> properties_at(const Line& /*line*/, index f) const {
    return {phases.gas.viscosity.mean_at<V>(f), phases.liquid.viscosity.mean_at<V>(f),
            surface_tension.mean_at<V>(f)};
  }

  template <thermal_line Line>
  friction_properties<double> properties_in(const Line& /*line*/, index i) const {
    return {phases.gas.viscosity[i], phases.liquid.viscosity[i], surface_tension[i]};
  }

  template <thermal_line Line>
  local_fluids fluids_at(const Line& line, index cell, double p) const {
    return fluids_near(line, p,
                       cell < 0       ? outside[0]
                       : cell < count ? temperature[cell]
                                      : outside[1],
                       transfer.excess[cell]);
  }

  template <thermal_line Line>
  double usual_liquid_density(const Line& /*line*/) const {
    return phases.liquid.density[0];
  }

  /// In W/(m² K).
  template <number V>
  V film(index i, const V& holdup, const V& bore, const V& drop, double gravity) const {
    return of_mixture(holdup, {film_of(phases.gas.wetting<V>(i), bore, drop, gravity),
                               film_of(phases.liquid.wetting<V>(i), bore, drop, gravity)});
  }

  /// d ln ρ / d ln p of the gas, and dρ/dp of the liquid.
  row gas_power{count};
  row liquid_slope{count};
};

}  // namespace twophase::detail
