// Steady stratified flow in a real pipe, and its linear waves.
#pragma once

#include <twophase/solver.hpp>
#include <twophase/steady/steady_flow.hpp>
