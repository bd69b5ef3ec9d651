// The equations as the peers want them: solved for the second derivative, with exact Jacobians.
#ifndef BENCH_EQUATIONS_H
#define BENCH_EQUATIONS_H

#include <stdbool.h>

// Of z, u, du = u', the parameter k and the source psi.
typedef double equation_part(double z, double u, double du, double k, double psi);

typedef struct {
    const char *name;
    bool linear;
    // u'', and its derivatives by u and by u'.
    equation_part *second;
    equation_part *by_u;
    equation_part *by_du;
    // The same as NumPy's statements, which set what those of a system do.
    const char *second_text;
    const char *jacobian_text;
} equation;

// The fronts are written for u less its left end state, which rounding cannot disturb there.
extern const equation fisher, gradient_squared, cubic;

// The problem on an interval with the given name, such as "T2"; NULL if there is none.
const equation *interval_equation(const char *name);

#endif
