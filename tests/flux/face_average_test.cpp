// A step's flux, with c̃² from the two sides of a face, against the flux with a refined quadrature.
#include <support/common.hpp>

namespace {

using face = std::array<tp::primitive<>, 2>;

/// Roe's flux as the kernels put it together, and the public one.
template <class V, class Law>
std::array<tp::conserved<>, 2> both_fluxes(const Law& law, const face& u) {
  const auto side = [&](const tp::primitive<>& w) {
    return tp::detail::side_of<V>(law, {tp::math::constant<V>(w.m), tp::math::constant<V>(w.v)});
  };
  const auto first_lane = [](const tp::conserved<V>& flux) {
    return tp::conserved<>{tp::detail::lane(flux.m, 0), tp::detail::lane(flux.q, 0)};
  };
  const auto left = side(u[0]);
  const auto right = side(u[1]);
  const V c2 = tp::detail::average_at_face(tp::automatic_average{}, law, left, right);
  const tp::conserved<V> in_step = tp::detail::with_entropy_fix<V>(
      tp::detail::roe_flux<V>(left, right, {left.pressure, right.pressure, c2}), left, right,
      left.derivative, right.derivative, tp::harten_hyman{}, [&] { return c2; });
  return {first_lane(in_step), first_lane(tp::roe{}.operator()<V>(law, left, right))};
}

/// A quadrature can miss a kink, so this one is split at m = 1 and at the knots of a table.
struct split_quadrature {
  template <class Law>
  double operator()(const Law& law, double a, double b) const {
    std::optional<double> kink;
    if (std::min(a, b) < 1 && 1 < std::max(a, b)) kink = 1;
    if constexpr (tp::detail::table_law<Law>) kink = law.knot_between(a, b);
    if (!kink) return tp::refined_gauss_legendre{}(law, a, b);
    return ((*kink - a) * (*this)(law, a, *kink) + (b - *kink) * (*this)(law, *kink, b)) / (b - a);
  }
};

/// How much farther off the step's flux is than the public one, in units of the rounding of their
/// terms. Those of p may have the size `hidden`.
template <class V, class Law>
double roundings_off(const Law& law, face u, double hidden) {
  using T = tp::detail::scalar_t<V>;
  double m = 0;
  double speed = 0;
  double p = hidden;
  for (tp::primitive<>& side : u) {
    side = {tp::detail::rounded(static_cast<T>(side.m)),
            tp::detail::rounded(static_cast<T>(side.v))};
    m = std::max(m, side.m);
    speed = std::max(speed, std::abs(side.v) + tp::sound_speed(law, side.m));
    p = std::max(p, std::abs(law.pressure(side.m)));
  }
  const tp::conserved<> exact = tp::roe{tp::harten_hyman{}, split_quadrature{}}(law, u[0], u[1]);
  const auto error = [&](const tp::conserved<>& flux) {
    return std::abs(flux.m - exact.m) / (m * speed + hidden / speed) +
           std::abs(flux.q - exact.q) / (m * speed * speed + p);
  };
  const auto [in_step, public_flux] = both_fluxes<V>(law, u);
  return (error(in_step) - error(public_flux)) / double{tp::detail::epsilon<T>()};
}

/// Jumps of m and v from none through rounding to strong ones, subsonic, sonic and supersonic.
template <class Law>
face random_face(support::random_numbers& random, const Law& law, double low, double high) {
  const auto jump = [&](double most) {
    const double kind = random.uniform(0, 1);
    return kind < 0.1 ? 0 : random.log_uniform(kind < 0.5 ? 1e-16 : 1e-5, most);
  };
  const auto sign = [&] { return random.uniform(-1, 1) < 0 ? -1.0 : 1.0; };
  const double a = random.log_uniform(low, high);
  const double b = std::clamp(a * std::pow(1 + jump(1e3), sign()), low, high);
  const double c = tp::sound_speed(law, a);
  const double v = c * (random.uniform(0, 1) < 0.3 ? sign() : random.uniform(-1.5, 1.5));
  const double dv = c * jump(3) * sign();
  return {{{a, v - dv / 2}, {b, v + dv / 2}}};
}

constexpr double few_roundings = 32;

template <class V, class Law>
void check_faces(const Law& law, double low, double high, double hidden = 0) {
  support::random_numbers random(29);
  for (int k = 0; k < 2000; ++k) {
    const face u = random_face(random, law, low, high);
    INFO("m = ", u[0].m, ", dm = ", u[1].m - u[0].m, ", v = ", u[0].v, ", dv = ", u[1].v - u[0].v);
    REQUIRE(roundings_off<V>(law, u, hidden) < few_roundings);
  }
}

struct law_terms {
  double power;
  double linear = 0;
  double constant = 0;
  double hidden = 0;
  double pole = 0;
  double kink = 0;
};

/// One type for all laws keeps the build short.
auto law_of(const law_terms& has) {
  return tp::pressure_law{[has](auto m) {
    return ((pow(m, has.power) + has.hidden) - has.hidden) + has.linear * m + has.constant +
           has.pole / (200 - m) + has.kink * max(m - 1, 0 * m);
  }};
}

using float_batch = tp::detail::pack_t<float>;

template <class V>
void check_callables() {
  check_faces<V>(law_of({.power = 1.3, .linear = 1}), 1e-3, 100);
  check_faces<V>(law_of({.power = 1.4}), 1e-12, 1e-6);
  check_faces<V>(law_of({.power = 1}), 0.1, 10);
  check_faces<V>(law_of({.power = 0.3}), 0.1, 10);
  check_faces<V>(law_of({.power = 7, .constant = -1}), 0.5, 2);
  check_faces<V>(law_of({.power = 1.4, .constant = 1e7}), 0.1, 10);
  check_faces<V>(law_of({.power = 1.4, .hidden = 1e4}), 0.1, 10, 1e4);
  check_faces<V>(law_of({.power = 2, .pole = 1e4}), 190, 199.9);
  check_faces<V>(law_of({.power = 1.3, .kink = 3}), 0.99, 1.01);
  // p′ is least at m = 1.
  const auto turning = law_of({.power = 0.5, .linear = 1, .pole = 0.125 * std::pow(199, 3)});
  check_faces<V>(turning, 0.999, 1.001);

  const auto gas = law_of({.power = 1.4});
  for (const double v : {-3.0, -1.0, 0.0, 0.5, 3.0}) {
    CHECK(roundings_off<V>(gas, {{{1, v}, {0, 0}}}, 0) < few_roundings);
    CHECK(roundings_off<V>(gas, {{{0, 0}, {1e-6, v / 20}}}, 0) < few_roundings);
  }
  const tp::conserved<> between_dry = both_fluxes<V>(gas, {})[0];
  CHECK((between_dry.m == 0 && between_dry.q == 0));
}

}  // namespace

