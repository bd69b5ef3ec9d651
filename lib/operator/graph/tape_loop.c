// Running a program over arrays, one instruction at a time on chunks that stay in the cache.
#include "operator/graph/vector.h"

#include "operator/operator.h"

#include <string.h>

#if defined(BL_HAVE_SLEEF) && defined(__AVX2__)
#include <sleef.h>
#ifdef __AVX512F__
#define SLEEF(name, accuracy) Sleef_##name##d8_##accuracy##avx512f
#else
#define SLEEF(name, accuracy) Sleef_##name##d4_##accuracy##avx2
#endif
#endif

enum { WORKSPACE = BL_MAX_REGISTERS * 8, MAX_CHUNK = 256, MAX_CALLBACK_CHUNK = 64 };

typedef struct {
    const bl_program *program;
    // The caller's arrays at the start of the chunk, with rows `stride` apart.
    const double *z;
    const double *u;
    size_t stride;
    // The chunk's length in points, and in whole vectors.
    size_t n;
    size_t vectors;
} chunk;

// The spare lanes repeat the last point, so that they hold nothing slow or undefined.
static void load(const chunk *c, const double *from, bl_vector_view *to) {
    to[c->vectors - 1] = bl_vector_of(from[c->n - 1]);
    memcpy(to, from, c->n * sizeof *from);
}

// Fills the registers of a run of instructions that share a callee, and moves `*step` to its last.
__attribute__((noinline)) static blues_status_t call(const chunk *c, const bl_instruction **step,
                                                     bl_vector_view *registers) {
    double u[(BL_MAX_ORDER + 1) * MAX_CALLBACK_CHUNK];
    double result[(BL_MAX_ORDER + 1) * MAX_CALLBACK_CHUNK];
    const bl_instruction *first = *step;
    const bool partial = first->op == BL_OP_PARTIAL;
    while (partial && (*step)[1].op == BL_OP_PARTIAL && (*step)[1].callee == first->callee) {
        ++*step;
    }
    for (size_t start = 0; start < c->n; start += MAX_CALLBACK_CHUNK) {
        const size_t n = c->n - start < MAX_CALLBACK_CHUNK ? c->n - start : MAX_CALLBACK_CHUNK;
        memset(u, 0, (BL_MAX_ORDER + 1) * n * sizeof *u);
        for (size_t j = 0; j <= (size_t)c->program->order; j++) {
            memcpy(u + j * n, c->u + j * c->stride + start, n * sizeof *u);
        }
        BL_TRY(bl_operator_eval(first->callee, n, c->z + start, u, partial ? NULL : result,
                                partial ? result : NULL));
        for (const bl_instruction *each = first; each <= *step; each++) {
            bl_vector_view *out = registers + (size_t)each->out * c->vectors;
            const chunk part = {.n = n, .vectors = (n + BL_VECTOR_WIDTH - 1) / BL_VECTOR_WIDTH};
            load(&part, result + (size_t)each->index * n, out + start / BL_VECTOR_WIDTH);
        }
    }
    return BLUES_OK;
}

// An operand is a register, or one vector that is used again and again.
#define FOR_EACH_VECTOR(expression)                                                                \
    for (size_t i = 0; i < vectors; i++, a += a_step, b += b_step) {                               \
        out[i] = (expression);                                                                     \
    }                                                                                              \
    return

static bl_vector_view whole_power(bl_vector_view base, int exponent) {
    bl_vector_view result = bl_vector_of(1);
    for (int rest = exponent < 0 ? -exponent : exponent; rest > 0; rest /= 2) {
        if (rest % 2 == 1) {
            result *= base;
        }
        base *= base;
    }
    if (exponent < 0) {
        return 1 / result;
    }
    return result;
}

static bl_vector_view lane_by_lane(bl_op op, bl_vector_view a, bl_vector_view b) {
    for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
        a[lane] = bl_op_apply(op, a[lane], b[lane], 0);
    }
    return a;
}

// To 1 unit in the last place, but the hyperbolic functions, which are far quicker at 3.5.
static bl_vector_view function(bl_op op, bl_vector_view a, bl_vector_view b) {
    switch (op) {
#ifdef SLEEF
    case BL_OP_POW:
        return SLEEF(pow, u10)(a, b);
    case BL_OP_EXP:
        return SLEEF(exp, u10)(a);
    case BL_OP_LOG:
        return SLEEF(log, u10)(a);
    case BL_OP_SIN:
        return SLEEF(sin, u10)(a);
    case BL_OP_COS:
        return SLEEF(cos, u10)(a);
    case BL_OP_TAN:
        return SLEEF(tan, u10)(a);
    case BL_OP_ATAN:
        return SLEEF(atan, u10)(a);
    case BL_OP_SINH:
        return SLEEF(sinh, u35)(a);
    case BL_OP_COSH:
        return SLEEF(cosh, u35)(a);
    case BL_OP_TANH:
        return SLEEF(tanh, u35)(a);
    case BL_OP_ERF:
        return SLEEF(erf, u10)(a);
#endif
    case BL_OP_ABS:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = fabs(a[lane]);
        }
        return a;
    case BL_OP_STEP:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = isnan(a[lane]) ? a[lane] : (double)(a[lane] >= 0);
        }
        return a;
    case BL_OP_SQRT:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = sqrt(a[lane]);
        }
        return a;
    default:
        return lane_by_lane(op, a, b);
    }
}

