#include "function/evaluate/evaluate.h"

#include "core/cpu.h"
#include "function/evaluate/vector.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

enum {
    // Past this, evaluation is slow and all but a few results overflow or vanish.
    MAX_DERIVATIVE = 1000,
    // Points that hop between pieces are grouped by piece, a batch at a time.
    BATCH = 1024,
    WORD = 64,
    MAX_GROUPS = 128,
    SHORT_RUN = 8
};

typedef struct {
    const bl_vector_path *path;
    const blues_function_t *f;
    int derivative;
} evaluation;

static const bl_vector_path *widest_path(void) {
    switch (bl_cpu_isa()) {
#ifdef BL_HAVE_AVX512
    case BL_ISA_AVX512:
        return &bl_vector_path_avx512;
#endif
#ifdef BL_HAVE_AVX2
    case BL_ISA_AVX2:
        return &bl_vector_path_avx2;
#endif
    default:
        return &bl_vector_path_baseline;
    }
}

void bl_piece_eval(const blues_function_t *f, size_t piece, int derivative, double origin, size_t n,
                   const double *offset, double *out) {
    widest_path()->piece_eval(f, piece, derivative, origin, n, offset, out);
}

// How many leading points are finite, and in [low, high).
static size_t finite_run(const evaluation *job, size_t n, const double *z, double low,
                         double high) {
    return job->path->run_length(n, z, low > -DBL_MAX ? low : -DBL_MAX, high);
}

static double end_state(const evaluation *job, double z) {
    return bl_function_limit(job->f, job->derivative, z < 0 ? BL_LEFT : BL_RIGHT);
}

static blues_status_t check_points(const evaluation *job, size_t n, const double *z) {
    const double a = job->f->edges[0];
    const double b = job->f->edges[job->f->piece_count];
    for (size_t i = 0; (i += finite_run(job, n - i, z + i, a, b)) < n; i++) {
        if (isnan(z[i])) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT, "z[%zu] is NaN; give a number from %g to %g", i, a,
                           b);
        }
        if (z[i] < a || z[i] > b) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "z[%zu] is %.17g, outside the function's domain; give a number from "
                           "%.17g to %.17g",
                           i, z[i], a, b);
        }
        if (isinf(z[i]) && !isfinite(end_state(job, z[i]))) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "z[%zu] is %g, where derivative %d of the function grows or oscillates "
                           "and has no limit; evaluate it at a finite point",
                           i, z[i], job->derivative);
        }
    }
    return BLUES_OK;
}

// Searches outwards from the last piece, so that sorted points cost linear time.
static size_t find_from(const blues_function_t *f, size_t last, double z) {
    const double *edges = f->edges;
    size_t low = last;
    size_t high = last + 1;
    for (size_t step = 1; low > 0 && z < edges[low]; step *= 2) {
        high = low;
        low = low > step ? low - step : 0;
    }
    for (size_t step = 1; high < f->piece_count && z >= edges[high]; step *= 2) {
        low = high;
        high = f->piece_count - high > step ? high + step : f->piece_count;
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(z < edges[middle] ? &high : &low) = middle;
    }
    return low;
}

// Evaluates the points of a piece that are still `waiting`: one bit each, cleared here. Bit sets
// group them with no branch or store that depends on a single point.
static void eval_group(const evaluation *job, size_t piece, uint64_t *waiting, size_t n,
                       const double *z, double *out) {
    const double high = piece + 1 < job->f->piece_count ? job->f->edges[piece + 1] : INFINITY;
    uint64_t members[BATCH / WORD];
    double group[BATCH];
    size_t size = 0;
    for (size_t word = 0; word * WORD < n; word++) {
        const size_t first = word * WORD;
        const size_t count = n - first < WORD ? n - first : WORD;
        members[word] = waiting[word] & job->path->below(count, z + first, high);
        waiting[word] &= ~members[word];
        for (uint64_t bits = members[word]; bits != 0; bits &= bits - 1) {
            group[size++] = z[first + (size_t)__builtin_ctzll(bits)];
        }
    }
    if (size == 0) {
        return;
    }
    job->path->piece_eval(job->f, piece, job->derivative, 0, size, group, group);
    const double *value = group;
    for (size_t word = 0; word * WORD < n; word++) {
        for (uint64_t bits = members[word]; bits != 0; bits &= bits - 1) {
            out[word * WORD + (size_t)__builtin_ctzll(bits)] = *value++;
        }
    }
}

static void eval_grouped(const evaluation *job, size_t n, const double *z, double *out) {
    uint64_t waiting[BATCH / WORD];
    memset(waiting, UINT8_MAX, sizeof waiting);
    for (size_t piece = 0; piece < job->f->piece_count; piece++) {
        eval_group(job, piece, waiting, n, z, out);
    }
}

// Evaluates at least one leading point, and returns how many.
static size_t eval_some(const evaluation *job, size_t *piece, size_t n, const double *z,
                        double *out) {
    const blues_function_t *f = job->f;
    if (isinf(z[0])) {
        out[0] = end_state(job, z[0]);
        return 1;
    }
    *piece = find_from(f, *piece, z[0]);
    const size_t run = 1 + finite_run(job, n - 1, z + 1, f->edges[*piece], f->edges[*piece + 1]);
    if (run < SHORT_RUN && n >= SHORT_RUN * f->piece_count && f->piece_count <= MAX_GROUPS) {
        const size_t batch = finite_run(job, n < BATCH ? n : BATCH, z, -INFINITY, INFINITY);
        if (batch > run) {
            eval_grouped(job, batch, z, out);
            return batch;
        }
    }
    job->path->piece_eval(f, *piece, job->derivative, 0, run, z, out);
    return run;
}

blues_status_t blues_function_eval(const blues_function_t *f, int derivative, size_t n,
                                   const double *z, double *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    if (derivative < 0 || derivative > MAX_DERIVATIVE) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "derivative is %d; give 0 for the value, or an order up to %d", derivative,
                       MAX_DERIVATIVE);
    }
    if (n == 0) {
        return BLUES_OK;
    }
    BL_REQUIRE(z);
    BL_REQUIRE(out);
    const evaluation job = {widest_path(), f, derivative};
    BL_TRY(check_points(&job, n, z));
    size_t piece = 0;
    // In blocks, so that each value is checked while it is still in the cache.
    const size_t block = 4096;
    for (size_t done = 0; done < n;) {
        const size_t first = done;
        const size_t end = n - done > block ? done + block : n;
        while (done < end) {
            done += eval_some(&job, &piece, end - done, z + done, out + done);
        }
        const size_t finite =
            first + finite_run(&job, end - first, out + first, -INFINITY, INFINITY);
        if (finite < end) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "derivative %d of the function overflows at z[%zu]; evaluate it nearer "
                           "the source, or rescale the problem",
                           derivative, finite);
        }
    }
    return BLUES_OK;
}
