#include "solver/path/sketch.h"

#include "function/series/chebyshev.h"

// coefficient x^power exp(rate x), where x is measured from the centre.
typedef struct {
    double coefficient;
    double rate;
    int power;
} term;

enum { MOST_TERMS = 3 * BL_SKETCH_TERMS + 1 };

// A component on one side of the centre.
typedef struct {
    size_t count;
    term items[MOST_TERMS];
} side_terms;

static const bl_outline *outline_of(const bl_sketch *sketch, bl_side side) {
    return sketch->outlines[side];
}

static bool is_on_line(const bl_sketch *sketch) {
    return outline_of(sketch, BL_LEFT)->infinite && outline_of(sketch, BL_RIGHT)->infinite;
}

static bl_side side_of(const bl_sketch *sketch, double z) {
    const bool is_left =
        is_on_line(sketch) ? z < sketch->centre : outline_of(sketch, BL_LEFT)->infinite;
    return is_left ? BL_LEFT : BL_RIGHT;
}

static void add(double coefficient, int power, double rate, side_terms *out) {
    if (coefficient != 0) {
        out->items[out->count++] = (term){coefficient, rate, power};
    }
}

// On the line, a factor 1 + |t| takes the kink out of exp(-|t|).
static void add_degree(const bl_sketch *sketch, bl_side side, int degree, double coefficient,
                       side_terms *out) {
    const double rate =
        outline_of(sketch, side)->infinite ? -bl_outwards(side) / sketch->length : 0;
    coefficient = bl_derivative_size(coefficient, sketch->length, degree);
    add(coefficient, degree, rate, out);
    add(is_on_line(sketch) ? -rate * coefficient : 0, degree + 1, rate, out);
}

static double decay_of(const bl_sketch *sketch, bl_side side) {
    const double decay = outline_of(sketch, side)->mode_decay;
    return isfinite(decay) && decay > 0 && sketch->task->spread == 0 ? decay : 1 / sketch->length;
}

// The end's own polynomial, and on the line an exponential that meets the other side's smoothly.
static void add_background(const bl_sketch *sketch, bl_side side, int component, side_terms *out) {
    const bl_shape *shape = sketch->task->shape;
    const int first = shape->first_state[component];
    const double *rest = outline_of(sketch, side)->rest + first;
    double factorial = 1;
    for (int j = 0; outline_of(sketch, side)->infinite && j < bl_order_of(shape, component); j++) {
        add(rest[j] / factorial, j, 0, out);
        factorial *= j + 1;
    }
    if (is_on_line(sketch)) {
        const bl_side other = side == BL_LEFT ? BL_RIGHT : BL_LEFT;
        const double share =
            decay_of(sketch, other) / (decay_of(sketch, other) + decay_of(sketch, side));
        add(share * (outline_of(sketch, other)->rest[first] - rest[0]), 0,
            -bl_outwards(side) * decay_of(sketch, side), out);
    }
}

static void find_terms(const bl_sketch *sketch, bl_side side, int component, side_terms *out) {
    out->count = 0;
    add_background(sketch, side, component, out);
    for (int degree = 0; degree < sketch->terms; degree++) {
        const double number = *bl_sketch_number(sketch, component, degree);
        if (number != 0) {
            add_degree(sketch, side, degree, number, out);
        }
    }
}

// Sets out[j] to derivative j at z, for j < count.
static void find_jet(const bl_sketch *sketch, const side_terms *terms, double z, int count,
                     double *out) {
    const double x = z - sketch->centre;
    for (int j = 0; j < count; j++) {
        out[j] = 0;
    }
    for (const term *own = terms->items; own < terms->items + terms->count; own++) {
        // By Leibniz's rule: `weight` goes with each derivative of the power in turn.
        double weight = own->coefficient * (own->rate != 0 && x != 0 ? exp(own->rate * x) : 1);
        for (int i = 0; i < count && i <= own->power; i++) {
            double part = weight;
            weight *= own->power - i;
            for (int k = i; k < own->power; k++) {
                part *= x;
            }
            for (int j = i; j < count && part != 0; j++) {
                out[j] += part;
                part *= own->rate * (j + 1) / (j + 1 - i);
            }
        }
    }
}

