#include "method/two_sided/half.h"

#include "source/source.h"

// The end state is imposed at every order, so its constant mode is always excluded.
static void sort_modes(bl_half *half, const bl_end_modes *modes) {
    half->excluded = modes->excluded;
    half->kept = (bl_factored){.leading = modes->kept.leading};
    for (int j = 0; j < modes->kept.order; j++) {
        const bl_cdd rate = modes->kept.rates[j];
        bl_factored *factor = rate.re.hi == 0 && rate.im.hi == 0 ? &half->excluded : &half->kept;
        factor->rates[factor->order++] = rate;
    }
}

blues_status_t bl_half_init(bl_half *half, const blues_problem_t *problem, bl_side side,
                            double split, const bl_end_modes *modes, const blues_source_t *source) {
    half->n = problem->nonlinear;
    half->end = &problem->ends[side];
    half->side = side;
    half->split = split;
    half->stiffness = 1;
    sort_modes(half, modes);
    if (half->n->is_polynomial) {
        BL_TRY(bl_operator_about(half->n, half->end->state, 2, &half->nonlinear_terms));
    }
    return bl_half_restrict(half, source->density, &half->density);
}

void bl_half_clear(bl_half *half) {
    blues_operator_free(half->nonlinear_terms);
    blues_function_free(half->density);
    blues_function_free(half->w);
}

double bl_half_critical_rate(const bl_half *half) {
    double rate = 0;
    for (int j = 0; j < half->excluded.order; j++) {
        rate = fmax(rate, -bl_half_direction(half) * half->excluded.rates[j].re.hi);
    }
    return rate;
}

double bl_half_magnify(const bl_half *half, double size, double z) {
    return exp(log(size) + bl_half_critical_rate(half) * fabs(z - half->split));
}

blues_status_t bl_half_restrict(const bl_half *half, const blues_function_t *f,
                                blues_function_t **out) {
    return half->side == BL_LEFT ? bl_function_on(f, -INFINITY, half->split, out)
                                 : bl_function_on(f, half->split, INFINITY, out);
}

blues_status_t bl_fail_slow_remainder(const bl_half *half) {
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "under this closure the two-sided step is undefined: towards z = %g the "
                   "nonlinear terms decay no faster than exp(-%g |z|), the mode that is excluded "
                   "there; pin a value with blues_solver_set_pin, or use blues_solve",
                   half->end->z, bl_half_critical_rate(half));
}
