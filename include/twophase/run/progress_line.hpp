#pragma once

#include <twophase/core/error.hpp>

#include <chrono>
#include <cstdio>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace twophase {

/// An observer that shows how far a run has come on its way to `end_time`. It is silent for the
/// first second, and whenever standard error is not a terminal.
class progress_line {
 public:
  explicit progress_line(double end_time) : end_time_(end_time) {}
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;

  ~progress_line() {
    if (shown_) std::fputs("\r\033[K", stderr);
  }

  void operator()(const auto& solver) {
    if (!on_terminal_ || solver.execution().rank() != 0) return;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_update_) return;
    next_update_ = now + std::chrono::milliseconds(200);
    shown_ = true;
    std::fprintf(stderr, "\rt = %.4g of %.4g (%.0f %%), %lld steps\033[K", solver.time(), end_time_,
                 100 * solver.time() / end_time_,
                 static_cast<long long>(solver.statistics().steps));
  }

 private:
  double end_time_;
#if __has_include(<unistd.h>)
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
#else
  bool on_terminal_ = false;
#endif
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_update_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(1);
};

}  // namespace twophase
