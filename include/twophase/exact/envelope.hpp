// What the liquid does between its left data and the particle path, v = ξ.
//
// The gas waves cut the x–t plane into regions 0, 1, … The envelope is the way of the liquid if
// nothing holds it back from the right: supersonic through each gas wave, after a μ1 fan if it
// would otherwise arrive subsonic. A wave that it cannot pass chokes it. It then passes that wave
// subsonically, from an earlier μ1 wave that is just so strong that it leaves at the speed of
// sound. Every solution follows the envelope, leaves it by a μ1 wave, and stays subsonic after
// that. The right data have an envelope too: that of the mirror image.
#pragma once

#include <twophase/exact/coupled_curves.hpp>
#include <twophase/exact/liquid_roots.hpp>

#include <array>
#include <optional>
#include <vector>

namespace twophase::detail {

using wave_list = std::vector<coupled_wave>;

/// How a liquid is traced back to an envelope.
struct tracing {
  passage_accuracy accuracy{};
  /// Receives the waves from the data to the liquid.
  wave_list* waves = nullptr;
  /// What rounding has taken from the liquid's y. Next to the pole that is much of its pressure.
  double remainder = 0;
};

/// Whether a search has ended on a root of the excess. At an inflection it can end on a jump.
template <class Model>
bool closes(const Model& model, const wave_list& traced, double excess) {
  constexpr double least_jump = 1e-6;
  return std::ranges::any_of(traced, [&](const coupled_wave& w) {
    return std::abs(excess) <=
           least_jump * speed_scale(model.liquid_law(w.right.gas.m), w.right.liquid);
  });
}

/// It is built only as far as it is asked for.
template <class Model>
class envelope {
 public:
  envelope(const Model& model, std::vector<phase_wave> gas_waves,
           const two_phase_state<double>& left, effort how)
      : model_(&model), gas_waves_(std::move(gas_waves)), how_(how), regions_{{{}, left}} {
    regions_.reserve(gas_waves_.size() + 1);
  }

  const std::vector<phase_wave>& gas_waves() const { return gas_waves_; }

  /// Its state as it enters a region, if it gets so far.
  std::optional<two_phase_state<double>> state_in(std::size_t region) {
    while (waves_tried_ < region) pass(waves_tried_++);
    if (region >= regions_.size()) return std::nullopt;
    return regions_[region].state;
  }

  /// The greatest speed to which it is supersonic inside gas wave k, if that is a fan.
  std::optional<double> reach_inside(std::size_t k) {
    if (how_ == effort::separate || gas_waves_[k].kind == wave_kind::shock || !enter(k)) return {};
    return insides_[k].way.fault() ? insides_[k].way.speed() : gas_waves_[k].to;
  }

  two_phase_state<double> inside(std::size_t k, double xi) const {
    return {gas_at(insides_[k].way.path(), xi), insides_[k].way.at(xi)};
  }

  /// The waves from the data to a μ1 wave in a region, which ends on `liquid`.
  wave_list leave_in_region(std::size_t region, const primitive<double>& liquid) const {
    wave_list waves = regions_[region].waves;
    const auto& [gas, known] = regions_[region].state;
    waves.push_back(
        with_gas(wave_between(model_->liquid_law(gas.m), wave_family::mu1, known, liquid), gas));
    return waves;
  }

  /// The same for a μ1 shock at the speed ξ inside gas fan k.
  wave_list leave_in_fan(std::size_t k, double xi, const primitive<double>& liquid) const {
    wave_list waves = insides_[k].entry.waves;
    const phase_wave& fan = gas_waves_[k];
    const two_phase_state<double> state = inside(k, xi);
    waves.push_back({fan.family, fan.kind, fan.from, xi, insides_[k].entry.state, state});
    waves.push_back({wave_family::mu1, wave_kind::shock, xi, xi, state, {state.gas, liquid}});
    return waves;
  }

