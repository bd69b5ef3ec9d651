#include "write/output.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A regular file is staged beside its place and renamed. A device or a pipe cannot be replaced, so
// it gets a copy of an unnamed file.
typedef struct {
    const char *path;
    FILE *file;
    // With links resolved.
    char *target;
    char *staged;
    volatile sig_atomic_t is_staged;
} output;

enum { MOST_OUTPUTS = 2 };
static output outputs[MOST_OUTPUTS];
static size_t output_count;

static outcome refuse(const char *path) {
    return FAIL(SYSTEM_FAULT, "cannot write %s: %s", path, strerror(errno));
}

static bool is_same(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool output_is_standard(const char *path) {
    struct stat named;
    struct stat standard;
    return strcmp(path, "-") == 0 ||
           (stat(path, &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
            is_same(&named, &standard));
}

bool output_is_same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) && is_same(&a, &b);
}

// Takes `target`. Leaves o->file NULL on failure.
static void stage(output *o, char *target, mode_t mode) {
    static const char pattern[] = ".blues-XXXXXX";
    o->target = target;
    o->staged = target != NULL ? malloc(strlen(target) + sizeof pattern) : NULL;
    if (o->staged == NULL) {
        return;
    }
    const char *slash = strrchr(target, '/');
    const size_t folder = slash != NULL ? (size_t)(slash + 1 - target) : 0;
    memcpy(o->staged, target, folder);
    memcpy(o->staged + folder, pattern, sizeof pattern);
    const int descriptor = mkstemp(o->staged);
    o->is_staged = descriptor >= 0;
    if (o->is_staged) {
        // Some file systems have no modes.
        (void)fchmod(descriptor, mode);
        o->file = fdopen(descriptor, "w");
    }
}

outcome output_open(const char *path, FILE **out) {
    output *o = &outputs[output_count++];
    o->path = path;
    struct stat old;
    const bool is_standard = output_is_standard(path);
    if (!is_standard && lstat(path, &old) != 0) {
        if (errno != ENOENT || *path == '\0') {
            return refuse(path);
        }
        const mode_t mask = umask(0);
        (void)umask(mask);
        stage(o, strdup(path), 0666 & ~mask);
    } else if (is_standard || stat(path, &old) != 0 || !S_ISREG(old.st_mode)) {
        o->file = tmpfile();
    } else if (access(path, W_OK) == 0) {
        stage(o, realpath(path, NULL), old.st_mode & 0777);
    }
    *out = o->file;
    return o->file != NULL ? DONE : refuse(path);
}

static bool copy(FILE *from, const char *path) {
    FILE *to = output_is_standard(path) ? stdout : fopen(path, "w");
    if (to == NULL) {
        return false;
    }
    char block[BUFSIZ];
    bool good = fseek(from, 0, SEEK_SET) == 0;
    while (good && !feof(from)) {
        const size_t size = fread(block, 1, sizeof block, from);
        good = !ferror(from) && fwrite(block, 1, size, to) == size;
    }
    return (to == stdout ? fflush(to) : fclose(to)) == 0 && good;
}

outcome output_commit(const char *text) {
    const output *end = outputs + output_count;
    for (const output *o = outputs; o < end; o++) {
        if (fflush(o->file) != 0 || ferror(o->file) ||
            !(o->is_staged ? fsync(fileno(o->file)) == 0 : copy(o->file, o->path))) {
            return refuse(o->path);
        }
    }
    if (fputs(text, stdout) < 0 || fflush(stdout) != 0) {
        return refuse("to standard output");
    }
    for (output *o = outputs; o < end; o++) {
        if (o->is_staged && rename(o->staged, o->target) != 0) {
            return refuse(o->path);
        }
        o->is_staged = 0;
    }
    return DONE;
}

void output_abandon(void) {
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        if (outputs[i].is_staged) {
            (void)unlink(outputs[i].staged);
            outputs[i].is_staged = 0;
        }
    }
}

void output_close(void) {
    output_abandon();
    for (; output_count > 0; output_count--) {
        output *o = &outputs[output_count - 1];
        if (o->file != NULL) {
            (void)fclose(o->file);
        }
        free(o->target);
        free(o->staged);
        *o = (output){0};
    }
}
