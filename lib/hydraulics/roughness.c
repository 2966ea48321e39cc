/* The cells' roughness, and the checks that catch a value that no surface has. */
#include "core/limits.h"
#include "core/memory.h"
#include "hydraulics/model.h"
#include "mesh/channel.h"
#include "mesh/subgrid/subgrid.h"
#include "operator/cells.h"

/* Only the law knows which values it can take: a zero is smooth to Manning, but not to Chézy. */
static swe_status check_for_law(const swe_mesh *mesh, const numerics *with,
                                const double *roughness) {
    const swe_friction *law = &with->scheme->part[FRICTION].friction;
    double depth[STRIP_WIDTH], radius[STRIP_WIDTH], drag[STRIP_WIDTH];
    for (size_t k = 0; k < STRIP_WIDTH; k++) depth[k] = 1;
    size_t cells = law->drag ? mesh->cell_count : 0;
    for (size_t first = 0; first < cells; first += STRIP_WIDTH) {
        size_t count = cells - first < STRIP_WIDTH ? cells - first : STRIP_WIDTH;
        TRY(swi_find_drag(with, count, depth, roughness + first, radius, drag));
        for (size_t k = 0; k < count; k++)
            if (!isfinite(drag[k]) || drag[k] < 0)
                return FAIL(SWE_INVALID,
                            "the friction law '%s' cannot take a roughness of %g, in %s", law->name,
                            roughness[first + k], swi_mesh_label(mesh, first + k).text);
    }
    return SWE_OK;
}

/* A host may block some cells with any roughness, or damp them all for a while with a high one.
 * Only Strickler values given as Manning's are sure to be a slip. */
swe_status swi_check_plausible_roughness(const flow_model *model, const double *values,
                                         size_t count) {
    const swe_mesh *mesh = model->mesh;
    if (!swi_scheme_has_stock(model->numerics.scheme, FRICTION, "manning")) return SWE_OK;
    size_t impossible = NO_CELL;
    uint64_t smooth = 0;
    for (size_t cell = own_end(mesh); cell-- > mesh->south_halo;) {
        const double n = host_value(mesh, values, count, cell);
        smooth += mesh->active[cell] && n < ROUGHEST_GROUND;
        if (mesh->active[cell] && n > ROUGHEST_BUILDING) impossible = cell;
    }
    TRY(swi_team_count(mesh->team, &smooth));
    if (smooth > 0 || impossible == NO_CELL) return SWE_OK;
    return FAIL(SWE_INVALID, "the roughness %g, in %s, " IS_NO_MANNING_VALUE,
                host_value(mesh, values, count, impossible), swi_mesh_label(mesh, impossible).text);
}

double swi_surveyed_roughness(const swe_mesh *mesh, size_t cell) {
    if (subgrid_of(mesh)) return subgrid_of(mesh)->cells[cell].roughness;
    return swi_as_channel(mesh) ? swi_as_channel(mesh)->cells[cell].roughness : 0;
}

static swe_status take_surveyed(flow_model *model) {
    const swe_mesh *mesh = model->mesh;
    size_t known = 0, lacking = 0;
    for (size_t cell = 0; cell < mesh->cell_count && swi_as_channel(mesh); cell++)
        if (swi_surveyed_roughness(mesh, cell) > 0) known++;
        else lacking = cell;
    if (subgrid_of(mesh) && subgrid_of(mesh)->pixels.has_roughness) known = mesh->cell_count;
    if (known == 0) return SWE_OK;
    if (known < mesh->cell_count)
        return FAIL(SWE_INVALID,
                    "%s has no Manning value, though other reaches have; give it one, or give all "
                    "a roughness",
                    swi_mesh_label(mesh, lacking).text);
    double *surveyed = swi_allocate_doubles(known);
    if (!surveyed) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < known; cell++) surveyed[cell] = swi_surveyed_roughness(mesh, cell);
    const swe_status status = swi_check_plausible_roughness(model, surveyed, known);
    if (status == SWE_OK) model->roughness = surveyed;
    else free(surveyed);
    return status;
}

swe_status swi_roughness_prepare(flow_model *model) {
    numerics *with = &model->numerics;
    const swe_friction *law = &with->scheme->part[FRICTION].friction;
    if (!model->roughness && swi_scheme_has_stock(with->scheme, FRICTION, "manning"))
        TRY(take_surveyed(model));
    if (law->drag && !model->roughness && !with->scheme->friction_is_open)
        return FAIL(SWE_INVALID, "the friction law '%s' needs a roughness", law->name);
    with->roughness = law->drag ? model->roughness : NULL;
    return SWE_OK;
}

swe_status swi_roughness_set(flow_model *model, const double *values, size_t count) {
    double *copy = swi_copy_host_field(model->mesh, values, count, UNUSED_ROUGHNESS);
    const swe_status status =
        copy ? check_for_law(model->mesh, &model->numerics, copy) : SWE_NO_MEMORY;
    free(status == SWE_OK ? model->roughness : copy);
    if (status == SWE_OK) model->roughness = copy;
    return status;
}
