// A model as the matrix scheme takes it: N U = source, with conditions at one finite end or none.
#ifndef BL_MODEL_ITERATE_ODE_H
#define BL_MODEL_ITERATE_ODE_H

#include "core/dense.h"
#include "model/bind/deltas.h"

// A jet lists each unknown's derivatives below its order, which make up the vector y of a
// first-order system, and then the highest derivative of each.
enum { BL_JET_SIZE = 2 * BL_MAX_DEGREE };

// A factor of N that depends on the variable. L takes its `mean`: the constant part at an infinite
// end, and the average on a finite interval.
typedef struct {
    blues_function_t *function;
    bl_dd mean;
} bl_coefficient;

// A node at one point, with its derivatives by the jet.
typedef struct {
    bl_dd value;
    // By each operand.
    bl_dd slopes[2];
    bl_dd gradient[BL_JET_SIZE];
} bl_node_value;

// Start from {0}, and release even after a failure.
typedef struct {
    bl_folded folded;
    int unknowns;
    // The length of y, and where each unknown starts in it.
    int size;
    int firsts[BL_MAX_DEGREE + 1];
    bl_span domain;
    // The end that holds the conditions, or NAN on the line; and 1 or -1, the way from there.
    double origin;
    double direction;

    // In the variables of the jet. In N each factor that depends on z alone is a BL_OP_GIVEN of z,
    // and every other operation on two varying operands is a sum or a product.
    bl_graph graph;
    bl_id n[BL_MAX_DEGREE];
    // N less the `levels`; its roots are the states at rest.
    bl_id steady[BL_MAX_DEGREE];
    bl_ids conditions;
    bl_ids limits;
    bl_point_terms point_terms;
    bl_coefficient *coefficients;
    size_t coefficient_count;
    size_t coefficient_capacity;
    blues_function_t *sources[BL_MAX_DEGREE];
    // The constant part of each source at an infinite end.
    bl_dd levels[BL_MAX_DEGREE];

    // evaluate.c: the nodes of the statements, those of their slopes, and the last values.
    size_t statement_nodes;
    size_t all_nodes;
    bl_ids slope_nodes;
    bl_node_value *at;
} bl_ode;

// pose.c

// Fails with BLUES_ERROR_UNSUPPORTED, saying what works, for a model of another kind.
blues_status_t bl_ode_pose(const bl_instance *instance, bl_ode *ode);
void bl_ode_release(bl_ode *ode);

// The variable of a derivative, up to the highest.
static inline int bl_ode_variable(const bl_ode *ode, int unknown, int order) {
    const int variable = ode->firsts[unknown] + order;
    return variable < ode->firsts[unknown + 1] ? variable : ode->size + unknown;
}

static inline bool bl_is_initial_value_problem(const bl_ode *ode) {
    return ode->conditions.count == (size_t)ode->size;
}

static inline const char *bl_ode_name(const bl_ode *ode, bl_symbol_kind kind, int number) {
    return bl_folded_name(&ode->folded, kind, number);
}

// evaluate.c

// Makes room to evaluate the graph as it now stands.
blues_status_t bl_ode_prepare(bl_ode *ode);

// Sets `at` for every node. A NAN for z gives each coefficient its mean. If `is_exact`, sums that
// cancel to the rounding of the data are left as they are, and otherwise they are 0. A slope that
// is not finite counts as 0.
void bl_ode_evaluate(const bl_ode *ode, double z, const bl_dd *jet, bool is_exact);

// newton.c

// Equations in the jet, to be met by moving it along `count` directions.
typedef struct {
    int rows;
    bl_id roots[BL_MAX_ROWS];
    double z;
    int count;
    bl_dd moves[BL_MAX_DEGREE][BL_JET_SIZE];
    // The usual size of each variable, where it is known.
    double scales[BL_JET_SIZE];
    // For moves of the unknowns' values: makes each step one of Euler's implicit method, with a
    // length of 1 / inertia. That keeps every conserved total.
    double inertia;
} bl_aim;

typedef struct {
    bool converged;
    // Whether the equations fix every move.
    bool is_regular;
    bl_dd amounts[BL_MAX_DEGREE];
} bl_aim_result;

void bl_aim_add_rows(bl_aim *newton, size_t count, const bl_id *roots);

bl_aim_result bl_aim_run(const bl_ode *ode, const bl_aim *newton, bl_dd *jet);

#endif
