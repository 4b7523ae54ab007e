// Mass transfer at equilibrium. A cell conserves its whole mass and its excess of the light
// component, and the lever rule splits them. Within a step the mass that evaporates is linear in
// the pressure, until a phase is used up:
//
//   Γ = clamp(Γ₀ + Γ′ Δp, −M_gas, M_liquid).
#pragma once

#include <twophase/fluid/equilibrium.hpp>
#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

/// The slopes of a cell's enthalpy, by the pressure and by the temperature.
template <number V>
struct cell_slopes {
  V enthalpy_per_kelvin = V(0);
  V enthalpy_per_pascal = V(0);
};

/// Its members stand in the order of their use.
struct phase_transfer {
  /// The share of a cell's compliance that a transfer leaves it.
  static constexpr double least_compliance = 0.1;

  index count;
  bool is_active = false;

  // Of the state that was looked at last:
  /// Of the cell, and of each phase.
  row excess{count};
  per_fluid<row> excesses = two_rows(count);
  row lever{count};
  row per_gap{count};
  /// The cell's mass times the lever's slopes.
  row per_pascal{count};
  row per_kelvin{count};
  /// What the liquid's volume and enthalpy gain from the light component that flows in.
  row swelling{count};
  row heat_of_solution{count};
  /// The volume and the heat that a kilogram takes as it evaporates.
  row growth{count};
  row latent_heat{count};
  /// The volume that the liquid gains from the gas, apart from Γ, as their compositions shift.
  row bulge_per_pascal{count};
  row bulge_per_kelvin{count};

  // Of the present step:
  /// Γ₀, Γ′ and their bounds.
  row evaporated{count};
  row rate{count};
  per_fluid<row> available = two_rows(count);
  row bulge{count};
  /// The Γ that the pressure's last round counted on, as a line in Δp.
  row counted{count};
  row counted_rate{count};

  /// Returns what the transfer adds to the cell's slopes.
  template <number V>
  cell_slopes<V> set(index i, const equilibrium<V>& state, const V& mass, const V& own_excess) {
    const auto has_liquid = state.lever.value < V(1);
    const V has_both = math::select(has_liquid && state.lever.value > V(0), V(1), V(0));
    const V swells = math::select(has_liquid, state.swelling, V(0));
    const V heats = math::select(has_liquid, state.heat_of_solution, V(0));
    const V rho_g = state.gas.density;
    const V rho_l = state.liquid.density;
    const V grows =
        math::max(V((rho_l - rho_g) * fast_inverse(V(rho_l * rho_g)) - state.gap * swells), V(0));
    const V latent = state.gas.enthalpy - state.liquid.enthalpy - state.gap * heats;
    const V gas = has_both * mass * state.lever.value;
    const V by_pressure = mass * state.lever.slope;
    const V by_warmth = mass * state.lever.per_kelvin;

    excess.set(i, own_excess);
    excesses.gas.set(i, state.excess_of_gas());
    excesses.liquid.set(i, state.excess_of_liquid());
    lever.set(i, state.lever.value);
    per_gap.set(i, fast_inverse(state.gap));
    per_pascal.set(i, by_pressure);
    per_kelvin.set(i, by_warmth);
    swelling.set(i, swells);
    heat_of_solution.set(i, heats);
    growth.set(i, grows);
    latent_heat.set(i, latent);
    bulge_per_pascal.set(i, V(-swells * gas * state.of_gas.slope));
    bulge_per_kelvin.set(i, V(-swells * gas * state.of_gas.per_kelvin));
    return {has_both * by_warmth * latent - heats * gas * state.of_gas.per_kelvin,
            has_both * by_pressure * latent - heats * gas * state.of_gas.slope};
  }

  /// What these flows do in a step at a fixed pressure and temperature: the heat that they take,
  /// and the volume that they add to the liquid. `mass` and `light` have what devices bring.
  template <number V>
  std::pair<V, V> mix(index i, const per_fluid<row>& mass, const per_fluid<row>& flow, V light,
                      double dt) {
    for_both_fluids(
        [&](const row& own, const row& flows, const row& composition, row& left_over) {
          const V left = flows.at<V>(i);
          const V right = flows.at<V>(i + 1);
          light -= V(dt) * (math::max(left, V(0)) * composition.step_at<V>(i) +
                            math::min(right, V(0)) * composition.step_at<V>(i + 1));
          left_over.set(i, math::max(V(own.at<V>(i) + V(dt) * (left - right)), V(0)));
        },
        mass, flow, excesses, available);
    const V gone = available.liquid.at<V>(i) * math::min(lever.at<V>(i), V(0)) +
                   available.gas.at<V>(i) * math::max(V(lever.at<V>(i) - V(1)), V(0)) +
                   per_gap.at<V>(i) * light;
    evaporated.set(i, gone);
    return {heat_of_solution.at<V>(i) * light + latent_heat.at<V>(i) * bounded(i, gone),
            swelling.at<V>(i) * light};
  }

  /// After `mix`, the cell gets `warmer`, and `warming` more for each pascal. Returns a volume.
  /// `compliance` is the cell's with no transfer.
  template <number V>
  V warm(index i, const V& warmer, const V& warming, const V& compliance) {
    evaporated.set(i, V(evaporated.at<V>(i) + per_kelvin.at<V>(i) * warmer));
    // Near a critical point a table may let a cell swell under pressure, and none would then fit.
    const V most = V(1 - least_compliance) * compliance;
    const V bulges =
        math::min(V(bulge_per_pascal.at<V>(i) + bulge_per_kelvin.at<V>(i) * warming), most);
    bulge.set(i, bulges);
    rate.set(i, math::min(V(per_pascal.at<V>(i) + per_kelvin.at<V>(i) * warming),
                          V((most - bulges) * fast_inverse(V(growth.at<V>(i) + tiny<V>())))));
    return bulge_per_kelvin.at<V>(i) * warmer;
  }

  template <number V>
  V bounded(index i, const V& gone) const {
    return math::min(math::max(gone, V(-available.gas.at<V>(i))), available.liquid.at<V>(i));
  }

  /// For the pressure equation, at this change of the pressure.
  template <number V>
  void add_volume(index i, const V& change, V& volume, V& compliance) {
    const V free = evaporated.at<V>(i) + rate.at<V>(i) * change;
    const V gone = bounded(i, free);
    const V slope = math::select(gone == free, rate.at<V>(i), V(0));
    counted.set(i, V(gone - slope * change));
    counted_rate.set(i, slope);
    volume += gone * growth.at<V>(i) + bulge.at<V>(i) * change;
    compliance = math::max(V(compliance - slope * growth.at<V>(i) - bulge.at<V>(i)),
                           V(V(least_compliance) * compliance));
  }

  /// The volume by which the last round was wrong, because a phase has come or gone.
  template <number V>
  V missed_volume(index i, const V& change) const {
    return growth.at<V>(i) *
           math::abs(V(bounded(i, V(evaporated.at<V>(i) + rate.at<V>(i) * change)) -
                       counted.at<V>(i) - counted_rate.at<V>(i) * change));
  }
};

}  // namespace twophase::detail
