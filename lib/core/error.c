#include "core/error.h"

#include "core/locale.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

static _Thread_local char message[BL_MESSAGE_SIZE];

void bl_set_message(const char *format, ...) {
    char text[BL_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    bl_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(message, text, sizeof message);
}

const char *blues_error_message(void) {
    return message;
}

blues_status_t bl_require_finite(const char *name, double value) {
    if (!isfinite(value)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "%s is %g; give a finite number", name, value);
    }
    return BLUES_OK;
}

blues_status_t bl_require_positive(const char *name, double value) {
    if (!isfinite(value) || value <= 0) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "%s is %g; give a positive finite number", name,
                       value);
    }
    return BLUES_OK;
}
