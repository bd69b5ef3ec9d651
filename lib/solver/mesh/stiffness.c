// Gauss collocation does not damp a mode that is far too fast for its piece, so what a thin layer
// leaves over spoils every piece after it. Plain splitting would cure that only at great cost.
#include "solver/run.h"

#include <float.h>

// Whether the fastest mode is far too fast for the piece, and turns round in it or at its edges.
static bool turns_stiffly(const bl_system *system, size_t piece) {
    const bl_mesh *mesh = &system->mesh;
    const int last = bl_node_count(system) - 1;
    const double *leading = system->jacobian + (size_t)mesh->order * bl_node_slots(system);
    const double *next = leading - bl_node_slots(system);
    const size_t before = piece > 0 ? bl_slot(piece - 1, last + 1, last) : 0;
    const size_t after = piece + 1 < mesh->pieces ? bl_slot(piece + 1, last + 1, 0) : before;
    bool turns = next[before] * next[after] < 0;
    bool stiff = false;
    for (int node = 0; node <= last; node++) {
        const size_t i = bl_slot(piece, last + 1, node);
        turns = turns || next[before] * next[i] < 0;
        stiff = stiff || fabs(next[i]) * mesh->widths[piece] > 4 * last * fabs(leading[i]);
    }
    return turns && stiff;
}

// Splitting only where the layer is saves splitting every piece that it spoils.
void bl_favour_turning_points(bl_system *system) {
    enum { MOST_TURNS = 8 };
    size_t turning[MOST_TURNS + 1];
    size_t count = 0;
    for (size_t piece = 0; piece < system->mesh.pieces && count <= MOST_TURNS; piece++) {
        if (system->marks[piece] > 1 && turns_stiffly(system, piece)) {
            turning[count++] = piece;
        }
    }
    if (count == 0 || count > MOST_TURNS) {
        return;
    }
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        system->marks[piece] = 0;
    }
    for (size_t i = 0; i < count; i++) {
        system->marks[turning[i]] = INFINITY;
    }
}

// The fastest decay into the piece among the modes at one of its ends; 0 if none can be stiff.
static double inward_decay(const bl_system *system, size_t piece, bl_side side, double stiff_rate) {
    const int order = system->mesh.order;
    const int count = bl_node_count(system);
    const double *slopes =
        system->jacobian + bl_slot(piece, count, side == BL_LEFT ? 0 : count - 1);
    bl_dd coefficients[BL_MAX_ORDER + 1] = {{0}};

    for (int j = 0; j <= order; j++) {
        coefficients[j] = bl_dd_of(slopes[(size_t)j * bl_node_slots(system)]);
    }
    const double stiffness =
        bl_lower_terms(system, slopes, 1 / stiff_rate) / fabs(coefficients[order].hi);
    bl_cdd rates[BL_MAX_ORDER];
    if (!(stiffness > 1 && stiffness < 1e60) || bl_roots(order, coefficients, rates) != BLUES_OK) {
        return 0;
    }
    return side == BL_LEFT ? -rates[0].re.hi : rates[order - 1].re.hi;
}

blues_status_t bl_add_dampers(const bl_run *run, size_t piece) {
    enum { DAMPERS = 2 };
    const bl_mesh *mesh = &run->system.mesh;
    // A piece this many decay lengths wide damps a mode the most.
    const double damper = 1.5 * run->rule->nodes.count;
    const double stiff_rate = 16 * damper / mesh->widths[piece];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double decay = inward_decay(&run->system, piece, side, stiff_rate);
        const double edge = mesh->edges[piece + side];
        const bool fits = decay > stiff_rate && damper / decay > 64 * DBL_EPSILON * fabs(edge);
        for (int i = 1; fits && i <= DAMPERS; i++) {
            BL_TRY(bl_doubles_push(&run->workspace->next_edges,
                                   edge + (side == BL_LEFT ? i : -i) * damper / decay));
        }
    }
    return BLUES_OK;
}

bool bl_mark_hidden_growth(bl_run *run) {
    bl_system *system = &run->system;
    const bl_side side = run->tails[BL_LEFT].growth > 0 ? BL_LEFT : BL_RIGHT;
    const double growth = run->tails[side].growth;
    bool marked = false;
    for (size_t i = 0; growth > 0 && i < system->mesh.pieces; i++) {
        const size_t piece = side == BL_LEFT ? i : system->mesh.pieces - 1 - i;
        const double entering =
            fabs(system->iterate.joins[(piece + side) * (size_t)system->mesh.order]);
        if (entering > 0.01 * system->size) {
            break;
        }
        if (entering > 0 && growth * system->mesh.widths[piece] > 1.5 * run->rule->nodes.count) {
            system->marks[piece] = INFINITY;
            marked = true;
        }
    }
    return marked;
}
