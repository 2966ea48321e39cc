/* The fluxes through faces and links: one Riemann problem for the pools' whole sections, and the
 * sheets' outflows. */
#ifndef SWI_OPERATOR_SUBGRID_FLUXES_H
#define SWI_OPERATOR_SUBGRID_FLUXES_H

#include "operator/subgrid/rows.h"
#include "physics/fluxes.h"

/* A vector of faces. `half` leads from the first cell's centre to the face. */
typedef struct {
    int axis; /* AXES for links */
    size_t slot;
    indices place[2];
    real half[AXES], normal[AXES], per_distance;
    double per_length; /* the length to which its table refers, over a cell's area */
} face_view;

INLINE face_view faces_before(const subgrid_arrays *a, size_t place, int axis) {
    return (face_view){axis,
                       axis * a->places + place,
                       {in_order(place - (axis == X ? 1 : a->stride)), in_order(place)},
                       {REAL(0.5 * a->length[X]), REAL(0.5 * a->length[Y])},
                       {REAL(axis == X ? 1.0 : 0.0), REAL(axis == Y ? 1.0 : 0.0)},
                       REAL(1 / a->length[axis]),
                       1 / a->length[axis]};
}

/* A cell's slopes hold only as far as its own edge. */
INLINE face_view links_from(const subgrid_arrays *a, size_t link) {
    const real to[] = {load(a->link_to[X] + link), load(a->link_to[Y] + link)},
               per = load(a->link_per_distance + link);
    return (face_view){AXES,
                       AXES * a->places + link,
                       {listed(a->link_place[0] + link), listed(a->link_place[1] + link)},
                       {0.5 * clamp(to[X], -a->length[X], a->length[X]),
                        0.5 * clamp(to[Y], -a->length[Y], a->length[Y])},
                       {to[X] * per, to[Y] * per},
                       per,
                       1 / a->length[X]};
}

