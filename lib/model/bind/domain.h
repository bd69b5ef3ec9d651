// A model's domain, and the places in it.
#ifndef BL_MODEL_BIND_DOMAIN_H
#define BL_MODEL_BIND_DOMAIN_H

#include "model/bind/fold.h"

// Sets the ends, the starts and the span, and refuses a point outside the domain.
blues_status_t bl_find_domain(bl_folded *f);

// The value of an end or a place, at these values of the constants. It may be NAN.
blues_status_t bl_place_value(const bl_graph *graph, bl_id place, const double *constants,
                              double *out);

// `z`, or the end of `span` that only rounding parts it from.
double bl_snap_to_end(const double span[2], double z);

// The step from `z`, just past rounding, to the side whose limit is taken at a jump: the right, but
// at the right end.
double bl_step_aside(double z, double right_end);

// Where a place of `phrase` lies for the solver at the starting values, which may be outside the
// span. It slides if it does not keep its share of the domain as the constants change.
blues_status_t bl_locate_start(const bl_folded *f, bl_phrase phrase, bl_id place, double *out,
                               bool *slides);

blues_status_t bl_require_inside(const bl_folded *f, bl_phrase phrase, double z, bool slides);

// As bl_locate_start, and refuses a place that slides.
blues_status_t bl_locate(const bl_folded *f, bl_phrase phrase, bl_id place, double *out);

// The same, and refuses a place outside the domain.
blues_status_t bl_locate_inside(const bl_folded *f, bl_phrase phrase, bl_id place, double *out);

static inline bool bl_end_moves(const bl_folded *f, bl_side side) {
    return (f->graph.nodes[f->ends[side]].uses & BL_USES_SOUGHT) != 0;
}

#endif
