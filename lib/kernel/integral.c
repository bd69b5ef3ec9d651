// The convolution integral at one point. Positions are double-doubles, so that a narrow operand
// keeps its accuracy wherever the other one lies.
#include "kernel/numeric.h"

#include "function/evaluate/evaluate.h"

enum { MAX_DEPTH = 64 };

// Each value is a product of two rounded ones, summed over many points.
static const double rounding_gain = 2;

typedef struct {
    bl_convolution *job;
    bl_dd z;
    bl_dd sum;
    double size;
} integral;

// One end of an overlap, as an argument of each operand.
typedef struct {
    bl_dd y;
    bl_dd x;
} place;

static bl_dd reflect(const integral *in, double argument) {
    return isinf(argument) ? bl_dd_of(-argument) : bl_dd_sub(in->z, bl_dd_of(argument));
}

static bool is_below(bl_dd a, bl_dd b) {
    return a.hi < b.hi || (a.hi == b.hi && a.lo < b.lo);
}

// Whichever lies further in of the end y of one piece and the end x of the other.
static place inner_end(const integral *in, bl_side side, double y, double x) {
    const place from_x = {reflect(in, x), bl_dd_of(x)};
    const bool x_is_lower = is_below(from_x.y, bl_dd_of(y));
    return x_is_lower == (side == BL_RIGHT) ? from_x : (place){bl_dd_of(y), reflect(in, y)};
}

// Returns the size of the values' rounding: a series rounds relative to its whole piece.
static double evaluate(const blues_function_t *f, size_t piece, bl_dd origin, double direction,
                       size_t n, const double *offsets, double *out) {
    for (size_t i = 0; i < n; i++) {
        out[i] = origin.lo + direction * offsets[i];
    }
    bl_piece_eval(f, piece, 0, origin.hi, n, out, out);
    return f->pieces[piece].closed ? 0 : bl_piece_bound(f, piece);
}

static double at_least(double value, double floor) {
    return fabs(value) > floor ? fabs(value) : floor;
}

static void add_overlap(integral *in, size_t piece, const bl_profile *profile, size_t partner) {
    bl_convolution *job = in->job;
    const bl_profile *other = &job->profiles[partner];
    if (other->length == 0) {
        return;
    }
    const place ends[] = {inner_end(in, BL_LEFT, profile->low, other->high),
                          inner_end(in, BL_RIGHT, profile->high, other->low)};
    if (!is_below(ends[BL_LEFT].y, ends[BL_RIGHT].y)) {
        return;
    }
    const bl_profile product = bl_profile_product(profile, other);
    bl_panels panels;
    bl_panels_start(&panels, &product, bl_dd_sub(ends[BL_RIGHT].y, ends[BL_LEFT].y).hi);
    for (; job->panels_left > 0 && bl_panels_next(&panels); job->panels_left--) {
        const place *end = &ends[panels.side];
        double f[BL_MAX_GAUSS_POINTS];
        double g[BL_MAX_GAUSS_POINTS];
        const double f_size = evaluate(job->many, piece, end->y, 1, panels.n, panels.offsets, f);
        const double g_size = evaluate(job->few, partner, end->x, -1, panels.n, panels.offsets, g);
        double sum = 0;
        double size = 0;
        for (size_t i = 0; i < panels.n; i++) {
            const double mass = panels.weights[i] * f[i];
            sum += mass * g[i];
            size += fabs(mass) * at_least(g[i], g_size) + panels.weights[i] * f_size * fabs(g[i]);
        }
        in->sum = bl_dd_add(in->sum, bl_dd_of(sum));
        in->size += size;
    }
}

static void add_pieces(integral *in, size_t first, size_t end) {
    const blues_function_t *few = in->job->few;
    for (size_t piece = first; piece < end; piece++) {
        const bl_profile profile = bl_profile_of(in->job->many, piece);
        if (profile.length == 0) {
            continue;
        }
        // The rounded argument may have landed on an edge from below.
        const double x = reflect(in, profile.high).hi;
        size_t partner = bl_function_find(few, x);
        partner -= partner > 0 && few->edges[partner] == x;
        const double x_high = reflect(in, profile.low).hi;
        for (; partner < few->piece_count && few->edges[partner] <= x_high; partner++) {
            add_overlap(in, piece, &profile, partner);
        }
    }
}

// Adds the cluster as point masses, if the other operand is smooth across it.
static bool add_cluster(integral *in, const bl_cluster *cluster) {
    bl_convolution *job = in->job;
    const double a = job->many->edges[cluster->first];
    const double b = job->many->edges[cluster->end];
    const bl_dd x_low = reflect(in, b);
    const bl_dd x_high = reflect(in, a);
    const size_t partner = bl_function_find(job->few, x_low.hi);
    const bl_profile *profile = &job->profiles[partner];
    if (is_below(x_low, bl_dd_of(job->few->edges[partner])) ||
        is_below(bl_dd_of(job->few->edges[partner + 1]), x_high)) {
        return false;
    }
    if (profile->length == 0 || x_high.hi < profile->low || x_low.hi > profile->high) {
        return true;
    }
    if (b - a > bl_profile_resolution(profile)) {
        return false;
    }
    double g[BL_SMOOTH_LENGTH];
    double size =
        evaluate(job->few, partner, x_high, a - b, BL_SMOOTH_LENGTH, job->clusters.places, g);
    double sum = 0;
    for (size_t j = 0; j < BL_SMOOTH_LENGTH; j++) {
        sum += cluster->masses[j] * g[j];
        size = at_least(g[j], size);
    }
    in->sum = bl_dd_add(in->sum, bl_dd_of(sum));
    in->size += 2 * size * cluster->gross;
    job->panels_left -= job->panels_left > 0;
    return true;
}

static void add_tree(integral *in) {
    const bl_clusters *tree = &in->job->clusters;
    size_t stack[MAX_DEPTH] = {0};
    for (size_t depth = 1; depth > 0;) {
        const size_t index = stack[--depth];
        const bl_cluster *cluster = &tree->items[index];
        if (add_cluster(in, cluster)) {
            continue;
        }
        if (2 * index + 1 < tree->count) {
            stack[depth++] = 2 * index + 1;
            stack[depth++] = 2 * index + 2;
        } else {
            add_pieces(in, cluster->first, cluster->end);
        }
    }
}

blues_status_t bl_convolution_at(bl_convolution *job, bl_dd z, double *value, double *size) {
    integral in = {.job = job, .z = z};
    const size_t count = job->many->piece_count;
    if (job->clusters.count == 0) {
        add_pieces(&in, 0, count);
    } else {
        add_pieces(&in, 0, 1);
        add_tree(&in);
        add_pieces(&in, count - 1, count);
    }
    if (job->panels_left == 0) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the kernel and the source have too many pieces or oscillations (%zu and "
                       "%zu pieces) to convolve numerically; use blues_kernel_green if L is known",
                       job->few->piece_count, count);
    }
    *value = in.sum.hi;
    *size = rounding_gain * in.size;
    return BLUES_OK;
}
