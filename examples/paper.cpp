// The figures and tables of Risebro and Ruf (arXiv:1906.00710), beside the library's defaults.
#include "support/paper_setup.hpp"
#include "support/program.hpp"

#include <twophase/exact.hpp>

#include <iomanip>
#include <iostream>

namespace tp = twophase;
namespace fs = std::filesystem;

namespace {

template <class Scheme>
auto run_with_defaults(const tp::riemann_solution<>& exact, const Scheme& scheme,
                       std::ptrdiff_t cells) {
  tp::solver solver{example::paper_model, {-5.0, 5.0, cells}, exact.problem(), scheme};
  solver.advance_to(1.0);
  return solver;
}

/// The paper's four panels. `liquids` are gnuplot's words for the liquid's curves.
void draw_figure(const fs::path& folder, const std::string& stem, const std::string& name,
                 const std::string& title, const std::string& gas, const std::string& liquids) {
  example::plot(folder, name, "1100,760",
                "stem = '" + stem + "'\nset multiplot layout 2,2 title \"" + title + R"(\n"
set xrange [-5:5]; set xlabel 'x'; set offsets 0, 0, graph 0.05, graph 0.05
set key above vertical maxrows 1 samplen 2 width 0; label = 'm v'
do for [k = 2:3] {
  set ylabel word(label, k - 1) . '_G'
  plot stem . '_gas_exact.csv' using 1:k with lines lw 2 lc rgb grey title 'exact', )" +
                    gas + R"(
}
do for [k = 2:3] {
  set ylabel word(label, k - 1) . '_L'
  plot stem . '_liquid_exact.csv' using 1:k with lines lw 2 lc rgb grey title 'exact', )" +
                    liquids + "\n}");
}

std::string curve(const std::string& file, const std::string& style, const std::string& title) {
  return "stem . '_" + file + ".csv' using 1:k with linespoints " + style + " title '" + title +
         "'";
}

void write_exact(const tp::riemann_solution<>& exact, const fs::path& folder,
                 const std::string& stem) {
  const tp::staggered_grid fine{-5.0, 5.0, 2000};
  const tp::point_values gas{[&](double x) { return exact(x, 1.0).gas; }};
  const tp::point_values liquid{[&](double x) { return exact(x, 1.0).liquid; }};
  tp::write_csv(folder / (stem + "_gas_exact.csv"), tp::sample<tp::location::nodes>(fine, gas));
  tp::write_csv(folder / (stem + "_liquid_exact.csv"),
                tp::sample<tp::location::cells>(fine, liquid));
}

void figure(int number, const fs::path& folder) {
  const std::string key = std::to_string(number);
  const std::string stem = "experiment" + key;
  const auto write = [&](const std::string& name, const auto& field) {
    tp::write_csv(folder / (stem + "_" + name + ".csv"), field);
  };
  const auto exact = example::exact_experiment(number);
  write_exact(exact, folder, stem);

  const auto printed = example::run_as_in_paper(number, example::paper_roe, 54, 150);
  const auto nt = example::run_as_in_paper(number, example::paper_nt, 54, 150);
  const auto roe = example::run_as_in_paper(number, tp::first_order{}, 54, 150);
  const auto defaults = run_with_defaults(exact, tp::muscl_hancock{}, 54);
  write("gas_roe", printed.gas());
  write("liquid_roe_printed", printed.liquid());
  write("liquid_nt", nt.liquid());
  write("liquid_roe", roe.liquid());
  write("gas_default", defaults.gas());
  write("liquid_default", defaults.liquid());

  const std::string squares = "pt 5 ps 0.7 lc rgb blue";
  const std::string triangles = "pt 9 ps 0.9 lc rgb orange";
  draw_figure(folder, stem, stem, "Experiment " + key + " as in the paper",
              curve("gas_roe", squares, "Roe"),
              curve("liquid_roe_printed", squares, "printed Roe") + ", " +
                  curve("liquid_nt", triangles, "NT"));
  draw_figure(
      folder, stem, stem + "_default",
      "Experiment " + key + ": the right Roe flux, and the default scheme",
      curve("gas_roe", squares, "Roe") + ", " + curve("gas_default", triangles, "default"),
      curve("liquid_roe", squares, "Roe") + ", " + curve("liquid_default", triangles, "default"));

  std::cout << "\nExperiment " << number << "\n"
            << exact << std::scientific << std::setprecision(1)
            << "Largest distance from the published points: gas "
            << example::distance_from_figure(printed.gas(), key + ",gas,roe") << ", liquid Roe "
            << example::distance_from_figure(printed.liquid(), key + ",liquid,roe") << ", NT "
            << example::distance_from_figure(nt.liquid(), key + ",liquid,nt") << '\n';
}

