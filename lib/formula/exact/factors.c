// Factorising polynomials, and the ring's list of the factors that it has met.
#include "formula/exact/ring.h"

#include <flint/fmpq_mpoly_factor.h>
#include <math.h>
#include <string.h>

enum { MOST_TERMS_TO_FACTORISE = 1500, MOST_FACTORS = 256, LONGEST_TEXT = 160 };

static bl_factor with_norm(bl_ring *r, bl_poly poly) {
    bl_factor factor = {poly, r->one.top, poly, 0};
    for (int g = r->generator_count - 1; g >= 0; g--) {
        if (r->generators[g].op == BL_OP_SQRT && bl_poly_degree(r, factor.norm, g) > 0) {
            bl_poly even = bl_poly_coefficient(r, factor.norm, g, 0);
            bl_poly conjugate =
                bl_poly_add(r, bl_poly_scale(r, even, 2, 1), bl_poly_scale(r, factor.norm, -1, 1));
            factor.conjugates = bl_poly_mul(r, factor.conjugates, conjugate);
            factor.norm = bl_poly_mul(r, factor.norm, conjugate);
        }
    }
    // Nested roots can depend on each other, and then a conjugate may be 0.
    const bool has_norm = factor.norm != poly && bl_poly_length(factor.norm) > 0;
    return has_norm ? factor : (bl_factor){.poly = poly};
}

// The factor that is a multiple of `a`, or -1.
static int find_factor(bl_ring *r, bl_poly a) {
    bl_spend(r->arena, r->factors.count / 8.0);
    for (int i = 0; i < r->factors.count; i++) {
        if (fmpz_mpoly_equal(r->factors.items[i].poly->zpoly, a->zpoly, r->context->zctx)) {
            return i;
        }
    }
    return -1;
}

static void insert(bl_power *powers, int count, bl_power power) {
    for (; count > 0 && powers[count - 1].factor > power.factor; count--) {
        powers[count] = powers[count - 1];
    }
    powers[count] = power;
}

// FLINT's list is the one thing that the arena does not own, so nothing may fail while it exists.
static int split(bl_ring *r, bl_poly a, fmpq_mpoly_struct *bases, int *powers) {
    fmpq_mpoly_factor_t found;
    fmpq_mpoly_factor_init(found, r->context);
    const int count = fmpq_mpoly_factor(found, a, r->context) ? (int)found->num : -1;
    for (int i = 0; i < count; i++) {
        fmpq_mpoly_init(bases + i, r->context);
        fmpq_mpoly_swap(bases + i, found->poly + i, r->context);
        powers[i] = (int)fmpz_get_si(found->exp + i);
    }
    fmpq_mpoly_factor_clear(found, r->context);
    return count;
}

static const bl_power *factorise_anew(bl_ring *r, bl_poly a) {
    const double degree = (double)fmpq_mpoly_total_degree_si(a, r->context);
    bl_within(r->arena, bl_poly_length(a), MOST_TERMS_TO_FACTORISE, "terms to factorise");
    bl_spend(r->arena,
             bl_poly_length(a) == 1 ? 0 : 500 + 20 * degree * (bl_poly_length(a) + degree));
    // There are no more factors than the degree, and their owners are made first.
    fmpq_mpoly_struct *owners[MOST_FACTORS];
    for (int i = 0; i < (int)degree; i++) {
        owners[i] = bl_poly_new(r);
    }
    fmpq_mpoly_struct bases[MOST_FACTORS];
    int exponents[MOST_FACTORS];
    const int count = split(r, a, bases, exponents);
    for (int i = 0; i < count && i < (int)degree; i++) {
        fmpq_mpoly_swap(owners[i], bases + i, r->context);
        fmpq_mpoly_clear(bases + i, r->context);
        fmpq_one(owners[i]->content);
    }
    bl_spend(r->arena, count < 0 ? INFINITY : 0);
    bl_power *powers = bl_take(r->arena, count + 1, sizeof *powers);
    for (int i = 0; i < count && i < (int)degree; i++) {
        int factor = find_factor(r, owners[i]);
        if (factor < 0) {
            factor = r->factors.count;
            BL_APPEND(r->arena, r->factors, with_norm(r, bl_poly_done(r, owners[i])));
        }
        insert(powers, i, (bl_power){factor, exponents[i]});
    }
    return powers;
}

// FLINT holds a polynomial as a number times one with the form of a factor, and by Gauss's lemma
// a product of factors has that form too.
const bl_power *bl_poly_factorise(bl_ring *r, bl_poly a, bl_poly *number) {
    fmpq_mpoly_struct *content = bl_poly_new(r);
    fmpq_mpoly_set_fmpq(content, a->content, r->context);
    *number = content;
    if (bl_poly_is_number(r, a)) {
        return r->one.bottom;
    }
    const int known = find_factor(r, a);
    if (known < 0) {
        return factorise_anew(r, a);
    }
    bl_power *powers = bl_take(r->arena, 2, sizeof *powers);
    powers[0] = (bl_power){known, 1};
    return powers;
}

const char *bl_poly_text(bl_ring *r, bl_poly a) {
    const char *names[BL_MAX_GENERATORS];
    for (int g = 0; g < r->most_generators; g++) {
        names[g] = g < r->generator_count ? r->generators[g].name : "";
    }
    char *spaced = bl_take(r->arena, LONGEST_TEXT + 8, 1);
    char *text = fmpq_mpoly_get_str_pretty(a, names, r->context);
    const size_t length = strlen(text);
    memcpy(spaced, text, length < LONGEST_TEXT ? length : LONGEST_TEXT);
    memset(spaced + LONGEST_TEXT, '.', length > LONGEST_TEXT ? 3 : 0);
    flint_free(text);
    return spaced;
}
