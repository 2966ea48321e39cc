/* A channel with each of another's cells cut in two. */
#include "core/error.h"
#include "core/memory.h"
#include "mesh/channel.h"

static void halve_cells(const channel *whole, channel *made) {
    for (size_t cell = 0; cell < made->mesh.cell_count; cell++) {
        const channel_cell *parent = &whole->cells[cell / 2];
        const size_t middle = cell % 2 == 0 ? DOWNSTREAM : UPSTREAM;
        made->cells[cell] = *parent;
        made->cells[cell].face_x[middle] = centre_of(parent);
        made->cells[cell].face_shape[middle] = parent->shape;
        made->cells[cell].face_rise[1 - middle] *= 0.5;
        made->cells[cell].face_rise[middle] = -made->cells[cell].face_rise[1 - middle];
        made->cells[cell].crest = (crest){0};
        made->mesh.bed[cell] = whole->mesh.bed[cell / 2];
        made->mesh.host_of_inner[cell] = host_cell(&whole->mesh, cell / 2);
    }
    for (size_t k = 0; k < whole->reach_count; k++) {
        const reach *r = &whole->reaches[k];
        made->reaches[k] = (reach){r->name, 2 * r->first, 2 * r->count};
    }
}

static void halve_ends(const channel *whole, channel *made) {
    for (size_t k = 0; k < whole->mesh.boundary_face_count; k++) {
        const boundary_face *face = &whole->mesh.boundary_faces[k];
        swi_channel_add_boundary(made, &made->reaches[whole->cells[face->cell].reach],
                                 face->normal_x < 0 ? UPSTREAM : DOWNSTREAM);
    }
}

static swe_status halve(const channel *whole, channel *made) {
    APPEND(made->mesh.sources, swe_mesh_hold(&whole->mesh));
    made->mesh.boundary_names = whole->mesh.boundary_names;
    made->is_halved = true;
    OWN_ITEMS(&made->mesh.owned, made->mesh.host_of_inner, made->mesh.cell_count);
    TRY(made->mesh.owned.status);
    halve_cells(whole, made);
    halve_ends(whole, made);
    return SWE_OK;
}

swe_status swi_channel_halve(const channel *whole, swe_mesh **halved) {
    channel *made = NULL;
    TRY(swi_channel_allocate(2 * whole->mesh.cell_count, whole->reach_count, &made));
    return swi_mesh_finish(&made->mesh, halve(whole, made), halved);
}
