// Steps beyond the Courant number 1, against theory and against steps that keep to it.
#include <support/lines.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

using support::friction;
using support::line_of;
using support::line_run;

namespace {

constexpr double a_day = 86400;

/// That of examples/cases/shut_in.toml.
support::line line_with_riser() {
  return line_of(0.2032,
                 {{0, -100}, {1200, -125}, {2000, -110}, {3200, -130}, {4000, -120}, {4140, 20}},
                 friction::patterns,
                 {.liquid = {830, 4e-3, 0.022},
                  .gas = {tp::gas_properties::from_molar_mass(0.021, 313.15, 1.2e-5), 0.93},
                  .roughness = 5e-5,
                  .segments = {{4000, 0.1524, 5e-5}}});
}

/// From steady flow, it is shut in after half an hour, and starts again at `restart`.
line_run shut_in_line(std::ptrdiff_t cells, double restart, std::optional<double> max_step = {}) {
  const support::line pipe = line_with_riser();
  const tp::pipeline_grid grid = tp::grid_along(pipe, cells);
  const auto closing = [=](double value, double delay) {
    return tp::time_function<double>{
        {1800, value}, {1920, 0}, {restart + delay, 0}, {restart + 1800, value}};
  };
  const tp::inlet_flows inlet{.gas = closing(2, 360), .liquid = closing(20, 360)};
  const tp::outlet_conditions outlet{.pressure = 16e5, .choke = tp::choke{0.0762, closing(1, 0)}};
  return {pipe,
          grid,
          support::pipe_data(tp::steady_line(pipe, grid, inlet, outlet)),
          {.max_step = max_step, .left = inlet, .right = outlet}};
}

std::int64_t steps_until(line_run& run, double time) {
  const std::int64_t before = run.statistics().steps;
  run.advance_to(time);
  return run.statistics().steps - before;
}

}  // namespace

TEST_CASE("long steps: the block system is solved, however stiff its first unknown") {
  using tp::detail::block_row;
  using tp::detail::block_vector;
  support::random_numbers random(29);
  for (std::ptrdiff_t count = 1; count < 40; ++count) {
    const auto any = [&] { return block_vector{random.uniform(-1, 1), random.uniform(-1, 1)}; };
    std::vector<block_vector> x{{}};
    for (std::ptrdiff_t i = 0; i < count; ++i) x.push_back(any());
    x.emplace_back();
    const double stiffness = random.log_uniform(1, 1e5);
    std::vector<block_row> rows;
    for (std::size_t i = 1; i + 1 < x.size(); ++i) {
      block_row row{{{-stiffness * random.uniform(1, 2), any().first}, any()},
                    {block_vector{3, 0} + any(), block_vector{0, 12} + any()},
                    {{-stiffness * random.uniform(1, 2), any().first}, any()},
                    {}};
      const block_vector own{x[i].first, 0};
      row.value = row.before * (x[i - 1] - own) + row.own * x[i] + row.after * (x[i + 1] - own);
      rows.push_back(row);
    }
    double miss = 0;
    tp::detail::block_tridiagonal{count}.solve(
        [&](std::ptrdiff_t i) { return rows[static_cast<std::size_t>(i)]; },
        [&](std::ptrdiff_t i, const block_vector& found) {
          const block_vector error = found - x[static_cast<std::size_t>(i) + 1];
          miss += std::abs(error.first) + std::abs(error.second);
        });
    CHECK(miss < 1e-11);
  }
}

