/* Which pixels of gridded rain are near the model, and where their corners lie. */
#include "core/limits.h"
#include "core/maths.h"
#include "formats/rain/gridded.h"
#include "formats/reproject.h"

enum { MARGIN = 2, POINTS_ON_SIDE = 16 };

typedef struct {
    gridded_rain *g;
    pixel_centres grid;
    double least[2], most[2];   /* around the model, in x and y */
    ptrdiff_t first[2], end[2]; /* of the lattice, which may pass the ends of a global axis */
    size_t periods[2];          /* the pixels once round the globe, or zero */
} grid_search;

static void end_search(grid_search *s) {
    free(s->grid.crs);
    free(s->grid.of[0].values);
    free(s->grid.of[1].values);
}

static double nearest_turn(double longitude, double near) {
    return longitude + 360 * round((near - longitude) / 360);
}

static void include_point(grid_search *s, plane_xy at) {
    const double both[] = {at.x, at.y};
    for (size_t k = 0; k < 2; k++) {
        s->least[k] = fmin(s->least[k], both[k]);
        s->most[k] = fmax(s->most[k], both[k]);
    }
}

/* Around the whole of a shared raster, so that all its processes read the same window. */
static swe_status bound_model(grid_search *s, const swe_mesh *mesh) {
    s->least[0] = s->least[1] = s->most[0] = s->most[1] = NAN;
    SCOPED_BY(free_polygon_arrays) polygon_arrays nodes = {0};
    if (mesh_is(mesh, "raster")) {
        const raster_shape grid = swi_view_raster(mesh);
        for (size_t k = 0; k < 4; k++)
            include_point(s, place_in_raster(&grid, k & 1 ? (double)grid.columns : 0,
                                             k & 2 ? (double)grid.whole_rows : 0));
    } else TRY(swi_view_polygons(mesh, &nodes));
    for (size_t k = 0; k < nodes.node_count; k++)
        include_point(s, (plane_xy){nodes.x[k], nodes.y[k]});

    plane_xy points[(POINTS_ON_SIDE + 1) * (POINTS_ON_SIDE + 1)], *next = points;
    for (int row = 0; row <= POINTS_ON_SIDE; row++)
        for (int column = 0; column <= POINTS_ON_SIDE; column++)
            *next++ = (plane_xy){s->least[0] + (s->most[0] - s->least[0]) * column / POINTS_ON_SIDE,
                                 s->least[1] + (s->most[1] - s->least[1]) * row / POINTS_ON_SIDE};
    TRY(swi_reproject(s->g->formats, s->g->subject, swe_mesh_crs(mesh), s->grid.crs, points,
                      COUNT_OF(points)));
    s->least[0] = s->least[1] = s->most[0] = s->most[1] = NAN;
    for (plane_xy *at = points; at < next; at++) {
        if (s->grid.is_in_degrees) at->x = nearest_turn(at->x, points[COUNT_OF(points) / 2].x);
        include_point(s, *at);
    }
    return SWE_OK;
}

static swe_status refuse_miss(const grid_search *s) {
    return BAD_FILE(
        s->g->subject,
        "its grid does not reach the model, which in its coordinates lies from "
        "(%.9g, %.9g) to (%.9g, %.9g)%s",
        s->least[0], s->least[1], s->most[0], s->most[1],
        s->grid.crs ? "" : ". It has no coordinate system, so it is taken to be in the model's");
}

/* The axis along which x or y alone varies, if the grid is rectilinear. */
static size_t own_axis(const grid_search *s, size_t k) { return s->grid.of[k].strides[0] == 0; }

static bool is_rectilinear(const grid_search *s) {
    return s->grid.of[0].strides[1 - own_axis(s, 0)] == 0 &&
           s->grid.of[1].strides[1 - own_axis(s, 1)] == 0 && own_axis(s, 0) != own_axis(s, 1);
}

/* Of x or y, at any index: beyond its ends an axis goes on round the globe, or evenly. One with a
 * single pixel takes the other's spacing. */
