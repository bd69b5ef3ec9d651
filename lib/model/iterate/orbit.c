// Euler's implicit method, extrapolated (Hairer and Wanner, Solving Ordinary Differential Equations
// II). It takes stiff and implicit equations of any order, and keeps every conserved total.
#include "model/iterate/orbit.h"

#include "function/evaluate/evaluate.h"

#include <float.h>
#include <string.h>

enum { COLUMNS = 6, MOST_CORRECTIONS = 8, MOST_REJECTIONS = 12, FEW_STOPS = 256 };

static const double TOLERANCE = 1e-9;
static const double CORRECTED = 1e-14;
// A step that moves each variable by less than this share of its size has come to rest.
static const double STILL = 1e-12;
// A variable counts as at least these shares of the largest, and of its own largest so far. The
// second is small, so that a solution does not step across a state that it only approaches.
static const double LEAST_SHARE = 1e-6;
static const double OWN_SHARE = 1e-4;
// A long step would damp an oscillation unseen, so steps start far too short and grow gradually.
static const double FIRST_STEP = 1e-18;
static const double LONGEST_STEP = 1e60;
static const double MOST_GROWTH = 4;
static const double MOST_SHRINKING = 0.05;

static blues_status_t add_stops(bl_orbit *m, const blues_function_t *f) {
    for (size_t i = 0; i <= f->piece_count; i++) {
        const double time = m->ode->direction * f->edges[i];
        BL_TRY(isfinite(time) && time > m->time ? bl_doubles_push(&m->stops, time) : BLUES_OK);
    }
    return BLUES_OK;
}

static void restart(bl_orbit *m) {
    m->step = fmax(FIRST_STEP, 1024 * DBL_EPSILON * fabs(m->time));
}

blues_status_t bl_orbit_start(bl_ode *ode, const bl_dd *jet, bl_orbit *orbit) {
    orbit->ode = ode;
    orbit->time = ode->direction * ode->origin;
    restart(orbit);
    for (int v = 0; v < ode->size; v++) {
        orbit->jet[v] = jet[v].hi;
        orbit->scales[v] = fabs(jet[v].hi);
    }
    for (int e = 0; e < ode->unknowns; e++) {
        BL_TRY(add_stops(orbit, ode->sources[e]));
    }
    for (size_t i = 0; i < ode->coefficient_count; i++) {
        BL_TRY(add_stops(orbit, ode->coefficients[i].function));
    }
    for (size_t i = 0; i < ode->point_terms.count; i++) {
        BL_TRY(bl_doubles_push(&orbit->stops, ode->direction * ode->point_terms.items[i].place));
    }
    bl_doubles_sort_unique(&orbit->stops);
    return bl_tape_compile(&ode->graph, ode->unknowns, ode->n, &orbit->tape);
}

void bl_orbit_release(bl_orbit *orbit) {
    bl_tape_release(&orbit->tape);
    free(orbit->stops.items);
}

// Sets the rows of Newton's method for the highest derivatives, which move the jet by `reach`.
static void linearise(const bl_orbit *m, double z, const double *jet, const double *reach,
                      bl_row *a) {
    const bl_ode *s = m->ode;
    const double inside = fmin(fmax(z, s->domain.left), s->domain.right);
    double values[BL_MAX_DEGREE];
    double slopes[BL_MAX_DEGREE * BL_JET_SIZE];
    // With no callback, a tape cannot fail.
    (void)bl_tape_run(&m->tape, 1, &inside, jet, values, slopes);
    for (int e = 0; e < s->unknowns; e++) {
        memset(a[e], 0, (size_t)s->unknowns * sizeof(bl_dd));
        double source = 0;
        if (z == inside) {
            bl_piece_eval(s->sources[e], bl_function_find(s->sources[e], z), 0, 0, 1, &z, &source);
        }
        a[e][s->unknowns] = bl_dd_of(source - values[e]);
    }
    for (size_t k = 0; k < m->tape.entry_count; k++) {
        const bl_entry entry = m->tape.entries[k];
        int owner = entry.variable - s->size;
        for (int c = 0; owner < 0; c++) {
            owner = entry.variable < s->firsts[c + 1] ? c : owner;
        }
        a[entry.equation][owner].hi += isfinite(slopes[k]) ? slopes[k] * reach[entry.variable] : 0;
    }
}

// Moves the jet on by h, to z. False if Newton's method does not converge.
static bool euler_step(const bl_orbit *m, double z, double h, double *jet) {
    const bl_ode *s = m->ode;
    double reach[BL_JET_SIZE];
    for (int c = 0; c < s->unknowns; c++) {
        int above = s->size + c;
        reach[above] = 1;
        for (int v = s->firsts[c + 1] - 1; v >= s->firsts[c]; above = v--) {
            jet[v] += h * jet[above];
            reach[v] = h * reach[above];
        }
    }
    for (int correction = 0; correction < MOST_CORRECTIONS; correction++) {
        bl_row a[BL_MAX_DEGREE];
        bl_dd x[BL_MAX_DEGREE];
        int pivots[BL_MAX_DEGREE];
        linearise(m, z, jet, reach, a);
        bool is_done = bl_dense_solve(s->unknowns, s->unknowns, a, x, pivots) == s->unknowns;
        for (int c = 0; c < s->unknowns; c++) {
            jet[s->size + c] += x[c].hi;
            for (int v = s->firsts[c]; v < s->firsts[c + 1]; v++) {
                const double change = reach[v] * x[c].hi;
                jet[v] += change;
                is_done &=
                    change * change <= CORRECTED * (jet[v] * jet[v] + m->scales[v] * m->scales[v]);
            }
        }
        if (is_done) {
            return true;
        }
    }
    return false;
}

