// Sharing the conditions that are still needed between the far ends.
#include "solver/ends/far.h"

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
        BL_TRY(end->outline.infinite ? bl_far_survey(end, &length, &counts[end->side]) : BLUES_OK);
    }
    ends->frame.length = length;
    return share(ends, counts);
}
