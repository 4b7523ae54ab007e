// A user's own system of N conservation laws:
//
//   ∂t u + ∂x f(u) = s(x, t, u).
#pragma once

#include <twophase/grid/system_field.hpp>

namespace twophase {

/// `flux(u)` is f. `max_speed(u)` bounds the size of all its waves' speeds, and is NaN if u is not
/// admissible. docs/own_model.md has the optional members.
template <class Equations, class V = double>
concept conservation_laws =
    Equations::size > 0 &&
    requires(const Equations& equations, const std::array<V, Equations::size>& u) {
      { equations.flux(u) } -> std::same_as<std::array<V, Equations::size>>;
      { equations.max_speed(u) } -> std::same_as<V>;
    };

namespace detail {

template <class Equations, class V>
using state_of = std::array<V, Equations::size>;

template <class Equations, class V>
concept has_wave_speeds = requires(const Equations& equations, const state_of<Equations, V>& u) {
  equations.wave_speeds(u);
};

template <class Equations, class V>
concept has_own_flux = requires(const Equations& equations, const state_of<Equations, V>& u) {
  equations.numerical_flux(u, u);
};

template <class Equations, class V>
concept has_primitives = requires(const Equations& equations, const state_of<Equations, V>& u) {
  equations.to_primitive(u);
};

template <class Equations, class V>
concept has_way_back = requires(const Equations& equations, const state_of<Equations, V>& u) {
  equations.to_conserved(u);
};

template <class Equations, class V>
concept reflects =
    requires(const Equations& equations, const state_of<Equations, V>& u) { equations.reflect(u); };

template <class Equations, class V>
concept has_own_source = requires(const Equations& equations, const V& x,
                                  const state_of<Equations, V>& u) { equations.source(x, 0.0, u); };

/// Whether all that a step calls for the scalar T also takes its batch V.
template <class Equations, class V, class T = scalar_t<V>>
concept system_takes =
    conservation_laws<Equations, V> &&
    (!has_wave_speeds<Equations, T> || has_wave_speeds<Equations, V>)&&(
        !has_own_flux<Equations, T> ||
        has_own_flux<Equations, V>)&&(!has_primitives<Equations, T> ||
                                      (has_primitives<Equations, V> && has_way_back<Equations, V>));

// A name that both bases have is ambiguous, which finds a member of any signature.
struct optional_members {
  int wave_speeds, numerical_flux, to_primitive, reflect, source;
};

template <class Equations>
struct with_optional_members : Equations, optional_members {};

/// A member that cannot be called as it should would otherwise be passed over in silence.
template <class Equations, real T>
constexpr bool checks_optional_members() {
  if constexpr (!std::is_final_v<Equations>) {
    using both = with_optional_members<Equations>;
    static_assert(
        requires { &both::wave_speeds; } || has_wave_speeds<Equations, T>,
        "a system needs the form wave_speeds(u) const");
    static_assert(
        requires { &both::numerical_flux; } || has_own_flux<Equations, T>,
        "a system needs the form numerical_flux(left, right) const");
    static_assert(
        requires { &both::to_primitive; } || has_primitives<Equations, T>,
        "a system needs the form to_primitive(u) const");
    static_assert(
        requires { &both::reflect; } || reflects<Equations, T>,
        "a system needs the form reflect(u) const");
    static_assert(
        requires { &both::source; } || has_own_source<Equations, T>,
        "a system needs the form source(x, time, u) const");
  }
  static_assert(has_primitives<Equations, T> == has_way_back<Equations, T>,
                "a system needs both to_primitive(u) const and to_conserved(w) const, or neither");
  if constexpr (requires { Equations::names; })
    static_assert(std::size(Equations::names) == Equations::size,
                  "a system needs one name for each component");
  return true;
}

}  // namespace detail

template <class Equations, real T = double>
  requires conservation_laws<Equations, T>
class system_model {
  static_assert(detail::checks_optional_members<Equations, T>());

 public:
  using value_type = T;
  using state_type = std::array<T, Equations::size>;
  static constexpr std::size_t size = Equations::size;

  explicit system_model(Equations laws) : equations_(std::move(laws)) {}

  const Equations& equations() const { return equations_; }

  /// That of component k in files: the system's own, or u0, u1 and so on.
  static std::string name(std::size_t k) {
    if constexpr (requires { Equations::names; }) {
      return std::string(Equations::names[system_field<T, size>::checked(k)]);
    } else {
      return detail::message("u", k);
    }
  }

 private:
  Equations equations_;
};

}  // namespace twophase
