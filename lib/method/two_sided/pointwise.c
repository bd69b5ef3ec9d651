// Where w is small, state + w has lost its digits, and the upstream closure magnifies the loss. So
// there N (state + w) is found from N (state) and the integral of the Jacobian along w.
#include "method/two_sided/steps.h"

#include "function/evaluate/evaluate.h"

#include <float.h>

enum { BATCH = 32, JET_SIZE = (BL_MAX_ORDER + 1) * BATCH, NODES = 3 };

typedef struct {
    size_t n;
    double z[BATCH];
    // w and its derivatives, in the layout of bl_operator_eval.
    double w[JET_SIZE];
    // N (state), N (state + w), and their difference by quadrature with its error.
    double at_state[BATCH];
    double direct[BATCH];
    double integral[BATCH];
    double integral_error[BATCH];
} batch;

// The rule with one node less gives the error.
static blues_status_t integrate_jacobian(const bl_half *half, batch *points) {
    const size_t n = points->n;
    const size_t count = n * (size_t)(half->n->order + 1);
    double state[JET_SIZE] = {0};
    double u[JET_SIZE] = {0};
    for (size_t i = 0; i < count; i++) {
        state[i] = i < n ? half->end->state : 0;
        u[i] = state[i] + points->w[i];
    }
    BL_TRY(bl_operator_eval(half->n, n, points->z, state, points->at_state, NULL));
    BL_TRY(bl_operator_eval(half->n, n, points->z, u, points->direct, NULL));
    const bl_segments along_w = bl_operator_segments(half->n, n, points->z, state, points->w);
    double scratch[(BATCH + 2 * JET_SIZE) * NODES];
    double mean[JET_SIZE];
    double rough[JET_SIZE];
    BL_TRY(bl_mean_jacobian(&along_w, bl_gauss(NODES), scratch, mean));
    BL_TRY(bl_mean_jacobian(&along_w, bl_gauss(NODES - 1), scratch, rough));
    for (size_t first = 0; first < count; first += n) {
        for (size_t i = 0; i < n; i++) {
            points->integral[i] += mean[first + i] * points->w[first + i];
            points->integral_error[i] +=
                (mean[first + i] - rough[first + i]) * points->w[first + i];
        }
    }
    return BLUES_OK;
}

static void subtract_linear_part(const bl_half *half, const batch *points, size_t i, double *value,
                                 double *size) {
    const bl_dd *coefficients = half->end->linearised.coefficients;
    double linear = 0;
    double terms = 0;
    for (size_t j = 0; j <= (size_t)half->n->order; j++) {
        const double term = coefficients[j].hi * points->w[j * points->n + i];
        linear += term;
        terms += fabs(term);
    }
    const double of_state = fabs(coefficients[0].hi * half->end->state);
    const double integral_size = bl_jacobian_noise(half->n) * (terms + fabs(points->integral[i]));
    const double error = fabs(points->integral_error[i]);
    if (error <= 8 * DBL_EPSILON * integral_size) {
        // A state that is a root of N only to rounding counts as a root.
        const bool is_root = fabs(points->at_state[i]) <= 32 * DBL_EPSILON * of_state;
        *value = points->integral[i] - linear + (is_root ? 0 : points->at_state[i]);
        *size = integral_size + (is_root ? 0 : fabs(points->at_state[i]) + of_state);
        return;
    }
    // N may hide constants that cancel, as exp(u) - 1 does. Their size follows from the scale on
    // which N bends, which the quadrature error shows to the fourth power.
    const double hidden = error > 0 ? terms * sqrt(sqrt(terms / error)) / 4 : 0;
    *value = points->direct[i] - linear;
    *size = terms + fabs(points->direct[i]) + of_state + hidden;
}

blues_status_t bl_nonlinear_values(const bl_half *half, size_t piece, double origin, size_t n,
                                   const double *offset, double *value, double *size) {
    for (size_t done = 0; done < n; done += BATCH) {
        batch points = {.n = n - done < BATCH ? n - done : BATCH};
        for (size_t i = 0; i < points.n; i++) {
            points.z[i] = origin + offset[done + i];
        }
        for (int j = 0; j <= half->n->order; j++) {
            bl_piece_eval(half->w, piece, j, origin, points.n, offset + done,
                          points.w + (size_t)j * points.n);
        }
        BL_TRY(integrate_jacobian(half, &points));
        for (size_t i = 0; i < points.n; i++) {
            subtract_linear_part(half, &points, i, &value[done + i], &size[done + i]);
        }
    }
    return BLUES_OK;
}
