#include "solver/path/stage.h"

#include <string.h>

static size_t bytes_of(const bl_snapshot *snapshot) {
    return sizeof *snapshot +
           (snapshot->pieces + 1 + 3 * snapshot->unknowns + 2 * snapshot->length) * sizeof(double);
}

void bl_stage_release(bl_stage *stage) {
    bl_candidate_release(&stage->solution);
    bl_candidate_release(&stage->tangent);
    free(stage->snapshot);
    stage->snapshot = NULL;
}

blues_status_t bl_stage_copy(const bl_stage *from, bl_stage *out) {
    bl_stage_release(out);
    out->orientation = from->orientation;
    BL_TRY(bl_candidate_copy(&from->solution, from->solution.count, &out->solution));
    BL_TRY(bl_candidate_copy(&from->tangent, from->tangent.count, &out->tangent));
    if (from->snapshot != NULL) {
        out->snapshot = bl_allocate(1, bytes_of(from->snapshot));
        if (out->snapshot == NULL) {
            return bl_out_of_memory();
        }
        memcpy(out->snapshot, from->snapshot, bytes_of(from->snapshot));
    }
    return BLUES_OK;
}

blues_status_t bl_stage_snap(bl_stage *stage, const bl_collocation *system, const double *solution,
                             const double *tangent, size_t laid_pieces) {
    const size_t unknowns = (size_t)system->shape->unknowns;
    const size_t length = bl_vector_length(system, bl_node_count(system));
    const bl_snapshot head = {system->grid.rule, system->grid.pieces, laid_pieces, unknowns,
                              length};
    free(stage->snapshot);
    bl_snapshot *snapshot = stage->snapshot = bl_allocate(1, bytes_of(&head));
    if (snapshot == NULL) {
        return bl_out_of_memory();
    }
    *snapshot = head;
    memcpy(snapshot->numbers, system->grid.edges, (head.pieces + 1) * sizeof(double));
    memcpy(bl_snapshot_least_scales(snapshot), system->least_scales, unknowns * sizeof(double));
    memcpy(bl_snapshot_sizes(snapshot, BL_SOLUTION), system->sizes, unknowns * sizeof(double));
    memcpy(bl_snapshot_vector(snapshot, BL_SOLUTION), solution, length * sizeof(double));
    memcpy(bl_snapshot_vector(snapshot, BL_TANGENT), tangent, length * sizeof(double));
    return bl_collocation_measure(system, tangent, bl_snapshot_sizes(snapshot, BL_TANGENT))
               ? BLUES_OK
               : BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the path has no tangent");
}

double bl_stage_size(const bl_stage *stage, int unknown) {
    return stage->snapshot != NULL ? bl_snapshot_sizes(stage->snapshot, BL_SOLUTION)[unknown]
                                   : bl_candidate_size(&stage->solution, unknown);
}
