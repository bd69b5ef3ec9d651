#include "core/vtable.h"

#include "core/error.h"

#include <string.h>

// A larger size was never set, and reading that far could fault.
enum { MAX_TABLE_SIZE = 1024 };

blues_status_t bl_vtable_copy(const void *table, const char *type, size_t size, void *copy) {
    size_t given = 0;
    memcpy(&given, table, sizeof given);
    if (given < size || given > MAX_TABLE_SIZE) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's size is %zu; zero the table, then set size to sizeof(%s), "
                       "which is %zu",
                       given, type, size);
    }
    const unsigned char *bytes = table;
    for (size_t i = size; i < given; i++) {
        if (bytes[i] != 0) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the vtable's size is %zu and it sets byte %zu, but this libblues knows "
                           "only the first %zu of %s; zero the rest, or upgrade the library",
                           given, i, size, type);
        }
    }
    memcpy(copy, table, size);
    return BLUES_OK;
}
