// The speed ratios of docs/performance.md, each from jobs that take turns in this one run.
#include "../examples/support/paper_setup.hpp"
#include "support.hpp"

#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

#include <cstdio>

namespace {

namespace tp = twophase;
using job = std::function<double()>;

const tp::single_phase_model water{tp::shallow_water{1.0}};
const tp::triangular_model mixture{{.c_g = 1.0, .rho_l = 1.0}};

void report(const std::string& what, const job& first, const job& second, int turns = 40) {
  const std::vector<double> best = bench::best_of(turns, {first, second});
  std::printf("%-52s %9.2f %9.2f %7.2f\n", what.c_str(), best[0], best[1], best[0] / best[1]);
}

template <class Path = tp::vector_path<>>
job steps(const auto& model, const auto& scheme, std::ptrdiff_t cells = 16384,
          const tp::execution& execution = {}, Path path = {}) {
  return bench::step_timer(bench::ring(model, scheme, cells, execution, path));
}

/// The time of `roots` square roots and `divisions` divisions a cell, and nothing else.
job divider(int roots, int divisions) {
  using V = tp::detail::pack_t<double>;
  return [=] {
    std::vector<double> in(1024, 1.2345);
    std::vector<double> out(1024);
    const auto ns_of = [&](const auto& operation) {
      return 1e9 / (1024 * 500) * bench::seconds_of([&] {
               for (int turn = 0; turn < 500; ++turn) {
                 tp::detail::for_each<V>(
                     {0, 1024}, [=, from = in.data(), to = out.data()](std::ptrdiff_t i) {
                       tp::detail::put(to + i, operation(tp::detail::load<V>(from + i)));
                     });
               }
             });
    };
    return roots * ns_of([](const V& x) { return tp::math::sqrt(x); }) +
           divisions * ns_of([](const V& x) { return V(1) / x; });
  };
}

/// The time to copy two fields of 4 million cells.
job memory() {
  auto from = std::make_shared<std::vector<double>>(8'000'000, 1.0);
  auto to = std::make_shared<std::vector<double>>(*from);
  return [=] { return 1e9 / 4e6 * bench::seconds_of([&] { *to = *from; }); };
}

void report_scheme(const std::string& name, const auto& scheme) {
  report(name + ": scalar / vector, two phases",
         steps(mixture, scheme, 16384, {}, tp::scalar_path{}), steps(mixture, scheme), 15);
  report(name + ": two phases / one", steps(mixture, scheme), steps(water, scheme));
  report(name + ": double / float", steps(water, scheme),
         steps(tp::single_phase_model{tp::shallow_water{1.0F}}, scheme));
  report(name + ": 4 million / 16,384 cells", steps(water, scheme, 4'000'000), steps(water, scheme),
         6);
#ifdef _OPENMP
  for (const std::ptrdiff_t cells : {256, 4096, 1'000'000}) {
    report(name + ": 1 / 2 threads, " + std::to_string(cells) + " cells",
           steps(mixture, scheme, cells), steps(mixture, scheme, cells, tp::threads(2)), 12);
  }
#endif
}

void report_laws(const std::string& name, const auto& scheme) {
  const auto over_water = [&](const std::string& what, const auto& law) {
    report(name + ": " + what + " / water", steps(tp::single_phase_model{law}, scheme),
           steps(water, scheme), 100);
  };
  const auto gas = [](auto m) { return pow(m, 1.3) + m; };
  over_water("lambda m^2 / 2", tp::pressure_law{[](auto m) { return m * m / 2; }});
  over_water("lambda m^1.3 + m", tp::pressure_law{gas});
  over_water("polytropic", tp::polytropic{1.4});
  over_water("table", tp::tabulated_law{gas, 0.1, 10});
  over_water("six points",
             tp::tabulated_law{{0.5, 1, 1.7, 1.9, 2.05, 3}, {0.4, 1, 2.1, 2.46, 2.73, 4.66}});
  // So many that most cells have a piece to themselves.
  std::vector<double> masses(20'000);
  std::ranges::generate(masses, [m = 1.7]() mutable { return m += 3e-5; });
  std::vector<double> pressures(masses.size());
  std::ranges::transform(masses, pressures.begin(), gas);
  over_water("20,000 points", tp::tabulated_law{masses, pressures});
}

/// Whole runs with their set-up, in microseconds.
void report_time_to_accuracy() {
  const auto exact = example::exact_experiment(1);
  const auto paper = [] {
    tp::solver run{mixture,
                   {-5, 5, 256},
                   tp::point_values{example::paper_data(1)},
                   example::paper_roe,
                   {.fixed_step = 1.0 / 1024},
                   tp::scalar_path{}};
    run.advance_to(1);
    return run;
  };
  const auto ours = [](std::ptrdiff_t cells) {
    tp::solver run{mixture, {-5, 5, cells}, example::paper_data(1)};
    run.advance_to(1);
    return run;
  };
  const auto goal = example::percent_errors(paper().liquid(), exact);
  const auto reaches = [&](std::ptrdiff_t cells) {
    const auto errors = example::percent_errors(ours(cells).liquid(), exact);
    return errors[0] <= goal[0] && errors[1] <= goal[1];
  };
  // The error jumps about with the places of the shocks, so no finer grid may fail either.
  std::ptrdiff_t cells = 256;
  while (reaches(cells - 1)) --cells;
  report(
      "paper's best run / default at " + std::to_string(cells) + " cells, in us",
      [&] { return 1e6 * bench::seconds_of(paper); },
      [&] { return 1e6 * bench::seconds_of([&] { ours(cells); }); });
}

}  // namespace

int main() {
  std::printf("%td doubles a batch; ns per cell and step\n%-52s %9s %9s %7s\n",
              tp::detail::lanes<tp::detail::pack_t<double>>, "", "first", "second", "ratio");
  report_scheme("Roe", tp::first_order{});
  report_scheme("MUSCL-Hancock", tp::muscl_hancock{});
  report_scheme("NT", tp::nessyahu_tadmor{});
  report_scheme("WENO5", tp::weno5{});
  report_laws("Roe", tp::first_order{});
  report_laws("MUSCL-Hancock", tp::muscl_hancock{});
  report("Roe, one phase / 2 roots and 2 divisions", steps(water, tp::first_order{}),
         divider(2, 2));
  report("Roe, two phases / 3 roots and 6 divisions", steps(mixture, tp::first_order{}),
         divider(3, 6));
  report("Roe, 4 million cells / copying them", steps(water, tp::first_order{}, 4'000'000),
         memory(), 6);
  report_time_to_accuracy();
}
