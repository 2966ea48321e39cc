/* Which cells meet, and to which boundary each other side belongs. Sorting all the sides by their
 * nodes brings the two of an edge together. */
#include "core/error.h"
#include "core/memory.h"
#include "mesh/polygons/plan.h"

/* One cell's use of the edge between two nodes. */
typedef struct {
    size_t low, high;
    size_t cell, side;
} half_edge;

static int by_nodes(const void *first, const void *second) {
    const half_edge *a = first, *b = second;
    return a->low != b->low ? compare_sizes(a->low, b->low) : compare_sizes(a->high, b->high);
}

static int by_nodes_and_cell(const void *a, const void *b) {
    int order = by_nodes(a, b);
    return order ? order
                 : compare_sizes(((const half_edge *)a)->cell, ((const half_edge *)b)->cell);
}

static half_edge between(size_t a, size_t b) {
    return (half_edge){.low = a < b ? a : b, .high = a < b ? b : a};
}

/* The half edges hold the host's cell numbers, so that messages list them in the host's order. */
static void list_edges(const polygon_mesh *m, half_edge *edges) {
    size_t count = 0;
    for (size_t cell = 0; cell < m->mesh.cell_count; cell++) {
        const polygon *p = &m->cells[cell];
        for (size_t k = 0; k < p->count; k++, count++) {
            edges[count] = between(p->corner[k], p->corner[next_corner(p, k)]);
            edges[count].cell = host_cell(&m->mesh, cell);
            edges[count].side = k;
        }
    }
    qsort(edges, count, sizeof *edges, by_nodes_and_cell);
}

static swe_status refuse_third_cell(polygon_plan *plan, const half_edge *uses) {
    plan->blamed_cell = uses[2].cell;
    return FAIL(SWE_INVALID,
                "the edge between nodes %zu and %zu belongs to three %ss, %zu, %zu and %zu, but "
                "only two can meet there",
                node_number(plan, uses->low), node_number(plan, uses->high), cell_noun(plan),
                cell_number(plan, uses[0].cell), cell_number(plan, uses[1].cell),
                cell_number(plan, uses[2].cell));
}

static swe_status join(polygon_plan *plan, polygon_mesh *m, const half_edge *uses) {
    const size_t a = inner_cell(&m->mesh, uses[0].cell), b = inner_cell(&m->mesh, uses[1].cell);
    m->cells[a].beyond[uses[0].side] = b;
    m->cells[b].beyond[uses[1].side] = a;
    if (m->cells[a].corner[uses[0].side] != m->cells[b].corner[uses[1].side]) return SWE_OK;
    plan->blamed_cell = uses[1].cell;
    return FAIL(SWE_INVALID,
                "%ss %zu and %zu overlap: both lie on the same side of the edge between nodes %zu "
                "and %zu",
                cell_noun(plan), cell_number(plan, uses[0].cell), cell_number(plan, uses[1].cell),
                node_number(plan, uses->low), node_number(plan, uses->high));
}

static swe_status join_all(polygon_plan *plan, polygon_mesh *m, const half_edge *edges,
                           size_t count) {
    /* A third cell on an edge overlaps others too, but is the better fault to report. */
    for (size_t k = 0; k + 2 < count; k++)
        if (by_nodes(&edges[k], &edges[k + 2]) == 0) return refuse_third_cell(plan, &edges[k]);
    for (size_t k = 0; k < count; k++) {
        if (k + 1 < count && by_nodes(&edges[k], &edges[k + 1]) == 0) {
            TRY(join(plan, m, &edges[k++]));
        } else {
            m->cells[inner_cell(&m->mesh, edges[k].cell)].beyond[edges[k].side] = NO_CELL;
            m->mesh.boundary_face_count++;
        }
    }
    return SWE_OK;
}

