#include <support/lines.hpp>

// Gas at a third of Turner's speed lifts no film, so all of it must collect in the lower end.
TEST_CASE("a film runs back down against slow gas, and leaves no stripes") {
  for (const double sine : {1.0, 0.1}) {
    for (const bool mirrored : {false, true}) {
      CAPTURE(sine);
      CAPTURE(mirrored);
      const double climb = mirrored ? -400 * sine : 400 * sine;
      const support::line pipe =
          support::line_of(0.1, {{0, 0}, {400, climb}}, support::friction::patterns);
      const double gas = (mirrored ? -1 : 1) * pipe.area_at(0) * pipe.gas().density(20e5);
      tp::settings<support::line> ends{.left = tp::inlet_flows{gas, 0},
                                       .right = tp::outlet_conditions{20e5}};
      if (mirrored) std::swap(ends.left, ends.right);
      // Wet and dry cells take turns.
      const auto stripes = [](double x) {
        return tp::pipe_state{20e5, std::fmod(x, 20) < 10 ? 0.04 : 0};
      };
      support::line_run run{pipe, {0, 400, 40}, support::pipe_data(stripes), ends};
      run.advance_to(6000);
      for (int i = 10; i < 40; ++i) CHECK(run[mirrored ? 39 - i : i].holdup < 0.004);
      CHECK(run[mirrored ? 39 : 0].holdup > 0.2);
    }
  }
}

// Churchill's formula gives the wall's friction on the one phase.
TEST_CASE("one phase alone feels nothing of the other, from a steady start") {
  const tp::pipe_profile hills{{0, 0}, {400, -20}, {1000, 0}};
  const support::line pipe = support::line_of(0.2, hills, support::friction::patterns);
  const tp::pipeline_grid grid{0, 1000, 20};
  const auto check = [&](double usl, double usg, double density, double viscosity) {
    const tp::inlet_flows inlet = support::rates_of(pipe, usl, usg, 200e5);
    const double v = (inlet.gas(0) + inlet.liquid(0)) / (density * pipe.area_at(0));
    const double drop = 2 * tp::fanning_factor(tp::churchill{}, density * v * 0.2 / viscosity, 0) *
                        density * v * v * 5000;
    const tp::steady_profile steady = tp::steady_line(pipe, grid, inlet, {200e5});
    support::line_run run{pipe,
                          grid,
                          support::pipe_data(steady),
                          {.left = inlet, .right = tp::outlet_conditions{200e5, usg > 0 ? 0 : 1}}};
    run.advance_to(600);
    CHECK(std::abs((steady.inlet_pressure - 200e5) / drop - 1) < 0.005);
    CHECK(std::abs((run.at(0).pressure - 200e5) / drop - 1) < 0.005);
  };
  // The gas's mean pressure has half of the drop of 1 bar, and 10 m of its own weight.
  check(0, 4, pipe.gas().density(200.73e5), pipe.gas().viscosity());
  check(1, 0, 998.2 + 199e5 / (1400 * 1400), pipe.liquid().viscosity);
}
