// Where the equations depend on z, a mode that has faded may grow again further out. The mesh must
// cover any stretch where more modes grow than the end excludes.
#include "solver/ends/end.h"

#include "operator/operator.h"

enum { PLACES = 64 };

static blues_status_t grows_too_much(const bl_end *end, const double *slopes, bool *out) {
    const bl_frozen frozen = {end->both->task.shape, &end->both->task.bvp->equations, slopes,
                              PLACES};
    bl_rate rates[BL_STATE_ROOM];
    int count = 0;
    BL_TRY(bl_frozen_rates(&frozen, rates, &count));
    double fastest = 0;
    for (int i = 0; i < count; i++) {
        fastest = bl_greater(fabs(rates[i].re) + fabs(rates[i].im), fastest);
    }
    int growing = 0;
    for (int i = 0; i < count; i++) {
        growing += bl_outwards(end->side) * rates[i].re > 1e-6 * fastest;
    }
    *out = growing > end->outline.rows;
    return BLUES_OK;
}

// Whether the signs of the slopes show at once that no place has too many modes that grow.
static bool is_plainly_safe(const bl_end *end, const double *slopes) {
    const bl_shape *shape = end->both->task.shape;
    const bl_frozen frozen = {shape, &end->both->task.bvp->equations, slopes, PLACES};
    bl_rate rates[BL_STATE_ROOM];
    if (!bl_frozen_rates_alone(&frozen, rates)) {
        return false;
    }
    int growing = 0;
    for (int i = 0; i < shape->first_state[shape->components]; i++) {
        growing += bl_outwards(end->side) * rates[i].re > 0;
    }
    bool is_safe = growing <= end->outline.rows;
    for (size_t k = 0; is_safe && k < frozen.equations->entry_count; k++, slopes += PLACES) {
        const double sign = (slopes[0] > 0) - (slopes[0] < 0);
        for (size_t i = 1; is_safe && i < PLACES; i++) {
            is_safe = sign != 0 ? sign * slopes[i] > 0 : slopes[i] == 0;
        }
    }
    return is_safe;
}

// The distances are geometric, since undoing a decay takes about as long as the decay did. Growth
// that lasts to the farthest place is no regrowth, but a matter for the count of conditions.
static blues_status_t scan(const bl_end *end, const double *jet, double distance, double *work,
                           double *z) {
    const double ratio = 1.35;
    const bl_equations *equations = &end->both->task.bvp->equations;
    const size_t variables = (size_t)end->both->task.shape->variables;
    double places[PLACES];
    double *slopes = work + variables * PLACES;
    for (size_t i = 0; i < PLACES; i++) {
        places[i] = *z + bl_outwards(end->side) * distance;
        distance *= ratio;
    }
    for (size_t v = 0; v < variables; v++) {
        const double value = jet[v];
        for (size_t i = 0; i < PLACES; i++) {
            work[v * PLACES + i] = value;
        }
    }
    BL_TRY(equations->eval(equations->context, PLACES, places, work, NULL, slopes));
    if (is_plainly_safe(end, slopes)) {
        return BLUES_OK;
    }
    bool lasts = true;
    for (size_t i = PLACES, compared = PLACES; i-- > 0;) {
        bool is_same = compared < PLACES;
        for (size_t k = 0; is_same && k < equations->entry_count; k++) {
            const double former = slopes[k * PLACES + compared];
            is_same = fabs(slopes[k * PLACES + i] - former) <= 1e-6 * fabs(former);
        }
        bool grows = false;
        BL_TRY(is_same ? BLUES_OK : grows_too_much(end, slopes + i, &grows));
        compared = is_same ? compared : i;
        lasts = lasts && (is_same || grows);
        if (grows && !lasts) {
            *z += ratio * (places[i] - *z);
            break;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_find_regrowth(const bl_end *end, const double *jet, double distance, double *z) {
    const bl_end_task *task = &end->both->task;
    if (task->bvp->problem != NULL ? task->bvp->problem->nonlinear->autonomous
                                   : task->bvp->equations.autonomous) {
        return BLUES_OK;
    }
    double *work = bl_allocate((size_t)task->shape->variables + task->bvp->equations.entry_count,
                               PLACES * sizeof(double));
    if (work == NULL) {
        return bl_out_of_memory();
    }
    const blues_status_t status = scan(end, jet, distance, work, z);
    free(work);
    return status;
}
