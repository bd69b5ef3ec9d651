// Each problem takes U = B * resource, for a random kernel and resource, as its solution, and the
// exact source as its source. Neither step uses the solver.
#include "support/random_problem.h"

#include "support/random.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { MAX_ORDER = 4, MAX_MONOMIALS = 8, POINTS = 600, TEXT_SIZE = 800 };

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const blues_status_t status_ = (call);                                                     \
        if (status_ != BLUES_OK) {                                                                 \
            return status_;                                                                        \
        }                                                                                          \
    } while (0)

typedef struct {
    double coefficient;
    int powers[MAX_ORDER + 1];
} monomial;

typedef struct {
    uint64_t seed;
    // The unit of length and of u, and where the resource lies.
    double length;
    double size;
    double offset;
    int order;
    int monomial_count;
    monomial monomials[MAX_MONOMIALS];
    double ends[2];
    // On an interval: condition i is at ends[i % 2].
    double weights[MAX_ORDER][MAX_ORDER];
    double values[MAX_ORDER];

    blues_operator_t *linear;
    blues_operator_t *n;
    blues_kernel_t *kernel;
    blues_source_t *resource;
    blues_source_t *source;
    blues_function_t *exact;
    blues_function_t *u;
    blues_problem_t *problem;
    blues_solver_t *solver;
    char text[TEXT_SIZE];
} draw;

static int below(draw *d, int count) {
    return (int)random_between(&d->seed, 0, count);
}

static double decades(draw *d, double low, double high) {
    return pow(10, random_between(&d->seed, low, high));
}

static double either_sign(draw *d) {
    return below(d, 2) == 0 ? -1 : 1;
}

__attribute__((format(printf, 2, 3))) static void append(char *text, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, TEXT_SIZE - used, format, arguments);
    va_end(arguments);
}

static blues_status_t parse_monomials(draw *d, blues_operator_t **out) {
    d->text[0] = '\0';
    for (int i = 0; i < d->monomial_count; i++) {
        append(d->text, "%+.17g", d->monomials[i].coefficient);
        for (int j = 0; j <= d->order; j++) {
            for (int power = 0; power < d->monomials[i].powers[j]; power++) {
                append(d->text, "*u%.*s", j, "''''");
            }
        }
    }
    return blues_operator_parse(d->text, NULL, NULL, out);
}

// A product of real and complex factors, whose modes all decay one way or the other.
static blues_status_t draw_linear(draw *d) {
    static const int orders[] = {1, 2, 2, 2, 2, 3, 4, 4};
    double product[MAX_ORDER + 3] = {1};
    d->order = orders[below(d, 8)];
    for (int degree = 0; degree < d->order;) {
        const double rate = either_sign(d) * decades(d, -0.5, 0.7);
        const double frequency = decades(d, -0.5, 0.5);
        const bool pair = degree + 2 <= d->order && below(d, 3) == 0;
        const double factor[3] = {pair ? rate * rate + frequency * frequency : -rate,
                                  pair ? -2 * rate : 1, pair};
        degree += 1 + pair;
        for (int j = degree; j >= 0; j--) {
            product[j] = factor[0] * product[j] + (j > 0 ? factor[1] * product[j - 1] : 0) +
                         (j > 1 ? factor[2] * product[j - 2] : 0);
        }
    }
    for (int j = 0; j <= d->order; j++) {
        d->monomials[j].coefficient = product[j] / product[0] * pow(d->length, j);
        d->monomials[j].powers[j] = 1;
    }
    d->monomial_count = d->order + 1;
    return parse_monomials(d, &d->linear);
}

static blues_status_t draw_nonlinear(draw *d) {
    for (int left = 1 + below(d, 3); left > 0; left--) {
        monomial *term = &d->monomials[d->monomial_count++];
        term->coefficient = either_sign(d) * decades(d, -1.5, 0.5) * d->size;
        for (int degree = 2 + below(d, 2); degree > 0; degree--) {
            const int j = below(d, 2) == 0 ? 0 : below(d, d->order);
            term->powers[j]++;
            term->coefficient *= pow(d->length, j) / d->size;
        }
    }
    return parse_monomials(d, &d->n);
}

static blues_status_t replace(blues_source_t **source, blues_status_t status,
                              blues_source_t *const *next) {
    blues_source_free(*source);
    *source = *next;
    return status;
}

