#pragma once

#include <twophase/core/error.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace twophase {

struct convergence_row {
  std::ptrdiff_t cells;
  double error;
  /// log(e₀ / e) / log(N / N₀) against the row before, where both errors are positive.
  std::optional<double> order;
};

/// Calls `error_with(cells)` for each grid size. It may run any solver against any reference.
template <std::invocable<std::ptrdiff_t> ErrorWith>
std::vector<convergence_row> convergence_study(const std::vector<std::ptrdiff_t>& sizes,
                                               const ErrorWith& error_with) {
  if (std::adjacent_find(sizes.begin(), sizes.end(), std::greater_equal{}) != sizes.end()) {
    throw input_error("the grid sizes of a convergence study must rise");
  }
  std::vector<convergence_row> rows;
  for (const std::ptrdiff_t cells : sizes) {
    convergence_row row{
        cells, detail::require_non_negative<double>(error_with(cells), "an error"), {}};
    if (!rows.empty() && rows.back().error > 0 && row.error > 0) {
      row.order = std::log(rows.back().error / row.error) /
                  std::log(static_cast<double>(cells) / static_cast<double>(rows.back().cells));
    }
    rows.push_back(row);
  }
  return rows;
}

}  // namespace twophase
