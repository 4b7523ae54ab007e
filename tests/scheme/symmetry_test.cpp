#include <support/common.hpp>

namespace {

support::two_phase_data mirrored(const support::two_phase_data& data) {
  return [data](double x) {
    const auto [gas, liquid] = data(-x);
    return tp::two_phase_state<>{{gas.m, -gas.v}, {liquid.m, -liquid.v}};
  };
}

/// The largest difference between `a[i]` and `b[place(i)]`, with b's velocity times `sign`.
template <class Field>
double distance_under(const Field& a, const Field& b, double sign,
                      const std::function<std::ptrdiff_t(std::ptrdiff_t)>& place) {
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < a.size(); ++i) {
    largest = std::max(
        {largest, std::abs(a[i].m - b[place(i)].m), std::abs(a[i].v - sign * b[place(i)].v)});
  }
  return largest;
}

const tp::settings<tp::triangular_model<>> ring{.left = tp::periodic{}, .right = tp::periodic{}};

}  // namespace

TEST_CASE_TEMPLATE("mirrored data give the mirrored result", Scheme, ALL_SCHEMES) {
  for (const auto& data : {support::ripples, support::rough}) {
    tp::solver run{support::mixture, {0, 1, 61}, data, Scheme{}};
    tp::solver image{support::mixture, {-1, 0, 61}, mirrored(data), Scheme{}};
    run.advance_to(0.02);
    image.advance_to(0.02);
    CHECK(distance_under(run.gas(), image.gas(), -1, [](auto i) { return 61 - i; }) < 1e-10);
    CHECK(distance_under(run.liquid(), image.liquid(), -1, [](auto i) { return 60 - i; }) < 1e-10);
  }
}

TEST_CASE_TEMPLATE("random hard data, mirrored, take the same repairs", Scheme, ALL_SCHEMES) {
  support::random_numbers random(3);
  const auto state = [&] {
    return tp::two_phase_state<>{{random.log_uniform(0.01, 1), random.uniform(-6, 6)},
                                 {random.uniform(0.01, 0.6), random.uniform(-3, 3)}};
  };
  for (int k = 0; k < 40; ++k) {
    const support::two_phase_data data = tp::riemann_problem<>{state(), state(), 0.013};
    tp::solver run{support::mixture, {-1, 1, 24}, data, Scheme{}};
    tp::solver image{support::mixture, {-1, 1, 24}, mirrored(data), Scheme{}};
    support::take_steps(run, 5);
    support::take_steps(image, 5);
    CHECK(distance_under(run.liquid(), image.liquid(), -1, [](auto i) { return 23 - i; }) < 1e-9);
  }
}

TEST_CASE_TEMPLATE("periodic data shifted by 7 cells give the shifted result", Scheme,
                   ALL_SCHEMES) {
  // Cell i of the second grid is cell i + 7 of the first, with the same values to the last bit.
  const std::ptrdiff_t n = 1024;
  const auto shifted = [&](std::ptrdiff_t by) {
    const support::two_phase_data data = [=](double x) {
      return support::rough(std::fmod(x + static_cast<double>(by) / n, 1));
    };
    tp::solver run{support::mixture, {0, 1, n}, tp::point_values{data}, Scheme{}, ring};
    support::take_steps(run, 200);
    return run;
  };
  const auto run = shifted(0);
  const auto moved = shifted(7);
  const auto place = [&](std::ptrdiff_t i) { return (i + 7) % n; };
  CHECK(distance_under(moved.gas(), run.gas(), 1, place) == 0);
  CHECK(distance_under(moved.liquid(), run.liquid(), 1, place) == 0);
  CHECK(run.gas()[0].m == run.gas()[n].m);
  CHECK(run.statistics().safe_fluxes > 0);
}

TEST_CASE_TEMPLATE("walls act as the mirrored run on a doubled domain, however few the cells",
                   Scheme, ALL_SCHEMES) {
  const tp::point_values symmetric{support::two_phase_data([](double x) {
    const double even = std::cos(support::pi * x);
    const double odd = std::sin(support::pi * x);
    return tp::two_phase_state<>{{1 + 0.3 * even, 0.4 * odd}, {0.4 - 0.1 * even, -0.2 * odd}};
  })};
  for (const std::ptrdiff_t n : {1, 2, 3, 7, 17, 40}) {
    tp::solver walls{support::mixture,
                     {0, 1, n},
                     symmetric,
                     Scheme{},
                     {.left = tp::wall{}, .right = tp::wall{}}};
    for (const auto& u : tp::detail::solver_access::integrator_of(walls).state()) {
      for (std::ptrdiff_t depth = 1; depth <= tp::detail::ghost_width; ++depth) {
        u.set(-depth, tp::conserved{std::nan(""), std::nan("")});
        u.set(n + depth, tp::conserved{std::nan(""), std::nan("")});
      }
    }
    tp::solver both{support::mixture, {-1, 1, 2 * n}, symmetric, Scheme{}, ring};
    const double gas = walls.total(tp::phase::gas).m;
    walls.advance_to(0.7);
    both.advance_to(0.7);
    INFO(n, " cells");
    CHECK(distance_under(walls.gas(), both.gas(), 1, [=](auto i) { return n + i; }) < 1e-12);
    CHECK(distance_under(walls.liquid(), both.liquid(), 1, [=](auto i) { return n + i; }) < 1e-12);
    CHECK(std::abs(walls.total(tp::phase::gas).m - gas) < 1e-14);
    CHECK(walls.gas()[0].v == 0);
  }
}

