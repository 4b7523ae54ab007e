// Numbers as text, in any locale.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

namespace twophase::detail {

/// Whether `std::to_chars` serves T. macOS has it only from 13.3 on, and libc++ takes a long double
/// for a double.
template <std::floating_point T>
inline constexpr bool has_to_chars =
#if defined(__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__) && \
    __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__ < 130300
    false;
#elif defined(_LIBCPP_VERSION)
    !std::same_as<T, long double>;
#else
    true;
#endif

/// `text_of` by the C library, whose decimal point is the locale's.
template <std::floating_point T>
std::string printed(T value, int digits) {
  std::array<char, 64> text{};
  const int most = digits > 0 ? digits : std::numeric_limits<T>::max_digits10;
  for (int count = digits > 0 ? digits : std::numeric_limits<T>::digits10; count <= most; ++count) {
    std::snprintf(text.data(), text.size(), "%.*Lg", count, static_cast<long double>(value));
    if (static_cast<T>(std::strtold(text.data(), nullptr)) == value) break;
  }
  std::string result = text.data();
  const char* const plain = "0123456789+-einfa";
  if (const auto point = result.find_first_not_of(plain); point != std::string::npos) {
    result.replace(point, result.find_first_of(plain, point) - point, ".");
  }
  return result;
}

/// With so many significant digits, or by default with the fewest that read back as `value`.
template <std::floating_point T>
std::string text_of(T value, int digits = 0) {
  if constexpr (has_to_chars<T>) {
    std::array<char, 64> text{};
    char* const end = text.data() + text.size();
    return {text.data(),
            digits > 0
                ? std::to_chars(text.data(), end, value, std::chars_format::general, digits).ptr
                : std::to_chars(text.data(), end, value).ptr};
  } else {
    return printed(value, digits);
  }
}

}  // namespace twophase::detail
