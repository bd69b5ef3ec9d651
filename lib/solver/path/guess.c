// The automatic first guess: a sketch of each unknown, fitted to the conditions.
#include "solver/path/sketch.h"

#include <string.h>

static bool are_given(const bl_guess_task *task, int count) {
    bool all = true;
    for (int u = 0; u < count; u++) {
        all = all && task->is_given[u];
    }
    return all;
}

// Where a source is strongest, or else the middle of the core.
static double source_peak(const bl_guess_task *task) {
    const blues_function_t *f = bl_density(task->bvp, 0);
    double z = task->core.left / 2 + task->core.right / 2;
    double strongest = 0;
    for (size_t piece = 1; f != NULL && piece < f->piece_count; piece++) {
        const double strength = bl_piece_bound(f, piece);
        z = strength > strongest ? f->edges[piece] : z;
        strongest = fmax(strongest, strength);
    }
    return task->bvp->impulses.count > 0 ? task->bvp->impulses.places[0] : z;
}

// Centres are numbered from the condition's place, and lie ever further apart.
static double centre_number(const bl_sketch *sketch, double z, int number) {
    return z + sketch->length * sinh(number / 40.0);
}

// On the line, slides the background to where it meets the first condition, or else to the source.
// Each pass looks more closely on both sides of the best centre so far.
static blues_status_t place_on_line(bl_sketch *sketch) {
    enum { FIRST_STRIDE = 27, FIRST_REACH = 8, CLOSER = 3 };
    const bl_conditions *conditions = &sketch->task->bvp->conditions;
    size_t index = 0;
    while (index < conditions->count && isinf(conditions->places[index])) {
        index++;
    }
    const double z = index < conditions->count ? conditions->places[index] : NAN;
    int best = 0;
    double least = INFINITY;
    bool has_sign[2] = {false, false};
    for (int stride = FIRST_STRIDE; isfinite(z) && stride > 0; stride /= CLOSER) {
        const bool is_first = stride == FIRST_STRIDE;
        const int middle = best;
        const int reach = is_first ? FIRST_REACH : CLOSER - 1;
        for (int i = !is_first; least > 0 && i <= 2 * reach; i++) {
            const int number = middle + stride * (i % 2 == 0 ? i / 2 : -(i + 1) / 2);
            double jet[BL_JET_ROOM];
            double miss = 0;
            sketch->centre = centre_number(sketch, z, number);
            BL_TRY(bl_sketch_jet(sketch, z, jet));
            BL_TRY(conditions->eval(conditions->context, index, jet, &miss, NULL));
            best = fabs(miss) < least ? number : best;
            least = fmin(least, fabs(miss));
            has_sign[miss > 0] = true;
        }
    }
    const bool is_met = least == 0 || (has_sign[0] && has_sign[1]);
    sketch->centre = is_met ? centre_number(sketch, z, best) : source_peak(sketch->task);
    return BLUES_OK;
}

static double inner_place(const bl_sketch *sketch) {
    return sketch->centre + (isinf(sketch->task->bvp->ends[BL_LEFT]) ? -0.4 : 0.4) * sketch->length;
}

// Of the powers of two, the nearest to 1 at which a single equation changes sign, or else 1.
static blues_status_t find_level(const bl_sketch *sketch, double *out) {
    enum { MOST_DOUBLINGS = 100 };
    const bl_equations *equations = &sketch->task->bvp->equations;
    const double z = inner_place(sketch);
    double jet[BL_MAX_COMPONENT_ORDER + 1] = {0};
    double at_one = 0;
    *out = 1;
    for (int i = 0; sketch->task->shape->unknowns == 1 && i <= 2 * MOST_DOUBLINGS; i++) {
        double value = 0;
        jet[0] = ldexp(1, i % 2 == 0 ? i / 2 : -(i + 1) / 2);
        BL_TRY(equations->eval(equations->context, 1, &z, jet, &value, NULL));
        at_one = i == 0 ? value : at_one;
        if (value == 0 || (value < 0 && at_one > 0) || (value > 0 && at_one < 0)) {
            *out = jet[0];
            break;
        }
    }
    return BLUES_OK;
}

