// The pressure has fixed the volume flow J through each face. Here it is split into gas and liquid
// so that no cell gives more of either than it has. Only flows are bounded, so both masses are
// conserved and stay at or above 0 with no clamp.
#pragma once

#include <twophase/pipeline/step/response.hpp>
#include <twophase/pipeline/step/surface.hpp>

namespace twophase::detail {

/// The liquid's volume flow at its own velocity and its upstream holdup. The gas gets the rest of
/// J, but where only bubbles are left it is the gas that goes its own way.
template <number V>
struct liquid_flow_rule {
  /// From 0 to 1, where only bubbles are left.
  V bubbly;
  /// The factors of the two velocities.
  per_fluid<V> areas;

  /// For phases that go these `ways`.
  liquid_flow_rule(const line_surface& surface, index f, const V& face_holdup, const V& area,
                   const per_fluid<V>& ways) {
    constexpr double bubbles = 0.05;
    constexpr double most_gas = 2;  // over what the face's forces have seen of it
    const V beta = V(1) - face_holdup;
    const V liquid = surface.carried.upstream(f, ways.liquid);
    const V gas = math::min(V(V(1) - surface.carried.upstream(f, ways.gas)), V(V(most_gas) * beta));
    bubbly = unit_clamp(V(V(1) - beta * V(1 / bubbles)));
    areas = {area * bubbly * (beta - gas), area * (liquid + bubbly * (face_holdup - liquid))};
  }

  V operator()(const per_fluid<V>& v) const { return areas.gas * v.gas + areas.liquid * v.liquid; }
};

/// The most of a phase that each cell can give through its left and its right face, in m³/s, and
/// the mass that comes with a cubic metre of it.
struct phase_supply {
  index count;
  row to_left{count};
  row to_right{count};
  row density{count};

  /// Shares out the cell's volume by what is `asked` of it on each side.
  template <number V>
  void offer(index i, const V& mass, const V& volume, const V& asked_left, const V& asked_right,
             double per_dt) {
    constexpr double most = 0.99;   // the rest is a margin for rounding
    constexpr double least = 0.05;  // on either side, where it may have to stand in for the other
    constexpr double trace =
        1e-60;  // in m³; it stays, or it would decay into slow subnormal numbers
    const V rate = math::select(volume > V(trace), V(volume * V(per_dt)), V(0));
    const V asked = asked_left + asked_right + V(2) * tiny<V>();
    const V room = math::max(volume, V(trace));
    const V per_both = V(1) / (asked * room);
    const V right = V(least) + V(most - 2 * least) * (asked_right + tiny<V>()) * (room * per_both);
    to_right.set(i, V(rate * right));
    to_left.set(i, V(rate * (V(most) - right)));
    density.set(i, V(mass * (asked * per_both)));
  }

  template <number V>
  V mass_flow(index f, const V& volume_flow) const {
    return volume_flow * math::select(volume_flow > V(0), density.at<V>(f - 1), density.at<V>(f));
  }
};

template <number V>
struct split_flow {
  per_fluid<V> flow;
  /// How much of J is left that neither phase can carry, which calls for a shorter step.
  V missing;
};

template <number V>
split_flow<V> split_within(const per_fluid<phase_supply>& supply, index f, const V& total,
                           const V& wanted_liquid) {
  const auto bounded = [f](const phase_supply& phase, const V& flow) {
    return math::min(math::max(flow, V(-phase.to_left.at<V>(f))), phase.to_right.at<V>(f - 1));
  };
  const V first = bounded(supply.liquid, wanted_liquid);
  const V rest = total - first;
  const V gas = bounded(supply.gas, rest);
  const V second = first + (rest - gas);
  const V liquid = bounded(supply.liquid, second);
  return {{gas, liquid}, math::abs(V(second - liquid))};
}

/// Standing liquid that spills out of a full cell already moves with the mixture. This is what its
/// velocity gains, if the `surplus` of its flow over the wanted one has come about so.
template <number V>
V gain_by_spilling(const V& standing, const V& surplus, const V& total, const V& lag) {
  constexpr double all_spilt = 0.25;  // of J
  const V spilt =
      standing * unit_clamp(V(V(1 / all_spilt) * surplus * total / (total * total + tiny<V>())));
  return math::select(lag * total > V(0), V(spilt * lag), V(0));
}

/// Its members stand in the order of their use.
struct line_transport {
  index count;
  per_fluid<phase_supply> supply{{count}, {count}};

