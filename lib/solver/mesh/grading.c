// A polynomial with n coefficients misses exp(rate z) on a piece of width h by about
// 2 (|rate| h / 4)^n / n!. So pieces can widen as the exponential dies away.
#include "solver/mesh/laying.h"

#include "function/series/chebyshev.h"
#include "solver/base/tuning.h"

void bl_grader_start(bl_grader *grader, bl_mesh *mesh) {
    const bl_mesh_task *task = &mesh->task;
    const bl_bvp *bvp = task->bvp;
    int terms = BL_MAX_COMPONENT_ORDER;
    for (int c = 0; c < bvp->layout.components; c++) {
        const blues_function_t *f = bl_density(bvp, c);
        terms = bvp->layout.orders[c] < terms ? bvp->layout.orders[c] : terms;
        grader->source_sizes[c] = 0;
        for (size_t piece = 0; f != NULL && piece < f->piece_count; piece++) {
            if (f->edges[piece] < bvp->ends[BL_RIGHT] && f->edges[piece + 1] > bvp->ends[BL_LEFT]) {
                grader->source_sizes[c] = fmax(grader->source_sizes[c], bl_piece_bound(f, piece));
            }
        }
    }
    terms += task->rule->nodes.count;
    const double tolerance =
        fmin(task->tolerance, 0.1) / (bl_tuning.grading_margin_per_node * task->rule->nodes.count);
    double factorial = 1;
    for (int i = 2; i <= terms; i++) {
        factorial *= i;
    }
    grader->mesh = mesh;
    grader->terms = terms;
    grader->log_tolerance = log(tolerance);
    grader->reach = 4 * pow(factorial * tolerance, 1.0 / terms);
    grader->has_harmonics =
        !bvp->equations.is_linear && isinf(bvp->ends[BL_RIGHT] - bvp->ends[BL_LEFT]);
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
        const double decay = -direction * from->rates[i].re;
        const double speed = sqrt(decay * decay + from->rates[i].im * from->rates[i].im);
        const double height = from->height - decay * distance;
        if (decay < 0 || speed == 0 || height < grader->log_tolerance - bl_tuning.mode_depth) {
            continue;
        }
        width = suit_mode(grader, width, speed, height, distance);
        const double harmonic = bl_tuning.harmonic_height + bl_tuning.harmonic_speed * height;
        if (grader->has_harmonics && harmonic > grader->log_tolerance) {
            width = suit_mode(grader, width, bl_tuning.harmonic_speed * speed, harmonic, distance);
        }
    }
    return width;
}

static double suit_source(const bl_grader *grader, double width, const blues_function_t *f,
                          size_t piece, double z, double direction) {
    const double *ends = grader->mesh->task.bvp->ends;
    const bl_mode *modes = f->modes + f->pieces[piece].first;
    for (size_t i = 0; i < f->pieces[piece].count; i++) {
        const double decay = -direction * modes[i].rate;
        const double speed = sqrt(decay * decay + modes[i].frequency * modes[i].frequency);
        // What reaches the domain from outside may be all the source there is.
        const double distance =
            fabs(z - bl_lesser(bl_greater(modes[i].anchor, ends[BL_LEFT]), ends[BL_RIGHT]));
        // Each power of z delays the decay.
        const double height = 3 * (double)(modes[i].length - 1) - decay * distance;
        if (decay >= 0 && speed > 0 && height > bl_tuning.source_floor) {
            width = suit_mode(grader, width, speed, height, distance);
        }
    }
    return width;
}

// What the densities ask of the pieces in one gap.
typedef struct {
    double widest;
    // Those that have exponentials there, and their pieces.
    int count;
    const blues_function_t *densities[BL_MAX_COMPONENTS];
    size_t pieces[BL_MAX_COMPONENTS];
} source_demand;

static void find_demand(const bl_grader *grader, double inside, source_demand *out) {
    const bl_mesh_task *task = &grader->mesh->task;
    out->widest = INFINITY;
    out->count = 0;
    for (int e = 0; e < task->shape->components; e++) {
        const blues_function_t *f = bl_density(task->bvp, e);
        if (f == NULL) {
            continue;
        }
        const size_t index = bl_function_find(f, inside);
        const bl_piece *piece = &f->pieces[index];
        if (piece->closed && bl_piece_bound(f, index) > 4 * DBL_EPSILON * grader->source_sizes[e]) {
            out->densities[out->count] = f;
            out->pieces[out->count++] = index;
        } else if (!piece->closed && (double)piece->count > grader->terms) {
            const double needed = (double)bl_chebyshev_chop(
                piece->count, f->numbers + piece->first, task->tolerance * grader->source_sizes[e]);
            const double width = f->edges[index + 1] - f->edges[index];
            out->widest =
                fmin(out->widest, 1.0001 * width / ceil(pow(needed / grader->terms, 1.5)));
        }
    }
}

// The width of the next piece at `z`, going away from an edge in the given direction.
static double next_width(const bl_grader *grader, const source_demand *demand,
                         const bl_gap_edge *from, double z, double direction, double room) {
    double width =
        suit_operator(grader, fmin(room, demand->widest), from, direction, fabs(z - from->z));
    for (int i = 0; i < demand->count; i++) {
        width = suit_source(grader, width, demand->densities[i], demand->pieces[i], z, direction);
    }
    return fmax(width, 16 * DBL_EPSILON * fabs(z));
}

blues_status_t bl_grade_gap(const bl_grader *grader, const bl_gap_edge *left,
                            const bl_gap_edge *right) {
    bl_doubles *edges = &grader->mesh->next;
    bl_doubles *from_right = &grader->mesh->pending;
    source_demand demand;
    find_demand(grader, left->z, &demand);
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
            BL_TRY(bl_push_edge(grader->mesh, edges, low));
        } else {
            high -= fmin(leftwards, room / 2);
            BL_TRY(bl_push_edge(grader->mesh, from_right, high));
        }
    }
    while (from_right->count > 0) {
        BL_TRY(bl_push_edge(grader->mesh, edges, from_right->items[--from_right->count]));
    }
    return bl_push_edge(grader->mesh, edges, right->z);
}

blues_status_t bl_grade_tail(const bl_grader *grader, bl_side side, const bl_gap_edge *from,
                             double extent) {
    const bl_outline *outline = bl_ends_outline(grader->mesh->task.ends, side);
    const bl_frame *frame = bl_ends_frame(grader->mesh->task.ends);
    source_demand demand;
    find_demand(grader, bl_outwards(side) * INFINITY, &demand);
    // A closure magnifies the rounding of a longer tail, and on a power law it hinders Newton's
    // method.
    const bool may_stretch = grader->mesh->task.is_draft && isfinite(outline->mode_decay);
    const double stretch = outline->growth > 0 ? 1
                           : !outline->is_far  ? bl_tuning.tail_room
                           : may_stretch       ? bl_tuning.far_tail_room
                                               : 1;
    double z = from->z;
    while (fabs(z - from->z) < extent * (1 - 1e-9)) {
        const double room = stretch * extent - fabs(z - from->z);
        const double widest = outline->is_far ? frame->length + fabs(z - frame->origin) : INFINITY;
        const double width =
            next_width(grader, &demand, from, z, bl_outwards(side), fmin(room, widest));
        // The last piece is faint, and is stretched rather than leave a sliver.
        z += bl_outwards(side) * (1.25 * width > room ? room : width);
        BL_TRY(bl_push_edge(grader->mesh, &grader->mesh->next, z));
    }
    return BLUES_OK;
}
