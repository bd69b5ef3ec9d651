#include "support/judge/rule.h"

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

const rule *gauss(void) {
    static _Thread_local rule r;
    if (r.t[NODES] == 0) {
        make_rule(&r);
    }
    return &r;
}

// The longest run of zeros in row[first, columns), as [gap[0], gap[1]). Most of a banded row is
// one.
static void find_gap(const real *row, int first, int columns, int *gap) {
    gap[0] = gap[1] = columns;
    for (int j = first, from = first; j < columns; j++) {
        if (row[j] != 0) {
            from = j + 1;
        } else if (j + 1 - from > gap[1] - gap[0]) {
            gap[0] = from;
            gap[1] = j + 1;
        }
    }
}

static void subtract(real factor, const real *top, int from, int to, real *row) {
    for (int j = from; j < to; j++) {
        row[j] -= factor * top[j];
    }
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
        int gap[2];
        find_gap(top, k + 1, columns, gap);
        for (real *row = top + columns; row < end; row += columns) {
            if (row[k] != 0) {
                subtract(row[k] / top[k], top, k + 1, gap[0], row);
                subtract(row[k] / top[k], top, gap[1], columns, row);
            }
        }
    }
}

void add_weights(int order, real width, int j, int i, real factor, real *of_jet, real *of_top) {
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

void values_at_nodes(double a, double b, const profile *f, int j, bool is_exact, real *out) {
    const double last = nextafter(b, a);
    // From each double to its node, which even a long double cannot hold far from 0.
    real gaps[NODES];
    double z[NODES];
    real slopes[NODES];
    for (int i = 0; i < NODES; i++) {
        const real inside = gauss()->t[i] * ((real)b - a);
        z[i] = fmin((double)(a + inside), last);
        gaps[i] = inside - ((real)z[i] - a);
    }
    profile_values(f, j, NODES, z, out);
    if (is_exact) {
        profile_values(f, j + 1, NODES, z, slopes);
        for (int i = 0; i < NODES; i++) {
            out[i] += slopes[i] * gaps[i];
        }
    }
    // In a layer that is only some hundreds of doubles wide, even one of them is curved.
    if (is_exact && j == 0 && b - a < 1e6 * (b - last)) {
        profile_values(f, 2, NODES, z, slopes);
        for (int i = 0; i < NODES; i++) {
            out[i] += slopes[i] * gaps[i] * gaps[i] / 2;
        }
    }
}

real neglected_integral(const real *values, real width) {
    real last_terms[2] = {0};
    real largest = 0;
    for (int i = 0; i < NODES; i++) {
        last_terms[0] += gauss()->to_series[NODES - 2][i] * values[i];
        last_terms[1] += gauss()->to_series[NODES - 1][i] * values[i];
        largest = fmaxl(largest, fabsl(values[i]));
    }
    // A source is known only to the rounding of doubles. Integration divides a term by its degree.
    return (fabsl(last_terms[0]) + fabsl(last_terms[1]) - 1e-14L * largest) * width / (2 * NODES);
}

double distance_on_stretch(double a, double b, const profile *f, real first, const real *values) {
    const double ends[2] = {a, nextafter(b, a)};
    real found[NODES];
    real slope = NAN;
    profile_values(f, 0, 2, ends, found);
    real curvature = NAN;
    const real gap = b - ends[1];
    profile_values(f, 1, 1, &ends[1], &slope);
    profile_values(f, 2, 1, &ends[1], &curvature);
    slope += b - a < 1e6 * gap ? curvature * gap / 2 : 0;
    double distance = worst_of(0, found[0] - first);
    distance = worst_of(distance, found[1] + slope * gap - values[NODES]);
    values_at_nodes(a, b, f, 0, true, found);
    for (int i = 0; i < NODES; i++) {
        distance = worst_of(distance, found[i] - values[i]);
    }
    return distance;
}
