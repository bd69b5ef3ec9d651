// Recognising polynomials with constant coefficients, by multiplying them out.
#include "operator/graph/graph.h"

#include "operator/operator.h"

#include <float.h>
#include <stdlib.h>

// Past any of these, an expression is not treated as a polynomial.
enum { MAX_TERMS = 2000, MAX_POWER = 32, MAX_WORK = 4000000 };

// Terms in the order of compare_powers.
typedef struct {
    bl_monomial *terms;
    size_t count;
} polynomial;

typedef struct {
    blues_status_t status;
    bool abandoned;
    size_t work;
} expansion;

static int compare_powers(const bl_monomial *x, const bl_monomial *y) {
    for (int j = BL_MAX_ORDER; j >= 0; j--) {
        if (x->powers[j] != y->powers[j]) {
            return x->powers[j] - y->powers[j];
        }
    }
    return 0;
}

static bl_monomial multiply_terms(expansion *state, bl_monomial x, const bl_monomial *y) {
    x.coefficient = bl_dd_mul(x.coefficient, y->coefficient);
    state->abandoned |= !(fabs(x.coefficient.hi) >= DBL_MIN);
    for (int j = 0; j <= BL_MAX_ORDER; j++) {
        x.powers[j] += y->powers[j];
        state->abandoned |= x.powers[j] > MAX_POWER;
    }
    return x;
}

// sum += factor p.
static void accumulate(expansion *state, polynomial *sum, bl_monomial factor, polynomial p) {
    state->work += sum->count + p.count;
    state->abandoned |= state->work > MAX_WORK;
    if (state->abandoned || factor.coefficient.hi == 0) {
        return;
    }
    bl_monomial *merged = bl_allocate(sum->count + p.count, sizeof *merged);
    if (merged == NULL) {
        state->status = bl_out_of_memory();
        state->abandoned = true;
        return;
    }
    size_t count = 0;
    size_t old = 0;
    for (size_t i = 0; i < p.count; i++) {
        bl_monomial term = multiply_terms(state, factor, &p.terms[i]);
        while (old < sum->count && compare_powers(&sum->terms[old], &term) < 0) {
            merged[count++] = sum->terms[old++];
        }
        if (old < sum->count && compare_powers(&sum->terms[old], &term) == 0) {
            term.coefficient = bl_cancelling_sum(sum->terms[old++].coefficient, term.coefficient);
        }
        state->abandoned |= !isfinite(term.coefficient.hi);
        if (term.coefficient.hi != 0) {
            merged[count++] = term;
        }
    }
    while (old < sum->count) {
        merged[count++] = sum->terms[old++];
    }
    free(sum->terms);
    *sum = (polynomial){merged, count};
    state->abandoned |= count > MAX_TERMS;
}

static bl_monomial number(double value) {
    return (bl_monomial){.coefficient = bl_dd_of(value)};
}

static void add_term(expansion *state, polynomial *sum, bl_monomial term) {
    bl_monomial one = number(1);
    accumulate(state, sum, term, (polynomial){&one, 1});
}

static polynomial multiply(expansion *state, polynomial p, polynomial q) {
    polynomial result = {0};
    for (size_t i = 0; i < p.count; i++) {
        accumulate(state, &result, p.terms[i], q);
    }
    return result;
}

static polynomial raise_to_power(expansion *state, polynomial p, int exponent) {
    polynomial result = multiply(state, p, p);
    for (int i = 2; i < exponent; i++) {
        const polynomial next = multiply(state, p, result);
        free(result.terms);
        result = next;
    }
    return result;
}

static polynomial expand_leaf(expansion *state, const bl_node *node) {
    polynomial result = {0};
    if (node->op == BL_OP_CALL) {
        for (size_t m = 0; m < node->callee->monomial_count; m++) {
            add_term(state, &result, node->callee->monomials[m]);
        }
    } else if (node->op == BL_OP_U) {
        bl_monomial variable = number(1);
        variable.powers[node->index] = 1;
        add_term(state, &result, variable);
    } else {
        add_term(state, &result, (bl_monomial){.coefficient = node->value});
    }
    return result;
}

