// Across an impulse only the last states move, so its masses are the mean of the slopes by the
// highest derivatives, along that move, times the jumps.
#include "solver/collocation/jump.h"

#include "solver/base/tuning.h"

#include <string.h>

enum { GAUSS_POINTS = 8, MAX_PANELS = 4096, MAX_STEPS = 200, PROBES = 5 };

typedef struct {
    const bl_collocation *system;
    size_t index;
    double z;
    double before[BL_JET_ROOM];
    // Parts of the system's work: two sets of slopes, and the rest.
    double *slopes;
    double *mean;
    double *work;
} crossing;

static void start_crossing(const bl_collocation *system, size_t piece, crossing *out) {
    const size_t entries = system->bvp->equations.entry_count;
    double states[BL_STATE_ROOM];
    for (int s = 0; s < system->shape->states; s++) {
        states[s] = system->end_states[bl_slot(&system->grid, piece, system->shape->states, s)];
    }
    bl_jet_of_states(system->shape, system->frame->bases, states, out->before);
    out->system = system;
    out->index = (size_t)system->impulses[piece];
    out->z = system->grid.edges[piece + 1];
    out->slopes = system->point_work;
    out->mean = out->slopes + entries;
    out->work = out->mean + entries;
}

static blues_status_t find_slopes(const void *system, size_t n, const double *z, const double *jets,
                                  double *out) {
    const bl_equations *equations = &((const bl_collocation *)system)->bvp->equations;
    return equations->eval(equations->context, n, z, jets, NULL, out);
}

bl_segments bl_equation_segments(const bl_collocation *system, size_t n, const double *z,
                                 const double *start, const double *change) {
    return (bl_segments){find_slopes,
                         system,
                         (size_t)system->shape->variables,
                         system->bvp->equations.entry_count,
                         n,
                         z,
                         start,
                         change};
}

// jet = start + share times the jumps.
static void move(const bl_shape *shape, const double *start, double share, const double *jumps,
                 double *jet) {
    for (int v = 0; v < shape->variables; v++) {
        jet[v] = start != NULL ? start[v] : 0;
    }
    for (int c = 0; c < shape->components; c++) {
        jet[bl_first_variable(shape, c) + bl_order_of(shape, c) - 1] += share * jumps[c];
    }
}

// The masses that the jumps make, by a rule of this many panels, and the size of their parts.
static blues_status_t make_masses(const crossing *at, const double *jumps, int panels,
                                  double *masses, double *sizes) {
    const bl_shape *shape = at->system->shape;
    const bl_equations *equations = &at->system->bvp->equations;
    double start[BL_JET_ROOM];
    double change[BL_JET_ROOM];
    move(shape, NULL, 1.0 / panels, jumps, change);
    memset(masses, 0, (size_t)shape->components * sizeof *masses);
    memset(sizes, 0, (size_t)shape->components * sizeof *sizes);
    for (int i = 0; i < panels; i++) {
        move(shape, at->before, (double)i / panels, jumps, start);
        const bl_segments panel = bl_equation_segments(at->system, 1, &at->z, start, change);
        BL_TRY(bl_mean_jacobian(&panel, bl_gauss(GAUSS_POINTS), at->work, at->mean));
        for (size_t k = 0; k < equations->entry_count; k++) {
            const bl_entry entry = equations->entries[k];
            const bl_variable variable = shape->of_variable[entry.variable];
            const double part = variable.state < 0 ? at->mean[k] * jumps[variable.unknown] : 0;
            masses[entry.equation] += part / panels;
            sizes[entry.equation] += fabs(part) / panels;
        }
    }
    return BLUES_OK;
}

static bool agree(const crossing *at, const double *a, const double *b, const double *sizes) {
    const double share =
        at->system->bvp->equations.has_differences ? bl_tuning.difference_accuracy : 1e-14;
    bool close = true;
    for (int c = 0; c < at->system->shape->components; c++) {
        close = close && fabs(a[c] - b[c]) <= share * sizes[c];
    }
    return close;
}

// Turns masses into the jumps that would make them, with the slopes that hold after `jumps`.
static blues_status_t divide(const crossing *at, const double *jumps, double *masses, bool *found) {
    const bl_frozen frozen = {at->system->shape, &at->system->bvp->equations, at->slopes, 1};
    double after[BL_JET_ROOM];
    move(frozen.shape, at->before, 1, jumps, after);
    BL_TRY(find_slopes(at->system, 1, &at->z, after, at->slopes));
    *found = bl_frozen_divide(&frozen, 1, masses, at->work);
    return BLUES_OK;
}

