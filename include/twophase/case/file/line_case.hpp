// A case, read and checked.
#pragma once

#include <twophase/case/file/read_controllers.hpp>

namespace twophase::detail::cases {

inline constexpr std::int64_t most_swept_cases = 10'000;

struct probe_place {
  std::string name;
  double x;
};

/// In kg/s. One that is absent stays the inlet's own.
struct swept_rates {
  std::optional<double> gas;
  std::optional<double> liquid;
};

struct varied_value {
  std::string key;
  /// In this case, in SI units.
  double value;
  std::size_t choices;
};

struct line_case {
  line_case(any_line pipe, pipeline_grid cells) : model(std::move(pipe)), grid(std::move(cells)) {}

  const any_course& line() const { return model.course(); }

  any_line model;
  pipeline_grid grid;
  case_source source{};
  std::string title{};
  /// The pressures that the gas's table covers.
  range covered = finite;
  /// Whether the temperature is computed, and not given.
  bool has_energy = false;
  std::optional<temperature_limit> limit{};

  line_settings settings{};
  /// Beside `settings.equipment`.
  std::vector<case_device> devices{};
  std::vector<case_controller> controllers{};
  any_limiter limiter{};
  start_rule start{};
  /// Starts a message about the initial state.
  std::string start_place{};
  std::filesystem::path restart{};
  /// A steady run ends when it starts.
  bool is_steady = false;
  double end_time{};
  double interval{};

  std::vector<probe_place> probes{};
  std::optional<double> drain_rate{};
  std::optional<double> checkpoint_interval{};
  std::optional<double> series_interval{};
  bool plots = true;
  bool phase_plane = false;
  std::vector<swept_rates> sweep{};
  /// The other keys that a sweep varies.
  std::vector<varied_value> varied{};
};

inline double duration_of(const line_case& given) {
  return given.end_time - given.settings.start_time;
}

/// A failure is laid at the case's `run.start`.
auto starting(const line_case& given, const std::invocable auto& make) {
  try {
    return make();
  } catch (const error& failure) {
    std::string text = given.start_place + ": " + failure.what();
    if (!given.devices.empty() && !given.is_steady &&
        text.find("no steady state") != std::string::npos)
      text += ". A run can start otherwise: as \"full\", as \"empty\", or from a state";
    for (const std::string& each : given.source.warnings) text.append(". Note ").append(each);
    throw input_error(text);
  }
}

inline line_solver solver_for(const line_case& given, const line_settings& settings,
                              const start_rule& start) {
  return starting(given, [&] {
    return line_solver(given.model, given.grid, start(given.model, given.grid, settings), settings,
                       given.limiter);
  });
}

}  // namespace twophase::detail::cases
