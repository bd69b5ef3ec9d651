// How strongly the modes of the equations are excited at each anchor, as a logarithm that is at
// most 0. A faint anchor needs few pieces around it.
#include "solver/mesh/laying.h"

#include "solver/base/tuning.h"

#include <string.h>

double bl_source_height(const bl_grader *grader, double z) {
    const bl_bvp *bvp = grader->mesh->task.bvp;
    const blues_function_t *f = bl_density(bvp, 0);
    if (f == NULL || bvp->impulses.count > 0 || bvp->layout.components > 1) {
        return 0;
    }
    const size_t piece = bl_function_find(f, z);
    if (piece == 0 || f->edges[piece] != z) {
        return 0;
    }
    const double size = fmax(bl_piece_bound(f, piece - 1), bl_piece_bound(f, piece));
    return size < grader->source_sizes[0] ? log(size / grader->source_sizes[0]) : 0;
}

// Whether a source can only be among the equations' own terms, and has room to fade. A closure
// magnifies the faintest.
static bool has_inner_source(const bl_mesh *mesh) {
    const bl_bvp *bvp = mesh->task.bvp;
    bool is_inner = !bvp->equations.autonomous && bvp->impulses.count == 0 &&
                    bl_ends_closure(mesh->task.ends) == BLUES_CLOSURE_NONE &&
                    isinf(bvp->ends[BL_RIGHT] - bvp->ends[BL_LEFT]);
    for (int e = 0; e < bvp->layout.components; e++) {
        is_inner = is_inner && bl_density(bvp, e) == NULL;
    }
    return is_inner && mesh->anchors.count > 2 &&
           (double)mesh->anchors.count <= bl_tuning.most_frozen_anchors;
}

// Such a source shows in what `start` leaves of the equations on either side of an anchor.
static blues_status_t lower_to_residual(bl_mesh *mesh, const bl_candidate *start) {
    const bl_bvp *bvp = mesh->task.bvp;
    const bl_shape *shape = mesh->task.shape;
    const double *anchors = mesh->anchors.items;
    const size_t n = 2 * (mesh->anchors.count - 1);
    BL_TRY(bl_reserve(&mesh->point.items, &mesh->point.capacity,
                      n * (size_t)(1 + shape->components + shape->variables), sizeof(double)));
    double *z = mesh->point.items;
    double *jets = z + n;
    double *values = jets + (size_t)shape->variables * n;
    for (size_t i = 0; i < n; i++) {
        const double own = anchors[(i + 1) / 2];
        z[i] = own + bl_tuning.residual_offset * (anchors[i / 2 + 1 - i % 2] - own);
    }
    BL_TRY(bl_candidate_jets(start, shape, n, z, jets));
    BL_TRY(bvp->equations.eval(bvp->equations.context, n, z, jets, values, NULL));
    double *shares = memset(z, 0, mesh->anchors.count * sizeof *z);
    bool is_seen = false;
    for (int e = 0; e < shape->components; e++, values += n) {
        double largest = 0;
        for (size_t i = 0; i < n; i++) {
            largest = fmax(largest, fabs(values[i]));
        }
        for (size_t i = 0; isnormal(largest) && i < n; i++) {
            shares[(i + 1) / 2] = fmax(shares[(i + 1) / 2], fabs(values[i]) / largest);
            is_seen = true;
        }
    }
    for (size_t i = 0; is_seen && i < mesh->anchors.count; i++) {
        for (size_t k = 0; k < bvp->conditions.count; k++) {
            shares[i] = bvp->conditions.places[k] == anchors[i] ? 1 : shares[i];
        }
        mesh->heights.items[i] = log(fmax(shares[i], DBL_MIN));
    }
    return BLUES_OK;
}

// Each anchor also feels the modes that its neighbours excite.
static void spread(bl_mesh *mesh) {
    const double *anchors = mesh->anchors.items;
    double *heights = mesh->heights.items;
    double decays[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_outline *outline = bl_ends_outline(mesh->task.ends, side);
        decays[side] = outline->infinite ? outline->mode_decay : 0;
    }
    for (size_t i = 1; i < mesh->anchors.count; i++) {
        const double fall = decays[BL_RIGHT] * (anchors[i] - anchors[i - 1]);
        heights[i] = fmax(heights[i], heights[i - 1] - fall);
    }
    for (size_t i = mesh->anchors.count - 1; i > 0; i--) {
        const double fall = decays[BL_LEFT] * (anchors[i] - anchors[i - 1]);
        heights[i - 1] = fmax(heights[i - 1], heights[i] - fall);
    }
}

blues_status_t bl_find_heights(const bl_grader *grader, const bl_candidate *start) {
    bl_mesh *mesh = grader->mesh;
    mesh->heights.count = 0;
    for (size_t i = 0; i < mesh->anchors.count; i++) {
        BL_TRY(bl_doubles_push(&mesh->heights, bl_source_height(grader, mesh->anchors.items[i])));
    }
    BL_TRY(mesh->task.is_draft && has_inner_source(mesh) ? lower_to_residual(mesh, start)
                                                         : BLUES_OK);
    spread(mesh);
    return BLUES_OK;
}
