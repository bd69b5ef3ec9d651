// One call of blues_solve, and its stages.
#ifndef BL_SOLVER_RUN_H
#define BL_SOLVER_RUN_H

#include "function/builder/builder.h"
#include "problem/closure.h"
#include "solver/solver.h"
#include "solver/collocation/collocation.h"

// The function offset + weight f, continued as a constant outside the domain of f.
typedef struct {
    // NULL is 0.
    blues_function_t *f;
    double weight;
    double offset;
    // Whether f resembles the solution closely enough to show where the mesh must be fine.
    bool shapes_mesh;
} bl_start;

// An infinite end, where the mesh stops and the linearised equation takes over.
typedef struct {
    bool infinite;
    double outwards;
    double state;
    // Whether the operator's modes out there differ from their limit; if so, how far the mesh must
    // go.
    bool is_irregular;
    double surveyed_reach;
    // The source beyond the mesh.
    size_t source_term_count;
    const bl_term *source_terms;
    // The slowest decay of a kept mode, and of the source; INFINITY if there is none.
    double mode_decay;
    double source_decay;
    // The decay of the mode that a closure excludes, or 0: errors grow inwards at this rate.
    double growth;
    // The decay of the neglected nonlinear terms, less that growth.
    double net_decay;
    // Whether the terms in the workspace continue the iterate, and how far from the state they end.
    bool is_current;
    double drift;
    // The largest truncation error at which another correction of the tail is tried.
    double correctable;
    int extensions;
    double last_extension;
} bl_tail;

// Why Newton's method last failed.
typedef struct {
    bool singular;
    // N or its Jacobian was not finite, at z and u.
    bool undefined;
    double z;
    double u;
} bl_setback;

typedef enum { BL_LINEARITY_UNKNOWN, BL_LINEAR, BL_NONLINEAR } bl_linearity;

typedef struct {
    blues_solver_t *solver;
    bl_workspace *workspace;
    const blues_problem_t *problem;
    // What `problem` points to once its ends have been surveyed. It holds no references.
    blues_problem_t surveyed;
    bl_end_plan plan;
    bl_tail tails[2];
    bl_system system;
    // Whether the system holds an iterate on the whole mesh.
    bool has_iterate;
    // The rule that Newton's method runs on; the next finer one checks and improves its answer.
    const bl_rule *rule;
    // What the mesh is adapted to: the user's tolerance, or a looser one during continuation.
    double tolerance;
    // Where the current attempt began, and the share of its residual that continuation leaves in.
    bl_start origin;
    double leftover;
    // The lowest degree of N past 1: INFINITY for a linear polynomial, and 2 if it is not known.
    double nonlinear_degree;
    bl_linearity linearity;
    bl_setback setback;
    // Whether the mesh, and not Newton's method, ended the last attempt.
    bool mesh_failed;
    size_t max_pieces;
    size_t max_steps;
    // Evaluations of a piece that the default limits still allow.
    double work_left;
} bl_run;

// The parts of the error, each relative to bl_scale.
typedef struct {
    double discretisation;
    double rounding;
    double truncation[2];
    double conditioning;
    // False while the mesh is too coarse for the estimate to be trusted.
    bool is_resolved;
    // Whether the solution has a kink or a root, at which the Jacobian may misjudge errors.
    bool is_rough;
} bl_estimate;

static inline double bl_mesh_end(const bl_run *run, bl_side side) {
    return run->system.mesh.edges[side == BL_LEFT ? 0 : run->system.mesh.pieces];
}

// An error relative to bl_scale, as the report gives it: relative to max(1, max |u|).
static inline double bl_reported_error(const bl_system *system, double error) {
    return error * bl_scale(system) / fmax(1, system->size);
}

// Settles for an absolute error of `noise`, as far as the bound on max(1, max |u|) allows. False if
// that changes nothing.
static inline bool bl_allow_noise(bl_run *run, double noise) {
    const double scale = fmin(1, 4 * noise / run->solver->settings.tolerance);
    const bool helps = scale > bl_scale(&run->system);
    run->system.least_scale = helps ? scale : run->system.least_scale;
    return helps;
}

// Such a problem has one solution, however fast errors grow in it.
static inline bool bl_is_initial_value_problem(const bl_run *run) {
    const bl_boundary *ends = run->problem->ends;
    return ends[BL_LEFT].count == run->system.op->order ||
           ends[BL_RIGHT].count == run->system.op->order;
}

// limits.c

void bl_set_limits(bl_run *run);
blues_status_t bl_check_pieces(const bl_run *run, size_t pieces, double z);
// Appends an edge to a mesh that is being laid, within that limit.
blues_status_t bl_push_edge(const bl_run *run, bl_doubles *edges, double z);
// Counts a Newton step that changed the iterate by `change`, and reports progress.
blues_status_t bl_count_step(bl_run *run, double change);

// guess.c

// The automatic first guess. The caller frees out->f.
blues_status_t bl_guess(const bl_run *run, bl_start *out);
// Sets values[i] to a derivative of `start` at z[i]; the arrays differ.
blues_status_t bl_start_eval(const bl_start *start, int derivative, size_t n, const double *z,
                             double *values);

// survey.c

// For an operator that depends on z: finds the irregular tails, and plans the ends again.
blues_status_t bl_survey_tails(bl_run *run);

// first_mesh.c and shaping.c; each leaves its mesh in workspace->next_edges

