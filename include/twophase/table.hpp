// Tables and surveys, as people and their spreadsheets save them.
#pragma once

#include <twophase/case/table/number_table.hpp>
#include <twophase/solver.hpp>