static double centre_along(const grid_search *s, size_t k, ptrdiff_t index) {
    const double *c = s->grid.of[k].values, *other = s->grid.of[1 - k].values;
    const ptrdiff_t last = (ptrdiff_t)s->grid.lengths[own_axis(s, k)] - 1,
                    period = (ptrdiff_t)s->periods[own_axis(s, k)];
    if (period > 0) {
        const ptrdiff_t within = (index % period + period) % period,
                        laps = (index - within) / period;
        return c[within] + copysign(360, c[1] - c[0]) * (double)laps;
    }
    if (last == 0) return c[0] + (double)index * fabs(other[1] - other[0]);
    if (index < 0) return c[0] + (double)index * (c[1] - c[0]);
    return index > last ? c[last] + (double)(index - last) * (c[last] - c[last - 1]) : c[index];
}

static double edge_before(const grid_search *s, size_t k, ptrdiff_t index) {
    return (centre_along(s, k, index - 1) + centre_along(s, k, index)) / 2;
}

/* Takes the jumps out of longitudes, and brings them to the model's turn of the globe. */
static void unwind(grid_search *s) {
    double *c = s->grid.of[0].values;
    const size_t axis = own_axis(s, 0), count = s->grid.lengths[axis];
    for (size_t k = 1; k < count; k++) c[k] = nearest_turn(c[k], c[k - 1]);
    const double middle = (c[0] + c[count - 1]) / 2,
                 shift = nearest_turn(middle, s->least[0]) - middle;
    for (size_t k = 0; k < count; k++) c[k] += shift;
    for (size_t k = count; k > 2 && k + 2 > count && !s->periods[axis]; k--)
        if (fabs(fabs(centre_along(s, 0, (ptrdiff_t)k) - c[0]) - 360) < fabs(c[1] - c[0]) / 4)
            s->periods[axis] = k;
}

static void include_index(grid_search *s, size_t axis, ptrdiff_t index) {
    const bool is_first = s->first[axis] == s->end[axis];
    if (is_first || index < s->first[axis]) s->first[axis] = index;
    if (is_first || index >= s->end[axis]) s->end[axis] = index + 1;
}

static swe_status search_axis(grid_search *s, size_t k) {
    const size_t axis = own_axis(s, k);
    const ptrdiff_t count = (ptrdiff_t)s->grid.lengths[axis], beyond = (ptrdiff_t)s->periods[axis];
    const double way = centre_along(s, k, 1) - centre_along(s, k, 0);
    for (ptrdiff_t index = -beyond; index < count + beyond; index++) {
        if (!(way * (centre_along(s, k, index + 1) - centre_along(s, k, index)) > 0))
            return BAD_FILE(s->g->subject,
                            "its coordinates along '%.60s' neither rise nor fall all the way",
                            s->g->rain.dimensions[s->g->axes[axis]]);
        const double a = edge_before(s, k, index), b = edge_before(s, k, index + 1);
        if (greater(a, b) >= s->least[k] && lesser(a, b) <= s->most[k])
            include_index(s, axis, index);
    }
    return SWE_OK;
}

static double value_at(const grid_search *s, size_t k, size_t row, size_t column) {
    const double value =
        s->grid.of[k].values[row * s->grid.of[k].strides[0] + column * s->grid.of[k].strides[1]];
    return k == 0 && s->grid.is_in_degrees ? nearest_turn(value, s->least[0]) : value;
}

/* Lists the pixels whose centres are no further from the model than from their neighbours. */
static void search_curvilinear(grid_search *s) {
    for (size_t row = 0; row < s->grid.lengths[0]; row++)
        for (size_t column = 0; column < s->grid.lengths[1]; column++) {
            bool is_near = true;
            for (size_t k = 0; k < 2 && is_near; k++) {
                const double here = value_at(s, k, row, column);
                const double reach = fabs(value_at(s, k, row ? row - 1 : 1, column) - here) +
                                     fabs(value_at(s, k, row, column ? column - 1 : 1) - here);
                is_near = here + reach >= s->least[k] && here - reach <= s->most[k] &&
                          !(s->grid.is_in_degrees && reach > 180);
            }
            if (is_near) include_index(s, 0, (ptrdiff_t)row);
            if (is_near) include_index(s, 1, (ptrdiff_t)column);
        }
}

