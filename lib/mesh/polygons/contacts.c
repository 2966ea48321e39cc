/* Cells that overlap or touch without being neighbours. Neighbours lie on opposite sides of their
 * edge, so any such fault shows at an edge of the boundary, and only those are searched. */
#include "core/error.h"
#include "core/memory.h"
#include "mesh/polygons/plan.h"

#include <string.h>

typedef struct {
    size_t cell, side;
    mesh_node from, to; /* with the cell on the left */
    double length;
    double slack; /* files round their coordinates, so edges that are this near count as touching */
} boundary_edge;

typedef struct {
    polygon_plan *plan;
    const polygon_mesh *m;
    size_t *pieces; /* for each cell, one that it is joined to; NULL until that is needed */
} contact_check;

static bool is_on_boundary(const polygon_mesh *m, size_t cell, size_t side) {
    return m->cells[cell].beyond[side] >= m->mesh.cell_count;
}

static boundary_edge edge_of(const polygon_mesh *m, size_t cell, size_t side) {
    const polygon *p = &m->cells[cell];
    const mesh_node a = m->nodes[p->corner[side]], b = m->nodes[p->corner[next_corner(p, side)]];
    const double length = sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
    const double thickness = p->area / length;
    return (boundary_edge){cell, side,   a,
                           b,    length, lesser(lesser(1e-3 * length, 0.01), 0.02 * thickness)};
}

/* A point's distance along an edge, and outwards from it. */
typedef struct {
    double along, out;
} offset;

static offset offset_from(const boundary_edge *e, mesh_node at) {
    const double ux = (e->to.x - e->from.x) / e->length, uy = (e->to.y - e->from.y) / e->length;
    const double x = at.x - e->from.x, y = at.y - e->from.y;
    return (offset){x * ux + y * uy, x * uy - y * ux};
}

static mesh_node point_at(const boundary_edge *e, offset place) {
    const double ux = (e->to.x - e->from.x) / e->length, uy = (e->to.y - e->from.y) / e->length;
    return (mesh_node){e->from.x + place.along * ux + place.out * uy,
                       e->from.y + place.along * uy - place.out * ux, 0};
}

typedef enum { APART, OVERLAPPING, FACE_TO_FACE, STAGGERED } contact;

static contact find_contact(const boundary_edge *e, const boundary_edge *other, double *along) {
    const double slack = lesser(e->slack, other->slack);
    const offset a = offset_from(e, other->from), b = offset_from(e, other->to);
    const double first = greater(0, lesser(a.along, b.along));
    const double last = lesser(e->length, greater(a.along, b.along));
    if (last - first > 10 * slack) {
        const double slope = (b.out - a.out) / (b.along - a.along);
        if (fabs(a.out + slope * (first - a.along)) <= slack &&
            fabs(a.out + slope * (last - a.along)) <= slack) {
            *along = (first + last) / 2;
            if (b.along > a.along) return OVERLAPPING;
            return fabs(b.along) + fabs(a.along - e->length) <= 2 * slack ? FACE_TO_FACE
                                                                          : STAGGERED;
        }
    }
    if (lesser(a.out, b.out) >= -slack || greater(a.out, b.out) <= slack) return APART;
    *along = a.along + (b.along - a.along) * a.out / (a.out - b.out);
    return *along > slack && *along < e->length - slack ? OVERLAPPING : APART;
}

static void find_pieces(const polygon_mesh *m, size_t *pieces) {
    for (size_t cell = 0; cell < m->mesh.cell_count; cell++) {
        const polygon *p = &m->cells[cell];
        pieces[cell] = cell;
        for (size_t k = 0; k < p->count; k++)
            if (p->beyond[k] <= cell) join_sets(pieces, cell, p->beyond[k]);
    }
}

static bool is_named(const polygon_mesh *m, const boundary_edge *e) {
    const size_t face = m->cells[e->cell].beyond[e->side] - m->mesh.cell_count;
    return strcmp(m->mesh.boundary_names[m->mesh.boundary_faces[face].side], "rest") != 0;
}

