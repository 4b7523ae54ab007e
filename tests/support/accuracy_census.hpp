// How near the schemes come to the exact solutions of Riemann problems. docs/methods.md explains
// the criteria.
#pragma once

#include "random_problems.hpp"

#include <twophase/exact.hpp>

namespace support {

/// The mass of one phase between two of its waves.
struct plateau {
  double from;
  double to;
  double mass;
};

/// One phase of an exact solution on one grid.
struct exact_phase {
  std::vector<double> masses;
  std::vector<plateau> plateaus;
  double heavier_side;
};

/// What is wrong with a run.
struct findings {
  /// The relative L1 error of the mass, summed over the phases.
  double error = 0;
  int plateaus = 0;
  /// A plateau is thin if it holds less mass than one cell of the heavier side of the data.
  int thin_plateaus = 0;
  int wrong_plateaus = 0;
  int wrong_thin_plateaus = 0;
};

inline void compare(std::span<const double> masses, const std::function<double(std::size_t)>& x,
                    const exact_phase& exact, findings& found) {
  constexpr std::size_t least_plateau_cells = 10;
  double distance = 0;
  for (std::size_t i = 0; i < masses.size(); ++i) distance += std::abs(masses[i] - exact.masses[i]);
  found.error += distance / std::accumulate(exact.masses.begin(), exact.masses.end(), 0.0);

  for (const plateau& level : exact.plateaus) {
    std::vector<double> inside;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      if (x(i) > level.from && x(i) < level.to) inside.push_back(masses[i]);
    }
    if (inside.size() < least_plateau_cells || level.mass == 0) continue;
    std::ranges::sort(inside);
    const double median = inside[inside.size() / 2];
    const bool wrong = median < level.mass / 2 || median > level.mass * 2;
    const bool thin = level.mass * static_cast<double>(inside.size()) < exact.heavier_side;
    ++(thin ? found.thin_plateaus : found.plateaus);
    (thin ? found.wrong_thin_plateaus : found.wrong_plateaus) += wrong ? 1 : 0;
  }
}

/// An exact solution on [−1, 1], at the time when its fastest wave has gone 0.8.
template <class State>
class reference {
 public:
  reference(const tp::riemann_solution<State>& solution, std::ptrdiff_t cells)
      : problem_(solution.problem()),
        grid_(-1, 1, cells),
        time_(0.8 / std::max(-solution.waves().front().from, solution.waves().back().to)) {
    for (std::size_t p = 0; p < phase_count; ++p) phases_[p] = phase_of(solution, p);
  }

  /// Throws a `limit_error` if the run needs more than 20 steps for each cell of the grid.
  template <class Scheme, class Model>
  findings judge(const Model& model) const {
    tp::solver run{model, grid_, problem_, Scheme{}, {.max_steps = 20 * grid_.cells()}};
    run.advance_to(time_);
    findings found;
    const auto look_at = [&](const auto& field, const exact_phase& exact) {
      const auto x = [&](std::size_t i) { return field.x(static_cast<std::ptrdiff_t>(i)); };
      compare(field.mass(), x, exact, found);
    };
    if constexpr (phase_count == 2) look_at(run.gas(), phases_.front());
    look_at(cells_of(run), phases_.back());
    return found;
  }

  /// Whether two waves lie within one cell, with a plateau between them that the grid cannot show.
  bool hides_a_plateau() const {
    return std::ranges::any_of(phases_, [&](const exact_phase& phase) {
      return std::ranges::any_of(
          phase.plateaus, [&](const plateau& level) { return level.to - level.from < grid_.dx(); });
    });
  }

 private:
  static constexpr std::size_t phase_count = std::same_as<State, tp::primitive<>> ? 1 : 2;