/* Bilinear between the four centres around it, and beyond them at the grid's edge. */
static double corner_between(const grid_search *s, size_t k, size_t row, size_t column) {
    const size_t j = row == 0 ? 0 : row - 1 - (row == s->grid.lengths[0]),
                 i = column == 0 ? 0 : column - 1 - (column == s->grid.lengths[1]);
    const double up = (double)(row - j) - 0.5, across = (double)(column - i) - 0.5;
    return (1 - up) * ((1 - across) * value_at(s, k, j, i) + across * value_at(s, k, j, i + 1)) +
           up * ((1 - across) * value_at(s, k, j + 1, i) + across * value_at(s, k, j + 1, i + 1));
}

static plane_xy corner_at(const grid_search *s, const ptrdiff_t index[2]) {
    double both[2];
    for (size_t k = 0; k < 2; k++)
        both[k] = is_rectilinear(s) ? edge_before(s, k, index[own_axis(s, k)])
                                    : corner_between(s, k, (size_t)index[0], (size_t)index[1]);
    if (isnan(both[0] + both[1])) return (plane_xy){NAN, NAN};
    return s->grid.is_in_degrees ? (plane_xy){nearest_turn(both[0], 0), clamp(both[1], -90, 90)}
                                 : (plane_xy){both[0], both[1]};
}

/* A window that passes the end of a global axis reads all of that axis. */
static swe_status cut_window(grid_search *s, pixel_lattice *lattice) {
    gridded_rain *g = s->g;
    g->window = (array_part){g->rain.name, g->rain.rank, {0}, {1, 1, 1, 1}};
    g->pixel_count = 1;
    for (size_t axis = 2; axis-- > 0;) {
        if (s->first[axis] == s->end[axis]) return refuse_miss(s);
        const ptrdiff_t period = (ptrdiff_t)s->periods[axis],
                        length = period ? period : (ptrdiff_t)s->grid.lengths[axis];
        ptrdiff_t first = s->first[axis] - MARGIN, end = s->end[axis] + MARGIN;
        if (!period && first < 0) first = 0;
        if (!period && end > length) end = length;
        const bool wraps = first < 0 || end > length;
        s->first[axis] = first;
        lattice->counts[axis] = (size_t)(end - first);
        if (!OWN_ITEMS(&lattice->owned, lattice->offsets[axis], lattice->counts[axis]))
            return SWE_NO_MEMORY;
        for (ptrdiff_t k = first; k < end; k++)
            lattice->offsets[axis][k - first] =
                g->pixel_count * (size_t)(wraps ? (k % length + length) % length : k - first);
        g->window.first[g->axes[axis]] = wraps ? 0 : (size_t)first;
        g->pixel_count *= g->window.counts[g->axes[axis]] = (size_t)(wraps ? length : end - first);
    }
    if (g->pixel_count <= MOST_FILE_ITEMS) return SWE_OK;
    return BAD_FILE(g->subject, "it has %zu pixels over the model, but the limit is %d",
                    g->pixel_count, MOST_FILE_ITEMS);
}

swe_status swi_rain_find_lattice(gridded_rain *g, const array_file *file, const swe_mesh *mesh,
                                 pixel_lattice *lattice) {
    SCOPED_BY(end_search) grid_search s = {.g = g};
    TRY(swi_rain_find_centres(g, file, mesh, &s.grid));
    TRY(bound_model(&s, mesh));
    if (is_rectilinear(&s) ? s.grid.lengths[0] + s.grid.lengths[1] < 3
                           : s.grid.lengths[0] < 2 || s.grid.lengths[1] < 2)
        return BAD_FILE(g->subject, "it has too few pixels to tell their size; save a larger area");
    if (!is_rectilinear(&s)) search_curvilinear(&s);
    else if (s.grid.is_in_degrees) unwind(&s);
    for (size_t k = 0; k < 2 && is_rectilinear(&s); k++) TRY(search_axis(&s, k));
    TRY(cut_window(&s, lattice));

    const size_t across = lattice->counts[1] + 1, count = (lattice->counts[0] + 1) * across;
    if (!OWN_ITEMS(&lattice->owned, lattice->corners, count)) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count; k++)
        lattice->corners[k] = corner_at(&s, (ptrdiff_t[]){s.first[0] + (ptrdiff_t)(k / across),
                                                          s.first[1] + (ptrdiff_t)(k % across)});
    return swi_reproject(g->formats, g->subject, s.grid.crs, swe_mesh_crs(mesh), lattice->corners,
                         count);
}