TEST_CASE_TEMPLATE("a periodic run conserves mass and momentum to rounding", Scheme, ALL_SCHEMES) {
  tp::solver run{support::mixture, {0, 1, 301}, support::rough, Scheme{}, ring};
  const auto before = run;
  run.advance_to(0.05);
  for (const tp::phase phase : {tp::phase::gas, tp::phase::liquid}) {
    CHECK(std::abs(run.total(phase).m - before.total(phase).m) < 1e-14);
    CHECK(std::abs(run.total(phase).q - before.total(phase).q) < 1e-13);
  }
}

TEST_CASE_TEMPLATE("the vector path equals the scalar path at awkward sizes", Scheme, ALL_SCHEMES) {
  for (const std::ptrdiff_t n : {1, 3, 5, 15, 17, 33, 255, 259, 1031}) {
    tp::solver vector{support::mixture, {0, 1, n}, support::ripples, Scheme{}};
    tp::solver scalar{support::mixture, {0, 1, n}, support::ripples,
                      Scheme{},         {},        tp::scalar_path{}};
    static_assert(decltype(scalar)::lanes == 1 &&
                  decltype(vector)::lanes == tp::detail::lanes<support::batch>);
    vector.advance_to(0.05);
    scalar.advance_to(0.05);
    CHECK(support::distance_of_runs(vector, scalar) < 1e-12);
  }
}

// The scalar path looks at every cell, so it checks what the tiles' bounds let the vector path
// skip.
TEST_CASE_TEMPLATE("among many tame tiles, none misses a sonic point, a parting or a fast wave",
                   Scheme, ALL_SCHEMES) {
  support::random_numbers random(16);
  for (int trial = 0; trial < 8; ++trial) {
    // Smooth but for one jump, which may fall on the edge of a tile.
    const double place = (512 * (1 + trial % 4) + (trial < 4 ? 0 : random.uniform(-9, 9))) / 2600;
    const std::array jump{random.uniform(0, 1.2), random.uniform(0, 1.5)};
    const double drift = random.uniform(-1.5, 0.8);
    const support::two_phase_data data = [=](double x) {
      tp::two_phase_state<> u = support::ripples(x);
      u.gas.v += drift + (x > place ? jump[0] : 0);
      u.liquid.v += drift + (x > place ? jump[1] : 0);
      return u;
    };
    tp::solver vector{support::mixture, {0, 1, 2600}, data, Scheme{}};
    tp::solver scalar{support::mixture, {0, 1, 2600}, data, Scheme{}, {}, tp::scalar_path{}};
    support::take_steps(vector, 8, 1);
    support::take_steps(scalar, 8, 1);
    CHECK(support::distance_of_runs(vector, scalar) < 1e-11);
    CHECK(std::abs(vector.stable_step() / scalar.stable_step() - 1) < 1e-11);
    CHECK(vector.statistics().safe_fluxes == scalar.statistics().safe_fluxes);
  }
}

TEST_CASE("a law of one's own runs as the built-in one, vectorised if it is generic") {
  const tp::pressure_law generic{[](auto m) { return m * m / 2; }};
  const tp::pressure_law scalar_only{[](double m) { return std::pow(m, 2) / 2; },
                                     [](double m) { return m; }};
  const auto result = [](const auto& law, std::ptrdiff_t lanes) {
    tp::solver run{tp::single_phase_model{law},
                   {-5, 5, 101},
                   support::jump{{1, 0}, {0, 0}},
                   tp::first_order{}};
    CHECK(decltype(run)::lanes == lanes);
    run.advance_to(1);
    return run.fluid();
  };
  constexpr std::ptrdiff_t lanes = tp::detail::lanes<support::batch>;
  const tp::cell_field<> built_in = result(tp::shallow_water{1.0}, lanes);
  CHECK(support::distance(result(generic, lanes), built_in) < 1e-12);
  CHECK(support::distance(result(scalar_only, 1), built_in) < 1e-12);
}
