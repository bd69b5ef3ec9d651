// What a far cut neglects. Beyond it each component is taken to be a constant, or a polynomial if
// it grows. The true solution's deviation from that is followed outwards in a few long steps of the
// linearly implicit Euler method, which lands on the rest state for fast modes of either sign, and
// sums the drift of slow ones.
#include "solver/ends/far.h"

#include "core/linear.h"
#include "solver/base/tuning.h"

#include <string.h>

typedef struct {
    bl_end *end;
    // The polynomials' jet at the cut.
    double taylor[BL_JET_ROOM];
    double distance;
    // The size of each state at that distance, and the deviation in those units.
    double units[BL_STATE_ROOM];
    double deviation[BL_STATE_ROOM];
    // The length over which the modes vary, as a share of the distance.
    double mode_share;
    // The relative size of the largest deviation, of all the steps together, and of the last two.
    double largest;
    double travelled;
    double steps[2];
} walk;

// Whether a variable belongs to the polynomials.
static bool is_kept(const bl_end *end, bl_variable of) {
    return of.derivative == 0 || of.derivative <= bl_far_degrees(end)[of.unknown];
}

static void move_to(walk *w, double distance) {
    w->distance = distance;
    for (int s = 0; s < w->end->both->task.shape->states; s++) {
        w->units[s] = bl_far_unit(w->end, s, distance, distance);
    }
}

static void find_jet(const walk *w, double *jet) {
    const bl_shape *shape = w->end->both->task.shape;
    memcpy(jet, w->taylor, (size_t)shape->variables * sizeof *jet);
    for (int c = 0; c < shape->components; c++) {
        const int degree = bl_far_degrees(w->end)[c];
        if (degree > 0) {
            bl_shift_taylor(degree + 1, bl_far_place(w->end, w->distance) - w->end->cut,
                            jet + bl_first_variable(shape, c));
        }
    }
    for (int s = 0; s < shape->states; s++) {
        jet[shape->variable_of_state[s]] += w->deviation[s] * w->units[s];
    }
}

static double relative_size(const walk *w, const double *deviation) {
    const bl_shape *shape = w->end->both->task.shape;
    double size = 0;
    for (int s = 0; s < shape->states; s++) {
        double own = fabs(deviation[s]);
        for (int j = bl_state(shape, s).derivative; j > 0; j--) {
            own *= w->mode_share;
        }
        size = bl_greater(own, size);
    }
    return size;
}

// A limit that is imposed at the cut really holds further out, so what the walk misses of it is
// error.
static blues_status_t keep_limits(walk *w) {
    const bl_end *end = w->end;
    const bl_shape *shape = end->both->task.shape;
    double jet[BL_JET_ROOM];
    double states[BL_STATE_ROOM];
    bool moved = false;
    find_jet(w, jet);
    for (int s = 0; s < shape->states; s++) {
        states[s] = jet[shape->variable_of_state[s]];
    }
    for (int i = 0; i < end->outline.rows; i++) {
        const int candidate = end->far.rows[i];
        BL_TRY(candidate < end->far.limit_count
                   ? bl_far_meet(end, end->far.limits[candidate], states, &moved)
                   : BLUES_OK);
    }
    for (int s = 0; s < shape->states; s++) {
        w->deviation[s] += (states[s] - jet[shape->variable_of_state[s]]) / w->units[s];
    }
    return BLUES_OK;
}

// Lengthens the distance by exp(stride). The forcing is that of the start, which overstates it.
static blues_status_t take_step(walk *w, double stride, bool *found) {
    const bl_end *end = w->end;
    const bl_shape *shape = end->both->task.shape;
    const bl_far_point *point = &end->both->point;
    const int n = shape->states;
    double jet[BL_JET_ROOM];
    double change[BL_STATE_ROOM];
    find_jet(w, jet);
    BL_TRY(bl_far_linearise(end, bl_far_place(end, w->distance), jet, found));
    bool moves = false;
    for (int s = 0; *found && s < n; s++) {
        const bl_variable of = bl_state(shape, s);
        change[s] = 0;
        if (of.unknown < shape->components) {
            const double next = s + 1 < shape->first_state[of.unknown + 1]
                                    ? w->deviation[s + 1]
                                    : w->distance * point->changes[of.unknown] / w->units[s];
            change[s] = bl_outwards(end->side) * next +
                        (of.derivative - bl_far_degrees(end)[of.unknown]) * w->deviation[s];
        }
        moves = moves || change[s] != 0;
        for (int row = 0; row < n; row++) {
            point->matrix[s * n + row] = (row == s ? 1 / stride : 0) - point->matrix[s * n + row];
        }
    }
    *found = *found && (!moves || bl_linear_solve(n, point->matrix, 1, change));
    if (*found) {
        for (int s = 0; s < n; s++) {
            w->deviation[s] += change[s];
        }
        w->steps[0] = w->steps[1];
        w->steps[1] = relative_size(w, change);
        w->travelled += w->steps[1];
        w->largest = bl_greater(w->travelled, w->largest);
        move_to(w, w->distance * exp(stride));
    }
    return *found ? keep_limits(w) : BLUES_OK;
}

