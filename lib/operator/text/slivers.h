// The mass that an expression gains or loses when its jumps are moved onto doubles.
#ifndef BL_OPERATOR_TEXT_SLIVERS_H
#define BL_OPERATOR_TEXT_SLIVERS_H

#include "operator/graph/program.h"

// Replaces `*source`, which is `program` with its jumps on `breaks`, by one with the mass of
// `program` itself. Where that matters, the density between the doubles round a jump becomes its
// mean there. On failure `*source` is left as it was.
blues_status_t bl_restore_slivers(const bl_program *program, const bl_doubles *breaks,
                                  blues_source_t **source);

#endif
