// A name from a model, as each language spells it.
#ifndef BL_FUNCTION_FORMAT_SPELLING_H
#define BL_FUNCTION_FORMAT_SPELLING_H

#include "core/private.h"

#include <blues/function.h>

enum { BL_SPELLING_SIZE = 256 };

// In LaTeX, theta1 and θ₁ are \theta_{1}, and flux is \mathit{flux}. In code, θ₁ is theta1. `name`
// is in UTF-8, and the result need not be valid in the language.
BL_SHARED const char *bl_spell(blues_language_t language, const char *name,
                               char out[BL_SPELLING_SIZE]);

#endif
