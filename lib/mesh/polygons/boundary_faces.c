/* What a boundary condition needs to know of each face: its shape, and the cells behind it. */
#include "core/memory.h"
#include "mesh/polygons/polygons.h"

/* A walk inwards along a face's normal, and where its cell's centre lies from the face's middle. */
typedef struct {
    size_t cell;
    double inwards, across;
    size_t last; /* the cell that it came from */
} walk;

/* From the centre of a cell to that of a neighbour. */
static walk step_to(const swe_mesh *mesh, const boundary_face *face, size_t from, size_t to) {
    const polygon_mesh *m = (const polygon_mesh *)mesh;
    const polygon *a = &m->cells[from], *b = &m->cells[to];
    const mesh_node a0 = m->nodes[a->corner[0]], b0 = m->nodes[b->corner[0]];
    const double dx = (b0.x - a0.x) + (b->centre_x - a->centre_x);
    const double dy = (b0.y - a0.y) + (b->centre_y - a->centre_y);
    return (walk){to, -dx * face->normal_x - dy * face->normal_y,
                  dx * face->normal_y - dy * face->normal_x, from};
}

/* Leaves by the side that is nearest to the normal's line, of those that face inwards with a fair
 * share of the cell's width. */
static walk step_inwards(const swe_mesh *mesh, const boundary_face *face, walk from,
                         double fair_share) {
    const double in_x = -face->normal_x, in_y = -face->normal_y;
    cell_side sides[MOST_SIDES];
    const size_t count = mesh->kind->sides(mesh, from.cell, sides);
    double widths[MOST_SIDES], whole_width = 0, least_miss = INFINITY;
    for (size_t k = 0; k < count; k++) {
        widths[k] = sides[k].length * (sides[k].normal_x * in_x + sides[k].normal_y * in_y);
        whole_width += greater(0, widths[k]);
    }
    const cell_side *way = NULL;
    for (size_t k = 0; k < count; k++) {
        if (sides[k].neighbour == NO_CELL || sides[k].neighbour == from.last) continue;
        if (widths[k] < fair_share * whole_width) continue;
        double miss =
            fabs(from.across + sides[k].to_y * in_x - sides[k].to_x * in_y) - widths[k] / 2;
        if (miss < least_miss) way = &sides[k];
        least_miss = lesser(least_miss, miss);
    }
    if (!way) return (walk){.cell = NO_CELL};
    const walk step = step_to(mesh, face, from.cell, way->neighbour);
    return (walk){step.cell, from.inwards + step.inwards, from.across + step.across, from.cell};
}

/* The bed at an offset from a cell's centre, by the plane that best fits the neighbours. False, and
 * the cell's own bed, if they lie too nearly on one line to give a plane. */
static bool find_bed(const swe_mesh *mesh, const boundary_face *face, walk at, double *bed) {
    cell_side sides[MOST_SIDES];
    double ii = 0, ia = 0, aa = 0, iz = 0, az = 0;
    for (size_t k = 0, count = mesh->kind->sides(mesh, at.cell, sides); k < count; k++) {
        if (sides[k].neighbour == NO_CELL) continue;
        const walk step = step_to(mesh, face, at.cell, sides[k].neighbour);
        const double rise = mesh->bed[step.cell] - mesh->bed[at.cell];
        ii += step.inwards * step.inwards;
        ia += step.inwards * step.across;
        aa += step.across * step.across;
        iz += step.inwards * rise;
        az += step.across * rise;
    }
    const double determinant = ii * aa - ia * ia;
    *bed = mesh->bed[at.cell];
    if (determinant <= 0.01 * ii * aa) return false;
    *bed += (at.inwards * (aa * iz - ia * az) + at.across * (ii * az - ia * iz)) / determinant;
    return true;
}

/* The centre of a face's own cell. */
static walk start_of_walk(const boundary_face *face, const cell_side *side) {
    return (walk){face->cell, side->to_x * side->normal_x + side->to_y * side->normal_y,
                  side->to_y * side->normal_x - side->to_x * side->normal_y, NO_CELL};
}

