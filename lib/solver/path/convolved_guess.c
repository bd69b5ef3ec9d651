// The BLUES approximation as the first guess on the line.
#include "solver/path/path.h"

#include "function/series/chebyshev.h"
#include "kernel/kernel.h"
#include "problem/problem.h"
#include "source/source.h"

// Scales B * source to reach the left state; *fits is false if it is far from any solution.
static blues_status_t fit(const bl_bvp *bvp, bl_candidate *guess, bool *fits) {
    bl_profile *u = guess->unknowns;
    const double drop = bvp->problem->ends[BL_LEFT].state - u->offset;
    const double reached = bl_function_limit(u->f, 0, BL_LEFT);
    u->weight = drop != 0 ? drop / reached : 1;
    *fits = drop != 0 ? u->weight > 0.2 && u->weight < 5 : reached == 0;
    const size_t last = bvp->conditions.count - 1;
    if (*fits && drop != 0 && isfinite(bvp->conditions.places[last])) {
        double jet[BL_MAX_ORDER + 1] = {0};
        double miss = 0;
        BL_TRY(bl_candidate_eval(guess, 0, 0, 1, &bvp->conditions.places[last], jet));
        BL_TRY(bvp->conditions.eval(bvp->conditions.context, last, jet, &miss, NULL));
        *fits = fabs(miss) < 0.25 * fabs(drop);
    }
    return BLUES_OK;
}

// A point mass leaves a kink in the guess. Just past an edge of the mesh, that would give the whole
// piece the slope from the wrong side.
static double snap_to_edge(const blues_function_t *f, double z, double length) {
    const double edge = f->edges[bl_function_find(f, z)];
    return z - edge < length / 100 ? edge : z;
}

// Whether the source is a short run of series that is narrow beside the kernel, and if so the point
// mass that it amounts to.
static bool is_nearly_a_point(const blues_source_t *source, double length, bl_point *out) {
    enum { MOST_PIECES = 64 };
    const blues_function_t *f = source->density;
    if (f->form == BLUES_FORM_CLOSED || f->piece_count > MOST_PIECES || source->point_count > 0) {
        return false;
    }
    double moments[3] = {0};
    double gross = 0;
    for (size_t i = 0; i < f->piece_count; i++) {
        const bl_piece *piece = &f->pieces[i];
        if (piece->closed) {
            gross += bl_piece_bound(f, i) * length;
            continue;
        }
        const double radius = (f->edges[i + 1] - f->edges[i]) / 2;
        const double place = f->edges[i] + radius - f->edges[1];
        const double mass = radius * bl_chebyshev_integral(piece->count, f->numbers + piece->first);
        moments[0] += mass;
        moments[1] += mass * place;
        moments[2] += mass * (place * place + radius * radius / 3);
        gross += fabs(mass);
    }
    const double centre = moments[1] / moments[0];
    *out = (bl_point){snap_to_edge(f, f->edges[1] + centre, length), bl_dd_of(moments[0])};
    return gross < 1.1 * fabs(moments[0]) &&
           moments[2] / moments[0] - centre * centre < length * length;
}

// B * source. Convolving series costs more than the Newton step that a point mass may add.
static blues_status_t approximate(const bl_bvp *bvp, double length, blues_function_t **out) {
    const blues_kernel_t *kernel = bvp->problem->kernel;
    bl_point point;
    if (!is_nearly_a_point(bvp->source, length, &point)) {
        return blues_kernel_convolve(kernel, bvp->source, out);
    }
    blues_source_t *stand_in = NULL;
    BL_TRY(bl_source_create(NULL, 1, &point, &stand_in));
    const blues_status_t status = blues_kernel_convolve(kernel, stand_in, out);
    blues_source_free(stand_in);
    return status;
}

blues_status_t bl_guess_by_kernel(const bl_guess_task *task, bl_candidate *out) {
    const bl_bvp *bvp = task->bvp;
    const blues_kernel_t *kernel = bvp->problem != NULL ? bvp->problem->kernel : NULL;
    if (kernel == NULL || kernel->linear == NULL || bvp->source == NULL) {
        return BLUES_OK;
    }
    bool fits = false;
    BL_TRY(bl_candidate_create(1, out));
    out->unknowns->offset = bvp->problem->ends[BL_RIGHT].state;
    const blues_status_t status =
        approximate(bvp, bl_ends_frame(task->ends)->length, &out->unknowns->f);
    // A convolution that does not exist only means that another guess is needed.
    BL_TRY(status == BLUES_ERROR_MEMORY ? status : BLUES_OK);
    BL_TRY(status == BLUES_OK ? fit(bvp, out, &fits) : BLUES_OK);
    if (!fits) {
        bl_candidate_release(out);
    }
    return BLUES_OK;
}
