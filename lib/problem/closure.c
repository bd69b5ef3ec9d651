#include "problem/closure.h"

#include "kernel/kernel.h"
#include "operator/operator.h"
#include "source/source.h"

// One end, while its modes are being sorted.
typedef struct {
    bool infinite;
    bool settled;
    double outwards;
    bl_factored modes;
    bool kept[BL_MAX_ORDER];
    bool state_is_free;
    int conditions;
} end_count;

static double decay_of(const end_count *end, int mode) {
    return -end->outwards * end->modes.rates[mode].re.hi;
}

static void count_end(const bl_boundary *boundary, bl_side side, end_count *end) {
    end->infinite = isinf(boundary->z);
    end->settled = boundary->linearised.settled;
    end->outwards = side == BL_LEFT ? -1 : 1;
    end->modes = boundary->linearised.factored;
    end->state_is_free = false;
    end->conditions = end->infinite ? 0 : boundary->count;
    for (int j = 0; end->infinite && j < end->modes.order; j++) {
        end->kept[j] = decay_of(end, j) > 0;
        end->conditions += !end->kept[j];
    }
}

// The index of a constant mode, or -1.
static int zero_mode(const end_count *end) {
    for (int j = 0; end->infinite && j < end->modes.order; j++) {
        if (end->modes.rates[j].re.hi == 0 && bl_cdd_is_real(end->modes.rates[j])) {
            return j;
        }
    }
    return -1;
}

// A conservation law ties one end state to the other and to the source's mass.
static void drop_conserved_condition(end_count *ends, int order) {
    const bool on_left = zero_mode(&ends[BL_LEFT]) >= 0;
    const bool on_right = zero_mode(&ends[BL_RIGHT]) >= 0;
    const bool too_many = ends[BL_LEFT].conditions + ends[BL_RIGHT].conditions > order;
    if ((on_left && on_right && ends[BL_LEFT].settled && ends[BL_RIGHT].settled) ||
        (too_many && (on_left || on_right))) {
        end_count *end = &ends[on_right ? BL_RIGHT : BL_LEFT];
        end->kept[zero_mode(end)] = true;
        end->state_is_free = true;
        end->conditions--;
    }
}

static int count_free_modes(const end_count *end) {
    int count = 0;
    for (int j = 0; end->infinite && j < end->modes.order; j++) {
        count += decay_of(end, j) > 0;
    }
    return count;
}

static blues_status_t exclude(end_count *end, int mode, const blues_source_t *source) {
    const bl_side side = end->outwards < 0 ? BL_LEFT : BL_RIGHT;
    const double source_decay = source ? bl_function_decay(source->density, side) : INFINITY;
    const double decay = decay_of(end, mode);
    if (source_decay <= decay * (1 + 1e-12)) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the %s closure is undefined for this source: towards %cinfinity it decays "
            "like exp(-%.6g |z|), no faster than the mode exp(-%.6g |z|) that the closure "
            "excludes; use a narrower source, or a pin (blues_solver_set_pin)",
            side == BL_LEFT ? "upstream" : "tail", side == BL_LEFT ? '-' : '+', source_decay,
            decay);
    }
    end->kept[mode] = false;
    end->conditions++;
    return BLUES_OK;
}

// Of several free modes, the slowest is the one that shows far upstream.
static blues_status_t close_upstream(end_count *left, const blues_source_t *source) {
    int slowest = -1;
    for (int j = 0; left->infinite && j < left->modes.order; j++) {
        if (decay_of(left, j) > 0 && (slowest < 0 || decay_of(left, j) < decay_of(left, slowest))) {
            slowest = j;
        }
    }
    if (!left->infinite) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "one more condition is needed, since too many modes decay towards +infinity "
                       "for the state to exclude them; add one at the finite end, or use a pin "
                       "(blues_solver_set_pin)");
    }
    if (slowest < 0 || !bl_cdd_is_real(left->modes.rates[slowest])) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "one more condition is needed, but the upstream closure is undefined: there "
                       "is no single real free mode at -infinity to exclude (%d free); use a pin "
                       "(blues_solver_set_pin)",
                       count_free_modes(left));
    }
    return exclude(left, slowest, source);
}

// The unmatched free mode that is `rate`, or -1. A double root is known only to the square root of
// its coefficients' accuracy, so the test is on the whole characteristic polynomial.
static int find_mode(const end_count *end, bl_cdd rate, const bool *matched) {
    double residual = 1;
    double nearest = 1e-4;
    int match = -1;
    for (int j = 0; j < end->modes.order; j++) {
        const bl_cdd own = end->modes.rates[j];
        const double gap =
            bl_cdd_modulus(bl_cdd_sub(own, rate)) / (bl_cdd_modulus(own) + bl_cdd_modulus(rate));
        residual *= gap;
        if (decay_of(end, j) > 0 && !matched[j] && gap < nearest) {
            nearest = gap;
            match = j;
        }
    }
    return residual < 1e-10 ? match : -1;
}

// Marks the free modes that the kernel also has. They take its rates, which are the more exact,
// and the sum of the changes is returned.
static bl_cdd match_kernel(end_count *right, const bl_factored *kernel, bool *matched) {
    bl_cdd change = bl_cdd_of(bl_dd_of(0));
    for (int i = 0; i < kernel->order; i++) {
        const int match = find_mode(right, kernel->rates[i], matched);
        if (match >= 0) {
            matched[match] = true;
            change = bl_cdd_add(change, bl_cdd_sub(kernel->rates[i], right->modes.rates[match]));
            right->modes.rates[match] = kernel->rates[i];
        }
    }
    return change;
}

