#include "formats/view.h"

#include "core/memory.h"

#include <math.h>
#include <stdio.h>

raster_shape swi_view_raster(const swe_mesh *mesh) {
    const double west = property_of(mesh, "west"), south = property_of(mesh, "whole_south");
    return (raster_shape){(size_t)property_of(mesh, "columns"),
                          (size_t)property_of(mesh, "rows"),
                          (size_t)property_of(mesh, "first_row"),
                          (size_t)property_of(mesh, "whole_rows"),
                          property_of(mesh, "dx"),
                          property_of(mesh, "dy"),
                          west,
                          south,
                          swi_frame(property_of(mesh, "rotation"), west, south)};
}

bool swi_view_has_pixels(const swe_mesh *mesh) {
    const char *name = NULL;
    for (size_t k = 0; (name = swe_mesh_property_name(mesh, k)); k++)
        if (strcmp(name, "pixel_rows") == 0) return property_of(mesh, name) > 0;
    return false;
}

raster_shape swi_view_map(const swe_mesh *mesh) {
    raster_shape grid = swi_view_raster(mesh);
    if (!swi_view_has_pixels(mesh)) return grid;
    grid.columns = (size_t)property_of(mesh, "pixel_columns");
    grid.rows = (size_t)property_of(mesh, "pixel_own_rows");
    grid.first_row = (size_t)property_of(mesh, "pixel_own_row");
    grid.whole_rows = (size_t)property_of(mesh, "pixel_rows");
    grid.dx = property_of(mesh, "pixel_dx");
    grid.dy = property_of(mesh, "pixel_dy");
    return grid;
}

own_cells swi_view_own_cells(const swe_mesh *mesh) {
    if (!swe_mesh_team(mesh)) return (own_cells){0, swe_mesh_cell_count(mesh), 0};
    const raster_shape grid = swi_view_raster(mesh);
    const size_t first = (size_t)property_of(mesh, "own_row") - grid.first_row;
    const size_t end = first + (size_t)property_of(mesh, "own_rows");
    return (own_cells){first * grid.columns, end * grid.columns, grid.first_row * grid.columns};
}

swe_status swi_view_check_count(const char *path, const swe_mesh *mesh, size_t count) {
    if (count == swe_mesh_cell_count(mesh)) return SWE_OK;
    return FAIL(SWE_INVALID, "the array for %s has a length of %zu, but the mesh has %zu cells",
                path, count, swe_mesh_cell_count(mesh));
}

double *swi_view_field(const swe_mesh *mesh, const char *name) {
    double *values = swi_allocate(swe_mesh_cell_count(mesh), sizeof *values);
    if (values) (void)swe_mesh_get(mesh, name, values, swe_mesh_cell_count(mesh));
    return values;
}

swe_status swi_view_polygons(const swe_mesh *mesh, polygon_arrays *p) {
    const size_t cells = swe_mesh_cell_count(mesh);
    p->node_count = (size_t)property_of(mesh, "nodes");
    OWN_ITEMS(&p->owned, p->x, p->node_count);
    OWN_ITEMS(&p->owned, p->y, p->node_count);
    OWN_ITEMS(&p->owned, p->z, p->node_count);
    OWN_ITEMS(&p->owned, p->corners, MOST_CORNERS * cells);
    OWN_ITEMS(&p->owned, p->counts, cells);
    TRY(p->owned.status);
    TRY(swe_mesh_get_nodes(mesh, p->x, p->y, p->z, p->node_count));
    return swe_mesh_get_corners(mesh, p->corners, MOST_CORNERS * cells, &p->corner_count, p->counts,
                                cells);
}

static double value_in(const swe_mesh *mesh, const char *field, size_t cell) {
    SCOPED double *values = swi_view_field(mesh, field);
    return values ? values[cell] : NAN;
}

/* The text is formatted as a message, so that it has a decimal point in any locale. */
cell_name swi_view_cell_name(const swe_mesh *mesh, size_t cell) {
    const double x = value_in(mesh, "x", cell), y = value_in(mesh, "y", cell);
    if (mesh_is(mesh, "channel") && !isnan(y))
        swi_set_message("cell %zu at x = %.10g of '%.40s'", cell, x,
                        swe_mesh_reach_name(mesh, (size_t)y));
    else
        swi_set_message("cell %zu at (%.10g, %.10g)", swi_view_own_cells(mesh).offset + cell, x, y);
    cell_name name;
    (void)snprintf(name.text, sizeof name.text, "%s", swe_error_message());
    return name;
}

void swi_view_visit_cells(const cell_fields *fields, cell_visitor visit, void *context) {
    enum { PIECE = 512 };
    double piece[MOST_VISITED_FIELDS][PIECE], values[MOST_VISITED_FIELDS];
    const own_cells own = swi_view_own_cells(mesh_of(fields->stepper));
    for (size_t first = own.first; first < own.end; first += PIECE) {
        const size_t count = own.end - first < PIECE ? own.end - first : PIECE;
        for (size_t k = 0; k < fields->count; k++)
            (void)swe_stepper_sample_range(fields->stepper, fields->time, fields->names[k], first,
                                           piece[k], count);
        for (size_t cell = 0; cell < count; cell++) {
            for (size_t k = 0; k < fields->count; k++) values[k] = piece[k][cell];
            visit(context, values);
        }
    }
}

swe_status swi_view_visit_map(const cell_fields *fields, cell_visitor visit, void *context) {
    if (!swi_view_has_pixels(mesh_of(fields->stepper))) {
        swi_view_visit_cells(fields, visit, context);
        return SWE_OK;
    }
    const raster_shape map = swi_view_map(mesh_of(fields->stepper));
    SCRATCH(double, windows, fields->count *rows_from(&map, 0) * map.columns);
    for (size_t row = 0, rows = 0; row < map.rows; row += rows) {
        rows = rows_from(&map, row);
        const size_t count = rows * map.columns;
        for (size_t k = 0; k < fields->count; k++)
            TRY(swe_stepper_sample_pixels(fields->stepper, fields->time, fields->names[k],
                                          map.first_row + row, rows, windows + k * count, count));
        for (size_t pixel = 0; pixel < count; pixel++) {
            double values[MOST_VISITED_FIELDS];
            for (size_t k = 0; k < fields->count; k++) values[k] = windows[k * count + pixel];
            visit(context, values);
        }
    }
    return SWE_OK;
}
