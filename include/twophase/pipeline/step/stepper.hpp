// One semi-implicit step of a pipeline: the velocities up to the new pressure, that pressure, and
// then the masses. Sound and friction do not bound it.
#pragma once

#include <twophase/pipeline/step/ends.hpp>
#include <twophase/pipeline/step/forces.hpp>
#include <twophase/pipeline/step/transport.hpp>

namespace twophase::detail {

/// Why a step was too long, if it was.
enum class line_fault { none, overdrawn, no_pressure, no_split, not_finite };

struct line_report {
  line_fault fault = line_fault::none;
  /// Where the fault lies, or else the fastest flow.
  index face = 0;
  /// The phase that an end overdraws.
  phase which = phase::gas;
  /// The step's Courant number, over its length.
  double rate = 0;
  /// The largest share of a cell by which the fluids in it have shrunk or grown.
  double compression = 0;
  /// The most liquid in a cell, over its room. Vapour that was to leave may have condensed instead.
  double filling = 0;
  /// The step's length, over that which resolves liquid that swings on the gas.
  double swing = 0;
};

template <pipeline_model Line, limiter Limiter>
class line_stepper {
 public:
  line_stepper(Line model, const pipeline_grid& grid, std::array<line_end, 2> both_ends,
               Limiter limit)
      : line(std::move(model)),
        ends(std::move(both_ends)),
        mesh(line, grid, is_ring(ends)),
        limiter_(std::move(limit)) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (const auto* flows = std::get_if<inlet_flows>(&ends[side])) {
        mesh.capacity[sides_[side].cell] +=
            require_non_negative(flows->gas_volume, "an inlet's gas volume");
      }
    }
  }

  /// Looks at a state, so that `cells` and `surface` show it and a step can start from it.
  template <number V>
  void survey(line_state& now) {
    cells.weigh<V>(line, now.pressure);
    finish_survey<V>(now);
  }

  /// From `now`, which was surveyed last, to `next`. If there is no fault, that is surveyed.
  template <number V>
  line_report step(line_state& now, line_state& next, double time, double dt, double last_dt) {
    dt_ = dt;
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side) open_end(now, side, time);
    forces_.reconstruct<V>(limiter_, mesh, line.section().height(), now, dt, surface);
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side) bring_to_end(side);
    // The velocities belong to the middles of the steps. Without that, uneven steps damp a swing.
    forces_.predict<V>(line, mesh, cells, surface, now, (dt + last_dt) / 2, next);
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side) predict_end(now, next, side);
    line_report report = take_given_flows(now);
    if (report.fault != line_fault::none) return report;
    if (const auto cell = pressure_.solve<V>(line, mesh, fed_mass_, now.pressure, forces_.responses,
                                             dt, cells, next))
      return {line_fault::no_pressure, *cell};
    correct<V>(next);
    move<V>(next, report);
    if (report.fault != line_fault::none) return report;
    if (report.compression > swing_per_step * least_swing) report.swing = swing_of(next);
    finish_survey<V>(next);
    report.filling = largest_lane(fold<V>(mesh.cells(), V(0), [this](index i, const V& so_far) {
      return math::max(so_far, V(cells.volume.liquid.at<V>(i) / mesh.capacity.at<V>(i)));
    }));
    return report;
  }

  const Limiter& slope_limiter() const { return limiter_; }

  Line line;
  std::array<line_end, 2> ends;
  line_mesh mesh;
  cell_contents cells{mesh.count};
  line_surface surface{mesh.count};

 private:
  /// A step changes the pressure by this share of a swing's amplitude, which then loses 3 % on the
  /// way to its peak. Swings below `least_swing` of the pressure may lose more, and the peak of one
  /// beyond `large_swing` grows exponentially with its energy.
  static constexpr double swing_per_step = 0.015;
  static constexpr double least_swing = 0.1;
  static constexpr double large_swing = 0.3;

  static bool is_ring(const std::array<line_end, 2>& both) {
    const bool left = std::holds_alternative<periodic>(both[0]);
    if (left != std::holds_alternative<periodic>(both[1]))
      throw input_error("a periodic boundary must hold at both ends");
    return left;
  }

  template <number V>
  void finish_survey(line_state& now) {
    cells.measure<V>(mesh, line.liquid(), now.mass, now.pressure, mesh.cells());
    surface.survey<V>(line.section(), mesh, cells);
    now.pressure.extend(mesh.ring);
    for_both_fluids(
        [&](row& density, row& mass, row& velocity, row& flow) {
          density.extend(mesh.ring);
          if (mesh.ring) mass.extend(true);
          velocity.extend_faces(mesh.ring);
          flow.extend_faces(mesh.ring);
        },
        cells.density, now.mass, now.velocity, now.flow);
  }

  /// Fills the cell beyond an end.
  void open_end(line_state& now, std::size_t side, double time) {
    const line_side& at = sides_[side];
    const double inside = surface.holdup[at.cell];
    const double area = mesh.area[at.face];
    end_demand& demand = demands_[side];
    demand = demand_of(ends[side], time, dt_, at.inward, inside,
                       {area * cells.density.gas[at.cell], area * cells.density.liquid[at.cell]});
    if (!demand.pressure) return;
    require_above_vapour(*demand.pressure, line.liquid(), "an outlet's pressure");
    now.pressure[at.outside] = *demand.pressure;
    if (demand.level) {
      demand.holdup = line.section().holdup_at(*demand.level / mesh.scale[at.face]);
      surface.depth[at.outside] =
          std::max(*demand.level, level_at_brink(now, at)) * mesh.cosine[at.face];
    }
    // Liquid that leaves downhill runs on as it is, but over a lip it meets what is outside.
    const bool lip = demand.level || mesh.sine[at.face] * at.inward < 0;
    surface.holdup[at.outside] = lip ? *demand.holdup : std::max(inside, *demand.holdup);
  }

  /// Liquid that falls out is drawn down to its critical depth, and no further.
  double level_at_brink(const line_state& now, const line_side& at) const {
    const double outflow = std::max(-at.inward * now.flow.liquid[at.face], 0.0);
    const double usl = outflow / (mesh.area[at.face] * cells.density.liquid[at.cell]);
    const double critical = critical_holdup(line, mesh.scale[at.face], usl);
    return mesh.scale[at.face] *
           line.section().cut(std::min(critical, surface.holdup[at.cell])).level;
  }

  /// What lies outside says nothing of the last cell's slope.
  void bring_to_end(std::size_t side) {
    const line_side& at = sides_[side];
    for (face_holdups* each : {&surface.carried, &surface.present}) {
      each->set(at.cell, surface.holdup[at.cell], 0.0);
      (side == 0 ? each->from_left : each->from_right)[at.face] = demands_[side].holdup.value_or(0);
    }
  }

  void predict_end(const line_state& now, const line_state& next, std::size_t side) {
    const line_side& at = sides_[side];
    const end_demand& demand = demands_[side];
    face_response<double> face{{0, 0}, {0, 0}};
    if (demand.pressure) {
      const double alpha = next.face_holdup[at.face];
      face = forces_.responses.at<double>(at.face);
      if (demand.throat) {
        add_loss(
            face, alpha,
            resistance_of_choke(now, alpha, side) * square(mesh.area[at.face] / *demand.throat));
      } else {
        add_expansion(face, alpha, -at.inward, outflow_at(now, alpha, side));
      }
      limit_to_sound(face, 1 / std::sqrt(cells.gas_slope[at.cell]));
    }
    forces_.responses.set(at.face, face);
  }

  /// The last cell's pressure, less the weight on the way to the end.
  double pressure_inside(const line_state& now, const line_side& at) const {
    const per_fluid<double> density{cells.density.gas[at.cell], cells.density.liquid[at.cell]};
    const double weight = of_mixture(surface.holdup[at.cell], density) * line.gravity();
    return now.pressure[at.cell] + at.inward * weight * mesh.rise_at<double>(at.face);
  }

  /// The phases keep the ratio of their last velocities.
  expanding_outflow outflow_at(const line_state& now, double alpha, std::size_t side) const {
    const line_side& at = sides_[side];
    const double rho_g = cells.density.gas[at.cell];
    const per_fluid<double> speed{std::abs(now.velocity.gas[at.face]) + tiny<float>(),
                                  std::abs(now.velocity.liquid[at.face]) + tiny<float>()};
    const per_fluid<double> flux{rho_g * square(speed.gas),
                                 cells.density.liquid[at.cell] * square(speed.liquid)};
    return {pressure_inside(now, at), *demands_[side].pressure,
            (1 - alpha) * now.pressure[at.cell] * cells.gas_slope[at.cell] / rho_g,
            of_mixture(alpha, flux) / square(of_mixture(alpha, speed))};
  }

  /// For the mixture that passed it last. The face's holdup does not tell: a column of standing
  /// liquid spills through a face that sees gas.
  double resistance_of_choke(const line_state& now, double alpha, std::size_t side) const {
    const line_side& at = sides_[side];
    constexpr double at_rest = 1e-3;  // in m/s; below it the holdup tells what arrives
    const per_fluid<double> density{cells.density.gas[at.cell], cells.density.liquid[at.cell]};
    const double trickle = at_rest * mesh.area[at.face];
    const double gas = std::abs(now.flow.gas[at.face]) / density.gas + (1 - alpha) * trickle;
    const double liquid = std::abs(now.flow.liquid[at.face]) / density.liquid + alpha * trickle;
    const double outside = *demands_[side].pressure;
    const double inside = pressure_inside(now, at);
    const per_fluid<double> share{gas / (gas + liquid), liquid / (gas + liquid)};
    return loss_in_choke(line, share.gas * density.gas, share.liquid * density.liquid,
                         std::max(inside, line.liquid().vapour_pressure), outside,
                         std::get<outlet_conditions>(ends[side]).choke->slip);
  }

  /// Adds what given flows bring to the end cells.
  line_report take_given_flows(const line_state& now) {
    fed_mass_ = now.mass;
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side) {
      const line_side& at = sides_[side];
      for_both_fluids([&](row& mass, double flow) { mass[at.cell] += at.inward * dt_ * flow; },
                      fed_mass_, demands_[side].flow);
      const double drawn = -at.inward * demands_[side].flow.gas / mesh.area[at.face];
      const bool supersonic = drawn * std::sqrt(cells.gas_slope[at.cell]) >
                              cells.density.gas[at.cell] * (1 - surface.holdup[at.cell]);
      if (fed_mass_.gas[at.cell] < 0 || fed_mass_.liquid[at.cell] < 0 || supersonic) {
        return {line_fault::overdrawn, at.face,
                fed_mass_.liquid[at.cell] < 0 ? phase::liquid : phase::gas};
      }
    }
    return {};
  }

  /// The velocities at the new pressure, and the flows that they ask for.
  template <number V>
  void correct(line_state& next) {
    for_each<V>(mesh.faces(), [&](index f) {
      const per_fluid<V> v = forces_.responses.at<V>(f, pressure_.change).velocity;
      const V alpha = next.face_holdup.at<V>(f);
      const V area = mesh.area.at<V>(f);
      const V total = area * of_mixture(alpha, v);
      next.velocity.gas.set(f, v.gas);
      liquid_velocity_.set(f, v.liquid);
      total_.set(f, total);
      wanted_.set(f, wanted_liquid_flow(surface, f, alpha, area, v, total));
    });
    for_each<V>(mesh.cells(), [&, per_dt = 1 / dt_](index i) {
      // Either phase may have to stand in for the other, so each is asked for its share of J too.
      const auto offer = [&](phase_supply& supply, const row& mass, const row& volume,
                             const V& share, const V& left, const V& right) {
        const V none(0);
        supply.offer(i, mass.at<V>(i), volume.at<V>(i),
                     V(-math::min(left, none) - share * math::min(total_.at<V>(i), none)),
                     V(math::max(right, none) + share * math::max(total_.at<V>(i + 1), none)),
                     per_dt);
      };
      const V alpha = surface.holdup.at<V>(i);
      offer(supply_.liquid, fed_mass_.liquid, cells.volume.liquid, alpha, wanted_.at<V>(i),
            wanted_.at<V>(i + 1));
      offer(supply_.gas, fed_mass_.gas, cells.volume.gas, V(1) - alpha,
            total_.at<V>(i) - wanted_.at<V>(i), total_.at<V>(i + 1) - wanted_.at<V>(i + 1));
    });
    for_both_fluids(
        [&](phase_supply& supply) {
          for (row* each : {&supply.to_left, &supply.to_right, &supply.density})
            each->extend(mesh.ring);
        },
        supply_);
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side) supply_from_outside(side);
  }

  /// Beyond an open end there is no limit to what its holdup allows. Through a choke, nothing
  /// passes against the flow.
  void supply_from_outside(std::size_t side) {
    const line_side& at = sides_[side];
    const end_demand& demand = demands_[side];
    const double inflow = std::max(at.inward * total_[at.face], 0.0);
    const double alpha = demand.holdup.value_or(0);
    const per_fluid<double> share{1 - alpha, alpha};
    for_both_fluids(
        [&](phase_supply& supply, const row& density, double part) {
          const double plenty = demand.throat || !demand.pressure ? inflow : infinity<double>();
          supply.to_left[at.outside] = supply.to_right[at.outside] = part > 0 ? plenty : 0;
          supply.density[at.outside] = density[at.cell];
        },
        supply_, cells.density, share);
  }

  /// The new masses, and how the step went.
  template <number V>
  void move(line_state& next, line_report& report) {
    constexpr double rounding = 1e-12;  // of a cell's volume
    const V fastest = fold<V>(mesh.faces(), V(0), [&, per_dt = 1 / dt_](index f, const V& so_far) {
      const V total = total_.at<V>(f);
      const V wanted = wanted_.at<V>(f);
      const auto [flow, missing] = split_within(supply_, f, total, wanted);
      next.flow.gas.set(f, supply_.gas.mass_flow(f, flow.gas));
      next.flow.liquid.set(f, supply_.liquid.mass_flow(f, flow.liquid));

      // Standing liquid that spills out of a full cell already moves with the mixture.
      const V area = mesh.area.at<V>(f);
      const V v_l = liquid_velocity_.at<V>(f);
      const V spilt =
          forces_.standing.at<V>(f) *
          unit_clamp(V(V(4) * (flow.liquid - wanted) * total / (total * total + tiny<V>())));
      const V lag = total / area - v_l;
      next.velocity.liquid.set(f, V(v_l + math::select(lag * total > V(0), V(spilt * lag), V(0))));

      const V per_length = math::max(mesh.per_length.at<V>(f - 1), mesh.per_length.at<V>(f));
      const V speed = math::max(
          V(math::abs(next.velocity.gas.at<V>(f)) *
            square(unit_clamp(V((V(1) - next.face_holdup.at<V>(f)) * V(1 / trace_of_gas))))),
          V(V(liquid_lead) * (math::abs(v_l) + forces_.wave_speed.at<V>(f))));
      const auto sound =
          missing * per_length <= V(rounding * per_dt) * area && is_finite(V(speed + total));
      const V rate = math::select(sound, V(speed * per_length), infinity<V>());
      rate_.set(f, rate);
      return math::max(so_far, rate);
    });
    report.rate = largest_lane(fastest);
    if (!is_finite(report.rate)) {
      report.face = fastest_face();
      report.fault = is_finite(total_[report.face]) ? line_fault::no_split : line_fault::not_finite;
      return;
    }
    if (mesh.ring) for_both_fluids([](row& flow) { flow.extend_faces(true); }, next.flow);
    report.compression =
        largest_lane(fold<V>(mesh.cells(), V(0), [&, dt = dt_](index i, const V& so_far) {
          for_both_fluids(
              [&](const row& from, const row& flow, row& to) {
                to.set(i, V(from.at<V>(i) - V(dt) * flow.step_at<V>(i + 1)));
              },
              fed_mass_, next.flow, next.mass);
          return math::max(so_far,
                           V(math::abs(pressure_.change.at<V>(i)) * cells.gas_slope.at<V>(i) *
                             (V(1) - surface.holdup.at<V>(i)) / cells.density.gas.at<V>(i)));
        }));
    for (std::size_t side = 0; side < 2 && !mesh.ring; ++side)
      record_given_flows(next, side, report);
  }

  /// The implicit pressure takes Σ C Δp² of the energy in each step, with C the compliance. That
  /// lowers a peak if gas is being compressed. The liquid's kinetic energy could raise the pressure
  /// by the share `amplitude`.
  double swing_of(const line_state& next) const {
    double lost = 0;
    double stored = 0;
    double moving = 0;
    for (index i = 0; i < mesh.count; ++i) {
      const double compliance = cells.compliance[i];
      lost += (1 - surface.holdup[i]) * compliance * square(std::max(pressure_.change[i], 0.0));
      stored += compliance * square(next.pressure[i]);
      moving += next.mass.liquid[i] * square(next.velocity.liquid[i]);
    }
    const double amplitude = std::sqrt(moving / stored);
    const double allowed = swing_per_step * std::clamp(amplitude, least_swing, large_swing);
    return std::sqrt(lost / stored) / allowed * std::min(square(amplitude / least_swing), 1.0);
  }

  /// Without a holdup of their own, given flows enter at the velocities of the next face.
  void record_given_flows(line_state& next, std::size_t side, line_report& report) const {
    const line_side& at = sides_[side];
    const end_demand& demand = demands_[side];
    if (demand.pressure) return;
    const double alpha = next.face_holdup[at.face] =
        demand.holdup.value_or(surface.holdup[at.cell]);
    const per_fluid<double> share{1 - alpha, alpha};
    double total = 0;
    for_both_fluids(
        [&](row& flow, row& velocity, const row& density, double given, double part) {
          const double volume_flow = given / density[at.cell];
          total += std::abs(volume_flow);
          flow[at.face] = given;
          velocity[at.face] = given == 0 ? 0
                              : demand.holdup && part > 0
                                  ? volume_flow / (part * mesh.area[at.face])
                                  : velocity[at.face + at.inward];
        },
        next.flow, next.velocity, cells.density, demand.flow, share);
    report.rate = std::max(report.rate, total / mesh.capacity[at.cell]);
  }

 public:
  /// Of the last step.
  index fastest_face() const {
    return std::max_element(&rate_[0], &rate_[mesh.count] + 1) - &rate_[0];
  }

 private:
  Limiter limiter_;
  std::array<line_side, 2> sides_{line_side(mesh.count, 0), line_side(mesh.count, 1)};
  std::array<end_demand, 2> demands_{};
  double dt_ = 0;
  line_forces forces_{mesh.count};
  pressure_solver pressure_{mesh.count};

  // In the cells:
  per_fluid<row> fed_mass_ = two_rows(mesh.count);
  per_fluid<phase_supply> supply_{{mesh.count}, {mesh.count}};

  // On the faces:
  row total_{mesh.count};
  row wanted_{mesh.count};
  row liquid_velocity_{mesh.count};
  row rate_{mesh.count};
};

}  // namespace twophase::detail
