// What differs from one language to the next.
#ifndef BL_FUNCTION_FORMAT_LANGUAGES_H
#define BL_FUNCTION_FORMAT_LANGUAGES_H

#include "function/format/format.h"
#include "function/format/writer.h"

// Fails with BLUES_ERROR_ARGUMENT unless a function can be called `name` in the valid `language`.
blues_status_t bl_require_name(blues_language_t language, const char *name, const char *variable);

// Whether the variable of the function `name` can be called `variable`.
bool bl_can_name_variable(blues_language_t language, const char *variable, const char *name);

// Whether two names are the same but for case.
BL_SHARED bool bl_names_clash(const char *a, const char *b);

// Whether code in the language, which is not LaTeX, cannot use this identifier for a function, or
// for an argument. An argument may hide a function of the standard library.
BL_SHARED bool bl_is_reserved(blues_language_t language, const char *name, bool for_function);

void bl_write_latex(bl_writer *writer, const bl_formula *formula);
void bl_write_c(bl_writer *writer, const bl_formula *formula);
void bl_write_fortran(bl_writer *writer, const bl_formula *formula);
void bl_write_python(bl_writer *writer, const bl_formula *formula);
void bl_write_mathematica(bl_writer *writer, const bl_formula *formula);

#endif
