/* Lays out the arrays, and chooses the blocks that a sweep visits. */
#include "core/error.h"
#include "mesh/subgrid/survey.h"
#include "operator/subgrid/operator.h"

static size_t whole_blocks(size_t count) {
    return (count + CELLS_IN_BLOCK - 1) / CELLS_IN_BLOCK * CELLS_IN_BLOCK;
}

/* Each row's links start a block, and one more block has the slot of no link. */
static swe_status count_links(subgrid_operator *op, size_t rows) {
    subgrid_arrays *a = &op->at;
    const subgrid *terrain = op->grid->subgrid;
    OWN_ITEMS(&op->owned, a->first_link, rows + 1);
    TRY(op->owned.status);
    for (size_t k = 0; k < terrain->links.count; k++)
        a->first_link[terrain->links.items[k].cells[0] / a->columns + 2]++;
    size_t count = 0;
    for (size_t row = 0; row <= rows; row++) {
        count += whole_blocks(a->first_link[row]);
        a->first_link[row] = (uint32_t)count;
    }
    a->slots = AXES * a->places + count + CELLS_IN_BLOCK;
    if (2 * a->slots < UINT32_MAX) return SWE_OK;
    return FAIL(SWE_UNSUPPORTED, "%zu sub-grid cells are too many for one process",
                op->grid->mesh.cell_count);
}

/* Zeros that start on a cache line, and take no memory until they are written. */
static void *own_untouched(owned_arrays *owned, size_t count, size_t size) {
    char *items = own_array(owned, swi_allocate(count + CACHE_LINE, size));
    return items ? items + (CACHE_LINE - (uintptr_t)items % CACHE_LINE) : NULL;
}

static swe_status allocate(subgrid_operator *op, size_t rows) {
    subgrid_arrays *a = &op->at;
    owned_arrays *o = &op->owned;
    const size_t blocks = a->places / CELLS_IN_BLOCK, links = a->first_link[rows];
    double **const by_place[] = {&a->cover,
                                 &a->top,
                                 &a->relief,
                                 &a->per_range,
                                 a->bed_slope,
                                 a->bed_slope + 1,
                                 &a->roughness,
                                 &a->mass,
                                 &a->level,
                                 &a->depth,
                                 &a->wet,
                                 &a->radius,
                                 a->velocity,
                                 a->velocity + 1,
                                 &a->gain,
                                 &a->sheet,
                                 &a->spread,
                                 a->pull,
                                 a->pull + 1,
                                 &a->midway_level,
                                 a->midway,
                                 a->midway + 1,
                                 a->level_slope,
                                 a->level_slope + 1,
                                 a->velocity_slope[X],
                                 a->velocity_slope[X] + 1,
                                 a->velocity_slope[Y],
                                 a->velocity_slope[Y] + 1,
                                 &a->net,
                                 &a->slack,
                                 a->rise,
                                 a->rise + 1,
                                 a->share,
                                 a->share + 1};
    double **const by_slot[] = {&a->sill, &a->flow, a->carried, a->carried + 1, &a->least_area};
    double **const mostly_zero[] = {&a->bank,      &a->crest_share, &a->edge_head,
                                    &a->edge_rise, a->push,         a->push + 1};
    double **const by_side[] = {&a->thrust, &a->stiffness, &a->sweep_rate};
    double **const by_link[] = {a->link_to, a->link_to + 1, &a->link_per_distance};
    for (size_t k = 0; k < COUNT_OF(by_place); k++) OWN_DOUBLES(o, *by_place[k], a->places);
    for (size_t k = 0; k < COUNT_OF(by_slot); k++) OWN_DOUBLES(o, *by_slot[k], a->slots);
    for (size_t k = 0; k < COUNT_OF(by_side); k++) OWN_DOUBLES(o, *by_side[k], 2 * a->slots);
    for (size_t k = 0; k < COUNT_OF(by_link); k++) OWN_DOUBLES(o, *by_link[k], links);
    for (size_t k = 0; k < COUNT_OF(mostly_zero); k++)
        *mostly_zero[k] = own_untouched(o, a->slots, sizeof(double));
    a->cell_rows = own_untouched(o, blocks, sizeof(cell_rows));
    a->face_rows = own_untouched(o, a->slots / CELLS_IN_BLOCK, sizeof(face_rows));
    OWN_ITEMS(o, a->link_place[0], links);
    OWN_ITEMS(o, a->link_place[1], links);
    OWN_ITEMS(o, op->link_faces, links);
    OWN_ITEMS(o, a->flags, blocks);
    OWN_ITEMS(o, a->holds, blocks);
    OWN_ITEMS(o, a->swept, blocks);
    OWN_ITEMS(o, a->first_layer, blocks + 1);
    OWN_ITEMS(o, a->swept_count, rows);
    OWN_ITEMS(o, op->found, rows);
    return o->status;
}

static void lay_bank(const subgrid_arrays *a, size_t slot, const subgrid_face *face) {
    if (face->bank == 0) return;
    a->bank[slot] = face->bank;
    a->crest_share[slot] = face->crest_share;
}

