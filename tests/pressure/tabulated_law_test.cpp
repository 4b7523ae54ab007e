#include <support/common.hpp>

namespace {

static_assert(tp::law<tp::tabulated_law<>, support::batch> && tp::law<tp::tabulated_law<float>>);

using mass_function = std::function<double(double)>;

/// Returns the number of calls that the table took.
int check_table(const mass_function& p, const mass_function& slope, double low, double high,
                double tolerance) {
  int calls = 0;
  const tp::tabulated_law table{[&](double m) { return ++calls, p(m); }, low, high, tolerance};
  support::random_numbers random(29);
  double worst_slope = 0;
  double worst_pressure = 0;
  for (int k = 0; k < 4000; ++k) {
    const double m = k == 0 ? low : k == 1 ? high : random.log_uniform(low, high);
    worst_slope = std::max(worst_slope, std::abs(table.derivative(m) / slope(m) - 1));
    worst_pressure = std::max(worst_pressure, std::abs(table.pressure(m) - p(m)) / (m * slope(m)));
  }
  INFO("from ", low, " to ", high, " within ", tolerance, " in ", calls, " calls");
  CHECK(worst_slope < tolerance);
  CHECK(worst_pressure < tolerance / 50);
  return calls;
}

/// Steps of the mass and of the pressure that vary by a factor of `unevenness`.
tp::detail::pressure_points random_points(support::random_numbers& random, int count,
                                          double unevenness) {
  tp::detail::pressure_points points{
      {random.uniform(0, 1) < 0.3 ? 0 : random.log_uniform(1e-3, 10)}, {-1}};
  while (std::ssize(points.m) < count) {
    points.add(points.m.back() + random.log_uniform(1, unevenness),
               points.p.back() + random.log_uniform(1, unevenness));
  }
  return points;
}

}  // namespace

TEST_CASE("a table follows a callable to its tolerance") {
  const mass_function gas = [](double m) { return std::pow(m, 1.3) + m; };
  const mass_function gas_slope = [](double m) { return 1.3 * std::pow(m, 0.3) + 1; };
  CHECK(check_table(gas, gas_slope, 0.1, 10, 1e-6) < 1000);
  for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
    check_table(gas, gas_slope, 1e-6, 1e6, tolerance);
    check_table([](double m) { return 3e8 * (std::pow(m / 1000, 7) - 1); },
                [](double m) { return 2.1e6 * std::pow(m / 1000, 6); }, 990, 1100, tolerance);
    check_table([](double m) { return m / (1 - m); }, [](double m) { return std::pow(1 - m, -2); },
                1e-3, 0.999, tolerance);
    check_table([](double m) { return m + 0.09 * std::sin(10 * m); },
                [](double m) { return 1 + 0.9 * std::cos(10 * m); }, 0.5, 3, tolerance);
  }
}

TEST_CASE("a table rises smoothly through any rising points") {
  support::random_numbers random(29);
  for (int trial = 0; trial < 60; ++trial) {
    const auto [m, p] =
        random_points(random, trial == 0 ? 3000 : 2 + trial % 12, trial % 2 == 0 ? 1e4 : 3);
    const tp::tabulated_law table{m, p};
    for (std::size_t i = 0; i + 1 < m.size(); ++i) {
      const double secant = (p[i + 1] - p[i]) / (m[i + 1] - m[i]);
      const double just_before = std::nextafter(m[i + 1], 0.0);
      REQUIRE(table.pressure(m[i]) == p[i]);
      REQUIRE(std::abs(table.pressure(just_before) - p[i + 1]) <
              1e-14 * (m[i + 1] * secant + std::abs(p[i + 1])));
      REQUIRE(std::abs(table.derivative(just_before) - table.derivative(m[i + 1])) < 1e-7 * secant);
      for (int k = 0; k <= 8; ++k)
        REQUIRE(table.derivative(std::lerp(m[i], m[i + 1], k / 8.0)) > 0);
    }
  }
}

TEST_CASE("two points give a line, and more a parabola") {
  const tp::tabulated_law line{{1, 3}, {5, 6}};
  CHECK((line.pressure(2.0) == 5.5 && line.derivative(1.0) == 0.5));
  const tp::tabulated_law parabola{{1, 1.1, 3, 3.5}, {1, 1.21, 9, 12.25}};
  for (const double m : {1.0, 1.05, 2.0, 3.4})
    CHECK(std::abs(parabola.derivative(m) - 2 * m) < 1e-13);
}

