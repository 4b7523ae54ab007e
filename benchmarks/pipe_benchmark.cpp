// What the two-fluid stepper pays per cell and stage for geometry and friction.
#include <benchmark/benchmark.h>

#include <twophase/model/two_fluid.hpp>

#include <array>

namespace tp = twophase;

namespace {

using pack = tp::detail::pack_t<double>;
constexpr std::size_t cells = 1024;

template <class V, class Kernel>
void sweep(benchmark::State& state, const Kernel& kernel) {
  std::array<double, cells> holdups{};
  std::array<double, cells> results{};
  for (std::size_t i = 0; i < cells; ++i) holdups[i] = (static_cast<double>(i) + 0.5) / cells;
  for ([[maybe_unused]] auto pass : state) {
    benchmark::DoNotOptimize(holdups);
    for (std::size_t i = 0; i < cells; i += tp::detail::lanes<V>) {
      tp::detail::put(&results[i], kernel(tp::detail::load<V>(&holdups[i])));
    }
    benchmark::DoNotOptimize(results);
  }
  state.counters["per_cell"] = benchmark::Counter(
      cells, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

template <class V>
void circle_cut(benchmark::State& state) {
  const tp::circle pipe{0.1};
  sweep<V>(state, [&](const V& holdup) {
    const auto cut = pipe.cut(holdup);
    return cut.level + cut.level_slope + cut.head + cut.liquid_wall;
  });
}

template <class V, class Law>
void cut_and_drag(benchmark::State& state) {
  const tp::two_fluid_model model{
      tp::circle{0.1}, tp::pipe_profile::straight(1), {.roughness = 5e-5}, Law{}};
  sweep<V>(state, [&](const V& holdup) {
    const auto k =
        model.drag(model.section().cut(holdup), holdup, V(V(1) + holdup), V(V(5) + holdup), holdup);
    return k.liquid_wall + k.gas_wall + k.interfacial;
  });
}

BENCHMARK_TEMPLATE(circle_cut, double);
BENCHMARK_TEMPLATE(circle_cut, pack);
BENCHMARK_TEMPLATE(cut_and_drag, double, tp::churchill);
BENCHMARK_TEMPLATE(cut_and_drag, pack, tp::churchill);
BENCHMARK_TEMPLATE(cut_and_drag, pack, tp::haaland);
BENCHMARK_TEMPLATE(cut_and_drag, pack, tp::taitel_dukler);

}  // namespace
