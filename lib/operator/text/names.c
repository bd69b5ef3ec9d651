// What names mean: the caller's parameters, the variables and the built-in functions.
#include "operator/text/text.h"

#include <stdlib.h>
#include <string.h>

static const bl_dd PI = {3.141592653589793, 1.2246467991473532e-16};

static const bl_builtin FUNCTIONS[] = {
    {"exp", BL_OP_EXP, false, 1},       {"log", BL_OP_LOG, false, 1},
    {"ln", BL_OP_LOG, false, 1},        {"log10", BL_OP_LOG, false, 0.4342944819032518},
    {"sqrt", BL_OP_SQRT, false, 1},     {"log2", BL_OP_LOG, false, 1.4426950408889634},
    {"√", BL_OP_SQRT, false, 1},        {"abs", BL_OP_ABS, false, 1},
    {"sign", BL_OP_SIGN, false, 1},     {"sgn", BL_OP_SIGN, false, 1},
    {"step", BL_OP_STEP, false, 1},     {"heaviside", BL_OP_STEP, false, 1},
    {"unitstep", BL_OP_STEP, false, 1}, {"heavisidetheta", BL_OP_STEP, false, 1},
    {"theta", BL_OP_STEP, false, 1},    {"θ", BL_OP_STEP, false, 1},
    {"Θ", BL_OP_STEP, false, 1},        {"erf", BL_OP_ERF, false, 1},
    {"erfc", BL_OP_ERFC, false, 1},     {"sin", BL_OP_SIN, false, 1},
    {"cos", BL_OP_COS, false, 1},       {"tan", BL_OP_TAN, false, 1},
    {"csc", BL_OP_SIN, true, 1},        {"sec", BL_OP_COS, true, 1},
    {"cot", BL_OP_TAN, true, 1},        {"sinh", BL_OP_SINH, false, 1},
    {"cosh", BL_OP_COSH, false, 1},     {"tanh", BL_OP_TANH, false, 1},
    {"csch", BL_OP_SINH, true, 1},      {"sech", BL_OP_COSH, true, 1},
    {"coth", BL_OP_TANH, true, 1},      {"asin", BL_OP_ASIN, false, 1},
    {"acos", BL_OP_ACOS, false, 1},     {"atan", BL_OP_ATAN, false, 1},
    {"arcsin", BL_OP_ASIN, false, 1},   {"arccos", BL_OP_ACOS, false, 1},
    {"arctan", BL_OP_ATAN, false, 1},   {"asinh", BL_OP_ASINH, false, 1},
    {"acosh", BL_OP_ACOSH, false, 1},   {"atanh", BL_OP_ATANH, false, 1},
    {"arcsinh", BL_OP_ASINH, false, 1}, {"arccosh", BL_OP_ACOSH, false, 1},
    {"arctanh", BL_OP_ATANH, false, 1}, {"arsinh", BL_OP_ASINH, false, 1},
    {"arcosh", BL_OP_ACOSH, false, 1},  {"artanh", BL_OP_ATANH, false, 1},
    {"min", BL_OP_MIN, false, 1},       {"max", BL_OP_MAX, false, 1},
};

bool bl_is_among(const char *word, const char *list) {
    const size_t length = strlen(word);
    for (; *list != '\0'; list = strchr(list, ' ') + 1) {
        if (strncmp(list, word, length) == 0 && list[length] == ' ') {
            return true;
        }
    }
    return false;
}

bl_meaning bl_builtin_meaning(const char *name) {
    if (bl_is_among(name, "u U z x ")) {
        return (bl_meaning){.kind = bl_is_among(name, "u U ") ? BL_NAME_U : BL_NAME_Z};
    }
    char lower[BL_QUOTE_SIZE] = "";
    for (size_t i = 0; name[i] != '\0'; i++) {
        lower[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
    }
    if (bl_is_among(lower, "pi π ")) {
        return (bl_meaning){.kind = BL_NAME_VALUE, .value = PI};
    }
    for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
        if (strcmp(lower, FUNCTIONS[i].name) == 0) {
            return (bl_meaning){.kind = BL_NAME_FUNCTION, .function = &FUNCTIONS[i]};
        }
    }
    return (bl_meaning){.kind = BL_NAME_UNKNOWN};
}

// The parameter with this name, or their count.
static size_t find_parameter(const bl_parameters *parameters, const bl_text *text,
                             bl_excerpt name) {
    const size_t length = name.end - name.start;
    for (size_t i = 0; i < parameters->count; i++) {
        const bl_excerpt known = parameters->names[i];
        if (known.end - known.start == length &&
            memcmp(parameters->text.characters + known.start, text->characters + name.start,
                   length * sizeof *text->characters) == 0) {
            return i;
        }
    }
    return parameters->count;
}

