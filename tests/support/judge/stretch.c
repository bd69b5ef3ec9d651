#include "support/judge/stretch.h"

// The Gauss rule on [0, 1]. Point NODES is the end, t = 1.
typedef struct {
    real t[NODES + 1];
    // From values at the nodes to Legendre coefficients.
    real to_series[NODES][NODES];
    // From values at the nodes to their k-fold integral from 0, at each point.
    real integral[MAX_ORDER + 1][NODES + 1][NODES];
} rule;

enum { TERMS = NODES + MAX_ORDER + 1 };

static void legendre(real x, real *values) {
    values[0] = 1;
    values[1] = x;
    for (int n = 1; n + 1 < TERMS; n++) {
        values[n + 1] = ((2 * n + 1) * x * values[n] - n * values[n - 1]) / (n + 1);
    }
}

// Replaces a Legendre series in x = 2 t - 1 by its integral over t from 0.
static void integrate_series(real *series) {
    real result[TERMS] = {series[0] / 2, series[0] / 2};
    for (int n = 1; n + 1 < TERMS; n++) {
        result[n + 1] += series[n] / (4 * n + 2);
        result[n - 1] -= series[n] / (4 * n + 2);
    }
    for (int n = 0; n < TERMS; n++) {
        series[n] = result[n];
    }
}

static void make_rule(rule *r) {
    real values[NODES + 1][TERMS];
    real weights[NODES];
    for (int i = 0; i < NODES; i++) {
        real x = -cosl(acosl(-1) * (i + 0.75L) / (NODES + 0.5L));
        for (int step = 0; step < 8; step++) {
            legendre(x, values[i]);
            const real slope = NODES * (values[i][NODES - 1] - x * values[i][NODES]) / (1 - x * x);
            x -= values[i][NODES] / slope;
            weights[i] = 1 / ((1 - x * x) * slope * slope);
        }
        r->t[i] = (1 + x) / 2;
    }
    r->t[NODES] = 1;
    legendre(1, values[NODES]);
    for (int node = 0; node < NODES; node++) {
        real series[TERMS] = {0};
        for (int n = 0; n < NODES; n++) {
            series[n] = r->to_series[n][node] = (2 * n + 1) * weights[node] * values[node][n];
        }
        for (int k = 0; k <= MAX_ORDER; k++) {
            for (int i = 0; i <= NODES; i++) {
                for (int n = 0; n < TERMS; n++) {
                    r->integral[k][i][node] += series[n] * values[i][n];
                }
            }
            integrate_series(series);
        }
    }
}

static const rule *gauss(void) {
    static _Thread_local rule r;
    if (r.t[NODES] == 0) {
        make_rule(&r);
    }
    return &r;
}

void eliminate(int rows, int columns, int unknowns, real *matrix) {
    const real *end = matrix + (ptrdiff_t)rows * columns;
    real *top = matrix;
    for (int k = 0; k < unknowns; k++, top += columns) {
        real *pivot = top;
        for (real *row = top + columns; row < end; row += columns) {
            pivot = fabsl(row[k]) > fabsl(pivot[k]) ? row : pivot;
        }
        for (int j = k; j < columns && pivot != top; j++) {
            const real held = top[j];
            top[j] = pivot[j];
            pivot[j] = held;
        }
        for (real *row = top + columns; row < end; row += columns) {
            const real factor = row[k] / top[k];
            for (int j = k + 1; j < columns; j++) {
                row[j] -= factor * top[j];
            }
        }
    }
}

static real node_place(const stretch *s, int i) {
    return s->a + gauss()->t[i] * ((real)s->b - s->a);
}

static real width_of(const scalar_problem *p, const stretch *s) {
    return ((real)s->b - s->a) / p->d->length;
}

static real unit_of(const scalar_problem *p, int j) {
    real unit = p->d->size;
    for (int i = 0; i < j; i++) {
        unit /= p->d->length;
    }
    return unit;
}

