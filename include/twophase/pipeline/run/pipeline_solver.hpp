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
                             closure<typename Line::closure_type, pack> && limiter<Limiter, pack>,
                         pack, double>;
  using index = detail::index;

 public:
  using model_type = Line;
  using value_type = double;
  using state_type = pipe_state;

  /// The cells that the kernels take at a time: 1 on the scalar path.
  static constexpr std::ptrdiff_t lanes = detail::lanes<V>;

  /// `initial(x)` gives a `pipe_state`. Both ends are closed unless the settings say otherwise.
  template <class Initial>
    requires std::is_invocable_r_v<pipe_state, const Initial&, double>
  pipeline_solver(Line line, pipeline_grid grid, const Initial& initial,
                  const std::type_identity_t<settings<Line>>& choices = {}, Limiter limit = {},
                  Path /*path*/ = {})
      : run_(std::move(line), std::move(grid), {choices.left, choices.right}, std::move(limit),
             {choices.cfl, choices.fixed_step, choices.max_step}, choices.start_time),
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
    loop_.advance(*this, run_, end_time, corner, observers...);
  }

  double time() const { return run_.record.clock.value; }
  double stable_step() const { return run_.largest_step(); }
  const Line& model() const { return run_.stepper.line; }
  const pipeline_grid& grid() const { return run_.grid; }
  const twophase::execution& execution() const { return execution_; }
  const twophase::statistics& statistics() const { return run_.record.counts; }

  /// The state of cell i. A phase that does not pass its faces is at rest.
  pipe_state operator[](std::ptrdiff_t i) const {
    const detail::line_state& now = run_.now;
    const detail::line_mesh& mesh = run_.stepper.mesh;
    const auto velocity = [&](const detail::row& v, double left, double right) {
      constexpr double absent = 1e-9;
      const auto in_cell = [&](index f) { return mesh.area[f] / mesh.cell_area[i] * v[f]; };
      return (left * in_cell(i) + right * in_cell(i + 1)) / std::max(left + right, absent);
    };
    const double left = now.face_holdup[i];
    const double right = now.face_holdup[i + 1];
    return {now.pressure[i], run_.stepper.surface.holdup[i],
            velocity(now.velocity.gas, 1 - left, 1 - right),
            velocity(now.velocity.liquid, left, right)};
  }

  /// The state at x, by linear interpolation. The pressure goes on to the ends with the weight of
  /// the last cell and the friction of the last face.
  pipe_state at(double x) const {
    if (!(x >= grid().left() && x <= grid().right()))
      throw input_error(detail::message("x = ", x, " lies outside the grid"));
    const index cell = grid().cell_at(x);
    const index first =
        std::clamp<index>(x < grid().centre(cell) ? cell - 1 : cell, 0, grid().cells() - 2);
    const double part =
        (x - grid().centre(first)) / (grid().centre(first + 1) - grid().centre(first));
    const pipe_state a = (*this)[first];
    const pipe_state b = (*this)[first + 1];
    const auto between = [&](double pipe_state::*member) {
      return std::lerp(a.*member, b.*member, std::clamp(part, 0.0, 1.0));
    };
    double pressure = std::lerp(a.pressure, b.pressure, part);
    if (part < 0 || part > 1) {
      const index other = part < 0 ? first + 1 : first;
      const double climb =
          model().profile().elevation(x) - model().profile().elevation(grid().centre(cell));
      pressure =
          std::max(pressure - (density(cell) - density(other)) / 2 * model().gravity() * climb,
                   std::min({a.pressure, b.pressure, model().liquid().vapour_pressure}));
    }
    return {pressure, between(&pipe_state::holdup), between(&pipe_state::gas_velocity),
            between(&pipe_state::liquid_velocity)};
  }

  /// What the closure makes of the state of cell i.
  flow_pattern pattern(std::ptrdiff_t i) const {
    const pipe_state u = (*this)[i];
    const auto& densities = run_.stepper.cells.density;
    const inclination slope =
        model().profile().inclination_between(grid().node(i), grid().node(i + 1));
    return model().pattern_of(model().flow_at(model().place_at(grid().centre(i), slope), u.holdup,
                                              densities.gas[i], densities.liquid[i], u.gas_velocity,
                                              u.liquid_velocity));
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

 private:
  friend detail::solver_access;

  static std::size_t number_of(phase which) {
    if (which == phase::fluid) throw input_error("this model has no phase 'fluid'");
    return which == phase::gas ? 0 : 1;
  }

  double density(index i) const {
    const auto& densities = run_.stepper.cells.density;
    return detail::of_mixture(run_.stepper.surface.holdup[i],
                              {densities.gas[i], densities.liquid[i]});
  }

  pipe_state at_centre(index i) const { return (*this)[i]; }

  detail::line_integrator<Line, Limiter, V> run_;
  detail::time_loop loop_;
  twophase::execution execution_;
};

}  // namespace twophase
