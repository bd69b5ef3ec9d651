// Values at points that slide within the domain as constants change, as u(a) does with `find a`.
//
// The solver's points keep their share of the domain. So such a value is taken on the tangent from
// where its point starts, and the solve is repeated from its result until the point has come to
// rest.
#ifndef BL_MODEL_BIND_ANCHOR_H
#define BL_MODEL_BIND_ANCHOR_H

#include "model/bind/fold.h"

// Rewrites the equations and conditions, and tells whether any point slides.
blues_status_t bl_anchor_points(bl_folded *f, bool *any_slides);

#endif
