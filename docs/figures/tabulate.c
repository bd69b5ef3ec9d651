// Writes the tables that draw.gp plots, to the current folder. Run by `./dev figures`.
#include <blues/blues.h>
#include <stdio.h>
#include <stdlib.h>

enum { POINTS = 1601, LAST_ORDER = 12 };

static void check(blues_status_t status) {
    if (status != BLUES_OK) {
        (void)fprintf(stderr, "tabulate: %s\n", blues_error_message());
        exit(EXIT_FAILURE);
    }
}

static void write_to(const char *name) {
    if (freopen(name, "w", stdout) == NULL) {
        perror(name);
        exit(EXIT_FAILURE);
    }
}

// Writes z and each function as columns, and frees the functions.
static void tabulate(const char *name, size_t count, blues_function_t **functions) {
    write_to(name);
    for (int i = 0; i < POINTS; i++) {
        const double z = -8 + 16.0 * i / (POINTS - 1);
        printf("%g", z);
        for (size_t j = 0; j < count; j++) {
            double value = 0;
            check(blues_function_eval(functions[j], 0, 1, &z, &value));
            printf(" %.10g", value);
        }
        putchar('\n');
    }
    for (size_t j = 0; j < count; j++) {
        blues_function_free(functions[j]);
    }
}

// Columns: B, B * source, the solution, the source, and the exact source.
static void paper_case(const char *name, const blues_problem_t *fisher,
                       blues_status_t (*shape)(double, blues_source_t **), double width,
                       blues_closure_t closure) {
    blues_function_t *f[5];
    blues_kernel_t *kernel = NULL;
    blues_source_t *source = NULL;
    blues_source_t *exact = NULL;
    blues_solver_t *solver = NULL;
    check(shape(width, &source));
    check(blues_problem_kernel(fisher, &kernel));
    check(blues_exact_source(fisher, source, &exact));
    check(blues_solver_create(&solver));
    check(blues_solver_set_closure(solver, closure));
    check(blues_kernel_function(kernel, &f[0]));
    check(blues_approximate(fisher, source, &f[1]));
    check(blues_solve(solver, fisher, source, &f[2]));
    check(blues_source_density(source, &f[3]));
    check(blues_source_density(exact, &f[4]));
    tabulate(name, 5, f);
    blues_solver_free(solver);
    blues_source_free(exact);
    blues_source_free(source);
    blues_kernel_free(kernel);
}

// Columns: upstream, tail, and three pins. A wide step sets them far enough apart to see.
static void closures(const blues_problem_t *fisher) {
    static const double pins[] = {0.7, 1.0, 1.1};
    blues_function_t *f[5];
    blues_source_t *step = NULL;
    blues_solver_t *solver = NULL;
    check(blues_source_step(2, &step));
    check(blues_solver_create(&solver));
    check(blues_solve(solver, fisher, step, &f[0]));
    check(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    check(blues_solve(solver, fisher, step, &f[1]));
    for (int i = 0; i < 3; i++) {
        check(blues_solver_set_pin(solver, 0, pins[i]));
        check(blues_solve(solver, fisher, step, &f[2 + i]));
    }
    tabulate("closures.dat", 5, f);
    blues_solver_free(solver);
    blues_source_free(step);
}

// One block of rows: the order, and its distance from the solution.
static void errors(const blues_problem_t *problem, double mass, double width) {
    blues_source_t *corner = NULL;
    blues_source_t *source = NULL;
    blues_solver_t *solver = NULL;
    blues_function_t *solution = NULL;
    check(blues_source_corner(width, &corner));
    check(blues_source_scale(corner, mass, &source));
    check(blues_solver_create(&solver));
    check(blues_solver_set_tolerance(solver, 1e-12));
    check(blues_solve(solver, problem, source, &solution));
    for (int order = 0; order <= LAST_ORDER; order++) {
        blues_function_t *u = NULL;
        double distance = 0;
        check(blues_iterate(NULL, problem, source, order, &u));
        check(blues_function_distance(u, solution, &distance));
        printf("%d %g\n", order, distance);
        blues_function_free(u);
    }
    puts("\n");
    blues_function_free(solution);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_source_free(corner);
}

static void orders(void) {
    static const double fronts[][2] = {{2, 0.4}, {1, 0.25}, {0.5, 0.2}};
    write_to("orders.dat");
    for (int i = 0; i < 3; i++) {
        blues_problem_t *front = NULL;
        check(blues_problem_fisher(fronts[i][0], &front));
        errors(front, 1, fronts[i][1]);
        blues_problem_free(front);
    }
    blues_operator_t *n = NULL;
    blues_problem_t *pulse = NULL;
    check(blues_operator_parse("-u'' + u + u^3", NULL, NULL, &n));
    check(blues_problem_on_line(n, 0, 0, &pulse));
    errors(pulse, 2, 0.5);
    errors(pulse, 1, 0.25);
    blues_problem_free(pulse);
    blues_operator_free(n);
}

// Writes a row of the bifurcation diagram, frees the solution, and returns its height.
static double mark(blues_solution_t *solution) {
    double lam = 0;
    double height = 0;
    check(blues_solution_value(solution, "lam", &lam));
    check(blues_solution_value(solution, "u(1/2)", &height));
    printf("%.10g %.10g\n", lam, height);
    blues_solution_free(solution);
    return height;
}

// Three blocks of rows: the branch's points, its fold, and the solutions with lam = 1.
static void bratu(void) {
    blues_model_t *model = NULL;
    blues_branch_t *branch = NULL;
    blues_solution_t *solution = NULL;
    write_to("branch.dat");
    check(
        blues_model_parse("lam = 0; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0", NULL, NULL, &model));
    check(blues_model_follow(NULL, model, "lam", 4, &branch));
    size_t point = 0;
    do {
        check(blues_branch_point(branch, point++, &solution));
    } while (mark(solution) < 8);
    puts("\n");
    check(blues_branch_fold(branch, 0, &solution));
    mark(solution);
    puts("\n");
    for (size_t crossing = 0; crossing < 2; crossing++) {
        check(blues_branch_solve(NULL, branch, 1, crossing, &solution));
        mark(solution);
    }
    blues_branch_free(branch);
    blues_model_free(model);
}

int main(void) {
    blues_problem_t *fisher = NULL;
    check(blues_problem_fisher(1, &fisher));
    paper_case("narrow-corner.dat", fisher, blues_source_corner, 0.25, BLUES_CLOSURE_UPSTREAM);
    paper_case("wide-corner.dat", fisher, blues_source_corner, 0.5, BLUES_CLOSURE_UPSTREAM);
    paper_case("narrow-step.dat", fisher, blues_source_step, 0.5, BLUES_CLOSURE_TAIL);
    paper_case("wide-step.dat", fisher, blues_source_step, 2, BLUES_CLOSURE_TAIL);
    closures(fisher);
    blues_problem_free(fisher);
    orders();
    bratu();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
