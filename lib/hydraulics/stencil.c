#include "core/memory.h"
#include "stepper/stepper.h"

/* A face's cells, and then the roughness of the first. */
enum { PACKED_ROUGHNESS = CELLS_BEHIND_FACE * CONSERVED, PACKED };

void swi_stencil_free(boundary_stencil *freed) {
    free(freed->faces);
    free(freed->packed);
    free(freed->roughness);
    swi_water_free(&freed->of_state);
    swi_water_free(&freed->of_stage);
    *freed = (boundary_stencil){0};
}

swe_status swi_stencil_prepare(swe_stepper *stepper) {
    const swe_mesh *mesh = stepper->mesh;
    boundary_stencil *f = &stepper->boundary_stencil;
    if (!mesh->team) return SWE_OK;
    swi_stencil_free(f);
    const size_t cells = CELLS_BEHIND_FACE * mesh->boundary_face_count;
    f->faces = swi_allocate(mesh->boundary_face_count, sizeof *f->faces);
    if (!f->faces) return SWE_NO_MEMORY;
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        if (is_outlet(&stepper->boundaries, k)) f->faces[f->count++] = k;
        if (stepper->boundaries.conditions[k].kind == BC_PERIODIC &&
            mesh->boundary_faces[k].normal_x == 0)
            return FAIL(SWE_UNSUPPORTED, "a raster that processes share can be periodic from west "
                                         "to east, but not from south to north");
    }
    f->packed = swi_allocate(f->count, PACKED * sizeof *f->packed);
    f->roughness = swi_allocate(cells, sizeof *f->roughness);
    if (!f->packed || !f->roughness) return SWE_NO_MEMORY;
    TRY(swi_water_allocate(cells, &f->of_state));
    return swi_water_allocate(cells, &f->of_stage);
}

static void pack_face(const swe_stepper *stepper, const boundary_face *face, const water *inside,
                      double *packed) {
    const size_t cells[CELLS_BEHIND_FACE] = {face->cell, face->inner[0], face->inner[1]};
    for (size_t k = 0; k < PACKED_ROUGHNESS; k++) {
        const size_t cell = cells[k / CONSERVED];
        packed[k] = owns(stepper->mesh, cell) ? inside->of[k % CONSERVED][cell] : 0;
    }
    const double *roughness = stepper->numerics.roughness;
    packed[PACKED_ROUGHNESS] =
        roughness && owns(stepper->mesh, face->cell) ? roughness[face->cell] : 0;
}

static swe_status gather(swe_stepper *stepper, const water *inside, const water *behind) {
    const swe_mesh *mesh = stepper->mesh;
    boundary_stencil *f = &stepper->boundary_stencil;
    for (size_t n = 0; n < f->count; n++)
        pack_face(stepper, &mesh->boundary_faces[f->faces[n]], inside, f->packed + n * PACKED);
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, f->packed, f->count * PACKED);
    for (size_t n = 0; n < f->count; n++) {
        const size_t first = mesh->boundary_stencil->boundary_faces[f->faces[n]].cell;
        const double *packed = f->packed + n * PACKED;
        for (size_t k = 0; k < PACKED_ROUGHNESS; k++)
            behind->of[k % CONSERVED][first + k / CONSERVED] = packed[k];
        f->roughness[first] = packed[PACKED_ROUGHNESS];
    }
    return swi_team_end_phase(mesh->team);
}

swe_status swi_find_stencil_water(swe_stepper *stepper, const water *inside, stencil_water *found) {
    boundary_stencil *f = &stepper->boundary_stencil;
    const swe_state *state = stepper->state;
    *found = (stencil_water){stepper->mesh, &stepper->numerics, inside};
    if (f->count == 0) return SWE_OK;
    const bool is_state = inside->of[MASS] == state->water.of[MASS];
    f->with = stepper->numerics;
    if (f->with.roughness) f->with.roughness = f->roughness;
    *found = (stencil_water){stepper->mesh->boundary_stencil, &f->with,
                             is_state ? &f->of_state : &f->of_stage};
    if (is_state && f->revision == state->revision) return SWE_OK;
    TRY(gather(stepper, inside, found->water));
    if (is_state) f->revision = state->revision;
    return SWE_OK;
}

swe_status swi_stencil_share_flows(swe_stepper *stepper) {
    const boundary_stencil *f = &stepper->boundary_stencil;
    double *flow = stepper->boundaries.flow;
    for (size_t n = 0; n < f->count; n++) f->packed[n] = flow[f->faces[n]];
    swi_team_merge(stepper->mesh->team, f->packed, f->count);
    for (size_t n = 0; n < f->count; n++) flow[f->faces[n]] = f->packed[n];
    return swi_team_end_phase(stepper->mesh->team);
}
