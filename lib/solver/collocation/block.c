// The matrices of a block of pieces. Built once per instruction set.
#include "solver/collocation/lanes.h"
#include "solver/collocation/large.h"

// TILE rows of one equation, from node `first` on.
typedef struct {
    const bl_grid *grid;
    // Of the width.
    lanes powers[BL_MAX_COMPONENT_ORDER + 1];
    // The equation's entries, and its first entry's slopes at these nodes.
    const bl_entry *entries;
    const bl_entry *end;
    const lanes *slopes;
    size_t stride;
    size_t first;
    lanes weights[TILE];
} row_group;

// The reciprocal size of each row's terms, so that pivots compare like with like.
static void weigh_rows(row_group *group, const lanes *inverse_powers, const double *scales) {
    const bl_shape *shape = group->grid->shape;
    const lanes *slopes = group->slopes;
    lanes sums[TILE] = {{0}};
    for (const bl_entry *entry = group->entries; entry < group->end;
         entry++, slopes += group->stride) {
        const bl_variable of = shape->of_variable[entry->variable];
        if (of.unknown < shape->components) {
            const lanes size = scales[of.unknown] * inverse_powers[of.derivative];
            EACH(row, TILE) {
                sums[row] += magnitude(slopes[row] * size);
            }
        }
    }
    EACH(row, TILE) {
        group->weights[row] = 1 / sums[row];
    }
}

// An entry's factor on each row, and the integrals of the node values that it multiplies.
typedef struct {
    lanes factors[TILE];
    const double *integrals;
} term;

INLINE term term_of(const row_group *group, const bl_entry *entry) {
    const bl_shape *shape = group->grid->shape;
    const bl_variable of = shape->of_variable[entry->variable];
    const int k = bl_order_of(shape, of.unknown) - of.derivative;
    const lanes *slopes = group->slopes + (size_t)(entry - group->entries) * group->stride;
    term out;
    EACH(row, TILE) {
        out.factors[row] = slopes[row] * group->powers[k] * group->weights[row];
    }
    out.integrals = group->grid->rule->nodes.integrals[k].entries + group->first;
    return out;
}

// Storing is what takes the time, so a pass over the columns takes up to two terms.
INLINE void put_terms(size_t terms, bool adds, const row_group *group, const bl_entry *entry,
                      lanes *out) {
    const size_t count = (size_t)group->grid->rule->nodes.count;
    const term one = term_of(group, entry);
    const term other = term_of(group, entry + terms - 1);
    for (size_t column = 0; column < count; column++, out += TILE) {
        EACH(row, TILE) {
            lanes sum = one.factors[row] * one.integrals[column * count + row];
            if (terms > 1) {
                sum += other.factors[row] * other.integrals[column * count + row];
            }
            if (adds) {
                sum += out[row];
            }
            out[row] = sum;
        }
    }
}

// The columns of one component, whose entries start at `entry`. Returns the entry after them.
static const bl_entry *assemble_columns(const row_group *group, int component,
                                        const bl_entry *entry, lanes *out) {
    const bl_shape *shape = group->grid->shape;
    const int highest = bl_first_variable(shape, component) + bl_order_of(shape, component);
    const bl_entry *end = entry;
    while (end < group->end && end->variable < highest) {
        end++;
    }
    if (end - entry >= 2) {
        put_terms(2, false, group, entry, out);
        entry += 2;
    } else if (entry < end) {
        put_terms(1, false, group, entry++, out);
    } else {
        memset(out, 0, (size_t)group->grid->rule->nodes.count * TILE * sizeof *out);
    }
    for (; end - entry >= 2; entry += 2) {
        put_terms(2, true, group, entry, out);
    }
    if (entry < end) {
        put_terms(1, true, group, entry++, out);
    }
    if (entry < group->end && entry->variable == highest) {
        const term diagonal = term_of(group, entry++);
        EACH(row, TILE) {
            out[(group->first + row) * TILE + row] += diagonal.factors[row];
        }
    }
    return entry;
}

static lanes *matrix_of(const bl_local_factors *factors, size_t size, size_t block) {
    return (lanes *)factors->lu + bl_room_of(factors, block) * size * size;
}

static unsigned short *pivots_of(const bl_local_factors *factors, size_t size, size_t block) {
    return (unsigned short *)factors->pivots + bl_room_of(factors, block) * size * 2 * LANES;
}

lanes BL_PER_ISA(bl_block_factorise)(const bl_grid *grid, size_t block, const lanes *slopes,
                                     size_t stride, const double *scales,
                                     const bl_local_factors *out) {
    const int components = grid->shape->components;
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t size = bl_matrix_size(grid);
    const bool is_large = bl_is_large(grid);
    const bl_entry *entries = grid->equations->entries;
    row_group group;
    lanes inverse_powers[BL_MAX_COMPONENT_ORDER + 1];
    group.grid = grid;
    group.stride = stride;
    group.end = entries;
    group.powers[0] = inverse_powers[0] = broadcast(1);
    for (int k = 1; k <= grid->shape->highest_order; k++) {
        group.powers[k] = group.powers[k - 1] * ((const lanes *)grid->widths)[block];
        inverse_powers[k] = 1 / group.powers[k];
    }
    EACH(row, TILE) {
        group.weights[row] = broadcast(1);
    }
    for (size_t e = 0, first = 0; e < (size_t)components; e++) {
        for (group.entries = group.end;
             group.end < entries + grid->equations->entry_count && group.end->equation == (int)e;) {
            group.end++;
        }
        for (group.first = 0; group.first < count; group.first += TILE, first += TILE) {
            lanes *rows =
                is_large ? (lanes *)out->work : matrix_of(out, size, block) + first * size;
            group.slopes = slopes + (size_t)(group.entries - entries) * stride + group.first;
            if (components > 1) {
                weigh_rows(&group, inverse_powers, scales);
                memcpy((lanes *)out->row_weights + block * size + first, group.weights,
                       sizeof group.weights);
            }
            const bl_entry *entry = group.entries;
            for (int c = 0; c < components; c++) {
                entry = assemble_columns(&group, c, entry, rows + (size_t)c * count * TILE);
            }
            if (is_large) {
                bl_large_set_rows(grid, block, first, out->work, out);
            }
        }
    }
    if (!is_large) {
        return BL_PER_ISA(bl_tiles_factorise)(size, matrix_of(out, size, block),
                                              pivots_of(out, size, block));
    }
    lanes signs = {0};
    bl_large_factorise(grid, block, out, (double *)&signs);
    return signs;
}

void BL_PER_ISA(bl_block_solve)(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                                size_t columns, lanes *x) {
    const size_t size = bl_matrix_size(grid);
    for (size_t first = 0; grid->shape->components > 1 && first < size; first += TILE) {
        const lanes *weights = (const lanes *)factors->row_weights + block * size + first;
        for (size_t column = 0; column < columns; column++) {
            EACH(row, TILE) {
                x[first * columns + column * TILE + row] *= weights[row];
            }
        }
    }
    if (bl_is_large(grid)) {
        bl_large_solve(grid, block, factors, columns, (double *)x);
    } else {
        BL_PER_ISA(bl_tiles_solve)
        (size, matrix_of(factors, size, block), pivots_of(factors, size, block), columns, x);
    }
}