// A component with no limit grows if it does so as a power at the cut. True if that is news.
static bool find_degrees(bl_end *end, const double *jet) {
    const bl_shape *shape = end->both->task.shape;
    bool changed = false;
    for (int c = 0; c < shape->components; c++) {
        const double *own = jet + bl_first_variable(shape, c);
        const double power =
            bl_outwards(end->side) * bl_far_distance(end, end->cut) * own[1] / own[0];
        const bool grows = power > 0.5 && power < bl_order_of(shape, c) + 0.5 &&
                           fabs(own[0]) > 0.1 * end->both->scales[c];
        const int degree = grows ? (int)lround(power) : 0;
        if (end->far.limited[c] == BL_NOT_LIMITED && degree != bl_far_degrees(end)[c]) {
            bl_far_degrees(end)[c] = degree;
            changed = true;
        }
    }
    return changed;
}

// Finds the slowest modes at the cut, and returns how many grow as exponentials. A component that
// is exactly 0 stays so, however unstable that is.
static int read_modes(walk *w, const bl_collocation *system, double *slowest_growth) {
    bl_end *end = w->end;
    const bl_far_point *point = &end->both->point;
    const int n = system->shape->states;
    for (int i = 0; i < n * n; i++) {
        point->matrix[i] =
            system->sizes[bl_state(system->shape, i % n).unknown] > 0 ? point->matrix[i] : 0;
    }
    const bool found = bl_eigenvalues(n, point->matrix, point->exponents[0], point->exponents[1]);
    int growing = 0;
    double least = INFINITY;
    double decay = INFINITY;
    for (int i = 0, count = found ? n : 0; i < count; i++) {
        const double re = point->exponents[0][i];
        const double im = point->exponents[1][i];
        const double modulus = im != 0 ? hypot(re, im) : fabs(re);
        growing += re > bl_tuning.exponential_exponent;
        least = modulus > bl_tuning.neutral_exponent ? bl_lesser(modulus, least) : least;
        decay = -re > bl_tuning.neutral_exponent ? bl_lesser(-re, decay) : decay;
        *slowest_growth =
            re > bl_tuning.neutral_exponent ? bl_lesser(re, *slowest_growth) : *slowest_growth;
    }
    w->mode_share = isfinite(least) ? fmin(1, 1 / least) : 1;
    end->far.decay = isfinite(decay) ? decay : 1 / w->mode_share;
    return growing;
}

// Splits the jet at the cut into polynomials and a deviation. False if the cut is too short to
// tell.
static blues_status_t start_walk(walk *w, const bl_collocation *system, const double *states,
                                 double *stride, bool *is_settled) {
    bl_end *end = w->end;
    const bl_shape *shape = system->shape;
    bool found = false;
    double slowest_growth = INFINITY;
    w->mode_share = 1;
    w->travelled = w->steps[0] = w->steps[1] = 0;
    bl_jet_of_states(shape, system->frame->bases, states, w->taylor);
    BL_TRY(bl_far_linearise(end, end->cut, w->taylor, &found));
    for (int c = 0; found && c < shape->components; c++) {
        w->taylor[bl_first_variable(shape, c) + bl_order_of(shape, c)] =
            end->both->point.changes[c];
    }
    end->far.decay = 1;
    *is_settled = !found || read_modes(w, system, &slowest_growth) <= end->outline.rows;
    *is_settled = !(found && find_degrees(end, w->taylor)) && *is_settled;
    move_to(w, bl_far_distance(end, end->cut));
    *stride = fmax(bl_tuning.tail_stride, 3 / slowest_growth);
    for (int v = 0; v < shape->variables; v++) {
        const bl_variable of = shape->of_variable[v];
        const bool stays = is_kept(end, of);
        if (of.state >= 0) {
            w->deviation[of.state] = stays ? 0 : w->taylor[v] / w->units[of.state];
        }
        w->taylor[v] = stays ? w->taylor[v] : 0;
    }
    w->largest = relative_size(w, w->deviation);
    return BLUES_OK;
}

