/* The grids: the mesh, a point for single numbers, and any pixels. The nodes of a raster or a
 * channel are its cells' centres. */
#include "bmi/model.h"

#include <string.h>

typedef enum { SCALAR = 1, RASTER = 2, ROTATED = 4, UNSTRUCTURED = 8, ANY = 15 } grid_form;

static grid_form form_of(const bmi_model *model, int grid) {
    if (grid == SCALAR_GRID) return SCALAR;
    if (!mesh_is(model->mesh, "raster")) return UNSTRUCTURED;
    return property_of(model->mesh, "rotation") != 0 ? ROTATED : RASTER;
}

static const char *type_of(grid_form form) {
    if (form == SCALAR) return "scalar";
    if (form == ROTATED) return "structured_quadrilateral";
    return form == RASTER ? "uniform_rectilinear" : "unstructured";
}

/* Checks a question about `what`, which only grids of some `forms` have. */
static swe_status check_form(const Bmi *self, int grid, unsigned forms, const char *what) {
    bmi_model *model = NULL;
    TRY(swi_bmi_model(self, &model));
    if (grid != MESH_GRID && grid != SCALAR_GRID && !(grid == PIXEL_GRID && has_pixel_grid(model)))
        return FAIL(SWE_INVALID, "there is no grid %d: 0 is the mesh, and 1 is a scalar", grid);
    if (!(form_of(model, grid) & forms))
        return FAIL(SWE_INVALID, "grid %d is %s, and has no %s", grid,
                    type_of(form_of(model, grid)), what);
    return SWE_OK;
}

static swe_status check_place(const char *what, const void *answer) {
    return answer ? SWE_OK : FAIL(SWE_INVALID, "the place for the grid's %s is null", what);
}

static swe_status check(const Bmi *self, int grid, unsigned forms, const char *what,
                        const void *answer) {
    TRY(check_form(self, grid, forms, what));
    return check_place(what, answer);
}

/* For a property that this kind of mesh is known to have. */
static double property(const Bmi *self, const char *name) {
    return property_of(((const bmi_model *)self->data)->mesh, name);
}

static raster_shape shape_of(const Bmi *self, int grid) {
    const swe_mesh *mesh = ((const bmi_model *)self->data)->mesh;
    return grid == PIXEL_GRID ? swi_view_map(mesh) : swi_view_raster(mesh);
}

static int get_grid_rank(Bmi *self, int grid, int *rank) {
    ENSURE(check(self, grid, ANY, "rank", rank));
    *rank = grid == SCALAR_GRID ? 0 : 2;
    return BMI_SUCCESS;
}

static int get_grid_size(Bmi *self, int grid, int *size) {
    ENSURE(check(self, grid, ANY, "size", size));
    const bmi_model *model = self->data;
    if (grid == SCALAR_GRID) *size = 1;
    else if (grid == PIXEL_GRID) *size = (int)pixel_count_of(model->mesh);
    else if (mesh_is(model->mesh, "polygons")) *size = (int)property(self, "nodes");
    else *size = (int)swe_mesh_cell_count(model->mesh);
    return BMI_SUCCESS;
}

static int get_grid_type(Bmi *self, int grid, char *type) {
    ENSURE(check(self, grid, ANY, "type", type));
    return swi_bmi_give_text(type, type_of(form_of(self->data, grid)));
}

static int get_grid_shape(Bmi *self, int grid, int *shape) {
    ENSURE(check(self, grid, RASTER | ROTATED, "shape", shape));
    shape[0] = (int)shape_of(self, grid).rows;
    shape[1] = (int)shape_of(self, grid).columns;
    return BMI_SUCCESS;
}

static int get_grid_spacing(Bmi *self, int grid, double *spacing) {
    ENSURE(check(self, grid, RASTER, "spacing", spacing));
    spacing[0] = shape_of(self, grid).dy;
    spacing[1] = shape_of(self, grid).dx;
    return BMI_SUCCESS;
}

static int get_grid_origin(Bmi *self, int grid, double *origin) {
    ENSURE(check(self, grid, RASTER, "origin", origin));
    origin[0] = shape_of(self, grid).south + shape_of(self, grid).dy / 2;
    origin[1] = shape_of(self, grid).west + shape_of(self, grid).dx / 2;
    return BMI_SUCCESS;
}

enum { X, Y, Z };

