// Checks a small sweep: two threads give the results of one, the closure is undefined exactly where
// theory says, and for a narrow source the error falls with the square of its length.
#include "plane.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 10 };

static int failures;

static void require(bool holds, const char *claim, const plane_cell *cell) {
    if (!holds) {
        printf("k = %g, K = %g (%s, error %g): it is not true that %s\n", cell->k, cell->K,
               blues_status_text(cell->status), cell->error, claim);
        failures++;
    }
}

int main(void) {
    plane_cell serial[SIDE * SIDE];
    plane_cell parallel[SIDE * SIDE];
    plane_sweep(SIDE, 1, serial);
    plane_sweep(SIDE, 2, parallel);
    for (int i = 0; i < SIDE * SIDE; i++) {
        const plane_cell *cell = &serial[i];
        const double free_rate = (sqrt(1 + 4 * cell->k * cell->k) - 1) / (2 * cell->k);
        require(cell->status == parallel[i].status &&
                    (cell->status != BLUES_OK || cell->error == parallel[i].error),
                "threads change nothing", cell);
        require((cell->status == BLUES_ERROR_ILL_POSED) == (1 / cell->K <= free_rate),
                "the closure is undefined just where the source outlasts the free mode", cell);
        if (i % SIDE == 0) {
            const double power = log(cell[1].error / cell->error) / log(cell[1].K / cell->K);
            require(fabs(power - 2) < 0.25, "the error goes as K^2", cell);
        }
    }
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
