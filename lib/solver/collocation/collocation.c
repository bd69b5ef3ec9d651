#include "solver/collocation/collocation.h"

#include "core/cpu.h"
#include "function/evaluate/evaluate.h"
#include "solver/base/tuning.h"
#include "solver/collocation/jump.h"

#include <string.h>

const bl_kernels *bl_kernels_for(size_t pieces) {
    (void)pieces;
#ifdef BL_HAVE_AVX512
    if (pieces > BL_FEWEST_LANES && bl_cpu_isa() == BL_ISA_AVX512) {
        return &bl_kernels_avx512;
    }
#endif
#ifdef BL_HAVE_AVX2
    if (bl_cpu_isa() >= BL_ISA_AVX2) {
        return &bl_kernels_avx2;
    }
#endif
    return &bl_kernels_baseline;
}

void bl_collocation_start(bl_collocation *system, const bl_bvp *bvp, const bl_shape *shape,
                          const bl_frame *frame) {
    system->bvp = bvp;
    system->shape = shape;
    system->frame = frame;
    for (int u = 0; u < shape->unknowns; u++) {
        system->sizes[u] = system->least_scales[u] = 0;
    }
}

void bl_collocation_release(bl_collocation *system) {
    free(system->arena.memory);
}

void bl_collocation_set_least_scale(bl_collocation *system, int unknown, double scale) {
    system->least_scales[unknown] = scale;
}

static void lay_out(void *owner, bl_arena *from) {
    bl_collocation *system = owner;
    const size_t components = (size_t)system->shape->components;
    const size_t states = (size_t)system->shape->states;
    const size_t rows = (size_t)system->rows.count;
    const size_t lanes = bl_slots(&system->grid, 1);
    const size_t count = (size_t)system->most_nodes;
    const size_t nodes = lanes * count;
    const size_t size = components * count;
    const size_t joins = (lanes + 1) * states;
    system->grid.widths = bl_take(from, lanes);
    system->z = bl_take(from, nodes);
    system->densities = bl_take(from, components * nodes);
    system->impulses = bl_take(from, lanes);
    system->jump_slopes = bl_take(from, system->bvp->impulses.count * components * states);
    system->jets = bl_take(from, (size_t)system->shape->variables * nodes);
    system->end_states = bl_take(from, states * lanes);
    system->residual =
        (bl_forcing){bl_take(from, components * nodes), bl_take(from, joins), bl_take(from, rows)};
    system->slopes = bl_take(from, system->bvp->equations.entry_count * nodes);
    system->row_slopes = bl_take(from, rows * states);
    system->factors.is_kept =
        components > 1 || (double)(lanes * size * size) <= bl_tuning.most_kept_factors;
    const size_t rooms = system->factors.is_kept ? lanes : system->grid.lanes;
    system->factors.lu = bl_take(from, rooms * size * size);
    system->factors.pivots = bl_take(from, rooms * size / (components > 1 ? 1 : 2));
    system->factors.row_weights = bl_take(from, components > 1 ? rooms * size : 0);
    system->factors.responses = bl_take(from, rooms * size * states);
    system->factors.transfers = bl_take(from, lanes * states * states);
    system->factors.work =
        bl_take(from, (BL_ROW_GROUP * size + states) * BL_MOST_LANES + size * states);
    system->band.entries = bl_take(from, (lanes + 1) * system->band.height * bl_step_width(states));
    system->band.orders = bl_take(from, (lanes + 1) * system->band.height / 4 + 1);
    system->band.join_rows = bl_take(from, lanes);
    system->band.condition_rows = bl_take(from, rows);
    system->band.join_weights = bl_take(from, joins);
    system->band.condition_weights = bl_take(from, rows);
    system->scratch = bl_take(from, lanes * (size > states ? size : states));
    const bool needs_points = system->bvp->impulses.count > 0 || system->frame->guards_plateau;
    system->point_work = bl_take(from, needs_points ? bl_point_work_size(system) : 0);
}

// Every impulse inside the mesh lies on an edge.
static void place_impulses(bl_collocation *system) {
    const bl_grid *grid = &system->grid;
    const bl_impulses *impulses = &system->bvp->impulses;
    size_t next = 0;
    for (size_t piece = 0; piece < grid->pieces; piece++) {
        const double right = grid->edges[piece + 1];
        while (next < impulses->count && impulses->places[next] < right) {
            next++;
        }
        const bool found =
            next < impulses->count && impulses->places[next] == right && piece + 1 < grid->pieces;
        system->impulses[piece] = found ? (ptrdiff_t)next : -1;
    }
}

static void sample_density(const bl_grid *grid, const bl_stencil *stencil,
                           const blues_function_t *f, double *out) {
    size_t index = bl_function_find(f, grid->edges[0]);
    double values[BL_MAX_NODES] = {0};
    for (size_t lane = 0; lane < bl_slots(grid, 1); lane++) {
        if (lane < grid->pieces) {
            while (f->edges[index + 1] <= grid->edges[lane]) {
                index++;
            }
            for (int i = 0; i < stencil->count; i++) {
                values[i] = grid->widths[lane] * stencil->t[i];
            }
            bl_piece_eval(f, index, 0, grid->edges[lane], (size_t)stencil->count, values, values);
        }
        for (size_t i = 0; i < (size_t)stencil->count; i++) {
            out[bl_slot(grid, lane, stencil->count, 0) + i * grid->lanes] = values[i];
        }
    }
}

void bl_collocation_sample(const bl_collocation *system, const bl_stencil *stencil, double *z,
                           double *densities) {
    const bl_grid *grid = &system->grid;
    const size_t n = bl_slots(grid, stencil->count);
    system->kernels->place(grid, stencil, z);
    for (int e = 0; e < system->shape->components; e++, densities += n) {
        if (bl_density(system->bvp, e) != NULL) {
            sample_density(grid, stencil, bl_density(system->bvp, e), densities);
        } else {
            memset(densities, 0, n * sizeof *densities);
        }
    }
}