/* Runs a statement with `faces` as each vector of a row's faces and links. */
#define FOR_FACES(a, row, ...)                                                                     \
    do {                                                                                           \
        FOR_SWEPT(a, row, block)                                                                   \
        FOR_VECTORS (block, place) UNROLLED for (int axis = X; axis < AXES; axis++) {              \
                const face_view faces = faces_before(a, place, axis);                              \
                __VA_ARGS__;                                                                       \
            }                                                                                      \
        for (size_t link = (a)->first_link[row];                                                   \
             (a)->swept_count[row] > 0 && link < (a)->first_link[(row) + 1]; link += REAL_LANES) { \
            const face_view faces = links_from(a, link);                                           \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

/* A value of the cell on side k, carried out to the face by its slopes. */
INLINE real at_face(face_view f, int k, const double *centre, double *const slope[AXES]) {
    const real rise = f.axis < AXES ? f.half[f.axis] * fetch(slope[f.axis], f.place[k])
                                    : f.half[X] * fetch(slope[X], f.place[k]) +
                                          f.half[Y] * fetch(slope[Y], f.place[k]);
    return k ? fetch(centre, f.place[k]) - rise : fetch(centre, f.place[k]) + rise;
}

INLINE real normal_part(face_view f, const real of[AXES]) {
    return f.axis < AXES ? of[f.axis] : of[X] * f.normal[X] + of[Y] * f.normal[Y];
}

INLINE void close_faces(const subgrid_arrays *a, size_t slot) {
    double *const by_side[] = {a->thrust, a->stiffness, a->sweep_rate};
    store(a->flow + slot, REAL(0));
    store(a->least_area + slot, REAL(0));
    UNROLLED for (int n = 0; n < 6; n++) store(by_side[n / 2] + n % 2 * a->slots + slot, REAL(0));
}

/* Returns the share of a face's water that is a sheet, and the flow that it would give by itself.
 */
INLINE real sheets_at(const subgrid_arrays *a, face_view f, const real head[2], const side at[2],
                      real *flow) {
    const real weighted =
        head[0] * fetch(a->sheet, f.place[0]) + head[1] * fetch(a->sheet, f.place[1]);
    *flow = REAL(0);
    if (!MAY_HOLD(weighted > 0)) return REAL(0);
    real out[2];
    UNROLLED for (int k = 0; k < 2; k++) out[k] =
        sheet_outflow(fetch(a->mass, f.place[k]), head[k], fetch(a->depth, f.place[k]),
                      k ? -at[k].u : at[k].u, f.per_distance);
    *flow = out[0] - out[1];
    return weighted / greater(TINY, head[0] + head[1]);
}

/* Returns the share of a face's water that spills over a bank, and the flow that it would give by
 * itself, with that flow's stiffness. */
INLINE real spill_at(const subgrid_sweep *s, face_view f, const real head[2], const side at[2],
                     const real width[2], real *flow, real *stiffness) {
    const subgrid_arrays *a = &s->at;
    const real bank = load(a->bank + f.slot);
    *flow = *stiffness = REAL(0);
    if (!MAY_HOLD(bank > 0)) return REAL(0);
    const real drop = head[0] - head[1],
               depth = greater(fetch(a->depth, f.place[0]), fetch(a->depth, f.place[1]));
    const real free = load(a->crest_share + f.slot) *
                      flow_over_bank(REAL(s->g), where(drop > 0, at[0].area, at[1].area),
                                     where(drop > 0, width[0], width[1]), fabs(drop));
    const real wet = greater(fetch(a->wet, f.place[0]), fetch(a->wet, f.place[1])),
               reach = lesser(f.per_length,
                              greater(f.per_length * wet, 2 * greater(width[0], width[1])));
    *stiffness =
        lesser(free / greater(TINY, fabs(drop)), STIFFEST_SPILL * reach * sqrt(s->g * depth));
    *flow = *stiffness * drop;
    return spilling_share(greater(head[0], head[1]), bank);
}

INLINE void solve_faces(const subgrid_sweep *s, face_view f) {
    const subgrid_arrays *a = &s->at;
    const real sill = load(a->sill + f.slot);
    const real flat[] = {fetch(a->level, f.place[0]), fetch(a->level, f.place[1])},
               head[] = {greater(0, flat[0] - sill), greater(0, flat[1] - sill)};
    const truth is_open = greater(head[0], head[1]) > DRY_DEPTH;
    if (!MAY_HOLD(is_open)) {
        close_faces(a, f.slot);
        return;
    }
    real level[2], velocity[2][AXES], width[2];
    side at[2];
    UNROLLED for (int k = 0; k < 2; k++) {
        const truth is_wet = is_open & (fetch(a->depth, f.place[k]) > 0);
        level[k] = where(is_wet, at_face(f, k, a->midway_level, a->level_slope), flat[k]);
        const wetted_section w = wet_faces(s, f.slot, where(is_wet, level[k] - sill, 0));
        UNROLLED for (int axis = X; axis < AXES; axis++) velocity[k][axis] =
            where(is_wet, at_face(f, k, a->midway[axis], a->velocity_slope[axis]), 0);
        const real area = f.per_length * w.area;
        width[k] = f.per_length * w.width;
        at[k] = (side){area, normal_part(f, velocity[k]), REAL(0), (s->g * f.per_length) * w.moment,
                       sqrt(s->g * area / greater(TINY, width[k]))};
    }
    const face_flux pooled = hllc(at[0], at[1], true);
    real running, spilling, spill_stiffness;
    const real sheet = sheets_at(a, f, head, at, &running), standing = where(is_open, 1 - sheet, 0),
               spill = standing * spill_at(s, f, head, at, width, &spilling, &spill_stiffness),
               pool = standing - spill;
    const real flow = where(is_open, pool * pooled.mass + sheet * running + spill * spilling, 0);
    const real carried[] = {where(flow > 0, velocity[0][X], velocity[1][X]),
                            where(flow > 0, velocity[0][Y], velocity[1][Y])};
    store(a->flow + f.slot, flow);
    store(a->carried[X] + f.slot, carried[X]);
    store(a->carried[Y] + f.slot, carried[Y]);
    store(a->least_area + f.slot, pool * lesser(at[0].area, at[1].area));

    const real momentum = pooled.momentum - pooled.mass * normal_part(f, carried),
               wave_speed = (presence_of_pool(standing) - spill) *
                            (greater(at[0].c, at[1].c) + greater_size(at[0].u, at[1].u)),
               higher = level[0] - level[1],
               width_between = lesser(greater(width[0], width[1]),
                                      fabs(at[0].area - at[1].area) / greater(TINY, fabs(higher)));
    UNROLLED for (int k = 0; k < 2; k++) {
        const size_t own = f.slot + k * a->slots;
        store(a->thrust + own, pool * (momentum - at[k].pressure));
        store(a->stiffness + own,
              stiffness_of(width[k], width_between, k ? -higher : higher, wave_speed) +
                  spill * spill_stiffness);
        store(a->sweep_rate + own, 0.5 * pool * at[k].area * at[k].c);
    }
}

PHASE find_fluxes(const subgrid_sweep *s, size_t row, row_findings *found) {
    (void)found;
    FOR_FACES(&s->at, row, solve_faces(s, faces));
}

#endif
