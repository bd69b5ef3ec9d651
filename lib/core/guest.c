#include "core/guest.h"

// Compilers do not know that arithmetic depends on the environment, and would move it across a
// switch that link-time optimisation had inlined.
#define BARRIER __attribute__((noinline))

static _Thread_local bl_visit visit;

BARRIER bool bl_enter(void) {
    if (visit.is_inside) {
        return false;
    }
    visit.is_inside = true;
    visit.host = bl_fpu_read();
    bl_fpu_use_defaults(&visit.host);
    return true;
}

BARRIER void bl_leave(void) {
    visit.is_inside = false;
    bl_fpu_write(&visit.host);
}

// The visit waits on the stack, so that the callback may start another, or never return.
BARRIER void bl_pause(bl_visit *paused) {
    *paused = visit;
    bl_leave_if(&paused->is_inside);
}

BARRIER void bl_resume(const bl_visit *paused) {
    if (paused->is_inside) {
        const bl_fpu after = bl_fpu_read();
        bl_fpu_use_defaults(&after);
        visit = *paused;
        bl_fpu_add_flags(&visit.host, &after);
    }
}
