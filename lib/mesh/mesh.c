/* What all kinds of mesh share: their lifetime, fields and properties. */
#include "mesh/mesh.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"

#include <swe/channel.h>

#include <math.h>
#include <stdio.h>

enum { FIELD_X, FIELD_Y, FIELD_SIZE, FIELD_BED, FIELD_ACTIVE, OWN_FIELDS };

swe_status swi_mesh_set_cells(swe_mesh *mesh, const double *bed, const uint8_t *active,
                              size_t count) {
    mesh->cell_count = count;
    OWN_DOUBLES(&mesh->owned, mesh->bed, count);
    OWN_ITEMS(&mesh->owned, mesh->active, count);
    TRY(mesh->owned.status);
    for (size_t cell = 0; cell < count; cell++) {
        if (active && !active[host_cell(mesh, cell)]) continue;
        mesh->active[cell] = 1;
        mesh->bed[cell] = bed[host_cell(mesh, cell)];
        mesh->active_count++;
    }
    if (mesh->active_count == 0 && !mesh->team)
        return FAIL(SWE_INVALID, "the mesh has no active cell");
    return swi_mesh_check_input(mesh, "bed", bed, count, -INFINITY);
}

swe_mesh *swe_mesh_hold(const swe_mesh *mesh) {
    swe_mesh *held = (swe_mesh *)mesh; /* only the count of holders ever changes */
    if (held) atomic_fetch_add(&held->holders, 1);
    return held;
}

/* NOLINTNEXTLINE(misc-no-recursion): a chain of sources is short */
void swe_mesh_release(swe_mesh *mesh) {
    if (!mesh || atomic_fetch_sub(&mesh->holders, 1) > 1) return;
    for (size_t k = 0; k < mesh->sources.count; k++) swe_mesh_release(mesh->sources.items[k]);
    if (mesh->kind->release) mesh->kind->release(mesh);
    free(mesh->sources.items);
    swi_name_table_free(&mesh->own_boundary_names);
    free_owned(&mesh->owned);
    free(mesh->crs);
    swe_team_release(mesh->team);
    free(mesh);
}

swe_status swi_mesh_finish(swe_mesh *made, swe_status status, swe_mesh **mesh) {
    if (status == SWE_OK) *mesh = made;
    else swe_mesh_release(made);
    return status;
}

/* A copy of a copy holds the original, so that a bed which keeps changing piles up no meshes. */
swe_status swi_mesh_share(swe_mesh *copy, const swe_mesh *mesh) {
    APPEND(copy->sources, swe_mesh_hold(mesh->is_copy ? mesh->sources.items[0] : mesh));
    copy->is_copy = true;
    copy->boundary_names = mesh->boundary_names;
    copy->boundary_face_count = mesh->boundary_face_count;
    copy->boundary_faces =
        own_array(&copy->owned, swi_duplicate(mesh->boundary_faces, mesh->boundary_face_count,
                                              sizeof(boundary_face)));
    return copy->owned.status;
}

cell_label swi_mesh_label(const swe_mesh *mesh, size_t cell) {
    const plane_xy at = centre_on_map(mesh, cell);
    if (dimensions_of(mesh) == 1)
        swi_set_message("cell %zu at x = %.10g of '%.40s'", cell, at.x,
                        swe_mesh_reach_name(mesh, (size_t)at.y));
    else
        swi_set_message("cell %zu at (%.10g, %.10g)", mesh->first_cell + host_cell(mesh, cell),
                        at.x, at.y);
    cell_label label;
    (void)snprintf(label.text, sizeof label.text, "%s", swe_error_message());
    return label;
}

swe_status swi_mesh_check_output(const swe_mesh *mesh, const char *field, const double *values,
                                 size_t count) {
    if (!values) return FAIL(SWE_INVALID, "the array for '%s' is null", field);
    if (count != mesh->cell_count)
        return FAIL(SWE_INVALID,
                    "the array for '%s' has a length of %zu, but the mesh has %zu cells", field,
                    count, mesh->cell_count);
    return SWE_OK;
}

