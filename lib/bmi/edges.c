/* The links of an unstructured grid: between polygons' nodes, or between a channel's cells. */
#include "bmi/model.h"
#include "core/memory.h"

static void add_edge(bmi_links *links, int from, int to) {
    links->edge_nodes[2 * links->edges] = from;
    links->edge_nodes[2 * links->edges++ + 1] = to;
}

static swe_status link_channel(bmi_model *model, bmi_links *links) {
    const size_t cells = swe_mesh_cell_count(model->mesh);
    double *reach = model->scratch;
    TRY(swe_mesh_get(model->mesh, "y", reach, cells));
    if (!OWN_ITEMS(&links->owned, links->edge_nodes, 2 * cells)) return SWE_NO_MEMORY;
    for (int cell = 1; cell < (int)cells; cell++)
        if (reach[cell] == reach[cell - 1]) add_edge(links, cell - 1, cell);
    return SWE_OK;
}

/* The side of a face that starts at `corner`, between the nodes `low` and `high`. */
typedef struct {
    int low, high, corner;
} side;

static int by_nodes(const void *one, const void *other) {
    const side *a = one, *b = other;
    return a->low != b->low ? a->low - b->low : a->high - b->high;
}

/* Sorting brings together the two sides that make an edge. */
static swe_status link_polygons(const swe_mesh *mesh, bmi_links *links) {
    SCOPED_BY(free_polygon_arrays) polygon_arrays given = {0};
    TRY(swi_view_polygons(mesh, &given));
    links->faces = swe_mesh_cell_count(mesh);
    links->corners = given.corner_count;
    SCRATCH(side, sides, links->corners);
    OWN_ITEMS(&links->owned, links->nodes_per_face, links->faces);
    OWN_ITEMS(&links->owned, links->face_nodes, links->corners);
    OWN_ITEMS(&links->owned, links->face_edges, links->corners);
    OWN_ITEMS(&links->owned, links->edge_nodes, 2 * links->corners);
    TRY(links->owned.status);
    for (size_t k = 0; k < links->corners; k++) links->face_nodes[k] = (int)given.corners[k];
    for (size_t k = 0; k < links->faces; k++) links->nodes_per_face[k] = given.counts[k];

    for (int face = 0, first = 0; face < (int)links->faces; first += links->nodes_per_face[face++])
        for (int k = 0, count = links->nodes_per_face[face]; k < count; k++) {
            const int a = links->face_nodes[first + k];
            const int b = links->face_nodes[first + (k + 1) % count];
            sides[first + k] = a < b ? (side){a, b, first + k} : (side){b, a, first + k};
        }
    qsort(sides, links->corners, sizeof *sides, by_nodes);
    for (size_t k = 0; k < links->corners; k++) {
        if (k == 0 || by_nodes(&sides[k - 1], &sides[k]) != 0)
            add_edge(links, sides[k].low, sides[k].high);
        links->face_edges[sides[k].corner] = (int)links->edges - 1;
    }
    return SWE_OK;
}

swe_status swi_bmi_find_links(bmi_model *model) {
    bmi_links *links = &model->links;
    if (links->edge_nodes && links->owned.status == SWE_OK) return SWE_OK;
    free_owned(&links->owned); /* what an earlier failure left */
    *links = (bmi_links){0};
    return mesh_is(model->mesh, "channel") ? link_channel(model, links)
                                           : link_polygons(model->mesh, links);
}
