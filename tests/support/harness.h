// What every Check program shares: its main function and assertions.
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include "support/random.h"

#include <blues/blues.h>

#include <check.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

// Each test file defines this.
void add_tests(TCase *tests);

#define ASSERT_OK(call) ASSERT_FAILS(call, BLUES_OK, "")
// The call must return `status`, with `words` in its message.
#define ASSERT_FAILS(call, status, words)                                                          \
    check_status(__FILE__, __LINE__, (before_call(#call), (call)), status, words)
// Within `tolerance`, relative to the expected value where that is above 1.
#define ASSERT_CLOSE(actual, expected, tolerance)                                                  \
    check_close(__FILE__, __LINE__, actual, expected, tolerance)

void before_call(const char *call);
void check_status(const char *file, int line, blues_status_t actual, blues_status_t expected,
                  const char *words);
void check_close(const char *file, int line, double actual, double expected, double tolerance);

// Runs `job` with its first allocation failing, then its second, and so on until it succeeds.
// Each run must return BLUES_ERROR_MEMORY and free all that it allocated.
void fail_each_allocation(blues_status_t (*job)(void *context), void *context);

#endif