bl_meaning bl_name_meaning(const bl_parameters *parameters, const bl_text *text, bl_excerpt name) {
    const size_t found = find_parameter(parameters, text, name);
    if (found < parameters->count) {
        return (bl_meaning){.kind = BL_NAME_VALUE, .value = bl_dd_of(parameters->values[found])};
    }
    char quote[BL_QUOTE_SIZE];
    return bl_builtin_meaning(bl_text_quote(text, name, quote));
}

bool bl_name_is_theta(const bl_text *text, bl_excerpt name) {
    char quote[BL_QUOTE_SIZE];
    return bl_is_among(bl_text_quote(text, name, quote), "theta Theta θ Θ ");
}

blues_status_t bl_refuse_name(const bl_text *text, bl_excerpt name) {
    char quote[BL_QUOTE_SIZE];
    bl_text_quote(text, name, quote);
    const char *remedy = "list it in `names`, or put '*' between its factors";
    if (bl_is_among(quote, "e E ")) {
        remedy = "write exp(...) for a power of e, or list it in `names`";
    } else if (bl_is_among(quote, "delta δ DiracDelta ") && text->characters[name.end] == '(') {
        remedy = "make a point source with blues_source_delta";
    } else if (bl_is_among(quote, "d du dU d2u d2U uz uzz ux uxx ") ||
               strstr(quote, "u_") == quote || strstr(quote, "U_") == quote) {
        remedy = "write derivatives as u'' or u_zz, or list it in `names`";
    } else if (text->characters[name.end] == '(') {
        remedy = "the functions are exp, log, sqrt, abs, sign, step, min, max, erf, erfc and the "
                 "trigonometric and hyperbolic ones; list a parameter in `names`";
    } else if (bl_is_among(quote, "t y r Z X ")) {
        remedy = "the variable is z or x and the unknown is u; list a parameter in `names`";
    }
    return BL_SYNTAX(text, name.start, "the name '%s' is unknown; %s", quote, remedy);
}

static blues_status_t check_parameter(const bl_parameters *parameters, bl_excerpt name) {
    char quote[BL_QUOTE_SIZE];
    bl_text_quote(&parameters->text, name, quote);
    if (bl_name_end(&parameters->text, name.start) != name.end) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%s' at column %zu of `names` cannot name a parameter; use a letter, then "
                       "letters, digits or '_', and not a derivative of u",
                       quote, name.start + 1);
    }
    // A model sorts out its own names.
    const bl_meaning builtin = parameters->text.is_model ? (bl_meaning){.kind = BL_NAME_UNKNOWN}
                                                         : bl_builtin_meaning(quote);
    // Parameters could be called min and max before those were functions.
    if (builtin.kind != BL_NAME_UNKNOWN && !bl_name_is_theta(&parameters->text, name) &&
        !bl_builtin_compares(builtin.function)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%s' at column %zu of `names` is a built-in name; rename the parameter",
                       quote, name.start + 1);
    }
    if (find_parameter(parameters, &parameters->text, name) < parameters->count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%s' at column %zu of `names` is listed twice; remove one", quote,
                       name.start + 1);
    }
    if (parameters->count == BL_MAX_PARAMETERS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "`names` lists more than the limit of %d parameters; write some as numbers",
                       BL_MAX_PARAMETERS);
    }
    if (parameters->values == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "`values` is NULL but `names` lists '%s'; give one value for each name",
                       quote);
    }
    if (!isfinite(parameters->values[parameters->count])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the parameter '%s' is %g; give a finite number",
                       quote, parameters->values[parameters->count]);
    }
    return BLUES_OK;
}

blues_status_t bl_parameters_read(const char *names, const double *values, bool for_model,
                                  bl_parameters *out) {
    *out = (bl_parameters){.values = values};
    if (names == NULL) {
        return BLUES_OK;
    }
    BL_TRY(bl_text_decode(names, "`names`", &out->text));
    out->text.is_model = for_model;
    const uint32_t *c = out->text.characters;
    size_t capacity = 0;
    for (size_t at = 0; at < out->text.length; at++) {
        const size_t start = at;
        while (c[at] != 0 && c[at] != ' ' && c[at] != ',') {
            at++;
        }
        if (at > start) {
            BL_TRY(check_parameter(out, (bl_excerpt){start, at}));
            BL_TRY(bl_reserve(&out->names, &capacity, out->count + 1, sizeof *out->names));
            out->names[out->count++] = (bl_excerpt){start, at};
        }
    }
    return BLUES_OK;
}

void bl_parameters_release(bl_parameters *parameters) {
    free(parameters->text.characters);
    free(parameters->names);
}