TEST_CASE("noise in measured points leaves each slope between the secants beside it") {
  const tp::tabulated_law table{{1, 2, 3, 4, 5}, {1, 2, 3, 4, 6}};
  CHECK((table.derivative(3.0) == 1 && table.derivative(4.0) == 1.5));
}

TEST_CASE_TEMPLATE("a table's lanes do not depend on each other", T, double, float) {
  using V = tp::detail::pack_t<T>;
  support::random_numbers random(29);
  const auto [m, p] = random_points(random, 40, 1e3);
  const tp::tabulated_law table{m, p};
  for (int trial = 0; trial < 200; ++trial) {
    const V masses = tp::detail::gather<V>(0, [&, &knots = m](std::ptrdiff_t k) {
      const double kind = random.uniform(0, 1);
      const double knot = knots[static_cast<std::size_t>(random.uniform(0, 40))];
      return kind < 0.1 && k > 0 ? std::nan("")
             : kind < 0.4        ? knot
                                 : random.uniform(knots.front(), knots.back());
    });
    for (std::ptrdiff_t k = 0; k < tp::detail::lanes<V>; ++k) {
      const T mass = tp::detail::lane(masses, k);
      const T found = tp::detail::lane(table.pressure(masses), k);
      REQUIRE((std::isnan(mass) ? std::isnan(found)
                                : found == tp::detail::lane(table.pressure(V(mass)), 0)));
    }
  }
}

TEST_CASE("a table refuses bad points, ranges and callables by their cause") {
  const auto points_refused = [](const char* words, const std::vector<double>& m,
                                 const std::vector<double>& p) {
    return support::refused<tp::input_error>(words, [&] { tp::tabulated_law{m, p}; });
  };
  const double nan = std::nan("");
  CHECK(points_refused("2 points or more", {}, {}));
  CHECK(points_refused("2 points or more", {1}, {1}));
  CHECK(points_refused("3 masses, but 2 pressures", {1, 2, 3}, {1, 2}));
  CHECK(points_refused("masses must rise, but 2 follows 3", {1, 3, 2}, {1, 2, 3}));
  CHECK(points_refused("masses must rise", {1, 1}, {1, 2}));
  CHECK(points_refused("must rise with the mass", {1, 2, 3}, {1, 2, 2}));
  CHECK(points_refused("mass must be 0 or more", {-1, 2}, {1, 2}));
  CHECK(points_refused("mass must be 0 or more, but is nan", {1, nan}, {1, 2}));
  CHECK(points_refused("at m = 2 must be finite", {1, 2}, {1, nan}));
  CHECK(support::refused<tp::input_error>("of its type", [] {
    tp::tabulated_law<float>{{1, 2}, {1, 1e50}};
  }));

  const auto tabulate = [](const mass_function& p, double low, double high,
                           double tolerance = 1e-6) {
    return [=] { tp::tabulated_law{p, low, high, tolerance}; };
  };
  const mass_function root = [](double m) { return std::sqrt(m - 1); };
  CHECK(support::refused<tp::input_error>("is empty", tabulate(root, 2, 2)));
  CHECK(support::refused<tp::input_error>("is empty", tabulate(root, 3, 2)));
  CHECK(support::refused<tp::input_error>("least mass", tabulate(root, 0, 2)));
  CHECK(support::refused<tp::input_error>("greatest mass", tabulate(root, 2, nan)));
  CHECK(support::refused<tp::input_error>("tolerance", tabulate(root, 2, 3, 0)));
  CHECK(support::refused<tp::input_error>("must be finite", tabulate(root, 0.5, 2)));
  CHECK(support::refused<tp::input_error>("must rise",
                                          tabulate([](double m) { return std::sin(m); }, 1, 2)));
  const mass_function kinked = [](double m) { return std::max(m, 3 * m - 3.2); };
  const mass_function noisy = [](double m) { return m + 1e-9 * std::sin(1e12 * m); };
  CHECK(support::refused<tp::convergence_error>("at m = 1.", tabulate(kinked, 1, 2)));
  CHECK(support::refused<tp::convergence_error>("exact enough", tabulate(noisy, 1, 2, 1e-8)));
}

TEST_CASE("a table refuses a mass outside its range") {
  const tp::tabulated_law table{{1, 2, 3}, {1, 4, 9}};
  CHECK(support::refused<tp::input_error>("3.000001 is outside the table's range from 1 to 3",
                                          [&] { table.pressure(3.000001); }));
  CHECK(support::refused<tp::input_error>("0.5 is outside",
                                          [&] { table.derivative(support::batch(0.5)); }));
  CHECK(table.pressure(std::nextafter(3.0, 4.0)) == doctest::Approx(9));
}
