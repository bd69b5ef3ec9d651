#include "model/iterate/scheme.h"

#include "model/iterate/functions.h"
#include "model/iterate/run.h"

static blues_status_t want_variables(bl_ode_run *r, const bl_graph *graph, bl_id root) {
    bl_ids found = {0};
    const blues_status_t status = bl_graph_collect(graph, root, BL_OP_U, &found);
    for (size_t i = 0; i < found.count && status == BLUES_OK; i++) {
        r->wanted[graph->nodes[found.items[i]].index] = true;
    }
    free(found.items);
    return status;
}

static blues_status_t set_drives(bl_ode_run *r) {
    const bl_ode *s = &r->ode;
    BL_TRY(bl_graph_start(&r->graph));
    BL_TRY(bl_find_remainders(s, r->linear.state, &r->graph, r->remainders));
    r->monitor->source_pieces = s->point_terms.count;
    for (int e = 0; e < s->unknowns; e++) {
        const bl_dd at_state = r->linear.is_at_rest ? s->levels[e] : s->at[s->n[e]].value;
        BL_TRY(bl_function_combine(bl_dd_of(1), s->sources[e], bl_dd_of(0), NULL,
                                   bl_dd_neg(at_state), &r->drives[e]));
        r->drive_error = fmax(r->drive_error, bl_function_relative_error(r->drives[e]));
        r->monitor->source_pieces += r->drives[e]->piece_count;
        r->forcings[e].points = bl_allocate(s->point_terms.count + 1, sizeof(bl_point));
        BL_TRY(r->forcings[e].points != NULL ? BLUES_OK : bl_out_of_memory());
        r->wanted[s->firsts[e]] = true;
        BL_TRY(want_variables(r, &r->graph, r->remainders[e]));
    }
    for (size_t i = 0; i < s->coefficient_count; i++) {
        r->monitor->source_pieces += s->coefficients[i].function->piece_count;
    }
    for (size_t i = 0; i < s->point_terms.count; i++) {
        BL_TRY(want_variables(r, &s->graph, s->point_terms.items[i].factor));
    }
    return BLUES_OK;
}

static blues_status_t check_scheme(const bl_ode_run *r) {
    const bl_ode *s = &r->ode;
    const char *variable = bl_ode_name(s, BL_SYMBOL_VARIABLE, 0);
    bool is_linear = true;
    bool is_driven = s->point_terms.count > 0 || s->coefficient_count > 0;
    for (int e = 0; e < s->unknowns; e++) {
        is_linear &= r->remainders[e] == BL_ZERO_NODE;
        is_driven |= r->drives[e]->piece_count > 1 || r->drives[e]->pieces->count > 0;
        if (r->wanted[s->size + e] && s->point_terms.count > 0) {
            return BL_FAIL(
                BLUES_ERROR_UNSUPPORTED,
                "with a delta the iteration needs a constant coefficient for the highest "
                "derivative of %s; divide by it, or use blues_model_solve",
                bl_ode_name(s, BL_SYMBOL_UNKNOWN, e));
        }
    }
    if (!r->linear.is_at_rest && !is_linear && isinf(s->domain.right - s->domain.left)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "from its initial values the solution settles on no stable state, so there "
                       "is none to take L at; give a finite interval, as in %s in [%g, %g]",
                       variable, fmin(s->origin, s->origin + s->direction),
                       fmax(s->origin, s->origin + s->direction));
    }
    if (isnan(s->origin) && !is_driven) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the model has no source, so every order is its end state; for a soliton, "
                       "use blues_model_solve with a guess");
    }
    return BLUES_OK;
}

static blues_status_t iterate(bl_ode_run *r, const bl_instance *instance, int order) {
    const bl_ode *s = &r->ode;
    BL_TRY(bl_ode_pose(instance, &r->ode));
    BL_TRY(bl_find_state(&r->ode, &r->linear));
    BL_TRY(set_drives(r));
    BL_TRY(check_scheme(r));
    BL_TRY(bl_responder_start(s, &r->linear, &r->responder));
    BL_TRY(bl_ode_run_start(r));
    return bl_monitor_reach(r->monitor, order);
}

static blues_status_t finish(bl_ode_run *r, blues_status_t status) {
    for (int e = 0; e < BL_MAX_DEGREE; e++) {
        blues_function_free(r->forcings[e].density);
        free(r->forcings[e].points);
    }
    bl_functions_clear(BL_MAX_DEGREE, r->drives);
    bl_functions_clear(BL_MAX_DEGREE, r->now);
    bl_functions_clear(BL_MAX_DEGREE, r->before);
    bl_functions_clear(BL_JET_SIZE, r->w);
    bl_graph_release(&r->graph);
    bl_responder_release(&r->responder);
    bl_ode_release(&r->ode);
    free(r);
    return status;
}

blues_status_t bl_iterate_system(const bl_instance *instance, int order, bl_monitor *monitor) {
    bl_ode_run *r = calloc(1, sizeof *r);
    if (r == NULL) {
        return bl_out_of_memory();
    }
    r->monitor = monitor;
    return finish(r, iterate(r, instance, order));
}

blues_status_t bl_ode_state(const bl_instance *instance, double *state) {
    bl_ode_run *r = calloc(1, sizeof *r);
    if (r == NULL) {
        return bl_out_of_memory();
    }
    blues_status_t status = bl_ode_pose(instance, &r->ode);
    status = status == BLUES_OK ? bl_find_state(&r->ode, &r->linear) : status;
    for (int c = 0; c < r->ode.unknowns && status == BLUES_OK; c++) {
        state[c] = r->linear.state[r->ode.firsts[c]].hi;
    }
    return finish(r, status);
}
