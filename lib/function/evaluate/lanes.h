// Masks and elementary functions for the vector type of the instruction set being compiled for.
#ifndef BL_FUNCTION_EVALUATE_LANES_H
#define BL_FUNCTION_EVALUATE_LANES_H

#include "core/cpu.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#define BL_SLEEF(name) Sleef_##name##d8_u10avx512f
#define BL_SLEEF_PAIR Sleef___m512d_2
#elif defined(__AVX2__) && defined(__FMA__)
#define BL_SLEEF(name) Sleef_##name##d4_u10avx2
#define BL_SLEEF_PAIR Sleef___m256d_2
#endif

#if BL_VECTOR_WIDTH > 2
#include <immintrin.h>
#endif
#if defined(BL_HAVE_SLEEF) && defined(BL_SLEEF)
#define BL_USE_SLEEF
#include <sleef.h>
#endif

// The result of a comparison: all ones in each lane where it holds.
typedef int64_t bl_mask __attribute__((vector_size(BL_VECTOR_WIDTH * sizeof(double))));

static inline bl_vector bl_vector_load(const double *from) {
    bl_vector x;
    memcpy(&x, from, sizeof x);
    return x;
}

static inline void bl_vector_store(double *to, bl_vector x) {
    memcpy(to, &x, sizeof x);
}

// x where `keep` holds, and 0 elsewhere, even if x is not finite there.
static inline bl_vector bl_vector_where(bl_mask keep, bl_vector x) {
    return (bl_vector)(keep & (bl_mask)x);
}

// Bit i is set if the comparison holds in lane i.
static inline uint64_t bl_mask_bits(bl_mask mask) {
#if BL_VECTOR_WIDTH == 8
    return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif BL_VECTOR_WIDTH == 4
    return (uint64_t)_mm256_movemask_pd((__m256d)mask);
#else
    return (uint64_t)((mask[0] & 1) | (mask[1] & 2));
#endif
}

static inline bool bl_mask_all(bl_mask mask) {
    return bl_mask_bits(mask) == (1U << BL_VECTOR_WIDTH) - 1;
}

// SLEEF's power of 2 is as accurate as its exp, and a quarter faster.
#ifdef BL_USE_SLEEF
#define BL_RATE_UNIT 1.4426950408889634 // log2(e)
#else
#define BL_RATE_UNIT 1.0
#endif

// exp(x / BL_RATE_UNIT).
static inline bl_vector bl_vector_exp(bl_vector x) {
#ifdef BL_USE_SLEEF
    return BL_SLEEF(exp2)(x);
#else
    for (int i = 0; i < BL_VECTOR_WIDTH; i++) {
        x[i] = exp(x[i]);
    }
    return x;
#endif
}

// cosine cos(x) + sine sin(x).
static inline bl_vector bl_vector_wave(bl_vector cosine, bl_vector sine, bl_vector x) {
#ifdef BL_USE_SLEEF
    const BL_SLEEF_PAIR pair = BL_SLEEF(sincos)(x);
    return cosine * pair.y + sine * pair.x;
#else
    for (int i = 0; i < BL_VECTOR_WIDTH; i++) {
        x[i] = cosine[i] * cos(x[i]) + sine[i] * sin(x[i]);
    }
    return x;
#endif
}

#endif
