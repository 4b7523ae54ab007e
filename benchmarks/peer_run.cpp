// twophase's side of compare_with_clawpack.py: shallow water with g = 1 on [-5, 5].
//
//   peer_run ORDER PERIODIC STEPS DT STATE_FILE
//
// STATE_FILE holds the masses, then the momenta, as raw doubles. The final state replaces them, and
// the seconds that the steps took go to standard output.
#include <twophase/solver.hpp>

#include <chrono>
#include <fstream>
#include <iostream>

namespace {

namespace tp = twophase;

std::vector<double> read_doubles(const std::string& path) {
  std::vector<double> values(std::filesystem::file_size(path) / sizeof(double));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(values.data()), std::ssize(values) * 8);
  return values;
}

template <class Scheme>
void run(bool periodic, int steps, double dt, const std::string& path) {
  const std::vector<double> state = read_doubles(path);
  const std::size_t cells = state.size() / 2;
  const tp::staggered_grid grid{-5, 5, cells};
  const tp::point_values initial{[&](double x) {
    const auto i = static_cast<std::size_t>((x - grid.left()) / grid.dx());
    return tp::to_primitive(tp::conserved{state[i], state[cells + i]});
  }};
  const auto ends = periodic ? tp::boundary<>(tp::periodic{}) : tp::boundary<>(tp::open_end{});
  tp::solver solver{tp::single_phase_model{tp::shallow_water{1.0}},
                    grid,
                    initial,
                    Scheme{},
                    {.fixed_step = dt, .left = ends, .right = ends}};

  const auto start = std::chrono::steady_clock::now();
  solver.advance_to(steps * dt);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

  std::ofstream file(path, std::ios::binary);
  for (const auto values : {solver.fluid().mass(), solver.fluid().momentum()}) {
    file.write(reinterpret_cast<const char*>(values.data()), std::ssize(values) * 8);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 5)
    throw tp::input_error("usage: peer_run ORDER PERIODIC STEPS DT STATE_FILE");
  const auto chosen = words[0] == "1" ? run<tp::first_order<>> : run<tp::muscl_hancock<>>;
  chosen(words[1] == "1", std::stoi(words[2]), std::stod(words[3]), words[4]);
} catch (const std::exception& failure) {
  std::cerr << "error: " << failure.what() << '\n';
  return 1;
}
