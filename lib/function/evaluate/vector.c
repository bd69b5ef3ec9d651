#include "function/evaluate/vector.h"

#include "core/cpu.h"
#include "function/evaluate/lanes.h"

// BLOCK vectors stay in the first-level cache while each mode passes over them.
enum { BLOCK = 32, INTERLEAVED = 4, MAX_EXPONENTIALS = 16 };

typedef struct {
    size_t count;
    bl_vector offset[BLOCK];
    bl_vector sum[BLOCK];
} block;

// cosine - i sine, so that differentiating multiplies it by rate + i frequency.
typedef struct {
    double cosine;
    double sine;
} amplitude;

// The last vector overlaps the one before it, or repeats the last point, so no lane holds junk.
static inline bl_vector load_last(size_t n, const double *offset) {
    if (n >= BL_VECTOR_WIDTH) {
        return bl_vector_load(offset + n - BL_VECTOR_WIDTH);
    }
    bl_vector few = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < BL_VECTOR_WIDTH; i++) {
        few[i] = offset[i < n ? i : n - 1];
    }
    return few;
}

static inline void store_last(size_t n, double *out, bl_vector last) {
    if (n >= BL_VECTOR_WIDTH) {
        bl_vector_store(out + n - BL_VECTOR_WIDTH, last);
        return;
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < BL_VECTOR_WIDTH - 1; i++) {
        if (i < n) {
            out[i] = last[i];
        }
    }
}

static void load_block(block *points, size_t n, const double *offset) {
    const size_t last = (n - 1) / BL_VECTOR_WIDTH;
    points->count = last + 1;
    for (size_t v = 0; v < last; v++) {
        points->offset[v] = bl_vector_load(offset + v * BL_VECTOR_WIDTH);
    }
    points->offset[last] = load_last(n, offset);
}

static void store_block(const block *points, size_t n, double *out) {
    const size_t last = points->count - 1;
    for (size_t v = 0; v < last; v++) {
        bl_vector_store(out + v * BL_VECTOR_WIDTH, points->sum[v]);
    }
    store_last(n, out, points->sum[last]);
}

static amplitude times_rate(const bl_mode *mode, amplitude a) {
    return (amplitude){mode->rate * a.cosine + mode->frequency * a.sine,
                       mode->rate * a.sine - mode->frequency * a.cosine};
}

// The coefficient of x^power in a derivative of the mode, by Leibniz's rule.
static inline amplitude coefficient(const bl_mode *mode, const double *numbers, size_t derivative,
                                    size_t power) {
    const double *cosines = numbers + mode->first + power;
    const double *sines = cosines + mode->length;
    const bool waves = mode->frequency != 0;
    amplitude sum = {cosines[0], waves ? sines[0] : 0};
    double weight = 1;
    for (size_t j = 1; j <= derivative; j++) {
        sum = times_rate(mode, sum);
        if (power + j < mode->length) {
            weight = weight * (double)(derivative - j + 1) * (double)(power + j) / (double)j;
            sum.cosine += weight * cosines[j];
            sum.sine += waves ? weight * sines[j] : 0;
        }
    }
    return sum;
}

// The commonest piece: a constant plus a few real exponentials.
typedef struct {
    double constant;
    size_t count;
    struct {
        double factor;
        double rate;
        double shift;
    } terms[MAX_EXPONENTIALS];
} exponentials;

static bool as_exponentials(const blues_function_t *f, const bl_piece *piece, size_t derivative,
                            double origin, exponentials *sum) {
    sum->constant = 0;
    sum->count = 0;
    for (size_t m = 0; m < piece->count; m++) {
        const bl_mode *mode = &f->modes[piece->first + m];
        if (mode->length != 1 || mode->frequency != 0 || sum->count == MAX_EXPONENTIALS) {
            return false;
        }
        const double factor = coefficient(mode, f->numbers, derivative, 0).cosine;
        if (mode->rate == 0) {
            sum->constant += factor;
        } else {
            sum->terms[sum->count].factor = factor;
            sum->terms[sum->count].rate = BL_RATE_UNIT * mode->rate;
            sum->terms[sum->count++].shift = origin - mode->anchor;
        }
    }
    return true;
}

