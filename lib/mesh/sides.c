/* The sides of a cell and the faces of a boundary, for the host. */
#include "core/fpmode.h"
#include "core/names.h"
#include "mesh/edge.h"

static plane_xy end_on_map(const swe_mesh *mesh, size_t key, int end) {
    const plane_xy at = swi_end_of_side(mesh, key, end).at;
    return place_on_map(&mesh->frame, at.x, at.y);
}

static void find_corners(const swe_mesh *mesh, size_t cell, size_t count, double *x, double *y) {
    STANDARD_FP_MODE;
    for (size_t k = 0; k < count; k++) {
        const plane_xy at = end_on_map(mesh, MOST_SIDES * (mesh->first_cell + cell) + k, START);
        if (x) x[k] = at.x;
        if (y) y[k] = at.y;
    }
}

swe_status swe_mesh_get_sides(const swe_mesh *mesh, size_t cell, size_t *neighbours, double *x,
                              double *y, size_t capacity, size_t *found) {
    REQUIRE(mesh);
    REQUIRE(found);
    if (!mesh->kind->sides) return FAIL(SWE_UNSUPPORTED, "only cells in 2D have sides");
    if (cell >= mesh->cell_count)
        return FAIL(SWE_INVALID, "there is no cell %zu in a mesh of %zu", cell, mesh->cell_count);
    cell = inner_cell(mesh, cell);
    /* A polygon's sides are not measured, since setting the floating-point mode for it is slow. */
    const polygon *p = swi_as_polygons(mesh) ? &swi_as_polygons(mesh)->cells[cell] : NULL;
    cell_side sides[MOST_SIDES];
    *found = p ? p->count : mesh->kind->sides(mesh, cell, sides);
    const size_t count = *found < capacity ? *found : capacity;
    for (size_t k = 0; neighbours && k < count; k++) {
        const size_t beyond = p ? p->beyond[k] : sides[k].neighbour;
        neighbours[k] = beyond < mesh->cell_count ? host_cell(mesh, beyond) : NO_CELL;
    }
    if (x || y) find_corners(mesh, cell, count, x, y);
    return SWE_OK;
}

enum { FACE_BED, FACE_CELL, FACE_POSITION, FACE_X0 };
const char *const swi_face_fields[] = {"bed", "cell", "position", "x0", "y0", "x1", "y1", NULL};

double swi_face_field(const swe_mesh *mesh, const boundary_face *face, size_t field) {
    if (field == FACE_BED) return face->bed;
    if (field == FACE_CELL)
        return face->cell == NO_CELL ? NAN : (double)host_cell(mesh, face->cell);
    if (field == FACE_POSITION) return face->position;
    if (dimensions_of(mesh) == 1) return NAN;
    const plane_xy at = end_on_map(mesh, face->key, field < FACE_X0 + 2 ? START : END);
    return (field - FACE_X0) % 2 ? at.y : at.x;
}

swe_status swe_mesh_get_boundary(const swe_mesh *mesh, const char *name, const char *field,
                                 double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    size_t side = 0, index = 0;
    TRY(swi_find_name("boundary", name, swi_name_in_array, mesh->boundary_names, &side));
    TRY(swi_find_name("field of a boundary", field, swi_name_in_array, swi_face_fields, &index));
    *found = 0;
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const boundary_face *face = &mesh->boundary_faces[k];
        if (face->side == side && (*found)++ < capacity)
            values[*found - 1] = swi_face_field(mesh, face, index);
    }
    return SWE_OK;
}
