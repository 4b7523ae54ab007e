// The state on an end of the grid, from the wave that leaves there. Velocities here count inwards.
// That wave keeps v − ∫ c dm / m, so the end's state lies on the curve
//
//   v(m) = v_edge + ∫ c dm / m,   from the edge's mass to m,
//
// or behind a shock on v(m) = v_edge + √((p − p_edge) (1 / m_edge − 1 / m)).
#pragma once

#include <twophase/core/callback.hpp>
#include <twophase/core/roots.hpp>
#include <twophase/core/state.hpp>

namespace twophase::detail {

/// A phase's pressure law at an end, and the masses that may stand there.
template <real T>
struct end_law {
  callback<law_values<T>(const T&)> at;
  T low;
  T high;
  /// No wave leaves where an inflow is supersonic, so none sets its state. It then enters at this
  /// Mach number at most, or at `free_speed` if that is more.
  T inflow_mach = T(1);
  T free_speed = T(0);
};

/// What a given flow makes of an end.
template <real T>
struct carried_flow {
  primitive<T> state;
  /// The flow is out of the grid, and more than its waves can bring.
  bool choked = false;
};

template <real T>
class end_wave {
  using R = plain_t<T>;

 public:
  end_wave(const end_law<T>& law, const primitive<T>& edge)
      : law_(law), edge_{math::max(edge.m, tiny<T>()), edge.v}, edge_sound_(sound(edge_.m)) {}

  /// v + c at the mass m: negative where that flows out faster than sound.
  T sonic_margin(const T& m) const { return simple_wave(m) + sound(m); }

  /// The most that can flow out: the state at the speed of sound, or the edge's if that is faster.
  primitive<T> sonic() const {
    if (edge_.v + edge_sound_ <= 0) return edge_;
    const T m = zero_of([&](const T& mass) { return sonic_margin(mass); }, law_.low, edge_.m);
    return {m, simple_wave(m)};
  }

  /// The state whose m v is `flow`.
  carried_flow<T> carrying(const T& flow) const {
    // Below this relative change of mass the curve is straight to a millionth.
    const R weak(1e-3);
    // An outflow may overdraw the edge for a while, as a sudden start does. One that is truly too
    // large drains it further.
    const R allowance(1.25);

    const T surplus = flow - edge_.m * edge_.v;
    const T incoming_speed = edge_.v + edge_sound_;
    if (math::abs(surplus) < weak * edge_.m * incoming_speed) {
      return {not_too_fast(T(edge_.m + surplus / incoming_speed), flow)};
    }
    T least = flow < 0 ? edge_.m : law_.low;
    if (flow < 0 && surplus < 0) {
      const primitive<T> most = sonic();
      if (flow <= most.m * most.v) return {most, flow < allowance * most.m * most.v};
      least = most.m;
    }
    // Into a dry grid a shock would be infinitely fast, so inflows take the simple wave.
    const auto lead = [&](const T& m) -> T {
      return (flow <= 0 && m > edge_.m ? shock(m) : simple_wave(m)) - flow / m;
    };
    return {not_too_fast(zero_of(lead, least, law_.high), flow)};
  }

 private:
  /// The state with this flow and the mass m, or with more if it would enter too fast.
  primitive<T> not_too_fast(T m, const T& flow) const {
    const auto margin = [&](const T& mass) -> T {
      return law_.inflow_mach * sound(mass) - flow / mass;
    };
    if (flow > m * law_.free_speed && margin(m) < 0) {
      const T most = flow < law_.high * law_.free_speed ? T(flow / law_.free_speed) : law_.high;
      m = margin(most) <= 0 ? most : zero_of(margin, m, most);
    }
    return {m, flow / m};
  }

  T sound(const T& m) const {
    return math::sqrt(math::max(law_.at(m).derivative, tiny<T>() * tiny<T>()));
  }

  /// With the logarithmic mean of c, which is exact for every power law.
  T simple_wave(const T& m) const {
    const T c = sound(m);
    const bool close =
        math::abs(T(c - edge_sound_)) <= math::sqrt(epsilon<T>()) * (c + edge_sound_);
    const T mean =
        close ? T((c + edge_sound_) / 2) : T((c - edge_sound_) / math::log(T(c / edge_sound_)));
    return edge_.v + mean * (math::log(m) - math::log(edge_.m));
  }

  T shock(const T& m) const {
    const T rise = law_.at(m).pressure - law_.at(edge_.m).pressure;
    return edge_.v + math::sqrt(math::max(T(rise * (1 / edge_.m - 1 / m)), T(0)));
  }

  /// In ln (m / m_edge), for the edge may be dry.
  T zero_of(const auto& rising, const T& low, const T& high) const {
    const auto origin = static_cast<R>(edge_.m);
    const auto place = [&](const T& m) {
      return math::log(R(std::clamp(static_cast<R>(m), tiny<R>(), R(1 / tiny<R>())) / origin));
    };
    const auto mass = [&](const R& x) { return T(origin * math::exp(x)); };
    const auto plain = [&](const R& x) { return static_cast<R>(rising(mass(x))); };
    const R x = zero_of_rising(plain, R(0), R(0.125), place(low), place(math::max(low, high)));
    T m = mass(x);
    if constexpr (!std::same_as<R, T>) {
      // A Newton step carries an autodiff variable's derivatives over to the root.
      const R h = math::sqrt(epsilon<R>());
      const R slope = (plain(x + h) - plain(x - h)) / (2 * h);
      if (slope > 0) m *= 1 - (rising(m) - plain(x)) / slope;
    }
    return math::min(math::max(m, low), high);
  }

  const end_law<T>& law_;
  primitive<T> edge_;
  T edge_sound_;
};

}  // namespace twophase::detail
