// The solver of a user's own system.
#pragma once

#include <twophase/run/solver.hpp>
#include <twophase/run/system_work.hpp>

namespace twophase {

namespace detail {

template <class Equations, real T>
struct end_of<system_model<Equations, T>> {
  using type = system_boundary<T, Equations::size, reflects<Equations, T>>;
};

template <class Path, class Equations, real T, class Scheme>
system_work<T, Equations::size> make_work(system_model<Equations, T> equations,
                                          const Scheme& method, const staggered_grid& whole,
                                          const settings<system_model<Equations, T>>& choices) {
  grid_part part(whole, choices.execution, std::floating_point<T>);
  using kernels = model_stepper<system_model<Equations, T>, Scheme, Path>;
  return {std::make_shared<const kernels>(std::move(equations), method, whole),
          std::move(part),
          {choices.left, choices.right}};
}

template <class Solver>
concept system_solver = requires(const Solver& run) { run.model().equations(); };

}  // namespace detail

/// It has the members of any solver, but counts components where those name a phase.
template <class Equations, real T, scheme Scheme, class Path>
class solver<system_model<Equations, T>, Scheme, Path>
    : public detail::solver_base<detail::system_work<T, Equations::size>> {
  static constexpr std::size_t size = Equations::size;
  using work = detail::system_work<T, size>;
  using kernels = detail::model_stepper<system_model<Equations, T>, Scheme, Path>;
  using detail::solver_base<work>::run_;
  friend detail::solver_access;

 public:
  using model_type = system_model<Equations, T>;
  using value_type = T;
  using state_type = std::array<T, size>;

  static constexpr std::ptrdiff_t lanes = detail::lanes<typename kernels::V>;

  template <std::invocable<double> Initial>
  solver(model_type equations, const staggered_grid& grid, const Initial& initial,
         const Scheme& method = {}, const settings<model_type>& choices = {}, Path /*path*/ = {})
      : detail::solver_base<work>(
            detail::make_work<Path>(std::move(equations), method, grid, choices), choices) {
    static_assert(
        requires { requires std::tuple_size<decltype(initial(0.0))>::value == size; },
        "the initial data must give a std::array of the system's size");
    if constexpr (detail::has_own_source<Equations, T>)
      run_.look_at_sources = detail::step_for_sources<work>;
    detail::together(this->execution(),
                     [&] { detail::discretise(run_.spare().on_cells, initial); });
    run_.record.speed = run_.adopt_spare(detail::stage_kind::start, this->time());
  }

  template <std::invocable<double> Initial>
  solver(model_type equations, const staggered_grid& grid, const Initial& initial,
         const settings<model_type>& choices)
      : solver(std::move(equations), grid, initial, Scheme{}, choices) {}

  template <observer<solver>... Observers>
  void advance_to(double end_time, Observers&&... observers) {
    const auto corner = [this](double now) { return detail::next_time(model().equations(), now); };
    this->loop_.advance(*this, run_, end_time, corner, observers...);
  }

  const model_type& model() const {
    return static_cast<const kernels&>(*run_.sweep.work.kernels).model;
  }
  const system_field<T, size>& fluid() const { return run_.current().on_cells; }

  state_type at(double x) const {
    return this->from_owner_of(x, [this](double position) -> state_type {
      const detail::index last = this->grid().cells() - 1;
      const double entry = std::clamp(position - 0.5, 0.0, static_cast<double>(last));
      const auto before = static_cast<detail::index>(entry);
      const auto value = [&](detail::index i) -> state_type {
        return run_.state()[0].at(std::min(i, last) - fluid().first());
      };
      return detail::part_way(value(before), value(before + 1),
                              entry - static_cast<double>(before));
    });
  }

  /// Component k, integrated over the grid.
  T total(std::size_t k) const {
    return this->integral_of(
        [values = fluid().component(k).data()](detail::index i) { return values[i]; });
  }

  passed_mass<T> passed(std::size_t k) const {
    return this->passed_of(system_field<T, size>::checked(k));
  }
};

}  // namespace twophase
