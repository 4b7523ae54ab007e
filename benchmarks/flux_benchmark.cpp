// Each flux kernel alone, by law and Roe average, in seconds per face.
#include "support.hpp"

#include <benchmark/benchmark.h>

namespace {

namespace tp = twophase;
using tp::detail::index;

template <class V, class Flux, class Law>
void add(const std::string& name, const Flux& flux, const Law& law) {
  using T = tp::detail::scalar_t<V>;
  const std::string path = std::string(sizeof(T) == 4 ? "/float" : "/double") +
                           (tp::detail::batch<V> ? "/simd" : "/scalar");
  benchmark::RegisterBenchmark((name + path).c_str(), [=](benchmark::State& state) {
    constexpr index faces = 512;
    std::vector<T> m(faces + 1);
    std::vector<T> v(faces + 1, T(0.3));
    std::vector<T> result(2 * faces);
    for (std::size_t i = 0; i < m.size(); ++i)
      m[i] = T(bench::wave(static_cast<double>(i) / 50).m / 4);

    const tp::detail::primitive_rows<T> cells{m.data() + 1, v.data() + 1};
    const tp::detail::rows<T> out{result.data(), result.data() + faces};
    for ([[maybe_unused]] auto turn : state) {
      tp::detail::for_each<V>({0, faces}, [=](index i) {
        out.set(i, flux(law, cells.template at<V>(i - 1), cells.template at<V>(i)));
      });
      benchmark::DoNotOptimize(result.data());
      benchmark::ClobberMemory();
    }
    state.counters["per_face"] = {
        faces, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
  });
}

template <class V, class T = tp::detail::scalar_t<V>>
bool add_all() {
  const tp::shallow_water water{T(1)};
  const tp::incompressible_liquid liquid{T(1), T(1), T(2)};
  add<V>("roe/ideal_gas", tp::roe{}, tp::ideal_gas{T(1)});
  add<V>("roe/shallow_water", tp::roe{}, water);
  add<V>("roe/polytropic", tp::roe{}, tp::polytropic{T(1.4)});
  add<V>("roe/lambda_cubic", tp::roe{}, tp::pressure_law{[](auto m) { return m * m * m; }});
  add<V>("roe/lambda_pow", tp::roe{}, tp::pressure_law{[](auto m) { return pow(m, 1.4); }});
  add<V>("roe/liquid/closed_form", tp::roe{}, liquid);
  add<V>("roe/liquid/gauss_3", tp::roe{tp::harten_hyman{}, tp::gauss_legendre<3>{}}, liquid);
  add<V>("roe/liquid/gauss_7", tp::roe{tp::harten_hyman{}, tp::gauss_legendre<7>{}}, liquid);
  add<V>("roe/liquid/refined", tp::roe{tp::harten_hyman{}, tp::refined_gauss_legendre{}}, liquid);
  add<V>("roe_without_fix/shallow_water", tp::roe{tp::no_entropy_fix{}}, water);
  add<V>("hlle/shallow_water", tp::hlle{}, water);
  add<V>("rusanov/shallow_water", tp::rusanov{}, water);
  return true;
}

const bool added = add_all<double>() && add_all<tp::detail::pack_t<double>>() && add_all<float>() &&
                   add_all<tp::detail::pack_t<float>>();

}  // namespace
