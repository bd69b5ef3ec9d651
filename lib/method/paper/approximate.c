// The approximation of order 0: U = B * psi.
#include "method/paper/paper.h"

#include "kernel/kernel.h"
#include "source/source.h"

#include <blues/method.h>
#include <float.h>

// Masses that agree to this share are equal, even for a source that is held exactly.
static const double MASS_ROUNDING = 1e-12;

// f(-inf) - f(+inf), leaving out any undamped oscillation.
static bl_dd rise(const blues_function_t *f) {
    return bl_dd_sub(bl_end_constant(f, BL_LEFT), bl_end_constant(f, BL_RIGHT));
}

static bl_dd front_height(const blues_problem_t *problem) {
    return bl_dd_two_sum(problem->ends[BL_LEFT].state, -problem->ends[BL_RIGHT].state);
}

blues_status_t bl_needed_mass(const blues_problem_t *problem, bool *is_any, bl_dd *out) {
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (isinf(bl_function_limit(problem->kernel->function, 0, side))) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the kernel grows without bound towards z = %g, so B * source cannot "
                           "have the end state there; give a bounded kernel",
                           problem->ends[side].z);
        }
    }
    const bl_dd kernel_rise = rise(problem->kernel->function);
    const bl_dd height = front_height(problem);
    *is_any = kernel_rise.hi == 0;
    if (*is_any && height.hi != 0) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the kernel has no plateau, so B * source cannot join the end states %g and "
                       "%g; give a kernel whose L has no undifferentiated term",
                       problem->ends[BL_LEFT].state, problem->ends[BL_RIGHT].state);
    }
    *out = *is_any ? bl_dd_of(0) : bl_dd_div(height, kernel_rise);
    return BLUES_OK;
}

// Roughly how far rounding and fitting can move the mass.
static double mass_error(const blues_source_t *source) {
    const blues_function_t *density = source->density;
    double gross = 0;
    for (size_t i = 0; i < density->piece_count; i++) {
        double width = density->edges[i + 1] - density->edges[i];
        if (isinf(width)) {
            width = 1 / bl_function_decay(density, i == 0 ? BL_LEFT : BL_RIGHT);
        }
        gross += width * bl_piece_bound(density, i);
    }
    const double of_fit = bl_function_relative_error(density) * gross;
    for (size_t i = 0; i < source->point_count; i++) {
        gross += fabs(source->points[i].mass.hi);
    }
    return 8 * DBL_EPSILON * gross + of_fit;
}

bool bl_mass_matches(const blues_source_t *source, bl_dd mass, bl_dd needed) {
    const double gap = fabs(bl_dd_sub(mass, needed).hi);
    if (gap <= MASS_ROUNDING * fabs(needed.hi)) {
        return true;
    }
    return source != NULL && gap <= mass_error(source);
}

// Under a conservation law N needs one mass too, and where L needs another, L must give way.
static blues_status_t refuse_mass(const blues_problem_t *problem, double mass, bl_dd needed) {
    bl_conservation law;
    BL_TRY(bl_find_conservation(problem, &law));
    const double left = problem->ends[BL_LEFT].state;
    const double right = problem->ends[BL_RIGHT].state;
    bl_set_message("the source has mass %.15g, but B * source has the end states %g and %g only "
                   "for mass %.15g",
                   mass, left, right, needed.hi + 0.0);
    const bool is_solvable = bl_conservation_allows(&law, mass);
    const char *other_ways =
        is_solvable ? ", or use blues_solve or blues_iterate at order 1 or more" : "";
    if (bl_conservation_allows(&law, needed.hi)) {
        const char *remedy = "normalise it with blues_source_normalise";
        if (mass == 0 || needed.hi == 0) {
            remedy = "give a source of that mass";
        } else if (!bl_mass_matches(NULL, bl_dd_of(1), needed)) {
            remedy = "give it that mass with blues_source_normalise and blues_source_scale";
        }
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "%s; %s%s", blues_error_message(), remedy, other_ways);
    }
    if (law.mass == 0) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "%s; N is a conservation law that needs mass 0, for which no B * source is "
                       "a front, so use blues_solve with that mass",
                       blues_error_message());
    }
    return BL_FAIL(BLUES_ERROR_ARGUMENT,
                   "%s; N is a conservation law that needs mass %.12g, so %s that mass and take "
                   "an L whose lowest term is %.12g*u' (blues_kernel_green, then "
                   "blues_problem_with_kernel)%s",
                   blues_error_message(), law.mass, is_solvable ? "keep" : "give the source",
                   law.mass / (right - left), other_ways);
}

// [bluesnorm]: only one mass takes B * psi from one end state to the other.
static blues_status_t check_mass(const blues_problem_t *problem, const blues_source_t *source) {
    bool is_any = false;
    bl_dd needed = bl_dd_of(0);
    BL_TRY(bl_needed_mass(problem, &is_any, &needed));
    bl_dd mass = bl_dd_of(0);
    BL_TRY(bl_source_require_decay(source, BL_LEFT));
    BL_TRY(bl_source_require_decay(source, BL_RIGHT));
    if (!is_any) {
        BL_TRY(bl_source_mass(source, &mass));
    }
    if (is_any || bl_mass_matches(source, mass, needed)) {
        return BLUES_OK;
    }
    return refuse_mass(problem, mass.hi, needed);
}

// Hands over factor f, raised so that it ends at the right end state, and frees f.
static blues_status_t place(const blues_problem_t *problem, bl_dd factor, blues_function_t *f,
                            blues_function_t **out) {
    const bl_dd offset = bl_dd_sub(bl_dd_of(problem->ends[BL_RIGHT].state),
                                   bl_dd_mul(factor, bl_end_constant(f, BL_RIGHT)));
    if (offset.hi == 0 && factor.hi == 1 && fabs(factor.lo) <= 8 * DBL_EPSILON * DBL_EPSILON) {
        *out = f;
        return BLUES_OK;
    }
    const blues_status_t status = bl_function_combine(factor, f, bl_dd_of(0), NULL, offset, out);
    blues_function_free(f);
    return status;
}

// The factor that takes rounding out of the height of a front, as R U must vanish on the plateau
// to have an integral. It is 1 if the height is further from the problem's than `share`.
static bl_dd height_correction(const blues_problem_t *problem, const blues_function_t *u,
                               double share) {
    const bl_dd factor = bl_dd_div(front_height(problem), rise(u));
    return fabs(factor.hi - 1) <= share ? factor : bl_dd_of(1);
}

blues_status_t bl_superpose(const blues_problem_t *problem, const blues_source_t *source,
                            blues_function_t **out) {
    blues_function_t *u = NULL;
    BL_TRY(blues_kernel_convolve(problem->kernel, source, &u));
    return place(problem, height_correction(problem, u, 64 * DBL_EPSILON), u, out);
}

blues_status_t blues_approximate(const blues_problem_t *problem, const blues_source_t *source,
                                 blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    BL_TRY(bl_problem_require_kernel(problem));
    BL_TRY(check_mass(problem, source));
    // [blues]
    blues_function_t *u = NULL;
    BL_TRY(blues_kernel_convolve(problem->kernel, source, &u));
    return place(problem, height_correction(problem, u, 0.5), u, out);
}
