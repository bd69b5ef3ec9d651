// SciPy's solve_bvp, run by scipy_peer.py.
#include "box.h"
#include "child.h"
#include "contender.h"

#include <math.h>
#include <string.h>

enum { STATEMENTS_SIZE = 1024 };

static child peer;

static const char *start(void) {
    return child_start((char *const[]){SCIPY_PYTHON, BENCH_DIR "/scipy_peer.py", NULL}, &peer)
               ? NULL
               : "no Python with SciPy was found when this was built (Debian: python3-scipy)";
}

static void stop(void) {
    child_stop(&peer);
}

// Statements of one equation, after those that give its names a meaning.
static void send_statements(const char *key, const bench_case *c, const char *text) {
    char whole[STATEMENTS_SIZE];
    (void)snprintf(whole, sizeof whole, "z = x; u = y[0]; du = y[1]; psi = %s; %s",
                   strstr(text, "psi") != NULL ? shape_text(&c->psi) : "0", text);
    send_text(&peer, key, whole);
}

static void send_equations(const bench_case *c) {
    const peer_system *s = system_of(c);
    double orders[MOST_UNKNOWNS];
    for (int j = 0; j < s->count; j++) {
        orders[j] = s->unknowns[j].order;
    }
    send_numbers(&peer, "orders", (size_t)s->count, orders);
    send_numbers(&peer, "parameters", 3, (const double[]){c->k, c->psi.width, c->psi.mass});
    if (c->kind == SYSTEM) {
        send_text(&peer, "highest", s->equations->highest_text);
        send_text(&peer, "jacobian", s->equations->jacobian_text);
    } else {
        send_statements("highest", c, c->equation->second_text);
        send_statements("jacobian", c, c->equation->jacobian_text);
    }
}

static void send_conditions(const box *b, int states) {
    double table[MOST_STATES * (3 + MOST_STATES)];
    size_t count = 0;
    for (const peer_condition *g = b->conditions; g < b->conditions + states; g++) {
        table[count++] = g->at;
        table[count++] = g->value;
        table[count++] = g->quartic;
        for (int i = 0; i < states; i++) {
            table[count++] = g->weights[i];
        }
    }
    send_numbers(&peer, "conditions", count, table);
}

// solve_bvp samples the equations on its nodes and takes conditions only at its ends. So a jump or
// an inner condition starts a new segment, while a kink only needs to be a node.
static bool needs_segments(const box *b, int states) {
    bool needed = b->of->psi.kind == STEP;
    for (const peer_condition *g = b->conditions; g < b->conditions + states; g++) {
        needed = needed || (g->at > b->ends[0] && g->at < b->ends[1]);
    }
    return needed;
}

static void send_segment(const box *b, int states, double from, double to, int count, bool kinked) {
    const double h = (to - from) / count;
    const long kink = kinked ? lround(fmax(1, fmin((b->breaks[0] - from) / h, count - 1))) : -1;
    for (int i = 0; i <= count; i++) {
        const double node = i == count ? to : from + i * h;
        const double z = i == kink ? b->breaks[0] : node;
        double y[MOST_STATES];
        double highest[MOST_UNKNOWNS];
        box_guess(b, z, y, highest);
        (void)fprintf(peer.requests, "%s[%.17g", i == 0 ? "[" : ",", z);
        for (int k = 0; k < states; k++) {
            (void)fprintf(peer.requests, ",%.17g", y[k]);
        }
        (void)fputs(i == count ? "]]" : "]", peer.requests);
    }
}

// Segments share a mesh. The first runs backwards, so that two tails need their nodes in one place.
static void send_guess(const box *b, int states, int intervals) {
    const int segments = needs_segments(b, states) ? b->break_count + 1 : 1;
    (void)fputs("\"guess\": [", peer.requests);
    for (int j = 0; j < segments; j++) {
        const double ends[] = {j == 0 ? b->ends[0] : b->breaks[j - 1],
                               j + 1 == segments ? b->ends[1] : b->breaks[j]};
        const bool backwards = j == 0 && segments > 1;
        send_segment(b, states, ends[backwards], ends[!backwards], intervals / segments,
                     segments == 1 && b->break_count > 0);
        (void)fputs(j + 1 < segments ? "," : "], ", peer.requests);
    }
}

// Opens a request, and returns the number of states.
static int send_problem(const box *b, const setting *s) {
    const peer_system *system = system_of(b->of);
    const int states = state_of(system, system->count);
    (void)fprintf(peer.requests, "{\"tolerance\": %.17g, ", s->tolerance);
    send_equations(b->of);
    send_conditions(b, states);
    send_guess(b, states, s->intervals);
    return states;
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    const box b = box_for(c, s->level);
    double z[MOST_POINTS];
    double y[MOST_STATES * MOST_POINTS];
    box_points(&b, z);
    const int states = send_problem(&b, s);
    send_numbers(&peer, "points", c->count, z);
    *seconds = request_solves(&peer, 1);
    receive(&peer, (size_t)states * c->count, y);
    return box_error(&b, y);
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    const box b = box_for(c, s->level);
    (void)send_problem(&b, s);
    return request_solves(&peer, repeats);
}

static const int orders[] = {3, 0};
static const int intervals[] = {150, 400, 50, 12, 1600, 0};

const contender scipy = {"solve_bvp", start, stop, solve_error, solve_time, orders, intervals};
