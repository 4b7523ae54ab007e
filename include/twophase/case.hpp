// Case files and their results. Link the target twophase::case.
#pragma once

#include <twophase/case/case_file.hpp>
#include <twophase/table.hpp>

#ifndef TWOPHASE_COMPILED
#include <twophase/case/case_file_definitions.hpp>
#endif
