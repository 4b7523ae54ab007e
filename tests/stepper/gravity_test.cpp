// One phase over an elevation. The flows over a bump and Thacker's bowl have the data of SWASHES
// 1.05; their solutions are computed here.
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

template <class Scheme>
constexpr double design_order = std::same_as<Scheme, tp::first_order<>> ? 1 : 2;

/// On smooth periodic data, from the L1 distances between three grids.
template <class Scheme, class Law>
double order_over_hills(const Law& law) {
  const auto result = [&](std::ptrdiff_t cells) {
    auto run = run_over<Scheme>(
        law, [](double x) { return 0.03 * std::sin(2 * support::pi * x); }, {0, 1, cells},
        [](double x) {
          return tp::primitive{1 + 0.2 * std::cos(2 * support::pi * x), 0.3};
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
    CHECK(support::distance_of_runs(run, plain) < 1e-11);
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

TEST_CASE("a bad elevation or gravity is refused by name") {
  using support::refused;
  CHECK(refused<tp::input_error>("gravity", [] { tp::gravity_over(island, -1); }));
  CHECK(refused<tp::input_error>("empty", [] { tp::gravity_over(profile{}, 1); }));
  CHECK(refused<tp::input_error>("elevation at x = ", [] {
    run_over<tp::muscl_hancock<>>(lake_water, [](double x) { return std::sqrt(x); }, {-1, 1, 10},
                                  lake(island, 1), {});
  }));
}