blues_status_t bl_collocation_pose(bl_collocation *system, size_t pieces, const double *edges,
                                   const bl_rule *rule, int most_nodes, const bl_rows *rows) {
    bl_grid *grid = &system->grid;
    system->kernels = bl_kernels_for(pieces);
    const size_t lanes = system->kernels->lanes;
    *grid = (bl_grid){.shape = system->shape,
                      .equations = &system->bvp->equations,
                      .rule = rule,
                      .pieces = pieces,
                      .lanes = lanes,
                      .blocks = (pieces + lanes - 1) / lanes,
                      .edges = edges};
    system->most_nodes = most_nodes;
    system->rows = *rows;
    system->band.height = (size_t)system->shape->states;
    for (int i = 0; i < rows->count && rows->edges[i] < pieces; i++) {
        system->band.height += i != rows->kink_row;
    }
    BL_TRY(bl_arena_fill(&system->arena, lay_out, system));
    for (size_t lane = 0; lane < bl_slots(grid, 1); lane++) {
        const size_t piece = bl_lane_piece(grid, lane);
        grid->widths[lane] = edges[piece + 1] - edges[piece];
    }
    place_impulses(system);
    bl_collocation_sample(system, &rule->nodes, system->z, system->densities);
    return BLUES_OK;
}

void bl_collocation_sharpen(bl_collocation *system, const double *x, double *out) {
    const bl_rule *coarse = system->grid.rule;
    const size_t offset = bl_node_offset(system);
    memcpy(out, x, offset * sizeof *out);
    for (size_t c = 0; c < (size_t)system->shape->components; c++) {
        system->kernels->apply(&system->grid, &coarse->to_finer,
                               x + offset + c * bl_node_slots(system),
                               out + offset + c * bl_slots(&system->grid, coarse->to_finer.rows));
    }
    system->grid.rule = bl_rule_of(coarse->to_finer.rows);
    bl_collocation_sample(system, &system->grid.rule->nodes, system->z, system->densities);
}

void bl_collocation_jets(const bl_collocation *system, const bl_stencil *stencil, const double *x,
                         double *jets) {
    const bl_shape *shape = system->shape;
    const size_t n = bl_slots(&system->grid, stencil->count);
    const double *nodes = x + bl_node_offset(system);
    for (int v = 0; v < shape->variables; v++, jets += n) {
        const bl_variable of = shape->of_variable[v];
        if (of.unknown >= shape->components) {
            for (size_t i = 0; i < n; i++) {
                jets[i] = x[of.state];
            }
        } else if (of.state < 0 && stencil == &system->grid.rule->nodes) {
            memcpy(jets, nodes + (size_t)of.unknown * n, n * sizeof *jets);
        } else {
            system->kernels->derivative(&system->grid, stencil, nodes, x, of.unknown, of.derivative,
                                        of.derivative == 0 ? system->frame->bases[of.unknown] : 0,
                                        jets);
        }
    }
}

double bl_collocation_size(const bl_collocation *system, int component, const double *values) {
    double size = system->kernels->largest(bl_node_slots(system), values);
    if (bl_grows(system->frame, component) && isfinite(size)) {
        size = 0;
        for (size_t i = 0; i < bl_node_slots(system); i++) {
            size = bl_greater(size,
                              fabs(values[i]) / bl_growth(system->frame, component, system->z[i]));
        }
    }
    return size;
}

void bl_collocation_resize(bl_collocation *system, const double *x) {
    system->kernels->derivative(&system->grid, &system->grid.rule->nodes,
                                x + bl_node_offset(system), x, 0, 0, system->frame->bases[0],
                                system->scratch);
    system->sizes[0] = bl_collocation_size(system, 0, system->scratch);
}

static double measure_component(const bl_collocation *system, const double *change, int c) {
    const bl_shape *shape = system->shape;
    system->kernels->derivative(&system->grid, &system->grid.rule->nodes,
                                change + bl_node_offset(system), change, c, 0, 0, system->scratch);
    double size = bl_collocation_size(system, c, system->scratch);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double *states = bl_states_at(system, change, bl_end_edge(system, side));
        const double *reach = system->frame->reach[side];
        double at_end = fabs(states[shape->first_state[c]]) /
                        bl_growth(system->frame, c, bl_mesh_end(system, side));
        for (int s = shape->first_state[c] + 1; reach != NULL && s < shape->first_state[c + 1];
             s++) {
            at_end += fabs(states[s]) * reach[s];
        }
        size = at_end > size || isnan(at_end) ? at_end : size;
    }
    return size;
}

bool bl_collocation_measure(const bl_collocation *system, const double *change, double *sizes) {
    const bl_shape *shape = system->shape;
    bool finite = true;
    for (int u = 0; u < shape->unknowns; u++) {
        sizes[u] = u < shape->components ? measure_component(system, change, u)
                                         : fabs(change[shape->first_state[u]]);
        finite = finite && isfinite(sizes[u]);
    }
    return finite;
}

double bl_collocation_norm(const bl_collocation *system, const double *change) {
    const int unknowns = system->shape->unknowns;
    double sizes[BL_STATE_ROOM];
    memset(sizes, 0, (size_t)unknowns * sizeof *sizes);
    double norm = bl_collocation_measure(system, change, sizes) ? 0 : INFINITY;
    for (int u = 0; u < unknowns && isfinite(norm); u++) {
        norm = bl_greater(norm, sizes[u] / bl_scale(system, u));
    }
    return norm;
}
