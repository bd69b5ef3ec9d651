// Eliminating each piece's node unknowns in favour of the states on its left: the condensation of
// Bader and Ascher, SIAM J. Sci. Stat. Comput. 8 (1987). Built once per instruction set.
#include "solver/collocation/lanes.h"

#include <string.h>

// What a block's node unknowns add to each state at the right end, `stride` apart.
INLINE void reach_end(size_t count, const bl_grid *grid, lanes width, const lanes *nodes,
                      size_t stride, lanes *ends) {
    const bl_shape *shape = grid->shape;
    for (int c = 0; c < shape->components; c++, nodes += count) {
        lanes scale = broadcast(1);
        for (int k = 1; k <= bl_order_of(shape, c); k++) {
            const double *weights = grid->rule->border.integrals[k].entries + BL_BORDER_END;
            lanes sums[BL_ROW_GROUP] = {{0}};
            UNROLLED for (size_t node = 0; node < count; node++) {
                sums[node % BL_ROW_GROUP] += weights[node * BL_BORDER_POINTS] * nodes[node];
            }
            scale *= width;
            ends[(size_t)(shape->first_state[c + 1] - k) * stride] =
                scale * ((sums[0] + sums[1]) + (sums[2] + sums[3]));
        }
    }
    for (int state = shape->first_state[shape->components]; state < shape->states; state++) {
        ends[(size_t)state * stride] = broadcast(0);
    }
}

static void solve_to_end(const bl_grid *grid, const bl_local_factors *factors, size_t block,
                         const lanes *forcing, lanes *nodes, size_t stride, lanes *ends) {
    BL_PER_ISA(bl_block_solve)(grid, block, factors, forcing, nodes);
    WITH_NODE_COUNT(grid, reach_end, grid, ((const lanes *)grid->widths)[block], nodes, stride,
                    ends)
}

// The forcing at the nodes from a unit change in each state, which moves the lower derivatives of
// its unknown as their Taylor series says.
INLINE void force_by_states(size_t count, const bl_grid *grid, lanes width, const lanes *slopes,
                            size_t stride, lanes *out) {
    const bl_shape *shape = grid->shape;
    const size_t size = block_size(grid);
    for (size_t i = 0; i < (size_t)shape->states * size; i += count) {
        UNROLLED for (size_t row = 0; row < count; row++) {
            out[i + row] = broadcast(0);
        }
    }
    for (size_t i = 0; i < grid->equations->entry_count; i++, slopes += stride) {
        const bl_entry entry = grid->equations->entries[i];
        const bl_variable variable = shape->of_variable[entry.variable];
        const int terms = bl_order_of(shape, variable.unknown) - variable.derivative;
        lanes term[BL_MAX_NODES];
        UNROLLED for (size_t row = 0; row < count; row++) {
            term[row] = slopes[row];
        }
        for (int k = 0; k < terms; k++) {
            lanes *rows =
                out + (size_t)(variable.state + k) * size + (size_t)entry.equation * count;
            const lanes factor = width * (1.0 / (k + 1));
            UNROLLED for (size_t row = 0; row < count; row++) {
                rows[row] -= term[row];
                term[row] *= factor * grid->rule->nodes.t[row];
            }
        }
    }
}

void BL_PER_ISA(bl_local_factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                                    const bl_local_factors *out) {
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t states = (size_t)grid->shape->states;
    const size_t size = block_size(grid);
    const size_t stride = grid->blocks * count;
    for (size_t block = 0; block < grid->blocks; block++) {
        const lanes width = ((const lanes *)grid->widths)[block];
        const lanes *own = (const lanes *)slopes + block * count;
        lanes *response = (lanes *)out->responses + block * states * size;
        BL_PER_ISA(bl_block_factorise)(grid, block, own, stride, scales, out);
        WITH_NODE_COUNT(grid, force_by_states, grid, width, own, stride, response)
        for (size_t l = 0; l < states; l++, response += size) {
            lanes *transfers = (lanes *)out->transfers + block * states * states + l;
            solve_to_end(grid, out, block, response, response, states, transfers);
            const size_t derivative = (size_t)bl_state(grid->shape, (int)l).derivative;
            lanes taylor = broadcast(1);
            for (size_t k = 0; k <= derivative; k++) {
                transfers[(l - k) * states] += taylor;
                taylor *= width * (1 / (double)(k + 1));
            }
        }
    }
}

void BL_PER_ISA(bl_local_reduce)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends) {
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t components = (size_t)grid->shape->components;
    const size_t stride = grid->blocks * count;
    lanes *work = (lanes *)factors->work;
    for (size_t block = 0; block < grid->blocks; block++) {
        const lanes *from = (const lanes *)forcing + block * count;
        lanes *to = (lanes *)nodes + block * count;
        lanes *reached = (lanes *)ends + block * (size_t)grid->shape->states;
        if (components == 1) {
            solve_to_end(grid, factors, block, from, to, 1, reached);
            continue;
        }
        for (size_t c = 0; c < components; c++) {
            memcpy(work + c * count, from + c * stride, count * sizeof(lanes));
        }
        solve_to_end(grid, factors, block, work, work, 1, reached);
        for (size_t c = 0; c < components; c++) {
            memcpy(to + c * stride, work + c * count, count * sizeof(lanes));
        }
    }
}

INLINE void expand(size_t count, const bl_grid *grid, const lanes *response, const double *joins,
                   lanes *nodes) {
    for (size_t block = 0; block < grid->blocks; block++) {
        for (size_t l = 0; l < (size_t)grid->shape->states; l++) {
            const lanes join = gather_join(grid, joins, block, l);
            for (size_t c = 0; c < (size_t)grid->shape->components; c++, response += count) {
                lanes *x = nodes + (c * grid->blocks + block) * count;
                UNROLLED for (size_t row = 0; row < count; row++) {
                    x[row] += response[row] * join;
                }
            }
        }
    }
}

void BL_PER_ISA(bl_local_expand)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *joins, double *nodes) {
    WITH_NODE_COUNT(grid, expand, grid, (const lanes *)factors->responses, joins, (lanes *)nodes)
}
