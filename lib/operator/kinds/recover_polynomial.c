// Recovering the coefficients of a polynomial callback, by Newton interpolation on a lattice.
#include "operator/kinds/kinds.h"

#include <float.h>
#include <stdlib.h>

enum { VARIABLES = BL_MAX_ORDER + 1, CHECKS = 24 };

// Starting at 0 keeps the noise of a term out of every term that lacks one of its variables.
static const double NODES[] = {0, 1, -1, 0.5, -0.5, 0.75, -0.75, 0.25, -0.25};
// Each coefficient is taken from the scale at which it stands out most from the others. The usual
// scales of u come first, and then every mix of the powers of 2^24 up to FARTHEST, for u and for z.
static const int USUAL_EXPONENTS[] = {0, 8, -8, 24, -24};
enum { STRIDE = 24, FARTHEST = 72, SAFE_EXPONENT = 864 };
// A coefficient that is known to this share is left alone after the usual scales.
static const double KNOWN = 1e-13;
static const double CALLBACK_ROUNDING = 4 * DBL_EPSILON;

// One lattice point, and the monomial with the same indices.
typedef struct {
    int powers[VARIABLES];
    // The entry with each power lowered by one.
    size_t lower[VARIABLES];
    bl_dd value;
    double noise;
    bl_dd coefficient;
    double uncertainty;
} entry;

typedef struct {
    const blues_operator_vtable_t *vtable;
    entry *entries;
    size_t count;
    // Room for z, u and the value at `count` points.
    double *work;
    // The current scale of each variable, as a power of 2.
    int exponents[VARIABLES];
} lattice;

static int compare_entries(const void *first, const void *second) {
    for (int j = BL_MAX_ORDER; j >= 0; j--) {
        const int gap = ((const entry *)first)->powers[j] - ((const entry *)second)->powers[j];
        if (gap != 0) {
            return gap;
        }
    }
    return 0;
}

// All powers up to the total degree, in the order of compare_entries.
static void list_entries(lattice *l) {
    entry next = {.uncertainty = INFINITY};
    int degree = 0;
    for (size_t i = 0; i < l->count; i++) {
        l->entries[i] = next;
        for (int j = 0; j < VARIABLES; j++) {
            entry key = next;
            key.powers[j]--;
            const entry *found = bsearch(&key, l->entries, i, sizeof key, compare_entries);
            l->entries[i].lower[j] = found != NULL ? (size_t)(found - l->entries) : 0;
        }
        int j = 0;
        for (; degree == l->vtable->degree && j < BL_MAX_ORDER; j++) {
            degree -= next.powers[j];
            next.powers[j] = 0;
        }
        next.powers[j]++;
        degree++;
    }
}

static blues_status_t sample(lattice *l) {
    double *z = l->work;
    double *values = z + l->count;
    double *u = values + l->count;
    for (size_t i = 0; i < l->count; i++) {
        z[i] = 0;
        for (size_t j = 0; j < VARIABLES; j++) {
            u[j * l->count + i] = ldexp(NODES[l->entries[i].powers[j]], l->exponents[j]);
        }
    }
    BL_TRY(l->vtable->eval(l->vtable->context, l->count, z, u, values));
    for (size_t i = 0; i < l->count; i++) {
        l->entries[i].value = bl_dd_of(values[i]);
        l->entries[i].noise = CALLBACK_ROUNDING * fabs(values[i]) + DBL_MIN;
    }
    // A value may be small by cancellation; the points below it show how large its terms are.
    for (size_t i = 0; i < l->count; i++) {
        entry *e = &l->entries[i];
        for (int j = 0; j < VARIABLES; j++) {
            e->noise = fmax(e->noise, l->entries[e->lower[j]].noise);
        }
    }
    return BLUES_OK;
}

