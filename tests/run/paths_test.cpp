// The vector and the scalar path agree in float and in double, at any scale of the masses.
#include <support/common.hpp>

namespace {

using cell_values = std::vector<tp::primitive<>>;

struct path_result {
  cell_values cells;
  std::int64_t safe_fluxes;
};

/// Ten steps on cells of size 1. The masses go in times `scale`, and come out over it.
template <class Scheme, class Path, class Law>
path_result ten_steps(const Law& law, const cell_values& start, double scale, double dt) {
  const auto data = [&](double x) {
    const tp::primitive<> u = start.at(std::min(static_cast<std::size_t>(x), start.size() - 1));
    return tp::primitive<>{u.m * scale, u.v};
  };
  const std::ptrdiff_t count = std::ssize(start);
  tp::solver run{tp::single_phase_model{law},
                 {0, static_cast<double>(count), count},
                 tp::point_values{support::one_phase_data(data)},
                 Scheme{},
                 {.fixed_step = dt},
                 Path{}};
  run.advance_to(10 * dt);
  path_result found{{}, run.statistics().safe_fluxes};
  for (std::ptrdiff_t i = 0; i < count; ++i)
    found.cells.push_back({run.fluid()[i].m / scale, run.fluid()[i].v});
  return found;
}

/// Its waves have the same speeds at every scale.
template <std::floating_point T>
tp::shallow_water<T> water_at(double scale) {
  return tp::shallow_water{static_cast<T>(1 / scale)};
}

/// In mass and momentum.
double largest_gap(const path_result& a, const path_result& b) {
  double gap = 0;
  for (std::size_t i = 0; i < a.cells.size(); ++i) {
    const auto& [u, w] = std::pair{a.cells[i], b.cells[i]};
    gap = std::max({gap, std::abs(u.m - w.m), std::abs(u.m * u.v - w.m * w.v)});
  }
  return gap;
}

/// Plateaus that end at multiples of 32 cells, where tiles do, or up to four cells from there.
cell_values random_plateaus(support::random_numbers& random, bool with_dry) {
  cell_values cells;
  for (std::size_t end = 32; end <= 2048; end += 32) {
    const bool dry = with_dry && random.uniform(0, 1) < 0.2;
    const tp::primitive<> u{random.log_uniform(0.1, 1), random.uniform(-2, 2)};
    const auto shift = static_cast<std::size_t>(std::max(random.uniform(-4, 5), 0.0));
    cells.resize(end + shift, dry ? tp::primitive<>{} : u);
  }
  return cells;
}

/// What ten steps may make of rounding: 1e-5 in float.
template <std::floating_point T>
constexpr double rounding = 80 * double{std::numeric_limits<T>::epsilon()};

template <std::floating_point T>
bool counts_as_wet(double mass) {
  return mass > double{tp::detail::tiny<T>()};
}

template <class Scheme, std::floating_point T>
void check_paths() {
  support::random_numbers random(21);
  for (const bool with_dry : {false, true}) {
    const cell_values start = random_plateaus(random, with_dry);
    const path_result unscaled = ten_steps<Scheme, tp::scalar_path>(water_at<T>(1), start, 1, 0.04);
    for (const int power : {-70, -30, 0, 34, 70}) {
      CAPTURE(with_dry);
      CAPTURE(power);
      const double scale = std::ldexp(1, power);
      const auto law = water_at<T>(scale);
      const path_result batches = ten_steps<Scheme, tp::vector_path<>>(law, start, scale, 0.04);
      CHECK(largest_gap(batches, ten_steps<Scheme, tp::scalar_path>(law, start, scale, 0.04)) <
            rounding<T>);
      if (counts_as_wet<T>(scale)) CHECK(largest_gap(batches, unscaled) < rounding<T>);
    }
  }
}

/// The same cells, moved along so that other ones share a tile and a batch.
template <class Scheme, std::floating_point T>
void check_tiles() {
  support::random_numbers random(22);
  cell_values start = random_plateaus(random, true);
  start.insert(start.begin(), 200, start.front());
  for (const double scale : {0x1p-70, 1.0, 0x1p70}) {
    const auto result_from = [&](std::ptrdiff_t first) {
      path_result found = ten_steps<Scheme, tp::vector_path<>>(
          water_at<T>(scale), {start.begin() + first, start.end()}, scale, 0.04);
      found.cells.erase(found.cells.begin(), found.cells.begin() + (200 - first));
      return found;
    };
    CAPTURE(scale);
    const auto same = [](const auto& a, const auto& b) { return a.m == b.m && a.v == b.v; };
    CHECK(std::ranges::equal(result_from(0).cells, result_from(37).cells, same));
  }
}

template <class Scheme, std::floating_point T>
void check_smooth_data() {
  for (const double ripple : {0.0, 1e-6, 0.1}) {
    cell_values start;
    for (int i = 0; i < 300; ++i) start.push_back({1 + ripple * std::sin(0.05 * i), 0.3});
    for (const double scale : {0x1p-70, 0x1p-50, 1.0, 0x1p70}) {
      if (!counts_as_wet<T>(scale)) continue;
      CHECK(
          ten_steps<Scheme, tp::vector_path<>>(water_at<T>(scale), start, scale, 0.2).safe_fluxes ==
          0);
    }
  }
}

template <std::floating_point T>
void check_weno5_beside(double film) {
  cell_values start(1024, {2.7, 0.7});
  start.resize(2048, {film, 0.7});
  const tp::shallow_water water{static_cast<T>(9.81)};
  CHECK(largest_gap(ten_steps<tp::weno5<>, tp::vector_path<>>(water, start, 1, 0.04),
                    ten_steps<tp::weno5<>, tp::scalar_path>(water, start, 1, 0.04)) < rounding<T>);
}

}  // namespace

TEST_CASE_TEMPLATE("both paths give the same, at any scale", Scheme, ALL_SCHEMES) {
  check_paths<Scheme, float>();
  check_paths<Scheme, double>();
}

TEST_CASE_TEMPLATE("a cell's bits do not depend on its tile", Scheme, ALL_SCHEMES) {
  check_tiles<Scheme, float>();
  check_tiles<Scheme, double>();
}

TEST_CASE_TEMPLATE("constant or smooth data need no safe flux", Scheme, ALL_SCHEMES) {
  check_smooth_data<Scheme, float>();
  check_smooth_data<Scheme, double>();
}

TEST_CASE("float finds gas that parts, however heavy it is") {
  cell_values start(100, {1, -2});
  start.resize(104, {1, 2});
  start.resize(200, {0.01, 2});
  const tp::ideal_gas<float> gas{1};
  const path_result unscaled = ten_steps<tp::first_order<>, tp::scalar_path>(gas, start, 1, 0.1);
  for (const double scale : {0x1p34, 0x1p70}) {
    CHECK(largest_gap(ten_steps<tp::first_order<>, tp::vector_path<>>(gas, start, scale, 0.1),
                      unscaled) < 1e-5);
  }
}

TEST_CASE("weno5 gives the same on both paths beside dry ground or a film") {
  for (const double film : {0.0, 1e-4, 1e-8, 1e-12}) {
    CAPTURE(film);
    check_weno5_beside<float>(film);
    check_weno5_beside<double>(film);
  }
}
