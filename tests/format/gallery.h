// Functions and sources that between them use every part of the printer.
#ifndef TESTS_FORMAT_GALLERY_H
#define TESTS_FORMAT_GALLERY_H

#include "function/terms/terms.h"
#include <blues/blues.h>

// `source` is NULL for a function; otherwise `f` is its density.
typedef struct {
    blues_function_t *f;
    blues_source_t *source;
} exhibit;

extern const size_t gallery_size;

exhibit gallery_exhibit(size_t number);
void exhibit_free(exhibit e);

// One piece, on [a, b].
exhibit of_terms(double a, double b, size_t count, const bl_term *terms);

// x^power exp(rate x) (cosine cos(frequency x) + sine sin(frequency x)), with x = z - anchor.
bl_term term(double anchor, int power, double rate, double frequency, double cosine, double sine);

// The caller frees the text.
char *exhibit_text(exhibit e, blues_language_t language, const char *name, int digits);

#endif
