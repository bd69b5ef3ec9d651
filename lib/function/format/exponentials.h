// Undoing the series that the algebra writes where exponentials cancel.
#ifndef BL_FUNCTION_FORMAT_EXPONENTIALS_H
#define BL_FUNCTION_FORMAT_EXPONENTIALS_H

#include "function/terms/collected.h"

// Given the collected terms of a piece, sets `out` to the same sum with exponentials in place of
// the series that is its group of `length` terms from `first`. Leaves `out` empty if that group is
// no series, or too short to tell them.
blues_status_t bl_undo_series(const bl_terms *terms, size_t first, size_t length, bl_span span,
                              bl_terms *out);

#endif
