// The infinite end of one equation with constant rates. Beyond the mesh, v = u - state obeys the
// linearised equation, excluded(d) kept(d) v = source. So kept(d) v is the source's forced response
// under excluded(d), with no free mode: the asymptotic conditions of Lentini and Keller, SIAM J.
// Numer. Anal. 17 (1980).
#include "solver/ends/end.h"

#include "operator/operator.h"
#include "solver/base/tuning.h"
#include "source/source.h"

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

static blues_status_t pose(bl_end *end, const bl_candidate *start) {
    bl_tail *tail = &end->tail;
    (void)start;
    if (end->outline.rows > 0) {
        bl_tail_jet(&end->response, end->cut, end->outline.rows - 1, tail->values);
    }
    tail->values[0] += tail->weights[0] * (tail->state - end->both->frame.bases[0]);
    tail->is_current = false;
    return BLUES_OK;
}

static blues_status_t eval(bl_end *end, const double *states, double *values, double *slopes) {
    const bl_tail *tail = &end->tail;
    const int count = end->both->task.shape->states;
    for (int i = 0; i < end->outline.rows; i++, slopes += count) {
        values[i] = -tail->values[i];
        for (int s = 0; s < count; s++) {
            slopes[s] = s >= i && s - i <= tail->modes->kept.order ? tail->weights[s - i] : 0;
            values[i] += slopes[s] * states[s];
        }
    }
    return BLUES_OK;
}

// The lowest degree of N past 1: INFINITY for a linear polynomial, and 2 if it is not known.
static double lowest_nonlinear_degree(const blues_operator_t *op) {
    double lowest = op->is_polynomial ? INFINITY : 2;
    for (size_t i = 0; op->is_polynomial && i < op->monomial_count; i++) {
        const int degree = bl_monomial_degree(&op->monomials[i]);
        lowest = degree > 1 ? fmin(lowest, degree) : lowest;
    }
    return lowest;
}

// How far the tail must be followed before its nonlinear terms are negligible.
static double first_extent(const bl_end *end, double mode_height, double source_height) {
    const bl_end_task *task = &end->both->task;
    const double degree = lowest_nonlinear_degree(task->bvp->problem->nonlinear);
    if (isinf(degree) || isinf(end->tail.net_decay)) {
        return 0;
    }
    if (end->outline.growth > 0) {
        const double goal = log(bl_tuning.closure_cut_share * task->tolerance);
        return fmin((source_height + mode_height - goal) / end->tail.net_decay,
                    bl_tail_longest(end));
    }
    const double goal =
        log(bl_tuning.cut_share * task->tolerance) / (end->tail.state == 0 ? degree : 2);
    return fmax((mode_height - goal) / end->outline.mode_decay,
                (source_height - goal) / end->outline.source_decay);
}

static blues_status_t verify(bl_end *end, const bl_collocation *system, const double *x,
                             double explained, double *error) {
    const bl_tail *tail = &end->tail;
    BL_TRY(bl_tail_continue(end, bl_states_at(system, x, bl_end_edge(system, end->side))));
    const double miss = fabs(tail->drift) / bl_scale(system, 0);
    *error += miss;
    if (miss <= explained) {
        return BLUES_OK;
    }
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "the solution reaches %.15g at the %s end, not %.15g. The zero rate there is "
                   "a conservation law, so change that state or the source's mass",
                   tail->state + tail->drift, end->side == BL_LEFT ? "left" : "right", tail->state);
}

static double slowest_decay(const bl_factored *modes, double outwards) {
    double slowest = INFINITY;
    for (int j = 0; j < modes->order; j++) {
        const double decay = -outwards * modes->rates[j].re.hi;
        slowest = decay > 0 && decay < slowest ? decay : slowest;
    }
    return slowest;
}

static void find_decays(bl_end *end) {
    const blues_source_t *source = end->both->task.bvp->source;
    bl_outline *outline = &end->outline;
    const double closed_mode = slowest_decay(&end->tail.modes->excluded, bl_outwards(end->side));
    outline->mode_decay = slowest_decay(&end->tail.modes->kept, bl_outwards(end->side));
    outline->source_decay =
        source != NULL ? bl_function_decay(source->density, end->side) : INFINITY;
    outline->growth = isfinite(closed_mode) ? closed_mode : 0;

    const double slowest = fmin(outline->mode_decay, outline->source_decay);
    // The kernel's tail is taken to solve N, so only its product with the source is neglected.
    const bool tail_is_exact = outline->growth > 0 && end->side == BL_RIGHT;
    end->tail.net_decay =
        (tail_is_exact ? outline->source_decay : slowest) + slowest - outline->growth;
}

