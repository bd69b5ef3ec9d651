#include "support/harness.h"
#include "support/judge/judge.h"

#include <inttypes.h>

// Of a family's first seeds. Refusing everything would also be free of faults, and a fault could
// hide among other solutions or fallbacks, so each count is bounded. The bounds leave room for the
// few borderline seeds that another machine's rounding tips over.
static const struct {
    const char *name;
    unsigned seeds;
    int least_solved;
    int most_others;
    int most_fallbacks;
} shares[] = {
    {"release/pulses", 200, 190, 3, 1},
    {"release/fronts", 200, 199, 0, 1},
    {"release/intervals", 200, 173, 19, 3},
    {"wide/pulses", 200, 191, 4, 1},
    {"wide/intervals", 200, 170, 22, 1},
    {"wide/half-lines", 200, 186, 3, 6},
    {"wide/formula-pulses", 200, 195, 3, 1},
    {"wide/formula-fronts", 200, 199, 0, 1},
    {"wide/formula-intervals", 200, 176, 15, 3},
    {"wide/formula-half-lines", 200, 199, 2, 1},
    {"wide/tails", 200, 164, 0, 10},
    {"models/intervals", 20, 20, 0, 0},
    {"models/half-lines", 20, 20, 0, 0},
    {"models/lines", 20, 19, 0, 0},
    {"models/conditions", 20, 19, 1, 0},
    {"models/periodic", 20, 20, 0, 0},
    {"models/initial-values", 20, 20, 0, 0},
    {"models/constants", 20, 16, 1, 0},
    {"models/free-boundaries", 20, 14, 6, 0},
    {"models/stiff", 20, 19, 0, 0},
    {"models/units", 20, 17, 1, 0},
    {"models/zeros", 20, 18, 0, 0},
    {"models/eigenvalues", 20, 20, 0, 0},
    {"models/speeds", 20, 20, 0, 0},
    {"models/cycles", 20, 20, 0, 0},
};

static verdict faultless_verdict(const random_set *set, uint64_t seed) {
    const random_outcome outcome = solve_random_problem(set, seed, NULL);
    ck_assert_msg(!is_fault(outcome.verdict), "%s; see ./dev reliability --show %s %" PRIu64,
                  verdict_name(outcome.verdict), set->name, seed);
    return outcome.verdict;
}

START_TEST(a_family_has_no_fault_and_keeps_its_shares) {
    const random_seeds seeds = find_random_seeds(shares[_i].name, 0);
    int counts[VERDICT_COUNT] = {0};
    ck_assert_ptr_nonnull(seeds.set);
    for (uint64_t i = 0; i < shares[_i].seeds; i++) {
        counts[faultless_verdict(seeds.set, seeds.first + i * seeds.stride)]++;
    }
    ck_assert_msg(counts[VERDICT_SOLVED] >= shares[_i].least_solved &&
                      counts[VERDICT_OTHER_SOLUTION] <= shares[_i].most_others &&
                      counts[VERDICT_FALLBACK] <= shares[_i].most_fallbacks,
                  "%s: %d solved, %d other solutions, %d fallbacks", shares[_i].name,
                  counts[VERDICT_SOLVED], counts[VERDICT_OTHER_SOLUTION], counts[VERDICT_FALLBACK]);
}
END_TEST

START_TEST(every_family_has_its_shares) {
    size_t families = 0;
    for (const random_set *set = random_sets; set->name != NULL; set++) {
        families += set->family_count;
    }
    ck_assert_uint_eq(families, COUNT(shares));
}
END_TEST

// Seeds from far longer runs. They have tails that underflow, a source whose terms cancel, and
// second solutions close to the known one.
START_TEST(awkward_problems_have_no_fault) {
    const uint64_t seeds[] = {24663, 33644, 49532,  67014,  74804, 78405,
                              82508, 97790, 171141, 276746, 348068};
    for (size_t i = 0; i < COUNT(seeds); i++) {
        faultless_verdict(find_random_seeds("release", 0).set, seeds[i]);
    }
    // A march that runs out of doubles on the way to an infinite end; layers a thousand doubles
    // wide, or less than one; a runaway; errors that grow by 1e12, or from where a sampled source
    // is faint; and features far from 0.
    const uint64_t wide[] = {6576, 1019361, 2025649, 2050717, 2053113, 2069809, 2079525, 2194254};
    for (size_t i = 0; i < COUNT(wide); i++) {
        faultless_verdict(find_random_seeds("wide", 0).set, wide[i]);
    }
    const uint64_t models[] = {3211, 5509, 8479, 8869, 9202, 12176, 13282};
    for (size_t i = 0; i < COUNT(models); i++) {
        faultless_verdict(find_random_seeds("models", 0).set, models[i]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_family_has_no_fault_and_keeps_its_shares, 0, COUNT(shares));
    tcase_add_test(tests, every_family_has_its_shares);
    tcase_add_test(tests, awkward_problems_have_no_fault);
}
