// The staggered step of the two-fluid model. Its phases push each other both ways, so a scheme
// gives only its reconstruction and flux, and time goes by SSP Runge–Kutta stages.
#pragma once

#include <twophase/stepper/two_fluid/coarse_dips.hpp>
#include <twophase/stepper/two_fluid/gas.hpp>
#include <twophase/stepper/two_fluid/liquid.hpp>

namespace twophase::detail {

/// From this holdup on, the liquid bridges the pipe.
inline constexpr double bridging_holdup = 0.999;

template <class Section, class Schemes, class Pack>
using two_fluid_pack =
    pack_if<Pack, cross_section<Section, Pack> &&
                      scheme_takes<decltype(Schemes::gas), ideal_gas<>, Pack> &&
                      scheme_takes<decltype(Schemes::liquid), linear_law<Pack>, Pack>>;

template <class Section, class Wall, class Interface, class Scheme, class Path>
class model_stepper<two_fluid_model<Section, Wall, Interface>, Scheme, Path> final
    : public batch_stepper<
          two_fluid_pack<Section, per_phase_t<Scheme>, typename Path::template pack<double>>, 2,
          true> {
  using schemes = per_phase_t<Scheme>;
  using state = std::array<rows<double>, 2>;

  static_assert(narrow_scheme<decltype(schemes::gas)> && narrow_scheme<decltype(schemes::liquid)>,
                "with two phases, a reconstruction's radius is at most 2");
  static_assert(decltype(schemes::gas)::traits.allows_stages &&
                    decltype(schemes::liquid)::traits.allows_stages,
                "the two-fluid model needs a scheme with a flux, which nessyahu_tadmor is not");

 public:
  using V = two_fluid_pack<Section, schemes, typename Path::template pack<double>>;

  model_stepper(two_fluid_model<Section, Wall, Interface> equations, const Scheme& scheme,
                const layout& where)
      : model_stepper::batch_stepper(timing_for(per_phase(scheme))),
        model(std::move(equations)),
        schemes_(per_phase(scheme)),
        where_(where),
        terrain_(model.profile(), where),
        dips_(model, where) {}

  /// The gas's mass is its density here; see `share`.
  std::array<primitive<>, 2> split(const pipe_state& u) const {
    return {{{model.gas().density(u.pressure), u.gas_velocity},
             {u.holdup * rho_l(), u.liquid_velocity}}};
  }

  pipe_state join(const std::array<primitive<>, 2>& u) const {
    return {u[0].m / model.gas().c_g, u[1].m / rho_l(), u[0].v, u[1].v};
  }

  /// α_G at gas node i, which turns the gas's density into its mass.
  double share(const state& u, std::size_t phase, index i) const override {
    if (phase == 1) return 1;
    return 1 - (u[1].m[inside(i - 1)] + u[1].m[inside(i)]) / (2 * rho_l());
  }

  std::array<mass_range<double>, 2> ranges(const double& /*m_l*/) const override {
    return {{{}, {.low = 0, .high = rho_l(), .dry = true}}};
  }

  std::array<phase_result<double>, 2> transport(const tile<double, 2>& tile,
                                                scratch<double>& memory) const override {
    const rows<double> gas = memory.pair(tile.work());
    const rows<double> liquid = memory.pair(tile.work().widened(1));
    scratch<double> temporary = memory;
    const two_fluid_tile at = survey<V>(model, tile, terrain_.from(tile.first), temporary);
    const rows<double> liquid_flux = temporary.pair(at.reach.liquid_faces);
    const phase_result<double> new_liquid =
        advance_liquid<V>(model, schemes_.liquid, tile, at, liquid_flux, liquid, temporary);
    return {advance_gas<V>(model, schemes_.gas, tile, at, liquid_flux.m, gas, temporary),
            new_liquid};
  }

  inspection<double> inspect(const tile<double, 2>& tile, const state& u,
                             scratch<double> memory) const override {
    // The liquid first: where it fills the pipe, the gas has no meaning.
    const mass_range<double> open_pipe{.low = 0, .high = bridging_holdup * rho_l(), .dry = true};
    const auto liquid_speed = [open_pipe, w = u[1]]<number W>(const W& /*lanes*/, index i) {
      const conserved<W> here = w.at<W>(i);
      return math::select(open_pipe.contains(here.m) && is_finite(here.q), W(0), infinity<W>());
    };
    const inspection<double> liquid = inspect_range<V>(
        1, {0, tile.cells}, liquid_speed, [&](index i) { return liquid_fault(u[1].at(i)); });
    if (liquid.fault) return liquid;
    const inspection<double> gas =
        inspect_phase<V>(uniform_laws<ideal_gas<>>{gas_law()}, 0, {}, u[0], {0, tile.cells + 1});
    if (gas.fault || !tile.last_stage) return gas;
    dips_.check(model, tile, u);
    return combine(gas, inspect_waves(tile, u, memory));
  }

  inspection<double> inspect_ghost(const std::array<mass_range<double>, 2>& range,
                                   const std::array<conserved<>, 2>& u) const override {
    if (!range[1].contains(u[1].m) || !is_finite(u[1].q)) {
      return {0, located_fault{1, 0, liquid_fault(u[1])}};
    }
    return combine(inspect_one(gas_law(), 0, range[0], u[0]), {std::abs(to_primitive(u[1]).v)});
  }

  two_fluid_model<Section, Wall, Interface> model;

 private:
  // Above CFL 0.8, two Runge–Kutta stages let a limited slope amplify rounding errors in sound.
  static time_stepping timing_for(const schemes& chosen) {
    return time_stepping_for(chosen, {0.8, 0.7, heun_stages, false});
  }

  double rho_l() const { return model.liquid().density; }
  ideal_gas<> gas_law() const { return ideal_gas{model.gas().c_g}; }

  static state_fault liquid_fault(const conserved<>& u) {
    if (!is_finite(u.m) || !is_finite(u.q)) return state_fault::not_finite;
    return u.m < 0 ? state_fault::not_positive : state_fault::bridging;
  }

  /// Cell i of this rank, mirrored back if it lies beyond an end of the pipe.
  index inside(index i) const {
    if (where_.ends[0] == boundary_kind::periodic) return i;
    const index n = where_.grid.cells();
    index cell = where_.cells.begin + i;
    while (cell < 0 || cell >= n) cell = (cell < 0 ? -1 : 2 * n - 1) - cell;
    return cell - where_.cells.begin;
  }

  inspection<double> inspect_waves(const tile<double, 2>& tile, const state& u,
                                   scratch<double>& memory) const {
    const gas_rows gas = see_gas<V>(tile, u, rho_l(), tile.work().widened(0, 1), memory);
    const auto speed = [this, gas, gas_q = u[0].q, liquid = u[1],
                        ground = terrain_.from(tile.first), per_density = 1 / rho_l(),
                        law = gas_law()]<number W>(const W& /*lanes*/, index i) {
      const auto [m, v_l] = to_primitive(liquid.at<W>(i));
      const W holdup = m * W(per_density);
      const W rho_g = midway<W>(gas.node.m, i);
      const W v_g = midway<W>(gas.node.v, i);
      const W cosine = load<W>(ground.cosine + i);
      const section_cut<W> cut = model.section().cut(holdup);
      // Sound runs faster through a narrow gas layer, whose pressure also moves the liquid.
      const W per_mass = W(1) / (rho_g * (W(1) - holdup));
      const W c2 =
          law.derivative(rho_g) * (W(1) + holdup * square(rho_g) * W(per_density) * per_mass) +
          model.liquid_law(cosine).derivative(cut, holdup);
      const W fastest =
          math::max(math::abs(W(midway<W>(gas_q, i) * per_mass)), math::abs(v_l)) + math::sqrt(c2);
      return math::select(
          model.well_posed(cut, holdup, rho_g, W(v_g - v_l), cosine) && is_finite(fastest), fastest,
          infinity<W>());
    };
    return inspect_range<V>(1, {0, tile.cells}, speed,
                            [](index) { return state_fault::not_hyperbolic; });
  }

  schemes schemes_;
  layout where_;
  terrain terrain_;
  coarse_dips<two_fluid_model<Section, Wall, Interface>> dips_;
};

}  // namespace twophase::detail
