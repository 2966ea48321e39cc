/* A face is crossed if the line crosses the path from one cell's centre, by the face's middle, to
 * the other's. Points are rounded to a fine lattice, on which the tests are exact, and a tie is
 * broken as if the mesh lay a hair to the east and far less to the north (simulation of simplicity:
 * Edelsbrunner and Mücke 1990). So no line leaves a gap, though it runs through centres or nodes.
 */
#include "mesh/crossings.h"

#include "core/maths.h"
#include "mesh/ground.h"
#include "mesh/polygons/polygons.h"
#include "mesh/raster.h"
#include "mesh/segment.h"

#define STEPS_IN_METRE 0x1p24

/* From a line's first point (m), so that differences on the lattice fit a double. */
#define FARTHEST 1e8

typedef struct {
    int64_t x, y;
} lattice_point;

typedef struct {
    const swe_mesh *mesh;
    plane_xy origin;   /* of the lattice */
    plane_xy from, to; /* the line's segment in hand, in the grid's frame */
    lattice_point start, end;
    crossing_list *found;
} line_search;

static lattice_point on_lattice(const line_search *s, double x, double y) {
    return (lattice_point){llround(clamp((x - s->origin.x) * STEPS_IN_METRE, -0x1p52, 0x1p52)),
                           llround(clamp((y - s->origin.y) * STEPS_IN_METRE, -0x1p52, 0x1p52))};
}

static int sign_of_integer(int64_t n) { return (n > 0) - (n < 0); }

/* 1 if a point is to the left of the way from `a` to `b`, and −1 if to the right. `nudge` is 1 for
 * a point of the mesh, and −1 for one of the line. A cross product that is too small to trust as a
 * double fits 64 bits, so it is exact in arithmetic that wraps. */
static int side_of_way(lattice_point a, lattice_point b, lattice_point point, int nudge) {
    const lattice_point way = {b.x - a.x, b.y - a.y}, off = {point.x - a.x, point.y - a.y};
    const double rough = (double)way.x * (double)off.y - (double)way.y * (double)off.x;
    if (fabs(rough) > 0x1p60) return rough > 0 ? 1 : -1;
    const uint64_t exact = (uint64_t)way.x * (uint64_t)off.y - (uint64_t)way.y * (uint64_t)off.x;
    if (exact != 0) return exact >> 63 ? -1 : 1;
    return nudge * (way.y != 0 ? -sign_of_integer(way.y) : sign_of_integer(way.x));
}

/* 1 if the way from `a` to `b` crosses the segment from left to right, −1 if back, or else 0. */
static int crosses(const line_search *s, lattice_point a, lattice_point b) {
    const int side = side_of_way(s->start, s->end, a, 1);
    if (side == side_of_way(s->start, s->end, b, 1)) return 0;
    return side_of_way(a, b, s->start, -1) != side_of_way(a, b, s->end, -1) ? side : 0;
}

/* The share of the segment at which it meets the way from `a` to `b`. */
static double meeting(const line_search *s, lattice_point a, lattice_point b) {
    const double x = (double)(b.x - a.x), y = (double)(b.y - a.y);
    const double before = fabs(x * (double)(s->start.y - a.y) - y * (double)(s->start.x - a.x)),
                 after = fabs(x * (double)(s->end.y - a.y) - y * (double)(s->end.x - a.x));
    return before / greater(TINY, before + after);
}

/* From the centre of a cell's water, a multiple of the way to a side's middle. Over pixels the way
 * leads straight to the neighbour's water, and so keeps to a ditch. */
static lattice_point towards(const line_search *s, size_t cell, const cell_side *side,
                             double times) {
    const plane_xy from = swi_water_centre(s->mesh, cell);
    plane_xy way = {side->to_x, side->to_y};
    if (has_tables(s->mesh) && side->neighbour != NO_CELL) {
        const plane_xy to = swi_water_centre(s->mesh, side->neighbour);
        way = (plane_xy){0.5 * (to.x - from.x), 0.5 * (to.y - from.y)};
    }
    return on_lattice(s, from.x + times * way.x, from.y + times * way.y);
}

/* Tries the part of the path that belongs to this cell. Both cells take the middle from the lower
 * one, so that their parts meet. */