static blues_status_t close_tail(end_count *right, const blues_kernel_t *kernel,
                                 const blues_source_t *source) {
    bool matched[BL_MAX_ORDER] = {false};
    bl_cdd change = bl_cdd_of(bl_dd_of(0));
    if (right->infinite && kernel != NULL && kernel->linear != NULL) {
        change = match_kernel(right, &kernel->factored, matched);
    }
    int foreign_count = 0;
    int foreign = 0;
    for (int j = 0; right->infinite && j < right->modes.order; j++) {
        if (decay_of(right, j) > 0 && !matched[j]) {
            foreign_count++;
            foreign = j;
        }
    }
    const int free_count = count_free_modes(right);
    if (foreign_count != 1 || free_count < 2) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the tail closure is undefined: of the %d free modes at +infinity, %d are "
            "modes of the problem's L, and all but one must be; use the upstream closure, "
            "or a pin (blues_solver_set_pin)",
            free_count, free_count - foreign_count);
    }
    // The sum of the rates is well known even where they are not.
    right->modes.rates[foreign] = bl_cdd_of(bl_dd_sub(right->modes.rates[foreign].re, change.re));
    return exclude(right, foreign, source);
}

static void split_modes(const end_count *end, bl_end_modes *out) {
    out->state_is_free = end->state_is_free;
    out->kept.order = out->excluded.order = 0;
    out->kept.leading = bl_dd_of(1);
    out->excluded.leading = end->modes.leading;
    for (int j = 0; end->infinite && j < end->modes.order; j++) {
        bl_factored *factor = end->kept[j] ? &out->kept : &out->excluded;
        factor->rates[factor->order++] = end->modes.rates[j];
    }
}

static blues_status_t refuse_slow_tail(bl_side side) {
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                   "a rate is zero towards %cinfinity, so the tail may fall only as a power of z, "
                   "and has no closed form; use blues_solve",
                   side == BL_LEFT ? '-' : '+');
}

static bool oscillates_undamped(const end_count *end) {
    bool found = false;
    for (int j = 0; end->infinite && j < end->modes.order; j++) {
        found = found || (end->modes.rates[j].re.hi == 0 && !bl_cdd_is_real(end->modes.rates[j]));
    }
    return found;
}

blues_status_t bl_plan_ends(const blues_problem_t *problem, const blues_source_t *source,
                            blues_closure_t wanted, bl_end_plan *out) {
    end_count ends[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        count_end(&problem->ends[side], side, &ends[side]);
        if (ends[side].infinite && source != NULL) {
            BL_TRY(bl_source_require_decay(source, side));
        }
    }
    const int order = problem->nonlinear->order;
    const int counted[2] = {ends[BL_LEFT].conditions, ends[BL_RIGHT].conditions};
    drop_conserved_condition(ends, order);

    const int missing = order - ends[BL_LEFT].conditions - ends[BL_RIGHT].conditions;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bool is_miscounted = missing < 0 || (problem->ends[side].linearised.has_power_modes &&
                                                   !ends[side].state_is_free);
        if (zero_mode(&ends[side]) >= 0 && is_miscounted) {
            return refuse_slow_tail(side);
        }
    }
    if (missing < 0 || missing > 1) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "an equation of order %d needs as many conditions, or one fewer and a "
                       "closure, but the left end gives %d and the right end %d (one for each mode "
                       "that does not decay there); %s",
                       order, counted[BL_LEFT], counted[BL_RIGHT],
                       oscillates_undamped(&ends[BL_LEFT]) || oscillates_undamped(&ends[BL_RIGHT])
                           ? "a mode oscillates for ever, so u cannot settle: add damping, or give "
                             "initial values on an interval"
                           : "check the signs in the equation and the end states");
    }
    if (missing == 1 && wanted == BLUES_CLOSURE_UPSTREAM) {
        BL_TRY(close_upstream(&ends[BL_LEFT], source));
    } else if (missing == 1 && wanted == BLUES_CLOSURE_TAIL) {
        BL_TRY(close_tail(&ends[BL_RIGHT], problem->kernel, source));
    }
    const bool pinned = wanted == BLUES_CLOSURE_PIN;
    out->closure = missing == 1 || pinned ? wanted : BLUES_CLOSURE_NONE;
    out->pin_is_surplus = pinned && missing == 0;
    split_modes(&ends[BL_LEFT], &out->ends[BL_LEFT]);
    split_modes(&ends[BL_RIGHT], &out->ends[BL_RIGHT]);
    return BLUES_OK;
}

// A zero rate tells all only if constants near the end state are steady too, and nothing else is
// slow.
static blues_status_t has_true_rates(const blues_operator_t *op, const bl_boundary *end,
                                     bool *out) {
    const bl_linearisation *linearised = &end->linearised;
    *out = linearised->settled && !linearised->has_power_modes;
    if (*out && linearised->coefficients[0].hi == 0) {
        const double z[2] = {linearised->z, linearised->z};
        const double jets[2 * (BL_MAX_ORDER + 1)] = {end->state,
                                                     end->state + 0.37 * fmax(1, fabs(end->state))};
        double values[2];
        BL_TRY(bl_operator_eval(op, 2, z, jets, values, NULL));
        *out = values[0] == values[1] && linearised->coefficients[1].hi != 0 &&
               (op->autonomous || op->has_callback);
    }
    return BLUES_OK;
}

blues_status_t bl_problem_has_rates(const blues_problem_t *problem, bool *out) {
    *out = true;
    for (bl_side side = BL_LEFT; *out && side <= BL_RIGHT; side++) {
        const bl_boundary *end = &problem->ends[side];
        BL_TRY(isinf(end->z) ? has_true_rates(problem->nonlinear, end, out) : BLUES_OK);
    }
    return BLUES_OK;
}