// The nodes lie between doubles. On a narrow feature far from 0 that matters, so with `is_exact`
// the slope makes up the difference.
static void at_nodes(const stretch *s, const profile *f, int j, bool is_exact, real *out) {
    const double last = nextafter(s->b, s->a);
    double z[NODES];
    real slopes[NODES];
    for (int i = 0; i < NODES; i++) {
        z[i] = fmin((double)node_place(s, i), last);
    }
    profile_values(f, j, NODES, z, out);
    if (is_exact) {
        profile_values(f, j + 1, NODES, z, slopes);
        for (int i = 0; i < NODES; i++) {
            out[i] += slopes[i] * (node_place(s, i) - z[i]);
        }
    }
}

// The derivative of the equation with respect to v^(j), by a difference from its `value`.
static real partial(const scalar_problem *p, real z, real *jet, int j, real value) {
    const real held = jet[j];
    // The equation is linear in the highest derivative, so there a long step is exact.
    const real step = (j == p->order ? 1 : 0x1p-30L) * (unit_of(p, j) + fabsl(held));
    jet[j] += step;
    const real change = formula_value(p->equation, z, jet) - value;
    jet[j] = held;
    return change / step * unit_of(p, j);
}

static real jump_at(const scalar_problem *p, double z) {
    size_t count = 0;
    real total = 0;
    if (p->source != NULL && blues_source_point_count(p->source, &count) == BLUES_OK) {
        for (size_t i = 0; i < count; i++) {
            double place = NAN;
            double mass = NAN;
            const blues_status_t status = blues_source_point(p->source, i, &place, &mass);
            total += status != BLUES_OK || place == z ? mass : 0;
        }
    }
    if (total == 0) {
        return 0;
    }
    real jet[MAX_ORDER + 1] = {p->states[0]};
    return total / p->d->length / partial(p, z, jet, p->order, formula_value(p->equation, z, jet));
}

void stretch_start(const scalar_problem *p, const profile *start, double a, double b, stretch *s) {
    *s = (stretch){.a = a, .b = b, .jump = jump_at(p, b)};
    if (p->density != NULL) {
        at_nodes(s, &(profile){.function = p->density}, 0, true, s->forcing);
    }
    for (int i = 0; i < NODES && p->forcing != NULL; i++) {
        s->forcing[i] += formula_value(p->forcing, node_place(s, i), NULL);
    }
    for (int j = 0; j <= p->order; j++) {
        at_nodes(s, start, j, false, s->jets[j]);
        for (int i = 0; i < NODES; i++) {
            s->jets[j][i] /= unit_of(p, j);
        }
    }
}

// v^(j) at point i is the sum of of_jet[k] v^(k)(a) and of of_top[n] v^(order)(node n). Adds
// `factor` times those weights.
static void add_weights(int order, real width, int j, int i, real factor, real *of_jet,
                        real *of_top) {
    const rule *r = gauss();
    real taylor = factor;
    for (int k = j; k < order; k++) {
        of_jet[k] += taylor;
        taylor *= width * r->t[i] / (k - j + 1);
        factor *= width;
    }
    for (int n = 0; n < NODES; n++) {
        of_top[n] += factor * r->integral[order - j][i][n];
    }
}

// The row's columns multiply v^(order) at the nodes, the jet at a, and 1, and their sum is 0.
static void collocate(const scalar_problem *p, const stretch *s, int i, real *row) {
    const real z = node_place(s, i);
    real jet[MAX_ORDER + 1];
    for (int j = 0; j <= p->order; j++) {
        jet[j] = s->jets[j][i] * unit_of(p, j);
    }
    const real value = formula_value(p->equation, z, jet);
    row[NODES + p->order] = value - s->forcing[i];
    for (int j = 0; j <= p->order; j++) {
        const real slope = partial(p, z, jet, j, value);
        add_weights(p->order, width_of(p, s), j, i, slope, row + NODES, row);
        row[NODES + p->order] -= slope * s->jets[j][i];
    }
}

