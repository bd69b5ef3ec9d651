// Failing allocations on demand, through the linker's --wrap.
#include "support/harness.h"

#include <stdbool.h>

static _Thread_local bool armed;
static _Thread_local long until_failure;
static _Thread_local long live_blocks;

static bool must_fail(void) {
    return armed && until_failure-- == 0;
}

static void *counted(void *block) {
    live_blocks += block != NULL;
    return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker fixes the
// names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
    return must_fail() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return must_fail() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (block == NULL) {
        return __wrap_malloc(size);
    }
    return must_fail() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block) {
    live_blocks -= block != NULL;
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

void fail_each_allocation(blues_status_t (*job)(void *context), void *context) {
    for (long failing = 0;; failing++) {
        until_failure = failing;
        live_blocks = 0;
        armed = true;
        const blues_status_t status = job(context);
        armed = false;
        const long leaked = live_blocks;
        ck_assert_msg(leaked == 0, "%ld blocks leak when allocation %ld fails", leaked, failing);
        if (until_failure >= 0) {
            ASSERT_OK(status);
            ck_assert_msg(failing > 0, "the job allocates nothing");
            return;
        }
        ck_assert_msg(status == BLUES_ERROR_MEMORY, "failing allocation %ld gives '%s': %s",
                      failing, blues_status_text(status), blues_error_message());
    }
}
