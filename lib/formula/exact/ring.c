#include "formula/exact/ring.h"

#include <math.h>

// 1000 bits keep every printed number within the range of a double.
enum { MOST_TERMS = 20000, MOST_DEGREE = 200, MOST_BITS = 1000, MOST_PRODUCTS = 400000 };

// A call of FLINT costs as much as this many terms.
enum { CALL_WORK = 8 };

// Beyond this bound on its length, a quotient is tested before it is tried.
enum { SHORT_QUOTIENT = 10000 };

static const long double VANISHING = 1e-14L;

struct bl_owned_poly {
    bl_owned_poly *next;
    fmpq_mpoly_t poly;
};

void bl_ring_start(bl_ring *ring, bl_arena *arena, int most_generators) {
    static const bl_power none = {0};
    ring->arena = arena;
    ring->most_generators = most_generators;
    fmpq_mpoly_ctx_init(ring->context, most_generators, ORD_DEGLEX);
    fmpq_mpoly_struct *one = bl_poly_new(ring);
    fmpq_mpoly_one(one, ring->context);
    ring->one = (bl_exact){one, &none};
    ring->zero = (bl_exact){bl_poly_new(ring), &none};
}

void bl_ring_release(bl_ring *ring) {
    for (bl_owned_poly *owned = ring->polys; owned != NULL; owned = owned->next) {
        fmpq_mpoly_clear(owned->poly, ring->context);
    }
    if (ring->arena != NULL) {
        fmpq_mpoly_ctx_clear(ring->context);
        // FLINT's caches belong to the thread, and would be lost with it.
        flint_cleanup();
    }
}

int bl_add_generator(bl_ring *r, bl_generator generator) {
    bl_within(r->arena, r->generator_count + 1, r->most_generators,
              "parameters, square roots and other constants");
    generator.size = fabsl(generator.value);
    r->generators[r->generator_count] = generator;
    return r->generator_count++;
}

fmpq_mpoly_struct *bl_poly_new(bl_ring *r) {
    bl_spend(r->arena, CALL_WORK);
    bl_owned_poly *owned = bl_take(r->arena, 1, sizeof *owned);
    fmpq_mpoly_init(owned->poly, r->context);
    owned->next = r->polys;
    r->polys = owned;
    return owned->poly;
}

bl_poly bl_poly_done(bl_ring *r, const fmpq_mpoly_struct *p) {
    const fmpz_mpoly_struct *whole = p->zpoly;
    const size_t bits = (size_t)labs(fmpz_mpoly_max_bits(whole)) + fmpq_height_bits(p->content);
    const size_t words = (size_t)mpoly_words_per_exp(whole->bits, r->context->zctx->minfo);
    bl_account(r->arena, (size_t)whole->alloc * (8 * words + 8 + (bits > 62 ? 48 + bits / 8 : 0)));
    bl_spend(r->arena, (double)whole->length);
    bl_within(r->arena, (double)whole->length, MOST_TERMS, "terms in a polynomial");
    bl_within(r->arena, (double)bits, MOST_BITS, "bits in a number");
    bl_within(r->arena, (double)fmpq_mpoly_total_degree_si(p, r->context), MOST_DEGREE,
              "for the degree of a polynomial");
    return p;
}

bl_poly bl_poly_generator(bl_ring *r, int generator) {
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_gen(p, generator, r->context);
    return p;
}

bl_poly bl_poly_scale(bl_ring *r, bl_poly a, long numerator, long denominator) {
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_scalar_mul_si(p, a, numerator, r->context);
    fmpq_mpoly_scalar_div_si(p, p, denominator, r->context);
    return bl_poly_done(r, p);
}

bl_poly bl_poly_add(bl_ring *r, bl_poly a, bl_poly b) {
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_add(p, a, b, r->context);
    return bl_poly_done(r, p);
}

bl_poly bl_poly_coefficient(bl_ring *r, bl_poly a, int generator, int degree) {
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_get_coeff_vars_ui(p, a, &(slong){generator}, &(ulong){(ulong)degree}, 1, r->context);
    return bl_poly_done(r, p);
}

bl_poly bl_poly_term(bl_ring *r, bl_poly a, int term) {
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_get_term(p, a, term, r->context);
    return p;
}

static void allow_products(bl_ring *r, double products) {
    bl_within(r->arena, products, MOST_PRODUCTS, "products of terms in one step");
    bl_spend(r->arena, products / 4);
}

static bl_poly plain_product(bl_ring *r, bl_poly a, bl_poly b) {
    if (fmpq_mpoly_is_one(a, r->context) || fmpq_mpoly_is_one(b, r->context)) {
        return fmpq_mpoly_is_one(a, r->context) ? b : a;
    }
    allow_products(r, (double)bl_poly_length(a) * bl_poly_length(b));
    fmpq_mpoly_struct *p = bl_poly_new(r);
    fmpq_mpoly_mul(p, a, b, r->context);
    return bl_poly_done(r, p);
}

