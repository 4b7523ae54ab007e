// Time series and checkpoints. Link the target twophase::hdf5.
#pragma once

#include <twophase/io/checkpoint.hpp>
#include <twophase/io/pipeline_checkpoint.hpp>
#include <twophase/io/time_series.hpp>
#include <twophase/solver.hpp>
