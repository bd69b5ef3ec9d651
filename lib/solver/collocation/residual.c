#include "solver/collocation/collocation.h"

#include <string.h>

blues_status_t bl_jump_size(const blues_operator_t *op, double z, const double *before, double mass,
                            double *out) {
    enum { MAX_SECANTS = 60 };
    // The mass is linear in the jump unless the highest derivative's coefficient depends on it.
    double last_jump = 0;
    double last_mass = 0;
    double jet[BL_MAX_ORDER + 1] = {0};
    double slopes[BL_MAX_ORDER + 1];
    memcpy(jet, before, (size_t)op->order * sizeof *jet);
    BL_TRY(bl_operator_eval(op, 1, &z, jet, NULL, slopes));
    const double first = 1e-3 * mass / slopes[op->order];
    double jump = isnormal(first) ? first : 1e-3;
    *out = NAN;
    for (int i = 0; i < MAX_SECANTS && isfinite(jump); i++) {
        double made = 0;
        BL_TRY(bl_operator_jump_mass(op, z, before, jump, &made));
        const double next = jump + (mass - made) * (jump - last_jump) / (made - last_mass);
        if (fabs(made - mass) <= (op->has_differences ? 1e-11 : 1e-13) * fabs(mass)) {
            *out = isfinite(next) ? next : jump;
            break;
        }
        last_jump = jump;
        last_mass = made;
        jump = next;
    }
    return BLUES_OK;
}

// v and its derivatives below the highest, just left of a piece's right end.
static void end_deviation(const bl_system *system, size_t piece, double *jet) {
    const size_t slots = bl_slots(&system->mesh, BL_RIM_POINTS);
    const double *at_end = system->rim_jets + bl_slot(piece, BL_RIM_POINTS, BL_RIM_END);
    for (size_t j = 0; j < (size_t)system->mesh.order; j++) {
        jet[j] = at_end[j * slots];
    }
}

void bl_system_end_jet(const bl_system *system, size_t piece, double *jet) {
    end_deviation(system, piece, jet);
    jet[0] += system->base;
}

static blues_status_t force_joins(bl_system *system, const bl_unknowns *v, double *poison) {
    const bl_mesh *mesh = &system->mesh;
    const size_t order = (size_t)mesh->order;
    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        double *gaps = system->forcing.joins + piece * order;
        end_deviation(system, piece, gaps);
        if (system->masses[piece] != 0) {
            double before[BL_MAX_ORDER] = {0};
            double jump = 0;
            bl_system_end_jet(system, piece, before);
            BL_TRY(bl_jump_size(system->op, mesh->edges[piece + 1], before, system->masses[piece],
                                &jump));
            gaps[order - 1] += jump;
        }
        for (size_t j = 0; j < order; j++) {
            gaps[j] -= v->joins[(piece + 1) * order + j];
            *poison += 0 * gaps[j];
        }
    }
    return BLUES_OK;
}

static void force_conditions(bl_system *system, const bl_unknowns *v) {
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_end_rows *rows = &system->ends[side];
        const double *joins = bl_end_joins(system, v, side);
        for (int i = 0; i < rows->count; i++) {
            double gap = rows->values[i];
            for (int j = 0; j < system->mesh.order; j++) {
                gap -= rows->weights[i][j] * joins[j];
            }
            system->forcing.ends[side][i] = gap;
        }
    }
    if (system->pin.active) {
        system->forcing.pin = (system->pin.value - system->base) -
                              v->joins[system->pin.edge * (size_t)system->mesh.order];
    }
}

// N at the jets, with continuation's terms. Either output may be NULL.
static blues_status_t apply_operator(const bl_system *system, double *values, double *jacobian) {
    const size_t n = bl_node_slots(system);
    BL_TRY(bl_operator_eval(system->op, n, system->z, system->jets, values, jacobian));
    for (size_t j = 0; j <= (size_t)system->mesh.order; j++) {
        if (system->added[j] == 0) {
            continue;
        }
        if (values != NULL) {
            system->kernels->add(n, values, system->added[j], system->jets + j * n, values);
        }
        for (size_t i = 0; jacobian != NULL && i < n; i++) {
            jacobian[j * n + i] += system->added[j];
        }
    }
    return BLUES_OK;
}

blues_status_t bl_system_evaluate(bl_system *system, const bl_unknowns *v, bool with_jacobian,
                                  bool *finite) {
    const bl_mesh *mesh = &system->mesh;
    const bl_local_kernels *kernels = system->kernels;
    const size_t n = bl_node_slots(system);
    for (int j = 0; j < mesh->order; j++) {
        kernels->derivative(mesh, &mesh->rule->nodes, v, j, j == 0 ? system->base : 0,
                            system->jets + (size_t)j * n);
        kernels->derivative(mesh, &mesh->rule->rim, v, j, 0,
                            system->rim_jets + (size_t)j * bl_slots(mesh, BL_RIM_POINTS));
    }
    memcpy(system->jets + (size_t)mesh->order * n, v->nodes, n * sizeof(double));
    system->size = kernels->largest(n, system->jets);
    system->jacobian_is_current = with_jacobian;
    // A callback is never shown a jet that has overflowed.
    *finite = isfinite(system->size);
    if (!*finite) {
        return BLUES_OK;
    }

    double *values = system->forcing.nodes;
    BL_TRY(apply_operator(system, values, with_jacobian ? system->jacobian : NULL));
    if (system->guards_plateau) {
        kernels->derivative(mesh, &mesh->rule->nodes, v, 0, 0, system->scratch);
        BL_TRY(bl_guard_plateau(system, n, system->z, system->jets, system->scratch, values));
    }
    kernels->add(n, system->density, -1, values, values);
    double poison = kernels->largest(n, values);
    if (isfinite(poison)) {
        BL_TRY(force_joins(system, v, &poison));
        force_conditions(system, v);
    }
    *finite = isfinite(poison);
    return BLUES_OK;
}

// By differences: the slopes only steer Newton's method, and do not move its answer.
static blues_status_t differentiate_jump(const bl_system *system, size_t piece, double *slopes) {
    const double z = system->mesh.edges[piece + 1];
    double before[BL_MAX_ORDER] = {0};
    double jump = 0;
    bl_system_end_jet(system, piece, before);
    BL_TRY(bl_jump_size(system->op, z, before, system->masses[piece], &jump));
    for (int j = 0; j < system->mesh.order; j++) {
        const double former = before[j];
        double moved = 0;
        before[j] += 1e-6 * (fabs(former) + bl_scale(system) * pow(system->length, -j));
        BL_TRY(bl_jump_size(system->op, z, before, system->masses[piece], &moved));
        slopes[j] = isfinite(moved) ? (moved - jump) / (before[j] - former) : 0;
        before[j] = former;
    }
    return BLUES_OK;
}

blues_status_t bl_system_linearise(bl_system *system, bool *finite) {
    const size_t order = (size_t)system->mesh.order;
    if (!system->jacobian_is_current) {
        BL_TRY(apply_operator(system, NULL, system->jacobian));
        system->jacobian_is_current = true;
    }
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        if (system->masses[piece] != 0) {
            BL_TRY(differentiate_jump(system, piece, system->jump_slopes + piece * order));
        }
    }
    *finite =
        isfinite(system->kernels->largest(bl_node_slots(system) * (order + 1), system->jacobian));
    return BLUES_OK;
}
