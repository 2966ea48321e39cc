/* Giving each boundary face to a named boundary. */
#include "core/error.h"
#include "core/memory.h"
#include "mesh/polygons/plan.h"

/* A named edge's wish to have a boundary face in its boundary. */
typedef struct {
    size_t face, boundary;
} claim;

static swe_status find_or_add_name(polygon_mesh *m, const char *name, size_t *index) {
    for (*index = m->name_count; (*index)-- > 0;)
        if (strcmp(m->names[*index], name) == 0) return SWE_OK;
    *index = m->name_count;
    m->names[*index] = swi_duplicate_text(name);
    if (!m->names[*index]) return SWE_NO_MEMORY;
    m->name_count++;
    return SWE_OK;
}

/* Leaves `face` as it was for a file's line that is not on the boundary. */
static swe_status find_face(const polygon_plan *plan, const polygon_mesh *m, const half_edge *edges,
                            size_t count, size_t named, size_t *face) {
    const size_t a = plan->edge_nodes[2 * named], b = plan->edge_nodes[2 * named + 1];
    const char *name = plan->edge_names[named];
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of edge %zu is null or empty", named);
    if (a >= plan->node_count || b >= plan->node_count)
        return FAIL(SWE_INVALID, "edge %zu of '%s' has the node %zu, but there are only %zu nodes",
                    named, name, a > b ? a : b, plan->node_count);
    const half_edge *edge = swi_find_edge(edges, count, a, b);
    const size_t beyond = edge ? m->cells[inner_cell(&m->mesh, edge->cell)].beyond[edge->side] : 0;
    if (beyond >= m->mesh.cell_count) *face = beyond - m->mesh.cell_count;
    else if (!plan->is_lenient)
        return FAIL(
            SWE_INVALID, "edge %zu of '%s', between nodes %zu and %zu, is not on the boundary: %s",
            named, name, a, b, edge ? "it lies between two cells" : "no cell has that side");
    return SWE_OK;
}

/* In a file, the shorter boundary takes a shared edge, as an inlet does from the whole outline. */
static swe_status settle_claims(const polygon_plan *plan, polygon_mesh *m, const claim *claims,
                                size_t *sizes) {
    for (size_t k = 0; k < plan->edge_count; k++)
        if (claims[k].face != NO_CELL) sizes[claims[k].boundary]++;
    for (size_t k = 0; k < plan->edge_count; k++) {
        if (claims[k].face == NO_CELL) continue;
        size_t *owner = &m->mesh.boundary_faces[claims[k].face].side;
        if (*owner != NO_CELL && *owner != claims[k].boundary && !plan->is_lenient)
            return FAIL(SWE_INVALID,
                        "the edge between nodes %zu and %zu is named both '%s' and '%s'",
                        plan->edge_nodes[2 * k], plan->edge_nodes[2 * k + 1], m->names[*owner],
                        plan->edge_names[k]);
        if (*owner == NO_CELL || sizes[claims[k].boundary] < sizes[*owner])
            *owner = claims[k].boundary;
    }
    for (boundary_face *face = m->mesh.boundary_faces;
         face < m->mesh.boundary_faces + m->mesh.boundary_face_count; face++)
        if (face->side == NO_CELL) TRY(find_or_add_name(m, "rest", &face->side));
    return SWE_OK;
}

swe_status swi_polygons_name_boundary(const polygon_plan *plan, polygon_mesh *m,
                                      const half_edge *edges, size_t count) {
    claim *claims = swi_allocate(plan->edge_count, sizeof *claims);
    if (!claims) return SWE_NO_MEMORY;
    size_t *sizes = swi_allocate(plan->edge_count, sizeof *sizes);
    m->names = swi_allocate(plan->edge_count + 2, sizeof *m->names);
    m->mesh.boundary_names = (const char *const *)m->names;
    swe_status status = sizes && m->names ? SWE_OK : SWE_NO_MEMORY;
    for (size_t k = 0; status == SWE_OK && k < plan->edge_count; k++) {
        claims[k].face = NO_CELL;
        status = find_face(plan, m, edges, count, k, &claims[k].face);
        if (claims[k].face != NO_CELL)
            status = find_or_add_name(m, plan->edge_names[k], &claims[k].boundary);
    }
    if (status == SWE_OK) status = settle_claims(plan, m, claims, sizes);
    free(claims);
    free(sizes);
    return status;
}
