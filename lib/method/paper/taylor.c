// The Taylor series of the solution of a polynomial equation with a constant source.
#include "method/paper/edge.h"

#include <stdlib.h>

// Rows of `length` coefficients: one for u and each derivative, then one for each partial product
// of each monomial. Keeping those makes the cost of a further coefficient linear in its index.
typedef struct {
    const blues_operator_t *op;
    size_t length;
    bl_dd *rows;
} tableau;

static bl_dd *row(const tableau *table, int index) {
    return table->rows + (size_t)index * table->length;
}

// Coefficient n of the product of two series.
static bl_dd product_coefficient(const bl_dd *a, const bl_dd *b, int n) {
    bl_dd sum = bl_dd_of(0);
    for (int i = 0; i <= n; i++) {
        sum = bl_dd_add(sum, bl_dd_mul(a[i], b[n - i]));
    }
    return sum;
}

// Coefficient n of op u, which also fills column n of the partial products.
static bl_dd operator_coefficient(const tableau *table, int n) {
    const blues_operator_t *op = table->op;
    int next_row = op->order + 1;
    bl_dd sum = bl_dd_of(0);
    for (size_t i = 0; i < op->monomial_count; i++) {
        const bl_dd *partial = NULL;
        for (int j = 0; j <= op->order; j++) {
            for (int power = 0; power < op->monomials[i].powers[j]; power++) {
                bl_dd *longer = row(table, next_row++);
                const bl_dd *factor = row(table, j);
                longer[n] = partial == NULL ? factor[n] : product_coefficient(partial, factor, n);
                partial = longer;
            }
        }
        const bl_dd term = partial == NULL ? bl_dd_of(n == 0) : partial[n];
        sum = bl_dd_add(sum, bl_dd_mul(op->monomials[i].coefficient, term));
    }
    return sum;
}

// The factor of the highest derivative at z0.
static bl_dd leading_coefficient(const blues_operator_t *op, const bl_dd *jet) {
    bl_dd sum = bl_dd_of(0);
    for (size_t i = 0; i < op->monomial_count; i++) {
        bl_dd term = bl_dd_scale(op->monomials[i].coefficient, op->monomials[i].powers[op->order]);
        for (int j = 0; j < op->order; j++) {
            for (int power = 0; power < op->monomials[i].powers[j]; power++) {
                term = bl_dd_mul(term, jet[j]);
            }
        }
        sum = bl_dd_add(sum, term);
    }
    return sum;
}

// Column n: the lower derivatives integrate column n - 1, and the equation gives the highest.
static void fill_column(const tableau *table, int n, const bl_dd *jet, double unit, bl_dd source,
                        bl_dd leading) {
    const int highest = table->op->order;
    for (int j = 0; j < highest; j++) {
        row(table, j)[n] =
            n == 0 ? jet[j] : bl_dd_div(bl_dd_scale(row(table, j + 1)[n - 1], unit), bl_dd_of(n));
    }
    row(table, highest)[n] = bl_dd_of(0);
    const bl_dd missing = bl_dd_sub(n == 0 ? source : bl_dd_of(0), operator_coefficient(table, n));
    row(table, highest)[n] = bl_dd_div(missing, leading);
    operator_coefficient(table, n);
}

blues_status_t bl_taylor_series(const blues_operator_t *op, bl_dd source, const bl_dd *jet,
                                double unit, int order, bl_dd *series) {
    const bl_dd leading = leading_coefficient(op, jet);
    if (leading.hi == 0) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the highest derivative drops out of the equation at u = %g, so there is no "
                       "Taylor series; give another value",
                       jet[0].hi);
    }
    size_t row_count = (size_t)op->order + 1;
    for (size_t i = 0; i < op->monomial_count; i++) {
        row_count += (size_t)bl_monomial_degree(&op->monomials[i]);
    }
    tableau table = {.op = op, .length = (size_t)order + 1};
    table.rows = bl_allocate(row_count, table.length * sizeof *table.rows);
    if (table.rows == NULL) {
        return bl_out_of_memory();
    }
    for (int n = 0; n <= order; n++) {
        fill_column(&table, n, jet, unit, source, leading);
        series[n] = row(&table, 0)[n];
    }
    free(table.rows);
    return BLUES_OK;
}
