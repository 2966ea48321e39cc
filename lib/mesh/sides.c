/* The sides of a cell and the faces of a boundary, for the host. */
#include "core/fpmode.h"
#include "core/names.h"
#include "mesh/polygons/polygons.h"
#include "mesh/raster.h"

/* A raster's sides start with the eastern one. */
static void find_corners(const swe_mesh *mesh, size_t cell, size_t count, double *x, double *y) {
    STANDARD_FP_MODE;
    const raster *grid = swi_as_raster(mesh);
    const polygon_mesh *m = swi_as_polygons(mesh);
    for (size_t k = 0; k < count; k++) {
        mesh_node at = m ? m->nodes[m->cells[cell].corner[k]] : (mesh_node){0};
        if (grid) {
            const size_t column = cell % grid->columns + (k < 2);
            const size_t row = grid->first_row + cell / grid->columns + (k == 1 || k == 2);
            const plane_xy corner =
                place_on_map(&mesh->frame, grid->west + (double)column * grid->dx,
                             grid->south + (double)row * grid->dy);
            at = (mesh_node){corner.x, corner.y, 0};
        }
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

swe_status swe_mesh_get_boundary(const swe_mesh *mesh, const char *name, const char *field,
                                 double *values, size_t capacity, size_t *found) {
    static const char *const fields[] = {"bed", "position", "cell", NULL};
    REQUIRE(mesh);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    size_t side = 0, index = 0;
    TRY(swi_find_name("boundary", name, swi_name_in_array, mesh->boundary_names, &side));
    TRY(swi_find_name("field of a boundary", field, swi_name_in_array, fields, &index));
    *found = 0;
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const boundary_face *face = &mesh->boundary_faces[k];
        if (face->side != side || (*found)++ >= capacity) continue;
        const double cell = face->cell == NO_CELL ? NAN : (double)host_cell(mesh, face->cell);
        values[*found - 1] = (double[]){face->bed, face->position, cell}[index];
    }
    return SWE_OK;
}
