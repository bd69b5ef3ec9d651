// From the graph of a model to exact expressions, one piece at a time.
#include "formula/pose/posed.h"

#include <math.h>

enum { NO_PIECE = -1, LARGEST_MADE_NUMBER = 1 << 30 };

typedef struct {
    bl_posed *posed;
    int piece;
    // A kink was found inside the piece, so the piece was cut and must be read again.
    bool was_cut;
} reading;

static bl_exact read_number(const bl_posed *posed, bl_id id) {
    bl_ring *r = posed->ring;
    const bl_node *node = &posed->graph.nodes[id];
    if (node->op == BL_OP_CONSTANT) {
        const double twice = 2 * node->value.hi;
        if (twice != round(twice) || !(fabs(twice) < LARGEST_MADE_NUMBER)) {
            bl_refuse_form(r, "a rounded factor, as log10, log2 and the slope of erf have");
        }
        return bl_exact_scale(r, r->one, (long)twice, 2);
    }
    const bool is_further = (size_t)id >= posed->syntax->graph.count && posed->text.length > 0;
    const bl_syntax further = {.text = posed->text};
    bl_decimal decimal;
    const blues_status_t status =
        bl_syntax_decimal(is_further ? &further : posed->syntax, node, &decimal);
    if (status != BLUES_OK) {
        bl_abandon(r->arena, status);
    }
    return bl_exact_decimal(r, &decimal);
}

// Where a line on the piece crosses 0.
static bl_exact root_of(const reading *at, const bl_exact line[2]) {
    bl_ring *r = at->posed->ring;
    const bl_exact anchor = bl_grid_anchor(r, &at->posed->grid, at->piece);
    return bl_exact_sub(r, anchor, bl_exact_div(r, line[0], line[1]));
}

static int sign_on_piece(reading *at, bl_expr a, bl_exact line[2]) {
    bl_ring *r = at->posed->ring;
    if (!bl_is_line(r, a, line)) {
        bl_refuse_form(r, "a step, corner or delta of an unknown, or of what is not linear");
    }
    if (bl_exact_is_zero(line[1])) {
        return bl_exact_sign(r, line[0]);
    }
    const int relation = bl_grid_relation(r, &at->posed->grid, at->piece, root_of(at, line));
    if (relation == 0) {
        bl_grid_cut(r, &at->posed->grid, root_of(at, line));
        at->was_cut = true;
    }
    return -relation * bl_exact_sign(r, line[1]);
}

static bl_expr read_delta(reading *at, bl_expr a) {
    bl_ring *r = at->posed->ring;
    const bl_grid *grid = &at->posed->grid;
    bl_exact line[2];
    sign_on_piece(at, a, line);
    if (bl_exact_is_zero(line[1])) {
        bl_refuse_form(r, "a delta of a constant");
    }
    if (at->was_cut) {
        return (bl_expr){0};
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_exact end = grid->edges[side == BL_LEFT ? 0 : grid->count];
        if (!grid->is_infinite[side] && bl_exact_equal(r, end, root_of(at, line))) {
            BL_ABANDON(r->arena, BLUES_ERROR_ARGUMENT,
                       "a point mass lies on the end %s of the domain; move it inside, or add its "
                       "jump to the conditions",
                       bl_exact_text(r, end));
        }
    }
    if (at->piece == 0 || !bl_exact_is_zero(line[0])) {
        return (bl_expr){0};
    }
    const bl_exact steepness = bl_exact_scale(r, line[1], bl_exact_sign(r, line[1]), 1);
    return bl_expr_scale(r, bl_expr_atom(r, BL_ATOM_DELTA), bl_exact_div(r, r->one, steepness));
}

