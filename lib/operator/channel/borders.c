/* Fluxes that outlive their sweep: those that cross a part's border, and those that are frozen.
 *
 * A face's momentum flux lacks the pressure of the cell's own water there. Two sweeps' fluxes can
 * be compared only once that is put back, less the pressure of some fixed water: g Ā Δη. */
#include "operator/channel/sweep.h"

size_t swi_channel_crossings(const mesh_operator *base, size_t cell, crossing found[MOST_SIDES]) {
    const reach_cell *own = &((const channel_operator *)base)->cells[cell];
    size_t count = 0;
    for (size_t end = UPSTREAM; end < ENDS; end++)
        if (own->face[end].neighbour != NO_CELL)
            found[count++] = (crossing){(uint32_t)cell, (uint32_t)end,
                                        (uint32_t)own->face[end].neighbour, (uint32_t)(1 - end)};
    return count;
}

static double area_at(const channel_operator *op, size_t cell, int end, double depth) {
    return section_near(op->channel->cells[cell].face_shape[end], depth,
                        &(uint32_t){op->cells[cell].face[end].hint})
        .area;
}

/* `height` is that of the fixed water's level over the cell's bed. */
static double momentum_over(const channel_operator *op, double g, size_t cell, int end, double area,
                            double height) {
    const cell_face *face = &op->cells[cell].face[end];
    return face->momentum + 0.5 * g * (area + area_at(op, cell, end, face->depth)) *
                                ((face->bed_rise + face->depth) - height);
}

cell_water swi_channel_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still) {
    const channel_operator *op = (const channel_operator *)base;
    const int end = (int)side_number;
    cell_face face = op->cells[cell].face[end];
    face.momentum =
        momentum_over(op, job->physics->gravity, cell, end, area_at(op, cell, end, still.depth),
                      still.depth + (still.bed - op->channel->mesh.bed[cell]));
    /* Only a cell that is updated has had its faces held back. */
    const reach_cell *next = &op->cells[face.neighbour];
    if (!is_own(job->physics->within, cell) && outward_sign(end) * face.mass < 0)
        hold_back(&face, next->share, next->face[1 - end].velocity);
    return (cell_water){{outward_sign(end) * face.mass, outward_sign(end) * face.momentum}};
}

/* A cell beside the part takes the new flux at the face that they share. */
swe_status swi_channel_freeze(const channel_strip *s) {
    for (size_t cell = s->first; cell < s->first + s->count; cell++) {
        const reach_cell *own = &s->op->cells[cell];
        frozen_cell *kept = &s->op->frozen[cell];
        const bool is_due = is_own(s->with->within, cell);
        if (is_due) kept->force = push_within(own);
        for (int end = UPSTREAM; end < ENDS; end++) {
            const cell_face *face = &own->face[end];
            if (is_due) {
                kept->area[end] = area_at(s->op, cell, end, face->depth);
                kept->height[end] = face->bed_rise + face->depth;
                kept->momentum[end] = face->momentum;
            } else if (face->neighbour != NO_CELL && is_own(s->with->within, face->neighbour)) {
                kept->momentum[end] = momentum_over(s->op, s->with->gravity, cell, end,
                                                    kept->area[end], kept->height[end]);
            } else continue;
            kept->mass[end] = face->mass;
        }
    }
    return SWE_OK;
}

swe_status swi_channel_thaw(const channel_strip *s) {
    const bool is_soaked = s->job->exchanges[RAIN].field || s->job->exchanges[INFILTRATION].field;
    for (size_t cell = s->first; cell < s->first + s->count; cell++) {
        reach_cell *own = &s->op->cells[cell];
        const frozen_cell *kept = &s->op->frozen[cell];
        own->midway = own->start;
        own->level_force = kept->force;
        own->taper = 0;
        UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
            own->face[end].mass = kept->mass[end];
            own->face[end].momentum = kept->momentum[end];
            own->face[end].velocity = own->start.velocity;
        }
        if (is_soaked) swi_channel_exchange_rate(s, cell);
    }
    return SWE_OK;
}
