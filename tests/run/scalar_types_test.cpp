#include <support/common.hpp>

#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>

namespace {

template <class T, class Scheme>
auto ripples_in(const T& c_g) {
  tp::solver run{tp::triangular_model<T>{{.c_g = c_g, .rho_l = T(1)}},
                 {0, 1, 24},
                 support::ripples,
                 Scheme{},
                 {.fixed_step = 0.005, .left = tp::periodic{}, .right = tp::periodic{}}};
  const T before = run.total(tp::phase::liquid).m;
  run.advance_to(0.05);
  return std::pair{run.at(0.3).liquid.v, T(run.total(tp::phase::liquid).m - before)};
}

template <class T, class Scheme>
void check_type(double agreement, double conservation) {
  const auto [v, mass_change] = ripples_in<T, Scheme>(T(1));
  CHECK(std::abs(static_cast<double>(v) - ripples_in<double, Scheme>(1).first) < agreement);
  CHECK(std::abs(static_cast<double>(mass_change)) < conservation);
}

}  // namespace

TEST_CASE_TEMPLATE("float agrees with double, and its clock advances at t = 1e4", Scheme,
                   ALL_SCHEMES) {
  check_type<float, Scheme>(1e-5, 1e-6);
  tp::solver run{tp::triangular_model<float>{{}},
                 {-5, 5, 50},
                 support::shocks,
                 Scheme{},
                 {.fixed_step = 1e-4, .start_time = 1e4}};
  run.advance_to(1e4 + 0.01);
  CHECK(run.statistics().steps == 100);
  CHECK(run.time() == 1e4 + 0.01);
}

TEST_CASE("float runs over a dry bed") {
  tp::solver run{
      tp::single_phase_model{tp::shallow_water{9.8F}}, {-5, 5, 400}, support::jump{{1, 0}, {0, 0}}};
  run.advance_to(0.6);
  CHECK(std::abs(run.at(0).m - 4.0F / 9) < 0.01F);
  CHECK(run.statistics().steps < 250);
}

TEST_CASE("wider types agree with double, and conserve to their own rounding") {
  check_type<long double, tp::nessyahu_tadmor<>>(
      1e-13, 16 * static_cast<double>(std::numeric_limits<long double>::epsilon()));
  check_type<boost::multiprecision::cpp_bin_float_50, tp::weno5<>>(1e-13, 1e-48);
}

TEST_CASE("autodiff through a run agrees with finite differences") {
  using scheme = tp::muscl_hancock<>;
  const auto c_g = boost::math::differentiation::make_fvar<double, 1>(1.0);
  const double automatic =
      ripples_in<std::remove_const_t<decltype(c_g)>, scheme>(c_g).first.derivative(1);
  const double difference =
      (ripples_in<double, scheme>(1 + 1e-6).first - ripples_in<double, scheme>(1 - 1e-6).first) /
      2e-6;
  CHECK(std::abs(automatic / difference - 1) < 1e-6);
}
