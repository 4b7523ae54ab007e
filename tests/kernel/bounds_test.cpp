// The bounds of a tile may spare a search, but must change no result.
#include <support/common.hpp>

TEST_CASE("the bounds of the sound speed hold throughout a range of masses") {
  support::random_numbers random(16);
  const auto check = [&](const auto& law, double least, double greatest) {
    const double low = random.uniform(least, greatest);
    const double high = random.uniform(low, greatest);
    const auto c2 = tp::detail::sound_bounds(law, tp::detail::bounds<double>{low, high});
    for (int k = 0; k <= 20; ++k) {
      const double here = law.derivative(std::lerp(low, high, k / 20.0));
      REQUIRE((c2.low <= here && here <= c2.high));
    }
  };
  for (int trial = 0; trial < 200; ++trial) {
    check(tp::shallow_water{9.81}, 0, 5);
    check(tp::polytropic{random.uniform(0.3, 7)}, 0.01, 5);
    check(tp::incompressible_liquid{1.0, 1.0, random.uniform(0.01, 5)}, 0, 0.999);
    check(tp::incompressible_liquid{1.0, 1.0, random.uniform(0.01, 5)}, 1.001, 5);
  }
}