// Sets `out` to the jet at time `end`, and returns its error in tolerances.
static double extrapolate(const bl_orbit *m, double end, double *out) {
    const bl_ode *s = m->ode;
    double table[COLUMNS][BL_JET_SIZE];
    for (int j = 0; j < COLUMNS; j++) {
        const double h = (end - m->time) / (j + 1);
        memcpy(table[j], m->jet, sizeof m->jet);
        for (int i = j; i >= 0; i--) {
            // Just short of the end, where a source may jump.
            const double time = i > 0 ? end - i * h : nextafter(end, m->time);
            if (!euler_step(m, s->direction * time, s->direction * h, table[j])) {
                return INFINITY;
            }
        }
        for (int k = j - 1; k >= 0; k--) {
            for (int v = 0; v < s->size + s->unknowns; v++) {
                table[k][v] = table[k + 1][v] + (table[k + 1][v] - table[k][v]) * (k + 1) / (j - k);
            }
        }
    }
    memcpy(out, table[0], sizeof table[0]);
    double largest = DBL_MIN;
    double error = 0;
    for (int v = 0; v < s->size; v++) {
        largest = fmax(largest, fmax(m->scales[v], fabs(out[v])));
    }
    for (int v = 0; v < s->size; v++) {
        const double least = fmax(LEAST_SHARE * largest, OWN_SHARE * m->scales[v]);
        const double scale = fmax(least, fmax(fabs(m->jet[v]), fabs(out[v])));
        error += fabs(out[v] - table[1][v]) / scale;
    }
    return isnan(error) ? INFINITY : error / TOLERANCE;
}

// The point terms make the derivatives just below the highest jump.
static void strike(bl_orbit *m, double z) {
    const bl_ode *s = m->ode;
    bl_row a[BL_MAX_DEGREE] = {{{0, 0}}};
    bl_dd jet[BL_JET_SIZE];
    for (int v = 0; v < BL_JET_SIZE; v++) {
        jet[v] = bl_dd_of(m->jet[v]);
    }
    bl_ode_evaluate(s, z, jet, true);
    for (int e = 0; e < s->unknowns; e++) {
        memcpy(a[e], s->at[s->n[e]].gradient + s->size, (size_t)s->unknowns * sizeof(bl_dd));
    }
    for (size_t i = 0; i < s->point_terms.count; i++) {
        const bl_point_term *term = &s->point_terms.items[i];
        if (term->place == z) {
            bl_dd *mass = &a[term->equation][s->unknowns];
            *mass = bl_add_product(*mass, term->weight, s->at[term->factor].value);
        }
    }
    int pivots[BL_MAX_DEGREE];
    bl_dense_solve(s->unknowns, s->unknowns, a, jet, pivots);
    for (int c = 0; c < s->unknowns; c++) {
        m->jet[s->firsts[c + 1] - 1] += s->direction * jet[c].hi;
    }
}

static void step(bl_orbit *m) {
    const double stop = bl_orbit_is_free(m) ? INFINITY : m->stops.items[m->next_stop];
    double jet[BL_JET_SIZE];
    double end = m->time;
    double error = INFINITY;
    // From rest, the relative error of a first step may not fall with its length.
    for (int rejections = 0; error > 1 && rejections < MOST_REJECTIONS; rejections++) {
        end = fmin(m->time + m->step, stop);
        error = extrapolate(m, end, jet);
        const double factor = fmax(MOST_SHRINKING, 0.9 * pow(error, -1.0 / COLUMNS));
        // A step that a stop has cut short says nothing against a longer one.
        const double kept = error <= 1 && end == stop ? m->step : 0;
        m->step = fmax(kept, (end - m->time) * fmin(factor, MOST_GROWTH));
    }
    m->is_lost = isinf(error) || end == m->time || m->step > LONGEST_STEP;
    if (m->is_lost) {
        return;
    }
    m->time = end;
    memcpy(m->jet, jet, sizeof jet);
    if (end == stop) {
        strike(m, m->ode->direction * stop);
        if (m->stops.count - m->next_stop++ <= FEW_STOPS) {
            restart(m);
        }
    }
}

// Steps far longer than the solution needs would only add up rounding along a conserved total.
void bl_orbit_follow(bl_orbit *orbit, int steps, double *average) {
    const double start = orbit->time;
    const size_t bytes = (size_t)orbit->ode->size * sizeof *average;
    memcpy(average, orbit->jet, bytes);
    double last_move = 0;
    for (int i = 0; i < steps; i++) {
        const bl_orbit before = *orbit;
        step(orbit);
        if (orbit->is_lost) {
            return;
        }
        const double share = (orbit->time - before.time) / (orbit->time - start);
        const double z = orbit->ode->direction * orbit->time;
        const bool is_inside = z >= orbit->ode->domain.left && z <= orbit->ode->domain.right;
        double move = 0;
        for (int v = 0; v < orbit->ode->size; v++) {
            orbit->scales[v] = fmax(orbit->scales[v], fabs(orbit->jet[v]));
            orbit->inside[v] = is_inside ? orbit->scales[v] : orbit->inside[v];
            average[v] += share * (orbit->jet[v] - average[v]);
            move =
                fmax(move, fabs(orbit->jet[v] - before.jet[v]) / fmax(orbit->scales[v], DBL_MIN));
        }
        if (bl_orbit_is_free(orbit) && move < last_move && move <= STILL) {
            memcpy(average, orbit->jet, bytes);
            return;
        }
        last_move = move;
    }
}
