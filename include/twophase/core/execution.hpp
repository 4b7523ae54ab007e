// How the tiles of a step are shared out. The kernels do not know, and give the same bits.
#pragma once

#include <twophase/core/error.hpp>

#include <cstddef>
#include <exception>
#include <memory>
#include <span>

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
  virtual void exchange(std::array<std::span<const std::byte>, 2> to,
                        std::array<std::span<std::byte>, 2> from, bool ring) const = 0;
  virtual void all_gather(std::span<const std::byte> mine, std::span<std::byte> all) const = 0;
  virtual void broadcast(std::span<std::byte> bytes, int root) const = 0;
  /// Moves `bytes` from rank `from` to rank 0; no other rank takes part.
  virtual void deliver(std::string& bytes, int from) const = 0;
  /// Element by element.
  virtual void minimise(std::span<int> values) const = 0;

  /// Gives every rank what rank `root` has caught: the exception itself there, and else its like.
  virtual std::exception_ptr share(const std::exception_ptr& caught, int root) const = 0;

  /// How many calls of `together` this rank is inside.
  mutable int depth = 0;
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

  int rank() const { return plan_.ranks ? plan_.ranks->rank() : 0; }
  int ranks() const { return plan_.ranks ? plan_.ranks->size() : 1; }

  friend const detail::execution_plan& plan_of(const execution& policy) { return policy.plan_; }

 private:
  detail::execution_plan plan_;
};

namespace detail {

/// Each rank's `mine`, in `all`.
template <class Value>
void all_gather(const execution& policy, const Value& mine, std::span<Value> all) {
  if (policy.ranks() == 1) {
    all[0] = mine;
  } else {
    plan_of(policy).ranks->all_gather(std::as_bytes(std::span(&mine, 1)),
                                      std::as_writable_bytes(all));
  }
}

template <class Value>
Value broadcast(const execution& policy, Value value, int root) {
  if (policy.ranks() > 1) {
    plan_of(policy).ranks->broadcast(std::as_writable_bytes(std::span(&value, 1)), root);
  }
  return value;
}

[[noreturn]] inline void raise(const execution& policy, const std::exception_ptr& caught,
                               int root) {
  std::rethrow_exception(policy.ranks() > 1 ? plan_of(policy).ranks->share(caught, root) : caught);
}

/// Waits for all ranks, and throws on all if any has `caught` something.
///
/// A rank that an exception took out of an observer arrives here while the others are still inside,
/// at the start of some collective call. It answers those calls with its error until they follow.
inline void agree(const communicator& ranks, const std::exception_ptr& caught) {
  const int size = ranks.size();
  for (bool first_round = true;; first_round = false) {
    // An error that has already been passed on is the cause of those that came after it.
    const int turn = caught ? ranks.rank() + (first_round ? size : 0) : 2 * size;
    std::array least{turn, ranks.depth, -ranks.depth};
    ranks.minimise(least);
    const auto [first, shallowest, minus_deepest] = least;
    const std::exception_ptr failure =
        first < 2 * size ? ranks.share(caught, first % size) : nullptr;
    if (ranks.depth < -minus_deepest) continue;
    if (failure) std::rethrow_exception(failure);
    if (ranks.depth == shallowest) return;
    throw input_error("only some ranks have made a call that needs them all");
  }
}

[[gnu::noinline]] inline void run_together(const execution& policy, void (*work)(const void*),
                                           const void* context) {
  if (policy.ranks() == 1) return work(context);
  const communicator& ranks = *plan_of(policy).ranks;
  std::exception_ptr caught;
  ++ranks.depth;
  try {
    work(context);
  } catch (...) {
    caught = std::current_exception();
  }
  --ranks.depth;
  agree(ranks, caught);
}

/// Runs `work`. If it throws on any rank, it throws on all.
template <class Work>
void together(const execution& policy, const Work& work) {
  run_together(
      policy, [](const void* context) { (*static_cast<const Work*>(context))(); }, &work);
}

/// Every collective call that a user can make starts with this, or with `together`.
inline void meet(const execution& policy) {
  if (policy.ranks() > 1) agree(*plan_of(policy).ranks, nullptr);
}

template <class Work>
void on_first_rank(const execution& policy, const Work& work) {
  together(policy, [&] {
    if (policy.rank() == 0) work();
  });
}

inline bool on_any_rank(const execution& policy, bool condition) {
  if (policy.ranks() == 1) return condition;
  std::array nowhere{condition ? 0 : 1};
  plan_of(policy).ranks->minimise(nowhere);
  return nowhere[0] == 0;
}

/// Hands rank 0 the bytes of all ranks in order, one piece at a time, so that no rank needs room
/// for them all. `next()` gives this rank's next piece, and an empty one at the end.
template <class Next, class Consume>
void funnel(const execution& policy, const Next& next, const Consume& consume) {
  std::exception_ptr caught;
  const auto unless_failed = [&](const auto& work) {
    try {
      if (!caught) work();
    } catch (...) {
      caught = std::current_exception();  // the other ranks are still to be served
    }
  };
  for (int from = 0; from < policy.ranks(); ++from) {
    while (policy.rank() == 0 || policy.rank() == from) {
      std::string piece;
      if (policy.rank() == from) unless_failed([&] { piece = next(); });
      if (from != 0) plan_of(policy).ranks->deliver(piece, from);
      if (piece.empty()) break;
      if (policy.rank() == 0) unless_failed([&] { consume(piece); });
    }
  }
  together(policy, [&] {
    if (caught) std::rethrow_exception(caught);
  });
}

}  // namespace detail
}  // namespace twophase
