// Eliminating each piece's node unknowns, by LU on a block of pieces at once. Built once per
// instruction set.
#include "solver/collocation/lanes.h"

#include <string.h>

// A pivot is kept unless an entry below it is this much larger, so exchanges are rare.
static const double pivot_threshold = 16;

// A block's pivots: first whether any row was exchanged, and then for each row and lane the
// distance to the row that it was exchanged with.
INLINE unsigned char *pivots_of(const bl_local_factors *factors, size_t count, size_t block) {
    return factors->pivots + block * (count + 1) * BL_LANES;
}

static void exchange(lanes *column, size_t lane, size_t row, size_t other) {
    const double former = column[row][lane];
    column[row][lane] = column[other][lane];
    column[other][lane] = former;
}

// Partial pivoting for the lanes that need it, in a column-major matrix.
static void exchange_rows(size_t count, size_t k, const lane_bits *needed, lanes *matrix,
                          unsigned char *pivots) {
    const lanes *column = matrix + k * count;
    pivots[0] = 1;
    for (size_t lane = 0; lane < BL_LANES; lane++) {
        size_t best = k;
        for (size_t row = k + 1; (*needed)[lane] && row < count; row++) {
            best = fabs(column[row][lane]) > fabs(column[best][lane]) ? row : best;
        }
        pivots[(k + 1) * BL_LANES + lane] = (unsigned char)(best - k);
        for (size_t j = 0; best != k && j < count; j++) {
            exchange(matrix + j * count, lane, k, best);
        }
    }
}

static void permute(size_t count, const unsigned char *pivots, lanes *x) {
    for (size_t k = 0; k < count; k++) {
        for (size_t lane = 0; lane < BL_LANES; lane++) {
            exchange(x, lane, k, k + pivots[(k + 1) * BL_LANES + lane]);
        }
    }
}

INLINE void copy(size_t count, const lanes *from, lanes *to) {
    UNROLLED for (size_t row = 0; row < count; row++) {
        to[row] = from[row];
    }
}

// Applies the first `columns` columns of L.
INLINE void eliminate(size_t count, const lanes *lu, size_t columns, lanes *x) {
    UNROLLED for (size_t k = 0; k < count; k++) {
        if (k < columns) {
            UNROLLED for (size_t row = k + 1; row < count; row++) {
                x[row] -= lu[k * count + row] * x[k];
            }
        }
    }
}

// Left-looking LU in place, which keeps the reciprocals of U's diagonal.
INLINE void decompose(size_t count, lanes *matrix, unsigned char *pivots) {
    memset(pivots, 0, (count + 1) * BL_LANES);
    for (size_t k = 0; k < count; k++) {
        lanes *column = matrix + k * count;
        lanes x[BL_MAX_NODES];
        copy(count, column, x);
        eliminate(count, matrix, k, x);
        copy(count, x, column);

        const lanes allowed = pivot_threshold * magnitude(column[k]);
        lane_bits needed = {0};
        for (size_t row = k + 1; row < count; row++) {
            needed |= magnitude(column[row]) > allowed;
        }
        if (needed[0] | needed[1] | needed[2] | needed[3]) {
            exchange_rows(count, k, &needed, matrix, pivots);
        }
        const lanes inverse = 1 / column[k];
        column[k] = inverse;
        for (size_t row = k + 1; row < count; row++) {
            column[row] *= inverse;
        }
    }
}

INLINE void substitute(size_t count, const lanes *lu, const lanes *forcing, lanes *out) {
    lanes x[BL_MAX_NODES];
    copy(count, forcing, x);
    eliminate(count, lu, count, x);
    UNROLLED for (size_t done = 0; done < count; done++) {
        const size_t k = count - 1 - done;
        x[k] *= lu[k * count + k];
        UNROLLED for (size_t above = 1; above <= k; above++) {
            x[k - above] -= lu[k * count + k - above] * x[k];
        }
    }
    copy(count, x, out);
}

