#include "model/bind/scalar.h"

#include "model/bind/deltas.h"
#include "model/bind/domain.h"
#include "model/bind/factors.h"
#include "model/bind/guess.h"
#include "operator/kinds/kinds.h"
#include "operator/text/function.h"
#include "source/source.h"

#include <stdlib.h>

// As blues_problem_on_domain takes them. There is no padding, so its bytes can be compared.
typedef struct {
    double span[2];
    size_t order;
    size_t count;
    double z[2 * BL_MAX_ORDER];
    double weights[2 * BL_MAX_ORDER * BL_MAX_ORDER];
    double values[2 * BL_MAX_ORDER];
} end_conditions;

static blues_status_t refuse(const char *reason) {
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED, "%s", reason);
}

static bl_id drop_point(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    return node->op == BL_OP_AT ? BL_ZERO_NODE : bl_graph_copy_node(graph, node, a, b, context);
}

// Sets the weight of each derivative, and the one place that the condition looks at.
static blues_status_t read_weights(bl_folded *f, bl_phrase condition, const bl_partials *partials,
                                   double *z, double *weights) {
    const bl_node *nodes = f->graph.nodes;
    bool fits = partials->count > 0 && nodes[condition.node].jumps == 0;
    for (size_t k = 0; fits && k < partials->count; k++) {
        const bl_node *input = &nodes[partials->items[k].input];
        const bl_node *slope = &nodes[partials->items[k].slope];
        fits = input->op == BL_OP_AT && slope->op == BL_OP_CONSTANT &&
               nodes[input->a].index < f->orders[0];
        if (fits) {
            const double previous = *z;
            BL_TRY(bl_locate_inside(f, condition, input->b, z));
            fits = k == 0 || *z == previous;
            weights[nodes[input->a].index] += slope->value.hi;
        }
    }
    return fits ? BLUES_OK
                : refuse("a condition is not linear in the lower derivatives at one point");
}

static blues_status_t read_condition(bl_folded *f, bl_phrase condition, bl_partials *partials,
                                     end_conditions *ends, bl_handles *out) {
    double z = 0;
    double weights[BL_MAX_ORDER] = {0};
    BL_TRY(bl_graph_gradient(&f->graph, condition.node, BL_USES_POINT, partials));
    BL_TRY(read_weights(f, condition, partials, &z, weights));
    const bl_id rest = bl_graph_import(&f->graph, &f->graph, condition.node, drop_point, NULL);
    BL_TRY(f->graph.status);
    if (f->graph.nodes[rest].op != BL_OP_CONSTANT) {
        return refuse("a condition holds more than values at a point");
    }
    const double value = 0 - f->graph.nodes[rest].value.hi;
    if (z == f->span[BL_LEFT] || z == f->span[BL_RIGHT]) {
        for (int j = 0; j < f->orders[0]; j++) {
            ends->weights[ends->count * (size_t)f->orders[0] + (size_t)j] = weights[j];
        }
        ends->z[ends->count] = z;
        ends->values[ends->count++] = value;
        return BLUES_OK;
    }
    const bool is_value = weights[1] == 0 && weights[2] == 0 && weights[3] == 0;
    if (out->has_pin || !is_value || !isfinite(value / weights[0]) ||
        isfinite(f->span[BL_RIGHT] - f->span[BL_LEFT])) {
        return refuse("an interior condition is not the one value of a pin");
    }
    out->has_pin = true;
    out->pin.z = z;
    out->pin.value = value / weights[0];
    return BLUES_OK;
}

static blues_status_t read_conditions(bl_folded *f, end_conditions *ends, bl_handles *out) {
    bl_partials partials = {0};
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; status == BLUES_OK && i < f->conditions.count; i++) {
        status = read_condition(f, f->conditions.items[i], &partials, ends, out);
    }
    free(partials.items);
    return status;
}

static blues_status_t pose(bl_graph *graph, bl_id n, const void *setting, bl_made *out) {
    const end_conditions *ends = setting;
    blues_operator_t *op = NULL;
    BL_TRY(bl_operator_from_graph(graph, n, &op));
    const blues_status_t status =
        (size_t)op->order != ends->order
            ? refuse("its highest derivative cancels")
            : blues_problem_on_domain(op, ends->span[BL_LEFT], ends->span[BL_RIGHT], ends->count,
                                      ends->z, ends->weights, ends->values, &out->problem);
    blues_operator_free(op);
    return status;
}

// Only a sweep over something in the source can leave the problem as it was.
static blues_status_t make_problem(bl_folded *f, bl_id n, const end_conditions *ends,
                                   bool has_source, blues_problem_t **out) {
    if (f->graph.nodes[n].uses & (BL_USES_GIVEN | BL_USES_POINT)) {
        return refuse("its operator holds a given function, a value at a point or an integral");
    }
    bl_made made = {0};
    const blues_status_t status =
        has_source ? bl_memo_make(f->instance->memo, BL_PROBLEM_SLOT,
                                  (bl_recipe){pose, ends, sizeof *ends}, &f->graph, n, &made)
                   : pose(&f->graph, n, ends, &made);
    *out = made.problem;
    return status;
}

