// The plain scheme for a system: with w = U - state, each order solves L w = source + R w under the
// conditions, where R w = L w - N (state + w) is taken from the order before.
#ifndef BL_MODEL_ITERATE_SCHEME_H
#define BL_MODEL_ITERATE_SCHEME_H

#include "method/iteration/monitor.h"
#include "model/bind/instance.h"

// Takes the monitor, which has begun, to `order`.
blues_status_t bl_iterate_system(const bl_instance *instance, int order, bl_monitor *monitor);

// The value of each unknown in the state that L is taken at.
blues_status_t bl_ode_state(const bl_instance *instance, double *state);

#endif
