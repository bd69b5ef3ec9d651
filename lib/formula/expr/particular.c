// The method of undetermined coefficients. With T_i the Taylor coefficients of p about a rate l,
// p(d/dx) (q exp(l x)) = (T_0 q + T_1 q' + T_2 q'' + ...) exp(l x).
#include "formula/expr/expr.h"

// A longer sum is named before it is multiplied.
enum { LONGEST_UNNAMED = 6 };

typedef struct {
    bl_exact re;
    bl_exact im;
} exact_complex;

static exact_complex *taylor_coefficients(bl_ring *r, bl_univariate p, exact_complex at) {
    exact_complex *t = bl_take(r->arena, p.degree + 1, sizeof *t);
    for (int d = 0; d <= p.degree; d++) {
        t[d] = (exact_complex){p.coefficients[d], r->zero};
    }
    for (int i = 0; i < p.degree; i++) {
        for (int d = p.degree - 1; d >= i; d--) {
            const exact_complex up = t[d + 1];
            t[d].re = bl_exact_add(r, t[d].re, bl_exact_mul(r, up.re, at.re));
            t[d].re = bl_exact_sub(r, t[d].re, bl_exact_mul(r, up.im, at.im));
            t[d].im = bl_exact_add(r, t[d].im, bl_exact_mul(r, up.re, at.im));
            t[d].im = bl_exact_add(r, t[d].im, bl_exact_mul(r, up.im, at.re));
        }
    }
    return t;
}

static exact_complex reciprocal(bl_ring *r, exact_complex c) {
    if (bl_exact_is_zero(c.im)) {
        return (exact_complex){bl_exact_div(r, r->one, c.re), r->zero};
    }
    const bl_exact norm = bl_exact_add(r, bl_exact_mul(r, c.re, c.re), bl_exact_mul(r, c.im, c.im));
    const bl_exact share = bl_exact_div(r, r->one, norm);
    return (exact_complex){bl_exact_mul(r, c.re, share),
                           bl_exact_neg(r, bl_exact_mul(r, c.im, share))};
}

static bl_wave times(bl_ring *r, bl_wave w, exact_complex c, bl_exact real) {
    const bl_exact re = bl_exact_mul(r, c.re, real);
    const bl_exact im = bl_exact_mul(r, c.im, real);
    bl_wave product = w;
    product.re = bl_expr_sub(r, bl_expr_scale(r, w.re, re), bl_expr_scale(r, w.im, im));
    product.im = bl_expr_add(r, bl_expr_scale(r, w.re, im), bl_expr_scale(r, w.im, re));
    return product;
}

// What `count` derivatives bring down from x^power.
static bl_exact falling(bl_ring *r, int power, int count) {
    bl_exact product = r->one;
    for (int i = 0; i < count; i++) {
        product = bl_exact_scale(r, product, power - i, 1);
    }
    return product;
}

// For `count` waves of one rate and frequency, in rising powers.
static void push_solution(bl_namer *namer, bl_univariate p, int count, const bl_wave *waves,
                          bl_expr *list) {
    bl_ring *r = namer->ring;
    const exact_complex rate = {bl_key_exact(r, waves->rate), bl_key_exact(r, waves->frequency)};
    const exact_complex *t = taylor_coefficients(r, p, rate);
    int resonance = 0;
    while (bl_exact_is_zero(t[resonance].re) && bl_exact_is_zero(t[resonance].im)) {
        resonance++;
    }
    const exact_complex inverse = reciprocal(r, t[resonance]);
    const int highest = waves[count - 1].power;
    bl_wave *lacking = bl_take(r->arena, highest + 1, sizeof *lacking);
    for (int i = 0; i < count; i++) {
        lacking[waves[i].power] = waves[i];
    }
    for (int j = highest; j >= 0; j--) {
        bl_wave q = lacking[j];
        if (q.re.count + q.im.count > (waves->frequency == 0 ? LONGEST_UNNAMED : 2)) {
            q = bl_name_wave(namer, q);
        }
        q.rate = waves->rate;
        q.frequency = waves->frequency;
        q.power = j + resonance;
        const bl_exact share = bl_exact_div(r, r->one, falling(r, q.power, resonance));
        q = bl_name_wave(namer, times(r, q, inverse, share));
        bl_expr_push_wave(r, list, q);
        for (int i = resonance + 1; i <= p.degree && i <= q.power; i++) {
            const bl_wave made = times(r, q, t[i], falling(r, q.power, i));
            bl_wave *lower = &lacking[q.power - i];
            lower->re = bl_expr_sub(r, lower->re, made.re);
            lower->im = bl_expr_sub(r, lower->im, made.im);
        }
    }
}

bl_expr bl_expr_particular(bl_namer *namer, bl_univariate p, bl_expr f) {
    const bl_waves waves = bl_expr_waves(namer->ring, f);
    bl_expr list = {0};
    for (int first = 0, end = 0; first < waves.count; first = end) {
        const bl_wave *group = &waves.items[first];
        while (end < waves.count && waves.items[end].rate == group->rate &&
               waves.items[end].frequency == group->frequency) {
            end++;
        }
        push_solution(namer, p, end - first, group, &list);
    }
    return bl_expr_collect(namer->ring, list);
}

bl_expr bl_expr_antiderivative(bl_namer *namer, bl_expr f) {
    bl_exact slope[] = {namer->ring->zero, namer->ring->one};
    return bl_expr_particular(namer, (bl_univariate){1, slope}, f);
}