static swe_status try_side(const line_search *s, size_t cell, size_t k, const cell_side *own) {
    const swe_mesh *mesh = s->mesh;
    crossing face = {cell, k, own->neighbour, .far_side = NO_CELL};
    cell_side far[MOST_SIDES];
    const size_t count = face.beyond == NO_CELL ? 0 : mesh->kind->sides(mesh, face.beyond, far);
    for (size_t n = 0; n < count; n++)
        if (far[n].neighbour == cell && far[n].normal_x == -own->normal_x &&
            far[n].normal_y == -own->normal_y)
            face.far_side = n;

    const lattice_point centre = towards(s, cell, own, 0);
    const lattice_point middle = face.beyond < cell
                                     ? towards(s, face.beyond, &far[face.far_side], 1)
                                     : towards(s, cell, own, 1);
    if (face.beyond < cell) {
        face = (crossing){face.beyond, face.far_side, cell, k, .sign = crosses(s, middle, centre)};
    } else {
        face.sign = crosses(s, centre, middle);
        if (face.beyond == NO_CELL) face.sign += crosses(s, middle, towards(s, cell, own, 2));
    }
    if (face.sign == 0 || !owns(mesh, face.cell)) return SWE_OK;
    face.along = meeting(s, centre, middle);
    APPEND(*s->found, face);
    return SWE_OK;
}

static swe_status try_cell(const line_search *s, size_t cell) {
    cell_side sides[MOST_SIDES];
    const size_t count = s->mesh->active[cell] ? s->mesh->kind->sides(s->mesh, cell, sides) : 0;
    for (size_t k = 0; k < count; k++) TRY(try_side(s, cell, k, &sides[k]));
    return SWE_OK;
}

extent swi_segment_between(const line_segment *s, double south, double north) {
    south = greater(south, lesser(s->from.y, s->to.y));
    north = lesser(north, greater(s->from.y, s->to.y));
    const double run = s->to.x - s->from.x, rise = s->to.y - s->from.y;
    const double a = rise == 0 ? s->from.x : s->from.x + (south - s->from.y) / rise * run,
                 b = rise == 0 ? s->to.x : s->from.x + (north - s->from.y) / rise * run;
    return (extent){lesser(a, b), south, greater(a, b), north};
}

static extent part_between(const line_search *s, double south, double north) {
    return swi_segment_between(&(line_segment){s->origin, s->from, s->to}, south, north);
}

/* Tries the cells that are within one of the segment, since their ghosts reach so far. */
static swe_status search_raster(const line_search *s, const raster *grid) {
    const double south = grid->south + (double)grid->first_row * grid->dy,
                 rows = (double)grid->rows, columns = (double)grid->columns;
    const extent all = part_between(s, -INFINITY, INFINITY);
    const size_t last_row = (size_t)clamp((all.north - south) / grid->dy + 2, 0, rows);
    for (size_t j = (size_t)clamp((all.south - south) / grid->dy - 1, 0, rows); j < last_row; j++) {
        const double y = south + (double)j * grid->dy;
        const extent part = part_between(s, y - grid->dy, y + 2 * grid->dy);
        if (part.south > part.north) continue;
        const size_t end = (size_t)clamp((part.east - grid->west) / grid->dx + 2, 0, columns);
        for (size_t i = (size_t)clamp((part.west - grid->west) / grid->dx - 1, 0, columns); i < end;
             i++)
            TRY(try_cell(s, j * grid->columns + i));
    }
    return SWE_OK;
}

/* A cell's ghosts lie within the width and the height of any box that holds it. */
static bool passes_near(const void *search, const extent *box) {
    const double width = box->east - box->west, height = box->north - box->south;
    if (!(width > 0)) return false;
    const extent part = part_between(search, box->south - height, box->north + height);
    return part.south <= part.north && part.east >= box->west - width &&
           part.west <= box->east + width;
}

static swe_status search_polygons(const line_search *s, const polygon_mesh *m) {
    cell_search near = {.meets = passes_near, .context = s};
    for (size_t cell; (cell = swi_polygons_next_near(m, &near)) != NO_CELL;) TRY(try_cell(s, cell));
    return SWE_OK;
}

static swe_status search_segment(line_search *s, plane_xy from, plane_xy to) {
    s->from = from;
    s->to = to;
    s->start = on_lattice(s, s->from.x, s->from.y);
    s->end = on_lattice(s, s->to.x, s->to.y);
    const raster *grid = swi_as_raster(s->mesh);
    return grid ? search_raster(s, grid) : search_polygons(s, swi_as_polygons(s->mesh));
}

swe_status swi_cross_segment(const swe_mesh *mesh, plane_xy anchor, plane_xy from, plane_xy to,
                             crossing_list *found) {
    return search_segment(&(line_search){mesh, {round(anchor.x), round(anchor.y)}, .found = found},
                          from, to);
}

