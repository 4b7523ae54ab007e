// How the tiles of a step are shared out. The kernels do not know, and give the same bits.
#pragma once

#include <twophase/core/callback.hpp>
#include <twophase/core/error.hpp>

#include <cstddef>
#include <exception>
#include <memory>

namespace twophase {

namespace detail {

/// The processes among which the grid is split, from left to right. Calls are collective.
class communicator {
 public:
  communicator() = default;
  communicator(const communicator&) = delete;
  communicator& operator=(const communicator&) = delete;
  virtual ~communicator() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  /// Sends `to[0]` left and `to[1]` right, and fills `from[0]` from the left and `from[1]` from
  /// the right. The outermost ranks are neighbours only in a `ring`.
  virtual void exchange(std::array<const void*, 2> to, std::array<void*, 2> from,
                        std::size_t bytes_each, bool ring) const = 0;
  virtual void all_gather(const void* mine, void* all, std::size_t bytes_each) const = 0;
  virtual void broadcast(void* data, std::size_t bytes, int root) const = 0;
  virtual bool on_any_rank(bool condition) const = 0;

  /// Gives every rank what rank `root` has caught: the exception itself there, and else its like.
  virtual std::exception_ptr share(const std::exception_ptr& caught, int root) const = 0;

  /// What the functions of these names do on several ranks, which only a program with MPI compiles.
  virtual void together(callback<void()> work) const = 0;
  virtual void funnel(callback<std::string()> next,
                      callback<void(const std::string&)> consume) const = 0;
};

/// Calls `job(context, k)` for k = 0, …, count − 1 at the same time. A job does not throw.
using parallel_runner = void (*)(int count, void (*job)(void*, int), void* context);

struct execution_plan {
  int threads = 1;
  parallel_runner run = nullptr;
  std::shared_ptr<const communicator> ranks{};
};

}  // namespace detail

/// One thread of one process, unless made by `threads` or `mpi` from their own headers.
class execution {
 public:
  execution() = default;
  explicit execution(detail::execution_plan plan) : plan_(std::move(plan)) {}
  // Out of line, for a solver holds many.
  [[gnu::noinline]] execution(const execution&) = default;
  execution(execution&&) = default;
  execution& operator=(const execution&) = default;
  execution& operator=(execution&&) = default;
  [[gnu::noinline]] ~execution() = default;

  int rank() const { return plan_.ranks ? plan_.ranks->rank() : 0; }
  int ranks() const { return plan_.ranks ? plan_.ranks->size() : 1; }

  friend const detail::execution_plan& plan_of(const execution& policy) { return policy.plan_; }

 private:
  detail::execution_plan plan_;
};

namespace detail {

/// Each rank's `mine`, from `all` on.
template <class Value>
void all_gather(const execution& policy, const Value& mine, Value* all) {
  if (policy.ranks() == 1) {
    *all = mine;
  } else {
    plan_of(policy).ranks->all_gather(&mine, all, sizeof(Value));
  }
}

template <class Value>
Value broadcast(const execution& policy, Value value, int root) {
  if (policy.ranks() > 1) plan_of(policy).ranks->broadcast(&value, sizeof(Value), root);
  return value;
}

[[noreturn]] inline void raise(const execution& policy, const std::exception_ptr& caught,
                               int root) {
  std::rethrow_exception(policy.ranks() > 1 ? plan_of(policy).ranks->share(caught, root) : caught);
}

/// Runs `work`. If it throws on any rank, it throws on all.
[[gnu::noinline]] inline void together(const execution& policy, callback<void()> work) {
  if (policy.ranks() == 1) return work();
  plan_of(policy).ranks->together(work);
}

/// Every collective call that a user can make starts with this, or with `together`.
inline void meet(const execution& policy) {
  together(policy, [] {});
}

inline void on_first_rank(const execution& policy, callback<void()> work) {
  together(policy, [&] {
    if (policy.rank() == 0) work();
  });
}

inline bool on_any_rank(const execution& policy, bool condition) {
  return policy.ranks() == 1 ? condition : plan_of(policy).ranks->on_any_rank(condition);
}

/// Hands rank 0 the bytes of all ranks in order, one piece at a time, so that no rank needs room
/// for them all. `next()` gives this rank's next piece, and an empty one at the end.
inline void funnel(const execution& policy, callback<std::string()> next,
                   callback<void(const std::string&)> consume) {
  if (policy.ranks() > 1) return plan_of(policy).ranks->funnel(next, consume);
  while (true) {
    const std::string piece = next();
    if (piece.empty()) return;
    consume(piece);
  }
}

}  // namespace detail
}  // namespace twophase
