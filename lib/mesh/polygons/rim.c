/* What a boundary condition needs to know of each face: its shape, and the cells behind it. */
#include "core/memory.h"
#include "mesh/polygons/polygons.h"

/* A walk inwards along a face's normal, and where its cell's centre lies from the face's middle. */
typedef struct {
    size_t cell;
    double inwards, across;
} walk;

/* Leaves by the side that is nearest to the normal's line, of those that face inwards with a fair
 * share of the cell's width. Keeping to the line stops a slope across it from counting as a fall.
 */
static walk step_inwards(const swe_mesh *mesh, const rim_face *face, walk from) {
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
        if (sides[k].neighbour == NO_CELL || widths[k] < whole_width / 4) continue;
        double miss =
            fabs(from.across + sides[k].to_y * in_x - sides[k].to_x * in_y) - widths[k] / 2;
        if (miss < least_miss) way = &sides[k];
        least_miss = lesser(least_miss, miss);
    }
    if (!way) return (walk){.cell = NO_CELL};

    const polygon_mesh *m = (const polygon_mesh *)mesh;
    const polygon *a = &m->cells[from.cell], *b = &m->cells[way->neighbour];
    const mesh_node a0 = m->nodes[a->corner[0]], b0 = m->nodes[b->corner[0]];
    const double dx = (b0.x - a0.x) + (b->centre_x - a->centre_x);
    const double dy = (b0.y - a0.y) + (b->centre_y - a->centre_y);
    return (walk){way->neighbour, from.inwards + dx * in_x + dy * in_y,
                  from.across + dy * in_x - dx * in_y};
}

static void measure_face(const swe_mesh *mesh, const cell_side *side, rim_face *face) {
    face->normal_x = side->normal_x;
    face->normal_y = side->normal_y;
    face->width = side->length;
    face->inner[0] = face->inner[1] = NO_CELL;

    double distance[TREND_CELLS], bed[TREND_CELLS];
    size_t count = 0;
    walk at = {face->cell, side->to_x * side->normal_x + side->to_y * side->normal_y,
               side->to_y * side->normal_x - side->to_x * side->normal_y};
    do {
        if (count == 1 || count == 2) face->inner[count - 1] = at.cell;
        distance[count] = at.inwards;
        bed[count++] = mesh->bed[at.cell];
        at = step_inwards(mesh, face, at);
    } while (count < TREND_CELLS && at.cell != NO_CELL);

    face->spacing = count > 1 ? greater(distance[0], distance[1] - distance[0]) : 2 * distance[0];
    const bool shows_trend = distance[count - 1] > 1.5 * distance[0];
    face->fall = shows_trend ? swi_fitted_fall(distance, bed, count) * face->spacing : 0;
}

static cell_side side_of_face(const swe_mesh *mesh, size_t face) {
    cell_side sides[MOST_SIDES];
    size_t k = mesh->kind->sides(mesh, mesh->rim[face].cell, sides) - 1;
    while (k > 0 && sides[k].rim != face) k--;
    return sides[k];
}

swe_status swi_polygons_measure_rim(polygon_mesh *m) {
    swe_mesh *mesh = &m->mesh;
    /* A face's position is its x if its boundary runs more east and west than north and south. */
    double *lead_of_x = swi_allocate(m->name_count, sizeof *lead_of_x);
    if (!lead_of_x) return SWE_NO_MEMORY;
    for (size_t k = 0; k < mesh->rim_count; k++) {
        const cell_side side = side_of_face(mesh, k);
        measure_face(mesh, &side, &mesh->rim[k]);
        lead_of_x[mesh->rim[k].side] += side.length * (fabs(side.normal_y) - fabs(side.normal_x));
    }
    for (size_t k = 0; k < mesh->rim_count; k++) {
        const cell_side side = side_of_face(mesh, k);
        rim_face *face = &mesh->rim[k];
        double x = 0, y = 0;
        mesh->kind->centre(mesh, face->cell, &x, &y);
        face->position = lead_of_x[face->side] >= 0 ? x + side.to_x : y + side.to_y;
    }
    free(lead_of_x);
    return SWE_OK;
}
