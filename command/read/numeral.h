// Numbers as people and programs spell them.
#ifndef COMMAND_READ_NUMERAL_H
#define COMMAND_READ_NUMERAL_H

#include "read/cells.h"

// What a spelling shows of the marks . and , in its file. Each field is one of them, or 0.
typedef struct {
    // Must be the decimal mark, as in 0,5.
    char decimal;
    // Must part thousands, as in 1,234.5.
    char grouping;
    // Could do either, as in 1,234.
    char doubtful;
} numeral;

// False if `s` is no number under either decimal mark.
bool numeral_inspect(span s, numeral *out);

// The value of a spelling that passed numeral_inspect; infinite if it overflows.
double numeral_value(span s, char decimal);

#endif
