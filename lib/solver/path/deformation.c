#include "solver/path/deformation.h"

#include "solver/base/tuning.h"

#include <string.h>

static bool keeps_origin(const bl_deformation *family) {
    return family->kind != BL_BY_VISCOSITY;
}

// Rows of n: the points, a spare, the origin's residual in each equation, and its jets.
static blues_status_t cache_origin(const bl_deformation *family, size_t n, const double *z) {
    const bl_bvp *own = family->task->bvp;
    const size_t components = (size_t)family->shape.components;
    bl_doubles *cache = family->cache;
    if (cache->count == n && memcmp(cache->items, z, n * sizeof *z) == 0) {
        return BLUES_OK;
    }
    cache->count = 0;
    BL_TRY(bl_reserve(&cache->items, &cache->capacity,
                      n * (2 + components + (size_t)family->shape.variables), sizeof(double)));
    double *residuals = cache->items + 2 * n;
    double *jets = residuals + components * n;
    memcpy(cache->items, z, n * sizeof *z);
    BL_TRY(bl_candidate_jets(family->task->origin, &family->shape, n, z, jets));
    BL_TRY(own->equations.eval(own->equations.context, n, z, jets, residuals, NULL));
    BL_TRY(bl_subtract_densities(own, n, z, cache->items + n, residuals));
    cache->count = n;
    return BLUES_OK;
}

// Moves the user's rows of slopes to their places among the family's, and clears the others.
static void spread(const bl_deformation *family, size_t n, double *slopes) {
    size_t own = family->task->bvp->equations.entry_count;
    for (size_t k = family->bvp.equations.entry_count; k-- > 0;) {
        if (own > 0 && family->places[own - 1] == k) {
            memmove(slopes + k * n, slopes + --own * n, n * sizeof *slopes);
        } else {
            memset(slopes + k * n, 0, n * sizeof *slopes);
        }
    }
}

// A viscosity falls exponentially. Otherwise the origin's residual is taken away in proportion, and
// a term that restores u towards the origin keeps the first stages regular.
static void deform(const bl_deformation *family, size_t e, size_t n, const double *jets,
                   double *values, double *slopes) {
    const bl_added_term *added = &family->added[e];
    const size_t origin_row = 2 + (size_t)family->shape.components + (size_t)added->variable;
    const double *t = jets + (size_t)family->shape.variables * n;
    const double viscosity = added->strength * exp(-added->fall * t[0]);
    for (size_t i = 0; i < n; i++) {
        const double left = 1 - t[i];
        double x = jets[(size_t)added->variable * n + i];
        double weight = viscosity - added->strength * exp(-added->fall);
        double by_t = -added->fall * viscosity * x;
        double residual = 0;
        if (keeps_origin(family)) {
            residual = family->cache->items[(2 + e) * n + i];
            x -= family->cache->items[origin_row * n + i];
            weight = added->strength * left * left;
            by_t = residual - 2 * added->strength * left * x;
        }
        if (values != NULL) {
            values[e * n + i] += weight * x - left * residual;
        }
        if (slopes != NULL) {
            slopes[added->entry * n + i] += weight;
            slopes[added->by_t * n + i] = by_t;
        }
    }
}

static blues_status_t eval(const void *context, size_t n, const double *z, const double *jets,
                           double *values, double *slopes) {
    const bl_deformation *family = context;
    const bl_equations *own = &family->task->bvp->equations;
    BL_TRY(keeps_origin(family) ? cache_origin(family, n, z) : BLUES_OK);
    BL_TRY(own->eval(own->context, n, z, jets, values, slopes));
    if (slopes != NULL) {
        spread(family, n, slopes);
    }
    for (size_t e = 0; e < (size_t)family->shape.components; e++) {
        deform(family, e, n, jets, values, slopes);
    }
    return BLUES_OK;
}

// The origin's residual has the origin's kinks.
static blues_status_t landmarks(const void *context, double a, double b, bl_doubles *out) {
    const bl_deformation *family = context;
    const bl_equations *own = &family->task->bvp->equations;
    for (int c = 0; c < family->shape.components; c++) {
        const blues_function_t *f = family->task->origin->unknowns[c].f;
        const bool is_formula = f != NULL && f->form == BLUES_FORM_CLOSED &&
                                (double)f->piece_count <= bl_tuning.most_guess_anchors;
        for (size_t i = 0; is_formula && i <= f->piece_count; i++) {
            BL_TRY(f->edges[i] > a && f->edges[i] < b ? bl_doubles_push(out, f->edges[i])
                                                      : BLUES_OK);
        }
    }
    return own->autonomous ? BLUES_OK : own->landmarks(own->context, a, b, out);
}