/// What the paper leaves out: a liquid fan attached to a gas fan, and a liquid shock inside it.
void resonance(const fs::path& folder) {
  const auto exact =
      tp::solve_riemann(example::paper_model, {.left = {.gas = {2, -1}, .liquid = {0.5, -0.5}},
                                               .right = {.gas = {0.3, 1}, .liquid = {0.5, -1}}});
  const auto roe = run_with_defaults(exact, tp::first_order{}, 200);
  write_exact(exact, folder, "resonance");
  tp::write_csv(folder / "resonance_gas_roe.csv", roe.gas());
  tp::write_csv(folder / "resonance_liquid_roe.csv", roe.liquid());
  tp::write_csv(folder / "resonance_liquid_nt.csv",
                run_with_defaults(exact, example::paper_nt, 200).liquid());
  const std::string squares = "pt 5 ps 0.4 lc rgb blue";
  draw_figure(folder, "resonance", "resonance", "A resonant solution, and 200 cells",
              curve("gas_roe", squares, "Roe"),
              curve("liquid_roe", squares, "Roe") + ", " +
                  curve("liquid_nt", "pt 9 ps 0.5 lc rgb orange", "NT"));
  std::cout << "\nResonance\n" << exact;
}

void table(int number, const fs::path& folder) {
  const auto exact = example::exact_experiment(number);
  const auto roe = example::published("paper_tables.csv", std::to_string(number) + ",roe");
  const auto nt = example::published("paper_tables.csv", std::to_string(number) + ",nt");
  std::ostringstream csv;
  csv << "cells";
  for (const char* name : {"published_roe", "printed_roe", "published_nt", "nt", "default_roe",
                           "default_nt", "default"}) {
    csv << ",m_" << name << ",v_" << name;
  }
  std::cout << "Relative L1 errors of the liquid's mass and velocity, in percent\n"
               "      |                    the paper's set-up                    |           the "
               "library's defaults\n"
               "cells   Roe, paper     Roe, here     NT, paper      NT, here           Roe         "
               "   NT MUSCL-Hancock\n"
            << std::fixed << std::setprecision(2);
  for (std::size_t row = 0; row < roe.size(); ++row) {
    const auto n = static_cast<std::ptrdiff_t>(roe[row][0]);
    const auto errors = [&](const auto& solver) {
      return example::percent_errors(solver.liquid(), exact);
    };
    std::cout << std::setw(4) << n;
    csv << '\n' << n;
    for (const auto& [m, v] :
         {std::array{roe[row][1], roe[row][2]},
          errors(example::run_as_in_paper(number, example::paper_roe, n, 4 * n)),
          std::array{nt.at(row)[1], nt.at(row)[2]},
          errors(example::run_as_in_paper(number, example::paper_nt, n, 4 * n)),
          errors(run_with_defaults(exact, tp::first_order{}, n)),
          errors(run_with_defaults(exact, example::paper_nt, n)),
          errors(run_with_defaults(exact, tp::muscl_hancock{}, n))}) {
      std::cout << std::setw(8) << m << std::setw(6) << v;
      csv << ',' << m << ',' << v;
    }
    std::cout << '\n';
  }
  example::write_text(folder / ("errors" + std::to_string(number) + ".csv"), csv.str() + '\n');
}

void draw_errors(const fs::path& folder) {
  example::plot(folder, "errors", "1100,820", R"(
set multiplot layout 2,2 margins 0.08, 0.98, 0.15, 0.95 spacing 0.09, 0.12
set logscale xy; set xrange [14:290]; set xtics (16, 32, 64, 128, 256); set grid
set xlabel 'cells'; set ylabel 'relative L^1 error, %'
set key at screen 0.5, 0.04 center center vertical maxrows 2
do for [e = 1:2] { do for [k = 0:1] {
  file = sprintf('errors%d.csv', e)
  set title sprintf('Experiment %d, liquid %s', e, word('mass velocity', k + 1))
  plot file using 1:2+k with points pt 4 ps 1.5 lc rgb blue title 'Roe, published', \
       file using 1:4+k with lines lw 2 lc rgb blue title 'Roe, as in the paper', \
       file using 1:6+k with points pt 8 ps 1.5 lc rgb orange title 'NT, published', \
       file using 1:8+k with lines lw 2 lc rgb orange title 'NT, as in the paper', \
       file using 1:10+k with lines lw 2 dt 2 lc rgb blue title 'Roe, CFL 0.9', \
       file using 1:12+k with lines lw 2 dt 2 lc rgb orange title 'NT, CFL 0.45', \
       file using 1:14+k with linespoints lw 2 pt 7 lc rgb 'black' title 'default scheme'
  unset key
} })");
}

}  // namespace

int main(int argc, char** argv) {
  std::string folder = "results";
  example::program app{
      "Both experiments of Risebro and Ruf: figures, error tables and exact solutions."};
  app.flag("--output", &folder, "Folder for the results");

  return app.run(argc, argv, [&] {
    example::make_folder(folder);
    for (const int number : {1, 2}) {
      figure(number, folder);
      table(number, folder);
    }
    draw_errors(folder);
    resonance(folder);
    std::cout << "\nThe CSV files and plots are in " << folder << '\n';
  });
}
