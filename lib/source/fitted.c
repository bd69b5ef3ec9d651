// Sources in Chebyshev form: the caller's, and the Gaussian.
#include "source/source.h"

#include "function/builder/builder.h"
#include "function/sample/sample.h"

#include <pthread.h>
#include <string.h>

blues_status_t blues_source_from_vtable(const blues_function_vtable_t *vtable,
                                        blues_source_t **out) {
    BL_ENTER();
    if (out != NULL) {
        *out = NULL;
    }
    // A NULL `out` is passed on, so that it is refused after the vtable has been taken over.
    blues_function_t *density = NULL;
    BL_TRY(bl_function_from_vtable(vtable, -INFINITY, INFINITY, "the source", false,
                                   out == NULL ? NULL : &density));
    return bl_source_adopt(density, out);
}

enum { MAX_PIECES = 8 };

// The right half of the Gaussian of deviation 1. It is fitted once, and kept off the heap.
typedef struct {
    size_t piece_count;
    double edges[MAX_PIECES + 1];
    size_t lengths[MAX_PIECES];
    double series[MAX_PIECES][BL_MAX_SERIES_LENGTH];
    double tail_height;
    double tail_rate;
    double error;
} half_bell;

static half_bell unit_bell;
static atomic_bool bell_is_fitted;
static pthread_mutex_t bell_lock = PTHREAD_MUTEX_INITIALIZER;

static const double unit_height = 0.39894228040143267794; // 1 / sqrt(2 pi)

static blues_status_t unit_gaussian(void *context, size_t n, const double *z, double *out) {
    BL_ENTER();
    (void)context;
    for (size_t i = 0; i < n; i++) {
        // The rounding of z^2 would be magnified in the tail, so it is put back.
        const double square = z[i] * z[i];
        out[i] = unit_height * exp(-square / 2) * (1 - fma(z[i], z[i], -square) / 2);
    }
    return BLUES_OK;
}

static blues_status_t tabulate(const blues_function_t *f, half_bell *bell) {
    const size_t count = f->piece_count - 1;
    const bl_piece *tail = &f->pieces[count];
    bool fits = count <= MAX_PIECES && tail->term_count == 1;
    for (size_t i = 0; fits && i < count; i++) {
        const bl_piece *piece = &f->pieces[i];
        fits = !piece->closed;
        bell->edges[i + 1] = f->edges[i + 1];
        bell->lengths[i] = fits ? piece->count : 0;
        memcpy(bell->series[i], f->numbers + piece->first, bell->lengths[i] * sizeof(double));
    }
    if (!fits) {
        return BL_FAIL(BLUES_ERROR_LIMIT, "the Gaussian could not be fitted, as this system's exp "
                                          "is not accurate; give it as text or samples");
    }
    bell->piece_count = count;
    bell->tail_height = f->terms[tail->first_term].coefficient.re.hi;
    bell->tail_rate = -f->terms[tail->first_term].rate.re.hi;
    bell->error = f->error / unit_height;
    return BLUES_OK;
}

static blues_status_t fit_bell(void) {
    const blues_function_vtable_t vtable = {.size = sizeof vtable, .eval = unit_gaussian};
    blues_function_t *f = NULL;
    BL_TRY(bl_function_from_own_vtable(&vtable, 0, INFINITY, "the Gaussian", &f));
    const blues_status_t status = tabulate(f, &unit_bell);
    blues_function_free(f);
    atomic_store(&bell_is_fitted, status == BLUES_OK);
    return status;
}

// Unlike pthread_once, this tries again after running out of memory.
static blues_status_t require_bell(void) {
    if (atomic_load(&bell_is_fitted)) {
        return BLUES_OK;
    }
    (void)pthread_mutex_lock(&bell_lock);
    const blues_status_t status = atomic_load(&bell_is_fitted) ? BLUES_OK : fit_bell();
    (void)pthread_mutex_unlock(&bell_lock);
    return status;
}

static void add_bell_piece(bl_builder *builder, size_t piece, bl_side side, double deviation) {
    double series[BL_MAX_SERIES_LENGTH];
    const double even = 1 / deviation;
    const double odd = side == BL_LEFT ? -even : even;
    for (size_t k = 0; k < unit_bell.lengths[piece]; k++) {
        series[k] = unit_bell.series[piece][k] * (k % 2 == 0 ? even : odd);
    }
    const double edge = side == BL_LEFT ? 0 - unit_bell.edges[piece] : unit_bell.edges[piece + 1];
    bl_builder_add_series(builder, edge * deviation, unit_bell.lengths[piece], series);
}

static void add_bell_tail(bl_builder *builder, bl_side side, double deviation) {
    const double outwards = side == BL_LEFT ? -1 : 1;
    const bl_term tail = {.coefficient = bl_cdd_of(bl_dd_of(unit_bell.tail_height / deviation)),
                          .rate = bl_cdd_of(bl_dd_of(-outwards * unit_bell.tail_rate / deviation)),
                          .anchor = outwards * unit_bell.edges[unit_bell.piece_count] * deviation};
    bl_builder_add_terms(builder, side == BL_LEFT ? tail.anchor : INFINITY, 1, &tail);
}

blues_status_t blues_source_gaussian(double deviation, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_width("the Gaussian's deviation", deviation));
    BL_TRY(require_bell());
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    add_bell_tail(&builder, BL_LEFT, deviation);
    for (size_t piece = unit_bell.piece_count; piece-- > 0;) {
        add_bell_piece(&builder, piece, BL_LEFT, deviation);
    }
    for (size_t piece = 0; piece < unit_bell.piece_count; piece++) {
        add_bell_piece(&builder, piece, BL_RIGHT, deviation);
    }
    add_bell_tail(&builder, BL_RIGHT, deviation);
    blues_function_t *density = NULL;
    BL_TRY(
        bl_builder_finish(&builder, unit_bell.error * fmin(1, unit_height / deviation), &density));
    return bl_source_adopt(density, out);
}
