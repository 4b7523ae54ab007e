// The two experiments of Risebro and Ruf (arXiv:1906.00710), run as they ran them.
#pragma once

#include "../printed_roe.hpp"

#include <twophase/exact/wave_builder.hpp>

#include <fstream>
#include <sstream>

namespace example {

inline const tp::triangular_model paper_model{{.c_g = 1.0, .rho_l = 1.0}};

/// Algorithm 1 for Experiment 1, and Algorithm 2 for Experiment 2.
inline tp::riemann_solution<> exact_experiment(int number) {
  using enum tp::wave_family;
  using enum tp::wave_kind;
  if (number == 1) {
    return tp::wave_builder{paper_model, {.gas = {2.0, 1.5}, .liquid = {3.0, 1.0}}}
        .append(mu1, shock, 3.25)
        .append(lambda1, shock, 2.5)
        .append(mu2, shock, 3.0)
        .solution();
  }
  return tp::wave_builder{paper_model, {.gas = {0.4, 1.5}, .liquid = {0.5, 1.0}}}
      .prepend(mu1, rarefaction, 0.7)
      .append(lambda1, rarefaction, 0.4 * std::exp(-0.3))
      .append(mu2, rarefaction, 0.7)
      .solution();
}

/// Experiment 1 was run from its four printed digits, and Experiment 2 from unrounded data.
inline tp::riemann_problem<> paper_data(int number) {
  if (number == 2) return exact_experiment(2).problem();
  return {.left = {.gas = {2.0, 1.5}, .liquid = {3.0, 1.0}},
          .right = {.gas = {2.5, 1.2764}, .liquid = {3.0, 0.2475}}};
}

inline constexpr tp::staggered paper_roe{tp::first_order{}, tp::first_order{printed_roe{}}};
inline constexpr tp::staggered paper_nt{tp::first_order{}, tp::nessyahu_tadmor{}};

/// Point values and equal steps up to t = 1. The figures have 54 cells and 150 steps, and the
/// tables four times as many steps as cells.
template <class Scheme>
auto run_as_in_paper(int number, const Scheme& scheme, std::ptrdiff_t cells, std::ptrdiff_t steps) {
  tp::solver solver{paper_model,
                    {-5.0, 5.0, cells},
                    tp::point_values{paper_data(number)},
                    scheme,
                    {.fixed_step = 1 / static_cast<double>(steps)}};
  solver.advance_to(1.0);
  return solver;
}

/// The tables' measure: the relative L1 errors of the liquid's mass and velocity, in percent.
inline std::array<double, 2> percent_errors(const tp::cell_field<>& liquid,
                                            const tp::riemann_solution<>& exact) {
  const auto [m, v] = tp::measure_error(liquid, [&](double x) { return exact(x, 1.0).liquid; });
  return {100 * m.relative.l1, 100 * v.relative.l1};
}

/// The numbers that follow `key` in the rows of one of the paper's data files.
inline std::vector<std::array<double, 3>> published(const std::string& name,
                                                    const std::string& key) {
  const std::string path = TWOPHASE_TEST_DATA "/" + name;
  std::ifstream file(path);
  std::vector<std::array<double, 3>> rows;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(key + ",")) continue;
    std::istringstream numbers(line.substr(key.size()));
    for (char comma = 0; double& value : rows.emplace_back()) numbers >> comma >> value;
  }
  if (rows.empty()) throw tp::file_error(tp::file_fault::unreadable, path, "no rows for " + key);
  return rows;
}

/// The largest distance of a field from the published points of "experiment,phase,scheme".
template <class Field>
double distance_from_figure(const Field& field, const std::string& key) {
  const auto points = published("paper_figures.csv", key);
  if (std::ssize(points) != field.size()) throw tp::input_error("the figure has another grid");
  double distance = 0;
  for (std::ptrdiff_t i = 0; const auto& [x, m, v] : points) {
    distance = std::max(
        {distance, std::abs(field.x(i) - x), std::abs(field[i].m - m), std::abs(field[i].v - v)});
    ++i;
  }
  return distance;
}

}  // namespace example
