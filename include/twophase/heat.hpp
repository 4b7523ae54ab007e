// Pipelines with a temperature: fluids, walls and the balance of energy.
#pragma once

#include <twophase/fluid/natural_gas.hpp>
#include <twophase/fluid/thermal_gas.hpp>
#include <twophase/fluid/thermal_liquid.hpp>
#include <twophase/pipeline.hpp>
#include <twophase/pipeline/heat/fingerprint.hpp>
#include <twophase/pipeline/heat/steady.hpp>
