#include "solver/path/slip.h"

#include "solver/base/tuning.h"

#include <string.h>

static blues_status_t eval(const void *context, size_t index, const double *jet, double *value,
                           double *slopes) {
    const bl_slip *slip = context;
    const bl_conditions *own = &slip->own->conditions;
    for (int i = 0; i < slip->count; i++) {
        if (slip->conditions[i].index == index) {
            const int v = slip->conditions[i].variable;
            const double reach = bl_outwards(slip->conditions[i].side) * slip->length;
            double beyond[BL_JET_ROOM];
            memcpy(beyond, jet, (size_t)slip->shape.variables * sizeof *jet);
            beyond[v] += reach * jet[v + 1];
            BL_TRY(own->eval(own->context, index, beyond, value, slopes));
            if (slopes != NULL) {
                slopes[v + 1] += reach * slopes[v];
            }
            return BLUES_OK;
        }
    }
    return own->eval(own->context, index, jet, value, slopes);
}

// The largest slope by a highest derivative of the variable's component, or NAN if any slope is not
// finite.
static blues_status_t leading_slope(const bl_slip *slip, int variable, double z, const double *jet,
                                    double *slopes, double *out) {
    const bl_equations *equations = &slip->own->equations;
    BL_TRY(equations->eval(equations->context, 1, &z, jet, NULL, slopes));
    *out = 0;
    for (size_t k = 0; k < equations->entry_count && !isnan(*out); k++) {
        const bl_variable of = slip->shape.of_variable[equations->entries[k].variable];
        const bool leads = of.state < 0 && of.unknown == slip->shape.of_variable[variable].unknown;
        *out = !isfinite(slopes[k]) ? NAN : leads ? fmax(*out, fabs(slopes[k])) : *out;
    }
    return BLUES_OK;
}

// Sets *variable to the one state that a condition fixes, if the equations degenerate at that value
// and not beside it; otherwise to -1.
static blues_status_t find_degenerate(const bl_slip *slip, size_t index, bl_side side, double *room,
                                      int *variable) {
    const bl_bvp *own = slip->own;
    const bl_shape *shape = &slip->shape;
    double jet[BL_JET_ROOM] = {0};
    double slopes[BL_JET_ROOM];
    double value = 0;
    int seen = 0;
    int v = 0;
    BL_TRY(own->conditions.eval(own->conditions.context, index, jet, &value, slopes));
    for (int other = 0; other < shape->variables; other++) {
        v = slopes[other] != 0 ? other : v;
        seen += slopes[other] != 0;
        // Any value that is not special.
        jet[other] = 0.73;
    }
    *variable = -1;
    const bl_variable of = shape->of_variable[v];
    if (seen != 1 || of.derivative + 1 >= bl_order_of(shape, of.unknown)) {
        return BLUES_OK;
    }
    const double given = -value / slopes[v];
    const double z = own->ends[side] -
                     bl_outwards(side) * 1e-3 * fmin(1, own->ends[BL_RIGHT] - own->ends[BL_LEFT]);
    double leading[3];
    for (int i = 0; i < 3; i++) {
        jet[v] = given + (i - 1) * 0.37 * (given != 0 ? given : 1);
        BL_TRY(leading_slope(slip, v, z, jet, room, &leading[i]));
    }
    const double beside = fmax(leading[0], leading[2]);
    *variable = beside > 0 && !(leading[1] > bl_tuning.term_noise * beside) ? v : -1;
    return BLUES_OK;
}

blues_status_t bl_slip_start(bl_slip *slip, const bl_bvp *own) {
    slip->own = own;
    slip->bvp = *own;
    slip->bvp.conditions.context = slip;
    slip->bvp.conditions.eval = eval;
    slip->bvp.anchors = &slip->grading;
    bl_shape_start(&slip->shape, &own->layout);
    double *room = bl_allocate(own->equations.entry_count, sizeof *room);
    blues_status_t status = room != NULL ? BLUES_OK : bl_out_of_memory();
    for (size_t i = 0; room != NULL && status == BLUES_OK && i < own->conditions.count &&
                       slip->count < BL_STATE_ROOM;
         i++) {
        const double z = own->conditions.places[i];
        const bl_side side = z == own->ends[BL_LEFT] ? BL_LEFT : BL_RIGHT;
        int variable = -1;
        status = isfinite(z) && z == own->ends[side]
                     ? find_degenerate(slip, i, side, room, &variable)
                     : BLUES_OK;
        slip->conditions[slip->count].index = i;
        slip->conditions[slip->count].variable = variable;
        slip->conditions[slip->count].side = side;
        slip->slips_at[side] |= variable >= 0;
        slip->count += variable >= 0;
    }
    free(room);
    return status;
}

void bl_slip_release(bl_slip *slip) {
    free(slip->grading.items);
}

blues_status_t bl_slip_set(bl_slip *slip, double length) {
    const int steps = slip->length > 0
                          ? (int)ceil(log(slip->length / length) / log(bl_tuning.power_widening))
                          : 1;
    for (int step = 0; step < steps; step++) {
        const double distance =
            step == 0 ? length : length * pow(slip->length / length, (double)step / steps);
        for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
            BL_TRY(slip->slips_at[side]
                       ? bl_doubles_push(&slip->grading,
                                         slip->own->ends[side] - bl_outwards(side) * distance)
                       : BLUES_OK);
        }
    }
    slip->length = length;
    return BLUES_OK;
}

blues_status_t bl_slip_miss(const bl_slip *slip, const bl_candidate *solution, double *out) {
    *out = 0;
    for (int i = 0; i < slip->count; i++) {
        const bl_variable of = slip->shape.of_variable[slip->conditions[i].variable];
        double slope = 0;
        BL_TRY(bl_candidate_eval(solution, of.unknown, of.derivative + 1, 1,
                                 &slip->own->ends[slip->conditions[i].side], &slope));
        const double miss =
            bl_derivative_size(fabs(slope) * slip->length, 1 / slip->length, of.derivative);
        *out = fmax(*out, miss / bl_candidate_size(solution, of.unknown));
    }
    return BLUES_OK;
}
