// Maps from the node values of each piece. Built once per instruction set.
#include "solver/collocation/lanes.h"

// The TILE rows of a map from `first` on.
INLINE void multiply(size_t count, const bl_node_map *map, size_t first, const lanes *in,
                     lanes *out) {
    const size_t rows = (size_t)map->rows;
    const double *entries = map->entries + first;
    // Two sums to a row, which keeps enough products in flight.
    lanes sums[2][TILE] = {{{0}}};
    for (const lanes *end = in + count; in < end; in += TILE) {
        EACH(node, TILE) {
            EACH(row, TILE) {
                sums[node % 2][row] += entries[row] * in[node];
            }
            entries += rows;
        }
    }
    EACH(row, TILE) {
        out[row] = sums[0][row] + sums[1][row];
    }
}

static void apply(const bl_grid *grid, const bl_node_map *map, const double *values, double *out) {
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t rows = (size_t)map->rows;
    for (size_t block = 0; block < grid->blocks; block++) {
        for (size_t first = 0; first < rows; first += TILE) {
            multiply(count, map, first, (const lanes *)values + block * count,
                     (lanes *)out + block * rows + first);
        }
    }
}

static void place(const bl_grid *grid, const bl_stencil *stencil, double *z) {
    lanes *out = (lanes *)z;
    for (size_t block = 0; block < grid->blocks; block++) {
        const lanes left = gather(grid, block, grid->edges, 1);
        for (int row = 0; row < stencil->count; row++) {
            *out++ = left + ((const lanes *)grid->widths)[block] * stencil->t[row];
        }
    }
}

static const lanes *nodes_of(const bl_grid *grid, const double *nodes, int component,
                             size_t block) {
    return (const lanes *)nodes +
           ((size_t)component * grid->blocks + block) * (size_t)grid->rule->nodes.count;
}

// The integral of the node values, plus the Taylor polynomial of `terms` states.
INLINE void integrate(size_t terms, const bl_grid *grid, const bl_stencil *stencil,
                      const lanes *nodes, const double *joins, double shift, lanes *out) {
    const size_t count = (size_t)grid->rule->nodes.count;
    for (size_t block = 0; block < grid->blocks; block++, nodes += count) {
        lanes taylor[BL_MAX_COMPONENT_ORDER];
        lanes scale = broadcast(1);
        double factorial = 1;
        for (size_t k = 0; k < terms; k++) {
            taylor[k] = gather_join(grid, joins, block, k) * scale * (1 / factorial);
            scale *= ((const lanes *)grid->widths)[block];
            factorial *= (double)(k + 1);
        }
        for (size_t first = 0; first < (size_t)stencil->count; first += TILE, out += TILE) {
            lanes integrals[TILE];
            multiply(count, &stencil->integrals[terms], first, nodes, integrals);
            EACH(row, TILE) {
                const double t = stencil->t[first + row];
                lanes change = scale * integrals[row];
                if (terms > 1) {
                    lanes higher = taylor[terms - 1];
                    for (size_t k = terms - 2; k > 0; k--) {
                        higher = taylor[k] + t * higher;
                    }
                    change += t * higher;
                }
                out[row] = shift + (taylor[0] + change);
            }
        }
    }
}

static void derivative(const bl_grid *grid, const bl_stencil *stencil, const double *nodes,
                       const double *joins, int component, int j, double shift, double *out) {
    const size_t integrations = (size_t)(bl_order_of(grid->shape, component) - j);
    const lanes *own = nodes_of(grid, nodes, component, 0);
    joins += grid->shape->first_state[component] + j;
    if (integrations == 0) {
        apply(grid, &stencil->integrals[0], (const double *)own, out);
    } else if (integrations == 1) {
        integrate(1, grid, stencil, own, joins, shift, (lanes *)out);
    } else if (integrations == 2) {
        integrate(2, grid, stencil, own, joins, shift, (lanes *)out);
    } else {
        integrate(integrations, grid, stencil, own, joins, shift, (lanes *)out);
    }
}

static void reach(const bl_grid *grid, const double *nodes, const double *joins, double *out) {
    const bl_shape *shape = grid->shape;
    lanes *ends = (lanes *)out;
    for (size_t block = 0; block < grid->blocks; block++, ends += shape->states) {
        const lanes width = ((const lanes *)grid->widths)[block];
        for (int s = 0; s < shape->states; s++) {
            ends[s] = gather_join(grid, joins, block, (size_t)s);
        }
        for (int s = 0; s < shape->first_state[shape->components]; s++) {
            const int c = bl_state(shape, s).unknown;
            const int terms = shape->first_state[c + 1] - s;
            lanes change = {0};
            lanes scale = width;
            double factorial = 1;
            for (int k = 1; k < terms; k++) {
                change += ends[s + k] * scale * (k == 1 ? 1 : 1 / factorial);
                scale *= width;
                factorial *= k + 1;
            }
            ends[s] += change +
                       scale * integrate_to_end(grid, terms, nodes_of(grid, nodes, c, block), TILE);
        }
    }
}

