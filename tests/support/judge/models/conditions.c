#include "support/judge/models/system.h"

static double inner_place(system_problem *p) {
    draw *d = p->frame.d;
    const double a = fmax(p->frame.ends[0], d->offset - 2 * d->length);
    return between(d, a, fmin(p->frame.ends[1], d->offset + 2 * d->length));
}

static formula *draw_point(system_problem *p, double place) {
    const int i = below(p->frame.d, p->count);
    return point_value(p, i, below(p->frame.d, p->components[i].order), place);
}

// A window makes it converge on any domain, and differ from the other integrals.
static formula *draw_integral(system_problem *p, int i) {
    draw *d = p->frame.d;
    formula *f = term(p, i, 0);
    if (below(d, 2) == 0) {
        f = sum(f, times(0.3, power(term(p, below(d, p->count), 0), 2)));
    }
    bool needs_window = isinf(p->frame.ends[1] - p->frame.ends[0]);
    for (int n = 0; n < p->probe_count; n++) {
        needs_window = needs_window || p->probes[n].integrand != NULL;
    }
    if (needs_window) {
        f = product(f, call(OP_SECH, coordinate(&p->frame, inner_place(p), d->length)));
    }
    return integral_of(p, f);
}

static formula *generalise(system_problem *p, int i, int j, int side) {
    draw *d = p->frame.d;
    const double end = p->frame.ends[side];
    const double inside = inner_place(p);
    const double weight = between(d, -0.5, 0.5);
    const int kind = below(d, 7);
    if (kind == 0) {
        return point_value(p, i, j, end + 0.3 * (inside - end));
    }
    if (kind == 1 && j == 0) {
        return draw_integral(p, i);
    }
    formula *own = point_value(p, i, j, end);
    const double other_end = isinf(p->frame.ends[1 - side]) ? inside : p->frame.ends[1 - side];
    switch (kind) {
    case 2:
        return sum(own, times(weight, draw_point(p, other_end)));
    case 3: {
        formula *first = draw_point(p, inside);
        return sum(own, times(weight, sum(first, draw_point(p, inner_place(p)))));
    }
    case 4:
        return sum(own, times(weight, draw_integral(p, below(d, p->count))));
    case 5:
        return sum(own, times(weight, product(call(OP_TANH, own), draw_point(p, inside))));
    default:
        return sum(own, times(fabs(weight), power(own, 3)));
    }
}

void draw_end_conditions(system_problem *p, bool are_general) {
    for (int side = 0; side < 2; side++) {
        const double end = p->frame.ends[side];
        for (int i = 0; i < p->count && isfinite(end); i++) {
            for (int j = 0; j < p->components[i].growing_modes[side]; j++) {
                const bool is_general = are_general && below(p->frame.d, 3) > 0;
                require_known(p,
                              is_general ? generalise(p, i, j, side) : point_value(p, i, j, end));
            }
        }
    }
}

void draw_extra_condition(system_problem *p, int i) {
    // Only the ends keep their share of a free domain.
    if (p->has_free_end) {
        const int side = below(p->frame.d, 2);
        const component *c = &p->components[i];
        const int open = c->growing_modes[side] < c->order ? side : 1 - side;
        require_known(p, point_value(p, i, c->growing_modes[open], p->frame.ends[open]));
    } else if (below(p->frame.d, 3) == 0) {
        require_known(p, draw_integral(p, i));
    } else {
        require_known(p, point_value(p, i, 0, inner_place(p)));
    }
}
