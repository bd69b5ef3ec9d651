// The public calls that read a function's structure.
#include "function/function.h"

#include <string.h>

void blues_function_free(blues_function_t *f) {
    while (f != NULL && bl_release(f)) {
        blues_function_t *owner = f->owner;
        for (size_t i = 0; owner == NULL && i < BL_FUNCTION_ARRAYS && f->blocks[i] != NULL; i++) {
            free(f->blocks[i]);
        }
        free(f);
        f = owner;
    }
}

blues_status_t bl_function_named(const blues_function_t *f, const char *name, const char *variable,
                                 blues_function_t **out) {
    const size_t name_size = name != NULL ? strlen(name) + 1 : 0;
    const size_t variable_size = strlen(variable) + 1;
    blues_function_t *named = bl_allocate(1, sizeof *named + name_size + variable_size);
    if (named == NULL) {
        return bl_out_of_memory();
    }
    // All but the count, which other threads may be changing.
    const size_t first = offsetof(blues_function_t, form);
    memcpy((char *)named + first, (const char *)f + first, sizeof *f - first);
    atomic_init(&named->references, 1);
    char *words = (char *)(named + 1);
    named->variable = memcpy(words, variable, variable_size);
    named->name = name != NULL ? memcpy(words + variable_size, name, name_size) : NULL;
    named->owner = bl_retain(f);
    *out = named;
    return BLUES_OK;
}

blues_status_t blues_function_form(const blues_function_t *f, blues_form_t *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    *out = f->form;
    return BLUES_OK;
}

blues_status_t blues_function_domain(const blues_function_t *f, double *a, double *b) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(a);
    BL_REQUIRE(b);
    *a = f->edges[0];
    *b = f->edges[f->piece_count];
    return BLUES_OK;
}

blues_status_t blues_function_error_estimate(const blues_function_t *f, double *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    *out = f->error;
    return BLUES_OK;
}

blues_status_t blues_function_piece_count(const blues_function_t *f, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    *out = f->piece_count;
    return BLUES_OK;
}

static blues_status_t require_piece(const blues_function_t *f, size_t piece) {
    if (piece >= f->piece_count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "there is no piece %zu; give a number from 0 to %zu",
                       piece, f->piece_count - 1);
    }
    return BLUES_OK;
}

blues_status_t blues_function_piece(const blues_function_t *f, size_t piece, double *a, double *b) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(a);
    BL_REQUIRE(b);
    BL_TRY(require_piece(f, piece));
    *a = f->edges[piece];
    *b = f->edges[piece + 1];
    return BLUES_OK;
}

static blues_status_t require_closed_piece(const blues_function_t *f, size_t piece) {
    if (f->form != BLUES_FORM_CLOSED) {
        return BL_FAIL(BLUES_ERROR_NO_CLOSED_FORM,
                       "the function has no closed form, as it is held as Chebyshev series; read "
                       "its values with blues_function_eval");
    }
    return require_piece(f, piece);
}

typedef struct {
    const bl_mode *mode;
    size_t power;
    double cosine;
    double sine;
} public_term;

// Counts the terms that are not 0, and stops at number `wanted`, which is put in `found`.
static size_t seek_term(const blues_function_t *f, size_t piece, size_t wanted,
                        public_term *found) {
    size_t count = 0;
    for (size_t i = 0; i < f->pieces[piece].count; i++) {
        const bl_mode *mode = &f->modes[f->pieces[piece].first + i];
        const double *c = f->numbers + mode->first;
        for (size_t power = 0; power < mode->length; power++) {
            const double sine = mode->frequency != 0 ? c[mode->length + power] : 0;
            if ((c[power] != 0 || sine != 0) && count++ == wanted) {
                *found = (public_term){mode, power, c[power], sine};
                return count;
            }
        }
    }
    return count;
}

blues_status_t blues_function_term_count(const blues_function_t *f, size_t piece, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    BL_TRY(require_closed_piece(f, piece));
    public_term unused;
    *out = seek_term(f, piece, (size_t)-1, &unused);
    return BLUES_OK;
}

blues_status_t blues_function_term(const blues_function_t *f, size_t piece, size_t term,
                                   double *anchor, int *power, double *rate, double *frequency,
                                   double *cosine, double *sine) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(anchor);
    BL_REQUIRE(power);
    BL_REQUIRE(rate);
    BL_REQUIRE(frequency);
    BL_REQUIRE(cosine);
    BL_REQUIRE(sine);
    BL_TRY(require_closed_piece(f, piece));
    public_term found = {0};
    const size_t count = seek_term(f, piece, term, &found);
    if (found.mode == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "there is no term %zu, as piece %zu has %zu; count them from 0", term, piece,
                       count);
    }
    *anchor = found.mode->anchor;
    *power = (int)found.power;
    *rate = found.mode->rate;
    *frequency = found.mode->frequency;
    *cosine = found.cosine;
    *sine = found.sine;
    return BLUES_OK;
}
