#include "function/terms/collected.h"

#include <string.h>

// Below this, a double-double starts to lose digits.
static const double LEAST_COEFFICIENT = 1e-285;
// That is harmless in a group this small, or in a term that is below this share of its group.
static const double TINY_GROUP = 1e-150;
static const double MATTERS = 0x1p-90;

blues_status_t bl_reserve_beyond(const void *borrowed, void *items, size_t *capacity, size_t needed,
                                 size_t size) {
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    if (needed <= *capacity || block == NULL || block != borrowed) {
        return bl_reserve(items, capacity, needed, size);
    }
    void *owned = NULL;
    size_t grown = 0;
    BL_TRY(bl_reserve(&owned, &grown, needed + *capacity, size));
    memcpy(owned, borrowed, *capacity * size);
    memcpy(items, &owned, sizeof owned);
    *capacity = grown;
    return BLUES_OK;
}

blues_status_t bl_terms_push(bl_terms *terms, bl_term term) {
    return bl_terms_append(terms, 1, &term);
}

blues_status_t bl_terms_append(bl_terms *terms, size_t count, const bl_term *more) {
    BL_TRY(bl_terms_make_room(terms, count));
    for (size_t i = 0; i < count; i++) {
        terms->items[terms->count++] = more[i];
    }
    return BLUES_OK;
}

blues_status_t bl_terms_append_scaled(bl_terms *terms, size_t count, const bl_term *more,
                                      bl_dd factor) {
    BL_TRY(bl_terms_append(terms, count, more));
    if (factor.hi == 1 && factor.lo == 0) {
        return BLUES_OK;
    }
    for (size_t i = terms->count - count; i < terms->count; i++) {
        terms->items[i].coefficient = bl_cdd_times(terms->items[i].coefficient, factor);
        terms->items[i].noise += BL_TERM_ROUNDING;
    }
    return BLUES_OK;
}

// One factor at a time, since the power alone may overflow.
static bl_cdd times_power(bl_cdd value, bl_dd x, int power) {
    for (int i = 0; i < power; i++) {
        value = bl_cdd_times(value, x);
    }
    return value;
}

static void add_group_value(size_t count, const bl_term *group, double z, bl_noisy *sum) {
    const bl_dd x = bl_dd_two_sum(z, -group->anchor);
    const bl_cdd exponent = bl_cdd_times(group->rate, x);
    const bl_cdd exponential = bl_cdd_exp(exponent);
    if (bl_cdd_magnitude(exponential) == 0) {
        return;
    }
    const double rounding = BL_TERM_ROUNDING * (1 + bl_cdd_magnitude(exponent));
    bl_cdd value = {{0, 0}, {0, 0}};
    double noise = 0;
    for (size_t i = count; i-- > 0;) {
        value = bl_cdd_add(value, group[i].coefficient);
        noise += bl_cdd_magnitude(group[i].coefficient) *
                 bl_lesser(group[i].noise + rounding, BL_NOISE_CAP);
        for (int power = i > 0 ? group[i - 1].power : 0; power < group[i].power; power++) {
            value = bl_cdd_times(value, x);
            noise *= fabs(x.hi);
        }
    }
    sum->value = bl_cdd_add(sum->value, bl_cdd_mul(value, exponential));
    sum->noise += noise * bl_cdd_magnitude(exponential);
}

bl_noisy bl_terms_value(size_t count, const bl_term *terms, double z) {
    bl_noisy sum = {.noise = 0};
    for (size_t i = 0, length = 0; i < count; i += length) {
        length = bl_group_length(count - i, terms + i);
        const bl_term *group = terms + i;
        if (group->anchor != z) {
            add_group_value(length, group, z, &sum);
        } else if (group->power == 0) {
            sum.value = bl_cdd_add(sum.value, group->coefficient);
            sum.noise += bl_cdd_magnitude(group->coefficient) *
                         bl_lesser(group->noise + BL_TERM_ROUNDING, BL_NOISE_CAP);
        }
    }
    return sum;
}

// By Leibniz's rule, with i derivatives falling on the power.
static void add_term_jet(const bl_term *term, bl_dd x, bl_cdd exponential, int order, bl_dd *jet) {
    bl_cdd falling = term->coefficient;
    for (int i = 0; i <= order && i <= term->power; i++) {
        if (x.hi != 0 || i == term->power) {
            bl_cdd part = times_power(falling, x, term->power - i);
            part = x.hi != 0 ? bl_cdd_mul(part, exponential) : part;
            jet[i] = bl_dd_add(jet[i], part.re);
            double binomial = 1;
            for (int j = i + 1; j <= order; j++) {
                binomial = binomial * j / (j - i);
                part = bl_cdd_mul(part, term->rate);
                jet[j] = bl_dd_add(jet[j], i > 0 ? bl_dd_scale(part.re, binomial) : part.re);
            }
        }
        if (i < term->power) {
            falling = bl_cdd_times(falling, bl_dd_of(term->power - i));
        }
    }
}

void bl_terms_jet(size_t count, const bl_term *terms, double z, int order, bl_dd *jet) {
    for (int j = 0; j <= order; j++) {
        jet[j] = bl_dd_of(0);
    }
    for (size_t i = 0, length = 0; i < count; i += length) {
        length = bl_group_length(count - i, terms + i);
        const bl_dd x = bl_dd_two_sum(z, -terms[i].anchor);
        const bl_cdd exponential =
            x.hi == 0 ? bl_cdd_of(bl_dd_of(1)) : bl_cdd_exp(bl_cdd_times(terms[i].rate, x));
        for (size_t k = 0; k < length && bl_cdd_magnitude(exponential) != 0; k++) {
            add_term_jet(&terms[i + k], x, exponential, order, jet);
        }
    }
}

double bl_term_envelope(const bl_term *term, double distance, double exponent) {
    const double exponential = exponent == 0 ? 1 : exp(exponent);
    double envelope = exponential > 0 ? bl_cdd_magnitude(term->coefficient) : 0;
    for (int i = 0; i < term->power; i++) {
        envelope *= distance;
    }
    return envelope * exponential;
}

double bl_term_peak(const bl_term *term, bl_span span) {
    const double decay = bl_term_decay(term, span);
    if (term->power == 0 && decay >= 0) {
        return bl_cdd_magnitude(term->coefficient);
    }
    const double distance = bl_extent(term->power - 1, decay, span.right - span.left);
    return distance < INFINITY ? bl_term_envelope(term, distance, -decay * distance) : INFINITY;
}

double bl_term_weight(const bl_term *term, double decay, double width) {
    const double extent = bl_extent(term->power, decay, width);
    return bl_term_envelope(term, extent, -decay * extent);
}

bool bl_group_underflows(size_t count, const bl_term *group, double decay, double width) {
    double at_risk = 0;
    for (size_t i = 1; i < count; i++) {
        if (bl_cdd_magnitude(group[i].coefficient) < LEAST_COEFFICIENT) {
            at_risk = bl_greater(bl_term_weight(&group[i], decay, width), at_risk);
        }
    }
    double largest = 0;
    for (size_t i = 0; i < count && at_risk > 0; i++) {
        largest = bl_greater(bl_term_weight(&group[i], decay, width), largest);
    }
    return largest > TINY_GROUP && at_risk > MATTERS * largest;
}

double bl_mode_length(const bl_factored *modes) {
    double length = 0;
    for (int j = 0; j < modes->order; j++) {
        const double rate = bl_cdd_modulus(modes->rates[j]);
        length = rate > 0 ? fmax(length, 1 / rate) : length;
    }
    return length > 0 ? length : 1;
}
