/* The second phase: a slope towards each side, the predictor, and the water at the sides. */
#include "core/error.h"
#include "operator/polygons/sweep.h"
#include "operator/predict.h"

enum { DEPTHS, PER_DEPTHS, HALFWAY, PREDICTOR_WORK = HALFWAY + 3 };

/* Up to BLOCK_CELLS cells. The sides of those that are touched follow one another in the batch. */
typedef struct {
    size_t first, end;
    strip *slope;
    double *h, *u, *v; /* from which the sides' water is made, from the first cell on */
} block;

static bool touch(const polygon_strip *s, size_t cell) {
    const uint8_t *is_live = s->op->is_live;
    const side_link *links = s->cells->links;
    bool is_touched = is_live[cell];
    for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1] && !is_touched;
         k++)
        is_touched = links[k].neighbour != NONE && is_live[links[k].neighbour];
    s->op->is_touched[cell] = is_touched;
    return is_touched;
}

INLINE void put_blend(const blend *mix, const jump *jumps, const side_link *link, strip *to,
                      size_t i) {
    const jump *a = &jumps[mix->side[0]], *b = &jumps[mix->side[1]];
    double sum[VARIABLES];
    UNROLLED for (size_t n = 0; n < VARIABLES; n++) sum[n] =
        mix->weight[0] * a->of[n] + mix->weight[1] * b->of[n];
    to[DEPTH][i] = sum[DEPTH];
    to[LEVEL][i] = sum[LEVEL];
    to[VELOCITY_X][i] = sum[VELOCITY_X] * link->normal_x + sum[VELOCITY_Y] * link->normal_y;
    to[VELOCITY_Y][i] = sum[VELOCITY_Y] * link->normal_x - sum[VELOCITY_X] * link->normal_y;
}

/* Velocities are limited in each side's frame, so that turning the mesh changes nothing. */
static size_t gather_lines(const polygon_strip *s, const block *b) {
    polygon_workspace *work = s->work;
    const cell_values *start = s->op->start;
    size_t i = 0;
    for (size_t cell = b->first; cell < b->end; cell++) {
        if (!s->op->is_touched[cell]) continue;
        const side_link *links = s->cells->links + s->cells->first_side[cell];
        const side_line *lines = s->cells->lines + s->cells->first_side[cell];
        const size_t count = side_count(s->cells, cell);
        const double depth = start[cell].depth, per_depth = depth > 0 ? 1 / depth : 0;
        jump jumps[MOST_SIDES];
        for (size_t k = 0; k < count; k++)
            jumps[k] = links[k].neighbour == NONE
                           ? swi_jump_beyond(s, cell, &links[k])
                           : jump_between(&start[cell], &start[links[k].neighbour]);
        for (size_t k = 0; k < count; k++, i++) {
            put_blend(&lines[k].behind, jumps, &links[k], work->behind, i);
            put_blend(&lines[k].ahead, jumps, &links[k], work->ahead, i);
            work->scratch[DEPTHS][i] = depth;
            work->scratch[PER_DEPTHS][i] = per_depth;
        }
    }
    return i;
}

/* Shrinks the rises or the falls until they sum to zero (Cockburn and Shu 1998). */
INLINE void balance_slopes(double *slope) {
    double up = 0, down = 0;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        up += greater(0, slope[k]);
        down -= lesser(0, slope[k]);
    }
    const double kept = lesser(up, down) / greater(TINY, greater(up, down));
    UNROLLED for (size_t k = 0; k < 3; k++) slope[k] *= (up - down) * slope[k] > 0 ? kept : 1;
}

INLINE void balance_velocities(const side_link *links, double *normal, double *tangential) {
    double u = 0, v = 0;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        u += (1.0 / 3) * (normal[k] * links[k].normal_x - tangential[k] * links[k].normal_y);
        v += (1.0 / 3) * (normal[k] * links[k].normal_y + tangential[k] * links[k].normal_x);
    }
    UNROLLED for (size_t k = 0; k < 3; k++) {
        normal[k] -= u * links[k].normal_x + v * links[k].normal_y;
        tangential[k] -= v * links[k].normal_x - u * links[k].normal_y;
    }
}

