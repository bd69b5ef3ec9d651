// With a model and an index in range, these calls of the library cannot fail.
#include "names.h"

#include <string.h>

size_t name_count(const blues_model_t *model, blues_name_kind_t kind) {
    size_t count = 0;
    (void)blues_model_name_count(model, kind, &count);
    return count;
}

name name_at(const blues_model_t *model, blues_name_kind_t kind, size_t index) {
    name n = {""};
    (void)blues_model_name(model, kind, index, sizeof n.text, n.text, NULL);
    return n;
}

bool name_is(const blues_model_t *model, blues_name_kind_t kind, const char *text) {
    for (size_t i = 0; i < name_count(model, kind); i++) {
        if (strcmp(name_at(model, kind, i).text, text) == 0) {
            return true;
        }
    }
    return false;
}
