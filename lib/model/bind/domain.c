// Finding the ends of a model's domain.
#include "model/bind/domain.h"

#include <stdlib.h>

// Tried in turn for a constant that places an end or a point and has no guess.
static const double TRIAL_STARTS[] = {1, 2, -1, 10, -10, 100, -100, 1e4, -1e4, 0.1, 1e-3};

// Lists the point of each value in the conditions as typed, so that a factor of 0 drops none.
static blues_status_t list_places(bl_folded *f, bl_phrases *places) {
    const bl_graph *typed = &f->syntax->graph;
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; status == BLUES_OK && i < f->conditions.count; i++) {
        const bl_phrase condition = f->syntax->conditions.items[i];
        status = bl_graph_collect(typed, condition.node, BL_OP_AT, &found);
        for (size_t k = 0; status == BLUES_OK && k < found.count; k++) {
            bl_phrase place = {typed->nodes[found.items[k]].b, condition.statement};
            status = bl_folded_add(f, place, &place);
            status = status == BLUES_OK ? bl_phrases_push(places, place) : status;
        }
    }
    free(found.items);
    return status;
}

// Takes the outermost places for the ends. Values at one fixed point are initial values.
static blues_status_t span_places(bl_folded *f, const bl_phrases *places) {
    bool moves = false;
    for (size_t i = 0; i < places->count; i++) {
        const bl_id place = places->items[i].node;
        double z = 0;
        BL_TRY(bl_place_value(&f->graph, place, f->starts, &z));
        moves |= (f->graph.nodes[place].uses & BL_USES_SOUGHT) != 0;
        for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
            if (i == 0 || (side == BL_LEFT ? z < f->span[side] : z > f->span[side])) {
                f->ends[side] = place;
                f->span[side] = z;
            }
        }
    }
    if (f->span[BL_LEFT] == f->span[BL_RIGHT] && !moves) {
        const bl_side open = f->span[BL_RIGHT] == INFINITY ? BL_LEFT : BL_RIGHT;
        f->ends[open] = bl_graph_leaf(&f->graph, BL_OP_INFINITY, open == BL_LEFT);
        f->has_open_end = true;
        f->span[open] = open == BL_LEFT ? -INFINITY : INFINITY;
    }
    return f->graph.status;
}

static blues_status_t find_span(bl_folded *f, const bl_phrases *places, const bl_phrase *ends) {
    if (ends[BL_LEFT].node == BL_NO_NODE) {
        return span_places(f, places);
    }
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        f->ends[side] = ends[side].node;
        BL_TRY(bl_place_value(&f->graph, f->ends[side], f->starts, &f->span[side]));
    }
    return BLUES_OK;
}

// Lists the constants without a guess that these places depend on, and then marks them as 0.
static blues_status_t list_unguessed(bl_folded *f, size_t count, const bl_phrase *places,
                                     bl_ids *unguessed) {
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; status == BLUES_OK && i < count; i++) {
        status = bl_graph_collect(&f->graph, places[i].node, BL_OP_SOUGHT, &found);
        for (size_t k = 0; status == BLUES_OK && k < found.count; k++) {
            const int constant = f->graph.nodes[found.items[k]].index;
            if (isnan(f->starts[constant])) {
                f->starts[constant] = 0;
                status = bl_ids_push(unguessed, constant);
            }
        }
    }
    free(found.items);
    return status;
}

// Rates the domain at these starts: 0 with no width, 1 with a point outside it or by chance on a
// stated end, and otherwise 2.
static blues_status_t try_starts(bl_folded *f, const bl_phrases *places, const bl_phrase *ends,
                                 const bl_ids *unguessed, double start, int *merit) {
    for (size_t k = 0; k < unguessed->count; k++) {
        f->starts[unguessed->items[k]] = start * (double)(k + 1);
    }
    BL_TRY(find_span(f, places, ends));
    const double a = f->span[BL_LEFT];
    const double b = f->span[BL_RIGHT];
    *merit = a < b && (isinf(a) || isinf(b) || isfinite(b - a)) ? 2 : 0;
    for (size_t i = 0; *merit == 2 && i < places->count; i++) {
        double z = 0;
        BL_TRY(bl_place_value(&f->graph, places->items[i].node, f->starts, &z));
        z = bl_snap_to_end(f->span, z);
        const bl_id place = places->items[i].node;
        const bl_id end = f->ends[z == a ? BL_LEFT : BL_RIGHT];
        const bool is_chance =
            ends[BL_LEFT].node != BL_NO_NODE && (z == a || z == b) &&
            ((f->graph.nodes[place].uses ^ f->graph.nodes[end].uses) & BL_USES_SOUGHT);
        *merit = z < a || z > b || is_chance ? 1 : 2;
    }
    return BLUES_OK;
}

