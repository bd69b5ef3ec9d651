// Gauss collocation does not damp a mode that is far too fast for its piece (Ascher and Weiss, SIAM
// J. Numer. Anal. 20, 1983), so what a thin layer leaves over spoils every piece after it. Plain
// splitting would cure that only at great cost.
#include "solver/mesh/laying.h"

#include "solver/base/tuning.h"

// The slopes by a component's last state and by its highest derivative, where one equation has
// both. Their ratio is the rate of the fastest mode, if that is far faster than the others.
static bool find_fast_pair(const bl_collocation *system, size_t entry, const double **last,
                           const double **highest) {
    const bl_entry *entries = system->bvp->equations.entries;
    *highest = system->slopes + entry * bl_node_slots(system);
    *last = *highest - bl_node_slots(system);
    return system->shape->of_variable[entries[entry].variable].state < 0 &&
           entries[entry - 1].equation == entries[entry].equation &&
           entries[entry - 1].variable + 1 == entries[entry].variable;
}

// Whether the fastest mode is far too fast for the piece, and turns round in it or at its edges.
static bool turns_stiffly(const bl_collocation *system, size_t piece) {
    const int count = bl_node_count(system);
    const size_t before = piece > 0 ? bl_slot(&system->grid, piece - 1, count, count - 1) : 0;
    const size_t after =
        piece + 1 < system->grid.pieces ? bl_slot(&system->grid, piece + 1, count, 0) : before;
    for (size_t entry = 1; entry < system->bvp->equations.entry_count; entry++) {
        const double *last = NULL;
        const double *highest = NULL;
        if (!find_fast_pair(system, entry, &last, &highest)) {
            continue;
        }
        bool turns = last[before] * last[after] < 0;
        bool stiff = false;
        for (int node = 0; node < count; node++) {
            const size_t i = bl_slot(&system->grid, piece, count, node);
            turns = turns || last[before] * last[i] < 0;
            stiff = stiff || fabs(last[i]) * system->grid.widths[piece] >
                                 bl_tuning.stiff_piece * count * fabs(highest[i]);
        }
        if (turns && stiff) {
            return true;
        }
    }
    return false;
}

// Splitting only where the layer is saves splitting every piece that it spoils.
void bl_favour_turning_points(bl_mesh *mesh, const bl_collocation *system) {
    enum { MOST_TURNS = 8 };
    size_t turning[MOST_TURNS + 1];
    size_t count = 0;
    for (size_t piece = 0; piece < system->grid.pieces && count <= MOST_TURNS; piece++) {
        if (mesh->records[piece].excess > 1 && turns_stiffly(system, piece)) {
            turning[count++] = piece;
        }
    }
    if (count > 0 && count <= MOST_TURNS) {
        bl_mesh_clear_records(mesh);
        for (size_t i = 0; i < count; i++) {
            bl_mesh_record(mesh, turning[i], INFINITY, BL_HIDES_FEATURE);
        }
    }
}

// The fastest decay into the piece among the modes at one of its ends; 0 if none can be stiff.
static blues_status_t find_inward_decay(const bl_collocation *system, size_t piece, bl_side side,
                                        double stiff_rate, double *out) {
    const int nodes = bl_node_count(system);
    const size_t slot = bl_slot(&system->grid, piece, nodes, side == BL_LEFT ? 0 : nodes - 1);
    const bl_frozen frozen = bl_frozen_at(system, slot);
    bl_rate rates[BL_STATE_ROOM];
    int count = 0;
    if (bl_lower_share(system, slot, 1 / stiff_rate) > 1) {
        BL_TRY(bl_frozen_rates(&frozen, rates, &count));
    }
    *out = 0;
    for (int i = 0; i < count; i++) {
        *out = fmax(*out, bl_outwards(side) * rates[i].re);
    }
    return BLUES_OK;
}

blues_status_t bl_add_absorbers(bl_mesh *mesh, const bl_collocation *system, size_t piece) {
    enum { ABSORBERS = 2 };
    const double lengths = bl_tuning.absorber_width * mesh->task.rule->nodes.count;
    const double stiff_rate = bl_tuning.absorber_room * lengths / system->grid.widths[piece];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        double decay = 0;
        BL_TRY(find_inward_decay(system, piece, side, stiff_rate, &decay));
        const double edge = system->grid.edges[piece + side];
        const double width = lengths / decay;
        const bool fits = decay > stiff_rate &&
                          width > bl_tuning.thinnest_piece * system->frame->length &&
                          width > bl_tuning.thinnest_in_ulps * DBL_EPSILON * fabs(edge);
        for (int i = 1; fits && i <= ABSORBERS; i++) {
            BL_TRY(bl_doubles_push(&mesh->next, edge - bl_outwards(side) * i * width));
        }
    }
    return BLUES_OK;
}
