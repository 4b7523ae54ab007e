#include <support/common.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace {

using wide = boost::multiprecision::cpp_bin_float_50;

/// The default average against the difference quotient in 50 digits, for scalars and batches.
template <class Law>
void check_average(const Law& law, const std::function<wide(wide)>& pressure, double a, double b) {
  const wide other = a == b ? wide(b) * (1 + wide(1e-25)) : wide(b);
  const auto exact = static_cast<double>((pressure(other) - pressure(a)) / (other - a));
  INFO("a = ", a, ", b / a - 1 = ", b / a - 1);
  CHECK(std::abs(tp::automatic_average{}(law, a, b) / exact - 1) < 1e-12);
  CHECK(std::abs(tp::detail::lane(
                     tp::automatic_average{}(law, support::batch(b), support::batch(a)), 0) /
                     exact -
                 1) < 1e-12);
}

/// From equal states through jumps of 1e-14 to mass ratios of 1e3, all within [low, high].
template <class Law>
void check_jumps(const Law& law, const std::function<wide(wide)>& pressure, double low,
                 double high) {
  support::random_numbers random(1);
  for (int k = 0; k < 150; ++k) {
    const double a = k % 3 == 0 ? random.log_uniform(low, high) : (k % 3 == 1 ? low : high);
    const double factor = k < 3 ? 1 : 1 + random.log_uniform(k % 2 == 0 ? 1e-14 : 1e-4, 1e3);
    check_average(law, pressure, a,
                  std::clamp(a * a < low * high ? a * factor : a / factor, low, high));
  }
}

}  // namespace

TEST_CASE("the default Roe average is right to 1e-12 for the built-in laws") {
  check_jumps(
      tp::ideal_gas{0.25}, [](const wide& m) { return 4 * m; }, 1e-3, 1e3);
  check_jumps(
      tp::shallow_water{9.0}, [](const wide& m) { return 9 * m * m / 2; }, 1e-3, 1e3);
  for (const double gamma : {0.5, 1.4, 7.0}) {
    check_jumps(
        tp::polytropic{gamma}, [=](const wide& m) { return pow(m, wide(gamma)); }, 1e-3, 1e3);
  }
}

TEST_CASE(
    "the default Roe average is right to 1e-12 near the pole, with and without a closed form") {
  for (const double m_g : {1e-4, 0.4}) {
    const auto pressure = [m_g](auto m) {
      return m * m_g / (1 - m) + m * m_g * (1 - m) / 2 + m * m * m / 2;
    };
    for (const auto& [low, high] : {std::pair{1e-3, 0.999}, std::pair{1.001, 1e3}}) {
      check_jumps(tp::incompressible_liquid{1.0, 1.0, m_g}, pressure, low, high);
      check_jumps(tp::pressure_law{pressure}, pressure, low, high);
    }
  }
}

TEST_CASE("the default Roe average is right to 1e-12 for laws whose pressures cancel") {
  // Tait's law is 0 at m = 1, and an offset hides every jump from the difference quotient.
  for (const auto& [offset, power] : {std::pair{-1.0, 7.0}, std::pair{1e7, 1.4}}) {
    const auto pressure = [c = offset, n = power](auto m) { return pow(m, n) + c; };
    check_jumps(tp::pressure_law{pressure}, pressure, 1e-2, 10);
    check_jumps(tp::pressure_law{pressure}, pressure, 1, 2);
  }
}

TEST_CASE("Gauss-Legendre has its order, and refinement meets its tolerance") {
  const tp::polytropic sixth{6.0};
  CHECK(std::abs(tp::gauss_legendre<3>{}(sixth, 1.0, 2.0) - 63) < 1e-12);
  CHECK(std::abs(tp::gauss_legendre<2>{}(sixth, 1.0, 2.0) - 63) > 0.1);

  const tp::incompressible_liquid liquid{1.0, 1.0, 0.5};
  const double exact = (liquid.pressure(0.999) - liquid.pressure(0.1)) / 0.899;
  CHECK(std::abs(tp::gauss_legendre<7>{}(liquid, 0.1, 0.999) / exact - 1) > 0.1);
  CHECK(std::abs(tp::refined_gauss_legendre{1e-6}(liquid, 0.1, 0.999) / exact - 1) < 1e-6);
  CHECK(std::abs(tp::refined_gauss_legendre{}(liquid, 0.1, 0.999) / exact - 1) < 1e-12);
}

TEST_CASE("the Gauss rules are Boost's") {
  const auto check =
      []<class Real, unsigned Points>(const tp::detail::gauss_rule<Real, Points>& rule) {
        using theirs = boost::math::quadrature::gauss<Real, Points>;
        const Real rounding = 64 * std::numeric_limits<Real>::epsilon();
        for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
          CHECK(tp::math::abs(Real(rule.nodes[k] - theirs::abscissa()[k])) < rounding);
          CHECK(tp::math::abs(Real(2 * rule.weights[k] - theirs::weights()[k])) < rounding);
        }
      };
  check(tp::detail::gauss_rule<double, 2>::get());
  check(tp::detail::gauss_rule<double, 3>::get());
  check(tp::detail::gauss_rule<long double, 7>::get());
  check(tp::detail::gauss_rule<double, 30>::get());
}