swe_status swi_mesh_check_input(const swe_mesh *mesh, const char *field, const double *values,
                                size_t count, double least) {
    TRY(swi_mesh_check_output(mesh, field, values, count == 1 ? mesh->cell_count : count));
    for (size_t host = 0; host < count; host++) {
        const size_t cell = inner_cell(mesh, host);
        const double value = values[host];
        if ((count > 1 && !mesh->active[cell]) || (isfinite(value) && value >= least)) continue;
        const char *fault = isnan(value) ? "NaN" : isinf(value) ? "infinite" : "negative";
        if (count == 1) return FAIL(SWE_INVALID, "'%s' is %s (%g)", field, fault, value);
        return FAIL(SWE_INVALID, "'%s' is %s (%g) in %s", field, fault, value,
                    swi_mesh_label(mesh, cell).text);
    }
    return SWE_OK;
}

static swe_status copy_with(const swe_mesh *mesh, const double *bed, const char *crs,
                            swe_mesh **copy) {
    SCOPED char *kept = crs ? swi_duplicate_text(crs) : NULL;
    if (crs && !kept) return SWE_NO_MEMORY;
    TRY(mesh->kind->copy_with_bed(mesh, bed, copy));
    (*copy)->crs = take_over(&kept);
    return SWE_OK;
}

swe_status swe_mesh_copy_with_bed(const swe_mesh *mesh, const double *bed, size_t count,
                                  swe_mesh **copy) {
    REQUIRE(mesh);
    REQUIRE(copy);
    TRY(swi_mesh_check_output(mesh, "bed", bed, count));
    return copy_with(mesh, bed, mesh->crs, copy);
}

swe_status swe_mesh_copy_with_crs(const swe_mesh *mesh, const char *crs, swe_mesh **copy) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(copy);
    SCRATCH(double, bed, mesh->cell_count);
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        bed[host_cell(mesh, cell)] = mesh->bed[cell];
    return copy_with(mesh, bed, crs, copy);
}

const char *swe_mesh_crs(const swe_mesh *mesh) { return mesh ? mesh->crs : NULL; }

const char *swe_mesh_kind(const swe_mesh *mesh) { return mesh ? mesh->kind->name : NULL; }

size_t swe_mesh_cell_count(const swe_mesh *mesh) { return mesh ? mesh->cell_count : 0; }

double swi_mesh_field_value(const swe_mesh *mesh, size_t field, size_t cell) {
    if (field >= OWN_FIELDS) return mesh->kind->own_field(mesh, field - OWN_FIELDS, cell);
    if (field == FIELD_SIZE) return mesh->kind->cell_size(mesh, cell);
    if (field == FIELD_BED) return mesh->active[cell] ? mesh->bed[cell] : NAN;
    if (field == FIELD_ACTIVE) return mesh->active[cell];
    const plane_xy at = centre_on_map(mesh, cell);
    return field == FIELD_X ? at.x : at.y;
}

swe_status swe_mesh_get(const swe_mesh *mesh, const char *field, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    size_t index = 0;
    TRY(swi_find_name("mesh field", field, swi_name_in_array, mesh->kind->field_names, &index));
    TRY(swi_mesh_check_output(mesh, field, values, count));
    for (size_t cell = 0; cell < count; cell++)
        values[host_cell(mesh, cell)] = swi_mesh_field_value(mesh, index, cell);
    return SWE_OK;
}

const char *swe_mesh_field_name(const swe_mesh *mesh, size_t index) {
    return mesh ? swi_name_in_array(mesh->kind->field_names, index) : NULL;
}

swe_status swe_mesh_get_property(const swe_mesh *mesh, const char *property, double *value) {
    REQUIRE(mesh);
    REQUIRE(value);
    size_t index = 0;
    TRY(swi_find_name("mesh property", property, swi_name_in_array, mesh->kind->property_names,
                      &index));
    *value = mesh->kind->property(mesh, index);
    return SWE_OK;
}

const char *swe_mesh_property_name(const swe_mesh *mesh, size_t index) {
    return mesh ? swi_name_in_array(mesh->kind->property_names, index) : NULL;
}

const char *swe_mesh_boundary_name(const swe_mesh *mesh, size_t index) {
    return mesh ? swi_name_in_array(mesh->boundary_names, index) : NULL;
}
