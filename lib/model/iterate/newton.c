// Newton's method on a few statements of a system, damped, and run down to rounding.
#include "model/iterate/ode.h"

#include <string.h>

enum { MOST_STEPS = 100, MOST_HALVINGS = 30 };

// An equation is met if this relative change of the variables could account for its residual.
static const double MET = 0x1p-44;

typedef struct {
    const bl_ode *ode;
    const bl_aim *newton;
    int variables;
    bl_dd *jet;
    // The size of each row's slopes along the moves, which puts the residuals in one unit.
    double sizes[BL_MAX_ROWS];
    double scales[BL_JET_SIZE];
} search;

void bl_aim_add_rows(bl_aim *newton, size_t count, const bl_id *roots) {
    for (size_t i = 0; i < count; i++) {
        newton->roots[newton->rows++] = roots[i];
    }
}

static const bl_node_value *row(const search *s, int i) {
    return &s->ode->at[s->newton->roots[i]];
}

static double miss(const search *s) {
    double sum = 0;
    for (int i = 0; i < s->newton->rows; i++) {
        sum += fabs(row(s, i)->value.hi) / (s->sizes[i] > 0 ? s->sizes[i] : 1);
    }
    return sum;
}

static bool is_met(const search *s) {
    for (int i = 0; i < s->newton->rows; i++) {
        double size = 0;
        for (int v = 0; v < s->variables; v++) {
            size += fabs(row(s, i)->gradient[v].hi) * fmax(fabs(s->jet[v].hi), s->scales[v]);
        }
        if (!(fabs(row(s, i)->value.hi) <= MET * size)) {
            return false;
        }
    }
    return true;
}

// Returns whether the equations fix the step.
static bool find_step(search *s, bl_dd *step) {
    const bl_aim *newton = s->newton;
    bl_row a[BL_MAX_ROWS];
    for (int i = 0; i < newton->rows; i++) {
        const bl_dd *gradient = row(s, i)->gradient;
        s->sizes[i] = 0;
        for (int k = 0; k < newton->count; k++) {
            a[i][k] = newton->inertia == 0
                          ? bl_dd_of(0)
                          : bl_dd_scale(gradient[bl_ode_variable(s->ode, k, 1)], newton->inertia);
            for (int v = 0; v < s->variables; v++) {
                a[i][k] = bl_add_product(a[i][k], gradient[v], newton->moves[k][v]);
            }
            s->sizes[i] = fmax(s->sizes[i], fabs(a[i][k].hi));
        }
        a[i][newton->count] = bl_dd_neg(row(s, i)->value);
    }
    int pivots[BL_MAX_DEGREE];
    return bl_dense_solve(newton->rows, newton->count, a, step, pivots) == newton->count;
}

// Takes as much of the step as lowers the residual, and adds that to `amounts`. False if none does.
static bool take_step(const search *s, const bl_dd *step, int halvings, bl_dd *amounts) {
    const bl_aim *newton = s->newton;
    const double before = miss(s);
    for (int h = 0; h <= halvings; h++) {
        bl_dd trial[BL_JET_SIZE];
        for (int v = 0; v < s->variables; v++) {
            trial[v] = s->jet[v];
            for (int k = 0; k < newton->count; k++) {
                trial[v] =
                    bl_dd_add(trial[v], bl_dd_mul(bl_dd_ldexp(step[k], -h), newton->moves[k][v]));
            }
        }
        bl_ode_evaluate(s->ode, newton->z, trial, true);
        if (miss(s) < before) {
            memcpy(s->jet, trial, (size_t)s->variables * sizeof *trial);
            for (int k = 0; k < newton->count; k++) {
                amounts[k] = bl_dd_add(amounts[k], bl_dd_ldexp(step[k], -h));
            }
            return true;
        }
    }
    return false;
}

bl_aim_result bl_aim_run(const bl_ode *ode, const bl_aim *newton, bl_dd *jet) {
    search s = {ode, newton, ode->size + ode->unknowns, jet, {0}, {0}};
    for (int v = 0; v < s.variables; v++) {
        s.scales[v] = fmax(newton->scales[v], fabs(jet[v].hi));
    }
    bl_aim_result result = {0};
    bl_ode_evaluate(ode, newton->z, jet, true);
    for (int steps = 0;; steps++) {
        bl_dd step[BL_MAX_DEGREE];
        result.converged = is_met(&s);
        result.is_regular = find_step(&s, step);
        if (steps == MOST_STEPS ||
            !take_step(&s, step, result.converged ? 0 : MOST_HALVINGS, result.amounts)) {
            return result;
        }
    }
}
