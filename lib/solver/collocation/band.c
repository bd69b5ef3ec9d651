// With the node unknowns eliminated piece by piece, the joins form one narrow banded system. Its
// rows run from left to right: the conditions at each edge, and then the next piece's joins.
#include "solver/collocation/collocation.h"

#include "solver/base/tuning.h"

#include <lapacke.h>
#include <string.h>

static int stride_of(const bl_band *band) {
    return 2 * band->below + band->above + 1;
}

static double *entry(const bl_band *band, size_t row, size_t column) {
    return band->entries + column * (size_t)stride_of(band) + (size_t)(band->below + band->above) +
           row - column;
}

static void number_rows(bl_collocation *system) {
    const bl_rows *rows = &system->rows;
    const int states = system->shape->states;
    bl_band *band = &system->band;
    size_t row = 0;
    int next = 0;
    for (size_t edge = 0; edge <= system->grid.pieces; edge++) {
        for (; next < rows->count && rows->edges[next] == edge; next++) {
            band->condition_rows[next] = next == rows->kink_row
                                             ? band->join_rows[edge - 1] + (size_t)rows->kink_state
                                             : row++;
        }
        if (edge < system->grid.pieces) {
            band->join_rows[edge] = row;
            row += (size_t)states;
        }
    }
    const size_t last = system->grid.pieces - 1;
    band->below = (int)(band->join_rows[last] - last * (size_t)states) + states - 1;
    band->above = band->join_rows[0] > 0 ? states - 1 : states;
    band->above += rows->kink_row >= 0 ? states - 1 - rows->kink_state : 0;
}

// Carries a change in the states at a piece's right end across its impulse.
static void cross_edge(const bl_collocation *system, size_t piece, double *change) {
    const bl_shape *shape = system->shape;
    const double *slopes =
        system->jump_slopes + system->impulses[piece] * shape->components * shape->states;
    double jumps[BL_MAX_COMPONENTS];
    for (int c = 0; c < shape->components; c++, slopes += shape->states) {
        jumps[c] = 0;
        for (int s = 0; s < shape->states; s++) {
            jumps[c] += slopes[s] * change[s];
        }
    }
    for (int c = 0; c < shape->components; c++) {
        change[shape->first_state[c + 1] - 1] += jumps[c];
    }
}

// The reciprocal size of each state near a piece, so that pivots compare like with like.
static void weigh_states(const bl_collocation *system, size_t piece, const double *unit_weights,
                         double *weights) {
    const double length = bl_greater(system->frame->length, system->grid.widths[piece]);
    for (int u = 0, s = 0; u < system->shape->unknowns; u++) {
        weights[s++] = unit_weights[u];
        for (; s < system->shape->first_state[u + 1]; s++) {
            weights[s] = weights[s - 1] * length;
        }
    }
}

static void assemble_joins(const bl_collocation *system, size_t piece, const double *weights) {
    const int states = system->shape->states;
    const size_t row = system->band.join_rows[piece];
    const size_t column = piece * (size_t)states;
    const double *transfers = system->factors.transfers + bl_slot(piece, states * states, 0);
    for (int l = 0; l < states; l++) {
        double *entries = entry(&system->band, row, column + (size_t)l);
        for (int j = 0; j < states; j++) {
            entries[j] = transfers[(size_t)(j * states + l) * BL_LANES];
        }
        if (system->impulses[piece] >= 0) {
            cross_edge(system, piece, entries);
        }
        for (int j = 0; j < states; j++) {
            entries[j] *= -weights[j];
        }
        *entry(&system->band, row + (size_t)l, column + (size_t)(states + l)) = weights[l];
    }
}

static void assemble_condition(const bl_collocation *system, int index) {
    const bl_band *band = &system->band;
    const size_t states = (size_t)system->shape->states;
    const size_t edge = system->rows.edges[index];
    const size_t row = band->condition_rows[index];
    const double *slopes = system->row_slopes + (size_t)index * states;
    const double *weights = band->join_weights + (edge > 0 ? edge - 1 : 0) * states;
    double size = 0;
    for (size_t s = 0; s < states; s++) {
        size = bl_greater(size, fabs(slopes[s]) / weights[s]);
    }
    band->condition_weights[index] = size > 0 ? 1 / size : 1;
    for (size_t s = 0; s < states; s++) {
        *entry(band, row, edge * states + s) = slopes[s] * band->condition_weights[index];
        if (index == system->rows.kink_row) {
            *entry(band, row, (edge - 1) * states + s) = 0;
        }
    }
}

