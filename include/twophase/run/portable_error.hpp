// An exception as plain data, so that another process can throw it too.
#pragma once

#include <twophase/core/error.hpp>

#include <exception>

namespace twophase::detail {

struct portable_error {
  enum class type { other, input, limit, convergence, cfl, state, file, riemann };

  struct details {
    type kind = type::other;
    int cause = 0;
    phase which = phase::fluid;
    std::array<double, 3> numbers{};
  };

  details fixed{};
  /// The message, or a file's path and the reason.
  std::array<std::string, 2> texts{};

  static portable_error of(const std::exception_ptr& caught) {
    try {
      std::rethrow_exception(caught);
    } catch (const state_error& e) {
      return {{type::state, static_cast<int>(e.cause), e.phase, {e.x, e.time}}, {e.reason}};
    } catch (const cfl_error& e) {
      return {{.kind = type::cfl, .numbers = {e.number, e.limit, e.time}}};
    } catch (const file_error& e) {
      return {{type::file, static_cast<int>(e.cause)}, {e.path, e.reason}};
    } catch (const riemann_error& e) {
      const std::size_t heading = name(e.cause).size() + 2;
      return {{type::riemann, static_cast<int>(e.cause)}, {e.what() + heading}};
    } catch (const input_error& e) {
      return {{type::input}, {e.what()}};
    } catch (const limit_error& e) {
      return {{type::limit}, {e.what()}};
    } catch (const convergence_error& e) {
      return {{type::convergence}, {e.what()}};
    } catch (const std::exception& e) {
      return {{}, {e.what()}};
    } catch (...) {
      return {{}, {"another rank threw an exception of unknown type"}};
    }
  }

  [[noreturn]] void raise() const {
    const auto [a, b, c] = fixed.numbers;
    switch (fixed.kind) {
      case type::state:
        throw state_error(static_cast<state_fault>(fixed.cause), fixed.which, a, b, texts[0]);
      case type::cfl:
        throw cfl_error(a, b, c);
      case type::file:
        throw file_error(static_cast<file_fault>(fixed.cause), texts[0], texts[1]);
      case type::riemann:
        throw riemann_error(static_cast<riemann_fault>(fixed.cause), texts[0]);
      case type::input:
        throw input_error(texts[0]);
      case type::limit:
        throw limit_error(texts[0]);
      case type::convergence:
        throw convergence_error(texts[0]);
      case type::other:
        break;
    }
    throw error(texts[0]);
  }
};

}  // namespace twophase::detail
