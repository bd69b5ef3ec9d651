// The change that rounding makes: each term is changed by its own size, with a random sign.
#include "solver/estimate/parts.h"

#include "solver/base/tuning.h"

#include <stdint.h>
#include <string.h>

// Between -1 and 1, and unrelated from one index to the next.
static double scatter(size_t index) {
    uint32_t bits = ((uint32_t)index + 1U) * 2654435761U;
    bits = (bits ^ (bits >> 15U)) * 2246822519U;
    return (double)(bits >> 8U) / (1U << 23U) - 1;
}

static void start_with_densities(const bl_collocation *system, double *nodes) {
    memcpy(nodes, system->densities,
           (size_t)system->shape->components * bl_node_slots(system) * sizeof *nodes);
}

// Starts with what the rounding of z does too, which is much where a feature lies far from 0.
static blues_status_t start_with_rounding_of_z(const bl_estimator *estimator, double *nodes) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const bl_kernels *kernels = system->kernels;
    const size_t n = bl_node_slots(system);
    const size_t all = (size_t)system->shape->components * n;
    double *change = estimator->response;
    if (system->frame->guards_plateau) {
        BL_TRY(equations->eval(equations->context, n, system->z, system->jets, nodes, NULL));
    } else {
        kernels->add(all, system->densities, -1, system->residual.nodes, nodes);
    }
    kernels->add(n, system->z, DBL_EPSILON, system->z, estimator->scratch);
    BL_TRY(equations->eval(equations->context, n, estimator->scratch, system->jets, change, NULL));
    kernels->add(all, change, -1, nodes, change);
    for (size_t i = kernels->largest(all, change) < DBL_MAX * DBL_EPSILON ? all : 0; i < all; i++) {
        change[i] = fabs(change[i]) < DBL_MAX * DBL_EPSILON ? change[i] : 0;
    }
    memset(nodes, 0, all * sizeof *nodes);
    kernels->add_magnitudes(all, 1, system->densities, nodes);
    kernels->add_magnitudes(all, 0.5 / DBL_EPSILON, change, nodes);
    return BLUES_OK;
}

// A series is only as exact as its largest values, which matters where errors grow from a place at
// which a source is faint.
static void add_series_errors(const bl_collocation *system, const blues_function_t *f,
                              double *nodes) {
    const bl_grid *grid = &system->grid;
    const int count = bl_node_count(system);
    for (size_t piece = 0, index = bl_function_find(f, grid->edges[0]); piece < grid->pieces;
         index++) {
        const double error =
            f->pieces[index].closed ? 0 : bl_tuning.series_roundings * bl_piece_bound(f, index);
        for (; piece < grid->pieces && grid->edges[piece] < f->edges[index + 1]; piece++) {
            double *row = nodes + bl_slot(grid, piece, count, 0);
            for (int node = 0; node < count; node++, row += grid->lanes) {
                *row = fabs(*row) + error;
            }
        }
    }
}

static void add_terms(const bl_estimator *estimator, double *nodes) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_variable of = system->shape->of_variable[equations->entries[k].variable];
        const double *jets = system->jets + (size_t)equations->entries[k].variable * n;
        if (system->frame->guards_plateau && of.derivative == 0) {
            for (size_t i = 0; i < n; i++) {
                estimator->scratch[i] = of.unknown < system->shape->components
                                            ? bl_rounding_size(system, of.unknown, jets[i])
                                            : 0;
            }
            jets = estimator->scratch;
        }
        system->kernels->add_term_sizes(n, system->slopes + k * n, jets,
                                        nodes + (size_t)equations->entries[k].equation * n);
    }
}

// Pieces share their signs in fours, so that every instruction set draws the same.
static void scatter_nodes(const bl_collocation *system, size_t index, double size, double *nodes) {
    const bl_grid *grid = &system->grid;
    const int count = bl_node_count(system);
    for (int e = 0; e < system->shape->components; e++, nodes += bl_node_slots(system)) {
        for (size_t piece = 0; piece < bl_slots(grid, 1); piece += BL_FEWEST_LANES) {
            double *row = nodes + bl_slot(grid, piece, count, 0);
            index += piece < grid->pieces && (e > 0 || piece > 0) ? (size_t)count : 0;
            for (size_t node = 0; node < (size_t)count; node++, row += grid->lanes) {
                const double share = size * scatter(index + node);
                for (size_t lane = 0; lane < BL_FEWEST_LANES; lane++) {
                    row[lane] *= share;
                }
            }
        }
    }
}

// Completes a forcing whose nodes have been started.
static void force_by_terms(const bl_estimator *estimator, const double *x, size_t draw, double size,
                           const bl_forcing *out) {
    const bl_collocation *system = estimator->system;
    const size_t states = (size_t)system->shape->states;
    const size_t signs = (system->grid.pieces + BL_FEWEST_LANES - 1) / BL_FEWEST_LANES *
                         BL_FEWEST_LANES * bl_matrix_size(&system->grid);
    const size_t first = draw * (signs + system->grid.pieces * states);
    add_terms(estimator, out->nodes);
    scatter_nodes(system, first, size, out->nodes);
    for (size_t i = 0; i < system->grid.pieces * states; i++) {
        out->joins[i] = size * (fabs(x[i]) + fabs(x[i + states])) * scatter(first + signs + i);
    }
    for (int row = 0; row < system->rows.count; row++) {
        out->rows[row] = size * bl_row_size(system, x, row) *
                         (draw > 0 ? copysign(1, scatter(first + (size_t)row)) : 1);
    }
}

blues_status_t bl_force_by_rounding(const bl_estimator *estimator, const double *x, size_t draw,
                                    double size, const bl_forcing *out) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    if (equations->autonomous || equations->has_callback) {
        start_with_densities(system, out->nodes);
    } else {
        BL_TRY(start_with_rounding_of_z(estimator, out->nodes));
    }
    for (int e = 0; e < system->shape->components; e++) {
        const blues_function_t *f = bl_density(system->bvp, e);
        if (f != NULL && f->form != BLUES_FORM_CLOSED) {
            add_series_errors(system, f, out->nodes + (size_t)e * bl_node_slots(system));
        }
    }
    force_by_terms(estimator, x, draw, size, out);
    return BLUES_OK;
}

void bl_probe_terms(const bl_estimator *estimator, const double *x, double *sizes) {
    start_with_densities(estimator->system, estimator->forcing.nodes);
    force_by_terms(estimator, x, 0, 1, &estimator->forcing);
    bl_collocation_solve(estimator->system, &estimator->forcing, estimator->response);
    bl_collocation_measure(estimator->system, estimator->response, sizes);
}

blues_status_t bl_probe_rounding(const bl_estimator *estimator, const double *x, double notable,
                                 double *out) {
    *out = 0;
    for (size_t draw = 0; draw == 0 || (*out > notable && (double)draw < bl_tuning.rounding_draws);
         draw++) {
        BL_TRY(bl_force_by_rounding(estimator, x, draw, 1, &estimator->forcing));
        const double response = DBL_EPSILON * bl_probe(estimator, &estimator->forcing);
        *out = response <= *out ? *out : response;
    }
    return BLUES_OK;
}
