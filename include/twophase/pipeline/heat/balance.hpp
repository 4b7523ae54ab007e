// The balance of energy in a step. The masses carry their enthalpy, with the kinetic and the
// potential energy, so that friction, height, compression and throttling need no terms:
//
//   E′ = E − Δt Δ Σ F (h + v²/2 + g z) − Δt G (T′ − T_wall).
//
// docs/heat.md has the rest.
#pragma once

#include <twophase/pipeline/heat/contents.hpp>
#include <twophase/pipeline/heat/exchanges.hpp>
#include <twophase/pipeline/heat/wall_rows.hpp>
#include <twophase/pipeline/step/ends.hpp>

#include <numeric>

namespace twophase::detail {

inline void require_temperature(const end_demand& demand, std::size_t side, const wall_rows& wall) {
  if (demand.pressure || demand.temperature ||
      wall.gives_temperature(line_side(wall.count, side).cell))
    return;
  throw input_error(message("the flow that enters the ", side == 0 ? "left" : "right",
                            " end needs a temperature"));
}

/// Its members stand in the order of their use.
class line_heat {
 public:
  template <thermal_line Line>
  line_heat(const Line& line, const pipeline_grid& grid, const line_mesh& mesh)
      : wall(line, grid), count_(mesh.count) {
    const double rise =
        line.profile().elevation(grid.right()) - line.profile().elevation(grid.left());
    if (mesh.ring && std::abs(rise) > 1e-9 * (grid.right() - grid.left()))
      throw input_error("a periodic line with heat must end at the elevation at which it starts");
    ends_[0].potential = line.gravity() * line.profile().elevation(grid.left());
    ends_[1].potential = line.gravity() * line.profile().elevation(grid.right());
  }

  /// Gives a surveyed state the energy of its temperatures, and a steady wall.
  void start(double gravity, const row& holdup, const heated_contents& cells,
             heated_state& now) const {
    now.wall.assign(wall.rings(), row(count_));
    for (index i = 0; i < count_; ++i) {
      now.energy[i] = cells.energy[i];
      const auto film = [&](double drop) {
        return cells.film(i, holdup[i], wall.bore[i], drop, gravity);
      };
      wall.settle(i, now.temperature[i], film, &now.wall);
    }
  }

  /// The ambient, and what the ends would let in.
  template <thermal_line Line>
  void look_outside(const Line& line, std::span<end_in_step<Line>> ends, const heated_state& now,
                    double time, double dt, heated_contents& cells) {
    wall.set_time(line.around(), time + dt);
    for (std::size_t side = 0; side < ends.size(); ++side) {
      const line_side& at = ends[side].at;
      const end_demand& demand = ends[side].demand();
      end_inflow& end = ends_[side];
      end.given = demand.pressure ? std::nullopt : std::optional(demand.flow);
      const bool is_fed = demand.flow.gas * at.inward > 0 || demand.flow.liquid * at.inward > 0;
      if (is_fed) require_temperature(demand, side, wall);
      if (!is_fed && !demand.pressure) continue;

      const double t = cells.outside[side] = demand.temperature.value_or(wall.ambient[at.cell]);
      // As `density_outside` has it.
      if (demand.pressure && !demand.throat) cells.temperature[at.outside] = t;
      const double p =
          demand.pressure.value_or(std::max(ends[side].pressure_inside(), line.vapour_pressure()));
      per_fluid<double> still{};
      const auto flash = [&](const auto& table) {
        still = flash_outside(table, ends[side], excess_in(line, demand.flow), p, t, cells);
        end.given = demand.pressure ? std::nullopt : std::optional(demand.flow);
        // Only what comes in need lie within the table.
        const bool enters = (now.flow.gas[at.face] + now.flow.liquid[at.face]) * at.inward > 0;
        if (!table.covers(p, t) && (is_fed || enters)) still.gas = not_a_number<double>();
      };
      if (!if_it_flashes(line.fluid(), flash))
        still = {line.fluid().gas(p, t).enthalpy, line.fluid().liquid(p, t).enthalpy};
      // Given flows have the last cell's speed. Beyond a pressure the fluid rests.
      for_both_fluids(
          [&](double& total, double enthalpy, const phase_rows& inside) {
            total = enthalpy + end.potential + (is_fed ? square(inside.speed[at.cell]) / 2 : 0);
          },
          end.enthalpy, still, cells.phases);
      if (!is_finite(still.gas + still.liquid))
        throw input_error(message(fault_of_fluid(line, p, t), ", at the ",
                                  side == 0 ? "left" : "right", " end and t = ", time));
    }
  }

