// The flags that `riemann` and `shock_tube` share.
#pragma once

#include "resumable.hpp"

#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

#include <climits>

namespace example {

struct riemann_flags {
  std::vector<double> domain{-5, 5};
  double time = 1;
  std::int64_t cells = 256;
  std::optional<double> cfl;
  std::optional<std::int64_t> steps;
  std::string init = "average";
  std::int64_t thread_count = 1;
  std::string output = ".";
  std::string scheme = "muscl";
  resumable run;

  void add_to(program& app, const std::vector<std::string>& schemes) {
    app.choice("--scheme", &scheme, schemes, "Scheme");
    app.list("--domain", &domain, 2, "Ends of the grid; the jump is at 0");
    app.flag("--time", &time, "End time");
    app.flag("--cells", &cells, "Number of cells");
    app.flag("--cfl", &cfl, "CFL number; by default the scheme's, and exact has none");
    app.flag("--steps", &steps, "Number of equal steps; exact takes none");
    app.choice("--init", &init, {"average", "point"}, "Initial values");
    app.flag("--threads", &thread_count, "Number of threads");
    app.flag("--output", &output, "Folder for the results");
    run.add_flags(app);
  }

  tp::staggered_grid grid() const { return {domain[0], domain[1], cells}; }

  tp::execution threads() const {
#ifdef _OPENMP
    return tp::threads(static_cast<int>(std::clamp<std::int64_t>(thread_count, INT_MIN, INT_MAX)));
#else
    if (thread_count != 1) throw tp::input_error("--threads needs a build with OpenMP");
    return {};
#endif
  }

  /// The solver at the end time, or where it was stopped.
  template <class Model, class Problem, class Scheme>
  auto solve(const Model& model, const Problem& problem, const Scheme& method,
             const tp::execution& execution) const {
    if (steps && *steps < 1) throw tp::input_error("--steps must be 1 or more");
    tp::settings<Model> settings{.cfl = cfl, .execution = execution};
    if (steps && time > 0 && std::isfinite(time))
      settings.fixed_step = time / static_cast<double>(*steps);
    auto solver = init == "point"
                      ? tp::solver{model, grid(), tp::point_values{problem}, method, settings}
                      : tp::solver{model, grid(), problem, method, settings};
    run.advance(solver, time, output);
    const tp::statistics& counts = solver.statistics();
    std::cout << "t = " << solver.time() << ": " << counts.steps << " steps, " << counts.retries
              << " retries, " << counts.safe_fluxes << " safe fluxes\n";
    return solver;
  }

  /// Point values of one phase of an exact solution.
  template <tp::location Where, class Function>
  auto sample(const Function& state_at) const {
    if (run.is_asked_for()) throw tp::input_error("an exact solution has no steps to checkpoint");
    static_cast<void>(threads());  // refuses a bad count
    auto field = tp::sample<Where>(grid(), tp::point_values{state_at});
    make_folder(output);
    return field;
  }
};

}  // namespace example
