// With the node unknowns eliminated piece by piece, the joins form a staircase: at each edge, rows
// that look only at its states and the next edge's. They are what elimination left over from the
// step before, the conditions there, and the next piece's joins. See de Boor and Weiss, ACM Trans.
// Math. Softw. 6 (1980). Built once per instruction set.
#include "solver/collocation/collocation.h"
#include "solver/collocation/lanes.h"

// Calls function(states, ...) with a small count as a constant, so that its loops unroll.
#if BL_UNROLLS
#define WITH_STATE_COUNT(system, function, ...)                                                    \
    ((system)->shape->states == 2   ? function(2, __VA_ARGS__)                                     \
     : (system)->shape->states == 3 ? function(3, __VA_ARGS__)                                     \
     : (system)->shape->states == 4 ? function(4, __VA_ARGS__)                                     \
     : (system)->shape->states == 5 ? function(5, __VA_ARGS__)                                     \
     : (system)->shape->states == 6 ? function(6, __VA_ARGS__)                                     \
                                    : function((size_t)(system)->shape->states, __VA_ARGS__))
#else
#define WITH_STATE_COUNT(system, function, ...)                                                    \
    function((size_t)(system)->shape->states, __VA_ARGS__)
#endif

INLINE double *step_at(size_t states, const bl_band *band, size_t edge) {
    return band->entries + edge * band->height * bl_step_width(states);
}

// The last step has no joins, and is square.
INLINE size_t height_at(size_t states, const bl_band *band, size_t pieces, size_t edge) {
    return states + (edge < pieces ? band->join_rows[edge] - edge * states : 0);
}

// Carries a change in the states at a piece's right end across its impulse.
static void cross_edge(const bl_collocation *system, size_t piece, size_t stride, double *change) {
    const bl_shape *shape = system->shape;
    const double *slopes =
        system->jump_slopes + system->impulses[piece] * shape->components * shape->states;
    double jumps[BL_MAX_COMPONENTS];
    for (int c = 0; c < shape->components; c++, slopes += shape->states) {
        jumps[c] = 0;
        for (size_t s = 0; s < (size_t)shape->states; s++) {
            jumps[c] += slopes[s] * change[s * stride];
        }
    }
    for (int c = 0; c < shape->components; c++) {
        change[(size_t)(shape->first_state[c + 1] - 1) * stride] += jumps[c];
    }
}

// The reciprocal size of each state near a piece, so that pivots compare like with like.
INLINE void weigh_states(size_t states, const bl_collocation *system, size_t piece,
                         const double *unit_weights) {
    const double length = bl_greater(system->frame->length, system->grid.widths[piece]);
    double *weights = system->band.join_weights + piece * states;
    for (size_t s = 0; s < states; s++) {
        weights[s] = s == 0 || unit_weights[s] >= 0 ? unit_weights[s] : weights[s - 1] * length;
    }
}

INLINE void assemble_joins(size_t states, const bl_collocation *system, size_t piece,
                           double *rows) {
    const double *weights = system->band.join_weights + piece * states;
    double *transfers =
        system->factors.transfers + bl_slot(&system->grid, piece, (int)(states * states), 0);
    for (size_t l = 0; system->impulses[piece] >= 0 && l < states; l++) {
        cross_edge(system, piece, states * LANES, transfers + l * LANES);
    }
    for (size_t j = 0; j < states; j++, rows += bl_step_width(states)) {
        for (size_t l = 0; l < states; l++) {
            rows[l] = -weights[j] * transfers[(j * states + l) * LANES];
        }
        rows[states + j] = weights[j];
    }
}

// Puts a condition in one half of a row, and clears the other.
static void assemble_condition(const bl_collocation *system, int index, size_t half, double *row) {
    const bl_band *band = &system->band;
    const size_t states = (size_t)system->shape->states;
    const size_t edge = system->rows.edges[index];
    const double *slopes = system->row_slopes + (size_t)index * states;
    const double *weights = band->join_weights + (edge > 0 ? edge - 1 : 0) * states;
    double size = 0;
    for (size_t s = 0; s < states; s++) {
        size = bl_greater(size, fabs(slopes[s]) / weights[s]);
    }
    band->condition_weights[index] = size > 0 ? 1 / size : 1;
    for (size_t s = 0; s < states; s++) {
        row[half * states + s] = slopes[s] * band->condition_weights[index];
        row[(1 - half) * states + s] = 0;
    }
}

typedef double quad
    __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef int64_t quad_bits __attribute__((vector_size(sizeof(quad))));

INLINE void exchange(size_t quads, quad *a, quad *b) {
    for (size_t i = 0; i < quads; i++) {
        const quad former = a[i];
        a[i] = b[i];
        b[i] = former;
    }
}

// Scales a row past its pivot in column j, and takes it from the rows that follow it.
INLINE void clear_column(size_t quads, size_t j, size_t rows_below, quad *top) {
    const quad_bits columns = (quad_bits){0, 1, 2, 3} + (int64_t)(j / 4 * 4);
    const double inverse = 1 / ((double *)top)[j];
    const quad first = (quad)((quad_bits)(top[j / 4] * inverse) & (columns > (int64_t)j));
    top[j / 4] = (quad)(((quad_bits)top[j / 4] & (columns < (int64_t)j)) | (quad_bits)first |
                        ((quad_bits)(inverse - (quad){0}) & (columns == (int64_t)j)));
    for (size_t i = j / 4 + 1; i < quads; i++) {
        top[i] *= inverse;
    }
    for (quad *row = top + quads; row <= top + rows_below * quads; row += quads) {
        const double factor = ((double *)row)[j];
        row[j / 4] -= factor * first;
        for (size_t i = j / 4 + 1; i < quads; i++) {
            row[i] -= factor * top[i];
        }
    }
}

