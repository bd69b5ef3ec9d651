// A libFuzzer target for text. An input is the text, then optionally ';' and parameter names. It is
// read as an operator, or after a leading '$' as a source, or after '@' as a function on [-1, 2].
#include "parser.h"

#include "operator/operator.h"
#include "promises.h"

enum { POINTS = 11, ROWS = BL_MAX_ORDER + 1, MAX_NAMES = 1024 };

const char seed_folder[] = "seeds";

static void use_operator(const blues_operator_t *op) {
    double z[POINTS];
    double u[ROWS * POINTS];
    double value[POINTS];
    double jacobian[ROWS * POINTS];
    for (size_t i = 0; i < sizeof u / sizeof *u; i++) {
        z[i % POINTS] = u[i] = 0.25 * (double)(i % 13) - 1;
    }
    require(op->order >= 0 && op->order <= BL_MAX_ORDER, "the order is in range");
    require(bl_operator_eval(op, POINTS, z, u, value, jacobian) == BLUES_OK, "text evaluates");
    bl_doubles points = {0};
    const blues_status_t status = bl_operator_landmarks(op, -3, INFINITY, &points);
    require(status == BLUES_OK || status == BLUES_ERROR_LIMIT, "landmarks are found or too many");
    for (size_t i = 0; i < points.count; i++) {
        require(points.items[i] > -3 && isfinite(points.items[i]), "landmarks are inside");
    }
    free(points.items);
}

static void use_function(const blues_function_t *f) {
    for (size_t i = 0; i < f->piece_count; i++) {
        require(f->edges[i] < f->edges[i + 1], "edges increase");
    }
    double value = 0.3;
    const blues_status_t status = blues_function_eval(f, 0, 1, &value, &value);
    require(status == BLUES_OK ? !isnan(value) : status == BLUES_ERROR_NOT_FINITE,
            "a value is a number, or overflows");
}

static void read_text(const char *text, const char *names, const double *values) {
    blues_operator_t *op = NULL;
    blues_source_t *source = NULL;
    blues_function_t *f = NULL;
    if (text[0] == '$') {
        const blues_status_t status = blues_source_parse(text + 1, names, values, &source);
        if (succeeded(status, source)) {
            require(blues_source_density(source, &f) == BLUES_OK, "a source has a density");
            use_function(f);
        }
    } else if (text[0] == '@') {
        const blues_status_t status = blues_function_parse(text + 1, names, values, -1, 2, &f);
        if (succeeded(status, f)) {
            use_function(f);
        }
    } else {
        const blues_status_t status = blues_operator_parse(text, names, values, &op);
        if (succeeded(status, op)) {
            use_operator(op);
        }
    }
    blues_operator_free(op);
    blues_source_free(source);
    blues_function_free(f);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const double values[MAX_NAMES] = {1.5, 1e-4, -2, 1e300};
    char *text = calloc(size + 1, 1);
    if (text != NULL) {
        memcpy(text, data, size);
        char *names = strchr(text, ';');
        if (names != NULL) {
            *names++ = '\0';
        }
        read_text(text, names, values);
    }
    free(text);
    return 0;
}
