#pragma once

#include <twophase/solver.hpp>

twophase::primitive<> middle_of_dam_break();
