// With TWOPHASE_COMPILED, what is marked TWOPHASE_INLINE is only declared. A library has it, whose
// sources also define TWOPHASE_SOURCE.
#pragma once

#ifdef TWOPHASE_COMPILED
#define TWOPHASE_INLINE
#else
#define TWOPHASE_INLINE inline
#endif

#if !defined(TWOPHASE_COMPILED) || defined(TWOPHASE_SOURCE)
#define TWOPHASE_DEFINITIONS
#endif