// Newton's method, with more panels once it has converged, until they change nothing.
static blues_status_t find_jumps(const crossing *at, double *jumps) {
    const bl_impulses *impulses = &at->system->bvp->impulses;
    const int components = at->system->shape->components;
    double masses[BL_MAX_COMPONENTS];
    double made[BL_MAX_COMPONENTS] = {0};
    double sizes[BL_MAX_COMPONENTS];
    BL_TRY(impulses->eval(impulses->context, at->index, at->before, masses));
    memset(jumps, 0, (size_t)components * sizeof *jumps);
    int panels = 1;
    for (int step = 0; step < MAX_STEPS; step++) {
        bool found = false;
        for (int c = 0; c < components; c++) {
            made[c] = masses[c] - made[c];
        }
        BL_TRY(divide(at, jumps, made, &found));
        for (int c = 0; c < components; c++) {
            // The slopes may vanish before the jump, or overflow after one that is too long.
            const double restart = step == 0 ? masses[c] : jumps[c] / 4;
            jumps[c] = found ? jumps[c] + made[c] : restart;
        }
        BL_TRY(make_masses(at, jumps, panels, made, sizes));
        while (agree(at, made, masses, sizes)) {
            // A first step that hits means constant slopes.
            if (step == 0 || panels == MAX_PANELS) {
                return BLUES_OK;
            }
            panels *= 2;
            BL_TRY(make_masses(at, jumps, panels, made, sizes));
            if (agree(at, made, masses, sizes)) {
                return BLUES_OK;
            }
        }
    }
    jumps[0] = NAN;
    return BLUES_OK;
}

blues_status_t bl_jump_sizes(const bl_collocation *system, size_t piece, double *jumps) {
    crossing at;
    start_crossing(system, piece, &at);
    return find_jumps(&at, jumps);
}

// By differences: the slopes only steer Newton's method, and do not move its answer.
blues_status_t bl_jump_slopes(const bl_collocation *system, size_t piece, double *slopes) {
    const bl_shape *shape = system->shape;
    crossing at;
    double jumps[BL_MAX_COMPONENTS];
    double moved[BL_MAX_COMPONENTS];
    start_crossing(system, piece, &at);
    BL_TRY(find_jumps(&at, jumps));
    for (int s = 0; s < shape->states; s++) {
        const int v = shape->variable_of_state[s];
        const double former = at.before[v];
        at.before[v] += bl_tuning.difference_step *
                        (fabs(former) + bl_variable_scale(system, v, system->frame->length));
        BL_TRY(find_jumps(&at, moved));
        for (int c = 0; c < shape->components; c++) {
            const double slope = (moved[c] - jumps[c]) / (at.before[v] - former);
            slopes[c * shape->states + s] = isfinite(slope + moved[0]) ? slope : 0;
        }
        at.before[v] = former;
    }
    return BLUES_OK;
}

// The slopes by the highest derivatives may depend neither on those nor on the side.
blues_status_t bl_jump_check(const bl_collocation *system, size_t piece) {
    static const double highest[PROBES] = {0.7, -1.3, 1e3, 0.7, 0.7};
    const bl_shape *shape = system->shape;
    const bl_bvp *bvp = system->bvp;
    crossing at;
    start_crossing(system, piece, &at);
    const double gap = fmax(8 * DBL_EPSILON * fabs(at.z), 1e-100);
    const double z[PROBES] = {at.z, at.z, at.z, at.z - gap, at.z + gap};
    double *jets = at.work;
    double *slopes = jets + (size_t)PROBES * (size_t)shape->variables;
    for (int i = 0; i < PROBES * shape->variables; i++) {
        const int v = i / PROBES;
        jets[i] = shape->of_variable[v].state >= 0
                      ? at.before[v]
                      : highest[i % PROBES] * bl_variable_scale(system, v, system->frame->length);
    }
    BL_TRY(find_slopes(at.system, PROBES, z, jets, slopes));
    for (size_t k = 0; k < bvp->equations.entry_count; k++) {
        const bl_variable variable = shape->of_variable[bvp->equations.entries[k].variable];
        const double *c = slopes + k * PROBES;
        if (variable.state < 0 && fabs(c[3] - c[4]) > 1e-6 * (fabs(c[3]) + fabs(c[4]))) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "a point mass at %s = %g has no meaning, since the coefficient of the "
                           "highest derivative jumps there from %g to %g; move one of them",
                           bvp->names.variable, at.z, c[3], c[4]);
        }
        if (variable.state < 0 && fabs(c[1] - c[0]) + fabs(c[2] - c[0]) > 1e-8 * fabs(c[0])) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "a point mass at %s = %g has no meaning, since the equation is not "
                           "linear in derivative %d of %s; use a narrow smooth source",
                           bvp->names.variable, at.z, variable.derivative,
                           bvp->names.unknowns[variable.unknown]);
        }
    }
    return BLUES_OK;
}
