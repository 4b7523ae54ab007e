#include "processes.hpp"

twophase::execution example::processes(const twophase::execution& within) {
  return within;
}
