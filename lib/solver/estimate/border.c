// A kink or jump of the equations may lie where no node sees it, or spoil both rules alike. The
// residual at points that are no nodes shows it.
#include "solver/estimate/parts.h"

#include "solver/base/tuning.h"

// Arrays over the border points, in the estimator's room for them.
typedef struct {
    size_t n;
    double *z;
    double *densities;
    double *values;
    double *jets;
    double *slopes;
} border;

// The entries of one equation.
typedef struct {
    size_t equation;
    size_t first;
    size_t end;
} entry_range;

// Keeps the points off the edges, where a coefficient may jump.
static void keep_inside(const bl_grid *grid, double *z) {
    for (size_t lane = 0; lane < bl_slots(grid, 1); lane++) {
        const double *edges = grid->edges + bl_lane_piece(grid, lane);
        const double low = edges[0] + 4 * DBL_EPSILON * fabs(edges[0]);
        const double high = edges[1] - 4 * DBL_EPSILON * fabs(edges[1]);
        for (int point = 0; point < BL_BORDER_POINTS; point++) {
            double *at = &z[bl_slot(grid, lane, BL_BORDER_POINTS, point)];
            *at = point == BL_BORDER_END || *at > high ? high : *at;
            *at = *at < low ? low : *at;
        }
    }
}

static blues_status_t evaluate(const bl_estimator *estimator, const double *x, border *out) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_slots(&system->grid, BL_BORDER_POINTS);
    out->n = n;
    out->z = estimator->border;
    out->densities = out->z + n;
    out->values = out->densities + (size_t)system->shape->components * n;
    out->jets = out->values + (size_t)system->shape->components * n;
    out->slopes = out->jets + (size_t)system->shape->variables * n;
    bl_collocation_sample(system, &system->grid.rule->border, out->z, out->densities);
    keep_inside(&system->grid, out->z);
    bl_collocation_jets(system, &system->grid.rule->border, x, out->jets);
    return equations->eval(equations->context, n, out->z, out->jets, out->values, out->slopes);
}

// An equation's residual on a piece's border, so far as it exceeds its own rounding.
static double residual_above_noise(const bl_collocation *system, const border *at,
                                   entry_range range, size_t piece) {
    const size_t middle = bl_slot(&system->grid, piece, BL_BORDER_POINTS, BL_BORDER_MIDDLE);
    // Far from 0, the rounding of z moves a term by this many times its change across the piece.
    const double z_rounding = 0.25 * fabs(at->z[middle]) / system->grid.widths[piece];
    double sum = 0;
    for (int point = BL_BORDER_NEAR_LEFT; point <= BL_BORDER_MIDDLE; point++) {
        const size_t i = bl_slot(&system->grid, piece, BL_BORDER_POINTS, point);
        const double density = at->densities[range.equation * at->n + i];
        double size = fabs(density);
        for (size_t k = range.first; k < range.end; k++) {
            const double *jets =
                at->jets + (size_t)system->bvp->equations.entries[k].variable * at->n;
            size += fabs(at->slopes[k * at->n + i]) * (fabs(jets[i]) + fabs(jets[middle]) +
                                                       z_rounding * fabs(jets[i] - jets[middle]));
        }
        const double excess =
            fabs(at->values[range.equation * at->n + i] - density) - bl_tuning.term_noise * size;
        sum += excess > 0 && isfinite(excess) ? excess : 0;
    }
    return sum;
}

// An equation's highest terms on a piece: their change from the coarse rule, and their integral if
// each last state changed by its own size.
typedef struct {
    double change;
    double integral;
} highest_terms;

static highest_terms measure_highest(const bl_collocation *system, entry_range range, size_t piece,
                                     const double *x, const double *change) {
    const int count = bl_node_count(system);
    const size_t n = bl_node_slots(system);
    highest_terms sum = {0};
    for (size_t k = range.first; k < range.end; k++) {
        const int v = system->bvp->equations.entries[k].variable;
        const bl_variable of = system->shape->of_variable[v];
        if (of.state >= 0) {
            continue;
        }
        const double *slopes = system->slopes + k * n;
        const double *nodes = change + bl_node_offset(system) + (size_t)of.unknown * n;
        const double leading = fmax(fabs(slopes[bl_slot(&system->grid, piece, count, 0)]),
                                    fabs(slopes[bl_slot(&system->grid, piece, count, count - 1)]));
        double largest = 0;
        for (int node = 0; node < count; node++) {
            largest = bl_greater(largest, fabs(nodes[bl_slot(&system->grid, piece, count, node)]));
        }
        const int last = system->shape->of_variable[v - 1].state;
        sum.change += leading * largest;
        sum.integral += leading * (bl_variable_scale(system, v - 1, system->frame->length) +
                                   fabs(bl_states_at(system, x, piece)[last]) +
                                   fabs(bl_states_at(system, x, piece + 1)[last]));
    }
    return sum;
}

