// One phase over an elevation. The flows over a bump, the chute, the dam breaks and Thacker's bowl
// have the data of SWASHES 1.05; their solutions are computed here.
#include <support/common.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

#include <boost/math/tools/roots.hpp>

namespace {

constexpr double earth_gravity = 9.81;
const tp::shallow_water lake_water{earth_gravity};

using profile = std::function<double(double)>;
using end_pair = std::pair<tp::boundary<>, tp::boundary<>>;

const end_pair two_walls{tp::wall{}, tp::wall{}};
const end_pair joined_ends{tp::periodic{}, tp::periodic{}};

template <class Scheme, class Law>
auto run_over(const Law& law, const profile& z, const tp::staggered_grid& grid,
              const support::one_phase_data& data, const end_pair& ends,
              const tp::execution& execution = {}) {
  return tp::solver{tp::single_phase_model{law, tp::gravity_over{z, earth_gravity}},
                    grid,
                    tp::point_values{data},
                    Scheme{},
                    {.left = ends.first, .right = ends.second, .execution = execution}};
}

/// Manning's friction g n² v |v| / m^(1/3), and a laminar one k v / m, which is stiff.
struct bed_friction {
  double manning = 0;
  double laminar = 0;

  void operator()(double /*x*/, double /*time*/, const tp::primitive<>& u,
                  tp::source_rate<>& rate) const {
    if (!(u.m > 0)) return;
    rate.stiffness = laminar / (u.m * u.m);
    rate.q =
        -(earth_gravity * manning * manning * std::abs(u.v) / std::cbrt(u.m) + laminar / u.m) * u.v;
  }
};

template <class Scheme>
auto run_with(const bed_friction& friction, const profile& z, const tp::staggered_grid& grid,
              const support::one_phase_data& data, const end_pair& ends) {
  return tp::solver{
      tp::single_phase_model{lake_water, tp::gravity_over{z, earth_gravity, friction}},
      grid,
      tp::point_values{data},
      Scheme{},
      {.left = ends.first, .right = ends.second}};
}

/// `inlet` upstream and an open end downstream, for flow in the direction `way`.
end_pair fed_by(const tp::boundary<>& inlet, double way) {
  return way > 0 ? end_pair{inlet, tp::open_end{}} : end_pair{tp::open_end{}, inlet};
}

support::one_phase_data lake(const profile& z, double level) {
  return [=](double x) { return tp::primitive{std::max(0.0, level - z(x)), 0.0}; };
}

double island(double x) {
  return 1.4 * std::exp(-(x - 12) * (x - 12) / 4);
}

/// No two cells alike: ponds and islands of every width.
double rubble(double x) {
  return 0.5 + 0.8 * std::sin(37 * x * x);
}

template <class Solver>
double fastest_current(const Solver& run) {
  double fastest = 0;
  for (std::ptrdiff_t i = 0; i < run.fluid().size(); ++i) {
    fastest = std::max(fastest, std::abs(static_cast<double>(run.fluid()[i].v)));
  }
  return fastest;
}

template <class Solver>
void check_rest(Solver run, double time) {
  const auto before = run.fluid();
  run.advance_to(time);
  CHECK(fastest_current(run) < 1e-12);
  CHECK(support::distance(run.fluid(), before) < 1e-12);
}

double root_of(const profile& function, double low, double high) {
  return boost::math::tools::bisect(function, low, high,
                                    boost::math::tools::eps_tolerance<double>(40))
      .first;
}

double bump(double x) {
  return std::max(0.0, 0.2 - 0.05 * (x - 10) * (x - 10));
}

/// Steady flow over `bump`, by Bernoulli's law. If the outlet's head cannot lift the flow over the
/// crest, it is critical there, and jumps back where both depths have the same momentum flux.
struct flow_over_bump {
  double rate;
  double outlet_depth;
  bool leaves_freely = false;

  double depth(double x) const {
    const double outlet_head = head(outlet_depth);
    const double crest_head = bump(10) + head(critical());
    if (outlet_head > crest_head) return depth_for(outlet_head - bump(x), 10);
    if (x < 10) return depth_for(crest_head - bump(x), 10);
    const double fast = depth_for(crest_head - bump(x), 0.01);
    if (leaves_freely || outlet_head - bump(x) < head(critical())) return fast;
    const double slow = depth_for(outlet_head - bump(x), 10);
    return thrust(fast) > thrust(slow) && x < 12 ? fast : slow;
  }

