/* The water behind the boundary faces of a raster that processes share. */
#include "core/memory.h"
#include "hydraulics/model.h"

/* A face's cells, and then the roughness of the first. */
enum { PACKED_ROUGHNESS = CELLS_BEHIND_FACE * CONSERVED, PACKED };

void swi_stencil_free(boundary_stencil *freed) {
    free(freed->mesh.boundary_faces);
    free(freed->mesh.bed);
    free(freed->packed);
    free(freed->roughness);
    swi_water_free(&freed->of_state);
    swi_water_free(&freed->of_stage);
    *freed = (boundary_stencil){0};
}

/* For each cell behind a face: its bed, and 1 if there is such a cell. */
static swe_status gather_beds(const boundary_set *set, swe_mesh *behind) {
    const swe_mesh *mesh = set->mesh;
    const flow_meter *meters = set->faces.meters;
    double(*packed)[CELLS_BEHIND_FACE][2] = (void *)set->stencil.packed;
    for (size_t n = 0; n < set->faces.meter_count; n++) {
        const boundary_face *face = &set->table.faces[meters[n].group];
        const size_t cells[CELLS_BEHIND_FACE] = {face->cell, face->inner[0], face->inner[1]};
        for (size_t k = 0; k < CELLS_BEHIND_FACE; k++)
            if (owns(mesh, cells[k])) packed[n][k][0] = mesh->bed[cells[k]], packed[n][k][1] = 1;
    }
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, packed, set->faces.meter_count * sizeof *packed / sizeof(double));
    for (size_t n = 0; n < set->faces.meter_count; n++) {
        boundary_face *face = &behind->boundary_faces[meters[n].group];
        *face = set->table.faces[meters[n].group];
        face->cell = CELLS_BEHIND_FACE * n;
        for (size_t k = 0; k < CELLS_BEHIND_FACE; k++) {
            behind->bed[face->cell + k] = packed[n][k][0];
            if (k > 0) face->inner[k - 1] = packed[n][k][1] != 0 ? face->cell + k : NO_CELL;
        }
    }
    return swi_team_end_phase(mesh->team);
}

swe_status swi_stencil_prepare(boundary_set *set) {
    const swe_mesh *mesh = set->mesh;
    boundary_stencil *stencil = &set->stencil;
    if (!mesh->team) return SWE_OK;
    swi_stencil_free(stencil);
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        if (set->conditions[k].kind == BC_PERIODIC && mesh->boundary_faces[k].normal_x == 0)
            return FAIL(SWE_UNSUPPORTED, "a raster that processes share can be periodic from west "
                                         "to east, but not from south to north");
    stencil->count = set->faces.meter_count;
    stencil->mesh.kind = mesh->kind;
    stencil->mesh.frame = mesh->frame;
    const size_t cells = CELLS_BEHIND_FACE * stencil->count;
    MAKE_ARRAY(stencil->mesh.boundary_faces, set->table.count);
    MAKE_ARRAY(stencil->mesh.bed, cells);
    MAKE_ARRAY(stencil->packed, stencil->count * PACKED);
    MAKE_ARRAY(stencil->roughness, cells);
    TRY(swi_water_allocate(cells, false, &stencil->of_state));
    TRY(swi_water_allocate(cells, false, &stencil->of_stage));
    return gather_beds(set, &stencil->mesh);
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
        pack_face(inside, &set->table.faces[meters[n].group], stencil->packed + n * PACKED);
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, stencil->packed, stencil->count * PACKED);
    for (size_t n = 0; n < stencil->count; n++) {
        const size_t first = CELLS_BEHIND_FACE * n;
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
    *found = (stencil_water){&stencil->mesh, &stencil->with,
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
