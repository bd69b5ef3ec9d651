// A function from the caller's vtable.
#include "function/sample/sample.h"

#include "core/vtable.h"
#include "function/algebra/algebra.h"
#include "function/sample/sampler.h"

#include <fenv.h>
#include <stdlib.h>

enum { CHUNK = 64 };

// An end beyond this, such as DBL_MAX or Fortran's huge, is meant as infinite.
static const double endless = 1e290;

typedef struct {
    blues_function_vtable_t table;
    const char *subject;
    // Values below this are taken as 0.
    double floor;
} callback;

// Unless the host rounds to nearest, exp(-z^2) underflows to the smallest double and never to 0,
// and a factor such as z^4 then grows it again, by up to 1e160 where the tails are scanned.
static double underflow_floor(void) {
    int rounding = FE_TONEAREST;
    BL_AS_HOST(rounding = fegetround());
    return rounding == FE_TONEAREST ? 0 : 1e-150;
}

// NOLINTBEGIN(readability-non-const-parameter): bl_sampling fixes the signature.
static blues_status_t call(void *context, size_t cell, double origin, size_t n,
                           const double *offset, double *value, double *size) {
    // NOLINTEND(readability-non-const-parameter)
    (void)cell;
    (void)size;
    const callback *user = context;
    for (size_t done = 0; done < n; done += CHUNK) {
        const size_t count = n - done < CHUNK ? n - done : CHUNK;
        double z[CHUNK];
        for (size_t i = 0; i < count; i++) {
            z[i] = origin + offset[done + i];
            value[done + i] = NAN;
        }
        blues_status_t status = BLUES_OK;
        BL_AS_HOST(status = user->table.eval(user->table.context, count, z, value + done));
        if (status != BLUES_OK) {
            return BL_FAIL(BLUES_ERROR_CALLBACK,
                           "the callback of %s failed with status %d for z from %.15g to %.15g; "
                           "if it is not defined there, set the vtable's support",
                           user->subject, (int)status, z[0], z[count - 1]);
        }
        for (size_t i = done; i < done + count; i++) {
            value[i] = fabs(value[i]) < user->floor ? 0 : value[i];
        }
    }
    return BLUES_OK;
}

static blues_status_t check_hints(const blues_function_vtable_t *table) {
    if (table->eval == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the vtable's eval is NULL; set it to your function");
    }
    if (table->breakpoint_count > 0 && table->breakpoints == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's breakpoints are NULL, but breakpoint_count is %zu; set both",
                       table->breakpoint_count);
    }
    for (size_t i = 0; i < table->breakpoint_count; i++) {
        if (!isfinite(table->breakpoints[i])) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT, "breakpoints[%zu] is %g; give finite positions", i,
                           table->breakpoints[i]);
        }
    }
    const bool unknown = table->support_left == 0 && table->support_right == 0;
    if (!unknown && !(table->support_left < table->support_right)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's support is from %g to %g; put support_left below "
                       "support_right, or leave both 0 if it is unknown",
                       table->support_left, table->support_right);
    }
    return BLUES_OK;
}

static blues_status_t search_and_fit(callback *user, double a, double b, bl_doubles *edges,
                                     bl_witness **witnesses, blues_function_t **out) {
    for (size_t i = 0; i < user->table.breakpoint_count; i++) {
        const double z = user->table.breakpoints[i];
        BL_TRY(z > a && z < b ? bl_doubles_push(edges, z) : BLUES_OK);
    }
    bl_sampling sampling = {.eval = call,
                            .context = user,
                            .rounds_position = true,
                            .subject = user->subject,
                            .not_finite_status = BLUES_ERROR_CALLBACK};
    BL_TRY(bl_find_peaks(&sampling, a, b, edges, witnesses, &sampling.witness_count));
    BL_TRY(bl_doubles_push(edges, a));
    BL_TRY(bl_doubles_push(edges, b));
    bl_doubles_sort_unique(edges);
    sampling.witnesses = *witnesses;
    sampling.cell_count = edges->count - 1;
    sampling.edges = edges->items;
    return bl_function_sample(&sampling, out);
}

// On the part of [a, b] that is inside the support; NULL if there is none.
static blues_status_t fit_support(callback *user, double a, double b, blues_function_t **out) {
    if (user->table.support_left < user->table.support_right) {
        a = fmax(a, user->table.support_left);
        b = fmin(b, user->table.support_right);
    }
    if (a >= b) {
        return BLUES_OK;
    }
    a = a < -endless && b > -endless ? -INFINITY : a;
    b = b > endless && a < endless ? INFINITY : b;
    bl_doubles edges = {0};
    bl_witness *witnesses = NULL;
    const blues_status_t status = search_and_fit(user, a, b, &edges, &witnesses, out);
    free(edges.items);
    free(witnesses);
    return status;
}

static bool is_zero(const blues_function_t *f) {
    return f == NULL || (f->piece_count == 1 && f->pieces[0].count == 0);
}

static blues_status_t fit(callback *user, double a, double b, bool may_vanish,
                          blues_function_t **out) {
    if (out == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "'out' is NULL; pass a valid pointer for %s",
                       user->subject);
    }
    BL_TRY(check_hints(&user->table));
    if (!(a < b)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the domain is from %g to %g; give a < b", a, b);
    }
    blues_function_t *inside = NULL;
    BL_TRY(fit_support(user, a, b, &inside));
    blues_status_t status = BLUES_OK;
    if (is_zero(inside) && !may_vanish) {
        status = BL_FAIL(BLUES_ERROR_ARGUMENT,
                         "%s is zero wherever it was sampled; if it is narrow, give a breakpoint "
                         "on its peak, or its support, in the vtable",
                         user->subject);
    } else if (inside == NULL) {
        status = bl_function_constant(bl_dd_of(0), a, b, out);
    } else {
        status = bl_function_on(inside, a, b, out);
    }
    blues_function_free(inside);
    return status;
}

blues_status_t bl_function_from_vtable(const blues_function_vtable_t *vtable, double a, double b,
                                       const char *subject, bool may_vanish,
                                       blues_function_t **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (vtable == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the vtable of %s is NULL; pass a valid pointer",
                       subject);
    }
    callback user = {.subject = subject, .floor = underflow_floor()};
    BL_TRY(bl_vtable_copy(vtable, "blues_function_vtable_t", sizeof user.table, &user.table));
    const blues_status_t status = fit(&user, a, b, may_vanish, out);
    if (user.table.destroy != NULL) {
        BL_AS_HOST(user.table.destroy(user.table.context));
    }
    return status;
}

blues_status_t bl_function_from_own_vtable(const blues_function_vtable_t *vtable, double a,
                                           double b, const char *subject, blues_function_t **out) {
    callback own = {.table = *vtable, .subject = subject};
    return fit(&own, a, b, false, out);
}

blues_status_t blues_function_from_vtable(const blues_function_vtable_t *vtable, double a, double b,
                                          blues_function_t **out) {
    BL_ENTER();
    return bl_function_from_vtable(vtable, a, b, "the function", true, out);
}
