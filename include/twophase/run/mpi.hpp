// How MPI starts and ends.
#pragma once

#include <twophase/run/ensemble.hpp>
#include <twophase/run/mpi_communicator.hpp>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>

namespace twophase {

namespace detail {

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

/// The library's copy of each of the user's communicators. It lives as long as that one does, so
/// that a rank which ends early can still tell that others wait for it.
class mpi_registry {
 public:
  using copy = std::shared_ptr<const mpi_communicator>;

  static mpi_registry& get() {
    static auto* const registry = new mpi_registry;  // it must outlive every exit handler
    return *registry;
  }

  copy copy_of(MPI_Comm ranks) {
    void* stored = nullptr;
    int found = 0;
    MPI_Comm_get_attr(ranks, key_, static_cast<void*>(&stored), &found);
    if (found == 0) {
      stored = new copy(std::make_shared<const mpi_communicator>(ranks));
      MPI_Comm_set_attr(ranks, key_, stored);
      std::erase_if(copies_, [](const auto& each) { return each.expired(); });
      copies_.emplace_back(*static_cast<copy*>(stored));
    }
    return *static_cast<copy*>(stored);
  }

 private:
  mpi_registry() {
    const auto release = [](MPI_Comm, int, void* stored, void*) -> int {
      delete static_cast<copy*>(stored);
      return MPI_SUCCESS;
    };
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, release, &key_, nullptr);
    // MPI_Finalize deletes the attributes of MPI_COMM_SELF before all else, whoever calls it.
    const auto on_finalize = [](MPI_Comm, int, void* self, void*) -> int {
      static_cast<mpi_registry*>(self)->wait_for_the_others();
      return MPI_SUCCESS;
    };
    int last_key = MPI_KEYVAL_INVALID;
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_finalize, &last_key, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, last_key, this);
  }

  void wait_for_the_others() const {
    std::vector<copy> alive;
    std::vector<MPI_Request> requests;
    for (const auto& each : copies_) {
      if (each.expired()) continue;
      alive.emplace_back(each.lock())->leave(&requests.emplace_back());
    }
    for (int done = 0; done == 0; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
      for (const copy& ranks : alive) {
        if (!ranks->is_waited_for()) continue;
        std::fprintf(stderr, "twophase: rank %d has ended while others still need it\n",
                     ranks->rank());
        std::fflush(nullptr);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
      }
      MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
    }
  }

  int key_ = MPI_KEYVAL_INVALID;
  std::vector<std::weak_ptr<const mpi_communicator>> copies_;
};

/// Checks that MPI allows this thread and `threads` beside it, and gives whether it is a further
/// thread.
inline bool check_thread_level(int threads) {
  int level = MPI_THREAD_SINGLE;
  int is_main = 0;
  MPI_Query_thread(&level);
  MPI_Is_thread_main(&is_main);
  if (threads > 1 && level < MPI_THREAD_FUNNELED) {
    throw input_error(
        "threads need an MPI that was started by MPI_Init_thread with MPI_THREAD_FUNNELED or more");
  }
  if (is_main == 0 && level < MPI_THREAD_SERIALIZED) {
    throw input_error("this MPI's thread level allows calls only from the thread that started it");
  }
  return is_main == 0;
}

}  // namespace detail

/// Splits the grid over `ranks`, each of which works with the threads of `within`. Starts and ends
/// MPI if the program does not.
inline execution mpi(const execution& within = {}, MPI_Comm ranks = MPI_COMM_WORLD) {
  if (ranks == MPI_COMM_NULL) throw input_error("the MPI communicator is null");
  detail::start_mpi();
  detail::execution_plan plan = plan_of(within);
  // Solvers on other threads may run at the same time, and cannot share a communicator.
  plan.ranks = detail::check_thread_level(plan.threads)
                   ? std::make_shared<const detail::mpi_communicator>(ranks)
                   : detail::mpi_registry::get().copy_of(ranks);
  return execution(std::move(plan));
}

}  // namespace twophase