/* The slope carries the range from the outermost pixels' centres to the cell's edges. */
static double range_of_heights(const raster *grid, size_t cell) {
    const subgrid *terrain = grid->subgrid;
    const size_t index[] = {cell % grid->columns, grid->first_row + cell / grid->columns};
    const double pixel[] = {terrain->pixels.dx, terrain->pixels.dy};
    double range = terrain->cells[cell].top - grid->mesh.bed[cell];
    for (size_t axis = X; axis < AXES; axis++) {
        const pixel_run run = swi_pixel_run(terrain, axis, index[axis]);
        range += fabs(terrain->cells[cell].slope[axis]) * pixel[axis] *
                 (run.to - run.from - (double)(run.count - 1));
    }
    return range;
}

/* On an even slope, both measures of the relief are the bed's fall over the cell. */
static void lay_ground(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const swe_mesh *mesh = &op->grid->mesh;
    for (size_t place = 0; place < a->places; place++) a->share[0][place] = a->share[1][place] = 1;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        const subgrid_cell *own = &op->grid->subgrid->cells[cell];
        const size_t place = place_of_cell(a, cell);
        a->cover[place] = own->cover;
        a->top[place] = own->top;
        const double falls[] = {fabs(own->slope[X]) * a->length[X],
                                fabs(own->slope[Y]) * a->length[Y]};
        a->relief[place] = greater(2 * (own->mean_bed - mesh->bed[cell]), falls[X] + falls[Y]);
        a->per_range[place] = 1 / greater(DRY_DEPTH, range_of_heights(op->grid, cell));
        a->bed_slope[X][place] = own->slope[X];
        a->bed_slope[Y][place] = own->slope[Y];
        for (size_t axis = X; axis < AXES; axis++)
            lay_bank(a, axis * a->places + place, face_of_cell(op->grid, cell, 2 * axis));
        a->level[place] = mesh->bed[cell];
        a->wet[place] = own->rows[0].width;
    }
}

static void add_to_layer(const subgrid_arrays *a, link_layer *l, size_t link, size_t end) {
    const size_t k = a->link_place[end][link] % CELLS_IN_BLOCK, slot = AXES * a->places + link;
    l->slot[k] = (uint32_t)slot;
    l->own[k] = (uint32_t)(slot + end * a->slots);
    l->other[k] = (uint32_t)(slot + !end * a->slots);
    l->place[k] = a->link_place[!end][link];
    l->outwards[k] = end ? -1 : 1;
    l->per_distance[k] = a->link_per_distance[link];
    for (size_t axis = X; axis < AXES; axis++)
        l->to[axis][k] = l->outwards[k] * a->link_to[axis][link];
}

static swe_status lay_layers(subgrid_operator *op, uint8_t *count_at, size_t links) {
    subgrid_arrays *a = &op->at;
    for (size_t block = 0; block < a->places / CELLS_IN_BLOCK; block++) {
        uint8_t *counts = count_at + block * CELLS_IN_BLOCK, most = 0;
        for (size_t k = 0; k < CELLS_IN_BLOCK; counts[k++] = 0)
            most = counts[k] > most ? counts[k] : most;
        a->first_layer[block + 1] = a->first_layer[block] + most;
    }
    const size_t count = a->first_layer[a->places / CELLS_IN_BLOCK];
    OWN_ITEMS(&op->owned, a->layers, count);
    TRY(op->owned.status);
    for (link_layer *l = a->layers; l < a->layers + count; l++)
        for (size_t k = 0; k < CELLS_IN_BLOCK; k++)
            l->slot[k] = l->own[k] = l->other[k] = (uint32_t)a->slots - 1;
    for (size_t link = 0; link < links; link++)
        for (size_t end = 0; end < 2 && op->link_faces[link]; end++) {
            const size_t place = a->link_place[end][link];
            if (place == OUTSIDE_MODEL) continue;
            add_to_layer(a, a->layers + a->first_layer[place / CELLS_IN_BLOCK] + count_at[place]++,
                         link, end);
        }
    return SWE_OK;
}

static swe_status lay_links(subgrid_operator *op, size_t rows) {
    const subgrid_arrays *a = &op->at;
    const subgrid *terrain = op->grid->subgrid;
    SCRATCH(uint8_t, count_at, a->places);
    for (size_t k = 0, link = 0, last_row = 0; k < terrain->links.count; k++, link++) {
        const size_t *cells = terrain->links.items[k].cells;
        const size_t row = cells[0] / a->columns + 1, rows_on = cells[1] / a->columns + 1 - row;
        if (row != last_row) link = a->first_link[last_row = row];
        op->link_faces[link] = &terrain->links.items[k].face;
        lay_bank(a, AXES * a->places + link, op->link_faces[link]);
        for (size_t end = 0; end < 2; end++)
            if (!op->link_faces[link]->is_set_back || end != terrain->links.items[k].outer_end)
                count_at[a->link_place[end][link] = (uint32_t)place_of_cell(a, cells[end])]++;
        const double x = a->link_to[X][link] =
            ((double)(cells[1] % a->columns) - (double)(cells[0] % a->columns)) * a->length[X];
        const double y = a->link_to[Y][link] = (double)rows_on * a->length[Y];
        a->link_per_distance[link] = 1 / sqrt(x * x + y * y);
    }
    return lay_layers(op, count_at, a->first_link[rows]);
}

