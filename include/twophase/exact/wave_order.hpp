// The liquid's waves for one order of the λ and μ waves.
//
// The gas waves cut the x–t plane into regions 0, 1, …, and an order says in which of them μ1 and
// μ2 lie. Outside these two the liquid passes each gas wave supersonically, from known data. If
// they share a region, what is left is a Riemann problem of the liquid alone. If not, one unknown
// remains: the mass behind μ1 from which the liquid, after passing the gas waves between them
// subsonically, lands on the wave curve of μ2.
//
// That mass is unique if the law is convex. In the frame of a gas wave, a greater mass behind μ1
// means less mass flux and more momentum flux. Subsonic passage keeps that ordering, and along the
// curve of μ2 both fluxes rise together.
#pragma once

#include <twophase/exact/coupled_curves.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace twophase::detail {

/// The gas, solved, and the liquid's data carried supersonically into it from each side, as far as
/// that is possible.
struct liquid_problem {
  std::vector<phase_wave> gas_waves;
  /// The states that region 0, 1, … has if μ1 is still to come.
  std::vector<two_phase_state<double>> from_left;
  /// The states that the last region, the one before it, … has if μ2 is past.
  std::vector<two_phase_state<double>> from_right;
  riemann_fault obstacle = riemann_fault::resonance;
};

/// Takes the liquid along a path if `slower` of its characteristics are slower than the gas wave.
template <class Model>
passage enter(const Model& model, const gas_path& path, const primitive<double>& liquid, int slower,
              const passage_accuracy& accuracy = {}) {
  if (slower_characteristics(model.liquid_law(path.m_g_from), liquid, path.speed) != slower) {
    return {liquid, liquid.v - path.speed, riemann_fault::resonance};
  }
  return pass_through(model, path, liquid, accuracy);
}

template <class Model>
liquid_problem pose(const Model& model, const riemann_problem<>& data,
                    const std::vector<phase_wave>& gas_waves) {
  liquid_problem problem{gas_waves, {data.left}, {data.right}};
  const auto advance = [&](std::vector<two_phase_state<double>>& states, const gas_path& path,
                           const primitive<double>& gas, int slower) {
    const passage result = enter(model, path, states.back().liquid, slower);
    if (result.fault) problem.obstacle = std::max(problem.obstacle, *result.fault);
    if (!result.fault) states.push_back({gas, result.liquid});
    return !result.fault;
  };
  for (const phase_wave& w : gas_waves) {
    if (!advance(problem.from_left, rightwards(model, w), w.right, 0)) break;
  }
  for (std::size_t k = gas_waves.size(); k-- > 0;) {
    if (!advance(problem.from_right, leftwards(model, gas_waves[k]), gas_waves[k].left, 2)) break;
  }
  return problem;
}

template <class State>
std::vector<wave<State>> mirrored(const std::vector<wave<State>>& waves) {
  std::vector<wave<State>> image;
  for (const wave<State>& w : waves) image.insert(image.begin(), mirrored(w));
  return image;
}

inline liquid_problem mirrored(const liquid_problem& problem) {
  liquid_problem image{mirrored(problem.gas_waves), problem.from_right, problem.from_left};
  for (auto& state : image.from_left) state = mirrored(state);
  for (auto& state : image.from_right) state = mirrored(state);
  return image;
}

/// Sequences of waves that join the data, not yet checked, and what stopped the search for more.
struct proposals {
  std::vector<std::vector<coupled_wave>> sequences{};
  riemann_fault obstacle = riemann_fault::resonance;
};

enum class effort { quick, exhaustive };

template <class Model>
class wave_order {
 public:
  /// μ1 has `outside_left` gas waves on its left, and μ2 has `outside_right` on its right.
  wave_order(const Model& model, const liquid_problem& problem, std::size_t outside_left,
             std::size_t outside_right)
      : model_(&model),
        problem_(&problem),
        first_(outside_left),
        second_(problem.gas_waves.size() - outside_right),
        left_(problem.from_left.at(outside_left)),
        right_(problem.from_right.at(outside_right)),
        axis_(model.liquid_law(left_.gas.m), left_.liquid.m) {}

  proposals search(effort how) && {
    if (first_ == second_) {
      solve_in_one_region();
    } else if (how == effort::quick) {
      shoot();
    } else {
      scan();
    }
    return std::move(found_);
  }

 private:
  void note(riemann_fault fault) { found_.obstacle = std::max(found_.obstacle, fault); }

  /// Completes the waves from μ1 to μ2 with the gas waves outside them.
  void propose(const std::vector<coupled_wave>& middle) {
    const auto& [gas, from_left, from_right, obstacle] = *problem_;
    std::vector<coupled_wave>& waves = found_.sequences.emplace_back();
    for (std::size_t k = 0; k < first_; ++k) {
      waves.push_back(with_liquid(gas[k], from_left[k].liquid, from_left[k + 1].liquid));
    }
    waves.insert(waves.end(), middle.begin(), middle.end());
    for (std::size_t k = second_; k < gas.size(); ++k) {
      const std::size_t back = gas.size() - k;
      waves.push_back(with_liquid(gas[k], from_right[back].liquid, from_right[back - 1].liquid));
    }
  }