static blues_status_t add_shape(draw *d, double widest, double mass) {
    blues_status_t (*const shapes[])(double, blues_source_t **) = {
        blues_source_corner, blues_source_step, blues_source_gaussian};
    const int kind = below(d, 4);
    const double width = widest * decades(d, below(d, 4) == 0 ? -5 : -1.5, 0);
    const double place = d->offset + d->length * random_between(&d->seed, -1, 1);
    blues_source_t *shape = NULL;
    blues_source_t *next = NULL;
    blues_status_t status = kind < 3 ? shapes[kind](width, &shape) : blues_source_delta(&shape);
    status = status != BLUES_OK ? status
                                : replace(&shape, blues_source_shift(shape, place, &next), &next);
    status = status != BLUES_OK ? status
                                : replace(&shape, blues_source_scale(shape, mass, &next), &next);
    status = status != BLUES_OK
                 ? status
                 : replace(&d->resource, blues_source_sum(d->resource, shape, &next), &next);
    blues_source_free(shape);
    return status;
}

static blues_status_t pose_pulse(draw *d) {
    TRY(draw_linear(d));
    TRY(draw_nonlinear(d));
    for (int left = 1 + below(d, 2); left > 0; left--) {
        TRY(add_shape(d, 3 * d->length,
                      either_sign(d) * d->size * d->length * decades(d, -1, 0.3)));
    }
    TRY(blues_kernel_green(d->linear, &d->kernel));
    TRY(blues_kernel_convolve(d->kernel, d->resource, &d->exact));
    blues_problem_t *pulse = NULL;
    blues_status_t status = blues_problem_on_line(d->n, 0, 0, &pulse);
    status = status != BLUES_OK ? status : blues_problem_with_kernel(pulse, d->kernel, &d->problem);
    blues_problem_free(pulse);
    return status != BLUES_OK ? status : blues_exact_source(d->problem, d->resource, &d->source);
}

// B * resource has no free mode at either end, so every closure picks it.
static blues_status_t pose_front(draw *d) {
    const double k = decades(d, -1, 0.7);
    const bool is_fisher = below(d, 2) == 0;
    const double share = below(d, 2) == 0 ? 1 : random_between(&d->seed, 0.2, 0.8);
    d->length = k;
    d->offset = k * either_sign(d) * decades(d, -1, 2);
    append(d->text, "%s, k = %.17g", is_fisher ? "Fisher" : "gradient-squared", k);
    TRY((is_fisher ? blues_problem_fisher : blues_problem_gradient_squared)(k, &d->problem));
    const blues_closure_t closure = (blues_closure_t)(BLUES_CLOSURE_UPSTREAM + below(d, 3));
    const double widest = fmin(k, closure == BLUES_CLOSURE_TAIL ? 0.5 / k : 0.8);
    append(d->text, ", closure %d", (int)closure);
    TRY(add_shape(d, widest, share));
    if (share < 1) {
        TRY(add_shape(d, widest, 1 - share));
    }
    TRY(blues_approximate(d->problem, d->resource, &d->exact));
    double value = 0;
    TRY(blues_function_eval(d->exact, 0, 1, &d->offset, &value));
    TRY(closure == BLUES_CLOSURE_PIN ? blues_solver_set_pin(d->solver, d->offset, value)
                                     : blues_solver_set_closure(d->solver, closure));
    return blues_exact_source(d->problem, d->resource, &d->source);
}

static blues_status_t condition_value(const draw *d, const blues_function_t *u, int i,
                                      double *out) {
    *out = 0;
    for (int j = 0; j < d->order; j++) {
        double value = 0;
        TRY(blues_function_eval(u, j, 1, &d->ends[i % 2], &value));
        *out += d->weights[i][j] * value;
    }
    return BLUES_OK;
}

static blues_status_t pose_interval(draw *d) {
    double z[MAX_ORDER];
    double weights[MAX_ORDER * MAX_ORDER];
    TRY(pose_pulse(d));
    d->ends[0] = d->offset - d->length * decades(d, -0.5, 0.7);
    d->ends[1] = d->offset + d->length * decades(d, -0.5, 0.7);
    for (int i = 0; i < d->order; i++) {
        // Dirichlet, Neumann or Robin, on u or on a derivative.
        const int j = i / 2;
        const int kind = j + 1 < d->order && (d->order == 2 || j > 0) ? below(d, 3) : 0;
        d->weights[i][j] = kind == 1 ? 0 : pow(d->length, j);
        d->weights[i][j + 1] =
            kind == 0 ? 0 : pow(d->length, j + 1) * random_between(&d->seed, -2, 2);
        z[i] = d->ends[i % 2];
        memcpy(&weights[(size_t)i * (size_t)d->order], d->weights[i],
               (size_t)d->order * sizeof(double));
        TRY(condition_value(d, d->exact, i, &d->values[i]));
    }
    blues_problem_free(d->problem);
    return blues_problem_on_domain(d->n, d->ends[0], d->ends[1], (size_t)d->order, z, weights,
                                   d->values, &d->problem);
}