  end_pair ends() const {
    const auto outlet = [held = outlet_depth](const tp::ghost_cell<>& ghost) {
      const double c = tp::sound_speed(lake_water, ghost.edge.m);
      if (ghost.edge.v > c) return ghost.edge;
      return tp::primitive{held, ghost.edge.v + 2 * (c - tp::sound_speed(lake_water, held))};
    };
    return {tp::mass_flow{rate}, outlet};
  }

 private:
  double critical() const { return std::cbrt(rate * rate / earth_gravity); }
  double head(double h) const { return h + rate * rate / (2 * earth_gravity * h * h); }
  double thrust(double h) const { return rate * rate / h + earth_gravity * h * h / 2; }

  /// The root between the critical depth and `bound`.
  double depth_for(double wanted, double bound) const {
    const double low = std::min(bound, critical());
    return root_of([&](double h) { return head(h) - wanted; }, low, std::max(bound, critical()));
  }
};

template <class Solver>
double error_of_depth(const Solver& run, const profile& depth) {
  return tp::measure_error(run.fluid(),
                           [&](double x) {
                             return tp::primitive{depth(x), 0.0};
                           })
      .m.relative.l1;
}

/// Supercritical flow without friction, which enters a slope of 10 m at one end.
struct chute {
  double slope;
  double rate;
  double inlet_depth;
  double way = 1;

  double elevation(double x) const { return 2 - slope * (way > 0 ? x : 10 - x); }

  /// By Bernoulli's law.
  tp::primitive<> operator()(double x) const {
    const auto head = [&](double h) { return h + rate * rate / (2 * earth_gravity * h * h); };
    const double depth =
        root_of([&](double h) { return head(h) + elevation(x) - head(inlet_depth) - 2; }, 1e-6,
                std::cbrt(rate * rate / earth_gravity));
    return {depth, way * rate / depth};
  }

  tp::primitive<> inflow() const { return {inlet_depth, way * rate / inlet_depth}; }

  /// The largest relative error of the flow.
  template <class Solver>
  double error_of(const Solver& run) const {
    double largest = 0;
    for (const double q : run.fluid().momentum())
      largest = std::max(largest, std::abs(way * q / rate - 1));
    return largest;
  }
};

template <class Scheme>
constexpr double design_order = std::same_as<Scheme, tp::first_order<>> ? 1 : 2;

/// On smooth periodic data, from the L1 distances between three grids.
template <class Scheme, class Law>
double order_over_hills(const Law& law, double speed = 0.3) {
  const auto result = [&](std::ptrdiff_t cells) {
    auto run = run_over<Scheme>(
        law, [](double x) { return 0.03 * std::sin(2 * support::pi * x); }, {0, 1, cells},
        [=](double x) {
          return tp::primitive{1 + 0.2 * std::cos(2 * support::pi * x), speed};
        },
        joined_ends);
    run.advance_to(0.1);
    return run.fluid();
  };
  const tp::cell_field<> middle = result(400);
  return std::log2(support::distance_to_finer(result(200), middle) /
                   support::distance_to_finer(middle, result(800)));
}

}  // namespace

TEST_CASE_TEMPLATE("a lake stays at rest, with any shores and ends", Scheme, ALL_SCHEMES) {
  const profile ridge = [](double x) { return 1.2 - 0.07 * std::abs(x - 12); };
  const profile valley = [](double x) { return 0.03 * std::abs(x - 12); };
  for (const profile& z : {profile(island), profile(rubble), ridge, valley}) {
    for (const end_pair& ends : {two_walls, end_pair{}, end_pair{tp::mass_flow{0.0}, tp::wall{}}}) {
      check_rest(run_over<Scheme>(lake_water, z, {0, 25, 100}, lake(z, 1), ends), 20);
    }
  }
  check_rest(run_over<Scheme>(lake_water, island, {0, 25, 100}, lake(island, 1), joined_ends), 20);
  // A given state stands at the elevation of its end. Long enough for an open end to run away.
  const end_pair held{tp::given_state{tp::primitive{1 - ridge(0), 0.0}}, tp::open_end{}};
  check_rest(run_over<Scheme>(lake_water, ridge, {0, 25, 40}, lake(ridge, 1), held), 500);
  for (const int cells : {1, 2, 3, 7}) {
    check_rest(run_over<Scheme>(lake_water, valley, {0, 25, cells}, lake(valley, 1), two_walls),
               20);
  }
}

