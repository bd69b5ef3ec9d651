// One branch of a program as assignments, each short enough for any compiler.
#ifndef BL_FUNCTION_FORMAT_STATEMENTS_H
#define BL_FUNCTION_FORMAT_STATEMENTS_H

#include "function/format/branches.h"
#include "function/format/format.h"

typedef enum { BL_LOCAL_X, BL_LOCAL_SUM, BL_LOCAL_COSINE, BL_LOCAL_SINE, BL_LOCAL_COUNT } bl_local;

typedef struct {
    const char *indent;
    const char *line_break;
    // Around an expression that may be broken.
    bl_brackets continued;
    const char *end;
    // What picks the branch's points from the variable, and what comes before their value.
    const char *selection;
    const char *result;
    const char *min;
    const char *max;
} bl_syntax;

const char *bl_local_name(const bl_formula *formula, bl_local local);

// Sets used[local] for each variable that some branch assigns.
void bl_find_locals(const bl_formula *formula, const bl_syntax *syntax, bool used[BL_LOCAL_COUNT]);

void bl_put_statements(bl_writer *writer, const bl_formula *formula, const bl_syntax *syntax,
                       const bl_branch *branch);

#endif