TEST_CASE("long steps: a riser's short cells do not bound steady flow, and it stays steady") {
  const support::line pipe = line_with_riser();
  const tp::pipeline_grid grid = tp::grid_along(pipe, 100);
  for (const auto& [gas, liquid, pressure] :
       {std::tuple{2.0, 20.0, 16e5}, {4.0, 0.0, 4e5}, {0.0, 60.0, 200e5}, {20.0, 2.0, 150e5}}) {
    const tp::inlet_flows inlet{.gas = gas, .liquid = liquid};
    const tp::steady_profile steady = tp::steady_line(pipe, grid, inlet, {pressure});
    line_run run{pipe,
                 grid,
                 support::pipe_data(steady),
                 {.left = inlet, .right = tp::outlet_conditions{pressure}}};
    run.advance_to(2000);
    const double speed = std::max(run[99].gas_velocity, run[99].liquid_velocity);
    CHECK(run.stable_step() * speed > 2 * grid.length(99));
    CHECK(run.statistics().retries < 5);
    const double drop = steady(3950).pressure - pressure;
    CHECK(std::abs((run.at(3950).pressure - pressure) / drop - 1) < 0.02);
  }
}

TEST_CASE("long steps: a shut-in and restart has the peaks of short steps, in a fifth as many") {
  struct outcome {
    double peak = 0;
    double most_liquid = 0;
    double least_liquid = HUGE_VAL;
  };
  const auto follow = [](line_run& run) {
    outcome found;
    const double before = run.inventory(tp::phase::liquid);
    run.advance_to(16000, [&](const line_run& now) {
      found.peak = std::max(found.peak, now[0].pressure);
      found.most_liquid = std::max(found.most_liquid, now.inventory(tp::phase::liquid));
      found.least_liquid = std::min(found.least_liquid, now.inventory(tp::phase::liquid));
    });
    const auto [in, out] = run.passed(tp::phase::liquid);
    CHECK(std::abs(run.inventory(tp::phase::liquid) - before - (in - out)) < 1e-12 * in);
    return found;
  };
  line_run run = shut_in_line(64, 9000);
  line_run reference = shut_in_line(64, 9000, 0.5);
  const outcome ours = follow(run);
  const outcome fine = follow(reference);
  CHECK(std::abs(ours.peak / fine.peak - 1) < 0.02);
  CHECK(std::abs(ours.most_liquid / fine.most_liquid - 1) < 0.02);
  CHECK(std::abs(ours.least_liquid / fine.least_liquid - 1) < 0.02);
  CHECK(5 * run.statistics().steps < reference.statistics().steps);
  CHECK(35 * run.statistics().retries < run.statistics().steps);
}

TEST_CASE("long steps: liquid drains against its gas in few, and a day of rest takes fewer") {
  line_run run = shut_in_line(200, 9 * a_day);
  run.advance_to(2400);
  CHECK(steps_until(run, 7200) < 800);
  CHECK(steps_until(run, 7200 + a_day) < 500);
}

TEST_CASE("long steps: a surface anywhere stays for a day") {
  const support::line pipe = line_with_riser();
  const tp::pipeline_grid grid = tp::grid_along(pipe, 200);
  for (const double surface : {-128.0, -115.0, -51.0, pipe.profile().elevation(grid.node(180))}) {
    for (const bool is_open : {false, true}) {
      line_run run{
          pipe,
          grid,
          tp::line_at_rest(pipe, grid, surface, 20e5),
          {.right = is_open ? tp::detail::line_end(tp::outlet_conditions{20e5}) : tp::wall{}}};
      const double before = run.at(0).pressure;
      double miss = 0;
      run.advance_to(a_day, [&](const line_run& now) {
        miss = std::max(miss, std::abs(now.at(0).pressure - before));
        return now.statistics().steps < 200 ? tp::control::proceed : tp::control::stop;
      });
      CHECK(run.time() == a_day);
      CHECK(miss < 100);  // a centimetre of liquid
    }
  }
}