/* A triangle's three slopes must make one plane, or they would steepen a chequered ripple. */
static void make_planes(const polygon_strip *s, const block *b) {
    for (size_t cell = b->first, i = 0; cell < b->end; cell++) {
        if (!s->op->is_touched[cell]) continue;
        if (side_count(s->cells, cell) == 3) {
            balance_slopes(b->slope[DEPTH] + i);
            balance_slopes(b->slope[LEVEL] + i);
            balance_velocities(s->cells->links + s->cells->first_side[cell],
                               b->slope[VELOCITY_X] + i, b->slope[VELOCITY_Y] + i);
        }
        i += side_count(s->cells, cell);
    }
}

static swe_status find_slopes(const polygon_strip *s, const block *b) {
    polygon_workspace *work = s->work;
    const size_t count = gather_lines(s, b);
    const slope_stencil stencil = {.count = (count + LANES - 1) / LANES * LANES,
                                   .depth = work->scratch[DEPTHS],
                                   .per_depth = work->scratch[PER_DEPTHS],
                                   .behind = work->behind,
                                   .ahead = work->ahead};
    const bool linear = s->op->linear;
    const slopes found = {linear ? work->upper : work->lower, work->upper,
                          linear ? work->upper : work->mean};
    return count > 0 ? swi_find_slopes(s->with, &stencil, &found) : SWE_OK;
}

/* h_t = −∇·(h u) and u_t = −(u·∇) u − g ∇η, with each gradient as Σ L n δ / A over the sides. */
static void carry_on(const polygon_strip *s, const block *b) {
    const double g = s->with->gravity;
    for (size_t cell = b->first, i = 0; cell < b->end; cell++) {
        if (!s->op->is_touched[cell]) continue;
        const cell_values own = s->op->start[cell];
        const side_link *link = s->cells->links + s->cells->first_side[cell];
        double h = 0, u = 0, v = 0;
        for (size_t k = side_count(s->cells, cell); k > 0; k--, link++, i++) {
            const double nx = link->normal_x, ny = link->normal_y,
                         outward = own.u * nx + own.v * ny;
            const double normal = outward * b->slope[VELOCITY_X][i] + g * b->slope[LEVEL][i],
                         tangential = outward * b->slope[VELOCITY_Y][i];
            h +=
                link->length * (outward * b->slope[DEPTH][i] + own.depth * b->slope[VELOCITY_X][i]);
            u += link->length * (normal * nx - tangential * ny);
            v += link->length * (normal * ny + tangential * nx);
        }
        /* Half the step, and half of each slope. */
        const double ratio = 0.25 * s->job->dt * s->cells->per_area[cell];
        b->h[cell - b->first] -= ratio * h;
        b->u[cell - b->first] -= ratio * u;
        b->v[cell - b->first] -= ratio * v;
    }
}

static swe_status predict(const polygon_strip *s, const block *b) {
    const polygon_operator *op = s->op;
    const size_t first = b->first, count = b->end - first;
    carry_on(s, b);
    prediction cells = {.start = {count, s->work->cell, op->midway_depth + first,
                                  op->midway_u + first, op->midway_v + first},
                        .h = b->h,
                        .u = b->u,
                        .v = b->v,
                        .work = s->work->scratch + PREDICTOR_WORK};
    if (s->with->scheme->source_count > 0) swi_list_host_cells(s, first, count);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (s->job->exchanges[k].field) cells.exchanged[k] = s->job->exchanges[k].field + first;
    if (s->job->friction != NO_FRICTION) cells.roughness = s->with->roughness + first;
    return swi_predict_within_cells(s->job, &cells);
}

