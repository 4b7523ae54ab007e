// A system's states on the cells of a grid: one row for each of its N components.
#pragma once

#include <twophase/grid/initial_data.hpp>

namespace twophase {

namespace detail {

/// The array of `entry(k)`, with no loop for the compiler to keep.
template <std::size_t N, std::invocable<std::size_t> Entry>
auto array_of(const Entry& entry) {
  return [&]<std::size_t... K>(std::index_sequence<K...>) {
    return std::array<std::invoke_result_t<Entry, std::size_t>, N>{entry(K)...};
  }(std::make_index_sequence<N>{});
}

/// A state or a flux, with its arithmetic.
template <number V, std::size_t N>
struct components : std::array<V, N> {
  components() : std::array<V, N>{} {}
  components(const std::array<V, N>& values) : std::array<V, N>(values) {}

  friend components operator+(const components& a, const components& b) {
    return array_of<N>([&](std::size_t k) -> V { return a[k] + b[k]; });
  }
  friend components operator-(const components& a, const components& b) {
    return array_of<N>([&](std::size_t k) -> V { return a[k] - b[k]; });
  }
  friend components operator*(const V& factor, const components& u) {
    return array_of<N>([&](std::size_t k) -> V { return factor * u[k]; });
  }

  auto are_finite() const {
    return [&]<std::size_t... K>(std::index_sequence<K...>) {
      return is_finite(V((... + (*this)[K])));
    }(std::make_index_sequence<N>{});
  }
};

template <real T, class Given, std::size_t N>
components<T, N> in_precision(const std::array<Given, N>& u) {
  return array_of<N>([&](std::size_t k) { return math::constant<T>(u[k]); });
}

/// What `rows` is to a phase.
template <real T, std::size_t N>
struct system_rows : std::array<T*, N> {
  static constexpr std::size_t count = N;

  template <number V = T>
  components<V, N> at(index i) const {
    return array_of<N>([&](std::size_t k) { return load<V>((*this)[k] + i); });
  }

  template <number V>
  void set(index i, const std::array<V, N>& u) const {
    [&]<std::size_t... K>(std::index_sequence<K...>) {
      (put((*this)[K] + i, u[K]), ...);
    }(std::make_index_sequence<N>{});
  }

  system_rows from(index origin) const {
    return {array_of<N>([&](std::size_t k) { return (*this)[k] + origin; })};
  }
};

}  // namespace detail

template <real T, std::size_t N>
class system_field : public detail::stored_rows<T, location::cells, N> {
 public:
  /// A field of zeros on the whole grid.
  explicit system_field(const staggered_grid& grid) : system_field(grid, {0, grid.cells()}, {}) {
    this->allocate();
  }

  std::array<T, N> operator[](std::ptrdiff_t i) const {
    return detail::array_of<N>([&](std::size_t k) { return this->row(k).data()[i]; });
  }

  std::span<T> component(std::size_t k) { return this->row(checked(k)); }
  std::span<const T> component(std::size_t k) const { return this->row(checked(k)); }

  static std::size_t checked(std::size_t k) {
    if (k >= N)
      detail::throw_message<input_error>({"a system of ", N, " has no component number ", k});
    return k;
  }

 private:
  friend detail::field_access;

  system_field(const staggered_grid& grid, detail::interval cells,
               const twophase::execution& policy)
      : detail::stored_rows<T, location::cells, N>(grid, cells, policy) {}
};

namespace detail {

template <real T, std::size_t N>
system_rows<T, N> rows_of(system_field<T, N>& field) {
  return {array_of<N>([&](std::size_t k) { return field.component(k).data(); })};
}

/// What `fields` is to phases.
template <real T, std::size_t N>
struct system_fields {
  using state = std::array<system_rows<T, N>, 1>;
  static constexpr std::size_t row_count = N;

  system_field<T, N> on_cells;

  system_fields(const staggered_grid& grid, interval cells, const execution& policy)
      : on_cells(field_access::without_room<system_field<T, N>>(grid, cells, policy)) {}

  void allocate() { field_access::allocate(on_cells); }
  void swap(system_fields& other) noexcept {
    field_access::values_of(on_cells).swap(field_access::values_of(other.on_cells));
  }
  void copy(const system_fields& other) {
    field_access::values_of(on_cells) = field_access::values_of(other.on_cells);
  }
  state all() { return {rows_of(on_cells)}; }
};

/// Fills this rank's cells with the means of `data(x)`, or its `point_values`.
template <real T, std::size_t N, class Data>
[[gnu::cold]] void discretise(system_field<T, N>& field, const Data& data) {
  const system_rows<T, N> u = rows_of(field);
  const auto value = [&](double x) { return in_precision<T>(data(x)); };
  for (index i = 0; i < field.size(); ++i)
    u.set(i,
          initial_value<T>(data, value, field.grid(), location::cells, field.first() + i, false));
}

}  // namespace detail

/// A system's field from a function that gives a `std::array`.
template <location Where, real T = double, std::invocable<double> Data,
          std::size_t N = std::tuple_size<std::invoke_result_t<const Data&, double>>::value>
  requires(Where == location::cells)
system_field<T, N> sample(const staggered_grid& grid, const Data& data) {
  system_field<T, N> result(grid);
  detail::discretise(result, data);
  return result;
}

}  // namespace twophase
