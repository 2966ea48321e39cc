/* The water behind the boundary faces of a raster that processes share. */
#include "core/memory.h"
#include "hydraulics/model.h"

/* A face's cells, and then the roughness of the first. */
enum { PACKED_ROUGHNESS = CELLS_BEHIND_FACE * CONSERVED, PACKED };

void swi_stencil_free(boundary_stencil *freed) {
    free(freed->packed);
    free(freed->roughness);
    swi_water_free(&freed->of_state);
    swi_water_free(&freed->of_stage);
    *freed = (boundary_stencil){0};
}

swe_status swi_stencil_prepare(boundary_set *set, const swe_mesh *mesh) {
    boundary_stencil *stencil = &set->stencil;
    if (!mesh->team) return SWE_OK;
    swi_stencil_free(stencil);
    const size_t cells = CELLS_BEHIND_FACE * mesh->boundary_face_count;
    stencil->count = set->faces.meter_count;
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        if (set->conditions[k].kind == BC_PERIODIC && mesh->boundary_faces[k].normal_x == 0)
            return FAIL(SWE_UNSUPPORTED, "a raster that processes share can be periodic from west "
                                         "to east, but not from south to north");
    stencil->packed = swi_allocate(stencil->count, PACKED * sizeof *stencil->packed);
    stencil->roughness = swi_allocate(cells, sizeof *stencil->roughness);
    if (!stencil->packed || !stencil->roughness) return SWE_NO_MEMORY;
    TRY(swi_water_allocate(cells, false, &stencil->of_state));
    return swi_water_allocate(cells, false, &stencil->of_stage);
}

static void pack_face(stencil_water inside, const boundary_face *face, double *packed) {
    const size_t cells[CELLS_BEHIND_FACE] = {face->cell, face->inner[0], face->inner[1]};
    for (size_t k = 0; k < PACKED_ROUGHNESS; k++) {
        const size_t cell = cells[k / CONSERVED];
        packed[k] = owns(inside.mesh, cell) ? inside.water->of[k % CONSERVED][cell] : 0;
    }
    const double *roughness = inside.with->roughness;
    packed[PACKED_ROUGHNESS] =
        roughness && owns(inside.mesh, face->cell) ? roughness[face->cell] : 0;
}

static swe_status gather(const boundary_set *set, stencil_water inside, const water *behind) {
    const boundary_stencil *stencil = &set->stencil;
    const flow_meter *meters = set->faces.meters;
    const swe_mesh *mesh = inside.mesh;
    for (size_t n = 0; n < stencil->count; n++)
        pack_face(inside, &mesh->boundary_faces[meters[n].group], stencil->packed + n * PACKED);
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, stencil->packed, stencil->count * PACKED);
    for (size_t n = 0; n < stencil->count; n++) {
        const size_t first = mesh->boundary_stencil->boundary_faces[meters[n].group].cell;
        const double *packed = stencil->packed + n * PACKED;
        for (size_t k = 0; k < PACKED_ROUGHNESS; k++)
            behind->of[k % CONSERVED][first + k / CONSERVED] = packed[k];
        stencil->roughness[first] = packed[PACKED_ROUGHNESS];
    }
    return swi_team_end_phase(mesh->team);
}

swe_status swi_find_stencil_water(flow_model *model, const water *inside, stencil_water *found) {
    boundary_stencil *stencil = &model->boundaries.stencil;
    const swe_state *state = model->state;
    const stencil_water own = *found = (stencil_water){model->mesh, &model->numerics, inside};
    if (stencil->count == 0) return SWE_OK;
    const bool is_state = inside->of[MASS] == state->water.of[MASS];
    stencil->with = model->numerics;
    if (stencil->with.roughness) stencil->with.roughness = stencil->roughness;
    *found = (stencil_water){model->mesh->boundary_stencil, &stencil->with,
                             is_state ? &stencil->of_state : &stencil->of_stage};
    if (is_state && stencil->revision == state->revision) return SWE_OK;
    TRY(gather(&model->boundaries, own, found->water));
    if (is_state) stencil->revision = state->revision;
    return SWE_OK;
}

swe_status swi_stencil_share_flows(const boundary_set *set, swe_team *team) {
    const boundary_stencil *stencil = &set->stencil;
    const flow_meter *meters = set->faces.meters;
    double *flow = set->faces.flow;
    for (size_t n = 0; n < stencil->count; n++) stencil->packed[n] = flow[meters[n].group];
    swi_team_merge(team, stencil->packed, stencil->count);
    for (size_t n = 0; n < stencil->count; n++) flow[meters[n].group] = stencil->packed[n];
    return swi_team_end_phase(team);
}
