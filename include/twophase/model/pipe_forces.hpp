#pragma once

#include <twophase/grid/loop.hpp>
#include <twophase/model/source.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase {

/// The friction and gravity of a real pipe, as a source for the triangular model, whose `rho_l`
/// should be the density of the pipe's liquid.
template <detail::pipe_model Pipe>
class pipe_forces {
 public:
  explicit pipe_forces(Pipe pipe) : pipe_(std::move(pipe)) {}

  template <number V>
  void operator()(const V& x, double /*time*/, const two_phase_state<V>& u,
                  two_phase_rate<V>& rate) const {
    const V sine = detail::gather<V>(0, [&](detail::index k) {
      return pipe_.profile().inclination_at(detail::lane(x, k)).sine;
    });
    const V holdup = u.liquid.m / V(pipe_.liquid().density);
    if (math::any(holdup >= V(1)))
      throw input_error("a pipe's friction needs liquid fractions below 1");
    const V rho_g = u.gas.m / (V(1) - holdup);
    const drag_coefficients<V> drag =
        pipe_.drag(pipe_.section().cut(holdup), holdup, rho_g, u.gas.v, u.liquid.v);

    const auto act = [&](const primitive<V>& own, const V& wall, const V& other_velocity) {
      const V total = wall + drag.interfacial;
      return source_rate<V>{.q = drag.interfacial * other_velocity - total * own.v -
                                 own.m * V(pipe_.gravity()) * sine,
                            .stiffness = V(Pipe::drag_steepness) * total / own.m};
    };
    rate = {act(u.gas, drag.gas_wall, u.liquid.v), act(u.liquid, drag.liquid_wall, u.gas.v)};
  }

 private:
  Pipe pipe_;
};

}  // namespace twophase
