// The error of the fine rule's solution is bounded by its distance from the coarse rule's, plus
// what both share: rounding, the neglect beyond the cuts, and anything that falls between nodes.
#include "solver/estimate/parts.h"

#include "solver/base/tuning.h"

#include <string.h>

static void lay_out(void *owner, bl_arena *from) {
    bl_estimator *estimator = owner;
    const bl_collocation *system = estimator->system;
    const int count = system->most_nodes;
    const size_t nodes = bl_slots(&system->grid, count);
    const size_t border = bl_border_rows(system) * bl_slots(&system->grid, BL_BORDER_POINTS);
    estimator->coarse = bl_take(from, bl_vector_length(system, count));
    estimator->response = bl_take(from, bl_vector_length(system, count));
    estimator->forcing = (bl_forcing){bl_take(from, (size_t)system->shape->components * nodes),
                                      bl_take(from, bl_join_count(system)),
                                      bl_take(from, (size_t)system->rows.count)};
    estimator->scratch = bl_take(from, nodes);
    const bool has_borders = !system->bvp->equations.is_polynomial;
    estimator->border = bl_take(from, has_borders ? border : 0);
    estimator->jumps = bl_take(from, has_borders ? system->grid.pieces : 0);
}

blues_status_t bl_estimator_prepare(bl_estimator *estimator, const bl_collocation *system) {
    estimator->system = system;
    return bl_arena_fill(&estimator->arena, lay_out, estimator);
}

void bl_estimator_release(bl_estimator *estimator) {
    free(estimator->levels.items);
    free(estimator->arena.memory);
}

// Records the pieces on a closure's plateau that are too wide to let its mode grow as it should.
static bool find_hidden_growth(const bl_collocation *system, bl_mesh *mesh, const bl_ends *ends,
                               const double *x) {
    const bl_side side = bl_ends_outline(ends, BL_LEFT)->growth > 0 ? BL_LEFT : BL_RIGHT;
    const double growth = bl_ends_outline(ends, side)->growth;
    const double widest = bl_tuning.absorber_width * (bl_node_count(system) - BL_ROW_GROUP);
    bool found = false;
    for (size_t i = 0; growth > 0 && i < system->grid.pieces; i++) {
        const size_t piece = side == BL_LEFT ? i : system->grid.pieces - 1 - i;
        const double entering = fabs(bl_states_at(system, x, piece + side)[0]);
        if (entering > 0.01 * system->sizes[0]) {
            break;
        }
        if (entering > 0 && growth * system->grid.widths[piece] > widest) {
            bl_mesh_record(mesh, piece, INFINITY, BL_HIDES_FEATURE);
            found = true;
        }
    }
    return found;
}

// The response to the estimator's forcing plus a rounding that is magnified, so that a result that
// is minor shows that rounding is not notable. It takes the room of the coarse solution.
static blues_status_t probe_together(const bl_estimator *estimator, const double *x, double *out) {
    const bl_collocation *system = estimator->system;
    const bl_forcing *forcing = &estimator->forcing;
    double rows[BL_STATE_ROOM];
    const bl_forcing sum = {estimator->coarse + bl_node_offset(system), estimator->coarse, rows};
    BL_TRY(bl_force_by_rounding(
        estimator, x, 0, bl_tuning.minor_share / bl_tuning.notable_rounding * DBL_EPSILON, &sum));
    system->kernels->add((size_t)system->shape->components * bl_node_slots(system), sum.nodes, 1,
                         forcing->nodes, sum.nodes);
    for (int i = 0; i < system->rows.count; i++) {
        rows[i] += forcing->rows[i];
    }
    *out = bl_probe(estimator, &sum);
    return BLUES_OK;
}