static swe_status refuse(const contact_check *check, size_t a, size_t b, mesh_node at,
                         bool overlap) {
    polygon_plan *plan = check->plan;
    const size_t one = host_cell(&check->m->mesh, a), other = host_cell(&check->m->mesh, b);
    plan->blamed_cell = one > other ? one : other;
    return FAIL(SWE_INVALID, "%ss %zu and %zu %s at (%.10g, %.10g)%s", cell_noun(plan),
                cell_number(plan, one > other ? other : one), cell_number(plan, plan->blamed_cell),
                overlap ? "overlap" : "touch", at.x, at.y,
                overlap ? "; mesh each place only once, as with Gmsh's BooleanFragments"
                        : " without sharing their nodes, which puts a wall between them; merge "
                          "the nodes, as with Gmsh's Coherence or BooleanFragments. If a wall is "
                          "meant, give its edges a boundary's name");
}

/* A slit is meant if it has a name, or was cut into one surface by doubling the nodes along it. */
static swe_status check_slit(contact_check *check, const boundary_edge *e,
                             const boundary_edge *other, contact kind, mesh_node at) {
    const swe_mesh *mesh = &check->m->mesh;
    const size_t *surfaces = check->plan->surfaces;
    if (is_named(check->m, e) || is_named(check->m, other)) return SWE_OK;
    if (!check->pieces) {
        MAKE_ARRAY(check->pieces, mesh->cell_count);
        find_pieces(check->m, check->pieces);
    }
    const bool is_one_surface =
        root_of_set(check->pieces, e->cell) == root_of_set(check->pieces, other->cell) &&
        (!surfaces || surfaces[host_cell(mesh, e->cell)] == surfaces[host_cell(mesh, other->cell)]);
    if (kind == FACE_TO_FACE && is_one_surface) return SWE_OK;
    return refuse(check, e->cell, other->cell, at, false);
}

static swe_status check_edge(contact_check *check, boundary_edge e) {
    const polygon_mesh *m = check->m;
    const double slack = e.slack;
    /* A point just within the cell shows an edge that lies wholly inside other cells. */
    const mesh_node first = m->nodes[m->cells[e.cell].corner[0]];
    const offset centre = offset_from(&e, (mesh_node){first.x + m->cells[e.cell].centre_x,
                                                      first.y + m->cells[e.cell].centre_y, 0});
    const double share = lesser(0.5, 2 * slack / fabs(centre.out));
    const mesh_node probe = point_at(
        &e, (offset){e.length / 2 + share * (centre.along - e.length / 2), share * centre.out});

    cell_search search = {.within = {lesser(lesser(e.from.x, e.to.x) - slack, probe.x),
                                     lesser(lesser(e.from.y, e.to.y) - slack, probe.y),
                                     greater(greater(e.from.x, e.to.x) + slack, probe.x),
                                     greater(greater(e.from.y, e.to.y) + slack, probe.y)}};
    for (size_t cell = 0; (cell = swi_polygons_next_near(m, &search)) != NO_CELL;) {
        if (cell == e.cell) continue;
        if (swi_polygon_holds(m, &m->cells[cell], probe.x, probe.y))
            return refuse(check, e.cell, cell, probe, true);
        for (size_t side = 0; side < m->cells[cell].count; side++) {
            if (!is_on_boundary(m, cell, side)) continue;
            const boundary_edge other = edge_of(m, cell, side);
            offset place = {0};
            const contact kind = find_contact(&e, &other, &place.along);
            if (kind == OVERLAPPING) return refuse(check, e.cell, cell, point_at(&e, place), true);
            if (kind != APART) TRY(check_slit(check, &e, &other, kind, point_at(&e, place)));
        }
    }
    return SWE_OK;
}

swe_status swi_polygons_check_contacts(polygon_plan *plan, const polygon_mesh *m) {
    contact_check check = {plan, m, NULL};
    swe_status status = SWE_OK;
    for (size_t cell = 0; status == SWE_OK && cell < m->mesh.cell_count; cell++)
        for (size_t side = 0; status == SWE_OK && side < m->cells[cell].count; side++)
            if (is_on_boundary(m, cell, side)) status = check_edge(&check, edge_of(m, cell, side));
    free(check.pieces);
    return status;
}