  /// Traces a liquid in a region back to the μ1 wave by which it left the envelope. The result is
  /// by how much it is too fast for that wave, or ±∞ if it cannot be traced so far.
  double excess(std::size_t region, const primitive<double>& liquid, const tracing& trace) {
    if (region > 0 && !has_left_in(region, liquid)) {
      return excess_behind(region - 1, gas_waves_[region - 1], liquid, trace);
    }
    if (trace.waves != nullptr) *trace.waves = leave_in_region(region, liquid);
    return excess_over(regions_[region].state, liquid);
  }

  /// The same for a liquid on the right of `gas`, which is wave k or its left part.
  double excess_behind(std::size_t k, const phase_wave& gas, const primitive<double>& liquid,
                       const tracing& trace) {
    const passage back(*model_, leftwards(*model_, gas), liquid, branch::subsonic, trace.accuracy,
                       trace.remainder);
    if (back.fault() && back.drift() < 0) {
      return -infinity<double>() * convexity(model_->liquid_law(gas.right.m), liquid.m);
    }
    if (const auto xi = shock_inside(k, gas, back)) {
      const two_phase_state<double> state = inside(k, *xi);
      const primitive<double> behind = back.at(*xi);
      if (trace.waves != nullptr) {
        *trace.waves = leave_in_fan(k, *xi, behind);
        trace.waves->push_back(
            {gas.family, gas.kind, *xi, gas.to, {state.gas, behind}, {gas.right, liquid}});
      }
      return excess_over(state, behind);
    }
    if (back.fault()) return infinity<double>();
    const double result = excess(k, back.liquid(), {trace.accuracy, trace.waves, back.remainder()});
    if (trace.waves != nullptr) trace.waves->push_back(with_liquid(gas, back.liquid(), liquid));
    return result;
  }

  /// The gravest fault but resonance that has ended it.
  riemann_fault obstacle() const { return obstacle_; }

 private:
  /// A state of the envelope, and the waves that lead to it.
  struct arrival {
    wave_list waves;
    two_phase_state<double> state;
  };

  struct supersonic_passage {
    arrival entry;
    passage<Model> way;
  };

  double excess_over(const two_phase_state<double>& state, const primitive<double>& liquid) const {
    const auto law = model_->liquid_law(state.gas.m);
    const double difference = liquid.v - wave_curve(law, -1, state.liquid, liquid.m);
    const double rounding = 8 * epsilon<double>() * speed_scale(law, liquid);
    return std::abs(difference) <= rounding ? 0 : difference;  // A zero ends a search at once.
  }

  /// Compares the fluxes m w at ξ, which a shock keeps. It is negative on the right of the shock by
  /// which the liquid left the envelope's `state`, and positive on its left.
  double flux_lead(const two_phase_state<double>& state, const primitive<double>& liquid,
                   double xi) const {
    const double own = state.liquid.m * (state.liquid.v - xi);
    const double other = liquid.m * (liquid.v - xi);
    return convexity(model_->liquid_law(state.gas.m), liquid.m) * (other - own) /
           (std::abs(other) + own);
  }

  /// Whether the liquid cannot have left the envelope before this region.
  bool has_left_in(std::size_t region, const primitive<double>& liquid) {
    const double edge = gas_waves_[region - 1].to;
    const auto state = liquid.v > edge ? state_in(region) : std::nullopt;
    if (!state) return false;
    const double speed =
        shock_state(model_->liquid_law(state->gas.m), -1, state->liquid, liquid.m).speed;
    return !(speed < edge) || flux_lead(*state, liquid, edge) > residual_tolerance;
  }

