/* Version 4.1 of Gmsh's format, where nodes and elements come in a block for each entity: a point,
 * curve or surface of the geometry. */
#include "core/limits.h"
#include "formats/mesh/gmsh.h"

/* Reads a count and that many signed tags, and adds them to any `list` under `entity`. */
static swe_status scan_tags(scanner *in, size_t entity, directory *list) {
    size_t count = 0;
    TRY(swi_scan_count(in, "the number of the entity's tags", SIZE_BYTES, &count));
    for (size_t k = 0; k < count; k++) {
        int64_t tag = 0;
        TRY(swi_scan_integer(in, "a tag of the entity", INT_BYTES, &tag));
        if (list && tag) APPEND(*list, ((numbered){entity, (size_t)llabs(tag)}));
    }
    return SWE_OK;
}

/* An empty entity has the greatest double for its bounds, rounded up to one that is infinite. */
static swe_status skip_bounds(scanner *in, size_t count) {
    if (in->is_binary) return skip_reals(in, "the entity's bounds", count);
    for (size_t k = 0; k < count; k++) (void)swi_scan_word(in);
    return SWE_OK;
}

/* Stops after the curves. */
swe_status swi_gmsh_4_read_entities(gmsh_reader *reader) {
    scanner *in = &reader->in;
    size_t counts[4] = {0}, entity = 0;
    swi_gmsh_start_data(reader);
    for (size_t k = 0; k < COUNT_OF(counts); k++)
        TRY(swi_scan_count(in, "the number of entities", SIZE_BYTES, &counts[k]));
    for (size_t is_curve = 0; is_curve < 2; is_curve++)
        for (size_t k = 0; k < counts[is_curve]; k++) {
            TRY(swi_gmsh_expect_more(in, is_curve ? "curves" : "points", k, counts[is_curve]));
            TRY(swi_scan_count(in, "the entity's tag", INT_BYTES, &entity));
            TRY(skip_bounds(in, is_curve ? 6 : 3));
            TRY(scan_tags(in, entity, is_curve ? &reader->groups_of_curve : NULL));
            if (is_curve) TRY(scan_tags(in, entity, NULL));
        }
    sort_directory(&reader->groups_of_curve);
    const numbered *sorted = reader->groups_of_curve.items;
    for (size_t k = MOST_GROUPS_OF_CURVE; k < reader->groups_of_curve.count; k++)
        if (sorted[k].number == sorted[k - MOST_GROUPS_OF_CURVE].number)
            return BAD_FILE(in->path, "curve %zu is in more than %d physical groups",
                            sorted[k].number, MOST_GROUPS_OF_CURVE);
    return SWE_OK;
}

typedef struct {
    size_t dimension, entity, count;
    size_t type; /* of the elements; or for nodes, whether they have parametric coordinates too */
} block;

static swe_status read_node_block(gmsh_reader *reader, block nodes) {
    scanner *in = &reader->in;
    const size_t first = reader->draft.nodes.count;
    for (size_t k = 0; k < nodes.count; k++) {
        file_node node = {0};
        TRY(swi_gmsh_expect_more(in, "nodes in a block", k, nodes.count));
        TRY(swi_scan_count(in, "the node's number", SIZE_BYTES, &node.number));
        APPEND(reader->draft.nodes, node);
    }
    for (size_t k = 0; k < nodes.count; k++) {
        TRY(swi_gmsh_expect_more(in, "nodes in a block", k, nodes.count));
        TRY(swi_scan_place(in, &reader->draft.nodes.items[first + k]));
        TRY(skip_reals(in, "a parametric coordinate", nodes.type ? nodes.dimension : 0));
        TRY(swi_scan_line_end(in, "a node"));
    }
    return SWE_OK;
}

static swe_status read_element_block(gmsh_reader *reader, block elements) {
    const directory *groups = &reader->groups_of_curve;
    const numbered *first_group = look_up(groups, elements.entity);
    for (size_t k = 0; k < elements.count; k++) {
        file_cell element = {.surface = elements.entity};
        TRY(swi_gmsh_expect_more(&reader->in, "elements in a block", k, elements.count));
        TRY(swi_scan_count(&reader->in, "the element's number", SIZE_BYTES, &element.number));
        TRY(swi_gmsh_scan_corners(reader, elements.type, &element));
        if (element.count > 2) APPEND(reader->draft.cells, element);
        if (element.count != 2 || !first_group) continue;
        for (const numbered *group = first_group;
             group < groups->items + groups->count && group->number == elements.entity; group++)
            TRY(swi_gmsh_add_line(reader, &element, group->value));
    }
    return SWE_OK;
}

static swe_status read_blocks(gmsh_reader *reader, const char *things,
                              swe_status (*read_block)(gmsh_reader *, block)) {
    scanner *in = &reader->in;
    size_t blocks = 0, promised = 0, found = 0, unused = 0;
    swi_gmsh_start_data(reader);
    const size_t header_line = in->line;
    TRY(swi_scan_count(in, "the number of blocks", SIZE_BYTES, &blocks));
    TRY(swi_scan_count(in, "the total count", SIZE_BYTES, &promised));
    TRY(swi_scan_count(in, "the least tag", SIZE_BYTES, &unused));
    TRY(swi_scan_count(in, "the greatest tag", SIZE_BYTES, &unused));
    if (promised > 0) TRY(swi_gmsh_expect_more(in, things, 0, promised));
    for (size_t k = 0; k < blocks; k++) {
        block next = {0};
        TRY(swi_gmsh_expect_more(in, "blocks", k, blocks));
        TRY(swi_scan_count(in, "the block's dimension", INT_BYTES, &next.dimension));
        TRY(swi_scan_count(in, "the block's entity", INT_BYTES, &next.entity));
        TRY(swi_scan_count(in, "the block's type", INT_BYTES, &next.type));
        TRY(swi_scan_count(in, "the block's count", SIZE_BYTES, &next.count));
        TRY(read_block(reader, next));
        found += next.count;
    }
    if (found == promised) return SWE_OK;
    return BAD_LINE(in->path, header_line, "the header promises %zu %s, but the file holds %zu",
                    promised, things, found);
}

swe_status swi_gmsh_4_read_nodes(gmsh_reader *reader) {
    return read_blocks(reader, "nodes", read_node_block);
}

swe_status swi_gmsh_4_read_elements(gmsh_reader *reader) {
    return read_blocks(reader, "elements", read_element_block);
}
