// A solver under test, which knows nothing of libblues: central differences and Newton's method for
//
//     -u'' + u + u u' + u^3 = psi
//
// It takes psi and its end values from a manufactured pair, and fails unless its error against that
// pair falls with the square of the spacing.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

double exact_u(double z);
double exact_psi(double z);

enum { FEWEST_CELLS = 64, MOST_CELLS = 2048, NEWTON_STEPS = 12 };

static const double half_width = 4;

// One Newton step, by elimination down the tridiagonal Jacobian and substitution back up.
static void improve(int cells, double h, double *u) {
    static double upper[MOST_CELLS];
    static double change[MOST_CELLS + 1];
    upper[0] = change[0] = change[cells] = 0;
    for (int i = 1; i < cells; i++) {
        const double slope = (u[i + 1] - u[i - 1]) / (2 * h);
        const double curvature = (u[i + 1] - 2 * u[i] + u[i - 1]) / (h * h);
        const double residual =
            -curvature + u[i] * (1 + slope + u[i] * u[i]) - exact_psi(i * h - half_width);
        const double lower = -1 / (h * h) - u[i] / (2 * h);
        const double pivot = 2 / (h * h) + 1 + slope + 3 * u[i] * u[i] - lower * upper[i - 1];
        upper[i] = (-1 / (h * h) + u[i] / (2 * h)) / pivot;
        change[i] = (residual - lower * change[i - 1]) / pivot;
    }
    for (int i = cells - 1; i > 0; i--) {
        change[i] -= upper[i] * change[i + 1];
        u[i] -= change[i];
    }
}

static double solve_and_compare(int cells) {
    const double h = 2 * half_width / cells;
    double u[MOST_CELLS + 1] = {exact_u(-half_width)};
    u[cells] = exact_u(half_width);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        improve(cells, h, u);
    }
    double error = 0;
    for (int i = 0; i <= cells; i++) {
        const double miss = fabs(u[i] - exact_u(i * h - half_width));
        error = miss > error || isnan(miss) ? miss : error;
    }
    return error;
}

int main(void) {
    int status = EXIT_SUCCESS;
    double coarser = solve_and_compare(FEWEST_CELLS);
    printf("cells      error  order\n%5d  %9.3e\n", FEWEST_CELLS, coarser);
    for (int cells = 2 * FEWEST_CELLS; cells <= MOST_CELLS; cells *= 2) {
        const double error = solve_and_compare(cells);
        const double order = log2(coarser / error);
        printf("%5d  %9.3e  %5.3f\n", cells, error, order);
        if (!(fabs(order - 2) < 0.02)) {
            status = EXIT_FAILURE;
        }
        coarser = error;
    }
    return status;
}
