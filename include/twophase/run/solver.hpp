#pragma once

#include <twophase/grid/initial_data.hpp>
#include <twophase/run/phase_work.hpp>
#include <twophase/run/solver_base.hpp>
#include <twophase/scheme/muscl_hancock.hpp>
#include <twophase/stepper/single_phase/stepper.hpp>
#include <twophase/stepper/triangular.hpp>
#include <twophase/stepper/two_fluid/stepper.hpp>

namespace twophase {

namespace detail {

template <class Model>
concept has_source = requires(const Model& model) {
  requires !std::same_as<split_source_t<std::remove_cvref_t<decltype(model.source())>>, no_source>;
};

template <class Model>
using shared_stepper =
    std::shared_ptr<const stepper<typename Model::value_type, phase_count<Model>>>;

/// A file compiles a stepper's kernels only if it instantiates this.
template <class Path, class Model, class Scheme>
shared_stepper<Model> make_stepper(Model equations, const Scheme& method, const layout& where) {
  const typename shared_stepper<Model>::element_type* const made =
      new model_stepper<Model, Scheme, Path>(std::move(equations), method, where);
  return shared_stepper<Model>(made);
}

template <class Model>
using phase_work_of = phase_work<typename Model::value_type, phase_count<Model>>;

template <class Path, class Model, class Scheme>
[[gnu::cold]] phase_work_of<Model> make_work(Model equations, const Scheme& method,
                                             const staggered_grid& whole,
                                             const settings<Model>& choices) {
  using T = typename Model::value_type;
  constexpr std::size_t phases = phase_count<Model>;
  domain<T, phases> part(whole, choices);
  shared_stepper<Model> compiled;
  together(part.policy,
           [&] { compiled = make_stepper<Path>(std::move(equations), method, part.layout()); });
  part.end_laws = [](const stepper<T, phases>& erased, const staggered_grid& grid,
                     const phase_end<T>& end, const T& m) {
    return law_at_end(static_cast<const model_stepper<Model, Scheme, Path>&>(erased).model, grid,
                      end, m);
  };
  return {std::move(compiled), std::move(part)};
}

}  // namespace detail

/// One of the library's models, or a `system_model`.
template <class Model>
concept model = real<typename Model::value_type> && requires { typename Model::state_type; };

/// A model on a grid, with its state and its clock. After an error it holds its last good state.
/// Under MPI all ranks make the same calls in the same order.
template <model Model, scheme Scheme = muscl_hancock<>, class Path = vector_path<>>
class solver : public detail::solver_base<detail::phase_work_of<Model>> {
  using base = detail::solver_base<detail::phase_work_of<Model>>;
  using base::run_;
  using stepper = detail::model_stepper<Model, Scheme, Path>;
  using T = typename Model::value_type;
  using index = detail::index;
  static constexpr std::size_t phases = stepper::phases;

 public:
  using base::execution;
  using base::grid;
  using base::time;
  using model_type = Model;
  using value_type = T;
  using state_type = typename Model::state_type;

  /// The cells that the kernels take at a time: 1 on the scalar path.
  static constexpr std::ptrdiff_t lanes = detail::lanes<typename stepper::V>;

  /// `initial(x)` gives a state of the model; see `point_values`.
  template <std::invocable<double> Initial>
  solver(Model equations, const staggered_grid& whole, const Initial& initial,
         const Scheme& method = {}, const std::type_identity_t<settings<Model>>& choices = {},
         Path /*path*/ = {})
      : base(detail::make_work<Path>(std::move(equations), method, whole, choices), choices) {
    static_assert(
        requires { kernels().split(initial(0.0)); },
        "the initial data must give a state of the model");
    if constexpr (detail::has_source<Model>)
      run_.look_at_sources = detail::step_for_sources<detail::phase_work_of<Model>>;
    T liquid_mass(0);
    detail::together(execution(), [&] {
      liquid_mass = discretise(detail::as_sampled(model(), initial));
      run_.sweep.work.place.note_inflows(run_.spare().all(), kernels());
    });
    // The liquid keeps to the side of its pole on which it starts.
    run_.sweep.work.ranges = kernels().ranges(detail::broadcast(execution(), liquid_mass, 0));
    run_.record.speed = run_.adopt_spare(detail::stage_kind::start, time());
  }

