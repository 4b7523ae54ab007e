// The settings of a line's devices and ends: by their schedules, or by controllers.
#pragma once

#include <twophase/pipeline/equipment/controller.hpp>
#include <twophase/pipeline/equipment/sites.hpp>

namespace twophase::detail {

struct control_loop {
  pi_controller law;
  /// What it acts on: a device's number, or past them the left and the right end.
  std::size_t target;
  time_function<double> schedule;
  /// Before the step that is under way.
  double measured = 0;
  /// None until it has taken over.
  std::optional<control_state> now{};
  std::optional<control_state> next{};
};

class line_controls {
 public:
  /// Its number among the targets, and its schedule.
  [[gnu::cold]] static std::pair<std::size_t, time_function<double>> target_named(
      std::string_view name, const std::vector<placed_device>& devices,
      const std::array<line_end, 2>& ends) {
    if (name == "inlet" || name == "outlet") {
      const std::size_t side = name == "inlet" ? 0 : 1;
      if (std::holds_alternative<inlet_flows>(ends.at(side))) return {devices.size() + side, 1};
      const auto* const open = std::get_if<outlet_conditions>(&ends.at(side));
      if (open == nullptr || !open->choke)
        throw input_error(message("the ", name, " has neither a choke nor given flows to set"));
      return {devices.size() + side, open->choke->opening};
    }
    const auto found = std::ranges::find(devices, name, &placed_device::name);
    if (name.empty() || found == devices.end())
      throw input_error(message("no device has the name '", name, "'"));
    return {static_cast<std::size_t>(found - devices.begin()), found->setting};
  }

  [[gnu::cold]] void add(pi_controller law, const std::vector<placed_device>& devices,
                         const std::array<line_end, 2>& ends) {
    require_controller(law);
    auto [target, schedule] = target_named(law.acts_on, devices, ends);
    if (std::ranges::count(loops, target, &control_loop::target) > 0)
      throw input_error("two controllers act on '" + law.acts_on + "'");
    loops.push_back({std::move(law), target, std::move(schedule)});
  }

  void plan(double time, double dt) {
    for (control_loop& loop : loops) {
      if (time < loop.law.from) continue;
      const double given = loop.schedule(time);
      loop.next = controlled(loop.law, loop.now.value_or(control_state{given, given}),
                             loop.measured, time, dt);
    }
  }

  /// In the step that was planned last, if a controller has set it.
  std::optional<double> planned(std::size_t target) const {
    const auto loop = std::ranges::find(loops, target, &control_loop::target);
    return loop != loops.end() && loop->next ? std::optional(loop->next->setting) : std::nullopt;
  }

  /// In the last step that stood.
  std::optional<double> present(std::size_t target) const {
    const auto loop = std::ranges::find(loops, target, &control_loop::target);
    return loop != loops.end() && loop->now ? std::optional(loop->now->setting) : std::nullopt;
  }

  /// Returns the longest that the next step may be.
  double accept(double dt) {
    double longest = infinity<double>();
    for (control_loop& loop : loops) {
      if (!loop.next) continue;
      longest = std::min(
          longest, longest_step_for(loop.law, loop.next->move, loop.now ? loop.now->move : 0, dt));
      loop.now = loop.next;
    }
    return longest;
  }

  double next_start(double time) const {
    double next = infinity<double>();
    for (const control_loop& loop : loops) {
      if (loop.law.from > time) next = std::min(next, loop.law.from);
    }
    return next;
  }

  std::vector<control_loop> loops;
};

}  // namespace twophase::detail