static bl_vector_view given(const bl_instruction *step, bl_vector_view a) {
    for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
        a[lane] = bl_given_apply(step->function, step->index, a[lane]);
    }
    return a;
}

static void compute(const bl_instruction *step, size_t vectors, bl_vector_view *registers) {
    const bl_vector_view constant = bl_vector_of(step->constant.hi);
    const size_t a_step = step->a != BL_IMMEDIATE;
    const size_t b_step = step->b != BL_IMMEDIATE;
    const bl_vector_view *a = a_step ? registers + (size_t)step->a * vectors : &constant;
    const bl_vector_view *b = b_step ? registers + (size_t)step->b * vectors : &constant;
    bl_vector_view *out = registers + (size_t)step->out * vectors;
    const int exponent = step->index;
    switch (step->op) {
    case BL_OP_ADD:
        FOR_EACH_VECTOR(*a + *b);
    case BL_OP_SUB:
        FOR_EACH_VECTOR(*a - *b);
    case BL_OP_MUL:
        FOR_EACH_VECTOR(*a * *b);
    case BL_OP_DIV:
        FOR_EACH_VECTOR(*a / *b);
    case BL_OP_NEG:
        FOR_EACH_VECTOR(-*a);
    case BL_OP_GIVEN:
        FOR_EACH_VECTOR(given(step, *a));
    case BL_OP_POWI:
        if (exponent == 2) {
            FOR_EACH_VECTOR(*a * *a);
        }
        if (exponent == 3) {
            FOR_EACH_VECTOR(*a * *a * *a);
        }
        FOR_EACH_VECTOR(whole_power(*a, exponent));
    default:
        FOR_EACH_VECTOR(function(step->op, *a, *b));
    }
}

static void store(const chunk *c, const bl_instruction *step, const bl_vector_view *registers,
                  double *out, bool *finite) {
    const bl_vector_view constant = bl_vector_of(step->constant.hi);
    const size_t a_step = step->a != BL_IMMEDIATE;
    const bl_vector_view *a = a_step ? registers + (size_t)step->a * c->vectors : &constant;
    bl_vector_view sum = {0};
    size_t i = 0;
    for (; i + BL_VECTOR_WIDTH <= c->n; i += BL_VECTOR_WIDTH, a += a_step) {
        memcpy(out + i, a, sizeof *a);
        sum += *a;
    }
    double total = 0;
    for (int lane = 0; i < c->n; i++, lane++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): an earlier step wrote it
        out[i] = (*a)[lane];
        total += out[i];
    }
    for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
        total += sum[lane];
    }
    *finite = *finite && isfinite(total);
}

blues_status_t BL_PER_ISA(bl_run_tape)(const bl_program *program, size_t n, const double *z,
                                       const double *u, double *out, bool *finite) {
    bl_vector_view registers[WORKSPACE / BL_VECTOR_WIDTH];
    const size_t longest =
        program->registers * MAX_CHUNK <= WORKSPACE
            ? MAX_CHUNK
            : WORKSPACE / BL_VECTOR_WIDTH / (size_t)program->registers * BL_VECTOR_WIDTH;
    const bl_instruction *end = program->instructions + program->count;
    for (size_t start = 0; start < n; start += longest) {
        chunk c = {program, z + start, u + start, n, n - start, 0};
        c.n = c.n < longest ? c.n : longest;
        c.vectors = (c.n + BL_VECTOR_WIDTH - 1) / BL_VECTOR_WIDTH;
        for (const bl_instruction *step = program->instructions; step < end; step++) {
            if (step->op == BL_OP_STORE) {
                store(&c, step, registers, out + (size_t)step->index * n + start, finite);
            } else if (step->op >= BL_OP_ADD) {
                compute(step, c.vectors, registers);
            } else if (step->callee != NULL) {
                BL_TRY(call(&c, &step, registers));
            } else {
                load(&c, step->op == BL_OP_Z ? c.z : c.u + (size_t)step->index * n,
                     registers + (size_t)step->out * c.vectors);
            }
        }
    }
    return BLUES_OK;
}