  /// Gives what a device brings its phases and its power. It has the speed of its cell.
  template <thermal_line Line>
  void let_in(const Line& line, const line_mesh& mesh, const heated_contents& cells, double p,
              std::optional<double> temperature, cell_exchange& flows) const {
    const index i = flows.cell;
    const double t = temperature.value_or(wall.ambient[i]);
    bool is_covered = true;
    if_it_flashes(line.fluid(), [&](const auto& table) { is_covered = table.covers(p, t); });
    const stream own = stream_at(line, flows.entering, p, t);
    if (!is_covered || !is_finite(own.enthalpy()))
      throw input_error(fault_of_fluid(line, p, t) + ", in what a device lets in");
    flows.excess = excess_in(line, flows.entering) * (own.flows.gas + own.flows.liquid);
    flows.entering = own.flows;
    flows.power = own.enthalpy();
    for_both_fluids(
        [&](double flow, const phase_rows& inside) {
          flows.power += flow * (line.gravity() * mesh.elevation[i] + square(inside.speed[i]) / 2);
        },
        own.flows, cells.phases);
  }

  /// Tells the pressure equation how the fluids will swell, by the wall and the last step's flows.
  /// What that misses is left in the cells' volumes. A much shorter step would have to work it off
  /// with a blow, so it gets the `grace` of as long as it took to arise.
  template <number V, thermal_line Line>
  void foresee(const Line& line, const line_mesh& mesh, const row& holdup, const heated_state& now,
               std::span<const cell_exchange> devices, double dt, heated_contents& cells) {
    for_each<V>(mesh.cells(), [&, dt, g = line.gravity()](index i) {
      auto seen = wall.eliminate<V>(i, now.wall, 1 / dt);
      if (wall.has_films) {
        const V drop = now.temperature.at<V>(i) - wall.innermost<V>(i, now.wall);
        const V film = cells.film(i, holdup.at<V>(i), wall.bore.at<V>(i), drop, g);
        seen.add_resistance(wall.per_film_area.at<V>(i) * fast_inverse(film));
      }
      exchange_.set(i, V(seen.conductance * V(dt)));
      wall_temperature_.set(i, seen.temperature);
    });

    expected_flow_ = now.flow;
    fill_cells_outside(mesh, expected_flow_, cells);
    const double deferred = std::max(1 - dt / now.grace, 0.0);
    const bool has_devices = !devices.empty();
    if (has_devices) from_devices_.expect(devices, cells, now, dt);
    const per_fluid<row>& mass = has_devices ? from_devices_.mass : now.mass;
    for_each<V>(mesh.cells(), [&, dt, deferred, has_devices](index i) {
      inflow<V> in = inflow_to<V>(i, cells);
      V light(0);
      if (has_devices) {
        in.power += from_devices_.power.at<V>(i);
        in.capacity += from_devices_.capacity.at<V>(i);
        light = from_devices_.light.at<V>(i);
      }
      const V exchange = exchange_.at<V>(i);
      const V capacity = cells.heat_capacity.at<V>(i);
      const V per_capacity = fast_inverse(V(capacity + exchange));
      const V from_wall = exchange * (wall_temperature_.at<V>(i) - now.temperature.at<V>(i));
      const V left_over = now.energy.at<V>(i) - cells.energy.at<V>(i);
      const auto [latent, mixing] = cells.transfer.is_active
                                        ? cells.transfer.mix<V>(i, mass, expected_flow_, light, dt)
                                        : std::pair{V(0), V(0)};
      const V warming = (from_wall + left_over + V(dt) * in.power - latent) *
                        fast_inverse(V(math::max(capacity, V(V(dt) * in.capacity)) + exchange));
      const V surplus =
          cells.volume.gas.at<V>(i) + cells.volume.liquid.at<V>(i) - mesh.capacity.at<V>(i);
      foreseen_.set(i, warming);
      by_mid_step_.set(i, V(V(0.5) * from_wall * per_capacity +
                            left_over * fast_inverse(cells.heat_capacity.at<V>(i))));
      const V per_pascal = cells.heat_of_compression.at<V>(i) * per_capacity;
      V room = cells.expansion.at<V>(i) * warming + V(dt) * in.room - V(deferred) * surplus;
      if (cells.transfer.is_active)
        room += mixing + cells.transfer.warm(i, warming, per_pascal, cells.compliance.at<V>(i));
      cells.swelling.set(i, room);
      cells.set_warming(i, per_pascal);
    });
    cells.measure<V>(line, mesh, now.mass, now.pressure, mesh.cells());
  }

