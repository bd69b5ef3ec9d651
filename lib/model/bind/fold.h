// A model with the values of its parameters folded in.
//
// The graph keeps BL_OP_U, BL_OP_SOUGHT, BL_OP_AT, BL_OP_INTEGRAL and BL_OP_DELTA as the syntax has
// them. A BL_OP_INFINITY has index 1 if it is negative. A BL_OP_DELTA with index k > 0 stands for
// the point masses of given number k - 1.
#ifndef BL_MODEL_BIND_FOLD_H
#define BL_MODEL_BIND_FOLD_H

#include "model/bind/instance.h"
#include "problem/bvp.h"

#include <stdint.h>

enum { BL_NO_PARAMETER = -1 };

typedef struct bl_folded {
    const bl_instance *instance;
    const bl_syntax *syntax;
    // The parameter that counts as the last constant, or BL_NO_PARAMETER.
    int promoted;
    // As in a bl_folder.
    double right_end;
    bl_graph graph;
    int unknowns;
    int constants;
    // There are none if they are the caller's; `arguments` is then the folded list of the syntax.
    bl_phrase equations[BL_MAX_COMPONENTS];
    bl_ids arguments;
    bl_phrases conditions;

    // structure.c
    int orders[BL_MAX_COMPONENTS];
    // For each equation, a bit for each unknown whose highest derivative it holds.
    uint64_t holds[BL_MAX_COMPONENTS];
    // For each unknown, an equation of its own that holds its highest derivative.
    int equation_of[BL_MAX_COMPONENTS];

    // domain.c
    bl_id ends[2];
    // Where each constant starts: its guess, a value that gives the domain a width, or NAN.
    double starts[BL_MAX_STATE];
    // The domain at those values. The solver's variable runs over it, wherever the ends move.
    double span[2];
    // Whether an end is infinite only because the text names no second point.
    bool has_open_end;
} bl_folded;

// Folds the statements and checks them. Release the result even if this fails.
blues_status_t bl_fold(const bl_instance *instance, int promoted, bl_folded *out);
void bl_folded_release(bl_folded *folded);

typedef struct {
    const bl_instance *instance;
    int promoted;
    // Where a given function takes its limit from the left, or NAN.
    double right_end;
} bl_folder;

// Adds to `graph` a phrase of `from`, whose statement is in `text`.
blues_status_t bl_fold_phrase(bl_folder folder, const bl_text *text, const bl_graph *from,
                              bl_phrase phrase, bl_graph *graph, bl_id *out);

// The same for a phrase of the model itself.
blues_status_t bl_folded_add(bl_folded *f, bl_phrase phrase, bl_phrase *out);

// Gives each parameter that is NAN its value in the text.
blues_status_t bl_fold_parameters(bl_instance *instance);

#define BL_FAIL_IN(status, folded, phrase, ...)                                                    \
    BL_FAIL_AT(status, &(folded)->syntax->text, (phrase).statement.start, __VA_ARGS__)

static inline const char *bl_folded_name(const bl_folded *f, bl_symbol_kind kind, int number) {
    return bl_syntax_symbol(f->syntax, kind, number)->name;
}

#endif
