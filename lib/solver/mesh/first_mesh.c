// A first mesh, read off the source and the operator's rates. Anchors are the places where the
// solution may be rough; the gaps between them, and the tails, are graded.
#include "solver/mesh/grading.h"

// Past this many anchors, local rates are found only at the ends of the domain.
enum { MAX_LINEARISED_ANCHORS = 64, MAX_GUESS_ANCHORS = 16 };

// The share of the tolerance that ending the mesh is planned to cost. A closure gets more, as a
// longer tail magnifies rounding.
static const double truncation_share = 3e-4;
static const double closure_truncation_share = 3e-3;

static blues_status_t add_anchor(const bl_run *run, double z) {
    const bl_boundary *ends = run->problem->ends;
    const bool inside = isfinite(z) && z >= ends[BL_LEFT].z && z <= ends[BL_RIGHT].z;
    return inside ? bl_doubles_push(&run->workspace->anchors, z) : BLUES_OK;
}

static blues_status_t add_edges_of(const bl_run *run, const blues_function_t *f) {
    for (size_t edge = 1; edge < f->piece_count; edge++) {
        BL_TRY(add_anchor(run, f->edges[edge]));
    }
    return BLUES_OK;
}

blues_status_t bl_collect_anchors(const bl_run *run) {
    const bl_boundary *ends = run->problem->ends;
    const blues_source_t *source = run->system.source;
    const blues_function_t *origin = run->origin.f;
    bl_doubles *anchors = &run->workspace->anchors;
    anchors->count = 0;
    BL_TRY(add_anchor(run, ends[BL_LEFT].z));
    if (source != NULL) {
        BL_TRY(add_edges_of(run, source->density));
    }
    for (size_t i = 0; source != NULL && i < source->point_count; i++) {
        BL_TRY(add_anchor(run, source->points[i].z));
    }
    if (run->system.pin.active) {
        BL_TRY(add_anchor(run, run->system.pin.z));
    }
    if (run->origin.shapes_mesh && origin->form == BLUES_FORM_CLOSED &&
        origin->piece_count <= MAX_GUESS_ANCHORS) {
        BL_TRY(add_edges_of(run, origin));
    }
    if (!run->system.op->autonomous) {
        BL_TRY(bl_operator_landmarks(run->system.op, ends[BL_LEFT].z, ends[BL_RIGHT].z, anchors));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(run->tails[side].is_irregular ? add_anchor(run, run->tails[side].surveyed_reach)
                                             : BLUES_OK);
    }
    BL_TRY(add_anchor(run, ends[BL_RIGHT].z));
    if (anchors->count == 0) {
        BL_TRY(add_anchor(run, 0));
    }
    bl_doubles_sort_unique(anchors);
    return BLUES_OK;
}

// The logarithm of how strongly an anchor excites the modes: 0, unless it is only a faint edge of
// the source's density.
static double own_height(const bl_grader *grader, double z) {
    const blues_source_t *source = grader->run->system.source;
    if (source == NULL || source->point_count > 0) {
        return 0;
    }
    const blues_function_t *f = source->density;
    const size_t piece = bl_function_find(f, z);
    if (piece == 0 || f->edges[piece] != z) {
        return 0;
    }
    const double size = fmax(bl_piece_bound(f, piece - 1), bl_piece_bound(f, piece));
    return size < grader->source_size ? log(size / grader->source_size) : 0;
}

// Each anchor also feels the modes that its neighbours excite.
static blues_status_t find_heights(const bl_grader *grader) {
    const bl_run *run = grader->run;
    const bl_doubles *anchors = &run->workspace->anchors;
    bl_doubles *heights = &run->workspace->heights;
    heights->count = 0;
    for (size_t i = 0; i < anchors->count; i++) {
        BL_TRY(bl_doubles_push(heights, own_height(grader, anchors->items[i])));
    }
    for (size_t i = 1; i < anchors->count; i++) {
        const double fall =
            run->tails[BL_RIGHT].mode_decay * (anchors->items[i] - anchors->items[i - 1]);
        heights->items[i] = fmax(heights->items[i], heights->items[i - 1] - fall);
    }
    for (size_t i = anchors->count - 1; i > 0; i--) {
        const double fall =
            run->tails[BL_LEFT].mode_decay * (anchors->items[i] - anchors->items[i - 1]);
        heights->items[i - 1] = fmax(heights->items[i - 1], heights->items[i] - fall);
    }
    return BLUES_OK;
}

static void add_rates(int count, const bl_cdd *rates, bl_gap_edge *edge) {
    for (int j = 0; j < count && edge->count < 2 * BL_MAX_ORDER; j++) {
        if (rates[j].im.hi >= 0) {
            edge->rates[edge->count] = rates[j].re.hi;
            edge->frequencies[edge->count++] = rates[j].im.hi;
        }
    }
}

// The rates of the operator frozen at `start`, which show boundary layers and oscillations.
static blues_status_t add_local_rates(const bl_run *run, const bl_start *start, double z,
                                      bl_gap_edge *edge) {
    const int order = run->system.op->order;
    double jet[BL_MAX_ORDER + 1] = {0};
    double jacobian[BL_MAX_ORDER + 1] = {0};
    double value = 0;
    for (int j = 0; j <= order; j++) {
        BL_TRY(bl_start_eval(start, j, 1, &z, &jet[j]));
    }
    BL_TRY(bl_operator_eval(run->system.op, 1, &z, jet, &value, jacobian));
    bl_dd coefficients[BL_MAX_ORDER + 1];
    bool usable = true;
    for (int j = order; j >= 0; j--) {
        coefficients[j] = bl_dd_of(jacobian[j] + run->system.added[j]);
        // Rates that no mesh could follow come from a poor guess.
        usable = usable && fabs(coefficients[j].hi / coefficients[order].hi) <
                               pow(1e12 / run->system.length, order - j) * 2;
    }
    bl_cdd rates[BL_MAX_ORDER];
    if (usable && bl_roots(order, coefficients, rates) == BLUES_OK) {
        add_rates(order, rates, edge);
    }
    return BLUES_OK;
}

