// The equations may switch, or peak, within a narrow range of a variable. If the solution enters
// and leaves that range between two nodes, neither rule nor the border sees it.
#include "solver/estimate/estimate.h"

#include "function/evaluate/evaluate.h"
#include "solver/base/tuning.h"

typedef struct {
    const blues_function_t *u;
    int derivative;
    const bl_doubles *levels;
    // An excursion this shallow is within the solution's own error.
    double depth;
} watcher;

static double value_at(const watcher *w, int extra, double z) {
    const size_t piece = bl_function_find(w->u, z);
    double value = 0;
    bl_piece_eval(w->u, piece, w->derivative + extra, z, 1, &value, &value);
    return value;
}

// The value where the slope, whose sign differs at a and b, is 0.
static double extremum(const watcher *w, double a, double b) {
    enum { BISECTIONS = 24 };
    const bool rises = value_at(w, 1, a) > 0;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = a + (b - a) / 2;
        *((value_at(w, 1, middle) > 0) == rises ? &a : &b) = middle;
    }
    return value_at(w, 0, a);
}

static size_t levels_below(const bl_doubles *levels, double value) {
    size_t low = 0;
    size_t high = levels->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (levels->items[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static size_t crossings(const watcher *w, double from, double to) {
    const size_t first = levels_below(w->levels, bl_lesser(from, to) + w->depth);
    size_t end = first;
    while (end < w->levels->count && w->levels->items[end] < bl_greater(from, to) - w->depth) {
        end++;
    }
    return end - first;
}

// A single crossing between two nodes leaves them on different sides, and so is seen.
static bool hides_switch(const watcher *w, const bl_grid *grid, size_t piece) {
    const bl_stencil *nodes = &grid->rule->nodes;
    const size_t count = (size_t)nodes->count + 2;
    const double left = grid->edges[piece];
    const size_t index = bl_function_find(w->u, left);
    double offsets[BL_MAX_NODES + 2] = {0};
    double values[BL_MAX_NODES + 2];
    double slopes[BL_MAX_NODES + 2];
    for (size_t i = 1; i < count; i++) {
        offsets[i] = grid->widths[piece] * (i + 1 < count ? nodes->t[i - 1] : 1);
    }
    bl_piece_eval(w->u, index, w->derivative, left, count, offsets, values);
    bl_piece_eval(w->u, index, w->derivative + 1, left, count, offsets, slopes);
    for (size_t i = 1; i < count; i++) {
        const double reach = fabs(slopes[i] - slopes[i - 1]) * (offsets[i] - offsets[i - 1]);
        const bool turns = slopes[i - 1] * slopes[i] < 0 && reach > w->depth;
        const double turn =
            turns ? extremum(w, left + offsets[i - 1], left + offsets[i]) : values[i];
        if (crossings(w, values[i - 1], turn) + (turns ? crossings(w, turn, values[i]) : 0) > 1) {
            return true;
        }
    }
    return false;
}

// Nodes on both sides of a pole can satisfy the equations, but no solution passes through it.
static blues_status_t refuse_pole(const bl_estimator *estimator, int variable, double level,
                                  double size) {
    enum { POINTS = 4 };
    static const double offsets[POINTS] = {-1e-13, 1e-13, -1e-8, 1e-8};
    const bl_collocation *system = estimator->system;
    const bl_bvp *bvp = system->bvp;
    const size_t n = bl_node_slots(system);
    const double *along = system->jets + (size_t)variable * n;
    size_t nearest = 0;
    for (size_t i = 1; i < n; i++) {
        nearest = fabs(along[i] - level) < fabs(along[nearest] - level) ? i : nearest;
    }
    double z[POINTS];
    double *jets = estimator->border;
    double *values = jets + (size_t)system->shape->variables * POINTS;
    for (size_t i = 0; i < POINTS; i++) {
        z[i] = system->z[nearest];
        for (size_t v = 0; v < (size_t)system->shape->variables; v++) {
            jets[v * POINTS + i] =
                v == (size_t)variable ? level + offsets[i] * size : system->jets[v * n + nearest];
        }
    }
    BL_TRY(bvp->equations.eval(bvp->equations.context, POINTS, z, jets, values, NULL));
    for (int e = 0; e < system->shape->components; e++, values += POINTS) {
        if (fabs(values[0]) + fabs(values[1]) > 1e3 * (fabs(values[2]) + fabs(values[3]))) {
            const bl_variable of = system->shape->of_variable[variable];
            return BL_FAIL(
                BLUES_ERROR_NO_CONVERGENCE,
                "derivative %d of %s passes through the equation's pole at %g, near %s = %g",
                of.derivative, bvp->names.unknowns[of.unknown], level, bvp->names.variable, z[0]);
        }
    }
    return BLUES_OK;
}

// The levels near the range that a variable takes at the nodes; *size is its largest magnitude.
static blues_status_t find_levels(bl_estimator *estimator, int variable, double *size) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    bl_doubles *levels = &estimator->levels;
    const size_t n = bl_node_slots(system);
    const double *jets = system->jets + (size_t)variable * n;
    double low = jets[0];
    double high = jets[0];
    for (size_t i = 1; i < n; i++) {
        low = jets[i] < low ? jets[i] : low;
        high = jets[i] > high ? jets[i] : high;
    }
    *size = fmax(-low, high);
    levels->count = 0;
    const double margin = 0.1 * (high - low);
    BL_TRY(equations->levels(equations->context, variable, low - margin, high + margin, levels));
    for (size_t i = levels_below(levels, low + 1e-6 * margin);
         i < levels_below(levels, high - 1e-6 * margin); i++) {
        BL_TRY(refuse_pole(estimator, variable, levels->items[i],
                           fmax(margin, fabs(levels->items[i]))));
    }
    return BLUES_OK;
}

blues_status_t bl_find_hidden_switches(bl_estimator *estimator, bl_mesh *mesh, const double *x,
                                       bool *found) {
    const bl_collocation *system = estimator->system;
    const bl_shape *shape = system->shape;
    estimator->meets_switch = system->bvp->equations.has_callback;
    for (int s = 0;
         !system->bvp->equations.is_polynomial && s < shape->first_state[shape->components]; s++) {
        const bl_variable of = bl_state(shape, s);
        double size = 0;
        BL_TRY(find_levels(estimator, shape->variable_of_state[s], &size));
        if (estimator->levels.count == 0) {
            continue;
        }
        estimator->meets_switch = true;
        blues_function_t *u = NULL;
        bl_builder builder;
        bl_builder_start(&builder, bl_mesh_end(system, BL_LEFT));
        bl_collocation_export(system, x, of.unknown, system->frame->bases[of.unknown], &builder);
        BL_TRY(bl_builder_finish(&builder, 0, &u));
        const double depth = bl_tuning.part_share * fmin(mesh->task.tolerance, 1e-6) * size;
        const watcher w = {u, of.derivative, &estimator->levels, depth};
        for (size_t piece = 0; piece < system->grid.pieces; piece++) {
            if (hides_switch(&w, &system->grid, piece)) {
                bl_mesh_record(mesh, piece, INFINITY, BL_HIDES_FEATURE);
                *found = true;
            }
        }
        blues_function_free(u);
    }
    return BLUES_OK;
}
