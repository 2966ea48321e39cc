/* Grids of pixels or cells on a map, and transforming points between them. */
#ifndef SWI_FORMATS_RASTER_GEOREFERENCE_H
#define SWI_FORMATS_RASTER_GEOREFERENCE_H

#include "core/frame.h"
#include "core/real.h"
#include "formats/reproject.h"

#include <math.h>
#include <string.h>

/* An affine geotransform: a corner, and the steps to the next column and the next row. Columns
 * count eastwards and rows northwards, as on a mesh. */
typedef struct {
    plane_xy corner, across, up;
} cell_grid;

/* The grid whose columns and rows are the map's x and y. */
#define MAP_GRID ((cell_grid){{0, 0}, {1, 0}, {0, 1}})

static inline bool is_upright(const cell_grid *g) { return g->across.y == 0 && g->up.x == 0; }

static inline double cross(plane_xy a, plane_xy b) { return a.x * b.y - a.y * b.x; }

static inline plane_xy grid_to_map(const cell_grid *g, double column, double row) {
    return (plane_xy){g->corner.x + column * g->across.x + row * g->up.x,
                      g->corner.y + column * g->across.y + row * g->up.y};
}

static inline plane_xy map_to_grid(const cell_grid *g, double x, double y) {
    const plane_xy arm = {x - g->corner.x, y - g->corner.y};
    if (is_upright(g)) return (plane_xy){arm.x / g->across.x, arm.y / g->up.y};
    const double area = cross(g->across, g->up);
    return (plane_xy){cross(arm, g->up) / area, cross(g->across, arm) / area};
}

/* The columns from `west` up to but not including `east`, and the rows likewise. */
typedef struct {
    int64_t west, south, east, north;
} cell_box;

static inline bool is_empty(cell_box b) { return b.west >= b.east || b.south >= b.north; }
static inline size_t width_of(cell_box b) { return (size_t)(b.east - b.west); }
static inline size_t height_of(cell_box b) { return (size_t)(b.north - b.south); }

static inline double area_of(cell_box b) {
    return is_empty(b) ? 0 : (double)width_of(b) * (double)height_of(b);
}

/* Of a cell among the box's values, which run row after row from the south-west. */
static inline size_t index_in(cell_box b, int64_t column, int64_t row) {
    return (size_t)(row - b.south) * width_of(b) + (size_t)(column - b.west);
}

static inline int64_t least_of(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t most_of(int64_t a, int64_t b) { return a > b ? a : b; }

static inline cell_box overlap_of(cell_box a, cell_box b) {
    return (cell_box){most_of(a.west, b.west), most_of(a.south, b.south), least_of(a.east, b.east),
                      least_of(a.north, b.north)};
}

static inline cell_box union_of(cell_box a, cell_box b) {
    if (is_empty(a) || is_empty(b)) return is_empty(a) ? b : a;
    return (cell_box){least_of(a.west, b.west), least_of(a.south, b.south), most_of(a.east, b.east),
                      most_of(a.north, b.north)};
}

/* The range of some places. NaN is passed over. */
typedef struct {
    double west, south, east, north;
} bounds;

#define NO_BOUNDS ((bounds){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline void extend_bounds(bounds *b, plane_xy at) {
    if (isnan(at.x + at.y)) return;
    *b = (bounds){lesser(b->west, at.x), lesser(b->south, at.y), greater(b->east, at.x),
                  greater(b->north, at.y)};
}

static inline plane_xy middle_of(bounds b) {
    return (plane_xy){(b.west + b.east) / 2, (b.south + b.north) / 2};
}

static inline bounds bounds_of(cell_box b) {
    return (bounds){(double)b.west, (double)b.south, (double)b.east, (double)b.north};
}

static inline int64_t floor_to_int(double x) { return (int64_t)floor(clamp(x, -0x1p50, 0x1p50)); }

/* The cells that come within `margin` of the bounds. */
static inline cell_box box_around(bounds b, double margin) {
    return (cell_box){floor_to_int(b.west - margin), floor_to_int(b.south - margin),
                      -floor_to_int(-b.east - margin), -floor_to_int(-b.north - margin)};
}

/* A grid in a coordinate system. */
typedef struct {
    cell_grid grid;
    const char *crs; /* NULL if it needs no reprojection */
    bool is_in_degrees;
    double longitude; /* near the data; longitudes are wrapped to within 180° of it */
} georeference;

/* The map itself, in a system that may be NULL. */
#define ON_MAP(system) (&(georeference){MAP_GRID, .crs = (system)})

/* Turns columns and rows of one grid into those of another, or NaN. Messages name `path`. */
swe_status swi_transform_points(const swe_formats *formats, const char *path,
                                const georeference *from, const georeference *to, plane_xy *places,
                                size_t count);

/* The same for the bounds of a rectangle. */
swe_status swi_transform_bounds(const swe_formats *formats, const char *path,
                                const georeference *from, const georeference *to, bounds *range);

#endif