TEST_CASE("a column of any law stays at rest in a well") {
  const profile well = [](double x) { return 0.5 * x + 0.1 * std::sin(9 * x); };
  for (const double gamma : {0.8, 1.0, 1.4, 3.0}) {
    // The enthalpy of p = m^γ is γ m^(γ−1) / (γ − 1), or ln m. For γ > 1 the top is dry.
    const auto column = [&](double x) {
      const double potential = earth_gravity * well(x);
      const double base = std::max(0.0, 1 - (gamma - 1) / gamma * potential);
      return tp::primitive{gamma == 1 ? std::exp(-potential) : std::pow(base, 1 / (gamma - 1)),
                           0.0};
    };
    for (const int cells : {5, 40}) {
      check_rest(run_over<tp::muscl_hancock<>>(tp::polytropic{gamma}, well, {0, 1, cells}, column,
                                               {tp::wall{}, tp::open_end{}}),
                 cells == 5 ? 200 : 20);
    }
  }
  CHECK(order_over_hills<tp::muscl_hancock<>>(tp::polytropic{1.4}) > 1.9);
}

TEST_CASE_TEMPLATE("gravity keeps second order", Scheme, ALL_SCHEMES) {
  CHECK(order_over_hills<Scheme>(lake_water) > design_order<Scheme> - 0.1);
  CHECK(order_over_hills<Scheme>(lake_water, 10) > design_order<Scheme> - 0.1);
}

TEST_CASE_TEMPLATE("a sheet of any depth slides down an endless slope at g dz/dx", Scheme,
                   ALL_SCHEMES) {
  for (const double depth : {1.0, 1e-2, 1e-5}) {
    auto run = run_over<Scheme>(
        lake_water, [](double x) { return -x / 10; }, {0, 10, 100},
        [=](double) {
          return tp::primitive{depth, 0.0};
        },
        joined_ends);
    CHECK(run.stable_step() < 0.1 / std::sqrt(earth_gravity * 0.01));
    run.advance_to(2);
    CHECK(std::abs(run.at(0).v / (earth_gravity / 10 * 2) - 1) < 1e-9);
  }
}

TEST_CASE_TEMPLATE("the three flows over a bump", Scheme, ALL_SCHEMES) {
  for (const flow_over_bump& flow :
       {flow_over_bump{4.42, 2}, flow_over_bump{1.53, 0.66, true}, flow_over_bump{0.18, 0.33}}) {
    const auto error_on = [&](std::ptrdiff_t cells) {
      auto run = run_over<Scheme>(lake_water, bump, {0, 25, cells}, lake(bump, flow.outlet_depth),
                                  flow.ends());
      run.advance_to(200);
      return error_of_depth(run, [&](double x) { return flow.depth(x); });
    };
    // Kinks of the bed and the jump allow first order, and three times the cells give at least
    // half.
    const double fine = error_on(150);
    CHECK(fine < error_on(50) / 2);
    CHECK(fine < 0.01);
  }
}

TEST_CASE_TEMPLATE("supercritical flow down a slope stays steady", Scheme, ALL_SCHEMES) {
  for (const chute& flow :
       {chute{0.15, 0.01, 0.02}, chute{1, 0.01, 0.02, -1}, chute{0.1, 1, 0.3, -1}}) {
    for (const int cells : {10, 25, 200}) {
      CAPTURE(flow.slope);
      CAPTURE(cells);
      auto run = run_over<Scheme>(
          lake_water, [&](double x) { return flow.elevation(x); }, {0, 10, cells}, flow,
          fed_by(tp::given_state{flow.inflow()}, flow.way));
      run.advance_to(6);
      CHECK(flow.error_of(run) < 0.02);
    }
  }
}

TEST_CASE_TEMPLATE("uniform flow leaves a sloping channel by an open end", Scheme, ALL_SCHEMES) {
  const bed_friction friction{.manning = 0.04};
  const double rate = 2.5;
  // The Froude numbers are 1.25, 0.8 and 0.43.
  for (const double depth : {0.7415, 1.0, 1.5}) {
    const double slope = std::pow(friction.manning * rate, 2) / std::pow(depth, 10.0 / 3);
    for (const double way : {1.0, -1.0}) {
      CAPTURE(depth);
      CAPTURE(way);
      const auto last_depth = [&](double start, const tp::boundary<>& inlet) {
        auto run = run_with<Scheme>(
            friction, [=](double x) { return -way * slope * x; }, {0, 1000, 50},
            [=](double) {
              return tp::primitive{start, way * rate / depth};
            },
            fed_by(inlet, way));
        run.advance_to(1500);
        return run.fluid()[way > 0 ? 49 : 0].m;
      };
      CHECK(std::abs(last_depth(depth, tp::open_end{}) / depth - 1) < 1e-9);
      // A flood drains down to it. Friction takes a tenth of the speed in half a step, and a
      // scheme's error is that to the power of its order.
      CHECK(std::abs(last_depth(1.3 * depth, tp::mass_flow{way * rate}) / depth - 1) <
            std::pow(0.1, design_order<Scheme>));
    }
  }
}

