// The code of docs/pipelines.md.
#include <support/lines.hpp>

TEST_CASE("the manual's pipeline") {
  const tp::pipeline line{tp::circle{0.25},
                          tp::pipe_profile{{0, 0}, {20000, -50}, {20100, 50}},
                          {.liquid = {.density = 820, .viscosity = 3e-3, .surface_tension = 0.025},
                           .gas = {tp::gas_properties::from_molar_mass(0.019, 300, 1.3e-5), 0.9},
                           .roughness = 5e-5}};
  const tp::pipeline_grid grid = tp::grid_along(line);
  const tp::inlet_flows inlet{.gas = {{600, 5}, {660, 0}}, .liquid = {{600, 20}, {660, 0}}};
  const tp::outlet_conditions outlet{.pressure = 30e5,
                                     .choke = tp::choke{0.1, {{600, 1}, {660, 0}}}};

  const tp::steady_profile steady = tp::steady_line(line, grid, inlet, outlet);
  tp::pipeline_solver solver{line, grid, steady, {.left = inlet, .right = outlet}};
  solver.advance_to(3600);

  const tp::point_flow flow = tp::flow_at_point(line, {.superficial_liquid_velocity = 0.5,
                                                       .superficial_gas_velocity = 2,
                                                       .pressure = 30e5,
                                                       .x = 20050});

  CHECK(flow.pattern == tp::flow_pattern::intermittent);
  CHECK(std::abs(solver.passed(tp::phase::liquid).left - 20 * 630) < 1e-6);
  CHECK((solver.at(0).pressure < steady.inlet_pressure && solver.at(20100).pressure > 30e5));

  // The scalar path differs by rounding.
  tp::pipeline_solver fast{line, grid, steady, {.left = inlet, .right = outlet}};
  tp::pipeline_solver plain{line,
                            grid,
                            steady,
                            {.left = inlet, .right = outlet},
                            tp::monotonised_central{},
                            tp::scalar_path{}};
  fast.advance_to(20);
  plain.advance_to(20);
  CHECK(support::same_cells(fast, plain, 1e-7));
}