// The largest relative change of a component across a piece.
static double variation(const bl_collocation *system, size_t piece) {
    const int count = bl_node_count(system);
    double largest = 0;
    for (int c = 0; c < system->shape->components; c++) {
        const double *values =
            system->jets + (size_t)bl_first_variable(system->shape, c) * bl_node_slots(system);
        for (int node = 1; node < count; node++) {
            const double change = values[bl_slot(&system->grid, piece, count, node)] -
                                  values[bl_slot(&system->grid, piece, count, 0)];
            largest = fmax(largest, fabs(change) / bl_scale(system, c));
        }
    }
    return largest;
}

// A residual on the border spans at least the gap before the first node. Where it is not much
// smaller than the change from the coarse rule, the piece is rough and the errors between its nodes
// no longer cancel.
static void force_piece(const bl_estimator *estimator, bl_mesh *mesh, entry_range range,
                        size_t piece, double residual, highest_terms highest, bl_estimate *out) {
    const bl_collocation *system = estimator->system;
    const int count = bl_node_count(system);
    const double width = system->grid.widths[piece];
    const double spread = bl_tuning.rough_share * residual / fmax(residual, highest.change);
    double *nodes = estimator->forcing.nodes + range.equation * bl_node_slots(system);
    for (int node = 0; node < count; node++) {
        // The outer nodes weigh about two and a half times their distance from the edge.
        const double gap = node == 0 || node == count - 1 ? 0.4 : 0;
        nodes[bl_slot(&system->grid, piece, count, node)] = residual * (spread + gap);
    }
    // Where u crosses a pole or a cusp, the Jacobian holds u still, and so hides the effect of a
    // jump that no refinement removes. So each jump must also be small beside the state itself.
    const double jump =
        residual * width * (2 * system->grid.rule->nodes.t[0] + spread) / highest.integral;
    const double tolerance = mesh->task.tolerance;
    const double broken = width < 1e-3 * system->frame->length
                              ? fmin(bl_tuning.broken_state, fmax(1e-8, 100 * tolerance))
                              : bl_tuning.broken_state;
    const bool is_at_end = system->grid.edges[piece] == system->bvp->ends[BL_LEFT] ||
                           system->grid.edges[piece + 1] == system->bvp->ends[BL_RIGHT];
    if (jump > broken && is_at_end) {
        // A state may be unbounded at an end. Then all that the piece adds to the solution is in
        // doubt.
        const double doubt = variation(system, piece);
        bl_mesh_record(mesh, piece, doubt / (bl_tuning.part_share * tolerance), BL_SUSPECT);
        out->discretisation += doubt;
    } else if (jump > broken ||
               (estimator->meets_switch && jump > bl_tuning.rough_jump * tolerance)) {
        bl_mesh_record(mesh, piece, 2, BL_SUSPECT);
        out->is_resolved = out->is_resolved && !(jump > broken);
        out->is_rough = true;
    }
    estimator->jumps[piece] = fmax(estimator->jumps[piece], jump);
}

blues_status_t bl_force_by_borders(const bl_estimator *estimator, bl_mesh *mesh, const double *x,
                                   const double *change, bl_estimate *out) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    border at;
    BL_TRY(evaluate(estimator, x, &at));
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        estimator->jumps[piece] = 0;
    }
    for (entry_range range = {0}; range.equation < (size_t)system->shape->components;
         range.equation++) {
        for (range.first = range.end;
             range.end < equations->entry_count &&
             equations->entries[range.end].equation == (int)range.equation;) {
            range.end++;
        }
        for (size_t piece = 0; piece < system->grid.pieces; piece++) {
            const double residual = residual_above_noise(system, &at, range, piece);
            if (residual > 0) {
                force_piece(estimator, mesh, range, piece, residual,
                            measure_highest(system, range, piece, x, change), out);
            }
        }
    }
    return BLUES_OK;
}

void bl_record_borders(const bl_estimator *estimator, bl_mesh *mesh, double excess) {
    const double *jumps = estimator->jumps;
    double largest = 0;
    for (size_t piece = 0; piece < estimator->system->grid.pieces; piece++) {
        largest = fmax(largest, jumps[piece]);
    }
    for (size_t piece = 0; piece < estimator->system->grid.pieces; piece++) {
        if (jumps[piece] * fmin(excess, 10) > largest) {
            bl_mesh_record(mesh, piece, excess, BL_SUSPECT);
        }
    }
}
