#include "support/reference.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *next_field(char **rest) {
    const char *field = strtok_r(*rest, ",\n", rest);
    return field != NULL ? field : "nan";
}

static double next_number(char **rest) {
    return strtod(next_field(rest), NULL);
}

static void next_word(char **rest, char *word, size_t size) {
    (void)snprintf(word, size, "%s", next_field(rest));
}

static reference_case read_setting(char **rest, bool is_front) {
    reference_case c = {.equation = "pulse", .source = "corner", .closure = "none", .mass = 1};
    if (is_front) {
        next_word(rest, c.equation, sizeof c.equation);
        c.k = next_number(rest);
        next_word(rest, c.source, sizeof c.source);
        c.width = next_number(rest);
        next_word(rest, c.closure, sizeof c.closure);
    } else {
        c.mass = next_number(rest);
        c.width = next_number(rest);
    }
    return c;
}

// A case starts wherever z stops increasing.
static bool read_table(const char *path, bool is_front, reference_case *cases, size_t *count) {
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        return false;
    }
    char line[256];
    double last_z = INFINITY;
    bool fits = fgets(line, sizeof line, file) != NULL;
    while (fits && fgets(line, sizeof line, file) != NULL) {
        char *rest = line;
        const reference_case setting = read_setting(&rest, is_front);
        const double z = next_number(&rest);
        if (z <= last_z && *count < REFERENCE_MAX_CASES) {
            cases[(*count)++] = setting;
        }
        fits = *count > 0 && cases[*count - 1].count < REFERENCE_MAX_POINTS;
        if (fits) {
            reference_case *c = &cases[*count - 1];
            c->z[c->count] = last_z = z;
            c->u[c->count++] = next_number(&rest);
        }
    }
    return fclose(file) == 0 && fits;
}

size_t reference_read(reference_case *cases) {
    size_t count = 0;
    const bool complete = read_table(REFERENCE_DIR "/fronts.csv", true, cases, &count) &&
                          read_table(REFERENCE_DIR "/pulses.csv", false, cases, &count);
    return complete ? count : 0;
}

static blues_status_t make_problem(const reference_case *c, blues_problem_t **out) {
    if (strcmp(c->equation, "fisher") == 0) {
        return blues_problem_fisher(c->k, out);
    }
    if (strcmp(c->equation, "gradient_squared") == 0) {
        return blues_problem_gradient_squared(c->k, out);
    }
    blues_operator_t *n = NULL;
    blues_status_t status = blues_operator_parse("-u'' + u + u^3", NULL, NULL, &n);
    if (status == BLUES_OK) {
        status = blues_problem_on_line(n, 0, 0, out);
    }
    blues_operator_free(n);
    return status;
}

static blues_status_t make_source(const reference_case *c, blues_source_t **out) {
    if (strcmp(c->source, "step") == 0) {
        return blues_source_step(c->width, out);
    }
    if (strcmp(c->source, "gaussian") == 0) {
        return blues_source_gaussian(c->width, out);
    }
    blues_source_t *corner = NULL;
    blues_status_t status = blues_source_corner(c->width, &corner);
    if (status == BLUES_OK) {
        status = blues_source_scale(corner, c->mass, out);
    }
    blues_source_free(corner);
    return status;
}

blues_status_t reference_pose(const reference_case *c, blues_solver_t *solver,
                              blues_problem_t **problem, blues_source_t **source) {
    const bool tail = strcmp(c->closure, "tail") == 0;
    blues_status_t status =
        strcmp(c->closure, "pin") == 0
            ? blues_solver_set_pin(solver, 0, 0.9)
            : blues_solver_set_closure(solver, tail ? BLUES_CLOSURE_TAIL : BLUES_CLOSURE_UPSTREAM);
    if (status == BLUES_OK) {
        status = make_problem(c, problem);
    }
    return status == BLUES_OK ? make_source(c, source) : status;
}

double reference_error(const reference_case *c, const blues_function_t *u) {
    double values[REFERENCE_MAX_POINTS];
    if (blues_function_eval(u, 0, c->count, c->z, values) != BLUES_OK) {
        return NAN;
    }
    double largest = 0;
    for (size_t i = 0; i < c->count; i++) {
        const double error = fabs(values[i] - c->u[i]);
        largest = error > largest || isnan(error) ? error : largest;
    }
    return largest;
}
