#include <support/common.hpp>

namespace {

static_assert(tp::law<tp::ideal_gas<>> && tp::law<tp::polytropic<>, support::batch>);
static_assert(!tp::law<double> && !tp::law<tp::roe<>>);
static_assert(!tp::numerical_flux<tp::ideal_gas<>> && !tp::numerical_flux<tp::minmod>);
static_assert(!tp::scheme<tp::roe<>> && !tp::limiter<tp::hlle> && !tp::real<int>);
static_assert(!std::convertible_to<tp::primitive<>, tp::conserved<>>);

}  // namespace

TEST_CASE("the liquid's law is the paper's, on both sides of its pole") {
  const double c_g = 0.3;
  const double rho = 2;
  const double m_g = 0.7;
  const tp::incompressible_liquid liquid{c_g, rho, m_g};
  for (const double m : {0.01, 1.9, 2.1, 7.0}) {
    const double p = m * m_g / ((rho - m) * c_g) + m * m_g / (2 * rho * rho) * (rho - m) +
                     m * m * m / (2 * rho * rho);
    const double slope = m_g * rho / ((rho - m) * (rho - m) * c_g) + m_g / (2 * rho) -
                         m * m_g / (rho * rho) + 3 * m * m / (2 * rho * rho);
    CHECK(std::abs(liquid.pressure(m) / p - 1) < 1e-14);
    CHECK(std::abs(liquid.derivative(m) / slope - 1) < 1e-14);
  }
}

TEST_CASE("a callable is differentiated, for scalars and for batches") {
  const tp::pressure_law law{[](auto m) {
    return 2 * pow(m, 1.4) + exp(m / 3) * log(m + 1) - 1 / sqrt(m) + tanh(m) + sin(m) * atan(m) +
           select(m > 1, m * m, m);
  }};
  for (const double m : {0.3, 2.5}) {
    const double slope =
        2.8 * std::pow(m, 0.4) + std::exp(m / 3) * (std::log(m + 1) / 3 + 1 / (m + 1)) +
        0.5 * std::pow(m, -1.5) + std::pow(std::cosh(m), -2) + std::cos(m) * std::atan(m) +
        std::sin(m) / (1 + m * m) + (m > 1 ? 2 * m : 1);
    CHECK(std::abs(law.derivative(m) / slope - 1) < 1e-14);
    CHECK(std::abs(tp::detail::lane(law.derivative(support::batch(m)), 0) / slope - 1) < 1e-14);
  }
}

TEST_CASE("a callable may use the library's functions too") {
  namespace math = tp::math;
  const tp::pressure_law law{[](auto m) {
    return math::pow(m, 1.5) + math::sqrt(math::exp(m)) + math::log(math::max(m, math::abs(-m))) +
           math::select(m > 1, math::sin(m), math::cos(m));
  }};
  const double slope = 3 + std::exp(2) / 2 + 0.25 + std::cos(4);
  CHECK(std::abs(law.derivative(4.0) / slope - 1) < 1e-14);
  CHECK(std::abs(tp::detail::lane(law.derivative(support::batch(4.0)), 0) / slope - 1) < 1e-14);
}

TEST_CASE("the power of a batch is the scalar one, special cases included") {
  for (const double base : {0.0, 1e-305, 1e-20, 0.7, 1.0, 3e5, 1e305, -2.0}) {
    for (const double exponent : {0.0, 0.4, 1.0, -1.0, 3.0}) {
      const double expected = std::pow(base, exponent);
      const double power =
          tp::detail::lane(tp::math::pow(support::batch(base), support::batch(exponent)), 0);
      INFO(base, " ^ ", exponent);
      CHECK((power == expected || std::abs(power / expected - 1) < 1e-12 ||
             (std::isnan(power) && std::isnan(expected))));
    }
  }
}

TEST_CASE("constants out of range are refused by name") {
  CHECK(support::refused<tp::input_error>("C_G", [] { tp::ideal_gas{-1.0}; }));
  CHECK(support::refused<tp::input_error>("gravity", [] { tp::shallow_water{0.0}; }));
  CHECK(support::refused<tp::input_error>("gamma", [] { tp::polytropic{std::nan("")}; }));
  CHECK(support::refused<tp::input_error>(
      "density", [] { tp::triangular_model{{.c_g = 1.0, .rho_l = -1.0}}; }));
  CHECK(support::refused<tp::input_error>("theta", [] { tp::generalised_minmod{2.5}; }));
}
