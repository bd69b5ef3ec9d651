// The models in tests/reference/*.txt. Free of Check, so that bench/ can use it.
//
// "## name" starts a model. In it, "# expect EXPRESSION = VALUE" gives a right value, which may go
// on with "at fold N" or "at crossing N of VALUE" on the branch of "# follow PARAMETER to STOP".
#ifndef TESTS_MODEL_FILE_H
#define TESTS_MODEL_FILE_H

#include <blues/blues.h>

#include <stdbool.h>

enum { MODEL_MAX_EXPECTED = 16, MODEL_WORD_SIZE = 64, MODEL_TEXT_SIZE = 4096 };

typedef struct {
    char expression[MODEL_WORD_SIZE];
    double value;
    // Counted from 1; both are 0 away from a branch.
    int fold;
    int crossing;
    double crossing_value;
} model_expectation;

typedef struct {
    char name[MODEL_WORD_SIZE];
    char text[MODEL_TEXT_SIZE];
    // Empty unless a branch is to be followed.
    char parameter[MODEL_WORD_SIZE];
    double stop;
    size_t count;
    model_expectation expected[MODEL_MAX_EXPECTED];
} model_case;

// Reads model number `index`, from 0, of a file such as "systems.txt". False if there is no such
// model, or it is malformed.
bool model_file_read(const char *file, int index, model_case *out);

int model_file_count(const char *file);

// Whether a value is right: to 1e-7 of its size, or of 1.
bool model_value_is_right(double value, const model_expectation *expected);

#endif
