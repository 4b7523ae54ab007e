// The reading and the run of a case.
#include <twophase/case.hpp>
#include <twophase/case/case_file_definitions.hpp>