void stretch_linearise(const scalar_problem *p, stretch *s) {
    const int order = p->order;
    const size_t columns = NODES + (size_t)order + 1;
    real matrix[NODES * (NODES + MAX_ORDER + 1)] = {0};
    for (int i = 0; i < NODES; i++) {
        collocate(p, s, i, &matrix[(size_t)i * columns]);
    }
    eliminate(NODES, (int)columns, NODES, matrix);
    for (int i = NODES - 1; i >= 0; i--) {
        const real *row = &matrix[(size_t)i * columns];
        for (int k = 0; k <= order; k++) {
            real total = row[NODES + k];
            for (int n = i + 1; n < NODES; n++) {
                total += row[n] * s->top[n][k];
            }
            s->top[i][k] = -total / row[i];
        }
    }
    for (int j = 0; j < order; j++) {
        real of_jet[MAX_ORDER + 1] = {0};
        real of_top[NODES] = {0};
        add_weights(order, width_of(p, s), j, NODES, 1, of_jet, of_top);
        for (int k = 0; k <= order; k++) {
            s->across[j][k] = of_jet[k];
            for (int n = 0; n < NODES; n++) {
                s->across[j][k] += of_top[n] * s->top[n][k];
            }
        }
    }
    s->across[order - 1][order] += s->jump;
}

static real value_at(const scalar_problem *p, const stretch *s, const real *jet, int j, int i) {
    const rule *r = gauss();
    const real width = width_of(p, s);
    real integral = 0;
    real taylor = 0;
    for (int n = 0; n < NODES; n++) {
        integral += r->integral[p->order - j][i][n] * s->jets[p->order][n];
    }
    for (int k = p->order - 1; k >= j; k--) {
        integral *= width;
        taylor = jet[k] + taylor * width * r->t[i] / (k - j + 1);
    }
    return taylor + integral;
}

double stretch_update(const scalar_problem *p, const real *jet, stretch *s) {
    for (int i = 0; i < NODES; i++) {
        s->jets[p->order][i] = s->top[i][p->order];
        for (int k = 0; k < p->order; k++) {
            s->jets[p->order][i] += s->top[i][k] * jet[k];
        }
    }
    double change = 0;
    for (int j = 0; j < p->order; j++) {
        for (int i = 0; i < NODES; i++) {
            const real value = value_at(p, s, jet, j, i);
            change = j == 0 ? worst_of(change, value - s->jets[0][i]) : change;
            s->jets[j][i] = value;
        }
    }
    s->first = jet[0];
    s->last = value_at(p, s, jet, 0, NODES);
    return change;
}

bool stretch_is_resolved(const scalar_problem *p, const stretch *s, double accuracy) {
    const real *top = s->jets[p->order];
    real last_terms[2] = {0};
    real largest = 0;
    for (int i = 0; i < NODES; i++) {
        last_terms[0] += gauss()->to_series[NODES - 2][i] * top[i];
        last_terms[1] += gauss()->to_series[NODES - 1][i] * top[i];
        largest = fmaxl(largest, fabsl(top[i]));
    }
    // A source is known only to the rounding of doubles. Integration divides a term by its degree.
    const real neglected = fabsl(last_terms[0]) + fabsl(last_terms[1]) - 1e-14L * largest;
    return neglected * width_of(p, s) / (2 * NODES) <= accuracy;
}

double stretch_distance(const scalar_problem *p, const stretch *s, const profile *f) {
    const double ends[2] = {s->a, nextafter(s->b, s->a)};
    real values[NODES];
    real slope = NAN;
    profile_values(f, 0, 2, ends, values);
    profile_values(f, 1, 1, &ends[1], &slope);
    double distance = worst_of(0, values[0] - s->first * p->d->size);
    distance = worst_of(distance, values[1] + slope * (s->b - ends[1]) - s->last * p->d->size);
    at_nodes(s, f, 0, true, values);
    for (int i = 0; i < NODES; i++) {
        distance = worst_of(distance, values[i] - s->jets[0][i] * p->d->size);
    }
    return distance;
}
