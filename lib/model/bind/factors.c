#include "model/bind/factors.h"

#include "model/bind/domain.h"

#include <stdlib.h>

// What is known of a node inside the domain. One that holds a derivative or a delta is unfit.
typedef enum { UNFIT, ANY_SIGN, NOT_NEGATIVE, POSITIVE } sign;

static sign least(sign a, sign b) {
    return a < b ? a : b;
}

static sign sign_of(const bl_folded *f, const bl_node *node, sign a, sign b) {
    switch (node->op) {
    case BL_OP_CONSTANT:
        return node->value.hi > 0 ? POSITIVE : ANY_SIGN;
    case BL_OP_Z:
        return f->span[BL_LEFT] >= 0 && !bl_end_moves(f, BL_LEFT) ? POSITIVE : ANY_SIGN;
    case BL_OP_U:
        return bl_jet_order(node->index) == 0 ? ANY_SIGN : UNFIT;
    case BL_OP_ADD:
        return least(a, b) == NOT_NEGATIVE && a != b ? POSITIVE : least(a, b);
    case BL_OP_MUL:
        return a == ANY_SIGN && node->a == node->b ? NOT_NEGATIVE : least(a, b);
    case BL_OP_DIV:
        return b == POSITIVE ? a : UNFIT;
    case BL_OP_POWI:
        return a == ANY_SIGN && node->index % 2 == 0 ? NOT_NEGATIVE : a;
    case BL_OP_POW:
    case BL_OP_SQRT:
        return a == POSITIVE && b != UNFIT ? POSITIVE : UNFIT;
    case BL_OP_EXP:
    case BL_OP_COSH:
        return a != UNFIT ? POSITIVE : UNFIT;
    case BL_OP_SUB:
    case BL_OP_NEG:
    case BL_OP_SIN:
    case BL_OP_COS:
    case BL_OP_TANH:
        return least(least(a, b), ANY_SIGN);
    default:
        return UNFIT;
    }
}

static blues_status_t is_positive(const bl_folded *f, bl_id root, bool *out) {
    sign *signs = bl_allocate((size_t)root + 1, sizeof *signs);
    if (signs == NULL) {
        return bl_out_of_memory();
    }
    sign last = UNFIT;
    for (bl_id id = 0; id <= root; id++) {
        const bl_node *node = &f->graph.nodes[id];
        last = signs[id] = sign_of(f, node, node->a != BL_NO_NODE ? signs[node->a] : POSITIVE,
                                   node->b != BL_NO_NODE ? signs[node->b] : POSITIVE);
    }
    *out = last == POSITIVE;
    free(signs);
    return BLUES_OK;
}

// What is left of a side without that factor or divisor, or BL_NO_NODE if it has none such.
static bl_id without(const bl_graph *graph, bl_id side, bl_op op, bl_id factor) {
    const bl_node *node = &graph->nodes[side];
    if (side == BL_ZERO_NODE || (op == BL_OP_MUL && side == factor)) {
        return side == factor ? BL_ONE_NODE : BL_ZERO_NODE;
    }
    if (node->op == op && node->b == factor) {
        return node->a;
    }
    return node->op == op && op == BL_OP_MUL && node->a == factor ? node->b : BL_NO_NODE;
}

// Cancels one factor, if it can, by changing *root.
static blues_status_t cancel_one(bl_folded *f, bl_id *root) {
    const bl_node top = f->graph.nodes[*root];
    const bool has_sides = top.op == BL_OP_SUB || top.op == BL_OP_ADD;
    const bl_id sides[2] = {has_sides             ? top.a
                            : top.op == BL_OP_NEG ? top.a
                                                  : *root,
                            has_sides ? top.b : BL_ZERO_NODE};
    for (int i = 0; i < 4; i++) {
        const bl_node side = f->graph.nodes[sides[i / 2]];
        if (side.op != BL_OP_MUL && side.op != BL_OP_DIV) {
            continue;
        }
        const bl_id factor = i % 2 == 0 ? side.a : side.b;
        const bl_id left = without(&f->graph, sides[0], side.op, factor);
        const bl_id right = without(&f->graph, sides[1], side.op, factor);
        bool cancels =
            left != BL_NO_NODE && right != BL_NO_NODE && (f->graph.nodes[factor].uses & BL_VARIES);
        BL_TRY(cancels ? is_positive(f, factor, &cancels) : BLUES_OK);
        if (cancels) {
            *root = has_sides ? bl_graph_binary(&f->graph, top.op, left, right) : left;
            break;
        }
    }
    return f->graph.status;
}

blues_status_t bl_cancel_factors(bl_folded *f, bool *found) {
    for (size_t e = 0; e < f->syntax->equations.count && f->instance->callbacks == NULL; e++) {
        bl_id *root = &f->equations[e].node;
        for (bl_id former = BL_NO_NODE; former != *root;) {
            *found = *found || former != BL_NO_NODE;
            former = *root;
            BL_TRY(cancel_one(f, root));
        }
    }
    return BLUES_OK;
}
