// The mesh and its records.
#include "solver/mesh/laying.h"

#include "solver/base/tuning.h"

void bl_mesh_release(bl_mesh *mesh) {
    free(mesh->edges.items);
    free(mesh->anchors.items);
    free(mesh->heights.items);
    free(mesh->next.items);
    free(mesh->pending.items);
    free(mesh->point.items);
    free(mesh->arena.memory);
}

blues_status_t bl_push_edge(const bl_mesh *mesh, bl_doubles *edges, double z) {
    if (edges->count > mesh->task.max_pieces) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the mesh needs more than the limit of %zu pieces, reached near %s = %g; "
                       "loosen the tolerance, or raise the limit with blues_solver_set_max_pieces",
                       mesh->task.max_pieces, mesh->task.bvp->names.variable, z);
    }
    return bl_doubles_push(edges, z);
}

static void lay_out(void *owner, bl_arena *from) {
    bl_mesh *mesh = owner;
    mesh->records = bl_take(from, mesh->edges.count * sizeof(bl_record) / sizeof(double));
    mesh->scratch = bl_take(from, mesh->edges.count + BL_MOST_LANES);
}

blues_status_t bl_mesh_adopt(bl_mesh *mesh) {
    const bl_doubles former = mesh->edges;
    mesh->edges = mesh->next;
    mesh->next = former;
    return bl_arena_fill(&mesh->arena, lay_out, mesh);
}

void bl_mesh_clear_records(bl_mesh *mesh) {
    for (size_t piece = 0; piece + 1 < mesh->edges.count; piece++) {
        mesh->records[piece] = (bl_record){0};
    }
}

void bl_mesh_record(bl_mesh *mesh, size_t piece, double excess, bl_reason reason) {
    bl_record *record = &mesh->records[piece];
    record->excess = bl_greater(excess, record->excess);
    record->reason = excess > 1 && reason > record->reason ? reason : record->reason;
}

double bl_mesh_indicate(bl_mesh *mesh, const bl_collocation *system, const double *x,
                        double allowed) {
    const bl_grid *grid = &system->grid;
    double largest = 0;
    for (int c = 0; c < system->shape->components; c++) {
        system->kernels->omitted(grid, x + bl_node_offset(system), c, mesh->scratch);
        const double weight = 1 / bl_scale(system, c);
        for (size_t piece = 0; piece < grid->pieces; piece++) {
            const double error =
                weight * mesh->scratch[piece] /
                bl_growth(system->frame, c, grid->edges[piece] + grid->widths[piece] / 2);
            largest = bl_greater(error, largest);
            bl_mesh_record(mesh, piece, error / allowed, BL_UNRESOLVED);
        }
    }
    return largest;
}

bool bl_mesh_suspect(bl_mesh *mesh, double excess) {
    const size_t pieces = mesh->edges.count - 1;
    double worst = 0;
    for (size_t piece = 0; piece < pieces; piece++) {
        worst = fmax(worst, mesh->records[piece].excess);
    }
    for (size_t piece = 0; worst <= 1 && piece < pieces; piece++) {
        if (!(mesh->records[piece].excess * excess < bl_tuning.part_share * worst)) {
            bl_mesh_record(mesh, piece, 2, BL_SUSPECT);
        }
    }
    return worst <= 1;
}
