#pragma once

#include <twophase/pipeline/step/row.hpp>

#include <vector>

namespace twophase::detail {

/// Two unknowns, or two equations.
struct block_vector {
  double first = 0;
  double second = 0;

  block_vector operator-() const { return {-first, -second}; }
  block_vector operator+(const block_vector& b) const {
    return {first + b.first, second + b.second};
  }
  block_vector operator-(const block_vector& b) const {
    return {first - b.first, second - b.second};
  }
  block_vector operator*(double factor) const { return {first * factor, second * factor}; }
};

/// By its columns.
struct block {
  block_vector first{};
  block_vector second{};

  block_vector operator*(const block_vector& x) const {
    return first * x.first + second * x.second;
  }
  block operator*(const block& b) const { return {*this * b.first, *this * b.second}; }
  block operator-(const block& b) const { return {first - b.first, second - b.second}; }

  /// The inverse times the determinant.
  block adjugate() const { return {{second.second, -first.second}, {-second.first, first.first}}; }
  double determinant() const { return first.first * second.second - first.second * second.first; }
};

/// before x[i − 1] + own x[i] + after x[i + 1] = value. The first unknown enters mostly by its
/// differences, so `own.first` stands for the sum of the three first columns. Then nothing cancels.
struct block_row {
  block before;
  block own;
  block after;
  block_vector value;
};

/// Thomas's elimination with two unknowns in each cell. Beyond the ends they are 0.
class block_tridiagonal {
 public:
  explicit block_tridiagonal(index cells) : reduced_(static_cast<std::size_t>(cells)) {}

  /// Calls `take(i, x)` with the solution in each cell. Each cell waits for its neighbour, so going
  /// from both ends in turn halves the time.
  [[gnu::flatten]] void solve(const auto& row_at, const auto& take) {
    const index count = std::ssize(reduced_);
    reduced_row* const reduced = reduced_.data();
    const auto mirrored = [](const block_row& row) {
      return block_row{row.after, row.own, row.before, row.value};
    };
    const index middle = count / 2;
    reduced_row left;
    reduced_row right;
    for (index k = 0; k < middle; ++k) {
      reduced[k] = left = reduce(row_at(k), left);
      if (const index i = count - 1 - k; i > middle)
        reduced[i] = right = reduce(mirrored(row_at(i)), right);
    }
    const block_row row = row_at(middle);
    const block_row last{
        row.before, row.own - row.after * right.after, {}, row.value - row.after * right.value};
    block_vector on_left = reduce(last, left).value;
    block_vector on_right = on_left;
    take(middle, on_left);
    for (index k = middle - 1; k >= 0; --k) {
      on_left = reduced[k].before(on_left);
      take(k, on_left);
      if (const index i = count - 1 - k; i > middle) {
        on_right = reduced[i].before(on_right);
        take(i, on_right);
      }
    }
  }

 private:
  /// x[i] + after x[i + 1] = value, where `after.first` stands for the sum of the first columns.
  struct reduced_row {
    block after{{1, 0}, {}};
    block_vector value{};

    block_vector before(const block_vector& next) const {
      return value + block_vector{next.first, 0} - after * next;
    }
  };

  static reduced_row reduce(const block_row& row, const reduced_row& last) {
    const block own = row.own - row.before * last.after;
    const block pivot{own.first - row.after.first, own.second};
    const double scale = 1 / pivot.determinant();
    const auto divided = [&](const block_vector& x) { return pivot.adjugate() * x * scale; };
    return {{divided(own.first), divided(row.after.second)},
            divided(row.value - row.before * last.value)};
  }

  std::vector<reduced_row> reduced_;
};

}  // namespace twophase::detail