  // On the faces:
  /// J, and the part of it that the liquid wants, in m³/s.
  row total{count};
  row wanted{count};
  /// Before any spill.
  row liquid_velocity{count};
  /// The part of J that neither phase could carry.
  row missing{count};

  /// The velocities once the pressures have changed, and the flows that they ask for.
  template <number V>
  void ask(const line_mesh& mesh, const line_surface& surface, const face_responses& responses,
           const row& pressure_change, const auto& carried_beyond, line_state& next) {
    for_each<V>(mesh.faces(), [&](index f) {
      const per_fluid<V> v = responses.at<V>(f, pressure_change).velocity;
      const V alpha = next.face_holdup.at<V>(f);
      const V area = mesh.area.at<V>(f);
      const V flow = area * of_mixture(alpha, v);
      next.velocity.gas.set(f, v.gas);
      liquid_velocity.set(f, v.liquid);
      total.set(f, flow);
      wanted.set(f, V(liquid_flow_rule<V>(surface, f, alpha, area, v)(v) + carried_beyond(f)));
    });
  }

  /// What each cell can give.
  template <number V>
  void offer(const line_mesh& mesh, const per_fluid<row>& mass, const per_fluid<row>& volume,
             double dt) {
    for_each<V>(mesh.cells(), [&, per_dt = 1 / dt](index i) {
      const auto offer_phase = [&](const auto& of, const V& left, const V& right) {
        of(supply).offer(i, of(mass).template at<V>(i), of(volume).template at<V>(i),
                         V(-math::min(left, V(0))), math::max(right, V(0)), per_dt);
      };
      offer_phase(the_liquid, wanted.at<V>(i), wanted.at<V>(i + 1));
      offer_phase(the_gas, total.at<V>(i) - wanted.at<V>(i),
                  total.at<V>(i + 1) - wanted.at<V>(i + 1));
    });
    for_both_fluids(
        [&](phase_supply& phase) {
          for (row* each : {&phase.to_left, &phase.to_right, &phase.density})
            each->extend(mesh.ring);
        },
        supply);
  }

  /// In a long step a cell also passes on what is sure to arrive.
  void pass_on(const per_fluid<row>& density) {
    constexpr double most = 0.999;  // the rest is a margin for rounding
    const auto add = [&](const auto& of, row phase_supply::*to, index from, index i, double asked) {
      phase_supply& phase = of(supply);
      const double arriving = std::clamp(asked, 0.0, (phase.*to)[from]) * phase.density[from];
      (phase.*to)[i] += most * arriving / of(density)[i];
    };
    for (index i = 0; i < count; ++i) {
      const index k = count - 1 - i;
      add(the_liquid, &phase_supply::to_right, i - 1, i, wanted[i]);
      add(the_gas, &phase_supply::to_right, i - 1, i, total[i] - wanted[i]);
      add(the_liquid, &phase_supply::to_left, k + 1, k, -wanted[k + 1]);
      add(the_gas, &phase_supply::to_left, k + 1, k, wanted[k + 1] - total[k + 1]);
    }
  }

  /// The mass flows, and the liquid's new velocity.
  template <number V>
  void split(const line_mesh& mesh, const row& standing, line_state& next) {
    for_each<V>(mesh.faces(), [&](index f) {
      const V whole = total.at<V>(f);
      const auto [flow, left_over] = split_within(supply, f, whole, wanted.at<V>(f));
      next.flow.gas.set(f, supply.gas.mass_flow(f, flow.gas));
      next.flow.liquid.set(f, supply.liquid.mass_flow(f, flow.liquid));
      missing.set(f, left_over);

      const V v = liquid_velocity.at<V>(f);
      next.velocity.liquid.set(
          f, V(v + gain_by_spilling(standing.at<V>(f), V(flow.liquid - wanted.at<V>(f)), whole,
                                    V(whole / mesh.area.at<V>(f) - v))));
    });
    if (mesh.ring) for_both_fluids([](row& flow) { flow.extend_faces(true); }, next.flow);
  }

  /// Returns whether no cell has given more than it had.
  template <number V>
  static bool move(const line_mesh& mesh, const per_fluid<row>& mass, double dt, line_state& next) {
    const V least = fold<V>(mesh.cells(), V(0), [&, dt](index i, V so_far) {
      for_both_fluids(
          [&](const row& from, const row& flow, row& to) {
            const V left = from.at<V>(i) - V(dt) * flow.step_at<V>(i + 1);
            to.set(i, left);
            so_far = math::min(so_far, left);
          },
          mass, next.flow, next.mass);
      return so_far;
    });
    return !math::any(least < V(0));
  }
};

}  // namespace twophase::detail
