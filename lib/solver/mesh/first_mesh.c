// A first mesh, read off the sources and the equations' rates: the gaps between the anchors, and
// the tails, are graded.
#include "solver/mesh/laying.h"

#include "solver/base/tuning.h"

static const bl_outline *outline_of(const bl_mesh *mesh, bl_side side) {
    return bl_ends_outline(mesh->task.ends, side);
}

static void add_rates(int count, const bl_rate *rates, double fastest, bl_gap_edge *edge) {
    for (int j = 0; j < count && edge->count < BL_OUTLINE_RATES; j++) {
        if (rates[j].im >= 0 && fabs(rates[j].re) + rates[j].im < fastest) {
            edge->rates[edge->count++] = rates[j];
        }
    }
}

// The rates of the equations frozen at `start`, which show boundary layers and oscillations.
static blues_status_t add_local_rates(bl_mesh *mesh, const bl_candidate *start, double z,
                                      bl_gap_edge *edge) {
    const bl_equations *equations = &mesh->task.bvp->equations;
    double jet[BL_JET_ROOM];
    bl_rate rates[BL_STATE_ROOM];
    int count = 0;
    BL_TRY(bl_reserve(&mesh->point.items, &mesh->point.capacity, equations->entry_count,
                      sizeof(double)));
    BL_TRY(bl_candidate_jets(start, mesh->task.shape, 1, &z, jet));
    BL_TRY(equations->eval(equations->context, 1, &z, jet, NULL, mesh->point.items));
    const bl_frozen frozen = {mesh->task.shape, equations, mesh->point.items, 1};
    BL_TRY(bl_frozen_rates(&frozen, rates, &count));
    add_rates(count, rates, bl_tuning.fastest_first_rate / bl_ends_frame(mesh->task.ends)->length,
              edge);
    return BLUES_OK;
}

// Describes anchor number `index` as an edge of the gap that reaches to `other`.
static blues_status_t describe_edge(bl_mesh *mesh, const bl_candidate *start, size_t index,
                                    double other, bl_gap_edge *edge) {
    const double *ends = mesh->task.bvp->ends;
    edge->z = mesh->anchors.items[index];
    edge->height = mesh->heights.items[index];
    edge->count = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        add_rates(outline_of(mesh, side)->rate_count, outline_of(mesh, side)->rates, INFINITY,
                  edge);
    }
    const bool is_end = edge->z == ends[BL_LEFT] || edge->z == ends[BL_RIGHT];
    if (edge->count == 0 && !start->shows_layers &&
        (is_end || (double)mesh->anchors.count <= bl_tuning.most_frozen_anchors)) {
        // Just inside, as a coefficient may jump or be singular at the anchor.
        return add_local_rates(mesh, start, edge->z + 1e-3 * (other - edge->z), edge);
    }
    return BLUES_OK;
}

// How far out a profile is still too far from its limit for the tail, whose error is the square of
// what it leaves out, unless it is far.
static double shaped_extent(const bl_mesh *mesh, bl_side side, const bl_profile *profile,
                            double anchor) {
    const blues_function_t *f = profile->f;
    if (f == NULL) {
        return 0;
    }
    const double state = bl_profile_limit(&(bl_profile){.f = profile->f, .weight = 1}, side);
    if (!isfinite(state)) {
        // One that grows keeps most of its former cut, as a short mesh may hold only another
        // solution.
        const bool was_cut = isinf(state) && f->form != BLUES_FORM_CLOSED;
        return was_cut ? bl_tuning.kept_cut * bl_outwards(side) *
                             (f->edges[side == BL_LEFT ? 1 : f->piece_count - 1] - anchor)
                       : 0;
    }
    const double share = outline_of(mesh, side)->is_far
                             ? bl_tuning.minor_share * mesh->task.tolerance
                             : sqrt(bl_tuning.cut_share * mesh->task.tolerance);
    const double negligible = share * fmax(f->size, profile->least_scale);
    for (size_t i = 0; i < f->piece_count; i++) {
        const size_t index = side == BL_LEFT ? i : f->piece_count - 1 - i;
        const bl_piece *piece = &f->pieces[index];
        const double *series = f->numbers + piece->first;
        if (!piece->closed &&
            fabs(series[0] - state) + (piece->count > 1 ? fabs(series[1]) : 0) > negligible) {
            return bl_outwards(side) * (f->edges[index + (side == BL_RIGHT)] - anchor);
        }
    }
    return 0;
}

