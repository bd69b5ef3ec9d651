// Threads that share handles. CI runs this under ThreadSanitizer.
#include "solver/cases.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>

enum { THREADS = 4, ROUNDS = 5, STAGES = 3, POINTS = 4 };

typedef struct {
    const trial *shared;
    double tolerance;
    blues_status_t status;
    bool kept_own_message;
    double values[STAGES][POINTS];
} job;

static blues_status_t run_stages(job *j, blues_solver_t *solver) {
    static const double z[POINTS] = {-2, 0, 0.5, 7};
    blues_function_t *results[STAGES] = {NULL};
    blues_status_t status = blues_solve(solver, j->shared->problem, j->shared->source, &results[0]);
    status = status != BLUES_OK
                 ? status
                 : blues_approximate(j->shared->problem, j->shared->source, &results[1]);
    status = status != BLUES_OK
                 ? status
                 : blues_iterate(solver, j->shared->problem, j->shared->source, 2, &results[2]);
    for (int stage = 0; stage < STAGES; stage++) {
        status = status != BLUES_OK
                     ? status
                     : blues_function_eval(results[stage], 0, POINTS, z, j->values[stage]);
        blues_function_free(results[stage]);
    }
    return status;
}

static void *work(void *context) {
    job *j = context;
    blues_solver_t *solver = NULL;
    j->status = blues_solver_create(&solver);
    blues_solver_set_tolerance(solver, j->tolerance);
    for (int round = 0; round < ROUNDS && j->status == BLUES_OK; round++) {
        j->status = run_stages(j, solver);
    }
    char own[32];
    (void)snprintf(own, sizeof own, "%g", -j->tolerance);
    blues_solver_set_tolerance(solver, -j->tolerance);
    j->kept_own_message = strstr(blues_error_message(), own) != NULL;
    blues_solver_free(solver);
    return NULL;
}

START_TEST(threads_give_the_serial_results) {
    trial shared = {.problem = _i == 0 ? fisher(1) : on_line("-u'' + sinh(u)", 0, 0),
                    .source =
                        shape_of(_i == 0 ? blues_source_corner : blues_source_gaussian, 0.25, 1)};
    job parallel[THREADS];
    pthread_t threads[THREADS];
    // The threads go first, so that they also race to make the shared tables.
    for (int i = 0; i < THREADS; i++) {
        parallel[i] = (job){.shared = &shared, .tolerance = pow(10, -4 - 2 * i)};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, work, &parallel[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        job serial = {.shared = &shared, .tolerance = parallel[i].tolerance};
        work(&serial);
        ck_assert(parallel[i].status == BLUES_OK && serial.status == BLUES_OK &&
                  parallel[i].kept_own_message);
        ck_assert_mem_eq(parallel[i].values, serial.values, sizeof serial.values);
    }
    finish(&shared);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, threads_give_the_serial_results, 0, 2);
}
