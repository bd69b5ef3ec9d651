#include "solver/path/sketch.h"

#include "function/series/chebyshev.h"

// A component on one side of the centre: three groups of terms coefficient x^power exp(rate x).
typedef struct {
    size_t count;
    bl_term items[3 * BL_SKETCH_TERMS + 1];
} side_terms;

static const bl_outline *outline_of(const bl_sketch *sketch, bl_side side) {
    return bl_ends_outline(sketch->task->ends, side);
}

static bool is_on_line(const bl_sketch *sketch) {
    return outline_of(sketch, BL_LEFT)->infinite && outline_of(sketch, BL_RIGHT)->infinite;
}

static bl_side side_of(const bl_sketch *sketch, double z) {
    const bool is_left =
        is_on_line(sketch) ? z < sketch->centre : outline_of(sketch, BL_LEFT)->infinite;
    return is_left ? BL_LEFT : BL_RIGHT;
}

static void add(const bl_sketch *sketch, double coefficient, int power, double rate,
                side_terms *out) {
    if (coefficient != 0) {
        out->items[out->count++] = (bl_term){.coefficient = bl_cdd_of(bl_dd_of(coefficient)),
                                             .rate = bl_cdd_of(bl_dd_of(rate)),
                                             .anchor = sketch->centre,
                                             .power = power};
    }
}

// On the line, a factor 1 + |t| takes the kink out of exp(-|t|).
static void add_degree(const bl_sketch *sketch, bl_side side, int degree, double coefficient,
                       side_terms *out) {
    const double rate =
        outline_of(sketch, side)->infinite ? -bl_outwards(side) / sketch->length : 0;
    coefficient = bl_derivative_size(coefficient, sketch->length, degree);
    add(sketch, coefficient, degree, rate, out);
    add(sketch, is_on_line(sketch) ? -rate * coefficient : 0, degree + 1, rate, out);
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
        add(sketch, rest[j] / factorial, j, 0, out);
        factorial *= j + 1;
    }
    if (is_on_line(sketch)) {
        const bl_side other = side == BL_LEFT ? BL_RIGHT : BL_LEFT;
        const double share =
            decay_of(sketch, other) / (decay_of(sketch, other) + decay_of(sketch, side));
        add(sketch, share * (outline_of(sketch, other)->rest[first] - rest[0]), 0,
            -bl_outwards(side) * decay_of(sketch, side), out);
    }
}

static void find_terms(const bl_sketch *sketch, bl_side side, int component, side_terms *out) {
    out->count = 0;
    add_background(sketch, side, component, out);
    for (int degree = 0; degree < sketch->terms; degree++) {
        add_degree(sketch, side, degree, *bl_sketch_number(sketch, component, degree), out);
    }
}

// By Leibniz's rule.
static double derivative_of(const side_terms *terms, int derivative, double z) {
    double sum = 0;
    for (const bl_term *term = terms->items; term < terms->items + terms->count; term++) {
        const double x = z - term->anchor;
        const double rate = term->rate.re.hi;
        double weight = term->coefficient.re.hi * (rate != 0 ? exp(rate * x) : 1);
        for (int i = 0; i <= derivative && i <= term->power; i++) {
            double part = weight;
            for (int k = i; k < term->power; k++) {
                part *= x;
            }
            for (int k = i; k < derivative; k++) {
                part *= rate;
            }
            sum += part;
            weight *= (double)((derivative - i) * (term->power - i)) / (i + 1);
        }
    }
    return sum;
}

double bl_sketch_term(const bl_sketch *sketch, int degree, int derivative, double z) {
    side_terms terms;
    terms.count = 0;
    add_degree(sketch, side_of(sketch, z), degree, 1, &terms);
    return derivative_of(&terms, derivative, z);
}

blues_status_t bl_sketch_jet(const bl_sketch *sketch, double z, double *jet) {
    const bl_guess_task *task = sketch->task;
    side_terms terms;
    terms.count = 0;
    for (int v = 0; v < task->shape->variables; v++) {
        const bl_variable of = task->shape->of_variable[v];
        if (task->is_given[of.unknown]) {
            BL_TRY(bl_candidate_eval(task->seed, of.unknown, of.derivative, 1, &z, &jet[v]));
        } else if (of.unknown >= task->shape->components) {
            jet[v] = *bl_sketch_number(sketch, of.unknown, 0);
        } else {
            if (of.derivative == 0) {
                find_terms(sketch, side_of(sketch, z), of.unknown, &terms);
            }
            jet[v] = derivative_of(&terms, of.derivative, z);
        }
    }
    return BLUES_OK;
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
    const bl_term *first = terms.items;
    if (terms.count == 0 || (terms.count == 1 && bl_term_is_constant(first))) {
        out->offset = terms.count > 0 ? first->coefficient.re.hi : 0;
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
        bl_builder_add_terms(&builder, side == last ? ends[BL_RIGHT] : sketch->centre, terms.count,
                             terms.items);
    }
    return bl_builder_finish(&builder, 0, &out->f);
}
