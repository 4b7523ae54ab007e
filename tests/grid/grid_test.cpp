#include <support/common.hpp>

static_assert(!std::convertible_to<tp::node_field<>, tp::cell_field<>> &&
              !std::is_assignable_v<tp::node_field<>&, tp::cell_field<>>);

namespace {

template <class A, class B>
concept comparable_fields = requires(const A& a, const B& b) { tp::measure_error(a, b); };

static_assert(comparable_fields<tp::cell_field<>, tp::cell_field<>> &&
              !comparable_fields<tp::cell_field<>, tp::node_field<>>);

}  // namespace

TEST_CASE("a grid has N cells between N + 1 nodes") {
  const tp::staggered_grid grid{-5, 5, 54};
  CHECK(tp::node_field<>(grid).mass().size() == 55);
  CHECK(tp::cell_field<>(grid).momentum().size() == 54);
  CHECK(grid.node(27) == 0);
  CHECK(grid.node(54) == 5);
}

TEST_CASE("senseless grids are refused at once") {
  CHECK(support::refused<tp::input_error>("at least 1 cell", [] { tp::staggered_grid{0, 1, 0}; }));
  CHECK(support::refused<tp::input_error>("at least 1 cell", [] { tp::staggered_grid{0, 1, -4}; }));
  CHECK(support::refused<tp::input_error>("reversed", [] { tp::staggered_grid{1, 0, 4}; }));
  CHECK(support::refused<tp::input_error>("finite", [] { tp::staggered_grid{0, HUGE_VAL, 4}; }));
  CHECK(support::refused<tp::limit_error>("limit", [] {
    tp::staggered_grid{0, 1, std::size_t{0} - 1};
  }));
  CHECK(support::refused<tp::limit_error>("told apart", [] {
    tp::staggered_grid{1e15, 1e15 + 1, 100};
  }));
  CHECK(support::refused<tp::limit_error>("memory", [] { tp::detail::require_memory(1e15, 1); }));
}

TEST_CASE("cell averages are exact for a jump and for a quintic") {
  const tp::staggered_grid grid{0, 1, 4};
  const support::jump jump{{2, 1}, {1, -1}, 0.3};
  const auto cells = tp::sample<tp::location::cells>(grid, jump);
  CHECK(cells.mass()[0] == 2);
  CHECK(std::abs(cells.mass()[1] - 1.2) < 1e-15);
  CHECK(std::abs(cells.momentum()[1] - (0.2 * 2 - 0.8)) < 1e-15);
  CHECK(std::abs(tp::sample<tp::location::nodes>(grid, jump).mass()[1] - 1.7) < 1e-15);
  CHECK(tp::sample<tp::location::nodes>(grid, tp::point_values{jump}).mass()[1] == 2);

  const auto quintic = tp::sample<tp::location::cells>(grid, [](double x) {
    return tp::primitive{6 * std::pow(x, 5), 0.0};
  });
  CHECK(std::abs(quintic.mass()[3] - 4 * (1 - std::pow(0.75, 6))) < 1e-14);
}
