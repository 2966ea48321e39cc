/* A reconstruction of high order on a raster, along its rows and then its columns. An axis is named
 * by the side in front, whose frame it takes; the side behind is two further on. */
#include "core/error.h"
#include "mesh/raster.h"
#include "operator/polygons/imposed.h"

/* What lies beyond a cell's `k`th side. The staircase round no-data cells has no mirror image. */
static line_end line_end_at(const polygon_strip *s, size_t cell, size_t k) {
    if (s->cells->twin[side_of(s->cells, cell, k)] != NONE) return LINE_GOES_ON;
    if (!s->cells->mesh->active[cell]) return LINE_STOPS;
    cell_side sides[MOST_SIDES];
    s->cells->mesh->kind->sides(s->cells->mesh, cell, sides);
    const size_t boundary_index = sides[k].boundary_index;
    return boundary_index != NO_CELL && s->with->conditions[boundary_index].kind == BC_WALL
               ? LINE_MIRRORS
               : LINE_STOPS;
}

INLINE line_water water_along(const polygon_strip *s, size_t cell, size_t axis, double sign) {
    const primitive w = start_of(s->op, cell);
    const double normal = axis == 0 ? w.u : w.v, tangential = axis == 0 ? w.v : -w.u;
    return (line_water){w.depth, s->cells->bed[cell], sign * (w.depth * normal),
                        w.depth * tangential};
}

/* Fills in the stencil beyond the `k`th side. False if it meets a boundary, a structure or a dry
 * cell. */
INLINE bool walk(const polygon_strip *s, size_t cell, size_t k, int radius, line_water *own) {
    const size_t axis = k % AXES;
    const ptrdiff_t way = k == axis ? 1 : -1;
    double sign = 1;
    for (int n = 1; n <= radius; n++) {
        const size_t crossed = side_of(s->cells, cell, k);
        if (imposed_at(s->op, crossed).weight > 0) return false;
        if (s->cells->twin[crossed] != NONE) cell = s->cells->neighbour[crossed];
        else if (line_end_at(s, cell, k) == LINE_STOPS) return false;
        else {
            k = (k + AXES) % MOST_SIDES;
            sign = -sign;
        }
        if (s->op->start.depth[cell] == 0) return false;
        own[way * n] = water_along(s, cell, axis, sign);
    }
    return true;
}

static void list_cells(const polygon_strip *s, block b, size_t axis) {
    const int radius = s->with->scheme->part[RECONSTRUCTION].reconstruction.radius;
    line_water stencil[2 * MOST_RADIUS + 1], *own = stencil + radius;
    s->work->high_order.count = 0;
    for (size_t cell = b.first; cell < b.end; cell++) {
        const primitive w = start_of(s->op, cell);
        s->op->high_share[AXES * cell + axis] = 0;
        if (w.depth == 0 || !walk(s, cell, axis, radius, own) ||
            !walk(s, cell, axis + AXES, radius, own))
            continue;
        *own = water_along(s, cell, axis, 1);
        list_high_order_cell(&s->work->high_order, cell, radius, own, axis == 0 ? w.u : w.v,
                             sqrt(s->with->gravity * w.depth), 1);
    }
}

/* As with slopes, a side's flux starts as a trapezoid rule from the centre. `missed` is what those
 * of the two sides leave out of the cell's curvature force. */
static void raise_sides(const polygon_strip *s, size_t i, size_t axis) {
    const high_order_strip *high_order = &s->work->high_order;
    const size_t cell = high_order->place[i];
    const double share = high_order->share[i], h = high_order->depth[i], g = s->with->gravity;
    const double missed =
        high_order->curvature_force[i] - 0.5 * (high_order->to_face[OF_LEVEL][FRONT_FACE][i] *
                                                    high_order->to_face[OF_BED][BACK_FACE][i] -
                                                high_order->to_face[OF_LEVEL][BACK_FACE][i] *
                                                    high_order->to_face[OF_BED][FRONT_FACE][i]);
    s->op->high_share[AXES * cell + axis] = share;
    UNROLLED for (int face = BACK_FACE; face < LINE_FACES; face++) {
        const size_t own = side_of(s->cells, cell, face == FRONT_FACE ? axis : axis + AXES);
        const double sign = face == FRONT_FACE ? 1 : -1,
                     bed_rise = high_order->to_face[OF_BED][face][i];
        side_water w = water_at(s->op->water, own);
        w.depth += share * (h + (high_order->to_face[OF_LEVEL][face][i] - bed_rise) - w.depth);
        w.bed_rise += share * (bed_rise - w.bed_rise);
        const double per_depth = sign / greater(TINY, w.depth);
        w.normal +=
            share * ((h * high_order->u[i] + high_order->to_face[OF_NORMAL][face][i]) * per_depth -
                     w.normal);
        w.tangential +=
            share *
            ((h * high_order->v[i] + high_order->to_face[OF_TANGENTIAL][face][i]) * per_depth -
             w.tangential);
        put_water(&s->op->water[own / LANES], own % LANES, w);
        *flux_at(s->op, own, NORMAL_FLUX) = level_force(g, h, w) + 0.5 * g * sign * share * missed;
    }
}

swe_status swi_raster_raise_order(const polygon_strip *s, block b) {
    for (size_t axis = 0; axis < AXES; axis++) {
        list_cells(s, b, axis);
        TRY(swi_reconstruct_high_order(s->with, LINE_VARIABLES, &s->work->high_order));
        for (size_t i = 0; i < s->work->high_order.count; i++) raise_sides(s, i, axis);
    }
    return SWE_OK;
}

/* The phase of a compact scheme on a raster. The threads share its rows and columns, each of which
 * is a line. Cells without a share of high order divide it into pieces. */

/* The fluxes of a cell that is not live are stale. */
static swe_status correct_component(const polygon_strip *s, const compact_line *line, size_t axis,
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
    line->ends[BACK_FACE] = line_end_at(s, first, axis + AXES);
    line->ends[FRONT_FACE] = line_end_at(s, line->cell[line->count - 1], axis);
    for (size_t part = 0; part < FLUX_PARTS; part++) TRY(correct_component(s, line, axis, part));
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
