// Maps the error of the BLUES approximation over 10,000 pairs (k, K), on every core.
//
//     sweep [SIDE] && gnuplot sweep.gp
//
// writes sweep.csv, sweep.gp and then sweep.png, for SIDE * SIDE pairs.
#include "plane.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { DEFAULT_SIDE = 100, LARGEST_SIDE = 2000 };

typedef enum { SOLVED, CLOSURE_UNDEFINED, NO_SOLUTION_FOUND, OUTCOME_COUNT } outcome;

static const char *const outcome_names[] = {"solved", "closure undefined", "no solution found"};

static const char plot[] =
    "set terminal pngcairo size 900,720 font ',12'\n"
    "set output 'sweep.png'\n"
    "set datafile separator ','\n"
    "set title 'Fisher front with a corner source: error of the BLUES approximation'\n"
    "set xlabel 'Kernel length k'\n"
    "set ylabel 'Source length K'\n"
    "set cblabel 'max |U_0 - U|' offset 1\n"
    "set logscale xycb\n"
    "set autoscale xfix\n"
    "set autoscale yfix\n"
    "set xtics (0.25, 0.5, 1, 2, 4) out nomirror\n"
    "set ytics (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2) out nomirror\n"
    "set format cb '10^{%T}'\n"
    "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n"
    "set key below height 1\n"
    "set style fill solid noborder\n"
    "wide = 16**(0.6 / side)\n"
    "tall = 100**(0.6 / side)\n"
    "only(name) = strcol(4) eq name ? $2 : NaN\n"
    "cells = '($1 / wide):($1 * wide):($2 / tall):($2 * tall)'\n"
    "plot 'sweep.csv' skip 1 using 1:(only('solved')):@cells:3 with boxxy lc palette notitle, \\\n"
    "  '' skip 1 using 1:(only('closure undefined')):@cells with boxxy lc rgb '#cccccc' \\\n"
    "    title 'Upstream closure undefined', \\\n"
    "  '' skip 1 using 1:(only('no solution found')):@cells with boxxy lc rgb '#c0392b' \\\n"
    "    title 'No solution found'\n";

static outcome outcome_of(const plane_cell *cell) {
    if (cell->status == BLUES_OK) {
        return SOLVED;
    }
    return cell->status == BLUES_ERROR_ILL_POSED ? CLOSURE_UNDEFINED : NO_SOLUTION_FOUND;
}

static bool close_written(FILE *file) {
    const bool complete = !ferror(file);
    return fclose(file) == 0 && complete;
}

static bool write_table(int side, const plane_cell *cells) {
    FILE *file = fopen("sweep.csv", "w");
    if (file == NULL) {
        return false;
    }
    (void)fputs("k,K,error,outcome,status\n", file);
    for (int i = 0; i < side * side; i++) {
        const plane_cell *cell = &cells[i];
        (void)fprintf(file, "%.6g,%.6g,%.4e,%s,\"%s\"\n", cell->k, cell->K, cell->error,
                      outcome_names[outcome_of(cell)], blues_status_text(cell->status));
    }
    return close_written(file);
}

static bool write_plot(int side) {
    FILE *file = fopen("sweep.gp", "w");
    if (file == NULL) {
        return false;
    }
    (void)fprintf(file, "side = %d\n%s", side, plot);
    return close_written(file);
}

static double now(void) {
    struct timespec moment = {0};
    (void)timespec_get(&moment, TIME_UTC);
    return (double)moment.tv_sec + 1e-9 * (double)moment.tv_nsec;
}

int main(int argc, char **argv) {
    char *end = "";
    const long side = argc > 1 ? strtol(argv[1], &end, 10) : DEFAULT_SIDE;
    if (argc > 2 || *end != '\0' || side < 2 || side > LARGEST_SIDE) {
        (void)fprintf(stderr, "usage: sweep [SIDE], with SIDE from 2 to %d\n", LARGEST_SIDE);
        return EXIT_FAILURE;
    }
    plane_cell *cells = calloc((size_t)(side * side), sizeof *cells);
    if (cells == NULL) {
        perror("sweep");
        return EXIT_FAILURE;
    }

    const double begun = now();
    plane_sweep((int)side, 0, cells);
    printf("%ld pairs in %.2f s%s\n", side * side, now() - begun,
           plane_has_threads() ? "" : ", without OpenMP");
    int counts[OUTCOME_COUNT] = {0};
    for (long i = 0; i < side * side; i++) {
        counts[outcome_of(&cells[i])]++;
    }
    for (int i = 0; i < OUTCOME_COUNT; i++) {
        printf("%8d %s\n", counts[i], outcome_names[i]);
    }

    const bool written = write_table((int)side, cells) && write_plot((int)side);
    free(cells);
    if (!written) {
        perror("sweep: cannot write sweep.csv and sweep.gp in this folder");
        return EXIT_FAILURE;
    }
    printf("Wrote sweep.csv; 'gnuplot sweep.gp' draws sweep.png.\n");
    return EXIT_SUCCESS;
}
