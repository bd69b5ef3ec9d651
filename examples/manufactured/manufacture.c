// Writes an exact pair (u, psi) with N u = psi, as C and as Fortran, to test another solver with.
//
//     manufacture "-u'' + u + u^3" "exp(-2*abs(z))" pair
//
// writes pair.c and pair.f90. For a front, add the states at which N vanishes: ... pair 1 0.
#include <blues/blues.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096, COMMENT_WIDTH = 80 };

typedef struct {
    const char *equation;
    const char *resource;
    blues_function_t *u;
    blues_source_t *psi;
} exact_pair;

// u = B * resource, plus the right state. A front's resource must have the mass that joins its
// states.
static blues_status_t make_pair(exact_pair *pair, double left, double right) {
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_source_t *resource = NULL;
    blues_status_t status = blues_operator_parse(pair->equation, NULL, NULL, &n);
    if (status == BLUES_OK) {
        status = blues_problem_on_line(n, left, right, &problem);
    }
    if (status == BLUES_OK) {
        status = blues_source_parse(pair->resource, NULL, NULL, &resource);
    }
    if (status == BLUES_OK) {
        status = blues_approximate(problem, resource, &pair->u);
    }
    if (status == BLUES_OK) {
        status = blues_exact_source(problem, resource, &pair->psi);
    }
    blues_source_free(resource);
    blues_problem_free(problem);
    blues_operator_free(n);
    return status;
}

static blues_status_t format(const exact_pair *pair, bool source, blues_language_t language,
                             size_t size, char *buffer, size_t *length) {
    return source ? blues_source_format(pair->psi, language, "exact_psi", 0, size, buffer, length)
                  : blues_function_format(pair->u, language, "exact_u", 0, size, buffer, length);
}

// Asks for the length, then for the text. NULL, with a complaint, on failure.
static char *formula(const exact_pair *pair, bool source, blues_language_t language) {
    size_t length = 0;
    blues_status_t status = format(pair, source, language, 0, NULL, &length);
    char *text = malloc(length + 1);
    if (text == NULL) {
        perror("manufacture");
        return NULL;
    }
    if (status == BLUES_OK) {
        status = format(pair, source, language, length + 1, text, NULL);
    }
    if (status != BLUES_OK) {
        (void)fprintf(stderr, "manufacture: %s\n", blues_error_message());
        free(text);
        return NULL;
    }
    return text;
}

// Each line of `text` goes behind the comment mark, broken if it is long.
static void write_comment(FILE *file, const char *mark, const char *label, const char *text) {
    for (; *text != '\0'; text += strspn(text, "\r\n"), label = "") {
        int length = (int)strcspn(text, "\r\n");
        if (length > COMMENT_WIDTH) {
            length = COMMENT_WIDTH;
            while (((unsigned char)text[length] & 0xC0U) == 0x80U) {
                length--; // Not inside a UTF-8 character.
            }
        }
        (void)fprintf(file, "%s %-10s %.*s\n", mark, label, length, text);
        text += length;
    }
}

static bool write_file(const exact_pair *pair, const char *stem, blues_language_t language,
                       const char *u, const char *psi) {
    const bool is_c = language == BLUES_LANGUAGE_C;
    const char *mark = is_c ? "//" : "!";
    char path[PATH_SIZE];
    const int length = snprintf(path, sizeof path, "%s.%s", stem, is_c ? "c" : "f90");
    FILE *file = length < PATH_SIZE ? fopen(path, "w") : NULL;
    if (file == NULL) {
        perror(path);
        return false;
    }
    (void)fprintf(file, "%s An exact solution of N u = psi, made with libblues.\n", mark);
    write_comment(file, mark, "N u:", pair->equation);
    write_comment(file, mark, "Resource:", pair->resource);
    if (is_c) {
        (void)fprintf(file, "\n%s\n%s", u, psi);
    } else {
        (void)fprintf(file, "\nmodule exact_pair\nimplicit none\ncontains\n\n%s\n%s\nend module\n",
                      u, psi);
    }
    const bool complete = !ferror(file);
    if (fclose(file) != 0 || !complete) {
        perror(path);
        return false;
    }
    printf("Wrote %s\n", path);
    return true;
}

static bool write_pair(const exact_pair *pair, const char *stem, blues_language_t language) {
    char *u = formula(pair, false, language);
    char *psi = u != NULL ? formula(pair, true, language) : NULL;
    const bool written = psi != NULL && write_file(pair, stem, language, u, psi);
    free(psi);
    free(u);
    return written;
}

static bool read_number(const char *text, double *out) {
    char *end = NULL;
    *out = strtod(text, &end);
    return end != text && *end == '\0';
}

int main(int argc, char **argv) {
    double left = 0;
    double right = 0;
    if (argc != 4 && !(argc == 6 && read_number(argv[4], &left) && read_number(argv[5], &right))) {
        (void)fputs("usage: manufacture EQUATION RESOURCE STEM [LEFT_STATE RIGHT_STATE]\n"
                    "  for example: manufacture \"-u'' + u + u^3\" \"exp(-2*abs(z))\" pair\n",
                    stderr);
        return EXIT_FAILURE;
    }
    exact_pair pair = {.equation = argv[1], .resource = argv[2]};
    bool done = make_pair(&pair, left, right) == BLUES_OK;
    if (!done) {
        (void)fprintf(stderr, "manufacture: %s\n", blues_error_message());
    }
    done = done && write_pair(&pair, argv[3], BLUES_LANGUAGE_C) &&
           write_pair(&pair, argv[3], BLUES_LANGUAGE_FORTRAN);
    blues_source_free(pair.psi);
    blues_function_free(pair.u);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
