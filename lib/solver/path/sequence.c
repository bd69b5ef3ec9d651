#include "solver/path/sequence.h"

#include "solver/base/tuning.h"

#include <math.h>
#include <string.h>

static void lay_out(void *owner, bl_arena *from) {
    bl_sequence *sequence = owner;
    for (int k = 0; k <= BL_SEQUENCE_DEPTH; k++) {
        sequence->differences[k] = bl_take(from, sequence->length);
    }
}

blues_status_t bl_sequence_start(bl_sequence *sequence, const bl_kernels *kernels, size_t length) {
    sequence->kernels = kernels;
    sequence->length = length;
    sequence->count = 0;
    return bl_arena_fill(&sequence->arena, lay_out, sequence);
}

// The difference after a term is what a prediction missed by last time, with that term as its last.
// So a term counts only if it would have helped. Even steps towards a fold soon leave none.
static bool helps(const bl_sequence *sequence, int k) {
    return k + 1 < sequence->count &&
           sequence->sizes[k + 1] < bl_tuning.prediction_gain * sequence->sizes[k];
}

// Each new difference takes the room of the old one below it, and the first takes a spare.
double bl_sequence_add(bl_sequence *sequence, const double *x) {
    double **differences = sequence->differences;
    const double former_size = sequence->sizes[0];
    const bool has_trend =
        helps(sequence, 1) && sequence->sizes[1] > bl_tuning.least_trend * former_size;
    const double allowed_miss =
        has_trend ? bl_tuning.prediction_miss * sequence->sizes[1] : INFINITY;
    sequence->count += sequence->count < BL_SEQUENCE_DEPTH;
    double *latest = memcpy(differences[sequence->count], x, sequence->length * sizeof *x);
    for (int k = 0; k < sequence->count; k++) {
        double *former = differences[k];
        differences[k] = latest;
        sequence->sizes[k] = sequence->kernels->largest(sequence->length, latest);
        if (k + 1 < sequence->count) {
            sequence->kernels->add(sequence->length, latest, -1, former, former);
        }
        latest = former;
    }
    differences[sequence->count] = latest;
    sequence->has_surprised = sequence->count > 2 && sequence->sizes[2] > allowed_miss;
    return sequence->count > 1 && sequence->sizes[1] != 0
               ? sequence->sizes[1] / fmax(former_size, sequence->sizes[0])
               : 0;
}

void bl_sequence_predict(const bl_sequence *sequence, double *out) {
    memcpy(out, sequence->differences[0], sequence->length * sizeof *out);
    for (int k = 1; helps(sequence, k); k++) {
        sequence->kernels->add(sequence->length, out, 1, sequence->differences[k], out);
    }
}
