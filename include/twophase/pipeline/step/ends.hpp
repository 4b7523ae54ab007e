// The part that an end takes in each stage of a step.
#pragma once

#include <twophase/pipeline/equipment/choke.hpp>
#include <twophase/pipeline/step/end_demand.hpp>
#include <twophase/pipeline/step/end_losses.hpp>
#include <twophase/pipeline/step/transport.hpp>

namespace twophase::detail {

/// It lives for one step from the state `now`. Its members stand in the order of their use.
template <pipeline_model Line>
class end_in_step {
 public:
  end_in_step(const Line& line, const line_mesh& mesh,
              const typename parts_of<Line>::contents& cells, line_surface& surface,
              line_state& now, const line_end& end, std::size_t side, double time, double dt,
              std::optional<double> setting)
      : at(mesh.count, side),
        line_(line),
        mesh_(mesh),
        cells_(cells),
        surface_(surface),
        now_(now),
        end_(end),
        demand_(demand_of(end, time, dt, at.inward, holdup(),
                          {area() * density().gas, area() * density().liquid}, setting)) {}

  /// The feed enters with this share of gas in its mass.
  void let_in_feed(double gas_share) {
    const double total = demand_.flow.gas + demand_.flow.liquid;
    demand_.flow = {total * gas_share, total * (1 - gas_share)};
    if (!demand_.pressure) return;
    const double liquid = (1 - gas_share) / density().liquid;
    demand_.holdup = liquid / (liquid + gas_share / density_outside());
    demand_.level.reset();
    keeps_shares_ = true;
  }

  void fill_cell_outside() {
    if (!demand_.pressure) return;
    now_.pressure[at.outside] =
        require_above_vapour(*demand_.pressure, line_.vapour_pressure(), "an outlet's pressure");
    if (demand_.level) {
      demand_.holdup = line_.section().holdup_at(*demand_.level / mesh_.scale[at.face]);
      surface_.depth[at.outside] =
          std::max(*demand_.level, level_at_brink()) * mesh_.cosine[at.face];
    }
    // Liquid that leaves downhill runs on as it is, but over a lip it meets what is outside.
    const bool lip = demand_.level || mesh_.sine[at.face] * at.inward < 0;
    surface_.holdup[at.outside] = lip ? *demand_.holdup : std::max(holdup(), *demand_.holdup);
  }

  void bring_holdup_to_face() const {
    for (face_values* each : {&surface_.carried, &surface_.present})
      (at.inward > 0 ? each->from_left : each->from_right)[at.face] = demand_.holdup.value_or(0);
  }

  /// Only an end with a pressure responds to it. `alpha` is the holdup that its face sees.
  void restrain(face_responses& responses, double alpha) const {
    face_response<double> face{{0, 0}, {0, 0}};
    if (demand_.pressure) {
      face = responses.at<double>(at.face);
      if (demand_.throat) {
        add_loss(face, alpha, resistance_of_choke(alpha) * square(area() / *demand_.throat));
      } else {
        add_expansion(face, alpha, -at.inward, outflow(alpha));
      }
      limit_to_sound(face, 1 / std::sqrt(cells_.gas_slope[at.cell]));
    }
    responses.set(at.face, face);
  }

  /// Adds what given flows bring. Returns a phase of which they draw more than the cell can give.
  std::optional<phase> feed(per_fluid<row>& mass, double dt) const {
    for_both_fluids([&](row& each, double flow) { each[at.cell] += at.inward * dt * flow; }, mass,
                    demand_.flow);
    const double drawn = -at.inward * demand_.flow.gas / area();
    const bool supersonic =
        drawn * std::sqrt(cells_.gas_slope[at.cell]) > density().gas * (1 - holdup());
    if (mass.liquid[at.cell] < 0) return phase::liquid;
    if (mass.gas[at.cell] < 0 || supersonic) return phase::gas;
    return std::nullopt;
  }

  /// Of the gas that would enter. A choke's resistance counts the volume behind it.
  double density_outside() const {
    const bool is_open = demand_.pressure && !demand_.throat;
    return is_open ? cells_.fluids_at(line_, at.outside, *demand_.pressure)
                         .gas.density(*demand_.pressure)
                   : density().gas;
  }

