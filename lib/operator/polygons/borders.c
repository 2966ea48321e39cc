/* The fluxes that cross the border of a part. */
#include "operator/polygons/sweep.h"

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

/* A side's flux lacks the pressure at its cell's centre, which differs from sweep to sweep. */
cell_water swi_polygon_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still) {
    const polygon_operator *op = (const polygon_operator *)base;
    const side_link link = link_at(&op->cells, side_number);
    const double *flux = op->flux[side_number].of;
    const double depth =
        job->mode == SWEEP_PREDICTED ? greater(0, op->midway_depth[cell]) : op->start[cell].depth;
    const double normal = flux[NORMAL_FLUX] + 0.5 * job->physics->gravity * (depth + still.depth) *
                                                  (depth - still.depth);
    return (cell_water){
        {link.length * flux[WATER_FLUX],
         link.length * (normal * link.normal_x - flux[TANGENTIAL_FLUX] * link.normal_y),
         link.length * (normal * link.normal_y + flux[TANGENTIAL_FLUX] * link.normal_x)}};
}
