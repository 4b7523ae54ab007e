// Whole steps with all checks, in ns per cell and step.
#include "../examples/support/hilly_setup.hpp"
#include "support.hpp"

#include <benchmark/benchmark.h>

namespace {

namespace tp = twophase;

template <class Model, class Scheme, class Path = tp::vector_path<>>
void add(const std::string& name, const Model& model, const Scheme& scheme, Path path = {}) {
  benchmark::RegisterBenchmark(name.c_str(),
                               [=](benchmark::State& state) {
                                 auto solver = bench::ring(model, scheme, state.range(), {}, path);
                                 const auto cells = static_cast<double>(state.range());
                                 double steps = 0;
                                 const double seconds = bench::seconds_of([&] {
                                   for ([[maybe_unused]] auto turn : state)
                                     steps += bench::take_steps(solver, std::max(2.0, 1e5 / cells));
                                 });
                                 state.counters["ns_per_cell_step"] =
                                     1e9 * seconds / (steps * cells);
                               })
      ->Arg(256)
      ->Arg(4096)
      ->Arg(16384)
      ->Arg(262144)
      ->Arg(4194304);
}

template <class Scheme>
bool add_scheme(const std::string& name, const Scheme& scheme) {
  const tp::single_phase_model water{tp::shallow_water{1.0}};
  const tp::triangular_model mixture{{.c_g = 1.0, .rho_l = 1.0}};
  add("shallow_water/" + name + "/simd", water, scheme);
  add("shallow_water/" + name + "/scalar", water, scheme, tp::scalar_path{});
  add("shallow_water/" + name + "/float", tp::single_phase_model{tp::shallow_water{1.0F}}, scheme);
  add("triangular/" + name + "/simd", mixture, scheme);
  add("triangular/" + name + "/scalar", mixture, scheme, tp::scalar_path{});
  return true;
}

const bool added = add_scheme("roe", tp::first_order{}) &&
                   add_scheme("nt", tp::nessyahu_tadmor{}) &&
                   add_scheme("muscl", tp::muscl_hancock{}) && add_scheme("weno", tp::weno5{});

void hilly_line(benchmark::State& state) {
  auto solver = example::hilly_line(state.range());
  const double seconds = bench::seconds_of([&] {
    for ([[maybe_unused]] auto turn : state) solver.advance_to(solver.time() + 1);
  });
  state.counters["simulated_s_per_s"] = solver.time() / seconds;
  state.counters["ns_per_cell_step"] =
      1e9 * seconds / static_cast<double>(solver.statistics().steps * state.range());
}

BENCHMARK(hilly_line)->Arg(100)->Arg(1000);

}  // namespace
