// Where blues_iterate converges, and whether blues_iterate_to_tolerance keeps its word. Every
// result is compared with blues_solve. The argument is the number of random problems (default 300).
#include <blues/blues.h>

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { MAX_ORDER = 200, DEFAULT_DRAWS = 300 };

typedef enum { FISHER, GRADIENT_SQUARED, PULSE } equation;
static const char *const EQUATION_NAMES[] = {"Fisher", "gradient-squared", "cubic pulse"};

typedef blues_status_t (*shape)(double width, blues_source_t **out);

typedef struct {
    equation equation;
    // k for a front, and the source's mass for a pulse.
    double parameter;
    shape shape;
    double width;
    blues_closure_t closure;
    // A pin is here, at the value that B * source has.
    double pin_z;
    blues_scheme_t scheme;
    double tolerance;
} trial;

typedef struct {
    blues_status_t status;
    size_t order;
    // The true error over the tolerance; NAN unless both the iteration and blues_solve succeeded.
    double excess;
} outcome;

typedef struct {
    blues_solver_t *solver;
    blues_problem_t *problem;
    blues_source_t *source;
} posed;

static void require(blues_status_t status) {
    if (status != BLUES_OK) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
        exit(EXIT_FAILURE);
    }
}

static blues_problem_t *new_problem(const trial *t) {
    blues_problem_t *problem = NULL;
    if (t->equation != PULSE) {
        require((t->equation == FISHER ? blues_problem_fisher
                                       : blues_problem_gradient_squared)(t->parameter, &problem));
        return problem;
    }
    blues_operator_t *n = NULL;
    require(blues_operator_parse("-u'' + u + u^3", NULL, NULL, &n));
    require(blues_problem_on_line(n, 0, 0, &problem));
    blues_operator_free(n);
    return problem;
}

static posed pose(const trial *t) {
    posed p = {.problem = new_problem(t)};
    blues_source_t *unit = NULL;
    require(t->shape(t->width, &unit));
    require(blues_source_scale(unit, t->equation == PULSE ? t->parameter : 1, &p.source));
    blues_source_free(unit);
    require(blues_solver_create(&p.solver));
    require(blues_solver_set_scheme(p.solver, t->scheme));
    if (t->closure == BLUES_CLOSURE_PIN) {
        blues_function_t *u = NULL;
        double value = 0;
        require(blues_approximate(p.problem, p.source, &u));
        require(blues_function_eval(u, 0, 1, &t->pin_z, &value));
        require(blues_solver_set_pin(p.solver, t->pin_z, value));
        blues_function_free(u);
    } else if (t->closure != BLUES_CLOSURE_NONE) {
        require(blues_solver_set_closure(p.solver, t->closure));
    }
    return p;
}

static void release(posed *p) {
    blues_solver_free(p->solver);
    blues_problem_free(p->problem);
    blues_source_free(p->source);
}

// max |u - solution| / max(1, max |solution|), or NAN if blues_solve refuses.
static double true_error(const posed *p, const blues_function_t *u, double tolerance) {
    blues_function_t *solution = NULL;
    require(blues_solver_set_tolerance(p->solver, tolerance));
    if (blues_solve(p->solver, p->problem, p->source, &solution) != BLUES_OK) {
        return NAN;
    }
    double error = 0;
    double peak = 0;
    require(blues_function_distance(u, solution, &error));
    require(blues_function_distance(solution, NULL, &peak));
    blues_function_free(solution);
    return error / fmax(1, peak);
}

static outcome run(const trial *t) {
    posed p = pose(t);
    blues_function_t *u = NULL;
    outcome result = {.excess = NAN};
    require(blues_solver_set_tolerance(p.solver, t->tolerance));
    result.status = blues_iterate_to_tolerance(p.solver, p.problem, p.source, MAX_ORDER, &u);
    require(blues_solver_get_steps(p.solver, &result.order));
    if (result.status == BLUES_OK) {
        result.excess = true_error(&p, u, t->tolerance / 30) / t->tolerance;
    }
    blues_function_free(u);
    release(&p);
    return result;
}

static const char *word_for(blues_status_t status) {
    switch (status) {
    case BLUES_ERROR_DIVERGED:
        return "diverges";
    case BLUES_ERROR_ILL_POSED:
        return "undefined";
    case BLUES_ERROR_LIMIT:
        return "slow";
    default:
        return blues_status_text(status);
    }
}

// Prints one cell of a table, and returns whether it is a wrong answer.
static bool print_cell(const trial *t) {
    const outcome result = run(t);
    if (result.status == BLUES_OK) {
        printf(" %zu%s%s |", result.order, result.excess > 1 ? " WRONG" : "",
               isnan(result.excess) ? " (unchecked)" : "");
    } else {
        printf(" %s |", word_for(result.status));
    }
    return result.excess > 1;
}

