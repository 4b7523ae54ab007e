// Pipelines with reservoirs, sources, leaks, valves and pumps.
#pragma once

#include <twophase/pipeline.hpp>
#include <twophase/pipeline/equipment/pump.hpp>
#include <twophase/pipeline/equipment/sources.hpp>
#include <twophase/pipeline/equipment/valves.hpp>
#include <twophase/pipeline/steady/operating_points.hpp>
