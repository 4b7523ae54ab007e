// The rows of holdup.csv: the holdup at evenly spaced places and times.
#pragma once

#include <twophase/case/file/line_solver.hpp>
#include <twophase/case/results/sheet.hpp>

namespace twophase::detail::cases {

/// An observer of every step. A frame is the first state from its time on, so that no step is cut.
class holdup_map {
 public:
  static constexpr int places = 400;
  static constexpr int frames = 400;

  holdup_map(double length, double start_time, double end_time)
      : length_(length), start_time_(start_time), end_time_(end_time) {
    table_.names.emplace_back("time");
    for (int k = 0; k < places; ++k) table_.names.push_back(text_of(x(k), 8));
  }

  const sheet& table() const { return table_; }
  double x(int k) const { return length_ * (k + 0.5) / places; }

  double time_of(std::size_t frame) const {
    return std::lerp(start_time_, end_time_, static_cast<double>(frame) / frames);
  }

  void operator()(const line_solver& run) {
    while (is_due(run.time())) {
      std::vector<double> row{run.time()};
      for (int k = 0; k < places; ++k) row.push_back(std::round(1e4 * run.at(x(k)).holdup) / 1e4);
      table_.add_row(row);
    }
  }

  /// Takes the frames up to `now` from an earlier run, whose own times may differ. Without them
  /// the map starts now.
  void resume(const sheet& earlier, double now) {
    if (earlier.names != table_.names || earlier.rows() == 0) {
      start_time_ = now;
      return;
    }
    const std::vector<double>& times = earlier["time"];
    start_time_ = std::min(times[0], now);
    while (is_due(now)) {
      const auto found = std::lower_bound(times.begin(), times.end() - 1, time_of(table_.rows()));
      std::vector<double> row;
      row.reserve(earlier.columns.size());
      for (const auto& each : earlier.columns) row.push_back(each.begin()[found - times.begin()]);
      table_.add_row(row);
    }
  }

 private:
  bool is_due(double now) const { return table_.rows() <= frames && time_of(table_.rows()) <= now; }

  double length_;
  double start_time_;
  double end_time_;
  sheet table_;
};

}  // namespace twophase::detail::cases