static void divide_differences(lattice *l, int j) {
    for (int level = 1; level <= l->vtable->degree; level++) {
        for (size_t i = l->count; i-- > 0;) {
            entry *e = &l->entries[i];
            if (e->powers[j] >= level) {
                const entry *lower = &l->entries[e->lower[j]];
                const double gap = NODES[e->powers[j]] - NODES[e->powers[j] - level];
                e->value = bl_dd_div(bl_dd_sub(e->value, lower->value), bl_dd_of(gap));
                e->noise = (e->noise + lower->noise) / fabs(gap);
            }
        }
    }
}

static void multiply_out(lattice *l, int j) {
    for (int level = l->vtable->degree - 1; level >= 1; level--) {
        for (size_t i = 0; i < l->count; i++) {
            const entry *e = &l->entries[i];
            if (e->powers[j] > level) {
                entry *lower = &l->entries[e->lower[j]];
                lower->value = bl_dd_sub(lower->value, bl_dd_scale(e->value, NODES[level]));
                lower->noise += fabs(NODES[level]) * e->noise;
            }
        }
    }
}

static blues_status_t interpolate(lattice *l, int u_exponent, int z_exponent) {
    for (int j = 0; j < VARIABLES; j++) {
        l->exponents[j] = u_exponent - j * z_exponent;
    }
    BL_TRY(sample(l));
    for (int j = 0; j <= l->vtable->order; j++) {
        divide_differences(l, j);
    }
    for (int j = 0; j <= l->vtable->order; j++) {
        multiply_out(l, j);
    }
    for (size_t i = 0; i < l->count; i++) {
        entry *e = &l->entries[i];
        int exponent = 0;
        for (int j = 0; j < VARIABLES; j++) {
            exponent -= e->powers[j] * l->exponents[j];
        }
        e->value = bl_dd_ldexp(e->value, exponent);
        e->noise = ldexp(e->noise, exponent);
    }
    return BLUES_OK;
}

// At a point where only the variables in `mask` are not 0.
static bool holds_between_nodes(const lattice *l, unsigned mask) {
    static const double between[VARIABLES] = {0.618, -0.414, 0.732, -0.236, 0.646};
    double u[VARIABLES];
    for (int j = 0; j < VARIABLES; j++) {
        u[j] = mask & (1U << j) ? ldexp(between[j], l->exponents[j]) : 0;
    }
    double miss = 0;
    if (l->vtable->eval(l->vtable->context, 1, &(double){0}, u, &miss) != BLUES_OK) {
        return false;
    }
    double allowed = 0;
    for (const entry *e = l->entries; e < l->entries + l->count; e++) {
        double product = 1;
        for (int j = 0; j < VARIABLES; j++) {
            product *= pow(u[j], e->powers[j]);
        }
        miss -= e->value.hi * product;
        allowed += 16 * e->noise * fabs(product);
    }
    return fabs(miss) <= allowed;
}

// False where the callback's own terms cancel at this scale, and take smaller ones with them.
static bool is_credible(const lattice *l) {
    bool credible = true;
    for (const entry *e = l->entries; e < l->entries + l->count; e++) {
        credible &= fabs(e->value.hi - e->coefficient.hi) <= e->uncertainty + e->noise;
    }
    for (unsigned mask = 1; credible && mask < 2U << l->vtable->order; mask++) {
        credible = holds_between_nodes(l, mask);
    }
    return credible;
}

// Takes the sharper values for the coefficients that are not yet `known` to that share.
static void sharpen(lattice *l, double known) {
    for (entry *e = l->entries; e < l->entries + l->count; e++) {
        const bool agrees = fabs(e->value.hi - e->coefficient.hi) <= e->uncertainty;
        if (agrees && e->noise < e->uncertainty / 2 &&
            e->uncertainty > known * fabs(e->coefficient.hi)) {
            e->coefficient = e->value;
            e->uncertainty = e->noise;
        }
    }
}

