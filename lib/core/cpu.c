#include "core/cpu.h"

#include <stdatomic.h>

static atomic_int limit = BL_ISA_AVX512;

static bl_isa detect(void) {
#ifdef BL_HAVE_AVX512
    if (__builtin_cpu_supports("avx512f")) {
        return BL_ISA_AVX512;
    }
#endif
#ifdef BL_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return BL_ISA_AVX2;
    }
#endif
    return BL_ISA_BASELINE;
}

bl_isa bl_cpu_isa(void) {
    const bl_isa present = detect();
    const bl_isa widest = (bl_isa)atomic_load_explicit(&limit, memory_order_relaxed);
    return present < widest ? present : widest;
}

void bl_cpu_limit(bl_isa widest) {
    atomic_store_explicit(&limit, (int)widest, memory_order_relaxed);
}