/* Two empty rows lie to the north, since the first of them has faces and so may be swept. */
swe_status swi_lay_out_subgrid(subgrid_operator *op) {
    const raster *grid = op->grid;
    const size_t rows = grid->rows + 3, stride = whole_blocks(grid->columns + 1);
    op->at = (subgrid_arrays){.columns = grid->columns,
                              .stride = stride,
                              .places = stride * rows,
                              .length = {grid->dx, grid->dy}};
    for (size_t axis = X; axis < AXES; axis++) {
        const double ratio = grid->subgrid->ratio[axis];
        op->at.generous_length[axis] = op->at.length[axis] * (ratio / floor(ratio + PIXEL_SLACK));
    }
    TRY(count_links(op, rows));
    TRY(allocate(op, rows));
    lay_ground(op);
    return lay_links(op, rows);
}

static void fill(double *values, size_t first, double value) {
    for (size_t k = 0; k < CELLS_IN_BLOCK; k++) values[first + k] = value;
}

static void empty_faces(const subgrid_arrays *a, size_t slot) {
    double *const by_side[] = {a->thrust, a->stiffness, a->sweep_rate};
    fill(a->flow, slot, 0);
    fill(a->least_area, slot, 0);
    for (size_t k = 0; k < 2 * COUNT_OF(by_side); k++)
        fill(by_side[k / 2], slot + k % 2 * a->slots, 0);
}

static void empty_block(const subgrid_arrays *a, size_t block) {
    const size_t place = block * CELLS_IN_BLOCK;
    for (size_t k = 0; k < 2; k++) {
        empty_faces(a, k * a->places + place);
        fill(a->rise[k], place, 0);
        fill(a->share[k], place, 1);
    }
}

void swi_forget_sweep(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    for (size_t block = 0; block < a->places / CELLS_IN_BLOCK; block++) empty_block(a, block);
    for (size_t slot = AXES * a->places; slot < a->slots; slot += CELLS_IN_BLOCK)
        empty_faces(a, slot);
    memset(a->sheet, 0, a->places * sizeof(double));
    memset(a->spread, 0, a->places * sizeof(double));
    for (size_t axis = X; axis < AXES; axis++) {
        memset(a->carried[axis], 0, a->slots * sizeof(double));
        memset(a->push[axis], 0, a->places * sizeof(double));
    }
}

static bool is_linked_to_water(const subgrid_arrays *a, size_t block) {
    for (size_t n = a->first_layer[block]; n < a->first_layer[block + 1]; n++)
        for (size_t k = 0; k < CELLS_IN_BLOCK; k++)
            if (a->holds[a->layers[n].place[k] / CELLS_IN_BLOCK] >>
                    a->layers[n].place[k] % CELLS_IN_BLOCK &
                1)
                return true;
    return false;
}

/* A fed cell's faces to the east and north belong to the places there. */
static void mark_fed(const subgrid_operator *op, size_t row) {
    const subgrid_arrays *a = &op->at;
    const tiling *tiles = &op->base.tiles;
    for (size_t from = row > 1 ? row - 1 : 1; from <= row && from <= op->grid->rows; from++)
        for (size_t across = 0; across < tiles->strips_in_row; across++) {
            const span fed = op->job->fed[strip_index(tiles, (int)from - 1, across)];
            for (int k = fed.from / CELLS_IN_BLOCK; !is_empty(fed) && k <= fed.to / CELLS_IN_BLOCK;
                 k++)
                a->flags[row * blocks_in_row(a) + (size_t)k] |= IS_FED;
        }
}

void swi_choose_blocks(const subgrid_operator *op, size_t row) {
    const subgrid_arrays *a = &op->at;
    const size_t across = blocks_in_row(a);
    const uint8_t *holds = a->holds;
    uint32_t count = 0;
    if (op->job->fed) mark_fed(op, row);
    for (size_t block = row * across; block < (row + 1) * across; block++) {
        const uint8_t flags = a->flags[block];
        const bool is_due = (holds[block] | holds[block - across] | holds[block + across] |
                             holds[block - 1] >> (CELLS_IN_BLOCK - 1) | (holds[block + 1] & 1) |
                             (flags & IS_FED)) ||
                            is_linked_to_water(a, block);
        if (is_due) a->swept[row * across + count++] = (uint32_t)block;
        else if (flags & IS_SWEPT) empty_block(a, block);
        a->flags[block] = (uint8_t)((flags & HAS_OPEN_EDGE) | (is_due ? IS_SWEPT : 0));
    }
    for (size_t link = a->first_link[row];
         count == 0 && a->swept_count[row] > 0 && link < a->first_link[row + 1];
         link += CELLS_IN_BLOCK)
        empty_faces(a, AXES * a->places + link);
    a->swept_count[row] = count;
}
