// From graphs to programs.
#include "operator/graph/program.h"

#include <stdlib.h>

typedef struct {
    // The last node that reads this one, itself for an output that none reads, or 0 if unused.
    bl_id last_user;
    int place;
    // One more than the first output row that it fills, or 0.
    int first_row;
} node_use;

typedef struct {
    const bl_graph *graph;
    bl_program *program;
    node_use *uses;
    // For each output row, likewise the next that the same node fills.
    int *next_row;
    int spare[BL_MAX_REGISTERS];
    int spare_count;
} compiler;

// Returns the number of nodes in use.
static size_t find_uses(compiler *c, const bl_id *outputs) {
    for (int r = c->program->outputs - 1; r >= 0; r--) {
        c->uses[outputs[r]].last_user = outputs[r];
        c->next_row[r] = c->uses[outputs[r]].first_row;
        c->uses[outputs[r]].first_row = r + 1;
    }
    size_t count = 0;
    for (bl_id id = (bl_id)c->graph->count - 1; id > BL_ONE_NODE; id--) {
        if (c->uses[id].last_user == 0) {
            continue;
        }
        count++;
        const bl_id operands[] = {c->graph->nodes[id].a, c->graph->nodes[id].b};
        for (size_t k = 0; k < 2; k++) {
            if (operands[k] != BL_NO_NODE && c->uses[operands[k]].last_user < id) {
                c->uses[operands[k]].last_user = id;
            }
        }
    }
    return count;
}

// The register of an operand of `user`, which becomes spare if that is its last use.
static int read_operand(compiler *c, bl_id operand, bl_id user, bl_instruction *instruction) {
    if (operand == BL_NO_NODE) {
        return BL_IMMEDIATE;
    }
    if (c->graph->nodes[operand].op == BL_OP_CONSTANT) {
        instruction->constant = c->graph->nodes[operand].value;
        return BL_IMMEDIATE;
    }
    node_use *use = &c->uses[operand];
    if (use->last_user == user) {
        use->last_user = 0;
        c->spare[c->spare_count++] = use->place;
    }
    return use->place;
}

static blues_status_t emit_node(compiler *c, bl_id id) {
    const bl_node *node = &c->graph->nodes[id];
    bl_instruction instruction = {
        .op = node->op, .index = node->index, .callee = node->callee, .function = node->function};
    instruction.a = read_operand(c, node->a, id, &instruction);
    instruction.b = read_operand(c, node->b, id, &instruction);
    if (c->spare_count == 0 && c->program->registers == BL_MAX_REGISTERS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the expression needs more than %d intermediate values at once; group the "
                       "terms that share a factor, or give it as a vtable",
                       BL_MAX_REGISTERS);
    }
    instruction.out = c->spare_count > 0 ? c->spare[--c->spare_count] : c->program->registers++;
    c->uses[id].place = instruction.out;
    c->program->has_callback |= node->callee != NULL;
    c->program->instructions[c->program->count++] = instruction;
    return BLUES_OK;
}

static void emit_stores(compiler *c, bl_id id) {
    for (int r = c->uses[id].first_row - 1; r >= 0; r = c->next_row[r] - 1) {
        bl_instruction store = {.op = BL_OP_STORE, .b = BL_IMMEDIATE, .index = r};
        store.a = read_operand(c, id, id, &store);
        c->program->instructions[c->program->count++] = store;
    }
}

static bool is_worth_retrying(const bl_program *program) {
    bool delicate = false;
    for (size_t i = 0; i < program->count; i++) {
        const bl_instruction *step = &program->instructions[i];
        delicate |= (step->op >= BL_OP_SQRT && step->op != BL_OP_STORE) || step->op == BL_OP_POW ||
                    (step->op == BL_OP_DIV && step->b != BL_IMMEDIATE) || step->index < 0;
    }
    return delicate && !program->has_callback;
}

blues_status_t bl_program_compile(const bl_graph *graph, int count, const bl_id *outputs, int order,
                                  bl_program *out) {
    *out = (bl_program){.outputs = count, .order = order};
    BL_TRY(graph->status);
    compiler c = {.graph = graph, .program = out};
    c.uses = calloc(1, graph->count * sizeof *c.uses + (size_t)count * sizeof *c.next_row);
    if (c.uses == NULL) {
        return bl_out_of_memory();
    }
    c.next_row = (int *)(c.uses + graph->count);
    out->instructions =
        bl_allocate(find_uses(&c, outputs) + (size_t)count, sizeof *out->instructions);
    blues_status_t status = out->instructions ? BLUES_OK : bl_out_of_memory();
    for (bl_id id = 0; id < (bl_id)graph->count && status == BLUES_OK; id++) {
        if (graph->nodes[id].op != BL_OP_CONSTANT && c.uses[id].last_user != 0) {
            status = emit_node(&c, id);
        }
        if (status == BLUES_OK) {
            emit_stores(&c, id);
        }
    }
    free(c.uses);
    out->worth_retrying = status == BLUES_OK && is_worth_retrying(out);
    return status;
}

// Each node is followed at once by its derivatives, so that its register is soon free again.
static bl_id copy_with_derivatives(bl_graph *graph, const bl_node *node, bl_id a, bl_id b,
                                   void *order) {
    const bl_id id = bl_graph_copy_node(graph, node, a, b, NULL);
    for (int j = 0; j <= *(int *)order; j++) {
        bl_graph_differentiate(graph, id, j);
    }
    return id;
}

blues_status_t bl_program_compile_jacobian(const bl_graph *graph, bl_id root, int order,
                                           bl_program *out) {
    bl_graph copy;
    bl_id rows[BL_MAX_ORDER + 1] = {0};
    if (bl_graph_start(&copy) == BLUES_OK) {
        const bl_id value = bl_graph_import(&copy, graph, root, copy_with_derivatives, &order);
        for (int j = 0; j <= order; j++) {
            rows[j] = bl_graph_differentiate(&copy, value, j);
        }
    }
    const blues_status_t status = bl_program_compile(&copy, order + 1, rows, order, out);
    bl_graph_release(&copy);
    return status;
}
