#pragma once

#include <twophase/pressure/knot_index.hpp>
#include <twophase/pressure/tabulation.hpp>

#include <optional>

namespace twophase {

/// p(m) from a table, with a continuous p′ > 0. A mass outside of its range is an error.
template <std::floating_point T = double>
class tabulated_law {
 public:
  using value_type = T;

  /// Through measured points, whose masses and pressures both rise.
  tabulated_law(std::vector<double> masses, std::vector<double> pressures)
      : tabulated_law(detail::checked_points({std::move(masses), std::move(pressures)}),
                      detail::measured_stencil) {}

  /// Follows a callable from the mass `low` to `high`, with p′ to a relative tolerance. The
  /// callable is not kept.
  template <std::invocable<double> Pressure>
  tabulated_law(Pressure pressure, double low, double high, double tolerance = 1e-6)
      : tabulated_law(
            detail::tabulation([&pressure](double m) { return static_cast<double>(pressure(m)); },
                               low, high, tolerance)
                .knots(),
            detail::computed_stencil) {}

  template <number V>
  V pressure(const V& m) const {
    return values(in_range(m)).pressure;
  }

  template <number V>
  V derivative(const V& m) const {
    return values(in_range(m)).derivative;
  }

  /// For kernels, which check the range themselves.
  template <number V>
  detail::law_values<V> values(const V& m) const {
    std::size_t piece = piece_of_lane(m, 0);
    return values(m, piece);
  }

  /// Tries `piece` first, and leaves there the last one that it took. Neighbouring cells mostly
  /// share a piece, so taking those of the lanes in turn is far sooner than gathering coefficients.
  template <number V>
  detail::law_values<V> values(const V& m, std::size_t& piece) const {
    detail::law_values<V> found{m, m};  // NaN lies in no piece
    auto is_found = V(0) > V(0);
    for (std::size_t k = detail::lanes<V>;; piece = piece_of_lane(m, --k)) {
      const auto is_here = index_.holds(piece, m);
      const detail::law_values<V> here = pieces_[piece].at(m);
      found = {math::select(is_here, here.pressure, found.pressure),
               math::select(is_here, here.derivative, found.derivative)};
      is_found = is_found || is_here;
      if (math::all(is_found) || k == 0) return found;
    }
  }

  /// The table's ends count as inside, however they were rounded.
  template <real R>
  detail::mass_range<R> range() const {
    const R rounding = detail::mass_rounding<R>();
    return {
        .low = math::max(R(math::constant<R>(low_) * (1 - rounding)), detail::mass_range<R>{}.low),
        .high = math::constant<R>(high_) * (1 + rounding),
        .is_of_table = true};
  }

  /// One of the knots strictly between two masses, where p″ jumps.
  std::optional<double> knot_between(double a, double b) const {
    const std::size_t first = index_.interval_of(std::min(a, b));
    const std::size_t last = index_.interval_of(std::nextafter(std::max(a, b), 0.0));
    if (first >= last) return {};
    return index_.start_of((first + last + 1) / 2);
  }

 private:
  tabulated_law(const detail::pressure_points& knots, std::size_t stencil)
      : low_(T(knots.m.front())),
        high_(T(knots.m.back())),
        index_(knots.m),
        pieces_(knots.size() - 1) {
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      pieces_[i] = detail::cubic_piece<T>::through(knots, i, stencil);
      const auto [p, slope] = pieces_[i].at(T((knots.m[i] + knots.m[i + 1]) / 2));
      if (!detail::is_finite(p) || !detail::is_finite(slope) || slope <= 0) {
        detail::throw_message<input_error>(
            {"the table at m = ", knots.m[i], " is beyond the range or the precision of its type"});
      }
    }
  }

  template <number V>
  static auto lanes_of(const V& m) {
    std::array<detail::scalar_t<V>, detail::lanes<V>> each;
    detail::put(each.data(), m);
    return each;
  }

  template <number V>
  std::size_t piece_of_lane(const V& m, std::size_t k) const {
    return index_.interval_of(lanes_of(m)[k]);
  }

  /// NaN passes: it marks a state that a step throws away.
  template <number V>
  const V& in_range(const V& m) const {
    using R = detail::scalar_t<V>;
    const auto is_outside = [admitted = range<R>(), from_zero = low_ == 0]<class W>(const W& mass) {
      return mass < W(from_zero ? R(0) : admitted.low) || mass >= W(admitted.high);
    };
    if (math::any(is_outside(m))) {
      const auto each = lanes_of(m);
      detail::throw_message<input_error>({"the mass ", *std::ranges::find_if(each, is_outside),
                                          " is outside the table's range from ", low_, " to ",
                                          high_});
    }
    return m;
  }

  T low_;
  T high_;
  detail::knot_index<T> index_;
  detail::aligned_vector<detail::cubic_piece<T>> pieces_;
};

}  // namespace twophase
