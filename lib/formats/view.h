/* What readers, writers and pictures often ask of the public API. */
#ifndef SWI_FORMATS_VIEW_H
#define SWI_FORMATS_VIEW_H

#include "core/frame.h"
#include "core/owned.h"
#include "core/team.h"

#include <swe/swe.h>

#include <math.h>
#include <string.h>

#define NO_CELL SIZE_MAX
enum { MOST_CORNERS = 4 };

static inline void release_mesh_at(swe_mesh **mesh) { swe_mesh_release(*mesh); }
#define SCOPED_MESH SCOPED_BY(release_mesh_at) swe_mesh

static inline const swe_mesh *mesh_of(const swe_stepper *stepper) {
    return swe_state_mesh(swe_stepper_state(stepper));
}

static inline double time_of(const swe_stepper *stepper) {
    return swe_state_time(swe_stepper_state(stepper));
}

static inline swe_team *team_of(const swe_stepper *stepper) {
    return swe_mesh_team(mesh_of(stepper));
}

static inline bool mesh_is(const swe_mesh *mesh, const char *kind) {
    return strcmp(swe_mesh_kind(mesh), kind) == 0;
}

/* For a property that this kind of mesh is known to have. */
static inline double property_of(const swe_mesh *mesh, const char *name) {
    double value = 0;
    (void)swe_mesh_get_property(mesh, name, &value);
    return value;
}

/* Whether its cells lie over a terrain's pixels. */
bool swi_view_has_pixels(const swe_mesh *mesh);

/* Whether it is a window of such pixels, which a file need not reach. */
static inline bool is_window(const swe_mesh *mesh) {
    return mesh_is(mesh, "raster") && !swe_mesh_team(mesh) &&
           property_of(mesh, "rows") < property_of(mesh, "whole_rows");
}

/* Of a cell in 2D: returns how many sides it has. */
static inline size_t list_neighbours(const swe_mesh *mesh, size_t cell, size_t *neighbours) {
    size_t count = 0;
    (void)swe_mesh_get_sides(mesh, cell, neighbours, NULL, NULL, MOST_CORNERS, &count);
    return count;
}

/* The active cell that holds a point, or NO_CELL. */
static inline size_t cell_at(const swe_mesh *mesh, double x, double y) {
    size_t cell = NO_CELL;
    (void)swe_mesh_select(mesh, "point", (double[]){x, y}, 2, &cell, 1, &(size_t){0});
    return cell;
}

/* The process holds `rows` rows from `first_row` on. The corner is that of the whole raster. */
typedef struct {
    size_t columns, rows, first_row, whole_rows;
    double dx, dy, west, south;
    grid_frame frame;
} raster_shape;
raster_shape swi_view_raster(const swe_mesh *mesh);

/* The shape of its maps: the process's own rows of pixels, or its cells if it has no pixels. */
raster_shape swi_view_map(const swe_mesh *mesh);

static inline size_t pixel_count_of(const swe_mesh *mesh) {
    const raster_shape map = swi_view_map(mesh);
    return map.columns * map.rows;
}

/* How many of a process's rows of pixels make the window that starts so many rows into them. */
static inline size_t rows_from(const raster_shape *map, size_t row) {
    const size_t most = ((size_t)1 << 21) / map->columns + 1;
    return map->rows - row < most ? map->rows - row : most;
}

/* The place on the map that lies so many columns and rows from the corner of the whole. */
static inline plane_xy place_in_raster(const raster_shape *grid, double columns, double rows) {
    return place_on_map(&grid->frame, grid->west + columns * grid->dx,
                        grid->south + rows * grid->dy);
}

/* The process's own cells: all of them, but for the halo of a raster that a team shares. */
typedef struct {
    size_t first, end;
    size_t offset; /* added to a cell's number, it gives that in the whole */
} own_cells;
own_cells swi_view_own_cells(const swe_mesh *mesh);

/* Fails unless the array for a file has a value for each cell. */
swe_status swi_view_check_count(const char *path, const swe_mesh *mesh, size_t count);

/* A field of the mesh in a new array, or NULL if memory runs out. */
double *swi_view_field(const swe_mesh *mesh, const char *name);

/* The nodes of a mesh of polygons, and those at each cell's corners, one cell after another. */
typedef struct {
    size_t node_count, corner_count;
    double *x, *y, *z;
    size_t *corners;
    uint8_t *counts; /* of each cell's corners */
    owned_arrays owned;
} polygon_arrays;

/* They start as zeros. Free them even after a failure. */
swe_status swi_view_polygons(const swe_mesh *mesh, polygon_arrays *p);
static inline void free_polygon_arrays(polygon_arrays *p) { free_owned(&p->owned); }

/* "cell 12 at (x, y)", for messages. */
typedef struct {
    char text[96];
} cell_name;
cell_name swi_view_cell_name(const swe_mesh *mesh, size_t cell);

/* Fields as swe_stepper_sample_range() reads them. The time and the names must be valid. */
enum { MOST_VISITED_FIELDS = 11 };
typedef struct {
    const swe_stepper *stepper;
    double time;
    const char *const *names;
    size_t count;
} cell_fields;

/* Calls `visit` with the fields' values in each of the process's own cells, in bounded memory. */
typedef void (*cell_visitor)(void *context, const double *values);
void swi_view_visit_cells(const cell_fields *fields, cell_visitor visit, void *context);

/* The same for its own pixels, or for its cells if the mesh has none. */
swe_status swi_view_visit_map(const cell_fields *fields, cell_visitor visit, void *context);

/* A levee's breach: its middle, and the time at which it began. Each is NaN if there is none. */
typedef struct {
    double x, y, start;
} breach;

static inline breach breach_of(const swe_stepper *stepper, const char *structure) {
    breach found = {NAN, NAN, NAN};
    if (strcmp(swe_stepper_structure_type(stepper, structure), "levee") != 0) return found;
    (void)swe_stepper_get_structure(stepper, structure, "breach_x", &found.x);
    (void)swe_stepper_get_structure(stepper, structure, "breach_y", &found.y);
    (void)swe_stepper_get_structure(stepper, structure, "breach_start", &found.start);
    return found;
}

#endif
