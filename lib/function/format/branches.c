#include "function/format/branches.h"

#include "function/format/number.h"

#include <math.h>

void bl_put_range(bl_writer *writer, const blues_function_t *f, size_t piece,
                  const bl_comparisons *comparisons, const char *everywhere) {
    const double from = f->edges[piece];
    const double to = f->edges[piece + 1];
    if (isinf(from) && isinf(to)) {
        bl_put(writer, everywhere);
        return;
    }
    if (isinf(to)) {
        BL_PUT(writer, writer->variable, comparisons->at_least);
        bl_put_place(writer, from);
        return;
    }
    if (isfinite(from)) {
        bl_put_place(writer, from);
        bl_put(writer, comparisons->at_most);
    }
    BL_PUT(writer, writer->variable,
           piece + 1 < f->piece_count ? comparisons->less : comparisons->at_most);
    bl_put_place(writer, to);
}

// A round number at or a little above `value`, on the given scale.
static double round_up(double value, double scale) {
    const double power = floor(log10(scale)) - 1;
    const double unit = pow(10, fabs(power));
    const double rounded = power < 0 ? ceil(value * unit) / unit : ceil(value / unit) * unit;
    return isfinite(rounded) ? rounded : value;
}

// Where the far part towards `direction` starts; infinite if there is none.
static double far_edge(const blues_function_t *f, int direction) {
    const size_t index = direction < 0 ? 0 : f->piece_count - 1;
    const bl_piece *piece = &f->pieces[index];
    const double outer = f->edges[direction < 0 ? index : index + 1];
    const double inner = f->edges[direction < 0 ? index + 1 : index];
    double farthest = -INFINITY;
    for (size_t i = piece->first; i < piece->first + piece->count && isinf(outer); i++) {
        const bl_mode *mode = &f->modes[i];
        if (direction * mode->rate < 0) {
            const double reach = BL_UNDERFLOW_EXPONENT / fabs(mode->rate);
            farthest = fmax(farthest, round_up(direction * mode->anchor + reach, reach));
        }
    }
    if (isinf(farthest)) {
        return direction < 0 ? -INFINITY : INFINITY;
    }
    return direction * fmax(farthest, nextafter(direction * inner, INFINITY));
}

static bl_branch near_branch(const blues_function_t *f, size_t piece, double from) {
    const bool last_piece = piece + 1 == f->piece_count;
    const double edge = f->edges[piece + 1];
    const double to = last_piece ? fmin(edge, fmax(from, far_edge(f, 1))) : edge;
    return (bl_branch){.piece = piece, .from = from, .to = to, .last = last_piece && to == edge};
}

bl_branch bl_first_branch(const blues_function_t *f) {
    const double edge = far_edge(f, -1);
    return isfinite(edge) ? (bl_branch){.from = -INFINITY, .to = edge, .far = -1}
                          : near_branch(f, 0, f->edges[0]);
}

bool bl_next_branch(const blues_function_t *f, bl_branch *branch) {
    if (branch->last) {
        return false;
    }
    const size_t piece = branch->far < 0 ? 0 : branch->piece + 1;
    if (piece < f->piece_count) {
        *branch = near_branch(f, piece, branch->to);
    } else {
        *branch = (bl_branch){
            .piece = branch->piece, .from = branch->to, .to = INFINITY, .far = 1, .last = true};
    }
    return true;
}
