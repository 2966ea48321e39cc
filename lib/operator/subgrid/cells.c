/* The work on single cells and faces: reading their tables, their losses, and the sources. */
#include "operator/cells.h"
#include "operator/subgrid/operator.h"
#include "physics/subgrid.h"

#define FOR_LANES(k, lanes)                                                                        \
    for (size_t left = (lanes), (k) = 0; left && ((k) = (size_t)__builtin_ctzll(left), true);      \
         left &= left - 1)

void swi_find_cell_rows(const subgrid_operator *op, size_t row, size_t place, unsigned lanes) {
    const subgrid_arrays *a = &op->at;
    const subgrid_cell *cells = op->grid->subgrid->cells + cell_at_place(a, row, place);
    cell_rows *to = a->cell_rows + place / CELLS_IN_BLOCK;
    FOR_LANES (k, lanes) {
        const storage_row *r = stored_row(&cells[k], a->mass[place + k], true);
        const size_t n = place % CELLS_IN_BLOCK + k;
        to->area[n] = r->area;
        to->end[n] = r + 1 < cells[k].rows + cells[k].row_count ? r[1].area : INFINITY;
        to->depth[n] = r->depth, to->width[n] = r->width, to->widening[n] = r->widening;
        to->perimeter[n] = r->perimeter, to->lengthening[n] = r->lengthening;
    }
}

void swi_find_face_rows(const subgrid_operator *op, size_t slot, unsigned lanes,
                        const double *depths) {
    const subgrid_arrays *a = &op->at;
    const bool are_links = slot >= AXES * a->places, is_southern = slot >= a->places;
    const uint32_t place = (uint32_t)(slot - is_southern * a->places),
                   row = place / (uint32_t)a->stride;
    const subgrid_face *faces = are_links ? NULL
                                          : op->grid->subgrid->faces[is_southern] +
                                                cell_at_place(a, row, place) + (row - 1);
    face_rows *to = a->face_rows + slot / CELLS_IN_BLOCK;
    FOR_LANES (k, lanes) {
        const subgrid_face *face =
            are_links ? op->link_faces[slot - AXES * a->places + k] : &faces[k];
        const face_row *r = face->rows, *end = r + face->row_count;
        for (const face_row *next = r + 1; next < end; next++) r += next->depth <= depths[k];
        const size_t n = slot % CELLS_IN_BLOCK + k;
        to->depth[n] = r->depth, to->end[n] = r + 1 < end ? r[1].depth : INFINITY;
        to->area[n] = r->area, to->width[n] = r->width, to->widening[n] = r->widening;
        to->moment[n] = r->moment;
    }
}

void swi_wet_over_rise(const subgrid_operator *op, size_t row, size_t place, unsigned lanes,
                       double *rises) {
    const subgrid_arrays *a = &op->at;
    const size_t first = cell_at_place(a, row, place);
    FOR_LANES (k, lanes) {
        const double rise = rises[k], depth = greater(0, a->depth[place + k] + rise);
        const section_row r = row_of_cell(&op->grid->subgrid->cells[first + k], depth, false);
        const wetted risen = wetted_to_depth(&r, depth);
        rises[k] = fabs(rise) > SMALLEST_RISE ? (risen.area - a->mass[place + k]) / rise
                                              : a->wet[place + k];
    }
}

void swi_take_losses(const subgrid_operator *op, size_t row, size_t place, unsigned lanes,
                     row_findings *found) {
    const subgrid_arrays *a = &op->at;
    const exchange *all = op->job->exchanges;
    for (const exchange *e = all + FIRST_LOSS; e < all + EXCHANGES; e++)
        FOR_LANES (k, e->field ? lanes : 0) {
            const size_t at = place + k, cell = cell_at_place(a, row, at);
            double asked = e->field[cell];
            if (e == all + INFILTRATION) {
                const double rain = all[RAIN].field ? all[RAIN].scale * all[RAIN].field[cell] : 0;
                const double wet =
                    between(lesser(a->wet[at], a->cover[at]), a->cover[at], a->sheet[at]);
                asked = loss_over_ground(asked, rain, wet, a->cover[at]);
            }
            const double loss = possible_loss(a->mass[at], op->job->dt * asked);
            a->mass[at] -= loss;
            if (e->taken) e->taken[cell] = loss / op->job->dt;
            if (e == all + INFILTRATION) found->infiltrated += loss / op->job->dt;
        }
}

void swi_blocks_in_use(const subgrid_operator *op, size_t row, size_t blocks[2]) {
    const tiling *tiles = &op->base.tiles;
    span used = {0};
    for (size_t across = 0; across < tiles->strips_in_row; across++)
        used = hull(used, op->job->from->used[strip_index(tiles, (int)row - 1, across)]);
    blocks[0] = row * blocks_in_row(&op->at) + (size_t)used.from / CELLS_IN_BLOCK;
    blocks[1] =
        row * blocks_in_row(&op->at) + ((size_t)used.to + CELLS_IN_BLOCK - 1) / CELLS_IN_BLOCK;
}

/* A source sees the mean depth of a cell's wet part. */
static swe_status push_cells(const subgrid_operator *op, size_t row, const size_t *places,
                             size_t count, double time, double *const velocity[AXES]) {
    const subgrid_arrays *a = &op->at;
    size_t cells[STRIP_WIDTH];
    double depth[STRIP_WIDTH], moving[AXES][STRIP_WIDTH], force[AXES][STRIP_WIDTH];
    for (size_t k = 0; k < count; k++) {
        cells[k] = cell_at_place(a, row, places[k]);
        depth[k] = a->mass[places[k]] / a->wet[places[k]];
        for (size_t axis = X; axis < AXES; axis++) moving[axis][k] = velocity[axis][places[k]];
    }
    TRY(swi_find_sources(op->job->numerics, time,
                         &(moving_cells){count, cells, depth, moving[X], moving[Y]}, force[X],
                         force[Y]));
    for (size_t k = 0; k < count; k++)
        for (size_t axis = X; axis < AXES; axis++)
            a->push[axis][places[k]] = force[axis][k] / depth[k];
    return SWE_OK;
}

swe_status swi_push_row(const subgrid_operator *op, size_t row, double time,
                        double *const velocity[AXES]) {
    const subgrid_arrays *a = &op->at;
    size_t places[STRIP_WIDTH], count = 0;
    for (size_t n = 0; n < a->swept_count[row]; n++) {
        const size_t first = (size_t)a->swept[row * blocks_in_row(a) + n] * CELLS_IN_BLOCK;
        for (size_t place = first; place < first + CELLS_IN_BLOCK; place++)
            if (a->depth[place] > 0) places[count++] = place;
        if (count == 0 || (count + CELLS_IN_BLOCK <= STRIP_WIDTH && n + 1 < a->swept_count[row]))
            continue;
        TRY(push_cells(op, row, places, count, time, velocity));
        count = 0;
    }
    return SWE_OK;
}
