#include "function/format/format.h"

#include "function/format/languages.h"
#include "function/format/number.h"
#include "function/format/spelling.h"

#include <string.h>

static void (*const write_in[])(bl_writer *, const bl_formula *) = {
    [BLUES_LANGUAGE_LATEX] = bl_write_latex,
    [BLUES_LANGUAGE_C] = bl_write_c,
    [BLUES_LANGUAGE_FORTRAN] = bl_write_fortran,
    [BLUES_LANGUAGE_PYTHON] = bl_write_python,
    [BLUES_LANGUAGE_MATHEMATICA] = bl_write_mathematica,
};

blues_status_t bl_require_language(blues_language_t language) {
    if (language < BLUES_LANGUAGE_LATEX || language > BLUES_LANGUAGE_MATHEMATICA) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the language %d is unknown; pass one of the BLUES_LANGUAGE_ constants",
                       (int)language);
    }
    return BLUES_OK;
}

static blues_status_t require_printable(const bl_formula *formula) {
    BL_TRY(bl_require_language(formula->language));
    if (formula->language == BLUES_LANGUAGE_LATEX &&
        (formula->digits < 1 || formula->digits > BL_ALL_DIGITS)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "digits is %d; ask for 1 to %d significant digits in LaTeX", formula->digits,
                       BL_ALL_DIGITS);
    }
    return BLUES_OK;
}

// Gives a model's function its own words, in the language's spelling. A variable that the language
// does not allow is z, as for any other function, or else t.
static blues_status_t choose_words(bl_formula *formula, char *name, char *variable) {
    const blues_function_t *f = formula->f;
    if (f->name != NULL && strcmp(formula->name, f->name) == 0) {
        formula->name = bl_spell(formula->language, f->name, name);
    }
    const char *const choices[] = {
        f->variable != NULL ? bl_spell(formula->language, f->variable, variable) : NULL, "z", "t"};
    formula->variable = "z";
    for (size_t i = 0; i < sizeof choices / sizeof *choices && f->variable != NULL; i++) {
        formula->variable = choices[i];
        if (bl_can_name_variable(formula->language, choices[i], formula->name)) {
            break;
        }
    }
    return bl_require_name(formula->language, formula->name, formula->variable);
}

static blues_status_t require_closed(const bl_formula *formula) {
    if (formula->f->form != BLUES_FORM_CLOSED) {
        return BL_FAIL(BLUES_ERROR_NO_CLOSED_FORM,
                       "'%s' has no closed form, as it is held as Chebyshev series; tabulate its "
                       "values instead, or use a polynomial equation, a source made of powers and "
                       "exponentials, and a lower order",
                       formula->name);
    }
    return BLUES_OK;
}

void bl_formula_clear(size_t size, char *buffer, size_t *length) {
    if (buffer != NULL && size > 0) {
        buffer[0] = '\0';
    }
    if (length != NULL) {
        *length = 0;
    }
}

blues_status_t bl_formula_write(const bl_formula *formula, size_t size, char *buffer,
                                size_t *length) {
    bl_writer writer;
    BL_TRY(bl_writer_open(size, buffer, &writer));
    BL_TRY(require_printable(formula));
    bl_formula worded = *formula;
    char name[BL_SPELLING_SIZE];
    char variable[BL_SPELLING_SIZE];
    BL_TRY(choose_words(&worded, name, variable));
    BL_TRY(require_closed(formula));
    writer.variable = worded.variable;
    write_in[formula->language](&writer, &worded);
    return bl_writer_close(&writer, length);
}

blues_status_t blues_function_format(const blues_function_t *f, blues_language_t language,
                                     const char *name, int digits, size_t size, char *buffer,
                                     size_t *length) {
    BL_ENTER();
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(f);
    name = name != NULL ? name : f->name;
    BL_REQUIRE(name);
    const bl_formula formula = {.f = f, .language = language, .name = name, .digits = digits};
    return bl_formula_write(&formula, size, buffer, length);
}
