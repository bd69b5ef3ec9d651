// Looking ahead, at many far places at once, for what could move a tail that has stopped: a
// forcing, or a mode that grows again.
#include "solver/ends/far.h"

#include <string.h>

// Enough for a whole walk at its shortest stride, and whole vectors.
enum { PLACES = 32 };

static blues_status_t scan(const bl_end *end, const double *jet, const double *distances,
                           double *jets, double *out) {
    const bl_shape *shape = end->both->task.shape;
    const size_t n = PLACES;
    double *values = jets + (size_t)shape->variables * n;
    double z[PLACES];
    double work[PLACES];
    for (size_t i = 0; i < n; i++) {
        z[i] = bl_far_place(end, distances[i]);
    }
    for (size_t v = 0; v < (size_t)shape->variables; v++) {
        for (size_t i = 0; i < n; i++) {
            jets[v * n + i] = jet[v];
        }
    }
    for (int c = 0; c < shape->components; c++) {
        const size_t first = (size_t)bl_first_variable(shape, c);
        const size_t count = (size_t)bl_far_degrees(end)[c] + 1;
        for (size_t i = 1; count > 1 && i < n; i++) {
            double shifted[BL_MAX_COMPONENT_ORDER + 1];
            memcpy(shifted, jet + first, count * sizeof *jet);
            bl_shift_taylor((int)count, z[i] - z[0], shifted);
            for (size_t j = 0; j < count; j++) {
                jets[(first + j) * n + i] = shifted[j];
            }
        }
    }
    BL_TRY(bl_far_evaluate_many(end, n, z, jets, values, values + (size_t)shape->components * n,
                                work));
    for (int e = 0; e < shape->components; e++, values += n) {
        for (size_t i = 0; i < n; i++) {
            *out = values[i] != 0 ? bl_greater(distances[i], *out) : *out;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_far_find_forcing(const bl_end *end, const double *jet, double distance,
                                   double ratio, double farthest, double *out) {
    const bl_shape *shape = end->both->task.shape;
    double distances[PLACES] = {distance};
    for (size_t i = 1; i < PLACES; i++) {
        distances[i] = distances[i - 1] * (distances[i - 1] * ratio < farthest ? ratio : 1);
    }
    const size_t rows =
        (size_t)(shape->variables + shape->components) + end->both->task.bvp->equations.entry_count;
    double *work = bl_allocate(rows, PLACES * sizeof(double));
    if (work == NULL) {
        return bl_out_of_memory();
    }
    *out = 0;
    const blues_status_t status = scan(end, jet, distances, work, out);
    free(work);
    return status;
}

// The same cut and polynomials, to within the tolerance, need no second look.
blues_status_t bl_far_find_least_cut(bl_end *end, const double *taylor) {
    const bl_shape *shape = end->both->task.shape;
    const double distance = bl_far_distance(end, end->cut);
    bl_far *far = &end->far;
    bool is_same = far->scanned_cut == end->cut;
    for (int s = 0; is_same && s < shape->states; s++) {
        const int v = shape->variable_of_state[s];
        is_same = fabs(taylor[v] - far->scanned_jet[v]) <=
                  end->both->task.tolerance * bl_far_unit(end, s, distance, distance);
    }
    if (is_same) {
        return BLUES_OK;
    }
    far->least_cut = end->cut;
    BL_TRY(bl_find_regrowth(end, taylor, 0.1 * distance, &far->least_cut));
    far->scanned_cut = end->cut;
    memcpy(far->scanned_jet, taylor, (size_t)shape->variables * sizeof *taylor);
    return BLUES_OK;
}
