// Steady stratified flow in a real pipe, and its linear waves.
#pragma once

#include <twophase/exact/steady_flow.hpp>
#include <twophase/solver.hpp>