  /// The place of the shock to `back` in fan k; the fluxes agree at no other. If there is none, and
  /// `back` cannot go on, this is the nearest place that both reach.
  std::optional<double> shock_inside(std::size_t k, const phase_wave& gas,
                                     const passage<Model>& back) {
    const std::optional<double> reach = back.drift() > 0 ? reach_inside(k) : std::nullopt;
    if (!reach) return std::nullopt;
    const double low = back.fault() ? back.speed() : gas.from;
    const double high = std::min(*reach, gas.to);
    if (low > high) return std::nullopt;
    const auto lead = [&](double share) {
      const double xi = std::lerp(low, high, share);
      return flux_lead(inside(k, xi), back.at(xi), xi);
    };
    const search_result found = falling_root(scalar_function(std::cref(lead)), {0, 1, 0, 1});
    if (found.end != search_result::root && found.x == 0 && !back.fault()) return std::nullopt;
    return std::lerp(low, high, found.x);
  }

  /// The envelope at the left edge of gas wave k.
  std::optional<arrival> entry_to(std::size_t k) {
    const auto [gas, known] = regions_[k].state;
    const auto law = model_->liquid_law(gas.m);
    const double edge = gas_waves_[k].from;
    if (characteristic_speed(law, -1, known) > edge) return regions_[k];
    if (how_ == effort::separate) return std::nullopt;
    const search_result found = mass_at_speed(law, known, edge);
    if (found.end == search_result::limit) obstacle_ = riemann_fault::out_of_range;
    if (found.end != search_result::root) return std::nullopt;
    const primitive<double> sonic{found.x, edge + sound_speed(law, found.x)};
    return arrival{leave_in_region(k, sonic), {gas, sonic}};
  }

  /// Takes it supersonically into gas wave k, if it gets so far.
  bool enter(std::size_t k) {
    if (state_in(k) && waves_entered_ == k) {
      ++waves_entered_;
      if (const std::optional<arrival> entry = entry_to(k)) {
        const gas_path path = rightwards(*model_, gas_waves_[k]);
        insides_.push_back({*entry, {*model_, path, entry->state.liquid, branch::supersonic}});
      }
    }
    return k < insides_.size();
  }

  /// Takes it from region k to the next, if it can.
  void pass(std::size_t k) {
    if (!enter(k)) return;
    const auto& [entry, way] = insides_[k];
    const std::optional<riemann_fault> fault = way.fault();
    if (!fault) {
      regions_.push_back({entry.waves, {gas_waves_[k].right, way.liquid()}});
      regions_.back().waves.push_back(with_liquid(gas_waves_[k], entry.state.liquid, way.liquid()));
    } else if (*fault != riemann_fault::resonance) {
      obstacle_ = *fault;
    } else if (how_ != effort::separate) {
      choke(k, way.liquid().m);
    }
  }

  /// Finds the way through gas wave k that ends at the speed of sound, near the given mass.
  void choke(std::size_t k, double guess) {
    const phase_wave& gas = gas_waves_[k];
    const auto law = model_->liquid_law(gas.right.m);
    const mass_axis axis(law, guess);
    const double curvature = convexity(model_->liquid_law(gas.left.m), guess);
    const auto sonic = [&](double y) {
      return primitive<double>{axis.mass(y), gas.to + sound_speed(law, axis.mass(y))};
    };
    const auto shortfall = [&](double y, const passage_accuracy& accuracy) {
      return -curvature * excess_behind(k, gas, sonic(y), {accuracy});
    };
    const search_result found = passage_root(std::cref(shortfall), axis.around(guess), how_);
    if (axis.is_exhausted_by(found)) obstacle_ = riemann_fault::out_of_range;
    if (found.end != search_result::root) return;
    arrival exit{{}, {gas.right, sonic(found.x)}};
    const double miss = excess_behind(k, gas, exit.state.liquid, {.waves = &exit.waves});
    if (closes(*model_, exit.waves, miss)) regions_.push_back(std::move(exit));
  }

  const Model* model_;
  std::vector<phase_wave> gas_waves_;
  effort how_;
  std::vector<arrival> regions_;
  std::vector<supersonic_passage> insides_;
  std::size_t waves_entered_ = 0;
  std::size_t waves_tried_ = 0;
  riemann_fault obstacle_ = riemann_fault::resonance;
};

}  // namespace twophase::detail
