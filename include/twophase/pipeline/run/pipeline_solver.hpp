#pragma once

#include <twophase/grid/initial_data.hpp>
#include <twophase/pipeline/line/grid_along.hpp>
#include <twophase/pipeline/run/integrator.hpp>

namespace twophase {

/// A pipeline on a grid, with its state and its clock. Its step is semi-implicit: the flow bounds
/// it, and sound does not. After an error it holds its last good state.
template <detail::pipeline_model Line, limiter Limiter = monotonised_central,
          class Path = vector_path<>>
class pipeline_solver {
  using pack = typename Path::template pack<double>;
  using V =
      std::conditional_t<cross_section<typename Line::section_type, pack> &&
                             detail::parts_of<Line>::template takes<pack> && limiter<Limiter, pack>,
                         pack, double>;
  using index = detail::index;
  static constexpr bool has_heat = !detail::isothermal_line<Line>;

 public:
  using model_type = Line;
  using value_type = double;
  using state_type = typename Line::state_type;

  /// The cells that the kernels take at a time: 1 on the scalar path.
  static constexpr std::ptrdiff_t lanes = detail::lanes<V>;

  /// `initial(x)` gives a `pipe_state`, or with heat a `thermal_state`; without a temperature the
  /// line starts at the ambient's. Both ends are closed unless the settings say otherwise.
  template <class Initial>
    requires std::is_invocable_r_v<pipe_state, const Initial&, double>
  pipeline_solver(Line line, pipeline_grid grid, const Initial& initial,
                  const std::type_identity_t<settings<Line>>& choices = {}, Limiter limit = {},
                  Path /*path*/ = {})
      : run_(std::move(line), std::move(grid), {choices.left, choices.right}, choices.equipment,
             std::move(limit), {choices.cfl, choices.fixed_step, choices.max_step},
             choices.start_time),
        loop_(choices.start_time, choices.max_steps) {
    if (choices.execution.ranks() > 1 || plan_of(choices.execution).threads > 1) {
      throw input_error("a pipeline runs on one core: spread many lines with run_ensemble");
    }
    run_.start(initial);
  }

  /// Steps until the time is exactly `end_time`, or an observer says `control::stop`.
  template <observer<pipeline_solver>... Observers>
  void advance_to(double end_time, Observers&&... observers) {
    const auto corner = [this](double now) { return run_.next_corner(now); };
    measuring_driver driver{*this};
    loop_.advance(*this, driver, end_time, corner, observers...);
  }

  /// `measure(solver)` is called before each step. Add all controllers before a checkpoint is read.
  void add_controller(pi_controller law, std::function<double(const pipeline_solver&)> measure) {
    if (!measure) throw input_error("a controller needs something to measure");
    auto& equipment = run_.stepper.equipment;
    equipment.controls.add(std::move(law), equipment.devices, run_.stepper.ends);
    measures_.push_back(std::move(measure));
  }

  /// Of anything that a controller could act on.
  double setting(std::string_view name) const {
    const auto& equipment = run_.stepper.equipment;
    const auto [target, schedule] =
        detail::line_controls::target_named(name, equipment.devices, run_.stepper.ends);
    return equipment.controls.present(target).value_or(schedule(time()));
  }

  /// In the last step, in the order of `settings::equipment`.
  std::span<const device_reading> devices() const { return run_.stepper.equipment.readings; }

  double time() const { return run_.record.clock.value; }
  double stable_step() const { return run_.largest_step(); }
  const Line& model() const { return run_.stepper.line; }
  const pipeline_grid& grid() const { return run_.grid; }
  const twophase::execution& execution() const { return execution_; }
  const twophase::statistics& statistics() const { return run_.record.counts; }

