// The coefficient of each function of x in an expression, and names for those coefficients.
#include "formula/expr/expr.h"

enum { MOST_NAMES = 10000, SHORT_BITS = 24 };

static bool belongs_to(const bl_wave *wave, const bl_addend *a) {
    return a->rate == wave->rate && a->frequency == wave->frequency && a->power == wave->power;
}

// cos(b x + p) is the real part of (cos p + i sin p) exp(i b x), and sin(b x + p) that of
// (sin p - i cos p) exp(i b x).
static void gather(bl_ring *r, bl_wave *wave, bl_addend a) {
    a.rate = a.frequency = a.power = 0;
    bl_expr_push(r, &wave->re, a);
    if (wave->frequency != 0) {
        a.factor = bl_exact_scale(r, a.factor, a.is_sine ? -1 : 1, 1);
        a.is_sine = !a.is_sine;
        bl_expr_push(r, &wave->im, a);
    }
}

bl_waves bl_expr_waves(bl_ring *r, bl_expr f) {
    bl_waves waves = {0};
    for (int i = 0; i < f.count;) {
        const bl_addend *first = &f.items[i];
        bl_wave wave = {.rate = first->rate, .frequency = first->frequency, .power = first->power};
        for (; i < f.count && belongs_to(&wave, &f.items[i]); i++) {
            gather(r, &wave, f.items[i]);
        }
        wave.re = bl_expr_collect(r, wave.re);
        wave.im = bl_expr_collect(r, wave.im);
        BL_APPEND(r->arena, waves, wave);
    }
    return waves;
}

void bl_expr_push_wave(bl_ring *r, bl_expr *list, bl_wave wave) {
    bl_addend shape = bl_addend_of(r->one);
    shape.rate = wave.rate;
    shape.frequency = wave.frequency;
    shape.power = wave.power;
    bl_expr_push_all(r, list, bl_expr_mul(r, wave.re, bl_expr_single(r, shape)));
    if (wave.im.count > 0) {
        shape.is_sine = true;
        shape.factor = bl_exact_neg(r, r->one);
        bl_expr_push_all(r, list, bl_expr_mul(r, wave.im, bl_expr_single(r, shape)));
    }
}

// Such as 1/2, 2 k or -a3, which a name would not shorten.
static bool is_short(const bl_ring *r, bl_expr constant) {
    if (constant.count != 1) {
        return constant.count == 0;
    }
    const bl_addend *a = constant.items;
    const int degree = bl_addend_degree(a);
    const bool is_monomial = bl_poly_length(a->factor.top) == 1 && a->factor.bottom->power == 0 &&
                             fmpq_mpoly_total_degree_si(a->factor.top, r->context) <= 2;
    return bl_addend_is_plain(a) && fmpq_height_bits(a->factor.top->content) <= SHORT_BITS &&
           (degree == 0 ? is_monomial : degree == 1 && bl_exact_is_number(r, a->factor));
}

static bool is_multiple(bl_ring *r, bl_expr a, bl_expr b, int sign) {
    for (int i = 0; i < a.count; i++) {
        const bl_exact p = a.items[i].factor;
        const bl_exact q = b.items[i].factor;
        if (bl_addend_compare(&a.items[i], &b.items[i]) != 0 ||
            !fmpz_mpoly_equal(p.top->zpoly, q.top->zpoly, r->context->zctx) ||
            !bl_exact_equal(r, p, bl_exact_scale(r, q, sign, 1))) {
            return false;
        }
    }
    return true;
}

bl_expr bl_name_constant(bl_namer *namer, bl_expr constant) {
    bl_ring *r = namer->ring;
    if (!namer->is_on || is_short(r, constant)) {
        return constant;
    }
    // An order repeats coefficients of the one before, and one side those of the other.
    bl_spend(r->arena, namer->count / 16.0);
    for (int i = 0; i < namer->count; i++) {
        for (int sign = 1; sign >= -1 && namer->items[i].count == constant.count; sign -= 2) {
            if (is_multiple(r, namer->items[i], constant, sign)) {
                const bl_expr name = bl_expr_atom(r, BL_ATOM_NAME + i);
                return sign > 0 ? name : bl_expr_neg(r, name);
            }
        }
    }
    bl_within(r->arena, namer->count + 1, MOST_NAMES, "named coefficients");
    BL_APPEND(r->arena, *namer, constant);
    return bl_expr_atom(r, BL_ATOM_NAME + namer->count - 1);
}

// The name goes to the coefficient of the sine, which is -im.
bl_wave bl_name_wave(bl_namer *namer, bl_wave wave) {
    if (namer->is_on) {
        bl_ring *r = namer->ring;
        wave.re = bl_name_constant(namer, wave.re);
        wave.im = bl_expr_neg(r, bl_name_constant(namer, bl_expr_neg(r, wave.im)));
    }
    return wave;
}

// A plateau must still cancel against the end state, which it could not under a name.
static bool is_plateau(bl_wave wave) {
    return wave.rate == 0 && wave.frequency == 0 && wave.power == 0 && wave.re.count == 1 &&
           wave.re.items->atoms[0] == 0 && bl_addend_is_plain(wave.re.items);
}

bl_expr bl_name_coefficients(bl_namer *namer, bl_expr f) {
    bl_ring *r = namer->ring;
    if (!namer->is_on) {
        return f;
    }
    const bl_waves waves = bl_expr_waves(r, f);
    bl_expr list = {0};
    for (int i = 0; i < waves.count; i++) {
        const bl_wave wave = waves.items[i];
        bl_expr_push_wave(r, &list, is_plateau(wave) ? wave : bl_name_wave(namer, wave));
    }
    return bl_expr_collect(r, list);
}