static int print_front_orders(void) {
    static const double k_values[] = {0.25, 0.5, 1, 2, 4};
    static const double widths[] = {0.1, 0.25, 0.5, 1, 1.5};
    static const char *const closure_names[] = {"", "upstream", "tail", "pin at 0"};
    int wrong = 0;
    puts("Order that reaches 1e-10, two-sided, corner source\n\n"
         "| Equation | Closure | k | K = 0.1 | 0.25 | 0.5 | 1 | 1.5 |");
    for (equation e = FISHER; e <= GRADIENT_SQUARED; e++) {
        for (blues_closure_t c = BLUES_CLOSURE_UPSTREAM; c <= BLUES_CLOSURE_PIN; c++) {
            for (size_t i = 0; i < COUNT(k_values); i++) {
                printf("| %s | %s | %g |", EQUATION_NAMES[e], closure_names[c], k_values[i]);
                for (size_t j = 0; j < COUNT(widths); j++) {
                    wrong += print_cell(&(trial){e, k_values[i], blues_source_corner, widths[j], c,
                                                 .tolerance = 1e-10});
                }
                puts("");
            }
        }
    }
    return wrong;
}

static int print_pulse_orders(void) {
    static const double masses[] = {0.5, 1, 2, 2.5, 3, 3.5, 4, 6};
    static const double widths[] = {0.25, 0.5, 2};
    int wrong = 0;
    puts("\nOrder that reaches 1e-10, plain, cubic pulse with a corner source\n\n"
         "| K | mass 0.5 | 1 | 2 | 2.5 | 3 | 3.5 | 4 | 6 |");
    for (size_t i = 0; i < COUNT(widths); i++) {
        printf("| %g |", widths[i]);
        for (size_t j = 0; j < COUNT(masses); j++) {
            wrong += print_cell(
                &(trial){PULSE, masses[j], blues_source_corner, widths[i], .tolerance = 1e-10});
        }
        puts("");
    }
    return wrong;
}

static void print_errors(equation e, double k, double width) {
    static const int orders[] = {0, 1, 2, 3, 4, 8, 12};
    posed p = pose(&(trial){e, k, blues_source_corner, width, .closure = BLUES_CLOSURE_UPSTREAM});
    printf("| %s, %g, %g |", EQUATION_NAMES[e], k, width);
    for (size_t i = 0; i < COUNT(orders); i++) {
        blues_function_t *u = NULL;
        require(blues_iterate(NULL, p.problem, p.source, orders[i], &u));
        printf(" %.1e |", true_error(&p, u, 1e-12));
        blues_function_free(u);
    }
    puts("");
    release(&p);
}

// Uniform in [0, 1), from a linear congruential generator with Knuth's multiplier.
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11U), -53);
}

static double log_uniform(uint64_t *state, double low, double high) {
    return low * pow(high / low, uniform(state));
}

static trial draw(uint64_t *state) {
    static const shape shapes[] = {blues_source_corner, blues_source_step, blues_source_gaussian};
    trial t = {.equation = (equation)(3 * uniform(state))};
    t.shape = shapes[(int)(3 * uniform(state))];
    t.width = log_uniform(state, 0.02, 2);
    t.tolerance = log_uniform(state, 1e-10, 1e-2);
    if (t.equation == PULSE) {
        t.parameter = log_uniform(state, 0.3, 6);
        t.scheme = uniform(state) < 0.5 ? BLUES_SCHEME_PLAIN : BLUES_SCHEME_TWO_SIDED;
    } else {
        t.parameter = log_uniform(state, 0.05, 20);
        t.closure = (blues_closure_t)(1 + 3 * uniform(state));
        t.pin_z = (3 * uniform(state) - 1) * t.width;
    }
    return t;
}

static int print_counts(long draws) {
    uint64_t state = 2018;
    int counts[BLUES_ERROR_DIVERGED + 1] = {0};
    int unchecked = 0;
    int wrong = 0;
    double worst = 0;
    for (long i = 0; i < draws; i++) {
        const trial t = draw(&state);
        const outcome result = run(&t);
        counts[result.status]++;
        unchecked += result.status == BLUES_OK && isnan(result.excess);
        worst = fmax(worst, result.excess);
        if (result.excess > 1) {
            printf("WRONG: draw %ld is out by %.2g tolerances\n", i, result.excess);
            wrong++;
        }
    }
    printf("\n%ld random problems: %d wrong, %d unchecked; the largest error is %.2g tolerances\n",
           draws, wrong, unchecked, worst);
    for (size_t status = 0; status < COUNT(counts); status++) {
        if (counts[status] > 0) {
            printf("%6d %s\n", counts[status], word_for((blues_status_t)status));
        }
    }
    return wrong;
}

int main(int argc, char **argv) {
    puts("Error by order, two-sided, corner source, upstream closure\n\n"
         "| Equation, k, K | 0 | 1 | 2 | 3 | 4 | 8 | 12 |");
    print_errors(FISHER, 1, 0.25);
    print_errors(FISHER, 1, 0.5);
    print_errors(FISHER, 0.5, 0.2);
    print_errors(FISHER, 2, 0.4);
    print_errors(GRADIENT_SQUARED, 1, 0.25);
    print_errors(GRADIENT_SQUARED, 2, 0.25);
    puts("");
    int wrong = print_front_orders();
    wrong += print_pulse_orders();
    wrong += print_counts(argc > 1 ? strtol(argv[1], NULL, 10) : DEFAULT_DRAWS);
    return wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
