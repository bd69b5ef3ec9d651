// Where a convolution has features: at the sums of its operands' edges.
#include "kernel/convolution.h"

#include <float.h>

enum { MAX_JUMP_ORDER = 3, MAX_LANDMARK_ROWS = 64, FEW_PIECES = 256, MAX_EDGES = 1 << 23 };

// A roughness below this share of the result is left to pass as rounding.
static const double invisible = 4e-15;
// A row of kinks h apart leaves a ripple that each integration shrinks by h over this.
static const double turn = 6.283185307179586;

// The lowest derivative that jumps at an edge; `size` is 0 if none does.
typedef struct {
    int order;
    double size;
} jump;

static jump jump_at(const blues_function_t *f, size_t edge) {
    bl_dd jets[2][MAX_JUMP_ORDER + 1];
    double noise[2][MAX_JUMP_ORDER + 1];
    for (size_t side = 0; side < 2; side++) {
        bl_piece_jet(f, edge - 1 + side, f->edges[edge], MAX_JUMP_ORDER, jets[side], noise[side]);
    }
    for (int order = 0; order <= MAX_JUMP_ORDER; order++) {
        const double size = fabs(bl_dd_sub(jets[1][order], jets[0][order]).hi);
        if (size > noise[0][order] + noise[1][order]) {
            return (jump){order, size};
        }
    }
    return (jump){0, 0};
}

// Infinite for a constant.
static double scale_of(const blues_function_t *f, size_t piece) {
    const bl_profile profile = bl_profile_of(f, piece);
    return profile.length > 0 ? bl_profile_resolution(&profile) : INFINITY;
}

// The finer scale of the two pieces that meet at an edge.
static double scale_at(const blues_function_t *f, size_t edge) {
    return fmin(scale_of(f, edge - 1), scale_of(f, edge));
}

// The edge where f is largest for its scale.
static double sharpest_edge(const blues_function_t *f) {
    double place = 0;
    double sharpest = -1;
    double heights[] = {0, bl_piece_bound(f, 0)};
    double scales[] = {0, scale_of(f, 0)};
    for (size_t edge = 1; edge < f->piece_count; edge++) {
        heights[(edge + 1) % 2] = bl_piece_bound(f, edge);
        scales[(edge + 1) % 2] = scale_of(f, edge);
        const double sharpness =
            bl_greater(heights[0], heights[1]) / bl_lesser(scales[0], scales[1]);
        if (sharpness > sharpest) {
            sharpest = sharpness;
            place = f->edges[edge];
        }
    }
    return place;
}

// Roughly how much the pieces at `edge` of `few` add to the result, at most.
static double contribution(const bl_convolution *job, size_t edge) {
    const double reach = scale_at(job->few, edge);
    double height = 0;
    double gross = 0;
    for (size_t piece = 0; piece < job->many->piece_count; piece++) {
        const bl_profile profile = bl_profile_of(job->many, piece);
        if (profile.length > 0) {
            const double bound = bl_piece_bound(job->many, piece);
            height = fmax(height, bound);
            gross += bound * bl_profile_resolution(&profile);
        }
    }
    return fmax(bl_piece_bound(job->few, edge - 1), bl_piece_bound(job->few, edge)) *
           fmin(gross, height * reach);
}

// A rough edge copies the other operand's pieces into the result. Where those are many, its smooth
// edges are left out, and weak kinks are passed over until together they would show.
static blues_status_t add_rough_sums(const bl_convolution *job, size_t edge, bl_doubles *edges) {
    const blues_function_t *many = job->many;
    const jump own = jump_at(job->few, edge);
    if (own.size == 0) {
        return BLUES_OK;
    }
    const double visible = invisible * contribution(job, edge);
    double last = -INFINITY;
    double passed[MAX_JUMP_ORDER + 1] = {0};
    for (size_t i = 1; i < many->piece_count; i++) {
        const jump other = jump_at(many, i);
        passed[other.order] += other.size;
        const double ripple = pow((many->edges[i + 1] - last) / turn, own.order + other.order + 1);
        const bool shows = other.size > 0 && !(own.size * passed[other.order] * ripple < visible);
        if (shows || many->piece_count <= FEW_PIECES) {
            last = many->edges[i];
            passed[other.order] = 0;
            BL_TRY(bl_doubles_push(edges, job->few->edges[edge] + last));
        }
    }
    if (edges->count > MAX_EDGES) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the kernel and the source both have many kinks, so their convolution has "
                       "over %d pieces; smooth one of them",
                       MAX_EDGES);
    }
    return BLUES_OK;
}

// No feature from this edge is narrower than its own scale, so closer sums are left out. The
// operand may vanish at the edge itself, so each sum is flanked.
static blues_status_t add_landmarks(const bl_convolution *job, size_t edge, bl_doubles *landmarks) {
    const double gap = scale_at(job->few, edge) / 2;
    double last = -INFINITY;
    for (size_t i = 1; i < job->many->piece_count; i++) {
        if (job->many->edges[i] - last >= gap) {
            last = job->many->edges[i];
            for (int flank = -1; flank <= 1; flank++) {
                const double z = job->few->edges[edge] + last + (flank == 0 ? 0 : flank * gap);
                BL_TRY(isfinite(z) ? bl_doubles_push(landmarks, z) : BLUES_OK);
            }
        }
    }
    return BLUES_OK;
}

// Sums that differ only by their rounding are one edge.
static void merge_close(bl_doubles *edges) {
    bl_doubles_sort_unique(edges);
    size_t kept = 1;
    for (size_t i = 1; i < edges->count; i++) {
        if (edges->items[i] - edges->items[kept - 1] > 4 * DBL_EPSILON * fabs(edges->items[i])) {
            edges->items[kept++] = edges->items[i];
        }
    }
    edges->count = kept;
}

blues_status_t bl_convolution_places(const bl_convolution *job, bl_doubles *edges,
                                     bl_doubles *landmarks) {
    const size_t stride = 1 + job->few->piece_count / MAX_LANDMARK_ROWS;
    for (size_t edge = 1; edge < job->few->piece_count; edge++) {
        BL_TRY(add_rough_sums(job, edge, edges));
        BL_TRY((edge - 1) % stride == 0 ? add_landmarks(job, edge, landmarks) : BLUES_OK);
    }
    if (edges->count == 0) {
        BL_TRY(bl_doubles_push(edges, sharpest_edge(job->few) + sharpest_edge(job->many)));
    }
    merge_close(edges);
    bl_doubles_sort_unique(landmarks);
    return BLUES_OK;
}
