#include "solver/run.h"

#include "function/series/chebyshev.h"
#include "kernel/kernel.h"

#include <lapacke.h>

blues_status_t bl_start_eval(const bl_start *start, int derivative, size_t n, const double *z,
                             double *values) {
    const blues_function_t *f = start->f;
    const double a = f != NULL ? f->edges[0] : INFINITY;
    const double b = f != NULL ? f->edges[f->piece_count] : INFINITY;
    for (size_t i = 0; i < n; i++) {
        const double from_left = z[i] < a ? a : z[i];
        values[i] = from_left > b ? b : from_left;
    }
    if (f != NULL) {
        BL_TRY(blues_function_eval(f, derivative, n, values, values));
    }
    const double offset = derivative == 0 ? start->offset : 0;
    for (size_t i = 0; i < n; i++) {
        const bool flat = f == NULL || (derivative > 0 && (z[i] < a || z[i] > b));
        values[i] = offset + (flat ? 0 : start->weight * values[i]);
    }
    return BLUES_OK;
}

// The polynomial of lowest degree that meets the conditions, or a constant where they leave it
// open.
static blues_status_t guess_on_interval(const bl_run *run, bl_start *out) {
    const bl_boundary *ends = run->problem->ends;
    const int order = run->system.op->order;
    const double length = ends[BL_RIGHT].z - ends[BL_LEFT].z;
    double matrix[BL_MAX_ORDER * BL_MAX_ORDER] = {0};
    double coefficients[BL_MAX_ORDER] = {0};
    int row = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        for (int i = 0; i < ends[side].count; i++, row++) {
            const double *weights = ends[side].weights[i];
            coefficients[row] = ends[side].values[i];
            out->offset = weights[0] != 0 ? ends[side].values[i] / weights[0] : out->offset;
            for (int power = 0; power < order; power++) {
                // Derivative j of ((z - a) / length)^power at this end.
                double factor = 1;
                for (int j = 0; j <= power; j++) {
                    matrix[power * order + row] +=
                        side == BL_RIGHT || j == power ? weights[j] * factor : 0;
                    factor *= (power - j) / length;
                }
            }
        }
    }
    lapack_int pivots[BL_MAX_ORDER];
    if (LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, order, order, matrix, order, pivots) != 0) {
        return BLUES_OK;
    }
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, 1, matrix, order, pivots, coefficients,
                        order);
    // From powers of (t + 1) / 2 to Chebyshev polynomials of t.
    static const double powers[BL_MAX_ORDER][BL_MAX_ORDER] = {
        {1},
        {1.0 / 2, 1.0 / 2},
        {3.0 / 8, 4.0 / 8, 1.0 / 8},
        {10.0 / 32, 15.0 / 32, 6.0 / 32, 1.0 / 32}};
    double series[BL_MAX_ORDER] = {0};
    for (int power = 0; power < order; power++) {
        for (int i = 0; i <= power; i++) {
            series[i] += coefficients[power] * powers[power][i];
        }
    }
    bl_builder builder;
    bl_builder_start(&builder, ends[BL_LEFT].z);
    bl_builder_add_series(&builder, ends[BL_RIGHT].z, (size_t)order, series);
    out->offset = 0;
    return bl_builder_finish(&builder, 0, &out->f);
}

// Where the source is strongest, or 0.
static double source_peak(const blues_source_t *source) {
    if (source == NULL) {
        return 0;
    }
    if (source->point_count > 0) {
        return source->points[0].z;
    }
    double z = 0;
    double strongest = 0;
    for (size_t piece = 1; piece < source->density->piece_count; piece++) {
        const double strength = bl_piece_bound(source->density, piece);
        z = strength > strongest ? source->density->edges[piece] : z;
        strongest = fmax(strongest, strength);
    }
    return z;
}

// Two exponentials that meet smoothly, through the pin if they can and otherwise at the source.
static blues_status_t guess_smooth_front(const bl_run *run, bl_start *out) {
    double rates[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double decay = run->tails[side].mode_decay;
        rates[side] = isfinite(decay) ? decay : 1 / run->system.length;
    }
    // The front falls from 1 to 0, and has this height where the exponentials meet.
    const double meeting = rates[BL_LEFT] / (rates[BL_LEFT] + rates[BL_RIGHT]);
    const bl_pin *pin = &run->system.pin;
    out->offset = run->tails[BL_RIGHT].state;
    out->weight = run->tails[BL_LEFT].state - out->offset;
    const double height = (pin->value - out->offset) / out->weight;
    double centre = source_peak(run->system.source);
    if (pin->active && height > 0 && height < 1) {
        centre = pin->z + (height < meeting ? log(height / meeting) / rates[BL_RIGHT]
                                            : -log((1 - height) / (1 - meeting)) / rates[BL_LEFT]);
    }
    const bl_term terms[] = {
        {.coefficient = bl_cdd_of(bl_dd_of(1)), .anchor = centre},
        {.coefficient = bl_cdd_of(bl_dd_of(meeting - 1)),
         .rate = bl_cdd_of(bl_dd_of(rates[BL_LEFT])),
         .anchor = centre},
        {.coefficient = bl_cdd_of(bl_dd_of(meeting)),
         .rate = bl_cdd_of(bl_dd_of(-rates[BL_RIGHT])),
         .anchor = centre},
    };
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, centre, 2, terms);
    bl_builder_add_terms(&builder, INFINITY, 1, terms + 2);
    out->shapes_mesh = true;
    return bl_builder_finish(&builder, 0, &out->f);
}

