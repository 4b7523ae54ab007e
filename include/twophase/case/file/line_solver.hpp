// A case's line and its solver, with heat or without. All that reads or writes a case is then
// compiled once.
#pragma once

#include <twophase/case/file/policies.hpp>

namespace twophase::detail::cases {

/// Without heat the temperature means nothing.
using initial_state = std::function<thermal_state(double)>;

class any_line {
 public:
  explicit any_line(std::variant<cold_line, heated_line> line) : line_(std::move(line)) {}

  const any_course& course() const {
    return std::visit([](const auto& each) -> const any_course& { return each; }, line_);
  }

  /// Null without heat.
  const heated_line* heated() const { return std::get_if<heated_line>(&line_); }

  /// Null unless the fluid changes phase.
  const tabulated_fluid* table() const {
    return heated() != nullptr ? heated()->fluid().table() : nullptr;
  }

  double vapour_pressure() const {
    return std::visit([](const auto& each) { return each.vapour_pressure(); }, line_);
  }

  /// The mass flows of a state, for each square metre. If they are `standard`, a fluid that changes
  /// phase has them as at standard conditions.
  per_fluid<double> fluxes(const thermal_state& u, bool standard = false) const {
    const auto with = [&](double gas, double liquid) {
      return per_fluid<double>{(1 - u.holdup) * gas * u.gas_velocity,
                               u.holdup * liquid * u.liquid_velocity};
    };
    if (const tabulated_fluid* fluid = table()) {
      const flash_table& own = *fluid->equilibria();
      const equilibrium<double> state =
          own.nearest(u.pressure, u.temperature,
                      own.excess_of(u.standard_gas_share.value_or(fluid->standard_gas_share())));
      const per_fluid<double> found = with(state.gas.density, state.liquid.density);
      const double gas = found.gas * own.standard_gas_share(state.excess_of_gas()) +
                         found.liquid * own.standard_gas_share(state.excess_of_liquid());
      return standard ? per_fluid<double>{gas, found.gas + found.liquid - gas} : found;
    }
    if (const heated_line* line = heated()) {
      return with(line->fluid().gas(u.pressure, u.temperature).density,
                  line->fluid().liquid(u.pressure, u.temperature).density);
    }
    const auto& line = std::get<cold_line>(line_);
    return with(line.gas().density(u.pressure), line.liquid().density);
  }

  /// One that any such line can have, for a checkpoint to replace.
  thermal_state any_state() const {
    if (table() == nullptr) return {{vapour_pressure()}, standard_temperature};
    const flash_table& own = *table()->equilibria();
    return {{std::max(own.pressures().front(), vapour_pressure())}, own.temperatures().back()};
  }

  /// Without heat it has no temperatures.
  thermal_profile steady(const pipeline_grid& grid, const line_settings& ends) const {
    return visit(ends, [&](const auto& line, const auto& own) {
      return thermal_profile{steady_line(line, grid, own)};
    });
  }

  inflow_and_lift operating_points(const pipeline_grid& grid, const line_settings& ends,
                                   std::size_t device) const {
    return visit(ends, [&](const auto& line, const auto& own) {
      return twophase::operating_points(line, grid, own, device);
    });
  }

  initial_state steady_start(const pipeline_grid& grid, const line_settings& ends) const {
    return visit(ends, [&](const auto& line, const auto& own) {
      return as_start(steady_line(line, grid, own));
    });
  }

  initial_state at_rest(const pipeline_grid& grid, double surface, double pressure,
                        const time_function<double>& temperature) const {
    if (const heated_line* line = heated())
      return line_at_rest(*line, grid, surface, pressure, temperature);
    return as_start(line_at_rest(std::get<cold_line>(line_), grid, surface, pressure));
  }

  /// Calls `work` with the line, and these settings for it.
  template <class Work>
  auto visit(const line_settings& given, const Work& work) const
      -> std::invoke_result_t<Work, const cold_line&, const line_settings&> {
    return std::visit(
        [&]<class Line>(const Line& line) {
          return work(line, settings<Line>{given.cfl, given.fixed_step, given.max_step, given.left,
                                           given.right, given.execution, given.start_time,
                                           given.max_steps, given.equipment});
        },
        line_);
  }

 private:
  static initial_state as_start(auto state_at) {
    return [own = std::move(state_at)](double x) { return thermal_state{own(x)}; };
  }

  std::variant<cold_line, heated_line> line_;
};

class line_solver {
 public:
  using cold = pipeline_solver<cold_line, any_limiter>;
  using heated = pipeline_solver<heated_line, any_limiter>;

  line_solver(const any_line& line, const pipeline_grid& grid, const initial_state& start,
              const line_settings& given, const any_limiter& limiter)
      : run_(line.visit(given, [&](const auto& own, const auto& choices) {
          return either(pipeline_solver(own, grid, start, choices, limiter));
        })) {}

  decltype(auto) visit(const auto& work) const { return std::visit(work, run_); }
  decltype(auto) visit(const auto& work) { return std::visit(work, run_); }

  /// Null without heat.
  const heated* with_heat() const { return std::get_if<heated>(&run_); }

  double time() const {
    return visit([](const auto& run) { return run.time(); });
  }
  const any_course& model() const {
    return visit([](const auto& run) -> const any_course& { return run.model(); });
  }
  const pipeline_grid& grid() const {
    return visit([](const auto& run) -> const pipeline_grid& { return run.grid(); });
  }
  twophase::statistics statistics() const {
    return visit([](const auto& run) { return run.statistics(); });
  }
  thermal_state operator[](std::ptrdiff_t i) const {
    return visit([=](const auto& run) { return thermal_state{run[i]}; });
  }
  thermal_state at(double x) const {
    return visit([=](const auto& run) { return thermal_state{run.at(x)}; });
  }
  flow_pattern pattern(std::ptrdiff_t i) const {
    return visit([=](const auto& run) { return run.pattern(i); });
  }
  double inventory(phase which) const {
    return visit([=](const auto& run) { return run.inventory(which); });
  }
  passed_mass<> passed(phase which) const {
    return visit([=](const auto& run) { return run.passed(which); });
  }

  double added(phase which) const {
    return visit([=](const auto& run) { return run.added(which); });
  }
  std::span<const device_reading> devices() const {
    return visit([](const auto& run) { return run.devices(); });
  }
  double setting(std::string_view name) const {
    return visit([=](const auto& run) { return run.setting(name); });
  }

  /// The solver must then stay where it is.
  void add_controller(const pi_controller& law,
                      const std::function<double(const line_solver&)>& measure) {
    visit([&](auto& run) {
      run.add_controller(law, [this, measure](const auto& /*own*/) { return measure(*this); });
    });
  }

  template <observer<line_solver>... Observers>
  void advance_to(double end_time, Observers&&... observers) {
    visit([&](auto& run) { run.advance_to(end_time, relay<Observers>{observers, *this}...); });
  }

 private:
  using either = std::variant<cold, heated>;

  template <class Observer>
  struct relay {
    Observer& observer;
    const line_solver& whole;

    double next_time(double now) const { return detail::next_time(observer, now); }
    control operator()(const auto& /*run*/) const { return notify(observer, whole); }
  };

  either run_;
};

}  // namespace twophase::detail::cases
