// A polynomial in the unknowns and their derivatives, at given functions.
#include "formula/expr/expr.h"

// A longer product has its coefficients named before it is multiplied again.
enum { LONGEST_UNNAMED = 24 };

bl_expr bl_expr_substitute(bl_namer *namer, bl_expr polynomial, const bl_expr *jets) {
    bl_ring *r = namer->ring;
    bl_expr list = {0};
    for (int i = 0; i < polynomial.count; i++) {
        bl_addend rest = polynomial.items[i];
        bl_expr product = bl_expr_of(r, r->one);
        for (int done = 0; *rest.atoms != 0 && *rest.atoms < BL_ATOM_DELTA; done++, rest.atoms++) {
            if (done >= 2 && product.count > LONGEST_UNNAMED) {
                product = bl_name_coefficients(namer, product);
            }
            product = bl_expr_mul(r, product, jets[*rest.atoms - BL_ATOM_JET]);
        }
        bl_expr_push_all(r, &list, bl_expr_mul(r, product, bl_expr_single(r, rest)));
    }
    return bl_expr_collect(r, list);
}

bl_expr *bl_expr_jets(bl_ring *r, int count, const int *orders, const bl_expr *functions) {
    bl_expr *jets = bl_take(r->arena, bl_jet_index(count, 0), sizeof *jets);
    for (int j = 0; j < count; j++) {
        bl_expr *jet = jets + bl_jet_index(j, 0);
        jet[0] = functions[j];
        for (int d = 1; d <= orders[j]; d++) {
            jet[d] = bl_expr_derivative(r, jet[d - 1], 1);
        }
    }
    return jets;
}
