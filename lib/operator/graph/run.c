// Choosing the vector loops, and retrying the points where they overflow.
#include "operator/graph/vector.h"

typedef struct {
    bl_tape_loop *tape;
    bl_point_loop *point;
    bl_monomial_loop *monomials;
} loops;

static const loops by_instruction_set[] = {
    [BL_ISA_BASELINE] = {bl_run_tape_baseline, bl_run_point_baseline, bl_run_monomials_baseline},
#ifdef BL_HAVE_AVX2
    [BL_ISA_AVX2] = {bl_run_tape_avx2, bl_run_point_avx2, bl_run_monomials_avx2},
#endif
#ifdef BL_HAVE_AVX512
    [BL_ISA_AVX512] = {bl_run_tape_avx512, bl_run_point_avx512, bl_run_monomials_avx512},
#endif
};

void bl_run_monomials(const blues_operator_t *op, int by, size_t n, const double *u, double *out) {
    by_instruction_set[bl_cpu_isa()].monomials(op, by, n, u, out);
}

blues_status_t bl_program_run(const bl_program *program, size_t n, const double *z, const double *u,
                              double *out) {
    bool finite = true;
    // An autonomous program does not read z, which may then be missing.
    z = z != NULL ? z : u;
    const loops *widest = &by_instruction_set[bl_cpu_isa()];
    if (n == 1 && !program->has_callback) {
        finite = widest->point(program, z, u, out);
    } else {
        BL_TRY(widest->tape(program, n, z, u, out, &finite));
    }
    for (size_t i = 0; !finite && program->worth_retrying && i < n; i++) {
        double sum = 0;
        for (size_t r = 0; r < (size_t)program->outputs; r++) {
            sum += out[r * n + i];
        }
        if (!isfinite(sum)) {
            bl_program_run_wide(program, bl_dd_of(z[i]), u + i, n, out + i);
        }
    }
    return BLUES_OK;
}
