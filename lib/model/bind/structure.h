// The orders of a model's unknowns, and whether its statements are enough to fix them.
#ifndef BL_MODEL_BIND_STRUCTURE_H
#define BL_MODEL_BIND_STRUCTURE_H

#include "model/bind/fold.h"

blues_status_t bl_check_equation_count(const bl_folded *f);
blues_status_t bl_find_orders(bl_folded *f);

// Only a shortage on a finite interval is refused: the solver counts modes, and tries a surplus.
blues_status_t bl_check_condition_count(bl_folded *f);

// Fails with BLUES_ERROR_LIMIT past the solver's limits.
blues_status_t bl_check_size(int components, int state);

// `unknowns`, and every other whose highest derivative is needed to find theirs.
uint64_t bl_coupled_unknowns(const bl_folded *f, uint64_t unknowns);

static inline uint64_t bl_bit(int number) {
    return (uint64_t)1 << number;
}

#endif
