// Loops over a range of cells, one batch at a time.
//
// The last batch overlaps the one before instead of leaving a scalar remainder. Every cell thus
// goes through the same instructions wherever a range starts, and results have the same bits
// however the grid is split. So a range has at least one batch, and a body does not write a row
// that it reads.
#pragma once

#include <twophase/grid/field.hpp>

namespace twophase::detail {

/// Batches start at multiples of their size, where rows are aligned, but for the first and the
/// last. The three runs share one copy of the body.
template <number V, class Total, class Body>
Total fold_batches(interval range, Total total, const Body& body) {
  const index last = range.end - lanes<V>;
  for (index i = range.begin; i < range.end;) {
    const index stop = i % lanes<V> == 0 ? last + 1 : i + 1;
    do total = body(i, total);
    while ((i += lanes<V>) < stop);
    if (i < range.end) i = std::min(i & -lanes<V>, last);
  }
  return total;
}

/// `total = body(i, total)` for each batch, which starts at cell i. The law, the flux and the
/// scheme are fused into this one loop. Scalar code is left to the compiler, for it may be of any
/// size.
template <number V, class Total, class Body>
  requires batch<V>
[[gnu::flatten, gnu::noinline]] Total fold(interval range, Total total, const Body& body) {
  const Body local = body;  // no store can alias a copy, so its constants stay in registers
  return fold_batches<V>(range, total, local);
}

template <number V, class Total, class Body>
Total fold(interval range, Total total, const Body& body) {
  return fold_batches<V>(range, total, body);
}

/// `finish(total)` of a fold from `Total{}`. A total of many batches then never passes through
/// memory.
template <number V, class Total, class Body, class Finish>
  requires batch<V>
[[gnu::flatten, gnu::noinline]] auto fold_into(interval range, const Body& body,
                                               const Finish& finish) {
  const Body local = body;
  return finish(fold_batches<V>(range, Total{}, local));
}

template <number V, class Total, class Body, class Finish>
auto fold_into(interval range, const Body& body, const Finish& finish) {
  return finish(fold_batches<V>(range, Total{}, body));
}

template <number V, class Body>
void for_each(interval range, const Body& body) {
  fold<V>(range, 0, [body](index i, int /*none*/) {
    body(i);
    return 0;
  });
}

/// The batch with `function(i)`, `function(i + 1)`, … in its lanes.
template <number V, class F>
V gather(index i, const F& function) {
  std::array<scalar_t<V>, lanes<V>> values{};
  for (auto& value : values) value = math::constant<scalar_t<V>>(function(i++));
  return load<V>(values.data());
}

template <number V>
scalar_t<V> lane(const V& batch, index k) {
  std::array<scalar_t<V>, lanes<V>> values{};
  put(values.data(), batch);
  return values[static_cast<std::size_t>(k)];
}

/// A member that is a copy where that is cheap, and otherwise a reference.
template <class Policy>
using held = std::conditional_t<std::is_trivially_copyable_v<Policy> && sizeof(Policy) <= 128,
                                Policy, const Policy&>;

}  // namespace twophase::detail
