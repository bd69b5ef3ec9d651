// The names in a model.
#ifndef COMMAND_NAMES_H
#define COMMAND_NAMES_H

#include <blues/model.h>
#include <stdbool.h>

// Longer than any name of a model.
typedef struct {
    char text[64];
} name;

size_t name_count(const blues_model_t *model, blues_name_kind_t kind);
name name_at(const blues_model_t *model, blues_name_kind_t kind, size_t index);
bool name_is(const blues_model_t *model, blues_name_kind_t kind, const char *text);

#endif
