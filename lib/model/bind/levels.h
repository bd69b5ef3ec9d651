// Where a model's equations switch or peak in each variable. What to watch is worked out once,
// since a path asks at every stage.
#ifndef BL_MODEL_BIND_LEVELS_H
#define BL_MODEL_BIND_LEVELS_H

#include "operator/features/features.h"

typedef struct {
    int variable;
    bl_watches watches;
} bl_level_watch;

// Start from {0}, and release.
typedef struct {
    bl_level_watch *items;
    size_t count;
    size_t capacity;
} bl_level_watches;

blues_status_t bl_level_watches_add(bl_level_watches *list, const bl_graph *graph, bl_id equation,
                                    int variable);
// As the `levels` of bl_equations.
blues_status_t bl_level_watches_search(const bl_level_watches *list, int variable, double low,
                                       double high, bl_doubles *out);
void bl_level_watches_release(bl_level_watches *list);

#endif
