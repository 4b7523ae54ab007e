#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/run/portable_error.hpp>

#include <mpi.h>

#include <cstdlib>

namespace twophase {

namespace detail {

inline bool mpi_is_over() {
  int over = 0;
  MPI_Finalized(&over);
  return over != 0;
}

/// Starts MPI, unless the program has, and then also ends it.
inline void start_mpi() {
  if (mpi_is_over()) throw input_error("MPI has been finalised");
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  std::atexit([] {
    if (!mpi_is_over()) MPI_Finalize();
  });
}

/// Works on a copy of the user's communicator, so that no message can meet one of theirs.
class mpi_communicator final : public communicator {
 public:
  explicit mpi_communicator(MPI_Comm ranks) {
    MPI_Comm_dup(ranks, &ranks_);
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &size_);
  }

  mpi_communicator(const mpi_communicator&) = delete;
  mpi_communicator& operator=(const mpi_communicator&) = delete;

  ~mpi_communicator() override {
    if (!mpi_is_over()) MPI_Comm_free(&ranks_);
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

  int first_rank_with(bool condition) const override {
    int first = condition ? rank_ : size_;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, ranks_);
    return first;
  }

  [[noreturn]] void raise(const std::exception_ptr& caught, int root) const override {
    portable_error failure = rank_ == root ? portable_error::of(caught) : portable_error{};
    broadcast(std::as_writable_bytes(std::span(&failure.fixed, 1)), root);
    for (std::string& text : failure.texts) {
      std::size_t length = text.size();
      broadcast(std::as_writable_bytes(std::span(&length, 1)), root);
      text.resize(length);
      broadcast(std::as_writable_bytes(std::span(text)), root);
    }
    if (rank_ == root) std::rethrow_exception(caught);
    failure.raise();
  }

 private:
  static int count(const auto& bytes) { return static_cast<int>(bytes.size()); }

  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace detail

/// Splits the grid over `ranks`, each of which works with the threads of `within`. Starts and ends
/// MPI if the program does not.
inline execution mpi(const execution& within = {}, MPI_Comm ranks = MPI_COMM_WORLD) {
  if (ranks == MPI_COMM_NULL) throw input_error("the MPI communicator is null");
  detail::start_mpi();
  detail::execution_plan plan = plan_of(within);
  plan.ranks = std::make_shared<const detail::mpi_communicator>(ranks);
  return execution(std::move(plan));
}

}  // namespace twophase
