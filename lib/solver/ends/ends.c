#include "solver/ends/end.h"

#include "solver/base/tuning.h"

blues_status_t bl_ends_ensure(bl_ends **ends) {
    if (*ends != NULL) {
        return BLUES_OK;
    }
    *ends = bl_allocate(1, sizeof **ends);
    if (*ends == NULL) {
        return bl_out_of_memory();
    }
    (*ends)->arena = (bl_arena){0};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_end *end = &(*ends)->sides[side];
        end->both = *ends;
        end->side = side;
        end->response = end->terms = (bl_terms){0};
    }
    return BLUES_OK;
}

void bl_ends_free(bl_ends *ends) {
    for (bl_side side = BL_LEFT; ends != NULL && side <= BL_RIGHT; side++) {
        free(ends->sides[side].response.items);
        free(ends->sides[side].terms.items);
    }
    free(ends != NULL ? ends->arena.memory : NULL);
    free(ends);
}

blues_status_t bl_ends_start(bl_ends *ends, const bl_end_task *task, const bl_candidate *start) {
    const bl_bvp *bvp = task->bvp;
    bl_frame *frame = &ends->frame;
    ends->task = *task;
    ends->have_rates = true;
    ends->conserve = ends->give_initial_values = false;
    ends->closure =
        task->choices.closure == BLUES_CLOSURE_PIN ? BLUES_CLOSURE_PIN : BLUES_CLOSURE_NONE;
    frame->length = bvp->ends[BL_RIGHT] - bvp->ends[BL_LEFT];
    for (int c = 0; c < task->shape->components; c++) {
        frame->bases[c] = frame->plateau_values[c] = 0;
        frame->degrees[BL_LEFT][c] = frame->degrees[BL_RIGHT][c] = 0;
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_end *end = &ends->sides[side];
        end->kind = NULL;
        end->extensions = 0;
        end->outline.infinite = isinf(bvp->ends[side]);
        end->outline.rest = end->rest;
        end->outline.rows = end->outline.rate_count = 0;
        end->outline.mode_decay = end->outline.source_decay = INFINITY;
        end->outline.growth = 0;
        end->outline.is_irregular = end->outline.is_far = false;
        frame->reach[side] = NULL;
    }
    BL_TRY(bl_list_given(ends));
    if (isinf(frame->length)) {
        BL_TRY(bl_tails_suit(bvp, &ends->have_rates));
        BL_TRY(ends->have_rates ? bl_tails_start(ends) : bl_far_start(ends, start));
    }

    ends->surplus = ends->given_count - task->choices.has_kink - task->shape->states;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_outline *outline = &ends->sides[side].outline;
        ends->surplus += outline->rows;
        for (int i = 0; i < ends->given_count; i++) {
            outline->rows += bvp->conditions.places[ends->given[i]] == bvp->ends[side];
        }
        ends->give_initial_values |= !outline->infinite && outline->rows == task->shape->states;
    }
    return BLUES_OK;
}

bool bl_ends_adopt(bl_ends *ends, bl_span core, const bl_candidate *start) {
    return core.left == ends->task.core.left && core.right == ends->task.core.right &&
           (ends->have_rates || bl_far_adopt(ends, start));
}

int bl_ends_surplus(const bl_ends *ends) {
    return ends->surplus;
}

blues_closure_t bl_ends_closure(const bl_ends *ends) {
    return ends->closure;
}

const bl_frame *bl_ends_frame(const bl_ends *ends) {
    return &ends->frame;
}

const bl_outline *bl_ends_outline(const bl_ends *ends, bl_side side) {
    return &ends->sides[side].outline;
}

bool bl_ends_have_rates(const bl_ends *ends) {
    return ends->have_rates;
}

bool bl_ends_conserve(const bl_ends *ends) {
    return ends->conserve;
}

bool bl_ends_give_initial_values(const bl_ends *ends) {
    return ends->give_initial_values;
}

double bl_ends_first_extent(const bl_ends *ends, bl_side side, double mode_height,
                            double source_height) {
    const bl_end *end = &ends->sides[side];
    return end->kind->first_extent(end, mode_height, source_height);
}

static int cut_rows(const bl_ends *ends, bl_side side) {
    return ends->sides[side].kind != NULL ? ends->sides[side].outline.rows : 0;
}

static int first_cut_row(const bl_ends *ends, bl_side side) {
    return side == BL_LEFT ? 0 : cut_rows(ends, BL_LEFT) + ends->given_count;
}

static blues_status_t eval_rows(void *context, const double *joins, double *values,
                                double *slopes) {
    bl_ends *ends = context;
    const size_t states = (size_t)ends->task.shape->states;
    for (int i = 0; i < ends->given_count; i++) {
        const size_t row = (size_t)cut_rows(ends, BL_LEFT) + (size_t)i;
        BL_TRY(bl_eval_condition(ends, ends->given[i], ends->frame.bases,
                                 joins + ends->edges[row] * states, &values[row],
                                 slopes + row * states));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_end *end = &ends->sides[side];
        const size_t row = (size_t)first_cut_row(ends, side);
        if (cut_rows(ends, side) > 0) {
            BL_TRY(end->kind->eval(end, joins + ends->edges[row] * states, values + row,
                                   slopes + row * states));
        }
    }
    return BLUES_OK;
}

