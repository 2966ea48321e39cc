#include "formats/write/netcdf_mesh.h"

#include "core/letters.h"
#include "formats/number.h"
#include "formats/reproject.h"
#include "formats/write/bands.h"

#include <math.h>
#include <stdio.h>

#define MAPPING "crs"
#define TOPOLOGY "mesh2d"
#define NODES "mesh2d_nNodes"
#define FACES "mesh2d_nFaces"
#define FACE_CENTRES "mesh2d_face_x mesh2d_face_y"

static const char *mapping_of(const swe_mesh *mesh) {
    return swe_mesh_crs(mesh) || is_rotated_raster(mesh) ? MAPPING : NULL;
}

void swi_netcdf_put_on_cells(const swe_mesh *mesh, array_plan *plan) {
    const band_layout layout = swi_map_layout(mesh);
    add_text(plan, "grid_mapping", mapping_of(mesh));
    if (mesh_is(mesh, "raster")) {
        add_dimension(plan, "y", layout.rows);
        add_dimension(plan, "x", layout.columns);
        if (is_rotated_raster(mesh)) add_text(plan, "coordinates", "xc yc");
    } else {
        add_dimension(plan, FACES, layout.rows);
        add_text(plan, "mesh", TOPOLOGY);
        add_text(plan, "location", "face");
        add_text(plan, "coordinates", FACE_CENTRES);
    }
}

/* The number that follows a text in ESRI's well-known text, or NaN. */
static double number_after(const char *esri, const char *before) {
    const char *at = strstr(esri, before);
    at = at ? strchr(at, ',') : NULL;
    double number = 0;
    return at && swi_parse_number(at + 1, strcspn(at + 1, ",]"), &number) ? number : NAN;
}

/* CF's appendix F, from ESRI's names, which vary the least. Any other system has only its text. */
static void name_projection(const char *esri, array_plan *plan) {
    static const struct {
        const char *esri, *cf, *longitude, *scale;
    } projections[] = {{"[\"Transverse_Mercator\"]", "transverse_mercator",
                        "longitude_of_central_meridian", "scale_factor_at_central_meridian"},
                       {"[\"Gauss_Kruger\"]", "transverse_mercator",
                        "longitude_of_central_meridian", "scale_factor_at_central_meridian"},
                       {"[\"Stereographic\"]", "stereographic", "longitude_of_projection_origin",
                        "scale_factor_at_projection_origin"},
                       {"[\"Lambert_Azimuthal_Equal_Area\"]", "lambert_azimuthal_equal_area",
                        "longitude_of_projection_origin", NULL}};
    const char *spheroid = strstr(esri, "SPHEROID[");
    if (!spheroid || !strstr(esri, "UNIT[\"Degree\"") || number_after(esri, "PRIMEM[") != 0) return;
    for (size_t k = 0; k < COUNT_OF(projections); k++) {
        if (!strstr(esri, projections[k].esri)) continue;
        add_text(plan, "grid_mapping_name", projections[k].cf);
        const char *const parameters[][2] = {
            {projections[k].longitude, "\"Central_Meridian\""},
            {projections[k].scale, "\"Scale_Factor\""},
            {"latitude_of_projection_origin", "\"Latitude_Of_Origin\""},
            {"false_easting", "\"False_Easting\""},
            {"false_northing", "\"False_Northing\""},
            {"semi_major_axis", "SPHEROID["}};
        for (size_t n = 0; n < COUNT_OF(parameters); n++)
            if (parameters[n][0])
                add_number(plan, parameters[n][0], number_after(esri, parameters[n][1]));
        add_number(
            plan, "inverse_flattening",
            number_after(spheroid + strcspn(spheroid, ",") + (strchr(spheroid, ',') != NULL), ""));
        return;
    }
}

/* CF reads `crs_wkt`, GDAL `spatial_ref`, and QGIS `wkt` for a mesh. Only GDAL's `GeoTransform`
 * can place a rotated raster, and GDAL reads it only beside a system. */
static swe_status write_mapping(const swe_formats *formats, const array_file *file,
                                const swe_mesh *mesh) {
    SCOPED char *crs = NULL, *esri = NULL;
    TRY(swi_crs_text(formats, mesh, false, &crs));
    TRY(swi_crs_text(formats, mesh, true, &esri));
    const char *text = crs ? crs : "LOCAL_CS[\"metres\",UNIT[\"metre\",1]]";
    array_plan plan = {.name = MAPPING, .storage = SWE_FLOAT64};
    if (esri) name_projection(esri, &plan);
    add_text(&plan, "crs_wkt", text);
    char numbers[6 * sizeof(number_text)] = "";
    if (mesh_is(mesh, "raster")) {
        double transform[6];
        const raster_shape grid = swi_view_map(mesh);
        swi_north_up_transform(&grid, transform);
        for (size_t k = 0, used = 0; k < COUNT_OF(transform); k++, used = strlen(numbers))
            (void)snprintf(numbers + used, sizeof numbers - used, "%s%s", k ? " " : "",
                           swi_format_number(transform[k]).text);
        add_text(&plan, "spatial_ref", text);
        add_text(&plan, "GeoTransform", numbers);
    } else add_text(&plan, "wkt", text);
    return swi_array_define(file, &plan);
}