  exact_phase phase_of(const tp::riemann_solution<State>& solution, std::size_t p) const {
    const auto mass_of = [p](State u) { return tp::detail::phases(u).at(p)->m; };
    exact_phase exact{{}, {}, std::max(mass_of(problem_.left), mass_of(problem_.right))};
    const auto& waves = solution.waves();
    for (std::size_t k = 1; k < waves.size(); ++k) {
      const plateau level{waves[k - 1].to * time_, waves[k].from * time_, mass_of(waves[k].left)};
      if (!exact.plateaus.empty() && exact.plateaus.back().mass == level.mass) {
        exact.plateaus.back().to = level.to;  // the gas does not feel the liquid's waves
      } else {
        exact.plateaus.push_back(level);
      }
    }

    // A cell's mean is slow to compute, and only a cell that a wave ends in needs it.
    const tp::location where = tp::detail::location_of<phase_count>(p);
    for (std::ptrdiff_t i = 0; i < grid_.cells() + (where == tp::location::nodes ? 1 : 0); ++i) {
      const double x = grid_.x(where, i);
      const double radius = grid_.dx() / 2;
      const bool holds_an_edge = std::ranges::any_of(waves, [&](const auto& wave) {
        return std::min(std::abs(wave.from * time_ - x), std::abs(wave.to * time_ - x)) < radius;
      });
      exact.masses.push_back(mass_of(holds_an_edge ? solution.average(x - radius, x + radius, time_)
                                                   : solution(x, time_)));
    }
    return exact;
  }

  tp::riemann_problem<State> problem_;
  tp::staggered_grid grid_;
  double time_;
  std::array<exact_phase, phase_count> phases_;
};

struct accuracy_census {
  static constexpr double slow_fall = 2.0 / 3;

  int compared = 0;
  /// Runs that ended in an error, or needed too many steps.
  int refused = 0;
  int too_slow = 0;
  /// The error did not fall; and of those, the ones in which the finer grid hides a plateau.
  int not_converging = 0;
  int not_converging_hidden = 0;
  /// Summed over both grids of all problems.
  findings total;
  /// The problems in which the error fell by less than a third, and what it then was.
  std::map<int, double> slow;
  std::vector<int> with_wrong_plateau;

  template <class Scheme, class Model, class State>
  void count(int number, const Model& model, const reference<State>& coarse,
             const reference<State>& fine) {
    try {
      const std::array found{coarse.template judge<Scheme>(model),
                             fine.template judge<Scheme>(model)};
      ++compared;
      if (!(found[1].error < found[0].error)) {
        ++not_converging;
        not_converging_hidden += fine.hides_a_plateau() ? 1 : 0;
      }
      if (!(found[1].error < slow_fall * found[0].error)) slow[number] = found[1].error;
      if (found[0].wrong_plateaus + found[1].wrong_plateaus > 0)
        with_wrong_plateau.push_back(number);
      for (const findings& each : found) {
        total.plateaus += each.plateaus;
        total.thin_plateaus += each.thin_plateaus;
        total.wrong_plateaus += each.wrong_plateaus;
        total.wrong_thin_plateaus += each.wrong_thin_plateaus;
      }
    } catch (const tp::state_error&) {
      ++refused;
    } catch (const tp::limit_error&) {
      ++too_slow;
    }
  }
};

/// Nothing if a mass is beyond the range of `double`.
template <class Model, class State>
std::optional<tp::riemann_solution<State>> exact_solution(
    const Model& model, const tp::riemann_problem<State>& problem) {
  try {
    return tp::solve_riemann(model, problem);
  } catch (const tp::riemann_error&) {
    return std::nullopt;
  }
}

/// Runs each of the random problems that has an exact solution on 100 and on 400 cells.
template <class... Schemes>
std::array<accuracy_census, sizeof...(Schemes)> random_accuracy(int problems, int first = 0) {
  std::array<accuracy_census, sizeof...(Schemes)> counts{};
  for (int number = first; number < first + problems; ++number) {
    with_random_problem(number, [&](const auto& model, const auto& problem) {
      const auto solution = exact_solution(model, problem);
      if (!solution) return;
      const reference coarse(*solution, 100);
      const reference fine(*solution, 400);
      auto next = counts.begin();
      (next++->template count<Schemes>(number, model, coarse, fine), ...);
    });
  }
  return counts;
}

}  // namespace support
