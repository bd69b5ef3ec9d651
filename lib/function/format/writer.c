#include "function/format/writer.h"

#include "core/memory.h"

#include <string.h>

static bool is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

// Roughly, in digits: a command counts as one, and grouping as none.
static size_t typeset_width(const char *text) {
    size_t width = 0;
    bool in_command = false;
    for (; *text != '\0'; text++) {
        if (!(in_command && is_letter(*text))) {
            in_command = *text == '\\';
            width += strchr("{}^,&", *text) == NULL;
        }
    }
    return width;
}

blues_status_t bl_writer_open(size_t size, char *buffer, bl_writer *writer) {
    if (buffer == NULL && size > 0) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'buffer' is NULL but its size is %zu; pass a size of 0 to ask the length",
                       size);
    }
    *writer = (bl_writer){.size = size};
    writer->buffer = buffer;
    return BLUES_OK;
}

blues_status_t bl_writer_close(const bl_writer *writer, size_t *length) {
    const size_t written = writer->failed ? 0 : writer->length;
    if (writer->size > 0) {
        writer->buffer[written < writer->size ? written : writer->size - 1] = '\0';
    }
    if (length != NULL) {
        *length = written;
    }
    return writer->failed ? bl_out_of_memory() : BLUES_OK;
}

void bl_put(bl_writer *writer, const char *text) {
    const size_t length = strlen(text);
    if (writer->length < writer->size) {
        const size_t room = writer->size - writer->length;
        memcpy(writer->buffer + writer->length, text, length < room ? length : room);
    }
    writer->length += length;

    const char *newline = strrchr(text, '\n');
    if (newline != NULL) {
        writer->column = 0;
        text = newline + 1;
    }
    writer->column += writer->notation->typeset ? typeset_width(text) : strlen(text);
}

void bl_put_all(bl_writer *writer, const char *const *texts) {
    for (; *texts != NULL; texts++) {
        bl_put(writer, *texts);
    }
}

static void put_operator(bl_writer *writer, const char *text, size_t width) {
    if (writer->line_break != NULL && writer->column > width) {
        bl_put(writer, writer->line_break);
    }
    bl_put(writer, text);
}

void bl_put_sign(bl_writer *writer, bool negative, bool first) {
    if (first) {
        bl_put(writer, negative ? "-" : "");
    } else {
        put_operator(writer, negative ? " - " : " + ", writer->notation->sum_width);
    }
}

void bl_put_times(bl_writer *writer) {
    put_operator(writer, writer->notation->times, writer->notation->product_width);
}

bl_writer bl_rehearsal(const bl_writer *writer) {
    bl_writer copy = *writer;
    copy.size = 0;
    return copy;
}
