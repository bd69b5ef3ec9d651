// A finished formula as trees, ready to print in any language. Nothing here needs FLINT.
#ifndef BL_FORMULA_PRINT_SHEET_H
#define BL_FORMULA_PRINT_SHEET_H

#include <blues/function.h>
#include <stdbool.h>

typedef enum {
    BL_TREE_SUM,
    BL_TREE_PRODUCT,
    BL_TREE_NUMBER,
    BL_TREE_SYMBOL,
    BL_TREE_PI,
    BL_TREE_CALL
} bl_tree_kind;

// {0} is the empty sum. The items of a sum are products, and those of a product are not.
typedef struct bl_tree {
    bl_tree_kind kind;
    // Of a product.
    bool is_negative;
    // Of an item of a product: its power, and whether it is typeset after the fraction.
    int exponent;
    bool trails;
    int symbol;
    // The digits of a whole number, or a function's name in C.
    const char *text;
    struct bl_tree *items;
    int count;
} bl_tree;

// The symbols that every sheet starts with. Then come its functions, parameters and definitions.
enum { BL_SHEET_VARIABLE, BL_SHEET_TOTAL, BL_SHEET_INSIDE, BL_SHEET_ROUNDED, BL_SHEET_FUNCTIONS };

// Spellings are indexed by blues_language_t. The first is the user's own.
enum { BL_AS_TYPED = 0, BL_SPELLINGS = BLUES_LANGUAGE_MATHEMATICA + 1 };

// Fortran allows no longer name.
enum { BL_LONGEST_SPELLING = 63 };

typedef struct {
    const char *spellings[BL_SPELLINGS];
    // In earlier symbols.
    bl_tree definition;
} bl_sheet_symbol;

// A value up to a place, or a point mass at one.
typedef struct {
    bl_tree value;
    bl_tree place;
} bl_placed;

typedef struct {
    bl_placed *items;
    int count;
} bl_placed_list;

typedef struct {
    // The last ends the domain if `is_bounded` on the right, and `start` begins it.
    bl_placed_list branches;
    bl_tree start;
    bool is_bounded[2];
    // The variable then stands for its absolute value.
    bool is_even;
    bl_placed_list masses;
    // For each symbol, whether the function needs it.
    bool *uses;
} bl_sheet_function;

typedef enum { BL_GREATER, BL_EQUAL, BL_UNEQUAL } bl_relation;

typedef struct {
    bl_tree left;
    bl_relation relation;
    bl_tree right;
} bl_assumption;

// That an unknown reaches a state, which no inequality in the parameters can say.
typedef struct {
    const char *name;
    const char *typeset_name;
    // The words before and after the state.
    const char *verb;
    const char *end;
    bl_tree state;
} bl_settling;

typedef struct {
    struct {
        bl_sheet_symbol *items;
        int count;
    } symbols;
    int first_parameter;
    int first_definition;
    // One for each symbol from BL_SHEET_FUNCTIONS on.
    bl_sheet_function *functions;
    int function_count;
    // The functions do not take the variable.
    bool is_constant;
    // It calls more than exp, log, sqrt, sin and cos.
    bool has_rare_call;
    // Its terms cancel too much for doubles, so code computes with more digits.
    bool is_wide;
    struct {
        bl_assumption *items;
        int count;
    } assumptions;
    // Those that are written out. The rest only say that more denominators are not 0.
    int shown_assumptions;
    struct {
        bl_settling *items;
        int count;
    } settlings;
    // What vanishes at the model's values, a line each; empty if nothing does.
    const char *warning;
} bl_sheet;

#endif
