#include "core/guest.h"

#include "core/fpu.h"

#include <string.h>

// Compilers do not know that arithmetic depends on the environment, and would move it across a
// switch that link-time optimisation had inlined.
#define BARRIER __attribute__((noinline))

static _Thread_local struct {
    bool is_inside;
    bl_fpu host;
} visit;

_Static_assert(sizeof visit <= sizeof(bl_paused), "bl_paused must hold a visit");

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
BARRIER void bl_pause(bl_paused *paused) {
    memcpy(paused, &visit, sizeof visit);
    bl_leave_if(&visit.is_inside);
}

BARRIER void bl_resume(const bl_paused *paused) {
    memcpy(&visit, paused, sizeof visit);
    if (visit.is_inside) {
        const bl_fpu after = bl_fpu_read();
        bl_fpu_use_defaults(&after);
        bl_fpu_add_flags(&visit.host, &after);
    }
}
