// Functions and sources from text.
#include "operator/text/function.h"
#include "operator/text/text.h"

// Whatever is wrong with a source may lie outside the domain on which it is wanted.
static blues_status_t offer_domain(blues_status_t status) {
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY) {
        return status;
    }
    return BL_FAIL(status,
                   "%s. blues_source_parse reads the whole line: for a source on [a, b] alone, "
                   "call blues_function_parse with those ends, then blues_source_from_function",
                   blues_error_message());
}

blues_status_t blues_function_parse(const char *text, const char *names, const double *values,
                                    double a, double b, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(text);
    if (!(a < b)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the domain runs from %g to %g; give ends with a < b",
                       a, b);
    }
    bl_graph graph;
    bl_id root = BL_ZERO_NODE;
    (void)bl_graph_start(&graph);
    bl_graph_note(&graph, bl_parse(text, names, values, false, &graph, &root));
    const blues_status_t status = bl_function_from_graph(&graph, root, a, b, "the function", out);
    bl_graph_release(&graph);
    return status;
}

blues_status_t blues_source_parse(const char *text, const char *names, const double *values,
                                  blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(text);
    bl_graph graph;
    bl_id root = BL_ZERO_NODE;
    (void)bl_graph_start(&graph);
    blues_status_t status = bl_parse(text, names, values, false, &graph, &root);
    if (status == BLUES_OK) {
        status = offer_domain(bl_source_from_graph(&graph, root, -INFINITY, INFINITY, out));
    }
    bl_graph_release(&graph);
    return status;
}
