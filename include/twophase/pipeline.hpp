// Whole pipelines: full pipes, slugs and risers, in steps that sound does not bound.
#pragma once

#include <twophase/run/pipeline_solver.hpp>
#include <twophase/run/steady_line.hpp>
#include <twophase/run/surge_volume.hpp>
#include <twophase/solver.hpp>
#include <twophase/stepper/pipeline/rest.hpp>
