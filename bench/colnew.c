// COLNEW (Ascher and Bader), as Debian builds it inside Scilab.
#include "colnew.h"
#include "timing.h"

#include <math.h>

#ifdef HAVE_COLNEW

// Room for some 1,000 intervals of the largest system at the highest order.
enum { REAL_SPACE = 1200000, INTEGER_SPACE = 120000 };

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
static int state_count;
static double real_space[REAL_SPACE];
static int integer_space[INTEGER_SPACE];

static void right_side(const double *z, const double *y, double *out) {
    if (current.of->kind == SYSTEM) {
        current.of->system->equations->highest(*z, y, out);
    } else {
        *out = second_derivative(current.of, *z, y[0], y[1]);
    }
}

// COLNEW has filled `out` with 0.
static void jacobian(const double *z, const double *y, double *out) {
    const bench_case *c = current.of;
    if (c->kind == SYSTEM) {
        c->system->equations->jacobian(*z, y, out);
        return;
    }
    const double psi = c->equation == &gradient_squared ? shape_value(&c->psi, *z) : 0;
    out[0] = c->equation->by_u(*z, y[0], y[1], c->k, psi);
    out[1] = c->equation->by_du(*z, y[0], y[1], c->k, psi);
}

static void condition(const int *number, const double *y, double *out) {
    const peer_condition *g = &current.conditions[*number - 1];
    *out = g->quartic * y[0] * y[0] * y[0] * y[0] - g->value;
    for (int i = 0; i < state_count; i++) {
        *out += g->weights[i] * y[i];
    }
}

static void condition_gradient(const int *number, const double *y, double *out) {
    const peer_condition *g = &current.conditions[*number - 1];
    for (int i = 0; i < state_count; i++) {
        out[i] = g->weights[i];
    }
    out[0] += 4 * g->quartic * y[0] * y[0] * y[0];
}

static void guess(const double *z, double *y, double *highest) {
    box_guess(&current, *z, y, highest);
}

// The tolerance applies to the values of the model's own unknowns.
static bool solve(const setting *s) {
    enum { SILENT = 1, UNIFORM_MESH = 0, REGULAR = 0 };
    const peer_system *system = system_of(current.of);
    int orders[MOST_UNKNOWNS];
    int controlled[MOST_UNKNOWNS];
    double tolerances[MOST_UNKNOWNS];
    double condition_points[MOST_STATES];
    int count = 0;
    state_count = 0;
    for (int j = 0; j < system->count; j++) {
        orders[j] = system->unknowns[j].order > 0 ? system->unknowns[j].order : 1;
        if (system->unknowns[j].name != NULL) {
            controlled[count] = state_count + 1;
            tolerances[count++] = s->tolerance;
        }
        state_count += orders[j];
    }
    for (int i = 0; i < state_count; i++) {
        condition_points[i] = current.conditions[i].at;
    }
    const int nonlinear = current.of->kind == SYSTEM || !current.of->equation->linear;
    int options[] = {nonlinear,          s->order, s->intervals, count,     REAL_SPACE,
                     INTEGER_SPACE,      SILENT,   UNIFORM_MESH, nonlinear, REGULAR,
                     current.break_count};
    int flag = 0;
    colnew_(&system->count, orders, &current.ends[0], &current.ends[1], condition_points, options,
            controlled, tolerances, current.breaks, integer_space, real_space, &flag, right_side,
            jacobian, condition, condition_gradient, guess);
    return flag == 1;
}

bool colnew_solve(const box *b, const setting *s) {
    current = *b;
    return solve(s);
}

void colnew_states(double z, double *y) {
    appsln_(&z, y, real_space, integer_space);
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
    double y[MOST_STATES * MOST_POINTS];
    box_points(&current, z);
    for (size_t i = 0; i < c->count; i++) {
        double states[MOST_STATES];
        colnew_states(z[i], states);
        for (int j = 0; j < state_count; j++) {
            y[j * c->count + i] = states[j];
        }
    }
    return box_error(&current, y);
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
static const int intervals[] = {40, 20, 10, 5, 2, 1, 3, 4, 7, 14, 28, 56, 0};

const contender colnew = {"COLNEW", start, stop, solve_error, solve_time, orders, intervals};

#else

static const char *start(void) {
    return "it was not found when this was built (Debian: scilab-minimal-bin)";
}

const contender colnew = {.name = "COLNEW", .start = start};

bool colnew_solve(const box *b, const setting *s) {
    (void)b, (void)s;
    return false;
}

void colnew_states(double z, double *y) {
    (void)z;
    *y = NAN;
}

#endif
