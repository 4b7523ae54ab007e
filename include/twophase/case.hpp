// Case files and their results. Link the target twophase::case.
#pragma once

#include <twophase/case/case_file.hpp>
#include <twophase/table.hpp>

#ifdef TWOPHASE_DEFINITIONS
#include <twophase/case/case_file_definitions.hpp>
#endif
