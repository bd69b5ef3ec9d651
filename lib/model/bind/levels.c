#include "model/bind/levels.h"

#include "operator/kinds/levels.h"

#include <stdlib.h>

blues_status_t bl_level_watches_add(bl_level_watches *list, const bl_graph *graph, bl_id equation,
                                    int variable) {
    bl_level_watch item = {.variable = variable};
    blues_status_t status = bl_watch_levels(graph, equation, variable, &item.watches);
    const bool is_empty = item.watches.count == 0 && item.watches.edges.count == 0;
    if (status == BLUES_OK && !is_empty) {
        status = bl_reserve(&list->items, &list->capacity, list->count + 1, sizeof *list->items);
    }
    if (status == BLUES_OK && !is_empty) {
        list->items[list->count++] = item;
    } else {
        bl_watches_release(&item.watches);
    }
    return status;
}

blues_status_t bl_level_watches_search(const bl_level_watches *list, int variable, double low,
                                       double high, bl_doubles *out) {
    bl_doubles levels = {0};
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; status == BLUES_OK && low < high && i < list->count; i++) {
        status = list->items[i].variable == variable
                     ? bl_features_append(&list->items[i].watches, low, high, &levels)
                     : BLUES_OK;
    }
    bl_doubles_sort_unique(&levels);
    for (size_t i = 0; status == BLUES_OK && i < levels.count; i++) {
        status = bl_doubles_push(out, levels.items[i]);
    }
    free(levels.items);
    return status;
}

void bl_level_watches_release(bl_level_watches *list) {
    for (size_t i = 0; i < list->count; i++) {
        bl_watches_release(&list->items[i].watches);
    }
    free(list->items);
}
