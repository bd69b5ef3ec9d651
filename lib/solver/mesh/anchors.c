// Anchors: the places where the solution may be rough, or where a condition needs an edge.
#include "solver/mesh/mesh.h"

#include "solver/base/tuning.h"

static blues_status_t add_all(bl_mesh *mesh, const bl_bvp *bvp, size_t count,
                              const double *places) {
    for (size_t i = 0; i < count; i++) {
        const double z = places[i];
        if (z > bvp->ends[BL_LEFT] && z < bvp->ends[BL_RIGHT]) {
            BL_TRY(bl_doubles_push(&mesh->anchors, z));
        }
    }
    return BLUES_OK;
}

static blues_status_t add_edges_of(bl_mesh *mesh, const bl_bvp *bvp, const blues_function_t *f) {
    return f != NULL ? add_all(mesh, bvp, f->piece_count - 1, f->edges + 1) : BLUES_OK;
}

blues_status_t bl_mesh_anchor(bl_mesh *mesh, const bl_bvp *bvp, const bl_candidate *guess,
                              bl_span *core) {
    bl_doubles *anchors = &mesh->anchors;
    anchors->count = 0;
    BL_TRY(isfinite(bvp->ends[BL_LEFT]) ? bl_doubles_push(anchors, bvp->ends[BL_LEFT]) : BLUES_OK);
    for (int c = 0; c < bvp->layout.components; c++) {
        const blues_function_t *f = guess->shapes_mesh ? guess->unknowns[c].f : NULL;
        BL_TRY(add_edges_of(mesh, bvp, bl_density(bvp, c)));
        if (f != NULL && f->form == BLUES_FORM_CLOSED &&
            (double)f->piece_count <= bl_tuning.most_guess_anchors) {
            BL_TRY(add_edges_of(mesh, bvp, f));
        }
    }
    BL_TRY(bvp->anchors != NULL ? add_all(mesh, bvp, bvp->anchors->count, bvp->anchors->items)
                                : BLUES_OK);
    BL_TRY(add_all(mesh, bvp, bvp->impulses.count, bvp->impulses.places));
    BL_TRY(add_all(mesh, bvp, bvp->conditions.count, bvp->conditions.places));
    if (!bvp->equations.autonomous) {
        BL_TRY(bvp->equations.landmarks(bvp->equations.context, bvp->ends[BL_LEFT],
                                        bvp->ends[BL_RIGHT], anchors));
    }
    BL_TRY(isfinite(bvp->ends[BL_RIGHT]) ? bl_doubles_push(anchors, bvp->ends[BL_RIGHT])
                                         : BLUES_OK);
    BL_TRY(anchors->count == 0 ? bl_doubles_push(anchors, 0) : BLUES_OK);
    bl_doubles_sort_unique(anchors);
    *core = (bl_span){anchors->items[0], anchors->items[anchors->count - 1]};
    return BLUES_OK;
}
