// Exact solutions of Riemann problems, in double precision, and the Godunov flux.
#pragma once

#include <twophase/exact/godunov.hpp>
#include <twophase/exact/single_phase.hpp>
#include <twophase/exact/triangular.hpp>
#include <twophase/exact/wave_builder.hpp>
#include <twophase/solver.hpp>
