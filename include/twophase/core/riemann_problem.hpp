#pragma once

#include <twophase/core/state.hpp>

namespace twophase {

/// Two constant states with a jump at `position`, which itself takes the right state.
template <class State = two_phase_state<double>>
struct riemann_problem {
  State left;
  State right;
  double position = 0;

  State operator()(double x) const { return x < position ? left : right; }
};

template <class State>
riemann_problem(State, State) -> riemann_problem<State>;

template <class State>
riemann_problem(State, State, double) -> riemann_problem<State>;

riemann_problem(two_phase_state<>, two_phase_state<>, double = 0) -> riemann_problem<>;
riemann_problem(primitive<>, primitive<>, double = 0) -> riemann_problem<primitive<>>;

}  // namespace twophase
