// Beyond the mesh, v = u - state obeys the linearised equation, excluded(d) kept(d) v = source.
// So kept(d) v is the source's forced response under excluded(d), with no free mode. That gives
// both the conditions at the end of the mesh and the tail itself.
#include "solver/run.h"

static double slowest_decay(const bl_factored *modes, double outwards) {
    double slowest = INFINITY;
    for (int j = 0; j < modes->order; j++) {
        const double decay = -outwards * modes->rates[j].re.hi;
        slowest = decay > 0 && decay < slowest ? decay : slowest;
    }
    return slowest;
}

static void find_rates(const bl_run *run, bl_side side, bl_tail *tail) {
    const bl_end_modes *modes = &run->plan.ends[side];
    const blues_source_t *source = run->system.source;
    const double closed_mode = slowest_decay(&modes->excluded, tail->outwards);
    tail->mode_decay = slowest_decay(&modes->kept, tail->outwards);
    tail->source_decay = source != NULL ? bl_function_decay(source->density, side) : INFINITY;
    tail->growth = isfinite(closed_mode) ? closed_mode : 0;

    const double slowest = fmin(tail->mode_decay, tail->source_decay);
    // The kernel's tail is taken to solve N, so only its product with the source is neglected.
    const bool tail_is_exact = tail->growth > 0 && side == BL_RIGHT;
    tail->net_decay = (tail_is_exact ? tail->source_decay : slowest) + slowest - tail->growth;
}

blues_status_t bl_reset_response(bl_run *run, bl_side side) {
    bl_tail *tail = &run->tails[side];
    bl_terms *response = &run->workspace->responses[side];
    tail->correctable = INFINITY;
    response->count = 0;
    if (tail->source_term_count == 0) {
        return BLUES_OK;
    }
    return bl_terms_respond(&run->plan.ends[side].excluded, tail->source_term_count,
                            tail->source_terms, response);
}

blues_status_t bl_prepare_tails(bl_run *run) {
    const blues_source_t *source = run->system.source;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_boundary *boundary = &run->problem->ends[side];
        bl_tail *tail = &run->tails[side];
        *tail = (bl_tail){.infinite = isinf(boundary->z),
                          .outwards = side == BL_LEFT ? -1 : 1,
                          .is_irregular = tail->is_irregular,
                          .surveyed_reach = tail->surveyed_reach};
        if (!tail->infinite) {
            continue;
        }
        tail->state = boundary->state;
        find_rates(run, side, tail);
        if (source != NULL) {
            const blues_function_t *f = source->density;
            const bl_piece *outer = &f->pieces[side == BL_LEFT ? 0 : f->piece_count - 1];
            tail->source_term_count = outer->term_count;
            tail->source_terms = outer->term_count > 0 ? f->terms + outer->first_term : NULL;
        }
        BL_TRY(bl_reset_response(run, side));
    }
    return BLUES_OK;
}

// The real coefficients of a product of factors with leading coefficient 1, lowest first.
static void multiply_out(const bl_factored *factors, double *coefficients) {
    bl_cdd product[BL_MAX_ORDER + 1] = {bl_cdd_of(bl_dd_of(1))};
    for (int i = 0; i < factors->order; i++) {
        for (int j = i + 1; j >= 0; j--) {
            const bl_cdd lower = j > 0 ? product[j - 1] : bl_cdd_of(bl_dd_of(0));
            product[j] = bl_cdd_sub(lower, bl_cdd_mul(factors->rates[i], product[j]));
        }
    }
    for (int j = 0; j <= factors->order; j++) {
        coefficients[j] = product[j].re.hi;
    }
}

static void project(const bl_run *run, bl_side side, double z, bl_end_rows *rows) {
    const bl_end_modes *modes = &run->plan.ends[side];
    const bl_terms *response = &run->workspace->responses[side];
    const int kept = modes->kept.order;
    bl_dd forced[BL_MAX_ORDER + 1] = {{0}};
    double coefficients[BL_MAX_ORDER + 1] = {0};
    multiply_out(&modes->kept, coefficients);
    rows->count = modes->excluded.order;
    if (response->count > 0 && rows->count > 0) {
        bl_terms_jet(response->count, response->items, z, rows->count - 1, forced);
    }
    for (int i = 0; i < rows->count; i++) {
        for (int j = 0; j <= kept; j++) {
            rows->weights[i][i + j] = coefficients[j];
        }
        rows->values[i] =
            forced[i].hi + rows->weights[i][0] * (run->tails[side].state - run->system.base);
    }
    // The coefficient of d^(kept - j) is about the product of the j fastest rates.
    for (int j = 1; j < kept; j++) {
        rows->reach[j] =
            1 / fmax(fabs(coefficients[kept - j]), pow(fabs(coefficients[0]), (double)j / kept));
    }
}

void bl_set_end_rows(bl_run *run, bl_side side, double z) {
    bl_system *system = &run->system;
    const bl_boundary *boundary = &run->problem->ends[side];
    bl_end_rows *rows = &system->ends[side];
    *rows = (bl_end_rows){.count = boundary->count};
    if (run->tails[side].infinite) {
        project(run, side, z, rows);
    } else {
        for (int i = 0; i < rows->count; i++) {
            for (int j = 0; j < system->op->order; j++) {
                rows->weights[i][j] = boundary->weights[i][j];
            }
            rows->values[i] = boundary->values[i] - boundary->weights[i][0] * system->base;
        }
    }
    // Each row is put in the units of u.
    for (int i = 0; i < rows->count; i++) {
        double size = 0;
        for (int j = system->op->order - 1; j >= 0; j--) {
            size = fmax(size / system->length, fabs(rows->weights[i][j]));
        }
        rows->scales[i] = ldexp(1, -ilogb(size));
        rows->values[i] *= rows->scales[i];
        for (int j = 0; j < system->op->order; j++) {
            rows->weights[i][j] *= rows->scales[i];
        }
    }
}

blues_status_t bl_continue_tail(bl_run *run, bl_side side) {
    const bl_system *system = &run->system;
    bl_tail *tail = &run->tails[side];
    if (!tail->infinite || tail->is_current) {
        return BLUES_OK;
    }
    const double *joins = bl_end_joins(system, &system->iterate, side);
    bl_dd jet[BL_MAX_ORDER] = {{0}};
    for (int j = 0; j < system->mesh.order; j++) {
        jet[j] = bl_dd_of(joins[j]);
    }
    jet[0] = bl_dd_add(jet[0], bl_dd_two_sum(system->base, -tail->state));

    const bl_terms *response = &run->workspace->responses[side];
    bl_terms *terms = &run->workspace->tails[side];
    terms->count = 0;
    BL_TRY(bl_terms_solve(&run->plan.ends[side].kept, response->count, response->items,
                          bl_mesh_end(run, side), tail->outwards * INFINITY, jet, terms));
    size_t kept = 0;
    tail->drift = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (term->rate.re.hi == 0 && bl_cdd_is_real(term->rate)) {
            tail->drift += term->coefficient.re.hi;
        } else {
            terms->items[kept++] = *term;
        }
    }
    terms->count = kept;
    tail->is_current = true;
    return BLUES_OK;
}
