// Being a guest in the host's floating-point environment.
//
// The library computes with no traps, rounding to nearest and gradual underflow, and its flags are
// its own. The host's code, which includes its callbacks, sees only the host's environment.
#ifndef BL_CORE_GUEST_H
#define BL_CORE_GUEST_H

#include "core/private.h"

#include <stdbool.h>

// The first line of every public call that returns a status. It holds until the call returns, and
// does nothing in a call that the library itself made.
#define BL_ENTER()                                                                                 \
    const bool entered_from_host __attribute__((cleanup(bl_leave_if), unused)) = bl_enter()

// Runs `statement`, which calls the user's code, in the host's environment. The flags that it
// raises stay raised. It must compute nothing itself, not even an argument, and must not jump out.
#define BL_AS_HOST(statement)                                                                      \
    do {                                                                                           \
        bl_paused paused_visit;                                                                    \
        bl_pause(&paused_visit);                                                                   \
        statement;                                                                                 \
        bl_resume(&paused_visit);                                                                  \
    } while (0)

// What the macros are made of.

typedef struct {
    unsigned char opaque[64];
} bl_paused;

// False if this thread was already inside the library.
BL_SHARED bool bl_enter(void);
BL_SHARED void bl_leave(void);
void bl_pause(bl_paused *paused);
void bl_resume(const bl_paused *paused);

static inline void bl_leave_if(const bool *entered) {
    if (*entered) {
        bl_leave();
    }
}

#endif
