// Sources and guesses that were sampled for one model, kept for those made from it.
//
// Sampling can take ten times as long as solving, and in a sweep the expression seldom changes.
// Each slot is filled once and never changed, so threads may share it; a result is the same either
// way.
#ifndef BL_MODEL_BIND_MEMO_H
#define BL_MODEL_BIND_MEMO_H

#include "operator/graph/graph.h"
#include "problem/bvp.h"

typedef struct bl_memo bl_memo;

// Slot c is for the guess of unknown c.
enum { BL_SOURCE_SLOT = BL_MAX_COMPONENTS };

// One of them is NULL.
typedef struct {
    blues_function_t *function;
    blues_source_t *source;
} bl_sampled;

typedef blues_status_t bl_sampler_of(bl_graph *graph, bl_id root, const double span[2],
                                     bl_sampled *out);

// NULL if memory runs out. It is counted as a handle is.
bl_memo *bl_memo_create(void);
void bl_memo_free(bl_memo *memo);

// What `sample` gives for an expression in z, which the caller frees.
blues_status_t bl_memo_sample(bl_memo *memo, int slot, bl_sampler_of *sample, bl_graph *graph,
                              bl_id root, const double span[2], bl_sampled *out);

#endif
