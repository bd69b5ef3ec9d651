#include <blues/status.h>

// No default case, so that the compiler names any status without a text.
const char *blues_status_text(blues_status_t status) {
    switch (status) {
    case BLUES_OK:
        return "success";
    case BLUES_ERROR_ARGUMENT:
        return "invalid argument";
    case BLUES_ERROR_MEMORY:
        return "out of memory";
    case BLUES_ERROR_SYNTAX:
        return "syntax error";
    case BLUES_ERROR_UNSUPPORTED:
        return "not supported";
    case BLUES_ERROR_NO_CLOSED_FORM:
        return "no closed form";
    case BLUES_ERROR_ILL_POSED:
        return "ill-posed or singular problem";
    case BLUES_ERROR_NO_CONVERGENCE:
        return "no convergence";
    case BLUES_ERROR_PRECISION:
        return "tolerance below what rounding allows";
    case BLUES_ERROR_LIMIT:
        return "limit reached";
    case BLUES_ERROR_CALLBACK:
        return "callback failed";
    case BLUES_ERROR_NOT_FINITE:
        return "value not finite";
    case BLUES_ERROR_CANCELLED:
        return "cancelled";
    case BLUES_ERROR_DIVERGED:
        return "iteration diverged";
    }
    return "unknown status";
}

const char *blues_version(void) {
    return BL_VERSION;
}
