// From a text and the settings of the command line to a model.
#ifndef COMMAND_LOAD_H
#define COMMAND_LOAD_H

#include "options.h"

#include <blues/model.h>

// The model in `from`, with every NAME=VALUE applied. The caller frees `*out` either way.
outcome load_model(const options *o, origin from, blues_model_t **out);

// A number as a model may spell one, such as 2, 1d-3 or pi/4. `what` names it in a message.
outcome load_number(const char *what, const char *spelling, double *out);

#endif
