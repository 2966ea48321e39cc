/* The kernel for the links round the vertices of oblique banks. A link's water passes through the
 * faces between the cells of its layer, so it is limited and counted as any flux is. */
#ifndef SWI_OPERATOR_RASTER_LINKS_H
#define SWI_OPERATOR_RASTER_LINKS_H

#include "operator/raster/stages.h"
#include "physics/banks.h"

/* The four cells round a row's vertices, as seen from the vertices' indices, and the face after
 * each. Anticlockwise, those are crossed eastwards, northwards, westwards and southwards. Each list
 * goes round twice, so that it can be read from any corner. */
typedef struct {
    row_strips *cell[2 * CORNERS];
    face_fluxes *flux[2 * CORNERS];
    const double *step[2 * CORNERS];
    double sign[2 * CORNERS], length[2 * CORNERS];
} vertex_row;

INLINE vertex_row vertex_row_at(const row_sweep *s, int j) {
    row_strips *south = row_at(s, j - 1), *north = row_at(s, j);
    row_strips *const cell[] = {SHIFTED(south, -1), south, north, SHIFTED(north, -1)};
    vertex_row v;
    UNROLLED for (int k = 0; k < 2 * CORNERS; k++) {
        row_strips *owner = cell[k % CORNERS < 2 ? k % CORNERS + 1 : k % CORNERS];
        v.cell[k] = cell[k % CORNERS];
        v.flux[k] = &owner->flux[k % AXES];
        v.step[k] = owner->step[k % AXES];
        v.sign[k] = k % CORNERS < 2 ? 1 : -1;
        v.length[k] = v.sign[k] * s->length[k % AXES];
    }
    return v;
}

INLINE truth has_bit(truth bank, int bit) { return (bank & (int64_t)1 << bit) != 0; }

/* A double whose exponent is 52 has its last bits for a whole number. */
INLINE real byte_of(truth bank, int first_bit) {
    return (real)((bank >> first_bit & 255) | (truth)REAL(0x1p52)) - 0x1p52;
}

INLINE void list_vertices(const row_sweep *tile, const row_sweep *s, int j, const vertex_row *v) {
    const double *banks = (const double *)(s->banks + row_start(s, j));
    const real last = REAL(s->wraps[X] ? INFINITY : (double)(s->count[X] - 1 - s->origin));
    FOR_LISTED (i, &s->work->wet) {
        real depth[CORNERS], step[CORNERS];
        UNROLLED for (int k = 0; k < CORNERS; k++) depth[k] = load(v->cell[k]->midway.depth + i),
                                                   step[k] = load(v->step[k] + i);
        const truth is_bank =
            (bank_margin(depth[0], depth[1], depth[2], depth[3]) > 0) & (indices_from(i) <= last);
        if (!MAY_HOLD(is_bank)) continue;
        const truth both = (truth)field_at(tile, s, banks, i);
        const real deepest = greater(greater(depth[0], depth[1]), greater(depth[2], depth[3]));
        const truth has_step = greater(greater_size(step[0], step[1]),
                                       greater_size(step[2], step[3])) > BANK_STEP * deepest;
        UNROLLED for (int layer = 0; layer < LAYERS; layer++) {
            const truth bank = both >> BANK_BITS * layer;
            const unsigned lanes = lanes_where(is_bank & ((bank & 7 << BANK_CELLS) != 0) &
                                               (has_step | ((bank & 3 << BANK_WALL_BEFORE) != 0)));
            link_batch *b = &s->work->links[layer];
            store_packed(b->bank + b->vertices.count, lanes, (real)bank);
            store_packed(b->deepest + b->vertices.count, lanes, deepest);
            add_cells(&b->vertices, lanes, indices_from(i));
        }
    }
}

INLINE size_t first_corner(const link_batch *b, size_t k) {
    uint64_t bank = 0;
    memcpy(&bank, &b->bank[k], sizeof bank);
    return bank >> BANK_CORNER & (CORNERS - 1);
}

/* The layer lies in the corners from its first to `last` further on. */
INLINE void gather_links(const vertex_row *v, link_batch *b, size_t last) {
    for (size_t k = 0; k < b->vertices.count; k++) {
        const size_t i = (size_t)(int)b->vertices.index[k], first = first_corner(b, k);
        UNROLLED for (size_t n = 0; n < CORNERS; n++) {
            b->bed[n][k] = v->cell[first + n]->bed[i];
            if (n <= last) b->depth[n][k] = v->cell[first + n]->midway.depth[i];
        }
        FOR_WAYS (end) {
            const row_strips *cell = v->cell[first + (end ? last : 0)];
            const size_t face = first + (end ? last : CORNERS - 1);
            FOR_AXES (axis) b->velocity[end][axis][k] = cell->midway.velocity[axis][i];
            b->held[end][k] = cell->start.depth[i];
            b->step[end][k] = v->sign[face] * v->step[face][i];
        }
    }
}

