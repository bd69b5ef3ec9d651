// The finite stretch of an infinite domain that is worth showing.
#ifndef COMMAND_VERBS_WINDOW_H
#define COMMAND_VERBS_WINDOW_H

#include <blues/function.h>

typedef struct {
    double left;
    double right;
} window;

// Grows `w`, which starts as {INFINITY, -INFINITY}, to hold where `f` has not yet settled.
void window_include(window *w, const blues_function_t *f);

// The domain [a, b], with each infinite end moved in to a round number a little beyond `w`.
window window_finish(window w, double a, double b);

#endif
