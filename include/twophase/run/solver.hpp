#pragma once

#include <twophase/grid/initial_data.hpp>
#include <twophase/run/integrator.hpp>
#include <twophase/run/time_loop.hpp>
#include <twophase/scheme/muscl_hancock.hpp>
#include <twophase/stepper/single_phase/stepper.hpp>
#include <twophase/stepper/triangular.hpp>
#include <twophase/stepper/two_fluid/stepper.hpp>

#include <numeric>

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

}  // namespace detail

/// One of the library's models.
template <class Model>
concept model = real<typename Model::value_type> && requires { typename Model::state_type; };

/// A model on a grid, with its state and its clock. After an error it holds its last good state.
/// Under MPI all ranks make the same calls in the same order.
template <model Model, scheme Scheme = muscl_hancock<>, class Path = vector_path<>>
class solver {
  using stepper = detail::model_stepper<Model, Scheme, Path>;
  using T = typename Model::value_type;
  using index = detail::index;
  static constexpr std::size_t phases = stepper::phases;
  using erased_stepper = detail::stepper<T, phases>;

 public:
  using model_type = Model;
  using value_type = T;
  using state_type = typename Model::state_type;

  /// The cells that the kernels take at a time: 1 on the scalar path.
  static constexpr std::ptrdiff_t lanes = detail::lanes<typename stepper::V>;

  /// `initial(x)` gives a state of the model; see `point_values`.
  template <std::invocable<double> Initial>
  solver(Model equations, const staggered_grid& grid, const Initial& initial,
         const Scheme& method = {}, const std::type_identity_t<settings<Model>>& choices = {},
         Path /*path*/ = {})
      : run_(prepare(std::move(equations), method, grid, choices)),
        loop_(choices.start_time, choices.max_steps) {
    static_assert(
        requires { kernels().split(initial(0.0)); },
        "the initial data must give a state of the model");
    if constexpr (detail::has_source<Model>)
      run_.look_at_sources = detail::step_for_sources<T, phases>;
    T liquid_mass(0);
    detail::together(execution(), [&] {
      liquid_mass = discretise(detail::as_sampled(model(), initial));
      run_.sweep.place.note_inflows(run_.spare().all(), kernels());
    });
    run_.record.speed = run_.adopt_spare(detail::stage_kind::start,
                                         detail::broadcast(execution(), liquid_mass, 0), time());
  }

  /// With the default scheme.
  template <std::invocable<double> Initial>
  solver(Model equations, const staggered_grid& grid, const Initial& initial,
         const std::type_identity_t<settings<Model>>& choices)
      : solver(std::move(equations), grid, initial, Scheme{}, choices) {}

  /// Steps until the time is exactly `end_time`, or an observer says `control::stop`.
  template <observer<solver>... Observers>
  void advance_to(double end_time, Observers&&... observers) {
    const auto corner = [this](double now) { return next_corner(now); };
    loop_.advance(*this, run_, end_time, corner, observers...);
  }

  double time() const { return run_.record.clock.value; }
  /// The step that the waves and the settings allow now; infinite if nothing bounds it.
  double stable_step() const {
    return run_.largest_step(detail::infinity<double>(), run_.record.speed);
  }

  const Model& model() const { return kernels().model; }
  const staggered_grid& grid() const { return place().grid; }
  const twophase::execution& execution() const { return place().policy; }
  const twophase::statistics& statistics() const { return run_.record.counts; }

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
    if (!(x >= grid().left() && x <= grid().right())) {
      throw input_error(detail::message("x = ", x, " lies outside the grid"));
    }
    detail::meet(execution());
    const double position = (x - grid().left()) / grid().dx();
    const index cell = std::min(static_cast<index>(position), grid().cells() - 1);
    int owner = 0;
    while (!detail::part_of(grid(), owner, execution().ranks()).contains(cell)) ++owner;
    const bool mine = owner == execution().rank();
    return detail::broadcast(execution(), mine ? interpolate(position) : state_type{}, owner);
  }

  /// A phase's mass and momentum, integrated over the grid.
  conserved<T> total(phase which) const {
    const std::size_t p = number_of(which);
    const detail::rows<T> u = run_.state()[p];
    detail::compensated_sum<T> m;
    detail::compensated_sum<T> q;
    for (index i = 0; i < place().cells.size(); ++i) {
      const conserved<T> mean = detail::location_of<phases>(p) == location::cells
                                    ? u.at(i)
                                    : detail::ratio<T>(1, 2) * (u.at(i) + u.at(i + 1));
      m.add(mean.m);
      q.add(mean.q);
    }
    detail::meet(execution());
    detail::aligned_vector<conserved<T>> parts(static_cast<std::size_t>(execution().ranks()));
    detail::all_gather<conserved<T>>(execution(), {m.value, q.value}, parts.data());
    return math::constant<T>(grid().dx()) *
           std::accumulate(parts.begin(), parts.end(), conserved<T>{});
  }

  passed_mass<T> passed(phase which) const {
    detail::meet(execution());
    const auto& sums = run_.record.passed[number_of(which)];
    return {detail::broadcast(execution(), sums[0].value, 0),
            detail::broadcast(execution(), sums[1].value, execution().ranks() - 1)};
  }

 private:
  friend detail::solver_access;

  [[gnu::cold]] static detail::integrator<T, phases> prepare(Model equations, const Scheme& method,
                                                             const staggered_grid& whole,
                                                             const settings<Model>& choices) {
    detail::domain<T, phases> part(whole, choices);
    std::shared_ptr<const erased_stepper> compiled;
    detail::together(part.policy, [&] {
      compiled = detail::make_stepper<Path>(std::move(equations), method, part.layout());
    });
    part.end_laws = [](const erased_stepper& erased, const staggered_grid& grid,
                       const detail::phase_end<T>& end, const T& m) {
      return detail::law_at_end(static_cast<const stepper&>(erased).model, grid, end, m);
    };
    return {std::move(compiled),
            std::move(part),
            {choices.cfl, choices.fixed_step, choices.max_step},
            choices.start_time};
  }

  /// The next time on which a source wants a step to land.
  double next_corner([[maybe_unused]] double now) const {
    if constexpr (requires { model().source(); }) {
      return detail::next_time(model().source(), now);
    } else {
      return detail::infinity<double>();
    }
  }

  const stepper& kernels() const { return static_cast<const stepper&>(*run_.sweep.kernels); }
  const detail::domain<T, phases>& place() const { return run_.sweep.place; }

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
            detail::initial_value<T>(initial, value, grid(), where, entry, place().is_periodic());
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

  detail::integrator<T, phases> run_;
  detail::time_loop loop_;
};

}  // namespace twophase
