#include <support/common.hpp>

TEST_CASE("norms of a known error") {
  tp::cell_field<> values({0, 2, 4});
  std::ranges::copy(std::array{2.0, 5.0, 2.0, -2.0}, values.mass().begin());
  const auto [m, v] = tp::measure_error(values, [](double) { return tp::primitive{2.0, 0.0}; });
  CHECK(m.absolute.l1 == 3.5);
  CHECK(m.absolute.l2 == std::sqrt(12.5));
  CHECK(m.absolute.max == 4);
  CHECK(m.relative.l1 == 3.5 / 4);
  CHECK(m.relative.l2 == 1.25);
  CHECK(m.relative.max == 2);
  CHECK(v.relative.l1 == 0);
  CHECK(support::refused<tp::input_error>("same grid", [&] {
    tp::measure_error(values, tp::cell_field<>({0, 1, 4}));
  }));
}

TEST_CASE("a convergence study finds the order of a power law") {
  const auto rows =
      tp::convergence_study({10, 30, 40}, [](std::ptrdiff_t n) { return 7 * std::pow(n, -2.5); });
  CHECK(!rows[0].order);
  CHECK(std::abs(rows[1].order.value_or(0) - 2.5) < 1e-13);
  CHECK(std::abs(rows[2].order.value_or(0) - 2.5) < 1e-13);
}
