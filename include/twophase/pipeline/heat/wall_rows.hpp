// The walls of all cells, implicit in time. The rings are eliminated from the outside in, which
// leaves each cell's fluid one conductance to one temperature. A ring's temperature counts from the
// usual ambient there, or rounding would lose the little that a step gives to a ring of soil.
#pragma once

#include <twophase/pipeline/heat/thermal_pipeline.hpp>
#include <twophase/pipeline/step/mesh.hpp>

namespace twophase::detail {

class wall_rows {
 public:
  /// A cell has the wall at its centre. A short ladder is filled up with rings of nothing.
  template <thermal_line Line>
  [[gnu::cold]] wall_rows(const Line& line, const pipeline_grid& grid) : count(grid.cells()) {
    wall_ladder ladder;
    for (index i = 0; i < count; ++i) {
      const double x = grid.centre(i);
      const pipe_surroundings& here = line.around_at(x);
      bore[i] = 4 * line.area_at(x) / line.perimeter_at(x);
      const auto section = static_cast<std::size_t>(&here - line.around().data());
      if (i == 0 || section != sections_.back() || bore[i] != bore[i - 1])
        ladder = line.ladder_at(x);
      sections_.push_back(section);
      usual_ambient[i] = here.ambient(x);
      is_given_.push_back(ladder.conductance >= given_temperature::conductance);
      has_films = has_films || ladder.has_film;
      per_film_area[i] = ladder.has_film ? 1 / (line.perimeter_at(x) * grid.length(i)) : 0;
      to_ambient_[i] = ladder.conductance * grid.length(i);
      if (ladder.rings.size() > rings_.size()) rings_.resize(ladder.rings.size(), ring{count});
      for (std::size_t j = 0; j < ladder.rings.size(); ++j) {
        rings_[j].resistance[i] = ladder.rings[j].resistance / grid.length(i);
        heat_capacity[i] += rings_[j].heat_capacity[i] =
            ladder.rings[j].heat_capacity * grid.length(i);
      }
    }
    changes_.assign(line.around().size(), not_a_number<double>());
  }

  std::size_t rings() const { return rings_.size(); }

  bool gives_temperature(index i) const { return is_given_[static_cast<std::size_t>(i)]; }

  void set_time(const std::vector<pipe_surroundings>& around, double time) {
    bool is_new = false;
    for (std::size_t k = 0; k < around.size(); ++k) {
      const double change = around[k].ambient_change(time);
      if (std::exchange(changes_[k], change) != change) is_new = true;
    }
    for (index i = 0; is_new && i < count; ++i) {
      const double change = changes_[sections_[static_cast<std::size_t>(i)]];
      ambient[i] = require_positive(usual_ambient[i] + change, "the ambient temperature, in K,");
    }
  }

  template <number V>
  struct seen_from_inside {
    /// In W/K.
    V conductance;
    V temperature;

    void add_resistance(const V& resistance) {
      conductance *= fast_inverse(V(V(1) + resistance * conductance));
    }
  };

  /// From the bore, for a step of 1 / `per_dt` from these temperatures of the rings.
  template <number V>
  seen_from_inside<V> eliminate(index i, const std::vector<row>& temperatures, double per_dt) {
    seen_from_inside<V> wall{to_ambient_.at<V>(i), ambient.at<V>(i) - usual_ambient.at<V>(i)};
    for (std::size_t j = rings_.size(); j-- > 0;) {
      ring& own = rings_[j];
      const V old = temperatures[j].at<V>(i);
      const V both = own.heat_capacity.at<V>(i) * V(per_dt) + wall.conductance;
      const V response = fast_inverse(V(both + tiny<V>()));
      own.passed_on.set(i, wall.conductance);
      own.response.set(i, response);
      own.outside.set(i, wall.temperature);
      wall = {both, old + wall.conductance * (wall.temperature - old) * response};
      own.unheated.set(i, wall.temperature);
      wall.add_resistance(own.resistance.at<V>(i));
    }
    return {wall.conductance, wall.temperature + usual_ambient.at<V>(i)};
  }

  /// Of the first ring.
  template <number V>
  V innermost(index i, const std::vector<row>& temperatures) const {
    return rings_.empty() ? ambient.at<V>(i) : V(usual_ambient.at<V>(i) + temperatures[0].at<V>(i));
  }

  /// After `eliminate`: gives the wall this power, and returns what the ambient gets.
  template <number V>
  V substitute(index i, V power, std::vector<row>& temperatures) const {
    for (std::size_t j = 0; j < rings_.size(); ++j) {
      const ring& own = rings_[j];
      const V rise = power * own.response.at<V>(i);
      temperatures[j].set(i, V(own.unheated.at<V>(i) + rise));
      power = own.passed_on.at<V>(i) * (own.unheated.at<V>(i) - own.outside.at<V>(i) + rise);
    }
    return power;
  }

  /// The conductance from a fluid of this temperature to the ambient, in steady state.
  /// `film(drop)` is the film's coefficient, and `temperatures` receives those of the rings.
  double settle(index i, double fluid, callback<double(double)> film,
                std::vector<row>* temperatures = nullptr) const {
    double inner = 0;
    for (const ring& each : rings_) inner += each.resistance[i];
    const double excess = fluid - ambient[i];
    // Free convection grows as the cube root of the drop, so each round leaves a third of the
    // error.
    constexpr int rounds = 12;
    double of_film = 0;
    const auto conductance = [&] {
      return to_ambient_[i] / (1 + to_ambient_[i] * (inner + of_film));
    };
    double drop = excess;
    for (int round = 0; per_film_area[i] > 0 && round < rounds; ++round) {
      of_film = per_film_area[i] / film(drop);
      drop = conductance() * excess * (of_film + (rings_.empty() ? 0 : rings_[0].resistance[i]));
      if (rings_.empty()) drop = excess;
    }
    double so_far = of_film;
    for (std::size_t j = 0; temperatures != nullptr && j < rings_.size(); ++j) {
      so_far += rings_[j].resistance[i];
      (*temperatures)[j][i] = fluid - usual_ambient[i] - conductance() * excess * so_far;
    }
    return conductance();
  }

  /// In J.
  double energy(index i, const std::vector<row>& temperatures) const {
    double sum = 0;
    for (std::size_t j = 0; j < rings_.size(); ++j)
      sum += rings_[j].heat_capacity[i] * temperatures[j][i];
    return sum;
  }

  index count;
  /// Without its change in time, and with it.
  row usual_ambient{count};
  row ambient{count};
  /// Hydraulic.
  row bore{count};
  /// 0 where the film is given, and so part of the ladder.
  row per_film_area{count};
  bool has_films = false;
  /// Of all rings, in J/K.
  row heat_capacity{count};

 private:
  struct ring {
    index count;
    row resistance{count};
    row heat_capacity{count};
    // Of the present step: the temperature that it would get with no heat from inside, its rise for
    // each watt from there, and the conductance and the temperature that it sees outside.
    row unheated{count};
    row response{count};
    row passed_on{count};
    row outside{count};
  };

  std::vector<ring> rings_;
  row to_ambient_{count};
  std::vector<std::size_t> sections_;
  std::vector<bool> is_given_;
  /// Of the ambient, in each section.
  std::vector<double> changes_;
};

}  // namespace twophase::detail
