#pragma once

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <mutex>

namespace example {

/// On a terminal one line that changes, and in a log a line now and then. Any thread may call it.
class progress {
 public:
  progress() = default;
  progress(const progress&) = delete;
  progress& operator=(const progress&) = delete;

  ~progress() {
    if (shown_ && on_terminal_) std::fputs("\r\033[K", stderr);
  }

  void show(double share) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    const double seconds = std::chrono::duration<double>(clock::now() - start_).count();
    if (!lock || seconds < next_ || !(share > 0)) return;
    next_ = seconds + (on_terminal_ ? 0.25 : 5 + seconds / 10);
    shown_ = true;
    std::FILE* const stream = on_terminal_ ? stderr : stdout;
    std::fprintf(stream, "%s%.1f %% done, about %.0f s to go%s", on_terminal_ ? "\r" : "",
                 100 * share, seconds * (1 - share) / share, on_terminal_ ? "\033[K" : "\n");
    std::fflush(stream);
  }

 private:
  using clock = std::chrono::steady_clock;

  std::mutex mutex_;
  clock::time_point start_ = clock::now();
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  double next_ = on_terminal_ ? 1 : 3;
  bool shown_ = false;
};

}  // namespace example
