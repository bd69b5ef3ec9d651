#include "setup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char usage[] =
    "usage: demo [EQUATION [k [SOURCE [CLOSURE]]]]\n"
    "  EQUATION  fisher (default) or gradient-squared\n"
    "  k         the front's width, above 0 (default 1)\n"
    "  SOURCE    corner[:WIDTH] (default), step[:WIDTH], gaussian[:WIDTH] or delta;\n"
    "            WIDTH is min(k, 1/k)/4 unless given\n"
    "  CLOSURE   upstream (default), tail, or pin:Z:VALUE for U(Z) = VALUE\n"
    "example: demo fisher 1 step:0.5 tail\n";

bool ok(blues_status_t status) {
    if (status != BLUES_OK) {
        (void)fprintf(stderr, "demo: %s\n", blues_error_message());
    }
    return status == BLUES_OK;
}

static bool refuse(const char *what, const char *text) {
    (void)fprintf(stderr, "demo: cannot read '%s' as %s\n%s", text, what, usage);
    return false;
}

// Whether `text` is `name` followed by exactly `count` numbers, each after a colon.
static bool matches(const char *text, const char *name, int count, double *numbers) {
    if (strncmp(text, name, strlen(name)) != 0) {
        return false;
    }
    text += strlen(name);
    for (int i = 0; i < count; i++) {
        if (*text != ':') {
            return false;
        }
        char *end = NULL;
        numbers[i] = strtod(text + 1, &end);
        if (end == text + 1) {
            return false;
        }
        text = end;
    }
    return *text == '\0';
}

static bool read_problem(const char *equation, double k, setup *s) {
    if (strcmp(equation, "fisher") == 0) {
        return ok(blues_problem_fisher(k, &s->problem));
    }
    if (strcmp(equation, "gradient-squared") == 0 || strcmp(equation, "gradient_squared") == 0) {
        return ok(blues_problem_gradient_squared(k, &s->problem));
    }
    return refuse("an equation", equation);
}

static bool read_source(const char *text, double k, setup *s, char *label, size_t size) {
    static const struct {
        const char *name;
        blues_status_t (*make)(double width, blues_source_t **out);
    } shapes[] = {{"corner", blues_source_corner},
                  {"step", blues_source_step},
                  {"gaussian", blues_source_gaussian}};

    if (strcmp(text, "delta") == 0) {
        s->length = k;
        (void)snprintf(label, size, "delta source");
        return ok(blues_source_delta(&s->source));
    }
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        // Narrow enough for every closure to be defined.
        double width = fmin(k, 1 / k) / 4;
        if (strcmp(text, shapes[i].name) == 0 || matches(text, shapes[i].name, 1, &width)) {
            s->length = fmax(k, width);
            (void)snprintf(label, size, "%s source of width %g", shapes[i].name, width);
            return ok(shapes[i].make(width, &s->source));
        }
    }
    return refuse("a source", text);
}

static bool read_closure(const char *text, blues_solver_t *solver) {
    double pin[2];
    if (strcmp(text, "upstream") == 0) {
        return ok(blues_solver_set_closure(solver, BLUES_CLOSURE_UPSTREAM));
    }
    if (strcmp(text, "tail") == 0) {
        return ok(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    }
    if (matches(text, "pin", 2, pin)) {
        return ok(blues_solver_set_pin(solver, pin[0], pin[1]));
    }
    return refuse("a closure", text);
}

bool setup_read(int count, char **arguments, setup *out) {
    enum { EQUATION, K, SOURCE, CLOSURE, MOST };
    const char *words[MOST] = {"fisher", "1", "corner", "upstream"};
    *out = (setup){0};
    if (count > MOST) {
        (void)fprintf(stderr, "demo: too many arguments, from '%s' on\n%s", arguments[MOST], usage);
        return false;
    }
    for (int i = 0; i < count; i++) {
        words[i] = arguments[i];
    }

    char *end = NULL;
    const double k = strtod(words[K], &end);
    if (end == words[K] || *end != '\0') {
        return refuse("the number k", words[K]);
    }
    char label[64];
    if (!read_problem(words[EQUATION], k, out) ||
        !read_source(words[SOURCE], k, out, label, sizeof label)) {
        return false;
    }
    (void)snprintf(out->title, sizeof out->title, "%s, k = %g, %s", words[EQUATION], k, label);
    return ok(blues_solver_create(&out->solver)) && read_closure(words[CLOSURE], out->solver);
}

void setup_free(setup *s) {
    blues_solver_free(s->solver);
    blues_source_free(s->source);
    blues_problem_free(s->problem);
}