static blues_status_t lay_tail(const bl_grader *grader, bl_side side, const bl_candidate *start) {
    bl_mesh *mesh = grader->mesh;
    const bl_mesh_task *task = &mesh->task;
    const bl_outline *outline = outline_of(mesh, side);
    if (!outline->infinite) {
        return BLUES_OK;
    }
    const size_t last = side == BL_LEFT ? 0 : mesh->anchors.count - 1;
    const double length = bl_ends_frame(task->ends)->length;
    bl_gap_edge from;
    BL_TRY(describe_edge(mesh, start, last, mesh->anchors.items[last] + bl_outwards(side) * length,
                         &from));
    double extent =
        bl_ends_first_extent(task->ends, side, from.height, bl_source_height(grader, from.z));
    for (int c = 0; start->shapes_mesh && outline->growth == 0 && c < task->shape->components;
         c++) {
        extent = fmax(extent, shaped_extent(mesh, side, &start->unknowns[c], from.z));
    }
    // Impulses and conditions need a piece on each side, and the mesh needs one at all.
    bool needs_piece = mesh->anchors.count == 1 || task->bvp->impulses.count > 0;
    for (size_t i = 0; i < task->bvp->conditions.count; i++) {
        needs_piece = needs_piece || task->bvp->conditions.places[i] == from.z;
    }
    extent = needs_piece ? fmax(extent, 0.1 / fmax(outline->growth, 1 / length)) : extent;
    return bl_grade_tail(grader, side, &from, extent);
}

static blues_status_t grade(const bl_grader *grader, const bl_candidate *start) {
    bl_mesh *mesh = grader->mesh;
    const bl_doubles *anchors = &mesh->anchors;
    bl_doubles *edges = &mesh->next;
    edges->count = 0;
    BL_TRY(lay_tail(grader, BL_LEFT, start));
    for (size_t i = 0; i < edges->count / 2; i++) {
        const double outer = edges->items[edges->count - 1 - i];
        edges->items[edges->count - 1 - i] = edges->items[i];
        edges->items[i] = outer;
    }
    BL_TRY(bl_doubles_push(edges, anchors->items[0]));
    for (size_t i = 0; i + 1 < anchors->count; i++) {
        bl_gap_edge left;
        bl_gap_edge right;
        BL_TRY(describe_edge(mesh, start, i, anchors->items[i + 1], &left));
        BL_TRY(describe_edge(mesh, start, i + 1, anchors->items[i], &right));
        BL_TRY(bl_grade_gap(grader, &left, &right));
    }
    return lay_tail(grader, BL_RIGHT, start);
}

blues_status_t bl_mesh_lay(bl_mesh *mesh, const bl_mesh_task *task, const bl_candidate *start) {
    bl_grader grader;
    mesh->task = *task;
    mesh->end_splits[BL_LEFT] = mesh->end_splits[BL_RIGHT] = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (outline_of(mesh, side)->is_irregular) {
            BL_TRY(bl_doubles_push(&mesh->anchors, outline_of(mesh, side)->anchor));
            bl_doubles_sort_unique(&mesh->anchors);
        }
    }
    bl_grader_start(&grader, mesh);
    BL_TRY(bl_find_heights(&grader, start));
    BL_TRY(grade(&grader, start));
    for (int c = 0; start->shapes_mesh && c < task->shape->components; c++) {
        BL_TRY(start->unknowns[c].f != NULL ? bl_shape_mesh(mesh, start, c) : BLUES_OK);
    }
    return bl_mesh_adopt(mesh);
}
