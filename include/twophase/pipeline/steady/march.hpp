// The steady flow of given mass flows: the point model, integrated against the flow.
#pragma once

#include <twophase/pipeline/steady/fixed_devices.hpp>
#include <twophase/pipeline/steady/point_flow.hpp>
#include <twophase/pipeline/step/drags.hpp>

namespace twophase {

/// It is also initial data for a `pipeline_solver`.
struct steady_profile {
  pipeline_grid grid;
  std::vector<point_flow> cells;
  /// Inside the left and the right end.
  double inlet_pressure{};
  double outlet_pressure{};
  /// What passes each node.
  std::vector<pipe_state> faces{};
  /// In kg/s towards +x, before any device has added to them.
  double gas_flow{};
  double liquid_flow{};
  /// In the order of `settings::equipment`.
  std::vector<device_reading> devices{};

  pipe_state operator()(double x) const {
    const std::ptrdiff_t cell = grid.cell_at(x);
    for (const std::ptrdiff_t node : {cell, cell + 1}) {
      if (x == grid.node(node) && !faces.empty()) return faces[static_cast<std::size_t>(node)];
    }
    return cells[static_cast<std::size_t>(cell)].state;
  }
};

namespace detail {

/// Where a march starts.
struct downstream_end {
  /// 0 for the left end and 1 for the right.
  std::size_t side = 1;
  double pressure{};
  /// Of a free surface beyond the end, whose gas reaches into the pipe.
  std::optional<double> level{};
  /// Whether the pipe is full if nothing flows.
  bool is_flooded = false;
};

template <pipeline_model Line>
class steady_march {
 public:
  /// `flows` are those through the left end, in kg/s towards +x.
  steady_march(const Line& line, const fluids_along& fluids, const fixed_devices& devices,
               const per_fluid<double>& flows, const downstream_end& end)
      : line_(line),
        along_(fluids),
        devices_(devices),
        at_left_(flows),
        end_(end),
        pressure_(end.pressure) {}

  /// As in the transient, a cell holds what the stretch from its centre to the next lets pass.
  steady_profile along(const pipeline_grid& grid, const line_mesh& mesh) && {
    const index count = grid.cells();
    const bool forward = end_.side == 1;
    steady_profile found{grid, std::vector<point_flow>(static_cast<std::size_t>(count))};
    found.faces.resize(found.cells.size() + 1);
    const per_fluid<double> at_left = along_.at_face(0).split(at_left_, vapour_pressure());
    found.gas_flow = at_left.gas;
    found.liquid_flow = at_left.liquid;
    found.devices.resize(devices_.all.size());
    double from = forward ? grid.right() : grid.left();
    std::optional<double> head;
    bool is_full_ahead = false;
    for (index done = 0; done <= count; ++done) {
      const index face = forward ? count - done : done;
      const index cell = forward ? face - 1 : face;
      fluids_ = &along_.at_face(face);
      take_flows_at(face, done == 0, (forward ? 1 : -1) * mesh.sine[face] > 0);
      const double node = grid.node(face);
      const double to = done < count ? grid.centre(cell) : node;
      const auto stretch_in = [&](index i) {
        const double x = grid.centre(std::clamp<index>(i, 0, count - 1));
        return stretch{x, line_.place_at(x, {mesh.sine[face], mesh.cosine[face]}),
                       mesh.distance[face]};
      };
      const stretch lower = stretch_in(forward ? face : face - 1);
      stretch upper = stretch_in(cell);
      if (done == 0) {
        raise_to_critical(upper);
        (forward ? found.outlet_pressure : found.inlet_pressure) = pressure_;
      }
      if (lower.place.scale != upper.place.scale ||
          lower.place.roughness != upper.place.roughness || devices_.is_cut(face)) {
        change_bore(cross(lower, from - node).state, line_.area_at(lower.x),
                    line_.area_at(upper.x));
        if (devices_.is_cut(face)) {
          const steady_passage passage{
              devices_, face, *fluids_, flows_, is_sealed_, mesh.area[face], line_.gravity()};
          pressure_ = passage.cross(forward, pressure_, found.devices);
        }
        raise_to_critical(upper);
        from = node;
      }
      if (done == 0 && end_.level) head = head_at_brink(upper);
      if (head && done < count) upper.ahead = {*head, from - to};
      const point_flow flow = cross(upper, from - to);
      pipe_state& passing = found.faces[static_cast<std::size_t>(face)] = flow.state;
      // Liquid that plunges into a full cell has slowed down by the time it passes the face.
      if (is_full_ahead && flows_at(pressure_).gas == 0)
        passing = {pressure_, 1, 0, passing.holdup * passing.liquid_velocity};
      is_full_ahead = flow.state.holdup == 1;
      for (double* velocity : {&passing.gas_velocity, &passing.liquid_velocity})
        *velocity *= line_.area_at(upper.x) / mesh.area[face];
      if (done < count) found.cells[static_cast<std::size_t>(cell)] = flow;
      head = balance_at(upper, pressure_, is_sealed_).head(flow.state.holdup);
      from = to;
    }
    (forward ? found.inlet_pressure : found.outlet_pressure) = pressure_;
    return found;
  }

