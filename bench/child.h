// A Python script in a second process that takes turns with this one. It gets a line of JSON for
// each request, and replies with raw doubles, starting with one that says it is ready.
#ifndef BENCH_CHILD_H
#define BENCH_CHILD_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct {
    pid_t id;
    FILE *requests;
    FILE *replies;
} child;

// `arguments` start with the interpreter, and end with NULL. False if it does not get ready.
bool child_start(char *const *arguments, child *out);
void child_stop(child *c);

// Each adds a member to the open request.
void send_text(child *c, const char *key, const char *text);
void send_numbers(child *c, const char *key, size_t count, const double *numbers);

// Closes the request, and returns the seconds that the script took for `repeats` solves.
double request_solves(child *c, size_t repeats);

// Ends the program if the script has stopped.
void receive(child *c, size_t count, double *out);

#endif