// What the node unknowns add to each derivative at the right end, `stride` apart.
INLINE void reach_end(size_t count, const bl_mesh *mesh, lanes width, const lanes *nodes,
                      size_t stride, lanes *ends) {
    lanes scale = broadcast(1);
    for (size_t k = 1; k <= (size_t)mesh->order; k++) {
        const double *weights = mesh->rule->rim.integrals[k].entries + BL_RIM_END;
        lanes sums[BL_ROW_GROUP] = {{0}};
        UNROLLED for (size_t node = 0; node < count; node++) {
            sums[node % BL_ROW_GROUP] += weights[node * BL_RIM_POINTS] * nodes[node];
        }
        scale *= width;
        ends[((size_t)mesh->order - k) * stride] =
            scale * ((sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
}

// Solves one block for `forcing`, which may be `nodes`.
static void solve_block(const bl_mesh *mesh, const bl_local_factors *factors, size_t block,
                        const lanes *forcing, lanes *nodes, size_t stride, lanes *ends) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const lanes *lu = (const lanes *)factors->lu + block * count * count;
    const unsigned char *pivots = pivots_of(factors, count, block);
    if (pivots[0]) {
        memmove(nodes, forcing, count * sizeof(lanes));
        permute(count, pivots, nodes);
        forcing = nodes;
    }
    WITH_NODE_COUNT(mesh, substitute, lu, forcing, nodes)
    WITH_NODE_COUNT(mesh, reach_end, mesh, ((const lanes *)mesh->widths)[block], nodes, stride,
                    ends)
}

// `jacobian` starts at the block, with `stride` from one derivative to the next. Two integrals are
// added in each pass over the matrix.
INLINE void assemble(size_t count, const bl_mesh *mesh, lanes width, const lanes *jacobian,
                     size_t stride, lanes *matrix) {
    const size_t order = (size_t)mesh->order;
    const bl_node_map *integrals = mesh->rule->nodes.integrals;
    for (size_t row = 0; row < count; row++) {
        lanes coefficients[BL_MAX_ORDER + 1];
        lanes scale = broadcast(1);
        UNROLLED for (size_t k = 0; k <= BL_MAX_ORDER; k++) {
            coefficients[k] = broadcast(0);
            if (k <= order) {
                coefficients[k] = jacobian[(order - k) * stride + row] * scale;
            }
            scale *= width;
        }
        UNROLLED for (size_t column = 0; column < count; column++) {
            const size_t entry = column * count + row;
            matrix[entry] = coefficients[1] * integrals[1].entries[entry] +
                            coefficients[2] * integrals[2].entries[entry];
        }
        for (size_t entry = row; order > 2 && entry < count * count; entry += count) {
            matrix[entry] += coefficients[3] * integrals[3].entries[entry] +
                             coefficients[4] * integrals[4].entries[entry];
        }
        matrix[row * count + row] += coefficients[0];
    }
}

// The forcing at the nodes from a unit change in join unknown l.
INLINE void force_by_join(const bl_mesh *mesh, lanes width, const lanes *jacobian, size_t stride,
                          size_t l, lanes *out) {
    static const double reciprocals[BL_MAX_ORDER] = {0, 1, 1.0 / 2, 1.0 / 3};
    const size_t count = (size_t)mesh->rule->nodes.count;
    for (size_t row = 0; row < count; row++) {
        out[row] = -jacobian[row];
    }
    for (size_t j = 1; j <= l; j++) {
        const lanes factor = width * reciprocals[l - j + 1];
        for (size_t row = 0; row < count; row++) {
            out[row] = out[row] * (factor * mesh->rule->nodes.t[row]) - jacobian[j * stride + row];
        }
    }
}

void BL_PER_ISA(bl_local_factorise)(const bl_mesh *mesh, const double *jacobian,
                                    const bl_local_factors *out) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    const size_t order = (size_t)mesh->order;
    const size_t stride = mesh->blocks * count;
    for (size_t block = 0; block < mesh->blocks; block++) {
        const lanes width = ((const lanes *)mesh->widths)[block];
        const lanes *coefficients = (const lanes *)jacobian + block * count;
        lanes *lu = (lanes *)out->lu + block * count * count;
        WITH_NODE_COUNT(mesh, assemble, mesh, width, coefficients, stride, lu)
        WITH_NODE_COUNT(mesh, decompose, lu, pivots_of(out, count, block))
        for (size_t l = 0; l < order; l++) {
            lanes *response = (lanes *)out->responses + (block * order + l) * count;
            lanes *transfers = (lanes *)out->transfers + block * order * order + l;
            force_by_join(mesh, width, coefficients, stride, l, response);
            solve_block(mesh, out, block, response, response, order, transfers);
            lanes taylor = broadcast(1);
            for (size_t k = 0; k <= l; k++) {
                transfers[(l - k) * order] += taylor;
                taylor *= width / (double)(k + 1);
            }
        }
    }
}

void BL_PER_ISA(bl_local_reduce)(const bl_mesh *mesh, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends) {
    const size_t count = (size_t)mesh->rule->nodes.count;
    for (size_t block = 0; block < mesh->blocks; block++) {
        solve_block(mesh, factors, block, (const lanes *)forcing + block * count,
                    (lanes *)nodes + block * count, 1, (lanes *)ends + block * (size_t)mesh->order);
    }
}

void BL_PER_ISA(bl_local_expand)(const bl_mesh *mesh, const bl_local_factors *factors,
                                 const bl_unknowns *v) {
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