  /// The energy that the step's flows move. What leaves a cell has the limited slope of the
  /// enthalpy and the temperature of the step's middle.
  template <number V, limiter Limiter>
  void carry(const Limiter& limit, const line_mesh& mesh, heated_contents& cells,
             const heated_state& now, std::span<const cell_exchange> devices, double dt,
             heated_state& next) {
    fill_cells_outside(mesh, next.flow, cells);
    for_each<V>(mesh.cells(), [&, dt](index i) {
      const V share = share_leaving<V>(i, cells, next.flow, dt);
      const V warmer = by_mid_step_.at<V>(i) + V(0.5) * cells.warmed_by_pressure<V>(i);
      const V pressed = next.pressure.at<V>(i) - now.pressure.at<V>(i);
      // The composition has no slope in a cell, so neither has its part of the enthalpy.
      per_fluid<per_side<V>> unsloped{{V(0), V(0)}, {V(0), V(0)}};
      if (cells.transfer.is_active) {
        const V heat = cells.transfer.heat_of_solution.at<V>(i);
        const row& excess = cells.transfer.excesses.liquid;
        unsloped.liquid = {heat * excess.step_at<V>(i), heat * excess.step_at<V>(i + 1)};
      }
      for_both_fluids(
          [&](const phase_rows& phase, face_values& faces, const per_side<V>& of_composition) {
            const V slope = limit(V(phase.enthalpy.step_at<V>(i) - of_composition[0]),
                                  V(phase.enthalpy.step_at<V>(i + 1) - of_composition[1]));
            faces.set(i,
                      V(phase.enthalpy.at<V>(i) + phase.heat_capacity.at<V>(i) * warmer +
                        phase.enthalpy_per_pressure.at<V>(i) * pressed),
                      V(V(0.5) * slope * unit_clamp(V(V(1) - share))));
          },
          cells.phases, enthalpy_, unsloped);
      renewed_.set(i, share);
    });
    for_both_fluids(
        [&](face_values& faces, double left, double right) {
          faces.from_left[0] = mesh.ring ? faces.from_left[count_] : left;
          faces.from_right[count_] = mesh.ring ? faces.from_right[0] : right;
        },
        enthalpy_, ends_[0].enthalpy, ends_[1].enthalpy);

    for_each<V>(mesh.faces(), [&](index f) {
      const auto carried = [&](const auto& of) -> V {
        const V flow = of(next.flow).template at<V>(f);
        return flow * of(enthalpy_).upstream(f, flow);
      };
      power_.set(f, V(carried(the_gas) + carried(the_liquid)));
    });
    for_each<V>(mesh.cells(), [&, dt](index i) {
      const V t = now.temperature.at<V>(i);
      carried_.set(i, V(now.energy.at<V>(i) - V(dt) * power_.step_at<V>(i + 1)));
      next.temperature.set(
          i, V(t + bounded_change(t, V(foreseen_.at<V>(i) + cells.warmed_by_pressure<V>(i)))));
    });
    next.passed = now.passed;
    next.passed[0].add(dt * power_[0]);
    next.passed[1].add(dt * power_[count_]);
    if (cells.transfer.is_active) carry_excess<V>(mesh, cells.transfer, now, dt, next);
    for (const cell_exchange& each : devices)
      carry_exchange(each, enthalpy_, cells.transfer, dt, carried_, next);
  }

