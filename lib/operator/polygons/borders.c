/* The water beyond the border of a part, and the fluxes that cross it. */
#include "core/error.h"
#include "operator/polygons/faces.h"

static double depth_midway(const sweep *job, size_t cell) {
    const double mass = job->midway->water.of[MASS][cell];
    return mass > DRY_DEPTH ? mass : 0;
}

/* The side moves with the centre. Where the water has thinned, their difference shrinks with it. */
INLINE side_water carry_side(const polygon_strip *s, size_t cell, size_t side_number) {
    const polygon_operator *op = s->op;
    const side_link link = link_at(s->cells, side_number);
    const side_water old = water_at(op->water, side_number);
    const double h = depth_midway(s->job, cell), old_h = greater(0, op->midway.depth[cell]);
    const double kept = lesser(h, old_h) / greater(old_h, DRY_DEPTH), per_depth = h > 0 ? 1 / h : 0;
    const double u = s->job->midway->water.of[MOMENTUM_X][cell] * per_depth -
                     kept * op->midway.u[cell],
                 v = s->job->midway->water.of[MOMENTUM_Y][cell] * per_depth -
                     kept * op->midway.v[cell];
    const side_water w = {greater(0, h + kept * (old.depth - old_h)),
                          kept * old.normal + (u * link.normal_x + v * link.normal_y),
                          kept * old.tangential + (v * link.normal_x - u * link.normal_y),
                          kept * old.bed_rise};
    *flux_at(op, side_number, NORMAL_FLUX) = force_of_rise(s->with->gravity, h, w);
    return w;
}

static void follow(const polygon_strip *s, crossing c, side_water *other) {
    const polygon_operator *op = s->op;
    const cell_values own = start_of(op, c.cell);
    const side_link link = link_at(s->cells, c.other_side);
    const double deeper = op->midway.depth[c.cell] - own.depth, u = op->midway.u[c.cell] - own.u,
                 v = op->midway.v[c.cell] - own.v;
    const double share = following_share(other->depth, own.depth, deeper);
    other->depth += share * deeper;
    other->normal += share * (u * link.normal_x + v * link.normal_y);
    other->tangential += share * (v * link.normal_x - u * link.normal_y);
}

swe_status swi_polygons_solve_borders(const polygon_strip *s) {
    const polygon_operator *op = s->op;
    face_water *faces = &s->work->faces;
    listed_face listed[BORDER_BATCH];
    size_t count = 0;
    for (size_t k = s->first; k < s->end; k++) {
        const crossing c = s->with->within->borders[k];
        if (!(op->is_live[c.cell] | op->is_live[c.other])) continue;
        const side_water own = water_at(op->water, c.side);
        side_water other = carry_side(s, c.other, c.other_side);
        if (s->job->mode == SWEEP_PREDICTED && !s->with->within->is_ahead[c.other / LANES])
            follow(s, c, &other);
        const double reach = link_at(s->cells, c.side).reach;
        listed[count] = (listed_face){.side = c.side, .twin = c.other_side};
        s->work->listed[count] = &listed[count];
        s->work->scratch[LEFT_SHARE][count] =
            reach / (reach + link_at(s->cells, c.other_side).reach);
        put_side(&faces->side[LEFT], count, own, 1, 1);
        put_side(&faces->side[RIGHT], count, other, -1, -1);
        faces->step[count++] = s->cells->bed_step[c.side] + (other.bed_rise - own.bed_rise);
    }
    if (count == 0) return SWE_OK;
    s->work->border_fluxes += count;
    TRY(swi_ready_faces(s->with, 0, count, s->work->scratch[LEFT_SHARE], faces, &s->work->fluxes));
    return swi_add_inner_fluxes(s, count);
}

size_t swi_polygon_crossings(const mesh_operator *base, size_t cell, crossing found[MOST_SIDES]) {
    const layout *cells = &((const polygon_operator *)base)->cells;
    size_t count = 0;
    for (size_t k = 0; k < cells->slots_in_pack; k++) {
        const size_t own = side_of(cells, cell, k);
        const side_link link = link_at(cells, own);
        if (link.twin != NONE)
            found[count++] = (crossing){(uint32_t)cell, (uint32_t)own, link.neighbour, link.twin};
    }
    return count;
}

/* A side's flux lacks the pressure at its cell's centre. */
cell_water swi_polygon_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still) {
    (void)still;
    const polygon_operator *op = (const polygon_operator *)base;
    const side_link link = link_at(&op->cells, side_number);
    const side_flux flux = flux_of(op, side_number);
    double depth =
        job->mode == SWEEP_PREDICTED ? greater(0, op->midway.depth[cell]) : op->start.depth[cell];
    if (keeps_slopes(op, job) && !is_own(job->physics->within, cell)) {
        if (!op->is_live[cell] && !op->is_live[link.neighbour]) return (cell_water){{0}};
        depth = depth_midway(job, cell);
    }
    const double normal = flux.of[NORMAL_FLUX] + 0.5 * job->physics->gravity * depth * depth;
    return (cell_water){
        {link.length * flux.of[WATER_FLUX],
         link.length * (normal * link.normal_x - flux.of[TANGENTIAL_FLUX] * link.normal_y),
         link.length * (normal * link.normal_y + flux.of[TANGENTIAL_FLUX] * link.normal_x)}};
}
