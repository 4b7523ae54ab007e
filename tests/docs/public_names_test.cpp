// The compatibility promise: a program that uses every name of docs/reference.md. Lines may be
// added here, but none may be changed or removed. MPI's one name is in run/mpi_test.cpp.
#include <doctest/doctest.h>

#include <support/common.hpp>
#include <twophase/case/case_file.hpp>
#include <twophase/exact.hpp>
#include <twophase/pipeline.hpp>
#include <twophase/solver.hpp>
#include <twophase/steady.hpp>
#include <twophase/table.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif
#ifdef EXAMPLES_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

namespace {

bool near(double a, double b) {
  return std::abs(a - b) <= 1e-9 * std::max(1.0, std::abs(b));
}

static_assert(tp::real<float> && tp::number<double> && tp::law<tp::polytropic<double>, double>);
static_assert(tp::numerical_flux<tp::rusanov, tp::ideal_gas<>, double> &&
              tp::entropy_fix<tp::no_entropy_fix> && tp::roe_average<tp::automatic_average> &&
              tp::limiter<tp::superbee, double>);
static_assert(tp::scheme<tp::weno5<tp::hlle>> && tp::scheme<tp::nessyahu_tadmor<tp::van_leer>> &&
              tp::scheme<tp::staggered<tp::first_order<tp::roe<>>, tp::muscl_hancock<>>>);
static_assert(tp::cross_section<tp::rectangle, double> && tp::friction_law<tp::haaland> &&
              tp::model<tp::triangular_model<float>>);
static_assert(std::derived_from<tp::error, std::runtime_error> &&
              std::derived_from<tp::input_error, tp::error> &&
              std::derived_from<tp::limit_error, tp::error> &&
              std::derived_from<tp::convergence_error, tp::error>);
static_assert(std::same_as<tp::node_field<double>, tp::field<double, tp::location::nodes>> &&
              std::same_as<tp::cell_field<double>, tp::field<double, tp::location::cells>>);
static_assert(std::default_initializable<tp::vector_path<>> &&
              std::default_initializable<tp::scalar_path>);

}  // namespace

TEST_CASE("public names: core") {
  namespace math = tp::math;
  CHECK(math::select(math::any(true) && math::all(true), math::constant<double>(1), 0.0) == 1);
  CHECK(math::min(math::abs(-2.0), math::max(math::sqrt(9.0), math::pow(2.0, 2))) == 2);
  CHECK(near(math::exp(math::log(2.0)), 2 * math::cos(math::sin(0.0))));

  const tp::conserved<double> u = tp::to_conserved(tp::primitive<double>{.m = 2, .v = 3});
  CHECK(tp::to_primitive(2.0 * u + u - tp::conserved<>{.m = 3.0, .q = 0.0}).v == 6);
  const tp::riemann_problem<tp::two_phase_state<double>> jump{
      .left = {.gas = {1, 0}, .liquid = {2, 0}}, .right = {}, .position = 1};
  CHECK(jump(0).liquid.m == 2);

  const auto state = support::caught<tp::state_error>([] {
    tp::solver{
        support::mixture, {-1, 1, 2}, tp::riemann_problem<>{{{1, 0}, {-1, 0}}, {{1, 0}, {0.5, 0}}}};
  });
  CHECK((state.cause == tp::state_fault::not_positive && state.phase == tp::phase::liquid &&
         state.x == -0.5 && state.time == 0));
  const auto cfl = support::caught<tp::cfl_error>([] {
    tp::solver{support::mixture, {-1, 1, 2}, support::shocks, {}, {.fixed_step = 1}}.advance_to(1);
  });
  CHECK((cfl.number > cfl.limit && cfl.time == 0));
  const auto file = support::caught<tp::file_error>([] {
    tp::write_csv("/dev/null/a", tp::cell_field<>({0, 1, 1}));
  });
  CHECK((file.cause == tp::file_fault::unwritable && file.path == "/dev/null/a" &&
         !file.reason.empty()));

  const auto all_named = [](auto... values) { return (!tp::name(values).empty() && ...); };
  using enum tp::state_fault;
  using enum tp::file_fault;
  using tp::riemann_fault;
  CHECK(all_named(tp::phase::fluid, tp::phase::gas, not_finite, across_pole, not_hyperbolic,
                  bridging, unreadable, truncated, corrupted, foreign, newer, mismatch,
                  tp::wave_family::lambda2, riemann_fault::resonance, riemann_fault::out_of_range,
                  riemann_fault::not_hyperbolic, riemann_fault::not_genuinely_nonlinear,
                  riemann_fault::wave_order));
}

