// Replays the fuzzer's seeds, whole and cut short at every byte.
#include "parser.h"
#include "support/harness.h"

#include <dirent.h>
#include <stdio.h>

enum { LONGEST = 4096 };

static void replay(const char *name) {
    char path[LONGEST];
    uint8_t data[LONGEST];
    ck_assert_int_gt(
        snprintf(path, sizeof path, "%s/../fuzz/%s/%s", REFERENCE_DIR, seed_folder, name), 0);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(data, 1, sizeof data, file);
    ck_assert_int_eq(fclose(file), 0);
    for (size_t length = 0; length <= size; length++) {
        LLVMFuzzerTestOneInput(data, length);
    }
}

START_TEST(the_seeds_break_no_promise) {
    char path[LONGEST];
    ck_assert_int_gt(snprintf(path, sizeof path, "%s/../fuzz/%s", REFERENCE_DIR, seed_folder), 0);
    DIR *folder = opendir(path);
    ck_assert_ptr_nonnull(folder);
    int count = 0;
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        if (entry->d_name[0] != '.') {
            replay(entry->d_name);
            count++;
        }
    }
    closedir(folder);
    ck_assert_int_gt(count, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_seeds_break_no_promise);
}
