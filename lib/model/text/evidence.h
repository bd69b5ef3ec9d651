// How a model uses each name.
#ifndef BL_MODEL_TEXT_EVIDENCE_H
#define BL_MODEL_TEXT_EVIDENCE_H

#include "model/text/reader.h"

// The evidence about a name, as bits.
enum {
    BL_SEEN_PRIMED = 1,
    // As the u of u_xx.
    BL_SEEN_SUBSCRIPTED = 2,
    BL_SEEN_IN_PRIMED_BRACKET = 4,
    // Followed by a bracket, or guessed.
    BL_SEEN_APPLIED = 8,
    BL_SEEN_BARE = 16,
    // Alone on the left of '='.
    BL_SEEN_SET = 32,
    // Among the caller's parameters.
    BL_SEEN_LISTED = 64,
    BL_SEEN_DIFFERENTIATED = BL_SEEN_PRIMED | BL_SEEN_SUBSCRIPTED
};

typedef struct {
    bl_reader *reader;
    bl_syntax *syntax;
    unsigned char evidence[BL_MAX_NAMES];
} bl_inquiry;

// Also makes each word such as v_xx stand for v, with the letter as its token's `symbol`.
blues_status_t bl_gather_evidence(bl_inquiry *q, const bl_parameters *added);

// Whether a name is the variable or, while there is none, one of x, z, t and r.
bool bl_may_be_variable(const bl_inquiry *q, const char *name);

#endif
