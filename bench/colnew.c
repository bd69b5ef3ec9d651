// COLNEW (Ascher and Bader), as Debian builds it inside Scilab.
#include "box.h"
#include "contender.h"
#include "timing.h"

#include <math.h>

#ifdef HAVE_COLNEW

// Room for some 2,000 intervals at the highest order.
enum { REAL_SPACE = 400000, INTEGER_SPACE = 40000 };

typedef void point_callback(const double *z, const double *u, double *out);
typedef void condition_callback(const int *number, const double *u, double *out);
typedef void guess_callback(const double *z, double *u, double *second);

void colnew_(const int *components, const int *orders, const double *left, const double *right,
             double *condition_points, int *options, const int *controlled,
             const double *tolerances, const double *fixed_points, int *integer_space,
             double *real_space, int *flag, point_callback *f, point_callback *df,
             condition_callback *g, condition_callback *dg, guess_callback *guess);
void appsln_(double *z, double *u, const double *real_space, const int *integer_space);

// The callbacks take no context.
static box current;
static double real_space[REAL_SPACE];
static int integer_space[INTEGER_SPACE];

static void right_side(const double *z, const double *u, double *out) {
    *out = second_derivative(current.of, *z, u[0], u[1]);
}

static void jacobian(const double *z, const double *u, double *out) {
    const bench_case *c = current.of;
    const double psi = c->equation == &gradient_squared ? shape_value(&c->psi, *z) : 0;
    out[0] = c->equation->by_u(*z, u[0], u[1], c->k, psi);
    out[1] = c->equation->by_du(*z, u[0], u[1], c->k, psi);
}

static void condition(const int *number, const double *u, double *out) {
    const box_condition *g = &current.conditions[*number - 1];
    *out = g->weights[0] * u[0] + g->weights[1] * u[1] - g->value;
}

static void condition_gradient(const int *number, const double *u, double *out) {
    (void)u;
    out[0] = current.conditions[*number - 1].weights[0];
    out[1] = current.conditions[*number - 1].weights[1];
}

// On the line, the guess solves L u = psi.
static void guess(const double *z, double *u, double *second) {
    const bench_case *c = current.of;
    const double psi = shape_value(&c->psi, *z);
    box_guess(&current, *z, u);
    if (c->kind == INTERVAL) {
        *second = 0;
    } else {
        *second = c->kind == PULSE ? u[0] - psi : -(psi + u[1]) / c->k;
    }
}

static bool solve(const setting *s) {
    enum { SILENT = 1, UNIFORM_MESH = 0, REGULAR = 0 };
    const int one = 1;
    const int two = 2;
    const int nonlinear = !current.of->equation->linear;
    double condition_points[] = {current.ends[current.conditions[0].side],
                                 current.ends[current.conditions[1].side]};
    int options[] = {nonlinear,          s->order, s->intervals, one,       REAL_SPACE,
                     INTEGER_SPACE,      SILENT,   UNIFORM_MESH, nonlinear, REGULAR,
                     current.break_count};
    int flag = 0;
    colnew_(&one, &two, &current.ends[0], &current.ends[1], condition_points, options, &one,
            &s->tolerance, current.breaks, integer_space, real_space, &flag, right_side, jacobian,
            condition, condition_gradient, guess);
    return flag == 1;
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    current = box_for(c, s->level);
    const double begun = thread_seconds();
    const bool solved = solve(s);
    *seconds = thread_seconds() - begun;
    if (!solved) {
        return INFINITY;
    }
    double z[MOST_POINTS];
    double u[MOST_POINTS];
    double du[MOST_POINTS];
    box_points(&current, z);
    for (size_t i = 0; i < c->count; i++) {
        double jet[2];
        appsln_(&z[i], jet, real_space, integer_space);
        u[i] = jet[0];
        du[i] = jet[1];
    }
    return box_error(&current, u, du);
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    current = box_for(c, s->level);
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        (void)solve(s);
    }
    return thread_seconds() - begun;
}

static const char *start(void) {
    return NULL;
}

static void stop(void) {
}

static const int orders[] = {7, 6, 5, 4, 3, 0};
static const int intervals[] = {40, 20, 10, 5, 2, 3, 7, 14, 28, 56, 0};

const contender colnew = {"COLNEW", start, stop, solve_error, solve_time, orders, intervals};

#else

static const char *start(void) {
    return "it was not found when this was built (Debian: scilab-minimal-bin)";
}

const contender colnew = {.name = "COLNEW", .start = start};

#endif
