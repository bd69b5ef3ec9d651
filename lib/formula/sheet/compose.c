#include "formula/sheet/compose.h"

#include <math.h>
#include <stdlib.h>

// Coefficients longer than these, in terms of polynomials, are better named.
enum { LONGEST_READABLE = 60, MOST_READABLE = 1200 };

// The most terms that share one exponential's bracket.
enum { LONGEST_GROUP = 12 };

// z - anchor
static bl_tree local_variable(bl_composer *c, bl_exact anchor) {
    bl_arena *arena = c->ring->arena;
    bl_tree sum = {0};
    bl_tree z = {0};
    bl_tree_multiply(arena, &z, (bl_tree){.kind = BL_TREE_SYMBOL, .symbol = BL_SHEET_VARIABLE}, 1,
                     true);
    bl_tree_add(arena, &sum, z);
    const bl_tree offset = bl_compose_spread(c, bl_exact_neg(c->ring, anchor));
    for (int i = 0; i < offset.count; i++) {
        bl_tree_add(arena, &sum, offset.items[i]);
    }
    return sum;
}

// Multiplies by name(key (z - anchor)), unless the key is 0.
static void multiply_by_call(bl_composer *c, bl_tree *product, const char *name, int key,
                             bl_exact anchor) {
    bl_arena *arena = c->ring->arena;
    if (key != 0) {
        bl_tree scaled = {0};
        bl_tree argument = {0};
        bl_tree_multiply(arena, &scaled, bl_compose_spread(c, bl_key_exact(c->ring, key)), 1,
                         false);
        bl_tree_multiply(arena, &scaled, local_variable(c, anchor), 1, true);
        bl_tree_add(arena, &argument, scaled);
        bl_tree_multiply(arena, product, bl_tree_call(arena, name, argument), 1, true);
    }
}

// Without its exponential.
static void add_wave(bl_composer *c, bl_tree *sum, const bl_wave *wave, bl_exact anchor) {
    bl_arena *arena = c->ring->arena;
    const bl_expr coefficients[] = {wave->re, bl_expr_neg(c->ring, wave->im)};
    for (int i = 0; i < 2; i++) {
        if (coefficients[i].count > 0) {
            bl_tree product = {0};
            bl_tree_multiply(arena, &product, bl_compose_constant(c, coefficients[i]), 1, false);
            bl_tree_multiply(arena, &product, local_variable(c, anchor), wave->power, true);
            multiply_by_call(c, &product, i == 0 ? "cos" : "sin", wave->frequency, anchor);
            bl_tree_add(arena, sum, product);
        }
    }
}

// The slowest rate first.
static void sort_waves(const bl_ring *r, bl_waves waves) {
    for (int i = 1; i < waves.count; i++) {
        const bl_wave wave = waves.items[i];
        int j = i;
        for (; j > 0 &&
               fabsl(bl_key_value(r, waves.items[j - 1].rate)) > fabsl(bl_key_value(r, wave.rate));
             j--) {
            waves.items[j] = waves.items[j - 1];
        }
        waves.items[j] = wave;
    }
}

static bl_tree piece_tree(bl_composer *c, bl_expr f, bl_exact anchor) {
    bl_arena *arena = c->ring->arena;
    const bl_waves waves = bl_expr_waves(c->ring, f);
    sort_waves(c->ring, waves);
    bl_tree sum = {0};
    for (int i = 0; i < waves.count;) {
        const int rate = waves.items[i].rate;
        bl_tree group = {0};
        for (; i < waves.count && waves.items[i].rate == rate && group.count < LONGEST_GROUP; i++) {
            add_wave(c, &group, &waves.items[i], anchor);
        }
        bl_tree product = {0};
        bl_tree_multiply(arena, &product, group, 1, false);
        multiply_by_call(c, &product, "exp", rate, anchor);
        bl_tree_add(arena, &sum, product);
    }
    bl_tree_lead_with_plus(&sum);
    return sum;
}

static bool is_same(bl_ring *r, bl_expr a, bl_exact offset, bl_expr b) {
    return bl_expr_sub(r, bl_expr_translate(r, a, offset), b).count == 0;
}

static bool is_even(bl_ring *r, const bl_grid *grid, const bl_piecewise *f) {
    bool even = bl_grid_is_line(grid) && grid->count > 1;
    for (int i = 0, j = grid->count - 1; even && i <= j; i++, j--) {
        const bl_exact anchors =
            bl_exact_add(r, bl_grid_anchor(r, grid, i), bl_grid_anchor(r, grid, j));
        even = bl_exact_is_zero(bl_exact_add(r, grid->edges[i + 1], grid->edges[j])) &&
               is_same(r, bl_expr_mirror(r, f->pieces[i]), anchors, f->pieces[j]);
    }
    return even;
}

static bl_sheet_function function_of(bl_composer *c, const bl_grid *grid, const bl_piecewise *f) {
    bl_ring *r = c->ring;
    bl_sheet_function out = {
        .is_even = is_even(r, grid, f),
        .is_bounded = {!grid->is_infinite[BL_LEFT], !grid->is_infinite[BL_RIGHT]},
        .start = bl_compose_spread(c, grid->edges[0])};
    out.branches.items = bl_keep(r->arena, grid->count, sizeof(bl_placed));
    out.masses.items = bl_keep(r->arena, grid->count, sizeof(bl_placed));
    for (int i = out.is_even ? grid->count / 2 : 0; i < grid->count; i++) {
        const bl_exact anchor = bl_grid_anchor(r, grid, i);
        if (out.branches.count == 0 ||
            !is_same(r, f->pieces[i - 1], bl_grid_local(r, grid, i - 1, anchor), f->pieces[i])) {
            out.branches.items[out.branches.count++].value = piece_tree(c, f->pieces[i], anchor);
        }
        out.branches.items[out.branches.count - 1].place = bl_compose_spread(c, grid->edges[i + 1]);
    }
    for (int i = 1; i < grid->count; i++) {
        if (f->masses[i].count > 0) {
            out.masses.items[out.masses.count++] = (bl_placed){
                bl_compose_constant(c, f->masses[i]), bl_compose_spread(c, grid->edges[i])};
        }
    }
    return out;
}

