#include "solver/collocation/collocation.h"

#include "core/cpu.h"
#include "function/evaluate/evaluate.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

const bl_local_kernels *bl_choose_kernels(void) {
#ifdef BL_HAVE_AVX512
    if (bl_cpu_isa() == BL_ISA_AVX512) {
        return &bl_local_avx512;
    }
#endif
#ifdef BL_HAVE_AVX2
    if (bl_cpu_isa() == BL_ISA_AVX2) {
        return &bl_local_avx2;
    }
#endif
    return &bl_local_baseline;
}

// Hands out arrays from `memory`; while that is NULL it only adds up their sizes.
typedef struct {
    unsigned char *memory;
    size_t used;
} arena;

static void *take(arena *from, size_t doubles) {
    void *array = from->memory != NULL ? from->memory + from->used : NULL;
    from->used += (doubles * sizeof(double) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return array;
}

static void lay_out(bl_system *system, int node_count, arena *from) {
    const size_t order = (size_t)system->mesh.order;
    const size_t lanes = bl_slots(&system->mesh, 1);
    const size_t nodes = lanes * (size_t)node_count;
    const size_t joins = (lanes + 1) * order;
    system->mesh.widths = take(from, lanes);
    system->masses = take(from, lanes);
    system->marks = take(from, lanes);
    system->jump_slopes = take(from, joins);
    system->z = take(from, nodes);
    system->density = take(from, nodes);
    system->scratch = take(from, nodes);
    bl_unknowns *unknowns[] = {&system->iterate, &system->trial, &system->step, &system->next_step,
                               &system->coarse};
    for (size_t i = 0; i < sizeof unknowns / sizeof(bl_unknowns *); i++) {
        unknowns[i]->nodes = take(from, nodes);
        unknowns[i]->joins = take(from, joins);
    }
    system->jets = take(from, nodes * (order + 1));
    system->jacobian = take(from, nodes * (order + 1));
    system->rim_jets = take(from, lanes * BL_RIM_POINTS * (order + 1));
    system->forcing.nodes = take(from, nodes);
    system->forcing.joins = take(from, joins);
    system->factors.lu = take(from, nodes * (size_t)node_count);
    system->factors.pivots = take(from, (nodes + lanes) / sizeof(double) + 1);
    system->factors.responses = take(from, nodes * order);
    system->factors.transfers = take(from, lanes * order * order);
    // LAPACK's 2 below + above + 1 rows, at their most.
    system->band.entries = take(from, joins * (5 * order + 1));
    system->band.pivots = take(from, joins);
}

static blues_status_t allocate(bl_system *system, bl_workspace *workspace, int node_count) {
    arena needed = {NULL, CACHE_LINE};
    lay_out(system, node_count, &needed);
    if (needed.used > workspace->arena_size) {
        free(workspace->arena);
        workspace->arena = bl_allocate(needed.used, 1);
        workspace->arena_size = workspace->arena != NULL ? needed.used : 0;
    }
    if (workspace->arena == NULL) {
        return bl_out_of_memory();
    }
    arena from = {workspace->arena, CACHE_LINE - (uintptr_t)workspace->arena % CACHE_LINE};
    lay_out(system, node_count, &from);
    return BLUES_OK;
}

// Every point mass and the pin lie on an edge.
static void place_points(bl_system *system) {
    const bl_mesh *mesh = &system->mesh;
    const blues_source_t *source = system->source;
    size_t point = 0;
    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        const double right = mesh->edges[piece + 1];
        while (source != NULL && point < source->point_count && source->points[point].z < right) {
            point++;
        }
        const bool found = source != NULL && point < source->point_count &&
                           source->points[point].z == right && piece + 1 < mesh->pieces;
        system->masses[piece] = found ? source->points[point].mass.hi : 0;
        if (right == system->pin.z) {
            system->pin.edge = piece + 1;
        }
    }
}

void bl_system_sample(const bl_system *system, const bl_stencil *stencil, double *z,
                      double *density) {
    const bl_mesh *mesh = &system->mesh;
    const blues_function_t *f = system->source != NULL ? system->source->density : NULL;
    size_t source_piece = f != NULL ? bl_function_find(f, mesh->edges[0]) : 0;
    double values[BL_MAX_NODES] = {0};
    for (size_t lane = 0; lane < bl_slots(mesh, 1); lane++) {
        const double left = mesh->edges[bl_lane_piece(mesh, lane)];
        const double width = mesh->widths[lane];
        if (f != NULL && lane < mesh->pieces) {
            while (f->edges[source_piece + 1] <= left) {
                source_piece++;
            }
            for (int i = 0; i < stencil->count; i++) {
                values[i] = width * stencil->t[i];
            }
            bl_piece_eval(f, source_piece, 0, left, (size_t)stencil->count, values, values);
        }
        const size_t first = bl_slot(lane, stencil->count, 0);
        for (size_t i = 0; i < (size_t)stencil->count; i++) {
            z[first + i * BL_LANES] = left + width * stencil->t[i];
            density[first + i * BL_LANES] = values[i];
        }
    }
}

blues_status_t bl_system_pose(bl_system *system, bl_workspace *workspace, size_t pieces,
                              const double *edges, const bl_rule *rule) {
    bl_mesh *mesh = &system->mesh;
    *mesh = (bl_mesh){.order = system->op->order,
                      .rule = rule,
                      .blocks = (pieces + BL_LANES - 1) / BL_LANES,
                      .edges = edges};
    BL_TRY(allocate(system, workspace, rule->nodes.count + BL_ROW_GROUP));
    mesh->pieces = pieces;
    for (size_t lane = 0; lane < bl_slots(mesh, 1); lane++) {
        const size_t piece = bl_lane_piece(mesh, lane);
        mesh->widths[lane] = edges[piece + 1] - edges[piece];
    }
    place_points(system);
    bl_system_sample(system, &rule->nodes, system->z, system->density);
    return BLUES_OK;
}

void bl_system_sharpen(bl_system *system) {
    bl_mesh *mesh = &system->mesh;
    system->kernels->apply(mesh, &mesh->rule->to_finer, system->iterate.nodes,
                           system->coarse.nodes);
    mesh->rule = bl_rule_of(bl_node_count(system) + BL_ROW_GROUP);
    memcpy(system->iterate.nodes, system->coarse.nodes, bl_node_slots(system) * sizeof(double));
    memcpy(system->coarse.joins, system->iterate.joins, bl_join_count(system) * sizeof(double));
    bl_system_sample(system, &mesh->rule->nodes, system->z, system->density);
}

void bl_system_add(const bl_system *system, const bl_unknowns *a, double factor,
                   const bl_unknowns *b, const bl_unknowns *out) {
    system->kernels->add(bl_node_slots(system), a->nodes, factor, b->nodes, out->nodes);
    for (size_t i = 0; i < bl_join_count(system); i++) {
        out->joins[i] = a->joins[i] + factor * b->joins[i];
    }
}

double bl_system_norm(const bl_system *system, const bl_unknowns *change) {
    system->kernels->derivative(&system->mesh, &system->mesh.rule->nodes, change, 0, 0,
                                system->scratch);
    double norm = system->kernels->largest(bl_node_slots(system), system->scratch);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double *joins = bl_end_joins(system, change, side);
        double at_end = fabs(joins[0]);
        for (int j = 1; j < system->mesh.order; j++) {
            at_end += fabs(joins[j]) * system->ends[side].reach[j];
        }
        if (!isfinite(at_end)) {
            return NAN;
        }
        norm = at_end > norm ? at_end : norm;
    }
    return norm;
}
