// Friction laws. The stress is f ρ v |v| / 2, with the Fanning factor f a function of the Reynolds
// number and the relative roughness. f is infinite at rest, so the laws give the Poiseuille number
// f Re, which is not.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/pipe/both_phases.hpp>

namespace twophase {

namespace detail {

/// For a positive base, and a result between 1e-300 and 1e300.
template <number V>
[[gnu::always_inline]] inline V fast_pow(const V& base, double exponent) {
  return fast_exp(V(V(exponent) * fast_log(base)));
}

}  // namespace detail

/// Churchill's formula of 1977, for laminar, transitional and turbulent flow alike:
///
///   f = 2 ((8 / Re)¹² + (A + B)^(−3/2))^(1/12),
///   A = (2.457 ln((7 / Re)^0.9 + 0.27 ε))¹⁶,   B = (37530 / Re)¹⁶.
struct churchill {
  double interface_floor = 0.014;  ///< the least f_I

  template <number V>
  [[gnu::always_inline]] V poiseuille(const V& reynolds, const V& roughness) const {
    using detail::square;
    // Below Re = 100 the formula is 16 / Re to the last bit, but its terms overflow.
    const V re = math::max(reynolds, V(100));
    const V inverse = detail::fast_inverse(re);
    const V wall = detail::fast_pow(V(re * V(1.0 / 7)), -0.9) + V(0.27) * roughness;
    const auto fourth = [](const V& x) { return square(square(x)); };
    const V sum =
        fourth(fourth(V(2.457) * detail::fast_log(wall))) + fourth(fourth(V(37530) * inverse));
    const V laminar = fourth(V(512) * inverse * square(inverse));
    return V(2) * re *
           detail::fast_pow(V(laminar + detail::fast_sqrt(sum) / square(sum)), 1.0 / 12);
  }
};

/// Haaland's formula of 1983, 1 / √f = −3.6 log₁₀((ε / 3.7)^1.11 + 6.9 / Re), and f = 16 / Re up to
/// Re = 2300. From there f rises as Re² until it meets the formula, so the stress has no jump.
struct haaland {
  double interface_floor = 0.014;

  template <number V>
  [[gnu::always_inline]] V poiseuille(const V& reynolds, const V& roughness) const {
    const V re = math::max(reynolds, V(2300));
    const V wall = detail::fast_pow(V(roughness * V(1 / 3.7) + detail::tiny<V>()), 1.11);
    const V inverse_root = V(3.6 / std::numbers::ln10) * detail::fast_log(V(wall + V(6.9) / re));
    const V excess = re * V(1.0 / 2300);
    return math::min(V(re / detail::square(inverse_root)), V(V(16) * excess * excess * excess));
  }
};

/// The smooth-wall factors of Taitel and Dukler (1976), the larger of 16 / Re and 0.046 Re^−0.2,
/// with f_I = f_G.
struct taitel_dukler {
  double interface_floor = 0;

  template <number V>
  [[gnu::always_inline]] V poiseuille(const V& reynolds, const V& /*roughness*/) const {
    return math::max(V(16), V(V(0.046) * detail::fast_pow(math::max(reynolds, V(1)), 0.8)));
  }
};

struct no_friction {
  template <number V>
  V poiseuille(const V& /*reynolds*/, const V& /*roughness*/) const {
    return V(0);
  }
};

namespace detail {

template <class Law>
concept gives_poiseuille = requires(const Law& law, double x) {
  { law.poiseuille(x, x) } -> std::same_as<double>;
};

}  // namespace detail

/// One of the laws above, or a callable f(Re, ε) that gives the Fanning factor. A generic callable
/// is handed SIMD batches; one that takes `double` is called lane by lane.
template <class Law>
concept friction_law =
    detail::gives_poiseuille<Law> || std::is_invocable_r_v<double, const Law&, double, double>;

namespace detail {

template <number V, friction_law Law>
[[gnu::always_inline]] inline V poiseuille(const Law& law, const V& reynolds, const V& roughness) {
  if constexpr (gives_poiseuille<Law>) {
    return law.poiseuille(reynolds, roughness);
  } else if constexpr (std::invocable<const Law&, V, V>) {
    // The stress of creeping flow is linear in the velocity, so f need not be known down to 0.
    const V re = math::max(reynolds, V(1e-12));
    return re * V(law(re, roughness));
  } else {
    std::array<scalar_t<V>, lanes<V>> values{};
    std::array<scalar_t<V>, lanes<V>> roughnesses{};
    put(values.data(), reynolds);
    put(roughnesses.data(), roughness);
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = poiseuille(law, values[i], roughnesses[i]);
    }
    return load<V>(values.data());
  }
}

template <number V, friction_law Law>
[[gnu::always_inline]] inline both_phases<V> poiseuille(const Law& law,
                                                        const both_phases<V>& reynolds,
                                                        const both_phases<V>& roughness) {
  if constexpr (gives_poiseuille<Law>) {
    return law.poiseuille(reynolds, roughness);
  } else {
    return {poiseuille(law, reynolds.liquid, roughness.liquid),
            poiseuille(law, reynolds.gas, roughness.gas)};
  }
}

template <friction_law Law>
double interface_floor([[maybe_unused]] const Law& law) {
  if constexpr (requires { law.interface_floor; }) {
    return law.interface_floor;
  } else {
    return 0;
  }
}

}  // namespace detail

/// The Fanning factor of a law, a quarter of the Darcy factor.
template <friction_law Law>
double fanning_factor(const Law& law, double reynolds, double relative_roughness) {
  detail::require_positive(reynolds, "the Reynolds number");
  detail::require_non_negative(relative_roughness, "the relative roughness");
  return detail::poiseuille(law, reynolds, relative_roughness) / reynolds;
}

}  // namespace twophase
