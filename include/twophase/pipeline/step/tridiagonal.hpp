#pragma once

#include <twophase/pipeline/step/row.hpp>

#include <utility>

namespace twophase::detail {

/// compliance x + left (x − x before) + right (x − x after) = `values`, in each cell. Beyond the
/// ends x is 0, unless they join in a ring.
class tridiagonal_system {
 public:
  index count;
  row compliance{count};
  row left{count};
  row right{count};
  row values{count};

  explicit tridiagonal_system(index cells) : count(cells) {}

  /// Leaves x in `values`.
  void solve(bool ring) {
    const index last = count - 1;
    const double into_first = ring ? std::exchange(left[0], 0) : 0;
    const double out_of_last = ring ? std::exchange(right[last], 0) : 0;
    factorise();
    substitute(values);
    if (!ring) return;
    // The flow round the ring acts as a source in one end cell and a sink in the other.
    for (index i = 0; i < count; ++i) loop_[i] = i == 0 ? into_first : i == last ? -out_of_last : 0;
    substitute(loop_);
    const double step = (values[0] - values[last]) / (1 + loop_[0] - loop_[last]);
    for (index i = 0; i < count; ++i) values[i] -= step * loop_[i];
  }

 private:
  /// Calls `visit(i, end, outer, inner)` for the cells on the way from both ends to the middle, or
  /// back. Each waits for its neighbour, so taking the two ends in turn halves the time.
  template <bool Inwards>
  void from_both_ends(const auto& visit) const {
    const index middle = count / 2;
    for (index step = 0; step < middle; ++step) {
      const index k = Inwards ? step : middle - 1 - step;
      visit(k, 0, left[k], right[k]);
      if (const index i = count - 1 - k; i > middle) visit(i, 1, right[i], left[i]);
    }
  }

  /// Thomas's elimination, as of resistances in series: nothing cancels, however stiff the fluid.
  [[gnu::flatten]] void factorise() {
    std::array<double, 2> own{1, 1};
    std::array<double, 2> per_pivot{1, 1};
    from_both_ends<true>([&](index i, std::size_t end, double outer, double inner) {
      own[end] = compliance[i] + (outer * own[end]) * per_pivot[end];
      per_pivot_[i] = per_pivot[end] = 1 / (own[end] + inner);
    });
    const index i = count / 2;
    per_pivot_[i] =
        1 / (compliance[i] + left[i] * own[0] * per_pivot[0] + right[i] * own[1] * per_pivot[1]);
  }

  [[gnu::flatten]] void substitute(row& x) const {
    std::array<double, 2> known{0, 0};
    from_both_ends<true>([&](index i, std::size_t end, double outer, double /*inner*/) {
      x[i] = known[end] = x[i] * per_pivot_[i] + (outer * per_pivot_[i]) * known[end];
    });
    const index middle = count / 2;
    x[middle] =
        (x[middle] + left[middle] * known[0] + right[middle] * known[1]) * per_pivot_[middle];
    known = {x[middle], x[middle]};
    from_both_ends<false>([&](index i, std::size_t end, double /*outer*/, double inner) {
      x[i] = known[end] = x[i] + (inner * per_pivot_[i]) * known[end];
    });
  }

  row per_pivot_{count};
  row loop_{count};
};

}  // namespace twophase::detail
