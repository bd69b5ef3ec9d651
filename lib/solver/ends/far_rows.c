// The conditions at a far cut. Each says what holds at infinity: a limit, a derivative of 0, or an
// equation at rest. Which of them are imposed follows from an ordered Schur form: one for each mode
// that does not decay and that some such condition sees. So no end state need be known, and the
// rows have exact slopes by the unknown constants.
#include "solver/ends/far.h"

#include "solver/base/tuning.h"

#include <string.h>

// The candidates are numbered: the limits, then the states, then the equations.
static int candidate_count(const bl_end *end) {
    const bl_shape *shape = end->both->task.shape;
    return end->far.limit_count + shape->states + shape->components;
}

// Needs the equations evaluated at the states. Returns false in *is_true for one that need not
// hold.
static blues_status_t eval_candidate(const bl_end *end, int candidate, const double *states,
                                     double *value, double *slopes, bool *is_true) {
    const bl_shape *shape = end->both->task.shape;
    const bl_equations *equations = &end->both->task.bvp->equations;
    const int *degrees = bl_far_degrees(end);
    const int state = candidate - end->far.limit_count;
    *is_true = true;
    if (state < 0) {
        return bl_eval_condition(end->both, end->far.limits[candidate], NULL, states, value,
                                 slopes);
    }
    memset(slopes, 0, (size_t)shape->states * sizeof *slopes);
    if (state < shape->states) {
        const bl_variable of = bl_state(shape, state);
        *is_true = of.derivative > 0 && of.derivative > degrees[of.unknown];
        *value = states[state];
        slopes[state] = 1;
        return BLUES_OK;
    }
    *value = end->both->point.values[state - shape->states];
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_variable of = shape->of_variable[equations->entries[k].variable];
        if (equations->entries[k].equation != state - shape->states) {
            continue;
        }
        if (of.state >= 0) {
            slopes[of.state] = end->both->point.slopes[k];
        } else {
            *is_true = *is_true && of.derivative > degrees[of.unknown] &&
                       !bl_is_auxiliary(shape, of.unknown);
        }
    }
    return BLUES_OK;
}

typedef struct {
    bl_end *end;
    double states[BL_STATE_ROOM];
    // The size of each state in the Schur form.
    double units[BL_STATE_ROOM];
    // Whether the Schur form was found, and how many of its vectors are in view.
    bool has_modes;
    int modes;
    // The rows chosen, and how many of them see something new in those modes.
    int count;
    int rank;
} choice;

static double dot(int n, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

// By Gram and Schmidt's method, on what each row sees of the modes.
static blues_status_t sees_more(choice *c, int candidate, bool *out) {
    const bl_far_point *point = &c->end->both->point;
    const int n = c->end->both->task.shape->states;
    double value = 0;
    double row[BL_STATE_ROOM];
    BL_TRY(eval_candidate(c->end, candidate, c->states, &value, row, out));
    if (!*out) {
        return BLUES_OK;
    }
    double largest = 0;
    for (int s = 0; s < n; s++) {
        row[s] *= c->units[s];
        largest = bl_greater(fabs(row[s]), largest);
    }
    double *view = point->views + (ptrdiff_t)c->rank * n;
    for (int i = 0; i < c->modes; i++) {
        view[i] =
            (c->has_modes ? dot(n, row, point->vectors + (ptrdiff_t)i * n) : row[i]) / largest;
    }
    for (const double *former = point->views; former < view; former += n) {
        const double shared = dot(c->modes, view, former);
        for (int i = 0; i < c->modes; i++) {
            view[i] -= shared * former[i];
        }
    }
    const double size = sqrt(dot(c->modes, view, view));
    *out = size > bl_tuning.least_view;
    for (int i = 0; *out && i < c->modes; i++) {
        view[i] /= size;
    }
    c->rank += *out;
    return BLUES_OK;
}

// Adds rows until they see all they can of the modes whose exponents exceed `least`.
static blues_status_t add_rows(choice *c, double least) {
    short *rows = c->end->far.rows;
    const int states = c->end->both->task.shape->states;
    bool is_new = false;
    const int modes = c->has_modes ? bl_far_select(c->end, least) : least < 0 ? states : 0;
    if (modes == c->modes) {
        return BLUES_OK;
    }
    c->modes = modes;
    c->rank = 0;
    for (int i = 0; i < c->count; i++) {
        BL_TRY(sees_more(c, rows[i], &is_new));
    }
    for (int candidate = 0;
         c->rank < c->modes && c->count < states && candidate < candidate_count(c->end);
         candidate++) {
        BL_TRY(sees_more(c, candidate, &is_new));
        if (is_new) {
            rows[c->count++] = (short)candidate;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_far_choose_rows(bl_end *end, double z, const double *jet, bool found,
                                  bl_row_counts *out) {
    const bl_shape *shape = end->both->task.shape;
    choice c;
    c.end = end;
    c.count = 0;
    c.modes = 0;
    c.has_modes = found && bl_far_decompose(end);
    const double distance = bl_far_distance(end, z);
    for (int s = 0; s < shape->states; s++) {
        c.states[s] = jet[shape->variable_of_state[s]];
        c.units[s] = bl_far_unit(end, s, distance, distance) *
                     (c.has_modes ? end->both->point.balance[s] : 1);
    }
    BL_TRY(add_rows(&c, bl_tuning.exponential_exponent));
    out->growing = c.count;
    BL_TRY(add_rows(&c, -bl_tuning.neutral_exponent));
    out->natural = c.count;
    out->essential = (int)fmin(c.count, out->growing + end->far.carried_count);
    BL_TRY(c.count < end->outline.rows ? add_rows(&c, -INFINITY) : BLUES_OK);
    end->far.row_count = c.count;
    return BLUES_OK;
}

blues_status_t bl_far_eval(bl_end *end, const double *states, double *values, double *slopes) {
    const bl_ends *ends = end->both;
    const bl_shape *shape = ends->task.shape;
    double jet[BL_JET_ROOM];
    double whole[BL_STATE_ROOM];
    bl_jet_of_states(shape, ends->frame.bases, states, jet);
    for (int s = 0; s < shape->states; s++) {
        whole[s] = jet[shape->variable_of_state[s]];
    }
    bool is_evaluated = false;
    for (int i = 0; i < end->outline.rows; i++, slopes += shape->states) {
        const int candidate = end->far.rows[i];
        bool is_true = false;
        if (candidate >= end->far.limit_count + shape->states && !is_evaluated) {
            BL_TRY(bl_far_evaluate(end, end->cut, jet));
            is_evaluated = true;
        }
        BL_TRY(eval_candidate(end, candidate, whole, &values[i], slopes, &is_true));
        // What adding the bases rounded away.
        for (int c = 0; c < shape->components; c++) {
            const int s = shape->first_state[c];
            values[i] += slopes[s] * (states[s] - (whole[s] - ends->frame.bases[c]));
        }
    }
    return BLUES_OK;
}
