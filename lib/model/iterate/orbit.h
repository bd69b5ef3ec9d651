// Following an initial value problem, to see where it goes.
#ifndef BL_MODEL_ITERATE_ORBIT_H
#define BL_MODEL_ITERATE_ORBIT_H

#include "model/bind/tape.h"
#include "model/iterate/ode.h"

// Start from {0}, and release even after a failure. Past a finite end it goes on with no source.
typedef struct {
    const bl_ode *ode;
    bl_tape tape;
    // The edges of the sources and coefficients, and the point terms, by increasing time. Time is z
    // times the direction.
    bl_doubles stops;
    size_t next_stop;
    double time;
    double step;
    double jet[BL_JET_SIZE];
    // The largest magnitude of each variable so far, and inside the domain.
    double scales[BL_JET_SIZE];
    double inside[BL_JET_SIZE];
    // The solution has blown up, run away or left the domain of the equations.
    bool is_lost;
} bl_orbit;

blues_status_t bl_orbit_start(bl_ode *ode, const bl_dd *jet, bl_orbit *orbit);
void bl_orbit_release(bl_orbit *orbit);

static inline bool bl_orbit_is_free(const bl_orbit *orbit) {
    return orbit->next_stop == orbit->stops.count;
}

// Takes that many steps, and sets the average of y over them; or stops at rest, and sets y itself.
void bl_orbit_follow(bl_orbit *orbit, int steps, double *average);

#endif
