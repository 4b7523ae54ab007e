// Real fluids for a line with heat: black oil and PVT tables, with phase change.
#pragma once

#include <twophase/case/table/tab_file.hpp>
#include <twophase/fluid/black_oil.hpp>
#include <twophase/fluid/tabulated_fluid.hpp>
#include <twophase/heat.hpp>
