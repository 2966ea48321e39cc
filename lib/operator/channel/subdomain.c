/* Fluxes that outlive their sweep: those that cross a subdomain's interfaces, and those that are
 * frozen.
 *
 * A face's momentum flux lacks the pressure of the cell's own water there. Two sweeps' fluxes can
 * be compared only once that is put back, less the pressure of some fixed water: g Ā Δη. */
#include "operator/channel/sweep.h"

size_t swi_channel_pairs(const mesh_operator *base, size_t cell, face_pair found[MOST_SIDES]) {
    const cell_faces *face = ((const channel_operator *)base)->cells.face;
    size_t count = 0;
    for (uint32_t end = UPSTREAM; end < ENDS; end++)
        if (face[end].neighbour[cell] != NO_CELL)
            found[count++] =
                (face_pair){{(uint32_t)cell, end}, {(uint32_t)face[end].neighbour[cell], 1 - end}};
    return count;
}

static double area_at(const cell_faces *face, size_t cell, double depth) {
    return wetted_near(&face->water_rows, cell, depth).area;
}

/* Of a face's level over the cell's bed. */
INLINE double height_at(const cell_faces *face, size_t cell) {
    return face->water.bed_rise[cell] + face->water.depth[cell];
}

/* `area` and `height` are the fixed water's. */
static double momentum_over(const cell_faces *face, size_t cell, double g, double area,
                            double height) {
    return face->momentum[cell] + 0.5 * g * (area + area_at(face, cell, face->water.depth[cell])) *
                                      (height_at(face, cell) - height);
}

swe_status swi_channel_measure_interfaces(const channel_strip *s) {
    const reach_cells *c = s->cells;
    const subdomain *within = s->with->within;
    for (size_t k = 0; k < within->interfaces.count; k++) {
        const mesh_face at = slower_face(within, k);
        const cell_faces *face = &c->face[at.side];
        const datum still = within->datums[k];
        double mass = face->mass[at.cell];
        double momentum =
            momentum_over(face, at.cell, s->with->gravity, area_at(face, at.cell, still.depth),
                          still.depth + (still.bed - c->bed[at.cell]));
        /* The outflow limiter has been applied only to the cells that are updated. */
        const mesh_face own = pair_in(&within->interfaces, k).own;
        const double outwards = outward_sign((int)own.side);
        if (at.cell != own.cell && outwards * mass > 0)
            limit_face_flux(&mass, &momentum, c->outflow_share[own.cell],
                            c->face[own.side].water.velocity[own.cell]);
        within->interfaces.flow[k] = outwards * mass;
        within->interfaces.momentum[k][0] = outwards * momentum;
    }
    return SWE_OK;
}

/* A cell beside the subdomain takes the new flux at the face that they share. */
swe_status swi_channel_freeze_interfaces(const channel_strip *s) {
    const frozen_cells *kept = &s->cells->frozen;
    for (size_t k = 0; k < s->with->within->interfaces.count; k++) {
        const mesh_face at = pair_in(&s->with->within->interfaces, k).other;
        const cell_faces *face = &s->cells->face[at.side];
        kept->mass[at.side][at.cell] = face->mass[at.cell];
        kept->momentum[at.side][at.cell] =
            momentum_over(face, at.cell, s->with->gravity, kept->area[at.side][at.cell],
                          kept->height[at.side][at.cell]);
    }
    return SWE_OK;
}

KERNEL(freeze_forces, (const channel_strip *s), (s)) {
    const reach_cells *c = s->cells;
    double *force = c->frozen.force + s->first;
    FOR_EACH (i, s->count) force[i] = push_within(c, s->first + i);
}

KERNEL(freeze_faces, (const channel_strip *s, int end), (s, end)) {
    const frozen_cells *kept = &s->cells->frozen;
    const cell_faces *face = &s->cells->face[end];
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        kept->area[end][cell] =
            cached_wetted(&face->water_rows, cell, face->water.depth[cell]).area;
        kept->height[end][cell] = height_at(face, cell);
        kept->mass[end][cell] = face->mass[cell];
        kept->momentum[end][cell] = face->momentum[cell];
    }
}

swe_status swi_channel_freeze(const channel_strip *s) {
    const cell_faces *face = s->cells->face;
    freeze_forces(s->with->isa, s);
    for (int end = UPSTREAM; end < ENDS; end++) {
        follow_rows(s, &face[end].water_rows, face[end].water.depth);
        freeze_faces(s->with->isa, s, end);
    }
    return SWE_OK;
}

KERNEL(thaw, (const channel_strip *s), (s)) {
    const reach_cells *c = s->cells;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        c->level_force[cell] = c->frozen.force[cell];
        c->taper[cell] = 0;
        FOR_ENDS (end) {
            c->face[end].mass[cell] = c->frozen.mass[end][cell];
            c->face[end].momentum[cell] = c->frozen.momentum[end][cell];
            c->face[end].water.velocity[cell] = c->start.velocity[cell];
        }
    }
}

swe_status swi_channel_thaw(const channel_strip *s) {
    thaw(s->with->isa, s);
    swi_channel_note_exchanges(s);
    return SWE_OK;
}

void swi_channel_keep_frozen(mesh_operator *base, archive *a) {
    const channel_operator *op = (channel_operator *)base;
    const frozen_cells *kept = &op->cells.frozen;
    const size_t count = op->channel->mesh.cell_count;
    swi_keep_numbers(a, kept->force, count, ANY_NUMBERS);
    for (int end = UPSTREAM; end < ENDS; end++) {
        double *const arrays[] = {kept->mass[end], kept->momentum[end], kept->area[end],
                                  kept->height[end]};
        for (size_t k = 0; k < COUNT_OF(arrays); k++)
            swi_keep_numbers(a, arrays[k], count, ANY_NUMBERS);
    }
}