// An equation such as u' = v gives a component that has no guess of its own the other's derivative.
static blues_status_t follow_definitions(const bl_sketch *sketch, double *slopes,
                                         bl_candidate *guess) {
    const bl_shape *shape = sketch->task->shape;
    const bl_equations *equations = &sketch->task->bvp->equations;
    const bl_entry *entries = equations->entries;
    const double z = inner_place(sketch);
    double jet[BL_JET_ROOM];
    BL_TRY(bl_sketch_jet(sketch, z, jet));
    BL_TRY(equations->eval(equations->context, 1, &z, jet, NULL, slopes));
    for (int sweep = 1; sweep < shape->components; sweep++) {
        for (size_t k = 0; k + 1 < equations->entry_count; k++) {
            const int e = entries[k].equation;
            const bool is_pair = entries[k + 1].equation == e &&
                                 (k == 0 || entries[k - 1].equation != e) &&
                                 (k + 2 == equations->entry_count || entries[k + 2].equation != e);
            const size_t highest = k + (shape->of_variable[entries[k].variable].state >= 0);
            const size_t other = 2 * k + 1 - highest;
            const bl_variable known = shape->of_variable[entries[highest].variable];
            const bl_variable defined = shape->of_variable[entries[other].variable];
            const bl_profile *from = &guess->unknowns[known.unknown];
            bl_profile *to = &guess->unknowns[defined.unknown];
            const double ratio = -slopes[highest] / slopes[other];
            if (is_pair && defined.derivative == 0 && defined.unknown < shape->components &&
                isfinite(ratio) && !bl_is_auxiliary(shape, known.unknown) && from->f != NULL &&
                !sketch->task->is_given[defined.unknown] && to->f == NULL && to->offset == 0) {
                *to = (bl_profile){.f = bl_retain(from->f),
                                   .derivative = from->derivative + known.derivative,
                                   .weight = from->weight * ratio};
            }
        }
    }
    return BLUES_OK;
}

static blues_status_t draw(bl_sketch *sketch, bl_guess_kind kind, bl_candidate *out) {
    const bl_guess_task *task = sketch->task;
    const bl_shape *shape = task->shape;
    const double *ends = task->bvp->ends;
    const bool is_on_line = isinf(ends[BL_LEFT]) && isinf(ends[BL_RIGHT]);
    double level = 0;
    BL_TRY(is_on_line && !are_given(task, shape->components) ? place_on_line(sketch) : BLUES_OK);
    BL_TRY(kind == BL_GUESS_LIFTED ? find_level(sketch, &level) : BLUES_OK);
    for (int u = 0; u < shape->unknowns; u++) {
        *bl_sketch_number(sketch, u, 0) = level;
    }
    BL_TRY(kind == BL_GUESS_MATCHED ? bl_sketch_fit(sketch) : BLUES_OK);

    BL_TRY(bl_candidate_copy(task->seed, shape->unknowns, out));
    for (int u = 0; u < shape->unknowns; u++) {
        if (!task->is_given[u] && u < shape->components) {
            BL_TRY(bl_sketch_profile(sketch, u, &out->unknowns[u]));
            out->shapes_mesh = out->shapes_mesh || (is_on_line && out->unknowns[u].f != NULL);
        } else if (!task->is_given[u]) {
            out->unknowns[u].offset = *bl_sketch_number(sketch, u, 0);
        }
    }
    return shape->components > 1
               ? follow_definitions(sketch, sketch->numbers + bl_sketch_size(sketch), out)
               : BLUES_OK;
}

blues_status_t bl_guess(const bl_guess_task *task, bl_guess_kind kind, bl_candidate *out) {
    const bl_bvp *bvp = task->bvp;
    if (are_given(task, task->shape->unknowns)) {
        return bl_candidate_copy(task->seed, task->shape->unknowns, out);
    }
    bl_sketch sketch = {
        .task = task,
        .outlines = {bl_ends_outline(task->ends, BL_LEFT), bl_ends_outline(task->ends, BL_RIGHT)},
        .centre = bvp->ends[isinf(bvp->ends[BL_LEFT]) ? BL_RIGHT : BL_LEFT],
        .length = bl_ends_frame(task->ends)->length * (task->spread > 0 ? task->spread : 1),
        .terms = task->shape->highest_order + (bvp->problem == NULL)};
    // The slopes at one point follow the numbers.
    const size_t count = (size_t)bl_sketch_size(&sketch);
    sketch.numbers = bl_allocate(count + bvp->equations.entry_count, sizeof(double));
    if (sketch.numbers == NULL) {
        return bl_out_of_memory();
    }
    memset(sketch.numbers, 0, count * sizeof(double));
    const blues_status_t status = draw(&sketch, kind, out);
    free(sketch.numbers);
    return status;
}
