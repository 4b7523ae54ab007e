// twophase's side of compare_with_clawpack.py, on [-5, 5]: shallow water with g = 1, the gas
// p = m^1.4, or Euler's equations as a user's system.
//
//   peer_run water|polytropic|euler ORDER PERIODIC STEPS DT STATE_FILE
//
// STATE_FILE holds the two or three components one after another, as raw doubles. The final state
// replaces them, and the seconds that the steps took go to standard output.
#include "../examples/euler.hpp"

#include <chrono>
#include <fstream>
#include <iostream>

namespace {

std::vector<double> read_doubles(const std::string& path) {
  std::vector<double> values(std::filesystem::file_size(path) / sizeof(double));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(values.data()), std::ssize(values) * 8);
  return values;
}

template <class Scheme, class Equations>
void run(const Equations& equations, bool periodic, int steps, double dt, const std::string& path) {
  constexpr std::size_t components = tp::law<Equations> ? 2 : 3;
  const std::vector<double> state = read_doubles(path);
  const std::size_t cells = state.size() / components;
  const tp::staggered_grid grid{-5, 5, cells};
  const auto at = [&](double x, std::size_t k) {
    return state[k * cells + static_cast<std::size_t>((x - grid.left()) / grid.dx())];
  };
  const auto timed = [&]<class Model>(const Model& model, const auto& initial) {
    tp::settings<Model> settings{.fixed_step = dt};
    if (periodic) settings.left = settings.right = tp::periodic{};
    tp::solver solver{model, grid, tp::point_values{initial}, Scheme{}, settings};
    const auto start = std::chrono::steady_clock::now();
    solver.advance_to(steps * dt);
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return solver.fluid();
  };
  std::ofstream file(path, std::ios::binary);
  const auto write = [&](std::span<const double> values) {
    file.write(reinterpret_cast<const char*>(values.data()), std::ssize(values) * 8);
  };
  if constexpr (components == 2) {
    const auto fluid = timed(tp::single_phase_model{equations}, [&](double x) {
      return tp::to_primitive(tp::conserved{at(x, 0), at(x, 1)});
    });
    write(fluid.mass());
    write(fluid.momentum());
  } else {
    const auto gas = timed(tp::system_model{equations}, [&](double x) {
      return std::array{at(x, 0), at(x, 1), at(x, 2)};
    });
    for (std::size_t k = 0; k < components; ++k) write(gas.component(k));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 6)
    throw tp::input_error("usage: peer_run MODEL ORDER PERIODIC STEPS DT STATE_FILE");
  const auto run_with = [&]<class Scheme>(const auto& equations, Scheme /*scheme*/) {
    run<Scheme>(equations, words[2] == "1", std::stoi(words[3]), std::stod(words[4]), words[5]);
  };
  const auto run_law = [&](const auto& law) {
    words[1] == "1" ? run_with(law, tp::first_order{}) : run_with(law, tp::muscl_hancock{});
  };
  if (words[0] == "water") {
    run_law(tp::shallow_water{1.0});
  } else if (words[0] == "polytropic") {
    run_law(tp::polytropic{1.4});
  } else if (words[0] == "euler") {
    run_with(euler{}, tp::muscl_hancock{});
  } else {
    throw tp::input_error("the model must be water, polytropic or euler");
  }
} catch (const std::exception& failure) {
  std::cerr << "error: " << failure.what() << '\n';
  return 1;
}