  /// The new temperatures, by Newton's method, and the wall's share of the energy. Returns a cell
  /// for which there is no temperature. If there is none, `cells` is weighed at `next`.
  template <number V, thermal_line Line>
  std::optional<index> settle(const Line& line, const line_mesh& mesh, const heated_state& now,
                              double dt, heated_contents& cells, heated_state& next) {
    constexpr double converged = 1e-2;  // in K; the rest stays in the energy
    constexpr int undamped_rounds = 5;
    constexpr int most_rounds = 30;
    if (mesh.ring)
      for_both_fluids([](row& velocity) { velocity.extend_faces(true); }, next.velocity);
    for (int round = 0;; ++round) {
      cells.weigh<V>(line, mesh, next);
      const double largest = find_corrections<V>(mesh, cells);
      if (largest <= converged) break;
      if (round == most_rounds || !is_finite(largest)) {
        index cell = 0;
        while (std::abs(correction_[cell]) < largest) ++cell;
        return cell;
      }
      // Full steps can jump to and fro over a narrow range of boiling.
      const double share = round < undamped_rounds ? 1 : 0.5;
      for_each<V>(mesh.cells(), [&, share](index i) {
        const V t = cells.temperature.at<V>(i);
        next.temperature.set(i, V(t + bounded_change(t, V(V(share) * correction_.at<V>(i)))));
      });
    }

    if (next.wall.size() != now.wall.size()) next.wall = now.wall;
    for_each<V>(mesh.cells(), [&, dt](index i) {
      const V given = exchange_.at<V>(i) * (next.temperature.at<V>(i) - wall_temperature_.at<V>(i) +
                                            correction_.at<V>(i));
      next.energy.set(i, V(carried_.at<V>(i) - given));
      lost_.set(i, wall.substitute(i, V(given * V(1 / dt)), next.wall));
    });
    next.grace = std::max(dt, now.grace - dt);
    next.passed[2].add(dt * std::reduce(&lost_[0], &lost_[count_]));
    return std::nullopt;
  }

  /// The step's length, over that which resolves the cooling of fluid at rest.
  template <number V>
  double cooling(const line_mesh& mesh, const heated_contents& cells, const heated_state& now,
                 const heated_state& next) const {
    /// Of the way to the ambient, plus a kelvin. Euler's method makes a time too long by half of
    /// it.
    constexpr double share_per_step = 0.008;
    /// A cell of which a step renews this share is resolved by the flow's own bound.
    constexpr double flowing = 0.01;
    /// In J/(m³ K), that of gas at 50 bar. A cell of less hardly counts.
    constexpr double slight = 1e5;
    return largest_lane(fold<V>(
               mesh.cells(), V(0),
               [&](index i, const V& so_far) {
                 const V t = now.temperature.at<V>(i);
                 const V capacity = cells.heat_capacity.at<V>(i);
                 const V heat = math::min(V(capacity * math::abs(V(next.temperature.at<V>(i) - t))),
                                          math::abs(V(next.energy.at<V>(i) - carried_.at<V>(i))));
                 const V with_wall = capacity + wall.heat_capacity.at<V>(i);
                 const V still = unit_clamp(V(V(1) - renewed_.at<V>(i) * V(1 / flowing)));
                 const V way = math::abs(V(t - wall.ambient.at<V>(i))) + V(1);
                 return math::max(
                     so_far, V(still * heat * with_wall *
                               fast_inverse(V(capacity * way *
                                              (with_wall + V(slight) * mesh.capacity.at<V>(i))))));
               })) /
           share_per_step;
  }

