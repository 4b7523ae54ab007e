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