static inline bl_vector exponentials_at(const exponentials *sum, size_t count, bl_vector offset) {
    bl_vector value = bl_vector_of(sum->constant);
#pragma GCC unroll 2
    for (size_t m = 0; m < count; m++) {
        value += sum->terms[m].factor *
                 bl_vector_exp(sum->terms[m].rate * (sum->terms[m].shift + offset));
    }
    return value;
}

// All but the last vector.
static inline void sweep_exponentials(const exponentials *sum, size_t count, size_t n,
                                      const double *offset, double *out) {
    for (size_t i = 0; i + BL_VECTOR_WIDTH < n; i += BL_VECTOR_WIDTH) {
        bl_vector_store(out + i, exponentials_at(sum, count, bl_vector_load(offset + i)));
    }
}

static void sum_exponentials(const exponentials *sum, size_t n, const double *offset, double *out) {
    const bl_vector last = load_last(n, offset);
    // With a constant count, the loop over the terms is compiled away.
    if (sum->count == 1) {
        sweep_exponentials(sum, 1, n, offset, out);
    } else if (sum->count == 2) {
        sweep_exponentials(sum, 2, n, offset, out);
    } else {
        sweep_exponentials(sum, sum->count, n, offset, out);
    }
    store_last(n, out, exponentials_at(sum, sum->count, last));
}

static void add_mode(block *points, double shift, const bl_mode *mode, const double *numbers,
                     size_t derivative) {
    const size_t count = points->count;
    const bool waves = mode->frequency != 0;
    const amplitude top = coefficient(mode, numbers, derivative, mode->length - 1);
    bl_vector x[BLOCK];
    bl_vector cosine[BLOCK];
    bl_vector sine[BLOCK];
    for (size_t v = 0; v < count; v++) {
        x[v] = shift + points->offset[v];
        cosine[v] = bl_vector_of(top.cosine);
        sine[v] = bl_vector_of(top.sine);
    }
    for (size_t power = mode->length - 1; power-- > 0;) {
        const amplitude next = coefficient(mode, numbers, derivative, power);
        for (size_t v = 0; v < count; v++) {
            cosine[v] = cosine[v] * x[v] + next.cosine;
        }
        for (size_t v = 0; waves && v < count; v++) {
            sine[v] = sine[v] * x[v] + next.sine;
        }
    }
    for (size_t v = 0; v < count; v++) {
        bl_vector value =
            waves ? bl_vector_wave(cosine[v], sine[v], mode->frequency * x[v]) : cosine[v];
        if (mode->rate != 0) {
            // Far out the polynomial may overflow, where the exponential has long been 0.
            const bl_vector decay = bl_vector_exp(BL_RATE_UNIT * mode->rate * x[v]);
            value = bl_vector_where((bl_mask)(decay != 0), decay * value);
        }
        points->sum[v] += value;
    }
}

static void sum_modes(block *points, const blues_function_t *f, const bl_piece *piece,
                      size_t derivative, double origin) {
    for (size_t v = 0; v < points->count; v++) {
        points->sum[v] = bl_vector_of(0);
    }
    for (size_t m = 0; m < piece->count; m++) {
        const bl_mode *mode = &f->modes[piece->first + m];
        add_mode(points, origin - mode->anchor, mode, f->numbers, derivative);
    }
}

// Clenshaw's recurrence, on several vectors at a time to hide its latency. `count` is a constant.
static inline void sum_vectors(block *points, size_t first, size_t count, size_t length,
                               const double *series, double shift, double scale) {
    bl_vector t[INTERLEAVED];
    bl_vector next[INTERLEAVED];
    bl_vector after[INTERLEAVED];
#pragma GCC unroll 4
    for (size_t v = 0; v < count; v++) {
        t[v] = (shift + points->offset[first + v]) * scale - 1;
        next[v] = after[v] = bl_vector_of(0);
    }
    for (size_t k = length - 1; k > 0; k--) {
#pragma GCC unroll 4
        for (size_t v = 0; v < count; v++) {
            const bl_vector current = (t[v] + t[v]) * next[v] + (series[k] - after[v]);
            after[v] = next[v];
            next[v] = current;
        }
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < count; v++) {
        points->sum[first + v] = t[v] * next[v] + (series[0] - after[v]);
    }
}

