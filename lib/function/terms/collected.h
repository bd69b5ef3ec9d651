// The workings of the closed form, for code that works on lists of terms.
//
// A group is a stretch of a list with one rate, one anchor and ascending powers. A list is
// collected on a span when it is sorted by rate, each rate makes one group, no frequency is
// negative, and each group is anchored where bl_span_anchor says.
#ifndef BL_FUNCTION_TERMS_COLLECTED_H
#define BL_FUNCTION_TERMS_COLLECTED_H

#include "core/memory.h"
#include "function/terms/terms.h"

// The relative error charged to each operation on a coefficient.
#define BL_TERM_ROUNDING 0x1p-98
// The bounds compound far faster than real errors do, so no more than this is carried on.
#define BL_NOISE_CAP 0x1p-70
// Numbers this close may differ only because the caller's data were rounded to doubles.
#define BL_DATA_ROUNDING 0x1p-48
// Series of terms are cut off at this fraction of their size.
#define BL_TERM_NEGLIGIBLE 0x1p-106

// A number with a bound on its absolute error.
typedef struct {
    bl_cdd value;
    double noise;
} bl_noisy;

static inline bl_span bl_span_between(double a, double b) {
    return a < b ? (bl_span){a, b} : (bl_span){b, a};
}

static inline bool bl_span_is_finite(bl_span span) {
    return span.left > -INFINITY && span.right < INFINITY;
}

// The edge where an exponential is largest, or the only finite one, or else `otherwise`. One that
// grows only mildly stays at the left, since moving a long polynomial spoils its conditioning.
static inline double bl_span_anchor(bl_span span, double rate, double otherwise) {
    const double mild_growth = 2;
    if (span.left > -INFINITY &&
        (span.right == INFINITY || rate * (span.right - span.left) <= mild_growth)) {
        return span.left;
    }
    return span.right < INFINITY ? span.right : otherwise;
}

// How fast a collected term's exponential falls away from its anchor.
static inline double bl_term_decay(const bl_term *term, bl_span span) {
    const double rate = term->rate.re.hi;
    if (term->anchor == span.left) {
        return -rate;
    }
    return term->anchor == span.right ? rate : -fabs(rate);
}

// False for a collected term that lasts out to an infinite end.
static inline bool bl_term_fades(const bl_term *term, bl_span span) {
    return bl_span_is_finite(span) || bl_term_decay(term, span) > 0;
}

// About how far from its anchor x^power exp(-decay x) matters, on a piece of the given width.
static inline double bl_extent(int power, double decay, double width) {
    return decay > 0 ? bl_lesser(width, (power + 1) / decay) : width;
}

static inline bool bl_same_rate(const bl_cdd *a, const bl_cdd *b) {
    return a->re.hi == b->re.hi && a->im.hi == b->im.hi && a->re.lo == b->re.lo &&
           a->im.lo == b->im.lo;
}

// The length of the group that starts a list of one term or more.
static inline size_t bl_group_length(size_t count, const bl_term *terms) {
    size_t length = 1;
    while (length < count && terms[length].power > terms[length - 1].power &&
           terms[length].anchor == terms->anchor &&
           bl_same_rate(&terms[length].rate, &terms->rate)) {
        length++;
    }
    return length;
}

// Whether a sum is so small beside its addends that rounded data could be all that it is.
static inline bool bl_cancels(double net, double gross) {
    return net <= BL_DATA_ROUNDING / 2 * gross;
}

// Adds `value`, whose relative error is `noise`, to a coefficient.
static inline void bl_term_absorb(bl_term *term, bl_cdd value, double noise) {
    const double before = bl_cdd_magnitude(term->coefficient);
    if (before == 0) {
        term->coefficient = value;
        term->noise = noise + BL_TERM_ROUNDING;
        return;
    }
    const double error = before * (term->noise + BL_TERM_ROUNDING) +
                         bl_cdd_magnitude(value) * (noise + BL_TERM_ROUNDING);
    term->coefficient = bl_cdd_add(term->coefficient, value);
    const double after = bl_cdd_magnitude(term->coefficient);
    term->noise = after > 0 ? bl_lesser(error / after, 1 / BL_TERM_ROUNDING) : 0;
}

// terms.c

// As bl_reserve, for an array that starts out in `borrowed` storage.
blues_status_t bl_reserve_beyond(const void *borrowed, void *items, size_t *capacity, size_t needed,
                                 size_t size);