static blues_status_t check_point(const lattice *l, double z, const double *u) {
    double value = 0;
    BL_TRY(l->vtable->eval(l->vtable->context, 1, &z, u, &value));
    double expected = 0;
    double size = 0;
    for (size_t i = 0; i < l->count; i++) {
        double term = l->entries[i].coefficient.hi;
        double reach = fabs(term);
        for (int j = 0; j < VARIABLES; j++) {
            for (int k = 0; k < l->entries[i].powers[j]; k++) {
                term *= u[j];
                reach *= fmax(1, fabs(u[j]));
            }
        }
        expected += term;
        size += fabs(term) + 1e-3 * reach;
    }
    if (!(fabs(value - expected) <= 1e-11 * size)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the operator is not a polynomial of degree %d with constant coefficients: "
                       "at z = %g and u = %g it gives %.12g, not %.12g; raise the vtable's degree, "
                       "or set it to 0",
                       l->vtable->degree, z, u[0], value, expected);
    }
    return BLUES_OK;
}

// At scattered points of several sizes, and on and beside each breakpoint.
static blues_status_t verify(const lattice *l) {
    static const double sizes[] = {1, 3, 0.03, 100};
    const double golden_angle = 2.399963229728653;
    for (size_t i = 0; i < CHECKS + 3 * l->vtable->breakpoint_count; i++) {
        double u[VARIABLES];
        for (size_t j = 0; j < VARIABLES; j++) {
            u[j] = sizes[i % 4] * sin(golden_angle * (double)((i + 1) * (j + 1)) + 1);
        }
        double z = sizes[i / 4 % 4] * cos(golden_angle * (double)i);
        if (i >= CHECKS) {
            const double breakpoint = l->vtable->breakpoints[(i - CHECKS) / 3];
            z = breakpoint + ((double)(i % 3) - 1) * 1e-9 * (1 + fabs(breakpoint));
        }
        BL_TRY(check_point(l, z, u));
    }
    return BLUES_OK;
}

static blues_status_t recover(lattice *l, size_t *count, bl_monomial *monomials) {
    list_entries(l);
    for (size_t s = 0; s < sizeof USUAL_EXPONENTS / sizeof *USUAL_EXPONENTS; s++) {
        BL_TRY(interpolate(l, USUAL_EXPONENTS[s], 0));
        sharpen(l, 0);
    }
    for (int u = -FARTHEST; u <= FARTHEST; u += STRIDE) {
        for (int z = -FARTHEST; z <= FARTHEST; z += STRIDE) {
            // The callback must not be made to overflow, and may refuse values so far from its own.
            if ((abs(u) + l->vtable->order * abs(z)) * l->vtable->degree <= SAFE_EXPONENT &&
                interpolate(l, u, z) == BLUES_OK && is_credible(l)) {
                sharpen(l, KNOWN);
            }
        }
    }
    for (size_t i = 0; i < l->count; i++) {
        entry *e = &l->entries[i];
        if (fabs(e->coefficient.hi) <= e->uncertainty) {
            e->coefficient = bl_dd_of(0);
            continue;
        }
        bl_monomial *monomial = &monomials[(*count)++];
        monomial->coefficient = bl_dd_of(e->coefficient.hi);
        for (int j = 0; j < VARIABLES; j++) {
            monomial->powers[j] = e->powers[j];
        }
    }
    return verify(l);
}

blues_status_t bl_probe_polynomial(const blues_operator_vtable_t *vtable, size_t *count,
                                   bl_monomial **monomials) {
    lattice l = {.vtable = vtable, .count = 1};
    for (size_t j = 1; j <= (size_t)vtable->order + 1; j++) {
        l.count = l.count * ((size_t)vtable->degree + j) / j;
    }
    l.entries = bl_allocate(l.count, sizeof *l.entries);
    l.work = bl_allocate(l.count, (VARIABLES + 2) * sizeof *l.work);
    *count = 0;
    *monomials = bl_allocate(l.count, sizeof **monomials);
    const blues_status_t status =
        l.entries && l.work && *monomials ? recover(&l, count, *monomials) : bl_out_of_memory();
    free(l.entries);
    free(l.work);
    return status;
}
