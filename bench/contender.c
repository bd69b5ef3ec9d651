#include "contender.h"
#include "timing.h"

#include <stdio.h>

const double targets[TARGET_COUNT] = {1e-6, 1e-10};

bool start_contender(const contender *who) {
    const char *obstacle = who->start();
    if (obstacle != NULL) {
        printf("%s is skipped: %s.\n", who->name, obstacle);
    }
    return obstacle == NULL;
}

entry entry_as_asked(const contender *who, const bench_case *what, double target) {
    entry e = {.who = who, .what = what, .how = {.tolerance = target}};
    e.error = who->error(what, &e.how, &e.seconds);
    return e;
}

double run_entry(void *context, size_t repeats) {
    const entry *e = context;
    return e->who->time(e->what, &e->how, repeats);
}

void loop_case(const bench_case *c, double tolerance, double seconds) {
    entry e = entry_as_asked(&libblues, c, tolerance);
    printf("%-29s error %7.1e, ", c->name, e.error);
    loop(&(runner){.run = run_entry, .context = &e}, seconds);
}
