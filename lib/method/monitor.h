// Measuring each order of a run, for its report and its verdict.
#ifndef BL_METHOD_MONITOR_H
#define BL_METHOD_MONITOR_H

#include "method/run.h"

// Records order 0.
blues_status_t bl_monitor_start(bl_run *run);

// Records the order that followed `previous`, and fails if the run should not go on.
blues_status_t bl_monitor_step(bl_run *run, const blues_function_t *previous);

// Records a further order of a run that has settled.
blues_status_t bl_monitor_repeat(bl_run *run);

#endif
