#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/grid/boundary.hpp>

#include <cstdint>

namespace twophase {

namespace detail {

template <class Model>
inline constexpr std::size_t phase_count =
    std::same_as<typename Model::state_type, primitive<typename Model::value_type>> ? 1 : 2;

template <class Model>
struct end_of {
  using type = std::conditional_t<phase_count<Model> == 1, boundary<typename Model::value_type>,
                                  two_phase_boundary<typename Model::value_type>>;
};

template <class Model>
using end_condition = typename end_of<Model>::type;

/// Only a pipeline has any.
template <class Model>
struct equipment_of {
  struct type {};
};

}  // namespace detail

/// The choices of a run that are made at run time.
template <class Model>
struct settings {
  /// The step as a share of the time that the fastest wave needs for a cell. By default the
  /// scheme's: 0.9, but 0.45 for `nessyahu_tadmor`, 0.6 for `weno5`, and at most 0.7 in a real
  /// pipe. In a `pipeline` it is 0.8, and sound does not count.
  std::optional<double> cfl{};
  /// A step size to use instead. It is never cut for a retry.
  std::optional<double> fixed_step{};
  std::optional<double> max_step{};
  detail::end_condition<Model> left{};
  detail::end_condition<Model> right{};
  twophase::execution execution{};
  double start_time = 0;
  /// The most steps that one call of `advance_to` may take.
  std::int64_t max_steps = 1'000'000'000;
  /// Of a pipeline: a list of `placed_device`.
  typename detail::equipment_of<Model>::type equipment{};
};

/// The mass that has passed each end of the grid towards +x, per area of the cross-section.
template <real T = double>
struct passed_mass {
  T left;
  T right;
};

struct statistics {
  std::int64_t steps = 0;
  /// Attempts at a step that were thrown away for a smaller one.
  std::int64_t retries = 0;
  /// Faces that took the safe flux, summed over the stages of all steps.
  std::int64_t safe_fluxes = 0;
  double last_step = 0;
};

namespace detail {

struct step_control {
  std::optional<double> cfl;
  std::optional<double> fixed_step;
  std::optional<double> max_step;
};

inline void validate(const step_control& choices, double cfl_limit) {
  if (choices.cfl && choices.fixed_step) {
    throw_message<input_error>({"give either a CFL number or a fixed step, not both"});
  }
  if (choices.cfl && require_positive(*choices.cfl, "the CFL number") > cfl_limit) {
    throw_message<input_error>(
        {"the CFL number ", *choices.cfl, " is above the scheme's limit of ", cfl_limit});
  }
  if (choices.fixed_step) require_positive(*choices.fixed_step, "the fixed step");
  if (choices.max_step) require_positive(*choices.max_step, "the largest step");
}

}  // namespace detail
}  // namespace twophase
