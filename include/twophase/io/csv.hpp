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

/// The first column is x.
template <real T>
[[gnu::cold]] void write_table(const std::filesystem::path& path, const execution& policy,
                               const std::function<double(index)>& x,
                               const std::vector<column<T>>& columns) {
  std::optional<atomic_file> file;
  on_first_rank(policy, [&] {
    std::string header = "x";
    for (const column<T>& each : columns) header += "," + each.name;
    file.emplace(path).write(header + "\n");
  });

  index i = 0;
  const auto next_rows = [&] {
    std::string text;
    for (; i < columns.front().size && text.size() < 65536; ++i) {
      text += text_of(x(i));
      for (const column<T>& each : columns) text += "," + csv_number(each.value(i));
      text += '\n';
    }
    return text;
  };
  funnel(policy, next_rows, [&](const std::string& text) { file->write(text); });
  on_first_rank(policy, [&] { file->commit(); });
}

}  // namespace detail

/// The columns x, m, v.
template <real T, location Where>
void write_csv(const std::filesystem::path& path, const field<T, Where>& phase) {
  detail::write_table(
      path, phase.execution(), [&](std::ptrdiff_t i) { return phase.x(i); },
      detail::columns_of(phase));
}

template <class Solver>
  requires requires(const Solver& run) { run.fluid(); }
void write_csv(const std::filesystem::path& path, const Solver& run) {
  write_csv(path, run.fluid());
}

/// A two-fluid run, cell by cell: x, the liquid's m and v, holdup, level, pressure, gas_velocity.
template <detail::pipe_solver Solver>
void write_csv(const std::filesystem::path& path, const Solver& run) {
  detail::write_table(
      path, run.execution(), [&](std::ptrdiff_t i) { return run.liquid().x(i); },
      detail::joined(detail::columns_of(run.liquid()), detail::pipe_columns(run)));
}

/// A pipeline, cell by cell: x, holdup, pressure, gas_velocity, liquid_velocity, elevation.
template <class Solver>
  requires requires(const Solver& run) { run.inventory(phase::gas); }
void write_csv(const std::filesystem::path& path, const Solver& run) {
  detail::write_table(
      path, run.execution(), [&](std::ptrdiff_t i) { return run.grid().centre(i); },
      detail::line_columns(run));
}

}  // namespace twophase
