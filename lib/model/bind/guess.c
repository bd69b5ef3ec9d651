#include "model/bind/guess.h"

#include "model/bind/measure.h"
#include "operator/text/function.h"

// How far a guess that never settles is followed towards an infinite end.
static const double REACH = 256;

static blues_status_t sample(bl_graph *graph, bl_id root, const void *setting, bl_made *out) {
    const double *span = setting;
    const double a = span[BL_LEFT];
    const double b = span[BL_RIGHT];
    const blues_status_t status =
        bl_rough_function_from_graph(graph, root, a, b, "it", &out->function);
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY || isfinite(b - a)) {
        return status;
    }
    const double origin = isfinite(a) ? a : isfinite(b) ? b : 0;
    const double reach = REACH * fmax(1, fabs(origin));
    return bl_rough_function_from_graph(graph, root, fmax(a, origin - reach),
                                        fmin(b, origin + reach), "it", &out->function);
}

blues_status_t bl_guess_function(bl_folded *f, int unknown, blues_function_t **out) {
    const bl_symbol *symbol = bl_syntax_symbol(f->syntax, BL_SYMBOL_UNKNOWN, unknown);
    bl_phrase guess = symbol->setting;
    if (f->instance->start != NULL) {
        *out = bl_retain(f->instance->start->functions[unknown]);
        return BLUES_OK;
    }
    if (guess.node == BL_NO_NODE) {
        return BLUES_OK;
    }
    BL_TRY(bl_folded_add(f, guess, &guess));
    const bool has_constants = (f->graph.nodes[guess.node].uses & BL_USES_SOUGHT) != 0;
    if (f->graph.nodes[guess.node].uses & BL_USES_DELTA) {
        return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, guess,
                          "a guess cannot hold point masses; give a function");
    }
    const bl_id root = bl_put_values(&f->graph, guess.node, &(bl_values){NULL, f->starts}, f->span);
    if (has_constants && f->graph.status == BLUES_ERROR_NOT_FINITE) {
        return BL_FAIL_IN(BLUES_ERROR_NOT_FINITE, f, guess,
                          "the guess for %s has no value; guess each constant in it too",
                          symbol->name);
    }
    bl_made sampled;
    const blues_status_t status =
        bl_memo_make(f->instance->memo, unknown, (bl_recipe){sample, f->span, sizeof f->span},
                     &f->graph, root, &sampled);
    *out = sampled.function;
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY) {
        return status;
    }
    return BL_FAIL_IN(status, f, guess, "the guess for %s cannot be used: %s", symbol->name,
                      blues_error_message());
}

// An auxiliary constant starts at what the guesses give it, since it may be a divisor.
static blues_status_t guess_carried(bl_folded *f, const bl_reduced *reduced, int constant,
                                    const bl_values *guess) {
    bl_graph *graph = &f->graph;
    bl_id carried = reduced->carried[constant];
    const int owner = bl_jet_owner(graph->nodes[graph->nodes[carried].a].index);
    if (owner >= f->unknowns) {
        carried = bl_graph_unary(graph, BL_OP_INTEGRAL, reduced->integrands[owner]);
    }
    const bl_id value = bl_put_values(graph, carried, guess, f->span);
    if (graph->status == BLUES_OK && (value != BL_ZERO_NODE || guess->functions[owner] != NULL)) {
        guess->constants[constant] = graph->nodes[value].value.hi;
    }
    graph->status = graph->status == BLUES_ERROR_MEMORY ? graph->status : BLUES_OK;
    return graph->status;
}

blues_status_t bl_guess_values(bl_folded *f, const bl_reduced *reduced, const bl_values *out) {
    for (int c = 0; c < f->unknowns; c++) {
        BL_TRY(bl_guess_function(f, c, &out->functions[c]));
    }
    for (int k = 0; k < reduced->constants; k++) {
        out->constants[k] = k < f->constants ? f->starts[k] : NAN;
    }
    for (int k = f->constants; k < reduced->constants; k++) {
        BL_TRY(guess_carried(f, reduced, k, out));
    }
    return BLUES_OK;
}
