// Where an operator's dependence on u, or on one derivative, switches or changes quickly.
#ifndef BL_OPERATOR_KINDS_LEVELS_H
#define BL_OPERATOR_KINDS_LEVELS_H

#include "operator/features/features.h"
#include "operator/operator.h"

// Appends, ascending, what bl_operator_landmarks would if u^(derivative) were z. A callback has
// none.
blues_status_t bl_operator_levels(const blues_operator_t *op, int derivative, double low,
                                  double high, bl_doubles *out);

// What to watch for the levels of any expression, in any of its variables.
blues_status_t bl_watch_levels(const bl_graph *from, bl_id from_root, int variable,
                               bl_watches *out);

#endif
