#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/run/portable_error.hpp>

#include <mpi.h>

#include <span>

namespace twophase::detail {

inline bool mpi_is_over() {
  int over = 0;
  MPI_Finalized(&over);
  return over != 0;
}

/// Works on a copy of the user's communicator, so that no message can meet one of theirs.
class mpi_communicator final : public communicator {
 public:
  explicit mpi_communicator(MPI_Comm ranks) {
    MPI_Comm_dup(ranks, &ranks_);
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_dup(ranks_, &leavers_);
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &size_);
  }

  mpi_communicator(const mpi_communicator&) = delete;
  mpi_communicator& operator=(const mpi_communicator&) = delete;

  ~mpi_communicator() override {
    if (mpi_is_over()) return;
    MPI_Comm_free(&leavers_);
    MPI_Comm_free(&ranks_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  void exchange(std::array<const void*, 2> to, std::array<void*, 2> from, std::size_t bytes_each,
                bool ring) const override {
    const auto length = static_cast<int>(bytes_each);
    const auto neighbour = [&](int step) {
      const int other = rank_ + step;
      return ring || (other >= 0 && other < size_) ? (other + size_) % size_ : MPI_PROC_NULL;
    };
    const std::array neighbours{neighbour(-1), neighbour(1)};
    for (std::size_t side = 0; side < 2; ++side) {
      MPI_Sendrecv(to[side], length, MPI_BYTE, neighbours[side], 0, from[1 - side], length,
                   MPI_BYTE, neighbours[1 - side], 0, ranks_, MPI_STATUS_IGNORE);
    }
  }

  void all_gather(const void* mine, void* all, std::size_t bytes_each) const override {
    const auto length = static_cast<int>(bytes_each);
    MPI_Allgather(mine, length, MPI_BYTE, all, length, MPI_BYTE, ranks_);
  }

  void broadcast(void* data, std::size_t bytes, int root) const override {
    MPI_Bcast(data, static_cast<int>(bytes), MPI_BYTE, root, ranks_);
  }

  bool on_any_rank(bool condition) const override {
    std::array nowhere{condition ? 0 : 1};
    minimise(nowhere);
    return nowhere[0] == 0;
  }

  std::exception_ptr share(const std::exception_ptr& caught, int root) const override {
    portable_error failure = rank_ == root ? portable_error::of(caught) : portable_error{};
    broadcast(&failure.fixed, sizeof(failure.fixed), root);
    for (std::string& text : failure.texts) {
      std::size_t length = text.size();
      broadcast(&length, sizeof(length), root);
      text.resize(length);
      broadcast(text.data(), length, root);
    }
    try {
      if (rank_ != root) failure.raise();
    } catch (...) {
      return std::current_exception();
    }
    return caught;
  }

  void together(callback<void()> work) const override {
    std::exception_ptr caught;
    ++depth_;
    try {
      work();
    } catch (...) {
      caught = std::current_exception();
    }
    --depth_;
    agree(caught);
  }

  void funnel(callback<std::string()> next,
              callback<void(const std::string&)> consume) const override {
    std::exception_ptr caught;
    const auto unless_failed = [&](const auto& work) {
      try {
        if (!caught) work();
      } catch (...) {
        caught = std::current_exception();  // the other ranks are still to be served
      }
    };
    for (int from = 0; from < size_; ++from) {
      while (rank_ == 0 || rank_ == from) {
        std::string piece;
        if (rank_ == from) unless_failed([&] { piece = next(); });
        if (from != 0) deliver(piece, from);
        if (piece.empty()) break;
        if (rank_ == 0) unless_failed([&] { consume(piece); });
      }
    }
    agree(caught);
  }

  /// The request is done once all ranks have left.
  void leave(MPI_Request* request) const { MPI_Ibarrier(leavers_, request); }

  /// For a rank that has made all its calls: whether another has begun one more.
  bool is_waited_for() const {
    int found = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks_, &found, MPI_STATUS_IGNORE);
    return found != 0;
  }

 private:
  static int count(const auto& bytes) { return static_cast<int>(bytes.size()); }

  /// Element by element.
  void minimise(std::span<int> values) const {
    // A rank that has left can see a message, but not a reduction; see `is_waited_for`.
    constexpr int tag = 2;
    MPI_Sendrecv(nullptr, 0, MPI_BYTE, (rank_ + 1) % size_, tag, nullptr, 0, MPI_BYTE,
                 (rank_ + size_ - 1) % size_, tag, ranks_, MPI_STATUS_IGNORE);
    MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_INT, MPI_MIN, ranks_);
  }

  /// Moves `bytes` from rank `from` to rank 0; no other rank takes part.
  void deliver(std::string& bytes, int from) const {
    constexpr int tag = 1;
    if (rank_ == from) {
      // Synchronous, or rank 0 would buffer the pieces of all ranks that wait for their turn.
      MPI_Ssend(bytes.data(), count(bytes), MPI_BYTE, 0, tag, ranks_);
      return;
    }
    MPI_Status status;
    int length = 0;
    MPI_Probe(from, tag, ranks_, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);
    bytes.resize(static_cast<std::size_t>(length));
    MPI_Recv(bytes.data(), length, MPI_BYTE, from, tag, ranks_, MPI_STATUS_IGNORE);
  }

  /// Waits for all ranks, and throws on all if any has `caught` something.
  ///
  /// A rank that an exception took out of an observer arrives here while the others are still
  /// inside, at the start of some collective call. It answers those calls with its error until they
  /// follow.
  void agree(const std::exception_ptr& caught) const {
    for (bool first_round = true;; first_round = false) {
      // An error that has already been passed on is the cause of those that came after it.
      const int turn = caught ? rank_ + (first_round ? size_ : 0) : 2 * size_;
      std::array least{turn, depth_, -depth_};
      minimise(least);
      const auto [first, shallowest, minus_deepest] = least;
      const std::exception_ptr failure = first < 2 * size_ ? share(caught, first % size_) : nullptr;
      if (depth_ < -minus_deepest) continue;
      if (failure) std::rethrow_exception(failure);
      if (depth_ == shallowest) return;
      throw input_error("only some ranks have made a call that needs them all");
    }
  }

  MPI_Comm ranks_ = MPI_COMM_NULL;
  MPI_Comm leavers_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  /// How many calls of `together` this rank is inside.
  mutable int depth_ = 0;
};

}  // namespace twophase::detail
