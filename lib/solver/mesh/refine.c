// The one policy of refinement: what each record does to its piece.
#include "solver/mesh/laying.h"

#include "solver/base/tuning.h"

static int part_count(const bl_mesh *mesh, const bl_collocation *system, bl_record record) {
    const int terms = (int)fmin(bl_node_count(system), mesh->task.rule->nodes.count) +
                      mesh->task.shape->highest_order;
    const double wanted = record.reason == BL_HIDES_FEATURE
                              ? INFINITY
                              : bl_tuning.split_margin * pow(record.excess, 1.0 / terms);
    return (int)ceil(fmin(wanted, bl_tuning.most_parts));
}

static bool is_too_thin(const bl_collocation *system, double z, double width) {
    return width < bl_tuning.thinnest_in_ulps * DBL_EPSILON * fabs(z) ||
           width < bl_tuning.thinnest_piece * system->frame->length;
}

// An end that is split again and again is singular, and gets a geometric mesh, ever deeper.
static blues_status_t grade_to_end(bl_mesh *mesh, const bl_collocation *system, bl_side side,
                                   double width) {
    const double end = system->bvp->ends[side];
    const double depth = fmin(ldexp(1, mesh->end_splits[side]++ - 2), bl_tuning.deepest_grading);
    for (int i = 1; i <= depth && !is_too_thin(system, end, width); i++) {
        width /= bl_tuning.power_widening;
        BL_TRY(bl_push_edge(mesh, &mesh->next, end - bl_outwards(side) * width));
    }
    return BLUES_OK;
}

static blues_status_t split_piece(bl_mesh *mesh, const bl_collocation *system, size_t piece) {
    const bl_record record = mesh->records[piece];
    const double left = system->grid.edges[piece];
    const double width = system->grid.widths[piece];
    if (is_too_thin(system, left, width)) {
        return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                       "the solution cannot be resolved near %s = %.15g, where it or a coefficient "
                       "may be singular",
                       system->bvp->names.variable, left);
    }
    const int parts = part_count(mesh, system, record);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bool is_last = system->grid.edges[piece + side] == system->bvp->ends[side];
        BL_TRY(is_last ? grade_to_end(mesh, system, side, width / parts) : BLUES_OK);
    }
    for (int part = 1; part < parts; part++) {
        BL_TRY(bl_push_edge(mesh, &mesh->next, left + width * part / parts));
    }
    return record.reason != BL_HIDES_FEATURE ? bl_add_absorbers(mesh, system, piece) : BLUES_OK;
}

// Pieces that start as wide as the last one and then widen; refinement mends any that are too wide.
static blues_status_t extend(bl_mesh *mesh, const bl_collocation *system, bl_side side,
                             double extension) {
    const double span = bl_mesh_end(system, BL_RIGHT) - bl_mesh_end(system, BL_LEFT);
    const double widening =
        extension > 4 * span ? bl_tuning.power_widening : bl_tuning.extension_widening;
    const double first = fmax(system->grid.widths[side == BL_LEFT ? 0 : system->grid.pieces - 1],
                              fmin(1e-2 * extension, span));
    const int count = (int)ceil(log1p((widening - 1) * extension / first) / log(widening));
    for (int i = 1; i <= count; i++) {
        const double distance = extension * (pow(widening, i) - 1) / (pow(widening, count) - 1);
        BL_TRY(bl_push_edge(mesh, &mesh->next,
                            bl_mesh_end(system, side) + bl_outwards(side) * distance));
    }
    return BLUES_OK;
}

blues_status_t bl_mesh_refine(bl_mesh *mesh, const bl_collocation *system,
                              const double *extensions) {
    bl_favour_turning_points(mesh, system);
    mesh->next.count = 0;
    BL_TRY(bl_push_edge(mesh, &mesh->next, bl_mesh_end(system, BL_LEFT)));
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        BL_TRY(mesh->records[piece].excess > 1 ? split_piece(mesh, system, piece) : BLUES_OK);
        BL_TRY(bl_push_edge(mesh, &mesh->next, system->grid.edges[piece + 1]));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(extensions[side] > 0 ? extend(mesh, system, side, extensions[side]) : BLUES_OK);
    }
    bl_doubles_sort_unique(&mesh->next);
    return bl_mesh_adopt(mesh);
}

blues_status_t bl_mesh_spread(bl_mesh *mesh) {
    const size_t parts = BL_FEWEST_LANES / (mesh->edges.count - 1);
    mesh->next.count = 0;
    for (size_t i = 0; i < BL_FEWEST_LANES; i++) {
        const double *own = mesh->edges.items + i / parts;
        BL_TRY(bl_doubles_push(&mesh->next,
                               own[0] + (own[1] - own[0]) * (double)(i % parts) / (double)parts));
    }
    BL_TRY(bl_doubles_push(&mesh->next, mesh->edges.items[mesh->edges.count - 1]));
    bl_doubles_sort_unique(&mesh->next);
    return bl_mesh_adopt(mesh);
}

bool bl_mesh_is_crowded(const bl_mesh *mesh, bl_side side) {
    const double end = mesh->task.bvp->ends[side];
    const double next = mesh->edges.items[side == BL_LEFT ? 1 : mesh->edges.count - 2];
    return fabs(end - next) < bl_tuning.crowded_piece * fabs(end);
}
