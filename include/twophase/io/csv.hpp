// CSV files whose numbers read back exactly, in any locale. A file is replaced whole or not at all.
#pragma once

#include <twophase/io/atomic_file.hpp>
#include <twophase/io/columns.hpp>

namespace twophase {

namespace detail {

template <real T>
std::string csv_number(const T& value) {
  if constexpr (std::floating_point<plain_t<T>>) {
    return text_of(static_cast<plain_t<T>>(value));
  } else {
    return static_cast<plain_t<T>>(value).str(limits<T>::max_digits10);
  }
}

template <real T>
[[gnu::noinline]] void append_number(std::string& text, const T& value, std::string_view after) {
  (text += csv_number(value)) += after;
}

/// `row(i, text)` appends one of this rank's `count` rows.
[[gnu::cold]] inline void write_rows(const std::filesystem::path& path, const execution& policy,
                                     std::string_view header, index count,
                                     callback<void(index, std::string&)> row) {
  std::optional<atomic_file> file;
  on_first_rank(policy, [&] { file.emplace(path).write(header); });
  index i = 0;
  const auto next_rows = [&] {
    std::string text;
    for (; i < count && text.size() < 65536; ++i) row(i, text);
    return text;
  };
  funnel(policy, next_rows, [&](const std::string& text) { file->write(text); });
  on_first_rank(policy, [&] { file->commit(); });
}

/// The first column is x.
template <real T>
[[gnu::cold]] void write_table(const std::filesystem::path& path, const execution& policy,
                               callback<double(index)> x, const std::vector<column<T>>& columns) {
  std::string header = "x";
  for (const column<T>& each : columns) header += "," + each.name;
  write_rows(path, policy, header + "\n", columns.front().size, [&](index i, std::string& text) {
    append_number(text, x(i), ",");
    for (const column<T>& each : columns)
      append_number(text, each.value(i), &each == &columns.back() ? "\n" : ",");
  });
}

}  // namespace detail

/// The columns x, m, v.
template <real T, location Where>
void write_csv(const std::filesystem::path& path, const field<T, Where>& phase) {
  const auto row = [&](detail::index i, std::string& text) {
    detail::append_number(text, phase.x(i), ",");
    detail::append_number(text, phase[i].m, ",");
    detail::append_number(text, phase[i].v, "\n");
  };
  detail::write_rows(path, phase.execution(), "x,m,v\n", phase.size(), row);
}

/// The columns x, u0, u1 and so on.
template <real T, std::size_t N>
void write_csv(const std::filesystem::path& path, const system_field<T, N>& field) {
  std::vector<detail::column<T>> columns;
  for (std::size_t k = 0; k < N; ++k)
    columns.push_back({detail::message("u", k), "", location::cells, field.size(),
                       [&field, k](detail::index i) { return field[i][k]; }});
  detail::write_table(
      path, field.execution(), [&](std::ptrdiff_t i) { return field.x(i); }, columns);
}

/// One phase as its field; a system with its own names.
template <class Solver>
  requires requires(const Solver& run) { run.fluid(); }
void write_csv(const std::filesystem::path& path, const Solver& run) {
  if constexpr (detail::system_solver<Solver>) {
    detail::write_table(
        path, run.execution(), [&](std::ptrdiff_t i) { return run.fluid().x(i); },
        detail::system_columns(run));
  } else {
    write_csv(path, run.fluid());
  }
}

/// A two-fluid run, cell by cell: x, the liquid's m and v, holdup, level, pressure, gas_velocity.
template <detail::pipe_solver Solver>
void write_csv(const std::filesystem::path& path, const Solver& run) {
  detail::write_table(
      path, run.execution(), [&](std::ptrdiff_t i) { return run.liquid().x(i); },
      detail::joined(detail::columns_of(run.liquid()), detail::pipe_columns(run)));
}

/// A pipeline, cell by cell: x, holdup, pressure, gas_velocity, liquid_velocity, elevation, and
/// with heat the temperature.
template <class Solver>
  requires requires(const Solver& run) { run.inventory(phase::gas); }
void write_csv(const std::filesystem::path& path, const Solver& run) {
  detail::write_table(
      path, run.execution(), [&](std::ptrdiff_t i) { return run.grid().centre(i); },
      detail::line_columns(run));
}

}  // namespace twophase
