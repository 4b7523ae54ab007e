// The new pressure is that at which each cell holds its own fluids and those that come in, less
// those that go out. Newton's method gives a tridiagonal system. The volumes are convex in p, so
// the method does not overshoot from below.
#pragma once

#include <twophase/pipeline/step/equipment.hpp>
#include <twophase/pipeline/step/tridiagonal.hpp>

#include <optional>

namespace twophase::detail {

class pressure_solver {
 public:
  explicit pressure_solver(index cells)
      : change(cells), system_(cells), donor_density_(cells), vapour_share_(cells) {}

  /// Of the gas in the cell beyond an end.
  void set_density_outside(index cell, double density) { donor_density_[cell] = density; }

  /// The equation of the first round. Takes `cells` at the pressure `old`, and the gas at the
  /// velocities `gas_ways` where its density counts.
  template <number V, pipeline_model Line>
  tridiagonal_system& begin(const Line& line, const line_mesh& mesh, const per_fluid<row>& mass,
                            const row& old, const face_responses& faces, const row& gas_ways,
                            double dt, std::derived_from<cell_contents> auto& cells,
                            const row& face_holdup, const line_equipment& devices) {
    // The masses are those of the last survey, but for what the ends and the devices have fed.
    for (const index end : {index{0}, mesh.count - lanes<V>})
      cells.template measure<V>(line, mesh, mass, old, {end, end + lanes<V>});
    if (!devices.sites.in_cells.empty())
      cells.template measure<V>(line, mesh, mass, old, mesh.cells());
    weigh_donors<V>(mesh, mass, cells);
    for_each<V>(mesh.cells(), [&](index i) { change.set(i, V(0)); });
    change.extend(mesh.ring);
    linearise<V>(mesh, faces, gas_ways, face_holdup, cells, dt);
    devices.add_compliance(dt, system_.compliance);
    return system_;
  }

  /// Goes on once that is solved, and leaves `cells` at the new pressure in `next`. Returns the
  /// cell in which the pressure does not converge, if there is one. The devices may change `mass`
  /// and `faces`: after each round, `devices_hold` tells whether they did as it expected.
  template <number V, pipeline_model Line>
  std::optional<index> finish(const Line& line, const line_mesh& mesh, const per_fluid<row>& mass,
                              const row& old, const face_responses& faces, double dt,
                              std::derived_from<cell_contents> auto& cells, line_state& next,
                              const line_equipment& devices, callback<bool()> devices_hold) {
    // A correction of this share leaves a few millionths of the volume to the next step.
    constexpr double converged = 2e-3;
    constexpr int most_rounds = 40;
    // Beyond this correction the method has failed, and the devices' laws would soon overflow.
    constexpr double runaway = 1e12;
    // A bubble point can travel through a line by a cell in each round.
    constexpr int rounds_for_phases = 20;
    for (int round = 0; round < most_rounds; ++round) {
      const double largest = correct<V>(mesh, old, next.pressure);
      if (!(largest < runaway)) break;
      cells.template weigh<V>(line, next.pressure);
      const bool is_expected = devices.is_empty() || devices_hold();
      cells.template measure<V>(line, mesh, mass, next.pressure, mesh.cells());
      if (largest < converged && is_expected &&
          (round >= rounds_for_phases || !cells.template has_new_phases<V>(mesh, change)))
        return std::nullopt;
      weigh_donors<V>(mesh, mass, cells);
      linearise<V>(mesh, faces, faces.velocity.gas, next.face_holdup, cells, dt);
      devices.add_compliance(dt, system_.compliance);
      system_.solve(mesh.ring);
    }
    index cell = 0;
    while (cell < mesh.count - 1 &&
           std::abs(system_.values[cell]) < converged * next.pressure[cell])
      ++cell;
    return cell;
  }

  /// Of the pressure in the last step.
  row change;

