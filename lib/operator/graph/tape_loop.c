// Running a program over arrays, one instruction at a time on chunks that stay in the cache.
#include "operator/graph/elementary.h"

#include "operator/operator.h"

#include <string.h>

enum { WORKSPACE = BL_MAX_REGISTERS * 8, MAX_CHUNK = 256, MAX_CALLBACK_CHUNK = 64 };

typedef bl_vector unaligned __attribute__((may_alias, aligned(sizeof(double))));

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

// A loop over just the lanes in use would become a slow call to copy them.
#define FOR_EACH_LANE _Pragma("GCC unroll 8") for (size_t lane = 0; lane < BL_VECTOR_WIDTH; lane++)

// The spare lanes repeat the last point, so that they hold nothing slow or undefined.
static inline void load(size_t n, const double *from, bl_vector_view *to) {
    const size_t whole = n / BL_VECTOR_WIDTH;
    for (size_t i = 0; i < whole; i++) {
        to[i] = ((const unaligned *)from)[i];
    }
    if (n % BL_VECTOR_WIDTH != 0) {
        bl_vector_view last = bl_vector_of(from[n - 1]);
        FOR_EACH_LANE {
            const size_t i = whole * BL_VECTOR_WIDTH + lane;
            last[lane] = i + 1 < n ? from[i] : last[lane];
        }
        to[whole] = last;
    }
}

// The partial derivatives of one callee stand together, and one call gives them all.
static const bl_instruction *last_of_call(const bl_instruction *step) {
    while (step->op == BL_OP_PARTIAL && step[1].op == BL_OP_PARTIAL &&
           step[1].callee == step->callee) {
        step++;
    }
    return step;
}

__attribute__((noinline)) static blues_status_t call(const chunk c, const bl_instruction *first,
                                                     const bl_instruction *last,
                                                     bl_vector_view *registers) {
    double u[(BL_MAX_ORDER + 1) * MAX_CALLBACK_CHUNK];
    double result[(BL_MAX_ORDER + 1) * MAX_CALLBACK_CHUNK];
    const bool partial = first->op == BL_OP_PARTIAL;
    for (size_t start = 0; start < c.n; start += MAX_CALLBACK_CHUNK) {
        const size_t n = c.n - start < MAX_CALLBACK_CHUNK ? c.n - start : MAX_CALLBACK_CHUNK;
        memset(u, 0, (BL_MAX_ORDER + 1) * n * sizeof *u);
        for (size_t j = 0; j <= (size_t)c.program->order; j++) {
            memcpy(u + j * n, c.u + j * c.stride + start, n * sizeof *u);
        }
        BL_TRY(bl_operator_eval(first->callee, n, c.z + start, u, partial ? NULL : result,
                                partial ? result : NULL));
        for (const bl_instruction *each = first; each <= last; each++) {
            bl_vector_view *out = registers + (size_t)each->out * c.vectors;
            load(n, result + (size_t)each->index * n, out + start / BL_VECTOR_WIDTH);
        }
    }
    return BLUES_OK;
}

// An operand is a register, or one vector that is used again and again.
#define FOR_EACH_VECTOR(expression)                                                                \
    for (size_t i = 0; i < vectors; i++, a += a_step, b += b_step) {                               \
        out[i] = (expression);                                                                     \
    }                                                                                              \
    break

static bl_vector_view given(const bl_instruction *step, bl_vector_view a) {
    for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
        a[lane] = bl_given_apply(step->function, step->index, a[lane]);
    }
    return a;
}

// Returns the sum of what it stores, lane by lane.
static inline bl_vector_view store(size_t n, const unaligned *a, size_t a_step, double *out) {
    bl_vector_view sum = {0};
    size_t i = 0;
    for (; i + BL_VECTOR_WIDTH <= n; i += BL_VECTOR_WIDTH, a += a_step) {
        *(unaligned *)(out + i) = *a;
        sum += *a;
    }
    if (i < n) {
        FOR_EACH_LANE {
            if (i + lane < n) {
                // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a step wrote it
                out[i + lane] = (*a)[lane];
            }
        }
        sum += *a;
    }
    return sum;
}

static inline void compute(const bl_instruction *step, size_t vectors, const unaligned *a,
                           const unaligned *b, bl_vector_view *out) {
    const size_t a_step = step->a != BL_IMMEDIATE;
    const size_t b_step = step->b != BL_IMMEDIATE;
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
        FOR_EACH_VECTOR(bl_whole_power(*a, exponent));
    default:
        FOR_EACH_VECTOR(bl_elementary(step->op, *a, *b));
    }
}

// An input of whole vectors is read where it lies.
static inline const unaligned *take_input(size_t n, const double *from, bl_vector_view *spare) {
    if (n % BL_VECTOR_WIDTH == 0) {
        return (const unaligned *)from;
    }
    load(n, from, spare);
    return spare;
}

static inline blues_status_t run_chunk(const chunk c, bl_vector_view *registers, double *out,
                                       bool *finite) {
    // Where each register's value is. An immediate operand is the register before the first.
    const unaligned *room[BL_MAX_REGISTERS - BL_IMMEDIATE];
    const unaligned **places = room - BL_IMMEDIATE;
    bl_vector_view constant;
    places[BL_IMMEDIATE] = &constant;
    const bl_instruction *end = c.program->instructions + c.program->count;
    bl_vector_view sum = {0};
    for (const bl_instruction *step = c.program->instructions; step < end; step++) {
        bl_vector_view *result = registers + (size_t)step->out * c.vectors;
        constant = bl_vector_of(step->constant.hi);
        if (step->op == BL_OP_STORE) {
            sum += store(c.n, places[step->a], step->a != BL_IMMEDIATE,
                         out + (size_t)step->index * c.stride);
        } else if (step->op >= BL_OP_ADD) {
            compute(step, c.vectors, places[step->a], places[step->b], result);
            places[step->out] = result;
        } else if (step->callee == NULL) {
            const double *from = step->op == BL_OP_Z ? c.z : c.u + (size_t)step->index * c.stride;
            places[step->out] = take_input(c.n, from, result);
        } else {
            const bl_instruction *last = last_of_call(step);
            BL_TRY(call(c, step, last, registers));
            for (; step < last; step++) {
                places[step->out] = registers + (size_t)step->out * c.vectors;
            }
            places[last->out] = registers + (size_t)last->out * c.vectors;
        }
    }
    double total = 0;
    FOR_EACH_LANE {
        total += sum[lane];
    }
    *finite = *finite && isfinite(total);
    return BLUES_OK;
}

blues_status_t BL_PER_ISA(bl_run_tape)(const bl_program *program, size_t n, const double *z,
                                       const double *u, double *out, bool *finite) {
    bl_vector_view registers[WORKSPACE / BL_VECTOR_WIDTH];
    const size_t longest =
        program->registers * MAX_CHUNK <= WORKSPACE
            ? MAX_CHUNK
            : WORKSPACE / BL_VECTOR_WIDTH / (size_t)program->registers * BL_VECTOR_WIDTH;
    for (size_t start = 0; start < n; start += longest) {
        const size_t count = n - start < longest ? n - start : longest;
        const size_t vectors = (count + BL_VECTOR_WIDTH - 1) / BL_VECTOR_WIDTH;
        BL_TRY(run_chunk((chunk){program, z + start, u + start, n, count, vectors}, registers,
                         out + start, finite));
    }
    return BLUES_OK;
}
