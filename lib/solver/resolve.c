// Solving on the coarse rule, until the mesh seems to resolve the iterate.
#include "solver/run.h"

#include "solver/base/tuning.h"

#include <string.h>

// A far cut starts short, and is lengthened before any fine solve, if its error stands out from the
// indicator's. On a first attempt that need not wait for a good mesh.
static blues_status_t plan_extensions(bl_run *run, double indicated, double *cut_errors,
                                      double *extensions) {
    const double tolerance = run->task.tolerance;
    const bool can_tell =
        indicated <= tolerance ||
        indicated < (run->is_hurried ? bl_tuning.rough_indicator : bl_tuning.loosest_newton);
    const double allowed =
        fmax(bl_tuning.cut_contrast * indicated, bl_tuning.minor_share * tolerance);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT && can_tell && !bl_ends_have_rates(run->ends);
         side++) {
        double error = 0;
        double rows[BL_STATE_ROOM];
        BL_TRY(
            bl_ends_measure_cut(run->ends, &run->system, run->newton.iterate, side, &error, rows));
        if (error > allowed) {
            run->mesh_failed = true;
            BL_TRY(bl_ends_mend(run->ends, &run->system, run->newton.iterate, side, error,
                                &extensions[side]));
            // What a longer tail did not cure may be a wide piece's error, which a fast mode
            // carries to the cut undamped.
            if (error > cut_errors[side] / 2 && error < bl_tuning.cut_magnification * indicated) {
                bl_mesh_suspect(&run->mesh, 1);
            }
        }
        cut_errors[side] = error > allowed ? error : INFINITY;
    }
    return BLUES_OK;
}

void bl_sharpen(bl_run *run) {
    bl_collocation_sharpen(&run->system, run->newton.iterate, run->estimator.coarse);
    memcpy(run->newton.iterate, run->estimator.coarse,
           bl_vector_length(&run->system, bl_node_count(&run->system)) * sizeof(double));
}

// What an error on the mesh's own rule would be on the rule in hand, if errors fall geometrically
// with the degree.
static double on_this_rule(const bl_run *run, double error) {
    const int order = run->shape.highest_order;
    return run->rule == run->mesh.task.rule
               ? error
               : pow(error, (double)(run->rule->nodes.count + order) /
                                (run->mesh.task.rule->nodes.count + order));
}

// Whether the solution from which the iterate was sharpened was already good enough.
static bool confirms_coarse(const bl_run *run) {
    const bl_collocation *system = &run->system;
    system->kernels->add(bl_vector_length(system, bl_node_count(system)), run->newton.iterate, -1,
                         run->estimator.coarse, run->newton.trial);
    return bl_tuning.gap_margin * bl_collocation_norm(system, run->newton.trial) <=
           bl_tuning.rounding_share * run->task.tolerance;
}

// Newton's method, and then the indicator, with which it records the pieces.
static blues_status_t correct(bl_run *run, bool is_patient, double *error) {
    const double tolerance = run->task.tolerance;
    do {
        BL_TRY(bl_correct(run,
                          fmin(bl_tuning.coarse_newton_share * tolerance, bl_tuning.loosest_newton),
                          is_patient));
        // Pieces near the tolerance are split only along with one that is past it.
        bl_mesh_clear_records(&run->mesh);
        *error = bl_mesh_indicate(&run->mesh, &run->system, run->newton.iterate,
                                  on_this_rule(run, bl_tuning.part_share * tolerance));
    } while (run->is_cut_short && *error <= tolerance);
    return BLUES_OK;
}

blues_status_t bl_resolve(bl_run *run, bool is_patient) {
    const double tolerance = run->task.tolerance;
    double cut_errors[2] = {INFINITY, INFINITY};
    bool has_climbed = false;
    for (;;) {
        double error = 0;
        double extensions[2] = {0};
        BL_TRY(correct(run, is_patient, &error));
        BL_TRY(has_climbed ? BLUES_OK : plan_extensions(run, error, cut_errors, extensions));
        const bool extends = extensions[BL_LEFT] + extensions[BL_RIGHT] > 0;
        if (error <= tolerance && !extends) {
            run->is_sharp = has_climbed && confirms_coarse(run);
            return BLUES_OK;
        }
        has_climbed =
            !extends && run->rule != run->mesh.task.rule && error <= on_this_rule(run, tolerance);
        if (has_climbed) {
            bl_sharpen(run);
            run->rule = run->system.grid.rule;
        } else {
            run->rule = extends ? run->rule : run->mesh.task.rule;
            BL_TRY(bl_run_refine(run, extensions));
        }
    }
}