static inline blues_status_t bl_terms_make_room(bl_terms *terms, size_t more) {
    if (terms->count + more <= terms->capacity) {
        return BLUES_OK;
    }
    return bl_reserve_beyond(terms->borrowed, &terms->items, &terms->capacity, terms->count + more,
                             sizeof *terms->items);
}

// Appends a group of zeros with the powers 0 to `degree`. NULL if memory groups out.
static inline bl_term *bl_terms_add_group(bl_terms *terms, int degree, bl_cdd rate, double anchor) {
    if (bl_terms_make_room(terms, (size_t)degree + 1) != BLUES_OK) {
        return NULL;
    }
    bl_term *group = terms->items + terms->count;
    for (int power = 0; power <= degree; power++) {
        group[power] = (bl_term){.rate = rate, .anchor = anchor, .power = power};
    }
    terms->count += (size_t)degree + 1;
    return group;
}

blues_status_t bl_terms_append_scaled(bl_terms *terms, size_t count, const bl_term *more,
                                      bl_dd factor);

// The sum at z, before its real part is taken.
bl_noisy bl_terms_value(size_t count, const bl_term *terms, double z);

// A term's envelope at a distance from its anchor, where its exponent is `exponent`.
double bl_term_envelope(const bl_term *term, double distance, double exponent);

// About the largest magnitude of a term that falls at the rate `decay` on a piece of this width.
double bl_term_weight(const bl_term *term, double decay, double width);

// The largest magnitude of a collected term on its span; infinite if it is unbounded.
double bl_term_peak(const bl_term *term, bl_span span);

// Whether a group that is not tiny has lost powers that matter, as their coefficients underflow.
bool bl_group_underflows(size_t count, const bl_term *group, double decay, double width);

// collect.c

// Appends the same group about another anchor. `group` must not move when `out` grows.
blues_status_t bl_group_move(size_t count, const bl_term *group, double anchor, bl_terms *out);

// Collects a list, and drops what cancels to rounding. Fails if a term is not finite.
blues_status_t bl_terms_collect(bl_terms *terms, bl_span span);

// prune.c

// Marks as `negligible` the collected terms that stay below `tolerance` times one that fades no
// faster, in value and in each derivative. Returns how many are left unmarked.
size_t bl_terms_mark(size_t count, bl_term *terms, bl_span span, double tolerance);

void bl_terms_drop_marked(bl_terms *terms);

// Marks those terms, and drops them.
void bl_terms_prune(bl_terms *terms, bl_span span, double tolerance);

// On an infinite span, drops what the last bl_terms_collect left of sums that cancel to the
// rounding of the caller's data.
void bl_terms_drop_cancelled(bl_terms *terms, bl_span span);

// product.c; the lists are collected on `span`, and `out` is replaced.

// Fails with BLUES_ERROR_NOT_FINITE if coefficients leave the range of doubles.
blues_status_t bl_terms_multiply(const bl_terms *a, const bl_terms *b, bl_span span, bl_terms *out);
blues_status_t bl_terms_differentiate(const bl_terms *terms, bl_span span, bl_terms *out);

// rebase.c

// Appends a group rewritten as one of the nearby rate `base`, by a power series in the gap, for a
// piece on which it falls at least as fast as `decay`. Appends nothing if the series is too slow.
blues_status_t bl_group_rebase(size_t count, const bl_term *group, bl_cdd base, double decay,
                               double width, bl_terms *out);

// solve.c

// Appends the complex solution of u' - rate u = forcing that is `start` at `from`, or has no free
// mode if `from` is infinite. The anchors of the forcing are `from` or `to`. Fails with
// BLUES_ERROR_PRECISION if high powers would cancel too much; Chebyshev pieces are then the way.
blues_status_t bl_terms_integrate(bl_cdd rate, const bl_terms *forcing, double from, double to,
                                  const bl_noisy *start, bl_terms *out);

// integral.c

// The integral of collected terms over their span.
blues_status_t bl_terms_integral(const bl_terms *terms, bl_span span, bl_dd *out);

// condition.c

// What evaluating collected terms in doubles loses. Terms that do not fade are left out.
typedef struct {
    // The largest magnitude of the sum, and of its terms added without their signs.
    double size;
    double gross;
    // The worst ratio of those two at one point, where a sum counts as at least min(1, size).
    double loss;
} bl_condition;

// A loss that still leaves 13 digits.
#define BL_HARMLESS_LOSS 512

bl_condition bl_terms_condition(const bl_terms *terms, bl_span span);

// merge.c

// Merges nearby rates by series where that makes collected terms better conditioned, and updates
// their `condition`.
blues_status_t bl_terms_merge(bl_terms *terms, bl_span span, bl_condition *condition);

#endif
