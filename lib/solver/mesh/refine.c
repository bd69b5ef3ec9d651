#include "solver/run.h"

#include <float.h>

enum { MAX_PARTS = 4 };

// Integrating the Legendre polynomial of degree p shrinks it by about width / 2p. The first omitted
// coefficients are extrapolated from the last two pairs, since one parity may vanish.
void bl_indicate(const bl_system *system, const bl_unknowns *v, double *out) {
    const bl_mesh *mesh = &system->mesh;
    system->kernels->apply(mesh, &mesh->rule->last_legendre, v->nodes, system->scratch);
    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        double c[BL_ROW_GROUP];
        for (int i = 0; i < BL_ROW_GROUP; i++) {
            c[i] = fabs(system->scratch[bl_slot(piece, BL_ROW_GROUP, i)]);
        }
        const double decay = c[2] + c[3] < c[0] + c[1] ? (c[2] + c[3]) / (c[0] + c[1]) : 1;
        double error = c[2] * decay + c[3] * sqrt(decay);
        for (int j = 0; j < mesh->order; j++) {
            error *= mesh->widths[piece] / (2 * bl_node_count(system));
        }
        out[piece] = error;
    }
}

static blues_status_t split_piece(bl_run *run, size_t piece) {
    const bl_mesh *mesh = &run->system.mesh;
    const double mark = run->system.marks[piece];
    const double left = mesh->edges[piece];
    const double width = mesh->widths[piece];
    if (mark > 1) {
        if (width < 64 * DBL_EPSILON * fabs(left) || width < 1e-40 * run->system.length) {
            run->mesh_failed = true;
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                           "the solution cannot be resolved near z = %.15g, where it or a "
                           "coefficient may be singular",
                           left);
        }
        const double wanted = 1.2 * pow(mark, 1.0 / (run->rule->nodes.count + mesh->order));
        const int parts = wanted < MAX_PARTS ? (int)ceil(wanted) : MAX_PARTS;
        for (int part = 1; part < parts; part++) {
            BL_TRY(bl_push_edge(run, &run->workspace->next_edges, left + width * part / parts));
        }
        if (isfinite(mark)) {
            BL_TRY(bl_add_dampers(run, piece));
        }
    }
    return bl_push_edge(run, &run->workspace->next_edges, mesh->edges[piece + 1]);
}

// Pieces that start as wide as the last one and then widen; refinement mends any that are too wide.
static blues_status_t extend(bl_run *run, bl_side side, double extension) {
    const bl_mesh *mesh = &run->system.mesh;
    const double widening = 1.3;
    const double first =
        fmax(mesh->widths[side == BL_LEFT ? 0 : mesh->pieces - 1], 1e-2 * extension);
    const int count = (int)ceil(log1p((widening - 1) * extension / first) / log(widening));
    for (int i = 1; i <= count; i++) {
        const int from_mesh = side == BL_LEFT ? count + 1 - i : i;
        const double distance =
            extension * (pow(widening, from_mesh) - 1) / (pow(widening, count) - 1);
        BL_TRY(bl_push_edge(run, &run->workspace->next_edges,
                            bl_mesh_end(run, side) + run->tails[side].outwards * distance));
    }
    return BLUES_OK;
}

blues_status_t bl_refine(bl_run *run, const double *extensions) {
    run->workspace->next_edges.count = 0;
    if (extensions[BL_LEFT] > 0) {
        BL_TRY(extend(run, BL_LEFT, extensions[BL_LEFT]));
    }
    BL_TRY(bl_push_edge(run, &run->workspace->next_edges, bl_mesh_end(run, BL_LEFT)));
    for (size_t piece = 0; piece < run->system.mesh.pieces; piece++) {
        BL_TRY(split_piece(run, piece));
    }
    if (extensions[BL_RIGHT] > 0) {
        BL_TRY(extend(run, BL_RIGHT, extensions[BL_RIGHT]));
    }
    bl_doubles_sort_unique(&run->workspace->next_edges);

    bl_start start = {.weight = 1};
    BL_TRY(bl_export(run, INFINITY, &start.f));
    const blues_status_t status = bl_load(run, &start);
    blues_function_free(start.f);
    return status;
}
