#include "support/judge/models/system.h"

#include <stdlib.h>

int state_index(const system_problem *p, int i) {
    int index = 0;
    for (int k = 0; k < i; k++) {
        index += p->components[k].order;
    }
    return index;
}

scalar_problem component_alone(const system_problem *p, int i, const system_answer *answer) {
    scalar_problem alone = p->frame;
    alone.known = p->components[i].known;
    for (int side = 0; side < 2; side++) {
        alone.states[side] = p->components[i].states[side];
        alone.ends[side] = answer->ends[side];
    }
    return alone;
}

component *add_unknown(system_problem *p, int order, double unit) {
    const int i = p->count++;
    p->components[i] = (component){.order = order, .unit = unit, .weight = 1};
    for (int j = 0; j <= order; j++) {
        p->components[i].known_names[j][0] = "UVWY"[i];
        p->components[i].known_names[j][1] = (char)('0' + j);
        (void)snprintf(p->names[i * JET + j], sizeof *p->names, "%c%.*s", "uvwy"[i], j, PRIMES);
    }
    return &p->components[i];
}

void set_shape(component *c, formula *shape) {
    for (int j = 0; j <= c->order; j++) {
        c->known.jet[j] = times(c->unit, derivative(shape, j));
    }
}

static formula *argument(system_problem *p, int index, double unit) {
    return times(1 / unit, symbol(p->frame.pool, index, p->names[index]));
}

formula *add_constant(system_problem *p, double known, double guess) {
    const int k = p->constant_count++;
    p->constants[k] = (constant){known, guess};
    (void)snprintf(p->names[FIRST_CONSTANT + k], sizeof *p->names, "%c", "abc"[k]);
    return argument(p, FIRST_CONSTANT + k, known);
}

formula *term(system_problem *p, int i, int j) {
    return argument(p, i * JET + j, unit_of_term(p, i, j));
}

formula *point_value(system_problem *p, int i, int j, double place) {
    const int index = FIRST_PROBE + p->probe_count;
    p->probes[p->probe_count++] = (probe){.unknown = i, .order = j, .place = place};
    const bool is_free = p->has_free_end && place == p->frame.ends[1];
    (void)snprintf(p->names[index], sizeof *p->names, is_free ? "%c%.*s(a)" : "%c%.*s(%.17g)",
                   *p->names[(ptrdiff_t)i * JET], j, PRIMES, place);
    return argument(p, index, unit_of_term(p, i, j));
}

formula *integral_of(system_problem *p, formula *integrand) {
    const int index = FIRST_PROBE + p->probe_count;
    p->probes[p->probe_count++] = (probe){.integrand = integrand};
    FILE *name = fmemopen(p->names[index], sizeof *p->names, "w");
    if (name != NULL) {
        (void)fputs("integral(", name);
        formula_print(integrand, name);
        (void)fputs(")", name);
        (void)fclose(name);
    }
    return argument(p, index, p->frame.d->length);
}

formula *with_known(system_problem *p, formula *a) {
    formula *known[FIRST_PROBE] = {0};
    for (int i = 0; i < p->count; i++) {
        const component *c = &p->components[i];
        for (int j = 0; j <= c->order; j++) {
            known[i * JET + j] = abbreviation(c->known.jet[j], c->known_names[j]);
        }
    }
    for (int k = 0; k < p->constant_count; k++) {
        known[FIRST_CONSTANT + k] = number(p->frame.pool, p->constants[k].known);
    }
    return substitute(a, known);
}

static real known_integral(system_problem *p, formula *integrand) {
    enum { PARTS = 4 };
    formula *f = with_known(p, integrand);
    const grid g = make_grid(&p->frame, NULL, 128);
    real total = 0;
    for (size_t k = 0; k + 1 < g.count; k++) {
        const real width = ((real)g.z[k + 1] - g.z[k]) / PARTS;
        for (int part = 0; part < PARTS; part++) {
            for (int n = 0; n < NODES; n++) {
                const real z = g.z[k] + (part + gauss()->t[n]) * width;
                total += width * gauss()->integral[1][NODES][n] * formula_value(f, z, NULL);
            }
        }
    }
    free(g.z);
    return total;
}

void require(system_problem *p, formula *left, double value) {
    p->conditions[p->condition_count++] = (condition){left, value};
}

void require_known(system_problem *p, formula *left) {
    real *known = p->known_arguments;
    for (int k = 0; k < p->constant_count; k++) {
        known[FIRST_CONSTANT + k] = p->constants[k].known;
    }
    for (; p->known_probes < p->probe_count; p->known_probes++) {
        const probe *q = &p->probes[p->known_probes];
        known[FIRST_PROBE + p->known_probes] =
            q->integrand != NULL
                ? known_integral(p, q->integrand)
                : formula_value(p->components[q->unknown].known.jet[q->order], q->place, NULL);
    }
    require(p, left, (double)formula_value(left, 0, known));
}