  /// With the default scheme.
  template <std::invocable<double> Initial>
  solver(Model equations, const staggered_grid& whole, const Initial& initial,
         const std::type_identity_t<settings<Model>>& choices)
      : solver(std::move(equations), whole, initial, Scheme{}, choices) {}

  /// Steps until the time is exactly `end_time`, or an observer says `control::stop`.
  template <observer<solver>... Observers>
  void advance_to(double end_time, Observers&&... observers) {
    const auto corner = [this](double now) { return next_corner(now); };
    this->loop_.advance(*this, run_, end_time, corner, observers...);
  }

  const Model& model() const { return kernels().model; }

  // These references follow the run; a span into them is good until the next step.
  const cell_field<T>& fluid() const
    requires(phases == 1)
  {
    return run_.current().on_cells;
  }

  const node_field<T>& gas() const
    requires(phases == 2)
  {
    return run_.current().on_nodes;
  }

  const cell_field<T>& liquid() const
    requires(phases == 2)
  {
    return run_.current().on_cells;
  }

  /// The state at x, by linear interpolation.
  state_type at(double x) const {
    return this->from_owner_of(x, [this](double position) { return interpolate(position); });
  }

  /// A phase's mass and momentum, integrated over the grid.
  conserved<T> total(phase which) const {
    const std::size_t p = number_of(which);
    const detail::rows<T> u = run_.state()[p];
    const auto integral = [&](const T* row) {
      const bool on_cells = detail::location_of<phases>(p) == location::cells;
      return this->integral_of([&](index i) -> T {
        return on_cells ? row[i] : detail::ratio<T>(1, 2) * (row[i] + row[i + 1]);
      });
    };
    const T m = integral(u.m);
    return {m, integral(u.q)};
  }

  passed_mass<T> passed(phase which) const { return this->passed_of(number_of(which)); }

 private:
  friend detail::solver_access;

  /// The next time on which a source wants a step to land.
  double next_corner([[maybe_unused]] double now) const {
    if constexpr (requires { model().source(); }) {
      return detail::next_time(model().source(), now);
    } else {
      return detail::infinity<double>();
    }
  }

  const stepper& kernels() const { return static_cast<const stepper&>(*run_.sweep.work.kernels); }
  const detail::domain<T, phases>& place() const { return run_.sweep.work.place; }

  static std::size_t number_of(phase which) {
    for (std::size_t p = 0; p < phases; ++p) {
      if (detail::phase_of<phases>(p) == which) return p;
    }
    throw input_error(detail::message("this model has no phase '", name(which), "'"));
  }

  /// Fills the spare fields, with one more entry on each side where the grid goes on. Returns the
  /// first mass on the cells.
  template <class Initial>
  [[gnu::cold]] T discretise(const Initial& initial) {
    const auto u = run_.spare().all();

    const detail::interval cells = place().cells;
    for (std::size_t p = phases; p-- > 0;) {
      const location where = detail::location_of<phases>(p);
      const auto value = [&](double x) { return to_conserved(kernels().split(initial(x))[p]); };
      const bool on_nodes = where == location::nodes;
      for (index i = on_nodes ? 0 : -1; i <= cells.size(); ++i) {
        const index entry =
            on_nodes ? cells.begin + i : (cells.begin + i + grid().cells()) % grid().cells();
        const conserved<T> mean =
            detail::initial_value<T>(initial, value, grid(), where, entry, place().is_periodic);
        u[p].set(i, kernels().share(u, p, i) * mean);
      }
    }
    return u.back().m[0];
  }

  state_type at_centre(index i) const {
    return interpolate(static_cast<double>(place().cells.begin + i) + 0.5);
  }

  state_type interpolate(double position) const {
    const auto u = run_.state();

    std::array<primitive<T>, phases> here;
    for (std::size_t p = 0; p < phases; ++p) {
      const bool on_nodes = detail::location_of<phases>(p) == location::nodes;
      const index last = grid().cells() - (on_nodes ? 0 : 1);
      const double entry =
          std::clamp(position - (on_nodes ? 0 : 0.5), 0.0, static_cast<double>(last));
      const auto before = static_cast<index>(entry);
      const auto value = [&](index i) {
        const index local = std::min(i, last) - place().cells.begin;
        return T(1 / kernels().share(u, p, local)) * u[p].at(local);
      };
      const T weight = math::constant<T>(entry - static_cast<double>(before));
      here[p] = to_primitive(value(before) + weight * (value(before + 1) - value(before)));
    }
    return kernels().join(here);
  }
};

}  // namespace twophase