  /// The largest share of a cell's heat capacity that has left it: the energy's Courant number.
  double renewal() const { return *std::max_element(&renewed_[0], &renewed_[count_]); }

  energy_balance balance_of(const heated_state& now) const {
    compensated_sum<double> stored;
    for (index i = 0; i < count_; ++i) stored.add(now.energy[i] + wall.energy(i, now.wall));
    return {stored.value, now.passed[0].value, now.passed[1].value, now.passed[2].value,
            now.passed[3].value};
  }

  wall_rows wall;

 private:
  struct end_inflow {
    /// g z.
    double potential = 0;
    /// Total, of what would enter.
    per_fluid<double> enthalpy{0, 0};
    /// The flows of an end that has no pressure.
    std::optional<per_fluid<double>> given{};
  };

  /// What flows into a cell: its power above the cell's own enthalpy, its heat capacity, and the
  /// volume by which it differs here from what the pressure equation counts.
  template <number V>
  struct inflow {
    V power;
    V capacity;
    V room;
  };

  template <number V>
  using per_side = std::array<V, 2>;

  /// Returns the enthalpies of what would enter.
  template <thermal_line Line>
  static per_fluid<double> flash_outside(const auto& table, end_in_step<Line>& end, double given,
                                         double p, double temperature, heated_contents& cells) {
    const bool is_feed = end.demand().is_feed;
    const equilibrium<double> state = table.nearest(p, temperature, is_feed ? given : 0);
    if (is_feed) end.let_in_feed(state.gas_share());
    cells.transfer.excesses.gas[end.at.outside] = state.excess_of_gas();
    cells.transfer.excesses.liquid[end.at.outside] = state.excess_of_liquid();
    return {state.gas.enthalpy, state.liquid.enthalpy};
  }

  /// Each phase takes along the composition that it has in the cell from which it comes.
  template <number V>
  void carry_excess(const line_mesh& mesh, const phase_transfer& transfer, const heated_state& now,
                    double dt, heated_state& next) {
    for_each<V>(mesh.faces(), [&](index f) {
      const auto carried = [&](const auto& of) -> V {
        const V flow = of(next.flow).template at<V>(f);
        const row& excess = of(transfer.excesses);
        return flow * math::select(flow > V(0), excess.at<V>(f - 1), excess.at<V>(f));
      };
      excess_flow_.set(f, V(carried(the_gas) + carried(the_liquid)));
    });
    for_each<V>(mesh.cells(), [&, dt](index i) {
      next.whole_mass.set(i, V(next.mass.gas.at<V>(i) + next.mass.liquid.at<V>(i)));
      next.excess_mass.set(i, V(now.excess_mass.at<V>(i) - V(dt) * excess_flow_.step_at<V>(i + 1)));
    });
    next.changes_phase = true;
    next.excess_passed = now.excess_passed;
    next.excess_passed[0].add(dt * excess_flow_[0]);
    next.excess_passed[1].add(dt * excess_flow_[count_]);
  }

  template <number V>
  static V bounded_change(const V& temperature, const V& change) {
    return math::min(math::max(change, V(V(-0.5) * temperature)), temperature);
  }

  /// The enthalpy beyond an end is that of what enters, or runs straight on with what leaves. Given
  /// flows replace those in `flow`.
  void fill_cells_outside(const line_mesh& mesh, per_fluid<row>& flow,
                          heated_contents& cells) const {
    if (mesh.ring)
      return for_both_fluids([](phase_rows& phase) { phase.enthalpy.extend(true); }, cells.phases);
    for (std::size_t side = 0; side < 2; ++side) {
      const line_side at(count_, side);
      const end_inflow& end = ends_[side];
      if (end.given)
        for_both_fluids([&](row& each, double given) { each[at.face] = given; }, flow, *end.given);
      for_both_fluids(
          [&](const row& each, double entering, phase_rows& phase) {
            row& enthalpy = phase.enthalpy;
            const double inward = each[at.face] * at.inward;
            const double onward =
                inward < 0 ? enthalpy[at.cell] - enthalpy[at.cell + at.inward] : 0;
            enthalpy[at.outside] = inward > 0 ? entering : enthalpy[at.cell] + onward;
          },
          flow, end.enthalpy, cells.phases);
    }
  }

