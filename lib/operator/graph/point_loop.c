// Running a program at one point. It gives the same bits as a lane of tape_loop.c.
#include "operator/graph/elementary.h"

// Kept apart, so that arithmetic alone touches no wide register.
__attribute__((noinline)) static double apply(const bl_instruction *step, double a, double b) {
    if (step->op == BL_OP_GIVEN) {
        return bl_given_apply(step->function, step->index, a);
    }
    const bl_vector_view result = step->op == BL_OP_POWI
                                      ? bl_whole_power(bl_vector_of(a), step->index)
                                      : bl_elementary(step->op, bl_vector_of(a), bl_vector_of(b));
    return result[0];
}

bool BL_PER_ISA(bl_run_point)(const bl_program *program, const double *z, const double *u,
                              double *out) {
    // An immediate operand is read as the register before the first.
    double room[BL_MAX_REGISTERS - BL_IMMEDIATE];
    double *registers = room - BL_IMMEDIATE;
    double total = 0;
    const bl_instruction *end = program->instructions + program->count;
    for (const bl_instruction *step = program->instructions; step < end; step++) {
        registers[BL_IMMEDIATE] = step->constant.hi;
        const double a = registers[step->a];
        const double b = registers[step->b];
        double *result = &registers[step->out];
        switch (step->op) {
        case BL_OP_Z:
            *result = *z;
            break;
        case BL_OP_U:
            *result = u[step->index];
            break;
        case BL_OP_ADD:
            *result = a + b;
            break;
        case BL_OP_SUB:
            *result = a - b;
            break;
        case BL_OP_MUL:
            *result = a * b;
            break;
        case BL_OP_DIV:
            *result = a / b;
            break;
        case BL_OP_NEG:
            *result = -a;
            break;
        case BL_OP_POWI:
            *result = step->index == 2 ? a * a : step->index == 3 ? a * a * a : apply(step, a, b);
            break;
        case BL_OP_STORE:
            out[step->index] = a;
            total += a;
            break;
        default:
            *result = apply(step, a, b);
        }
    }
    return isfinite(total);
}
