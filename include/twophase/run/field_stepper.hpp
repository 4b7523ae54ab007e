// One step on a user's own fields, in the manner of Boost.Odeint's `do_step`.
#pragma once

#include <twophase/run/system_solver.hpp>

namespace twophase {

/// It keeps no state of the flow, and allocates only when it meets a new grid. After an error the
/// fields are as they were.
template <model Model, scheme Scheme = muscl_hancock<>, class Path = vector_path<>>
class field_stepper {
  using work = decltype(detail::make_work<Path>(std::declval<Model>(), std::declval<Scheme>(),
                                                std::declval<staggered_grid>(),
                                                std::declval<settings<Model>>()));
  using T = typename Model::value_type;
  using cells_type = decltype(work::fields_type::on_cells);
  static constexpr std::size_t field_count = std::tuple_size_v<typename work::state>;

 public:
  /// Of the settings, the ends and the threads count, and those of the step for `stable_step`.
  explicit field_stepper(Model equations, Scheme method = {},
                         std::type_identity_t<settings<Model>> choices = {}, Path /*path*/ = {})
      : model_(std::move(equations)), scheme_(std::move(method)), choices_(std::move(choices)) {
    if (choices_.execution.ranks() > 1)
      throw input_error("a step on one's own fields runs on one rank");
  }

  /// From `time` to `time + dt`.
  void do_step(cells_type& fluid, double time, double dt)
    requires(field_count == 1)
  {
    step(time, dt, fluid);
  }

  void do_step(node_field<T>& gas, cell_field<T>& liquid, double time, double dt)
    requires(field_count == 2)
  {
    step(time, dt, gas, liquid);
  }

  /// The step that the waves in those fields and the settings allow.
  double stable_step(const cells_type& fluid, double time = 0)
    requires(field_count == 1)
  {
    return step_for(time, fluid);
  }

  double stable_step(const node_field<T>& gas, const cell_field<T>& liquid, double time = 0)
    requires(field_count == 2)
  {
    return step_for(time, gas, liquid);
  }

 private:
  template <class... Fields>
  void step(double time, double dt, Fields&... fields) {
    detail::require_positive(dt, "the step");
    adopt(time, fields...);
    run_->step_by(dt);
    std::size_t p = 0;
    (detail::copy_rows(run_->state()[p++], detail::rows_of(fields), {0, fields.size()}), ...);
  }

  template <class... Fields>
  double step_for(double time, const Fields&... fields) {
    adopt(time, fields...);
    return run_->largest_step(detail::infinity<double>(), run_->record.speed);
  }

  template <class First, class... Others>
  void adopt(double time, const First& first, const Others&... others) {
    const staggered_grid& grid = first.grid();
    if (((others.grid() != grid) || ...))
      throw input_error("the gas and the liquid need the same grid");
    if (first.execution().ranks() > 1)
      throw input_error("a step needs fields on the whole grid, not a rank's part");
    const bool is_new = !run_ || run_->sweep.place().grid != grid;
    if (is_new)
      run_.emplace(detail::make_work<Path>(model_, scheme_, grid, choices_),
                   detail::control_of(choices_), 0);

    const typename work::state u = run_->spare().all();
    std::size_t p = 0;
    const auto take = [&]<class Field>(const Field& field) {
      // `rows` has no const form.
      detail::copy_rows(detail::rows_of(const_cast<Field&>(field)), u[p++], {0, field.size()});
    };
    (take(first), ..., take(others));
    if constexpr (requires { run_->sweep.work.ranges; }) {
      work& phases = run_->sweep.work;
      if (is_new) phases.place.note_inflows(u, *phases.kernels);
      phases.ranges = phases.kernels->ranges(u.back().m[0]);
    }
    run_->record.clock = {detail::require_finite(time, "the time")};
    run_->record.speed = run_->adopt_spare(detail::stage_kind::start, time);
  }

  Model model_;
  Scheme scheme_;
  settings<Model> choices_;
  std::optional<detail::integrator<work>> run_;
};

}  // namespace twophase