  template <number V>
  inflow<V> inflow_to(index i, const heated_contents& cells) const {
    inflow<V> in{V(0), V(0), V(0)};
    const auto add = [&](const auto& of) {
      const phase_rows& phase = of(cells.phases);
      const V left = math::max(of(expected_flow_).template at<V>(i), V(0));
      const V right = math::max(V(-of(expected_flow_).template at<V>(i + 1)), V(0));
      in.power += right * phase.enthalpy.step_at<V>(i + 1) - left * phase.enthalpy.step_at<V>(i);
      in.capacity += (left + right) * phase.heat_capacity.at<V>(i);
      return std::pair{left, right};
    };
    add(the_gas);
    const auto [left, right] = add(the_liquid);
    const auto specific = [&](index k) {
      return fast_inverse(cells.phases.liquid.density.at<V>(k));
    };
    in.room = (left + right) * specific(i) - left * specific(i - 1) - right * specific(i + 1);
    return in;
  }

  /// Of a cell's heat capacity.
  template <number V>
  static V share_leaving(index i, const heated_contents& cells, const per_fluid<row>& flow,
                         double dt) {
    const auto leaving = [&](const auto& of) -> V {
      const row& own = of(flow);
      return (math::max(own.at<V>(i + 1), V(0)) - math::min(own.at<V>(i), V(0))) *
             of(cells.phases).heat_capacity.template at<V>(i);
    };
    return V(dt) * (leaving(the_gas) + leaving(the_liquid)) *
           fast_inverse(cells.heat_capacity.at<V>(i));
  }

  /// Returns the largest, which is infinite if the fluid has no state.
  template <number V>
  double find_corrections(const line_mesh& mesh, const heated_contents& cells) {
    return largest_lane(fold<V>(mesh.cells(), V(0), [&](index i, const V& so_far) {
      const V exchange = exchange_.at<V>(i);
      const V to_wall = exchange * (cells.temperature.at<V>(i) - wall_temperature_.at<V>(i));
      const V correction = (carried_.at<V>(i) - cells.energy.at<V>(i) - to_wall) *
                           fast_inverse(V(cells.heat_capacity.at<V>(i) + exchange));
      correction_.set(i, correction);
      return math::max(so_far,
                       math::select(is_finite(correction), math::abs(correction), infinity<V>()));
    }));
  }

  index count_;
  std::array<end_inflow, 2> ends_{};
  /// G Δt, and the temperature to which it leads.
  row exchange_{count_};
  row wall_temperature_{count_};
  per_fluid<row> expected_flow_ = two_rows(count_);
  /// The rise of the temperature at a fixed pressure: in all, and without the flows by mid-step.
  row foreseen_{count_};
  row by_mid_step_{count_};
  /// The share of each cell's heat capacity that leaves it.
  row renewed_{count_};
  per_fluid<face_values> enthalpy_{{count_}, {count_}};
  row power_{count_};
  row excess_flow_{count_};
  /// The energy before the wall takes its share.
  row carried_{count_};
  row correction_{count_};
  row lost_{count_};
  expected_exchanges from_devices_;
};

template <thermal_line Line>
struct parts_of<Line> {
  using state = heated_state;
  using contents = heated_contents;
  using heat = line_heat;

  template <class V>
  static constexpr bool takes =
      closure<typename Line::closure_type, V, V> && thermal_fluid<typename Line::fluid_type, V>;
};

}  // namespace twophase::detail