 private:
  struct stretch {
    double x;
    pipe_place<double> place;
    double face_length;
    backwater ahead{};
  };

  double vapour_pressure() const { return along_.vapour_pressure(); }

  /// Where nothing flows upstream of a device, the liquid from it fills a pipe that `rises` to it.
  void take_flows_at(index face, bool is_first, bool rises) {
    per_fluid<double> given = devices_.past(face, at_left_);
    if (!devices_.inflows.empty()) given = one_way(given);
    if (!is_first && given.gas == given_.gas && given.liquid == given_.liquid) return;
    const bool fills =
        is_first ? end_.is_flooded : flows_.liquid != 0 && (flows_.gas == 0 || rises);
    given_ = given;
    const local_fluids& fluids = along_.at_face(devices_.inflows.empty() ? 0 : face);
    flows_ = fluids.split(given, vapour_pressure());
    is_flashing_ = fluids.gas_share && flows_.gas != 0;
    is_sealed_ = flows_.gas == 0 && (flows_.liquid == 0 ? fills : !(is_first && end_.level));
  }

  per_fluid<double> flows_at(double p) const {
    return is_flashing_ ? fluids_->split(flows_, p) : flows_;
  }

  point_balance<Line> balance_at(const stretch& here, double p, bool is_full) const {
    const double area = line_.area_at(here.x);
    const per_fluid<double> flows = flows_at(p);
    backwater ahead = here.ahead;
    ahead.keeps_liquid = false;
    ahead.is_full = is_full || (is_flashing_ && flows.gas == 0);
    ahead.is_channel = flows.gas == 0 && !ahead.is_full;
    return {line_,
            *fluids_,
            here.place,
            {flows.liquid / (area * liquid_density(fluids_->liquid, p)),
             flows.gas / (area * fluids_->gas.density(p)), p, here.x},
            ahead};
  }

  /// Gas that would be critical keeps the pressure at which it just is not, and loses the rest
  /// downstream.
  void raise_to_critical(const stretch& here) {
    constexpr double all_but_critical = 0.98;
    if (flows_.gas == 0) return;
    const auto margin = [&](double p) {
      const point_balance<Line> balance = balance_at(here, p, false);
      return all_but_critical - balance.expansion(balance.holdup());
    };
    pressure_ = zero_of_rising(margin, pressure_, pressure_ / 2, pressure_, infinity<double>());
  }

  /// The head at an end with a level. Liquid falls out at its critical depth, or else above it.
  double head_at_brink(const stretch& here) const {
    const double usl = flows_at(pressure_).liquid /
                       (line_.area_at(here.x) * liquid_density(fluids_->liquid, pressure_));
    return balance_at(here, pressure_, false)
        .head(std::max(line_.section().holdup_at(*end_.level / here.place.scale),
                       critical_holdup(line_, here.place.scale, usl)));
  }

  /// Goes upstream by `length`, which is negative if the flow is, and gives the flow there.
  point_flow cross(const stretch& here, double length) {
    if (is_sealed_) return cross_without_gas(here, length);
    const point_flow flow = cross_with_gas(here, length);
    // Gas from the end gets no farther than the first place that the liquid fills.
    is_sealed_ = flows_.gas == 0 && flow.state.holdup == 1;
    return flow;
  }

  /// By the midpoint rule, in steps that change the pressure by a twentieth at the most.
  point_flow cross_with_gas(const stretch& here, double length) {
    constexpr double widest = 0.05;
    const auto flow_at = [&](double p) {
      if (!(p >= vapour_pressure())) {
        throw input_error(
            message("these flows have no steady state: the pressure gives out at x = ", here.x));
      }
      return balance_at(here, p, false).steady_flow();
    };
    const auto rise_at = [&](const point_flow& flow) {
      return std::copysign(1.0, length) * (line_.driving_gradient() - flow.pressure_gradient);
    };
    point_flow flow = flow_at(pressure_);
    for (double left = std::abs(length); left > 0; flow = flow_at(pressure_)) {
      const double most = widest * pressure_;
      const double guess = std::clamp(left * rise_at(flow), -most, most);
      const double rise = rise_at(flow_at(pressure_ + guess / 2));
      const double step = std::min(left, most / (std::abs(rise) + tiny<double>()));
      pressure_ += step * rise;
      left -= step;
    }
    return flow;
  }

