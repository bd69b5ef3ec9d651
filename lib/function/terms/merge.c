// Curing cancellation between nearby rates by expanding them about a common one.
#include "function/terms/collected.h"

// Rates are merged when gap x width, or gap / decay, is within a reach. These are tried in turn.
static const double REACHES[] = {0x1p-20, 0x1p-10, 0x1p-7, 0x1p-5, 0x1p-3, 0.3, 1, 4};
// A wider gap / decay would make the series too long.
static const double WIDEST_RATIO = 0.3;
// A merged formula is longer, and has to earn that.
static const double LEAST_GAIN = 3;
// An exponential that changes this little is folded into the series that multiplies it.
static const double THIN = 0x1p-3;

typedef struct {
    bl_span span;
    double reach;
    // The rates that others have been or may be merged into.
    bl_terms *bases;
    bl_terms *out;
    // Adds up the gaps that were closed, to tell one way of merging from another.
    double closed_gaps;
} merger;

static double common_decay(const merger *m, const bl_term *group, bl_cdd base) {
    const bool same_way = (group->rate.re.hi > 0) == (base.re.hi > 0);
    const double decay = bl_lesser(bl_term_decay(group, m->span), fabs(base.re.hi));
    return same_way ? bl_greater(decay, 0) : 0;
}

static bool within_reach(const merger *m, const bl_term *group, bl_cdd base) {
    const double gap = fabs(group->rate.re.hi - base.re.hi) + fabs(group->rate.im.hi - base.im.hi);
    return gap * (m->span.right - m->span.left) <= m->reach ||
           gap <= bl_lesser(m->reach, WIDEST_RATIO) * common_decay(m, group, base);
}

static blues_status_t choose_base(merger *m, const bl_term *group, bl_cdd *base) {
    *base = bl_cdd_of(bl_dd_of(0));
    for (size_t i = 0; !within_reach(m, group, *base); i++) {
        if (i == m->bases->count) {
            const bl_cdd real = bl_cdd_of(group->rate.re);
            *base = within_reach(m, group, real) ? real : group->rate;
            return bl_terms_push(m->bases, (bl_term){.rate = *base});
        }
        *base = m->bases->items[i].rate;
    }
    return BLUES_OK;
}

static blues_status_t merge_group(merger *m, size_t count, const bl_term *group) {
    bl_cdd base = group->rate;
    if (bl_term_fades(group, m->span)) {
        BL_TRY(choose_base(m, group, &base));
    }
    const size_t before = m->out->count;
    if (!bl_same_rate(&base, &group->rate)) {
        BL_TRY(bl_group_rebase(count, group, base, common_decay(m, group, base),
                               m->span.right - m->span.left, m->out));
    }
    if (m->out->count == before) {
        return bl_terms_append(m->out, count, group);
    }
    m->closed_gaps += bl_cdd_magnitude(bl_cdd_sub(base, group->rate));
    return BLUES_OK;
}

// Slow rates go first, so that merging never overstates how fast a sum decays.
static blues_status_t merge_within(merger *m, double reach, const bl_terms *terms) {
    const bl_term *items = terms->items;
    m->reach = reach;
    m->bases->count = 0;
    m->out->count = 0;
    m->closed_gaps = 0;
    for (size_t end = terms->count, first = end; end > 0; end = first) {
        while (first > 0 && bl_same_rate(&items[first - 1].rate, &items[end - 1].rate)) {
            first--;
        }
        if (items[first].rate.re.hi <= 0) {
            BL_TRY(merge_group(m, end - first, items + first));
        }
    }
    for (size_t i = 0, length = 0; i < terms->count; i += length) {
        length = bl_group_length(terms->count - i, items + i);
        if (items[i].rate.re.hi > 0) {
            BL_TRY(merge_group(m, length, items + i));
        }
    }
    return BLUES_OK;
}

static blues_status_t replace(bl_terms *terms, const bl_terms *with) {
    terms->count = 0;
    return bl_terms_append(terms, with->count, with->items);
}

static bool has_thin_series(const bl_terms *terms, bl_span span) {
    for (size_t i = 0; i < terms->count; i++) {
        const double change = bl_cdd_magnitude(terms->items[i].rate) * (span.right - span.left);
        if (terms->items[i].power > BL_MAX_ORDER && change > 0 && change <= THIN) {
            return true;
        }
    }
    return false;
}

static blues_status_t fold_thin_series(merger *m, bl_terms *terms, bl_condition *condition) {
    BL_TRY(merge_within(m, THIN, terms));
    BL_TRY(bl_terms_collect(m->out, m->span));
    *condition = bl_terms_condition(m->out, m->span);
    return replace(terms, m->out);
}

static blues_status_t try_reaches(merger *m, bl_terms *terms, bl_terms *best,
                                  bl_condition *condition) {
    bool improved = false;
    double tried = 0;
    for (size_t i = 0; i < sizeof REACHES / sizeof *REACHES && condition->loss > BL_HARMLESS_LOSS;
         i++) {
        BL_TRY(merge_within(m, REACHES[i], terms));
        if (m->closed_gaps == tried) {
            continue;
        }
        tried = m->closed_gaps;
        BL_TRY(bl_terms_collect(m->out, m->span));
        const bl_condition merged = bl_terms_condition(m->out, m->span);
        if (merged.loss * LEAST_GAIN <= condition->loss && merged.loss < INFINITY) {
            BL_TRY(replace(best, m->out));
            *condition = merged;
            improved = true;
        }
    }
    return improved ? replace(terms, best) : BLUES_OK;
}

blues_status_t bl_terms_merge(bl_terms *terms, bl_span span, bl_condition *condition) {
    const bool thin = has_thin_series(terms, span);
    if (!thin && condition->loss <= BL_HARMLESS_LOSS) {
        return BLUES_OK;
    }
    bl_scratch scratch[3];
    merger m = {
        .span = span, .bases = bl_scratch_start(&scratch[0]), .out = bl_scratch_start(&scratch[1])};
    bl_terms *best = bl_scratch_start(&scratch[2]);
    blues_status_t status = thin ? fold_thin_series(&m, terms, condition) : BLUES_OK;
    if (status == BLUES_OK) {
        status = try_reaches(&m, terms, best, condition);
    }
    bl_terms_release(m.bases);
    bl_terms_release(m.out);
    bl_terms_release(best);
    return status;
}