// The mean of |N w - source| over N's largest term, for w = u + blend (exact - u). It sums the
// monomials itself, so that it shares nothing with the library's operators.
static double mean_residual(const draw *d, double blend) {
    const double a = fmax(d->ends[0], d->offset - 30 * d->length);
    const double b = fmin(d->ends[1], d->offset + 30 * d->length);
    double residual = 0;
    double largest_term = 0;
    for (int i = 0; i < POINTS; i++) {
        const double z = a + (b - a) * (i + 0.37) / POINTS;
        double jet[MAX_ORDER + 1];
        double sum = NAN;
        blues_source_eval(d->source, 1, &z, &sum);
        for (int j = 0; j <= d->order; j++) {
            double found = NAN;
            double exact = NAN;
            blues_function_eval(d->u, j, 1, &z, &found);
            blues_function_eval(d->exact, j, 1, &z, &exact);
            jet[j] = found + blend * (exact - found);
        }
        for (int m = 0; m < d->monomial_count; m++) {
            double term = d->monomials[m].coefficient;
            for (int j = 0; j <= d->order; j++) {
                term *= pow(jet[j], d->monomials[m].powers[j]);
            }
            sum -= term;
            largest_term = fmax(largest_term, fabs(term));
        }
        residual += fabs(sum) / POINTS;
    }
    return residual / largest_term;
}

// Halfway between two solutions the residual is large. Halfway between a solution and a poor copy
// of it, the residual is half the copy's.
static bool is_other_solution(const draw *d) {
    return mean_residual(d, 0) < 0.1 * mean_residual(d, 0.5);
}

static bool meets_conditions(const draw *d, double allowed) {
    double size = 0;
    bool met = blues_function_distance(d->u, NULL, &size) == BLUES_OK;
    for (int i = 0; met && i < (isfinite(d->ends[0]) ? d->order : 2); i++) {
        double value = 0;
        const blues_status_t status = isfinite(d->ends[0])
                                          ? condition_value(d, d->u, i, &value)
                                          : blues_function_eval(d->u, 0, 1, &d->ends[i], &value);
        met = status == BLUES_OK && fabs(value - d->values[i]) <= allowed * fmax(1, size);
    }
    return met;
}

static verdict judge(const draw *d, random_outcome *outcome) {
    double distance = NAN;
    double size = NAN;
    blues_function_distance(d->u, d->exact, &distance);
    blues_function_distance(d->u, NULL, &size);
    outcome->error = distance / fmax(1, size);
    if (outcome->error <= outcome->tolerance) {
        return VERDICT_SOLVED;
    }
    // A front's closure must pick the known solution.
    const bool is_other = outcome->family != FAMILY_FRONT && is_other_solution(d) &&
                          meets_conditions(d, outcome->tolerance);
    return is_other ? VERDICT_OTHER_SOLUTION : VERDICT_WRONG;
}

random_outcome solve_random_problem(uint64_t seed) {
    static blues_status_t (*const pose[FAMILY_COUNT])(draw *) = {pose_pulse, pose_front,
                                                                 pose_interval};
    draw d = {.seed = seed * 0x9E3779B97F4A7C15U, .ends = {-INFINITY, INFINITY}};
    random_outcome outcome = {
        .family = (random_family)(seed % FAMILY_COUNT), .verdict = VERDICT_NOT_POSED, .error = NAN};
    outcome.tolerance = pow(10, -4 - below(&d, 8));
    d.length = decades(&d, -3, 3);
    d.size = decades(&d, -2, 3);
    d.offset = d.length * either_sign(&d) * decades(&d, -1, 2);

    outcome.status = blues_solver_create(&d.solver);
    outcome.status = outcome.status != BLUES_OK ? outcome.status : pose[outcome.family](&d);
    if (outcome.status == BLUES_OK &&
        blues_solver_set_tolerance(d.solver, outcome.tolerance) == BLUES_OK) {
        outcome.status = blues_solve(d.solver, d.problem, d.source, &d.u);
        outcome.verdict = outcome.status == BLUES_OK ? judge(&d, &outcome) : VERDICT_REFUSED;
    }
    (void)snprintf(outcome.description, sizeof outcome.description, "%s on [%g, %g]: %.160s",
                   d.text, d.ends[0], d.ends[1],
                   outcome.status == BLUES_OK ? "" : blues_error_message());

    blues_operator_free(d.linear);
    blues_operator_free(d.n);
    blues_kernel_free(d.kernel);
    blues_source_free(d.resource);
    blues_source_free(d.source);
    blues_function_free(d.exact);
    blues_function_free(d.u);
    blues_problem_free(d.problem);
    blues_solver_free(d.solver);
    return outcome;
}
