// One solve, private to the files of this folder. They pass each room what it needs.
#ifndef BL_SOLVER_RUN_H
#define BL_SOLVER_RUN_H

#include "solver/estimate/estimate.h"
#include "solver/kept.h"
#include "solver/newton/newton.h"
#include "solver/path/path.h"
#include "solver/solver.h"

// Why Newton's method last failed.
typedef struct {
    bool singular;
    // The equations or their Jacobian were not finite, at z and with the first unknown at u.
    bool undefined;
    double z;
    double u;
} bl_setback;

typedef enum { BL_LINEARITY_UNKNOWN, BL_LINEAR, BL_NONLINEAR } bl_linearity;

// A solver keeps its run, and so the rooms' buffers, from one solve to the next.
typedef struct bl_run {
    blues_solver_t *solver;
    bl_collocation system;
    bl_newton newton;
    bl_ends *ends;
    bl_mesh mesh;
    bl_estimator estimator;
    bl_kept kept;

    // The problem in hand, which may be a stage of a path, with its tolerance.
    bl_end_task task;
    bl_shape shape;
    // The rule that Newton's method runs on; the next finer one checks and improves its answer.
    // It may start below the rule that the mesh was laid for.
    const bl_rule *rule;
    // Whether Newton's method holds an iterate on the whole mesh.
    bool has_iterate;
    bl_setback setback;
    // Whether the mesh, and not Newton's method, ended the last attempt.
    bool mesh_failed;
    // Whether z may be measured from each end, and if so whether a mesh has come near to running
    // out of doubles there.
    bool may_recentre[2];
    bool is_crowded[2];
    // Whether an attempt got as far as checking the conditions that were left out.
    bool was_checked;
    // Whether to start from the solver's last solution.
    bool is_warm;
    bl_linearity linearity;
    // A solve's first attempt cuts corners until its first check, which will show if that was
    // wrong.
    bool may_hurry;
    bool is_hurried;
    // What Newton's method last left of the error, and whether it stopped early, as the mesh did
    // not resolve the iterate.
    double remaining;
    bool is_cut_short;
    // Whether the iterate has been sharpened from a solution that it shows to be good enough.
    bool is_sharp;

    // What a full solve is adapted to. It bounds the error over max |u|; a released call may fall
    // back to max(1, max |u|).
    double tolerance;
    bool is_released;
    // Of each unknown: the least scale that noise has forced, the unit that Newton's steps are
    // compared in, and its largest size in this run of Newton's method.
    double noise_scales[BL_STATE_ROOM];
    double step_units[BL_STATE_ROOM];
    double peaks[BL_STATE_ROOM];
    // The size that each one's terms suggest, and how far the iterate has moved since it was found.
    double natural_sizes[BL_STATE_ROOM];
    double drift;

    size_t max_pieces;
    size_t max_steps;
    // Evaluations of a piece that the default limits still allow.
    double work_left;
} bl_run;

static inline bool bl_run_is_spent(const bl_run *run) {
    return run->solver->report.steps >= run->max_steps || run->work_left < 0;
}

// Whether no other way of solving can mend a failure.
static inline bool bl_is_fatal(blues_status_t status) {
    return status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CANCELLED ||
           status == BLUES_ERROR_CALLBACK;
}

// Whether the problem is better solved with z measured from an end.
static inline bool bl_should_recentre(const bl_run *run) {
    return run->is_crowded[BL_LEFT] || run->is_crowded[BL_RIGHT];
}

// run.c

// Readies the solver's run for a problem, and empties the report.
blues_status_t bl_run_begin(blues_solver_t *solver, const bl_bvp *bvp, bool is_released,
                            bl_run **out);
void bl_run_set_limits(bl_run *run, const bl_bvp *bvp);
// Makes `bvp` the problem in hand, with the run's choices, and counts its conditions about `start`.
blues_status_t bl_run_take_up(bl_run *run, const bl_bvp *bvp, double tolerance,
                              const bl_candidate *start);
// Lays a first mesh for it, and loads `start`.
blues_status_t bl_run_lay(bl_run *run, const bl_candidate *start);
// Lays only what the problem itself asks for, and poses nothing.
blues_status_t bl_run_lay_plain(bl_run *run, const bl_candidate *start);
// Takes up an earlier mesh instead. The caller must then set the iterate.
blues_status_t bl_run_resume(bl_run *run, const bl_rule *rule, size_t pieces, const double *edges,
                             const bl_candidate *start);
// Splits the recorded pieces, lengthens the ends, and carries the iterate over.
blues_status_t bl_run_refine(bl_run *run, const double *extensions);

