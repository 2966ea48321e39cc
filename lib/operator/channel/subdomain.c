/* Fluxes that outlive their sweep: those that cross a subdomain's border, and those that are
 * frozen.
 *
 * A face's momentum flux lacks the pressure of the cell's own water there. Two sweeps' fluxes can
 * be compared only once that is put back, less the pressure of some fixed water: g Ā Δη. */
#include "core/memory.h"
#include "operator/channel/sweep.h"

size_t swi_channel_crossings(const mesh_operator *base, size_t cell, crossing found[MOST_SIDES]) {
    const cell_faces *face = ((const channel_operator *)base)->cells.face;
    size_t count = 0;
    for (size_t end = UPSTREAM; end < ENDS; end++)
        if (face[end].neighbour[cell] != NO_CELL)
            found[count++] = (crossing){(uint32_t)cell, (uint32_t)end,
                                        (uint32_t)face[end].neighbour[cell], (uint32_t)(1 - end)};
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

cell_water swi_channel_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still) {
    const channel_operator *op = (const channel_operator *)base;
    const reach_cells *c = &op->cells;
    const int end = (int)side_number;
    const cell_faces *face = &c->face[end];
    double mass = face->mass[cell];
    double momentum =
        momentum_over(face, cell, job->numerics->gravity, area_at(face, cell, still.depth),
                      still.depth + (still.bed - c->bed[cell]));
    /* The outflow limiter has been applied only to the cells that are updated. */
    const size_t next = face->neighbour[cell];
    if (!is_own(job->numerics->within, cell) && outward_sign(end) * mass < 0)
        limit_face_flux(&mass, &momentum, c->outflow_share[next],
                        c->face[1 - end].water.velocity[next]);
    return (cell_water){{outward_sign(end) * mass, outward_sign(end) * momentum}};
}

/* A cell beside the subdomain takes the new flux at the face that they share. */
static void freeze_border(const channel_strip *s, size_t cell) {
    const frozen_cells *kept = &s->cells->frozen;
    for (int end = UPSTREAM; end < ENDS; end++) {
        if (!is_own(s->with->within, beside(s->cells, cell, end))) continue;
        const cell_faces *face = &s->cells->face[end];
        kept->mass[end][cell] = face->mass[cell];
        kept->momentum[end][cell] = momentum_over(face, cell, s->with->gravity,
                                                  kept->area[end][cell], kept->height[end][cell]);
    }
}

swe_status swi_channel_freeze_borders(const channel_strip *s) {
    for (size_t cell = s->first; cell < s->first + s->count; cell++)
        if (!is_own(s->with->within, cell)) freeze_border(s, cell);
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
