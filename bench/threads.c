// The sweep of examples/sweep, on one thread and on two.
#include "plane.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 100, CELLS = SIDE * SIDE, ROUNDS = 3 };

static bool same_cells(const plane_cell *a, const plane_cell *b) {
    for (size_t i = 0; i < CELLS; i++) {
        if (a[i].status != b[i].status || (a[i].status == BLUES_OK && a[i].error != b[i].error)) {
            return false;
        }
    }
    return true;
}

void bench_sweep(const options *o) {
    (void)o;
    if (!plane_has_threads()) {
        printf("Skipped: this was built without OpenMP.\n");
        return;
    }
    plane_cell *cells = allocate(2, CELLS * sizeof *cells);
    double wall[2] = {INFINITY, INFINITY};
    double busy[2] = {INFINITY, INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < 2; i++) {
            const double wall_begun = wall_seconds();
            const double busy_begun = process_seconds();
            plane_sweep(SIDE, (int)i + 1, cells + i * CELLS);
            const double elapsed = wall_seconds() - wall_begun;
            if (elapsed < wall[i]) {
                wall[i] = elapsed;
                busy[i] = process_seconds() - busy_begun;
            }
        }
    }
    for (int i = 0; i < 2; i++) {
        printf("%d pairs on %s: %.3f s, with %.2f cores busy.\n", CELLS,
               i == 0 ? "one thread" : "two threads", wall[i], busy[i] / wall[i]);
    }
    printf("Speed-up %.2fx; target 1.7x: %s.\n", wall[0] / wall[1],
           same_cells(cells, cells + CELLS) ? verdict(wall[0] / wall[1] >= 1.7)
                                            : "THE RESULTS DIFFER");
    free(cells);
}
