/* Keeps the last film of water in a cell from racing. */
#include "operator/polygons/sweep.h"

static double invariant_of(primitive w, double g) {
    return sqrt(w.u * w.u + w.v * w.v) + 2 * sqrt(g * w.depth);
}

/* By may_outrun()'s law. A boundary may bring water of any speed. */
static void restrain(const polygon_strip *s, size_t cell) {
    const face_run outer = faces_of(&s->cells->outer, cell, cell + LANES);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (face->cell == cell && condition_at(s, face)) return;
    const primitive own = start_of(s->op, cell);
    const double g = s->with->gravity;
    double *const *of = s->job->to->water.of;
    const double depth = greater(0, of[MASS][cell]);
    double fastest = invariant_of(own, g) - 2 * sqrt(g * lesser(depth, own.depth)), fall = 0;
    for (size_t k = 0; k < s->cells->slots_in_pack; k++) {
        const side_link link = link_at(s->cells, side_of(s->cells, cell, k));
        if (link.twin == NONE) continue;
        fastest = greater(fastest, invariant_of(start_of(s->op, link.neighbour), g));
        fall += link.length * fabs(s->cells->bed[link.neighbour] - s->cells->bed[cell]);
    }
    const double qx = of[MOMENTUM_X][cell], qy = of[MOMENTUM_Y][cell];
    const double most = depth * (fastest + g * fall * s->cells->per_area[cell] * s->job->dt);
    const double kept = lesser(1, most / greater(TINY, sqrt(qx * qx + qy * qy)));
    of[MOMENTUM_X][cell] = kept * qx;
    of[MOMENTUM_Y][cell] = kept * qy;
}

/* A cell's `spare` depth is below zero if it has nearly emptied, or may be too fast. */
KERNEL(find_films, (const polygon_strip *s, size_t first, size_t count, double *spare, bool *any),
       (s, first, count, spare, any)) {
    double *const *of = s->job->to->water.of;
    const double *h = of[MASS] + first, *qx = of[MOMENTUM_X] + first, *qy = of[MOMENTUM_Y] + first;
    const double *base = s->job->base->water.of[MASS] + first, g = s->with->gravity;
    const cell_arrays own = s->op->start;
    int64_t found = 0;
    FOR_EACH (i, count) {
        const double depth = own.depth[first + i], u = own.u[first + i], v = own.v[first + i];
        const bool is_fast =
            may_outrun(g, depth, u * u + v * v, h[i], qx[i] * qx[i] + qy[i] * qy[i]);
        spare[i] = (is_fast ? -1 : h[i]) - NEARLY_EMPTY * greater(base[i], depth);
        found |= spare[i] < 0;
    }
    *any = found != 0;
}

static void calm(const polygon_strip *s, size_t cell) {
    double *const *of = s->job->to->water.of;
    const primitive own = start_of(s->op, cell);
    const double h = of[MASS][cell], old = greater(s->job->base->water.of[MASS][cell], own.depth);
    double qx = of[MOMENTUM_X][cell], qy = of[MOMENTUM_Y][cell];
    if (h < NEARLY_EMPTY * old) {
        of[MOMENTUM_X][cell] = qx = momentum_of_last_drop(old, own.u, h, qx);
        of[MOMENTUM_Y][cell] = qy = momentum_of_last_drop(old, own.v, h, qy);
    }
    if (may_outrun(s->with->gravity, own.depth, own.u * own.u + own.v * own.v, h,
                   qx * qx + qy * qy))
        restrain(s, cell);
}

void swi_calm_polygon_films(const polygon_strip *s, size_t first, size_t count) {
    double *spare = s->work->scratch[0];
    bool has_films = false;
    find_films(s->with->isa, s, first, count, spare, &has_films);
    for (size_t i = 0; has_films && i < count; i++)
        if (spare[i] < 0) calm(s, first + i);
}
