#include "operator/text/primes.h"

#include "operator/text/advice.h"

#include <string.h>

blues_status_t bl_parser_use_letter(bl_parser *p, char *first, char letter) {
    if (*first != '\0' && *first != letter) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "both %c and %c appear, and they mean the same; use one of them", *first,
                         letter);
    }
    *first = letter;
    return BLUES_OK;
}

// Whether the nodes from `first` on hold a derivative above the limit.
static bool passes_order(const bl_graph *graph, size_t first, int limit) {
    for (size_t i = first; i < graph->count; i++) {
        const bl_node *node = &graph->nodes[i];
        if ((node->op == BL_OP_U || node->op == BL_OP_GIVEN) && bl_jet_order(node->index) > limit) {
            return true;
        }
    }
    return false;
}

blues_status_t bl_parser_take_derivatives(bl_parser *p, int count) {
    const size_t at = p->token.span.start;
    for (int taken = 0; taken < count; taken++) {
        const size_t first_new = p->graph->count;
        if (p->graph->nodes[p->operand].jumps & BL_VARIES) {
            return BL_SYNTAX(
                &p->text, at,
                "this differentiates a jump; smooth the step, sign or abs, for "
                "instance with tanh%s",
                p->scope != NULL ? ", or make the bracket an unknown, as in q = k*u'; q' = 0" : "");
        }
        BL_TRY(bl_parser_take(p, at, bl_graph_differentiate(p->graph, p->operand, BL_VARIABLE_Z),
                              p->ending));
        if (p->scope == NULL && passes_order(p->graph, first_new, BL_MAX_ORDER)) {
            return BL_SYNTAX(&p->text, at, "derivatives stop at the fourth; lower the order");
        }
        if (p->scope != NULL && passes_order(p->graph, first_new, BL_MAX_MODEL_ORDER)) {
            return BL_FAIL_AT(BLUES_ERROR_LIMIT, &p->text, at,
                              "this derivative is above the limit of order %d; name a lower one as "
                              "a second unknown",
                              BL_MAX_MODEL_ORDER);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_parser_differentiate(bl_parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending != BL_ENDS_UNKNOWN &&
        (p->ending != BL_ENDS_BRACKET || bl_parser_in_exponent(p))) {
        if (p->previous.kind == BL_TOKEN_NAME) {
            BL_TRY(bl_check_misnamed_unknown(p, p->previous.span));
        }
        return BL_SYNTAX(&p->text, at,
                         "it is unclear what this differentiates; put it straight after u or a "
                         "bracket, as in u'^2 or (u^2)'");
    }
    const char letter[] = {p->token.symbol, '\0'};
    if (letter[0] != '\'' && p->scope == NULL) {
        BL_TRY(bl_parser_use_letter(p, &p->z_letter, letter[0]));
    } else if (letter[0] != '\'' && strcmp(letter, p->scope->variable) != 0) {
        return BL_SYNTAX(&p->text, at,
                         "this is a derivative by %s, but the variable is %s; write primes", letter,
                         p->scope->variable);
    }
    return bl_parser_take_derivatives(p, (int)p->token.value);
}