static void measure_face(const swe_mesh *mesh, const cell_side *side, boundary_face *face) {
    face->normal_x = side->normal_x;
    face->normal_y = side->normal_y;
    face->width = side->length;
    face->inner[0] = face->inner[1] = NO_CELL;
    face->is_skewed = false;

    walk at = start_of_walk(face, side);
    const double reach = at.inwards;
    face->spacing = 2 * reach;
    cell_side sides[MOST_SIDES];
    face->stride = (mesh->kind->sides(mesh, face->cell, sides) == 3 ? 3 : 2) * reach;
    for (size_t k = 0; k < CELLS_BEHIND_FACE && at.cell != NO_CELL; k++) {
        const bool is_off_line = fabs(at.across) > 1e-6 * face->width;
        if (k == 1) face->spacing = greater(reach, at.inwards - reach);
        if (k > 0) face->inner[k - 1] = at.cell;
        face->is_skewed |= is_off_line;
        /* From an acute corner the only way leads along the boundary. */
        const walk next = step_inwards(mesh, face, at, 0.25);
        at = next.cell == NO_CELL && face->is_skewed ? step_inwards(mesh, face, at, -1) : next;
    }
}

static cell_side side_of_face(const swe_mesh *mesh, size_t face) {
    cell_side sides[MOST_SIDES];
    size_t k = mesh->kind->sides(mesh, mesh->boundary_faces[face].cell, sides) - 1;
    while (k > 0 && sides[k].boundary_index != face) k--;
    return sides[k];
}

typedef struct {
    double lead_of_x;   /* how much more it runs east and west than north and south */
    double least_reach; /* from a face to its cell's centre */
} boundary_extent;

/* The cells' centres lie at uneven distances from the boundary, so on a slope their beds would make
 * a false cross-section. They are all read abreast of their faces, at the least such distance. */
static double rise_to_line(const swe_mesh *mesh, const boundary_face *face, walk centre,
                           double reach) {
    double bed = 0;
    const walk to_line = {
        .cell = face->cell, .inwards = reach - centre.inwards, .across = -centre.across};
    if (!find_bed(mesh, face, to_line, &bed) && face->inner[0] != NO_CELL) {
        /* A corner takes its neighbour's plane. */
        find_bed(mesh, face, (walk){face->inner[0], to_line.inwards, to_line.across, NO_CELL},
                 &bed);
        return bed - mesh->bed[face->inner[0]];
    }
    return bed - mesh->bed[face->cell];
}

swe_status swi_polygons_measure_boundary(polygon_mesh *m) {
    swe_mesh *mesh = &m->mesh;
    size_t count = 0;
    while (mesh->boundary_names[count]) count++;
    SCRATCH(boundary_extent, extents, count);
    for (size_t k = 0; k < count; k++) extents[k].least_reach = INFINITY;
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const cell_side side = side_of_face(mesh, k);
        boundary_face *face = &mesh->boundary_faces[k];
        boundary_extent *whole = &extents[face->side];
        measure_face(mesh, &side, face);
        whole->lead_of_x += side.length * (fabs(side.normal_y) - fabs(side.normal_x));
        whole->least_reach = lesser(whole->least_reach, start_of_walk(face, &side).inwards);
    }
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const cell_side side = side_of_face(mesh, k);
        boundary_face *face = &mesh->boundary_faces[k];
        const boundary_extent *whole = &extents[face->side];
        double x = 0, y = 0;
        mesh->kind->centre(mesh, face->cell, &x, &y);
        face->position = whole->lead_of_x >= 0 ? x + side.to_x : y + side.to_y;
        face->bed = mesh->bed[face->cell] +
                    rise_to_line(mesh, face, start_of_walk(face, &side), whole->least_reach);
    }
    return SWE_OK;
}