// Integrates the coefficients of the highest derivative, which keeps every derivative accurate
// however thin the piece is.
static void series(const bl_grid *grid, size_t block, const double *nodes, const double *joins,
                   int component, double *out) {
    const bl_shape *shape = grid->shape;
    const lanes width = ((const lanes *)grid->widths)[block];
    size_t count = (size_t)grid->rule->nodes.count;
    lanes *c = (lanes *)out;
    for (size_t first = 0; first < count; first += TILE) {
        multiply(count, &grid->rule->chebyshev, first, nodes_of(grid, nodes, component, block),
                 c + first);
    }
    for (int s = shape->first_state[component + 1] - 1; s >= shape->first_state[component];
         s--, count++) {
        lanes below = 2 * c[0];
        lanes at_left = {0};
        c[count] = c[count + 1] = broadcast(0);
        for (size_t k = 1; k <= count; k++) {
            const lanes own = c[k];
            c[k] = (below - c[k + 1]) * width * (0.25 / (double)k);
            below = own;
        }
        for (size_t k = count; k > 0; k--) {
            at_left = c[k] - at_left;
        }
        c[0] = at_left + gather_join(grid, joins, block, (size_t)s);
    }
}

// Integrating the Legendre polynomial of degree p shrinks it by about width / 2p. The first omitted
// coefficients are extrapolated from the last two pairs, since one parity may vanish.
static void omitted(const bl_grid *grid, const double *nodes, int component, double *out) {
    const size_t count = (size_t)grid->rule->nodes.count;
    for (size_t block = 0; block < grid->blocks; block++) {
        lanes c[TILE];
        multiply(count, &grid->rule->last_legendre, 0, nodes_of(grid, nodes, component, block), c);
        EACH(i, TILE) {
            c[i] = magnitude(c[i]);
        }
        const lanes decay =
            choose(c[2] + c[3] < c[0] + c[1], (c[2] + c[3]) / (c[0] + c[1]), broadcast(1));
        lanes root;
        for (size_t lane = 0; lane < LANES; lane++) {
            root[lane] = sqrt(decay[lane]);
        }
        lanes error = c[2] * decay + c[3] * root;
        for (int j = 0; j < bl_order_of(grid->shape, component); j++) {
            error *= ((const lanes *)grid->widths)[block] * (0.5 / (double)count);
        }
        ((lanes *)out)[block] = error;
    }
}

static void add(size_t n, const double *a, double factor, const double *b, double *out) {
    for (size_t i = 0; i < n / LANES; i++) {
        ((lanes *)out)[i] = ((const lanes *)a)[i] + factor * ((const lanes *)b)[i];
    }
}

// Magnitudes are ordered as their bits are, with infinity and NaN above all others.
INLINE lanes larger(lanes a, lanes b) {
    return choose((lane_bits)a > (lane_bits)b, a, b);
}

static double largest(size_t n, const double *values) {
    lanes most[TILE] = {{0}};
    for (size_t i = 0; i < n / LANES; i += TILE) {
        EACH(row, TILE) {
            most[row] = larger(magnitude(((const lanes *)values)[i + row]), most[row]);
        }
    }
    const lane_bits bits = (lane_bits)larger(larger(most[0], most[1]), larger(most[2], most[3]));
    int64_t top = 0;
    EACH(lane, LANES) {
        top = bits[lane] > top ? bits[lane] : top;
    }
    double result = 0;
    memcpy(&result, &top, sizeof result);
    return isfinite(result) ? result : NAN;
}

static void add_products(size_t n, double factor, const double *a, const double *b, double *sums) {
    for (size_t i = 0; i < n / LANES; i++) {
        ((lanes *)sums)[i] += factor * ((const lanes *)a)[i] * ((const lanes *)b)[i];
    }
}

static void add_magnitudes(size_t n, double factor, const double *a, double *sums) {
    for (size_t i = 0; i < n / LANES; i++) {
        ((lanes *)sums)[i] += factor * magnitude(((const lanes *)a)[i]);
    }
}

static void taper(size_t n, const double *z, double origin, double slope, double *values) {
    for (size_t i = 0; i < n / LANES; i++) {
        ((lanes *)values)[i] *= 1 - slope * (((const lanes *)z)[i] - origin);
    }
}

static void add_term_sizes(size_t n, const double *a, const double *b, double *sums) {
    for (size_t i = 0; i < n / LANES; i++) {
        ((lanes *)sums)[i] = magnitude(((lanes *)sums)[i]) +
                             magnitude(((const lanes *)a)[i] * ((const lanes *)b)[i]);
    }
}

const bl_kernels BL_PER_ISA(bl_kernels) = {
    .lanes = LANES,
    .place = place,
    .derivative = derivative,
    .reach = reach,
    .series = series,
    .omitted = omitted,
    .apply = apply,
    .factorise = BL_PER_ISA(bl_local_factorise),
    .reduce = BL_PER_ISA(bl_local_reduce),
    .expand = BL_PER_ISA(bl_local_expand),
    .factorise_joins = BL_PER_ISA(bl_band_factorise),
    .solve_joins = BL_PER_ISA(bl_band_solve),
    .add = add,
    .add_products = add_products,
    .add_magnitudes = add_magnitudes,
    .taper = taper,
    .add_term_sizes = add_term_sizes,
    .largest = largest,
};
