// Hands a problem to the library, or prints it.
#include "support/judge/scalar.h"

#include <stdlib.h>
#include <string.h>

// The caller frees it. NULL if memory runs out.
static char *text_of(const formula *f) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream != NULL) {
        formula_print(f, stream);
        (void)fclose(stream);
    }
    return text;
}

blues_status_t parse_operator(const formula *n, blues_operator_t **out) {
    char *text = text_of(n);
    const blues_status_t status =
        text == NULL ? BLUES_ERROR_MEMORY : blues_operator_parse(text, NULL, NULL, out);
    free(text);
    return status;
}

static blues_status_t add_source(blues_source_t **total, const blues_source_t *part) {
    blues_source_t *before = *total;
    const blues_status_t status = blues_source_sum(before, part, total);
    blues_source_free(before);
    return status;
}

blues_status_t add_to_source(blues_source_t **total, const blues_source_t *shape, double place,
                             double mass) {
    blues_source_t *moved = NULL;
    blues_source_t *scaled = NULL;
    blues_status_t status = blues_source_shift(shape, place, &moved);
    status = status != BLUES_OK ? status : blues_source_scale(moved, mass, &scaled);
    status = status != BLUES_OK ? status : add_source(total, scaled);
    blues_source_free(moved);
    blues_source_free(scaled);
    return status;
}

static blues_status_t add_forcing(scalar_problem *p) {
    char *text = text_of(p->forcing);
    blues_function_t *density = NULL;
    blues_source_t *part = NULL;
    blues_status_t status =
        text == NULL ? BLUES_ERROR_MEMORY
                     : blues_function_parse(text, NULL, NULL, p->ends[0], p->ends[1], &density);
    status = status != BLUES_OK ? status : blues_source_from_function(density, &part);
    status = status != BLUES_OK ? status : add_source(&p->source, part);
    free(text);
    blues_function_free(density);
    blues_source_free(part);
    return status;
}

blues_status_t make_problem(scalar_problem *p) {
    if (p->forcing != NULL) {
        TRY(add_forcing(p));
    }
    const size_t order = (size_t)p->order;
    double z[MAX_ORDER + 2];
    double values[MAX_ORDER + 2];
    double weights[(MAX_ORDER + 2) * MAX_ORDER] = {0};
    size_t count = 0;
    for (; count < (size_t)p->condition_count; count++) {
        z[count] = p->ends[p->conditions[count].side];
        values[count] = p->conditions[count].value;
        memcpy(&weights[count * order], p->conditions[count].weights, order * sizeof *weights);
    }
    for (int side = 0; side < 2; side++) {
        if (isinf(p->ends[side])) {
            z[count] = p->ends[side];
            values[count] = p->states[side];
            weights[count++ * order] = 1;
        }
    }
    blues_operator_t *n = NULL;
    TRY(parse_operator(p->equation, &n));
    const blues_status_t status =
        blues_problem_on_domain(n, p->ends[0], p->ends[1], count, z, weights, values, &p->problem);
    blues_operator_free(n);
    return status;
}

static void print_formula(const char *label, const formula *f, FILE *stream) {
    if (f != NULL) {
        (void)fprintf(stream, "%s: ", label);
        formula_print(f, stream);
        (void)fputc('\n', stream);
    }
}

void print_problem(const scalar_problem *p, FILE *stream) {
    print_formula("N", p->equation, stream);
    print_formula("source density", p->forcing, stream);
    size_t count = 0;
    double place = NAN;
    double mass = NAN;
    while (p->source != NULL && blues_source_point(p->source, count++, &place, &mass) == BLUES_OK) {
        (void)fprintf(stream, "point mass: %.17g at %.17g\n", mass, place);
    }
    (void)fprintf(stream, "domain: [%.17g, %.17g]\n", p->ends[0], p->ends[1]);
    for (int i = 0; i < p->condition_count; i++) {
        const end_condition *c = &p->conditions[i];
        (void)fprintf(stream, "at %.17g:", p->ends[c->side]);
        for (int j = 0; j < p->order; j++) {
            (void)fprintf(stream, " %+.17g*u%.*s", c->weights[j], j, "'''");
        }
        (void)fprintf(stream, " = %.17g\n", c->value);
    }
    for (int side = 0; side < 2; side++) {
        if (isinf(p->ends[side])) {
            (void)fprintf(stream, "at %g: u = %.17g\n", p->ends[side], p->states[side]);
        }
    }
    print_formula("known solution", p->known.jet[0], stream);
    (void)fprintf(stream, "units: z %g, u %g, about z = %g\n", p->d->length, p->d->size,
                  p->d->offset);
}
