// The modes about a far end's rest state: how many rows they call for, and how soon they fade.
#include "solver/ends/far.h"

#include "solver/base/tuning.h"

// A root or a quotient may have no slope at the rest state itself.
static void nudge(const bl_end *end, double *jet) {
    const bl_shape *shape = end->both->task.shape;
    for (int c = 0; c < shape->components; c++) {
        jet[bl_first_variable(shape, c)] += 1e-12 * end->both->scales[c];
    }
}

static blues_status_t linearise_at_rest(const bl_end *end, double z, double *jet, bool *found) {
    bl_far_rest_jet(end, z, jet);
    BL_TRY(bl_far_linearise(end, z, jet, found));
    if (*found) {
        return BLUES_OK;
    }
    nudge(end, jet);
    return bl_far_linearise(end, z, jet, found);
}

static blues_status_t freeze_at_rest(const bl_end *end, double distance) {
    const double z = bl_far_place(end, distance);
    double jet[BL_JET_ROOM];
    bl_far_rest_jet(end, z, jet);
    BL_TRY(bl_far_freeze(end, z, jet));
    if (end->both->point.rate_count > 0) {
        return BLUES_OK;
    }
    nudge(end, jet);
    return bl_far_freeze(end, z, jet);
}

static double distance_past_core(const bl_end *end, double lengths) {
    return bl_far_distance(end, bl_core_end(end)) + lengths * end->both->frame.length;
}

// How many modes decay at a distance, or -1 if some rate is too slow to tell without being 0.
static blues_status_t count_decays(const bl_end *end, double distance, int *out) {
    const bl_far_point *point = &end->both->point;
    BL_TRY(freeze_at_rest(end, distance));
    *out = point->rate_count > 0 ? 0 : -1;
    for (int i = 0; *out >= 0 && i < point->rate_count; i++) {
        const double exponent = bl_outwards(end->side) * distance * point->rates[i].re;
        const bool is_clear = exponent == 0 || fabs(exponent) > bl_tuning.exponential_exponent;
        *out = is_clear ? *out + (exponent < 0) : -1;
    }
    return BLUES_OK;
}

// Far out, but short of where a factor such as cosh(z) overflows. Coefficients that oscillate can
// hide a decaying mode at any one place, so several are tried, unless their rates show no news.
static blues_status_t count_rows(bl_end *end, bl_row_counts *out) {
    const int places = end->both->task.bvp->equations.autonomous ? 1 : 6;
    double distance = bl_tuning.counting_distance * distance_past_core(end, 1);
    double jet[BL_JET_ROOM];
    bool found = false;
    BL_TRY(linearise_at_rest(end, bl_far_place(end, distance), jet, &found));
    while (!found && distance > distance_past_core(end, 4)) {
        distance /= 4;
        BL_TRY(linearise_at_rest(end, bl_far_place(end, distance), jet, &found));
    }
    BL_TRY(bl_far_choose_rows(end, bl_far_place(end, distance), jet, found, out));
    int first_decays = -1;
    BL_TRY(places > 1 && found ? count_decays(end, distance, &first_decays) : BLUES_OK);
    for (int i = 1; i < places; i++) {
        const double nearer = distance / sqrt(1 + i);
        int decays = -1;
        BL_TRY(first_decays >= 0 ? count_decays(end, nearer, &decays) : BLUES_OK);
        if (decays < 0 || decays != first_decays) {
            bl_row_counts counts;
            BL_TRY(linearise_at_rest(end, bl_far_place(end, nearer), jet, &found));
            BL_TRY(bl_far_choose_rows(end, bl_far_place(end, nearer), jet, found, &counts));
            *out = counts.natural < out->natural ? counts : *out;
        }
    }
    return BLUES_OK;
}

