// Finds the interval between uneven knots that holds a mass. A double's leading bits are nearly its
// logarithm, so they name a bucket, which holds few knots however many decades they span.
#pragma once

#include <twophase/core/aligned_vector.hpp>
#include <twophase/core/math.hpp>

#include <span>

namespace twophase::detail {

/// The first and the last interval have no outer end.
template <std::floating_point T>
class knot_index {
 public:
  /// Two or more, which rise from 0 or above.
  explicit knot_index(std::span<const double> knots) : ends_(knots.size()) {
    std::ranges::transform(knots, ends_.begin(), [](double knot) { return T(knot); });
    ends_[0] = -infinity<T>();
    ends_[knots.size() - 1] = infinity<T>();

    // With two to four buckets a knot, most hold one or none.
    while (key(knots.back()) - key(knots[1]) > 4 * std::ssize(knots)) ++shift_;
    first_key_ = key(knots[1]);
    last_key_ = key(knots.back());
    starts_ = aligned_vector<std::size_t>(bucket(knots.back()) + 2, 0);
    for (std::size_t k = 1; k + 1 < knots.size(); ++k) starts_[bucket(double(ends_[k])) + 1] += 1;
    for (std::size_t b = 1; b < starts_.size(); ++b) starts_[b] += starts_[b - 1];
  }

  /// Any interval for NaN.
  template <real R>
  std::size_t interval_of(const R& m) const {
    const std::size_t b = bucket(to_double(m));
    const T* const inner = ends_.data() + 1;
    const auto is_passed = [&m](T knot) { return math::constant<R>(knot) <= m; };
    const std::size_t first = starts_[b];
    const std::size_t last = starts_[b + 1];
    // Without a branch on the mass, which a processor could not predict.
    if (last - first <= 1) return std::min(first + (is_passed(inner[first]) ? 1 : 0), last);
    return static_cast<std::size_t>(std::partition_point(inner + first, inner + last, is_passed) -
                                    inner);
  }

  T start_of(std::size_t interval) const { return ends_[interval]; }

  template <number V>
  auto holds(std::size_t interval, const V& m) const {
    return m >= math::constant<V>(ends_[interval]) && m < math::constant<V>(ends_[interval + 1]);
  }

 private:
  std::int64_t key(double m) const { return std::bit_cast<std::int64_t>(m) >> shift_; }

  std::size_t bucket(double m) const {
    return static_cast<std::size_t>(std::clamp(key(m), first_key_, last_key_) - first_key_);
  }

  aligned_vector<T> ends_;
  /// How many inner knots lie before each bucket.
  aligned_vector<std::size_t> starts_;
  /// A bucket starts at a `float`, so that no knot is rounded out of its own.
  int shift_ = limits<double>::digits - limits<float>::digits;
  std::int64_t first_key_ = 0;
  std::int64_t last_key_ = 0;
};

}  // namespace twophase::detail