static int get_coordinate(Bmi *self, int grid, int axis, double *values) {
    static const char *const names[] = {"x", "y", "z"}, *const fields[] = {"x", "y", "bed"};
    ENSURE(check(self, grid, axis == Z ? UNSTRUCTURED : UNSTRUCTURED | RASTER | ROTATED,
                 names[axis], values));
    const bmi_model *model = self->data;
    if (form_of(model, grid) & (RASTER | ROTATED)) {
        const raster_shape shape = shape_of(self, grid);
        const bool has_axes = form_of(model, grid) == RASTER;
        const size_t columns = has_axes && axis == Y ? 1 : shape.columns,
                     rows = has_axes && axis == X ? 1 : shape.rows;
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < columns; column++) {
                const plane_xy at =
                    place_in_raster(&shape, (double)column + 0.5, (double)row + 0.5);
                *values++ = axis == X ? at.x : at.y;
            }
    } else if (mesh_is(model->mesh, "polygons")) {
        double *wanted[] = {NULL, NULL, NULL};
        wanted[axis] = values;
        ENSURE(swe_mesh_get_nodes(model->mesh, wanted[X], wanted[Y], wanted[Z],
                                  (size_t)property(self, "nodes")));
    } else {
        ENSURE(swe_mesh_get(model->mesh, fields[axis], values, swe_mesh_cell_count(model->mesh)));
    }
    return BMI_SUCCESS;
}

static int get_grid_x(Bmi *self, int grid, double *x) { return get_coordinate(self, grid, X, x); }
static int get_grid_y(Bmi *self, int grid, double *y) { return get_coordinate(self, grid, Y, y); }
static int get_grid_z(Bmi *self, int grid, double *z) { return get_coordinate(self, grid, Z, z); }

/* NULL after a failure. The specification counts a scalar as unstructured, with one node. */
static const bmi_links *links_of(Bmi *self, int grid, const char *what) {
    static const bmi_links none = {0};
    if (check_form(self, grid, UNSTRUCTURED | SCALAR, what) != SWE_OK) return NULL;
    if (grid == SCALAR_GRID) return &none;
    bmi_model *model = self->data;
    return swi_bmi_find_links(model) == SWE_OK ? &model->links : NULL;
}

/* A framework's empty array may be null. */
static int give(const char *what, int *answer, const int *numbers, size_t count) {
    if (count == 0) return BMI_SUCCESS;
    ENSURE(check_place(what, answer));
    memcpy(answer, numbers, count * sizeof *numbers);
    return BMI_SUCCESS;
}

static int get_grid_edge_count(Bmi *self, int grid, int *count) {
    const bmi_links *links = links_of(self, grid, "edges");
    return links ? give("edges", count, &(int){(int)links->edges}, 1) : BMI_FAILURE;
}

static int get_grid_face_count(Bmi *self, int grid, int *count) {
    const bmi_links *links = links_of(self, grid, "faces");
    return links ? give("faces", count, &(int){(int)links->faces}, 1) : BMI_FAILURE;
}

static int get_grid_edge_nodes(Bmi *self, int grid, int *edge_nodes) {
    const bmi_links *links = links_of(self, grid, "edges");
    return links ? give("edges", edge_nodes, links->edge_nodes, 2 * links->edges) : BMI_FAILURE;
}

static int get_grid_face_edges(Bmi *self, int grid, int *face_edges) {
    const bmi_links *links = links_of(self, grid, "faces");
    return links ? give("faces", face_edges, links->face_edges, links->corners) : BMI_FAILURE;
}

static int get_grid_face_nodes(Bmi *self, int grid, int *face_nodes) {
    const bmi_links *links = links_of(self, grid, "faces");
    return links ? give("faces", face_nodes, links->face_nodes, links->corners) : BMI_FAILURE;
}

static int get_grid_nodes_per_face(Bmi *self, int grid, int *nodes_per_face) {
    const bmi_links *links = links_of(self, grid, "faces");
    return links ? give("faces", nodes_per_face, links->nodes_per_face, links->faces) : BMI_FAILURE;
}

void swi_bmi_register_grids(Bmi *bmi) {
    bmi->get_grid_rank = get_grid_rank;
    bmi->get_grid_size = get_grid_size;
    bmi->get_grid_type = get_grid_type;
    bmi->get_grid_shape = get_grid_shape;
    bmi->get_grid_spacing = get_grid_spacing;
    bmi->get_grid_origin = get_grid_origin;
    bmi->get_grid_x = get_grid_x;
    bmi->get_grid_y = get_grid_y;
    bmi->get_grid_z = get_grid_z;
    bmi->get_grid_node_count = get_grid_size;
    bmi->get_grid_edge_count = get_grid_edge_count;
    bmi->get_grid_face_count = get_grid_face_count;
    bmi->get_grid_edge_nodes = get_grid_edge_nodes;
    bmi->get_grid_face_edges = get_grid_face_edges;
    bmi->get_grid_face_nodes = get_grid_face_nodes;
    bmi->get_grid_nodes_per_face = get_grid_nodes_per_face;
}
