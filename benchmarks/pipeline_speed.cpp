// The hilly line by the pipeline solver and by the explicit scheme: time, water, and cost by cells.
#include "../examples/support/hilly_setup.hpp"
#include "support.hpp"

#include <iostream>

namespace tp = twophase;

namespace {

using stratified = tp::stratified_friction<>;

/// Seconds for the hour.
std::function<double()> hour_of(auto start) {
  return [start] {
    auto run = start;
    return bench::seconds_of([&] { run.advance_to(3600); });
  };
}

}  // namespace

int main() {
  const std::vector<double> hour = bench::best_of(
      3, {hour_of(example::hilly_line(100)), hour_of(example::hilly_pipeline<stratified>(100)),
          hour_of(example::hilly_pipeline<tp::flow_patterns<>>(100))});
  std::cout << "an hour on 100 cells: explicit " << hour[0] << " s; stratified "
            << hour[0] / hour[1] << " times as fast, all patterns " << hour[0] / hour[2] << '\n';

  for (const std::ptrdiff_t cells : {100, 10'000, 1'000'000}) {
    const std::vector<double> step =
        bench::best_of(5, {bench::step_timer(example::hilly_pipeline<stratified>(cells)),
                           bench::step_timer(example::hilly_pipeline<tp::flow_patterns<>>(cells))});
    std::cout << cells << " cells: " << step[0] << " ns a cell and step; all patterns cost "
              << step[1] / step[0] << " times that\n";
  }

  for (const std::ptrdiff_t cells : {100, 200, 400}) {
    auto by_sound = example::hilly_line(cells);
    auto by_flow = example::hilly_pipeline<stratified>(cells);
    by_sound.advance_to(3600);
    by_flow.advance_to(3600);
    std::cout << cells << " cells: explicit "
              << by_sound.total(tp::phase::liquid).m * by_sound.model().section().area()
              << " kg of water, pipeline " << by_flow.inventory(tp::phase::liquid) << " kg in "
              << by_flow.statistics().steps << " steps" << std::endl;
  }
}
