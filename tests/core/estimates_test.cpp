#include <support/common.hpp>

namespace {

double units_in_last_place(double value, long double exact) {
  return static_cast<double>(std::abs(value - exact)) / std::ldexp(1.0, std::ilogb(exact) - 52);
}

}  // namespace

// The estimates are spoilt on purpose, so this also holds on a processor that has none.
TEST_CASE("refined estimates of 14 bits are within two units in the last place") {
  support::random_numbers random(16);
  double worst = 0;
  for (int k = 0; k < 100'000; ++k) {
    const double x = std::exp(random.uniform(-650, 650));
    const long double wide = x;
    const double spoilt = 1 + 0x1p-14 * (k % 3 == 0 ? random.uniform(-1, 1) : k % 3 == 1 ? 1 : -1);
    const support::batch lanes(x);
    worst = std::max(
        {worst, units_in_last_place(tp::detail::refined_inverse(x, spoilt / x), 1 / wide),
         units_in_last_place(tp::detail::refined_root(x, spoilt / std::sqrt(x)), std::sqrt(wide)),
         units_in_last_place(tp::detail::lane(tp::detail::fast_inverse(-lanes), 0), -1 / wide),
         units_in_last_place(tp::detail::lane(tp::detail::fast_sqrt(lanes), 0), std::sqrt(wide))});
  }
  CHECK(worst <= 2);
  CHECK(tp::detail::lane(tp::detail::fast_sqrt(support::batch(0)), 0) < 1e-145);
  CHECK(std::isnan(tp::detail::lane(tp::detail::fast_sqrt(support::batch(-1e-200)), 0)));
}
