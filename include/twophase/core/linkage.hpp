// The target twophase::compiled defines TWOPHASE_COMPILED, and builds the files of cmake/compiled/.
// Those alone then hold the functions marked TWOPHASE_INLINE and the instances marked
// TWOPHASE_EXTERN.
#pragma once

#ifdef TWOPHASE_COMPILED
#define TWOPHASE_INLINE
#else
#define TWOPHASE_INLINE inline
#endif

// The file that holds a list of instances makes this empty, and includes the list again.
#define TWOPHASE_EXTERN extern