static blues_status_t choose_span(bl_folded *f, const bl_phrases *places, const bl_phrase *ends,
                                  bl_ids *unguessed) {
    const bool is_stated = ends[BL_LEFT].node != BL_NO_NODE;
    BL_TRY(list_unguessed(f, is_stated ? 2 : 0, ends, unguessed));
    BL_TRY(list_unguessed(f, places->count, places->items, unguessed));
    int best = 0;
    double start = TRIAL_STARTS[0];
    for (size_t trial = 0; trial < sizeof TRIAL_STARTS / sizeof *TRIAL_STARTS; trial++) {
        int merit = 0;
        BL_TRY(try_starts(f, places, ends, unguessed, TRIAL_STARTS[trial], &merit));
        if (merit == 2) {
            return BLUES_OK;
        }
        start = merit > best ? TRIAL_STARTS[trial] : start;
        best = merit > best ? merit : best;
    }
    BL_TRY(try_starts(f, places, ends, unguessed, start, &best));
    return best > 0
               ? BLUES_OK
               : BL_FAIL_IN(
                     BLUES_ERROR_ARGUMENT, f, is_stated ? ends[BL_LEFT] : places->items[0],
                     "the domain is [%g, %g]; give ends with a < b, and a guess for a free one",
                     f->span[BL_LEFT], f->span[BL_RIGHT]);
}

static blues_status_t read_starts(bl_folded *f) {
    if (f->promoted != BL_NO_PARAMETER) {
        f->starts[f->constants - 1] = f->instance->values[f->promoted];
    }
    for (int k = 0; k < bl_syntax_count(f->syntax, BL_SYMBOL_CONSTANT); k++) {
        bl_phrase guess = bl_syntax_symbol(f->syntax, BL_SYMBOL_CONSTANT, k)->setting;
        f->starts[k] = f->instance->start != NULL ? f->instance->start->constants[k] : NAN;
        if (f->instance->start == NULL && guess.node != BL_NO_NODE) {
            BL_TRY(bl_folded_add(f, guess, &guess));
            BL_TRY(bl_place_value(&f->graph, guess.node, f->starts, &f->starts[k]));
        }
    }
    return BLUES_OK;
}

static blues_status_t find_domain(bl_folded *f, bl_phrases *places, bl_ids *unguessed) {
    bl_phrase ends[] = {f->syntax->ends[BL_LEFT], f->syntax->ends[BL_RIGHT]};
    const char *variable = bl_folded_name(f, BL_SYMBOL_VARIABLE, 0);
    BL_TRY(read_starts(f));
    BL_TRY(list_places(f, places));
    if (ends[BL_LEFT].node != BL_NO_NODE) {
        BL_TRY(bl_folded_add(f, ends[BL_LEFT], &ends[BL_LEFT]));
        BL_TRY(bl_folded_add(f, ends[BL_RIGHT], &ends[BL_RIGHT]));
    } else if (places->count == 0) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the model has no domain and no condition at a point; add conditions, as in "
                       "%s(0) = 1, or a domain, as in %s in [0, 1]",
                       bl_folded_name(f, BL_SYMBOL_UNKNOWN, 0), variable);
    }
    BL_TRY(choose_span(f, places, ends, unguessed));
    for (size_t i = 0; i < places->count; i++) {
        double z = 0;
        bool slides = false;
        BL_TRY(bl_locate_start(f, places->items[i], places->items[i].node, &z, &slides));
        BL_TRY(bl_require_inside(f, places->items[i], z, slides));
    }
    return BLUES_OK;
}

blues_status_t bl_find_domain(bl_folded *f) {
    bl_phrases places = {0};
    bl_ids unguessed = {0};
    const blues_status_t status = find_domain(f, &places, &unguessed);
    free(places.items);
    free(unguessed.items);
    return status;
}
