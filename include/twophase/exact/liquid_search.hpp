// The liquid's waves between two envelopes. One unknown remains: where the liquid leaves the left
// one. From there it must reach a μ2 wave of the right one.
//
// If the law is convex there is one answer. With j = m w and Π = m w² + P, the equations are
// j′ = −m and Π′ = −2 j, and on the subsonic branch m rises with Π and falls with |j|. So a liquid
// that leaves earlier keeps less j and more Π, and has a slower particle path at a higher pressure.
// From the right it is the other way round.
#pragma once

#include <twophase/exact/envelope.hpp>

#include <functional>

namespace twophase::detail {

/// Each search offers `accept` the waves that it finds, and tells whether they were taken.
template <class Model>
class liquid_search {
 public:
  /// `right` is the envelope of the mirror image.
  liquid_search(const Model& model, envelope<Model>& left, envelope<Model>& right, effort how,
                std::function<bool(const wave_list&)> accept)
      : model_(&model), left_(&left), right_(&right), how_(how), accept_(std::move(accept)) {}

  /// μ1 and μ2 are both in this region, where the liquid has a Riemann problem of its own.
  bool meet_in(std::size_t region) {
    const auto left = left_->state_in(region);
    const auto right = left ? right_->state_in(image(region)) : std::nullopt;
    if (!left || !right) return false;
    const wave_pair pair =
        find_waves(model_->liquid_law(left->gas.m), left->liquid, mirrored(right->liquid));
    if (pair.fault) {
      note(*pair.fault);
      return false;
    }
    const primitive<double>& middle = pair.waves[0].right;
    return offer(left_->leave_in_region(region, middle),
                 right_->leave_in_region(image(region), mirrored(middle)));
  }

  /// The last μ1 wave is in this region, and a gas wave follows. The unknown is the mass behind it.
  bool leave_in_region(std::size_t region) {
    const auto state = left_->state_in(region);
    if (!state) return false;
    const primitive<double> known = state->liquid;
    const auto law = model_->liquid_law(state->gas.m);
    const mass_axis axis(law, known.m);
    const double edge = left_->gas_waves()[region].from;

    const auto behind = [&](double y) {
      const double m = std::max(axis.mass(y), mass_axis::least_mass);
      return primitive<double>{m, wave_curve(law, -1, known, m)};
    };
    const auto mismatch = [&](double y, const passage_accuracy& accuracy) {
      const primitive<double> liquid = behind(y);
      if (!std::isfinite(liquid.v)) return liquid.v;
      if (how_ == effort::separate &&
          wave_between(law, wave_family::mu1, known, liquid).to > edge) {
        return infinity<double>() * convexity(law, known.m);
      }
      return -right_->excess(image(region), mirrored(liquid), {accuracy});
    };
    const auto take = [&](double y) {
      wave_list rest;
      const double miss = right_->excess(image(region), mirrored(behind(y)), {.waves = &rest});
      return closes(*model_, rest, miss) && offer(left_->leave_in_region(region, behind(y)), rest);
    };

    if (how_ == effort::scan)
      return scan_for_roots(std::cref(mismatch), axis.around(known.m), take);
    const search_range range =
        how_ == effort::separate ? axis.around(known.m) : masses_within(region, *state);
    const search_result found = passage_root(std::cref(mismatch), range, how_);
    if (axis.is_exhausted_by(found)) note(riemann_fault::out_of_range);
    if (found.end == search_result::undefined) note(riemann_fault::not_hyperbolic);
    return found.end == search_result::root && take(found.x);
  }

  /// It is a shock inside gas wave k, if that is a λ1 fan. The unknown is its place.
  bool leave_in_fan(std::size_t k) {
    const phase_wave& fan = left_->gas_waves()[k];
    const auto reach = fan.family == wave_family::lambda1 ? left_->reach_inside(k) : std::nullopt;
    if (!reach) return false;
    const two_phase_state<double> entry = left_->inside(k, fan.from);
    const double curvature = convexity(model_->liquid_law(entry.gas.m), entry.liquid.m);

    wave_list waves;
    const auto shoot = [&, last = *reach](double share, const tracing& trace) {
      const double xi = std::lerp(fan.from, last, share);
      const auto [gas, known] = left_->inside(k, xi);
      const auto law = model_->liquid_law(gas.m);
      const search_result found = mass_at_speed(law, known, xi);
      if (found.end != search_result::root) return not_a_number<double>();
      const primitive<double> liquid = shock_state(law, -1, known, found.x).state;
      if (trace.waves != nullptr) waves = left_->leave_in_fan(k, xi, liquid);
      const phase_wave rest{fan.family, fan.kind, xi, fan.to, gas, fan.right};
      return right_->excess_behind(image(k + 1), mirrored(rest), mirrored(liquid), trace);
    };
    const auto mismatch = [&](double share, const passage_accuracy& accuracy) {
      return curvature * shoot(share, {accuracy});
    };
    const search_result found = passage_root(std::cref(mismatch), {0, 1, 0, 1}, how_);
    if (found.end != search_result::root) return false;
    wave_list rest;
    const double miss = shoot(found.x, {.waves = &rest});
    return closes(*model_, rest, miss) && offer(waves, rest);
  }

  /// The gravest fault but resonance that it has met.
  riemann_fault obstacle() const { return obstacle_; }

 private:
  void note(riemann_fault fault) { obstacle_ = std::max(obstacle_, fault); }

  /// A region's number in the mirror.
  std::size_t image(std::size_t region) const { return left_->gas_waves().size() - region; }

  /// The masses behind those μ1 waves that stay between the region's gas waves.
  search_range masses_within(std::size_t region, const two_phase_state<double>& state) const {
    const auto law = model_->liquid_law(state.gas.m);
    const mass_axis axis(law, state.liquid.m);
    search_range range = axis.around(state.liquid.m);
    const auto confine = [&](double speed, double& bound) {
      const search_result found = mass_at_speed(law, state.liquid, speed);
      if (found.end == search_result::root) range.start = bound = axis.coordinate(found.x);
    };
    const bool convex = convexity(law, state.liquid.m) > 0;
    confine(left_->gas_waves()[region].from, convex ? range.low : range.high);
    if (region > 0) confine(left_->gas_waves()[region - 1].to, convex ? range.high : range.low);
    return range;
  }

  bool offer(wave_list waves, const wave_list& right_image) const {
    const wave_list right = mirrored(right_image);
    waves.insert(waves.end(), right.begin(), right.end());
    return accept_(waves);
  }

  const Model* model_;
  envelope<Model>* left_;
  envelope<Model>* right_;
  effort how_;
  std::function<bool(const wave_list&)> accept_;
  riemann_fault obstacle_ = riemann_fault::resonance;
};

}  // namespace twophase::detail