TEST_CASE_TEMPLATE("a lake with friction stays beside an open end on a slope", Scheme,
                   ALL_SCHEMES) {
  for (const double slope : {0.02, -0.002}) {
    const profile z = [=](double x) { return slope * (50 - x); };
    const auto with_wave = [&](double height) {
      return run_with<Scheme>(
          {.manning = 0.04, .laminar = 0.3}, z, {0, 100, 50},
          [=](double x) {
            return tp::primitive{3 - z(x) + height * std::exp(-(x - 50) * (x - 50) / 50), 0.0};
          },
          {tp::wall{}, tp::open_end{}});
    };
    check_rest(with_wave(0), 300);
    // A wave can add no more than its own volume, and should take no more with it.
    auto run = with_wave(0.01);
    run.advance_to(300);
    CHECK(std::abs(run.total(tp::phase::fluid).m - 300) < 0.01 * std::sqrt(50 * support::pi));
  }
}

TEST_CASE_TEMPLATE("a laminar dam break runs down a slope", Scheme, ALL_SCHEMES) {
  const auto flood = [](std::ptrdiff_t cells) {
    auto run = run_with<Scheme>(
        {.laminar = 0.3}, [](double x) { return 3 - x / 10; }, {0, 20, cells},
        [](double x) {
          return tp::primitive{x > 2 && x < 12 ? 0.1 : 0.0, 0.0};
        },
        two_walls);
    run.advance_to(100);
    CHECK(std::abs(run.total(tp::phase::fluid).m - 1) < 1e-12);
    return run;
  };
  flood(20);
  flood(100);
  // No film runs ahead at a speed of its own: the sound of the first depth is 0.99.
  CHECK(fastest_current(flood(400)) < 0.1);
}

TEST_CASE_TEMPLATE("a dam break over a step keeps its head only if the grid resolves the step",
                   Scheme, ALL_SCHEMES) {
  const auto plateaus = [](double width) {
    const profile z = [=](double x) { return std::clamp((x - 10) / width, 0.0, 1.0); };
    auto run = run_over<Scheme>(lake_water, z, {0, 20, 800},
                                [&](double x) {
                                  return tp::primitive{(x < 10 ? 4 : 2) - z(x), 0.0};
                                },
                                {});
    run.advance_to(1);
    return std::pair{run.at(8.5), run.at(12.5)};
  };
  const auto head = [](const tp::primitive<>& u) { return u.m + u.v * u.v / (2 * earth_gravity); };
  // SWASHES gives 3.0923 for a step that loses no head.
  CHECK(std::abs(plateaus(0.5).first.m / 3.0923 - 1) < 1e-3);

  const auto [below, above] = plateaus(1e-9);
  CHECK(std::abs(below.m * below.v / (above.m * above.v) - 1) < 0.01);
  CHECK(std::abs(below.v / 2 + tp::sound_speed(lake_water, below.m) -
                 tp::sound_speed(lake_water, 4.0)) < 0.01);
  CHECK(head(below) > head(above) + 1);
}

TEST_CASE_TEMPLATE("a plane surface rocks in Thacker's bowl", Scheme, ALL_SCHEMES) {
  const auto depth = [](double x, double t) {
    const double from_middle = x - 2 + std::cos(std::sqrt(earth_gravity) * t) / 2;
    return std::max(0.0, (1 - from_middle * from_middle) / 2);
  };
  const auto error_on = [&](std::ptrdiff_t cells) {
    auto run = run_over<Scheme>(
        lake_water, [](double x) { return ((x - 2) * (x - 2) - 1) / 2; }, {0, 4, cells},
        [&](double x) {
          return tp::primitive{depth(x, 0), 0.0};
        },
        two_walls);
    const double mass = run.total(tp::phase::fluid).m;
    run.advance_to(2.5);
    CHECK(support::mass_defect(run, tp::phase::fluid, mass) < 1e-13);
    return error_of_depth(run, [&](double x) { return depth(x, 2.5); });
  };
  // The shores allow first order. A first-order scheme needs finer grids to show its own.
  const std::ptrdiff_t cells = design_order<Scheme> == 1 ? 400 : 100;
  CHECK(std::log2(error_on(cells) / error_on(4 * cells)) / 2 > 0.9);
}

