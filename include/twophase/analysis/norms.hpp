// The distance of a field from a reference.
#pragma once

#include <twophase/grid/field.hpp>

namespace twophase {

/// Σ |e| Δx, √(Σ e² Δx) and max |e|. An end node counts half.
struct norms {
  double l1 = 0;
  double l2 = 0;
  double max = 0;
};

/// `relative` is over the same norm of the reference, and infinite if only that is 0.
struct error_norms {
  norms absolute;
  norms relative;
};

struct field_error {
  error_norms m;
  error_norms v;
};

namespace detail {

/// Sums of an error and of its reference; their `l2` is still squared.
struct error_sums {
  norms error;
  norms reference;

  void add(double value, double exact, double weight) {
    const auto of = [weight](double size) {
      return norms{weight * size, weight * size * size, size};
    };
    merge({of(std::abs(value - require_finite(exact, "a reference value"))), of(std::abs(exact))});
  }

  void merge(const error_sums& other) {
    const auto sum = [](const norms& a, const norms& b) {
      return norms{a.l1 + b.l1, a.l2 + b.l2, std::max(a.max, b.max)};
    };
    *this = {sum(error, other.error), sum(reference, other.reference)};
  }

  error_norms over_all_ranks(const execution& policy) const {
    aligned_vector<error_sums> parts(static_cast<std::size_t>(policy.ranks()));
    all_gather<error_sums>(policy, *this, parts.data());
    error_sums all;
    for (const error_sums& part : parts) all.merge(part);
    const auto over = [](double a, double b) { return a == 0 ? 0 : a / b; };
    return {{all.error.l1, std::sqrt(all.error.l2), all.error.max},
            {over(all.error.l1, all.reference.l1), std::sqrt(over(all.error.l2, all.reference.l2)),
             over(all.error.max, all.reference.max)}};
  }
};

template <real T, location Where, class Reference>
field_error error_by_entry(const field<T, Where>& values, const Reference& reference) {
  error_sums m;
  error_sums v;
  together(values.execution(), [&] {
    for (index i = 0; i < values.size(); ++i) {
      const index entry = values.first() + i;
      const bool half = Where == location::nodes && (entry == 0 || entry == values.grid().cells());
      const double weight = values.grid().dx() / (half ? 2 : 1);
      const auto exact = reference(i);
      m.add(to_double(values[i].m), to_double(exact.m), weight);
      v.add(to_double(values[i].v), to_double(exact.v), weight);
    }
  });
  return {m.over_all_ranks(values.execution()), v.over_all_ranks(values.execution())};
}

}  // namespace detail

/// Against `reference(x)`, a `primitive`, at the field's nodes or cell centres.
template <real T, location Where, std::invocable<double> Reference>
field_error measure_error(const field<T, Where>& values, const Reference& reference) {
  return detail::error_by_entry(values, [&](detail::index i) { return reference(values.x(i)); });
}

/// Against a field on the same grid.
template <real T, real U, location Where>
field_error measure_error(const field<T, Where>& values, const field<U, Where>& reference) {
  const std::ptrdiff_t offset = values.first() - reference.first();
  if (values.grid() != reference.grid() || offset < 0 ||
      offset + values.size() > reference.size()) {
    throw input_error("a field can only be compared with one on the same grid");
  }
  return detail::error_by_entry(values, [&](detail::index i) { return reference[offset + i]; });
}

}  // namespace twophase
