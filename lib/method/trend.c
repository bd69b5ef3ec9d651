#include "method/trend.h"

#include <math.h>

enum { WINDOW = 3, PATIENCE = 12 };

static double change(const bl_changes *changes, int back) {
    return changes->history[changes->order - back].change;
}

double bl_blow_up(const bl_changes *changes) {
    return 1e3 * changes->height;
}

bl_trend bl_find_trend(const bl_changes *changes) {
    if (change(changes, 0) <= changes->noise) {
        return BL_TREND_SETTLED;
    }
    if (!(change(changes, 0) < 1e3 * changes->height)) {
        return BL_TREND_GROWING;
    }
    return BL_TREND_OPEN;
}

double bl_estimate_error(const bl_changes *changes) {
    return changes->noise + change(changes, 0);
}
