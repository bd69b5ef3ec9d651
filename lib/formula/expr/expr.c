#include "formula/expr/expr.h"

#include <stdlib.h>

enum { MOST_ADDENDS = 200000, MOST_POWER = 200, ADDEND_WORK = 8 };

static const int NO_ATOMS[] = {0};

bl_addend bl_addend_of(bl_exact factor) {
    return (bl_addend){.atoms = NO_ATOMS, .factor = factor};
}

int bl_addend_degree(const bl_addend *a) {
    int degree = 0;
    while (a->atoms[degree] != 0) {
        degree++;
    }
    return degree;
}

int bl_addend_compare(const void *a, const void *b) {
    const bl_addend *p = a;
    const bl_addend *q = b;
    const int gaps[] = {p->rate - q->rate,       p->frequency - q->frequency, p->power - q->power,
                        p->is_sine - q->is_sine, p->shift - q->shift,         p->phase - q->phase};
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++) {
        if (gaps[i] != 0) {
            return gaps[i];
        }
    }
    int i = 0;
    while (p->atoms[i] != 0 && p->atoms[i] == q->atoms[i]) {
        i++;
    }
    return p->atoms[i] - q->atoms[i];
}

// Gives an angle and its negative one form, and turns sin(x + pi / 2) into cos(x).
static bl_addend tidy_angle(bl_ring *r, bl_addend a) {
    int sign = 1;
    int turns = 0;
    if (bl_is_quarter_turns(r, bl_key_exact(r, a.phase), &turns)) {
        const int behind_cosine = ((a.is_sine - turns) % 4 + 4) % 4;
        a.phase = 0;
        a.is_sine = behind_cosine % 2;
        sign = behind_cosine < 2 ? 1 : -1;
    }
    if (bl_key_is_negative(r, a.frequency != 0 ? a.frequency : a.phase)) {
        a.frequency = bl_key_neg(r, a.frequency);
        a.phase = bl_key_neg(r, a.phase);
        sign = a.is_sine ? -sign : sign;
    }
    const bool is_zero = a.is_sine && a.frequency == 0 && a.phase == 0;
    a.factor = bl_exact_scale(r, a.factor, is_zero ? 0 : sign, 1);
    return a;
}

void bl_expr_push(bl_ring *r, bl_expr *list, bl_addend addend) {
    bl_spend(r->arena, ADDEND_WORK);
    bl_within(r->arena, list->count, MOST_ADDENDS, "terms in a sum");
    bl_within(r->arena, addend.power, MOST_POWER, "for a power of the variable");
    addend = tidy_angle(r, addend);
    if (!bl_exact_is_zero(addend.factor)) {
        BL_APPEND(r->arena, *list, addend);
    }
}

void bl_expr_push_all(bl_ring *r, bl_expr *list, bl_expr addends) {
    for (int i = 0; i < addends.count; i++) {
        bl_expr_push(r, list, addends.items[i]);
    }
}

bl_expr bl_expr_collect(bl_ring *r, bl_expr list) {
    if (list.count > 1) {
        qsort(list.items, (size_t)list.count, sizeof *list.items, bl_addend_compare);
    }
    int kept = 0;
    for (int i = 0; i < list.count;) {
        bl_addend sum = list.items[i];
        for (i++; i < list.count && bl_addend_compare(&sum, &list.items[i]) == 0; i++) {
            sum.factor = bl_exact_add(r, sum.factor, list.items[i].factor);
        }
        list.items[kept] = sum;
        kept += !bl_exact_is_zero(sum.factor);
    }
    return (bl_expr){list.items, kept};
}

bl_expr bl_expr_single(bl_ring *r, bl_addend addend) {
    bl_expr list = {0};
    bl_expr_push(r, &list, addend);
    return list;
}

bl_expr bl_expr_of(bl_ring *r, bl_exact constant) {
    return bl_expr_single(r, bl_addend_of(constant));
}

bl_expr bl_expr_atom(bl_ring *r, int atom) {
    int *atoms = bl_take(r->arena, 2, sizeof *atoms);
    atoms[0] = atom;
    return bl_expr_single(r, (bl_addend){.atoms = atoms, .factor = r->one});
}

bl_expr bl_expr_line(bl_ring *r, bl_exact constant, bl_exact slope) {
    bl_expr list = bl_expr_of(r, constant);
    bl_expr_push(r, &list, (bl_addend){.power = 1, .atoms = NO_ATOMS, .factor = slope});
    return list;
}

