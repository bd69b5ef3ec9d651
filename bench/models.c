// One equation as a model, against the same through blues_solve.
#include "contender.h"
#include "ratios.h"
#include "sections.h"
#include "support/intervals.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 15, TEXT_SIZE = 512 };

static const double most_extra = 1.1;

static const char *operator_text(const bench_case *c) {
    if (c->equation == &fisher) {
        return "k*(k*u*u' - (k + 1/k)*u' - u + u^2 - u'')";
    }
    if (c->equation == &gradient_squared) {
        return "-k/(1 + k^2/2)*((k + 1/k)*u' + u - u^2 + k^2/2*(u'^2 + u*u'') + u'')";
    }
    for (size_t i = 0; i < interval_case_count; i++) {
        if (strcmp(interval_cases[i].name, c->equation->name) == 0) {
            return interval_cases[i].equation;
        }
    }
    return "-u'' + u + u^3";
}

// Everything is text, as a user would write it, where blues_solve may have built-in handles.
static blues_model_t *make_model(const bench_case *c) {
    static const char *const sources[] = {
        [NO_SOURCE] = "0",
        [CORNER] = "mass*exp(-abs(z)/width)/(2*width)",
        [STEP] = "mass*(step(z + width/2) - step(z - width/2))/width",
        [GAUSSIAN] = "mass*exp(-z^2/(2*width^2))/(sqrt(2*pi)*width)",
    };
    const bool finite = c->kind == INTERVAL;
    char text[TEXT_SIZE];
    blues_model_t *model = NULL;
    (void)snprintf(text, sizeof text, "%s = %s; u(%.17g) = %.17g; u(%.17g) = %.17g",
                   operator_text(c), sources[c->psi.kind], finite ? c->ends[0] : -INFINITY,
                   finite ? c->end_values[0] : c->offset, finite ? c->ends[1] : INFINITY,
                   c->end_values[1]);
    must(blues_model_parse(text, "k e width mass",
                           (const double[]){c->k, c->k, c->psi.width, c->psi.mass}, &model));
    return model;
}

// Returns the model's time over the other's; NAN if either misses the target.
static double compare_row(const bench_case *const routes[2], double target) {
    entry entries[2];
    effort spent[2];
    runner runners[2];
    for (int i = 0; i < 2; i++) {
        entries[i] = entry_as_asked(&libblues, routes[i], target);
        spent[i] = libblues_effort();
        runners[i] = (runner){.run = run_entry, .context = &entries[i]};
    }
    race(2, runners, ROUNDS);
    printf("%-29s %5.0e", routes[0]->name, target);
    for (int i = 0; i < 2; i++) {
        printf(" | %8.1f %5.0e %6zu %5zu", 1e6 * runners[i].seconds, entries[i].error,
               spent[i].pieces, spent[i].steps);
    }
    const double ratio = runners[1].seconds / runners[0].seconds;
    printf(" | %5.2f\n", ratio);
    return entries[0].error <= target && entries[1].error <= target ? ratio : NAN;
}

static void compare_case(const options *o, const bench_case *c, ratios *times) {
    bench_case *modelled = allocate(1, sizeof *modelled);
    *modelled = *c;
    modelled->model = make_model(c);
    if (o->loop_seconds > 0) {
        loop_case(modelled, o->loop_tolerance, o->loop_seconds);
    }
    for (int i = 0; i < TARGET_COUNT && o->loop_seconds == 0; i++) {
        add_ratio(times, compare_row((const bench_case *[]){c, modelled}, targets[i]));
    }
    blues_model_free(modelled->model);
    free(modelled);
}

void bench_models(const options *o) {
    bench_case *cases = allocate((size_t)2 * MOST_CASES, sizeof *cases);
    size_t count = load_line_cases(o->prefix, cases);
    count += load_interval_cases(o->prefix, cases + count);
    ratios times = {0};
    if (count == 0) {
        printf("No case has a name that starts with '%s'.\n", o->prefix);
    } else if (o->loop_seconds == 0) {
        printf("%-35s | %-27s | %s\n", "", "blues_solve", "blues_model_solve");
        printf("%-28s target |       us error pieces steps |       us error pieces steps | times\n",
               "case");
    }
    for (const bench_case *c = cases; c < cases + count; c++) {
        if (c->count > 0) {
            compare_case(o, c, &times);
        }
    }
    if (times.count > 0) {
        printf("A model's time, over %d rows: geometric mean %.2f times, most %.2f; target %g: %s. "
               "Rows outside the tolerance: %d.\n",
               times.count, mean_ratio(&times), times.most, most_extra,
               verdict(times.most <= most_extra && times.missing == 0), times.missing);
    }
    free_cases(count, cases);
    free(cases);
}
