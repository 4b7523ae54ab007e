// The liquid's surface between two cells. The level term and gravity together are m g ∂x η, with η
// the elevation of the interface, and are differenced as that: a pool at rest stays at rest, and in
// a level pipe they add up to the difference of the section's pressure law.
#pragma once

#include <twophase/stepper/two_fluid/tile.hpp>

namespace twophase::detail {

/// How the pipe's bottom and the liquid's depth change from one cell to the next.
template <number V>
struct surface_step {
  V bottom;
  V depth;

  surface_step(const two_fluid_tile& at, index face)
      : bottom(midway<V>(at.ground.rise, face - 1)), depth(differences<V>(at.depth, face)(-1)) {}

  /// Δη.
  V climb() const { return bottom + depth; }

  /// The share of the step in depth that only fills the step of the bottom, as in a pool.
  V balanced_share() const {
    return math::select(depth == V(0), V(0), unit_clamp(V(-bottom / depth)));
  }
};

/// Liquid may thin by this factor from one cell to the next and still be one film.
inline constexpr double film_contrast = 4;

/// The share of a cell's liquid that meets a surface `climb` above its own, which it approaches at
/// `speed`. The rest leans on the bank, neither pushed by it nor crossing it.
///
/// All of a film meets it, and all of a pool that runs at the bank. Between rest and running the
/// force rises so gently that a step bound by sound resolves it; `sound_per_gravity` is c_G / g.
template <number V>
V exposed_share(const V& climb, const V& m_above_over_own, const V& speed,
                double sound_per_gravity) {
  const V running = speed * V(sound_per_gravity) / math::max(climb, tiny<V>());
  return math::select(
      climb > V(0), unit_clamp(math::max(square(V(m_above_over_own * V(film_contrast))), running)),
      V(1));
}

/// The mean of the mass over the depth between two cells, over the mean of their masses. This
/// factor makes the level term conservative.
template <number V>
V conservative_weight(const two_fluid_tile& at, index j, const V& depth_step, double rho_l) {
  // Below this relative step the quotient cancels, and is 1 to within its square.
  constexpr double least_step = 2e-5;
  const V mass = midway<V>(at.liquid.m, j - 1);
  const auto resolved = math::abs(depth_step) > V(least_step) * midway<V>(at.depth, j - 1) &&
                        mass > tiny<V>() &&
                        load<V>(at.ground.cosine + j - 1) == load<V>(at.ground.cosine + j);
  return math::select(resolved, V(V(rho_l) * differences<V>(at.head, j)(-1) / (depth_step * mass)),
                      V(1));
}

/// By face.
struct surface_rows {
  /// The weighted Δη.
  double* climb;
  /// The `exposed_share` of the cell to the left and to the right.
  double* exposed_left;
  double* exposed_right;

  /// The Δη that acts on cell i.
  template <number V>
  V climb_across(index i) const {
    return (load<V>(climb + i) * load<V>(exposed_right + i) +
            load<V>(climb + i + 1) * load<V>(exposed_left + i + 1)) /
           2;
  }
};

template <number V, class Model>
surface_rows see_surface(const Model& model, const two_fluid_tile& at, scratch<double>& memory) {
  const interval faces = at.reach.liquid_faces;
  const surface_rows surface{memory.row(faces), memory.row(faces), memory.row(faces)};
  const double sound_per_gravity = model.gas().sound_speed() / (model.gravity() + tiny<double>());
  for_each<V>(faces, [=, rho_l = model.liquid().density](index j) {
    const surface_step<V> step(at, j);
    const primitive<V> left = at.liquid.at<V>(j - 1);
    const primitive<V> right = at.liquid.at<V>(j);
    const V right_over_left = right.m * load<V>(at.liquid.inverse_m + j - 1);
    const V left_over_right = left.m * load<V>(at.liquid.inverse_m + j);
    const auto rises = step.climb() > V(0);
    const V lower = exposed_share(math::abs(step.climb()),
                                  math::select(rises, right_over_left, left_over_right),
                                  math::select(rises, left.v, V(-right.v)), sound_per_gravity);
    put(surface.climb + j, V(step.climb() * conservative_weight(at, j, step.depth, rho_l)));
    put(surface.exposed_left + j, math::select(rises, lower, V(1)));
    put(surface.exposed_right + j, math::select(rises, V(1), lower));
  });
  return surface;
}

}  // namespace twophase::detail
