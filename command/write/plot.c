// gnuplot gets a script on its standard input, and draws on its standard output. So it sees no
// path, and no shell stands between.
#include "write/plot.h"

#include "read/utf8.h"

#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

struct picture_format {
    const char *ending;
    const char *terminal;
    // Of a pixel, in the terminal's unit.
    double size;
};

outcome plot_format(const char *path, const picture_format **out) {
    static const picture_format formats[] = {{".png", "pngcairo font ',11'", 1},
                                             {".svg", "svg background 'white' font ',14'", 1},
                                             {".pdf", "pdfcairo font ',14'", 0.01}};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending != NULL && i < sizeof formats / sizeof *formats; i++) {
        if (strcasecmp(ending, formats[i].ending) == 0) {
            *out = &formats[i];
            return DONE;
        }
    }
    return FAIL(BAD_INPUT, "the picture '%s' has no known format; end it in .png, .svg or .pdf",
                path);
}

// Every byte is an octal escape, so none can end the string, or start a command or a macro.
static void write_string(FILE *script, const char *before, const char *text, const char *after) {
    (void)fprintf(script, "%s \"", before);
    for (const char *end = strchr(text, '\0'); text < end;) {
        uint32_t code = 0;
        const size_t length = utf8_read(text, end, &code);
        char bytes[5];
        *utf8_write(bytes, length == 0 ? 0xFFFD : code < ' ' ? ' ' : code) = '\0';
        for (const char *byte = bytes; *byte != '\0'; byte++) {
            (void)fprintf(script, "\\%03o", (unsigned char)*byte);
        }
        text += length > 0 ? length : 1;
    }
    (void)fprintf(script, "\"%s", after);
}

static double peak(const table *t, size_t j) {
    double largest = 0;
    for (size_t i = 0; i < t->rows; i++) {
        largest = fmax(largest, fabs(t->columns[j].values[i]));
    }
    return largest;
}

// Then the curve would touch the frame, as at a fold.
static bool turns_round(const table *t) {
    const double *x = t->columns[0].values;
    for (size_t i = 2; i < t->rows; i++) {
        if ((x[i] < x[i - 1]) != (x[1] < x[0])) {
            return true;
        }
    }
    return false;
}

// Returns their number.
static size_t settle_panels(table *t) {
    size_t panels = 0;
    for (size_t j = 1; j < t->count; j++) {
        column *c = &t->columns[j];
        for (size_t k = 1; k < j && c->panel == 0; k++) {
            c->panel = fabs(log10(peak(t, j) / peak(t, k))) < 1 ? t->columns[k].panel : 0;
        }
        c->panel = c->panel > 0 ? c->panel : panels + 1;
        panels = c->panel > panels ? c->panel : panels;
    }
    return panels;
}

static void write_panel(FILE *script, const table *t, size_t panel) {
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73",
                                          "#cc79a7", "#e69f00", "#000000"};
    size_t drawn = 0;
    for (size_t j = 1; j < t->count; j++) {
        const column *c = &t->columns[j];
        if (c->panel == panel) {
            (void)fprintf(script, "%s $table using 1:%zu with lines lw 2 dt %d lc rgb '%s'",
                          drawn == 0 ? "plot" : ",", j + 1, c->is_dashed ? 2 : 1,
                          colours[drawn % (sizeof colours / sizeof *colours)]);
            write_string(script, " title", c->name, "");
            drawn++;
        }
    }
    (void)fputc('\n', script);
}

static void write_script(FILE *script, table *t, const char *title, const picture_format *format) {
    const size_t panels = settle_panels(t);
    (void)fprintf(script, "set encoding utf8\nset terminal %s noenhanced size %g,%g\n",
                  format->terminal, 640 * format->size,
                  (double)(160 + 240 * panels) * format->size);
    (void)fputs("$table << END\n", script);
    for (size_t i = 0; i < t->rows; i++) {
        for (size_t j = 0; j < t->count; j++) {
            (void)fprintf(script, "%.17g%c", t->columns[j].values[i],
                          j + 1 < t->count ? ' ' : '\n');
        }
    }
    (void)fputs("END\nset zero 0\nset lmargin 10\nset rmargin 4\nset grid lc rgb '#dddddd' lt 1\n"
                "set key tmargin right horizontal samplen 3\nset autoscale fix\n",
                script);
    const double margin = turns_round(t) ? 0.03 : 0;
    (void)fprintf(script, "set offsets graph %g, graph %g, graph 0.05, graph 0.05\n", margin,
                  margin);
    write_string(script, "set xlabel", t->columns[0].name, "\n");
    (void)fprintf(script, "set multiplot layout %zu,1", panels);
    write_string(script, " title", title, *title != '\0' ? " . \"\\n \" noenhanced\n" : "\n");
    for (size_t panel = 1; panel <= panels; panel++) {
        write_panel(script, t, panel);
    }
    (void)fputs("unset multiplot\n", script);
}

// Returns an errno.
static int start_gnuplot(FILE *script, FILE *picture, pid_t *out) {
    char program[] = "gnuplot";
    char no_startup_files[] = "-d";
    char *arguments[] = {program, no_startup_files, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0) {
        return error;
    }
    error = posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    if (error == 0) {
        error = posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
    }
    if (error == 0) {
        error = posix_spawnp(out, program, &actions, NULL, arguments, environ);
    }
    (void)posix_spawn_file_actions_destroy(&actions);
    return error;
}

static outcome run_gnuplot(FILE *script, FILE *picture) {
    if (ferror(script) || fseek(script, 0, SEEK_SET) != 0) {
        return FAIL(SYSTEM_FAULT, "cannot write gnuplot's script: %s", strerror(errno));
    }
    pid_t child = 0;
    const int error = start_gnuplot(script, picture, &child);
    if (error != 0) {
        return FAIL(SYSTEM_FAULT,
                    "cannot run gnuplot (%s); install it (Debian: gnuplot-nox), or use --csv",
                    strerror(error));
    }
    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0 ||
        lseek(fileno(picture), 0, SEEK_END) <= 0) {
        return FAIL(SYSTEM_FAULT, "gnuplot drew no picture; try another format, or --csv");
    }
    return DONE;
}

outcome plot(table *t, const char *title, const picture_format *format, FILE *file) {
    FILE *script = tmpfile();
    if (script == NULL) {
        return FAIL(SYSTEM_FAULT, "cannot make a temporary file: %s", strerror(errno));
    }
    write_script(script, t, title, format);
    const outcome result = run_gnuplot(script, file);
    (void)fclose(script);
    return result;
}