static polynomial expand_node(expansion *state, const bl_graph *graph, const bl_node *node,
                              const polynomial *known) {
    polynomial result = {0};
    switch (node->op) {
    case BL_OP_ADD:
    case BL_OP_SUB:
        accumulate(state, &result, number(1), known[node->a]);
        accumulate(state, &result, number(node->op == BL_OP_ADD ? 1 : -1), known[node->b]);
        return result;
    case BL_OP_NEG:
        accumulate(state, &result, number(-1), known[node->a]);
        return result;
    case BL_OP_DIV: {
        const bl_dd inverse = bl_dd_div(bl_dd_of(1), graph->nodes[node->b].value);
        accumulate(state, &result, (bl_monomial){.coefficient = inverse}, known[node->a]);
        return result;
    }
    case BL_OP_MUL:
        return multiply(state, known[node->a], known[node->b]);
    case BL_OP_POWI:
        return raise_to_power(state, known[node->a], node->index);
    default:
        return expand_leaf(state, node);
    }
}

static bool keeps_polynomials(const bl_graph *graph, const bl_node *node) {
    switch (node->op) {
    case BL_OP_CONSTANT:
    case BL_OP_U:
    case BL_OP_ADD:
    case BL_OP_SUB:
    case BL_OP_MUL:
    case BL_OP_NEG:
        return true;
    case BL_OP_CALL:
        return node->callee->is_polynomial;
    case BL_OP_DIV:
        return graph->nodes[node->b].op == BL_OP_CONSTANT;
    default:
        return node->op == BL_OP_POWI && node->index > 0;
    }
}

// Each node's polynomial is freed after its last use, so that a long sum needs little memory.
static void expand_in_order(expansion *state, const bl_graph *graph, const bl_ids *order,
                            polynomial *known, bl_id *last_user) {
    for (size_t i = 0; i < order->count; i++) {
        const bl_node *node = &graph->nodes[order->items[i]];
        state->abandoned |= !keeps_polynomials(graph, node);
        last_user[node->a + 1] = last_user[node->b + 1] = order->items[i];
    }
    for (size_t i = 0; i < order->count && !state->abandoned; i++) {
        const bl_id id = order->items[i];
        known[id] = expand_node(state, graph, &graph->nodes[id], known);
        const bl_id operands[] = {graph->nodes[id].a, graph->nodes[id].b};
        for (size_t k = 0; k < 2; k++) {
            if (operands[k] != BL_NO_NODE && last_user[operands[k] + 1] == id) {
                free(known[operands[k]].terms);
                known[operands[k]] = (polynomial){0};
            }
        }
    }
}

blues_status_t bl_graph_expand(const bl_graph *graph, bl_id root, size_t *count,
                               bl_monomial **monomials) {
    *count = 0;
    *monomials = NULL;
    bl_ids order = {0};
    polynomial *known = calloc((size_t)root + 1, sizeof *known);
    // Shifted by one, to give BL_NO_NODE a place.
    bl_id *last_user = calloc((size_t)root + 2, sizeof *last_user);
    expansion state = {.status = known && last_user ? bl_graph_walk(graph, root, &order)
                                                    : bl_out_of_memory()};
    if (state.status == BLUES_OK) {
        expand_in_order(&state, graph, &order, known, last_user);
        if (!state.abandoned) {
            *count = known[root].count;
            *monomials = known[root].terms ? known[root].terms : bl_allocate(1, sizeof **monomials);
            known[root].terms = NULL;
            state.status = *monomials ? BLUES_OK : bl_out_of_memory();
        }
        for (size_t i = 0; i < order.count; i++) {
            free(known[order.items[i]].terms);
        }
    }
    free(order.items);
    free(known);
    free(last_user);
    return state.status;
}
