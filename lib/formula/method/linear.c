#include "formula/method/linear.h"

enum { MOST_TOTAL_ORDER = 16 };

static _Noreturn void refuse_singular(const bl_posed *posed) {
    BL_ABANDON(posed->ring->arena, BLUES_ERROR_UNSUPPORTED,
               "N linearised at the end state does not determine the highest derivative of every "
               "unknown, so it has no Green's function; use blues_model_solve");
}

// Writes the values and lower derivatives at x = 0 down a column of a matrix.
static void put_jet(const bl_posed *posed, const bl_expr *shape, int stride, bl_exact *column) {
    bl_ring *r = posed->ring;
    for (int j = 0; j < posed->size; j++) {
        for (int d = 0; d < posed->orders[j]; d++, column += stride) {
            *column = bl_expr_exact(r, bl_expr_at(r, bl_expr_derivative(r, shape[j], d), r->zero));
        }
    }
}

// A column of the adjugate turns a mode of the determinant into a mode of L.
static bl_exact_mode lift(const bl_posed *posed, const bl_linear *l, bl_addend scalar, int column) {
    bl_ring *r = posed->ring;
    bl_expr *shape = bl_take(r->arena, posed->size, sizeof *shape);
    for (int j = 0; j < posed->size; j++) {
        shape[j] =
            bl_expr_operate(r, l->adjugate[j * posed->size + column], bl_expr_single(r, scalar));
    }
    return (bl_exact_mode){scalar.rate, scalar.frequency, shape};
}

// Those lifts span the root's modes. Sets as many as are independent, and returns that number.
static int find_modes(const bl_posed *posed, const bl_linear *l, bl_root root, bl_exact_mode *out) {
    bl_ring *r = posed->ring;
    const int phases = root.frequency != 0 ? 2 : 1;
    const int count = root.multiplicity * posed->size * phases;
    bl_exact_mode *lifts = bl_take(r->arena, count, sizeof *lifts);
    bl_exact *jets = bl_zero_matrix(r, posed->total_order, count);
    for (int i = 0; i < count; i++) {
        bl_addend scalar = bl_addend_of(r->one);
        scalar.rate = root.rate;
        scalar.frequency = root.frequency;
        scalar.is_sine = i % phases;
        scalar.power = i / phases / posed->size;
        lifts[i] = lift(posed, l, scalar, i / phases % posed->size);
        put_jet(posed, lifts[i].shape, count, jets + i);
    }
    int pivots[MOST_TOTAL_ORDER];
    if (bl_row_reduce(r, posed->total_order, count, jets, pivots) != root.multiplicity * phases) {
        refuse_singular(posed);
    }
    for (int i = 0; i < root.multiplicity * phases; i++) {
        out[i] = lifts[pivots[i]];
    }
    return root.multiplicity * phases;
}

bl_linear *bl_linear_from(bl_posed *posed, const bl_expr *equations) {
    bl_ring *r = posed->ring;
    const int size = posed->size;
    bl_within(r->arena, posed->total_order, MOST_TOTAL_ORDER, "for the sum of the orders");
    bl_exact *matrix = bl_zero_matrix(r, size, size);
    bl_exact *leading = bl_zero_matrix(r, size, size);
    for (int i = 0; i < size * size; i++) {
        const int top = BL_ATOM_JET + bl_jet_index(i % size, posed->orders[i % size]);
        leading[i] = bl_expr_coefficient(r, equations[i / size], top);
        for (int atom = top; atom >= top - posed->orders[i % size]; atom--) {
            matrix[i] =
                bl_exact_add(r, bl_exact_mul(r, matrix[i], bl_exact_generator(r, posed->rate)),
                             bl_expr_coefficient(r, equations[i / size], atom));
        }
    }
    bl_linear *l = bl_take(r->arena, 1, sizeof *l);
    bl_exact determinant;
    l->jumps = bl_invert(r, size, leading, NULL);
    const bl_exact *inverse = bl_invert(r, size, matrix, &determinant);
    if (l->jumps == NULL || inverse == NULL) {
        refuse_singular(posed);
    }
    l->determinant = bl_univariate_in(r, determinant, posed->rate);
    l->entries = bl_take(r->arena, size * size, sizeof *l->entries);
    l->adjugate = bl_take(r->arena, size * size, sizeof *l->adjugate);
    for (int i = 0; i < size * size; i++) {
        l->entries[i] = bl_univariate_in(r, matrix[i], posed->rate);
        l->adjugate[i] = bl_univariate_in(r, bl_exact_mul(r, inverse[i], determinant), posed->rate);
    }
    const bl_root_list roots = bl_exact_roots(r, determinant, posed->rate, "the rates D of L come");
    l->modes = bl_take(r->arena, posed->total_order, sizeof *l->modes);
    for (int i = 0, found = 0; i < roots.count; i++) {
        found += find_modes(posed, l, roots.items[i], l->modes + found);
    }
    return l;
}

bl_linear *bl_linearise_at(bl_posed *posed, bl_side side, const bl_exact *state) {
    bl_expr *equations = bl_take(posed->ring->arena, posed->size, sizeof *equations);
    for (int i = 0; i < posed->size; i++) {
        equations[i] = bl_expr_about(posed, bl_steady_equation(posed, i, side), state);
    }
    return bl_linear_from(posed, equations);
}

bl_expr bl_linear_row(const bl_posed *posed, const bl_linear *l, int equation) {
    bl_ring *r = posed->ring;
    bl_expr row = {0};
    for (int j = 0; j < posed->size; j++) {
        const bl_univariate entry = l->entries[equation * posed->size + j];
        for (int d = 0; d <= entry.degree; d++) {
            const bl_expr jet = bl_expr_atom(r, BL_ATOM_JET + bl_jet_index(j, d));
            row = bl_expr_add(r, row, bl_expr_scale(r, jet, entry.coefficients[d]));
        }
    }
    return row;
}

const bl_exact *bl_linear_decomposition(const bl_posed *posed, bl_linear *l) {
    const int n = posed->total_order;
    if (l->decomposition == NULL) {
        bl_exact *jets = bl_zero_matrix(posed->ring, n, n);
        for (int m = 0; m < n; m++) {
            put_jet(posed, l->modes[m].shape, n, jets + m);
        }
        l->decomposition = bl_invert(posed->ring, n, jets, NULL);
    }
    if (l->decomposition == NULL) {
        refuse_singular(posed);
    }
    return l->decomposition;
}

int bl_mode_decay(bl_ring *r, const bl_exact_mode *mode, bl_side side) {
    return -bl_outwards(side) * bl_exact_sign(r, bl_key_exact(r, mode->rate));
}

bl_expr *bl_transform(bl_ring *r, int size, const bl_exact *matrix, const bl_expr *vector) {
    bl_expr *product = bl_take(r->arena, size, sizeof *product);
    for (int i = 0; i < size * size; i++) {
        product[i / size] =
            bl_expr_add(r, product[i / size], bl_expr_scale(r, vector[i % size], matrix[i]));
    }
    return product;
}