// Whether a closure could magnify rounding at the bases to a noticeable share of the tolerance.
static bool needs_plateau_guard(const bl_ends *ends) {
    const bl_end *end = &ends->sides[ends->sides[BL_LEFT].outline.growth > 0 ? BL_LEFT : BL_RIGHT];
    const double farthest = end->side == BL_LEFT ? ends->task.core.right : ends->task.core.left;
    bool has_base = false;
    for (int c = 0; c < ends->task.shape->components; c++) {
        has_base = has_base || ends->frame.bases[c] != 0;
    }
    return has_base && end->outline.growth > 0 &&
           end->outline.growth * fabs(farthest - end->cut) >
               log(ends->task.tolerance / bl_tuning.magnified_rounding);
}

blues_status_t bl_ends_pose(bl_ends *ends, const bl_doubles *edges, const bl_candidate *start,
                            bl_rows *out) {
    const bl_end_choices *choices = &ends->task.choices;
    const size_t pieces = edges->count - 1;
    *out = (bl_rows){.count = first_cut_row(ends, BL_RIGHT) + cut_rows(ends, BL_RIGHT),
                     .edges = ends->edges,
                     .kink_row = -1,
                     .kink_state = choices->kink_state,
                     .eval = eval_rows,
                     .context = ends};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_end *end = &ends->sides[side];
        const size_t edge = side == BL_LEFT ? 0 : pieces;
        end->cut = edges->items[edge];
        BL_TRY(end->kind != NULL ? end->kind->pose(end, start) : BLUES_OK);
        for (int i = 0; i < cut_rows(ends, side); i++) {
            ends->edges[first_cut_row(ends, side) + i] = edge;
        }
    }
    for (int i = 0; i < ends->given_count; i++) {
        const int row = cut_rows(ends, BL_LEFT) + i;
        ends->edges[row] =
            bl_edge_at(pieces, edges->items, ends->task.bvp->conditions.places[ends->given[i]]);
        out->kink_row =
            choices->has_kink && ends->given[i] == choices->spares[0] ? row : out->kink_row;
    }
    ends->frame.guards_plateau = needs_plateau_guard(ends);
    return BLUES_OK;
}

int bl_ends_row_of(const bl_ends *ends, size_t condition) {
    int i = 0;
    while (ends->given[i] != condition) {
        i++;
    }
    return cut_rows(ends, BL_LEFT) + i;
}

blues_status_t bl_ends_measure_cut(bl_ends *ends, const bl_collocation *system, const double *x,
                                   bl_side side, double *in_tail, double *rows) {
    bl_end *end = &ends->sides[side];
    *in_tail = 0;
    return end->kind != NULL
               ? end->kind->measure(end, system, x, in_tail, rows + first_cut_row(ends, side))
               : BLUES_OK;
}

blues_status_t bl_ends_mend(bl_ends *ends, const bl_collocation *system, const double *x,
                            bl_side side, double error, double *extension) {
    bl_end *end = &ends->sides[side];
    return end->kind->mend(end, system, x, error, extension);
}

static blues_status_t append_tail(bl_end *end, const bl_collocation *system, const double *x,
                                  int component, bl_builder *builder) {
    const double *states = bl_states_at(system, x, bl_end_edge(system, end->side));
    return end->kind != NULL ? end->kind->append(end, states, component, builder) : BLUES_OK;
}

blues_status_t bl_ends_export(bl_ends *ends, const bl_collocation *system, const double *x,
                              double error, bl_candidate *out) {
    const bl_shape *shape = system->shape;
    BL_TRY(bl_candidate_create(shape->unknowns, out));
    for (int c = 0; c < shape->components; c++) {
        bl_builder builder;
        bl_builder_start(&builder, system->bvp->ends[BL_LEFT]);
        bl_builder_note(&builder, append_tail(&ends->sides[BL_LEFT], system, x, c, &builder));
        bl_collocation_export(system, x, c, ends->frame.bases[c], &builder);
        bl_builder_note(&builder, append_tail(&ends->sides[BL_RIGHT], system, x, c, &builder));
        // A function's error is relative to max(1, max |f|).
        const double own = error * (bl_scale(system, c) / fmax(1, system->sizes[c]));
        out->unknowns[c].least_scale = system->least_scales[c];
        BL_TRY(bl_builder_finish(&builder, own, &out->unknowns[c].f));
    }
    for (int u = shape->components; u < shape->unknowns; u++) {
        out->unknowns[u].offset = x[shape->first_state[u]];
    }
    return BLUES_OK;
}