TEST_CASE("public names: pressure and flux") {
  const tp::incompressible_liquid liquid = tp::incompressible_liquid{1.0, 1.0, 5.0}.under(2.0);
  CHECK((liquid.pole() == 1 && near(liquid.gas_derivative(0.5), 1.125) &&
         near(liquid.pressure(0.5), 2.3125)));
  CHECK(near(tp::sound_speed(tp::ideal_gas{0.25}, 1.0), 2));
  CHECK(tp::pressure_law{[](auto m) { return m * m; }}.derivative(3.0) == 6);
  CHECK(near(tp::tabulated_law{[](double m) { return m * m; }, 1, 4, 1e-3}.derivative(3.0), 6));
  CHECK(tp::tabulated_law<float>{{1, 3}, {2, 4}}.pressure(2.0F) == 3);
  CHECK(!tp::name(tp::state_fault::outside_table).empty());

  const tp::polytropic law{2.0, 0.5};
  for (const double average :
       {tp::shallow_water{1.0}.divided_difference(1.0, 3.0),
        tp::closed_form_average{}(law, 1.0, 3.0), tp::gauss_legendre<7>{}(law, 1.0, 3.0),
        tp::refined_gauss_legendre{1e-10}(law, 1.0, 3.0)}) {
    CHECK(near(average, 2));
  }
  const tp::primitive u{4.0, 1.0};
  const tp::roe_matrix<double> matrix = tp::linearise(law, u, u, tp::automatic_average{});
  CHECK((near(matrix.c, 2) && near(matrix.mach, 0.5) && near(matrix.slow(), -1) &&
         near(matrix.fast(), 3)));
  const tp::roe<tp::harten_hyman, tp::closed_form_average> roe{
      .fix = tp::harten_hyman{}, .average = tp::closed_form_average{}};
  for (const auto& flux : {tp::physical_flux(law, u), roe(law, u, u), tp::hlle{}(law, u, u),
                           tp::rusanov{}(law, u, u), tp::godunov{}(law, u, u)}) {
    CHECK(near(flux.q, 12));
  }
  CHECK(tp::minmod{}(1.0, 3.0) + tp::generalised_minmod{1.5}(1.0, 3.0) +
            tp::monotonised_central{}(1.0, 3.0) ==
        4.5);
}

