// The convolution integral at one point. Positions are double-doubles, so that a narrow operand
// keeps its accuracy wherever the other one lies.
#include "kernel/convolution.h"

#include "function/evaluate/evaluate.h"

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

// Whichever lies further in of the end y of one piece and the end x of the other.
static place inner_end(const integral *in, bl_side side, double y, double x) {
    const place from_x = {reflect(in, x), bl_dd_of(x)};
    const bool x_is_lower = bl_is_below(from_x.y, bl_dd_of(y));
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
    if (!bl_is_below(ends[BL_LEFT].y, ends[BL_RIGHT].y)) {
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

// The finite pieces, where the table does not have them.
static blues_status_t add_clusters(integral *in) {
    bl_convolution *job = in->job;
    bl_window point = {.origin = in->z};
    BL_TRY(bl_window_sort(job, NULL, &point));
    const double offset = 0;
    double sum = 0;
    bl_window_sum(job, &point, 1, &offset, &sum);
    in->sum = bl_dd_of(sum);
    in->size = point.size;
    for (size_t i = point.first_rough; i < point.end_rough; i++) {
        add_pieces(in, job->rough.items[i].piece, job->rough.items[i].piece + 1);
    }
    return BLUES_OK;
}

// Sets the leading points that lie in one row of the table, and returns how many.
static size_t look_up(const bl_convolution *job, double origin, size_t n, const double *offset,
                      double *value, double *size) {
    if (job->table == NULL) {
        return 0;
    }
    const size_t row = bl_function_find(job->table, origin + offset[0]);
    const double *ends = job->table->edges + row;
    size_t count = 0;
    while (count < n && offset[count] >= ends[0] - origin && offset[count] <= ends[1] - origin &&
           !isnan(job->table_sizes.items[row])) {
        size[count++] = job->table_sizes.items[row];
    }
    bl_piece_eval(job->table, row, 0, origin, count, offset, value);
    return count;
}

blues_status_t bl_convolution_eval(bl_convolution *job, double origin, size_t n,
                                   const double *offset, double *value, double *size) {
    const size_t count = job->many->piece_count;
    const bool clustered = job->clusters.count > 0;
    const bool has_tails = job->many->pieces[0].count + job->many->pieces[count - 1].count > 0;
    for (size_t i = 0, found = 0; i < n; i++) {
        if (found <= i) {
            found = i + look_up(job, origin, n - i, offset + i, value + i, size + i);
        }
        integral in = {.job = job, .z = bl_dd_two_sum(origin, offset[i])};
        if (i < found) {
            in.sum = bl_dd_of(value[i]);
            in.size = size[i];
        } else if (clustered) {
            BL_TRY(add_clusters(&in));
        } else {
            add_pieces(&in, 0, count);
        }
        if (clustered && has_tails) {
            add_pieces(&in, 0, 1);
            add_pieces(&in, count - 1, count);
        }
        value[i] = in.sum.hi;
        size[i] = rounding_gain * in.size;
    }
    if (job->panels_left == 0) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the kernel and the source have too many pieces or oscillations (%zu and "
                       "%zu pieces) to convolve numerically; use blues_kernel_green if L is known",
                       job->few->piece_count, count);
    }
    return BLUES_OK;
}
