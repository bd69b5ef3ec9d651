// Locating a jump or kink by zooming in on the largest sixth difference. At a singularity a few
// differences stand far above the rest; where the function is smooth, all fall as the sixth power
// of the step.
#include "function/sample/sampler.h"

enum {
    POINTS = 17,
    ORDER = 6,
    WINDOWS = POINTS - ORDER,
    MAX_ZOOMS = 100,
    // A function that is smooth on the scale of the piece reaches rounding in fewer zooms.
    DEEP = 9
};

// The rounding of a difference, relative to that of the values.
static const double noise_gain = 32;
// How far a singularity's difference stands above those of the windows that miss it.
static const double contrast = 1000;
// In one zoom a smooth function's differences fall by 360, and those of noise not at all.
static const double smooth_fall = 100;
static const double stalled_fall = 2;
// A place is rounded only if it is known to this share of the width.
static const double sharp_share = 0.1;
// Roughness this near an end, as a share of the width, is approached by geometric pieces.
static const double near_end = 0.01;
static const double geometric_share = 1.0 / 6;

typedef struct {
    double low;
    double high;
    double difference;
    bool singular;
    // The last range in which the singularity stood above the noise of the first zoom. Where the
    // function is a difference, that noise stays as the values fall, and later zooms follow it.
    double first_noise;
    double sure_low;
    double sure_high;
    bool finished;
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
    view->finished = true;
}

// Sets the magnitude of the difference over each window, and returns the largest's index.
static size_t take_differences(const bl_witness *points, double *differences) {
    for (size_t i = 0; i < POINTS; i++) {
        differences[i] = points[i].value;
    }
    for (size_t order = 1; order <= ORDER; order++) {
        for (size_t i = 0; i + order < POINTS; i++) {
            differences[i] = differences[i + 1] - differences[i];
        }
    }
    size_t top = 0;
    for (size_t i = 0; i < WINDOWS; i++) {
        differences[i] = fabs(differences[i]);
        top = differences[i] > differences[top] ? i : top;
    }
    return top;
}

// The rounding of a window's values and positions.
static double window_noise(const bl_witness *window) {
    double scale = 0;
    for (size_t i = 0; i <= ORDER; i++) {
        scale = fmax(scale, fmax(fabs(window[i].value), window[i].size));
    }
    // The median of three steps gives the slope, whichever of them holds a jump.
    const double first = step(window, 0);
    const double last = step(window, ORDER - 1);
    const double median = fmax(fmin(first, last), fmin(fmax(first, last), step(window, ORDER / 2)));
    const double doubles_per_step =
        (window[ORDER].z - window[0].z) / ORDER / bl_spacing(window[0].z, window[ORDER].z);
    return DBL_EPSILON * scale + median / doubles_per_step / 2;
}

static void narrow(zoom *view, const bl_witness *points) {
    double differences[POINTS];
    const size_t top = take_differences(points, differences);
    const double largest = differences[top];
    const double noise = noise_gain * window_noise(points + top);
    for (size_t i = 0; isinf(view->difference) && i < POINTS; i++) {
        view->first_noise =
            fmax(view->first_noise, noise_gain * DBL_EPSILON * fabs(points[i].value));
    }
    size_t quiet = 0;
    for (size_t i = 0; i < WINDOWS; i++) {
        quiet += contrast * differences[i] < largest;
    }
    if (quiet >= WINDOWS - ORDER - 1 && largest > 8 * noise) {
        view->singular = true;
        if (largest > 8 * view->first_noise) {
            view->sure_low = points[top].z;
            view->sure_high = points[top + ORDER].z;
        }
    } else if (smooth_fall * largest < view->difference && view->difference > contrast * noise) {
        view->singular = false;
    }
    view->finished =
        largest <= noise || (!view->singular && stalled_fall * largest > view->difference);
    view->difference = largest;
    if (!view->finished) {
        view->low = points[top].z;
        view->high = points[top + ORDER].z;
    }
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
            const double z = points[i].z;
            *view = (zoom){z, z, .singular = true, .sure_low = z, .sure_high = z, .finished = true};
            return BLUES_OK;
        }
    }
    if (width <= bl_spacing(view->low, view->high) * (POINTS - 1) / 2) {
        settle_on_largest_step(view, points);
    } else {
        narrow(view, points);
    }
    return BLUES_OK;
}

// A number that is far rounder than its neighbours is what the caller wrote.
static double best_place(const zoom *view, double width) {
    const double margin = contrast * (view->sure_high - view->sure_low);
    const double round = bl_simplest_between(view->sure_low - margin, view->sure_high + margin);
    const bool is_sharp = margin < sharp_share * width;
    if (view->singular && is_sharp && round >= view->sure_low && round <= view->sure_high) {
        return round;
    }
    return bl_simplest_between(view->low, view->high);
}

blues_status_t bl_locate_roughness(const bl_sampler *s, double a, double b, double *cut,
                                   bool *singular) {
    const double width = b - a;
    *cut = NAN;
    *singular = false;
    if (width < 4 * POINTS * bl_spacing(a, b)) {
        return BLUES_OK;
    }
    const double start = a + bl_sampler_margin(a, width) / 2;
    const double end = b - bl_sampler_margin(b, width) / 2;
    zoom view = {.low = start, .high = end, .difference = INFINITY, .sure_low = a, .sure_high = b};
    int zooms = 0;
    for (; zooms < MAX_ZOOMS && !view.finished; zooms++) {
        BL_TRY(zoom_in(s, &view));
    }
    const bool at_end = view.low == start || view.high == end;
    *singular = view.singular && !at_end;
    *cut = view.singular || zooms >= DEEP ? best_place(&view, width) : NAN;
    if (!*singular && *cut < a + near_end * width) {
        *cut = a + geometric_share * width;
    } else if (!*singular && *cut > b - near_end * width) {
        *cut = b - geometric_share * width;
    }
    return BLUES_OK;
}