TEST_CASE("a step's flux is the public one to rounding, for any callable") {
  check_callables<double>();
  check_callables<support::batch>();
  check_callables<float_batch>();
}

TEST_CASE("a step's flux is the public one to rounding, for the polytropic gas and a table") {
  check_faces<support::batch>(tp::polytropic{1.4}, 1e-3, 100);
  check_faces<support::batch>(tp::tabulated_law{{0.5, 1, 1.7, 1.9, 3}, {0.25, 1, 2.6, 3.61, 9}},
                              0.5, 3);
}

TEST_CASE("equal slopes on both sides, or noise in p, do not mislead a face") {
  const auto average = [](const auto& law, double a, double b) {
    return tp::detail::average_at_face(tp::automatic_average{}, law,
                                       tp::detail::side_of<double>(law, {a, 0}),
                                       tp::detail::side_of<double>(law, {b, 0}));
  };
  const tp::pressure_law cubic{[](auto m) { return m + (m - 1) * (m - 1) * (m - 1); }};
  CHECK(std::abs(average(cubic, 0.75, 1.25) - 1.0625) < 1e-14);
  CHECK(std::abs(average(law_of({.power = 2, .hidden = 1e10}), 1, 1 + 1e-6) - 2.000001) < 1e-14);
}

TEST_CASE("on a fine grid, hardly any face of a standing wave needs a quadrature") {
  for (const double power : {1.0, 1.3}) {
    int calls = 0;
    const tp::pressure_law law{[&](double m) { return std::pow(m, power) + m / 3; },
                               [&](double m) {
                                 ++calls;
                                 return power * std::pow(m, power - 1) + 1.0 / 3;
                               }};
    constexpr int faces = 4096;
    const auto side = [&](int i) {
      const double x = 2 * support::pi * i / faces;
      return tp::detail::side_of<double>(law, {2 + 0.2 * std::sin(x), 0.12 * std::cos(x)});
    };
    int by_quadrature = 0;
    for (int j = 0; j < faces; ++j) {
      const std::array sides{side(j), side(j + 1)};
      calls = 0;
      tp::detail::average_at_face(tp::automatic_average{}, law, sides[0], sides[1]);
      by_quadrature += calls > 0 ? 1 : 0;
    }
    CHECK(by_quadrature < faces / 50);
  }
}

TEST_CASE("the entropy fix is 0 where a fan's speeds round to 0") {
  CHECK(tp::harten_hyman{}(0.0, 1e-17, 0.0) == 0);
}
