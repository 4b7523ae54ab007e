// The waves that a Riemann solution is made of, and the reasons why there may be none.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/state.hpp>

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace twophase {

/// λ is the gas, or the only phase, and μ the liquid. 1 moves at v − c, and 2 at v + c.
enum class wave_family { lambda1, lambda2, mu1, mu2 };

enum class wave_kind { shock, rarefaction };

constexpr std::string_view name(wave_family family) {
  constexpr std::array names{"lambda1", "lambda2", "mu1", "mu2"};
  return names.at(static_cast<std::size_t>(family));
}

constexpr std::string_view name(wave_kind kind) {
  return kind == wave_kind::shock ? "shock" : "rarefaction";
}

/// A wave between the speeds `from` and `to`, which are equal for a shock.
template <class State = two_phase_state<double>>
struct wave {
  wave_family family{};
  wave_kind kind{};
  double from = 0;
  double to = 0;
  State left;
  State right;
};

/// A point of a Hugoniot locus, and the speed of the shock that leads to it.
template <class State = two_phase_state<double>>
struct hugoniot_point {
  State state;
  double speed = 0;
};

namespace detail {

using phase_wave = wave<primitive<double>>;
using coupled_wave = wave<two_phase_state<double>>;

/// A wave no stronger than this is the rounding error of one of zero strength.
inline constexpr double negligible_strength = 1e-12;

/// The relative residual that every wave of an answer must meet.
inline constexpr double residual_tolerance = 1e-11;

constexpr bool is_gas(wave_family family) {
  return family == wave_family::lambda1 || family == wave_family::lambda2;
}

/// The sign of c in the family's eigenvalue.
constexpr double sign(wave_family family) {
  return family == wave_family::lambda1 || family == wave_family::mu1 ? -1 : 1;
}

/// Where a wave's characteristics come from: the left for the first family of a phase.
template <class State>
const State& outer(const wave<State>& w) {
  return sign(w.family) < 0 ? w.left : w.right;
}

template <class State>
const State& inner(const wave<State>& w) {
  return sign(w.family) < 0 ? w.right : w.left;
}

/// The same motion, seen with x reversed.
inline primitive<double> mirrored(const primitive<double>& u) {
  return {u.m, -u.v};
}

inline two_phase_state<double> mirrored(const two_phase_state<double>& u) {
  return {mirrored(u.gas), mirrored(u.liquid)};
}

template <class State>
wave<State> mirrored(const wave<State>& w) {
  using enum wave_family;
  constexpr std::array opposite{lambda2, lambda1, mu2, mu1};
  return {opposite.at(static_cast<std::size_t>(w.family)),
          w.kind,
          -w.to,
          -w.from,
          mirrored(w.right),
          mirrored(w.left)};
}

template <class State>
std::vector<wave<State>> mirrored(const std::vector<wave<State>>& waves) {
  std::vector<wave<State>> image(waves.rbegin(), waves.rend());
  for (wave<State>& w : image) w = mirrored(w);
  return image;
}

/// The refusal of a wave that the pressure law cannot carry.
inline riemann_error law_refusal(riemann_fault fault, std::string_view waves) {
  const std::string_view reason =
      fault == riemann_fault::not_hyperbolic ? " would pass through masses at which p' <= 0"
      : fault == riemann_fault::out_of_range
          ? " would reach a mass too close to 0, to the pole or to infinity for double precision, "
            "or leave the range of a table"
          : " would pass an inflection of the pressure in 1/m, and so be part shock, part fan";
  return {fault, message(waves, reason)};
}

}  // namespace detail
}  // namespace twophase
