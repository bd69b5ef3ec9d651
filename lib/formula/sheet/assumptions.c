// What a formula assumes: the signs that its derivation used, that no denominator is 0, and the
// state that the solution settles to.
#include "formula/sheet/compose.h"

#include <string.h>

enum { MOST_SHOWN_DENOMINATORS = 8, MOST_WARNINGS = 3, LONGEST_SHOWN = 8 };

static bl_poly oriented(bl_ring *r, int factor) {
    return bl_poly_scale(r, r->factors.items[factor].poly, r->factors.items[factor].sign, 1);
}

// Whether its sign follows from those of the generators, alone or with one other assumption.
static bool has_implied_sign(bl_ring *r, int factor, int sign, const bool *is_stated) {
    if (bl_evident_factor_sign(r, factor) != 0) {
        return true;
    }
    bl_poly own = bl_poly_scale(r, r->factors.items[factor].poly, sign, 1);
    for (int other = 0; other < r->factors.count; other++) {
        if (other != factor && is_stated[other] &&
            bl_evident_sign(r, bl_poly_add(r, own, bl_poly_scale(r, oriented(r, other), -1, 1))) >
                0) {
            return true;
        }
    }
    return false;
}

typedef struct {
    bl_poly poly;
    bl_relation relation;
} claim;

typedef struct {
    claim *items;
    int count;
} claims;

// Returns, for each factor, whether its sign is claimed beside those of the parameters.
static const bool *claim_signs(bl_ring *r, claims *list) {
    for (int g = 0; g < r->generator_count; g++) {
        const int sign = r->generators[g].sign;
        if (r->generators[g].op == BL_OP_PARAMETER && sign != 0) {
            BL_APPEND(r->arena, *list,
                      {bl_poly_scale(r, bl_poly_generator(r, g), sign, 1), BL_GREATER});
        }
    }
    bool *is_stated = bl_take(r->arena, r->factors.count, sizeof *is_stated);
    for (int f = 0; f < r->factors.count; f++) {
        is_stated[f] = r->factors.items[f].sign != 0 && bl_poly_varies(r, r->factors.items[f].poly);
    }
    for (int f = r->factors.count - 1; f >= 0; f--) {
        const int g = bl_poly_as_generator(r, r->factors.items[f].poly);
        const bl_op op = g < 0 ? BL_OP_PARAMETER : r->generators[g].op;
        const bool is_opaque = op != BL_OP_PARAMETER && op != BL_OP_SQRT && op != BL_OP_EXP;
        is_stated[f] = is_stated[f] &&
                       (is_opaque || !has_implied_sign(r, f, r->factors.items[f].sign, is_stated));
    }
    for (int f = 0; f < r->factors.count; f++) {
        if (is_stated[f]) {
            BL_APPEND(r->arena, *list, {oriented(r, f), BL_GREATER});
        }
    }
    return is_stated;
}

typedef enum { VANISHES, SHORT, LONG, CANNOT_VANISH } risk;

static risk risk_of(bl_ring *r, int factor, const bool *is_stated) {
    const bl_factor *f = &r->factors.items[factor];
    if (bl_poly_vanishes(r, f->poly)) {
        return VANISHES;
    }
    if (f->sign != 0 || !bl_poly_varies(r, f->poly) || has_implied_sign(r, factor, 1, is_stated) ||
        has_implied_sign(r, factor, -1, is_stated)) {
        return CANNOT_VANISH;
    }
    return bl_poly_length(f->poly) <= LONGEST_SHOWN ? SHORT : LONG;
}

// Returns how many to show.
static int claim_denominators(const bl_composer *c, const risk *risks, claims *list) {
    int shown = 0;
    for (risk rank = VANISHES; rank <= LONG; rank++) {
        for (int i = 0; i < c->denominators.count; i++) {
            if (risks[i] == rank) {
                BL_APPEND(c->ring->arena, *list,
                          {c->ring->factors.items[c->denominators.items[i]].poly, BL_UNEQUAL});
                shown += rank != LONG && shown < MOST_SHOWN_DENOMINATORS;
            }
        }
    }
    return shown;
}

