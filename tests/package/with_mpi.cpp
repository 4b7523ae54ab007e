#include <twophase/run/mpi.hpp>

int main() {
  return twophase::mpi().ranks() == 1 ? 0 : 1;
}
