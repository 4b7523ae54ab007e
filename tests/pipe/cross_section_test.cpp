#include <doctest/doctest.h>

#include "checks.hpp"

#include <twophase/pipe/circle.hpp>
#include <twophase/pipe/rectangle.hpp>
#include <twophase/pressure/law.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <numbers>
#include <vector>

namespace tp = twophase;
using namespace pipe_checks;

namespace {

static_assert(tp::cross_section<tp::circle, pack> && tp::cross_section<tp::rectangle, pack>);
static_assert(!tp::cross_section<double>);
static_assert(tp::law<tp::hydrostatic_law<tp::circle>, pack>);

// Fixed point with 800 binary places: the moment of a film of holdup 1e-100 is 1e-167.
using wide = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                           boost::multiprecision::et_off>;
constexpr int places = 800;

wide widen(double x) {
  int exponent = 0;
  const auto mantissa = static_cast<long long>(std::ldexp(std::frexp(x, &exponent), 53));
  return wide(mantissa) << (places + exponent - 53);
}

double narrow(const wide& x) {
  return std::ldexp(x.convert_to<double>(), -places);
}

wide times(const wide& a, const wide& b) {
  return a * b / widen(1);
}

/// The Taylor series of the sine (power 1) or the cosine (power 0).
wide trigonometric(const wide& x, int power) {
  const wide x2 = times(x, x);
  wide sum = 0;
  for (wide term = power == 1 ? x : widen(1); term != 0; power += 2) {
    sum += term;
    term = -times(term, x2) / ((power + 1) * (power + 2));
  }
  return sum;
}

/// The textbook formulas for the diameter 2, at the angle that Newton's method finds.
tp::section_cut<> exact_cut(double holdup) {
  static const wide pi = [] {
    wide x = widen(3);
    for (int i = 0; i < 6; ++i) x += trigonometric(x, 1);
    return x;
  }();
  const double guess = std::cbrt(1.5 * std::numbers::pi * std::min(holdup, 1 - holdup));
  wide theta = holdup < 0.5 ? widen(guess) : pi - widen(guess);
  wide sine;
  wide cosine;
  for (int i = 0; i < 7; ++i) {
    sine = trigonometric(theta, 1);
    cosine = trigonometric(theta, 0);
    theta -= ((theta - times(sine, cosine) - times(pi, widen(holdup))) << places) /
             (2 * times(sine, sine));
  }
  const wide moment = sine - times(theta, cosine) - times(sine, times(sine, sine)) / 3;
  return {.level = narrow(widen(1) - cosine),
          .level_slope = std::numbers::pi / narrow(2 * sine),
          .head = narrow(moment) / std::numbers::pi,
          .liquid_wall = narrow(2 * theta),
          .gas_wall = narrow(2 * (pi - theta)),
          .interface_width = narrow(2 * sine)};
}

std::vector<double> holdups() {
  std::vector<double> all;
  for (int i = 1; i <= 100; i += 3) all.push_back(std::pow(10.0, -i));
  for (int i = 1; i < 100; ++i) all.push_back(i / 100.0);
  for (int i = 2; i <= 16; ++i) all.push_back(1 - std::pow(10.0, -i));
  return all;
}

}  // namespace

TEST_CASE("circle: scalar and SIMD cuts agree with multiprecision from empty to full") {
  const tp::circle pipe{2};
  for (const double holdup : holdups()) {
    CAPTURE(holdup);
    const tp::section_cut<> exact = exact_cut(holdup);
    const tp::section_cut<> one = pipe.cut(holdup);
    const tp::section_cut<pack> many = pipe.cut(pack(holdup));
    const auto check = [](double scalar, const pack& vector, double expected) {
      CHECK(scalar == near(expected, 1e-12));
      CHECK(lane(vector, 0) == near(expected, 1e-12));
    };
    check(one.level, many.level, exact.level);
    check(one.level_slope, many.level_slope, exact.level_slope);
    check(one.head, many.head, exact.head);
    check(one.liquid_wall, many.liquid_wall, exact.liquid_wall);
    check(one.gas_wall, many.gas_wall, exact.gas_wall);
    check(one.interface_width, many.interface_width, exact.interface_width);
    CHECK(pipe.holdup_at(exact.level) == near(holdup, 1e-12));
  }
}

