#include "peer.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATH_SIZE = 64, LINE_SIZE = 256 };
// The types of point in fort.7.
enum { FOLD = 5, ASKED_FOR = -4 };

static const char pattern[] = "/dev/shm/blues-bench-XXXXXX";
static char folder[sizeof pattern];

static char *path_of(const char *name, char out[PATH_SIZE]) {
    (void)snprintf(out, PATH_SIZE, "%s/%s", folder, name);
    return out;
}

static FILE *open_file(const char *name, const char *mode) {
    char path[PATH_SIZE];
    return fopen(path_of(name, path), mode);
}

static void remove_files(void) {
    static const char *const names[] = {"fort.2", "fort.7", "fort.8", "fort.9", "log", "seconds"};
    char path[PATH_SIZE];
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        (void)remove(path_of(names[i], path));
    }
}

const char *auto_start(void) {
    if (AUTO_PEER[0] == '\0') {
        return "it was not found when this was built (Debian: auto-07p and gfortran)";
    }
    memcpy(folder, pattern, sizeof pattern);
    return mkdtemp(folder) != NULL ? NULL : "its files need a folder in /dev/shm";
}

void auto_stop(void) {
    (void)rmdir(folder);
}

// It looks for folds alone, and writes as little as it can.
static bool write_constants(const auto_task *task, const double *c) {
    FILE *file = open_file("fort.2", "w");
    if (file == NULL) {
        return false;
    }
    (void)fprintf(file,
                  "IPS=4, IRS=0, NDIM=%d, NBC=%d, NINT=0, JAC=1, NPAR=2, ICP=[1,2]\n"
                  "ILP=1, ISP=0, IID=0, NPR=9999, NMX=200, UZSTOP={%d:%.17g}\n"
                  "NTST=%g, NCOL=%g, IAD=%g, DS=%g, DSMAX=%g, DSMIN=1e-5\n"
                  "EPSL=%g, EPSU=%g, EPSS=%g, ITNW=%g, NWTN=%g, THL={1:%g}\n",
                  task->size, task->size, task->stops_at_witness ? 2 : 1, task->stop, c[NTST],
                  c[NCOL], c[IAD], c[DS], c[DSMAX], c[EPS], c[EPS], c[EPSS], c[ITNW], c[NWTN],
                  c[THL]);
    return fclose(file) == 0;
}

static bool run_program(const char *name, size_t repeats) {
    char log[PATH_SIZE];
    char model[PATH_SIZE];
    char count[PATH_SIZE];
    char program[] = AUTO_PEER;
    char one_thread[] = "OMP_NUM_THREADS=1";
    (void)snprintf(model, sizeof model, "%s", name);
    (void)snprintf(count, sizeof count, "%zu", repeats);
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    (void)posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, path_of("log", log),
                                           O_WRONLY | O_CREAT, 0600);
    (void)posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    char *const arguments[] = {program, folder, model, count, NULL};
    char *const environment[] = {one_thread, NULL};
    pid_t child = 0;
    int status = 0;
    const bool spawned = posix_spawn(&child, program, &actions, NULL, arguments, environment) == 0;
    (void)posix_spawn_file_actions_destroy(&actions);
    return spawned && waitpid(child, &status, 0) == child && status == 0;
}

// Of the last run. A row has its branch, point, type and label, then the parameter, and the witness
// at its end; a heading has the branch 0. False unless the last row is at the stop.
static bool read_findings(findings *out) {
    FILE *file = open_file("fort.7", "r");
    char line[LINE_SIZE];
    long type = 0;
    while (file != NULL && fgets(line, sizeof line, file) != NULL) {
        char *rest = line;
        if (strtol(rest, &rest, 10) == 0) {
            *out = (findings){0};
            continue;
        }
        out->points = (size_t)labs(strtol(rest, &rest, 10));
        type = strtol(rest, &rest, 10);
        (void)strtol(rest, &rest, 10);
        out->last_parameter = strtod(rest, NULL);
        out->last_witness = strtod(strrchr(line, ' '), NULL);
        if (type == FOLD && out->fold_count < MOST_FOLDS) {
            out->folds[out->fold_count++] = out->last_parameter;
        }
    }
    return file != NULL && fclose(file) == 0 && type == ASKED_FOR;
}

static double read_seconds(void) {
    FILE *file = open_file("seconds", "r");
    char line[LINE_SIZE];
    const bool was_read = file != NULL && fgets(line, sizeof line, file) != NULL;
    return file != NULL && fclose(file) == 0 && was_read ? strtod(line, NULL) : INFINITY;
}

double auto_run(const auto_task *task, const auto_setting *setting, size_t repeats, findings *out) {
    const bool is_right = write_constants(task, setting->constants) &&
                          run_program(task->name, repeats) && read_findings(out) &&
                          task->accepts(task->context, out);
    const double seconds = is_right ? read_seconds() : INFINITY;
    remove_files();
    return seconds;
}
