// With the node unknowns eliminated piece by piece, the joins form one narrow banded system. Its
// rows run from left to right: the left conditions, each piece's joins, and the right conditions,
// with the pin's row after the piece that ends at it.
#include "solver/collocation/collocation.h"

#include <lapacke.h>
#include <string.h>

static int stride_of(const bl_band *band) {
    return 2 * band->below + band->above + 1;
}

static double *entry(const bl_band *band, size_t row, size_t column) {
    return band->entries + column * (size_t)stride_of(band) + (size_t)(band->below + band->above) +
           row - column;
}

static bool pin_adds_row(const bl_system *system) {
    return system->pin.active && !system->pin.surplus;
}

static size_t first_join_row(const bl_system *system, size_t piece) {
    return (size_t)system->ends[BL_LEFT].count + piece * (size_t)system->mesh.order +
           (pin_adds_row(system) && piece >= system->pin.edge);
}

static size_t first_end_row(const bl_system *system, bl_side side) {
    return side == BL_LEFT ? 0 : first_join_row(system, system->mesh.pieces);
}

// A surplus pin overwrites the last join row before its edge.
static size_t pin_row(const bl_system *system) {
    return first_join_row(system, system->pin.edge) - 1;
}

// Carries a change in the jet at a piece's right end across its point mass.
static void cross_edge(const bl_system *system, size_t piece, double *jet) {
    const size_t order = (size_t)system->mesh.order;
    if (system->masses[piece] != 0) {
        double extra = 0;
        for (size_t j = 0; j < order; j++) {
            extra += system->jump_slopes[piece * order + j] * jet[j];
        }
        jet[order - 1] += extra;
    }
}

// Rows are scaled to the units of u, so that pivots compare like with like.
static void weigh_derivatives(const bl_system *system, double *weights) {
    weights[0] = 1;
    for (int j = 1; j < BL_MAX_ORDER; j++) {
        weights[j] = weights[j - 1] * system->length;
    }
}

static void assemble_joins(const bl_system *system, size_t piece, const double *weights) {
    const int order = system->mesh.order;
    const size_t row = first_join_row(system, piece);
    const size_t column = piece * (size_t)order;
    for (int l = 0; l < order; l++) {
        double transfer[BL_MAX_ORDER] = {0};
        for (int j = 0; j < order; j++) {
            transfer[j] = system->factors.transfers[bl_slot(piece, order * order, j * order + l)];
        }
        cross_edge(system, piece, transfer);
        double *entries = entry(&system->band, row, column + (size_t)l);
        for (int j = 0; j < order; j++) {
            entries[j] = -weights[j] * transfer[j];
        }
        *entry(&system->band, row + (size_t)l, column + (size_t)(order + l)) = weights[l];
    }
}

static void assemble_conditions(const bl_system *system) {
    const size_t order = (size_t)system->mesh.order;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_end_rows *rows = &system->ends[side];
        const size_t column = side == BL_LEFT ? 0 : system->mesh.pieces * order;
        for (size_t i = 0; i < (size_t)rows->count; i++) {
            for (size_t j = 0; j < order; j++) {
                *entry(&system->band, first_end_row(system, side) + i, column + j) =
                    rows->weights[i][j];
            }
        }
    }
    if (system->pin.active) {
        const size_t column = system->pin.edge * order;
        for (size_t j = 0; system->pin.surplus && j < order; j++) {
            *entry(&system->band, pin_row(system), column - order + j) = 0;
        }
        if (system->pin.surplus) {
            *entry(&system->band, pin_row(system), column + order - 1) = 0;
        }
        *entry(&system->band, pin_row(system), column) = 1;
    }
}

bool bl_system_factorise(bl_system *system) {
    const int order = system->mesh.order;
    const int on_left = system->ends[BL_LEFT].count;
    bl_band *band = &system->band;
    band->below = on_left + pin_adds_row(system) + order - 1;
    band->above = on_left > 0 ? order - 1 : order;

    system->kernels->factorise(&system->mesh, system->jacobian, &system->factors);
    double weights[BL_MAX_ORDER];
    weigh_derivatives(system, weights);
    memset(band->entries, 0, bl_join_count(system) * (size_t)stride_of(band) * sizeof(double));
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        assemble_joins(system, piece, weights);
    }
    assemble_conditions(system);
    const lapack_int size = (lapack_int)bl_join_count(system);
    return LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, size, size, band->below, band->above,
                               band->entries, stride_of(band), band->pivots) == 0;
}

// What dgbtrs does. On bands this narrow it spends most of its time calling the BLAS.
static void substitute(const bl_band *band, size_t size, double *x) {
    const lapack_int *pivots = band->pivots;
    const size_t below = (size_t)band->below;
    const size_t above = below + (size_t)band->above;
    const size_t stride = (size_t)stride_of(band);
    const double *diagonal = band->entries + above;
    for (size_t k = 0; k < size; k++, diagonal += stride) {
        const double known = x[pivots[k] - 1];
        const size_t rows = size - 1 - k < below ? size - 1 - k : below;
        x[pivots[k] - 1] = x[k];
        x[k] = known;
        for (size_t i = 1; i <= rows; i++) {
            x[k + i] -= diagonal[i] * known;
        }
    }
    for (size_t k = size; k-- > 0;) {
        diagonal -= stride;
        const double known = x[k] * (1 / diagonal[0]);
        const size_t rows = k < above ? k : above;
        x[k] = known;
        for (size_t i = 1; i <= rows; i++) {
            x[k - i] -= *(diagonal - i) * known;
        }
    }
}

void bl_system_solve(const bl_system *system, const bl_forcing *forcing, const bl_unknowns *out) {
    const int order = system->mesh.order;
    double weights[BL_MAX_ORDER];
    weigh_derivatives(system, weights);
    system->kernels->reduce(&system->mesh, &system->factors, forcing->nodes, out->nodes,
                            system->scratch);
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        double end[BL_MAX_ORDER] = {0};
        for (int j = 0; j < order; j++) {
            end[j] = system->scratch[bl_slot(piece, order, j)];
        }
        cross_edge(system, piece, end);
        double *rows = out->joins + first_join_row(system, piece);
        const double *gaps = forcing->joins + piece * (size_t)order;
        for (int j = 0; j < order; j++) {
            rows[j] = weights[j] * (gaps[j] + end[j]);
        }
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        for (int i = 0; i < system->ends[side].count; i++) {
            out->joins[first_end_row(system, side) + (size_t)i] = forcing->ends[side][i];
        }
    }
    if (system->pin.active) {
        out->joins[pin_row(system)] = forcing->pin;
    }
    substitute(&system->band, bl_join_count(system), out->joins);
    system->kernels->expand(&system->mesh, &system->factors, out);
}

void bl_forcing_clear(const bl_system *system, bl_forcing *forcing) {
    *forcing = (bl_forcing){.nodes = forcing->nodes, .joins = forcing->joins};
    memset(forcing->nodes, 0, bl_node_slots(system) * sizeof(double));
    memset(forcing->joins, 0, bl_join_count(system) * sizeof(double));
}
