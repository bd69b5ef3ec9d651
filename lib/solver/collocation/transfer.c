// Between functions and a vector of unknowns.
#include "solver/collocation/collocation.h"

#include <string.h>

static blues_status_t load_joins(const bl_collocation *system, const bl_candidate *start,
                                 double *x) {
    const bl_grid *grid = &system->grid;
    const size_t states = (size_t)system->shape->states;
    for (size_t s = 0; s < states; s++) {
        const bl_variable of = bl_state(system->shape, (int)s);
        const bool has_base = of.derivative == 0 && of.unknown < system->shape->components;
        BL_TRY(bl_candidate_eval(start, of.unknown, of.derivative, grid->pieces + 1, grid->edges,
                                 system->scratch));
        for (size_t edge = 0; edge <= grid->pieces; edge++) {
            x[edge * states + s] =
                system->scratch[edge] - (has_base ? system->frame->bases[of.unknown] : 0);
        }
    }
    for (size_t i = bl_join_count(system); i < bl_node_offset(system); i++) {
        x[i] = 0;
    }
    return BLUES_OK;
}

// Evaluation is fastest along sorted points, so the lanes are unpicked for it.
blues_status_t bl_collocation_load(const bl_collocation *system, const bl_candidate *start,
                                   double *x) {
    const bl_grid *grid = &system->grid;
    const size_t count = (size_t)bl_node_count(system);
    const size_t n = bl_node_slots(system);
    double *sorted_z = system->scratch;
    double *values = system->jets;
    BL_TRY(load_joins(system, start, x));
    for (size_t piece = 0; piece < grid->pieces; piece++) {
        const double *z = system->z + bl_slot(&system->grid, piece, (int)count, 0);
        for (size_t node = 0; node < count; node++) {
            sorted_z[piece * count + node] = z[node * grid->lanes];
        }
    }
    x += bl_node_offset(system);
    for (int c = 0; c < system->shape->components; c++, x += n) {
        BL_TRY(bl_candidate_eval(start, c, bl_order_of(system->shape, c), grid->pieces * count,
                                 sorted_z, values));
        for (size_t lane = 0; lane < bl_slots(grid, 1); lane++) {
            for (size_t node = 0; node < count; node++) {
                x[bl_slot(&system->grid, lane, (int)count, 0) + node * grid->lanes] =
                    values[bl_lane_piece(grid, lane) * count + node];
            }
        }
    }
    return BLUES_OK;
}

void bl_collocation_clear(const bl_collocation *system, int unknown, double *x) {
    const bl_shape *shape = system->shape;
    const size_t n = bl_node_slots(system);
    for (size_t edge = 0; edge <= system->grid.pieces; edge++) {
        memset(x + edge * (size_t)shape->states + shape->first_state[unknown], 0,
               (size_t)bl_order_of(shape, unknown) * sizeof *x);
    }
    if (unknown < shape->components) {
        memset(x + bl_node_offset(system) + (size_t)unknown * n, 0, n * sizeof *x);
    }
}

void bl_collocation_export(const bl_collocation *system, const double *x, int component,
                           double base, bl_builder *builder) {
    enum { MOST_TERMS = BL_MAX_NODES + BL_MAX_COMPONENT_ORDER };
    const bl_grid *grid = &system->grid;
    const size_t terms =
        (size_t)bl_node_count(system) + (size_t)bl_order_of(system->shape, component);
    _Alignas(BL_CACHE_LINE) double block_series[(MOST_TERMS + 1) * BL_MOST_LANES];
    for (size_t block = 0, piece = 0; block < grid->blocks; block++) {
        system->kernels->series(grid, block, x + bl_node_offset(system), x, component,
                                block_series);
        for (size_t lane = 0; lane < grid->lanes && piece < grid->pieces; lane++, piece++) {
            double series[MOST_TERMS];
            series[0] = block_series[lane] + base;
            for (size_t i = 1; i < terms; i++) {
                series[i] = block_series[i * grid->lanes + lane];
            }
            bl_builder_add_series(builder, grid->edges[piece + 1], terms, series);
        }
    }
}
