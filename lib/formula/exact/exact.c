#include "formula/exact/exact.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 300, MOST_EXPONENT = 1000 };

static int count_of(const bl_power *powers) {
    int count = 0;
    while (powers[count].power != 0) {
        count++;
    }
    return count;
}

bl_power *bl_powers_merge(bl_ring *r, const bl_power *a, const bl_power *b, bl_merging how) {
    bl_power *merged = bl_take(r->arena, count_of(a) + count_of(b) + 1, sizeof *merged);
    for (bl_power *next = merged; a->power != 0 || b->power != 0; next += next->power != 0) {
        const bool from_a = a->power != 0 && (b->power == 0 || a->factor <= b->factor);
        const bool from_b = b->power != 0 && (a->power == 0 || b->factor <= a->factor);
        next->factor = from_a ? a->factor : b->factor;
        const int p = from_a ? (a++)->power : 0;
        const int q = from_b ? (b++)->power : 0;
        const int nearer_zero = abs(p) < abs(q) ? p : q;
        const int results[] = {p + q, p - q, p > q ? p : q, p * q > 0 ? nearer_zero : 0};
        next->power = results[how];
        bl_within(r->arena, abs(next->power), MOST_EXPONENT, "for a power");
    }
    return merged;
}

static bl_poly times_powers(bl_ring *r, bl_poly a, const bl_power *powers) {
    for (; powers->power != 0; powers++) {
        for (int p = 0; p < powers->power; p++) {
            a = bl_poly_mul(r, a, r->factors.items[powers->factor].poly);
        }
    }
    return a;
}

// A square root stays in a denominator unless it cancels. Clearing it by its conjugate would add
// poles that the formula does not have.
static bl_poly divide_by_factor(bl_ring *r, bl_poly a, int index) {
    const bl_factor factor = r->factors.items[index];
    return factor.norm == NULL
               ? bl_poly_quotient(r, a, factor.poly)
               : bl_poly_quotient(r, bl_poly_mul(r, a, factor.conjugates), factor.norm);
}

static bl_exact in_lowest_terms(bl_ring *r, bl_poly top, bl_power *bottom) {
    if (bl_poly_length(top) == 0) {
        return r->zero;
    }
    bl_power *kept = bottom;
    for (const bl_power *next = bottom; next->power != 0; next++) {
        bl_power left = *next;
        for (bl_poly rest = NULL;
             left.power > 0 && (rest = divide_by_factor(r, top, left.factor)) != NULL;
             left.power--) {
            top = rest;
        }
        *kept = left;
        kept += left.power > 0;
    }
    kept->power = 0;
    return (bl_exact){top, bottom};
}

bl_exact bl_exact_generator(bl_ring *r, int generator) {
    return bl_exact_of(r, bl_poly_generator(r, generator));
}

bl_exact bl_exact_decimal(bl_ring *r, const bl_decimal *decimal) {
    bl_within(r->arena, (double)strlen(decimal->digits) + fabs((double)decimal->exponent),
              MOST_DIGITS, "digits in a number");
    fmpq_mpoly_struct *p = bl_poly_new(r);
    for (const char *digit = decimal->digits; *digit != '\0'; digit++) {
        fmpq_mpoly_scalar_mul_si(p, p, 10, r->context);
        fmpq_mpoly_add_si(p, p, *digit - '0', r->context);
    }
    const bl_exact ten = bl_exact_scale(r, r->one, 10, 1);
    return bl_exact_mul(r, bl_exact_of(r, p), bl_exact_pow(r, ten, (int)decimal->exponent));
}

bool bl_exact_is_whole(const bl_ring *r, bl_exact a, int scale, int *out) {
    if (!bl_exact_is_number(r, a) || fmpq_height_bits(a.top->content) > 20) {
        return false;
    }
    const long numerator = fmpz_get_si(fmpq_numref(a.top->content)) * scale;
    const long denominator = fmpz_get_si(fmpq_denref(a.top->content));
    *out = (int)(numerator / denominator);
    return numerator % denominator == 0;
}

bl_exact bl_exact_scale(bl_ring *r, bl_exact a, long numerator, long denominator) {
    if (numerator == 0 || numerator == denominator || bl_exact_is_zero(a)) {
        return numerator == 0 ? r->zero : a;
    }
    return (bl_exact){bl_poly_scale(r, a.top, numerator, denominator), a.bottom};
}

bl_exact bl_exact_neg(bl_ring *r, bl_exact a) {
    return bl_exact_scale(r, a, -1, 1);
}

