// The liquid that a vessel at the outlet must hold if it is drained at a constant rate:
//
//   V ← max(0, V + (the mass that arrives − the drain rate × Δt) / ρ_L).
#pragma once

#include <twophase/run/observers.hpp>
#include <twophase/run/settings.hpp>

namespace twophase {

/// An observer of a pipeline's right end. It counts from its first call, and is exact if it sees
/// every step. As an action it needs `std::ref`, like a probe.
class surge_volume : detail::move_only {
 public:
  /// The rate is in kg/s, like all flows. The volumes are those to go on from after a restart.
  explicit surge_volume(double drain_rate, double present = 0, double largest = 0)
      : drain_rate_(detail::require_non_negative(drain_rate, "the drain rate")),
        present_(detail::require_non_negative(present, "the present surge volume")),
        largest_(std::max(present, detail::require_non_negative(largest, "the largest surge"))) {}

  template <class Solver>
    requires requires(const Solver& run) { run.inventory(phase::liquid); }
  void operator()(const Solver& run) {
    const sighting now{run.time(), run.passed(phase::liquid).right};
    const sighting before = last_.value_or(now);
    if (now.time < before.time) throw input_error("a surge volume cannot go back in time");
    const double excess = now.mass - before.mass - drain_rate_ * (now.time - before.time);
    present_ = std::max(0.0, present_ + excess / density_in(run));
    largest_ = std::max(largest_, present_);
    last_ = now;
  }

  /// In m³.
  double present() const { return present_; }
  double largest() const { return largest_; }

 private:
  /// With heat, that of the liquid as it arrives.
  static double density_in(const auto& run) {
    if constexpr (requires { run.energy(); }) {
      const auto last = run[run.grid().cells() - 1];
      return run.model().fluid().liquid(last.pressure, last.temperature).density;
    } else {
      return run.model().liquid().density;
    }
  }

  struct sighting {
    double time;
    double mass;
  };

  double drain_rate_;
  double present_;
  double largest_;
  std::optional<sighting> last_;
};

}  // namespace twophase
