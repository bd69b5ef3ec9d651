// Takes the place of formula.c in a build without FLINT.
#include "verbs/job.h"

outcome run_formula(job *j) {
    (void)j;
    return FAIL(
        SYSTEM_FAULT,
        "formulas need FLINT, which this build lacks; install it (Debian: libflint-dev) and "
        "build again with -Dformula=enabled, or get numbers from 'blues approximate'");
}
