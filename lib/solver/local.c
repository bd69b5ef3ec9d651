// Built once per instruction set.
#include "solver/local.h"

#include "core/cpu.h"

#include <stdint.h>
#include <string.h>

// One number from each piece of a block.
typedef double lanes
    __attribute__((vector_size(BL_LANES * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef int64_t lane_bits __attribute__((vector_size(sizeof(lanes))));

#define INLINE static inline __attribute__((always_inline))

// A pivot is kept unless an entry below it is this much larger, so exchanges are rare.
static const double pivot_threshold = 16;

INLINE lanes broadcast(double value) {
    return (lanes){value, value, value, value};
}

INLINE lanes magnitude(lanes a) {
    return (lanes)((lane_bits)a & INT64_MAX);
}

INLINE lanes larger(lanes a, lanes b) {
    const lane_bits first = a > b;
    return (lanes)(((lane_bits)a & first) | ((lane_bits)b & ~first));
}

INLINE lanes raised(lanes base, size_t exponent) {
    lanes result = broadcast(1);
    for (size_t i = 0; i < exponent; i++) {
        result *= base;
    }
    return result;
}

INLINE lanes gather_join(const bl_mesh *mesh, const double *joins, size_t block, size_t j) {
    const size_t order = (size_t)mesh->order;
    const size_t first = block * BL_LANES;
    return (lanes){joins[first * order + j], joins[bl_lane_piece(mesh, first + 1) * order + j],
                   joins[bl_lane_piece(mesh, first + 2) * order + j],
                   joins[bl_lane_piece(mesh, first + 3) * order + j]};
}

// Rows first..first + BL_ROW_GROUP of a product, as independent sums.
INLINE void multiply_group(const bl_node_map *map, size_t first, size_t count, const lanes *in,
                           lanes *out) {
    lanes a = {0};
    lanes b = {0};
    lanes c = {0};
    lanes d = {0};
    const double *entries = map->entries + first;
    for (size_t node = 0; node < count; node++, entries += map->rows) {
        a += entries[0] * in[node];
        b += entries[1] * in[node];
        c += entries[2] * in[node];
        d += entries[3] * in[node];
    }
    out[0] = a;
    out[1] = b;
    out[2] = c;
    out[3] = d;
}

static void apply(const bl_mesh *mesh, const bl_node_map *map, const double *nodes, double *out) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t rows = (size_t)map->rows;
    for (size_t block = 0; block < mesh->blocks; block++) {
        for (size_t row = 0; row < rows; row += BL_ROW_GROUP) {
            multiply_group(map, row, count, (const lanes *)nodes + block * count,
                           (lanes *)out + block * rows + row);
        }
    }
}

static void derivative(const bl_mesh *mesh, const bl_stencil *stencil, const bl_unknowns *v, int j,
                       double shift, double *out) {
    static const double inverse_factorials[BL_MAX_ORDER] = {1, 1, 1.0 / 2, 1.0 / 6};
    const size_t integrations = (size_t)(mesh->order - j);
    const size_t rows = (size_t)stencil->count;
    apply(mesh, &stencil->integrals[integrations], v->nodes, out);
    for (size_t block = 0; integrations > 0 && block < mesh->blocks; block++) {
        const lanes width = ((const lanes *)mesh->widths)[block];
        lanes taylor[BL_MAX_ORDER] = {{0}};
        lanes scale = broadcast(1);
        for (size_t k = 0; k < integrations; k++) {
            taylor[k] =
                gather_join(mesh, v->joins, block, (size_t)j + k) * scale * inverse_factorials[k];
            scale *= width;
        }
        lanes *values = (lanes *)out + block * rows;
        for (size_t row = 0; row < rows; row++) {
            const double t = stencil->t[row];
            const lanes change =
                t * (taylor[1] + t * (taylor[2] + t * taylor[3])) + scale * values[row];
            values[row] = shift + (taylor[0] + change);
        }
    }
}

// Partial pivoting for the lanes that need it, in a column-major matrix.
static void exchange_rows(size_t count, size_t k, lane_bits needed, lanes *matrix,
                          unsigned char *pivots) {
    const lanes *column = matrix + k * count;
    for (size_t lane = 0; lane < BL_LANES; lane++) {
        size_t best = k;
        for (size_t row = k + 1; needed[lane] && row < count; row++) {
            best = fabs(column[row][lane]) > fabs(column[best][lane]) ? row : best;
        }
        pivots[k * BL_LANES + lane] = (unsigned char)(best - k);
        for (size_t entry = 0; best != k && entry < count * count; entry += count) {
            const double former = matrix[entry + k][lane];
            matrix[entry + k][lane] = matrix[entry + best][lane];
            matrix[entry + best][lane] = former;
        }
    }
}

// LU in place, with the reciprocals of U's diagonal. A pivot is the distance to the exchanged row.
INLINE void decompose(size_t count, lanes *matrix, unsigned char *pivots) {
    memset(pivots, 0, count * BL_LANES);
    for (size_t k = 0; k < count; k++) {
        lanes *column = matrix + k * count;
        const lanes allowed = pivot_threshold * magnitude(column[k]);
        lane_bits needed = {0};
        for (size_t row = k + 1; row < count; row++) {
            needed |= magnitude(column[row]) > allowed;
        }
        if (needed[0] | needed[1] | needed[2] | needed[3]) {
            exchange_rows(count, k, needed, matrix, pivots);
        }
        const lanes inverse = 1 / column[k];
        column[k] = inverse;
        lanes *upper = matrix + (k + 1) * count + k;
        for (size_t row = k + 1; row < count; row++) {
            const lanes multiplier = column[row] * inverse;
            column[row] = multiplier;
            for (size_t entry = 0; entry < (count - k - 1) * count; entry += count) {
                upper[entry + row - k] -= multiplier * upper[entry];
            }
        }
    }
}

INLINE void substitute(size_t count, const lanes *lu, const unsigned char *pivots, lanes *x) {
    for (size_t k = 0; k < count; k++) {
        uint32_t any = 0;
        memcpy(&any, pivots + k * BL_LANES, sizeof any);
        for (size_t lane = 0; any != 0 && lane < BL_LANES; lane++) {
            const size_t other = k + pivots[k * BL_LANES + lane];
            const double former = x[k][lane];
            x[k][lane] = x[other][lane];
            x[other][lane] = former;
        }
    }
    for (size_t k = 0; k < count; k++) {
        const lanes known = x[k];
        for (size_t row = k + 1; row < count; row++) {
            x[row] -= lu[k * count + row] * known;
        }
    }
    for (size_t k = count; k-- > 0;) {
        const lanes known = x[k] * lu[k * count + k];
        x[k] = known;
        for (size_t row = k; row-- > 0;) {
            x[row] -= lu[k * count + row] * known;
        }
    }
}

// What the node unknowns add to derivative j at the right end.
INLINE lanes end_derivative(const bl_mesh *mesh, lanes width, size_t j, const lanes *nodes) {
    const size_t integrations = (size_t)mesh->order - j;
    const double *weights = mesh->rule->rim.integrals[integrations].entries + BL_RIM_END;
    lanes even = {0};
    lanes odd = {0};
    for (size_t node = 0; node < (size_t)mesh->rule->nodes.count; node += 2) {
        even += weights[node * BL_RIM_POINTS] * nodes[node];
        odd += weights[(node + 1) * BL_RIM_POINTS] * nodes[node + 1];
    }
    return (even + odd) * raised(width, integrations);
}

// `jacobian` starts at the block, with `stride` from one derivative to the next.
INLINE void assemble(const bl_mesh *mesh, lanes width, const lanes *jacobian, size_t stride,
                     lanes *matrix) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t order = (size_t)mesh->order;
    lanes scale = broadcast(1);
    for (size_t k = 1; k <= order; k++) {
        const double *integrals = mesh->rule->nodes.integrals[k].entries;
        scale *= width;
        for (size_t row = 0; row < count; row++) {
            const lanes coefficient = jacobian[(order - k) * stride + row] * scale;
            for (size_t entry = row; entry < count * count; entry += count) {
                matrix[entry] = k == 1 ? coefficient * integrals[entry]
                                       : matrix[entry] + coefficient * integrals[entry];
            }
        }
    }
    for (size_t row = 0; row < count; row++) {
        matrix[row * count + row] += jacobian[order * stride + row];
    }
}

// The forcing at the nodes from a unit change in join unknown l.
INLINE void force_by_join(const bl_mesh *mesh, lanes width, const lanes *jacobian, size_t stride,
                          size_t l, lanes *out) {
    static const double reciprocals[BL_MAX_ORDER] = {0, 1, 1.0 / 2, 1.0 / 3};
    for (size_t row = 0; row < (size_t)mesh->rule->nodes.count; row++) {
        const lanes offset = width * mesh->rule->nodes.t[row];
        lanes sum = jacobian[row];
        for (size_t j = 1; j <= l; j++) {
            sum = sum * offset * reciprocals[l - j + 1] + jacobian[j * stride + row];
        }
        out[row] = -sum;
    }
}

static void factorise(const bl_mesh *mesh, const double *jacobian, const bl_local_factors *out) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t order = (size_t)mesh->order;
    const size_t stride = mesh->blocks * count;
    for (size_t block = 0; block < mesh->blocks; block++) {
        const lanes width = ((const lanes *)mesh->widths)[block];
        const lanes *coefficients = (const lanes *)jacobian + block * count;
        lanes *lu = (lanes *)out->lu + block * count * count;
        unsigned char *pivots = out->pivots + block * count * BL_LANES;
        assemble(mesh, width, coefficients, stride, lu);
        decompose(count, lu, pivots);
        for (size_t l = 0; l < order; l++) {
            lanes *response = (lanes *)out->responses + (block * order + l) * count;
            force_by_join(mesh, width, coefficients, stride, l, response);
            substitute(count, lu, pivots, response);
            lanes taylor = broadcast(1);
            for (size_t j = order; j-- > 0;) {
                lanes transfer = end_derivative(mesh, width, j, response);
                if (j <= l) {
                    transfer += taylor;
                    taylor *= width / (double)(l - j + 1);
                }
                ((lanes *)out->transfers)[(block * order + j) * order + l] = transfer;
            }
        }
    }
}

