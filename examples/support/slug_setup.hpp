// A level pipe of 36 m and 78 mm, in which air at 2 m/s and water at 1 m/s cannot stay stratified.
#pragma once

#include <twophase/pipeline.hpp>

namespace example {

namespace tp = twophase;

template <class Closure = tp::stratified_friction<>>
auto slug_rig(std::ptrdiff_t cells, Closure friction = {}) {
  const tp::pipeline line{tp::circle{0.078}, tp::pipe_profile::straight(36), {}, friction};
  const double area = line.area_at(0);
  const tp::inlet_flows inlet{.gas = 2 * area * line.gas().density(1e5),
                              .liquid = area * line.liquid().density,
                              .holdup = 0.5};
  const auto stratified = [](double) { return tp::pipe_state{1e5, 0.5, 4, 2}; };
  return tp::pipeline_solver{
      line, {0, 36, cells}, stratified, {.left = inlet, .right = tp::outlet_conditions{1e5}}};
}

/// An observer that times the fronts of slugs at two probes, once the start is over.
class slug_counter {
 public:
  void operator()(const auto& run) {
    for (probe& each : probes_) {
      const double holdup = run.at(each.x).holdup;
      if (holdup > 0.97 && !each.in_slug && run.time() > start) each.fronts.push_back(run.time());
      each.in_slug = holdup > (each.in_slug ? 0.7 : 0.97);
    }
  }

  /// The median, or 0 if no slug has passed both probes.
  double speed() const {
    const auto& [first, second] = probes_;
    std::vector<double> speeds;
    for (const double time : first.fronts) {
      const auto arrival = std::ranges::upper_bound(second.fronts, time);
      if (arrival != second.fronts.end())
        speeds.push_back((second.x - first.x) / (*arrival - time));
    }
    std::ranges::sort(speeds);
    return speeds.empty() ? 0 : speeds[speeds.size() / 2];
  }

  double frequency(double end_time) const {
    return end_time > start ? static_cast<double>(probes_[0].fronts.size()) / (end_time - start)
                            : 0;
  }

 private:
  static constexpr double start = 20;

  struct probe {
    double x;
    bool in_slug = false;
    std::vector<double> fronts{};
  };
  std::array<probe, 2> probes_{{{28}, {31}}};
};

}  // namespace example
