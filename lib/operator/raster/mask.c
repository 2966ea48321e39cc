#include "operator/raster/mask.h"

#include "core/memory.h"

swe_status swi_mask_create(const tiling *tiles, active_mask *map) {
    const size_t strips = tiles->strip_count;
    blocks *sets = swi_allocate(4 * strips, sizeof *sets);
    if (!sets) return SWE_NO_MEMORY;
    *map = (active_mask){
        sets,
        sets + strips,
        sets + 2 * strips,
        sets + 3 * strips,
        .notes = swi_allocate(strips, sizeof *map->notes),
        .rates = swi_allocate(strips, (size_t)tiles->strip_width / LANES * sizeof *map->rates)};
    return map->notes && map->rates ? SWE_OK : SWE_NO_MEMORY;
}

void swi_mask_free(active_mask *map) {
    free(map->open);
    free(map->notes);
    free(map->rates);
}

void swi_mask_prepare(active_mask *map, const raster *grid, const tiling *tiles,
                      const numerics *with) {
    map->from = map->to = NULL;
    memset(map->open, 0, tiles->strip_count * sizeof *map->open);
    for (size_t k = 0; k < with->boundary.count; k++) {
        const size_t cell = with->boundary.faces[k].cell, width = (size_t)tiles->strip_width;
        const size_t column = cell % grid->columns;
        if (with->conditions[k].kind != BC_WALL && cell != NO_CELL)
            map->open[strip_index(tiles, (int)(cell / grid->columns), column / width)] |=
                (blocks)1 << column % width / LANES;
    }
}

typedef struct {
    active_mask *map;
    const raster *grid;
    const tiling *tiles;
    const vector *state;
    const vector *base;
    const span *fed;
    const imposed_map *imposed;
} inspection;

/* The cell is wet. */
INLINE bool is_disturbed(const inspection *s, const face_set *imposed, int row, int column) {
    const size_t cell = cell_index(s->tiles, row, column), columns = s->grid->columns;
    const double *depth = s->state->water.of[MASS], *bed = s->grid->mesh.bed, h = depth[cell];
    const double qx = s->state->water.of[MOMENTUM_X][cell],
                 qy = s->state->water.of[MOMENTUM_Y][cell];
    if (is_flowing((conserved){h, qx, qy}, CREEP)) return true;
    const size_t around[] = {cell - (column > 0), cell + (column + 1 < s->tiles->columns),
                             row > 0 ? cell - columns : cell,
                             row + 1 < s->tiles->rows ? cell + columns : cell};
    double fall = 0;
    bool is_uneven = false;
    for (size_t k = 0; k < COUNT_OF(around); k++) {
        if (!s->grid->mesh.active[around[k]]) continue;
        const double other = depth[around[k]], step = bed[cell] - bed[around[k]];
        const double drop = (h - (other > DRY_DEPTH ? other : 0)) + step;
        if (drop > fall && !is_closed_between(imposed, cell, around[k])) fall = drop;
        is_uneven |= step != 0;
    }
    return is_uneven ? fall > RIPPLE * h : fall > 0 || is_flowing((conserved){h, qx, qy}, 0);
}

INLINE bool any_active(const inspection *s, const face_set *imposed, int row, span cells) {
    const size_t first = cell_index(s->tiles, row, 0);
    const double *depth = s->state->water.of[MASS] + first, *base = s->base->water.of[MASS] + first;
    for (int i = cells.from; i < cells.to; i++)
        if (s->map->skips_still_water ? depth[i] > DRY_DEPTH && is_disturbed(s, imposed, row, i)
                                      : depth[i] != 0 || base[i] != 0)
            return true;
    return false;
}

/* A structure may have opened since the last sweep, however still the water. This adds those of the
 * `idle` blocks where one passes water to `found`, and returns those where one is partly open. */
static blocks wake_at_structures(const inspection *s, int row, size_t across, blocks idle,
                                 blocks *found) {
    blocks passing = 0, ajar = 0;
    for (int n = 0; n < 3; n++)
        FOR_PLACES (at, places_in(s->imposed, n == 0 ? X : Y, row + (n == 2), across)) {
            const imposed_flux *f = &s->imposed->set->imposed[at.first->item];
            const blocks beside = mark_at(at.first->index) | mark_at(at.first->index - (n == 0));
            if (f->weight < 1) ajar |= beside;
            if (f->weight > 0 && f->mass != 0) passing |= beside;
        }
    *found |= idle & passing;
    return idle & ajar & ~passing;
}

static void inspect_strip(const inspection *s, int row, const tile *t) {
    active_mask *map = s->map;
    const size_t index = strip_index(s->tiles, row, t->across);
    const span used = hull(s->state->used[index], s->base->used[index]);
    const int origin = t->columns.from;
    blocks *found = &map->active[index];
    *found = map->open[index] | blocks_of(s->fed[index], origin);
    if (map->continues) *found |= map->notes[index].flowing;
    blocks doubtful =
        blocks_of(used, origin) & ~*found & ~(map->continues ? map->notes[index].dry : 0);
    if (doubtful && map->continues) doubtful &= blocks_near(s->tiles, map->swept, row, t->across);
    const blocks idle = marks_in(s->imposed, row, t->across) & ~*found;
    if (idle && idle & blocks_of(used, origin))
        doubtful |= wake_at_structures(s, row, t->across, idle & blocks_of(used, origin), found);
    for (; doubtful; doubtful &= doubtful - 1) {
        const blocks block = doubtful & -doubtful;
        const span cells = overlap(used, columns_around(block, origin));
        if (idle & block ? any_active(s, s->imposed->set, row, cells)
                         : any_active(s, NULL, row, cells))
            *found |= block;
    }
}

static swe_status inspect_tile(void *context, size_t index, size_t worker) {
    (void)worker;
    const inspection *s = context;
    const tile t = swi_tile(s->tiles, index);
    for (int row = t.rows.from; row < t.rows.to; row++) inspect_strip(s, row, &t);
    return SWE_OK;
}

void swi_find_active_blocks(active_mask *map, const raster *grid, const tiling *tiles,
                            const imposed_map *imposed, const sweep *job) {
    inspection s = {map, grid, tiles, job->from, job->base, job->fed, imposed};
    (void)swi_pool_run(job->numerics->pool, tiles->tile_count, inspect_tile, &s);
}
