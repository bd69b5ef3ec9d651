// Two paths from an easy problem, at t = 0, to the user's, at t = 1.
#include "solver/run.h"

// Stages only have to stay on the path.
static const double stage_tolerance = 1e-5;
// A stage may be this short, as a fraction of the way so far, or of the whole way.
static const double shortest_relative_stage = 2e-3;
static const double shortest_stage = 1e-9;
static const bl_patience stage_patience = {.max_steps = 12, .min_damping = 0.2};

typedef struct path {
    void (*deform)(bl_run *run, const struct path *path, double t);
    // The size of the added term at t = 0.
    double strength;
    // The logarithm of the factor by which a viscosity falls.
    double fall;
    // The pin's value at t = 0 and t = 1.
    double pins[2];
} path;

// A larger highest derivative widens every layer and makes the equation nearly linear.
static void deform_viscosity(bl_run *run, const path *p, double t) {
    run->system.added[run->system.op->order] = p->strength * (exp(-p->fall * t) - exp(-p->fall));
}

// The origin solves the problem exactly once its own residual is added to the source. A restoring
// term towards it keeps the first stages regular.
static void deform_residual(bl_run *run, const path *p, double t) {
    run->leftover = 1 - t;
    run->system.added[0] = p->strength * (1 - t) * (1 - t);
    run->system.pin.value = t < 1 ? p->pins[0] + t * (p->pins[1] - p->pins[0]) : p->pins[1];
}

blues_status_t bl_deform_density(bl_run *run) {
    bl_system *system = &run->system;
    const size_t n = bl_node_slots(system);
    for (int j = 0; j <= system->mesh.order; j++) {
        BL_TRY(bl_start_eval(&run->origin, j, n, system->z, system->jets + (size_t)j * n));
    }
    BL_TRY(bl_operator_eval(system->op, n, system->z, system->jets, system->scratch, NULL));
    for (size_t i = 0; i < n; i++) {
        system->density[i] += run->leftover * (system->scratch[i] - system->density[i]) +
                              system->added[0] * system->jets[i];
    }
    // An origin with an edge at a point mass is taken to carry it already.
    const blues_function_t *f = run->origin.f;
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        const double z = system->mesh.edges[piece + 1];
        if (system->masses[piece] != 0 && (f == NULL || f->edges[bl_function_find(f, z)] != z)) {
            system->masses[piece] *= 1 - run->leftover;
        }
    }
    return BLUES_OK;
}

// Replaces *reached by the solution of the deformed problem, starting from it or from the origin.
static blues_status_t solve_stage(bl_run *run, blues_function_t **reached) {
    const bool is_first = *reached == NULL;
    const bl_start start =
        is_first ? run->origin : (bl_start){.f = *reached, .weight = 1, .shapes_mesh = true};
    blues_function_t *next = NULL;
    BL_TRY(bl_lay_first_mesh(run, &start));
    BL_TRY(bl_load(run, &start));
    BL_TRY(bl_resolve(run, is_first ? bl_full_patience : stage_patience));
    // Only for its refusal of a stage that has jumped across a pole.
    bool marked = false;
    BL_TRY(bl_mark_hidden_switches(run, &marked));
    BL_TRY(bl_export(run, INFINITY, &next));
    blues_function_free(*reached);
    *reached = next;
    return BLUES_OK;
}

static blues_status_t follow(bl_run *run, const path *p, blues_function_t **out) {
    const double tolerance = run->tolerance;
    run->tolerance = fmax(tolerance, stage_tolerance);
    p->deform(run, p, 0);
    blues_status_t status = solve_stage(run, out);
    double t = 0;
    double stride = 0.125;
    while (status == BLUES_OK && t < 1) {
        const double next = fmin(1, t + stride);
        p->deform(run, p, next);
        status = solve_stage(run, out);
        if (status == BLUES_OK) {
            stride *= 1.7;
            t = next;
        } else if (status == BLUES_ERROR_NO_CONVERGENCE &&
                   next - t > shortest_stage + shortest_relative_stage * fmin(t, 1 - t)) {
            stride = (next - t) / 3;
            status = BLUES_OK;
        }
    }
    p->deform(run, p, 1);
    run->tolerance = tolerance;
    if (status == BLUES_ERROR_NO_CONVERGENCE) {
        return BL_FAIL(status,
                       "%s, and continuation from an easier problem stopped %.0f%% of the way",
                       blues_error_message(), floor(100 * t));
    }
    return status;
}

// The Jacobian at the origin, in units of the highest derivative.
typedef struct {
    double sign;
    double least_leading;
    double largest;
} stiffness;

static blues_status_t measure_stiffness(bl_run *run, stiffness *out) {
    bl_system *system = &run->system;
    bool finite = false;
    BL_TRY(bl_lay_first_mesh(run, &run->origin));
    BL_TRY(bl_load(run, &run->origin));
    BL_TRY(bl_system_evaluate(system, &system->iterate, true, &finite));
    const size_t n = bl_node_slots(system);
    const int order = system->mesh.order;
    *out = (stiffness){.least_leading = INFINITY};
    for (int j = 0; finite && j <= order; j++) {
        const double size = system->kernels->largest(n, system->jacobian + (size_t)j * n);
        out->largest = fmax(out->largest, size * pow(system->length, order - j));
    }
    for (size_t i = 0; finite && i < n; i++) {
        const double leading = system->jacobian[(size_t)order * n + i];
        out->sign += leading;
        out->least_leading = fmin(out->least_leading, fabs(leading));
    }
    // The terms that the origin leaves unbalanced count as well.
    const double residual = finite ? system->kernels->largest(n, system->forcing.nodes) : 0;
    out->largest = fmax(out->largest, residual * pow(system->length, order) / bl_scale(system));
    out->largest = out->largest > 0 ? out->largest : 1;
    out->sign = out->sign < 0 ? -1 : 1;
    return BLUES_OK;
}

blues_status_t bl_continue_viscosity(bl_run *run, blues_function_t **out) {
    stiffness s;
    BL_TRY(measure_stiffness(run, &s));
    const double strength = 4 * s.largest;
    const path p = {.deform = deform_viscosity,
                    .strength = s.sign * strength,
                    .fall = fmax(2, fmin(30, 1 + log(strength / s.least_leading)))};
    return follow(run, &p, out);
}

blues_status_t bl_continue_residual(bl_run *run, blues_function_t **out) {
    const bl_system *system = &run->system;
    const int order = system->op->order;
    path p = {.deform = deform_residual, .pins = {0, system->pin.value}};
    if (system->pin.active) {
        BL_TRY(bl_start_eval(&run->origin, 0, 1, &system->pin.z, &p.pins[0]));
    }
    // A tail's conditions hold only for N's own rates, so there nothing is added.
    if (!run->tails[BL_LEFT].infinite && !run->tails[BL_RIGHT].infinite) {
        stiffness s;
        BL_TRY(measure_stiffness(run, &s));
        p.strength = (order == 2 ? -s.sign : s.sign) * s.largest * pow(system->length, -order);
    }
    return follow(run, &p, out);
}