// Crout's LU of a step's first columns, with partial pivoting. L's diagonal is kept as its
// reciprocals.
INLINE bool eliminate(size_t states, size_t height, double *step, unsigned short *order,
                      bool *is_negative) {
    const size_t width = bl_step_width(states);
    bool is_flipped = false;
    for (size_t i = 0; i < height; i++) {
        order[i] = (unsigned short)i;
    }
    for (size_t j = 0; j < states; j++) {
        size_t best = j;
        double most = fabs(step[j * width + j]);
        for (size_t i = j + 1; i < height; i++) {
            best = fabs(step[i * width + j]) > most ? i : best;
            most = bl_greater(fabs(step[i * width + j]), most);
        }
        if (most == 0) {
            return false;
        }
        if (best != j) {
            const unsigned short origin = order[best];
            order[best] = order[j];
            order[j] = origin;
            exchange(width / 4, (quad *)(step + best * width), (quad *)(step + j * width));
        }
        is_flipped ^= (best != j) != (step[j * width + j] < 0);
        clear_column(width / 4, j, height - 1 - j, (quad *)(step + j * width));
    }
    *is_negative ^= is_flipped;
    return true;
}

INLINE bool factorise(size_t states, bl_collocation *system, const double *unit_weights) {
    const bl_rows *rows = &system->rows;
    const size_t pieces = system->grid.pieces;
    const size_t width = bl_step_width(states);
    bl_band *band = &system->band;
    size_t height = states;
    memset(band->entries, 0, (pieces + 1) * band->height * width * sizeof(double));
    for (size_t edge = 0, next = 0; edge <= pieces; edge++) {
        double *step = step_at(states, band, edge);
        height -= states;
        for (size_t i = 0; i < height; i++) {
            const double *left_over = step_at(states, band, edge - 1) + (states + i) * width;
            for (size_t l = 0; l < states; l++) {
                step[i * width + l] = left_over[states + l];
            }
        }
        if (edge < pieces) {
            weigh_states(states, system, edge, unit_weights);
        }
        for (; next < (size_t)rows->count && rows->edges[next] == edge; next++) {
            if ((int)next != rows->kink_row) {
                band->condition_rows[next] = edge * states + height;
                assemble_condition(system, (int)next, 0, step + height++ * width);
            }
        }
        if (edge < pieces) {
            band->join_rows[edge] = edge * states + height;
            assemble_joins(states, system, edge, step + height * width);
            if (rows->kink_row >= 0 && rows->edges[rows->kink_row] == edge + 1) {
                const size_t row = height + (size_t)rows->kink_state;
                band->condition_rows[rows->kink_row] = edge * states + row;
                assemble_condition(system, rows->kink_row, 1, step + row * width);
            }
            height += states;
        }
        if (!eliminate(states, height, step, band->orders + edge * band->height,
                       &band->is_negative)) {
            return false;
        }
    }
    return true;
}

bool BL_PER_ISA(bl_band_factorise)(bl_collocation *system, const double *unit_weights) {
    system->band.is_negative = false;
    return WITH_STATE_COUNT(system, factorise, system, unit_weights);
}

INLINE double dot(size_t n, const double *a, const double *b) {
    double sum = -0.0;
    for (size_t i = 0; i < n; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

INLINE void substitute(size_t states, const bl_band *band, size_t pieces, double *x) {
    const size_t width = bl_step_width(states);
    double own[2 * BL_STATE_ROOM];
    double left_over[2 * BL_STATE_ROOM];
    for (size_t edge = 0; edge <= pieces; edge++, x += states) {
        const double *step = step_at(states, band, edge);
        const unsigned short *order = band->orders + edge * band->height;
        const size_t height = height_at(states, band, pieces, edge);
        for (size_t i = 0; i < states; i++) {
            own[i] = (x[order[i]] - dot(i, step + i * width, own)) * step[i * width + i];
        }
        for (size_t i = states; i < height; i++) {
            left_over[i] = x[order[i]] - dot(states, step + i * width, own);
        }
        for (size_t i = states; i < height; i++) {
            x[i] = left_over[i];
        }
        for (size_t i = 0; i < states; i++) {
            x[i] = own[i];
        }
    }
    for (size_t l = 0; l < states; l++) {
        own[states + l] = 0;
    }
    for (size_t edge = pieces + 1; edge-- > 0;) {
        const double *step = step_at(states, band, edge);
        x -= states;
        for (size_t j = states; j-- > 0;) {
            double sum = x[j];
            for (size_t l = 2 * states - 1; l > j; l--) {
                sum -= step[j * width + l] * own[l];
            }
            x[j] = own[j] = sum;
        }
        for (size_t l = 0; l < states; l++) {
            own[states + l] = own[l];
        }
    }
}

INLINE void solve_joins(size_t states, const bl_collocation *system, const bl_forcing *forcing,
                        double *out) {
    const bl_band *band = &system->band;
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        double *reached = system->scratch + bl_slot(&system->grid, piece, (int)states, 0);
        if (system->impulses[piece] >= 0) {
            cross_edge(system, piece, LANES, reached);
        }
        for (size_t s = 0; s < states; s++) {
            out[band->join_rows[piece] + s] =
                band->join_weights[piece * states + s] *
                (forcing->joins[piece * states + s] + reached[s * LANES]);
        }
    }
    for (int i = 0; i < system->rows.count; i++) {
        out[band->condition_rows[i]] = band->condition_weights[i] * forcing->rows[i];
    }
    substitute(states, band, system->grid.pieces, out);
}

void BL_PER_ISA(bl_band_solve)(const bl_collocation *system, const bl_forcing *forcing,
                               double *out) {
    WITH_STATE_COUNT(system, solve_joins, system, forcing, out);
}