static bl_expr read_kink(reading *at, bl_op op, bl_expr a, bl_expr b) {
    bl_ring *r = at->posed->ring;
    bl_exact line[2];
    const int sign = sign_on_piece(at, bl_expr_sub(r, a, b), line);
    if (op == BL_OP_MIN || op == BL_OP_MAX) {
        return (sign > 0) == (op == BL_OP_MAX) ? a : b;
    }
    const bl_exact level = bl_exact_scale(r, r->one, op == BL_OP_STEP ? sign + 1 : 2 * sign, 2);
    return op == BL_OP_ABS ? bl_expr_scale(r, a, level) : bl_expr_of(r, level);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as places are nested in the text
static bl_expr read_point(const reading *at, const bl_node *node) {
    bl_posed *posed = at->posed;
    if (at->piece != NO_PIECE) {
        bl_refuse_form(posed->ring, "a value at a point in an equation");
    }
    bl_point_value point = bl_read_place(posed, node->b);
    point.unknown = bl_jet_owner(posed->graph.nodes[node->a].index);
    point.order = bl_jet_order(posed->graph.nodes[node->a].index);
    BL_APPEND(posed->ring->arena, posed->points, point);
    return bl_expr_atom(posed->ring, BL_ATOM_POINT + posed->points.count - 1);
}

// NOLINTNEXTLINE(misc-no-recursion): through read_point
static bl_expr read_node(reading *at, bl_id id, bl_expr a, bl_expr b) {
    bl_posed *posed = at->posed;
    bl_ring *r = posed->ring;
    const bl_node *node = &posed->graph.nodes[id];
    switch (node->op) {
    case BL_OP_NUMBER:
    case BL_OP_CONSTANT:
        return bl_expr_of(r, read_number(posed, id));
    case BL_OP_PI:
        return bl_expr_of(r, bl_exact_call(r, BL_OP_PI, r->zero));
    case BL_OP_PARAMETER:
        return bl_expr_of(r, bl_exact_generator(r, posed->parameters[node->index]));
    case BL_OP_Z:
        return bl_expr_line(r, bl_grid_anchor(r, &posed->grid, at->piece), r->one);
    case BL_OP_U:
        return bl_expr_atom(r, BL_ATOM_JET + node->index);
    case BL_OP_AT:
        return read_point(at, node);
    case BL_OP_DELTA:
        return read_delta(at, a);
    case BL_OP_ABS:
    case BL_OP_SIGN:
    case BL_OP_STEP:
    case BL_OP_MIN:
    case BL_OP_MAX:
        return read_kink(at, node->op, a, b);
    default:
        return bl_elementary(r, node, a, b);
    }
}

// Operands come before the nodes that use them, so one pass marks what is needed and one reads it.
// NOLINTNEXTLINE(misc-no-recursion): through read_point
static bl_expr read_graph(reading *at, bl_id root) {
    bl_arena *arena = at->posed->ring->arena;
    const bl_node *nodes = at->posed->graph.nodes;
    // These are indexed from BL_NO_NODE.
    bool *is_needed = (bool *)bl_take(arena, root + 2, sizeof(bool)) + 1;
    bl_expr *values = (bl_expr *)bl_take(arena, root + 2, sizeof(bl_expr)) + 1;
    is_needed[root] = true;
    for (bl_id id = root; id >= 0; id--) {
        if (is_needed[id] && nodes[id].op != BL_OP_AT && nodes[id].op != BL_OP_INTEGRAL) {
            is_needed[nodes[id].a] = is_needed[nodes[id].b] = true;
        }
    }
    for (bl_id id = 0; id <= root && !at->was_cut; id++) {
        if (is_needed[id]) {
            values[id] = read_node(at, id, values[nodes[id].a], values[nodes[id].b]);
        }
    }
    return values[root];
}

void bl_read_edges(bl_posed *posed, bl_id root) {
    for (int piece = 0; piece < posed->grid.count;) {
        reading at = {posed, piece, false};
        read_graph(&at, root);
        piece += !at.was_cut;
    }
}

bl_piecewise bl_read_piecewise(bl_posed *posed, bl_id root) {
    bl_ring *r = posed->ring;
    bl_piecewise f = {0};
    for (int piece = 0; piece < posed->grid.count; piece++) {
        const bl_expr all = read_graph(&(reading){posed, piece, false}, root);
        bl_expr masses = {0};
        for (int i = 0; i < all.count; i++) {
            bl_addend addend = all.items[i];
            const int degree = bl_addend_degree(&addend);
            const bool is_mass = degree > 0 && addend.atoms[degree - 1] == BL_ATOM_DELTA;
            if (is_mass && degree > 1) {
                bl_refuse_form(r, "a delta times an unknown or another delta");
            }
            addend.atoms += is_mass;
            bl_expr_push(r, is_mass ? &masses : &f.pieces[piece], addend);
        }
        f.masses[piece] = bl_expr_at(r, masses, r->zero);
    }
    return f;
}

// NOLINTNEXTLINE(misc-no-recursion): through read_point
bl_expr bl_read_condition(bl_posed *posed, bl_id root) {
    return read_graph(&(reading){posed, NO_PIECE, false}, root);
}

// NOLINTNEXTLINE(misc-no-recursion): through read_point
bl_point_value bl_read_place(bl_posed *posed, bl_id root) {
    bl_ring *r = posed->ring;
    const bl_node *node = &posed->graph.nodes[root];
    int sign = 1;
    for (; node->op == BL_OP_NEG; node = &posed->graph.nodes[node->a]) {
        sign = -sign;
    }
    if (node->op == BL_OP_INFINITY) {
        return (bl_point_value){.infinity = node->index == 0 ? sign : -sign, .place = r->zero};
    }
    bl_exact line[2];
    if (!bl_is_line(r, bl_read_condition(posed, root), line)) {
        bl_refuse_form(r, "a place that depends on an unknown");
    }
    return (bl_point_value){.place = line[0]};
}