TEST_CASE_TEMPLATE("on level ground gravity changes nothing", Scheme, ALL_SCHEMES) {
  for (const support::jump& data : {support::dam, support::jump{{2.3, -7.1}, {1.7, 6.4}}}) {
    auto run = run_over<Scheme>(lake_water, [](double) { return 7.0; }, {-20, 20, 100}, data, {});
    tp::solver plain{tp::single_phase_model{lake_water}, {-20, 20, 100}, data, Scheme{}};
    run.advance_to(1);
    plain.advance_to(1);
    // With weno5, one unit in the last place of the second data alone grows to 2e-10.
    CHECK(support::distance_of_runs(run, plain) < (Scheme::traits.needs_stages ? 1e-8 : 1e-11));
  }
}

TEST_CASE_TEMPLATE("a flood over rubble mirrors, and keeps its bits on threads", Scheme,
                   ALL_SCHEMES) {
  const auto flood = [](double side, std::ptrdiff_t cells, const tp::execution& execution) {
    const profile z = [=](double x) { return rubble(side * x); };
    const auto data = [=](double x) {
      return tp::primitive{std::max(0.0, 1 + std::sin(side * x) - z(x)),
                           side * std::sin(90 * side * x) * 6};
    };
    auto run = run_over<Scheme>(lake_water, z, {-8, 8, cells}, data, two_walls, execution);
    const double mass = run.total(tp::phase::fluid).m;
    support::take_steps(run, 8);
    CHECK(support::mass_defect(run, tp::phase::fluid, mass) < 1e-14);
    return run.fluid();
  };
  tp::cell_field<> image = flood(-1, 128, {});
  std::ranges::reverse(image.mass());
  std::ranges::reverse(image.momentum());
  for (double& q : image.momentum()) q = -q;
  CHECK(support::distance(flood(1, 128, {}), image) < 1e-11);
#ifdef _OPENMP
  CHECK(support::distance(flood(1, 6203, {}), flood(1, 6203, tp::threads(3))) == 0);
#endif
}

TEST_CASE("a puddle loses its speed") {
  const profile pit = [](double x) { return std::abs(x) < 0.5 ? 0.0 : 2.0; };
  auto run = run_over<tp::muscl_hancock<>>(
      lake_water, pit, {-2.5, 2.5, 5},
      [&](double x) {
        return tp::primitive{1 - pit(x) / 2, 1.0};
      },
      two_walls);
  run.advance_to(200);
  CHECK(fastest_current(run) < 1e-9);
}

TEST_CASE("a lake stays at rest in float") {
  tp::solver run{tp::single_phase_model{tp::shallow_water{9.81F}, tp::gravity_over{island, 9.81}},
                 {0, 25, 100},
                 tp::point_values{lake(island, 1)},
                 tp::first_order{}};
  run.advance_to(20);
  CHECK(fastest_current(run) < 100 * std::numeric_limits<float>::epsilon());
}

TEST_CASE_TEMPLATE("a chute stays steady in float", Scheme, tp::nessyahu_tadmor<>, tp::weno5<>) {
  const chute flow{0.15, 0.01, 0.02};
  const profile z = [&](double x) { return flow.elevation(x); };
  tp::solver run{tp::single_phase_model{tp::shallow_water{9.81F}, tp::gravity_over{z, 9.81}},
                 {0, 10, 200},
                 tp::point_values{flow},
                 Scheme{},
                 {.left = tp::given_state{tp::primitive<float>{0.02F, 0.5F}}}};
  run.advance_to(6);
  CHECK(flow.error_of(run) < 0.02);
}

TEST_CASE("a bad elevation or gravity is refused by name") {
  using support::refused;
  CHECK(refused<tp::input_error>("gravity", [] { tp::gravity_over(island, -1); }));
  CHECK(refused<tp::input_error>("empty", [] { tp::gravity_over(profile{}, 1); }));
  CHECK(refused<tp::input_error>("elevation at x = ", [] {
    run_over<tp::muscl_hancock<>>(lake_water, [](double x) { return std::sqrt(x); }, {-1, 1, 10},
                                  lake(island, 1), {});
  }));
}
