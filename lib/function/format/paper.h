// A closed form as it should stand in a paper, which is not how it is best evaluated.
#ifndef BL_FUNCTION_FORMAT_PAPER_H
#define BL_FUNCTION_FORMAT_PAPER_H

#include "function/format/format.h"

typedef struct {
    // If the function is even about `centre`, this is a function of the distance from there.
    blues_function_t *f;
    bool is_even;
    double centre;
    // max |f|, leaving out what grows without bound.
    double size;
} bl_paper_form;

// Writes exponentials in place of each series unless they cancel to all the digits, and cuts the
// other series to those digits. The caller frees `out->f`.
blues_status_t bl_paper_form_of(const bl_formula *formula, bl_paper_form *out);

// The digits for a piece: those asked for, and more where its terms cancel.
int bl_paper_digits(const bl_paper_form *form, size_t piece, int digits);

// even.c

// Sets `is_even` and `centre`, given the `size`. A function that jumps is not even, as it takes the
// value on the right of each jump.
blues_status_t bl_find_evenness(const blues_function_t *f, bl_paper_form *form);

#endif
