// What a pressure law is, and which masses it admits.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/state.hpp>

namespace twophase {

namespace detail {

/// The scalar type of a law's constants.
template <class Law>
struct law_scalar {
  using type = double;
};

template <class Law>
  requires requires { typename Law::value_type; }
struct law_scalar<Law> {
  using type = typename Law::value_type;
};

template <class Law>
using law_scalar_t = typename law_scalar<Law>::type;

}  // namespace detail

/// p(m) and p′(m) for numbers of type V. A law may add `divided_difference(a, b)`, which is
/// (p(b) − p(a)) / (b − a) free of cancellation, and `pole()`, a mass that no state may cross.
template <class Law, class V = detail::law_scalar_t<Law>>
concept law = requires(const Law& candidate, const V& m) {
  { candidate.pressure(m) } -> std::same_as<V>;
  { candidate.derivative(m) } -> std::same_as<V>;
};

namespace detail {

template <number V>
conserved<V> flux_under(const V& pressure, const primitive<V>& u) {
  const V q = u.m * u.v;
  return {q, q * u.v + pressure};
}

}  // namespace detail

/// f(u) = (m v, m v² + p(m)).
template <number V, law<V> Law>
conserved<V> physical_flux(const Law& law, const primitive<V>& u) {
  return detail::flux_under(law.pressure(u.m), u);
}

template <number V, law<V> Law>
V sound_speed(const Law& law, const V& m) {
  return math::sqrt(law.derivative(m));
}

namespace detail {

/// A law whose p and p′ share most of their work, and which gives both at once.
template <class Law, class V>
concept joint_law = requires(const Law& law, const V& m) {
  { law.values(m) } -> std::same_as<law_values<V>>;
};

template <number V, law<V> Law>
law_values<V> values_of(const Law& law, const V& m) {
  if constexpr (joint_law<Law, V>) {
    return law.values(m);
  } else {
    return {law.pressure(m), law.derivative(m)};
  }
}

/// What the kernels know of a law. A plain one has a p′ that is convex or concave on each side of
/// its pole, and a costly one a division or a power.
struct law_nature {
  bool is_plain = false;
  bool is_costly = false;
};

template <class Law>
inline constexpr law_nature nature_of{};

template <class Law>
concept plain_law = nature_of<Law>.is_plain;

/// The admissible masses low ≤ m < high.
template <real T>
struct mass_range {
  T low = math::constant<T>(limits<T>::min());
  T high = infinity<T>();
  bool dry = false;
  bool is_of_table = false;

  template <number V>
  auto contains(const V& m) const {
    return m >= V(low) && m < V(high);
  }

  template <number V>
  auto contains(const V& least, const V& greatest) const {
    return least >= V(low) && greatest < V(high);
  }

  template <number V>
  auto contains_around(const V& m, const V& radius) const {
    return contains(V(m - radius), V(m + radius));
  }

  /// Why a state is refused, given that it is.
  state_fault fault(const conserved<T>& u) const {
    if (!is_finite(u.m) || !is_finite(u.q)) return state_fault::not_finite;
    if (contains(u.m)) return state_fault::not_hyperbolic;
    if (is_of_table) return state_fault::outside_table;
    return u.m > 0 ? state_fault::across_pole : state_fault::not_positive;
  }
};

/// A law that is made of pieces, and has values only within a range.
template <class Law>
concept table_law = requires(const Law& law) {
  { law.template range<double>() } -> std::same_as<mass_range<double>>;
};

/// Masses that are relatively closer than this to a pole or to the end of a table lie on it.
template <real T>
T mass_rounding() {
  return 64 * epsilon<T>();
}

/// Dry states make sense where the sound speed vanishes with the mass.
template <real T, law<T> Law>
bool allows_dry(const Law& law) {
  return !table_law<Law> && law.derivative(T(0)) == 0 && is_finite(law.pressure(T(0)));
}

/// |v| + c for the greatest c² that a state meets; infinite if the state is not admissible.
template <number V>
V checked_speed(const mass_range<scalar_t<V>>& range, const conserved<V>& u, const V& least_c2,
                const V& greatest_c2) {
  const V speed = math::abs(u.q) * inverse_mass(u.m) +
                  math::select(greatest_c2 == V(0), V(0), fast_sqrt(greatest_c2));
  const auto hyperbolic = least_c2 >= (range.dry ? V(0) : math::constant<V>(limits<V>::min()));
  return math::select(range.contains(u.m) && hyperbolic && speed < infinity<V>(), speed,
                      infinity<V>());
}

/// The masses that a law admits on the same side of its pole as `m`.
template <real T, law<T> Law>
mass_range<T> range_around(const Law& law, const T& m) {
  if constexpr (table_law<Law>) return law.template range<T>();
  mass_range<T> range;
  // A law that is flat throughout is not hyperbolic, rather than fit for dry states.
  if (allows_dry<T>(law) && law.derivative(m > epsilon<T>() ? m : T(1)) > 0) {
    range = {.low = T(0), .dry = true};
  }
  if constexpr (requires { law.pole(); }) {
    const T pole = math::constant<T>(law.pole());
    const T rounding = mass_rounding<T>() * pole;  // any closer, and the pressure is noise
    if (m > pole) return {.low = pole + rounding};
    range.high = pole - rounding;
  }
  return range;
}

}  // namespace detail
}  // namespace twophase
