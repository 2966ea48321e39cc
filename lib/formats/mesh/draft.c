#include "formats/mesh/draft.h"

#include "core/limits.h"
#include "formats/read/gaps.h"

#include <stdio.h>

swe_status swi_scan_place(scanner *in, file_node *node) {
    node->line = in->line;
    TRY(swi_scan_real(in, "the node's x", &node->x));
    TRY(swi_scan_real(in, "the node's y", &node->y));
    return swi_scan_real(in, "the node's z", &node->z);
}

swe_status swi_draft_name_group(mesh_draft *draft, size_t group, token name) {
    if (name.length == 0) return SWE_OK;
    APPEND(draft->name_of_group, ((numbered){group, draft->names.count}));
    SCRATCH(char, text, name.length + 1);
    return swi_name_table_add(&draft->names, memcpy(text, name.text, name.length));
}

void swi_draft_free(mesh_draft *draft) {
    free(draft->nodes.items);
    free(draft->cells.items);
    free(draft->links.items);
    free(draft->name_of_group.items);
    swi_name_table_free(&draft->names);
}

typedef struct {
    char text[24];
} numeral;

/* The arrays of a swe_polygon_import. */
typedef struct {
    directory index_of_node;
    double *x, *y, *z, *bed;
    size_t *node_numbers, *cell_numbers, *surfaces, *corners, *edge_nodes;
    uint8_t *corner_counts, *is_corner;
    const char **edge_names;
    numeral *numerals;
    size_t edge_count;
} flat_mesh;

static swe_status flatten_nodes(const mesh_draft *draft, const char *path, flat_mesh *flat) {
    for (size_t k = 0; k < draft->nodes.count; k++) {
        const file_node *node = &draft->nodes.items[k];
        flat->x[k] = node->x;
        flat->y[k] = node->y;
        flat->z[k] = node->z;
        flat->node_numbers[k] = node->number;
        flat->index_of_node.items[flat->index_of_node.count++] = (numbered){node->number, k};
    }
    sort_directory(&flat->index_of_node);
    const numbered *sorted = flat->index_of_node.items;
    for (size_t k = 1; k < flat->index_of_node.count; k++)
        if (sorted[k].number == sorted[k - 1].number)
            return BAD_LINE(path, draft->nodes.items[sorted[k].value].line,
                            "node %zu is given twice", sorted[k].number);
    return SWE_OK;
}

static swe_status flatten_cells(const mesh_draft *draft, const char *path, flat_mesh *flat) {
    for (size_t k = 0, filled = 0; k < draft->cells.count; k++) {
        const file_cell *cell = &draft->cells.items[k];
        flat->cell_numbers[k] = cell->number;
        flat->corner_counts[k] = (uint8_t)cell->count;
        flat->bed[k] = cell->bed;
        flat->surfaces[k] = cell->surface;
        for (size_t n = 0; n < cell->count; n++) {
            const numbered *node = look_up(&flat->index_of_node, cell->corner[n]);
            if (!node)
                return BAD_LINE(path, cell->line,
                                "element %zu has the node %zu, which is missing from the file",
                                cell->number, cell->corner[n]);
            flat->corners[filled++] = node->value;
            flat->is_corner[node->value] = 1;
        }
    }
    return SWE_OK;
}

static swe_status flatten_chains(const mesh_draft *draft, const char *path, flat_mesh *flat) {
    for (size_t k = 0, last = NO_CELL; k < draft->links.count; k++) {
        const chain_link *link = &draft->links.items[k];
        const numbered *node = look_up(&flat->index_of_node, link->node);
        const numbered *named = look_up(&draft->name_of_group, link->group);
        if (!named) (void)snprintf(flat->numerals[k].text, sizeof(numeral), "%zu", link->group);
        const char *name = named ? draft->names.names[named->value] : flat->numerals[k].text;
        if (!node)
            return BAD_LINE(path, link->line,
                            "boundary '%s' has the node %zu, which is missing from the file", name,
                            link->node);
        if (link->starts_chain) last = NO_CELL;
        if (!flat->is_corner[node->value]) continue; /* the middle of a second-order side */
        if (last != NO_CELL) {
            flat->edge_nodes[2 * flat->edge_count] = last;
            flat->edge_nodes[2 * flat->edge_count + 1] = node->value;
            flat->edge_names[flat->edge_count++] = name;
        }
        last = node->value;
    }
    return SWE_OK;
}

#define GAP_ADVICE                                                                                 \
    "which looks like a code for missing data; give its elevation. If that is it, change it by "   \
    "0.01"

