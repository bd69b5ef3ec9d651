// Collocation for equations of mixed order, as in Ascher, Christiansen and Russell, Math. Comp. 33
// (1979), with the highest derivative at the nodes as the local unknowns.
#include "solver/collocation/rule.h"

#include "core/gauss.h"
#include "function/series/chebyshev.h"

#include <pthread.h>

enum { RULE_COUNT = BL_MAX_NODES / BL_ROW_GROUP };

// Wider than double where the platform allows, so that the tables are correctly rounded.
typedef long double wide;

typedef struct {
    int count;
    wide t[BL_MAX_NODES];
    wide weights[BL_MAX_NODES];
    // 1 over the product of each node's distances to the others.
    wide scales[BL_MAX_NODES];
} gauss_rule;

static bl_rule rules[RULE_COUNT];
static pthread_once_t rules_made = PTHREAD_ONCE_INIT;

static gauss_rule make_nodes(int count) {
    gauss_rule rule = {.count = count};
    bl_gauss_compute(count, rule.t, rule.weights);
    for (int i = 0; i < count; i++) {
        wide product = 1;
        for (int j = 0; j < count; j++) {
            product *= j == i ? 1 : rule.t[i] - rule.t[j];
        }
        rule.scales[i] = 1 / product;
    }
    return rule;
}

// The polynomial that is 1 at `node` and 0 at the other nodes.
static wide cardinal(const gauss_rule *rule, int node, wide t) {
    wide product = rule->scales[node];
    for (int j = 0; j < rule->count; j++) {
        product *= j == node ? 1 : t - rule->t[j];
    }
    return product;
}

// Cauchy's formula makes each repeated integral a single one, for which `finest` is exact.
static void make_stencil(const gauss_rule *rule, const gauss_rule *finest, int count, const wide *t,
                         bl_stencil *out) {
    out->count = count;
    for (int row = 0; row < count; row++) {
        out->t[row] = (double)t[row];
        for (int node = 0; node < rule->count; node++) {
            wide integrals[BL_MAX_COMPONENT_ORDER + 1] = {cardinal(rule, node, t[row])};
            for (int i = 0; i < finest->count; i++) {
                wide term =
                    t[row] * finest->weights[i] * cardinal(rule, node, t[row] * finest->t[i]);
                for (int k = 1; k <= BL_MAX_COMPONENT_ORDER; k++) {
                    integrals[k] += term;
                    term *= t[row] * (1 - finest->t[i]) / k;
                }
            }
            for (int k = 0; k <= BL_MAX_COMPONENT_ORDER; k++) {
                out->integrals[k].rows = count;
                out->integrals[k].entries[node * count + row] = (double)integrals[k];
            }
        }
    }
}

static void make_transforms(const gauss_rule *rule, bl_rule *out) {
    const size_t count = (size_t)rule->count;
    double points[BL_MAX_NODES];
    bl_chebyshev_points(count, points);
    out->chebyshev.rows = rule->count;
    out->last_legendre.rows = BL_ROW_GROUP;
    for (int node = 0; node < rule->count; node++) {
        double *column = &out->chebyshev.entries[(size_t)node * count];
        for (size_t i = 0; i < count; i++) {
            column[i] = (double)cardinal(rule, node, (1 + (wide)points[i]) / 2);
        }
        bl_chebyshev_fit(count, column, column);
        for (int row = 0; row < BL_ROW_GROUP; row++) {
            const int degree = rule->count - BL_ROW_GROUP + row;
            out->last_legendre.entries[node * BL_ROW_GROUP + row] =
                (double)((2 * degree + 1) * rule->weights[node] *
                         bl_legendre(degree, 2 * rule->t[node] - 1));
        }
    }
}

static void make_interpolation(const gauss_rule *from, const gauss_rule *to, bl_node_map *out) {
    out->rows = to->count;
    for (int node = 0; node < from->count; node++) {
        for (int row = 0; row < to->count; row++) {
            out->entries[node * to->count + row] = (double)cardinal(from, node, to->t[row]);
        }
    }
}

static void make_rules(void) {
    static const wide border[BL_BORDER_POINTS] = {[BL_BORDER_END] = 1,
                                                  [BL_BORDER_NEAR_LEFT] = 1e-9,
                                                  [BL_BORDER_NEAR_RIGHT] = 1 - 1e-9,
                                                  [BL_BORDER_MIDDLE] = 0.5};
    const gauss_rule finest = make_nodes(BL_MAX_NODES);
    gauss_rule coarser = {0};
    for (int i = 0; i < RULE_COUNT; i++) {
        const gauss_rule rule = make_nodes((i + 1) * BL_ROW_GROUP);
        make_stencil(&rule, &finest, rule.count, rule.t, &rules[i].nodes);
        make_stencil(&rule, &finest, BL_BORDER_POINTS, border, &rules[i].border);
        make_transforms(&rule, &rules[i]);
        if (i > 0) {
            make_interpolation(&coarser, &rule, &rules[i - 1].to_finer);
        }
        coarser = rule;
    }
}

const bl_rule *bl_rule_of(int nodes) {
    pthread_once(&rules_made, make_rules);
    return &rules[nodes / BL_ROW_GROUP - 1];
}
