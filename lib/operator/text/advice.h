// Refusals that look at the surrounding text to choose their advice.
#ifndef BL_OPERATOR_TEXT_ADVICE_H
#define BL_OPERATOR_TEXT_ADVICE_H

#include "operator/text/stack.h"

// Fails, for a token in hand that follows an operand with no operator between them.
blues_status_t bl_refuse_juxtaposition(const bl_parser *p);

// For a name that is about to be refused: fails if the text uses it as its unknown.
blues_status_t bl_check_misnamed_unknown(const bl_parser *p, bl_excerpt name);

#endif