/* `axis` is 0 for x and 1 for y. */
static array_plan plan_coordinate(const char *name, size_t axis) {
    array_plan plan = {.name = name, .storage = SWE_FLOAT64};
    add_text(&plan, "standard_name", axis ? "projection_y_coordinate" : "projection_x_coordinate");
    add_text(&plan, "long_name", axis ? "Northing" : "Easting");
    add_text(&plan, "units", "m");
    return plan;
}

static swe_status write_whole(const array_file *file, const array_plan *plan, double *values) {
    array_part all = {.name = plan->name, .rank = plan->rank};
    memcpy(all.counts, plan->lengths, sizeof all.counts);
    TRY(swi_array_define(file, plan));
    return swi_array_write(file, &all, values);
}

static double centre_of(const raster_shape *grid, size_t axis, size_t column, size_t row) {
    const plane_xy at =
        place_in_raster(grid, (double)column + 0.5, (double)(grid->whole_rows - row) - 0.5);
    return axis ? at.y : at.x;
}

static swe_status write_axis(const array_file *file, const raster_shape *grid, size_t axis) {
    const size_t count = axis ? grid->whole_rows : grid->columns;
    SCRATCH(double, centres, count);
    for (size_t k = 0; k < count; k++) centres[k] = centre_of(grid, axis, k, k);
    array_plan plan = plan_coordinate(axis ? "y" : "x", axis);
    add_text(&plan, "axis", axis ? "Y" : "X");
    add_dimension(&plan, plan.name, count);
    return write_whole(file, &plan, centres);
}

/* A rotated raster has no axes on the map, so each cell has its own coordinates (CF, 5.2). */
static swe_status write_centres(const array_file *file, const swe_mesh *mesh, size_t axis) {
    const raster_shape grid = swi_view_map(mesh);
    const band_layout layout = swi_map_layout(mesh);
    array_plan plan = plan_coordinate(axis ? "yc" : "xc", axis);
    add_dimension(&plan, "y", layout.rows);
    add_dimension(&plan, "x", layout.columns);
    TRY(swi_array_define(file, &plan));
    SCRATCH(double, band, layout.band_rows *layout.columns);
    for (size_t row = 0; row < layout.rows; row += layout.band_rows) {
        const size_t rows = rows_in_band(&layout, row);
        for (size_t k = 0; k < rows * layout.columns; k++)
            band[k] = centre_of(&grid, axis, k % layout.columns, row + k / layout.columns);
        TRY(swi_array_write(file, &(array_part){plan.name, 2, {row}, {rows, layout.columns}},
                            band));
    }
    return SWE_OK;
}

static swe_status write_topology(const array_file *file) {
    array_plan plan = {.name = TOPOLOGY, .storage = SWE_INT32};
    add_text(&plan, "cf_role", "mesh_topology");
    add_text(&plan, "long_name", "Topology of the mesh");
    add_number(&plan, "topology_dimension", 2);
    add_text(&plan, "node_coordinates", "mesh2d_node_x mesh2d_node_y");
    add_text(&plan, "face_node_connectivity", "mesh2d_face_nodes");
    add_text(&plan, "face_dimension", FACES);
    add_text(&plan, "face_coordinates", FACE_CENTRES);
    return swi_array_define(file, &plan);
}

/* QGIS finds the system through the nodes' x, and in older releases through their z. */
static swe_status write_places(const array_file *file, const swe_mesh *mesh,
                               const polygon_arrays *p) {
    for (size_t axis = 0; axis < 2; axis++) {
        array_plan nodes = plan_coordinate(axis ? "mesh2d_node_y" : "mesh2d_node_x", axis),
                   faces = plan_coordinate(axis ? "mesh2d_face_y" : "mesh2d_face_x", axis);
        add_text(&nodes, "grid_mapping", mapping_of(mesh));
        add_dimension(&nodes, NODES, p->node_count);
        add_dimension(&faces, FACES, swe_mesh_cell_count(mesh));
        TRY(write_whole(file, &nodes, axis ? p->y : p->x));
        SCOPED double *centres = swi_view_field(mesh, axis ? "y" : "x");
        TRY(centres ? write_whole(file, &faces, centres) : SWE_NO_MEMORY);
    }
    array_plan heights = {.name = "mesh2d_node_z", .storage = SWE_FLOAT64};
    add_dimension(&heights, NODES, p->node_count);
    add_text(&heights, "standard_name", "altitude");
    add_text(&heights, "long_name", "Height of the nodes");
    add_text(&heights, "units", "m");
    add_text(&heights, "mesh", TOPOLOGY);
    add_text(&heights, "location", "node");
    add_text(&heights, "coordinates", "mesh2d_node_x mesh2d_node_y");
    add_text(&heights, "grid_mapping", mapping_of(mesh));
    return write_whole(file, &heights, p->z);
}