// Scales B * source to reach the left state; *fits is false if it is far from any solution.
static blues_status_t fit_approximation(const bl_run *run, bl_start *start, bool *fits) {
    const bl_pin *pin = &run->system.pin;
    const double drop = run->tails[BL_LEFT].state - run->tails[BL_RIGHT].state;
    const double reached = bl_function_limit(start->f, 0, BL_LEFT);
    if (drop == 0) {
        *fits = reached == 0;
        return BLUES_OK;
    }
    start->weight = drop / reached;
    *fits = start->weight > 0.2 && start->weight < 5;
    if (*fits && pin->active) {
        double value = 0;
        BL_TRY(bl_start_eval(start, 0, 1, &pin->z, &value));
        *fits = fabs(value - pin->value) < 0.25 * fabs(drop);
    }
    return BLUES_OK;
}

// Whether the source is a short run of series that is narrow beside the kernel, and if so the point
// mass that it amounts to.
static bool is_nearly_a_point(const bl_system *system, bl_point *out) {
    enum { MOST_PIECES = 64 };
    const blues_function_t *f = system->source->density;
    if (f->form == BLUES_FORM_CLOSED || f->piece_count > MOST_PIECES ||
        system->source->point_count > 0) {
        return false;
    }
    double moments[3] = {0};
    double gross = 0;
    for (size_t i = 0; i < f->piece_count; i++) {
        const bl_piece *piece = &f->pieces[i];
        if (piece->closed) {
            gross += bl_piece_bound(f, i) * system->length;
            continue;
        }
        const double radius = (f->edges[i + 1] - f->edges[i]) / 2;
        const double place = f->edges[i] + radius - f->edges[1];
        const double mass = radius * bl_chebyshev_integral(piece->count, f->numbers + piece->first);
        moments[0] += mass;
        moments[1] += mass * place;
        moments[2] += mass * (place * place + radius * radius / 3);
        gross += fabs(mass);
    }
    const double centre = moments[1] / moments[0];
    *out = (bl_point){f->edges[1] + centre, bl_dd_of(moments[0])};
    return gross < 1.1 * fabs(moments[0]) &&
           moments[2] / moments[0] - centre * centre < system->length * system->length;
}

// B * source. Convolving series costs more than the Newton step that a point mass may add.
static blues_status_t approximate(const bl_run *run, blues_function_t **out) {
    const blues_kernel_t *kernel = run->problem->kernel;
    bl_point point;
    if (!is_nearly_a_point(&run->system, &point)) {
        return blues_kernel_convolve(kernel, run->system.source, out);
    }
    blues_source_t *stand_in = NULL;
    BL_TRY(bl_source_create(NULL, 1, &point, &stand_in));
    const blues_status_t status = blues_kernel_convolve(kernel, stand_in, out);
    blues_source_free(stand_in);
    return status;
}

static blues_status_t guess_on_line(const bl_run *run, bl_start *out) {
    const blues_kernel_t *kernel = run->problem->kernel;
    out->offset = run->tails[BL_RIGHT].state;
    if (kernel != NULL && kernel->linear != NULL && run->system.source != NULL) {
        bool fits = false;
        const blues_status_t status = approximate(run, &out->f);
        if (status == BLUES_ERROR_MEMORY) {
            return status;
        }
        // A convolution that does not exist only means that another guess is needed.
        if (status == BLUES_OK) {
            BL_TRY(fit_approximation(run, out, &fits));
        }
        if (fits) {
            return BLUES_OK;
        }
        blues_function_free(out->f);
        out->f = NULL;
    }
    return run->tails[BL_LEFT].state != out->offset ? guess_smooth_front(run, out) : BLUES_OK;
}

blues_status_t bl_guess(const bl_run *run, bl_start *out) {
    const bool left_is_infinite = run->tails[BL_LEFT].infinite;
    *out = (bl_start){.weight = 1};
    if (left_is_infinite != run->tails[BL_RIGHT].infinite) {
        out->offset = run->tails[left_is_infinite ? BL_LEFT : BL_RIGHT].state;
        return BLUES_OK;
    }
    return left_is_infinite ? guess_on_line(run, out) : guess_on_interval(run, out);
}
