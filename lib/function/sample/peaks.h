// Searching a caller's function for the features that its hints leave out.
#ifndef BL_FUNCTION_SAMPLE_PEAKS_H
#define BL_FUNCTION_SAMPLE_PEAKS_H

#include "function/sample/sample.h"

// Scans (a, b), whose ends may be infinite, with the `eval` of `sampling`, which must ignore its
// cell. Appends the summit of each narrow peak to `edges`, or that of the highest peak if `edges`
// would stay empty. The caller frees `*witnesses`, whatever the outcome.
blues_status_t bl_find_peaks(const bl_sampling *sampling, double a, double b, bl_doubles *edges,
                             bl_witness **witnesses, size_t *count);

#endif