static blues_status_t start_tail(bl_end *end, const blues_problem_t *problem) {
    static const bl_end_kind closed_form = {first_extent, pose,           eval,  bl_tail_measure,
                                            bl_tail_mend, bl_tail_append, verify};
    const bl_end_task *task = &end->both->task;
    bl_tail *tail = &end->tail;
    *tail = (bl_tail){.linearised = &problem->ends[end->side].linearised,
                      .modes = &end->both->plan.ends[end->side],
                      .state = problem->ends[end->side].state};
    if (task->bvp->source != NULL) {
        tail->source = bl_end_terms(task->bvp->source->density, end->side);
    }
    end->kind = &closed_form;
    end->outline.rows = tail->modes->excluded.order;
    const bl_factored *all = &tail->linearised->factored;
    for (end->outline.rate_count = 0; end->outline.rate_count < all->order;
         end->outline.rate_count++) {
        const bl_cdd rate = all->rates[end->outline.rate_count];
        end->outline.rates[end->outline.rate_count] = (bl_rate){rate.re.hi, rate.im.hi};
    }
    find_decays(end);

    const int kept = tail->modes->kept.order;
    multiply_out(&tail->modes->kept, tail->weights);
    for (int s = 0; s < task->shape->states; s++) {
        end->rest[s] = s == 0 ? tail->state : 0;
        // The coefficient of d^(kept - s) is about the product of the s fastest rates.
        end->reach[s] = s > 0 && s < kept ? 1 / fmax(fabs(tail->weights[kept - s]),
                                                     pow(fabs(tail->weights[0]), (double)s / kept))
                                          : 0;
    }
    end->both->frame.reach[end->side] = end->reach;
    return bl_tail_reset(end);
}

// 1 over the geometric mean of the end rates.
static double typical_length(const bl_ends *ends) {
    double product = 1;
    int count = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_outline *outline = &ends->sides[side].outline;
        for (int j = 0; j < outline->rate_count; j++) {
            const double speed = fabs(outline->rates[j].re) + fabs(outline->rates[j].im);
            product *= speed > 0 ? speed : 1;
            count += speed > 0;
        }
    }
    const double end =
        ends->task.bvp->ends[ends->sides[BL_LEFT].outline.infinite ? BL_RIGHT : BL_LEFT];
    if (count == 0) {
        return isnormal(end) ? fabs(end) : 1;
    }
    return pow(product, -1.0 / count);
}

// The unknown is measured from the state where a closure magnifies errors.
static blues_status_t choose_base(bl_ends *ends) {
    const bl_outline *left = &ends->sides[BL_LEFT].outline;
    const bl_outline *right = &ends->sides[BL_RIGHT].outline;
    const bl_end *end = &ends->sides[left->growth > 0 || !right->infinite ? BL_LEFT : BL_RIGHT];
    const double jet[BL_MAX_ORDER + 1] = {end->tail.state};
    // A finite end may be singular at u = 0, which a base would blur.
    ends->frame.bases[0] =
        (left->infinite && right->infinite) || end->outline.growth > 0 ? jet[0] : 0;
    if (end->outline.growth > 0 && jet[0] != 0) {
        return bl_operator_eval(ends->task.bvp->problem->nonlinear, 1, &end->tail.linearised->z,
                                jet, ends->frame.plateau_values, NULL);
    }
    return BLUES_OK;
}

blues_status_t bl_tails_suit(const bl_bvp *bvp, bool *out) {
    *out = false;
    for (bl_side side = BL_LEFT; bvp->source != NULL && side <= BL_RIGHT; side++) {
        BL_TRY(isinf(bvp->ends[side]) ? bl_source_require_decay(bvp->source, side) : BLUES_OK);
    }
    return bvp->problem != NULL ? bl_problem_has_rates(bvp->problem, out) : BLUES_OK;
}

blues_status_t bl_tails_start(bl_ends *ends) {
    const bl_bvp *bvp = ends->task.bvp;
    BL_TRY(bl_plan_ends(bvp->problem, bvp->source, ends->task.choices.closure, &ends->plan));
    ends->closure = ends->plan.closure;
    for (bl_end *end = ends->sides; end < ends->sides + 2; end++) {
        ends->conserve = ends->conserve || ends->plan.ends[end->side].state_is_free;
        BL_TRY(end->outline.infinite ? start_tail(end, bvp->problem) : BLUES_OK);
    }
    ends->frame.length = typical_length(ends);
    for (bl_end *end = ends->sides; end < ends->sides + 2; end++) {
        const double jet[BL_MAX_ORDER + 2] = {end->tail.state};
        end->outline.anchor = bl_core_end(end);
        BL_TRY(end->outline.infinite
                   ? bl_find_regrowth(end, jet, 0.1 * ends->frame.length, &end->outline.anchor)
                   : BLUES_OK);
        end->outline.is_irregular = end->outline.anchor != bl_core_end(end);
    }
    return choose_base(ends);
}