TEST_CASE("circle: empty, half full and full") {
  const tp::circle pipe{0.1};
  const double pi = std::numbers::pi;
  CHECK(lane(pipe.cut(pack(0.0)).level, 0) == 0);
  CHECK(lane(pipe.cut(pack(1.0)).level, 0) == 0.1);
  CHECK(std::isfinite(pipe.cut(0.0).level_slope));
  CHECK(pipe.holdup_at(-1) == 0);
  CHECK(pipe.holdup_at(1) == 1);
  CHECK(liquid_hydraulic_diameter(pipe.cut(0.0), 0.0, pipe.area()) == 0);
  CHECK(liquid_hydraulic_diameter(pipe.cut(0.5), 0.5, pipe.area()) == near(0.1, 1e-14));
  CHECK(gas_hydraulic_diameter(pipe.cut(0.0), 0.0, pipe.area()) == near(0.1, 1e-14));
  CHECK(gas_hydraulic_diameter(pipe.cut(0.5), 0.5, pipe.area()) ==
        near(0.1 * pi / (pi + 2), 1e-14));
}

TEST_CASE("rectangle: a channel 2 wide and 4 high, a quarter full") {
  const tp::rectangle channel{2, 4};
  const tp::section_cut<> cut = channel.cut(0.25);
  CHECK(cut.level == 1);
  CHECK(cut.level_slope == 4);
  CHECK(cut.liquid_wall == 4);
  CHECK(cut.gas_wall == 8);
  CHECK(cut.interface_width == 2);
  CHECK(channel.holdup_at(1) == 0.25);
  CHECK(liquid_hydraulic_diameter(cut, 0.25, channel.area()) == 2);
  CHECK(gas_hydraulic_diameter(cut, 0.25, channel.area()) == 2.4);
}

TEST_CASE("hydrostatic law: shallow water in a channel, and p' is the slope of p in a circle") {
  const tp::hydrostatic_law channel{tp::rectangle{2, 4}, 1000, 10};
  CHECK(channel.pressure(250.0) == near(10 * 4 * 250.0 * 250.0 / 2000, 1e-14));
  CHECK(channel.derivative(250.0) == near(10, 1e-14));
  CHECK(lane(channel.inclined(pack(0.5)).derivative(pack(250.0)), 0) == near(5, 1e-14));
  CHECK(channel.inclined(0.0).derivative(250.0) == 0);

  const tp::hydrostatic_law pipe{tp::circle{0.1}, 1000, 9.81};
  CHECK(tp::detail::allows_dry<double>(pipe));
  for (const double m : {1e-50, 1.0, 300.0, 500.0, 700.0, 990.0}) {
    const double step = 1e-6 * m;
    CHECK((pipe.pressure(m + step) - pipe.pressure(m - step)) / (2 * step) ==
          near(pipe.derivative(m), 1e-8));
  }
}

TEST_CASE("cross-sections refuse bad sizes") {
  for (const double bad : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    CHECK(refuses([&] { return tp::circle{bad}; }, "diameter"));
    CHECK(refuses([&] { return tp::rectangle{bad, 1}; }, "width"));
    CHECK(refuses([&] { return tp::rectangle{1, bad}; }, "height"));
    CHECK(refuses([&] { return tp::hydrostatic_law{tp::circle{1}, bad, 1}; }, "density"));
  }
  CHECK(refuses([] { return tp::circle{1e200}; }, "area"));
  CHECK(refuses([] { return tp::circle{1}.holdup_at(std::nan("")); }, "level"));
}
