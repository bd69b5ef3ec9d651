// Sharing the conditions that are still needed between the far ends.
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

static blues_status_t refuse_count(const bl_ends *ends, int needed, const bl_row_counts *counts) {
    const bl_shape *shape = ends->task.shape;
    const int found = ends->sides[BL_LEFT].outline.rows + ends->sides[BL_RIGHT].outline.rows;
    const char *remedy =
        needed > found
            ? "add a condition at a finite place for each that is missing, such as a value "
              "or a normalisation"
            : "check the signs in the equations and the limits, or `find` a constant";
    return BL_FAIL(
        BLUES_ERROR_ILL_POSED,
        "the orders and the unknown constants call for %d conditions, but there are %d: %d at "
        "finite places, "
        "%d at -inf and %d at inf, where one counts for each mode that does not decay; %s",
        shape->states, shape->states - needed + counts[BL_LEFT].natural + counts[BL_RIGHT].natural,
        shape->states - needed, counts[BL_LEFT].natural, counts[BL_RIGHT].natural, remedy);
}

// One condition short, with no constant to blame: the slowest free mode at -inf is excluded.
static blues_status_t close_upstream(bl_ends *ends, int needed, const bl_row_counts *counts) {
    bl_end *left = &ends->sides[BL_LEFT];
    const bl_layout *layout = &ends->task.bvp->layout;
    if (!left->outline.infinite || isinf(left->outline.mode_decay) ||
        layout->constants > layout->auxiliary_constants + ends->task.choices.has_parameter) {
        return refuse_count(ends, needed, counts);
    }
    if (ends->task.choices.closure == BLUES_CLOSURE_TAIL) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the tail closure needs the kernel of one equation with constant rates at "
                       "infinity; use the "
                       "upstream closure, or give a value at an interior point");
    }
    left->outline.rows++;
    left->outline.growth = left->outline.mode_decay;
    ends->closure = BLUES_CLOSURE_UPSTREAM;
    for (int c = 0; c < layout->components; c++) {
        ends->frame.bases[c] = left->rest[ends->task.shape->first_state[c]];
    }
    return BLUES_OK;
}

// Counts about a state that is only a guess may be too low. Beside a solution that grows, a limit
// also excludes a mode that is merely outgrown, which gives a boundary layer its usual fast
// approach to the stream.
static bool may_take_more(const bl_end *end, int rows) {
    bool grows = false;
    for (int c = 0; c < end->both->task.shape->components; c++) {
        grows = grows || bl_far_degrees(end)[c] > 0;
    }
    if (end->far.limit_count == 0) {
        return !end->far.is_known && end->both->given_count > 0 &&
               !end->both->task.bvp->equations.is_linear;
    }
    return !end->far.is_known || (grows && rows <= end->far.limit_count);
}

// Rows that only a neutral mode calls for go first: a nonlinear term may make it decay after all.
// What is still too much is left for spare conditions to settle.
static blues_status_t share(bl_ends *ends, const bl_row_counts *counts) {
    const int needed = ends->task.shape->states - (ends->given_count - ends->task.choices.has_kink);
    int *rows[2] = {&ends->sides[BL_LEFT].outline.rows, &ends->sides[BL_RIGHT].outline.rows};
    int least[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_end *end = &ends->sides[side];
        *rows[side] = counts[side].natural;
        least[side] = end->kind == NULL   ? 0
                      : end->far.is_known ? counts[side].essential
                                          : end->far.carried_count;
    }
    while (*rows[BL_LEFT] + *rows[BL_RIGHT] > needed &&
           (*rows[BL_LEFT] > least[BL_LEFT] || *rows[BL_RIGHT] > least[BL_RIGHT])) {
        --*rows[*rows[BL_LEFT] - least[BL_LEFT] > *rows[BL_RIGHT] - least[BL_RIGHT] ? BL_LEFT
                                                                                    : BL_RIGHT];
    }
    for (bl_side side = BL_RIGHT + 1; side-- > BL_LEFT;) {
        if (ends->sides[side].kind != NULL &&
            may_take_more(&ends->sides[side], needed - *rows[!side])) {
            *rows[side] = (int)fmax(*rows[side], needed - *rows[!side]);
        }
    }
    const int missing = needed - *rows[BL_LEFT] - *rows[BL_RIGHT];
    if (missing > 1 || -missing > ends->given_count) {
        return refuse_count(ends, needed, counts);
    }
    return missing == 1 ? close_upstream(ends, needed, counts) : BLUES_OK;
}

static double scale_of(const bl_candidate *start, int unknown) {
    const double size = bl_candidate_size(start, unknown);
    return size > 0 ? size : 1;
}

// The count depends on the scales only through what a row can see of a mode.
bool bl_far_adopt(bl_ends *ends, const bl_candidate *start) {
    const double like_scale = 10;
    const int unknowns = ends->task.shape->unknowns;
    bool is_same = true;
    for (int u = 0; is_same && u < unknowns; u++) {
        const double ratio = scale_of(start, u) / ends->scales[u];
        is_same = ratio < like_scale && ratio > 1 / like_scale;
    }
    for (const bl_end *end = ends->sides; is_same && end < ends->sides + 2; end++) {
        is_same = !end->outline.infinite || bl_far_keeps_rest(end, start);
    }
    for (int u = 0; is_same && u < unknowns; u++) {
        ends->scales[u] = scale_of(start, u);
    }
    return is_same;
}

blues_status_t bl_far_start(bl_ends *ends, const bl_candidate *start) {
    const bl_end_task *task = &ends->task;
    const double *limits = task->bvp->ends;
    const double finite = limits[isinf(limits[BL_LEFT]) ? BL_RIGHT : BL_LEFT];
    const double span = task->core.right - task->core.left;
    ends->frame.origin = isfinite(finite) ? finite : task->core.left / 2 + task->core.right / 2;
    ends->frame.length = isnormal(finite) ? fabs(finite) : span > 0 ? span : 1;
    for (int u = 0; u < task->shape->unknowns; u++) {
        ends->scales[u] = scale_of(start, u);
    }
    BL_TRY(bl_far_reserve(ends));
    bool has_length = false;
    for (bl_end *end = ends->sides; end < ends->sides + 2; end++) {
        if (end->outline.infinite) {
            end->kind = &bl_far_kind;
            end->outline.is_far = true;
            end->far.decay = 1;
            end->far.drifts_seen = 0;
            end->far.scanned_cut = NAN;
            BL_TRY(bl_far_find_rest(end, start));
            BL_TRY(has_length ? BLUES_OK : bl_far_find_length(end, &has_length));
        }
    }
    double length = ends->frame.length;
    bl_row_counts counts[2] = {{0}};
    for (bl_end *end = ends->sides; end < ends->sides + 2; end++) {
        if (end->outline.infinite) {
            BL_TRY(check_rest(end));
            BL_TRY(find_first_cut(end, &length));
            BL_TRY(outline_modes(end));
            BL_TRY(count_rows(end, &counts[end->side]));
        }
    }
    ends->frame.length = length;
    return share(ends, counts);
}
