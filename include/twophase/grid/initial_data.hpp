// Turns a function of x into the values of a field.
#pragma once

#include <twophase/core/quadrature.hpp>
#include <twophase/core/riemann_problem.hpp>
#include <twophase/grid/ghosts.hpp>

namespace twophase {

/// Takes the initial data at the nodes and cell centres, where the default is cell averages.
template <class F>
struct point_values {
  F function;

  auto operator()(double x) const { return function(x); }
};

template <class F>
point_values(F) -> point_values<F>;

namespace detail {

template <class Data>
inline constexpr bool is_point_values = false;

template <class F>
inline constexpr bool is_point_values<point_values<F>> = true;

/// The mean of `value` over [a, b], to sixth order.
template <real T, class Data, class F>
auto interval_mean(const Data& /*data*/, const F& value, double a, double b) {
  return gauss_mean<3, T>(value, a, b);
}

template <real T, class State, class F>
auto interval_mean(const riemann_problem<State>& data, const F& value, double a, double b) {
  const double jump = require_finite(data.position, "the position of the jump");
  const auto left = value(a);
  if (jump <= a || jump >= b) return left;
  return left + math::constant<T>((b - jump) / (b - a)) * (value(b) - left);
}

/// Entry i of a field made from `value(x)`, which is only asked inside the domain.
template <real T, class Data, class F>
auto initial_value(const Data& data, const F& value, const staggered_grid& grid, location where,
                   index i, bool is_periodic) {
  const index n = grid.cells();
  if constexpr (is_point_values<Data>) {
    return value(grid.x(where, is_periodic && i == n ? 0 : i));
  } else {
    const auto mean = [&](double a, double b) { return interval_mean<T>(data, value, a, b); };
    if (where == location::cells) return mean(grid.node(i), grid.node(i + 1));
    if (i > 0 && i < n) return mean(grid.centre(i - 1), grid.centre(i));
    const auto first_half = mean(grid.left(), grid.centre(0));
    const auto last_half = mean(grid.centre(n - 1), grid.right());
    if (is_periodic) return ratio<T>(1, 2) * (first_half + last_half);
    return i == 0 ? first_half : last_half;
  }
}

}  // namespace detail

/// A field from a function that gives a `primitive`: its cell averages, or its `point_values`.
template <location Where, real T = double, std::invocable<double> Data>
  requires(!requires(const Data& data) { data(0.0).size(); })
field<T, Where> sample(const staggered_grid& grid, const Data& data) {
  field<T, Where> result(grid);
  const detail::rows<T> u = detail::rows_of(result);
  const auto value = [&](double x) { return to_conserved(detail::in_precision<T>(data(x))); };
  for (std::ptrdiff_t i = 0; i < result.size(); ++i) {
    u.set(i, detail::initial_value<T>(data, value, grid, Where, i, false));
  }
  return result;
}

}  // namespace twophase
