// This thread's floating-point environment: traps, rounding, flushing to zero, and flags.
//
// fegetenv and fesetenv cost more than evaluating a function at a point. So where we know the
// registers we read them directly, and write only those that differ, which is usually none.
//
// bl_fpu_read()                  the present environment
// bl_fpu_write(wanted)           makes it `wanted`, without taking a trap
// bl_fpu_use_defaults(present)   sets the modes in which a C program starts; the flags may be any
// bl_fpu_add_flags(to, from)     raises in `to` the flags of `from`; call it in the default modes
#ifndef BL_CORE_FPU_H
#define BL_CORE_FPU_H

#include <stdint.h>

#if defined(__x86_64__) && !defined(BL_PORTABLE_FPU)

// Doubles follow MXCSR. Long doubles, and parts of libm, follow the x87's two words.
typedef struct {
    uint32_t mxcsr;
    uint16_t x87_control;
    uint16_t x87_status;
} bl_fpu;

// The flags are the low bits of MXCSR and of the status; their masks are those of the control.
enum { BL_FPU_FLAGS = 0x3f, BL_MXCSR_DEFAULT = 0x1f80, BL_X87_DEFAULT = 0x37f };

static inline bl_fpu bl_fpu_read(void) {
    uint32_t mxcsr = 0;
    uint16_t control = 0;
    uint16_t status = 0;
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(mxcsr), "=m"(control), "=a"(status));
    return (bl_fpu){mxcsr, control, status & BL_FPU_FLAGS};
}

static inline void bl_fpu_change(bl_fpu present, bl_fpu wanted) {
    if (present.mxcsr != wanted.mxcsr) {
        __asm__ volatile("ldmxcsr %0" : : "m"(wanted.mxcsr));
    }
    // An x87 flag that is raised and not masked would trap in fldcw.
    const int pending = present.x87_status & ~present.x87_control;
    if (present.x87_status != wanted.x87_status || pending != 0) {
        struct {
            uint32_t control, status, rest[5];
        } x87 = {0};
        __asm__ volatile("fnstenv %0" : "=m"(x87));
        x87.control = wanted.x87_control;
        x87.status =
            (x87.status & ~0x80ffU) | wanted.x87_status; // With the flags go their summaries.
        __asm__ volatile("fldenv %0" : : "m"(x87));
    } else if (present.x87_control != wanted.x87_control) {
        __asm__ volatile("fldcw %0" : : "m"(wanted.x87_control));
    }
}

static inline void bl_fpu_write(const bl_fpu *wanted) {
    bl_fpu_change(bl_fpu_read(), *wanted);
}

static inline void bl_fpu_use_defaults(const bl_fpu *present) {
    const uint32_t mxcsr = BL_MXCSR_DEFAULT | (present->mxcsr & BL_FPU_FLAGS);
    bl_fpu_change(*present, (bl_fpu){mxcsr, BL_X87_DEFAULT, present->x87_status});
}

static inline void bl_fpu_add_flags(bl_fpu *to, const bl_fpu *from) {
    to->mxcsr |= from->mxcsr & BL_FPU_FLAGS;
    to->x87_status |= from->x87_status;
}

#elif defined(__aarch64__) && !defined(BL_PORTABLE_FPU)

typedef struct {
    uint64_t control;
    uint64_t status;
} bl_fpu;

static inline bl_fpu bl_fpu_read(void) {
    bl_fpu present = {0};
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(present.control), "=r"(present.status));
    return present;
}

static inline void bl_fpu_change(bl_fpu present, bl_fpu wanted) {
    if (present.control != wanted.control) {
        __asm__ volatile("msr fpcr, %0" : : "r"(wanted.control));
    }
    if (present.status != wanted.status) {
        __asm__ volatile("msr fpsr, %0" : : "r"(wanted.status));
    }
}

static inline void bl_fpu_write(const bl_fpu *wanted) {
    bl_fpu_change(bl_fpu_read(), *wanted);
}

static inline void bl_fpu_use_defaults(const bl_fpu *present) {
    bl_fpu_change(*present, (bl_fpu){0, present->status});
}

static inline void bl_fpu_add_flags(bl_fpu *to, const bl_fpu *from) {
    to->status |= from->status;
}

#else

#include <fenv.h>

typedef fenv_t bl_fpu;

static inline bl_fpu bl_fpu_read(void) {
    bl_fpu present;
    (void)fegetenv(&present);
    return present;
}

static inline void bl_fpu_write(const bl_fpu *wanted) {
    (void)fesetenv(wanted);
}

static inline void bl_fpu_use_defaults(const bl_fpu *present) {
    (void)present;
    (void)fesetenv(FE_DFL_ENV);
}

static inline void bl_fpu_add_flags(bl_fpu *to, const bl_fpu *from) {
    fexcept_t flags;
    bl_fpu_write(from);
    const int raised = fetestexcept(FE_ALL_EXCEPT);
    (void)fegetexceptflag(&flags, FE_ALL_EXCEPT);
    bl_fpu_write(to);
    (void)fesetexceptflag(&flags, raised);
    *to = bl_fpu_read();
    bl_fpu_use_defaults(to);
}

#endif

#endif
