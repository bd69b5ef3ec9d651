// Constant-coefficient equations with closed-form forcing, one first-order factor at a time.
#include "function/terms/collected.h"

// Dividing by the gap between two rates may magnify a group this much; beyond it a series is used.
static const double MOST_MAGNIFICATION = 256;
// Where no series converges, dividing may magnify it this much and still give full doubles.
static const double WORST_MAGNIFICATION = 1e15;
// The series is tried while gap x width, or else gap / decay, is below these.
static const double SERIES_REACH = 16;
static const double SERIES_RATIO = 0.3;

// Appends the solution of u' - (group's rate - gap) u = group that has the group's own rate.
static blues_status_t divide_by_gap(size_t count, const bl_term *group, bl_cdd gap, bl_terms *out) {
    const int degree = group[count - 1].power;
    bl_term *u = bl_terms_add_group(out, degree, group->rate, group->anchor);
    if (u == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        bl_term_absorb(&u[group[i].power], group[i].coefficient, group[i].noise);
    }
    const double gap_noise =
        BL_TERM_ROUNDING * (1 + bl_cdd_magnitude(group->rate) / bl_cdd_magnitude(gap));
    for (int p = degree; p >= 0; p--) {
        u[p].coefficient = bl_cdd_div(u[p].coefficient, gap);
        u[p].noise += gap_noise;
        if (p > 0) {
            bl_term_absorb(&u[p - 1], bl_cdd_times(u[p].coefficient, bl_dd_of(-p)), u[p].noise);
        }
    }
    return BLUES_OK;
}

// At resonance, the solution is the integral of the group's polynomial.
static void raise_powers(bl_terms *terms, size_t first, bl_cdd rate) {
    for (size_t i = first; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        term->rate = rate;
        term->power++;
        if (term->power > 1) {
            term->coefficient =
                bl_cdd_times(term->coefficient, bl_dd_div(bl_dd_of(1), bl_dd_of(term->power)));
            term->noise += BL_TERM_ROUNDING;
        }
    }
}

// The size of the quotient by the gap, relative to that of the group's integral.
static double magnification(size_t count, const bl_term *group, double gap, double decay,
                            double width) {
    double quotient = 0;
    double integral = 0;
    for (size_t i = count; i-- > 0;) {
        quotient += bl_cdd_magnitude(group[i].coefficient);
        integral += bl_cdd_magnitude(group[i].coefficient);
        for (int p = group[i].power; p > (i > 0 ? group[i - 1].power : 0); p--) {
            quotient *= p / gap;
            integral *= p * bl_extent(p, decay, width) / (p + 1);
        }
    }
    return quotient / (integral * gap * bl_extent(0, decay, width));
}

// Appends the group as a series at the operator's rate, if dividing by the gap would cancel.
static blues_status_t rebase_if_close(size_t count, const bl_term *group, bl_cdd rate, double gap,
                                      double decay, double width, bl_terms *out) {
    const double own_decay = decay > 0 ? fabs(group->rate.re.hi) : 0;
    const double magnified = magnification(count, group, gap, own_decay, width);
    const size_t before = out->count;
    if (magnified > MOST_MAGNIFICATION &&
        (gap * width <= SERIES_REACH || gap <= SERIES_RATIO * decay)) {
        BL_TRY(bl_group_rebase(count, group, rate, decay, width, out));
    }
    if (magnified > WORST_MAGNIFICATION && out->count == before) {
        return BL_FAIL(BLUES_ERROR_PRECISION,
                       "the closed form with a power of %d near z = %g cancels beyond repair; give "
                       "the function by its values instead",
                       group[count - 1].power, group->anchor);
    }
    return BLUES_OK;
}

static blues_status_t integrate_group(size_t count, const bl_term *group, bl_cdd rate, double from,
                                      double to, bl_terms *out) {
    const bl_cdd gap = bl_cdd_sub(group->rate, rate);
    const double size = bl_cdd_magnitude(gap);
    const size_t first = out->count;
    if (size <= BL_TERM_ROUNDING * bl_cdd_magnitude(rate)) {
        BL_TRY(bl_terms_append(out, count, group));
        raise_powers(out, first, rate);
        return BLUES_OK;
    }
    const double inwards = to > from ? -1 : 1;
    const double slower = bl_lesser(inwards * rate.re.hi, inwards * group->rate.re.hi);
    const double decay = group->anchor == from ? bl_greater(slower, 0) : 0;
    const double width = fabs(to - from);
    if (width < INFINITY || decay > 0) {
        BL_TRY(rebase_if_close(count, group, rate, size, decay, width, out));
    } else if (size <= BL_DATA_ROUNDING * bl_cdd_magnitude(rate)) {
        // No series holds all the way, but the rates are meant to be the same.
        BL_TRY(bl_terms_append(out, count, group));
    }
    raise_powers(out, first, rate);
    return out->count > first ? BLUES_OK : divide_by_gap(count, group, gap, out);
}

