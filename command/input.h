// The files that the command line names.
#ifndef COMMAND_INPUT_H
#define COMMAND_INPUT_H

#include "options.h"
#include "read/text.h"

#include <blues/model.h>

// The text of FILE or of -e. The caller frees its characters either way.
outcome input_text(const options *o, decoded *out, origin *from);

// Replaces `*model` by one in which `given` has the data at `path`. The caller frees it either way.
outcome input_data(const options *o, const char *given, const char *path, blues_model_t **model);

#endif