static const char *warning_of(const bl_composer *c, const risk *risks) {
    const char *lines[MOST_WARNINGS] = {"", "", ""};
    size_t size = 1;
    for (int i = 0, count = 0; i < c->denominators.count && count < MOST_WARNINGS; i++) {
        if (risks[i] == VANISHES) {
            lines[count] = bl_keep_text(c->ring->arena, "The denominator %s.\n",
                                        bl_describe_vanishing(c->ring, c->denominators.items[i]));
            size += strlen(lines[count++]);
        }
    }
    char *warning = bl_keep(c->ring->arena, 1, size);
    for (size_t i = 0, at = 0; i < MOST_WARNINGS; at += strlen(lines[i++])) {
        memcpy(warning + at, lines[i], strlen(lines[i]) + 1);
    }
    return warning;
}

typedef struct {
    bool is_nonlinear;
    bool swings;
} far_terms;

static far_terms survey(const bl_posed *posed, bl_side side) {
    const int piece = bl_grid_end_piece(&posed->grid, side);
    far_terms found = {0};
    for (int i = 0; i < posed->size; i++) {
        const bl_expr all =
            bl_expr_sub(posed->ring, posed->n[i].pieces[piece], posed->source[i].pieces[piece]);
        for (int a = 0; a < all.count; a++) {
            found.is_nonlinear |= bl_addend_degree(&all.items[a]) > 1;
            found.swings |= all.items[a].rate == 0 && all.items[a].frequency != 0;
        }
    }
    return found;
}

// At other values a nonlinear solution may reach another state, or none, though every sign holds.
static void claim_settling(bl_composer *c, bl_side side) {
    const bl_posed *posed = c->posed;
    if (posed->settled[side] == NULL || !posed->grid.is_infinite[side] ||
        bl_syntax_count(posed->syntax, BL_SYMBOL_PARAMETER) == 0) {
        return;
    }
    const far_terms terms = survey(posed, side);
    for (int j = 0; j < posed->size && terms.is_nonlinear; j++) {
        c->sheet->settlings.items[c->sheet->settlings.count++] = (bl_settling){
            .name = bl_keep_text(c->ring->arena, "%s", bl_posed_name(posed, BL_SYMBOL_UNKNOWN, j)),
            .verb = terms.swings ? " settles around " : " settles to ",
            .end = side == BL_LEFT ? " on the left" : "",
            .state = bl_compose_exact(c, posed->settled[side][j])};
    }
}

void bl_compose_assumptions(bl_composer *c) {
    bl_ring *r = c->ring;
    bl_sheet *sheet = c->sheet;
    claims list = {0};
    const bool *is_stated = claim_signs(r, &list);
    for (int i = 0; i < c->posed->equalities.count; i++) {
        bl_poly a = c->posed->equalities.items[i].top;
        BL_APPEND(r->arena, list, {a, BL_EQUAL});
    }
    risk *risks = bl_take(r->arena, c->denominators.count, sizeof *risks);
    for (int i = 0; i < c->denominators.count; i++) {
        risks[i] = risk_of(r, c->denominators.items[i], is_stated);
    }
    sheet->shown_assumptions = list.count;
    sheet->shown_assumptions += claim_denominators(c, risks, &list);
    sheet->warning = warning_of(c, risks);

    // Each is written as its positive terms against its negative ones.
    c->spells_roots = true;
    sheet->assumptions.count = list.count;
    sheet->assumptions.items = bl_keep(r->arena, list.count, sizeof *sheet->assumptions.items);
    for (int i = 0; i < list.count; i++) {
        const claim said = list.items[i];
        sheet->assumptions.items[i] = (bl_assumption){
            bl_compose_poly(c, said.poly, 1), said.relation, bl_compose_poly(c, said.poly, -1)};
    }
    sheet->settlings.items = bl_keep(r->arena, 2 * c->posed->size, sizeof *sheet->settlings.items);
    claim_settling(c, BL_LEFT);
    claim_settling(c, BL_RIGHT);
}