  void solve_in_one_region() {
    wave_pair pair = find_waves(model_->liquid_law(left_.gas.m), left_.liquid, right_.liquid);
    if (pair.fault) return note(*pair.fault);
    pair.waves[0].family = wave_family::mu1;
    pair.waves[1].family = wave_family::mu2;
    propose({with_gas(pair.waves[0], left_.gas), with_gas(pair.waves[1], left_.gas)});
  }

  /// By how much the liquid that leaves μ1 at y is too fast for the curve of μ2. If it cannot pass,
  /// that is +∞ where μ1 meets a gas wave and −∞ where μ2 does, so that it falls with y throughout.
  double mismatch(double y, const passage_accuracy& accuracy,
                  std::vector<coupled_wave>* waves = nullptr) const {
    const auto left_law = model_->liquid_law(left_.gas.m);
    const double m = std::max(axis_.mass(y), mass_axis::least_mass);
    primitive<double> liquid{m, wave_curve(left_law, -1, left_.liquid, m)};
    if (!std::isfinite(liquid.v)) return liquid.v;
    const phase_wave mu1 = wave_between(left_law, wave_family::mu1, left_.liquid, liquid);
    if (mu1.to > problem_->gas_waves[first_].from) return infinity<double>();
    if (waves != nullptr) waves->push_back(with_gas(mu1, left_.gas));

    for (std::size_t k = first_; k < second_; ++k) {
      const phase_wave& gas = problem_->gas_waves[k];
      const passage result = enter(*model_, rightwards(*model_, gas), liquid, 1, accuracy);
      if (result.fault) return std::copysign(infinity<double>(), result.drift);
      if (waves != nullptr) waves->push_back(with_liquid(gas, liquid, result.liquid));
      liquid = result.liquid;
    }
    const auto right_law = model_->liquid_law(right_.gas.m);
    if (waves != nullptr) {
      const phase_wave mu2 = wave_between(right_law, wave_family::mu2, right_.liquid, liquid);
      waves->push_back(with_gas(mu2, right_.gas));
    }
    return liquid.v - wave_curve(right_law, +1, right_.liquid, liquid.m);
  }

  evaluation sample(double y) const { return {y, mismatch(y, rough_passage)}; }

  scalar_function rough_mismatch() const {
    return [this](double y) { return sample(y).f; };
  }

  /// Takes a rough root to full precision, and proposes its waves.
  void polish(const search_result& rough) {
    if (rough.end != search_result::root) return;
    const auto exact = [this](double y) { return mismatch(y, {}); };
    const search_result result = falling_root(scalar_function(std::cref(exact)),
                                              {rough.x, 1e-7, rough.x - 1e-2, rough.x + 1e-2});
    if (result.end != search_result::root) return;
    std::vector<coupled_wave> middle;
    mismatch(result.x, {}, &middle);
    propose(middle);
  }

  /// Follows the sign of the mismatch from the data, also where the liquid cannot pass.
  void shoot() {
    const double start = axis_.coordinate(left_.liquid.m);
    const search_result result =
        falling_root(rough_mismatch(), {start, 0.25, axis_.lowest(), axis_.highest(), resolution});
    if (result.end == search_result::limit) note(riemann_fault::out_of_range);
    if (result.end == search_result::undefined) note(riemann_fault::not_hyperbolic);
    polish(result);
  }

  /// The masses that can pass need not form one interval. So this samples the axis to both ends,
  /// finest near the data, or up to a mass that passes and shows that the root is not further out.
  void scan() {
    const evaluation centre = sample(axis_.coordinate(left_.liquid.m));
    for (const double direction : {-1.0, 1.0}) {
      const double end = direction < 0 ? axis_.lowest() : axis_.highest();
      evaluation a = centre;
      for (int i = 1; a.x != end && !(std::isfinite(a.f) && direction * a.f < 0); ++i) {
        const double y = centre.x + direction * std::sinh(i / 8.0) / 2;
        const evaluation b = sample(direction * y < direction * end ? y : end);
        direction < 0 ? search_cell(b, a) : search_cell(a, b);
        a = b;
      }
    }
  }

  void search_cell(const evaluation& low, const evaluation& high) {
    const auto if_passing = [](double f) { return std::isfinite(f) ? f : not_a_number<double>(); };
    const auto passing = [&](double y) { return if_passing(sample(y).f); };
    const auto search_from = [&](const evaluation& a, const evaluation& b) {
      polish(
          root_between(scalar_function(std::cref(passing)), a, {b.x, if_passing(b.f)}, resolution));
    };
    if (if_passing(low.f) > 0) {
      if (!(if_passing(high.f) > 0)) search_from(low, high);
    } else if (if_passing(high.f) < 0) {
      if (!(if_passing(low.f) < 0)) search_from(high, low);
    } else if (low.f > 0 && high.f < 0) {
      polish(root_between(rough_mismatch(), low, high, resolution));
    }
  }

  static constexpr double resolution = 1e-9;

  const Model* model_;
  const liquid_problem* problem_;
  std::size_t first_;
  std::size_t second_;
  two_phase_state<double> left_;
  two_phase_state<double> right_;
  mass_axis axis_;
  proposals found_;
};

}  // namespace twophase::detail