 private:
  template <number V>
  void weigh_donors(const line_mesh& mesh, const per_fluid<row>& mass, const cell_contents& cells) {
    for_each<V>(mesh.cells(), [&](index i) {
      const V trace(tiny<V>());
      const V density = cells.density.gas.at<V>(i);
      const V of_void = (mass.gas.at<V>(i) + trace * density) / (cells.volume.gas.at<V>(i) + trace);
      donor_density_.set(i, of_void);
      vapour_share_.set(i, V(V(1) - of_void * fast_inverse(density)));
    });
    if (mesh.ring) {
      for (row* each : {&donor_density_, &vapour_share_}) each->extend(true);
    }
  }

  template <number V>
  void linearise(const line_mesh& mesh, const face_responses& faces, const row& gas_ways,
                 const row& holdup, std::derived_from<cell_contents> auto& contents, double dt) {
    const cell_contents& cells = contents;
    for_each<V>(mesh.cells(), [&, dt](index i) {
      const V per_density = fast_inverse(cells.density.gas.at<V>(i));
      V surplus = cells.volume.gas.at<V>(i) + cells.volume.liquid.at<V>(i) - mesh.capacity.at<V>(i);
      V compliance = cells.compliance.at<V>(i);
      contents.add_swelling(i, change, surplus, compliance);
      const auto through = [&](index f, index neighbour, double inward) -> V {
        const auto [v, mobility] = faces.at<V>(f, change);
        const V alpha = holdup.at<V>(f);
        const V swept = mesh.area.at<V>(f) * V(dt);
        // Gas that comes in takes the room that its mass needs here. Vapour has no mass, and takes
        // room only in another cavity.
        const V room = donor_density_.at<V>(neighbour) * per_density +
                       vapour_share_.at<V>(neighbour) * vapour_share_.at<V>(i);
        const V arriving = V(inward) * (gas_ways.at<V>(f) - mobility.gas * change.step_at<V>(f));
        const auto enters = arriving > V(0);
        const V gas = swept * (V(1) - alpha) * math::select(enters, room, V(1));
        surplus = surplus + V(inward) * (swept * alpha * v.liquid + gas * v.gas);
        const V packing = math::max(arriving, V(0)) * cells.gas_slope.at<V>(i) * per_density;
        return swept * alpha * mobility.liquid + gas * (mobility.gas + packing);
      };
      system_.left.set(i, through(i, i - 1, 1));
      system_.right.set(i, through(i + 1, i + 1, -1));
      system_.compliance.set(i, compliance);
      system_.values.set(i, surplus);
    });
  }

  /// Returns the largest correction over its pressure.
  template <number V>
  double correct(const line_mesh& mesh, const row& old, row& pressure) {
    const V largest = fold<V>(mesh.cells(), V(0), [&](index i, const V& so_far) {
      const V p = old.at<V>(i) + change.at<V>(i);
      const V correction = system_.values.at<V>(i);
      constexpr double deepest_fall = 0.25;  // from above, a round can overshoot below 0
      pressure.set(i, math::max(V(p + correction), V(p * V(deepest_fall))));
      // A correction that moves much gas may turn its flow, which then has another density.
      constexpr double turning = 20;
      const auto turned = [&](const row& conductance, index f) -> V {
        return math::abs(
            V(conductance.at<V>(i) * system_.values.step_at<V>(f) * old.step_at<V>(f)));
      };
      const V moved =
          (turned(system_.left, i) + turned(system_.right, i + 1)) / mesh.capacity.at<V>(i);
      const V size = math::max(math::abs(correction), V(V(turning) * moved));
      return math::max(so_far, math::select(is_finite(correction), V(size / p), infinity<V>()));
    });
    for_each<V>(mesh.cells(), [&](index i) { change.set(i, V(pressure.at<V>(i) - old.at<V>(i))); });
    if (mesh.ring) change.extend(true);
    return largest_lane(largest);
  }

  tridiagonal_system system_;
  row donor_density_;
  /// Of the volume of gas and vapour.
  row vapour_share_;
};

}  // namespace twophase::detail
