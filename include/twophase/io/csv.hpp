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

template <real T, location Where>
[[gnu::cold]] void write_table(const std::filesystem::path& path, const field<T, Where>& phase,
                               const std::vector<column<T>>& columns) {
  const execution& policy = phase.execution();
  std::optional<atomic_file> file;
  on_first_rank(policy, [&] {
    std::string header = "x";
    for (const column<T>& each : columns) header += "," + each.name;
    file.emplace(path).write(header + "\n");
  });

  index i = 0;
  const auto next_rows = [&] {
    std::string text;
    for (; i < phase.size() && text.size() < 65536; ++i) {
      text += text_of(phase.x(i));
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
  detail::write_table(path, phase, detail::columns_of(phase));
}

template <class Solver>
  requires requires(const Solver& run) { run.fluid(); }
void write_csv(const std::filesystem::path& path, const Solver& run) {
  write_csv(path, run.fluid());
}

/// A two-fluid run, cell by cell: x, the liquid's m and v, holdup, level, pressure, gas_velocity.
template <detail::pipe_solver Solver>
void write_csv(const std::filesystem::path& path, const Solver& run) {
  detail::write_table(path, run.liquid(),
                      detail::joined(detail::columns_of(run.liquid()), detail::pipe_columns(run)));
}

}  // namespace twophase