static blues_status_t weigh_points(const bl_folded *f, const bl_point_terms *terms,
                                   bl_point *points) {
    for (size_t i = 0; i < terms->count; i++) {
        const bl_point_term *term = &terms->items[i];
        const bl_node *factor = &f->graph.nodes[term->factor];
        if (factor->op != BL_OP_CONSTANT) {
            return refuse("the factor of a delta is not a number");
        }
        points[i] = (bl_point){term->place, bl_dd_mul(term->weight, factor->value)};
    }
    return BLUES_OK;
}

static blues_status_t sample(bl_graph *graph, bl_id root, const void *setting, bl_made *out) {
    const double *span = setting;
    return bl_source_from_graph(graph, root, span[BL_LEFT], span[BL_RIGHT], &out->source);
}

static blues_status_t make_source(bl_folded *f, bl_id density, size_t count, const bl_point *points,
                                  blues_source_t **out) {
    if (f->graph.nodes[density].uses & BL_USES_POINT) {
        return refuse("its source holds a value at a point or an integral");
    }
    if (density == BL_ZERO_NODE) {
        return bl_source_create(NULL, count, points, out);
    }
    bl_made smooth;
    BL_TRY(bl_memo_make(f->instance->memo, BL_SOURCE_SLOT,
                        (bl_recipe){sample, f->span, sizeof f->span}, &f->graph, density, &smooth));
    if (count == 0) {
        *out = smooth.source;
        return BLUES_OK;
    }
    blues_source_t *masses = NULL;
    blues_status_t status = bl_source_create(NULL, count, points, &masses);
    if (status == BLUES_OK) {
        status = bl_source_combine(bl_dd_of(1), smooth.source, bl_dd_of(1), masses, out);
    }
    blues_source_free(smooth.source);
    blues_source_free(masses);
    return status;
}

// A bracket such as (1 - tanh(x)) may decay only as a whole, and another only without its constant.
static blues_status_t make_handles(bl_folded *f, const end_conditions *ends, size_t count,
                                   const bl_point *points, bl_handles *out) {
    bl_id n[2];
    bl_id density[2];
    for (int way = 0; way < 2; way++) {
        BL_TRY(bl_split_source(&f->graph, f->equations[0].node, way == 0, &n[way], &density[way]));
    }
    blues_status_t status = BLUES_OK;
    for (int way = 0; way < 1 + (n[0] != n[1]); way++) {
        blues_problem_free(out->problem);
        out->problem = NULL;
        status =
            make_problem(f, n[way], ends, count > 0 || density[way] != BL_ZERO_NODE, &out->problem);
        status =
            status == BLUES_OK ? make_source(f, density[way], count, points, &out->source) : status;
        if (status == BLUES_OK || status == BLUES_ERROR_MEMORY) {
            break;
        }
    }
    return status;
}

static blues_status_t create(bl_folded *f, bl_point_terms *terms, bl_handles *out) {
    if (f->orders[0] > BL_MAX_ORDER) {
        return refuse("its order is above 4");
    }
    end_conditions ends = {.span = {f->span[BL_LEFT], f->span[BL_RIGHT]},
                           .order = (size_t)f->orders[0]};
    BL_TRY(read_conditions(f, &ends, out));
    BL_TRY(bl_take_deltas(f, 1, terms));
    bl_point *points = bl_allocate(terms->count + 1, sizeof *points);
    blues_status_t status = points != NULL ? weigh_points(f, terms, points) : bl_out_of_memory();
    status = status == BLUES_OK ? make_handles(f, &ends, terms->count, points, out) : status;
    free(points);
    return status == BLUES_OK ? bl_guess_function(f, 0, &out->guess) : status;
}

blues_status_t bl_handles_create(const bl_instance *instance, bl_handles *out) {
    const bl_syntax *syntax = instance->syntax;
    *out = (bl_handles){0};
    if (syntax->equations.count != 1 || bl_syntax_count(syntax, BL_SYMBOL_CONSTANT) > 0) {
        return refuse("it is not one typed equation without unknown constants");
    }
    if (syntax->conditions.count > (size_t)2 * BL_MAX_ORDER) {
        return refuse("it has too many conditions");
    }
    BL_TRY(bl_instance_require_givens(instance));
    bl_folded f;
    bl_point_terms terms = {0};
    blues_status_t status = bl_fold(instance, BL_NO_PARAMETER, &f);
    if (status == BLUES_OK) {
        // The approximations depend on the factor, so the handles keep it.
        const bl_id whole = f.equations[0].node;
        status = bl_cancel_factors(&f, &out->has_factor);
        f.equations[0].node = whole;
    }
    status = status == BLUES_OK ? create(&f, &terms, out) : status;
    bl_folded_release(&f);
    free(terms.items);
    return status;
}

void bl_handles_release(bl_handles *scalar) {
    blues_problem_free(scalar->problem);
    blues_source_free(scalar->source);
    blues_function_free(scalar->guess);
}
