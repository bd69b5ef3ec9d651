// Bratu's problem has two solutions for each lam below a fold, and none above it.
#include <blues/blues.h>
#include <stdio.h>

static int print_row(const blues_solution_t *lower, const blues_solution_t *upper) {
    double values[3];
    // BLUES_OK is 0, so the chain stops at the first failure.
    const int failed = blues_solution_value(lower, "lam", &values[0]) ||
                       blues_solution_value(lower, "u(1/2)", &values[1]) ||
                       blues_solution_value(upper, "u(1/2)", &values[2]);
    if (!failed) {
        printf("%15.12f %15.12f %15.12f\n", values[0], values[1], values[2]);
    }
    return failed;
}

static int print_solutions(const blues_branch_t *branch, double lam) {
    blues_solution_t *lower = NULL;
    blues_solution_t *upper = NULL;
    const int failed = blues_branch_solve(NULL, branch, lam, 0, &lower) ||
                       blues_branch_solve(NULL, branch, lam, 1, &upper) || print_row(lower, upper);
    blues_solution_free(upper);
    blues_solution_free(lower);
    return failed;
}

int main(void) {
    const char *text = "lam = 0; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0";
    blues_model_t *model = NULL;
    blues_branch_t *branch = NULL;
    blues_solution_t *fold = NULL;
    int failed = blues_model_parse(text, NULL, NULL, &model) ||
                 blues_model_follow(NULL, model, "lam", 4, &branch);

    puts("#           lam    lower u(1/2)    upper u(1/2)");
    for (int i = 1; i <= 7 && !failed; i++) {
        failed = print_solutions(branch, 0.5 * i);
    }
    // The two meet at the fold.
    failed = failed || blues_branch_fold(branch, 0, &fold) || print_row(fold, fold);
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    }
    blues_solution_free(fold);
    blues_branch_free(branch);
    blues_model_free(model);
    return failed;
}
