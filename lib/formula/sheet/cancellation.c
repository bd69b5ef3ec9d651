// How many digits a formula loses. Close rates make large terms that cancel, above all on a short
// piece: order 3 of the paper's front with a step loses ten digits or more.
//
// The sheet is evaluated twice, once with each sum and product jolted by a double's rounding.
#include "formula/sheet/compose.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

// Code is meant for other values too, so some are tried. They differ from the model's by
// between half of this share and all of it.
enum { TRIALS = 4 };
static const long double SPREAD = 0.15L;

// The relative error in doubles that is let pass, and the one that quadruple precision brings down
// to 1e-10.
static const long double TOLERATED = 1e-12L;
static const long double BEYOND_QUADRUPLE = 1e8L;

// A value that two evaluations share to this much is a measure of the function's size.
static const long double RELIABLE = 1e-3L;

typedef struct {
    long double *symbols;
    double jolt;
    uint32_t seed;
} evaluator;

// In [-1, 1].
static long double next_random(uint32_t *seed) {
    *seed = *seed * 1664525U + 1013904223U;
    return (long double)*seed / 0x1p31L - 1;
}

static long double call(const char *name, long double x) {
    static const struct {
        const char *name;
        long double (*function)(long double);
    } common[] = {{"exp", expl}, {"cos", cosl}, {"sin", sinl}, {"sqrt", sqrtl}};
    for (size_t i = 0; i < sizeof common / sizeof *common; i++) {
        if (strcmp(name, common[i].name) == 0) {
            return common[i].function(x);
        }
    }
    bl_op op = BL_OP_SQRT;
    while (strcmp(name, bl_op_name(op)) != 0) {
        op++;
    }
    return bl_op_apply(op, (double)x, 0, 0);
}

static long double whole_number(const char *digits) {
    long double value = 0;
    for (; *digits != '\0'; digits++) {
        value = 10 * value + (*digits - '0');
    }
    return value;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the tree
static long double evaluate(evaluator *e, const bl_tree *tree) {
    switch (tree->kind) {
    case BL_TREE_NUMBER:
        return whole_number(tree->text);
    case BL_TREE_SYMBOL:
        return e->symbols[tree->symbol];
    case BL_TREE_PI:
        return acosl(-1);
    case BL_TREE_CALL:
        return call(tree->text, evaluate(e, tree->items));
    default:
        break;
    }
    long double value = tree->kind == BL_TREE_SUM ? 0 : 1 - 2 * tree->is_negative;
    for (int i = 0; i < tree->count; i++) {
        const long double item = evaluate(e, &tree->items[i]);
        value += tree->kind == BL_TREE_SUM ? item : 0;
        for (int p = 0; tree->kind == BL_TREE_PRODUCT && p < abs(tree->items[i].exponent); p++) {
            value = tree->items[i].exponent > 0 ? value * item : value / item;
        }
    }
    return value * (1 + (long double)e->jolt * next_random(&e->seed));
}

// The error of a function relative to its size, at the edges of its branches, where it is largest.
static long double function_error(evaluator *pair, const bl_sheet_function *f) {
    long double error = 0;
    long double size = 0;
    for (int i = 0; i < 3 * f->branches.count; i++) {
        const int b = i / 3;
        const bool has_start = b > 0 || f->is_bounded[0];
        const bool has_end = b + 1 < f->branches.count || f->is_bounded[1];
        long double start = evaluate(pair, b > 0 ? &f->branches.items[b - 1].place : &f->start);
        long double end = has_end ? evaluate(pair, &f->branches.items[b].place) : start + 1;
        start = has_start || !has_end || f->is_even ? start : end - 1;
        start = b == 0 && f->is_even ? 0 : start;
        long double values[2];
        for (int k = 0; k < 2; k++) {
            pair[k].symbols[BL_SHEET_VARIABLE] = start + (end - start) * (i % 3) / 2;
            values[k] = evaluate(&pair[k], &f->branches.items[b].value);
        }
        const long double gap = fabsl(values[1] - values[0]);
        error = fmaxl(error, gap);
        size = gap <= RELIABLE * fabsl(values[0]) ? fmaxl(size, fabsl(values[0])) : size;
    }
    return error / (size > 0 ? size : 1);
}

static long double sheet_error(const bl_composer *c, evaluator *pair, long double spread,
                               uint32_t *seed) {
    const bl_sheet *sheet = c->sheet;
    for (int s = sheet->first_parameter; s < sheet->first_definition; s++) {
        const long double own = c->posed->model->instance.values[s - sheet->first_parameter];
        const long double random = next_random(seed);
        const long double step = (copysignl(1, random) + random) / 2;
        pair[0].symbols[s] = pair[1].symbols[s] = own * (1 + spread * step);
    }
    for (int i = 2 * sheet->first_definition; i < 2 * sheet->symbols.count; i++) {
        pair[i % 2].symbols[i / 2] =
            evaluate(&pair[i % 2], &sheet->symbols.items[i / 2].definition);
    }
    long double error = 0;
    for (int i = 0; i < sheet->function_count; i++) {
        error = fmaxl(error, function_error(pair, &sheet->functions[i]));
    }
    return isfinite(error) ? error : 0;
}

void bl_choose_precision(const bl_composer *c) {
    bl_arena *arena = c->ring->arena;
    bl_sheet *sheet = c->sheet;
    evaluator pair[] = {
        {bl_take(arena, sheet->symbols.count, sizeof(long double)), 0, 0},
        {bl_take(arena, sheet->symbols.count, sizeof(long double)), DBL_EPSILON, 0}};
    uint32_t seed = 1;
    const long double own = sheet->warning[0] == '\0' ? sheet_error(c, pair, 0, &seed) : 0;
    sheet->is_wide = own > TOLERATED;
    for (int trial = 0; trial < TRIALS && !sheet->is_wide && c->posed->namer.is_on; trial++) {
        sheet->is_wide = sheet_error(c, pair, SPREAD, &seed) > TOLERATED;
    }
    if (own > BEYOND_QUADRUPLE) {
        sheet->warning =
            bl_keep_text(arena,
                         "At the model's values about %.0Lf digits cancel, too many for "
                         "C or Fortran; use blues_model_iterate.\n",
                         log10l(own / DBL_EPSILON));
    }
}
