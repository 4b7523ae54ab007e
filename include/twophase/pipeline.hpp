// Whole pipelines: full pipes, slugs and risers, in steps that sound does not bound.
#pragma once

#include <twophase/pipeline/run/pipeline_solver.hpp>
#include <twophase/pipeline/run/surge_volume.hpp>
#include <twophase/pipeline/steady/rest.hpp>
#include <twophase/pipeline/steady/steady_line.hpp>
#include <twophase/solver.hpp>

// A pipeline's checkpoints come with the second of <twophase/pipeline.hpp> and <twophase/hdf5.hpp>.
#define TWOPHASE_INCLUDED_PIPELINE
#ifdef TWOPHASE_INCLUDED_HDF5
#include <twophase/pipeline/run/checkpoint.hpp>
#endif