static swe_status list_boundary(polygon_mesh *m) {
    swe_mesh *mesh = &m->mesh;
    OWN_ITEMS(&mesh->owned, mesh->boundary_faces, mesh->boundary_face_count);
    TRY(mesh->owned.status);
    for (size_t cell = 0, face = 0; cell < mesh->cell_count; cell++)
        for (size_t k = 0; k < m->cells[cell].count; k++) {
            if (m->cells[cell].beyond[k] != NO_CELL) continue;
            m->cells[cell].beyond[k] = mesh->cell_count + face;
            mesh->boundary_faces[face++] = (boundary_face){.cell = cell,
                                                           .key = MOST_SIDES * cell + k,
                                                           .side = NO_CELL,
                                                           .opposite = NO_CELL,
                                                           .shape = &swi_unit_section};
        }
    return SWE_OK;
}

/* A boundary face, and a boundary that names it. */
typedef struct {
    size_t face, boundary;
} claim;

static swe_status find_or_add_name(polygon_mesh *m, const char *name, size_t *index) {
    name_table *names = &m->mesh.own_boundary_names;
    if (!swi_name_table_has(names, name)) TRY(swi_name_table_add(names, name));
    m->mesh.boundary_names = (const char *const *)names->names;
    *index = swi_name_table_place(names, name);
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
    const half_edge sought = between(a, b);
    const half_edge *edge = bsearch(&sought, edges, count, sizeof *edges, by_nodes);
    const size_t beyond = edge ? m->cells[inner_cell(&m->mesh, edge->cell)].beyond[edge->side] : 0;
    if (beyond >= m->mesh.cell_count) *face = beyond - m->mesh.cell_count;
    else if (!plan->is_lenient)
        return FAIL(
            SWE_INVALID, "edge %zu of '%s', between nodes %zu and %zu, is not on the boundary: %s",
            named, name, a, b, edge ? "it lies between two cells" : "no cell has that side");
    return SWE_OK;
}

/* In a file, the shorter boundary takes a shared edge, as an inlet does from the whole outline. */
static swe_status assign_faces(const polygon_plan *plan, polygon_mesh *m, const claim *claims) {
    SCRATCH(size_t, sizes, plan->edge_count);
    for (size_t k = 0; k < plan->edge_count; k++)
        if (claims[k].face != NO_CELL) sizes[claims[k].boundary]++;
    for (size_t k = 0; k < plan->edge_count; k++) {
        if (claims[k].face == NO_CELL) continue;
        size_t *owner = &m->mesh.boundary_faces[claims[k].face].side;
        if (*owner != NO_CELL && *owner != claims[k].boundary && !plan->is_lenient)
            return FAIL(SWE_INVALID,
                        "the edge between nodes %zu and %zu is named both '%s' and '%s'",
                        plan->edge_nodes[2 * k], plan->edge_nodes[2 * k + 1],
                        m->mesh.boundary_names[*owner], plan->edge_names[k]);
        if (*owner == NO_CELL || sizes[claims[k].boundary] < sizes[*owner])
            *owner = claims[k].boundary;
    }
    for (boundary_face *face = m->mesh.boundary_faces;
         face < m->mesh.boundary_faces + m->mesh.boundary_face_count; face++)
        if (face->side == NO_CELL) TRY(find_or_add_name(m, "rest", &face->side));
    return SWE_OK;
}

static swe_status name_boundary(const polygon_plan *plan, polygon_mesh *m, const half_edge *edges,
                                size_t count) {
    SCRATCH(claim, claims, plan->edge_count);
    for (size_t k = 0; k < plan->edge_count; k++) {
        claims[k].face = NO_CELL;
        TRY(find_face(plan, m, edges, count, k, &claims[k].face));
        if (claims[k].face != NO_CELL)
            TRY(find_or_add_name(m, plan->edge_names[k], &claims[k].boundary));
    }
    return assign_faces(plan, m, claims);
}

swe_status swi_polygons_connect(polygon_plan *plan, polygon_mesh *m) {
    size_t count = 0;
    for (size_t cell = 0; cell < m->mesh.cell_count; cell++) count += m->cells[cell].count;
    SCRATCH(half_edge, edges, count);
    list_edges(m, edges);
    TRY(join_all(plan, m, edges, count));
    TRY(list_boundary(m));
    return name_boundary(plan, m, edges, count);
}
