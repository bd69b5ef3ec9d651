// Counts what the solver makes of random problems with known solutions.
#include "support/judge/judge.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_STATUSES = 32, MAX_FAMILIES = 32, BATCH = 4096 };

typedef enum { LIST_FAULTS, LIST_UNSOLVED, LIST_BITS, LIST_PROBLEM } listing;

typedef struct {
    listing listing;
    const char *name;
    uint64_t count;
    uint64_t first;
} request;

typedef struct {
    unsigned long verdicts[VERDICT_COUNT];
    unsigned long refusals[MAX_STATUSES];
    double seconds;
} family_tally;

typedef struct {
    family_tally families[MAX_FAMILIES];
    unsigned long faults;
    double share_of_tolerance;
    double longest;
} tally;

static int usage(void) {
    (void)fputs("usage: reliability [--unsolved | --bits] [SET[/FAMILY]] [COUNT [FIRST SEED]]\n"
                "       reliability --show SET SEED\n"
                "Faults are always listed. With no name, every set runs, with 10000 seeds each.\n"
                "  --unsolved  also list refusals, fallbacks and other solutions\n"
                "  --bits      only a line a seed: status, steps, pieces, a hash of the answer\n"
                "  --show      print one problem in full\n",
                stderr);
    for (const random_set *set = random_sets; set->name != NULL; set++) {
        (void)fprintf(stderr, "%s:", set->name);
        for (size_t i = 0; i < set->family_count; i++) {
            (void)fprintf(stderr, " %s", set->families[i].name);
        }
        (void)fputc('\n', stderr);
    }
    return 2;
}

static bool read_number(const char *text, uint64_t *out) {
    char *end = NULL;
    *out = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && *end == '\0' && *out < INT64_MAX;
}

static bool read_request(char **words, request *r) {
    static const char *const options[] = {
        [LIST_UNSOLVED] = "--unsolved", [LIST_BITS] = "--bits", [LIST_PROBLEM] = "--show"};
    *r = (request){.count = 10000};
    for (listing l = LIST_UNSOLVED; l <= LIST_PROBLEM && *words != NULL; l++) {
        r->listing = strcmp(*words, options[l]) == 0 ? l : r->listing;
    }
    words += r->listing != LIST_FAULTS;
    if (*words != NULL && find_random_seeds(*words, 0).set != NULL) {
        r->name = *words++;
    }
    if (r->listing == LIST_PROBLEM) {
        r->count = 1;
        if (r->name == NULL || *words == NULL) {
            return false;
        }
    } else if (*words != NULL && !read_number(*words++, &r->count)) {
        return false;
    }
    return *words == NULL || (read_number(words[0], &r->first) && words[1] == NULL);
}

static void list(listing l, const random_set *set, uint64_t seed, const random_outcome *o) {
    if (l == LIST_BITS) {
        printf("%s %" PRIu64 ": status %d, %zu steps, %zu pieces, %016" PRIx64 "\n", set->name,
               seed, (int)o->status, o->steps, o->pieces, o->hash);
    } else if (l == LIST_PROBLEM || is_fault(o->verdict) ||
               (l == LIST_UNSOLVED && o->verdict != VERDICT_SOLVED)) {
        printf("%s/%s %" PRIu64 ": %s, tolerance %g, ", set->name,
               set->families[seed % set->family_count].name, seed, verdict_name(o->verdict),
               o->tolerance);
        if (o->status == BLUES_OK) {
            printf("max |u| %.2g, and relative to that, error %.2g, estimate %.2g\n", o->size,
                   o->error / o->size, o->estimate / o->size);
        } else {
            printf("%s: %s\n", blues_status_text(o->status), o->message);
        }
    }
}

static double thread_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void record(const random_outcome *o, double seconds, family_tally *family, tally *t) {
    family->verdicts[o->verdict]++;
    family->refusals[o->status] += o->verdict == VERDICT_REFUSED;
    family->seconds += seconds;
    t->longest = fmax(t->longest, seconds);
    t->faults += is_fault(o->verdict);
    if (o->verdict == VERDICT_SOLVED || o->verdict == VERDICT_OTHER_SOLUTION) {
        t->share_of_tolerance = fmax(t->share_of_tolerance, o->error / (o->tolerance * o->size));
    }
}

// Solves on every core, and then reports in the order of the seeds.
static void run_batch(listing l, random_seeds seeds, uint64_t count, tally *t) {
    static random_outcome outcomes[BATCH];
    static double seconds[BATCH];
#pragma omp parallel for schedule(dynamic)
    for (uint64_t i = 0; i < count; i++) {
        const double start = thread_seconds();
        outcomes[i] = solve_random_problem(seeds.set, seeds.first + i * seeds.stride,
                                           l == LIST_PROBLEM ? stdout : NULL);
        seconds[i] = thread_seconds() - start;
    }
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t seed = seeds.first + i * seeds.stride;
        record(&outcomes[i], seconds[i], &t->families[seed % seeds.set->family_count], t);
        list(l, seeds.set, seed, &outcomes[i]);
    }
}

static void print_row(const char *name, const family_tally *row) {
    printf("%-18s", name);
    for (verdict v = 0; v < VERDICT_COUNT; v++) {
        printf("  %*lu", (int)strlen(verdict_name(v)), row->verdicts[v]);
    }
    printf("  %7.1f\n", row->seconds);
}

static void print_tally(const random_set *set, const tally *t) {
    family_tally all = {0};
    printf("%-18s", set->name);
    for (verdict v = 0; v < VERDICT_COUNT; v++) {
        printf("  %s", verdict_name(v));
    }
    printf("  seconds\n");
    for (size_t i = 0; i < set->family_count; i++) {
        const family_tally *family = &t->families[i];
        unsigned long count = 0;
        for (verdict v = 0; v < VERDICT_COUNT; v++) {
            all.verdicts[v] += family->verdicts[v];
            count += family->verdicts[v];
        }
        for (int status = 0; status < MAX_STATUSES; status++) {
            all.refusals[status] += family->refusals[status];
        }
        all.seconds += family->seconds;
        if (count > 0) {
            print_row(set->families[i].name, family);
        }
    }
    print_row("all", &all);
    for (int status = 0; status < MAX_STATUSES; status++) {
        if (all.refusals[status] > 0) {
            printf("refused, %s: %lu\n", blues_status_text((blues_status_t)status),
                   all.refusals[status]);
        }
    }
    printf("largest error of a solution: %.2f of its tolerance\n"
           "longest problem: %.2f s\n\n",
           t->share_of_tolerance, t->longest);
}

static unsigned long count_faults(const request *r, const char *name) {
    random_seeds seeds = find_random_seeds(name, r->first);
    // A seed belongs to its set, so --show must not move on to the family's next one.
    seeds.first = r->listing == LIST_PROBLEM ? r->first : seeds.first;
    tally t = {0};
    for (uint64_t i = 0; i < r->count; i += BATCH) {
        run_batch(r->listing, seeds, r->count - i < BATCH ? r->count - i : BATCH, &t);
        seeds.first += BATCH * seeds.stride;
    }
    if (r->listing < LIST_BITS) {
        print_tally(seeds.set, &t);
    }
    return t.faults;
}

int main(int argc, char **argv) {
    request r;
    if (argc < 1 || !read_request(argv + 1, &r)) {
        return usage();
    }
    (void)setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    unsigned long faults = r.name != NULL ? count_faults(&r, r.name) : 0;
    for (const random_set *set = random_sets; r.name == NULL && set->name != NULL; set++) {
        faults += count_faults(&r, set->name);
    }
    return faults == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
