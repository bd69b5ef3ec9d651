// Maps from the node values of each piece. Built once per instruction set.
#include "solver/collocation/lanes.h"

INLINE void multiply(size_t count, size_t blocks, const bl_node_map *map, const lanes *in,
                     lanes *out) {
    const size_t rows = (size_t)map->rows;
    for (size_t block = 0; block < blocks; block++, in += count) {
        for (size_t first = 0; first < rows; first += BL_ROW_GROUP, out += BL_ROW_GROUP) {
            // Two sums to a row, which keeps enough products in flight.
            lanes sums[2][BL_ROW_GROUP] = {{{0}}};
            UNROLLED for (size_t node = 0; node < count; node++) {
                UNROLLED for (size_t row = 0; row < BL_ROW_GROUP; row++) {
                    sums[node % 2][row] += map->entries[node * rows + first + row] * in[node];
                }
            }
            UNROLLED for (size_t row = 0; row < BL_ROW_GROUP; row++) {
                out[row] = sums[0][row] + sums[1][row];
            }
        }
    }
}

static void apply(const bl_grid *grid, const bl_node_map *map, const double *values, double *out){
    WITH_NODE_COUNT(grid, multiply, grid->blocks, map, (const lanes *)values, (lanes *)out)}

// Scales the integrals in `out` by the widths, and adds the Taylor polynomial of `terms` states.
INLINE void add_taylor(size_t terms, const bl_grid *grid, const bl_stencil *stencil,
                       const double *joins, double shift, lanes *out) {
    const size_t rows = (size_t)stencil->count;
    for (size_t block = 0; block < grid->blocks; block++, out += rows) {
        const lanes width = ((const lanes *)grid->widths)[block];
        lanes taylor[BL_MAX_COMPONENT_ORDER];
        lanes scale = broadcast(1);
        double inverse_factorial = 1;
        for (size_t k = 0; k < terms; k++) {
            taylor[k] = gather_join(grid, joins, block, k) * scale * inverse_factorial;
            scale *= width;
            inverse_factorial /= (double)(k + 1);
        }
        for (size_t row = 0; row < rows; row++) {
            lanes change = scale * out[row];
            if (terms > 1) {
                lanes higher = taylor[terms - 1];
                for (size_t k = terms - 2; k > 0; k--) {
                    higher = taylor[k] + stencil->t[row] * higher;
                }
                change += stencil->t[row] * higher;
            }
            out[row] = shift + (taylor[0] + change);
        }
    }
}

static void derivative(const bl_grid *grid, const bl_stencil *stencil, const double *nodes,
                       const double *joins, int component, int j, double shift, double *out) {
    const size_t integrations = (size_t)(bl_order_of(grid->shape, component) - j);
    apply(grid, &stencil->integrals[integrations],
          nodes + (size_t)component * bl_slots(grid, grid->rule->nodes.count), out);
    joins += grid->shape->first_state[component] + j;
    if (integrations == 1) {
        add_taylor(1, grid, stencil, joins, shift, (lanes *)out);
    } else if (integrations == 2) {
        add_taylor(2, grid, stencil, joins, shift, (lanes *)out);
    } else if (integrations > 0) {
        add_taylor(integrations, grid, stencil, joins, shift, (lanes *)out);
    }
}

static void add(size_t n, const double *a, double factor, const double *b, double *out) {
    for (size_t i = 0; i < n / BL_LANES; i++) {
        ((lanes *)out)[i] = ((const lanes *)a)[i] + factor * ((const lanes *)b)[i];
    }
}

// Magnitudes are ordered as their bits are, with infinity and NaN above all others.
static double largest(size_t n, const double *values) {
    lane_bits most[BL_ROW_GROUP] = {{0}};
    for (size_t i = 0; i < n / BL_LANES; i += BL_ROW_GROUP) {
        UNROLLED for (size_t row = 0; row < BL_ROW_GROUP; row++) {
            const lane_bits bits = (lane_bits)magnitude(((const lanes *)values)[i + row]);
            most[row] ^= (most[row] ^ bits) & (bits > most[row]);
        }
    }
    UNROLLED for (size_t row = 1; row < BL_ROW_GROUP; row++) {
        most[0] ^= (most[0] ^ most[row]) & (most[row] > most[0]);
    }
    size_t top = 0;
    for (size_t lane = 1; lane < BL_LANES; lane++) {
        top = most[0][lane] > most[0][top] ? lane : top;
    }
    const double result = ((lanes)most[0])[top];
    return isfinite(result) ? result : NAN;
}

static void add_products(size_t n, double factor, const double *a, const double *b, double *sums) {
    for (size_t i = 0; i < n / BL_LANES; i++) {
        ((lanes *)sums)[i] += factor * ((const lanes *)a)[i] * ((const lanes *)b)[i];
    }
}

static void add_term_sizes(size_t n, const double *a, const double *b, double *sums) {
    for (size_t i = 0; i < n / BL_LANES; i++) {
        ((lanes *)sums)[i] = magnitude(((lanes *)sums)[i]) +
                             magnitude(((const lanes *)a)[i] * ((const lanes *)b)[i]);
    }
}

const bl_kernels BL_PER_ISA(bl_kernels) = {
    .derivative = derivative,
    .apply = apply,
    .factorise = BL_PER_ISA(bl_local_factorise),
    .reduce = BL_PER_ISA(bl_local_reduce),
    .expand = BL_PER_ISA(bl_local_expand),
    .add = add,
    .add_products = add_products,
    .add_term_sizes = add_term_sizes,
    .largest = largest,
};
