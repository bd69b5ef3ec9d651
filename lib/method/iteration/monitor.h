// Measuring each order of a run, for its report and its verdict.
#ifndef BL_METHOD_ITERATION_MONITOR_H
#define BL_METHOD_ITERATION_MONITOR_H

#include "method/iteration/iteration.h"

// Records order 0.
blues_status_t bl_monitor_start(bl_iteration *run);

// Records the order that followed `previous`, and fails if the run should not go on.
blues_status_t bl_monitor_step(bl_iteration *run, const blues_function_t *previous);

// Records a further order of a run that has settled.
blues_status_t bl_monitor_repeat(bl_iteration *run);

#endif