/* Terrain with gaps leaves their code in the nodes that were given heights from it. */
static swe_status check_nodes_for_gaps(const mesh_draft *draft, const char *path,
                                       const flat_mesh *flat) {
    gap_search search = {0};
    const size_t *corners = flat->corners;
    for (size_t cell = 0; cell < draft->cells.count; corners += flat->corner_counts[cell++])
        for (size_t k = 0, count = flat->corner_counts[cell]; k < count; k++) {
            double others[MOST_CORNERS];
            for (size_t n = 1; n < count; n++) others[n - 1] = flat->z[corners[(k + n) % count]];
            swi_gap_search_add(&search, corners[k], flat->z[corners[k]], others, count - 1);
        }
    const size_t gap = swi_gap_search_result(&search);
    if (gap == NO_GAP) return SWE_OK;
    const file_node *node = &draft->nodes.items[gap];
    return BAD_LINE(path, node->line, "node %zu has a z of %.10g, " GAP_ADVICE, node->number,
                    node->z);
}

static swe_status check_cells_for_gaps(const mesh_draft *draft, const char *path,
                                       const flat_mesh *flat, const swe_mesh *mesh) {
    size_t gap = NO_GAP;
    for (size_t k = 0; k < draft->cells.count; k++) flat->bed[k] = draft->cells.items[k].bed;
    TRY(swi_find_gap_in_field(mesh, flat->bed, &gap));
    if (gap == NO_GAP) return SWE_OK;
    const file_cell *cell = &draft->cells.items[gap];
    return BAD_LINE(path, cell->line, "element %zu has an elevation of %.10g, " GAP_ADVICE,
                    cell->number, cell->bed);
}

static swe_status create(const mesh_draft *draft, const char *path, flat_mesh *flat,
                         swe_mesh **mesh) {
    TRY(flatten_nodes(draft, path, flat));
    TRY(flatten_cells(draft, path, flat));
    TRY(flatten_chains(draft, path, flat));
    if (!draft->has_cell_beds) TRY(check_nodes_for_gaps(draft, path, flat));
    const double metres = draft->height_unit != 0 ? draft->height_unit : 1;
    for (size_t k = 0; k < draft->nodes.count; k++) flat->z[k] *= metres;
    for (size_t k = 0; k < draft->cells.count; k++) flat->bed[k] *= metres;
    swe_polygon_import plan = {.size = sizeof plan,
                               .x = flat->x,
                               .y = flat->y,
                               .z = flat->z,
                               .node_count = draft->nodes.count,
                               .corners = flat->corners,
                               .corner_counts = flat->corner_counts,
                               .cell_count = draft->cells.count,
                               .edge_nodes = flat->edge_nodes,
                               .edge_names = flat->edge_names,
                               .edge_count = flat->edge_count,
                               .bed = draft->has_cell_beds ? flat->bed : NULL,
                               .is_lenient = true,
                               .node_numbers = flat->node_numbers,
                               .cell_numbers = flat->cell_numbers,
                               .surfaces = flat->surfaces};
    const swe_status status = swe_mesh_import_polygons(&plan, mesh);
    if (status == SWE_INVALID)
        return BAD_LINE(path,
                        plan.blamed_cell == NO_CELL ? 0 : draft->cells.items[plan.blamed_cell].line,
                        "%s", swe_error_message());
    TRY(status);
    return draft->has_cell_beds ? check_cells_for_gaps(draft, path, flat, *mesh) : SWE_OK;
}

swe_status swi_draft_finish(mesh_draft *draft, const char *path, swe_mesh **mesh) {
    const size_t nodes = draft->nodes.count, cells = draft->cells.count, links = draft->links.count;
    if (nodes > MOST_FILE_ITEMS || cells > MOST_FILE_ITEMS)
        return BAD_FILE(path, "a mesh may have at most %d nodes, and as many elements",
                        MOST_FILE_ITEMS);
    sort_directory(&draft->name_of_group);
    flat_mesh flat = {0};
    SCOPED_BY(free_owned) owned_arrays owner = {0};
    OWN_ITEMS(&owner, flat.index_of_node.items, nodes);
    OWN_ITEMS(&owner, flat.x, nodes);
    OWN_ITEMS(&owner, flat.y, nodes);
    OWN_ITEMS(&owner, flat.z, nodes);
    OWN_ITEMS(&owner, flat.node_numbers, nodes);
    OWN_ITEMS(&owner, flat.is_corner, nodes);
    OWN_ITEMS(&owner, flat.bed, cells);
    OWN_ITEMS(&owner, flat.cell_numbers, cells);
    OWN_ITEMS(&owner, flat.surfaces, cells);
    OWN_ITEMS(&owner, flat.corners, MOST_CORNERS * cells);
    OWN_ITEMS(&owner, flat.corner_counts, cells);
    OWN_ITEMS(&owner, flat.edge_nodes, 2 * links);
    OWN_ITEMS(&owner, flat.edge_names, links);
    OWN_ITEMS(&owner, flat.numerals, links);
    TRY(owner.status);
    return create(draft, path, &flat, mesh);
}
