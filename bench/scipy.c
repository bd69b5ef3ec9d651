// SciPy's solve_bvp, run by scipy_peer.py in a second process that takes turns with this one.
#include "box.h"
#include "contender.h"

#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static pid_t child;
static FILE *requests;
static FILE *replies;

static void stop(void) {
    (void)fclose(requests);
    (void)fclose(replies);
    (void)waitpid(child, NULL, 0);
}

static bool spawn(void) {
    int down[2];
    int up[2];
    posix_spawn_file_actions_t actions;
    if (pipe(down) != 0 || pipe(up) != 0 || posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    (void)posix_spawn_file_actions_adddup2(&actions, down[0], STDIN_FILENO);
    (void)posix_spawn_file_actions_adddup2(&actions, up[1], STDOUT_FILENO);
    (void)posix_spawn_file_actions_addclose(&actions, down[1]);
    (void)posix_spawn_file_actions_addclose(&actions, up[0]);
    char *const arguments[] = {SCIPY_PYTHON, SCIPY_PEER, NULL};
    const bool spawned = posix_spawn(&child, arguments[0], &actions, NULL, arguments, environ) == 0;
    (void)posix_spawn_file_actions_destroy(&actions);
    (void)close(down[0]);
    (void)close(up[1]);
    requests = fdopen(down[1], "w");
    replies = fdopen(up[0], "r");
    return spawned && requests != NULL && replies != NULL;
}

static const char *start(void) {
    double ready = 0;
    (void)signal(SIGPIPE, SIG_IGN);
    return spawn() && fread(&ready, sizeof ready, 1, replies) == 1
               ? NULL
               : "no Python with SciPy was found when this was built (Debian: python3-scipy)";
}

static void receive(size_t count, double *out) {
    if (fflush(requests) != 0 || fread(out, sizeof *out, count, replies) != count) {
        (void)fputs("bench: the SciPy process has stopped\n", stderr);
        exit(EXIT_FAILURE);
    }
}

static void send_numbers(const char *key, size_t count, const double *numbers) {
    (void)fprintf(requests, "\"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(requests, "%s%.17g", i > 0 ? "," : "", numbers[i]);
    }
    (void)fputs("], ", requests);
}

// solve_bvp samples the equation on its nodes, so each side of a jump is a segment of its own. A
// kink only needs to be a node.
static void send_mesh(const box *b, int intervals) {
    const bool jumps = b->of->psi.kind == STEP;
    const int segments = jumps ? b->break_count + 1 : 1;
    const int count = intervals / segments;
    (void)fputs("\"guess\": [", requests);
    for (int j = 0; j < segments; j++) {
        const double from = j == 0 ? b->ends[0] : b->breaks[j - 1];
        const double to = j + 1 == segments ? b->ends[1] : b->breaks[j];
        const double h = (to - from) / count;
        const bool kinked = !jumps && b->break_count > 0;
        const long kink = kinked ? lround(fmax(1, fmin((b->breaks[0] - from) / h, count - 1))) : -1;
        for (int i = 0; i <= count; i++) {
            const double node = i == count ? to : from + i * h;
            const double z = i == kink ? b->breaks[0] : node;
            double u[2];
            double second = 0;
            box_guess(b, z, u, &second);
            (void)fprintf(requests, "%s[%.17g,%.17g,%.17g]", i == 0 ? "[" : ",", z, u[0], u[1]);
        }
        (void)fputs(j + 1 < segments ? "]," : "]], ", requests);
    }
}

// Opens a request: one line of JSON.
static void send_problem(const box *b, const setting *s) {
    const bench_case *c = b->of;
    (void)fprintf(requests, "{\"equation\": \"%s\", \"source\": \"%s\", \"tolerance\": %.17g, ",
                  c->equation->text, shape_text(&c->psi), s->tolerance);
    send_numbers("parameters", 3, (const double[]){c->k, c->psi.width, c->psi.mass});
    for (int i = 0; i < 2; i++) {
        const peer_condition *g = &b->conditions[i];
        send_numbers(i == 0 ? "first" : "second", 4,
                     (const double[]){g->at == b->ends[1], g->weights[0], g->weights[1], g->value});
    }
    send_mesh(b, s->intervals);
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    const box b = box_for(c, s->level);
    double z[MOST_POINTS];
    double y[2 * MOST_POINTS];
    box_points(&b, z);
    send_problem(&b, s);
    send_numbers("points", c->count, z);
    (void)fputs("\"repeats\": 1}\n", requests);
    receive(1, seconds);
    receive(2 * c->count, y);
    return box_error(&b, y);
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    const box b = box_for(c, s->level);
    double seconds = 0;
    send_problem(&b, s);
    (void)fprintf(requests, "\"repeats\": %zu}\n", repeats);
    receive(1, &seconds);
    return seconds;
}

static const int orders[] = {3, 0};
static const int intervals[] = {400, 50, 0};

const contender scipy = {"solve_bvp", start, stop, solve_error, solve_time, orders, intervals};
