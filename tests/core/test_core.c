#include "core/locale.h"
#include "core/memory.h"
#include "support/harness.h"

#include <stdlib.h>

START_TEST(a_message_can_quote_the_last_one) {
    ASSERT_FAILS(bl_require_positive("k", -1.5), BLUES_ERROR_ARGUMENT, "k is -1.5");
    bl_set_message("outer: %s", blues_error_message());
    ck_assert_str_eq(blues_error_message(), "outer: k is -1.5; give a positive finite number");
}
END_TEST

START_TEST(an_overflowing_size_is_out_of_memory) {
    bl_doubles list = {0};
    ck_assert_ptr_null(bl_allocate(SIZE_MAX / 4, 8));
    ASSERT_FAILS(bl_reserve(&list.items, &list.capacity, SIZE_MAX / 4, 8), BLUES_ERROR_MEMORY,
                 "memory");
}
END_TEST

static blues_status_t sort_remainders(void *context) {
    (void)context;
    bl_doubles list = {0};
    blues_status_t status = BLUES_OK;
    for (int i = 0; i < 100 && status == BLUES_OK; i++) {
        status = bl_doubles_push(&list, (i * 5) % 7);
    }
    if (status == BLUES_OK) {
        bl_doubles_sort_unique(&list);
        ASSERT_CLOSE((double)list.count, 7, 0);
        for (size_t i = 0; i < list.count; i++) {
            ASSERT_CLOSE(list.items[i], (double)i, 0);
        }
    }
    free(list.items);
    return status;
}

START_TEST(a_list_sorts_and_survives_failed_growth) {
    fail_each_allocation(sort_remainders, NULL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_message_can_quote_the_last_one);
    tcase_add_test(tests, an_overflowing_size_is_out_of_memory);
    tcase_add_test(tests, a_list_sorts_and_survives_failed_growth);
}
