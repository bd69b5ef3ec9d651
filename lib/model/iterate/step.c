// From one order of a system to the next, and what the monitor needs to know of each.
#include "model/iterate/functions.h"
#include "model/iterate/run.h"

// A limit is missed if by this many times the distance that the iteration has left to go.
static const double EVIDENT = 1e3;

static blues_status_t find_remainder(bl_ode_run *r) {
    const bl_ode *s = &r->ode;
    if (r->now[0] != NULL) {
        return BLUES_OK;
    }
    for (int v = 0; v < BL_JET_SIZE && r->order >= BL_LAST_FULL_FORMULA; v++) {
        BL_TRY(r->w[v] != NULL ? bl_function_shorten(&r->w[v]) : BLUES_OK);
    }
    const blues_status_t status =
        bl_graph_on_functions(&r->graph, s->unknowns, r->remainders, r->w, s->domain, r->now);
    bl_functions_clear(status == BLUES_OK ? 0 : BL_MAX_DEGREE, r->now);
    return status;
}

// The factor of a point term is taken from the order before, and at first from the state.
static void gather_points(bl_ode_run *r) {
    const bl_ode *s = &r->ode;
    for (size_t i = 0; i < s->point_terms.count; i++) {
        const bl_point_term *term = &s->point_terms.items[i];
        bl_dd jet[BL_JET_SIZE] = {{0, 0}};
        for (int v = 0; v < s->size; v++) {
            if (r->w[v] != NULL) {
                bl_jet_beside(r->w[v], term->place, BL_LEFT, 0, &jet[v]);
            }
            jet[v] = bl_dd_add(jet[v], r->linear.state[v]);
        }
        bl_ode_evaluate(s, term->place, jet, true);
        bl_forcing *forcing = &r->forcings[term->equation];
        forcing->points[forcing->point_count++] =
            (bl_point){term->place, bl_dd_mul(term->weight, s->at[term->factor].value)};
    }
}

// Sets U from the remainder that is `now`, where NULL stands for 0.
static blues_status_t solve(bl_ode_run *r, blues_function_t **u) {
    const bl_ode *s = &r->ode;
    const bl_dd one = bl_dd_of(1);
    for (int e = 0; e < s->unknowns; e++) {
        bl_forcing *forcing = &r->forcings[e];
        forcing->point_count = 0;
        blues_function_free(forcing->density);
        BL_TRY(bl_function_combine(one, r->drives[e], bl_dd_neg(one), r->now[e], bl_dd_of(0),
                                   &forcing->density));
        blues_function_free(r->before[e]);
        r->before[e] = r->now[e];
        r->now[e] = NULL;
    }
    gather_points(r);
    BL_TRY(bl_responder_run(&r->responder, r->forcings, r->wanted, r->w));
    for (int v = 0; v < BL_JET_SIZE; v++) {
        if (r->w[v] != NULL) {
            bl_forget_earlier_errors(r->w[v], r->drive_error);
        }
    }
    for (int c = 0; c < s->unknowns; c++) {
        const int v = s->firsts[c];
        BL_TRY(bl_function_combine(one, r->w[v], bl_dd_of(0), NULL, r->linear.state[v], &u[c]));
    }
    return BLUES_OK;
}

static blues_status_t step(void *context, blues_function_t **next) {
    bl_ode_run *r = context;
    blues_status_t status = find_remainder(r);
    r->order++;
    status = status == BLUES_OK ? solve(r, next) : status;
    // The monitor blames the source for an order 1 that is not finite, but order 0 has vetted it.
    return status == BLUES_ERROR_NOT_FINITE ? bl_monitor_fail_not_finite(r->monitor) : status;
}

// N U - source is the change in the remainder.
static blues_status_t residual(void *context, double *out) {
    bl_ode_run *r = context;
    BL_TRY(find_remainder(r));
    double largest = 0;
    for (int e = 0; e < r->ode.unknowns; e++) {
        double own = 0;
        BL_TRY(bl_distance(r->now[e], r->before[e], &own));
        largest = fmax(largest, own);
    }
    *out = largest;
    return BLUES_OK;
}

