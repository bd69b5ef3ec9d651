// Along a sweep, one mesh serves many solves, and each starts from the vectors of the last few.
// That spares fitting a mesh to a function, and loading it. The answer is checked as any other.
#include "solver/run.h"

#include "solver/base/tuning.h"

#include <string.h>

static blues_status_t copy_edges(const bl_mesh *mesh, bl_doubles *out) {
    BL_TRY(bl_reserve(&out->items, &out->capacity, mesh->edges.count, sizeof *out->items));
    out->count = mesh->edges.count;
    memcpy(out->items, mesh->edges.items, out->count * sizeof *out->items);
    return BLUES_OK;
}

static bool are_near(const bl_doubles *a, const bl_doubles *b) {
    bool near = a->count == b->count;
    for (size_t i = 1; near && i < a->count; i++) {
        const double allowed = bl_tuning.kept_shift * (a->items[i] - a->items[i - 1]);
        near = fabs(a->items[i] - b->items[i]) <= allowed &&
               fabs(a->items[i - 1] - b->items[i - 1]) <= allowed;
    }
    return near;
}

// The run must have its plain mesh. That is what stops the nodes missing a narrow source, so the
// kept mesh must have grown from much the same.
static bool suits(const bl_kept *kept, const bl_run *run, const bl_candidate *start) {
    return kept->solution != NULL && start == &run->solver->last_solution &&
           start->unknowns[0].f == kept->solution && kept->drift < bl_tuning.kept_drift &&
           kept->tolerance == run->task.tolerance && kept->own_rule == run->mesh.task.rule &&
           kept->edges.count <= run->max_pieces && are_near(&kept->plain_edges, &run->mesh.edges) &&
           bl_mesh_could_take(&run->mesh, &kept->edges);
}

// Whether the kept iterates hold the components as the system does. From now on they will.
static bool match_layout(bl_kept *kept, const bl_collocation *system) {
    bool is_same = kept->components == system->shape->components;
    kept->components = system->shape->components;
    for (int c = 0; c < kept->components; c++) {
        is_same = is_same && kept->orders[c] == bl_order_of(system->shape, c) &&
                  kept->bases[c] == system->frame->bases[c];
        kept->orders[c] = bl_order_of(system->shape, c);
        kept->bases[c] = system->frame->bases[c];
    }
    return is_same;
}

static blues_status_t set_iterate(bl_kept *kept, bl_run *run, const bl_candidate *start) {
    const bl_collocation *system = &run->system;
    if (match_layout(kept, system) && kept->iterates.count > 0) {
        bl_sequence_predict(&kept->iterates, run->newton.iterate);
        return BLUES_OK;
    }
    BL_TRY(bl_collocation_load(system, start, run->newton.iterate));
    BL_TRY(bl_sequence_start(&kept->iterates, system->kernels,
                             bl_vector_length(system, bl_node_count(system))));
    return bl_keep_iterate(run);
}

blues_status_t bl_resume_kept(bl_run *run, const bl_candidate *start) {
    bl_kept *kept = &run->kept;
    BL_TRY(bl_run_lay_plain(run, start));
    kept->was_resumed = suits(kept, run, start);
    blues_function_free(kept->solution);
    kept->solution = NULL;
    if (kept->was_resumed) {
        BL_TRY(bl_run_resume(run, kept->rule, kept->edges.count - 1, kept->edges.items, start));
        return set_iterate(kept, run, start);
    }
    kept->tolerance = run->task.tolerance;
    kept->own_rule = run->mesh.task.rule;
    kept->drift = 0;
    kept->iterates.count = 0;
    return copy_edges(&run->mesh, &kept->plain_edges);
}

blues_status_t bl_keep_iterate(bl_run *run) {
    run->kept.drift += bl_sequence_add(&run->kept.iterates, run->newton.iterate);
    return run->kept.iterates.has_surprised
               ? BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the sweep did not go on as predicted")
               : BLUES_OK;
}

blues_status_t bl_keep_mesh(bl_run *run, const bl_candidate *solution) {
    bl_kept *kept = &run->kept;
    const bl_rule *coarse = bl_rule_of(bl_node_count(&run->system) - BL_ROW_GROUP);
    // Laying a mesh afresh merges only so many pieces, so one that has halved may halve again.
    const bool is_shrinking = 2 * run->mesh.edges.count < kept->edges.count;
    if (!kept->was_resumed) {
        kept->rule = coarse;
        BL_TRY(copy_edges(&run->mesh, &kept->edges));
    }
    // Splitting never merges, so a kept mesh that had to be mended is laid afresh.
    if (!is_shrinking && kept->rule == coarse && kept->edges.count == run->mesh.edges.count) {
        kept->solution = bl_retain(solution->unknowns[0].f);
    }
    return BLUES_OK;
}
