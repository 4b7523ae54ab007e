#pragma once

#ifndef _OPENMP
#error "twophase's threads need OpenMP: link twophase::openmp, or compile with -fopenmp"
#endif

#include <twophase/run/ensemble.hpp>

#include <omp.h>

namespace twophase {

namespace detail {

inline int require_thread_count(int count) {
  constexpr int max_threads = 1024;
  if (count < 1) throw input_error(message("a run needs at least 1 thread, not ", count));
  if (count > max_threads) {
    throw limit_error(message(count, " threads are above the limit of ", max_threads));
  }
  return count;
}

inline void run_on_threads(int count, void (*job)(void*, int), void* context) {
#pragma omp parallel for num_threads(count) schedule(static, 1)
  for (int k = 0; k < count; ++k) job(context, k);
}

}  // namespace detail

/// Shares each step among up to `count` threads; a small grid takes fewer. Laws, fluxes and
/// sources of one's own are then called from several threads at once.
inline execution threads(int count = omp_get_max_threads()) {
  return execution({.threads = detail::require_thread_count(count), .run = detail::run_on_threads});
}

/// The results of `run(0)`, …, `run(count − 1)`, computed side by side. If some throw, the rest
/// still finish, and the exception of the first arrives here.
template <std::invocable<std::size_t> Run,
          class Result = std::invoke_result_t<const Run&, std::size_t>>
  requires std::move_constructible<Result>
std::vector<Result> run_ensemble(std::size_t count, const Run& run,
                                 int thread_count = omp_get_max_threads()) {
  return detail::run_here(count, run, plan_of(threads(thread_count)));
}

}  // namespace twophase
