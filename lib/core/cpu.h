// The instruction sets that vector code is built for, and the choice among them at run time.
#ifndef BL_CORE_CPU_H
#define BL_CORE_CPU_H

typedef enum { BL_ISA_BASELINE, BL_ISA_AVX2, BL_ISA_AVX512 } bl_isa;

// The widest set that this build and this CPU both have. AVX2 includes FMA.
bl_isa bl_cpu_isa(void);

// Caps bl_cpu_isa() for the whole process, so that tests can reach the narrower paths.
void bl_cpu_limit(bl_isa widest);

// In a source built once per set: `name` with that set's suffix.
#define BL_PER_ISA(name) BL_JOIN(name, BL_ISA_SUFFIX)
#define BL_JOIN(name, suffix) BL_PASTE(name, suffix)
#define BL_PASTE(name, suffix) name##_##suffix

// The doubles in one register of the instruction set being compiled for.
#if defined(__AVX512F__)
#define BL_VECTOR_WIDTH 8
#elif defined(__AVX2__) && defined(__FMA__)
#define BL_VECTOR_WIDTH 4
#else
#define BL_VECTOR_WIDTH 2
#endif

typedef double bl_vector __attribute__((vector_size(BL_VECTOR_WIDTH * sizeof(double))));

static inline bl_vector bl_vector_of(double value) {
    return value - (bl_vector){0};
}

#endif