void bl_sketch_term(const bl_sketch *sketch, int degree, double z, int count, double *out) {
    side_terms terms;
    terms.count = 0;
    add_degree(sketch, side_of(sketch, z), degree, 1, &terms);
    find_jet(sketch, &terms, z, count, out);
}

blues_status_t bl_sketch_jet(const bl_sketch *sketch, double z, double *jet) {
    const bl_guess_task *task = sketch->task;
    for (int u = 0; u < task->shape->unknowns; u++) {
        const bool is_component = u < task->shape->components;
        const int count = bl_order_of(task->shape, u) + is_component;
        if (task->is_given[u]) {
            for (int j = 0; j < count; j++) {
                BL_TRY(bl_candidate_eval(task->seed, u, j, 1, &z, &jet[j]));
            }
        } else if (is_component) {
            side_terms terms;
            find_terms(sketch, side_of(sketch, z), u, &terms);
            find_jet(sketch, &terms, z, count, jet);
        } else {
            jet[0] = *bl_sketch_number(sketch, u, 0);
        }
        jet += count;
    }
    return BLUES_OK;
}

static void add_terms(const bl_sketch *sketch, const side_terms *terms, double end,
                      bl_builder *builder) {
    bl_term exact[MOST_TERMS];
    for (size_t i = 0; i < terms->count; i++) {
        exact[i] = (bl_term){.coefficient = bl_cdd_of(bl_dd_of(terms->items[i].coefficient)),
                             .rate = bl_cdd_of(bl_dd_of(terms->items[i].rate)),
                             .anchor = sketch->centre,
                             .power = terms->items[i].power};
    }
    bl_builder_add_terms(builder, end, terms->count, exact);
}

// A series is quicker to build than terms. Horner's rule multiplies by t, which is (1 + T1) / 2.
static void add_polynomial(const bl_sketch *sketch, int component, int degree,
                           bl_builder *builder) {
    static const double t[2] = {0.5, 0.5};
    double series[2][BL_SKETCH_TERMS + 1] = {{*bl_sketch_number(sketch, component, degree)}};
    for (int done = 0; done < degree; done++) {
        bl_chebyshev_multiply((size_t)done + 1, series[done % 2], 2, t, series[(done + 1) % 2]);
        series[(done + 1) % 2][0] += *bl_sketch_number(sketch, component, degree - 1 - done);
    }
    bl_builder_add_series(builder, sketch->task->bvp->ends[BL_RIGHT], (size_t)degree + 1,
                          series[degree % 2]);
}

blues_status_t bl_sketch_profile(const bl_sketch *sketch, int component, bl_profile *out) {
    const double *ends = sketch->task->bvp->ends;
    const bl_side last = side_of(sketch, ends[BL_RIGHT]);
    side_terms terms;
    find_terms(sketch, last, component, &terms);
    const term *first = terms.items;
    if (terms.count == 0 || (terms.count == 1 && first->power == 0 && first->rate == 0)) {
        out->offset = terms.count > 0 ? first->coefficient : 0;
        return BLUES_OK;
    }
    bl_builder builder;
    bl_builder_start(&builder, ends[BL_LEFT]);
    if (isfinite(ends[BL_RIGHT] - ends[BL_LEFT])) {
        add_polynomial(sketch, component, terms.items[terms.count - 1].power, &builder);
        return bl_builder_finish(&builder, 0, &out->f);
    }
    for (bl_side side = side_of(sketch, ends[BL_LEFT]); side <= last; side++) {
        find_terms(sketch, side, component, &terms);
        add_terms(sketch, &terms, side == last ? ends[BL_RIGHT] : sketch->centre, &builder);
    }
    return bl_builder_finish(&builder, 0, &out->f);
}
