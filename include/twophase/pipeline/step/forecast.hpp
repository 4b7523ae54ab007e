// A step is long if a wave crosses a cell in it. The level's forces and the holdup's transport must
// then see the new holdups. So the pressure's first round also solves the liquid's linearised
// balance, for their change a. From there the step goes on as any other.
#pragma once

#include <twophase/pipeline/step/block_tridiagonal.hpp>
#include <twophase/pipeline/step/forces.hpp>
#include <twophase/pipeline/step/tridiagonal.hpp>

#include <tuple>

namespace twophase::detail {

/// The derivatives of something at a face by the holdups of its two cells.
template <class Value>
struct by_holdups {
  Value left;
  Value right;
};

/// Those of all faces.
struct face_slopes {
  index count;
  by_holdups<row> rows{row(count), row(count)};

  template <number V>
  void set(index f, const by_holdups<V>& slopes) {
    rows.left.set(f, slopes.left);
    rows.right.set(f, slopes.right);
  }

  template <number V>
  V times(const row& change, index f) const {
    return rows.left.at<V>(f) * change.at<V>(f - 1) + rows.right.at<V>(f) * change.at<V>(f);
  }
};

/// What new levels do at a face, in pascals: a back pressure on both phases, and a further head on
/// the liquid, as far as it makes them slip.
template <number V>
struct level_slopes {
  by_holdups<V> back;
  by_holdups<V> lean;

  /// `crossing` is the speed that crosses a cell in the step. Only the rest of a wave is implicit.
  level_slopes(const line_mesh& mesh, const cell_contents& cells, const line_surface& surface,
               const line_forces& forces, index f, double gravity, const V& crossing) {
    const V speed = V(liquid_lead) * forces.wave_speed.at<V>(f);
    const V g = V(gravity) * (V(1) - crossing * fast_inverse(math::max(speed, crossing)));
    const V weight_of_gas = cells.density.gas.mean_at<V>(f) * g;
    const V buoyancy = cells.density.liquid.mean_at<V>(f) * g - weight_of_gas;
    const auto by_cell = [&](index i, double sign) {
      // The slopes of the depth, and of the `standing_heads`.
      const V depth = V(sign) * surface.depth_slope.at<V>(i);
      const V span = V(sign) * forces.standing.at<V>(f) * mesh.span.at<V>(i);
      const V on_gas = weight_of_gas * depth - buoyancy * span * surface.holdup.at<V>(i);
      const V on_liquid = buoyancy * (depth + span);
      return std::pair{V(on_gas + forces.lean.back_pressure.at<V>(f) * on_liquid), on_liquid};
    };
    std::tie(back.left, lean.left) = by_cell(f - 1, -1);
    std::tie(back.right, lean.right) = by_cell(f, 1);
  }
};

/// The speed of the holdup's waves towards `way`, as far as they pass beyond a cell.
template <number V>
V speed_beyond(double way, const per_fluid<V>& v, const V& lead, const V& bubbly,
               const V& crossing) {
  const V in_liquid =
      math::select(V(way) * v.liquid > V(0), V(V(liquid_lead) * math::abs(v.liquid) + lead), V(0));
  const V in_bubbles = math::max(V(V(way * liquid_lead) * v.gas), V(0));
  return math::max(V(in_liquid + bubbly * (in_bubbles - in_liquid) - V(usual_courant) * crossing),
                   V(0));
}

/// Its members stand in the order of their use.
class holdup_forecast {
 public:
  explicit holdup_forecast(index cells) : count_(cells) {}

  /// The liquid's flows, as they depend on the pressures and the holdups. Each phase keeps the way
  /// of the last step.
  template <number V>
  void linearise(const line_mesh& mesh, const cell_contents& cells, const line_surface& surface,
                 const line_forces& forces, const line_state& now, const row& face_holdup,
                 double gravity, double dt) {
    for_each<V>(mesh.faces(), [&, gravity, dt](index f) {
      const V alpha = face_holdup.at<V>(f);
      const V area = mesh.area.at<V>(f);
      const per_fluid<V> ways{now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f)};
      const liquid_flow_rule<V> wanted(surface, f, alpha, area, ways);
      const face_response<V> face = forces.responses.at<V>(f);
      const V mobility = of_mixture(alpha, face.mobility);
      liquid_.set(f, wanted(face.velocity), wanted(face.mobility));
      total_.set(f, V(area * of_mixture(alpha, face.velocity)), V(area * mobility));

      const V crossing = fast_inverse(V(V(dt) * mesh.per_length_at<V>(f)));
      const level_slopes<V> level(mesh, cells, surface, forces, f, gravity, crossing);
      const by_holdups<V> lean{mobility * level.lean.left, mobility * level.lean.right};
      back_.set(f, level.back);
      lean_.set(f, lean);

      const V open = math::select(mobility > V(0), area, V(0));
      const auto beyond = [&](double way) -> V {
        return V(way) * open *
               speed_beyond(way, ways, now.wave_lead.at<V>(f), wanted.bubbly, crossing);
      };
      const by_holdups<V> carried{beyond(1), beyond(-1)};
      const V slip = wanted(forces.lean.slip_at<V>(f));
      carried_.set(f, carried);
      exchange_.set<V>(f, {carried.left - slip * lean.left, carried.right - slip * lean.right});
    });
  }

