#pragma once

#include <atomic>
#include <csignal>

namespace example {

inline std::atomic<bool> interrupted = false;

/// From now on, Ctrl-C, a request to terminate and a lost terminal only set `interrupted`.
inline void catch_interrupts() {
  static std::atomic_flag caught;
  if (caught.test_and_set()) return;
  const auto note = [](int) { interrupted = true; };
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, note);
  // Under nohup the run goes on.
  if (std::signal(SIGHUP, note) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
}

}  // namespace example
