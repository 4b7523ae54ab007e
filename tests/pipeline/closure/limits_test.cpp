// The limits of the closure for all flow patterns, on seeded points at field conditions.
#include <support/lines.hpp>

namespace {

struct field_point {
  double bore, roughness, usl, usg, rho_l, rho_g, mu_l, mu_g, sigma;
  double degrees = 0;

  static field_point drawn(support::random_numbers& random) {
    return {.bore = random.log_uniform(0.05, 1),
            .roughness = random.uniform(0, 1) < 0.5 ? 0 : random.log_uniform(1e-5, 1e-4),
            .usl = random.log_uniform(1e-5, 3),
            .usg = random.log_uniform(0.1, 30),
            .rho_l = random.uniform(600, 1050),
            .rho_g = random.log_uniform(1, 200),
            .mu_l = random.log_uniform(2e-4, 0.1),
            .mu_g = random.uniform(1e-5, 2.5e-5),
            .sigma = random.log_uniform(1e-4, 0.072)};
  }

  /// Neither phase expands.
  tp::point_flow flow() const {
    const auto pipe =
        support::line_of(bore, tp::pipe_profile::straight(1, degrees / 180 * support::pi),
                         support::friction::patterns,
                         {.liquid = {rho_l, mu_l, sigma, 1e100},
                          .gas = {[rho = rho_g](double) { return rho; }, mu_g},
                          .roughness = roughness});
    return tp::flow_at_point(pipe, {usl, usg});
  }

  double fall() const { return -flow().pressure_gradient; }
  double liquid_share() const { return usl / (usl + usg); }

  double fall_of_one_fluid(double speed, double rho, double mu) const {
    const double factor =
        tp::fanning_factor(tp::churchill{}, rho * speed * bore / mu, roughness / bore);
    return rho * (2 * factor * speed * speed / bore + 9.81 * std::sin(degrees / 180 * support::pi));
  }
  double gas_alone() const { return fall_of_one_fluid(usg, rho_g, mu_g); }
  double liquid_alone() const { return fall_of_one_fluid(usl, rho_l, mu_l); }
  double no_slip() const {
    return fall_of_one_fluid(usl + usg, std::lerp(rho_g, rho_l, liquid_share()),
                             std::lerp(mu_g, mu_l, liquid_share()));
  }
};

void for_field_points(int count,
                      const std::function<void(field_point, support::random_numbers&)>& check) {
  support::random_numbers random(20);
  for (int k = 0; k < count; ++k) {
    CAPTURE(k);
    check(field_point::drawn(random), random);
  }
}

}  // namespace

TEST_CASE("limits: a second phase takes no friction away, and more of either takes little") {
  for_field_points(3000, [](field_point at, auto&) {
    const double fall = at.fall();
    CHECK(fall >= 0.999 * at.gas_alone());
    if (at.rho_l * at.usl * at.bore / at.mu_l > 4000) CHECK(fall >= 0.7 * at.liquid_alone());
    for (const auto rate : {&field_point::usl, &field_point::usg}) {
      field_point more = at;
      more.*rate *= 1.5;
      CHECK(more.fall() >= 0.9 * fall);
    }
  });
}

TEST_CASE("limits: as a phase vanishes, the gradient is the other's own") {
  for_field_points(300, [](field_point at, support::random_numbers& random) {
    field_point dry = at;
    dry.usl = 1e-11 * at.usg;
    CHECK(std::abs(dry.fall() / dry.gas_alone() - 1) < 0.02);
    at.usl = random.log_uniform(0.1, 3);
    at.usg = 1e-7 * at.usl;
    at.degrees = random.uniform(0, 1) < 0.5 ? 0 : random.uniform(0, 90);
    CHECK(std::abs(at.fall() / at.liquid_alone() - 1) < 0.02);
  });
}

TEST_CASE("limits: fluids that become alike flow as one") {
  for_field_points(1000, [](field_point at, support::random_numbers& random) {
    at.mu_g = at.mu_l = random.log_uniform(5e-5, 1e-3);
    // On a slope, buoyancy drives a slip that vanishes only with the root of Δρ.
    at.degrees = random.uniform(0, 1) < 0.5 ? 0 : random.uniform(0, 90);
    at.rho_g = (at.degrees == 0 ? 0.99 : 0.99999) * at.rho_l;
    const tp::point_flow flow = at.flow();
    CHECK(std::abs(flow.state.holdup - at.liquid_share()) < 0.02);
    CHECK(-flow.pressure_gradient / at.no_slip() > 0.8);
    CHECK(-flow.pressure_gradient / at.no_slip() < 1.5);
  });
}

TEST_CASE("limits: fast mist is close to flow with no slip, at any slope") {
  for_field_points(1000, [](field_point at, support::random_numbers& random) {
    at.rho_g = random.uniform(60, 200);
    at.usg = random.uniform(15, 30);
    at.usl = std::min(at.usl, 0.05 * at.usg);
    at.mu_l = std::min(at.mu_l, 2e-3);
    at.sigma = std::min(at.sigma, 0.03);
    at.degrees = random.uniform(0, 1) < 0.5 ? 0 : random.uniform(0, 90);
    const tp::point_flow flow = at.flow();
    CHECK(flow.pattern == tp::flow_pattern::annular);
    CHECK(flow.state.holdup < 1.5 * at.liquid_share() + 1e-3);
    CHECK(std::abs(-flow.pressure_gradient / at.no_slip() - 1) < 0.15);
  });
}

TEST_CASE("limits: a pipe that is mostly full of liquid is not annular") {
  int full = 0;
  for_field_points(2000, [&](field_point at, support::random_numbers& random) {
    at.usl = random.log_uniform(0.1, 3);
    at.degrees = random.uniform(-90, 90);
    const tp::point_flow flow = at.flow();
    if (flow.state.holdup <= 0.5) return;
    ++full;
    CHECK(flow.pattern != tp::flow_pattern::annular);
  });
  CHECK(full > 100);
}

// A start away from the balance makes the film's velocity many times the gas's.
TEST_CASE("limits: the step holds a thick mist that falls down a pipe") {
  for (const double usl : {0.1, 0.5, 1.5}) {
    const auto pipe = support::line_of(0.7, tp::pipe_profile::straight(700, -support::pi / 2),
                                       support::friction::patterns, {.liquid = {800, 1e-3, 0.02}});
    tp::pipe_state start = tp::flow_at_point(pipe, {usl, 12, 180e5}).state;
    start.holdup *= 0.8;
    support::line_run run{
        pipe,
        {0, 700, 21},
        support::uniform(start),
        {.left = support::rates_of(pipe, usl, 12, 180e5), .right = tp::outlet_conditions{180e5}}};
    run.advance_to(300);
    CHECK(std::abs(run[20].holdup / (usl / (usl + 12)) - 1) < 0.15);
  }
}
