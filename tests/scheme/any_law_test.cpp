// Runs with the laws whose values a step keeps in rows.
#include <support/common.hpp>

namespace {

/// Uneven points of m² / 2, which a table follows exactly.
const tp::tabulated_law water_table{
    {0.05, 0.08, 0.14, 0.25, 0.5, 0.6, 1, 1.7, 2, 3.5, 6},
    {0.00125, 0.0032, 0.0098, 0.03125, 0.125, 0.18, 0.5, 1.445, 2, 6.125, 18}};

/// Of the period 1: a smooth part, a shock, a sonic fan, equal masses that collide, and ones that
/// part.
tp::primitive<> all_kinds_of_faces(double x) {
  const double place = x - std::floor(x);
  if (place < 0.3) return {2 + 0.2 * std::sin(20 * place), 0.1 * std::cos(20 * place)};
  if (place < 0.45) return {2, 1};
  if (place < 0.6) return {0.7, 1.6};
  if (place < 0.75) return {0.7, -0.5};
  return {place < 0.9 ? 0.7 : 1.5, 0.5};
}

/// Twenty steps on a ring whose data are moved along by `shift` of its 2,048 cells.
template <class Scheme, class Law, class Path = tp::vector_path<>>
tp::cell_field<> round_the_ring(const Law& law, int shift = 0, Path path = {}) {
  const support::one_phase_data data = [shift](double x) {
    return all_kinds_of_faces(x + shift / 2048.0);
  };
  tp::solver run{tp::single_phase_model{law},
                 {0, 1, 2048},
                 tp::point_values{data},
                 Scheme{},
                 {.fixed_step = 5e-5, .left = tp::periodic{}, .right = tp::periodic{}},
                 path};
  run.advance_to(1e-3);
  return run.fluid();
}

}  // namespace

TEST_CASE("a callable's run is that with a refined quadrature") {
  const tp::pressure_law law{[](auto m) { return pow(m, 1.3) + m; }};
  using refined = tp::muscl_hancock<tp::roe<tp::harten_hyman, tp::refined_gauss_legendre>>;
  CHECK(support::distance(round_the_ring<tp::muscl_hancock<>>(law),
                          round_the_ring<refined>(law, 0, tp::scalar_path{})) < 1e-13);
}

TEST_CASE_TEMPLATE("a table of shallow water runs as that does", Scheme, ALL_SCHEMES) {
  CHECK(support::distance(round_the_ring<Scheme>(water_table),
                          round_the_ring<Scheme>(support::water.law())) < 1e-13);
}

TEST_CASE_TEMPLATE("a cell's bits do not depend on its tile, with a table", Scheme, ALL_SCHEMES) {
  const tp::tabulated_law table{[](double m) { return std::pow(m, 1.4); }, 0.05, 6};
  const tp::cell_field<> here = round_the_ring<Scheme>(table);
  const tp::cell_field<> moved = round_the_ring<Scheme>(table, 37);
  bool same = true;
  for (std::size_t i = 0; i < 2048; ++i) {
    const std::size_t j = (i + 37) % 2048;
    same = same && moved.mass()[i] == here.mass()[j] && moved.momentum()[i] == here.momentum()[j];
  }
  CHECK(same);
}

TEST_CASE("a state that leaves a table is an error that says so") {
  const tp::single_phase_model model{water_table};
  const auto leaves =
      [&](const support::jump& data,
          const tp::settings<tp::single_phase_model<tp::tabulated_law<>>>& ends = {}) {
        return support::refused<tp::state_error>("outside the range of its tabulated law", [&] {
          tp::solver{model, {-1, 1, 50}, data, {}, ends}.advance_to(2);
        });
      };
  CHECK(leaves({{7, 0}, {1, 0}}));
  CHECK(leaves({{1, 0}, {0, 0}}));
  CHECK(leaves({{0.1, -0.4}, {0.1, 0.4}}));
  CHECK(leaves({{1, 0}, {1, 0}}, {.left = tp::given_state{tp::primitive{7.0, 0.0}}}));
  CHECK(leaves({{5, 0}, {5, 0}}, {.left = tp::mass_flow{5.0}}));
}

TEST_CASE_TEMPLATE("no scheme holds a state at the end of a table", Scheme, ALL_SCHEMES) {
  // The shocks leave a depth of 8.7.
  tp::solver run{
      tp::single_phase_model{water_table}, {-1, 1, 200}, support::jump{{4, 2}, {4, -2}}, Scheme{}};
  CHECK(support::caught<tp::state_error>([&] { run.advance_to(0.02); }).cause ==
        tp::state_fault::outside_table);
}

TEST_CASE("a run may start at the very ends of a table") {
  const tp::single_phase_model model{tp::tabulated_law{{1, 2, 3}, {0.5, 2, 4.5}}};
  tp::solver run{model, {-1, 1, 200}, support::dam};
  tp::solver expected{support::water, {-1, 1, 200}, support::dam};
  run.advance_to(0.3);
  expected.advance_to(0.3);
  CHECK(std::abs(run.at(0).m / expected.at(0).m - 1) < 1e-3);
}