static blues_status_t levels(const void *context, int variable, double low, double high,
                             bl_doubles *out) {
    const bl_equations *own = &((const bl_deformation *)context)->task->bvp->equations;
    return own->levels(own->context, variable, low, high, out);
}

static blues_status_t condition(const void *context, size_t index, const double *jet, double *value,
                                double *slopes) {
    const bl_deformation *family = context;
    const bl_conditions *own = &family->task->bvp->conditions;
    BL_TRY(own->eval(own->context, index, jet, value, slopes));
    *value -= (1 - jet[family->shape.variables]) * family->misses[index];
    if (slopes != NULL) {
        slopes[family->shape.variables] = family->misses[index];
    }
    return BLUES_OK;
}

// An origin with an edge at an impulse is taken to carry it already.
static blues_status_t impulse(const void *context, size_t index, const double *jet,
                              double *masses) {
    const bl_deformation *family = context;
    const bl_impulses *own = &family->task->bvp->impulses;
    const blues_function_t *f = family->task->origin->unknowns[0].f;
    const bool is_carried = family->kind == BL_BY_RESIDUAL && f != NULL &&
                            family->task->bvp->problem != NULL &&
                            f->edges[bl_function_find(f, own->places[index])] == own->places[index];
    BL_TRY(own->eval(own->context, index, jet, masses));
    for (int e = 0; keeps_origin(family) && !is_carried && e < family->shape.components; e++) {
        masses[e] *= jet[family->shape.variables];
    }
    return BLUES_OK;
}

static void merge_entries(bl_deformation *family) {
    const bl_equations *own = &family->task->bvp->equations;
    size_t count = 0;
    size_t k = 0;
    for (int e = 0; e < family->shape.components; e++) {
        bl_added_term *added = &family->added[e];
        for (int v = 0; v < family->shape.variables; v++) {
            const bool is_own = k < own->entry_count && own->entries[k].equation == e &&
                                own->entries[k].variable == v;
            added->entry = v == added->variable ? count : added->entry;
            if (is_own) {
                family->places[k++] = count;
            }
            if (is_own || v == added->variable) {
                family->entries[count++] = (bl_entry){e, v};
            }
        }
        added->by_t = count;
        family->entries[count++] = (bl_entry){e, family->shape.variables};
    }
    family->bvp.equations.entry_count = count;
    family->bvp.equations.entries = family->entries;
}

static blues_status_t find_misses(bl_deformation *family) {
    const bl_conditions *own = &family->task->bvp->conditions;
    for (size_t i = 0; i < own->count; i++) {
        double jet[BL_JET_ROOM];
        family->misses[i] = 0;
        if (keeps_origin(family) && isfinite(own->places[i])) {
            BL_TRY(
                bl_candidate_jets(family->task->origin, &family->shape, 1, &own->places[i], jet));
            BL_TRY(own->eval(own->context, i, jet, &family->misses[i], NULL));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_deformation_start(bl_deformation *family, const bl_path_task *task,
                                    bl_homotopy_kind kind) {
    const bl_bvp *own = task->bvp;
    family->task = task;
    family->kind = kind;
    family->own_cache = (bl_doubles){0};
    family->cache = &family->own_cache;
    family->entries = bl_allocate(own->equations.entry_count + 2 * (size_t)own->layout.components,
                                  sizeof(bl_entry));
    family->places = bl_allocate(own->equations.entry_count, sizeof(size_t));
    family->misses = bl_allocate(own->conditions.count + 1, sizeof(double));
    if (family->entries == NULL || family->places == NULL || family->misses == NULL) {
        return bl_out_of_memory();
    }
    bl_shape_start(&family->shape, &own->layout);
    bl_bvp *bvp = &family->bvp;
    *bvp = *own;
    bvp->layout.constants++;
    bvp->layout.auxiliary_constants++;
    bvp->equations.context = bvp->conditions.context = bvp->impulses.context = family;
    bvp->equations.eval = eval;
    bvp->equations.eval_near = NULL;
    bvp->equations.landmarks = landmarks;
    bvp->equations.levels = levels;
    bvp->equations.autonomous = bvp->equations.is_linear = false;
    bvp->conditions.eval = condition;
    bvp->impulses.eval = impulse;
    BL_TRY(bl_choose_added_terms(family));
    merge_entries(family);
    return find_misses(family);
}

void bl_deformation_release(bl_deformation *family) {
    free(family->entries);
    free(family->places);
    free(family->misses);
    free(family->own_cache.items);
}
