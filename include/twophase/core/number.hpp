// The numbers that every formula is written for: scalars and SIMD batches of them.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

// GCC 12 takes the undefined lanes in its own AVX-512 intrinsics for uninitialised values. It is
// quiet if any function that they are inlined into lies between these two.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 13
#define TWOPHASE_BEGIN_INTRINSICS                                                      \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wuninitialized\"") \
      _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"")
#define TWOPHASE_END_INTRINSICS _Pragma("GCC diagnostic pop")
#else
#define TWOPHASE_BEGIN_INTRINSICS
#define TWOPHASE_END_INTRINSICS
#endif

#if !defined(TWOPHASE_NO_SIMD) && __has_include(<xsimd/xsimd.hpp>)
// xsimd's functions rely on the order of their sums. For GCC, see `reassociates`.
#if defined(__clang__) && defined(__x86_64__)
#pragma float_control(precise, on, push)
#endif
TWOPHASE_BEGIN_INTRINSICS
#include <xsimd/xsimd.hpp>
TWOPHASE_END_INTRINSICS
#if defined(__clang__) && defined(__x86_64__)
#pragma float_control(pop)
#endif
#if !defined(XSIMD_NO_SUPPORTED_ARCHITECTURE)
#define TWOPHASE_HAS_SIMD
#endif
#endif

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#pragma message("twophase cannot detect NaN under -ffast-math: add -fno-finite-math-only")
#endif

namespace twophase {

/// A scalar that can be a state: a built-in floating-point type, a Boost.Multiprecision number
/// without expression templates, or a Boost autodiff variable.
template <class T>
concept real = std::constructible_from<T, double> && !std::integral<T> && requires(const T a) {
  { a + a } -> std::same_as<T>;
  { a / a } -> std::same_as<T>;
  { a < a } -> std::same_as<bool>;
};

namespace detail {

using index = std::ptrdiff_t;

template <class V>
struct lane_traits {
  using scalar = V;
  static constexpr std::ptrdiff_t count = 1;
};

template <class T, class Architecture>
struct pack {
  using type = T;
};

#ifdef TWOPHASE_HAS_SIMD
template <class T, class Architecture>
struct lane_traits<xsimd::batch<T, Architecture>> {
  using scalar = T;
  static constexpr std::ptrdiff_t count = xsimd::batch<T, Architecture>::size;
};

template <class T, class Architecture>
  requires(std::same_as<T, float> || std::same_as<T, double>) &&
          xsimd::types::has_simd_register<T, Architecture>::value
struct pack<T, Architecture> {
  using type = xsimd::batch<T, Architecture>;
};

using native_architecture = xsimd::default_arch;
#else
using native_architecture = void;
#endif

/// The batch of T on an architecture, or T itself where there is none.
template <class T, class Architecture = native_architecture>
using pack_t = typename pack<T, Architecture>::type;

template <class V>
using scalar_t = typename lane_traits<V>::scalar;

template <class V>
inline constexpr std::ptrdiff_t lanes = lane_traits<V>::count;

template <class V>
concept batch = !std::same_as<V, scalar_t<V>>;

/// The type of a number's plain value: double for an autodiff variable over double.
template <class T>
struct plain {
  using type = T;
};

template <class T>
  requires requires { typename T::root_type; }
struct plain<T> {
  using type = typename T::root_type;
};

template <class V>
using plain_t = typename plain<scalar_t<V>>::type;

template <class V>
using limits = std::numeric_limits<plain_t<V>>;

template <real T>
double to_double(const T& value) {
  return static_cast<double>(static_cast<plain_t<T>>(value));
}

template <class V>
V load(const scalar_t<V>* from) {
  if constexpr (batch<V>) {
    return V::load_unaligned(from);
  } else {
    return *from;
  }
}

template <class V>
void put(scalar_t<V>* to, const V& value) {
  if constexpr (batch<V>) {
    value.store_unaligned(to);
  } else {
    *to = value;
  }
}

/// Whether the compiler says that it may regroup sums, as under -ffast-math.
#if defined(__ASSOCIATIVE_MATH__) || defined(__FAST_MATH__)
inline constexpr bool reassociates = true;
#else
inline constexpr bool reassociates = false;
#endif

/// x as it was rounded: no compiler flag regroups a sum across this.
template <class V>
V rounded(V x) {
  if constexpr (std::floating_point<V>) {
    const volatile V stored = x;
    return stored;
  } else if constexpr (requires { x.data; }) {
#if defined(__GNUC__) && defined(__SSE2__)
    asm("" : "+v"(x.data));
#elif defined(__GNUC__)
    asm("" : "+m"(x.data));
#endif
  }
  return x;
}

}  // namespace detail

/// A real, or an xsimd batch of reals.
template <class V>
concept number = real<detail::scalar_t<V>>;

/// Names the SIMD architecture of a solver's kernels, which makes it part of their type.
template <class Architecture = detail::native_architecture>
struct vector_path {
  template <real T>
  using pack = detail::pack_t<T, Architecture>;
};

/// Runs the same kernels one cell at a time.
using scalar_path = vector_path<void>;

}  // namespace twophase
