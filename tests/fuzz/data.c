// Any bytes, as a data file, are refused with a message or give samples that can be trusted.
#include "parser.h"
#include "promises.h"
#include "read/samples.h"
#include "read/text.h"
#include "read/utf8.h"

#include <math.h>

const char seed_folder[] = "data_seeds";

static void require_utf8(const char *at) {
    for (const char *end = strchr(at, '\0'); at < end;) {
        uint32_t code = 0;
        const size_t length = utf8_read(at, end, &code);
        require(length > 0 && (code >= ' ' || code == '\t' || code == '\n'), "text is clean UTF-8");
        at += length;
    }
}

// The same samples must come back from a plain file, written from the last row to the first.
static void require_round_trip(const samples *s) {
    char *plain = malloc(64 * s->count + 1);
    require(plain != NULL, "short text needs little memory");
    char *end = plain;
    for (size_t i = s->count; i-- > 0;) {
        end += snprintf(end, 64, "%.17g,%.17g\n", s->positions[i], s->values[i]);
    }
    samples again;
    complaint c;
    require(samples_parse(plain, &(samples_hints){"x", "psi", 0}, &again, &c) == BLUES_OK &&
                again.count == s->count,
            "a plain file is read");
    for (size_t i = 0; i < s->count; i++) {
        require(again.positions[i] == s->positions[i] && again.values[i] == s->values[i],
                "a plain file is read exactly");
    }
    samples_free(&again);
    free(plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    decoded t;
    samples s = {0};
    complaint c = {""};
    blues_status_t status = text_decode((const char *)data, size, NULL, &t, &c);
    if (status == BLUES_OK) {
        require_utf8(t.characters);
        const samples_hints hints = {"x", "psi", ".,\0"[size % 4]};
        status = samples_parse(t.characters, &hints, &s, &c);
    }
    if (status == BLUES_OK) {
        require(s.count >= 2, "there are two samples");
        for (size_t i = 0; i < s.count; i++) {
            require(isfinite(s.positions[i]) && isfinite(s.values[i]), "samples are finite");
            require(i == 0 || s.positions[i] > s.positions[i - 1], "positions increase");
        }
        require_round_trip(&s);
    } else {
        require(status == BLUES_ERROR_SYNTAX, "a refusal is the file's fault");
        require(strchr(c.message, ';') != NULL, "a message has a remedy");
        require_utf8(c.message);
    }
    samples_free(&s);
    free(t.characters);
    return 0;
}
