// Compares the BLUES approximation of a front with the true solution. Writes demo.csv to the
// current folder, and demo.gp, from which gnuplot draws demo.png.
#include "setup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS = 501 };
enum { Z, APPROXIMATION, SOLUTION, SOURCE, EXACT_SOURCE, RESIDUAL, COLUMNS };

typedef struct {
    blues_function_t *approximation;
    blues_function_t *solution;
    blues_source_t *exact_source;
    blues_source_t *residual;
} results;

static bool compute(const setup *s, results *r) {
    return ok(blues_approximate(s->problem, s->source, &r->approximation)) &&
           ok(blues_exact_source(s->problem, s->source, &r->exact_source)) &&
           ok(blues_residual(s->problem, r->approximation, &r->residual)) &&
           ok(blues_solve(s->solver, s->problem, s->source, &r->solution));
}

static bool compare(const setup *s, const results *r) {
    static const char *const closures[] = {"none", "upstream", "tail", "pin"};
    const double z[] = {-INFINITY, 0, INFINITY};
    double u0[3];
    double u[3];
    double integral = 0;
    double distance = 0;
    double error = 0;
    blues_closure_t closure = BLUES_CLOSURE_NONE;
    if (!ok(blues_function_eval(r->approximation, 0, 3, z, u0)) ||
        !ok(blues_function_eval(r->solution, 0, 3, z, u)) ||
        !ok(blues_residual_integral(s->problem, r->approximation, &integral)) ||
        !ok(blues_function_distance(r->approximation, r->solution, &distance)) ||
        !ok(blues_solver_get_error_estimate(s->solver, &error)) ||
        !ok(blues_solver_get_closure(s->solver, &closure))) {
        return false;
    }
    printf("%s\n\n%-18s %14s %14s %14s\n", s->title, "", "U(-inf)", "U(0)", "U(+inf)");
    printf("%-18s %14.10f %14.10f %14.10f\n", "approximation", u0[0], u0[1], u0[2]);
    printf("%-18s %14.10f %14.10f %14.10f\n\n", "solution", u[0], u[1], u[2]);
    printf("residual integral  %.10g\n", integral);
    printf("largest distance   %.4g\n", distance);
    printf("solver's error     %.1e\n", error);
    printf("closure            %s\n", closures[closure]);
    return true;
}

static bool finish(FILE *file, const char *name) {
    bool written = file != NULL && !ferror(file);
    if (file != NULL && fclose(file) != 0) {
        written = false;
    }
    if (!written) {
        perror(name);
    }
    return written;
}

static bool write_table(const setup *s, const results *r) {
    static double table[COLUMNS][POINTS];
    for (int i = 0; i < POINTS; i++) {
        table[Z][i] = s->length * (-4 + 10.0 * i / (POINTS - 1));
    }
    if (!ok(blues_function_eval(r->approximation, 0, POINTS, table[Z], table[APPROXIMATION])) ||
        !ok(blues_function_eval(r->solution, 0, POINTS, table[Z], table[SOLUTION])) ||
        !ok(blues_source_eval(s->source, POINTS, table[Z], table[SOURCE])) ||
        !ok(blues_source_eval(r->exact_source, POINTS, table[Z], table[EXACT_SOURCE])) ||
        !ok(blues_source_eval(r->residual, POINTS, table[Z], table[RESIDUAL]))) {
        return false;
    }
    FILE *file = fopen("demo.csv", "w");
    if (file != NULL) {
        (void)fputs("z,approximation,solution,source,exact_source,residual\n", file);
        for (int i = 0; i < POINTS; i++) {
            for (int j = 0; j < COLUMNS; j++) {
                (void)fprintf(file, "%.15g%c", table[j][i], j + 1 < COLUMNS ? ',' : '\n');
            }
        }
    }
    return finish(file, "demo.csv");
}

static bool write_plot(const setup *s) {
    size_t points = 0;
    if (!ok(blues_source_point_count(s->source, &points))) {
        return false;
    }
    const char *point_mass =
        "set yrange [-1:1]; set label 'unit point mass' at 0,0 point pt 7 offset 1,1\n";
    FILE *file = fopen("demo.gp", "w");
    if (file != NULL) {
        (void)fprintf(file,
                      "set terminal pngcairo size 800,720 noenhanced font ',12' linewidth 2\n"
                      "set output 'demo.png'\n"
                      "set datafile separator ','\n"
                      "set style data lines\n"
                      "set autoscale xfix\n"
                      "set offsets 0, 0, graph 0.05, graph 0.05\n"
                      "set lmargin 11\n"
                      "set xlabel 'z'\n"
                      "set multiplot layout 2,1 title '%s'\n"
                      "set ylabel 'U'\n"
                      "plot 'demo.csv' using 'z':'solution' lc 'black' title 'solution', \\\n"
                      "     '' using 'z':'approximation' lc 'red' dt 2 title 'approximation'\n"
                      "set ylabel 'density'\n%s"
                      "plot 'demo.csv' using 'z':'source' lc 'orange' title 'source', \\\n"
                      "     '' using 'z':'exact_source' lc 'black' dt 2 title 'exact source', \\\n"
                      "     '' using 'z':'residual' lc 'blue' dt 3 title 'residual'\n"
                      "unset multiplot\n",
                      s->title, points > 0 ? point_mass : "");
    }
    return finish(file, "demo.gp");
}

int main(int argc, char **argv) {
    if (argc > 1 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)) {
        printf("%s", usage);
        return EXIT_SUCCESS;
    }
    setup s;
    results r = {0};
    const bool done = setup_read(argc - 1, argv + 1, &s) && compute(&s, &r) && compare(&s, &r) &&
                      write_table(&s, &r) && write_plot(&s);
    blues_source_free(r.residual);
    blues_source_free(r.exact_source);
    blues_function_free(r.solution);
    blues_function_free(r.approximation);
    setup_free(&s);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
