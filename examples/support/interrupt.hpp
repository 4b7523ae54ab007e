#pragma once

#include <atomic>
#include <csignal>

namespace example {

inline std::atomic<bool> interrupted = false;

/// From now on, Ctrl-C and a request to terminate only set `interrupted`.
inline void catch_interrupts() {
  static std::atomic_flag caught;
  if (caught.test_and_set()) return;
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int) { interrupted = true; });
}

}  // namespace example
