// Time series and checkpoints. Link the target twophase::hdf5.
#pragma once

#include <twophase/io/checkpoint.hpp>
#include <twophase/io/time_series.hpp>
#include <twophase/solver.hpp>

// A pipeline's checkpoints come with the second of <twophase/pipeline.hpp> and <twophase/hdf5.hpp>.
#define TWOPHASE_INCLUDED_HDF5
#ifdef TWOPHASE_INCLUDED_PIPELINE
#include <twophase/pipeline/run/checkpoint.hpp>
#endif
