// The density's convolution is sampled by quadrature; each point mass adds a shifted kernel.
#include "kernel/numeric.h"

#include "function/sample/sample.h"
#include "kernel/convolution.h"
#include "source/source.h"

#include <stdlib.h>

// The work allowed, in quadrature panels.
enum { BASE_PANELS = 10000000, PANELS_PER_PIECE = 20000 };
// Fewer pieces do not repay a tree of clusters and a table.
enum { CLUSTERED_PIECES = 32 };

static blues_status_t read_states(const blues_function_t *f, const char *name, bl_dd *states) {
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        states[side] = bl_dd_of(bl_function_limit(f, 0, (bl_side)side));
        if (!isfinite(states[side].hi)) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "the %s grows or oscillates towards z = %cinfinity, so it cannot be "
                           "convolved numerically; use blues_kernel_green, with the kernel's L",
                           name, side == BL_LEFT ? '-' : '+');
        }
    }
    return BLUES_OK;
}

// Far out, each operand's plateau is weighted by the whole of the other.
static blues_status_t find_end_states(const blues_function_t *b, const blues_function_t *density,
                                      bl_dd *states) {
    bl_dd own[2];
    BL_TRY(read_states(b, "kernel", states));
    BL_TRY(read_states(density, "source", own));
    const bool b_decays = states[BL_LEFT].hi == 0 && states[BL_RIGHT].hi == 0;
    const bool density_decays = own[BL_LEFT].hi == 0 && own[BL_RIGHT].hi == 0;
    if (!b_decays && !density_decays) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                       "neither the kernel nor the source decays, so their convolution is "
                       "unbounded; give a source that decays");
    }
    if (b_decays && density_decays) {
        return BLUES_OK;
    }
    bl_dd mass;
    BL_TRY(bl_function_moment(b_decays ? b : density, 0, 0, -INFINITY, INFINITY, &mass));
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        states[side] = bl_dd_mul(b_decays ? own[side] : states[side], mass);
    }
    return BLUES_OK;
}

static blues_status_t eval(void *context, size_t cell, double origin, size_t n,
                           const double *offset, double *value, double *size) {
    (void)cell;
    return bl_convolution_eval(context, origin, n, offset, value, size);
}

typedef struct {
    bl_convolution job;
    bl_doubles edges;
    bl_doubles landmarks;
    bl_witness *witnesses;
} workspace;

static blues_status_t prepare(workspace *w) {
    bl_convolution *job = &w->job;
    job->panels_left = BASE_PANELS + PANELS_PER_PIECE * job->many->piece_count;
    job->profiles = bl_allocate(job->few->piece_count, sizeof *job->profiles);
    if (job->profiles == NULL) {
        return bl_out_of_memory();
    }
    for (size_t piece = 0; piece < job->few->piece_count; piece++) {
        job->profiles[piece] = bl_profile_of(job->few, piece);
    }
    BL_TRY(bl_convolution_places(job, &w->edges, &w->landmarks));
    BL_TRY(bl_doubles_push(&w->edges, -INFINITY));
    BL_TRY(bl_doubles_push(&w->edges, INFINITY));
    bl_doubles_sort_unique(&w->edges);
    if (job->many->piece_count >= CLUSTERED_PIECES) {
        BL_TRY(bl_patches_build(job->few, &job->patches));
        BL_TRY(bl_clusters_build(job->many, job->patches.reach, &job->clusters));
        BL_TRY(bl_convolution_tabulate(job, w->edges.count));
    }
    w->witnesses = bl_allocate(w->landmarks.count, sizeof *w->witnesses);
    if (w->witnesses == NULL) {
        return bl_out_of_memory();
    }
    for (size_t i = 0; i < w->landmarks.count; i++) {
        bl_witness *witness = &w->witnesses[i];
        witness->z = w->landmarks.items[i];
        BL_TRY(bl_convolution_eval(job, 0, 1, &witness->z, &witness->value, &witness->size));
    }
    return BLUES_OK;
}

static blues_status_t convolve_density(const blues_function_t *b, const blues_function_t *density,
                                       blues_function_t **out) {
    if (density->piece_count == 1 && density->pieces[0].count == 0) {
        return bl_function_on_line(NULL, out);
    }
    bl_dd states[2];
    BL_TRY(find_end_states(b, density, states));
    const bool b_has_more = b->piece_count > density->piece_count;
    workspace w = {.job = {.many = b_has_more ? b : density, .few = b_has_more ? density : b}};
    blues_status_t status = prepare(&w);
    if (status == BLUES_OK) {
        const bl_sampling sampling = {.eval = eval,
                                      .context = &w.job,
                                      .cell_count = w.edges.count - 1,
                                      .edges = w.edges.items,
                                      .subject = "the convolution",
                                      .not_finite_status = BLUES_ERROR_NOT_FINITE,
                                      .witness_count = w.landmarks.count,
                                      .witnesses = w.witnesses,
                                      .end_states = states};
        status = bl_function_sample(&sampling, out);
    }
    free(w.job.profiles);
    bl_patches_free(&w.job.patches);
    bl_clusters_free(&w.job.clusters);
    free(w.job.smooth.items);
    free(w.job.rough.items);
    blues_function_free(w.job.table);
    free(w.job.table_sizes.items);
    free(w.edges.items);
    free(w.landmarks.items);
    free(w.witnesses);
    return status;
}

// Replaces `*sum`, which is freed whatever the outcome.
static blues_status_t add_point(const blues_function_t *b, const bl_point *point,
                                blues_function_t **sum) {
    blues_function_t *before = *sum;
    blues_function_t *shifted = NULL;
    *sum = NULL;
    blues_status_t status = bl_function_shift(b, point->z, &shifted);
    if (status == BLUES_OK) {
        status = bl_function_combine(bl_dd_of(1), before, point->mass, shifted, bl_dd_of(0), sum);
    }
    blues_function_free(shifted);
    blues_function_free(before);
    return status;
}

blues_status_t bl_convolve_numerically(const blues_function_t *b, const blues_source_t *source,
                                       blues_function_t **out) {
    BL_TRY(convolve_density(b, source->density, out));
    for (size_t i = 0; i < source->point_count; i++) {
        BL_TRY(add_point(b, &source->points[i], out));
    }
    return BLUES_OK;
}
