#include <support/common.hpp>

namespace {

/// Of the liquid, which feels every error of the gas and of the coupling.
template <class Scheme>
double observed_order(std::ptrdiff_t cells, std::optional<double> cfl = {}) {
  const auto liquid = [&](std::ptrdiff_t n) {
    tp::solver run{support::mixture,
                   {0, 1, n},
                   support::ripples,
                   Scheme{},
                   {.cfl = cfl, .left = tp::periodic{}, .right = tp::periodic{}}};
    run.advance_to(0.1);
    return run.liquid();
  };
  const auto rows = tp::convergence_study({cells, 2 * cells}, [&](std::ptrdiff_t n) {
    return support::distance_to_finer(liquid(n), liquid(2 * n));
  });

  return rows[1].order.value_or(0);
}

}  // namespace

TEST_CASE("each scheme has its order on smooth coupled data") {
  CHECK(observed_order<tp::first_order<>>(128) >= 0.9);
  CHECK(observed_order<tp::nessyahu_tadmor<>>(256) >= 0.9);  // the paper's coupling is first order
  CHECK(observed_order<tp::muscl_hancock<>>(128) >= 1.9);
  CHECK(observed_order<tp::weno5<>>(64, 0.02) >= 4.5);
  CHECK(observed_order<tp::staggered<tp::weno5<>, tp::muscl_hancock<>>>(128) >= 1.9);
}

TEST_CASE("sources and boundaries that vary in time keep second order") {
  // A manufactured solution: m = 2 + sin(x − t) / 2 at the velocity 3, so all comes from the left.
  const auto exact = [](double x, double t) { return tp::primitive{2 + std::sin(x - t) / 2, 3.0}; };
  const tp::single_phase_model model{tp::shallow_water{1.0},
                                     [](auto x, double t, const auto& u, auto& rate) {
                                       using std::cos;
                                       rate.m = cos(x - t);
                                       rate.q = (3 + u.m / 2) * cos(x - t) - (u.v - 3);
                                     }};
  const auto rows = tp::convergence_study({100, 200}, [&](std::ptrdiff_t cells) {
    const tp::given_state inflow{[&](double t) { return exact(0, t); }};
    tp::solver run{model,
                   {0, 6, cells},
                   support::one_phase_data([&](double x) { return exact(x, 0); }),
                   tp::muscl_hancock{},
                   {.left = inflow}};
    run.advance_to(0.5);
    return tp::measure_error(run.fluid(), [&](double x) { return exact(x, 0.5); }).m.absolute.l1;
  });

  CHECK(rows[1].order.value_or(0) >= 1.9);
}