  /// Beyond an open end there is no limit to what its holdup allows. Through a choke, nothing
  /// passes against the flow.
  void offer(line_transport& transport) const {
    const double inflow = std::max(at.inward * transport.total[at.face], 0.0);
    const double plenty = demand_.throat || !demand_.pressure ? inflow : infinity<double>();
    const double alpha = demand_.holdup.value_or(0);
    const per_fluid<double> share{1 - alpha, alpha};
    const per_fluid<double> entering{density_outside(), density().liquid};
    for_both_fluids(
        [&](phase_supply& supply, double outside, double part) {
          supply.to_left[at.outside] = supply.to_right[at.outside] = keeps_shares_ ? part * inflow
                                                                     : part > 0    ? plenty
                                                                                   : 0;
          supply.density[at.outside] = outside;
        },
        transport.supply, entering, share);
  }

  /// Without a holdup of their own, given flows enter at the velocities of the next face.
  void record_given_flows(line_state& next) const {
    if (demand_.pressure) return;
    const double alpha = next.face_holdup[at.face] = demand_.holdup.value_or(holdup());
    const per_fluid<double> share{1 - alpha, alpha};
    for_both_fluids(
        [&](row& flow, row& velocity, const row& inside, double given, double part) {
          const double volume_flow = given / inside[at.cell];
          flow[at.face] = given;
          velocity[at.face] = given == 0                   ? 0
                              : demand_.holdup && part > 0 ? volume_flow / (part * area())
                                                           : velocity[at.face + at.inward];
        },
        next.flow, next.velocity, cells_.density, demand_.flow, share);
  }

  /// The last cell's pressure, less the weight on the way to the end.
  double pressure_inside() const {
    const double weight = of_mixture(holdup(), density()) * line_.gravity();
    return now_.pressure[at.cell] + at.inward * weight * mesh_.rise_at<double>(at.face);
  }

  const end_demand& demand() const { return demand_; }

  line_side at;

 private:
  double area() const { return mesh_.area[at.face]; }
  double holdup() const { return surface_.holdup[at.cell]; }
  per_fluid<double> density() const {
    return {cells_.density.gas[at.cell], cells_.density.liquid[at.cell]};
  }

  /// Liquid that falls out is drawn down to its critical depth, and no further.
  double level_at_brink() const {
    const double leaving = std::max(-at.inward * now_.flow.liquid[at.face], 0.0);
    const double critical =
        critical_holdup(line_, mesh_.scale[at.face], leaving / (area() * density().liquid));
    return mesh_.scale[at.face] * line_.section().cut(std::min(critical, holdup())).level;
  }

  /// The phases keep the ratio of their last velocities.
  expanding_outflow outflow(double alpha) const {
    const per_fluid<double> speed{std::abs(now_.velocity.gas[at.face]) + tiny<float>(),
                                  std::abs(now_.velocity.liquid[at.face]) + tiny<float>()};
    const per_fluid<double> flux{density().gas * square(speed.gas),
                                 density().liquid * square(speed.liquid)};
    return {pressure_inside(), *demand_.pressure,
            (1 - alpha) * now_.pressure[at.cell] * cells_.gas_slope[at.cell] / density().gas,
            of_mixture(alpha, flux) / square(of_mixture(alpha, speed))};
  }

  double resistance_of_choke(double alpha) const {
    const auto [gas, liquid] =
        mixture_passing({std::abs(now_.flow.gas[at.face]), std::abs(now_.flow.liquid[at.face])},
                        density(), alpha, area());
    const double inside = std::max(pressure_inside(), line_.vapour_pressure());
    const index before = inside < *demand_.pressure ? at.outside : at.cell;
    return loss_in_choke(cells_.fluids_at(line_, before, now_.pressure[before]), gas, liquid,
                         inside, *demand_.pressure, std::get<outlet_conditions>(end_).choke->slip);
  }

  const Line& line_;
  const line_mesh& mesh_;
  const typename parts_of<Line>::contents& cells_;
  line_surface& surface_;
  line_state& now_;
  const line_end& end_;
  end_demand demand_;
  bool keeps_shares_ = false;
};

}  // namespace twophase::detail
