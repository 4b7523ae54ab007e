// CMake takes the project's version from here.
#pragma once

#define TWOPHASE_VERSION "1.2.0"