// A walk that has stopped to within rounding lies on polynomials that meet the limits. Sets *out to
// the last distance where the equations push it off them, or else to the present one if it is not
// on them yet.
static blues_status_t find_forcing(const walk *w, double stride, double farthest, double *out) {
    const bl_end *end = w->end;
    const bl_shape *shape = end->both->task.shape;
    double jet[BL_JET_ROOM];
    double states[BL_STATE_ROOM];
    double gaps[BL_STATE_ROOM];
    find_jet(w, jet);
    for (int s = 0; s < shape->states; s++) {
        const bl_variable of = bl_state(shape, s);
        states[s] = is_kept(end, of) ? jet[shape->variable_of_state[s]] : 0;
    }
    BL_TRY(bl_far_project(end, end->both->task.bvp->ends[end->side], states));
    for (int s = 0; s < shape->states; s++) {
        double *own = &jet[shape->variable_of_state[s]];
        gaps[s] = (states[s] - *own) / w->units[s];
        *own = states[s];
    }
    *out = w->distance;
    return relative_size(w, gaps) <= bl_tuning.term_noise
               ? bl_far_find_forcing(end, jet, w->distance, exp(stride), farthest, out)
               : BLUES_OK;
}

// Equations that depend on z may force the tail again at any distance. A callback is not asked
// ahead of the walk, since it fails where it is not finite.
static blues_status_t walk_out(walk *w, double stride, bool *is_settled) {
    const bl_bvp *bvp = w->end->both->task.bvp;
    const bool may_force = !bvp->equations.autonomous || bvp->densities != NULL;
    const double farthest = w->distance * (bvp->equations.has_callback ? 1e12 : 1e60);
    double forced_to = bvp->equations.has_callback ? INFINITY : 0;
    bool found = true;
    while (found && w->distance < farthest) {
        BL_TRY(take_step(w, stride, &found));
        if (!may_force && w->steps[1] <= 1e-3 * w->largest) {
            return BLUES_OK;
        }
        if (may_force && found && w->steps[1] <= bl_tuning.term_noise && w->distance > forced_to) {
            BL_TRY(find_forcing(w, stride, farthest, &forced_to));
            if (forced_to == 0) {
                return BLUES_OK;
            }
        }
    }
    const bool drifts = w->steps[1] > 0.9 * w->steps[0] && w->steps[1] > bl_tuning.term_noise;
    w->end->far.drifts = found && drifts;
    *is_settled = *is_settled && !w->end->far.drifts;
    return BLUES_OK;
}

blues_status_t bl_far_measure(bl_end *end, const bl_collocation *system, const double *x,
                              double *in_tail, double *rows) {
    const bl_shape *shape = system->shape;
    bl_far *far = &end->far;
    for (int u = 0; u < shape->unknowns; u++) {
        end->both->scales[u] = bl_scale(system, u);
    }
    const double distance = bl_far_distance(end, end->cut);
    walk w;
    w.end = end;
    double stride = 0;
    bool is_settled = true;
    far->drifts = false;
    BL_TRY(start_walk(&w, system, bl_states_at(system, x, bl_end_edge(system, end->side)), &stride,
                      &is_settled));
    BL_TRY(walk_out(&w, stride, &is_settled));
    for (int s = 0; s < shape->states; s++) {
        const bl_variable of = bl_state(shape, s);
        const bool is_limit = of.unknown < shape->components && of.derivative == 0 &&
                              bl_far_degrees(end)[of.unknown] == 0;
        far->remainders[s] = is_limit && is_settled && w.largest < 0.1
                                 ? w.deviation[s] * end->both->scales[of.unknown]
                                 : 0;
    }
    BL_TRY(bl_far_find_least_cut(end, w.taylor));
    far->error = bl_tuning.tail_margin * w.largest;
    *in_tail = is_settled && far->least_cut == end->cut ? far->error : fmax(1, far->error);

    for (int i = 0; i < end->outline.rows; i++) {
        const int row = end->side == BL_LEFT ? i : system->rows.count - end->outline.rows + i;
        rows[i] = 0;
        for (int s = 0; s < shape->first_state[shape->components]; s++) {
            rows[i] += far->error * fabs(bl_states_at(system, system->row_slopes, (size_t)row)[s]) *
                       bl_far_unit(end, s, distance, w.mode_share * distance);
        }
    }
    return BLUES_OK;
}
