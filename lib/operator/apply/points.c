// An operator applied to a function: the point masses.
#include "operator/apply/apply.h"

#include <float.h>

// An error changes at most this much faster than the function, so on a long scale its derivatives
// are small too.
static const double MOST_WAVES = 1024;

// The value and derivatives just before an edge, and how each jumps across it.
typedef struct {
    double z;
    bl_dd before[BL_MAX_ORDER];
    bl_dd jumps[BL_MAX_ORDER];
} crossing;

// The function's own error, as an absolute size. That of a closed form is in its jets' noise, apart
// from terms that were dropped as negligible beside the whole function.
static double own_error(const blues_function_t *u) {
    if (u->form == BLUES_FORM_CLOSED) {
        return isfinite(u->size) ? DBL_EPSILON * DBL_EPSILON * u->size : 0;
    }

    // The error is relative to max(1, size), but that must not swallow a small function whole.
    return fmin(u->error * fmax(1, u->size), 1e-3 * u->size);
}

// The shortest length on which the pieces beside an edge change.
static double length_at(const blues_function_t *u, size_t edge) {
    double length = INFINITY;
    for (size_t i = edge - 1; i <= edge; i++) {
        const bl_piece *piece = &u->pieces[i];
        length = fmin(length, u->edges[i + 1] - u->edges[i]);
        for (size_t k = 0; k < piece->term_count; k++) {
            length = fmin(length, 1 / bl_cdd_magnitude(u->terms[piece->first_term + k].rate));
        }
    }
    return length;
}

static crossing cross(const blues_function_t *u, size_t edge, int order, double error) {
    crossing c = {.z = u->edges[edge]};
    bl_dd after[BL_MAX_ORDER];
    double noise[2][BL_MAX_ORDER];
    bl_piece_jet(u, edge - 1, c.z, order - 1, c.before, noise[0]);
    bl_piece_jet(u, edge, c.z, order - 1, after, noise[1]);
    const double fall = fmin(1, MOST_WAVES / length_at(u, edge));
    for (int j = 0; j < order; j++) {
        const bl_dd jump = bl_dd_sub(after[j], c.before[j]);
        c.jumps[j] = fabs(jump.hi) <= noise[0][j] + noise[1][j] + 2 * error ? bl_dd_of(0) : jump;
        error *= fall;
    }
    return c;
}

// The mass, and the rounding error that terms which cancel in it can leave.
static blues_status_t general_mass(const bl_application *task, const crossing *c, bl_dd *mass,
                                   double *noise) {
    const blues_operator_t *op = task->op;
    const double jump = c->jumps[op->order - 1].hi;
    double u[BL_MAX_ORDER + 1] = {0};
    for (int j = 0; j < op->order; j++) {
        u[j] = c->before[j].hi;
    }
    double rows[2];
    u[op->order] = BL_HUGE_DERIVATIVE;
    BL_TRY(bl_program_run(&task->sized, 1, &c->z, u, rows));
    const double gross = isfinite(rows[1]) ? rows[1] / BL_HUGE_DERIVATIVE : 0;
    *noise = (op->has_differences ? 1e-11 : 4 * DBL_EPSILON) * fabs(jump) * gross;
    *mass = bl_dd_of(0);
    return bl_general_jump_mass(op, c->z, u, jump, gross, &mass->hi);
}

static blues_status_t mass_of(const bl_application *task, const crossing *c, bl_dd *mass) {
    const blues_operator_t *op = task->op;
    double noise = 0;
    if (op->is_polynomial) {
        double size = 0;
        BL_TRY(bl_polynomial_jump_mass(op, c->z, c->before, c->jumps[op->order - 1], mass, &size));
        noise = 4 * DBL_EPSILON * size;
    } else {
        BL_TRY(general_mass(task, c, mass, &noise));
    }
    if (!isfinite(mass->hi)) {
        return BL_FAIL(op->has_callback ? BLUES_ERROR_CALLBACK : BLUES_ERROR_NOT_FINITE,
                       "the point mass at z = %g is %g; make the operator finite across the jump "
                       "of the function there",
                       c->z, mass->hi);
    }
    *mass = fabs(mass->hi) <= noise ? bl_dd_of(0) : *mass;
    return BLUES_OK;
}

blues_status_t bl_apply_points(const bl_application *task, size_t *count, bl_point *points) {
    const int order = task->op->order;
    const double error = order > 0 ? own_error(task->u) : 0;
    *count = 0;
    for (size_t edge = 1; edge < task->u->piece_count && order > 0; edge++) {
        const crossing c = cross(task->u, edge, order, error);
        for (int j = 0; j + 1 < order; j++) {
            if (c.jumps[j].hi != 0) {
                return BL_FAIL(
                    BLUES_ERROR_UNSUPPORTED,
                    "derivative %d of the function jumps by %g at z = %g, so an operator "
                    "of order %d gives more than a point mass; use a smoother function",
                    j, c.jumps[j].hi, c.z, order);
            }
        }
        if (c.jumps[order - 1].hi != 0) {
            points[*count].z = c.z;
            BL_TRY(mass_of(task, &c, &points[*count].mass));
            *count += points[*count].mass.hi != 0;
        }
    }
    return BLUES_OK;
}