// Replaces the square of each root. One root may hold earlier ones, so the last goes first.
static bl_poly reduce(bl_ring *r, bl_poly a) {
    for (int g = r->generator_count - 1; g >= 0; g--) {
        const int degree = r->generators[g].op == BL_OP_SQRT ? bl_poly_degree(r, a, g) : 0;
        if (degree >= 2) {
            bl_poly parts[] = {r->zero.top, r->zero.top};
            for (int d = degree; d >= 0; d--) {
                bl_poly higher = plain_product(r, parts[d % 2], r->generators[g].argument.top);
                parts[d % 2] = bl_poly_add(r, higher, bl_poly_coefficient(r, a, g, d));
            }
            a = bl_poly_add(r, parts[0], plain_product(r, parts[1], bl_poly_generator(r, g)));
        }
    }
    return a;
}

bl_poly bl_poly_mul(bl_ring *r, bl_poly a, bl_poly b) {
    bl_poly product = plain_product(r, a, b);
    return bl_poly_is_number(r, a) || bl_poly_is_number(r, b) ? product : reduce(r, product);
}

// FLINT finds that x - y - z does not divide x^99 + y + z only after expanding (y + z)^98. But if b
// divides a, then at a whole point its value divides that of a.
static bool may_divide(bl_ring *r, bl_poly a, bl_poly b) {
    fmpz point[BL_MAX_GENERATORS];
    fmpz *coordinates[BL_MAX_GENERATORS];
    for (int g = 0; g < r->most_generators; g++) {
        point[g] = 1000003 + 7919 * (slong)g * g;
        coordinates[g] = &point[g];
    }
    bl_spend(r->arena, CALL_WORK * (double)bl_poly_length(a));
    fmpz_t values[2] = {{0}, {0}};
    const bool is_known =
        fmpz_mpoly_evaluate_all_fmpz(values[0], a->zpoly, coordinates, r->context->zctx) &&
        fmpz_mpoly_evaluate_all_fmpz(values[1], b->zpoly, coordinates, r->context->zctx);
    const bool may = !is_known || fmpz_is_zero(values[1]) || fmpz_divisible(values[0], values[1]);
    fmpz_clear(values[0]);
    fmpz_clear(values[1]);
    return may;
}

bl_poly bl_poly_quotient(bl_ring *r, bl_poly a, bl_poly b) {
    const slong degree =
        fmpq_mpoly_total_degree_si(a, r->context) - fmpq_mpoly_total_degree_si(b, r->context);
    const bool may_swell = pow(bl_poly_length(b), (double)degree) > SHORT_QUOTIENT;
    if (bl_poly_length(b) > 1 && (bl_poly_length(a) == 1 || (may_swell && !may_divide(r, a, b)))) {
        return NULL;
    }
    allow_products(r, (double)bl_poly_length(a) * bl_poly_length(b));
    fmpq_mpoly_struct *p = bl_poly_new(r);
    return fmpq_mpoly_divides(p, a, b, r->context) ? bl_poly_done(r, p) : NULL;
}

bl_poly bl_poly_resultant(bl_ring *r, bl_poly a, bl_poly b, int generator) {
    allow_products(r, pow(bl_poly_length(a), bl_poly_degree(r, b, generator)) *
                          pow(bl_poly_length(b), bl_poly_degree(r, a, generator)));
    fmpq_mpoly_struct *p = bl_poly_new(r);
    if (!fmpq_mpoly_resultant(p, a, b, generator, r->context)) {
        bl_spend(r->arena, INFINITY);
    }
    return reduce(r, bl_poly_done(r, p));
}

int bl_poly_as_generator(const bl_ring *r, bl_poly a) {
    for (int g = 0; bl_poly_length(a) == 1 && g < r->generator_count; g++) {
        if (fmpq_mpoly_is_gen(a, g, r->context)) {
            return g;
        }
    }
    return -1;
}

bool bl_poly_varies(const bl_ring *r, bl_poly a) {
    for (int g = 0; g < r->generator_count; g++) {
        if (r->generators[g].varies && bl_poly_degree(r, a, g) > 0) {
            return true;
        }
    }
    return false;
}

bl_estimate_at_values bl_poly_estimate(bl_ring *r, bl_poly a) {
    bl_spend(r->arena, CALL_WORK * (double)bl_poly_length(a));
    const long double content =
        (long double)fmpz_get_d(fmpq_numref(a->content)) / fmpz_get_d(fmpq_denref(a->content));
    bl_estimate_at_values sum = {0, 0};
    for (int i = 0; i < bl_poly_length(a); i++) {
        ulong powers[BL_MAX_GENERATORS];
        fmpq_mpoly_get_term_exp_ui(powers, a, i, r->context);
        long double value = content * fmpz_get_d(a->zpoly->coeffs + i);
        long double size = fabsl(value);
        for (int g = 0; g < r->generator_count; g++) {
            for (ulong p = 0; p < powers[g]; p++) {
                value *= r->generators[g].value;
                size *= r->generators[g].size;
            }
        }
        sum.value += value;
        sum.size += size;
    }
    return sum;
}

bool bl_poly_vanishes(bl_ring *r, bl_poly a) {
    const bl_estimate_at_values at = bl_poly_estimate(r, a);
    return fabsl(at.value) <= VANISHING * at.size;
}
