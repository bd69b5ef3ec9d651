// Fitting a mesh to an earlier solution. Only the widths that it needs carry over, not its edges,
// so a long sweep does not gather them.
#include "solver/mesh/laying.h"

#include "function/series/chebyshev.h"
#include "solver/base/tuning.h"

// The widest piece that would resolve this piece of f, from the decay of its coefficients.
static double natural_width(size_t terms, const blues_function_t *f, size_t index, double allowed) {
    enum { FEWEST_COEFFICIENTS = 5 };
    const bl_piece *piece = &f->pieces[index];
    if (piece->closed || piece->count < FEWEST_COEFFICIENTS) {
        return INFINITY;
    }
    const double *series = f->numbers + piece->first;
    const size_t last = piece->count - 1 < terms + 1 ? piece->count - 1 : terms + 1;
    const double variation = bl_chebyshev_bound(piece->count - 1, series + 1);
    if (variation <= allowed) {
        return INFINITY;
    }
    const double decay = fmax(pow(fabs(series[last]) / variation, 1.0 / (double)last),
                              pow(fabs(series[last - 1]) / variation, 1.0 / (double)(last - 1)));
    const double factor = 0.8 * pow(allowed / variation, 1.0 / (double)terms) / decay;
    return fmax(factor, 0.125) * (f->edges[index + 1] - f->edges[index]);
}

// The farthest edge from z, up to `limit`, that leaves no piece of f under too wide a piece.
static double next_edge(size_t terms, const blues_function_t *f, double allowed, double z,
                        double limit) {
    double edge = limit;
    if (z >= f->edges[f->piece_count]) {
        return edge;
    }
    const size_t first = z > f->edges[0] ? bl_function_find(f, z) : 0;
    for (size_t index = first; index < f->piece_count && f->edges[index] < edge; index++) {
        const double width = natural_width(terms, f, index, allowed);
        if (width < edge - z) {
            edge = fmax(f->edges[index],
                        z + fmax(fmin(width, (limit - z) / 2), 16 * DBL_EPSILON * fabs(z)));
        }
    }
    return fmin(edge, limit);
}

blues_status_t bl_shape_mesh(bl_mesh *mesh, const bl_candidate *start, int component) {
    const bl_mesh_task *task = &mesh->task;
    const blues_function_t *f = start->unknowns[component].f;
    const size_t terms =
        (size_t)task->rule->nodes.count + (size_t)bl_order_of(task->shape, component);
    const bl_doubles plain = mesh->next;
    bl_doubles *edges = &mesh->next;
    *edges = mesh->pending;
    mesh->pending = plain;

    double size = 0;
    for (size_t index = 0; index < f->piece_count; index++) {
        size = f->pieces[index].closed ? size : fmax(size, bl_piece_bound(f, index));
    }
    const double allowed =
        bl_tuning.part_share * task->tolerance * fmax(size, start->unknowns[component].least_scale);
    double z = plain.items[0];
    edges->count = 0;
    BL_TRY(bl_doubles_push(edges, z));
    for (size_t i = 1; i < plain.count; i++) {
        while (z < plain.items[i]) {
            z = next_edge(terms, f, allowed, z, plain.items[i]);
            BL_TRY(bl_push_edge(mesh, edges, z));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_mesh_restore(bl_mesh *mesh, const bl_mesh_task *task, size_t pieces,
                               const double *edges) {
    mesh->task = *task;
    mesh->end_splits[BL_LEFT] = mesh->end_splits[BL_RIGHT] = 0;
    mesh->next.count = 0;
    for (size_t i = 0; i <= pieces; i++) {
        BL_TRY(bl_push_edge(mesh, &mesh->next, edges[i]));
    }
    return bl_mesh_adopt(mesh);
}

bool bl_mesh_could_take(const bl_mesh *mesh, const bl_doubles *edges) {
    const double *ends = mesh->task.bvp->ends;
    size_t found = 0;
    for (size_t i = 0; i < edges->count && found < mesh->anchors.count; i++) {
        found += edges->items[i] == mesh->anchors.items[found];
    }
    return found == mesh->anchors.count && edges->items[0] >= ends[BL_LEFT] &&
           edges->items[edges->count - 1] <= ends[BL_RIGHT];
}