bl_exact bl_exact_add(bl_ring *r, bl_exact a, bl_exact b) {
    if (bl_exact_is_zero(a) || bl_exact_is_zero(b)) {
        return bl_exact_is_zero(a) ? b : a;
    }
    if (a.bottom->power == 0 && b.bottom->power == 0) {
        return bl_exact_of(r, bl_poly_add(r, a.top, b.top));
    }
    bl_power *common = bl_powers_merge(r, a.bottom, b.bottom, BL_COMMON_MULTIPLE);
    bl_poly first = times_powers(r, a.top, bl_powers_merge(r, common, a.bottom, BL_QUOTIENT));
    bl_poly second = times_powers(r, b.top, bl_powers_merge(r, common, b.bottom, BL_QUOTIENT));
    return in_lowest_terms(r, bl_poly_add(r, first, second), common);
}

bl_exact bl_exact_sub(bl_ring *r, bl_exact a, bl_exact b) {
    return bl_exact_add(r, a, bl_exact_neg(r, b));
}

bl_exact bl_exact_mul(bl_ring *r, bl_exact a, bl_exact b) {
    if (bl_exact_is_zero(a) || bl_exact_is_zero(b)) {
        return r->zero;
    }
    bl_poly top = bl_poly_mul(r, a.top, b.top);
    if (bl_exact_is_number(r, a) || bl_exact_is_number(r, b)) {
        return (bl_exact){top, a.bottom->power != 0 ? a.bottom : b.bottom};
    }
    return in_lowest_terms(r, top, bl_powers_merge(r, a.bottom, b.bottom, BL_PRODUCT));
}

static bl_exact reciprocal(bl_ring *r, bl_exact a) {
    if (bl_exact_is_zero(a)) {
        BL_ABANDON(r->arena, BLUES_ERROR_NOT_FINITE,
                   "the model divides by what is 0 for all values of its parameters; correct it");
    }
    // A root that divides the whole is cleared, at no risk: 1 / sqrt(x) is sqrt(x) / x.
    bl_poly cleared = r->one.top;
    for (int g = r->generator_count - 1; g >= 0; g--) {
        if (r->generators[g].op == BL_OP_SQRT &&
            bl_poly_length(bl_poly_coefficient(r, a.top, g, 0)) == 0) {
            bl_poly root = bl_poly_generator(r, g);
            cleared = bl_poly_mul(r, cleared, root);
            a.top = bl_poly_mul(r, a.top, root);
        }
    }
    bl_poly number = NULL;
    const bl_power *bottom = bl_poly_factorise(r, a.top, &number);
    bl_poly top = bl_poly_quotient(r, times_powers(r, cleared, a.bottom), number);
    return in_lowest_terms(r, top, bl_powers_merge(r, bottom, r->one.bottom, BL_PRODUCT));
}

bl_exact bl_exact_div(bl_ring *r, bl_exact a, bl_exact b) {
    return bl_exact_mul(r, a, reciprocal(r, b));
}

bl_exact bl_exact_pow(bl_ring *r, bl_exact a, int exponent) {
    bl_within(r->arena, fabs((double)exponent), MOST_EXPONENT, "for a power");
    const bl_exact base = exponent < 0 ? reciprocal(r, a) : a;
    bl_exact power = r->one;
    for (int p = 0; p < abs(exponent); p++) {
        power = bl_exact_mul(r, power, base);
    }
    return power;
}

bool bl_exact_equal(bl_ring *r, bl_exact a, bl_exact b) {
    return bl_exact_is_zero(bl_exact_sub(r, a, b));
}

const bl_power *bl_exact_factorise(bl_ring *r, bl_exact a, bl_poly *number) {
    return bl_powers_merge(r, bl_poly_factorise(r, a.top, number), a.bottom, BL_QUOTIENT);
}

bl_estimate_at_values bl_exact_estimate(bl_ring *r, bl_exact a) {
    bl_estimate_at_values at = bl_poly_estimate(r, a.top);
    for (const bl_power *p = a.bottom; p->power != 0; p++) {
        const long double value = bl_poly_estimate(r, r->factors.items[p->factor].poly).value;
        for (int i = 0; i < p->power; i++) {
            at.value /= value;
            at.size /= fabsl(value);
        }
    }
    return at;
}

const char *bl_exact_text(bl_ring *r, bl_exact a) {
    const char *top = bl_poly_text(r, a.top);
    if (a.bottom->power == 0) {
        return top;
    }
    const char *bottom = bl_poly_text(r, times_powers(r, r->one.top, a.bottom));
    const bool wraps[] = {strpbrk(top + 1, "+-/") != NULL, strpbrk(bottom, "+-*") != NULL};
    return bl_keep_text(r->arena, "%s%s%s/%s%s%s", wraps[0] ? "(" : "", top, wraps[0] ? ")" : "",
                        wraps[1] ? "(" : "", bottom, wraps[1] ? ")" : "");
}
