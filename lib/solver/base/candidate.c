#include "solver/base/candidate.h"

#include "function/evaluate/evaluate.h"

void bl_candidate_release(bl_candidate *candidate) {
    for (int u = 0; u < candidate->count; u++) {
        blues_function_free(candidate->unknowns[u].f);
    }
    free(candidate->unknowns);
    *candidate = (bl_candidate){0};
}

blues_status_t bl_candidate_create(int count, bl_candidate *out) {
    bl_candidate_release(out);
    out->unknowns = bl_allocate((size_t)count, sizeof *out->unknowns);
    if (out->unknowns == NULL) {
        return bl_out_of_memory();
    }
    for (; out->count < count; out->count++) {
        out->unknowns[out->count] = (bl_profile){.weight = 1};
    }
    return BLUES_OK;
}

blues_status_t bl_candidate_copy(const bl_candidate *from, int count, bl_candidate *out) {
    BL_TRY(bl_candidate_create(count, out));
    out->shapes_mesh = from->shapes_mesh;
    for (int u = 0; u < count && u < from->count; u++) {
        out->unknowns[u] = from->unknowns[u];
        bl_retain(out->unknowns[u].f);
    }
    return BLUES_OK;
}

void bl_candidate_move(bl_candidate *from, bl_candidate *out) {
    bl_candidate_release(out);
    *out = *from;
    *from = (bl_candidate){0};
}

void bl_candidate_to_values(const bl_candidate *solution, int components, const bl_values *out) {
    for (int u = 0; u < solution->count; u++) {
        if (u < components) {
            out->functions[u] = bl_retain(solution->unknowns[u].f);
        } else {
            out->constants[u - components] = solution->unknowns[u].offset;
        }
    }
}

static blues_status_t eval_profile(const bl_profile *profile, int derivative, size_t n,
                                   const double *z, double *values) {
    const blues_function_t *f = profile->f;
    const double offset = derivative == 0 ? profile->offset : 0;
    if (f == NULL) {
        for (size_t i = 0; i < n; i++) {
            values[i] = offset;
        }
        return BLUES_OK;
    }
    const double a = f->edges[0];
    const double b = f->edges[f->piece_count];
    derivative += profile->derivative;
    for (size_t i = 0; i < n; i++) {
        values[i] = bl_lesser(bl_greater(z[i], a), b);
    }
    BL_TRY(blues_function_eval(f, derivative, n, values, values));
    for (size_t i = 0; i < n; i++) {
        const bool flat = derivative > 0 && (z[i] < a || z[i] > b);
        values[i] = offset + (flat ? 0 : profile->weight * values[i]);
    }
    return BLUES_OK;
}

blues_status_t bl_candidate_eval(const bl_candidate *candidate, int unknown, int derivative,
                                 size_t n, const double *z, double *values) {
    enum { BATCH = 256 };
    BL_TRY(eval_profile(&candidate->unknowns[unknown], derivative, n, z, values));
    for (size_t done = 0; candidate->direction != NULL && done < n; done += BATCH) {
        const size_t count = n - done < BATCH ? n - done : BATCH;
        double change[BATCH];
        BL_TRY(eval_profile(&candidate->direction->unknowns[unknown], derivative, count, z + done,
                            change));
        for (size_t i = 0; i < count; i++) {
            values[done + i] += candidate->step * change[i];
        }
    }
    return BLUES_OK;
}

blues_status_t bl_candidate_jets(const bl_candidate *candidate, const bl_shape *shape, size_t n,
                                 const double *z, double *jets) {
    for (int v = 0; v < shape->variables; v++) {
        const bl_variable variable = shape->of_variable[v];
        BL_TRY(bl_candidate_eval(candidate, variable.unknown, variable.derivative, n, z,
                                 jets + (size_t)v * n));
    }
    return BLUES_OK;
}

double bl_profile_limit(const bl_profile *profile, bl_side side) {
    const blues_function_t *f = profile->f;
    const double end = f->edges[side == BL_LEFT ? 0 : f->piece_count];
    double value = 0;
    if (isinf(end)) {
        value = bl_function_limit(f, profile->derivative, side);
    } else {
        bl_piece_eval(f, bl_end_piece(f, side), profile->derivative, end, 1, &value, &value);
    }
    return profile->offset + profile->weight * value;
}

double bl_candidate_size(const bl_candidate *candidate, int unknown) {
    const bl_profile *profile = &candidate->unknowns[unknown];
    return fabs(profile->offset) +
           (profile->f != NULL ? fabs(profile->weight) * profile->f->size : 0);
}
