/* The links of an unstructured grid: between polygons' nodes, or between a channel's cells. */
#include "bmi/model.h"
#include "core/memory.h"

void swi_bmi_free_links(bmi_links *links) {
    free(links->nodes_per_face);
    free(links->face_nodes);
    free(links->face_edges);
    free(links->edge_nodes);
    *links = (bmi_links){0};
}

static void add_edge(bmi_links *links, int from, int to) {
    links->edge_nodes[2 * links->edges] = from;
    links->edge_nodes[2 * links->edges++ + 1] = to;
}

static swe_status link_channel(bmi_model *model, bmi_links *links) {
    const size_t cells = swe_mesh_cell_count(model->mesh);
    double *reach = model->scratch;
    TRY(swe_mesh_get(model->mesh, "y", reach, cells));
    links->edge_nodes = swi_allocate(2 * cells, sizeof(int));
    if (!links->edge_nodes) return SWE_NO_MEMORY;
    for (int cell = 1; cell < (int)cells; cell++)
        if (reach[cell] == reach[cell - 1]) add_edge(links, cell - 1, cell);
    return SWE_OK;
}

static swe_status copy_faces(const swe_mesh *mesh, bmi_links *links) {
    links->faces = swe_mesh_cell_count(mesh);
    TRY(swe_mesh_get_corners(mesh, NULL, 0, &links->corners, NULL, 0));
    size_t *corners = swi_allocate(links->corners, sizeof *corners);
    uint8_t *counts = swi_allocate(links->faces, sizeof *counts);
    links->face_nodes = swi_allocate(links->corners, sizeof(int));
    links->nodes_per_face = swi_allocate(links->faces, sizeof(int));
    swe_status status = SWE_NO_MEMORY;
    if (corners && counts && links->face_nodes && links->nodes_per_face)
        status = swe_mesh_get_corners(mesh, corners, links->corners, &links->corners, counts,
                                      links->faces);
    if (status == SWE_OK) {
        for (size_t k = 0; k < links->corners; k++) links->face_nodes[k] = (int)corners[k];
        for (size_t k = 0; k < links->faces; k++) links->nodes_per_face[k] = counts[k];
    }
    free(corners);
    free(counts);
    return status;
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
    TRY(copy_faces(mesh, links));
    links->face_edges = swi_allocate(links->corners, sizeof(int));
    links->edge_nodes = swi_allocate(2 * links->corners, sizeof(int));
    if (!links->face_edges || !links->edge_nodes) return SWE_NO_MEMORY;
    side *sides = swi_allocate(links->corners, sizeof *sides);
    if (!sides) return SWE_NO_MEMORY;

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
    free(sides);
    return SWE_OK;
}

swe_status swi_bmi_find_links(bmi_model *model) {
    if (model->links.edge_nodes) return SWE_OK;
    const swe_status status = mesh_is(model->mesh, "channel")
                                  ? link_channel(model, &model->links)
                                  : link_polygons(model->mesh, &model->links);
    if (status != SWE_OK) swi_bmi_free_links(&model->links);
    return status;
}
