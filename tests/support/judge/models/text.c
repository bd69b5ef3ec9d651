#include "support/judge/models/system.h"

#include <stdlib.h>

static void print_equation(const system_problem *p, const component *c, FILE *stream) {
    formula_print(times(c->weight, c->equation), stream);
    (void)fputs(" =\n    ", stream);
    formula_print(c->forcing == NULL ? number(p->frame.pool, 0) : times(c->weight, c->forcing),
                  stream);
    if (c->mass != 0) {
        (void)fprintf(stream, " + (%.17g)*delta(z - (%.17g))", c->weight * c->mass, p->jump_place);
    }
    (void)fputc('\n', stream);
}

static void print_unknown(const system_problem *p, const component *c, const char *name,
                          FILE *stream) {
    for (int side = 0; side < 2 && !p->omits_limits; side++) {
        if (isinf(p->frame.ends[side])) {
            (void)fprintf(stream, "%s(%g) = %.17g\n", name, p->frame.ends[side], c->states[side]);
        }
    }
    if (c->guess != NULL) {
        (void)fprintf(stream, "guess %s = ", name);
        formula_print(times(c->unit, c->guess), stream);
        (void)fputc('\n', stream);
    }
    for (int j = 0; j <= c->order && c->known.jet[j] != NULL; j++) {
        (void)fprintf(stream, "%s = ", c->known_names[j]);
        formula_print(c->known.jet[j], stream);
        (void)fprintf(stream, " # the known %s%.*s\n", name, j, PRIMES);
    }
}

static void print_system(const system_problem *p, FILE *stream) {
    (void)fprintf(stream, p->has_free_end ? "z in [%.17g, a]\n" : "z in [%.17g, %.17g]\n",
                  p->frame.ends[0], p->frame.ends[1]);
    for (int k = 0; k < p->constant_count; k++) {
        const char *name = p->names[FIRST_CONSTANT + k];
        (void)fprintf(stream, "find %s", name);
        if (!isnan(p->constants[k].guess)) {
            (void)fprintf(stream, "; guess %s = %.17g", name, p->constants[k].guess);
        }
        (void)fprintf(stream, " # known: %.17g\n", p->constants[k].known);
    }
    for (int i = 0; i < p->count; i++) {
        print_equation(p, &p->components[i], stream);
    }
    for (int i = 0; i < p->condition_count; i++) {
        formula_print(p->conditions[i].left, stream);
        (void)fprintf(stream, " = %.17g\n", p->conditions[i].value);
    }
    for (int i = 0; i < p->count; i++) {
        print_unknown(p, &p->components[i], p->names[(ptrdiff_t)i * JET], stream);
    }
}

char *system_text(const system_problem *p) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream == NULL) {
        return NULL;
    }
    print_system(p, stream);
    if (fclose(stream) != 0) {
        free(text);
        return NULL;
    }
    return text;
}
