// Explicit Runge–Kutta methods, as Butcher's tables.
#pragma once

#include <twophase/core/error.hpp>

#include <array>
#include <initializer_list>

namespace twophase {

class runge_kutta {
 public:
  static constexpr std::size_t most_stages = 16;

  /// The rows of `a` may leave out the first stage, and the zeros from the diagonal on. A method
  /// that is made of forward Euler steps of Δt / `ssp_coefficient` may take that many times the
  /// step.
  constexpr runge_kutta(std::initializer_list<std::initializer_list<double>> a,
                        std::initializer_list<double> b, double ssp_coefficient = 1)
      : stages_(b.size()), ssp_coefficient_(ssp_coefficient) {
    if (stages_ == 0 || stages_ > most_stages || a.size() > stages_ || a.size() + 1 < stages_)
      refuse("needs 1 to 16 weights b, and a row of a for each, or for each but the first");
    std::size_t i = stages_ - a.size();
    for (const std::initializer_list<double>& row : a) set_row(i++, row);
    set_row(i, b);
  }

  constexpr std::size_t stages() const { return stages_; }
  constexpr double ssp_coefficient() const { return ssp_coefficient_; }
  /// From 0. Row `stages()` is b.
  constexpr double a(std::size_t i, std::size_t j) const { return below_[i * (i - 1) / 2 + j]; }

  bool operator==(const runge_kutta&) const = default;

 private:
  [[noreturn]] static void refuse(const char* why) {
    detail::throw_message<input_error>({"a Runge–Kutta table ", why});
  }

  constexpr void set_row(std::size_t i, std::initializer_list<double> row) {
    for (std::size_t j = 0; const double entry : row) {
      if (j >= i && entry != 0) refuse("must be explicit, with zeros from its diagonal on");
      if (j < i) below_[i * (i - 1) / 2 + j] = entry;
      ++j;
    }
  }

  std::size_t stages_;
  double ssp_coefficient_;
  std::array<double, most_stages*(most_stages + 1) / 2> below_{};
};

/// Heun's method, and Shu and Osher's of order 3 (J. Comput. Phys. 77, 1988).
inline constexpr runge_kutta ssp_rk2{{{1}}, {0.5, 0.5}};
inline constexpr runge_kutta ssp_rk3{{{1}, {0.25, 0.25}}, {1 / 6.0, 1 / 6.0, 2 / 3.0}};

/// Ketcheson's method of order 4 in ten stages (SIAM J. Sci. Comput. 30, 2008).
inline constexpr runge_kutta ssp_rk4 = [] {
  constexpr double s = 1 / 6.0;
  constexpr double f = 1 / 15.0;
  return runge_kutta{{{s},
                      {s, s},
                      {s, s, s},
                      {s, s, s, s},
                      {f, f, f, f, f},
                      {f, f, f, f, f, s},
                      {f, f, f, f, f, s, s},
                      {f, f, f, f, f, s, s, s},
                      {f, f, f, f, f, s, s, s, s}},
                     {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1},
                     6};
}();

/// It is not SSP, so beside dry ground it may fail to keep a mass positive.
inline constexpr runge_kutta classical_rk4{{{0.5}, {0, 0.5}, {0, 0, 1}},
                                           {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0}};

}  // namespace twophase