  /// The state of cell i. A phase that does not pass its faces is at rest.
  state_type operator[](std::ptrdiff_t i) const {
    const auto [gas, liquid] = run_.now.template velocity_in<double>(run_.stepper.mesh, i);
    state_type state{};
    static_cast<pipe_state&>(state) = {run_.now.pressure[i], run_.stepper.surface.holdup[i], gas,
                                       liquid};
    if constexpr (has_heat) {
      state.temperature = temperature_in(i);
      state.standard_gas_share = standard_gas_share(i);
    }
    return state;
  }

  /// The state at x, by linear interpolation. The pressure goes on to the ends with the weight of
  /// the last cell and the friction of the last face, and so it does to a device on a face.
  state_type at(double x) const {
    if (!(x >= grid().left() && x <= grid().right()))
      throw input_error(detail::message("x = ", x, " lies outside the grid"));
    const auto is_cut = [this](index face) { return run_.stepper.equipment.sites.is_cut(face); };
    const detail::grid_place place(grid(), model().profile(), x, is_cut);
    const pipe_state a = (*this)[place.first];
    const pipe_state b = (*this)[place.second];
    const auto between = [&](double pipe_state::*member) {
      return std::lerp(a.*member, b.*member, std::clamp(place.part, 0.0, 1.0));
    };
    const double pressure = place.pressure([this](index i) { return run_.now.pressure[i]; },
                                           [this](index i) { return density(i); },
                                           model().gravity(), model().vapour_pressure());
    state_type state{};
    static_cast<pipe_state&>(state) = {pressure, between(&pipe_state::holdup),
                                       between(&pipe_state::gas_velocity),
                                       between(&pipe_state::liquid_velocity)};
    if constexpr (has_heat) {
      state.temperature = temperature_at(x, place);
      state.standard_gas_share = standard_gas_share(place.cell);
    }
    return state;
  }

  /// What the closure makes of the state of cell i.
  flow_pattern pattern(std::ptrdiff_t i) const {
    const pipe_state u = (*this)[i];
    const auto& densities = run_.stepper.cells.density;
    const inclination slope =
        model().profile().inclination_between(grid().node(i), grid().node(i + 1));
    return model().pattern_of(model().flow_at(
        model().place_at(grid().centre(i), slope), u.holdup, densities.gas[i], densities.liquid[i],
        u.gas_velocity, u.liquid_velocity, run_.stepper.cells.properties_in(model(), i)));
  }

  /// The mass in the line and its tanks, in kg.
  double inventory(phase which) const {
    const detail::row& mass = number_of(which) == 0 ? run_.now.mass.gas : run_.now.mass.liquid;
    detail::compensated_sum<double> sum;
    for (index i = 0; i < grid().cells(); ++i) sum.add(mass[i]);
    return sum.value;
  }

  /// In kg.
  passed_mass<> passed(phase which) const {
    const auto& sums = run_.record.passed[number_of(which)];
    return {sums[0].value, sums[1].value};
  }

  /// What devices have added, in kg. One in a cell at an end that has no pressure counts as having
  /// `passed` that end instead.
  double added(phase which) const {
    const auto& sums = run_.stepper.equipment.added;
    return (number_of(which) == 0 ? sums.gas : sums.liquid).value;
  }

  /// In kg of what is that phase at standard conditions. These are what a fluid that changes phase
  /// conserves.
  double standard_inventory(phase which) const
    requires has_heat
  {
    detail::compensated_sum<double> excess;
    for (index i = 0; i < grid().cells(); ++i) excess.add(run_.now.excess_mass[i]);
    return as_standard(which, {inventory(phase::gas), inventory(phase::liquid)}, excess.value);
  }

  passed_mass<> standard_passed(phase which) const
    requires has_heat
  {
    const passed_mass<> gas = passed(phase::gas);
    const passed_mass<> liquid = passed(phase::liquid);
    return {as_standard(which, {gas.left, liquid.left}, run_.now.excess_passed[0].value),
            as_standard(which, {gas.right, liquid.right}, run_.now.excess_passed[1].value)};
  }

