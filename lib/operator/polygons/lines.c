/* The phase of a compact scheme on a raster. The threads share its rows and columns, each of which
 * is a line with sides of its own. Cells without a share of high order cut it into pieces. */
#include "core/error.h"
#include "mesh/raster.h"
#include "operator/polygons/sweep.h"

/* The fluxes of a cell that is not live are stale. */
static swe_status correct_part(const polygon_strip *s, const compact_line *line, size_t axis,
                               size_t part) {
    const double backwards = part == WATER_FLUX ? -1 : 1;
    for (size_t i = 0; i < line->count; i++) {
        const size_t cell = line->cell[i], front = side_of(s->cells, cell, axis),
                     back = side_of(s->cells, cell, axis + AXES);
        line->net[i] = s->op->is_live[cell]
                           ? *flux_at(s->op, front, part) - backwards * *flux_at(s->op, back, part)
                           : 0;
    }
    TRY(swi_correct_line(s->with, line, part == NORMAL_FLUX));
    for (size_t i = 0; i < line->count; i++) {
        *flux_at(s->op, side_of(s->cells, line->cell[i], axis), part) += line->correction[i + 1];
        *flux_at(s->op, side_of(s->cells, line->cell[i], axis + AXES), part) +=
            backwards * line->correction[i];
    }
    return SWE_OK;
}

static swe_status correct_line(void *context, size_t task, size_t worker) {
    const polygon_strip *s = context;
    const raster *grid = swi_as_raster(s->cells->mesh);
    const size_t axis = task >= grid->rows, stride = axis == 0 ? 1 : grid->columns,
                 first = axis == 0 ? task * grid->columns : task - grid->rows;
    compact_line *line = &s->op->lines[worker];
    line->count = axis == 0 ? grid->columns : grid->rows;
    double most = 0;
    for (size_t i = 0, cell = first; i < line->count; i++, cell += stride) {
        line->cell[i] = cell;
        line->share[i] = s->op->is_live[cell] ? s->op->high_share[AXES * cell + axis] : 0;
        most = greater(most, line->share[i]);
    }
    if (most == 0) return SWE_OK;
    line->ends[BACK_FACE] = swi_raster_link(s, first, axis + AXES);
    line->ends[FRONT_FACE] = swi_raster_link(s, line->cell[line->count - 1], axis);
    for (size_t part = 0; part < FLUX_PARTS; part++) TRY(correct_part(s, line, axis, part));
    return SWE_OK;
}

swe_status swi_raster_prepare_lines(polygon_operator *op, const numerics *with) {
    const raster *grid = swi_as_raster(op->cells.mesh);
    return swi_prepare_lines(swi_pool_size(with->pool),
                             grid->columns > grid->rows ? grid->columns : grid->rows, &op->lines,
                             &op->line_count);
}

swe_status swi_raster_correct_lines(polygon_operator *op) {
    const raster *grid = swi_as_raster(op->cells.mesh);
    polygon_strip all = {.op = op, .cells = &op->cells, .job = op->job, .with = op->job->numerics};
    return swi_pool_run(all.with->pool, grid->rows + grid->columns, correct_line, &all);
}
