#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/run/portable_error.hpp>

#include <mpi.h>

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

  void exchange(std::array<std::span<const std::byte>, 2> to,
                std::array<std::span<std::byte>, 2> from, bool ring) const override {
    const auto neighbour = [&](int step) {
      const int other = rank_ + step;
      return ring || (other >= 0 && other < size_) ? (other + size_) % size_ : MPI_PROC_NULL;
    };
    const std::array neighbours{neighbour(-1), neighbour(1)};
    for (std::size_t side = 0; side < 2; ++side) {
      MPI_Sendrecv(to[side].data(), count(to[side]), MPI_BYTE, neighbours[side], 0,
                   from[1 - side].data(), count(from[1 - side]), MPI_BYTE, neighbours[1 - side], 0,
                   ranks_, MPI_STATUS_IGNORE);
    }
  }

  void all_gather(std::span<const std::byte> mine, std::span<std::byte> all) const override {
    MPI_Allgather(mine.data(), count(mine), MPI_BYTE, all.data(), count(mine), MPI_BYTE, ranks_);
  }

  void broadcast(std::span<std::byte> bytes, int root) const override {
    MPI_Bcast(bytes.data(), count(bytes), MPI_BYTE, root, ranks_);
  }

  void deliver(std::string& bytes, int from) const override {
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

  void minimise(std::span<int> values) const override {
    // A rank that has left can see a message, but not a reduction; see `is_waited_for`.
    constexpr int tag = 2;
    MPI_Sendrecv(nullptr, 0, MPI_BYTE, (rank_ + 1) % size_, tag, nullptr, 0, MPI_BYTE,
                 (rank_ + size_ - 1) % size_, tag, ranks_, MPI_STATUS_IGNORE);
    MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_INT, MPI_MIN, ranks_);
  }

  std::exception_ptr share(const std::exception_ptr& caught, int root) const override {
    portable_error failure = rank_ == root ? portable_error::of(caught) : portable_error{};
    broadcast(std::as_writable_bytes(std::span(&failure.fixed, 1)), root);
    for (std::string& text : failure.texts) {
      std::size_t length = text.size();
      broadcast(std::as_writable_bytes(std::span(&length, 1)), root);
      text.resize(length);
      broadcast(std::as_writable_bytes(std::span(text)), root);
    }
    try {
      if (rank_ != root) failure.raise();
    } catch (...) {
      return std::current_exception();
    }
    return caught;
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

  MPI_Comm ranks_ = MPI_COMM_NULL;
  MPI_Comm leavers_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace twophase::detail
