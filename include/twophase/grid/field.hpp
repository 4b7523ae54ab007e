// One phase on a grid: an array of masses and an array of momenta, with ghost cells at both ends.
#pragma once

#include <twophase/core/aligned_vector.hpp>
#include <twophase/core/execution.hpp>
#include <twophase/core/state.hpp>
#include <twophase/grid/staggered_grid.hpp>

#include <array>
#include <span>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace twophase {

namespace detail {

inline constexpr index ghost_width = 8;

/// The most lanes of any batch. Kernels run over at least this many cells.
inline constexpr index widest_batch = 16;

/// The indices begin, …, end − 1.
struct interval {
  index begin = 0;
  index end = 0;

  index size() const { return end - begin; }
  bool contains(index i) const { return begin <= i && i < end; }
  interval widened(index left, index right) const { return {begin - left, end + right}; }
  interval widened(index margin) const { return widened(margin, margin); }

  /// Piece number `part` of `parts` nearly equal ones.
  interval share(index part, index parts) const {
    return {begin + size() * part / parts, begin + size() * (part + 1) / parts};
  }
};

/// Masses and momenta (or their fluxes) around some origin; indices may be negative.
template <real T>
struct rows {
  T* m = nullptr;
  T* q = nullptr;

  template <number V = T>
  conserved<V> at(index i) const {
    return {load<V>(m + i), load<V>(q + i)};
  }

  template <number V>
  void set(index i, const conserved<V>& u) const {
    put(m + i, u.m);
    put(q + i, u.q);
  }

  rows from(index origin) const { return {m + origin, q + origin}; }
};

/// Refuses at once what the system would grant now and kill the program for later.
inline void require_memory([[maybe_unused]] double bytes, [[maybe_unused]] index cells) {
#ifdef _SC_PHYS_PAGES
  static const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (installed > 0 && bytes > installed) {
    throw_message<limit_error>({cells, " cells need ", std::ceil(bytes / 1e9),
                                " GB of memory, and this machine has ",
                                std::floor(installed / 1e9)});
  }
#endif
}

template <real T, std::size_t Phases>
struct fields;

}  // namespace detail

/// Under MPI a field holds its rank's part: entry 0 is number `first()` of the whole grid.
template <real T, location Where>
class field {
 public:
  using value_type = T;
  static constexpr location where = Where;

  /// A field of zeros on the whole grid.
  explicit field(const staggered_grid& grid) : field(grid, {0, grid.cells()}, {}) { allocate(); }

  const staggered_grid& grid() const { return grid_; }
  const twophase::execution& execution() const { return execution_; }
  std::ptrdiff_t first() const { return first_; }
  std::ptrdiff_t size() const { return size_; }
  double x(std::ptrdiff_t i) const { return grid_.x(Where, first_ + i); }

  primitive<T> operator[](std::ptrdiff_t i) const {
    return to_primitive(conserved<T>{mass().data()[i], momentum().data()[i]});
  }

  std::span<T> mass() { return {values_.data() + margin, extent()}; }
  std::span<const T> mass() const { return {values_.data() + margin, extent()}; }
  std::span<T> momentum() { return {mass().data() + values_.size() / 2, extent()}; }
  std::span<const T> momentum() const { return {mass().data() + values_.size() / 2, extent()}; }

 private:
  template <real, std::size_t>
  friend struct detail::fields;
  static constexpr detail::index margin = 2 * detail::widest_batch;

  field(const staggered_grid& grid, detail::interval cells, twophase::execution policy)
      : grid_(grid),
        execution_(std::move(policy)),
        first_(cells.begin),
        size_(cells.size() + (Where == location::nodes && cells.end == grid.cells() ? 1 : 0)) {}

  [[gnu::cold]] void allocate() {
    detail::require_memory(2.0 * sizeof(T) * static_cast<double>(size_), size_);
    const detail::index row =
        (size_ + 2 * margin + detail::widest_batch - 1) & -detail::widest_batch;
    values_ = detail::aligned_vector<T>(static_cast<std::size_t>(2 * row), T(0));
  }

  std::size_t extent() const { return static_cast<std::size_t>(size_); }

  staggered_grid grid_;
  twophase::execution execution_;
  std::ptrdiff_t first_;
  std::ptrdiff_t size_;
  detail::aligned_vector<T> values_;
};

template <real T = double>
using node_field = field<T, location::nodes>;

template <real T = double>
using cell_field = field<T, location::cells>;

namespace detail {

/// The last phase lives on the cells, and a gas before it on the nodes.
template <std::size_t Phases>
constexpr location location_of(std::size_t p) {
  return p + 1 == Phases ? location::cells : location::nodes;
}

template <std::size_t Phases>
constexpr phase phase_of(std::size_t p) {
  if (Phases == 1) return phase::fluid;
  return p == 0 ? phase::gas : phase::liquid;
}

/// All phases of a model at one time.
template <real T, std::size_t Phases>
struct fields {
  /// Empty with one phase.
  node_field<T> on_nodes;
  cell_field<T> on_cells;

  /// They have no room before `allocate`.
  [[gnu::cold]] fields(const staggered_grid& grid, interval cells, const execution& policy)
      : on_nodes(grid, cells, policy), on_cells(grid, cells, policy) {}

  void allocate() {
    if constexpr (Phases == 2) on_nodes.allocate();
    on_cells.allocate();
  }

  /// Exchanges the contents, so that references to a solver's fields stay good.
  void swap(fields& other) noexcept {
    on_nodes.values_.swap(other.on_nodes.values_);
    on_cells.values_.swap(other.on_cells.values_);
  }

  void copy(const fields& other) {
    on_nodes.values_ = other.on_nodes.values_;
    on_cells.values_ = other.on_cells.values_;
  }

  std::array<rows<T>, Phases> all() {
    std::array<rows<T>, Phases> phases;
    if (Phases == 2) phases.front() = {on_nodes.mass().data(), on_nodes.momentum().data()};
    phases.back() = {on_cells.mass().data(), on_cells.momentum().data()};
    return phases;
  }
};

}  // namespace detail
}  // namespace twophase