// Sets workspace->anchors alone.
blues_status_t bl_collect_anchors(const bl_run *run);
blues_status_t bl_lay_first_mesh(bl_run *run, const bl_start *start);
// Splits pieces until they resolve `f`.
blues_status_t bl_shape_mesh(bl_run *run, const blues_function_t *f);

// refine.c

// For each piece, an estimate of the error in u left by the polynomial v.
void bl_indicate(const bl_system *system, const bl_unknowns *v, double *out);

// Splits the pieces whose marks exceed 1, lengthens the ends, and carries the iterate over.
blues_status_t bl_refine(bl_run *run, const double *extensions);

// stiffness.c

// If a marked piece is stiff and holds a turning point, marks only such pieces, with INFINITY.
void bl_favour_turning_points(bl_system *system);
// Marks the pieces on a closure's plateau that are too wide to let its mode grow as it should.
bool bl_mark_hidden_growth(bl_run *run);
// Appends to workspace->next_edges, in any order, edges that stop fast modes entering a stiff
// piece.
blues_status_t bl_add_dampers(const bl_run *run, size_t piece);

// switches.c

// Marks the pieces that cross a switch of the operator unseen, and if so sets *marked. Fails
// with BLUES_ERROR_NO_CONVERGENCE if the iterate crosses a pole.
blues_status_t bl_mark_hidden_switches(bl_run *run, bool *marked);

// transfer.c

// Poses the system on workspace->next_edges, and loads `start` as its iterate.
blues_status_t bl_load(bl_run *run, const bl_start *start);
// Appends the iterate's pieces.
void bl_export_pieces(const bl_system *system, bl_builder *builder);
// Appends its tail, if that end is infinite.
blues_status_t bl_export_tail(bl_run *run, bl_side side, bl_builder *builder);
// The iterate as a function, with its tails.
blues_status_t bl_export(bl_run *run, double error, blues_function_t **out);

// tail.c

blues_status_t bl_prepare_tails(bl_run *run);
// Sets workspace->responses[side] to the linear response to the source, with no corrections.
blues_status_t bl_reset_response(bl_run *run, bl_side side);
// Sets the system's conditions for a mesh that ends at z.
void bl_set_end_rows(bl_run *run, bl_side side, double z);
// Brings the drift and workspace->tails[side], the decaying terms, up to the iterate.
blues_status_t bl_continue_tail(bl_run *run, bl_side side);

// correction.c

// How far the mesh should reach beyond the source's last edge at most, or INFINITY.
double bl_longest_tail(const bl_run *run, bl_side side);
// The most by which to lengthen it at once.
double bl_longest_extension(const bl_run *run, bl_side side);
blues_status_t bl_check_closure_holds(const bl_run *run);
// Where a longer mesh would not help, improves the tail and its conditions for the next load.
blues_status_t bl_correct_tail(bl_run *run, bl_side side, double truncation, bool *corrected);

// truncation.c

// Bounds what stopping the mesh neglects: the error in the tail itself, and in each condition.
blues_status_t bl_measure_truncation(bl_run *run, bl_side side, double *in_tail,
                                     double *in_conditions);

// newton.c

typedef struct {
    int max_steps;
    double min_damping;
} bl_patience;

extern const bl_patience bl_full_patience;

// Iterates until the estimated distance to the discrete solution, left in *remaining, is below
// `goal` or is rounding noise. Leaves the Jacobian factorised.
blues_status_t bl_newton(bl_run *run, double goal, bl_patience patience, double *remaining);

// probe.c

// The size of the change that `forcing` makes, left in `next_step`; INFINITY if it is not finite.
double bl_probe_with(const bl_system *system, const bl_forcing *forcing);
// The change that rounding each term once would make. Uses `next_step` and the forcing.
double bl_probe_rounding(bl_system *system);
// The change that a smooth change of the terms by their own size would make, left in `next_step`.
double bl_probe_conditioning(const bl_run *run, bl_system *system);

// estimate.c

// Solves again on the finer rule, and marks the pieces that must be split.
blues_status_t bl_assess(bl_run *run, bl_estimate *out);

// dropped.c

// Conditions that were left out of the system must hold all the same. Adds their misses to *error.
blues_status_t bl_check_dropped_conditions(bl_run *run, double *error);

// adapt.c

// Solves on the coarse rule and refines, until the mesh seems to resolve the iterate.
blues_status_t bl_resolve(bl_run *run, bl_patience patience);
// From `start` to a solution that is verified to be within the tolerance.
blues_status_t bl_attempt(bl_run *run, const bl_start *start, blues_function_t **out);

// diagnose.c

blues_status_t bl_is_linear(bl_run *run, bool *out);
// Whether the Jacobian keeps to within `share` of itself over changes of about `size` in u.
blues_status_t bl_has_constant_slopes(const bl_system *system, double size, double share,
                                      bool *out);
// Compares a user's Jacobian with differences of their operator.
blues_status_t bl_check_jacobian(bl_system *system);
// Notes where the last evaluation was not finite.
void bl_note_undefined(bl_run *run);
// Turns a final BLUES_ERROR_NO_CONVERGENCE into the status of its cause, where one is known.
blues_status_t bl_explain_failure(const bl_run *run);

// continuation.c and march.c: slower ways to a start that Newton's method can finish from

blues_status_t bl_continue_viscosity(bl_run *run, blues_function_t **out);
blues_status_t bl_continue_residual(bl_run *run, blues_function_t **out);
// Adds continuation's share of the origin's residual to the system's density.
blues_status_t bl_deform_density(bl_run *run);
// For a problem whose conditions are all on the left.
blues_status_t bl_march(bl_run *run, blues_function_t **out);

#endif
