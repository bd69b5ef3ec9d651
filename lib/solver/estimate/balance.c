// The size that an unknown would need to match the other terms of an equation or a condition. One
// that is far smaller than that is known only to those terms' rounding.
#include "solver/estimate/estimate.h"

#include <string.h>

// By unknown: the size of its terms in one equation, and their size for each unit of it.
typedef struct {
    double terms[BL_STATE_ROOM];
    double slopes[BL_STATE_ROOM];
} shares;

static void clear(const bl_shape *shape, shares *out) {
    memset(out->terms, 0, (size_t)shape->unknowns * sizeof(double));
    memset(out->slopes, 0, (size_t)shape->unknowns * sizeof(double));
}

// An unknown that is itself held to rounding passes that on.
static void raise_balances(const bl_shape *shape, const shares *of, double source,
                           const double *natural, double *balances) {
    for (int u = 0; u < shape->unknowns; u++) {
        double others = source;
        for (int v = 0; of->slopes[u] > 0 && v < shape->unknowns; v++) {
            others +=
                v != u ? fmax(of->terms[v], of->slopes[v] * fmin(natural[v], balances[v])) : 0;
        }
        const double balance = others / of->slopes[u];
        balances[u] = isfinite(balance) ? fmax(balances[u], balance) : balances[u];
    }
}

static void sweep(const bl_estimator *estimator, const double *natural, double *balances) {
    const bl_collocation *system = estimator->system;
    const bl_shape *shape = system->shape;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const double length = system->frame->length;
    shares of;
    for (size_t e = 0, k = 0; e < (size_t)shape->components; e++) {
        clear(shape, &of);
        for (; k < equations->entry_count && equations->entries[k].equation == (int)e; k++) {
            const bl_variable variable = shape->of_variable[equations->entries[k].variable];
            const double *slopes = system->slopes + k * n;
            memset(estimator->scratch, 0, n * sizeof(double));
            system->kernels->add_term_sizes(
                n, slopes, system->jets + (size_t)equations->entries[k].variable * n,
                estimator->scratch);
            of.terms[variable.unknown] += system->kernels->largest(n, estimator->scratch);
            of.slopes[variable.unknown] += bl_derivative_size(system->kernels->largest(n, slopes),
                                                              length, variable.derivative);
        }
        raise_balances(shape, &of, system->kernels->largest(n, system->densities + e * n), natural,
                       balances);
    }
    for (int row = 0; row < system->rows.count; row++) {
        clear(shape, &of);
        for (int s = 0; s < shape->states; s++) {
            const bl_variable variable = bl_state(shape, s);
            const double slope =
                bl_derivative_size(fabs(bl_states_at(system, system->row_slopes, (size_t)row)[s]),
                                   length, variable.derivative);
            of.slopes[variable.unknown] += slope;
            of.terms[variable.unknown] += slope * system->sizes[variable.unknown];
        }
        raise_balances(shape, &of, 0, natural, balances);
    }
}

void bl_probe_balances(const bl_estimator *estimator, const double *natural, double *balances) {
    const int unknowns = estimator->system->shape->unknowns;
    memset(balances, 0, (size_t)unknowns * sizeof *balances);
    for (int i = 0; i < unknowns && i < 3; i++) {
        sweep(estimator, natural, balances);
    }
}
