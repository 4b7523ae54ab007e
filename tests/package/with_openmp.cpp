#include <twophase/run/threads.hpp>

int main() {
  const auto team = [](std::size_t /*k*/) { return omp_get_num_threads(); };
  return twophase::run_ensemble(1, team, 2).front() == 2 ? 0 : 1;
}
