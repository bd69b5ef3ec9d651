// Polynomial equations with constant coefficients. Each takes U = B * resource, for a random kernel
// and resource, as its solution, and the exact source as its source. Neither step uses the solver.
#include "support/judge/families.h"
#include "support/judge/scalar.h"

static formula *draw_monomial(scalar_problem *p) {
    draw *d = p->d;
    int powers[MAX_ORDER] = {0};
    double coefficient = signed_decades(d, -1.5, 0.5) * d->size;
    for (int degree = 2 + below(d, 2); degree > 0; degree--) {
        const int j = below(d, 2) == 0 ? 0 : below(d, p->order);
        powers[j]++;
        coefficient *= pow(d->length, j) / d->size;
    }
    formula *term = number(p->pool, coefficient);
    for (int j = 0; j < p->order; j++) {
        for (int i = 0; i < powers[j]; i++) {
            term = product(term, unknown(p->pool, j));
        }
    }
    return term;
}

static blues_status_t add_shape(scalar_problem *p, double widest, double mass,
                                blues_source_t **resource) {
    static const char *const names[] = {"corner", "step", "gaussian", "delta"};
    blues_status_t (*const shapes[])(double, blues_source_t **) = {
        blues_source_corner, blues_source_step, blues_source_gaussian};
    draw *d = p->d;
    const int kind = below(d, 4);
    const double width = widest * decades(d, below(d, 4) == 0 ? -5 : -1.5, 0);
    const double place = d->offset + d->length * between(d, -1, 1);
    add_feature(p, place, kind < 3 ? width : d->length);
    if (d->log != NULL) {
        (void)fprintf(d->log, "resource: %.17g x %s of width %.17g at %.17g\n", mass, names[kind],
                      kind < 3 ? width : 0, place);
    }
    blues_source_t *shape = NULL;
    TRY(kind < 3 ? shapes[kind](width, &shape) : blues_source_delta(&shape));
    const blues_status_t status = add_to_source(resource, shape, place, mass);
    blues_source_free(shape);
    return status;
}

static blues_status_t make_pulse(scalar_problem *p, const formula *linear,
                                 const blues_source_t *resource) {
    blues_operator_t *l = NULL;
    blues_kernel_t *kernel = NULL;
    blues_status_t status = parse_operator(linear, &l);
    status = status != BLUES_OK ? status : blues_kernel_green(l, &kernel);
    status =
        status != BLUES_OK ? status : blues_kernel_convolve(kernel, resource, &p->known.function);
    status = status != BLUES_OK ? status : make_problem(p);
    blues_problem_t *bare = p->problem;
    p->problem = NULL;
    status = status != BLUES_OK ? status : blues_problem_with_kernel(bare, kernel, &p->problem);
    status = status != BLUES_OK ? status : blues_exact_source(p->problem, resource, &p->source);
    blues_operator_free(l);
    blues_kernel_free(kernel);
    blues_problem_free(bare);
    return status != BLUES_OK ? status : blues_source_density(p->source, &p->density);
}

static blues_status_t pose_pulse(scalar_problem *p) {
    draw *d = p->d;
    double coefficients[MAX_ORDER + 1];
    draw_linear(p, coefficients);
    formula *linear = number(p->pool, 0);
    for (int j = 0; j <= p->order; j++) {
        linear = sum(linear, times(coefficients[j] * pow(d->length, j), unknown(p->pool, j)));
    }
    p->equation = linear;
    for (int left = 1 + below(d, 3); left > 0; left--) {
        p->equation = sum(p->equation, draw_monomial(p));
    }
    if (d->log != NULL) {
        (void)fputs("known solution: B * resource, for N's linear part; source: the exact one\n",
                    d->log);
    }
    blues_source_t *resource = NULL;
    blues_status_t status = BLUES_OK;
    for (int left = 1 + below(d, 2); left > 0 && status == BLUES_OK; left--) {
        const double mass = d->size * d->length * signed_decades(d, -1, 0.3);
        status = add_shape(p, 3 * d->length, mass, &resource);
    }
    status = status != BLUES_OK ? status : make_pulse(p, linear, resource);
    blues_source_free(resource);
    return status;
}

// A part of a pulse.
static blues_status_t pose_part(scalar_problem *p, void (*draw_domain)(scalar_problem *p)) {
    TRY(pose_pulse(p));
    draw_domain(p);
    blues_problem_free(p->problem);
    p->problem = NULL;
    return BLUES_OK;
}

static blues_status_t pose_interval(scalar_problem *p) {
    return pose_part(p, draw_interval);
}

static blues_status_t pose_half_line(scalar_problem *p) {
    return pose_part(p, draw_half_line);
}

static blues_status_t set_closure(scalar_problem *p, blues_closure_t closure) {
    if (closure != BLUES_CLOSURE_PIN) {
        return blues_solver_set_closure(p->solver, closure);
    }
    double value = 0;
    TRY(blues_function_eval(p->known.function, 0, 1, &p->d->offset, &value));
    if (p->d->log != NULL) {
        (void)fprintf(p->d->log, "pin: u(%.17g) = %.17g\n", p->d->offset, value);
    }
    return blues_solver_set_pin(p->solver, p->d->offset, value);
}

// The paper's fronts. B * resource has no free mode at either end, so every closure picks it.
static blues_status_t pose_front(scalar_problem *p) {
    draw *d = p->d;
    const double k = decades(d, -1, 0.7);
    const bool is_fisher = below(d, 2) == 0;
    const double share = below(d, 2) == 0 ? 1 : between(d, 0.2, 0.8);
    d->length = k;
    d->size = 1;
    d->offset = k * signed_decades(d, -1, 2);
    p->order = 2;
    p->states[0] = 1;
    p->is_unique = true;
    TRY((is_fisher ? blues_problem_fisher : blues_problem_gradient_squared)(k, &p->problem));
    const blues_closure_t closure = (blues_closure_t)(BLUES_CLOSURE_UPSTREAM + below(d, 3));
    if (d->log != NULL) {
        (void)fprintf(d->log,
                      "N: %s, k = %.17g, closure %d\n"
                      "known solution: B * resource; source: the exact one\n",
                      is_fisher ? "Fisher" : "gradient-squared", k, (int)closure);
    }
    const double widest = fmin(k, closure == BLUES_CLOSURE_TAIL ? 0.5 / k : 0.8);
    blues_source_t *resource = NULL;
    blues_status_t status = add_shape(p, widest, share, &resource);
    status = status != BLUES_OK || share == 1 ? status : add_shape(p, widest, 1 - share, &resource);
    status =
        status != BLUES_OK ? status : blues_approximate(p->problem, resource, &p->known.function);
    status = status != BLUES_OK ? status : blues_exact_source(p->problem, resource, &p->source);
    blues_source_free(resource);
    return status != BLUES_OK ? status : set_closure(p, closure);
}

void attempt_pulse(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_pulse, d, outcome);
}

void attempt_front(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_front, d, outcome);
}

void attempt_interval(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_interval, d, outcome);
}

void attempt_half_line(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_half_line, d, outcome);
}
