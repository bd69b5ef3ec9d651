// What the solver asks of a bound model.
#include "model/bind/binding.h"

#include <string.h>

static blues_status_t eval_equations(const void *context, size_t n, const double *z,
                                     const double *jets, double *values, double *slopes) {
    const bl_binding *b = context;
    if (b->foreign.callbacks != NULL) {
        BL_TRY(bl_foreign_run(&b->foreign, n, z, jets, values, slopes));
        values = values != NULL ? values + (size_t)b->folded.unknowns * n : NULL;
        slopes =
            slopes != NULL ? slopes + (b->foreign.entry_count - b->tape.entry_count) * n : NULL;
    }
    return bl_tape_run(&b->tape, n, z, jets, values, slopes);
}

static void run_near(const bl_programs *programs, double origin, size_t n, const double *z,
                     const double *jets, double *out) {
    for (size_t i = 0; out != NULL && i < programs->count; i++) {
        bl_program_run_near(&programs->items[i], origin, n, z, jets, out);
        out += (size_t)programs->items[i].outputs * n;
    }
}

static blues_status_t eval_near(const void *context, double origin, size_t n, const double *z,
                                const double *jets, double *values, double *slopes) {
    const bl_binding *b = context;
    run_near(&b->tape.values, origin, n, z, jets, values);
    run_near(&b->tape.slopes, origin, n, z, jets, slopes);
    return BLUES_OK;
}

static blues_status_t find_levels(const void *context, int variable, double low, double high,
                                  bl_doubles *out) {
    const bl_binding *b = context;
    return bl_level_watches_search(&b->levels, variable, low, high, out);
}

static blues_status_t eval_condition(const void *context, size_t index, const double *jet,
                                     double *value, double *slopes) {
    const bl_binding *b = context;
    const bl_tape *tape = &b->conditions[index].tape;
    double entries[BL_MAX_VARIABLES];
    BL_TRY(bl_tape_run(tape, 1, &b->condition_places.items[index], jet, value,
                       slopes != NULL ? entries : NULL));
    if (slopes != NULL) {
        memset(slopes, 0, (size_t)b->variables * sizeof *slopes);
        for (size_t k = 0; k < tape->entry_count; k++) {
            slopes[tape->entries[k].variable] = entries[k];
        }
    }
    return BLUES_OK;
}

static blues_status_t eval_impulse(const void *context, size_t index, const double *jet,
                                   double *masses) {
    const bl_binding *b = context;
    const double z = b->impulse_places.items[index];
    memset(masses, 0, (size_t)b->reduced.components * sizeof *masses);
    for (size_t i = (size_t)b->first_terms.items[index];
         i < b->terms.count && b->terms.items[i].place == z; i++) {
        const bl_point_term *term = &b->terms.items[i];
        double factor = 0;
        BL_TRY(bl_tape_run(&b->factors[term->factor], 1, &z, jet, &factor, NULL));
        masses[term->equation] += term->weight.hi * factor;
    }
    return BLUES_OK;
}

static bool is_polynomial(const bl_programs *programs) {
    for (size_t p = 0; p < programs->count; p++) {
        for (size_t i = 0; i < programs->items[p].count; i++) {
            const bl_instruction *step = &programs->items[p].instructions[i];
            const bl_op op = step->op;
            if (op != BL_OP_U && op != BL_OP_STORE && op != BL_OP_NEG &&
                !(op >= BL_OP_ADD && op <= BL_OP_MUL) && !(op == BL_OP_POWI && step->index > 0) &&
                !(op == BL_OP_DIV && step->b == BL_IMMEDIATE)) {
                return false;
            }
        }
    }
    return true;
}

static bl_equations describe_equations(const bl_binding *b) {
    const bl_callbacks *callbacks = b->foreign.callbacks;
    bl_equations equations = {
        .context = b,
        .entry_count = callbacks != NULL ? b->foreign.entry_count : b->tape.entry_count,
        .entries = callbacks != NULL ? b->foreign.entries : b->tape.entries,
        .eval = eval_equations,
        .eval_near = callbacks == NULL ? eval_near : NULL,
        .landmarks = bl_binding_landmarks,
        .levels = find_levels,
        .autonomous = callbacks == NULL,
        .has_callback = callbacks != NULL,
        .has_differences = callbacks != NULL && callbacks->vtable.jacobian == NULL,
        .is_polynomial = callbacks == NULL && is_polynomial(&b->tape.values),
        .is_linear = callbacks == NULL && b->tape.is_linear};
    for (int e = 0; e < b->reduced.components; e++) {
        equations.autonomous &= (b->graph.nodes[b->equations[e]].uses & BL_USES_Z) == 0;
    }
    for (size_t i = 0; i < b->reduced.condition_count; i++) {
        equations.is_linear &= b->conditions[i].tape.is_linear;
    }
    for (size_t k = 0; k < b->factor_count; k++) {
        equations.is_linear &= b->factors[k].is_linear;
    }
    return equations;
}

static void name_unknowns(bl_binding *b) {
    const bl_folded *f = &b->folded;
    const char **name = b->names;
    for (int c = 0; c < b->reduced.components; c++) {
        *name++ = c < f->unknowns ? bl_folded_name(f, BL_SYMBOL_UNKNOWN, c) : "an integral";
    }
    for (int k = 0; k < bl_syntax_count(f->syntax, BL_SYMBOL_CONSTANT); k++) {
        *name++ = bl_folded_name(f, BL_SYMBOL_CONSTANT, k);
    }
    if (f->promoted != BL_NO_PARAMETER) {
        *name++ = bl_folded_name(f, BL_SYMBOL_PARAMETER, f->promoted);
    }
    for (int k = f->constants; k < b->reduced.constants; k++) {
        *name++ = "a value that links two points";
    }
}

// The solver asks about the states of the components. A variable inside a step alone has no entry.
static blues_status_t watch_levels(bl_binding *b) {
    const bl_equations *equations = &b->bvp.equations;
    const bl_entry *entry = equations->entries;
    const bl_entry *end = entry + equations->entry_count;
    for (int e = 0; e < b->reduced.components && !equations->is_polynomial; e++) {
        for (int c = 0, variable = 0; c < b->reduced.components; c++, variable++) {
            for (int order = 0; order < b->folded.orders[c]; order++, variable++) {
                while (entry < end && (entry->equation < e ||
                                       (entry->equation == e && entry->variable < variable))) {
                    entry++;
                }
                const bool matters =
                    (entry < end && entry->equation == e && entry->variable == variable) ||
                    (b->graph.nodes[b->equations[e]].jumps & bl_variable_bit(variable));
                BL_TRY(matters
                           ? bl_level_watches_add(&b->levels, &b->graph, b->equations[e], variable)
                           : BLUES_OK);
            }
        }
    }
    return BLUES_OK;
}

blues_status_t bl_binding_connect(bl_binding *binding) {
    const bl_folded *f = &binding->folded;
    const bl_reduced *r = &binding->reduced;
    name_unknowns(binding);
    binding->bvp = (bl_bvp){
        .layout = {r->components, f->orders, r->constants, r->components - f->unknowns,
                   r->constants - f->constants},
        .ends = {f->span[BL_LEFT], f->span[BL_RIGHT]},
        .equations = describe_equations(binding),
        .impulses = {binding, binding->impulse_places.count, binding->impulse_places.items,
                     eval_impulse},
        .conditions = {binding, r->condition_count, binding->condition_places.items,
                       eval_condition},
        .names = {bl_folded_name(f, BL_SYMBOL_VARIABLE, 0), binding->names, binding->labels}};
    return watch_levels(binding);
}
