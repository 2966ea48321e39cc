/* Which strips and cells a sweep must visit. Water moves at most one cell in a sweep. */
#include "core/memory.h"
#include "operator/polygons/sweep.h"

/* Notes the strips beside one, or only counts them if there is no list. */
static uint32_t list_beside(const polygon_operator *op, uint32_t index, uint32_t *seen_by,
                            uint32_t *list) {
    const layout *cells = &op->cells;
    const span own = swi_tile(&op->base.tiles, index).columns;
    uint32_t count = 0;
    for (size_t k = cells->first_side[own.from]; k < cells->first_side[own.to]; k++) {
        if (cells->links[k].neighbour == NONE) continue;
        const uint32_t other = cells->links[k].neighbour / (uint32_t)op->base.tiles.strip_width;
        if (seen_by[other] == index) continue;
        seen_by[other] = index;
        if (list) list[count] = other;
        count++;
    }
    return count;
}

swe_status swi_find_strips_beside(polygon_operator *op) {
    const size_t strips = op->base.tiles.strip_count;
    uint32_t *seen_by = op->awake, *first = op->first_beside;
    memset(seen_by, 0xff, strips * sizeof *seen_by);
    for (uint32_t k = 0; k < strips; k++)
        first[k + 1] = first[k] + list_beside(op, k, seen_by, NULL);
    free(op->beside);
    op->beside = swi_allocate(first[strips], sizeof *op->beside);
    if (!op->beside) return SWE_NO_MEMORY;
    memset(seen_by, 0xff, strips * sizeof *seen_by);
    for (uint32_t k = 0; k < strips; k++) list_beside(op, k, seen_by, op->beside + first[k]);
    return SWE_OK;
}

/* Its neighbours will read it as dry. */
static void put_to_sleep(polygon_operator *op, size_t index) {
    const span own = swi_tile(&op->base.tiles, index).columns;
    for (int cell = own.from; cell < own.to; cell++) {
        op->start[cell] = (cell_values){.bed = op->start[cell].bed};
        op->is_live[cell] = false;
    }
}

void swi_wake_strips(polygon_operator *op) {
    const sweep *job = op->job;
    const tiling *tiles = &op->base.tiles;
    for (size_t k = 0; k < tiles->strip_count; k++)
        op->strips[k].is_wet = !is_empty(job->from->used[k]) || !is_empty(job->base->used[k]) ||
                               !is_empty(job->predicted->used[k]) || !is_empty(job->fed[k]);
    op->awake_count = 0;
    for (size_t k = 0; k < tiles->strip_count; k++) {
        bool is_awake = op->strips[k].is_wet;
        for (size_t n = op->first_beside[k]; n < op->first_beside[k + 1] && !is_awake; n++)
            is_awake = op->strips[op->beside[n]].is_wet;
        if (op->strips[k].is_awake && !is_awake) put_to_sleep(op, k);
        op->strips[k] = (strip_state){.is_wet = op->strips[k].is_wet, .is_awake = is_awake};
        if (is_awake) op->awake[op->awake_count++] = (uint32_t)k;
        else swi_vector_open_strip(job->to, tiles, 0, k, (span){0});
    }
}

swe_status swi_polygons_load(const polygon_strip *s) {
    const sweep *job = s->job;
    double *const *of = (s->op->on_prediction ? job->predicted : job->from)->water.of;
    const double *depth = job->from->water.of[MASS], *predicted = job->predicted->water.of[MASS];
    const span fed = job->fed[s->index];
    for (size_t cell = s->first; cell < s->end; cell++) {
        const double h = of[MASS][cell], per_depth = h > DRY_DEPTH ? 1 / h : 0;
        s->op->start[cell] =
            (cell_values){h > DRY_DEPTH ? h : 0, of[MOMENTUM_X][cell] * per_depth,
                          of[MOMENTUM_Y][cell] * per_depth, s->cells->mesh->bed[cell]};
        s->op->is_live[cell] = greater(depth[cell], predicted[cell]) > DRY_DEPTH ||
                               ((int)cell >= fed.from && (int)cell < fed.to);
    }
    return SWE_OK;
}