// Gives the borders and each cut a solve of their own, to show what to mend.
static void trace_unseen(bl_estimator *estimator, bl_mesh *mesh, const bl_ends *ends,
                         bl_estimate *out) {
    const bl_collocation *system = estimator->system;
    const bl_forcing *forcing = &estimator->forcing;
    const double tolerance = mesh->task.tolerance;
    const bool has_borders = !system->bvp->equations.is_polynomial;
    double rows[BL_STATE_ROOM];
    memcpy(rows, forcing->rows, (size_t)system->rows.count * sizeof *rows);
    memset(forcing->rows, 0, (size_t)system->rows.count * sizeof *rows);
    const double by_borders = has_borders ? bl_probe(estimator, forcing) : 0;
    out->discretisation += by_borders;
    if (by_borders > 2 * bl_tuning.part_share * tolerance) {
        bl_record_borders(estimator, mesh, by_borders / (bl_tuning.part_share * tolerance));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_forcing_clear(system, forcing);
        for (int i = 0; i < system->rows.count; i++) {
            forcing->rows[i] = system->rows.edges[i] == bl_end_edge(system, side) ? rows[i] : 0;
        }
        out->cuts[side] += bl_ends_outline(ends, side)->infinite ? bl_probe(estimator, forcing) : 0;
    }
}

// Adds the errors that the two rules share. One solve bounds them all if they are small.
static blues_status_t add_shared(bl_estimator *estimator, bl_mesh *mesh, bl_ends *ends,
                                 const double *x, bl_estimate *out) {
    const bl_collocation *system = estimator->system;
    const double tolerance = mesh->task.tolerance;
    double error = 0;
    bl_forcing_clear(system, &estimator->forcing);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(
            bl_ends_measure_cut(ends, system, x, side, &out->cuts[side], estimator->forcing.rows));
    }
    BL_TRY(system->bvp->equations.is_polynomial
               ? BLUES_OK
               : bl_force_by_borders(estimator, mesh, x, estimator->coarse, out));
    BL_TRY(probe_together(estimator, x, &error));
    if (error < bl_tuning.minor_share * tolerance) {
        out->discretisation += error;
        return BLUES_OK;
    }
    trace_unseen(estimator, mesh, ends, out);
    BL_TRY(bl_probe_rounding(estimator, x, bl_tuning.notable_rounding * tolerance, &error));
    out->rounding += 2 * error;
    return BLUES_OK;
}

// The relative rounding of the equations' terms, of which a density may have the most.
static double term_rounding(const bl_bvp *bvp) {
    double largest = 0;
    for (int e = 0; e < bvp->layout.components; e++) {
        largest = fmax(largest, bl_density(bvp, e) != NULL ? bl_density(bvp, e)->error : 0);
    }
    return fmax(DBL_EPSILON,
                fmin(bl_tuning.source_error_margin * largest, bl_tuning.largest_source_error));
}

blues_status_t bl_estimator_assess(bl_estimator *estimator, bl_mesh *mesh, bl_ends *ends,
                                   const double *x, double remaining, bl_estimate *out) {
    const bl_collocation *system = estimator->system;
    double *change = estimator->coarse;
    *out = (bl_estimate){0};
    system->kernels->add(bl_vector_length(system, bl_node_count(system)), x, -1, change, change);
    const double unresolved =
        bl_mesh_indicate(mesh, system, x, bl_tuning.minor_share * mesh->task.tolerance);
    out->discretisation = bl_tuning.gap_margin * bl_collocation_norm(system, change) +
                          bl_tuning.indicator_margin * unresolved + remaining;

    out->conditioning = fmax(1, bl_probe_conditioning(estimator, ends, x));
    out->is_resolved = bl_mesh_indicate(mesh, system, estimator->response,
                                        bl_tuning.probe_accuracy) <= bl_tuning.probe_accuracy;
    bool hides_something = find_hidden_growth(system, mesh, ends, x);
    BL_TRY(bl_find_hidden_switches(estimator, mesh, x, &hides_something));
    out->is_resolved = out->is_resolved && !hides_something;
    out->rounding = DBL_EPSILON + term_rounding(system->bvp) * out->conditioning;
    return add_shared(estimator, mesh, ends, x, out);
}
