// Locating a jump or kink by zooming in on the largest sixth difference. Where the function is
// smooth that difference falls as the sixth power of the step; at a singularity it falls slower.
#include "function/sample/sampler.h"

enum {
    POINTS = 17,
    ORDER = 6,
    MAX_ZOOMS = 100,
    // A function that is smooth on the scale of the piece reaches rounding in fewer zooms.
    DEEP = 9
};

// The sum of the magnitudes of the difference's weights.
static const double noise_gain = 64;
// Over two zooms: a jump in the third derivative falls by about 400, a smooth function by 130000.
static const double singular_fall = 3000;
// Roughness this near an end, as a share of the width, is approached by geometric pieces.
static const double near_end = 0.01;
static const double geometric_share = 1.0 / 6;

typedef struct {
    double low;
    double high;
    double scale;
    // The largest difference at the last three zooms, latest first.
    double difference[3];
    bool finished;
    bool at_resolution;
} zoom;

static double step(const bl_witness *points, size_t i) {
    return fabs(points[i + 1].value - points[i].value);
}

static void settle_on_largest_step(zoom *view, const bl_witness *points) {
    size_t top = 0;
    for (size_t i = 1; i + 1 < POINTS; i++) {
        top = step(points, i) > step(points, top) ? i : top;
    }
    view->low = points[top].z;
    view->high = points[top + 1].z;
    view->finished = view->at_resolution = true;
}

static void narrow(zoom *view, const bl_witness *points) {
    double differences[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        differences[i] = points[i].value;
    }
    for (size_t order = 1; order <= ORDER; order++) {
        for (size_t i = 0; i + order < POINTS; i++) {
            differences[i] = differences[i + 1] - differences[i];
        }
    }
    size_t top = 0;
    for (size_t i = 1; i + ORDER < POINTS; i++) {
        top = fabs(differences[i]) > fabs(differences[top]) ? i : top;
    }
    // The median of three steps gives the slope, whichever of them holds a jump.
    const double first = step(points, top);
    const double last = step(points, top + ORDER - 1);
    const double median =
        fmax(fmin(first, last), fmin(fmax(first, last), step(points, top + ORDER / 2)));
    const double jitter =
        median * bl_spacing(view->low, view->high) * (POINTS - 1) / (view->high - view->low);
    if (fabs(differences[top]) <= noise_gain * (DBL_EPSILON * view->scale + jitter / 2)) {
        view->finished = true;
        return;
    }
    view->difference[2] = view->difference[1];
    view->difference[1] = view->difference[0];
    view->difference[0] = fabs(differences[top]);
    view->low = points[top].z;
    view->high = points[top + ORDER].z;
}

static blues_status_t zoom_in(const bl_sampler *s, zoom *view) {
    bl_witness points[POINTS];
    const double width = view->high - view->low;
    for (size_t i = 0; i < POINTS; i++) {
        points[i].z = i + 1 < POINTS ? view->low + width * (double)i / (POINTS - 1) : view->high;
    }
    BL_TRY(bl_sampler_observe(s, POINTS, points));
    for (size_t i = 0; i < POINTS; i++) {
        if (!isfinite(points[i].value)) {
            view->low = view->high = points[i].z;
            view->finished = view->at_resolution = true;
            return BLUES_OK;
        }
        view->scale = fmax(view->scale, fmax(fabs(points[i].value), points[i].size));
    }
    if (width <= bl_spacing(view->low, view->high) * (POINTS - 1) / 2) {
        settle_on_largest_step(view, points);
    } else {
        narrow(view, points);
    }
    return BLUES_OK;
}

blues_status_t bl_locate_roughness(const bl_sampler *s, double a, double b, double *cut,
                                   bool *singular) {
    const double width = b - a;
    const double start = a + fmax(4 * bl_spacing(a, a), 1e-30 * width);
    const double end = b - fmax(4 * bl_spacing(b, b), 1e-30 * width);
    zoom view = {.low = start, .high = end};
    int zooms = 0;
    for (; zooms < MAX_ZOOMS && !view.finished; zooms++) {
        BL_TRY(zoom_in(s, &view));
    }
    const bool slow =
        view.difference[2] > 0 && view.difference[2] < singular_fall * view.difference[0];
    *singular = (slow || view.at_resolution) && view.low > start && view.high < end;
    *cut = NAN;
    if (*singular || zooms >= DEEP) {
        *cut = bl_simplest_between(view.low, view.high);
    }
    if (!*singular && *cut < a + near_end * width) {
        *cut = a + geometric_share * width;
    } else if (!*singular && *cut > b - near_end * width) {
        *cut = b - geometric_share * width;
    }
    return BLUES_OK;
}
