// The pipeline's step works on whole rows. Masses and the pressure live in the cells 0 … N − 1,
// and velocities and flows on the faces 0 … N. Face f lies between the cells f − 1 and f.
#pragma once

#include <twophase/grid/loop.hpp>

namespace twophase::detail {

/// A number for each cell or each face, and for one more beyond each end.
class row {
 public:
  explicit row(index cells) : values_(static_cast<std::size_t>(origin + cells + 2)) {}

  double& operator[](index i) { return values_.data()[origin + i]; }
  const double& operator[](index i) const { return values_.data()[origin + i]; }

  template <number V>
  V at(index i) const {
    return load<V>(&(*this)[i]);
  }

  /// The mean and the difference of the two cells at face f.
  template <number V>
  V mean_at(index f) const {
    return (at<V>(f - 1) + at<V>(f)) * V(0.5);
  }

  template <number V>
  V step_at(index f) const {
    return at<V>(f) - at<V>(f - 1);
  }

  template <number V>
  void set(index i, const V& value) {
    put(&(*this)[i], value);
  }

  /// Fills the cells beyond the ends: round a ring, or else with copies of the last cells.
  void extend(bool ring) {
    const index last = std::ssize(values_) - origin - 3;
    (*this)[-1] = (*this)[ring ? last : 0];
    (*this)[last + 1] = (*this)[ring ? 0 : last];
  }

  /// The same for a row on the faces, where those at the ends of a ring are one.
  void extend_faces(bool ring) {
    const index last = std::ssize(values_) - origin - 2;
    if (ring) (*this)[last] = (*this)[0];
    (*this)[-1] = (*this)[ring ? last - 1 : 0];
    (*this)[last + 1] = (*this)[ring ? 1 : last];
  }

 private:
  /// Entry 0 starts a cache line.
  static constexpr index origin = 8;

  aligned_vector<double> values_;
};

/// One of something for each phase.
template <class Value>
struct per_fluid {
  Value gas;
  Value liquid;
};

inline constexpr auto the_gas = [](auto& both) -> auto& { return both.gas; };
inline constexpr auto the_liquid = [](auto& both) -> auto& { return both.liquid; };

/// Calls `work(a.gas, b.gas, …)`, and the same for the liquid.
void for_both_fluids(const auto& work, auto&... pairs) {
  work(pairs.gas...);
  work(pairs.liquid...);
}

inline per_fluid<row> two_rows(index cells) {
  return {row(cells), row(cells)};
}

}  // namespace twophase::detail