// The state is known if limits name all of it, or if what they name is at rest with the others at
// 0.
static blues_status_t check_rest(bl_end *end) {
    const bl_bvp *bvp = end->both->task.bvp;
    const bl_shape *shape = end->both->task.shape;
    const double z = bl_far_place(end, bl_tuning.counting_distance * distance_past_core(end, 1));
    double jet[BL_JET_ROOM];
    bl_far_rest_jet(end, z, jet);
    BL_TRY(bl_far_evaluate(end, z, jet));
    bool is_named = true;
    bool has_values = bvp->layout.constants == 0 && bvp->equations.autonomous;
    int restless = -1;
    for (int c = 0; c < shape->components - bvp->layout.auxiliary_components; c++) {
        is_named = is_named && end->far.limited[c] != BL_NOT_LIMITED;
        has_values = has_values && end->far.limited[c] == 0;
        restless = fabs(end->both->point.values[c]) > 0 ? c : restless;
    }
    if (has_values && restless >= 0 && bvp->problem == NULL) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the limits at %s = %g are no steady state: equation %d is off by %g there; "
                       "give them to full "
                       "precision, or leave them to be found",
                       bvp->names.variable, bvp->ends[end->side], restless + 1,
                       end->both->point.values[restless]);
    }
    const bool has_limit = end->far.limit_count > end->far.carried_count;
    const bool is_initial =
        end->both->given_count >= shape->states && isfinite(bvp->ends[!end->side]);
    end->far.is_known =
        is_named || (has_limit && !is_initial && (restless < 0 || !bvp->equations.autonomous));
    return BLUES_OK;
}

// The slowest decay among the frozen rates that shows at this distance, or INFINITY.
static double slowest_decay(const bl_end *end, double distance) {
    const bl_far_point *point = &end->both->point;
    double slowest = INFINITY;
    for (int i = 0; i < point->rate_count; i++) {
        const double decay = -bl_outwards(end->side) * point->rates[i].re;
        slowest =
            decay * distance > bl_tuning.neutral_exponent && decay < slowest ? decay : slowest;
    }
    return slowest;
}

// Walks out until the slowest mode has faded, which is where the first cut goes. A mode that starts
// to fade only late, past a turning point, sets the length.
static blues_status_t find_first_cut(bl_end *end, double *length) {
    const double depth =
        -log(bl_tuning.part_share * bl_tuning.part_share * end->both->task.tolerance);
    const double core = distance_past_core(end, 0);
    double extent = end->both->frame.length / 4;
    double fade = 0;
    double first_fade = INFINITY;
    const bool is_uniform = bl_far_rests_uniformly(end);
    bool is_frozen = false;
    while (end->far.is_known && fade < depth &&
           extent < bl_tuning.longest_first_cut * end->both->frame.length) {
        const double distance = core + 1.15 * extent;
        BL_TRY(is_frozen ? BLUES_OK : freeze_at_rest(end, distance));
        is_frozen = is_uniform;
        const double decay = slowest_decay(end, distance);
        const bool ends = isfinite(decay) && 0.299 * extent * decay > depth - fade;
        const double step = ends ? (depth - fade) / decay + 1e-3 * extent : 0.3 * extent;
        fade += isfinite(decay) ? decay * step : 0;
        extent += step;
        first_fade = fade > 1 ? bl_lesser(first_fade, extent) : first_fade;
    }
    end->far.first_extent = fade >= depth ? extent : bl_tuning.first_cut * end->both->frame.length;
    *length = fmax(*length, fade >= depth && first_fade > 0.25 * extent ? first_fade : 0);
    return BLUES_OK;
}

static blues_status_t outline_modes(bl_end *end) {
    bl_outline *outline = &end->outline;
    const bl_far_point *point = &end->both->point;
    const double distance = distance_past_core(end, 0) + end->far.first_extent / 2;
    BL_TRY(freeze_at_rest(end, distance));
    outline->mode_decay = slowest_decay(end, distance);
    for (int i = 0; i < point->rate_count && end->far.is_known; i++) {
        if (point->rates[i].im >= 0 && outline->rate_count < BL_OUTLINE_RATES) {
            outline->rates[outline->rate_count++] = point->rates[i];
        }
    }
    return BLUES_OK;
}

blues_status_t bl_far_survey(bl_end *end, double *length, bl_row_counts *out) {
    BL_TRY(check_rest(end));
    BL_TRY(find_first_cut(end, length));
    BL_TRY(outline_modes(end));
    return count_rows(end, out);
}
