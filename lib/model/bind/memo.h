// The source, problem and guesses that were made for one model, kept for those made from it.
//
// Making one can take ten times as long as solving, and a sweep seldom changes them all.
// Each slot is filled once and never changed, so threads may share it; a result is the same either
// way.
#ifndef BL_MODEL_BIND_MEMO_H
#define BL_MODEL_BIND_MEMO_H

#include "operator/graph/graph.h"
#include "problem/bvp.h"

typedef struct bl_memo bl_memo;

// Slot c is for the guess of unknown c.
enum { BL_SOURCE_SLOT = BL_MAX_COMPONENTS, BL_PROBLEM_SLOT, BL_SLOT_COUNT };

// All but one are NULL.
typedef struct {
    blues_function_t *function;
    blues_source_t *source;
    blues_problem_t *problem;
} bl_made;

// What is made of an expression depends on nothing else but its setting, such as a domain, which
// is compared byte by byte.
typedef struct {
    blues_status_t (*make)(bl_graph *graph, bl_id root, const void *setting, bl_made *out);
    const void *setting;
    size_t setting_size;
} bl_recipe;

// NULL if memory runs out. It is counted as a handle is.
bl_memo *bl_memo_create(void);
void bl_memo_free(bl_memo *memo);

// What the recipe gives for an expression, which the caller frees.
blues_status_t bl_memo_make(bl_memo *memo, int slot, bl_recipe recipe, bl_graph *graph, bl_id root,
                            bl_made *out);

#endif