bl_expr bl_expr_add(bl_ring *r, bl_expr a, bl_expr b) {
    if (a.count == 0 || b.count == 0) {
        return a.count == 0 ? b : a;
    }
    bl_expr list = {0};
    bl_expr_push_all(r, &list, a);
    bl_expr_push_all(r, &list, b);
    return bl_expr_collect(r, list);
}

bl_expr bl_expr_scale(bl_ring *r, bl_expr a, bl_exact factor) {
    bl_expr list = {0};
    for (int i = 0; i < a.count && !bl_exact_is_zero(factor); i++) {
        bl_addend scaled = a.items[i];
        scaled.factor = bl_exact_mul(r, scaled.factor, factor);
        bl_expr_push(r, &list, scaled);
    }
    return list;
}

bl_expr bl_expr_neg(bl_ring *r, bl_expr a) {
    return bl_expr_scale(r, a, bl_exact_neg(r, r->one));
}

bl_expr bl_expr_sub(bl_ring *r, bl_expr a, bl_expr b) {
    return bl_expr_add(r, a, bl_expr_neg(r, b));
}

static const int *merge_atoms(bl_ring *r, const bl_addend *a, const bl_addend *b) {
    const int *p = a->atoms;
    const int *q = b->atoms;
    if (*p == 0 || *q == 0) {
        return *p == 0 ? q : p;
    }
    const int degree = bl_addend_degree(a) + bl_addend_degree(b);
    bl_within(r->arena, degree, MOST_POWER, "for the degree of a product");
    int *merged = bl_take(r->arena, degree + 1, sizeof *merged);
    for (int i = 0; i < degree; i++) {
        merged[i] = *q == 0 || (*p != 0 && *p <= *q) ? *p++ : *q++;
    }
    return merged;
}

static void push_product(bl_ring *r, bl_expr *list, const bl_addend *a, const bl_addend *b) {
    bl_addend product = {.rate = bl_key_add(r, a->rate, b->rate),
                         .frequency = bl_key_add(r, a->frequency, b->frequency),
                         .power = a->power + b->power,
                         .is_sine = a->is_sine != b->is_sine,
                         .shift = bl_key_add(r, a->shift, b->shift),
                         .phase = bl_key_add(r, a->phase, b->phase),
                         .atoms = merge_atoms(r, a, b),
                         .factor = bl_exact_mul(r, a->factor, b->factor)};
    if ((a->frequency != 0 || a->phase != 0) && (b->frequency != 0 || b->phase != 0)) {
        // Half of the sum of the angles, and half of their difference.
        bl_addend difference = product;
        difference.frequency = bl_key_add(r, a->frequency, bl_key_neg(r, b->frequency));
        difference.phase = bl_key_add(r, a->phase, bl_key_neg(r, b->phase));
        difference.factor = bl_exact_scale(r, product.factor, b->is_sine > a->is_sine ? -1 : 1, 2);
        product.factor = bl_exact_scale(r, product.factor, a->is_sine && b->is_sine ? -1 : 1, 2);
        bl_expr_push(r, list, difference);
    }
    bl_expr_push(r, list, product);
}

bl_expr bl_expr_mul(bl_ring *r, bl_expr a, bl_expr b) {
    bl_within(r->arena, (double)a.count * b.count, MOST_ADDENDS, "terms in a sum");
    bl_expr list = {0};
    for (int i = 0; i < a.count; i++) {
        for (int j = 0; j < b.count; j++) {
            push_product(r, &list, &a.items[i], &b.items[j]);
        }
    }
    return bl_expr_collect(r, list);
}

bl_exact bl_expr_coefficient(const bl_ring *r, bl_expr a, int atom) {
    for (int i = 0; i < a.count; i++) {
        const int *atoms = a.items[i].atoms;
        if (bl_addend_is_plain(&a.items[i]) && atoms[0] == atom && (atom == 0 || atoms[1] == 0)) {
            return a.items[i].factor;
        }
    }
    return r->zero;
}

bl_exact bl_expr_exact(bl_ring *r, bl_expr constant) {
    bl_exact sum = r->zero;
    for (int i = 0; i < constant.count; i++) {
        const bl_addend *a = &constant.items[i];
        const bl_exact growth = bl_exact_call(r, BL_OP_EXP, bl_key_exact(r, a->shift));
        const bl_exact swing =
            bl_exact_call(r, a->is_sine ? BL_OP_SIN : BL_OP_COS, bl_key_exact(r, a->phase));
        sum = bl_exact_add(r, sum, bl_exact_mul(r, a->factor, bl_exact_mul(r, growth, swing)));
    }
    return sum;
}
