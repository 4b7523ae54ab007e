// The states at the edges of cells on uneven ground, and the ground under them.
#pragma once

#include <twophase/scheme/scheme.hpp>
#include <twophase/stepper/single_phase/uneven_ground.hpp>

namespace twophase::detail {

/// One edge of cells: its state, the ground's height above that at the centre, and ∫ m g dz from
/// the centre to it.
template <real T>
struct bed_edge_rows {
  primitive_rows<T> state;
  T* height;
  T* weight;

  bed_edge_rows(interval cells, scratch<T>& memory)
      : state{memory.row(cells), memory.row(cells)},
        height(memory.row(cells)),
        weight(memory.row(cells)) {}
};

/// From this Mach number on, fluid is too far from rest to gain from a ground that balances it.
inline constexpr double brisk_mach = 0.5;

/// The ground at the edges of cell i: the reconstructed surface less the reconstructed mass, which
/// keeps rest. The two are limited differently, so that ground is rough, and brisk flow would
/// stumble over it. That gets the ground's own slope, cut so that it leaves no sill at a face.
template <number V, real T, class Scheme, class Law>
face_offsets<V> ground_in_cell(const Scheme& scheme, const uneven_ground<T, Law>& ground, index i) {
  const auto of_mass = differences<V>(ground.old.m, i);
  const face_offsets<V> mass = reconstruct<V>(scheme, of_mass);
  const face_offsets<V> surface = reconstruct<V>(
      scheme, [&](index k) -> V { return of_mass(k) + ground.template rise<V>(i + k + 1); });
  const face_offsets<V> balanced{surface.left - mass.left, surface.right - mass.right};
  const auto brisk = ground.template is_faster<V>(i, brisk_mach);
  if (!math::any(brisk)) return balanced;

  const auto step = [&](index k) { return load<V>(ground.height + i + k + 1); };
  const face_offsets<V> own = reconstruct<V>(scheme, step);
  const V rise = bounded_slope(V(own.right - own.left), step(-1), step(0)) / 2;
  return {math::select(brisk, V(-rise), balanced.left), math::select(brisk, rise, balanced.right)};
}

/// Whether the ground `inside` cell i misses the true one by more than the fluid is deep. It could
/// then dam a film that its own slope drives on, so such a cell stays flat. So does a film that has
/// no weight.
template <number V, real T, class Law>
auto too_shallow(const uneven_ground<T, Law>& ground, const face_offsets<V>& inside, index i) {
  const T* const m = ground.old.m + i;
  const V depth = math::min(load<V>(m), math::min(load<V>(m - 1), load<V>(m + 1)));
  const V film = math::constant<V>(thinnest_film) * math::abs(V(inside.right - inside.left));
  return !(film <= depth && math::abs(V(load<V>(ground.height + i) + inside.left * 2)) <= depth &&
           math::abs(V(load<V>(ground.height + i + 1) - inside.right * 2)) <= depth);
}

/// The states at the left and right edge of cell i: the `usual` ones, but in a chute, where the
/// flow is supercritical on a slope.
///
/// Separate slopes of m and m v would there disturb the velocity by more than sound can even out.
/// So m v and v are reconstructed, of which steady flow keeps the first constant. They move on
/// without gravity by `lead`, a time over the cell's length. A front keeps its usual edges.
template <number V, real T, class Scheme, class Law>
std::array<primitive<V>, 2> edges_in_chute(const Scheme& scheme,
                                           const uneven_ground<T, Law>& ground, index i,
                                           const T& lead,
                                           const std::array<primitive<V>, 2>& usual) {
  const auto in_chute =
      ground.template is_faster<V>(i, 1) &&
      (load<V>(ground.height + i) != V(0) || load<V>(ground.height + i + 1) != V(0));
  if (!math::any(in_chute)) return usual;

  const auto velocity = [&](index k) { return to_primitive(ground.old.template at<V>(i + k)).v; };
  const V v = velocity(0);
  const std::array<V, 4> v_steps{velocity(-1) - velocity(-2), v - velocity(-1), velocity(1) - v,
                                 velocity(2) - velocity(1)};
  const auto v_step = [&](index k) { return v_steps[static_cast<std::size_t>(k + 2)]; };
  const conserved<V> mean = ground.old.template at<V>(i);
  const face_offsets<V> dq = reconstruct<V>(scheme, differences<V>(ground.old.q, i));
  const face_offsets<V> dv = reconstruct<V>(scheme, v_step);
  const V m_left = (mean.q + dq.left) / (v + dv.left);
  const V m_right = (mean.q + dq.right) / (v + dv.right);

  const V m_gain = V(lead) * (dq.left - dq.right);
  const V v_gain = V(lead) * (v * (dv.left - dv.right) +
                              enthalpy_slope(ground.law, mean.m) * (m_left - m_right));
  const primitive<V> left{m_left + m_gain, v + dv.left + v_gain};
  const primitive<V> right{m_right + m_gain, v + dv.right + v_gain};

  const auto is_mild = [&](const primitive<V>& edge, const V& step) {
    return ground.range.contains_around(mean.m, V(math::abs(V(edge.m - mean.m)) * 2)) &&
           math::abs(step) < math::abs(v);
  };
  const auto taken = in_chute && is_mild(left, v_step(-1)) && is_mild(right, v_step(0));
  const auto either = [&](const primitive<V>& a, const primitive<V>& b) {
    return primitive<V>{math::select(taken, a.m, b.m), math::select(taken, a.v, b.v)};
  };
  return {either(left, usual[0]), either(right, usual[1])};
}

/// Puts a scheme's `edges` on the ground. Those of a whole step are half a step ahead, in which
/// gravity acts on them too.
template <number V, real T, class Scheme, class Law, class Laws>
void ground_edges(const Scheme& scheme, const flux_input<T, Laws>& in,
                  const uneven_ground<T, Law>& ground, const edge_rows<T>& edges, interval cells,
                  const bed_edge_rows<T>& at_left, const bed_edge_rows<T>& at_right) {
  for_each<V>(cells, [=, &scheme, ahead = in.whole_step,
                      lead = in.whole_step ? T(in.lambda / 2) : T(0)](index i) {
    const conserved<V> mean = ground.old.template at<V>(i);
    const V inverse_m = inverse_mass(mean.m);
    const auto [left, right] =
        edges_in_chute<V>(scheme, ground, i, lead,
                          {edges.at_left.template at<V>(i), edges.at_right.template at<V>(i)});
    const face_offsets<V> inside = ground_in_cell<V>(scheme, ground, i);
    const auto flat = too_shallow(ground, inside, i);

    const V potential = enthalpy_slope(ground.law, mean.m);
    const V dv = V(lead) * potential * (inside.left - inside.right);
    // The heights are drops in the old mass, and scale with m / p′ as it moves on.
    const V centre = ahead ? V((left.m + right.m) / 2) : mean.m;
    const V scale = potential / math::max(enthalpy_slope(ground.law, centre), tiny<V>());

    const auto place = [&](const bed_edge_rows<T>& edge, const primitive<V>& u, const V& height) {
      const V weight = automatic_average{}(ground.law, centre, u.m) * (scale * height);
      edge.state.set(i, primitive<V>{math::select(flat, mean.m, u.m),
                                     math::select(flat, V(mean.q * inverse_m), V(u.v + dv))});
      put(edge.height + i, math::select(flat, V(0), height));
      put(edge.weight + i, math::select(flat, V(0), weight));
    };
    place(at_left, left, inside.left);
    place(at_right, right, inside.right);
  });
}

}  // namespace twophase::detail
