// One step of an autonomous ODE whose last unknown may be stiff: the polynomial that meets the ODE
// at Chebyshev's points after the start. Odeint's own stiff steppers need uBLAS, which in
// Boost 1.74 does not compile as C++20. The barycentric formulas are those of Berrut and Trefethen
// (2004).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <utility>

namespace twophase::detail {

template <std::size_t Size>
class collocation_step {
 public:
  using state = std::array<double, Size>;
  static constexpr std::size_t degree = 12;

  /// `rate(x)` is the derivative, and `allowed` the error at which each unknown may stay.
  template <class Rate>
  collocation_step(const Rate& rate, const state& start, double h, const state& allowed)
      : start_(start) {
    // The slow unknowns follow by Picard's iteration, and the last one by Newton's.
    constexpr double difference = 1e-6;
    state beside = start;
    beside.back() += difference;
    const matrix newton = inverse(h * (rate(beside).back() - rate(start).back()) / difference);
    static const matrix picard = inverse(0);

    double contraction = 0;
    for (int count = 0; contraction <= slowest_contraction; ++count) {
      const double before = std::exchange(excess_, 0);
      const std::array slow = residuals(rate, h);
      for (std::size_t n = 0; n + 1 < Size; ++n) correct(n, picard, slow[n], allowed[n]);
      correct(Size - 1, newton, residuals(rate, h).back(), allowed.back());
      if (!(excess_ > 1)) break;
      if (count > 1) contraction = std::max(contraction, excess_ / before);
    }
    // It grows in proportion to the step, and so limits the next one as an error does.
    if (std::isfinite(excess_)) excess_ = std::pow(contraction / slowest_contraction, degree);
    for (std::size_t n = 0; n < Size; ++n) {
      double last_term = 0;  // of the Chebyshev series
      for (std::size_t i = 0; i < degree; ++i) last_term += weight(i + 1) * change_[n][i] / degree;
      note(last_term / allowed[n]);
    }
  }

  /// Its error over the allowed one.
  double excess() const { return excess_; }

  /// The state after that share of the step.
  state operator()(double share) const {
    if (share == 0) return start_;
    column terms{};
    double total = weight(0) / share;
    for (std::size_t i = 0; i < degree; ++i) {
      if (share == points()[i + 1]) return at_point(i);
      total += terms[i] = weight(i + 1) / (share - points()[i + 1]);
    }
    state x = start_;
    for (std::size_t n = 0; n < Size; ++n) x[n] += dot(terms, change_[n]) / total;
    return x;
  }

 private:
  /// By how much an iteration must shrink the correction, or the step is too long.
  static constexpr double slowest_contraction = 0.3;

  /// Values at the points after the start.
  using column = std::array<double, degree>;
  using matrix = std::array<column, degree>;

  static double dot(const column& a, const column& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }

  static double weight(std::size_t i) {
    return (i % 2 == 0 ? 1 : -1) * (i % degree == 0 ? 0.5 : 1);
  }

  static const std::array<double, degree + 1>& points() {
    static const auto table = [] {
      std::array<double, degree + 1> shares{};
      for (std::size_t i = 0; i <= degree; ++i) {
        shares[i] = (1 - std::cos(std::numbers::pi * static_cast<double>(i) / degree)) / 2;
      }
      return shares;
    }();
    return table;
  }

  /// Differentiates a polynomial that is 0 at the start.
  static const matrix& derivative() {
    static const matrix table = [] {
      matrix d{};
      for (std::size_t i = 1; i <= degree; ++i) {
        for (std::size_t k = 0; k <= degree; ++k) {
          if (k == i) continue;
          const double entry = weight(k) / weight(i) / (points()[i] - points()[k]);
          if (k > 0) d[i - 1][k - 1] = entry;
          d[i - 1][i - 1] -= entry;
        }
      }
      return d;
    }();
    return table;
  }

  /// (D − shift)⁻¹ by Gauss and Jordan.
  static matrix inverse(double shift) {
    matrix a = derivative();
    matrix result{};
    for (std::size_t i = 0; i < degree; ++i) {
      a[i][i] -= shift;
      result[i][i] = 1;
    }
    for (std::size_t k = 0; k < degree; ++k) {
      const auto size = [k](const column& row) { return std::abs(row[k]); };
      const auto pivot = std::ranges::max_element(a.begin() + k, a.end(), {}, size) - a.begin();
      std::swap(a[k], a[pivot]);
      std::swap(result[k], result[pivot]);
      const double scale = 1 / a[k][k];
      column own = a[k];
      column other = result[k];
      for (std::size_t i = 0; i < degree; ++i) {
        const double factor = i == k ? 1 - scale : a[i][k] * scale;
        for (std::size_t j = 0; j < degree; ++j) {
          a[i][j] -= factor * own[j];
          result[i][j] -= factor * other[j];
        }
      }
    }
    return result;
  }

  state at_point(std::size_t i) const {
    state x = start_;
    for (std::size_t n = 0; n < Size; ++n) x[n] += change_[n][i];
    return x;
  }

  template <class Rate>
  std::array<column, Size> residuals(const Rate& rate, double h) const {
    std::array<column, Size> result{};
    for (std::size_t i = 0; i < degree; ++i) {
      const state f = rate(at_point(i));
      for (std::size_t n = 0; n < Size; ++n) {
        result[n][i] = h * f[n] - dot(derivative()[i], change_[n]);
      }
    }
    return result;
  }

  void correct(std::size_t n, const matrix& solver, const column& residual, double allowed) {
    for (std::size_t i = 0; i < degree; ++i) {
      const double correction = dot(solver[i], residual);
      change_[n][i] += correction;
      note(correction / allowed);
    }
  }

  void note(double error) {
    if (!(std::abs(error) <= excess_) && !std::isnan(excess_)) excess_ = std::abs(error);
  }

  state start_;
  std::array<column, Size> change_{};
  double excess_ = 0;
};

}  // namespace twophase::detail