// Describes anchor number `index` as an edge of the gap that reaches to `other`.
static blues_status_t describe_edge(const bl_run *run, const bl_start *start, size_t index,
                                    double other, bl_gap_edge *edge) {
    const bl_doubles *anchors = &run->workspace->anchors;
    const bl_boundary *ends = run->problem->ends;
    *edge =
        (bl_gap_edge){.z = anchors->items[index], .height = run->workspace->heights.items[index]};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (run->tails[side].infinite) {
            add_rates(run->system.op->order, ends[side].linearised.factored.rates, edge);
        }
    }
    const bool is_end = edge->z == ends[BL_LEFT].z || edge->z == ends[BL_RIGHT].z;
    if (edge->count == 0 && (is_end || anchors->count <= MAX_LINEARISED_ANCHORS)) {
        // Just inside, as a coefficient may jump or be singular at the anchor.
        return add_local_rates(run, start, edge->z + 1e-3 * (other - edge->z), edge);
    }
    return BLUES_OK;
}

// How far the tail must be followed before its nonlinear terms are negligible.
static double planned_extent(const bl_grader *grader, bl_side side, const bl_gap_edge *from) {
    const bl_run *run = grader->run;
    const bl_tail *tail = &run->tails[side];
    const double power = tail->state == 0 ? run->nonlinear_degree : 2;
    if (isinf(run->nonlinear_degree) || isinf(tail->net_decay)) {
        return 0;
    }
    if (tail->growth > 0) {
        const double height = own_height(grader, from->z) + from->height;
        return fmin((height - log(closure_truncation_share * run->tolerance)) / tail->net_decay,
                    bl_longest_tail(run, side));
    }
    const double goal = log(truncation_share * run->tolerance) / power;
    return fmax((from->height - goal) / tail->mode_decay,
                (own_height(grader, from->z) - goal) / tail->source_decay);
}

// How far out `start` is still too large for the linearised tail.
static double shaped_extent(const bl_run *run, bl_side side, const bl_start *start, double anchor) {
    const bl_tail *tail = &run->tails[side];
    const blues_function_t *f = start->f;
    for (size_t i = 0; start->shapes_mesh && tail->growth == 0 && i < f->piece_count; i++) {
        const double negligible = sqrt(truncation_share * run->tolerance) * f->size;
        const size_t index = side == BL_LEFT ? i : f->piece_count - 1 - i;
        const bl_piece *piece = &f->pieces[index];
        const double *series = f->numbers + piece->first;
        if (!piece->closed &&
            fabs(series[0] - tail->state) + (piece->count > 1 ? fabs(series[1]) : 0) > negligible) {
            return tail->outwards * (f->edges[index + (side == BL_RIGHT)] - anchor);
        }
    }
    return 0;
}

static blues_status_t lay_tail(const bl_grader *grader, bl_side side, const bl_start *start) {
    const bl_run *run = grader->run;
    const bl_tail *tail = &run->tails[side];
    const bl_doubles *anchors = &run->workspace->anchors;
    const blues_source_t *source = run->system.source;
    if (!tail->infinite) {
        return BLUES_OK;
    }
    bl_gap_edge from;
    BL_TRY(describe_edge(run, start, side == BL_LEFT ? 0 : anchors->count - 1, 0, &from));
    double extent =
        fmax(planned_extent(grader, side, &from), shaped_extent(run, side, start, from.z));
    // Point masses and the pin need a piece on each side, and the mesh needs one at all.
    if (anchors->count == 1 || run->system.pin.active ||
        (source != NULL && source->point_count > 0)) {
        extent = fmax(extent, 0.1 / fmax(tail->growth, 1 / run->system.length));
    }
    return bl_grade_tail(grader, side, &from, extent);
}

blues_status_t bl_lay_first_mesh(bl_run *run, const bl_start *start) {
    const bl_grader grader = bl_grader_of(run);
    const bl_doubles *anchors = &run->workspace->anchors;
    bl_doubles *edges = &run->workspace->next_edges;
    BL_TRY(bl_collect_anchors(run));
    BL_TRY(find_heights(&grader));

    edges->count = 0;
    BL_TRY(lay_tail(&grader, BL_LEFT, start));
    for (size_t i = 0; i < edges->count / 2; i++) {
        const double outer = edges->items[edges->count - 1 - i];
        edges->items[edges->count - 1 - i] = edges->items[i];
        edges->items[i] = outer;
    }
    BL_TRY(bl_doubles_push(edges, anchors->items[0]));
    for (size_t i = 0; i + 1 < anchors->count; i++) {
        bl_gap_edge left;
        bl_gap_edge right;
        BL_TRY(describe_edge(run, start, i, anchors->items[i + 1], &left));
        BL_TRY(describe_edge(run, start, i + 1, anchors->items[i], &right));
        BL_TRY(bl_grade_gap(&grader, &left, &right));
    }
    BL_TRY(lay_tail(&grader, BL_RIGHT, start));
    return start->shapes_mesh ? bl_shape_mesh(run, start->f) : BLUES_OK;
}