  /// The volume of liquid that each cell would gain in a second, if the holdups stayed. A full cell
  /// counts the gas that it loses instead, so that squeezing its liquid moves no level.
  template <number V>
  void balance(const line_mesh& mesh, const std::derived_from<cell_contents> auto& cells,
               const row& holdup, const per_fluid<row>& mass, const per_fluid<row>& fed_mass,
               double dt) {
    for_each<V>(mesh.cells(), [&, dt](index i) {
      const V full = math::max(V(V(1) - (V(1) - holdup.at<V>(i)) * V(1 / trace_of_gas)), V(0));
      const auto counted = [&](const V& share, const row& density) -> V {
        return share * fast_inverse(V(density.at<V>(i) * V(dt)));
      };
      const per_fluid<V> per_mass{counted(full, cells.density.gas),
                                  counted(V(V(1) - full), cells.density.liquid)};
      const auto [evaporated, per_pascal] = cells.template evaporation<V>(i);
      const V of_liquid = fed_mass.liquid.at<V>(i) - mass.liquid.at<V>(i) - evaporated;
      const V of_gas = fed_mass.gas.at<V>(i) - mass.gas.at<V>(i) + evaporated;
      full_.set(i, full);
      gain_.set(i,
                V(of_liquid * per_mass.liquid - of_gas * per_mass.gas -
                  liquid_.value.step_at<V>(i + 1) + full * total_.value.step_at<V>(i + 1)),
                V(per_pascal * (per_mass.gas + per_mass.liquid)));
    });
  }

  /// Solves that together with the pressure's equation, which gets its `values`.
  void solve(const line_mesh& mesh, tridiagonal_system& volumes, double dt) {
    // The first unknown is the pressure, and the first equation that of the volume.
    const auto by_holdups_at = [this](index f, const block_vector& fall) {
      return by_holdups<block_vector>{
          block_vector{0, exchange_.rows.left[f]} - fall * back_.rows.left[f],
          block_vector{0, exchange_.rows.right[f]} - fall * back_.rows.right[f]};
    };
    const auto row_at = [&, per_dt = 1 / dt](index i) {
      const block_vector fall_in{volumes.left[i], liquid_.fall[i] - full_[i] * total_.fall[i]};
      const block_vector fall_out{volumes.right[i],
                                  liquid_.fall[i + 1] - full_[i] * total_.fall[i + 1]};
      const by_holdups<block_vector> in = by_holdups_at(i, fall_in);
      const by_holdups<block_vector> out = by_holdups_at(i + 1, fall_out);
      return block_row{.before = {-fall_in, -in.left},
                       .own = {{volumes.compliance[i], gain_.fall[i]},
                               block_vector{0, mesh.volume[i] * per_dt} - in.right + out.left},
                       .after = {-fall_out, out.right},
                       .value = {volumes.values[i], gain_.value[i]}};
    };
    system_.solve(row_at, [&](index i, const block_vector& x) {
      volumes.values[i] = x.first;
      change_[i] = x.second;
    });
  }

  /// Gives the faces' responses what the new levels add.
  template <number V>
  void push(const line_mesh& mesh, line_forces& forces) {
    for_each<V>(mesh.faces(), [&](index f) {
      face_response<V> face = forces.responses.at<V>(f);
      face.add_back_pressure(back_pressure<V>(f));
      const per_fluid<V> slip = forces.lean.slip_at<V>(f);
      const V lean = lean_.times<V>(change_, f);
      for_both_fluids([&](row& to, const V& v, const V& own) { to.set(f, V(v - own * lean)); },
                      pushed_, face.velocity, slip);
    });
    std::swap(forces.responses.velocity, pushed_);
  }

  template <number V>
  V back_pressure(index f) const {
    return back_.times<V>(change_, f);
  }

  /// The liquid's volume flow that the new holdups add.
  template <number V>
  V carried_at(index f) const {
    return carried_.times<V>(change_, f);
  }

 private:
  /// A volume flow, and its fall for each pascal.
  struct linear_flows {
    index count;
    row value{count};
    row fall{count};

    template <number V>
    void set(index f, const V& flow, const V& slope) {
      value.set(f, flow);
      fall.set(f, slope);
    }
  };

  index count_;
  // On the faces:
  linear_flows liquid_{count_};
  linear_flows total_{count_};
  face_slopes back_{count_};
  /// Times the mixture's mobility, so that a shut face lets nothing slip.
  face_slopes lean_{count_};
  face_slopes carried_{count_};
  /// The liquid that changes places with gas: that which is carried, and that which slips.
  face_slopes exchange_{count_};
  per_fluid<row> pushed_ = two_rows(count_);
  // In the cells:
  row full_{count_};
  linear_flows gain_{count_};
  row change_{count_};
  block_tridiagonal system_{count_};
};

}  // namespace twophase::detail
