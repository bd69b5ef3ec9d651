#include "function/series/chebyshev.h"

#include <float.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

enum {
    MAX_LENGTH = 128,
    HIGHEST_DERIVATIVE = 4,
    // Every supported length divides this, so one table of cosines serves them all.
    QUARTER_TURN = 384,
    HALF_TURN = 2 * QUARTER_TURN,
    FULL_TURN = 4 * QUARTER_TURN
};

static double cosines[FULL_TURN];
static pthread_once_t cosines_once = PTHREAD_ONCE_INIT;

static void fill_cosines(void) {
    const long double step = acosl(-1) / HALF_TURN;
    for (int i = 0; i <= QUARTER_TURN; i++) {
        const double cosine = (double)sinl(step * (QUARTER_TURN - i));
        cosines[HALF_TURN - i] = -cosine;
        cosines[HALF_TURN + i] = -cosine;
        cosines[(FULL_TURN - i) % FULL_TURN] = cosine;
        cosines[i] = cosine;
    }
}

void bl_chebyshev_points(size_t n, double *t) {
    (void)pthread_once(&cosines_once, fill_cosines);
    const size_t step = QUARTER_TURN / n;
    for (size_t i = 0; i < n; i++) {
        t[n - 1 - i] = cosines[(2 * i + 1) * step];
    }
}

size_t bl_chebyshev_length(size_t needed) {
    size_t power = 2;
    while (power < needed) {
        power *= 2;
    }
    return power >= 8 && needed <= power / 4 * 3 ? power / 4 * 3 : power;
}

static size_t wrap(size_t angle) {
    return angle < FULL_TURN ? angle : angle - FULL_TURN;
}

void bl_chebyshev_fit(size_t n, const double *values, double *c) {
    (void)pthread_once(&cosines_once, fill_cosines);
    const size_t half = n / 2;
    const size_t step = QUARTER_TURN / n;
    // Taking out a central value keeps its rounding away from the higher coefficients.
    const double offset = values[half];
    double even[MAX_LENGTH / 2];
    double odd[MAX_LENGTH / 2];
    for (size_t i = 0; i < half; i++) {
        even[i] = (values[n - 1 - i] - offset) + (values[i] - offset);
        odd[i] = values[n - 1 - i] - values[i];
    }
    const double scale = 2 / (double)n;
    for (size_t k = 0; k < n; k += 2) {
        size_t even_angle = k * step;
        size_t odd_angle = even_angle + step;
        double even_sum = 0;
        double odd_sum = 0;
        for (size_t i = 0; i < half; i++) {
            even_sum += even[i] * cosines[even_angle];
            odd_sum += odd[i] * cosines[odd_angle];
            even_angle = wrap(even_angle + 2 * k * step);
            odd_angle = wrap(odd_angle + 2 * (k + 1) * step);
        }
        c[k] = k == 0 ? offset + even_sum / (double)n : scale * even_sum;
        c[k + 1] = scale * odd_sum;
    }
}

double bl_chebyshev_value(size_t n, const double *c, double t) {
    if (n == 0) {
        return 0;
    }
    double next = 0;
    double after = 0;
    for (size_t k = n - 1; k > 0; k--) {
        const double current = (c[k] - after) + 2 * t * next;
        after = next;
        next = current;
    }
    return c[0] + (t * next - after);
}

void bl_chebyshev_derivative(size_t n, const double *c, double scale, double *out) {
    double current = 0;
    double next = 0;
    for (size_t k = n; k-- > 0;) {
        const double previous = next + 2 * (double)k * c[k];
        out[k] = scale * (k == 0 ? current / 2 : current);
        next = current;
        current = previous;
    }
}

void bl_chebyshev_antiderivative(size_t n, const double *c, double scale, double *out) {
    double below = n > 0 ? 2 * c[0] : 0;
    double at_left = 0;
    for (size_t k = 1; k <= n; k++) {
        const double current = k < n ? c[k] : 0;
        const double above = k + 1 < n ? c[k + 1] : 0;
        out[k] = scale * (below - above) / (2 * (double)k);
        below = current;
    }
    for (size_t k = n; k > 0; k--) {
        at_left = out[k] - at_left;
    }
    out[0] = at_left;
}

double bl_chebyshev_integral(size_t n, const double *c) {
    double sum = 0;
    for (size_t j = (n + 1) / 2; j-- > 0;) {
        sum += 2 * c[2 * j] / (1 - 4 * (double)(j * j));
    }
    return sum;
}

double bl_chebyshev_bound(size_t n, const double *c) {
    // Two sums halve the wait for each addition.
    double even = n % 2 != 0 ? fabs(c[n - 1]) : 0;
    double odd = 0;
    for (size_t k = 1; k < n; k += 2) {
        even += fabs(c[k - 1]);
        odd += fabs(c[k]);
    }
    return even + odd;
}

size_t bl_chebyshev_chop(size_t n, const double *c, double negligible) {
    while (n > 1 && fabs(c[n - 1]) <= negligible) {
        n--;
    }
    return n;
}

size_t bl_chebyshev_trim(size_t n, const double *c) {
    double largest = 0;
    for (size_t k = HIGHEST_DERIVATIVE; k < n; k++) {
        largest = fabs(c[k]) > largest ? fabs(c[k]) : largest;
    }
    return isfinite(largest) ? bl_chebyshev_chop(n, c, DBL_EPSILON / 8 * largest) : n;
}

void bl_chebyshev_multiply(size_t n, const double *a, size_t m, const double *b, double *out) {
    memset(out, 0, (n + m - 1) * sizeof *out);
    // Small terms first.
    for (size_t i = n; i-- > 0;) {
        const double half = a[i] / 2;
        for (size_t j = m; j-- > 0;) {
            out[i + j] += half * b[j];
            out[i > j ? i - j : j - i] += half * b[j];
        }
    }
}

// Clenshaw's recurrence, with series in place of numbers.
void bl_chebyshev_restrict(size_t n, const double *c, double centre, double radius, double *out) {
    double rows[2][MAX_LENGTH + 2];
    double *next = memset(rows[0], 0, (n + 2) * sizeof *out);
    double *after = memset(rows[1], 0, (n + 2) * sizeof *out);
    for (size_t k = n; k-- > 0;) {
        const double weight = k > 0 ? 1 : 0.5;
        after[0] = c[k] + (weight * (2 * centre * next[0] + radius * next[1]) - after[0]);
        for (size_t j = 1; j < n - k; j++) {
            const double below = j == 1 ? 2 * next[0] : next[j - 1];
            after[j] = weight * (2 * centre * next[j] + radius * (below + next[j + 1])) - after[j];
        }
        double *const newest = after;
        after = next;
        next = newest;
    }
    memcpy(out, next, n * sizeof *out);
}