static void sum_series(block *points, size_t length, const double *series, double shift,
                       double scale) {
    size_t v = 0;
    for (; v + INTERLEAVED <= points->count; v += INTERLEAVED) {
        sum_vectors(points, v, INTERLEAVED, length, series, shift, scale);
    }
    if (v + 2 <= points->count) {
        sum_vectors(points, v, 2, length, series, shift, scale);
        v += 2;
    }
    if (v < points->count) {
        sum_vectors(points, v, 1, length, series, shift, scale);
    }
}

// `slope` may be `series`. Returns the new length, which is at least 1.
static size_t differentiate_series(size_t length, const double *series, double scale,
                                   double *slope) {
    double above = 0;
    double current = 0;
    double next = series[length - 1];
    for (size_t k = length - 1; k > 0; k--) {
        const double below = above + 2 * scale * (double)k * next;
        next = series[k - 1];
        slope[k - 1] = below;
        above = current;
        current = below;
    }
    slope[0] = current / 2;
    return length > 1 ? length - 1 : 1;
}

static void piece_eval(const blues_function_t *f, size_t index, int derivative, double origin,
                       size_t n, const double *offset, double *out) {
    static const double zero = 0;
    const bl_piece *piece = &f->pieces[index];
    exponentials simple;
    if (n > 0 && piece->closed && as_exponentials(f, piece, (size_t)derivative, origin, &simple)) {
        sum_exponentials(&simple, n, offset, out);
        return;
    }
    const double *series = &zero;
    size_t length = 1;
    double scale = 0;
    double slope[BL_MAX_SERIES_LENGTH];
    if (!piece->closed && (size_t)derivative < piece->count) {
        series = f->numbers + piece->first;
        length = piece->count;
        scale = 2 / (f->edges[index + 1] - f->edges[index]);
        for (int j = 0; j < derivative; j++) {
            length = differentiate_series(length, series, scale, slope);
            series = slope;
        }
    }
    const size_t block_size = (size_t)BLOCK * BL_VECTOR_WIDTH;
    for (size_t done = 0; done < n; done += block_size) {
        const size_t size = n - done < block_size ? n - done : block_size;
        block points;
        load_block(&points, size, offset + done);
        if (piece->closed) {
            sum_modes(&points, f, piece, (size_t)derivative, origin);
        } else {
            sum_series(&points, length, series, origin - f->edges[index], scale);
        }
        store_block(&points, size, out + done);
    }
}

static size_t run_length(size_t n, const double *values, double low, double high) {
    const size_t stride = (size_t)4 * BL_VECTOR_WIDTH;
    size_t run = 0;
    for (; run + stride <= n; run += stride) {
        bl_mask inside = ~(bl_mask){0};
#pragma GCC unroll 4
        for (size_t i = 0; i < stride; i += BL_VECTOR_WIDTH) {
            const bl_vector x = bl_vector_load(values + run + i);
            inside &= (bl_mask)(x >= low) & (bl_mask)(x < high);
        }
        if (!bl_mask_all(inside)) {
            break;
        }
    }
    while (run < n && values[run] >= low && values[run] < high) {
        run++;
    }
    return run;
}

static uint64_t below(size_t n, const double *values, double limit) {
    uint64_t bits = 0;
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + BL_VECTOR_WIDTH <= n; i += BL_VECTOR_WIDTH) {
        bits |= bl_mask_bits((bl_mask)(bl_vector_load(values + i) < limit)) << i;
    }
    for (; i < n; i++) {
        bits |= (uint64_t)(values[i] < limit) << i;
    }
    return bits;
}

const bl_vector_path BL_PER_ISA(bl_vector_path) = {piece_eval, run_length, below};
