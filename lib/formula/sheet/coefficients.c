// Constants as trees, factored.
#include "formula/sheet/compose.h"

#include <stdlib.h>

// Beyond these, a sum keeps its common factors, and a fraction stays one fraction.
enum { LONGEST_FACTORED_SUM = 32, LONGEST_SPREAD = 4, MOST_PRINTED_TERMS = 200000 };

static void multiply_by_whole(bl_arena *arena, bl_tree *product, const fmpz_t n, int exponent) {
    if (!fmpz_is_pm1(n)) {
        char *digits = fmpz_get_str(bl_keep(arena, (int)fmpz_sizeinbase(n, 10) + 2, 1), 10, n);
        const bl_tree number = {.kind = BL_TREE_NUMBER, .text = digits + (digits[0] == '-')};
        bl_tree_multiply(arena, product, number, exponent, false);
    }
}

static bl_tree product_of_number(bl_composer *c, const fmpq_t number) {
    bl_within(c->ring->arena, ++c->terms, MOST_PRINTED_TERMS, "printed terms");
    bl_tree product = {.kind = BL_TREE_PRODUCT, .is_negative = fmpq_sgn(number) < 0};
    multiply_by_whole(c->ring->arena, &product, fmpq_numref(number), 1);
    multiply_by_whole(c->ring->arena, &product, fmpq_denref(number), -1);
    return product;
}

// NOLINTBEGIN(misc-no-recursion): a generator holds only earlier ones

static bl_tree generator_tree(bl_composer *c, int g) {
    bl_arena *arena = c->ring->arena;
    const bl_generator *generator = &c->ring->generators[g];
    const bool is_root = generator->op == BL_OP_SQRT;
    if (generator->op == BL_OP_PI) {
        return (bl_tree){.kind = BL_TREE_PI};
    }
    if (c->generator_symbols[g] == 0 || (is_root && c->spells_roots)) {
        bl_tree product = {0};
        bl_tree argument = {0};
        bl_tree_multiply(arena, &product,
                         is_root ? bl_compose_poly(c, generator->argument.top, 0)
                                 : bl_compose_spread(c, generator->argument),
                         1, false);
        bl_tree_add(arena, &argument, product);
        const bl_tree call = bl_tree_call(arena, bl_op_name(generator->op), argument);
        c->sheet->has_rare_call |= !bl_is_among(call.text, "exp log sqrt sin cos ");
        if (!is_root || c->spells_roots || bl_poly_length(generator->argument.top) == 1) {
            return call;
        }
        bl_tree definition = {0};
        product = (bl_tree){0};
        bl_tree_multiply(arena, &product, call, 1, false);
        bl_tree_add(arena, &definition, product);
        c->generator_symbols[g] = bl_sheet_add_symbol(arena, c->sheet, "r", definition);
    }
    return (bl_tree){.kind = BL_TREE_SYMBOL, .symbol = c->generator_symbols[g]};
}

bl_tree bl_compose_poly(bl_composer *c, bl_poly a, int sign) {
    bl_ring *r = c->ring;
    bl_tree sum = {0};
    c->longest = bl_poly_length(a) > c->longest ? bl_poly_length(a) : c->longest;
    for (int i = 0; i < bl_poly_length(a); i++) {
        if (bl_term_sign(a, i) == -sign) {
            continue;
        }
        ulong powers[BL_MAX_GENERATORS];
        fmpq_mpoly_get_term_exp_ui(powers, a, i, r->context);
        bl_tree term = product_of_number(c, bl_poly_term(r, a, i)->content);
        term.is_negative = term.is_negative && sign == 0;
        for (int g = 0; g < r->generator_count; g++) {
            if (powers[g] > 0) {
                bl_tree_multiply(r->arena, &term, generator_tree(c, g), (int)powers[g], false);
            }
        }
        bl_tree_add(r->arena, &sum, term);
    }
    return sum;
}

typedef struct {
    bl_poly number;
    const bl_power *powers;
} factored;

// Undoes the clearing of a root: sqrt(x) / x is 1 / sqrt(x).
static factored factorise(bl_ring *r, bl_exact a) {
    factored f;
    f.powers = bl_exact_factorise(r, a, &f.number);
    for (const bl_power *p = f.powers; p->power != 0; p++) {
        const int g = bl_poly_as_generator(r, r->factors.items[p->factor].poly);
        if (g < 0 || p->power != 1 || r->generators[g].op != BL_OP_SQRT ||
            !r->generators[g].varies) {
            continue;
        }
        const bl_exact square = r->generators[g].argument;
        const bl_exact times_square = bl_exact_mul(r, (bl_exact){r->one.top, a.bottom}, square);
        if (bl_poly_length(times_square.top) == 1 &&
            (bl_poly_length(square.top) > 1 || bl_poly_is_number(r, times_square.top))) {
            bl_poly number = NULL;
            const bl_power *up = bl_exact_factorise(r, square, &number);
            const bl_power down[] = {{p->factor, 2}, {0, 0}};
            f.number = bl_poly_mul(r, f.number, number);
            f.powers =
                bl_powers_merge(r, bl_powers_merge(r, f.powers, up, BL_PRODUCT), down, BL_QUOTIENT);
            break;
        }
    }
    return f;
}

static void note_denominator(bl_composer *c, int factor) {
    for (int i = 0; i < c->denominators.count; i++) {
        if (c->denominators.items[i] == factor) {
            return;
        }
    }
    BL_APPEND(c->ring->arena, c->denominators, factor);
}