// kept.c

// Takes up the last solve's mesh and sets the iterate, if `start` is its solution and the mesh
// suits the problem in hand. run->kept.was_resumed says whether it did.
blues_status_t bl_resume_kept(bl_run *run, const bl_candidate *start);
// Keeps the coarse solution on a mesh that was taken up. Fails with BLUES_ERROR_NO_CONVERGENCE if
// it is far from its prediction.
blues_status_t bl_keep_iterate(bl_run *run);
// Ends a successful attempt that began with bl_resume_kept.
blues_status_t bl_keep_mesh(bl_run *run, const bl_candidate *solution);

// scales.c

// Sets each unknown's least scale, and gives the size that its terms suggest. Needs the Jacobian
// factorised at x.
void bl_rescale(bl_run *run, const double *x, double *natural);
// Settles for this relative error, as far as the promise allows. False if that changes nothing.
bool bl_allow_noise(bl_run *run, double error);
// A relative error, as the report gives it.
double bl_reported_error(const bl_run *run, double error);

// The largest gap between two solutions of the problem in hand, over each unknown's scale.
blues_status_t bl_relative_distance(const bl_run *run, const bl_candidate *a, const bl_candidate *b,
                                    double *out);

// correct.c

// Reports a Newton step of this relative size. Fails at the limits on work, or if cancelled.
blues_status_t bl_run_count_step(bl_run *run, double size);
// Newton's method on the system as it is posed.
blues_status_t bl_correct(bl_run *run, double goal, bool is_patient);

// diagnose.c

blues_status_t bl_is_linear(bl_run *run, bool *out);
// Whether the Jacobian keeps to within `share` of itself over changes of about `size` in u.
blues_status_t bl_has_constant_slopes(const bl_collocation *system, double size, double share,
                                      bool *out);
// Compares a user's Jacobian with differences of their equations.
blues_status_t bl_check_jacobian(bl_run *run);
// Notes where the last evaluation was not finite.
void bl_note_undefined(bl_run *run);
// Turns a final BLUES_ERROR_NO_CONVERGENCE into the status of its cause, where one is known.
blues_status_t bl_explain_failure(const bl_run *run, const bl_bvp *bvp);

// For a problem that is not one equation with a source.
blues_status_t bl_refuse_solver_pin(void);

// adapt.c

// From `start` to a solution of the problem in hand that is verified to be within the tolerance.
blues_status_t bl_attempt(bl_run *run, const bl_candidate *start, bl_candidate *out);

// resolve.c

// Moves the iterate to the next finer rule, and leaves a copy in the estimator.
void bl_sharpen(bl_run *run);
// Solves on the coarse rule and refines, until the mesh seems to resolve the iterate.
blues_status_t bl_resolve(bl_run *run, bool is_patient);

// stage.c

// A vector as a candidate with no tails: a new one that has only the constants, and then the rest.
blues_status_t bl_export_constants(const bl_run *run, const double *x, bl_candidate *out);
blues_status_t bl_export_components(const bl_run *run, const double *x, bl_candidate *out);
// The run as the driver of a path.
bl_driver bl_run_driver(bl_run *run);

// search.c

// The user's guess: `values` has every unknown, and 0 for those that are not given.
typedef struct {
    bl_candidate values;
    bool is_given[BL_STATE_ROOM];
    bool has_function;
} bl_seed;

// `guess` may be NULL. Release out->values even if this fails.
blues_status_t bl_seed_read(const blues_solver_t *solver, const bl_layout *layout,
                            const bl_values *guess, bl_seed *out);

bool bl_has_warm_start(const bl_run *run, const bl_bvp *bvp);
// Whether a warm start that ended so is followed by other starts. If it is, forgets what it cost.
bool bl_goes_on_cold(bl_run *run, const bl_bvp *bvp, blues_status_t status);

// Tries starts and paths, in turn or only the first, on the square problem that is in hand.
blues_status_t bl_try_starts(bl_run *run, const bl_seed *seed, bool is_thorough, bl_candidate *out);

// count.c

// Whether nothing in `bvp` fixes where its solution lies.
bool bl_has_free_shift(const bl_run *run, const bl_bvp *bvp);
// Makes `bvp` square, by fixing a free shift or by choosing spare conditions, and searches.
blues_status_t bl_count_and_solve(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                  bl_candidate *out);

// hard_end.c

// The same, and again in other ways if a finite end was too hard.
blues_status_t bl_solve_with_hard_ends(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                       bl_candidate *out);

#endif
