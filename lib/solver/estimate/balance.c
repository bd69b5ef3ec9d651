// The size that an unknown would need to match the other terms of an equation or a condition. One
// that is far smaller than that is known only to those terms' rounding.
#include "solver/estimate/estimate.h"

#include "solver/base/tuning.h"

#include <string.h>

// By unknown: the size of its terms in one equation, and their size for each unit of it.
typedef struct {
    double terms[BL_STATE_ROOM];
    double slopes[BL_STATE_ROOM];
    // Whether the equation can be the one that fixes it.
    bool leads[BL_STATE_ROOM];
} shares;

static void clear(const bl_shape *shape, shares *out) {
    memset(out->terms, 0, (size_t)shape->unknowns * sizeof(double));
    memset(out->slopes, 0, (size_t)shape->unknowns * sizeof(double));
    for (int u = 0; u < shape->unknowns; u++) {
        out->leads[u] = u >= shape->components;
    }
}

// An unknown that is itself held to rounding passes that on, as `held`. What counts is where an
// unknown matters most, or a weak coupling would make any unknown look small.
static void lower_balances(const bl_shape *shape, const shares *of, double source,
                           const double *held, double *balances, double *largest) {
    for (int u = 0; u < shape->unknowns; u++) {
        // A slope times a constant, such as a place far from 0, can be much more than any true
        // term, so it counts only where there is no other.
        double others[2] = {source, 0};
        for (int v = 0; of->slopes[u] > 0 && v < shape->unknowns; v++) {
            const bool is_doubtful = v >= shape->components && !bl_is_auxiliary(shape, v);
            others[is_doubtful] += v != u ? fmax(of->terms[v], of->slopes[v] * held[v]) : 0;
        }
        const double balance = others[others[0] == 0] / of->slopes[u];
        const double most = (others[0] + others[1]) / of->slopes[u];
        const bool is_lower =
            of->leads[u] && isnormal(balance) && (balances[u] == 0 || balance < balances[u]);
        largest[u] = isfinite(most) ? fmax(largest[u], most) : largest[u];
        balances[u] = is_lower ? balance : balances[u];
    }
}

static void sweep(const bl_estimator *estimator, const double *held, double *balances) {
    const bl_collocation *system = estimator->system;
    const bl_shape *shape = system->shape;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const double length = system->frame->length;
    shares of;
    double by_conditions[BL_STATE_ROOM];
    double largest[BL_STATE_ROOM];
    memset(largest, 0, (size_t)shape->unknowns * sizeof *largest);
    memset(balances, 0, (size_t)shape->unknowns * sizeof *balances);
    memset(by_conditions, 0, (size_t)shape->unknowns * sizeof *by_conditions);
    for (size_t e = 0, k = 0; e < (size_t)shape->components; e++) {
        clear(shape, &of);
        for (; k < equations->entry_count && equations->entries[k].equation == (int)e; k++) {
            const bl_variable variable = shape->of_variable[equations->entries[k].variable];
            const double *slopes = system->slopes + k * n;
            memset(estimator->scratch, 0, n * sizeof(double));
            system->kernels->add_term_sizes(
                n, slopes, system->jets + (size_t)equations->entries[k].variable * n,
                estimator->scratch);
            of.leads[variable.unknown] |= variable.state < 0;
            of.terms[variable.unknown] += system->kernels->largest(n, estimator->scratch);
            of.slopes[variable.unknown] += bl_derivative_size(system->kernels->largest(n, slopes),
                                                              length, variable.derivative);
        }
        lower_balances(shape, &of, system->kernels->largest(n, system->densities + e * n), held,
                       balances, largest);
    }
    for (int row = 0; row < system->rows.count; row++) {
        clear(shape, &of);
        for (int s = 0; s < shape->states; s++) {
            const bl_variable variable = bl_state(shape, s);
            const double slope =
                bl_derivative_size(fabs(bl_states_at(system, system->row_slopes, (size_t)row)[s]),
                                   length, variable.derivative);
            of.leads[variable.unknown] = true;
            of.slopes[variable.unknown] += slope;
            of.terms[variable.unknown] += slope * system->sizes[variable.unknown];
        }
        lower_balances(shape, &of, 0, held, by_conditions, largest);
    }
    for (int u = 0; u < shape->unknowns; u++) {
        // Elimination leaks the rounding of any equation into an unknown that should be 0. A weak
        // coupling makes that bound huge, though little leaks through it.
        const double own = fmax(balances[u], by_conditions[u]);
        const double leak = own > 0 ? fmin(largest[u], bl_tuning.most_leak * own) : largest[u];
        balances[u] = system->sizes[u] < bl_tuning.term_noise * largest[u] ? leak : own;
    }
}

void bl_probe_balances(const bl_estimator *estimator, const double *natural, double *balances) {
    const bl_collocation *system = estimator->system;
    const int unknowns = system->shape->unknowns;
    double held[BL_STATE_ROOM] = {0};
    bool holds_more = true;
    for (int i = 0; holds_more && i < unknowns && i < 3; i++) {
        sweep(estimator, held, balances);
        holds_more = false;
        for (int u = 0; u < unknowns; u++) {
            if (held[u] == 0 && system->sizes[u] < bl_tuning.small_unknown * balances[u]) {
                held[u] = fmin(natural[u], balances[u]);
                holds_more = true;
            }
        }
    }
}