blues_status_t bl_terms_integrate(bl_cdd rate, const bl_terms *forcing, double from, double to,
                                  const bl_noisy *start, bl_terms *out) {
    const size_t first = out->count;
    for (size_t i = 0, length = 0; i < forcing->count; i += length) {
        length = bl_group_length(forcing->count - i, forcing->items + i);
        BL_TRY(integrate_group(length, forcing->items + i, rate, from, to, out));
    }
    if (isinf(from)) {
        return BLUES_OK;
    }
    bl_cdd free_part = start->value;
    double noise = start->noise;
    if (out->count > first) {
        const bl_noisy forced = bl_terms_value(out->count - first, out->items + first, from);
        free_part = bl_cdd_sub(free_part, forced.value);
        noise += forced.noise;
    }
    const double size = bl_cdd_magnitude(free_part);
    if (size <= noise && size < INFINITY) {
        return BLUES_OK;
    }
    bl_term *mode = bl_terms_add_group(out, 0, rate, from);
    if (mode == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    mode->coefficient = free_part;
    mode->noise = noise / size;
    return BLUES_OK;
}

// The factors act on complex sums, whose real part is taken only at the end.
static blues_status_t apply_factors(const bl_factored *op, const bl_noisy *starts, double from,
                                    double to, bl_terms *forcing, bl_terms *spare, bl_terms *out) {
    for (int j = 0; j < op->order; j++) {
        spare->count = 0;
        BL_TRY(bl_terms_integrate(op->rates[j], forcing, from, to, &starts[j], spare));
        bl_terms *const solved = spare;
        spare = forcing;
        forcing = solved;
    }
    return bl_terms_append(out, forcing->count, forcing->items);
}

static blues_status_t solve(const bl_factored *op, size_t count, const bl_term *forcing,
                            double from, double to, const bl_noisy *starts, bl_terms *out) {
    bl_scratch scratch[2];
    bl_terms *scaled = bl_scratch_start(&scratch[0]);
    bl_terms *spare = bl_scratch_start(&scratch[1]);
    blues_status_t status = BLUES_OK;
    if (count > 0) {
        status =
            bl_terms_append_scaled(scaled, count, forcing, bl_dd_div(bl_dd_of(1), op->leading));
    }
    if (status == BLUES_OK && count > 0 && isfinite(from)) {
        status = bl_terms_collect(scaled, bl_span_between(from, to));
    }
    if (status == BLUES_OK) {
        status = apply_factors(op, starts, from, to, scaled, spare, out);
    }
    bl_terms_release(scaled);
    bl_terms_release(spare);
    return status;
}

blues_status_t bl_terms_respond(const bl_factored *op, size_t count, const bl_term *forcing,
                                bl_terms *out) {
    static const bl_noisy unused[BL_MAX_ORDER];
    return count == 0 ? BLUES_OK : solve(op, count, forcing, -INFINITY, INFINITY, unused, out);
}

blues_status_t bl_terms_solve(const bl_factored *op, size_t count, const bl_term *forcing,
                              double from, double to, const bl_dd *jet, bl_terms *out) {
    // Factor j starts from what the later factors make of the jet.
    bl_noisy starts[BL_MAX_ORDER] = {{.noise = 0}};
    bl_noisy reduced[BL_MAX_ORDER] = {{.noise = 0}};
    for (int i = 0; i < op->order; i++) {
        reduced[i] = (bl_noisy){bl_cdd_of(jet[i]), BL_TERM_ROUNDING * fabs(jet[i].hi)};
    }
    for (int j = op->order - 1; j >= 0; j--) {
        starts[j] = reduced[0];
        for (int i = 0; i < j; i++) {
            reduced[i] = (bl_noisy){
                bl_cdd_sub(reduced[i + 1].value, bl_cdd_mul(op->rates[j], reduced[i].value)),
                reduced[i + 1].noise + bl_cdd_magnitude(op->rates[j]) * reduced[i].noise};
        }
    }
    return solve(op, count, forcing, from, to, starts, out);
}