  double standard_added(phase which) const
    requires has_heat
  {
    return as_standard(which, {added(phase::gas), added(phase::liquid)},
                       run_.now.excess_passed[2].value);
  }

  auto energy() const
    requires has_heat
  {
    return run_.stepper.heat.balance_of(run_.now);
  }

 private:
  friend detail::solver_access;

  /// The integrator, with the controllers' measurements before each step.
  struct measuring_driver {
    pipeline_solver& solver;

    void step(double target, const detail::time_span& span) const {
      auto& loops = solver.run_.stepper.equipment.controls.loops;
      for (std::size_t k = 0; k < loops.size(); ++k)
        loops[k].measured = solver.measures_[k](solver);
      solver.run_.step(target, span);
    }
    double expected_step(double target) const { return solver.run_.expected_step(target); }
    std::string bound_on_step() const { return solver.run_.bound_on_step(); }
    void undo_collapse() const { solver.run_.undo_collapse(); }
  };

  static std::size_t number_of(phase which) {
    if (which == phase::fluid) throw input_error("this model has no phase 'fluid'");
    return which == phase::gas ? 0 : 1;
  }

  double as_standard(phase which, detail::per_fluid<double> masses, double excess) const {
    detail::if_it_flashes(model().fluid(), [&](const auto& table) {
      const double whole = masses.gas + masses.liquid;
      masses.gas = whole * table.standard_gas_share(0) + excess;
      masses.liquid = whole - masses.gas;
    });
    return number_of(which) == 0 ? masses.gas : masses.liquid;
  }

  std::optional<double> standard_gas_share(index i) const {
    std::optional<double> share;
    detail::if_it_flashes(model().fluid(), [&](const auto& table) {
      share = std::clamp(table.standard_gas_share(run_.stepper.cells.transfer.excess[i]), 0.0, 1.0);
    });
    return share;
  }

  double density(index i) const {
    const auto& densities = run_.stepper.cells.density;
    return detail::of_mixture(run_.stepper.surface.holdup[i],
                              {densities.gas[i], densities.liquid[i]});
  }

  /// With what the step's iteration has left in the energy.
  double temperature_in(index i) const {
    const auto& cells = run_.stepper.cells;
    return run_.now.temperature[i] +
           (run_.now.energy[i] - cells.energy[i]) / cells.heat_capacity[i];
  }

  /// Towards an end it goes on by the smaller of the last two slopes, or to that of a given inflow.
  double temperature_at(double x, const detail::grid_place& place) const {
    const auto t = [this](index i) { return temperature_in(i); };
    if (place.is_between()) return std::lerp(t(place.first), t(place.second), place.part);
    const std::size_t side = x < grid().centre(place.cell) ? 0 : 1;
    const detail::line_side end(grid().cells(), side);
    if (place.cell != end.cell || place.first == place.second) return t(place.cell);
    const double beyond = x - grid().centre(end.cell);
    const auto& given = detail::temperature_of(run_.stepper.ends[side]);
    const bool enters =
        (run_.now.flow.gas[end.face] + run_.now.flow.liquid[end.face]) * end.inward > 0;
    if (enters && given && !std::holds_alternative<outlet_conditions>(run_.stepper.ends[side]))
      return std::lerp(t(end.cell), (*given)(time()),
                       std::abs(beyond) / (grid().length(end.cell) / 2));
    const auto slope = [&](index step) {
      const index f = std::clamp<index>(end.face + step * end.inward, 1, grid().cells() - 1);
      return (t(f) - t(f - 1)) / (grid().centre(f) - grid().centre(f - 1));
    };
    return t(end.cell) + beyond * generalised_minmod{1}(slope(1), slope(2));
  }

  pipe_state at_centre(index i) const { return (*this)[i]; }

  detail::line_integrator<Line, Limiter, V> run_;
  detail::time_loop loop_;
  twophase::execution execution_;
  std::vector<std::function<double(const pipeline_solver&)>> measures_;
};

}  // namespace twophase
