// A polynomial with n coefficients misses exp(rate z) on a piece of width h by about
// 2 (|rate| h / 4)^n / n!. So pieces can widen as the exponential dies away.
#include "solver/mesh/grading.h"

#include "function/series/chebyshev.h"

#include <float.h>

// The margin between that estimate and the tolerance, for each node of the rule: a high order is
// the more sensitive to a misjudged rate.
static const double margin_per_node = 5;
// A nonlinear term is modelled as one more mode, this much faster and with this log amplitude.
static const double harmonic_speed = 4;
static const double harmonic_height = -2;
// The log amplitude below which a source's mode is gone: until then, nodes could miss its mass.
static const double source_floor = -38;
// How far below the tolerance, as a logarithm, an operator's mode is followed.
static const double mode_depth = 7;

bl_grader bl_grader_of(bl_run *run) {
    const int terms = run->rule->nodes.count + run->system.op->order;
    const double tolerance = fmin(run->tolerance, 0.1) / (margin_per_node * run->rule->nodes.count);
    double factorial = 1;
    for (int i = 2; i <= terms; i++) {
        factorial *= i;
    }
    bl_grader grader = {
        .run = run,
        .terms = terms,
        .log_tolerance = log(tolerance),
        .reach = 4 * pow(factorial * tolerance, 1.0 / terms),
        .has_harmonics = run->linearity != BL_LINEAR &&
                         (run->tails[BL_LEFT].infinite || run->tails[BL_RIGHT].infinite),
    };
    const blues_source_t *source = run->system.source;
    for (size_t piece = 0; source != NULL && piece < source->density->piece_count; piece++) {
        grader.source_size = fmax(grader.source_size, bl_piece_bound(source->density, piece));
    }
    return grader;
}

// Narrows `width` to suit a mode that has the log amplitude `height` at `distance` from its start.
static double suit_mode(const bl_grader *grader, double width, double speed, double height,
                        double distance) {
    if (speed * width <= grader->reach && height <= 0) {
        return width;
    }
    const double suited = grader->reach * exp(-fmin(height, 0) / grader->terms) / speed;
    return fmin(width, height < grader->log_tolerance ? fmax(suited, distance) : suited);
}

static double suit_operator(const bl_grader *grader, double width, const bl_gap_edge *from,
                            double direction, double distance) {
    for (int i = 0; i < from->count; i++) {
        const double decay = -direction * from->rates[i];
        const double speed = sqrt(decay * decay + from->frequencies[i] * from->frequencies[i]);
        const double height = from->height - decay * distance;
        if (decay < 0 || speed == 0 || height < grader->log_tolerance - mode_depth) {
            continue;
        }
        width = suit_mode(grader, width, speed, height, distance);
        const double harmonic = harmonic_height + harmonic_speed * height;
        if (grader->has_harmonics && harmonic > grader->log_tolerance) {
            width = suit_mode(grader, width, harmonic_speed * speed, harmonic, distance);
        }
    }
    return width;
}

static double suit_source(const bl_grader *grader, double width, size_t piece, double z,
                          double direction) {
    const blues_function_t *f = grader->run->system.source->density;
    const bl_mode *modes = f->modes + f->pieces[piece].first;
    for (size_t i = 0; i < f->pieces[piece].count; i++) {
        const double decay = -direction * modes[i].rate;
        const double speed = sqrt(decay * decay + modes[i].frequency * modes[i].frequency);
        const double distance = fabs(z - modes[i].anchor);
        // Each power of z delays the decay.
        const double height = 3 * (double)(modes[i].length - 1) - decay * distance;
        if (decay >= 0 && speed > 0 && height > source_floor) {
            width = suit_mode(grader, width, speed, height, distance);
        }
    }
    return width;
}

// What the source asks of the pieces in one gap.
typedef struct {
    size_t piece;
    bool has_modes;
    double widest;
} source_demand;

static source_demand demand_of(const bl_grader *grader, double inside) {
    const blues_source_t *source = grader->run->system.source;
    source_demand demand = {.widest = INFINITY};
    if (source == NULL) {
        return demand;
    }
    const blues_function_t *f = source->density;
    demand.piece = bl_function_find(f, inside);
    const bl_piece *piece = &f->pieces[demand.piece];
    if (piece->closed) {
        demand.has_modes = bl_piece_bound(f, demand.piece) > 4 * DBL_EPSILON * grader->source_size;
    } else if ((double)piece->count > grader->terms) {
        const double negligible = grader->run->tolerance * grader->source_size;
        const double needed =
            (double)bl_chebyshev_chop(piece->count, f->numbers + piece->first, negligible);
        const double width = f->edges[demand.piece + 1] - f->edges[demand.piece];
        demand.widest = 1.0001 * width / ceil(pow(needed / grader->terms, 1.5));
    }
    return demand;
}

// The width of the next piece at `z`, going away from an edge in the given direction.
static double next_width(const bl_grader *grader, const source_demand *demand,
                         const bl_gap_edge *from, double z, double direction, double room) {
    double width =
        suit_operator(grader, fmin(room, demand->widest), from, direction, fabs(z - from->z));
    if (demand->has_modes) {
        width = suit_source(grader, width, demand->piece, z, direction);
    }
    return fmax(width, 16 * DBL_EPSILON * fabs(z));
}

blues_status_t bl_grade_gap(const bl_grader *grader, const bl_gap_edge *left,
                            const bl_gap_edge *right) {
    bl_doubles *edges = &grader->run->workspace->next_edges;
    bl_doubles *from_right = &grader->run->workspace->pending_edges;
    const source_demand demand = demand_of(grader, left->z);
    double low = left->z;
    double high = right->z;
    from_right->count = 0;
    for (;;) {
        const double room = high - low;
        const double rightwards = next_width(grader, &demand, left, low, 1, room);
        const double leftwards = next_width(grader, &demand, right, high, -1, room);
        if (fmin(rightwards, leftwards) >= room) {
            break;
        }
        if (rightwards <= leftwards) {
            low += fmin(rightwards, room / 2);
            BL_TRY(bl_push_edge(grader->run, edges, low));
        } else {
            high -= fmin(leftwards, room / 2);
            BL_TRY(bl_push_edge(grader->run, from_right, high));
        }
    }
    while (from_right->count > 0) {
        BL_TRY(bl_push_edge(grader->run, edges, from_right->items[--from_right->count]));
    }
    return bl_push_edge(grader->run, edges, right->z);
}

blues_status_t bl_grade_tail(const bl_grader *grader, bl_side side, const bl_gap_edge *from,
                             double extent) {
    const bl_tail *tail = &grader->run->tails[side];
    const source_demand demand = demand_of(grader, tail->outwards * INFINITY);
    double z = from->z;
    while (fabs(z - from->z) < extent * (1 - 1e-9)) {
        // A longer tail is free accuracy, unless a closure magnifies its rounding.
        const double room = (tail->growth > 0 ? 1 : 1.5) * extent - fabs(z - from->z);
        const double width = next_width(grader, &demand, from, z, tail->outwards, room);
        // The last piece is faint, and is stretched rather than leave a sliver.
        z += tail->outwards * (1.25 * width > room ? room : width);
        BL_TRY(bl_push_edge(grader->run, &grader->run->workspace->next_edges, z));
    }
    return BLUES_OK;
}
