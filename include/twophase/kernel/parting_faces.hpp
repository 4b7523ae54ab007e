// Finds the faces whose cells part into two fans, whatever the scheme and its flux.
#pragma once

#include <twophase/flux/parting.hpp>
#include <twophase/kernel/sampled_laws.hpp>

namespace twophase::detail {

template <real T, class Laws, class Mend>
[[gnu::noinline]] index mend_one_by_one(const Laws& laws, const rows<T>& old, interval faces,
                                        index owned, const Mend& mend) {
  index count = 0;
  for (index j = faces.begin; j < faces.end; ++j) {
    const T share =
        parting_share(laws.template at<T>(j), to_primitive(old.at(j - 1)), to_primitive(old.at(j)));
    if (!(share > T(0))) continue;
    mend(j, share);
    count += interval{0, owned}.contains(j) ? 1 : 0;
  }
  return count;
}

/// Calls `mend(face, share)` for each of `faces` that has a `parting_share`. They are rare, so
/// batches only narrow the search down. Returns how many are among the first `owned`.
template <number V, real T, class Laws, class Mend>
index mend_parting_faces(const Laws& laws, const rows<T>& old, interval faces, index owned,
                         const Mend& mend) {
  const interval suspects =
      fold<V>(faces, interval{faces.end, faces.begin}, [laws, old](index j, interval so_far) {
        const conserved<V> left = old.template at<V>(j - 1);
        const conserved<V> right = old.template at<V>(j);
        const V gap = right.q * inverse_mass(right.m) - left.q * inverse_mass(left.m);
        const auto suspect = may_part(values_in_cell(laws, j, j - 1, left.m).derivative, gap);
        return math::any(suspect) ? interval{std::min(so_far.begin, j), j + lanes<V>} : so_far;
      });
  return suspects.size() > 0 ? mend_one_by_one(laws, old, suspects, owned, mend) : 0;
}

/// `own` with a share of `parting` in it. At the share 1, `own` may be NaN.
template <real T, class Value>
Value mixed(const Value& own, const Value& parting, const T& share) {
  return share < T(1) ? Value(own + share * (parting - own)) : parting;
}

}  // namespace twophase::detail