  /// Liquid fills the pipe, or else runs down under its own vapour.
  point_flow cross_without_gas(const stretch& here, double length) {
    const auto rise_at = [&](double p) {
      return length * (line_.driving_gradient() -
                       balance_at(here, std::max(p, vapour_pressure()), true).gradient(1));
    };
    const double rise = rise_at(pressure_ + rise_at(pressure_) / 2);
    const double room = pressure_ - vapour_pressure();
    pressure_ = std::max(pressure_ + rise, vapour_pressure());
    if (room + rise >= 0) return balance_at(here, pressure_, true).steady_flow();

    point_flow slack = slack_flow(here, length);
    pipe_state& u = slack.state;
    // The second half of the stretch lies in this cell.
    const double holdup = std::lerp(u.holdup, 1.0, std::max(room / -rise - 0.5, 0.0));
    u = {cavity<double>::pressure_for(1 - holdup, pressure_), holdup, u.gas_velocity,
         u.liquid_velocity * u.holdup / holdup};
    return slack;
  }

  /// The pressure is the same all along, and the vapour goes at the speed at which no force is
  /// left.
  point_flow slack_flow(const stretch& here, double length) const {
    const double way = std::copysign(1.0, length);
    const double rho_l = liquid_density(fluids_->liquid, pressure_);
    const double usl = flows_.liquid / (line_.area_at(here.x) * rho_l);
    const auto flow_at = [&](double holdup) {
      const double p = cavity<double>::pressure_for(1 - holdup, pressure_);
      const double drag = (1 - holdup) * drag_on_vapour(pressure_, p) / here.face_length;
      const auto with = [&](double v_g) {
        return line_.flow_at(here.place, holdup, fluids_->gas.density(p), rho_l, v_g, usl / holdup,
                             fluids_->friction_properties());
      };
      const auto held_back = [&](double v_g) {
        return drag * v_g - as_matrix(line_.friction()(with(v_g))).on_gas(v_g, usl / holdup);
      };
      return with(zero_of_rising(held_back, 0.0, 1.0, -infinity<double>(), infinity<double>()));
    };
    const auto driven_on = [&](double logit) {
      const local_flow<> u = flow_at(holdup_of_logit(logit));
      return way * (as_matrix(line_.friction()(u)).on_liquid(u.gas_velocity, u.liquid_velocity) -
                    u.holdup * rho_l * line_.gravity() * u.sine);
    };
    const local_flow<> u = flow_at(
        holdup_of_logit(zero_of_rising(driven_on, -3.0, 0.25, -widest_logit, widest_logit)));
    return {line_.pattern_of(u), {pressure_, u.holdup, u.gas_velocity, u.liquid_velocity}};
  }

  /// Bernoulli's equation for a mixture that keeps its slip. With e the factor of its expansion and
  /// M its momentum flux downstream, ∫ e dp = M (1 − (e A_down / A_up)²) / 2.
  void change_bore(const pipe_state& u, double lower_area, double upper_area) {
    const per_fluid<double> flows = flows_at(pressure_);
    const double flux =
        (flows.gas * u.gas_velocity + flows.liquid * u.liquid_velocity) / lower_area;
    const double gas_share = flows.gas == 0 ? 0 : 1 - u.holdup;
    const double start = pressure_;
    const auto surplus = [&](double p) {
      const double e = 1 + gas_share * (fluids_->gas.density(start) / fluids_->gas.density(p) - 1);
      return (p - start) * (1 + e) - flux * (1 - square(e * lower_area / upper_area));
    };
    const double critical = std::sqrt(gas_share * flux * start) * lower_area / upper_area;
    pressure_ = zero_of_rising(surplus, start, start / 8, std::max(critical, vapour_pressure()),
                               infinity<double>());
  }

  const Line& line_;
  fluids_along along_;
  /// Of the stretch that it has come to.
  const local_fluids* fluids_ = nullptr;
  const fixed_devices& devices_;
  per_fluid<double> at_left_;
  /// Of that stretch; the second at the least pressure, if the phases exchange mass.
  per_fluid<double> given_{};
  per_fluid<double> flows_{};
  downstream_end end_;
  double pressure_;
  bool is_flashing_ = false;
  /// Whether no gas gets here.
  bool is_sealed_ = false;
};

}  // namespace detail
}  // namespace twophase