/* Dry ground must not seem to dip below the water across a side, or a lake would run onto it. */
static double rise_of_dry_ground(const polygon_strip *s, size_t cell, const side_link *link,
                                 double rise) {
    if (link->neighbour == NONE) return rise;
    return minmod(rise,
                  jump_between(&s->op->start[cell], &s->op->start[link->neighbour]).of[LEVEL]);
}

/* A side's flux starts as the force of the level's rise towards it. With the mean of the two depths
 * that is, on a flat bed, just their difference in pressure. */
static void extend(const polygon_strip *s, const block *b) {
    side_water *at_sides = s->op->on_prediction ? s->op->predicted_water : s->op->water;
    const double g = s->with->gravity;
    for (size_t cell = b->first, i = 0; cell < b->end; cell++) {
        if (!s->op->is_touched[cell]) continue;
        const double h = greater(0, b->h[cell - b->first]), u = b->u[cell - b->first],
                     v = b->v[cell - b->first];
        const bool is_dry = s->op->start[cell].depth == 0;
        for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++, i++) {
            const side_link *link = &s->cells->links[k];
            double rise = 0.5 * b->slope[LEVEL][i];
            if (is_dry) rise = rise_of_dry_ground(s, cell, link, rise);
            const double deeper = 0.5 * b->slope[DEPTH][i], depth = greater(0, h + deeper);
            at_sides[k] = (side_water){
                depth, (u * link->normal_x + v * link->normal_y) + 0.5 * b->slope[VELOCITY_X][i],
                (v * link->normal_x - u * link->normal_y) + 0.5 * b->slope[VELOCITY_Y][i],
                rise - deeper};
            rise += depth - (h + deeper);
            s->op->flux[k] = (side_flux){{[NORMAL_FLUX] = 0.5 * g * (h + depth) * rise}};
        }
    }
}

/* After a pass over the predicted water, `midway` becomes the mean of that and the start. */
static void keep_midway(const polygon_strip *s, const block *b) {
    double *midway[] = {s->op->midway_depth, s->op->midway_u, s->op->midway_v};
    const double *own[] = {b->h, b->u, b->v};
    const bool is_mean = s->job->mode == SWEEP_SPLIT && !s->op->on_prediction;
    for (size_t n = 0; n < 3; n++)
        for (size_t cell = b->first; cell < b->end; cell++) {
            const double value = own[n][cell - b->first];
            midway[n][cell] = is_mean ? 0.5 * (midway[n][cell] + value) : value;
        }
}

static swe_status reconstruct_block(const polygon_strip *s, const block *b) {
    TRY(find_slopes(s, b));
    make_planes(s, b);
    for (size_t cell = b->first; cell < b->end; cell++) {
        b->h[cell - b->first] = s->op->start[cell].depth;
        b->u[cell - b->first] = s->op->start[cell].u;
        b->v[cell - b->first] = s->op->start[cell].v;
    }
    keep_midway(s, b);
    if (s->job->mode == SWEEP_PREDICTED) {
        TRY(predict(s, b));
        keep_midway(s, b);
    }
    extend(s, b);
    return SWE_OK;
}

swe_status swi_polygons_reconstruct(const polygon_strip *s) {
    span touched = s->job->base->used[s->index];
    for (size_t cell = s->first; cell < s->end; cell++)
        if (touch(s, cell)) touched = hull(touched, (span){(int)cell, (int)cell + 1});
    s->state->touched = touched;

    strip *halfway = s->work->scratch + HALFWAY;
    for (int first = touched.from; first < touched.to; first += BLOCK_CELLS) {
        const span cells = overlap(touched, (span){first, first + BLOCK_CELLS});
        TRY(reconstruct_block(s, &(block){(size_t)cells.from, (size_t)cells.to, s->work->upper,
                                          halfway[0], halfway[1], halfway[2]}));
    }
    return SWE_OK;
}
