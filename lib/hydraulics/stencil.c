/* The water behind the boundary faces of a raster that processes share, or of sub-grid cells. */
#include "core/memory.h"
#include "hydraulics/model.h"
#include "mesh/ground.h"
#include "mesh/subgrid/subgrid.h"

/* A face's cells, and then the roughness of the first. */
enum { PACKED_ROUGHNESS = CELLS_BEHIND_FACE * CONSERVED, PACKED };

void swi_stencil_free(boundary_stencil *freed) {
    free(freed->mesh.boundary_faces);
    free(freed->mesh.bed);
    free(freed->openings);
    free(freed->packed);
    free(freed->roughness);
    swi_water_free(&freed->of_state);
    swi_water_free(&freed->of_stage);
    *freed = (boundary_stencil){0};
}

/* The k-th cell inwards from the one that meets a face, or NO_CELL. */
static size_t cell_behind(const swe_mesh *mesh, const boundary_face *face, size_t k) {
    const size_t cells[] = {face->cell, face->inner[0], face->inner[1], NO_CELL};
    return cells[k + (swi_cell_at_edge(mesh, face) != face->cell)];
}

/* For each cell behind a face: its bed, and 1 if there is such a cell. */
static swe_status gather_beds(const boundary_set *set, swe_mesh *behind) {
    const swe_mesh *mesh = set->mesh;
    const flow_meter *meters = set->faces.meters;
    double(*packed)[CELLS_BEHIND_FACE][2] = (void *)set->stencil.packed;
    for (size_t n = 0; n < set->faces.meter_count; n++) {
        const boundary_face *face = &set->table.faces[meters[n].group];
        for (size_t k = 0; k < CELLS_BEHIND_FACE; k++) {
            const size_t cell = cell_behind(mesh, face, k);
            if (owns(mesh, cell)) packed[n][k][0] = mesh->bed[cell], packed[n][k][1] = 1;
        }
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

/* The pixels at a face, as words that a team can merge. */
struct stencil_opening {
    double sill;
    uint64_t count;
    section_row rows[MOST_CELL_ROWS];
    section shape;
};

/* A face that no water reaches counts as ground so much higher than its cell's (m). */
#define OUT_OF_REACH 1e4

/* Gives each face the section of its pixels, and its cell their lowest for a bed. */
static swe_status gather_openings(boundary_set *set) {
    const swe_mesh *mesh = set->mesh;
    boundary_stencil *stencil = &set->stencil;
    MAKE_ARRAY(stencil->openings, stencil->count);
    for (size_t n = 0; n < stencil->count; n++) {
        const boundary_face *face = &set->table.faces[set->faces.meters[n].group];
        if (!owns(mesh, face->cell)) continue;
        const subgrid_face *own =
            face_of_cell(swi_as_raster(mesh), face->cell, side_by_number[face->key % MOST_SIDES]);
        stencil->openings[n].sill =
            clamp(own->sill,
                  swi_cell_at_edge(mesh, face) == face->cell ? mesh->bed[face->cell] : -INFINITY,
                  mesh->bed[face->cell] + OUT_OF_REACH);
        stencil->openings[n].count = own->opening.count;
        for (size_t k = 0; k < own->opening.count; k++)
            stencil->openings[n].rows[k] = own->opening.rows[k];
    }
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, stencil->openings,
                   stencil->count * sizeof *stencil->openings / sizeof(uint64_t));
    for (size_t n = 0; n < stencil->count; n++) {
        struct stencil_opening *own = &stencil->openings[n];
        const size_t k = set->faces.meters[n].group;
        boundary_face *face = &stencil->mesh.boundary_faces[k];
        own->shape = own->count > 0 ? (section){own->count, own->rows} : swi_unit_section;
        face->shape = set->table.faces[k].shape = &own->shape;
        face->bed = set->table.faces[k].bed = stencil->mesh.bed[face->cell] = own->sill;
    }
    return swi_team_end_phase(mesh->team);
}

swe_status swi_stencil_prepare(boundary_set *set) {
    const swe_mesh *mesh = set->mesh;
    boundary_stencil *stencil = &set->stencil;
    if (!mesh->team && !has_subgrid_tables(mesh)) return SWE_OK;
    for (size_t k = 0; k < set->table.count; k++) set->table.faces[k].shape = &swi_unit_section;
    swi_stencil_free(stencil);
    for (size_t k = 0; mesh->team && k < mesh->boundary_face_count; k++)
        if (set->conditions[k].kind == BC_PERIODIC && mesh->boundary_faces[k].normal_x == 0)
            return FAIL(SWE_UNSUPPORTED, "a raster that processes share can be periodic from west "
                                         "to east, but not from south to north");
    stencil->count = set->faces.meter_count;
    stencil->mesh.kind = &swi_raster_kind;
    stencil->mesh.frame = mesh->frame;
    const size_t cells = CELLS_BEHIND_FACE * stencil->count;
    MAKE_ARRAY(stencil->mesh.boundary_faces, set->table.count);
    MAKE_ARRAY(stencil->mesh.bed, cells);
    MAKE_ARRAY(stencil->packed, stencil->count * PACKED);
    MAKE_ARRAY(stencil->roughness, cells);
    TRY(swi_water_allocate(cells, false, &stencil->of_state));
    TRY(swi_water_allocate(cells, false, &stencil->of_stage));
    TRY(gather_beds(set, &stencil->mesh));
    return has_tables(mesh) ? gather_openings(set) : SWE_OK;
}

/* The water of a flat cell on this bed, with the level and the velocity of one that has a table. */
static void flatten(const swe_mesh *mesh, size_t cell, double bed, double held[CONSERVED]) {
    const double depth =
        held[MASS] > 0 ? greater(0, level_of_mass(mesh, cell, held[MASS]) - bed) : 0;
    for (size_t k = MOMENTUM_X; k < CONSERVED; k++)
        held[k] = depth * (held[k] / greater(TINY, held[MASS]));
    held[MASS] = depth;
}

static void pack_face(stencil_water inside, const boundary_face *face, const double *beds,
                      double *packed) {
    const swe_mesh *mesh = inside.mesh;
    const double *roughness = inside.with->roughness;
    memset(packed, 0, PACKED * sizeof *packed);
    for (size_t k = 0; k < CELLS_BEHIND_FACE; k++) {
        const size_t cell = cell_behind(mesh, face, k);
        if (!owns(mesh, cell)) continue;
        for (size_t n = 0; n < CONSERVED; n++)
            packed[k * CONSERVED + n] = inside.water->of[n][cell];
        if (has_tables(mesh)) flatten(mesh, cell, beds[k], packed + k * CONSERVED);
        if (k == 0 && roughness) packed[PACKED_ROUGHNESS] = roughness[cell];
    }
}

static swe_status gather(const boundary_set *set, stencil_water inside, const water *behind) {
    const boundary_stencil *stencil = &set->stencil;
    const flow_meter *meters = set->faces.meters;
    const swe_mesh *mesh = inside.mesh;
    for (size_t n = 0; n < stencil->count; n++)
        pack_face(inside, &set->table.faces[meters[n].group],
                  stencil->mesh.bed + n * CELLS_BEHIND_FACE, stencil->packed + n * PACKED);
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
