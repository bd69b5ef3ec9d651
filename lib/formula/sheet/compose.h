// From exact functions to a sheet: factored, named and with what they assume.
#ifndef BL_FORMULA_SHEET_COMPOSE_H
#define BL_FORMULA_SHEET_COMPOSE_H

#include "formula/method/derive.h"
#include "formula/print/sheet.h"

typedef struct {
    bl_posed *posed;
    bl_ring *ring;
    bl_sheet *sheet;
    // The symbol of each named coefficient, and of each generator that has one; otherwise 0.
    int *coefficient_symbols;
    int generator_symbols[BL_MAX_GENERATORS];
    // Square roots are written out, not named.
    bool spells_roots;
    // The factors that are divided by, in the order met.
    struct {
        int *items;
        int count;
    } denominators;
    // Terms of polynomials: in all, and in the longest.
    int terms;
    int longest;
} bl_composer;

// compose.c

// Fills the sheet, in kept memory. If `must_be_short`, fails with BLUES_ERROR_LIMIT for
// coefficients that nobody could read.
void bl_compose(bl_posed *posed, const bl_derived *derived, bool must_be_short, bl_sheet *sheet);

// trees.c: all in kept memory. Their results are sums.

// Appends to a sum or product.
void bl_tree_append(bl_arena *arena, bl_tree *tree, bl_tree item);
// Moves the first term that is added to the front. False if there is none.
bool bl_tree_lead_with_plus(bl_tree *sum);
// Multiplies a product by a power of a leaf or a sum, which it takes over.
void bl_tree_multiply(bl_arena *arena, bl_tree *product, bl_tree factor, int exponent, bool trails);
// Adds a product to a sum.
void bl_tree_add(bl_arena *arena, bl_tree *sum, bl_tree product);
bl_tree bl_tree_call(bl_arena *arena, const char *name, bl_tree sum);
// Returns its number.
int bl_sheet_add_symbol(bl_arena *arena, bl_sheet *sheet, const char *name, bl_tree definition);

// coefficients.c

// The terms of `a` with this sign, without it; or if `sign` is 0, all of them.
bl_tree bl_compose_poly(bl_composer *c, bl_poly a, int sign);
bl_tree bl_compose_exact(bl_composer *c, bl_exact a);
// As a sum such as 1/k + 2/K, where it is one.
bl_tree bl_compose_spread(bl_composer *c, bl_exact a);
bl_tree bl_compose_constant(bl_composer *c, bl_expr constant);

// assumptions.c

void bl_compose_assumptions(bl_composer *c);

// cancellation.c

// Decides whether code needs more digits than a double has, and warns if even those are too few.
void bl_choose_precision(const bl_composer *c);

// spell.c

// Names the definitions, and spells every symbol in every language.
void bl_spell_symbols(bl_arena *arena, bl_sheet *sheet);

#endif
