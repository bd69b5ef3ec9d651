// Derivatives in text: primes and subscripts, and the letters that those share with the variable.
#ifndef BL_OPERATOR_TEXT_PRIMES_H
#define BL_OPERATOR_TEXT_PRIMES_H

#include "operator/text/stack.h"

// Notes the first letter used for z or for u, and refuses a second.
blues_status_t bl_parser_use_letter(bl_parser *p, char *first, char letter);

// Differentiates the operand in hand, `count` times or as the token in hand says.
blues_status_t bl_parser_take_derivatives(bl_parser *p, int count);
blues_status_t bl_parser_differentiate(bl_parser *p);

#endif