// What dgbtrf does. On the narrowest bands its calls to the BLAS cost a twentieth of a whole solve.
static bool eliminate(const bl_band *band, size_t size) {
    const size_t below = (size_t)band->below;
    const size_t step = (size_t)stride_of(band) - 1;
    lapack_int *pivots = band->pivots;
    size_t reach = 0;
    for (size_t k = 0; k < size; k++) {
        double *column = entry(band, k, k);
        const size_t rows = size - 1 - k < below ? size - 1 - k : below;
        size_t best = 0;
        for (size_t i = 1; i <= rows; i++) {
            best = fabs(column[i]) > fabs(column[best]) ? i : best;
        }
        const double pivot = column[best];
        if (pivot == 0) {
            return false;
        }
        pivots[k] = (lapack_int)(k + best + 1);
        reach = reach > k + best + (size_t)band->above ? reach : k + best + (size_t)band->above;
        column[best] = column[0];
        column[0] = pivot;
        for (size_t i = 1; i <= rows; i++) {
            column[i] *= 1 / pivot;
        }
        for (size_t j = 1; k + j <= reach && k + j < size; j++) {
            double *other = column + j * step;
            const double top = other[best];
            other[best] = other[0];
            other[0] = top;
            for (size_t i = 1; i <= rows; i++) {
                other[i] -= column[i] * top;
            }
        }
    }
    return true;
}

bool bl_collocation_factorise(bl_collocation *system) {
    bl_band *band = &system->band;
    double scales[BL_STATE_ROOM];
    double unit_weights[BL_STATE_ROOM] = {0};
    for (int u = 0; u < system->shape->unknowns; u++) {
        scales[u] = bl_scale(system, u);
        unit_weights[u] = system->shape->unknowns > 1 ? 1 / scales[u] : 1;
    }
    bl_loosen_singular_end(system);
    system->kernels->factorise(&system->grid, system->slopes, scales, &system->factors);
    number_rows(system);
    memset(band->entries, 0, bl_join_count(system) * (size_t)stride_of(band) * sizeof(double));
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        double *weights = band->join_weights + piece * (size_t)system->shape->states;
        weigh_states(system, piece, unit_weights, weights);
        assemble_joins(system, piece, weights);
    }
    for (int index = 0; index < system->rows.count; index++) {
        assemble_condition(system, index);
    }
    if (band->below <= bl_tuning.narrow_band) {
        return eliminate(band, bl_join_count(system));
    }
    const lapack_int size = (lapack_int)bl_join_count(system);
    return LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, size, size, band->below, band->above,
                               band->entries, stride_of(band), band->pivots) == 0;
}

static size_t count_block_flips(const bl_collocation *system) {
    const int size = system->shape->components * bl_node_count(system);
    size_t flips = 0;
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        for (int k = 0; k < size; k++) {
            flips += system->factors.lu[bl_slot(piece, size * (size + 1), k * size + k)] < 0;
            flips += system->factors.pivots[bl_slot(piece, size + 1, k + 1)] != 0;
        }
    }
    return flips;
}

// With the conditions moved ahead of the joins, it is the sign that shooting would give.
int bl_collocation_orientation(const bl_collocation *system, int row) {
    const lapack_int *pivots = system->band.pivots;
    size_t flips = count_block_flips(system) + (size_t)(system->rows.count - 1 - row);
    for (size_t k = 0; k < bl_join_count(system); k++) {
        flips += (size_t)(*entry(&system->band, k, k) < 0) + ((size_t)pivots[k] != k + 1);
    }
    for (int i = 0; i < system->rows.count; i++) {
        flips +=
            i != system->rows.kink_row ? system->rows.edges[i] * (size_t)system->shape->states : 0;
    }
    return flips % 2 == 0 ? 1 : -1;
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

void bl_collocation_solve(const bl_collocation *system, const bl_forcing *forcing, double *out) {
    const bl_band *band = &system->band;
    const size_t states = (size_t)system->shape->states;
    double *nodes = out + bl_node_offset(system);
    system->kernels->reduce(&system->grid, &system->factors, forcing->nodes, nodes,
                            system->scratch);
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        const double *reached = system->scratch + bl_slot(piece, (int)states, 0);
        double *rows = out + band->join_rows[piece];
        for (size_t s = 0; s < states; s++) {
            rows[s] = reached[s * BL_LANES];
        }
        if (system->impulses[piece] >= 0) {
            cross_edge(system, piece, rows);
        }
        for (size_t s = 0; s < states; s++) {
            rows[s] = band->join_weights[piece * states + s] *
                      (forcing->joins[piece * states + s] + rows[s]);
        }
    }
    for (int i = 0; i < system->rows.count; i++) {
        out[band->condition_rows[i]] = band->condition_weights[i] * forcing->rows[i];
    }
    substitute(band, bl_join_count(system), out);
    for (double *padding = out + bl_join_count(system); padding < nodes; padding++) {
        *padding = 0;
    }
    system->kernels->expand(&system->grid, &system->factors, out, nodes);
}

void bl_forcing_clear(const bl_collocation *system, const bl_forcing *forcing) {
    memset(forcing->nodes, 0,
           (size_t)system->shape->components * bl_node_slots(system) * sizeof(double));
    memset(forcing->joins, 0, bl_join_count(system) * sizeof(double));
    memset(forcing->rows, 0, (size_t)system->rows.count * sizeof(double));
}
