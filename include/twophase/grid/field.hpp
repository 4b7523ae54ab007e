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
  static constexpr std::size_t count = 2;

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
  T* operator[](std::size_t k) const { return k == 0 ? m : q; }
};

template <class Rows>
void copy_rows(const Rows& from, const Rows& to, interval entries) {
  for (std::size_t k = 0; k < Rows::count; ++k)
    std::copy(from[k] + entries.begin, from[k] + entries.end, to[k] + entries.begin);
}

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

struct field_access;

/// What all fields have: so many rows of numbers, with room for ghost cells at both ends. Under MPI
/// a field holds its rank's part: entry 0 is number `first()` of the whole grid.
template <real T, location Where, std::size_t Rows>
class stored_rows {
 public:
  using value_type = T;
  static constexpr location where = Where;

  const staggered_grid& grid() const { return grid_; }
  const twophase::execution& execution() const { return execution_; }
  std::ptrdiff_t first() const { return first_; }
  std::ptrdiff_t size() const { return size_; }
  double x(std::ptrdiff_t i) const { return grid_.x(Where, first_ + i); }

 protected:
  /// It has no room before `allocate`.
  stored_rows(const staggered_grid& grid, interval cells, twophase::execution policy)
      : grid_(grid),
        execution_(std::move(policy)),
        first_(cells.begin),
        size_(cells.size() + (Where == location::nodes && cells.end == grid.cells() ? 1 : 0)) {}

  friend field_access;

  [[gnu::cold]] void allocate() {
    require_memory(double{Rows * sizeof(T)} * static_cast<double>(size_), size_);
    const index length = (size_ + 2 * margin + widest_batch - 1) & -widest_batch;
    values_ = aligned_vector<T>(Rows * static_cast<std::size_t>(length), T(0));
  }

  std::span<T> row(std::size_t k) { return {values_.data() + start_of(k), extent()}; }
  std::span<const T> row(std::size_t k) const { return {values_.data() + start_of(k), extent()}; }

 private:
  static constexpr index margin = 2 * widest_batch;

  std::size_t start_of(std::size_t k) const { return margin + k * (values_.size() / Rows); }
  std::size_t extent() const { return static_cast<std::size_t>(size_); }

  staggered_grid grid_;
  twophase::execution execution_;
  std::ptrdiff_t first_;
  std::ptrdiff_t size_;
  aligned_vector<T> values_;
};

/// What a solver's buffers need of their fields.
struct field_access {
  template <class Field>
  static Field without_room(const staggered_grid& grid, interval cells, const execution& policy) {
    return Field(grid, cells, policy);
  }
  static void allocate(auto& field) { field.allocate(); }
  static auto& values_of(auto& field) { return field.values_; }
};

}  // namespace detail

template <real T, location Where>
class field : public detail::stored_rows<T, Where, 2> {
 public:
  /// A field of zeros on the whole grid.
  explicit field(const staggered_grid& grid) : field(grid, {0, grid.cells()}, {}) {
    this->allocate();
  }

  primitive<T> operator[](std::ptrdiff_t i) const {
    return to_primitive(conserved<T>{mass().data()[i], momentum().data()[i]});
  }

  std::span<T> mass() { return this->row(0); }
  std::span<const T> mass() const { return this->row(0); }
  std::span<T> momentum() { return this->row(1); }
  std::span<const T> momentum() const { return this->row(1); }

 private:
  friend detail::field_access;

  field(const staggered_grid& grid, detail::interval cells, const twophase::execution& policy)
      : detail::stored_rows<T, Where, 2>(grid, cells, policy) {}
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

template <real T, location Where>
rows<T> rows_of(field<T, Where>& phase) {
  return {phase.mass().data(), phase.momentum().data()};
}

/// All phases of a model at one time.
template <real T, std::size_t Phases>
struct fields {
  using state = std::array<rows<T>, Phases>;
  static constexpr std::size_t row_count = 2 * Phases;

  /// Empty with one phase.
  node_field<T> on_nodes;
  cell_field<T> on_cells;

  /// They have no room before `allocate`.
  [[gnu::cold]] fields(const staggered_grid& grid, interval cells, const execution& policy)
      : on_nodes(field_access::without_room<node_field<T>>(grid, cells, policy)),
        on_cells(field_access::without_room<cell_field<T>>(grid, cells, policy)) {}

  void allocate() {
    if constexpr (Phases == 2) field_access::allocate(on_nodes);
    field_access::allocate(on_cells);
  }

  /// Exchanges the contents, so that references to a solver's fields stay good.
  void swap(fields& other) noexcept {
    field_access::values_of(on_nodes).swap(field_access::values_of(other.on_nodes));
    field_access::values_of(on_cells).swap(field_access::values_of(other.on_cells));
  }

  void copy(const fields& other) {
    field_access::values_of(on_nodes) = field_access::values_of(other.on_nodes);
    field_access::values_of(on_cells) = field_access::values_of(other.on_cells);
  }

  state all() {
    state phases;
    if (Phases == 2) phases.front() = rows_of(on_nodes);
    phases.back() = rows_of(on_cells);
    return phases;
  }
};

}  // namespace detail
}  // namespace twophase
