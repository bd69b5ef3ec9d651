// Solutions that reach their limit as a power of z. Each equation is linear or obeys a maximum
// principle, so it has one solution, except for the kind that has none.
#include "support/judge/families.h"
#include "support/judge/scalar.h"

// A problem in the making, on y >= 1, where y counts lengths outwards.
typedef struct {
    draw *d;
    formula *y;
    // The scaled unknown and its derivatives in y.
    formula *v[3];

    int order;
    formula *n;
    formula *solution;
    bool is_forced;
    bool takes_condition;
} tail;

// A power, which may be faint beside an exponential that hides it at first.
static formula *draw_slow_solution(const tail *t) {
    formula *slow = power(t->y, -decades(t->d, -0.5, 0.8));
    if (below(t->d, 2) == 0) {
        return slow;
    }
    slow = times(signed_decades(t->d, -9, 0), slow);
    return sum(slow, call(OP_EXP, times(-decades(t->d, -0.5, 0.5), plus(-1, t->y))));
}

// v' = f, or v'' + k v' = f, whose other mode decays if k > 0.
static void zero_rate(tail *t) {
    const double k = signed_decades(t->d, -0.5, 0.5);
    t->order = 1 + below(t->d, 2);
    t->n = t->order == 1 ? t->v[1] : sum(t->v[2], times(k, t->v[1]));
    t->takes_condition = t->order == 2 && k > 0;
}

// v' + a v / y^q = f with q <= 1, or v'' - a v / y^q = f with q <= 2: just one mode decays.
static void fading_rate(tail *t) {
    t->order = 1 + below(t->d, 2);
    const double a = decades(t->d, -0.5, 1);
    const double q = t->order * (below(t->d, 2) == 0 ? 1 : between(t->d, 0.3, 1));
    t->n = sum(t->v[t->order], times(t->order == 1 ? a : -a, product(power(t->y, -q), t->v[0])));
}

// Laplace's equation outside a ball, in p + 2 dimensions.
static void radial(tail *t) {
    const double p = 0.5 * (1 + below(t->d, 8));
    t->n = sum(t->v[2], times(p + 1, product(power(t->y, -1), t->v[1])));
    t->solution = power(t->y, -p);
    t->is_forced = false;
}

// v' + c v^k = 0 or v'' - c v^k = 0, with no linear term to give a rate.
static void degenerate(tail *t) {
    t->order = 1 + below(t->d, 2);
    const int k = 2 + below(t->d, 4);
    const double p = t->order / (k - 1.0);
    t->n = sum(t->v[t->order], times(t->order == 1 ? p : -p * (p + 1), power(t->v[0], k)));
    t->solution = power(t->y, -p);
    t->is_forced = false;
}

// -v'' + c v' + v + b v^3 = f: the modes are fast, and only the forcing is slow.
static void slow_forcing(tail *t) {
    const double c = between(t->d, -2, 2);
    const double b = below(t->d, 2) == 0 ? 0 : decades(t->d, -1, 0.5);
    t->n =
        sum(sum(times(-1, t->v[2]), times(c, t->v[1])), sum(t->v[0], times(b, power(t->v[0], 3))));
}

// v' + 1 / y^q = 0 with q <= 1, so that v has no limit.
static void divergent(tail *t) {
    t->order = 1;
    t->n = sum(t->v[1], power(t->y, below(t->d, 2) == 0 ? -1 : -between(t->d, 0.6, 1)));
    t->solution = NULL;
    t->is_forced = t->takes_condition = false;
}

static blues_status_t pose_tail(scalar_problem *p) {
    static void (*const kinds[])(tail *) = {zero_rate,    zero_rate,  fading_rate, fading_rate,
                                            radial,       degenerate, degenerate,  slow_forcing,
                                            slow_forcing, divergent};
    draw *d = p->d;
    const int side = below(d, 2);
    const double outwards = 1 - 2 * side;
    tail t = {.d = d, .order = 2, .is_forced = true, .takes_condition = true};
    t.y = plus(1, coordinate(p, d->offset, outwards * d->length));
    for (int j = 0; j <= 2; j++) {
        t.v[j] = times(j == 1 ? outwards : 1, scaled_unknown(p, j, 0));
    }
    t.solution = draw_slow_solution(&t);
    kinds[below(d, sizeof kinds / sizeof *kinds)](&t);

    p->order = t.order;
    p->ends[side] = d->offset;
    p->is_unique = true;
    p->equation = times(below(d, 2) == 0 ? 1 : d->size, t.n);
    if (t.solution != NULL) {
        set_known(p, 0, t.solution);
    }
    if (t.is_forced) {
        p->equation = sum(p->equation, times(-1, substitute(p->equation, p->known.jet)));
    }
    if (t.takes_condition) {
        // With this sign, a Robin condition keeps the maximum principle.
        const bool is_robin = t.order == 2 && below(d, 2) == 0;
        add_condition(p, side, 0, 1, is_robin ? -outwards * decades(d, -1, 0.5) : 0);
    }
    return BLUES_OK;
}

void attempt_slow_tail(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_tail, d, outcome);
}