TEST_CASE("public names: grid and analysis") {
  const tp::staggered_grid grid{0, 4, 2};
  CHECK((grid.left() == 0 && grid.right() == 4 && grid.cells() == 2 && grid.dx() == 2));
  CHECK((grid.node(1) == 2 && grid.centre(1) == grid.x(tp::location::cells, 1)));
  static_assert(tp::staggered_grid::max_cells >= 2'000'000'000);

  const auto ramp = [](double x) { return tp::primitive{x, 1.0}; };
  tp::cell_field<> field = tp::sample<tp::location::cells>(grid, tp::point_values{ramp});
  field.mass()[0] = field.momentum()[0] = 2;
  CHECK((field.grid() == grid && field.first() == 0 && field.size() == 2 &&
         field.x(1) == field[1].m));

  const tp::field_error error = tp::measure_error(field, ramp);
  const tp::error_norms in_mass = error.m;
  const tp::norms absolute = in_mass.absolute;
  CHECK((absolute.l1 == 2 && near(absolute.l2, std::sqrt(2)) && absolute.max == 1 &&
         error.v.relative.l1 == 0));
  CHECK(tp::measure_error(field, field).m.absolute.max == 0);
  const tp::convergence_row row =
      tp::convergence_study({1, 2}, [](std::ptrdiff_t n) { return 1 / static_cast<double>(n); })[1];
  CHECK((row.cells == 2 && row.error == 0.5 && near(row.order.value_or(0), 1)));
}

TEST_CASE("public names: a run") {
  const auto source = [](double, double, const tp::two_phase_state<>&, tp::two_phase_rate<>& rate) {
    rate.gas = rate.liquid = tp::source_rate<>{.m = 0, .q = 0, .stiffness = 0};
  };
  const tp::triangular_model model{tp::triangular_parameters<>{.c_g = 1, .rho_l = 1}, source};
  CHECK(model.gas_law().derivative(1.0) * model.liquid_law(1).pole() == model.parameters().c_g);
  const auto mirror = [](const tp::ghost_cell<>& ghost) {
    CHECK((ghost.inward * ghost.x < 0 && ghost.time >= 1 && ghost.edge.m > 0));
    return ghost.mirror;
  };
  const tp::primitive rest{0.5, 0};
  const tp::settings<std::remove_const_t<decltype(model)>> settings{
      .cfl = 0.5,
      .fixed_step = {},
      .max_step = 0.1,
      .left = tp::two_phase_boundary<>{tp::given_state{{0.5, 0}},
                                       tp::mass_flow{tp::time_function<double>(0)}},
      .right = {tp::boundary<>(tp::open_end{}), mirror},
      .execution = tp::execution{},
      .start_time = 1,
      .max_steps = 100};
  tp::solver run{
      model,
      {-1, 1, 4},
      tp::riemann_problem<>{{rest, rest}, {rest, rest}},
      tp::staggered{tp::first_order<tp::hlle>{.flux = {}}, tp::nessyahu_tadmor<>{.limiter = {}}},
      settings,
      tp::scalar_path{}};

  int calls = 0;
  const auto count = [&](const auto&) { ++calls; };
  static_assert(tp::observer<decltype(count), decltype(run)> && decltype(run)::lanes == 1);
  tp::probe<decltype(run)::state_type> probe{.x = 0};
  run.advance_to(2, tp::every_n_steps{100, count}, tp::every_interval{0.5, count},
                 tp::at_times{{1.2}, count}, probe, tp::progress_line{2}, [](const auto& now) {
                   return now.time() > 3 ? tp::control::stop : tp::control::proceed;
                 });
  const tp::statistics counts = run.statistics();
  const tp::passed_mass<> passed = run.passed(tp::phase::gas);
  CHECK((calls == 5 && probe.times.back() == run.time() &&
         probe.states.back().gas.m == run.at(0).gas.m));
  CHECK((counts.steps == 10 && counts.retries + counts.safe_fluxes == 0 &&
         near(counts.last_step, run.stable_step())));
  CHECK((near(run.total(tp::phase::liquid).m, 1) && near(passed.left, passed.right) &&
         run.gas().size() == run.liquid().size() + 1));
  CHECK((run.grid().cells() == 4 && run.model().parameters().rho_l == 1 &&
         run.execution().rank() < run.execution().ranks()));

  const tp::solver ring{tp::single_phase_model{tp::shallow_water{1.0}},
                        {-1, 1, 2},
                        support::dam,
                        {.left = tp::periodic{}, .right = tp::periodic{}}};
  CHECK(ring.model().law().derivative(ring.fluid()[0].m) == 3);
#ifdef _OPENMP
  CHECK(tp::run_ensemble(
            2, [](std::size_t k) { return tp::threads(1).ranks() + static_cast<int>(k); }, 2) ==
        std::vector{1, 2});
#endif
  const support::temporary_folder folder;
  tp::write_csv(folder / "ring.csv", ring);
#ifdef EXAMPLES_HAVE_HDF5
  tp::write_checkpoint(folder / "state.h5", run);
  run.advance_to(2.1, tp::time_series{folder / "series.h5"});
  tp::read_checkpoint(folder / "state.h5", run);
  CHECK(run.time() == 2);
#endif
}

TEST_CASE("public names: exact solutions") {
  using enum tp::wave_family;
  const auto& model = support::mixture;
  const tp::two_phase_state<> left = support::shocks.left;
  const tp::hugoniot_point<> point = tp::hugoniot_locus(model, mu1, left, 3.25);
  CHECK(tp::satisfies_lax(model, mu1, left, point.state, point.speed));
  CHECK(near(tp::eigenvalue(model, lambda1, tp::rarefaction_curve(model, lambda1, left, 2)), 0.5));
  const auto law = model.gas_law();
  const auto gas = tp::hugoniot_locus(law, lambda1, left.gas, 2.5);
  CHECK(tp::satisfies_lax(law, lambda1, left.gas, gas.state, gas.speed));
  CHECK(near(tp::eigenvalue(law, lambda2, tp::rarefaction_curve(law, lambda2, left.gas, 2)), 2.5));
  CHECK(tp::solve_riemann(law, {left.gas, gas.state}).waves().size() == 1);
  CHECK(tp::solve_riemann(tp::single_phase_model{law}, {left.gas, left.gas}).waves().empty());

  tp::wave_builder builder{model, point.state};
  builder.prepend(mu1, tp::wave_kind::shock, 3);
  CHECK(support::caught<tp::riemann_error>([&] {
          builder.append(mu2, tp::wave_kind::rarefaction, 3);
        }).cause == tp::riemann_fault::lax_condition);
  const tp::riemann_solution<> solution = tp::solve_riemann(
      model, builder.solution(1).problem(), tp::riemann_options{.resonance_tolerance = 0});
  const tp::wave<> wave = solution.waves().at(0);
  CHECK((wave.family == mu1 && wave.kind == tp::wave_kind::shock && wave.from == wave.to &&
         solution.dropped().empty()));
  CHECK((near(wave.left.liquid.v, builder.left().liquid.v) &&
         near(wave.right.liquid.m, builder.right().liquid.m)));
  CHECK(near(solution.average(0, 2, 0).liquid.m, solution(0, 0).liquid.m + 0.125));
  CHECK((std::ostringstream{} << solution).str().find("mu1") != std::string::npos);
}

TEST_CASE("public names: pipes") {
  const tp::rectangle channel{2, 1};
  const tp::section_cut<> cut = channel.cut(channel.holdup_at(0.5));
  CHECK((channel.width() * channel.height() == channel.area() && cut.level == 0.5 &&
         cut.level_slope == 1 && cut.head == 0.125));
  CHECK(tp::liquid_hydraulic_diameter(cut, 0.5, 2) == 4 / cut.liquid_wall);
  CHECK(tp::gas_hydraulic_diameter(cut, 0.5, 2) == 4 / (cut.gas_wall + cut.interface_width));
  CHECK(near(tp::hydrostatic_law{channel, 1, 8}.inclined(0.5).pressure(0.5), 0.5));
  CHECK(near(tp::fanning_factor(tp::churchill{.interface_floor = 0}, 16, 0),
             tp::fanning_factor(tp::taitel_dukler{}, 16, 0) +
                 tp::fanning_factor(tp::no_friction{}, 16, 0)));

  const tp::pipe_profile profile{tp::profile_point{.distance = 0, .elevation = 0}, {5, 3}};
  const tp::inclination slope = profile.inclination_between(0, profile.length());
  CHECK((near(slope.cosine, 0.8) && slope.sine == profile.inclination_at(1).sine &&
         profile.elevation(5) == profile.points()[1].elevation));
  const tp::gas_properties gas = tp::gas_properties::from_density(4, 1, 1e-5);
  CHECK((gas.c_g == gas.density(1.0) && gas.sound_speed() == 0.5 && gas.viscosity == 1e-5));
  CHECK(near(tp::gas_properties::from_molar_mass(8.31446261815324, 2, 1).c_g, 0.5));

  const tp::two_fluid_model pipe{
      tp::circle{0.1}, tp::pipe_profile::straight(5, 0),
      tp::two_fluid_parameters{
          .liquid = tp::liquid_properties{.density = tp::water().density, .viscosity = 1e-3},
          .gas = tp::air(),
          .roughness = 0,
          .gravity = 9.81,
          .delta = 0,
          .driving_gradient = 0},
      tp::churchill{}, tp::haaland{}};
  CHECK(pipe.roughness() + pipe.delta() + pipe.driving_gradient() + pipe.gravity() == 9.81);
  CHECK((pipe.section().diameter() == 0.1 && pipe.profile().length() == 5 &&
         pipe.liquid().density > pipe.gas().density(1e5)));
  const tp::drag_coefficients<> drag = pipe.drag(pipe.section().cut(0.5), 0.5, 1.2, 2.0, 1.0);
  CHECK((drag.liquid_wall > drag.gas_wall && drag.interfacial > 0));
  static_assert(tp::model<decltype(tp::triangular_model{{}, tp::pipe_forces{pipe}})>);

  const tp::steady_flow flow =
      tp::steady_flows(pipe, tp::flow_conditions{.superficial_liquid_velocity = 0.02,
                                                 .superficial_gas_velocity = 4,
                                                 .pressure = 1e5,
                                                 .x = 0})
          .at(0);
  CHECK((flow.stable && flow.well_posed && flow.growth_rate == 0 && flow.pressure_gradient < 0 &&
         flow.level > 0 && flow.slope.sine == 0 && flow.wave_speeds[0].real() < 0));
  const tp::linear_wave wave =
      tp::linear_waves(pipe, flow, 2 * support::pi, tp::gas_response::incompressible).at(0);
  CHECK((wave.wavenumber == 1 && wave.frequency.imag() < 0 &&
         tp::linear_waves(pipe, flow, 1, tp::gas_response::compressible).size() == 4));
  const tp::pipe_state change =
      wave.added_to({.pressure = 0, .holdup = 0, .gas_velocity = 0, .liquid_velocity = 0}, 1, 0, 0);
  CHECK((change.pressure == wave.pressure.real() && change.holdup == wave.holdup.real() &&
         change.gas_velocity == wave.gas_velocity.real() &&
         change.liquid_velocity == wave.liquid_velocity.real()));

  const tp::staggered_grid grid{0, 5, 4};
  const support::temporary_folder folder;
  for (const tp::two_phase_boundary<>& end :
       {tp::mass_flow_inlet(pipe, tp::inlet_flows{.gas = 0, .liquid = 0, .holdup = 0.5}),
        tp::velocity_inlet(pipe, tp::inlet_velocities{.holdup = 0.5, .gas = 0, .liquid = 0}),
        tp::pressure_outlet(pipe,
                            tp::outlet_conditions{.pressure = 1e5, .backflow_holdup = 0.5})}) {
    tp::solver run{pipe,
                   grid,
                   tp::pool_at_rest(pipe, grid, 0.05, 1e5),
                   {},
                   {.left = end, .right = tp::wall{}}};
    run.advance_to(0.01);
    tp::write_csv(folder / "pipe.csv", run);
    CHECK(near(run.at(2).holdup, 0.5));
  }
}

TEST_CASE("the public names of gravity for one phase") {
  const tp::gravity_over slope{[](double x) { return x / 2; }, 9.81};
  CHECK((slope.elevation(3) == 1.5 && slope.gravity() == 9.81));
  const tp::single_phase_model<tp::ideal_gas<>, float, tp::gravity_over<>> model{tp::ideal_gas{1.0},
                                                                                 slope};
  static_assert(tp::model<std::remove_const_t<decltype(model)>>);
}

TEST_CASE("public names: tables, levels and choked ends") {
  const tp::time_function<double> table{{0, 0}, {2, 0.04}};
  const tp::outlet_conditions outlet{.pressure = 1e5, .level = table};
  CHECK(((*outlet.level)(1) == 0.02 && table.next_time(1) == 2));
  const auto failure = support::caught<tp::state_error>([] {
    tp::solver{support::water, {-1, 1, 4}, support::dam, {.right = tp::mass_flow{9.0}}}.advance_to(
        1);
  });
  CHECK((failure.cause == tp::state_fault::choked && !failure.reason.empty()));
}

TEST_CASE("the public names of whole pipelines") {
  const auto own = [](const tp::local_flow<>& flow) {
    return tp::friction_matrix<>{flow.holdup, 0, 0, 1 - flow.holdup, tp::slip_relaxation<>{}};
  };
  static_assert(tp::closure<decltype(own)> && tp::closure<tp::stratified_friction<>>);
  const tp::pipeline_parameters parameters{.gas = tp::real_gas{tp::air(), 0.9},
                                           .segments = {tp::pipe_segment{5, 0.05, 0}}};
  const tp::pipeline line{tp::circle{0.1}, tp::pipe_profile::straight(10), parameters,
                          tp::flow_patterns{tp::haaland{}}};
  const tp::pipeline_grid grid = tp::grid_along(line, 4);
  CHECK(tp::line_at_rest(line, grid, -1, 1e5)(3).holdup == 0);
  const tp::steady_profile steady =
      tp::steady_line(line, grid, {0.002, 3}, {.pressure = 1e5, .choke = tp::choke{0.05, 1}});
  CHECK(steady.inlet_pressure > steady.cells.back().state.pressure);
  const tp::point_flow flow = tp::flow_at_point(line, {2, 2, 1e5});
  const tp::slug_train slugs = flow.slugs.value();
  CHECK((flow.pattern == tp::flow_pattern::intermittent && name(flow.pattern) == "intermittent"));
  CHECK(slugs.length * slugs.frequency < slugs.speed);
  static_assert(tp::pipeline_solver<tp::pipeline<tp::circle>>::lanes >= 1);
}

TEST_CASE("public names: the surge volume, and the pattern of a cell") {
  const tp::surge_volume surge{2.0, 0.5, 1.5};
  CHECK((surge.present() == 0.5 && surge.largest() == 1.5));
  using run = tp::pipeline_solver<tp::pipeline<tp::circle>>;
  static_assert(tp::observer<tp::surge_volume, run>);
  static_assert(std::same_as<decltype(std::declval<const run&>().pattern(0)), tp::flow_pattern>);
}

TEST_CASE("the public names of a choke with slip") {
  const tp::choke valve{.diameter = 0.05, .opening = 1, .slip = true};
  CHECK(valve.slip);
}

TEST_CASE("the public names of a steady line between any ends") {
  const tp::pipeline line{
      tp::circle{0.1}, tp::pipe_profile::straight(10), {}, tp::flow_patterns{tp::haaland{}}};
  const tp::steady_profile steady =
      tp::steady_line(line, tp::grid_along(line, 4),
                      {.left = tp::outlet_conditions{2e5}, .right = tp::inlet_flows{0.1, 0}});
  CHECK((steady.outlet_pressure < 2e5 && steady.faces.size() == 5));
}

TEST_CASE("the public names of tables and cases") {
  using path = std::filesystem::path;
  static_assert(std::same_as<decltype(tp::read_survey(path())), tp::pipe_profile>);
  static_assert(std::constructible_from<tp::number_table, path, std::vector<tp::table_column>>);
  const tp::table_column column{.name = "D", .unit = "m", .required = false};
  CHECK_FALSE(column.required);

  tp::case_file line;
  line.set("run.time", "1 h");
  line.erase("run.time");
  const tp::case_options options{.output = "out",
                                 .restart = "",
                                 .stop_after = 1,
                                 .on_progress = {},
                                 .on_warning = {},
                                 .on_results = {}};
  static_assert(std::same_as<decltype(line.run(options)), tp::case_result>);
  const tp::case_result result{.summary = "", .trends = {}, .folder = options.output, .plots = {}};
  CHECK(result.folder == "out");
}

TEST_CASE("the public names of a table's options") {
  const tp::table_options options{.sheet = "a",
                                  .columns = {{"distance", "KP"}},
                                  .units = {{"distance", "km"}},
                                  .rows = {},
                                  .day_first = true,
                                  .keeps_bad_rows = false,
                                  .on_warning = [](const std::string&) {}};
  static_assert(std::same_as<decltype(tp::read_survey("", options)), tp::pipe_profile>);
  static_assert(std::constructible_from<tp::number_table, std::filesystem::path,
                                        std::vector<tp::table_column>, tp::table_options>);
  CHECK(options.day_first == true);
}

namespace {

struct advection {
  static constexpr std::size_t size = 1;
  std::array<double, 1> flux(const std::array<double, 1>& u) const { return u; }
  double max_speed(const std::array<double, 1>& /*u*/) const { return 1; }
};

}  // namespace

TEST_CASE("the public names of systems, reconstructions and tables") {
  static_assert(tp::conservation_laws<advection> && tp::reconstruction<tp::weno_z>);
  static_assert(tp::ssp_rk2.stages() == 2 && tp::ssp_rk3.a(1, 0) == 1 &&
                tp::runge_kutta::most_stages >= 16 && tp::ssp_rk4.ssp_coefficient() == 6 &&
                tp::classical_rk4.stages() == 4);
  const tp::method_of_lines<tp::weno_z> scheme{
      .reconstruction = {}, .flux = {}, .method = tp::ssp_rk2};
  const tp::system_model<advection, double> model{advection{}};
  tp::system_field<double, 1> field({0, 1, 4});
  field.component(0)[1] = 2;
  using stepper = tp::field_stepper<tp::system_model<advection>, tp::first_order<>>;
  static_assert(requires(stepper own) { own.do_step(field, 0.0, own.stable_step(field)); });
  static_assert(requires(tp::solver<tp::system_model<advection>> run) {
    run.total(0) + run.passed(0).left + run.at(0)[0] + run.fluid()[0][0];
  });
  CHECK((field[1][0] == 2 && model.name(0) == "u0" && model.equations().max_speed(field[0]) == 1));
  CHECK((scheme.reconstruction(std::array{1.0, 2.0, 3.0, 4.0, 5.0}) == 3.5 &&
         name(tp::state_fault::inadmissible) == "not admissible"));
}

#include <twophase/heat.hpp>

TEST_CASE("the public names of heat") {
  const tp::thermal_liquid liquid{{.density = 850,
                                   .viscosity = 0,
                                   .heat_capacity = 2000,
                                   .conductivity = 0.13,
                                   .surface_tension = 0.02,
                                   .sound_speed = 1300,
                                   .vapour_pressure = 2000,
                                   .expansion = 0,
                                   .temperature = 288,
                                   .viscosities = {{280, 0.1}, {320, 0.01}}}};
  const tp::thermal_gas gas{{.molar_mass = 0.02,
                             .viscosity = 1e-5,
                             .heat_capacity = 2000,
                             .conductivity = 0.03,
                             .compressibility = 1}};
  const tp::layered_wall wall{
      .layers = {tp::wall_layer{
          .thickness = 0, .conductivity = 1, .density = 1800, .heat_capacity = 1200, .depth = 1}},
      .outside_film = {},
      .inside_film = 100};
  const tp::thermal_pipeline line{
      tp::circle{0.1}, tp::pipe_profile{{0, 0}, {10, 0}}, tp::fluid_pair{liquid, gas},
      tp::pipe_surroundings{.wall = wall, .ambient = 280, .ambient_change = 1, .from = 0},
      tp::thermal_parameters{.roughness = 0, .gravity = 9.81, .delta = 1.2, .segments = {}}};
  static_assert(tp::wall_policy<tp::u_value> &&
                tp::thermal_fluid<tp::fluid_pair<tp::thermal_liquid, tp::natural_gas>>);
  static_assert(requires(tp::thermal_profile steady, tp::energy_balance energy,
                         tp::thermal_state state, tp::phase_state<> phase,
                         tp::inlet_velocities end) {
    steady.temperatures[0] + steady.inlet_temperature + steady.outlet_temperature +
        steady.gas_flow + steady.liquid_flow;
    energy.stored + energy.left + energy.right + energy.lost + state.temperature;
    phase.density + phase.enthalpy + phase.viscosity + phase.conductivity;
    end.temperature;
  });
  const tp::wall_ladder ladder{
      .rings = {{.resistance = 1, .heat_capacity = 1}}, .conductance = 1, .has_film = false};
  CHECK((line.ambient_at(0, 0) == 281 && line.around().size() == ladder.rings.size()));
  CHECK(line.fluid().liquid(101325.0, 300.0).density == 850);
}

#include <twophase/pvt.hpp>

TEST_CASE("the public names of real fluids") {
  const tp::black_oil oil{
      {.oil_api = 35,
       .gas_gravity = 0.75,
       .gas_oil_ratio = 100,
       .water_cut = 0.1,
       .water_gravity = 1.05,
       .bubble_point = {{.pressure = 150e5, .temperature = 350, .viscosity = {}}},
       .dead_viscosities = {{300, 0.01}}}};
  const tp::pvt_table table = oil.table(300, 310);
  static_assert(std::same_as<decltype(tp::read_pvt_table("", "label")), tp::pvt_table>);
  static_assert(tp::wall_policy<tp::given_temperature> && tp::thermal_fluid<tp::tabulated_fluid>);
  using line = tp::thermal_pipeline<tp::circle, tp::tabulated_fluid>;
  static_assert(requires(tp::pipeline_solver<line> run, tp::pvt_point point, tp::pvt_phase phase,
                         tp::outlet_conditions end, tp::thermal_profile steady) {
    run.standard_inventory(tp::phase::gas) + run.standard_passed(tp::phase::gas).left;
    run[0].standard_gas_share == steady.standard_gas_shares[0] && end.lets_in_feed;
    point.gas.density + point.oil.viscosity + point.water.enthalpy + point.gas_share +
        point.vapour_share;
    phase.density_per_pressure + phase.density_per_temperature + phase.heat_capacity +
        phase.conductivity + phase.surface_tension;
    oil.dissolved_gas(1, 1) + oil.volume_factor(1, 1) + oil.oil_viscosity(1, 1) +
        oil.dead_viscosity(1);
    table.at(0, 0).gas_share + table.water_share + table.gas_oil_ratio +
        table.standard_densities->oil;
  });
  CHECK(table.points.size() == table.pressures.size() * table.temperatures.size());
  CHECK((near(oil.bubble_point(350), 150e5) &&
         tp::tabulated_fluid(table).gas_share(200e5, 305) == 0));
}

#include <twophase/equipment.hpp>

TEST_CASE("the public names of equipment") {
  using line = tp::pipeline<tp::circle>;
  const tp::settings<line> given{
      .equipment = {
          {0, tp::reservoir{.pressure = 1e7,
                            .law = tp::linear_inflow{.productivity = 1e-6},
                            .gas_share = 0.1,
                            .temperature = 350,
                            .backflow = false}},
          {1, tp::source{.gas = 1, .liquid = 0, .temperature = 300}, 0.5, "lift"},
          {2, tp::leak{.diameter = 0.01, .pressure = 1e5, .holdup = 1}},
          {3, tp::valve{.diameter = tp::valve::diameter_for_cv(9), .check = true, .slip = true}},
          {4, tp::fitting{.loss_coefficient = 1}},
          {5, tp::pump({{0, 10}, {1, 0}}, 0.7)}}};
  const tp::pi_controller law{.acts_on = "lift",
                              .set_point = 1,
                              .gain = 1,
                              .integral_time = 1,
                              .lowest = 0,
                              .highest = 1,
                              .stroke_time = 1,
                              .from = 0};
  static_assert(tp::cell_device<tp::leak> && tp::face_device<tp::pump>);
  static_assert(requires(tp::pipeline_solver<line> run, tp::steady_profile steady,
                         tp::device_reading seen, tp::cell_conditions cell,
                         tp::face_conditions face, tp::well_point point,
                         tp::energy_balance energy) {
    run.add_controller(law, &tp::pipeline_solver<line>::time);
    run.setting("lift") + run.added(tp::phase::gas) + run.devices()[0].setting + energy.added;
    steady.devices[0].gas_flow + seen.liquid_flow + seen.pressure + seen.volume_flow +
        seen.density + seen.power + seen.gas_passed + seen.liquid_passed;
    cell.time + cell.setting + cell.pressure + cell.gas_share + cell.feed_gas_share +
        cell.taken(1).gas + cell.through_nozzle(1, 1, 0).liquid;
    tp::cell_inflow{.gas = 0, .liquid = 0, .temperature = 300};
    face.time + face.setting + face.volume_flow + face.density + face.area + face.gravity +
        face.drop_in_nozzle(1, true) + face.blocked();
    {
      tp::operating_points(run.model(), run.grid(), given, 0)
    } -> std::same_as<tp::inflow_and_lift>;
    tp::inflow_and_lift{}.curves.size() + tp::inflow_and_lift{}.points.size();
    point.gas_flow + point.liquid_flow + point.inflow_pressure + *point.lift_pressure > 0 &&
        point.is_stable;
  });
  const tp::placed_device& lift = given.equipment[1];
  CHECK((lift.x == 1 && lift.setting(0) == 0.5 && lift.name == law.acts_on));
  CHECK(near(tp::vogel_inflow{.productivity = 1.8, .bubble_point = 2}(2, 0), 2));
  CHECK(near(tp::back_pressure_inflow{.coefficient = 1, .exponent = 0.5}(5, 3), 4));
  CHECK(near(tp::pump({{0, 10}, {1, 0}}).head(1, 2), 20));
}

static_assert(std::same_as<decltype(tp::local_flow<>::mixture_lag), double>);
