// Shallow water as a user's system, against the built-in model.
#include "support.hpp"

#include <cstdio>

namespace {

namespace tp = twophase;

struct own_shallow_water {
  static constexpr std::size_t size = 2;

  template <tp::number V>
  std::array<V, 2> flux(const std::array<V, 2>& u) const {
    return {u[1], u[1] * u[1] / u[0] + u[0] * u[0] / 2};
  }

  template <tp::number V>
  V max_speed(const std::array<V, 2>& u) const {
    return tp::math::abs(V(u[1] / u[0])) + tp::math::sqrt(u[0]);
  }
};

void compare(const char* name, const auto& scheme) {
  constexpr std::ptrdiff_t cells = 16384;
  const tp::point_values start{[](double x) {
    const auto [m, q] = to_conserved(bench::wave(x));
    return std::array{m, q};
  }};
  const tp::solver own{tp::system_model{own_shallow_water{}},
                       {-5, 5, cells},
                       start,
                       scheme,
                       {.left = tp::periodic{}, .right = tp::periodic{}}};
  const auto built_in = bench::ring(tp::single_phase_model{tp::shallow_water{1.0}}, scheme, cells);
  const std::vector<double> best =
      bench::best_of(60, {bench::step_timer(built_in), bench::step_timer(own)});
  std::printf("%-20s %9.2f %9.2f %6.2f\n", name, best[0], best[1], best[1] / best[0]);
}

}  // namespace

int main() {
  std::printf("%-20s %9s %9s %6s\n", "ns a cell and step", "built in", "own", "ratio");
  compare("NT", tp::nessyahu_tadmor{});
  compare("MUSCL-Hancock", tp::muscl_hancock{});
  compare("WENO5", tp::weno5{});
}