/* Most ways keep well to one side, and need no lattice. */
bool swi_way_crosses(const line_segment *segment, plane_xy a, plane_xy b) {
    const plane_xy from = segment->from, to = segment->to;
    const double run = to.x - from.x, rise = to.y - from.y;
    const double left[] = {run * (a.y - from.y) - rise * (a.x - from.x),
                           run * (b.y - from.y) - rise * (b.x - from.x)},
                 doubt = 1e-3 * (fabs(run) + fabs(rise));
    if (lesser(left[0], left[1]) > doubt || greater(left[0], left[1]) < -doubt) return false;
    line_search s = {.origin = {round(segment->anchor.x), round(segment->anchor.y)}};
    s.start = on_lattice(&s, from.x, from.y);
    s.end = on_lattice(&s, to.x, to.y);
    return crosses(&s, on_lattice(&s, a.x, a.y), on_lattice(&s, b.x, b.y)) != 0;
}

static bool is_break(const double *point) { return isnan(point[0]) && isnan(point[1]); }

/* Finds the first point that is no break. */
static swe_status check_line(const double *line, size_t count, const double **first) {
    if (count < 4 || count % 2)
        return FAIL(SWE_INVALID, "a line needs x and y of two or more points, not %zu numbers",
                    count);
    for (const double *at = line; at < line + count; at += 2) {
        if (is_break(at)) continue;
        if (!*first) *first = at;
        if (!isfinite(at[0]) || !isfinite(at[1]))
            return FAIL(SWE_INVALID, "point %zu of the line, (%g, %g), is not finite",
                        (size_t)(at - line) / 2 + 1, at[0], at[1]);
        if (greater(fabs(at[0] - (*first)[0]), fabs(at[1] - (*first)[1])) > FARTHEST)
            return FAIL(SWE_INVALID,
                        "point %zu of the line, (%g, %g), is over %g km from the first",
                        (size_t)(at - line) / 2 + 1, at[0], at[1], FARTHEST / 1000);
    }
    return *first ? SWE_OK : FAIL(SWE_INVALID, "the line has no point");
}

static int by_face(const void *a, const void *b) {
    const crossing *one = a, *other = b;
    return one->cell != other->cell ? compare_sizes(one->cell, other->cell)
                                    : compare_sizes(one->side, other->side);
}

/* Where the parts of a line overlap, a face still counts once. */
static void merge(crossing_list *found) {
    if (found->count > 0) qsort(found->items, found->count, sizeof *found->items, by_face);
    size_t kept = 0;
    for (size_t k = 0; k < found->count;) {
        crossing face = found->items[k];
        int64_t net = 0;
        for (; k < found->count && by_face(&face, &found->items[k]) == 0; k++)
            net += found->items[k].sign;
        face.sign = sign_of_integer(net);
        if (net != 0) found->items[kept++] = face;
    }
    found->count = kept;
}

/* A team takes the furthest that any of its processes got. */
enum { MISSES_MODEL, STOPS_SHORT, TURNS_BACK, CROSSES };

static swe_status search_line(line_search *s, const double *line, size_t count, double *outcome) {
    for (const double *at = line; at < line + count; at += 2) {
        if (is_break(at)) continue;
        const plane_xy here = place_on_grid(&s->mesh->frame, at[0], at[1]);
        if (at > line && !is_break(at - 2))
            TRY(search_segment(s, place_on_grid(&s->mesh->frame, at[-2], at[-1]), here));
        const size_t cell = s->mesh->kind->locate(s->mesh, here.x, here.y);
        if (cell != NO_CELL && s->mesh->active[cell]) *outcome = STOPS_SHORT;
    }
    if (s->found->count > 0) *outcome = TURNS_BACK;
    merge(s->found);
    if (s->found->count > 0) *outcome = CROSSES;
    return SWE_OK;
}

swe_status swi_find_crossings(const swe_mesh *mesh, const double *line, size_t count,
                              crossing_list *found) {
    if (dimensions_of(mesh) == 1)
        return FAIL(SWE_UNSUPPORTED, "a line needs a mesh in 2D; in a channel, a gauge records the "
                                     "discharge");
    const double *first = NULL;
    TRY(check_line(line, count, &first));
    const plane_xy start = place_on_grid(&mesh->frame, first[0], first[1]);
    line_search s = {mesh, {round(start.x), round(start.y)}, .found = found};
    double outcome = MISSES_MODEL;
    const swe_status status = search_line(&s, line, count, &outcome);
    TRY(swi_team_reduce_max(mesh->team, status, &outcome));
    if (outcome == CROSSES) return SWE_OK;
    return FAIL(SWE_INVALID, "the line from (%.10g, %.10g) crosses no face: %s", first[0], first[1],
                outcome == MISSES_MODEL
                    ? "it lies outside the model; check its place and its coordinate system"
                : outcome == STOPS_SHORT
                    ? "it is too short to pass between the centres of two cells; lengthen it"
                    : "it comes back the way that it went, or rings no cell's centre");
}
