// One rank's part of the grid, and its neighbours.
#pragma once

#include <twophase/grid/field.hpp>

namespace twophase::detail {

/// The cells that a rank holds.
inline interval part_of(const staggered_grid& grid, int rank, int ranks) {
  if (ranks > 1 && grid.cells() < widest_batch * ranks) {
    throw_message<input_error>({grid.cells(), " cells are too few for ", ranks,
                                " ranks: each needs at least ", widest_batch});
  }
  return interval{0, grid.cells()}.share(rank, ranks);
}

struct grid_part {
  [[gnu::cold]] grid_part(const staggered_grid& whole, execution shared_by, bool can_be_sent)
      : grid(whole),
        policy(std::move(shared_by)),
        cells(part_of(whole, policy.rank(), policy.ranks())) {
    if (policy.ranks() > 1 && !can_be_sent)
      throw_message<input_error>({"MPI runs need float, double or long double states"});
  }

  bool touches(std::size_t side) const {
    return side == 0 ? cells.begin == 0 : cells.end == grid.cells();
  }

  /// Copies the neighbours' entries, or those of the other periodic end, into the ghost cells.
  template <class Rows, std::size_t Blocks>
  void exchange(const std::array<Rows, Blocks>& u) const {
    if (policy.ranks() > 1) {
      if constexpr (std::floating_point<std::remove_cvref_t<decltype(*u[0][0])>>)
        exchange_with_ranks(u);
    } else if (is_periodic) {
      const index n = cells.size();
      for (const Rows& block : u) {
        for (index k = 0; k < ghost_width; ++k) {
          block.set(-1 - k, block.at(n - 1 - k));
          block.set(n + k, block.at(k));
        }
      }
    }
  }

  /// A grid shorter than a batch is computed as a whole batch.
  void fill_a_batch(const auto& block) const {
    for (index i = cells.size(); i < widest_batch; ++i)
      block.set(i + ghost_width, block.at(i + ghost_width - 1));
  }

  staggered_grid grid;
  execution policy;
  interval cells;
  bool is_periodic = false;

 private:
  template <class Rows, std::size_t Blocks>
  [[gnu::cold]] void exchange_with_ranks(const std::array<Rows, Blocks>& u) const {
    using packet = std::array<std::array<decltype(u[0].at(0)), ghost_width>, Blocks>;
    const auto pack = [&](index from) {
      packet values;
      for (std::size_t p = 0; p < Blocks; ++p) {
        for (index i = from; auto& value : values[p]) value = u[p].at(i++);
      }
      return values;
    };
    const std::array sent{pack(0), pack(cells.size() - ghost_width)};
    std::array<packet, 2> received;
    plan_of(policy).ranks->exchange({&sent[0], &sent[1]}, {&received[0], &received[1]},
                                    sizeof(packet), is_periodic);
    for (std::size_t side = 0; side < 2; ++side) {
      if (touches(side) && !is_periodic) continue;
      for (std::size_t p = 0; p < Blocks; ++p) {
        index i = side == 0 ? -ghost_width : cells.size();
        for (const auto& value : received[side][p]) u[p].set(i++, value);
      }
    }
  }
};

}  // namespace twophase::detail
