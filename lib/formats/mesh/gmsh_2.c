/* Nodes and elements in version 2.2 of Gmsh's format. */
#include "formats/mesh/gmsh.h"

/* The count is text even in a binary file. */
static swe_status start_section(gmsh_reader *reader, const char *what, size_t *count) {
    swi_scan_space(&reader->in);
    TRY(swi_scan_count(&reader->in, what, 0, count));
    swi_gmsh_start_data(reader);
    return SWE_OK;
}

/* The dimension and tag of the node's entity, then u on a curve, or u and v on a surface. */
static swe_status skip_parameters(scanner *in) {
    size_t dimension = 0;
    TRY(swi_scan_count(in, "the dimension of the node's entity", INT_BYTES, &dimension));
    TRY(swi_scan_integer(in, "the tag of the node's entity", INT_BYTES, &(int64_t){0}));
    return skip_reals(in, "a parametric coordinate", dimension <= 2 ? dimension : 0);
}

swe_status swi_gmsh_2_read_nodes(gmsh_reader *reader, bool are_parametric) {
    scanner *in = &reader->in;
    size_t count = 0;
    TRY(start_section(reader, "the number of nodes", &count));
    for (size_t k = 0; k < count; k++) {
        file_node node = {0};
        TRY(swi_gmsh_expect_more(in, "nodes", k, count));
        TRY(swi_scan_count(in, "the node's number", INT_BYTES, &node.number));
        TRY(swi_scan_place(in, &node));
        if (are_parametric) TRY(skip_parameters(in));
        TRY(swi_scan_line_end(in, "a node"));
        APPEND(reader->draft.nodes, node);
    }
    return SWE_OK;
}

/* Each line of text gives the type and the number of tags. A binary file gives them for a run. */
typedef struct {
    size_t type, left, tags;
} element_run;

static swe_status scan_number_and_type(scanner *in, element_run *run, size_t *number) {
    if (!in->is_binary) {
        TRY(swi_scan_count(in, "the element's number", 0, number));
        TRY(swi_scan_count(in, "the element's type", 0, &run->type));
        return swi_scan_count(in, "the number of tags", 0, &run->tags);
    }
    while (run->left == 0) {
        TRY(swi_scan_count(in, "the elements' type", INT_BYTES, &run->type));
        TRY(swi_scan_count(in, "the number of elements", INT_BYTES, &run->left));
        TRY(swi_scan_count(in, "the number of tags", INT_BYTES, &run->tags));
    }
    run->left--;
    return swi_scan_count(in, "the element's number", INT_BYTES, number);
}

/* The first tag is the physical group, or zero for none, and the second is the entity. */
static swe_status scan_tags(scanner *in, size_t tags, size_t *group, size_t *entity) {
    *group = 0;
    for (size_t k = 0; k < tags; k++) {
        int64_t tag = 0;
        TRY(swi_scan_integer(in, "a tag of the element", INT_BYTES, &tag));
        if (k == 0) *group = (size_t)llabs(tag);
        if (k == 1) *entity = (size_t)llabs(tag);
    }
    return SWE_OK;
}

swe_status swi_gmsh_2_read_elements(gmsh_reader *reader) {
    scanner *in = &reader->in;
    size_t count = 0, last_group = 0;
    element_run run = {0};
    file_cell last = {0};
    TRY(start_section(reader, "the number of elements", &count));
    for (size_t k = 0; k < count; k++) {
        file_cell element = {0};
        size_t group = 0;
        TRY(swi_gmsh_expect_more(in, "elements", k, count));
        TRY(scan_number_and_type(in, &run, &element.number));
        TRY(scan_tags(in, run.tags, &group, &element.surface));
        TRY(swi_gmsh_scan_corners(reader, run.type, &element));
        /* An element is written once for each physical group that it is in. */
        const bool is_repeat =
            group != last_group && memcmp(element.corner, last.corner, sizeof last.corner) == 0;
        if (element.count == 2 && group) TRY(swi_gmsh_add_line(reader, &element, group));
        if (element.count > 2 && !is_repeat) APPEND(reader->draft.cells, element);
        last = element;
        last_group = group;
    }
    return SWE_OK;
}