static void reduce(const bl_mesh *mesh, const bl_local_factors *factors, const double *forcing,
                   double *nodes, double *ends) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t order = (size_t)mesh->order;
    memcpy(nodes, forcing, mesh->blocks * count * sizeof(lanes));
    for (size_t block = 0; block < mesh->blocks; block++) {
        lanes *x = (lanes *)nodes + block * count;
        substitute(count, (const lanes *)factors->lu + block * count * count,
                   factors->pivots + block * count * BL_LANES, x);
        for (size_t j = 0; j < order; j++) {
            ((lanes *)ends)[block * order + j] =
                end_derivative(mesh, ((const lanes *)mesh->widths)[block], j, x);
        }
    }
}

static void expand(const bl_mesh *mesh, const bl_local_factors *factors, const bl_unknowns *v) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t order = (size_t)mesh->order;
    for (size_t block = 0; block < mesh->blocks; block++) {
        lanes *x = (lanes *)v->nodes + block * count;
        for (size_t l = 0; l < order; l++) {
            const lanes join = gather_join(mesh, v->joins, block, l);
            const lanes *response = (const lanes *)factors->responses + (block * order + l) * count;
            for (size_t row = 0; row < count; row++) {
                x[row] += response[row] * join;
            }
        }
    }
}

static void add(size_t n, const double *a, double factor, const double *b, double *out) {
    for (size_t i = 0; i < n / BL_LANES; i++) {
        ((lanes *)out)[i] = ((const lanes *)a)[i] + factor * ((const lanes *)b)[i];
    }
}

static double largest(size_t n, const double *values) {
    lanes most = {0};
    lanes poison = {0};
    for (size_t i = 0; i < n / BL_LANES; i++) {
        const lanes value = ((const lanes *)values)[i];
        most = larger(magnitude(value), most);
        poison += 0 * value;
    }
    double result = 0;
    for (size_t lane = 0; lane < BL_LANES; lane++) {
        result = most[lane] > result ? most[lane] : result;
    }
    return result + (poison[0] + poison[1] + poison[2] + poison[3]);
}

const bl_local_kernels BL_PER_ISA(bl_local) = {derivative, apply, factorise, reduce,
                                               expand,     add,   largest};
