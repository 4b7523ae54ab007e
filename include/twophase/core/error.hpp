// Everything that twophase throws derives from `error`.
#pragma once

#include <twophase/core/math.hpp>
#include <twophase/core/text.hpp>

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace twophase {

namespace detail {

/// A word or a number in a message.
class message_part {
 public:
  message_part(const char* words) : words_(words) {}
  message_part(std::string_view words) : words_(words) {}
  message_part(const std::string& words) : words_(words) {}
  message_part(std::signed_integral auto value) : kind_(kind::whole), whole_(value) {}
  message_part(std::unsigned_integral auto value) : kind_(kind::count), count_(value) {}
  message_part(const real auto& value) : kind_(kind::number), number_(to_double(value)) {}

  [[gnu::cold]] void append_to(std::string& text) const {
    std::array<char, 24> digits{};
    if (kind_ == kind::whole) std::snprintf(digits.data(), digits.size(), "%lld", whole_);
    if (kind_ == kind::count) std::snprintf(digits.data(), digits.size(), "%llu", count_);
    if (kind_ == kind::number) {
      text += text_of(number_, 10);
    } else {
      text += kind_ == kind::words ? words_ : digits.data();
    }
  }

 private:
  // A std::variant would be slow to compile in every program.
  enum class kind { words, whole, count, number } kind_ = kind::words;
  union {
    std::string_view words_;
    long long whole_;
    unsigned long long count_;
    double number_;
  };
};

// Cold, so that the compiler spends no time on the paths to an error.
[[gnu::cold, gnu::noinline]] inline std::string concatenated(
    std::initializer_list<message_part> parts) {
  std::string text;
  for (const message_part& part : parts) part.append_to(text);
  return text;
}

/// Words and numbers joined into one message.
template <class... Parts>
std::string message(const Parts&... parts) {
  return concatenated({message_part(parts)...});
}

/// `throw Error(message(parts…))`, with the code for it in one place. For the checks that every
/// program compiles.
template <class Error>
[[noreturn, gnu::cold, gnu::noinline]] void throw_message(
    std::initializer_list<message_part> parts) {
  throw Error(concatenated(parts));
}

}  // namespace detail

struct error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An argument that makes no sense: a negative constant, a reversed domain, a time in the past.
struct input_error : error {
  using error::error;
};

/// A request for more cells, steps or memory than the library or the machine can give.
struct limit_error : error {
  using error::error;
};

/// An iteration or a quadrature that did not reach its tolerance.
struct convergence_error : error {
  using error::error;
};

/// A fixed step above the stability limit of the scheme.
struct cfl_error : error {
  [[gnu::cold]] cfl_error(double cfl_number, double cfl_limit, double at_time)
      : error(detail::message("the fixed step has CFL number ", cfl_number, " at t = ", at_time,
                              ", above the scheme's limit of ", cfl_limit)),
        number(cfl_number),
        limit(cfl_limit),
        time(at_time) {}

  double number;
  double limit;
  double time;
};

/// `fluid` is the one phase of the single-phase model.
enum class phase { fluid, gas, liquid };

enum class state_fault {
  not_finite,
  not_positive,
  across_pole,
  not_hyperbolic,
  bridging,
  choked,
  inadmissible,
  outside_table
};

constexpr std::string_view name(phase which) {
  constexpr std::array names{"fluid", "gas", "liquid"};
  return names.at(static_cast<std::size_t>(which));
}

constexpr std::string_view name(state_fault fault) {
  constexpr std::array names{"not finite",
                             "not positive in mass",
                             "at or across the pole of its pressure",
                             "not hyperbolic",
                             "bridging the pipe (the onset of a slug)",
                             "choked",
                             "not admissible",
                             "outside the range of its tabulated law"};
  return names.at(static_cast<std::size_t>(fault));
}

/// A state outside the model's domain.
struct state_error : error {
  [[gnu::cold]] state_error(state_fault why, twophase::phase which, double at_x, double at_time,
                            std::string details = {})
      : error(detail::message("the ", name(which), " is ", name(why), " at x = ", at_x,
                              ", t = ", at_time, details.empty() ? "" : ": ", details)),
        cause(why),
        phase(which),
        x(at_x),
        time(at_time),
        reason(std::move(details)) {}

  state_fault cause;
  twophase::phase phase;
  double x;
  double time;
  /// What more there is to say, if anything.
  std::string reason;
};

/// Where several searches for the waves fail for different reasons, the last in this list is named.
enum class riemann_fault {
  resonance,
  out_of_range,
  not_genuinely_nonlinear,
  not_hyperbolic,
  lax_condition,
  wave_order
};

constexpr std::string_view name(riemann_fault fault) {
  constexpr std::array names{"resonance",      "out of range",         "not genuinely nonlinear",
                             "not hyperbolic", "Lax condition broken", "waves out of order"};
  return names.at(static_cast<std::size_t>(fault));
}

/// Valid states for which no sequence of admissible shocks and fans was found.
struct riemann_error : error {
  riemann_error(riemann_fault why, std::string_view details)
      : error(detail::message(name(why), ": ", details)), cause(why) {}

  riemann_fault cause;
};

enum class file_fault { unwritable, unreadable, truncated, corrupted, foreign, newer, mismatch };

constexpr std::string_view name(file_fault fault) {
  constexpr std::array names{"cannot be written",
                             "cannot be read",
                             "is truncated",
                             "is corrupted",
                             "is not a twophase checkpoint",
                             "has a newer format",
                             "belongs to another run"};
  return names.at(static_cast<std::size_t>(fault));
}

struct file_error : error {
  [[gnu::cold]] file_error(file_fault why, std::string file, std::string details)
      : error(detail::message("'", file, "' ", name(why), ": ", details)),
        cause(why),
        path(std::move(file)),
        reason(std::move(details)) {}

  file_fault cause;
  std::string path;
  std::string reason;
};

namespace detail {

template <real T>
T require_finite(const T& value, std::string_view what) {
  if (!is_finite(value)) throw_message<input_error>({what, " must be finite, but is ", value});
  return value;
}

template <real T>
T require_positive(const T& value, std::string_view what) {
  if (!(value > 0)) throw_message<input_error>({what, " must be positive, but is ", value});
  return require_finite(value, what);
}

template <real T>
T require_non_negative(const T& value, std::string_view what) {
  if (!(value >= 0)) throw_message<input_error>({what, " must be 0 or more, but is ", value});
  return require_finite(value, what);
}

}  // namespace detail
}  // namespace twophase