INLINE void solve_links(const row_sweep *s, link_batch *b, size_t last) {
    for (size_t k = 0; k < b->vertices.count; k += REAL_LANES) {
        const truth bank = (truth)load(b->bank + k),
                    is_wall[] = {has_bit(bank, BANK_WALL_BEFORE), has_bit(bank, BANK_WALL_AFTER)};
        real bed[CORNERS], bottom = REAL(-INFINITY), thickness = REAL(INFINITY);
        UNROLLED for (size_t n = 0; n < CORNERS; n++) bed[n] = load(b->bed[n] + k);
        UNROLLED for (size_t n = 0; n <= last; n++) bottom = greater(bottom, bed[n]);
        UNROLLED for (size_t n = 0; n <= last; n++) thickness =
            lesser(thickness, (bed[n] - bottom) + load(b->depth[n] + k));
        bank_face faces[2];
        primitive ends[2];
        FOR_WAYS (end) {
            const size_t own = end ? last : 0, high = end ? last + 1 : CORNERS - 1;
            thickness = lesser(thickness, where(is_wall[end], INFINITY, bed[high] - bottom));
            faces[end] =
                (bank_face){where(is_wall[end], 1, (end ? 1.0 : -1.0) * load(b->step[end] + k)),
                            where(is_wall[end], 1, bed[high] - bed[own])};
            ends[end] = (primitive){load(b->depth[own] + k), load(b->velocity[end][X] + k),
                                    load(b->velocity[end][Y] + k)};
        }
        thickness = where(thickness < THINNEST_LAYER * load(b->deepest + k), 0, thickness);
        const real t[] = {128 - byte_of(bank, BANK_NORMAL + 8), byte_of(bank, BANK_NORMAL) - 128};
        const real scale =
            lacking_area(thickness, byte_of(bank, BANK_CELLS), t[X], t[Y], faces[0], faces[1]);
        bank_link link =
            link_along_bank(REAL(s->gravity), scale * t[X] * s->per_length[X],
                            scale * t[Y] * s->per_length[Y], ends[0], ends[1], bed[last] - bed[0]);
        const truth is_forward = link.flow > 0;
        if (s->base[0])
            link = limited_link(link, REAL(s->dt),
                                where(is_forward, load(b->held[0] + k), load(b->held[1] + k)));
        store(b->flow + k, link.flow);
        store(b->carried[X] + k, link.flow * where(is_forward, ends[0].u, ends[1].u));
        store(b->carried[Y] + k, link.flow * where(is_forward, ends[0].v, ends[1].v));
        store(b->force[X] + k, link.force_x * s->length[X]);
        store(b->force[Y] + k, link.force_y * s->length[Y]);
    }
}

/* A link passes as little as the faces that it crosses. Between two imposed faces it gives way to
 * the link along the levee. */
INLINE void throttle_links(const imposed_row *row, link_batch *b, size_t last) {
    const double *const weight[] = {row->weight[X][OTHER_ROW], row->weight[Y][THIS_ROW],
                                    row->weight[X][THIS_ROW], row->weight[Y][THIS_ROW] - 1};
    for (size_t k = 0; k < b->vertices.count; k++) {
        const size_t i = (size_t)(int)b->vertices.index[k], first = first_corner(b, k);
        const double before = weight[(first + CORNERS - 1) % CORNERS][i],
                     after = weight[(first + last) % CORNERS][i];
        double share = 1 - (before < after ? before : after);
        UNROLLED for (size_t n = 0; n < last; n++) share *= 1 - weight[(first + n) % CORNERS][i];
        b->flow[k] *= share;
        FOR_AXES (axis) b->carried[axis][k] *= share, b->force[axis][k] *= share;
    }
}

INLINE void scatter_links(const vertex_row *v, const link_batch *b, size_t last) {
    for (size_t k = 0; k < b->vertices.count; k++) {
        const size_t i = (size_t)(int)b->vertices.index[k], first = first_corner(b, k);
        FOR_WAYS (end)
            FOR_AXES (axis) v->cell[first + (end ? last : 0)]->force[axis][i] -= b->force[axis][k];
        UNROLLED for (size_t n = 0; n < last; n++) {
            const size_t face = first + n, axis = face % AXES;
            face_fluxes *flux = v->flux[face];
            flux->mass[i] += v->length[face] * b->flow[k];
            FOR_WAYS (way) flux->momentum[way][i] += v->length[face] * b->carried[axis][k];
            flux->tangential[i] += v->length[face] * b->carried[1 - axis][k];
        }
    }
}

ROW_KERNEL void link_banks(const row_sweep *tile, int j) {
    const row_sweep s = *tile;
    const vertex_row v = vertex_row_at(&s, j);
    link_batch *layers = s.work->links;
    layers[0].vertices.count = layers[1].vertices.count = 0;
    list_vertices(tile, &s, j, &v);
    UNROLLED for (size_t k = 0; k < LAYERS; k++) gather_links(&v, &layers[k], k + 1);
    UNROLLED for (size_t k = 0; k < LAYERS; k++) solve_links(&s, &layers[k], k + 1);
    if (s.work->marks)
        UNROLLED for (size_t k = 0; k < LAYERS; k++)
            throttle_links(imposed_in(&s), &layers[k], k + 1);
    UNROLLED for (size_t k = 0; k < LAYERS; k++) scatter_links(&v, &layers[k], k + 1);
}

#endif
