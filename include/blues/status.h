/* Status codes, error messages and the version. */
#ifndef BLUES_STATUS_H
#define BLUES_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BLUES_API __attribute__((visibility("default")))
#else
#define BLUES_API
#endif

/* Define BLUES_WARN_UNUSED_STATUS before including any header of the library, and the compiler
 * warns of each status that is ignored without a cast to void. @since 1.1 */
#if defined(BLUES_WARN_UNUSED_STATUS) && defined(__clang__)
#define BLUES_NODISCARD __attribute__((warn_unused_result))
#elif defined(BLUES_WARN_UNUSED_STATUS) && defined(__GNUC__) && __GNUC__ >= 11
#define BLUES_NODISCARD [[nodiscard]]
__extension__
#else
#define BLUES_NODISCARD
#endif

/** The outcome of a call. Later releases may add codes. @since 1.0 */
typedef enum BLUES_NODISCARD blues_status {
    BLUES_OK = 0,
    /** An argument is NULL, NaN or out of range, or does not fit the others. */
    BLUES_ERROR_ARGUMENT = 1,
    /** An allocation failed. */
    BLUES_ERROR_MEMORY = 2,
    /** Text could not be read; the message gives the column. */
    BLUES_ERROR_SYNTAX = 3,
    /** The handle lacks what the call needs, such as a linear operator. */
    BLUES_ERROR_UNSUPPORTED = 4,
    /** The function is held in Chebyshev form. */
    BLUES_ERROR_NO_CLOSED_FORM = 5,
    /** The problem is singular, or as stated has no unique answer. */
    BLUES_ERROR_ILL_POSED = 6,
    /** No solution was found; one may or may not exist. */
    BLUES_ERROR_NO_CONVERGENCE = 7,
    /** Rounding, magnified by the problem's conditioning, exceeds the tolerance. */
    BLUES_ERROR_PRECISION = 8,
    /** A limit on pieces, steps, order or size was reached. */
    BLUES_ERROR_LIMIT = 9,
    /** A callback failed, or returned a value that is not finite. */
    BLUES_ERROR_CALLBACK = 10,
    /** An expression or result is undefined or overflows. */
    BLUES_ERROR_NOT_FINITE = 11,
    /** The progress callback asked to stop. */
    BLUES_ERROR_CANCELLED = 12,
    /** The BLUES iteration moves away from the solution. */
    BLUES_ERROR_DIVERGED = 13
} blues_status_t;

#undef BLUES_NODISCARD

/** A few words for `status`, in static storage. Never NULL. @since 1.0 */
BLUES_API const char *blues_status_text(blues_status_t status);

/**
 * This thread's last error: the cause, the offending value and what to try. Empty before the first
 * failure. The library owns the text; read it before this thread's next call. @since 1.0
 */
BLUES_API const char *blues_error_message(void);

/** The running library's version as "major.minor.patch", in static storage. @since 1.0 */
BLUES_API const char *blues_version(void);

#ifdef __cplusplus
}
#endif

#endif
