// Parsing one expression in a model's names.
#ifndef BL_MODEL_TEXT_SCOPE_H
#define BL_MODEL_TEXT_SCOPE_H

#include "model/text/syntax.h"

typedef struct {
    const bl_syntax *syntax;
    // The model's text and graph, or for a later question another text and a copy of the graph.
    const bl_text *text;
    bl_graph *graph;
    // The last name that was given a point outside any integral; empty if there is none.
    bl_excerpt pointed;
    // While the right side of f(u) = ... is read, the name u. Otherwise NULL.
    const char *placeholder;
} bl_model_scope;

BL_SHARED blues_status_t bl_model_parse_part(bl_model_scope *scope, bl_excerpt part, bl_id *out);

// What a name means in a model that does not declare it.
bl_meaning bl_model_builtin(const char *name);

// Whether it is pi or a spelling of infinity.
bool bl_is_builtin_point(const char *name);

// The number of letters in the subscript of a name such as v_xx, if they are all one; otherwise 0.
size_t bl_subscript_order(const bl_text *text, bl_excerpt name);

// Such as "a parameter".
const char *bl_symbol_kind_text(bl_symbol_kind kind);

#endif
