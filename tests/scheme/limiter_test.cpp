#include <support/common.hpp>

TEST_CASE("limiters follow their functions of the slope ratio") {
  for (const double r : {-2.0, -0.1, 0.0, 0.2, 0.45, 0.8, 1.0, 1.6, 2.5, 9.0}) {
    for (const double b : {3.0, -0.5}) {
      const auto matches = [&](const auto& limiter, double phi) {
        return std::abs(limiter(r * b, b) - std::max(phi, 0.0) * b) < 1e-14 &&
               limiter(r * b, b) == limiter(b, r * b);
      };
      CHECK(matches(tp::minmod{}, std::min(r, 1.0)));
      CHECK(matches(tp::generalised_minmod{1.3}, std::min({1.3 * r, (1 + r) / 2, 1.3})));
      CHECK(matches(tp::monotonised_central{}, std::min({2 * r, (1 + r) / 2, 2.0})));
      CHECK(matches(tp::van_leer{}, (r + std::abs(r)) / (1 + std::abs(r))));
      CHECK(matches(tp::superbee{}, std::max(std::min(2 * r, 1.0), std::min(r, 2.0))));
    }
  }
}
