#include "read/text.h"

#include "read/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} signature;

static const signature marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                  {"\xFF\xFE", 2, "UTF-16LE"},     {"\xFE\xFF", 2, "UTF-16BE"},
                                  {"\xEF\xBB\xBF", 3, "UTF-8"},    {NULL, 0, NULL}};

static const signature containers[] = {{"PK\3\4", 4, "a workbook, document or zip archive"},
                                       {"\xD0\xCF\x11\xE0", 4, "an Excel or Word file"},
                                       {"{\\rtf", 5, "rich text"},
                                       {"\x1F\x8B", 2, "compressed with gzip"},
                                       {NULL, 0, NULL}};

static const char *recognise(const signature *s, const char *bytes, size_t size) {
    while (s->bytes != NULL && (size < s->size || memcmp(bytes, s->bytes, s->size) != 0)) {
        s++;
    }
    return s->meaning;
}

// Models and numbers are mostly ASCII, so wide text with no mark shows by where its zeros fall.
static const char *unmarked_encoding(const char *bytes, size_t size) {
    size_t zeros[4] = {0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 4] += bytes[i] == '\0';
    }
    const size_t many = (size + 7) / 8;
    if (size % 4 == 0 && zeros[1] > many && zeros[2] > many) {
        return zeros[3] > zeros[0] ? "UTF-32LE" : "UTF-32BE";
    }
    if (zeros[1] + zeros[3] > 2 * many) {
        return "UTF-16LE";
    }
    return zeros[0] + zeros[2] > 2 * many ? "UTF-16BE" : NULL;
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t upper[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte < 0xA0 ? upper[byte - 0x80] : byte;
}

static bool ends_line(uint32_t code) {
    return (code >= '\n' && code <= '\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

static bool is_invisible(uint32_t code) {
    return code == 0xFEFF || code == 0x2060 || (code >= 0x200B && code <= 0x200F);
}

static bool is_control(uint32_t code) {
    return code < ' ' ? code != '\t' && code != '\n' : code >= 0x7F && code < 0xA0;
}

// From UTF-8, in which any stray byte is taken for Windows-1252. ASCII never grows, so it is
// written to `spare`, if there is one: the same bytes, with room for one more.
static blues_status_t tidy(const char *at, const char *end, char *spare, decoded *out,
                           complaint *c) {
    size_t room = 1;
    for (const char *byte = at; byte < end; byte++) {
        room += (unsigned char)*byte < 0x80 ? 1 : 3;
    }
    char *next = out->characters =
        spare != NULL && room == (size_t)(end - at) + 1 ? spare : malloc(room);
    if (next == NULL) {
        return complain_of_memory(c);
    }
    // DOS ends a file with Ctrl-Z.
    end -= at < end && end[-1] == '\x1A';
    size_t line = 1;
    bool in_comment = false;
    for (uint32_t code = 0, last = 0; at < end; last = code) {
        const size_t length = utf8_read(at, end, &code);
        if (length == 0) {
            code = from_windows_1252((unsigned char)*at);
            out->guessed_line = out->guessed_line > 0 || in_comment ? out->guessed_line : line;
        }
        at += length > 0 ? length : 1;
        if (is_invisible(code) || (last == '\r' && code == '\n')) {
            continue;
        }
        if (ends_line(code)) {
            *next++ = '\n';
            line++;
            in_comment = false;
        } else if (is_control(code)) {
            *next = '\0';
            return complain(c, BLUES_ERROR_SYNTAX, out->characters, next,
                            "the control character 0x%02X is not text; save the file as plain "
                            "text, or name its encoding with --encoding",
                            (unsigned)code);
        } else {
            next = utf8_write(next, code);
            in_comment = in_comment || code == '#';
        }
    }
    *next = '\0';
    return BLUES_OK;
}

static blues_status_t convert(const char *bytes, size_t size, const char *encoding, decoded *out,
                              complaint *c) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return complain(c, BLUES_ERROR_ARGUMENT, NULL, NULL,
                        "the encoding '%.40s' is unknown; 'iconv -l' lists the names", encoding);
    }
    union {
        const char *given;
        char *for_iconv;
    } input = {bytes};
    size_t room = 4 * size + 1;
    char *converted = malloc(room);
    char *end = converted;
    blues_status_t status = BLUES_OK;
    if (converted == NULL) {
        status = complain_of_memory(c);
    } else {
        (void)iconv(converter, &input.for_iconv, &size, &end, &room);
        status = tidy(converted, end, NULL, out, c);
    }
    if (status == BLUES_OK && size > 0) {
        status = complain(c, BLUES_ERROR_SYNTAX, out->characters, strchr(out->characters, '\0'),
                          "the file is cut short, or is not %.40s from here on; save it again as "
                          "UTF-8",
                          encoding);
    }
    free(converted);
    (void)iconv_close(converter);
    return status;
}

static blues_status_t decode(const char *bytes, size_t size, char *spare, const char *encoding,
                             decoded *out, complaint *c) {
    *out = (decoded){0};
    const char *container = recognise(containers, bytes, size);
    if (container != NULL) {
        return complain(c, BLUES_ERROR_SYNTAX, NULL, NULL,
                        "the file is %s; save it as plain text or CSV", container);
    }
    const char *marked = recognise(marks, bytes, size);
    if (marked != NULL) {
        encoding = strcmp(marked, "UTF-8") == 0 ? NULL : marked;
    } else if (encoding == NULL) {
        encoding = unmarked_encoding(bytes, size);
    }
    return encoding != NULL ? convert(bytes, size, encoding, out, c)
                            : tidy(bytes, bytes + size, spare, out, c);
}

blues_status_t text_decode(const char *bytes, size_t size, const char *encoding, decoded *out,
                           complaint *c) {
    return decode(bytes, size, NULL, encoding, out, c);
}

// All of a regular file, so that it is read into one block.
static size_t first_room(FILE *file) {
    const off_t least = 1 << 16;
    struct stat about;
    const bool known = fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode);
    return (size_t)(known && about.st_size > least ? about.st_size : least);
}

blues_status_t text_read(FILE *file, const char *encoding, decoded *out, complaint *c) {
    const size_t limit = (size_t)TEXT_LIMIT_MIB << 20;
    *out = (decoded){0};
    char *bytes = NULL;
    size_t size = 0;
    // The one byte more shows whether a file of exactly the limit goes on.
    for (size_t room = first_room(file); size <= limit && !feof(file) && !ferror(file); room *= 2) {
        room = room < limit ? room : limit;
        char *larger = realloc(bytes, room + 1);
        if (larger == NULL) {
            free(bytes);
            return complain_of_memory(c);
        }
        bytes = larger;
        size += fread(bytes + size, 1, room + 1 - size, file);
    }
    blues_status_t status = BLUES_OK;
    if (ferror(file)) {
        status = complain(c, BLUES_ERROR_ARGUMENT, NULL, NULL, "%s", strerror(errno));
    } else if (size > limit) {
        status = complain(c, BLUES_ERROR_LIMIT, NULL, NULL,
                          "the file is over the limit of %d MiB; keep fewer rows", TEXT_LIMIT_MIB);
    } else {
        status = decode(size > 0 ? bytes : "", size, bytes, encoding, out, c);
    }
    if (bytes != out->characters) {
        free(bytes);
    }
    return status;
}