TEST_CASE("long steps: the foot of a riser that a trickle fills feels its head") {
  const auto pipe = line_of(0.2, {{0, 0}, {20000, -20}, {20100, 80}}, friction::patterns);
  const tp::pipeline_grid grid = tp::grid_along(pipe, 100);
  const auto rest = tp::line_at_rest(pipe, grid, 10, 1e5);
  // A puff of gas at the top makes it a line that has flowed.
  const support::pipe_data start = [&](double x) {
    return tp::pipe_state{rest(x).pressure, rest(x).holdup, x > 20090 ? 1.0 : 0.0};
  };
  const double rate = 998.2 * pipe.area_at(0) * 5e-4;
  line_run run{pipe,
               grid,
               start,
               {.left = tp::inlet_flows{.gas = 0, .liquid = {{0, 0}, {5000, rate}}},
                .right = tp::outlet_conditions{1e5}}};
  run.advance_to(10000);
  const double before = run.at(20000).pressure;
  double miss = 0;
  run.advance_to(a_day, [&](const line_run& now) {
    // The line's liquid is squeezed too, by its length over its modulus.
    const double risen = 5e-4 * (now.time() - 10000) / (1 + 20000 * 9.81 / (1400 * 1400));
    miss = std::max(miss, std::abs((now.at(20000).pressure - before) / (998.2 * 9.81) - risen));
  });
  CHECK(miss < 0.3);
  CHECK(run.statistics().steps < 2000);
}

TEST_CASE("long steps: a wave passes short cells that have no friction") {
  const auto pipe = line_of(0.2, tp::pipe_profile::straight(1000), friction::none);
  std::vector<double> nodes{0};
  while (nodes.back() < 1000)
    nodes.push_back(nodes.back() + (nodes.back() < 500 || nodes.back() >= 520 ? 20 : 1));
  const tp::inlet_velocities inlet{{{0, 0.3}, {200, 0.31}}, 5, 5};
  line_run run{pipe,
               tp::pipeline_grid(nodes),
               support::uniform({1e6, 0.3, 5, 5}),
               {.left = inlet, .right = tp::outlet_conditions{1e6}}};
  run.advance_to(1000);
  CHECK(std::abs(run.at(900).holdup - 0.31) < 1e-3);
  CHECK(run.statistics().steps < 1000);
}

TEST_CASE("long steps: a faint wave on still liquid is not damped") {
  const auto tank = line_of(0.2, tp::pipe_profile::straight(20), friction::none);
  for (const double amplitude : {1e-3, 1e-4}) {
    const support::pipe_data wave = [=](double x) {
      return tp::pipe_state{1e5, 0.5 + amplitude * std::cos(support::pi * x / 20)};
    };
    line_run run{tank, {0, 20, 100}, wave};
    // In a half-full circle, the wave's speed is √(π g D / 8).
    run.advance_to(3 * 40 / std::sqrt(support::pi * 9.81 * 0.2 / 8));
    CHECK(std::abs((run[0].holdup - 0.5) / amplitude - 1) < 0.02);
  }
}

TEST_CASE("long steps: a riser leaves a steady state that is unstable") {
  const auto pipe = line_of(0.0508, {{0, 0}, {25, -0.25}, {38.5, 13.25}}, friction::patterns);
  const tp::pipeline_grid grid = tp::grid_along(pipe, 100);
  const tp::inlet_flows inlet{.gas = 1.9e-3, .liquid = 0.263};
  const auto swing = [&](std::optional<double> max_step) {
    line_run run{pipe,
                 grid,
                 support::pipe_data(tp::steady_line(pipe, grid, inlet, {1e5})),
                 {.max_step = max_step, .left = inlet, .right = tp::outlet_conditions{1e5}}};
    std::vector<double> pressures;
    run.advance_to(200);
    run.advance_to(300, [&](const line_run& now) { pressures.push_back(now[0].pressure); });
    return std::ranges::max(pressures) - std::ranges::min(pressures);
  };
  const double fine = swing(0.03);
  CHECK(fine > 0.15e5);
  CHECK(std::abs(swing({}) / fine - 1) < 0.1);
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("long steps: a restart at rest goes on with the same bits") {
  const support::temporary_folder folder;
  line_run whole = shut_in_line(40, 20000);
  whole.advance_to(10000);
  tp::write_checkpoint(folder / "line.h5", whole);
  line_run resumed = shut_in_line(40, 20000);
  tp::read_checkpoint(folder / "line.h5", resumed);
  CHECK(steps_until(whole, 20500) == steps_until(resumed, 20500));
  CHECK(support::same_cells(whole, resumed));
}
#endif
