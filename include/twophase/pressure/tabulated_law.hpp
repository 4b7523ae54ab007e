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
    std::size_t piece = index_.interval_of(lanes_of(m)[0]);
    return values(m, piece);
  }

  /// Tries `piece` first, and leaves that of the last lane there.
  template <number V>
  detail::law_values<V> values(const V& m, std::size_t& piece) const {
    return pieces_of(m, piece).at(m);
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
  using piece_type = detail::cubic_piece<T>;

  tabulated_law(const detail::pressure_points& knots, std::size_t stencil)
      : low_(T(knots.m.front())),
        high_(T(knots.m.back())),
        index_(knots.m),
        pieces_(knots.size() - 1) {
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      pieces_[i] = piece_type::through(knots, i, stencil);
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

  /// Neighbouring cells mostly lie in one piece or two, which spares gathering each lane's own.
  template <number V>
  detail::cubic_piece<V> pieces_of(const V& m, std::size_t& piece) const {
    const piece_type& first = pieces_[piece];
    const auto is_first = index_.holds(piece, m);
    if (math::all(is_first)) {
      return piece_type::template taken<V>(
          [&](auto member) { return math::constant<V>(first.*member); });
    }
    piece = index_.interval_of(lanes_of(m).back());
    if (!math::all(is_first || index_.holds(piece, m))) return gathered(m);
    return piece_type::template taken<V>([&](auto member) {
      return math::select(is_first, math::constant<V>(first.*member),
                          math::constant<V>(pieces_[piece].*member));
    });
  }

  template <number V>
  detail::cubic_piece<V> gathered(const V& m) const {
    const auto each = lanes_of(m);
    std::array<const piece_type*, detail::lanes<V>> own;
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = &pieces_[index_.interval_of(each[k])];
    return piece_type::template taken<V>([&](auto member) {
      return [&]<std::size_t... K>(std::index_sequence<K...>) {
        return V{math::constant<detail::scalar_t<V>>(own[K]->*member)...};
      }(std::make_index_sequence<detail::lanes<V>>{});
    });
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
  detail::aligned_vector<piece_type> pieces_;
};

}  // namespace twophase
