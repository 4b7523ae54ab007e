// Many independent runs, side by side on threads and ranks.
#pragma once

#include <twophase/core/execution.hpp>

#include <atomic>
#include <optional>
#include <vector>

namespace twophase {

namespace detail {

/// On this process's threads, each of which takes the next run when it is free.
template <class Run, class Result = std::invoke_result_t<const Run&, std::size_t>>
std::vector<Result> run_here(std::size_t count, const Run& run, const execution_plan& plan) {
  std::vector<std::optional<Result>> slots(count);
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  auto job = [&]() noexcept {
    for (std::size_t k = next++; k < count; k = next++) {
      try {
        slots[k].emplace(run(k));
      } catch (...) {
        failures[k] = std::current_exception();
      }
    }
  };
  if (plan.threads == 1) {
    job();
  } else {
    plan.run(
        plan.threads,
        [](void* context, int /*thread*/) { (*static_cast<decltype(job)*>(context))(); }, &job);
  }

  std::vector<Result> results;
  for (std::size_t k = 0; k < count; ++k) {
    if (!slots[k]) std::rethrow_exception(failures[k]);
    results.push_back(std::move(*slots[k]));
  }
  return results;
}

template <class Value>
concept plain_bytes = std::is_trivially_copyable_v<Value> && std::default_initializable<Value>;

/// Plain data, or a `std::vector` or `std::string` of it.
template <class Result>
concept sendable = plain_bytes<Result> || requires(Result& values) {
  values.resize(0);
  values.data();
  requires plain_bytes<typename Result::value_type>;
};

template <sendable Result>
void share_result(const execution& policy, Result& result, int root) {
  if constexpr (plain_bytes<Result>) {
    result = broadcast(policy, result, root);
  } else {
    result.resize(broadcast(policy, result.size(), root));
    plan_of(policy).ranks->broadcast(result.data(), result.size() * sizeof(*result.data()), root);
  }
}

}  // namespace detail

/// The results of `run(0)`, …, `run(count − 1)` on every rank. The ranks take the runs in turn, and
/// each shares its own among its threads. If some throw, the rest still finish, and then all ranks
/// throw.
template <std::invocable<std::size_t> Run,
          detail::sendable Result = std::invoke_result_t<const Run&, std::size_t>>
std::vector<Result> run_ensemble(std::size_t count, const Run& run, const execution& policy) {
  if (policy.ranks() == 1) return detail::run_here(count, run, plan_of(policy));
  const auto ranks = static_cast<std::size_t>(policy.ranks());
  const auto rank = static_cast<std::size_t>(policy.rank());
  std::vector<Result> mine;
  detail::together(policy, [&] {
    const auto own = [&](std::size_t k) { return run(k * ranks + rank); };
    mine = detail::run_here((count + ranks - 1 - rank) / ranks, own, plan_of(policy));
  });
  std::vector<Result> results;
  for (std::size_t k = 0; k < count; ++k) {
    Result result = k % ranks == rank ? Result(std::move(mine[k / ranks])) : Result{};
    detail::share_result(policy, result, static_cast<int>(k % ranks));
    results.push_back(std::move(result));
  }
  return results;
}

}  // namespace twophase
