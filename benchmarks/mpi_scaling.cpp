// Under mpiexec: all ranks against one, and what their messages cost a step.
#include "support.hpp"

#include <twophase/mpi.hpp>

#include <cstdio>

namespace tp = twophase;

int main() {
  const tp::execution ranks = tp::mpi();
  const tp::detail::communicator& link = *plan_of(ranks).ranks;
  const tp::triangular_model model{{.c_g = 1.0, .rho_l = 1.0}};
  const bool first = ranks.rank() == 0;

  // The other ranks sleep through rank 0's turn, where MPI's own wait would spin.
  const auto alone = [&](const std::function<double()>& job) {
    const double result = first ? job() : 0;
    MPI_Request all_done = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &all_done);
    for (int done = 0; MPI_Test(&all_done, &done, MPI_STATUS_IGNORE), done == 0;) usleep(200);
    MPI_Barrier(MPI_COMM_WORLD);
    return result;
  };
  for (const std::ptrdiff_t cells : {1'000, 10'000, 1'000'000}) {
    const auto serial = bench::step_timer(bench::ring(model, tp::muscl_hancock{}, cells));
    const auto best = bench::best_of(
        15, {[&] { return alone(serial); },
             bench::step_timer(bench::ring(model, tp::muscl_hancock{}, cells, ranks))});
    if (first)
      std::printf("%8td cells: %.2f ns alone, %.2f ns on %d ranks, ratio %.2f\n", cells, best[0],
                  best[1], ranks.ranks(), best[0] / best[1]);
  }

  const auto microseconds = [](const auto& message) {
    return [=] {
      return 1e3 * bench::seconds_of([&] {
               for (int k = 0; k < 1000; ++k) message();
             });
    };
  };
  std::array<std::array<std::byte, 4 * tp::detail::ghost_width * sizeof(double)>, 3> halo{};
  std::vector<tp::detail::stage_report> reports(static_cast<std::size_t>(ranks.ranks()));
  const auto costs = bench::best_of(
      15, {microseconds([&] {
             link.exchange({&halo[0], &halo[0]}, {&halo[1], &halo[2]}, sizeof(halo[0]), true);
           }),
           microseconds([&] {
             tp::detail::all_gather<tp::detail::stage_report>(ranks, {}, reports.data());
           })});
  if (first)
    std::printf("a stage's halos take %.2f us, and its reduction %.2f us\n", costs[0], costs[1]);
}