static void mark_names(bl_expr f, int *is_needed) {
    for (int i = 0; i < f.count; i++) {
        for (const int *atom = f.items[i].atoms; *atom != 0; atom++) {
            is_needed[*atom - BL_ATOM_NAME] = true;
        }
    }
}

static void define_names(bl_composer *c, const bl_derived *derived) {
    const bl_namer *namer = &c->posed->namer;
    int *symbols = c->coefficient_symbols = bl_take(c->ring->arena, namer->count, sizeof(int));
    for (int i = 0; i < derived->count * c->posed->grid.count; i++) {
        mark_names(derived->functions[i % derived->count].pieces[i / derived->count], symbols);
        mark_names(derived->functions[i % derived->count].masses[i / derived->count], symbols);
    }
    for (int i = namer->count - 1; i >= 0; i--) {
        mark_names(symbols[i] != 0 ? namer->items[i] : (bl_expr){0}, symbols);
    }
    for (int i = 0; i < namer->count; i++) {
        if (symbols[i] != 0) {
            const bl_tree definition = bl_compose_constant(c, namer->items[i]);
            symbols[i] = bl_sheet_add_symbol(c->ring->arena, c->sheet, "a", definition);
        }
    }
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the tree
static void mark_symbols(const bl_tree *tree, bool *uses) {
    uses[tree->symbol] |= tree->kind == BL_TREE_SYMBOL;
    for (int i = 0; i < tree->count; i++) {
        mark_symbols(&tree->items[i], uses);
    }
}

static void find_uses(bl_arena *arena, const bl_sheet *sheet, bl_sheet_function *f) {
    f->uses = bl_keep(arena, sheet->symbols.count, sizeof *f->uses);
    mark_symbols(&f->start, f->uses);
    for (int i = 0; i < f->branches.count + f->masses.count; i++) {
        const bl_placed *part =
            i < f->masses.count ? &f->masses.items[i] : &f->branches.items[i - f->masses.count];
        mark_symbols(&part->value, f->uses);
        mark_symbols(&part->place, f->uses);
    }
    for (int s = sheet->symbols.count - 1; s >= sheet->first_definition; s--) {
        if (f->uses[s]) {
            mark_symbols(&sheet->symbols.items[s].definition, f->uses);
        }
    }
}

static void add_given_symbols(bl_composer *c, const bl_derived *derived) {
    bl_arena *arena = c->ring->arena;
    bl_sheet *sheet = c->sheet;
    const char *const first[] = {bl_posed_name(c->posed, BL_SYMBOL_VARIABLE, 0), "total", "inside",
                                 "rounded"};
    for (int s = 0; s < BL_SHEET_FUNCTIONS + derived->count; s++) {
        const char *name =
            s < BL_SHEET_FUNCTIONS ? first[s] : derived->names[s - BL_SHEET_FUNCTIONS];
        bl_sheet_add_symbol(arena, sheet, name, (bl_tree){0});
    }
    for (int i = 0; i < derived->count; i++) {
        sheet->symbols.items[BL_SHEET_FUNCTIONS + i].spellings[BLUES_LANGUAGE_LATEX] =
            derived->typeset_names[i];
    }
    sheet->first_parameter = sheet->symbols.count;
    for (int i = 0; i < bl_syntax_count(c->posed->syntax, BL_SYMBOL_PARAMETER); i++) {
        const int g = c->posed->parameters[i];
        c->generator_symbols[g] =
            bl_sheet_add_symbol(arena, sheet, c->ring->generators[g].name, (bl_tree){0});
    }
    sheet->first_definition = sheet->symbols.count;
}

void bl_compose(bl_posed *posed, const bl_derived *derived, bool must_be_short, bl_sheet *sheet) {
    bl_ring *r = posed->ring;
    bl_composer c = {.posed = posed, .ring = r, .sheet = sheet};
    *sheet = (bl_sheet){.function_count = derived->count, .is_constant = derived->is_constant};
    add_given_symbols(&c, derived);
    define_names(&c, derived);
    const bl_grid whole = {1, {true, true}, {r->zero, r->zero}};
    sheet->functions = bl_keep(r->arena, derived->count, sizeof *sheet->functions);
    for (int i = 0; i < derived->count; i++) {
        sheet->functions[i] =
            function_of(&c, derived->is_constant ? &whole : &posed->grid, &derived->functions[i]);
    }
    if (must_be_short && (c.longest > LONGEST_READABLE || c.terms > MOST_READABLE)) {
        bl_abandon(r->arena, BLUES_ERROR_LIMIT);
    }
    bl_compose_assumptions(&c);
    for (int i = 0; i < derived->count; i++) {
        find_uses(r->arena, sheet, &sheet->functions[i]);
    }
    bl_choose_precision(&c);
    bl_spell_symbols(r->arena, sheet);
}