static bl_dd far_constant(const bl_ode_run *r, int v) {
    const bl_side side = r->ode.direction > 0 && !isnan(r->ode.origin) ? BL_RIGHT : BL_LEFT;
    return r->w[v] != NULL ? bl_end_constant(r->w[v], side) : bl_dd_of(0);
}

static double drift(const void *context) {
    const bl_ode_run *r = context;
    double largest = 0;
    for (int c = 0; c < r->ode.unknowns; c++) {
        const double own = far_constant(r, r->ode.firsts[c]).hi;
        largest = fabs(own) > fabs(largest) ? own : largest;
    }
    return largest;
}

// A zero rate lets the orders drift. They must come back to each limit that the model states.
static blues_status_t review(void *context) {
    const bl_ode_run *r = context;
    const bl_ode *s = &r->ode;
    const bl_monitor *monitor = r->monitor;
    bl_dd jet[BL_JET_SIZE] = {{0, 0}};
    for (int v = 0; v < s->size; v++) {
        jet[v] = bl_dd_add(r->linear.state[v], far_constant(r, v));
    }
    bl_ode_evaluate(s, NAN, jet, false);
    for (size_t i = 0; i < s->limits.count && !bl_trend_diverges(monitor->trend); i++) {
        const bl_node_value *limit = &s->at[s->limits.items[i]];
        double slope = 0;
        for (int v = 0; v < s->size; v++) {
            slope += fabs(limit->gradient[v].hi);
        }
        if (fabs(limit->value.hi) > EVIDENT * slope * monitor->distance_left) {
            char state[BL_LIST_SIZE];
            return BL_FAIL(BLUES_ERROR_ILL_POSED,
                           "the orders settle on %s, which misses a limit that the model states; "
                           "drop the limit, or a condition",
                           bl_describe_state(s, jet, state));
        }
    }
    return BLUES_OK;
}

static const bl_scheme plain = {step, residual, drift, review};

static const char *choose_remedy(const bl_ode_run *r) {
    for (int k = 0; k < r->ode.size && isinf(r->ode.domain.right - r->ode.domain.left); k++) {
        if (r->linear.kernel.rates[k].re.hi == 0) {
            return "take a finite interval, as L has an undamped mode, or use blues_model_solve";
        }
    }
    return "use blues_model_solve";
}

// Order 0 is the step from w = 0. Coefficients that vary leave a remainder even there.
static blues_status_t find_first_remainder(bl_ode_run *r) {
    const bl_id zero = BL_ZERO_NODE;
    for (int v = 0; v < BL_JET_SIZE; v++) {
        BL_TRY(r->wanted[v]
                   ? bl_graph_on_functions(&r->graph, 1, &zero, r->w, r->ode.domain, &r->w[v])
                   : BLUES_OK);
    }
    return find_remainder(r);
}

blues_status_t bl_ode_run_start(bl_ode_run *r) {
    const bl_ode *s = &r->ode;
    bl_monitor *monitor = r->monitor;
    monitor->solver->report.scheme = BLUES_SCHEME_PLAIN;
    monitor->scheme = &plain;
    monitor->context = r;
    monitor->remedy = choose_remedy(r);
    monitor->is_relative = true;
    monitor->count = s->unknowns;
    BL_TRY(s->coefficient_count > 0 ? find_first_remainder(r) : BLUES_OK);
    BL_TRY(solve(r, monitor->u));
    double states[BL_MAX_DEGREE];
    for (int c = 0; c < s->unknowns; c++) {
        states[c] = r->linear.state[s->firsts[c]].hi;
    }
    return bl_monitor_start(monitor, states, bl_persistence(s->size, r->linear.kernel.rates));
}
