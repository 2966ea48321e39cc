/* A reconstruction of high order on a raster, along its rows and then its columns. An axis is named
 * by the side in front, whose frame it takes; the side behind is two further on. */
#include "core/error.h"
#include "operator/polygons/sweep.h"

/* The staircase round no-data cells is no straight wall, so it has no mirror image. */
line_link swi_raster_link(const polygon_strip *s, size_t cell, size_t k) {
    if (s->cells->twin[side_of(s->cells, cell, k)] != NONE) return LINE_GOES_ON;
    if (!s->cells->mesh->active[cell]) return LINE_STOPS;
    cell_side sides[MOST_SIDES];
    s->cells->mesh->kind->sides(s->cells->mesh, cell, sides);
    const size_t boundary_index = sides[k].boundary_index;
    return boundary_index != NO_CELL && s->job->conditions[boundary_index].kind == BC_WALL
               ? LINE_MIRRORS
               : LINE_STOPS;
}

INLINE line_water water_along(const polygon_strip *s, size_t cell, size_t axis, double sign) {
    const primitive w = start_of(s->op, cell);
    const double normal = axis == 0 ? w.u : w.v, tangential = axis == 0 ? w.v : -w.u;
    return (line_water){w.depth, s->cells->bed[cell], sign * (w.depth * normal),
                        w.depth * tangential};
}

/* Fills in the stencil beyond the `k`th side. False if it meets a boundary or a dry cell. */
INLINE bool walk(const polygon_strip *s, size_t cell, size_t k, int radius, line_water *own) {
    const size_t axis = k % AXES;
    const ptrdiff_t way = k == axis ? 1 : -1;
    double sign = 1;
    for (int n = 1; n <= radius; n++) {
        const size_t crossed = side_of(s->cells, cell, k);
        if (s->cells->twin[crossed] != NONE) cell = s->cells->neighbour[crossed];
        else if (swi_raster_link(s, cell, k) == LINE_STOPS) return false;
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

/* As with slopes, a side's flux starts as a trapezoid rule from the centre. The two rules leave out
 * `rest` of the cell's bow. */
static void raise_sides(const polygon_strip *s, size_t i, size_t axis) {
    const high_order_strip *high_order = &s->work->high_order;
    const size_t cell = high_order->place[i];
    const double share = high_order->share[i], h = high_order->depth[i], g = s->with->gravity;
    const double rest =
        high_order->bow[i] -
        0.5 * (high_order->rise[OF_LEVEL][FRONT_FACE][i] * high_order->rise[OF_BED][BACK_FACE][i] -
               high_order->rise[OF_LEVEL][BACK_FACE][i] * high_order->rise[OF_BED][FRONT_FACE][i]);
    s->op->high_share[AXES * cell + axis] = share;
    UNROLLED for (int face = BACK_FACE; face < LINE_FACES; face++) {
        const size_t own = side_of(s->cells, cell, face == FRONT_FACE ? axis : axis + AXES);
        const double sign = face == FRONT_FACE ? 1 : -1,
                     bed_rise = high_order->rise[OF_BED][face][i];
        side_water w = water_at(s->op->water, own);
        w.depth += share * (h + (high_order->rise[OF_LEVEL][face][i] - bed_rise) - w.depth);
        w.bed_rise += share * (bed_rise - w.bed_rise);
        const double per_depth = sign / greater(TINY, w.depth);
        w.normal +=
            share *
            ((h * high_order->u[i] + high_order->rise[OF_NORMAL][face][i]) * per_depth - w.normal);
        w.tangential +=
            share * ((h * high_order->v[i] + high_order->rise[OF_TANGENTIAL][face][i]) * per_depth -
                     w.tangential);
        put_water(&s->op->water[own / LANES], own % LANES, w);
        *flux_at(s->op, own, NORMAL_FLUX) = level_force(g, h, w) + 0.5 * g * sign * share * rest;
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