// Single generators come first, in their order, and then the named coefficients.
static bl_tree product_of(bl_composer *c, factored f, const int *atoms) {
    bl_ring *r = c->ring;
    bl_tree product = product_of_number(c, f.number->content);
    for (int g = 0; g <= r->generator_count; g++) {
        for (const bl_power *p = f.powers; p->power != 0; p++) {
            const bl_factor factor = r->factors.items[p->factor];
            const bool is_single = bl_poly_length(factor.poly) == 1;
            if (g == r->generator_count ? is_single
                                        : !is_single || bl_poly_degree(r, factor.poly, g) == 0) {
                continue;
            }
            // A bracket that is assumed negative reads better the other way round.
            const int sign = factor.sign < 0 ? -1 : 1;
            bl_poly shown = sign < 0 ? bl_poly_scale(r, factor.poly, -1, 1) : factor.poly;
            product.is_negative ^= sign < 0 && p->power % 2 != 0;
            bl_tree_multiply(r->arena, &product, bl_compose_poly(c, shown, 0), p->power, false);
            if (p->power < 0) {
                note_denominator(c, p->factor);
            }
        }
    }
    for (int power = 1; atoms != NULL && *atoms != 0; atoms += power) {
        for (power = 1; atoms[power] == *atoms; power++) {
        }
        const bl_tree name = {.kind = BL_TREE_SYMBOL,
                              .symbol = c->coefficient_symbols[*atoms - BL_ATOM_NAME]};
        bl_tree_multiply(r->arena, &product, name, power, false);
    }
    return product;
}

bl_tree bl_compose_exact(bl_composer *c, bl_exact a) {
    bl_tree sum = {0};
    if (!bl_exact_is_zero(a)) {
        bl_tree_add(c->ring->arena, &sum, product_of(c, factorise(c->ring, a), NULL));
    }
    return sum;
}

bl_tree bl_compose_spread(bl_composer *c, bl_exact a) {
    bl_ring *r = c->ring;
    bool spreads = bl_poly_length(a.top) <= LONGEST_SPREAD;
    for (const bl_power *p = a.bottom; p->power != 0; p++) {
        spreads = spreads && bl_poly_length(r->factors.items[p->factor].poly) == 1;
    }
    for (int g = 0; g < r->generator_count; g++) {
        spreads = spreads && (r->generators[g].op != BL_OP_SQRT || bl_poly_degree(r, a.top, g) < 1);
    }
    if (!spreads) {
        return bl_compose_exact(c, a);
    }
    bl_tree sum = {0};
    for (int i = 0; i < bl_poly_length(a.top); i++) {
        const bl_exact term = bl_exact_mul(r, bl_exact_of(r, bl_poly_term(r, a.top, i)),
                                           (bl_exact){r->one.top, a.bottom});
        bl_tree_add(r->arena, &sum, product_of(c, factorise(r, term), NULL));
    }
    return sum;
}

// NOLINTEND(misc-no-recursion)

static bl_tree term_of(bl_composer *c, const bl_addend *a, factored f) {
    bl_ring *r = c->ring;
    bl_tree product = product_of(c, f, a->atoms);
    const int keys[] = {a->shift, a->phase};
    const char *const names[] = {"exp", a->is_sine ? "sin" : "cos"};
    for (int i = 0; i < 2; i++) {
        if (keys[i] != 0) {
            const bl_tree argument = bl_compose_spread(c, bl_key_exact(r, keys[i]));
            bl_tree_multiply(r->arena, &product, bl_tree_call(r->arena, names[i], argument), 1,
                             true);
        }
    }
    return product;
}

static factored common_factor(bl_ring *r, int count, const factored *parts) {
    const bl_power *powers =
        count > 1 && count <= LONGEST_FACTORED_SUM ? parts->powers : r->one.bottom;
    for (int i = 1; i < count && powers->power != 0; i++) {
        powers = bl_powers_merge(r, powers, parts[i].powers, BL_COMMON_FACTOR);
    }
    fmpq_mpoly_struct *number = bl_poly_new(r);
    fmpq_mpoly_set(number, powers->power != 0 ? parts->number : r->one.top, r->context);
    for (int i = 0; i < count && powers->power != 0; i++) {
        fmpq_gcd(number->content, number->content, parts[i].number->content);
    }
    return (factored){bl_poly_done(r, number), powers};
}

bl_tree bl_compose_constant(bl_composer *c, bl_expr constant) {
    bl_ring *r = c->ring;
    factored *parts = bl_take(r->arena, constant.count, sizeof *parts);
    for (int i = 0; i < constant.count; i++) {
        parts[i] = factorise(r, constant.items[i].factor);
    }
    const factored common = common_factor(r, constant.count, parts);
    bl_tree inside = {0};
    for (int i = 0; i < constant.count; i++) {
        const factored rest = {bl_poly_quotient(r, parts[i].number, common.number),
                               bl_powers_merge(r, parts[i].powers, common.powers, BL_QUOTIENT)};
        bl_tree_add(r->arena, &inside, term_of(c, &constant.items[i], rest));
    }
    if (common.powers->power == 0) {
        return inside;
    }
    bool has_fraction = false;
    for (int i = 0; i < inside.count; i++) {
        for (int j = 0; j < inside.items[i].count; j++) {
            has_fraction |=
                inside.items[i].items[j].exponent < 0 || inside.items[i].items[j].trails;
        }
    }
    bl_tree product = product_of(c, common, NULL);
    bl_tree_multiply(r->arena, &product, inside, 1, has_fraction);
    bl_tree sum = {0};
    bl_tree_add(r->arena, &sum, product);
    return sum;
}
