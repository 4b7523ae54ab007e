// Root searches over functions that take the liquid through gas waves. Such a function is costly,
// and is ±∞ where the liquid cannot pass.
#pragma once

#include <twophase/exact/passage.hpp>

#include <functional>

namespace twophase::detail {

/// The ways to search, from the cheapest on.
enum class effort {
  /// The liquid's waves keep off the gas's, as they do for most data.
  separate,
  resonant,
  /// Without the rough bracket, which can miss a root next to a sonic state.
  exact,
  /// Over all masses. If the law has an inflection, those that pass need not form one interval.
  scan
};

using passage_function = std::function<double(double, const passage_accuracy&)>;

inline constexpr double rough_resolution = 1e-8;

/// Takes a rough root to full precision.
inline search_result polish(const passage_function& f, search_result rough, search_range range) {
  if (rough.end != search_result::root) return rough;
  const auto exact = [&](double x) { return f(x, {}); };
  return falling_root(scalar_function(std::cref(exact)),
                      {rough.x, 10 * rough_resolution, range.low, range.high});
}

/// The root of a falling function.
inline search_result passage_root(const passage_function& f, search_range range, effort how) {
  const passage_accuracy accuracy = how == effort::exact ? passage_accuracy{} : rough_passage;
  const auto sample = [&](double x) { return f(x, accuracy); };
  if (how == effort::exact) return falling_root(scalar_function(std::cref(sample)), range);
  range.resolution = rough_resolution;
  range.edge_resolution = 1e-3;  // Most edges that it finds belong to another order of the waves.
  return polish(f, falling_root(scalar_function(std::cref(sample)), range), range);
}

/// Offers `accept` each place at which f falls through zero, until it takes one. The range is
/// sampled to both ends, finest near its start.
inline bool scan_for_roots(const passage_function& f, const search_range& range,
                           const std::function<bool(double)>& accept) {
  const auto rough = [&](double x) { return f(x, rough_passage); };
  const auto if_finite = [](double value) {
    return std::isfinite(value) ? value : not_a_number<double>();
  };
  const auto passing = [&](double x) { return if_finite(rough(x)); };
  const auto offer = [&](const scalar_function& g, const evaluation& a, const evaluation& b) {
    const search_result found = polish(f, root_between(g, a, b, rough_resolution, 0), range);
    return found.end == search_result::root && accept(found.x);
  };
  const auto search_cell = [&](const evaluation& low, const evaluation& high) {
    const evaluation a{low.x, if_finite(low.f)};
    const evaluation b{high.x, if_finite(high.f)};
    if (a.f > 0) return !(b.f > 0) && offer(std::cref(passing), a, b);
    if (b.f < 0) return !(a.f < 0) && offer(std::cref(passing), b, a);
    return low.f > 0 && high.f < 0 && offer(std::cref(rough), low, high);
  };
  for (const double direction : {-1.0, 1.0}) {
    evaluation a{range.start, rough(range.start)};
    for (int i = 1; a.x != (direction < 0 ? range.low : range.high); ++i) {
      const double x =
          std::clamp(range.start + direction * std::sinh(i / 8.0) / 2, range.low, range.high);
      const evaluation b{x, rough(x)};
      if (direction < 0 ? search_cell(b, a) : search_cell(a, b)) return true;
      a = b;
    }
  }
  return false;
}

}  // namespace twophase::detail