/* The two nodes of the side of a face that starts at a place. */
static void find_edge(const polygon_arrays *p, const double *face, size_t corners, plane_xy start,
                      double *edge) {
    double nearest = INFINITY;
    for (size_t k = 0; k < corners; k++) {
        const size_t node = (size_t)face[k];
        const double distance = fabs(p->x[node] - start.x) + fabs(p->y[node] - start.y);
        if (distance >= nearest) continue;
        nearest = distance;
        edge[0] = face[k];
        edge[1] = face[(k + 1) % corners];
    }
}

/* UGRID has no names for boundaries, so each gets an array of its edges. */
static swe_status write_boundary(const array_file *file, const swe_mesh *mesh, size_t index,
                                 const polygon_arrays *p, const double *faces, size_t width) {
    static const char *const fields[] = {"cell", "x0", "y0"};
    const char *name = swe_mesh_boundary_name(mesh, index);
    size_t count = 0;
    TRY(swe_mesh_get_boundary(mesh, name, "cell", NULL, 0, &count));
    if (count == 0 || strcmp(name, "rest") == 0) return SWE_OK;
    SCRATCH(double, of, COUNT_OF(fields) * count);
    SCRATCH(double, edges, 2 * count);
    for (size_t k = 0; k < COUNT_OF(fields); k++)
        TRY(swe_mesh_get_boundary(mesh, name, fields[k], of + k * count, count, &count));
    for (size_t k = 0; k < count; k++) {
        const size_t cell = (size_t)of[k];
        find_edge(p, faces + cell * width, p->counts[cell],
                  (plane_xy){of[count + k], of[2 * count + k]}, edges + 2 * k);
    }
    char variable[64], length[64];
    (void)snprintf(variable, sizeof variable, "mesh2d_boundary%zu_nodes", index);
    (void)snprintf(length, sizeof length, "mesh2d_nBoundary%zu", index);
    array_plan plan = {.name = variable, .storage = SWE_INT32};
    add_dimension(&plan, length, count);
    add_dimension(&plan, "two", 2);
    add_text(&plan, "long_name", "The nodes of each edge of a named boundary");
    add_text(&plan, "boundary_name", name);
    return write_whole(file, &plan, edges);
}

static swe_status write_faces(const array_file *file, const swe_mesh *mesh,
                              const polygon_arrays *p) {
    const size_t cells = swe_mesh_cell_count(mesh);
    const size_t width = p->corner_count > 3 * cells ? 4 : 3;
    SCRATCH(double, nodes, width *cells);
    const size_t *corner = p->corners;
    for (size_t cell = 0; cell < cells; cell++)
        for (size_t k = 0; k < width; k++)
            nodes[cell * width + k] = k < p->counts[cell] ? (double)*corner++ : -1;
    array_plan plan = {.name = "mesh2d_face_nodes", .storage = SWE_INT32};
    add_dimension(&plan, FACES, cells);
    add_dimension(&plan, "mesh2d_nMax_face_nodes", width);
    add_text(&plan, "cf_role", "face_node_connectivity");
    add_text(&plan, "long_name", "The nodes round each face, anticlockwise");
    add_number(&plan, "start_index", 0);
    add_number(&plan, "_FillValue", -1);
    TRY(write_whole(file, &plan, nodes));
    for (size_t k = 0; swe_mesh_boundary_name(mesh, k); k++)
        TRY(write_boundary(file, mesh, k, p, nodes, width));
    return SWE_OK;
}

static swe_status write_polygons(const array_file *file, const swe_mesh *mesh) {
    SCOPED_BY(free_polygon_arrays) polygon_arrays p = {0};
    TRY(swi_view_polygons(mesh, &p));
    TRY(write_topology(file));
    TRY(write_places(file, mesh, &p));
    return write_faces(file, mesh, &p);
}

swe_status swi_netcdf_write_mesh(const swe_formats *formats, const array_file *file,
                                 const swe_mesh *mesh) {
    if (mapping_of(mesh)) TRY(write_mapping(formats, file, mesh));
    if (!mesh_is(mesh, "raster")) return write_polygons(file, mesh);
    const raster_shape grid = swi_view_map(mesh);
    for (size_t axis = 0; axis < 2; axis++)
        TRY(is_rotated_raster(mesh) ? write_centres(file, mesh, axis)
                                    : write_axis(file, &grid, axis));
    return SWE_OK;
}
