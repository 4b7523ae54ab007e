#include "dam_break.hpp"

// The exact middle state has the depth 1.8485766031, and g = 1.
int main() {
  const double c = twophase::sound_speed(twophase::shallow_water{1.0}, middle_of_dam_break().m);
  return std::abs(c * c - 1.8485766031) < 1e-3 ? 0 : 1;
}
