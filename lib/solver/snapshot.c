// Between the snapshots of stages and the run.
#include "solver/glide.h"

#include "solver/base/tuning.h"

#include <string.h>

static bool has_mesh(const bl_snapshot *snapshot, const bl_rule *rule, size_t pieces,
                     const double *edges) {
    bool is_same = snapshot->rule == rule && snapshot->pieces == pieces;
    for (size_t i = 0; is_same && i <= pieces; i++) {
        is_same = snapshot->numbers[i] == edges[i];
    }
    return is_same;
}

// Between the stages of a path, only the last condition moves.
static bool is_in_hand(const bl_run *run, const bl_bvp *bvp, const bl_snapshot *snapshot) {
    const bl_grid *grid = &run->system.grid;
    const size_t last = bvp->conditions.count - 1;
    return run->has_iterate && run->task.bvp == bvp &&
           has_mesh(snapshot, grid->rule, grid->pieces, grid->edges) &&
           grid->edges[run->system.rows.edges[bl_ends_row_of(run->ends, last)]] ==
               bvp->conditions.places[last];
}

blues_status_t bl_run_return_to(bl_run *run, const bl_bvp *bvp, double tolerance,
                                const bl_stage *stage) {
    bl_snapshot *snapshot = stage->snapshot;
    if (!is_in_hand(run, bvp, snapshot)) {
        BL_TRY(bl_run_take_up(run, bvp, tolerance, &stage->solution));
        BL_TRY(bl_run_resume(run, snapshot->rule, snapshot->pieces, snapshot->numbers,
                             &stage->solution));
    }
    for (int u = 0; u < run->shape.unknowns; u++) {
        bl_collocation_set_least_scale(&run->system, u, bl_snapshot_least_scales(snapshot)[u]);
    }
    return BLUES_OK;
}

blues_status_t bl_run_unpack(bl_run *run, const bl_bvp *bvp, bl_stage *stage) {
    if (!bl_is_packed(stage)) {
        return BLUES_OK;
    }
    BL_TRY(bl_run_return_to(run, bvp, bl_tuning.branch_tolerance, stage));
    for (bl_stage_part part = BL_SOLUTION; part <= BL_TANGENT; part++) {
        BL_TRY(bl_export_components(run, bl_snapshot_vector(stage->snapshot, part),
                                    bl_part_of(stage, part)));
    }
    return BLUES_OK;
}

blues_status_t bl_run_pack(bl_run *run, const double *tangent, int orientation, size_t laid_pieces,
                           bl_stage *out) {
    BL_TRY(bl_export_constants(run, run->newton.iterate, &out->solution));
    BL_TRY(bl_export_constants(run, tangent, &out->tangent));
    for (int c = 0; c < run->shape.components; c++) {
        out->solution.unknowns[c].least_scale = run->system.least_scales[c];
    }
    out->solution.shapes_mesh = true;
    out->orientation = orientation;
    return bl_stage_snap(out, &run->system, run->newton.iterate, tangent, laid_pieces);
}

static void add_snapshot(bl_run *run, const bl_stage *stage, const double *weights) {
    bl_snapshot *snapshot = stage->snapshot;
    const double factors[] = {weights[BL_SOLUTION],
                              weights[BL_TANGENT] * stage->tangent.unknowns[0].weight};
    for (bl_stage_part part = BL_SOLUTION; part <= BL_TANGENT; part++) {
        run->system.kernels->add(snapshot->length, run->newton.iterate, factors[part],
                                 bl_snapshot_vector(snapshot, part), run->newton.iterate);
    }
}

static blues_status_t add_functions(bl_run *run, size_t length, bl_stage *stage,
                                    const double *weights) {
    for (bl_stage_part part = BL_SOLUTION; part <= BL_TANGENT; part++) {
        BL_TRY(bl_collocation_load(&run->system, bl_part_of(stage, part), run->newton.step));
        run->system.kernels->add(length, run->newton.iterate, weights[part], run->newton.step,
                                 run->newton.iterate);
    }
    return BLUES_OK;
}

blues_status_t bl_run_blend(bl_run *run, const bl_bvp *bvp, double tolerance,
                            const bl_blend *blend) {
    const bl_snapshot *own = blend->stages[0]->snapshot;
    bl_stage *other = blend->stages[1];
    const bool is_foreign =
        other != NULL && !has_mesh(other->snapshot, own->rule, own->pieces, own->numbers);
    BL_TRY(is_foreign ? bl_run_unpack(run, bvp, other) : BLUES_OK);
    BL_TRY(bl_run_return_to(run, bvp, tolerance, blend->stages[0]));
    memset(run->newton.iterate, 0, own->length * sizeof(double));
    add_snapshot(run, blend->stages[0], blend->weights[0]);
    if (other != NULL && !is_foreign) {
        add_snapshot(run, other, blend->weights[1]);
    }
    return is_foreign ? add_functions(run, own->length, other, blend->weights[1]) : BLUES_OK;
}
