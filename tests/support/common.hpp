// What the tests of schemes and runs share. Few solver types keep their build short.
#pragma once

#include <doctest/doctest.h>

#include <support/random_problems.hpp>
#include <support/shared_steppers.hpp>
#include <twophase/solver.hpp>

#include <fstream>
#include <numbers>
#include <sstream>

#define ALL_SCHEMES tp::first_order<>, tp::muscl_hancock<>, tp::nessyahu_tadmor<>, tp::weno5<>

namespace tp = twophase;

namespace support {

inline constexpr double pi = std::numbers::pi;

using batch = tp::detail::pack_t<double>;
using one_phase_data = std::function<tp::primitive<>(double)>;
using two_phase_data = std::function<tp::two_phase_state<>(double)>;
using pipe_data = std::function<tp::pipe_state(double)>;
using jump = tp::riemann_problem<tp::primitive<>>;

inline const tp::single_phase_model water{tp::shallow_water{1.0}};
inline const tp::single_phase_model air{tp::ideal_gas{1.0}};
inline const tp::triangular_model mixture{{.c_g = 1.0, .rho_l = 1.0}};

inline const jump dam{{3, 0}, {1, 0}};

/// The paper's Experiment 1, from its printed digits.
inline const tp::riemann_problem<> shocks{.left = {.gas = {2.0, 1.5}, .liquid = {3.0, 1.0}},
                                          .right = {.gas = {2.5, 1.2764}, .liquid = {3.0, 0.2475}}};

/// Smooth, with the period 1.
inline const two_phase_data ripples = [](double x) {
  const double angle = 2 * pi * x;
  return tp::two_phase_state<>{.gas = {1 + 0.2 * std::sin(angle), 0.3 + 0.1 * std::cos(angle)},
                               .liquid = {0.4 + 0.04 * std::cos(angle + 1), 0.1 * std::sin(angle)}};
};

/// Periodic, with jumps that call for safe fluxes.
inline const two_phase_data rough = [](double x) {
  const bool high = std::sin(6 * pi * x + 0.3) > 0;
  return tp::two_phase_state<>{.gas = {high ? 1 : 0.01, high ? -4.0 : 3.0},
                               .liquid = {high ? 0.02 : 0.5, high ? 5.0 : -3.0}};
};

/// The largest difference in mass or momentum.
template <class Field>
double distance(const Field& a, const Field& b) {
  REQUIRE(a.size() == b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.mass().size(); ++i) {
    largest = std::max({largest, static_cast<double>(std::abs(a.mass()[i] - b.mass()[i])),
                        static_cast<double>(std::abs(a.momentum()[i] - b.momentum()[i]))});
  }
  return largest;
}

/// The L1 distance of cell averages from those of a grid twice as fine.
inline double distance_to_finer(const tp::cell_field<>& coarse, const tp::cell_field<>& fine) {
  double sum = 0;
  for (std::size_t i = 0; i < coarse.mass().size(); ++i) {
    sum +=
        std::abs(coarse.mass()[i] - (fine.mass()[2 * i] + fine.mass()[2 * i + 1]) / 2) +
        std::abs(coarse.momentum()[i] - (fine.momentum()[2 * i] + fine.momentum()[2 * i + 1]) / 2);
  }
  return sum * coarse.grid().dx();
}

template <class A, class B>
double distance_of_runs(const A& a, const B& b) {
  if constexpr (requires { a.fluid(); }) {
    return distance(a.fluid(), b.fluid());
  } else {
    return std::max(distance(a.gas(), b.gas()), distance(a.liquid(), b.liquid()));
  }
}

template <class Solver>
void take_steps(Solver& run, std::int64_t steps, double end_time = 100) {
  run.advance_to(end_time, [goal = run.statistics().steps + steps](const Solver& now) {
    return now.statistics().steps >= goal ? tp::control::stop : tp::control::proceed;
  });
}

/// The error that `work` must throw.
template <class Error>
Error caught(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& failure) {
    return failure;
  }
  throw std::logic_error("the expected error did not come");
}

template <class Error>
bool refused(std::string_view words, const std::function<void()>& work) {
  const std::string text = caught<Error>(work).what();
  if (text.find(words) != std::string::npos) return true;
  MESSAGE(text);
  return false;
}

class temporary_folder {
 public:
  temporary_folder() { std::filesystem::create_directory(path_); }
  temporary_folder(const temporary_folder&) = delete;
  temporary_folder& operator=(const temporary_folder&) = delete;
  ~temporary_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() /
                                ("twophase-test-" + std::to_string(std::random_device{}()));
};

inline std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline std::ptrdiff_t files_in(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

inline void overwrite(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

/// A level pipe with a dip in the middle.
inline auto sagging_pipe(double delta = 0) {
  return tp::two_fluid_model{tp::circle{0.1},
                             tp::pipe_profile{{0, 0.1}, {3.3, 0.02}, {5.1, 0}, {10, 0.12}},
                             {.delta = delta}};
}

}  // namespace support
