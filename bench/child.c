#include "child.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

// No later child may inherit an end, or this one would never see its requests end.
static bool open_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

bool child_start(char *const *arguments, child *out) {
    int down[2];
    int up[2];
    posix_spawn_file_actions_t actions;
    (void)signal(SIGPIPE, SIG_IGN);
    if (!open_pipe(down) || !open_pipe(up) || posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    (void)posix_spawn_file_actions_adddup2(&actions, down[0], STDIN_FILENO);
    (void)posix_spawn_file_actions_adddup2(&actions, up[1], STDOUT_FILENO);
    const bool spawned =
        posix_spawn(&out->id, arguments[0], &actions, NULL, arguments, environ) == 0;
    (void)posix_spawn_file_actions_destroy(&actions);
    (void)close(down[0]);
    (void)close(up[1]);
    out->requests = fdopen(down[1], "w");
    out->replies = fdopen(up[0], "r");
    double ready = 0;
    return spawned && out->requests != NULL && out->replies != NULL &&
           fread(&ready, sizeof ready, 1, out->replies) == 1;
}

void child_stop(child *c) {
    (void)fclose(c->requests);
    (void)fclose(c->replies);
    (void)waitpid(c->id, NULL, 0);
}

void send_text(child *c, const char *key, const char *text) {
    (void)fprintf(c->requests, "\"%s\": \"", key);
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        (void)fprintf(c->requests, byte < ' ' || byte == '"' || byte == '\\' ? "\\u%04x" : "%c",
                      byte);
    }
    (void)fputs("\", ", c->requests);
}

void send_numbers(child *c, const char *key, size_t count, const double *numbers) {
    (void)fprintf(c->requests, "\"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(c->requests, "%s%.17g", i > 0 ? "," : "", numbers[i]);
    }
    (void)fputs("], ", c->requests);
}

double request_solves(child *c, size_t repeats) {
    double seconds = 0;
    (void)fprintf(c->requests, "\"repeats\": %zu}\n", repeats);
    receive(c, 1, &seconds);
    return seconds;
}

void receive(child *c, size_t count, double *out) {
    if (fflush(c->requests) != 0 || fread(out, sizeof *out, count, c->replies) != count) {
        (void)fputs("bench: the Python process has stopped\n", stderr);
        exit(EXIT_FAILURE);
    }
}
