// A short check of the results that a compiler's flags can spoil. check.sh builds it in many ways.
#include <twophase/solver.hpp>

#include <cstdio>
#include <cstdlib>

namespace tp = twophase;

namespace {

int failures = 0;

void expect(const char* what, double error, double bound) {
  if (std::abs(error) <= bound) return;
  std::printf("%s is off by %g\n", what, error);
  ++failures;
}

/// Against the C library in long double.
template <class T>
void check_functions(double bound) {
  using V = tp::detail::pack_t<T>;
  for (T x = T(0.013); x < 30; x *= T(1.37)) {
    const auto check = [&](const char* what, const V& value, long double exact) {
      expect(what, static_cast<double>(tp::detail::lane(value, 0) / exact - 1), bound);
    };
    const V v(x);
    const long double wide = x;
    check("pow", tp::math::pow(v, V(T(0.4))), std::pow(wide, static_cast<long double>(T(0.4))));
    check("exp", tp::math::exp(v), std::exp(wide));
    check("log", tp::math::log(V(v + v)), std::log(2 * wide));
    check("sin", tp::math::sin(v), std::sin(wide));
    check("cos", tp::math::cos(v), std::cos(wide));
    check("expm1", tp::detail::expm1_of(v), std::expm1(wide));
    check("log1p", tp::detail::log1p_of(v), std::log1p(wide));
    check("cbrt", tp::detail::fast_cbrt(v), std::cbrt(wide));
  }
}

}  // namespace

int main() {
  check_functions<double>(1e-14);
  check_functions<float>(3e-6);

  tp::detail::compensated_sum<double> sum{1e8};
  for (int k = 0; k < 1000000; ++k) sum.add(1e-9);
  expect("a compensated sum", sum.value - 1e8 - 1e-3, 1e-7);

  // Churchill's factor from the documentation of the `fluids` package.
  using V = tp::detail::pack_t<double>;
  const double darcy = 4e-5 * tp::detail::lane(tp::churchill{}.poiseuille(V(1e5), V(1e-4)), 0);
  expect("Churchill's factor", darcy / 0.018462624566280075 - 1, 1e-13);

  // Two fans keep v + 2 c / (γ − 1), so between them c = √1.4 − 0.2.
  tp::solver tube{tp::single_phase_model{tp::polytropic{1.4}},
                  {-5, 5, 400},
                  tp::riemann_problem<tp::primitive<>>{{1, -1}, {1, 1}}};
  tube.advance_to(2);
  expect("a polytropic middle state", tube.at(1).m / std::pow(1 - 0.2 / std::sqrt(1.4), 5) - 1,
         2e-3);

  const long double third = 1.0L / 3;
  expect("a long double's text",
         std::strtold(tp::detail::csv_number(third).c_str(), nullptr) == third ? 0 : 1, 0);
  return failures == 0 ? 0 : 1;
}
