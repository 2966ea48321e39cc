/* Lays out what structures impose on a row, for either way of sweeping to blend with its fluxes.
 * The links along levees use the water at the start of the sweep, which both ways have by then. */
#include "operator/raster/pipeline.h"
#include "physics/banks.h"

/* The row to the south, and the one in hand. */
typedef struct {
    const double *depth[2], *velocity[AXES][2], *bed[2];
    face_fluxes *south; /* across x; they have been blended already */
} row_pair;

static void lay_weights(const pipeline *p, int axis, int j, double *weight) {
    const imposed_flux *all = p->imposed->set->imposed;
    FOR_PLACES (at, places_in(p->imposed, axis, j, p->tile.across))
        weight[at.first->index] = all[at.first->item].weight;
}

/* A northern face's tangent points west. A face has one tangential flux, so the second cell gets
 * the rest of its own by its face across the other axis. */
INLINE void lay_fluxes(const pipeline *p, int axis, int j, imposed_row *row) {
    const imposed_flux *all = p->imposed->set->imposed;
    face_fluxes *added = &row->added[axis];
    const double turn = axis == X ? 1 : -1,
                 aspect = p->rows.per_length[axis] * p->rows.length[1 - axis];
    FOR_PLACES (at, places_in(p->imposed, axis, j, p->tile.across)) {
        const size_t i = at.first->index;
        const imposed_flux f = all[at.first->item];
        if (f.weight == 0) continue;
        row->weight[axis][THIS_ROW][i] = f.weight;
        added->mass[i] = f.weight * f.mass;
        added->tangential[i] = f.weight * (turn * f.tangential[LEFT]);
        added->momentum[LEFT][i] = f.weight * f.momentum[LEFT];
        added->momentum[RIGHT][i] += f.weight * f.momentum[RIGHT];
        row->added[1 - axis].momentum[RIGHT][i] +=
            f.weight * (turn * aspect) * (f.tangential[RIGHT] - f.tangential[LEFT]);
    }
}

/* Corners go anticlockwise from the south-west, and each face comes after its corner. */
INLINE int row_of_corner(int corner) { return corner % CORNERS >= 2; }
INLINE size_t index_of_corner(int corner, size_t i) { return i - ((corner + 1) % CORNERS < 2); }
INLINE bool runs_ahead(int face) { return face % CORNERS < 2; }

INLINE face_fluxes *face_round(const row_pair *r, imposed_row *row, int face, size_t i) {
    return SHIFTED(face % CORNERS == 0 ? r->south : &row->added[face % AXES],
                   i - (face % CORNERS == 3));
}

/* A cell's force joins its own flux of momentum at one of its faces. */
INLINE void push_cell(const row_sweep *s, face_fluxes *f, int face, bool is_left, bank_link link) {
    const double force = s->length[face % AXES] * (face % AXES == X ? link.force_x : link.force_y);
    f->momentum[is_left ? LEFT : RIGHT][0] += is_left ? -force : force;
}

INLINE void add_link(const row_sweep *s, const row_pair *r, imposed_row *row, const double *area,
                     double weight, size_t i, int first, int last) {
    double bed[CORNERS], depth[CORNERS];
    UNROLLED for (int n = 0; n <= last; n++) {
        bed[n] = r->bed[row_of_corner(first + n)][index_of_corner(first + n, i)];
        depth[n] = r->depth[row_of_corner(first + n)][index_of_corner(first + n, i)];
    }
    double bottom = bed[0], deepest = depth[0];
    UNROLLED for (int n = 1; n <= last; n++) bottom = greater(bottom, bed[n]),
                                             deepest = greater(deepest, depth[n]);
    double thickness = (bed[0] - bottom) + depth[0];
    UNROLLED for (int n = 1; n <= last; n++) thickness =
        lesser(thickness, (bed[n] - bottom) + depth[n]);
    if (deepest < SHALLOWEST_BANK || thickness < THINNEST_LAYER * deepest) return;

    primitive ends[2];
    UNROLLED for (int end = 0; end < 2; end++) {
        const int corner = first + end * last, j = row_of_corner(corner);
        const size_t own = index_of_corner(corner, i);
        ends[end] = (primitive){r->depth[j][own], r->velocity[X][j][own], r->velocity[Y][j][own]};
    }
    thickness *= weight;
    bank_link link = link_along_bank(s->gravity, thickness * area[X], thickness * area[Y], ends[0],
                                     ends[1], bed[last] - bed[0]);
    const primitive giver = link.flow > 0 ? ends[0] : ends[1];
    if (s->base[0]) link = limited_link(link, s->dt, giver.depth);

    UNROLLED for (int face = first; face < first + last; face++) {
        face_fluxes *f = face_round(r, row, face, i);
        const double mass = (runs_ahead(face) ? 1 : -1) * s->length[face % AXES] * link.flow;
        const primitive w = face % AXES == X ? giver : transposed(giver);
        f->mass[0] += mass;
        f->tangential[0] += mass * w.v;
        f->momentum[LEFT][0] += mass * w.u;
        f->momentum[RIGHT][0] += mass * w.u;
    }
    UNROLLED for (int end = 0; end < 2; end++) {
        const int after = first + end * last, before = after + CORNERS - 1;
        push_cell(s, face_round(r, row, after, i), after, runs_ahead(after), link);
        push_cell(s, face_round(r, row, before, i), before, !runs_ahead(before), link);
    }
}

/* Each shape of link has its own copy of the code, in which every offset is a constant. */
INLINE void add_link_from(const row_sweep *s, const row_pair *r, imposed_row *row,
                          const levee_link *link, double weight, size_t i, int last) {
    switch (link->first) {
    case 0: add_link(s, r, row, link->area, weight, i, 0, last); break;
    case 1: add_link(s, r, row, link->area, weight, i, 1, last); break;
    case 2: add_link(s, r, row, link->area, weight, i, 2, last); break;
    default: add_link(s, r, row, link->area, weight, i, 3, last);
    }
}

static void add_links(const pipeline *p, int j, const row_pair *r) {
    const imposed_flux *all = p->imposed->set->imposed;
    imposed_row *row = imposed_in(&p->rows);
    FOR_PLACES (at, places_in(p->imposed, LINKS, j, p->tile.across)) {
        const size_t i = at.first->index;
        const levee_link *link = &p->imposed->links[at.first->item];
        const double weight = lesser(all[link->ends[0]].weight, all[link->ends[1]].weight);
        if (weight == 0) continue;
        if (link->last == 1) add_link_from(&p->rows, r, row, link, weight, i, 1);
        else add_link_from(&p->rows, r, row, link, weight, i, 2);
    }
}

enum { PLACES_AHEAD = 128 };

/* A row's kernels leave time for what the next rows will read to come from memory. */
INLINE void fetch_ahead(const imposed_map *map, int j, size_t across) {
    if (j + 3 + ROW_HALO >= (int)map->rows) return;
    __builtin_prefetch(map->marks + imposed_strip(map, j + 3, across));
    __builtin_prefetch(map->first + KINDS_OF_PLACE * imposed_strip(map, j + 3, across) +
                       2 * KINDS_OF_PLACE);
    for (int axis = X; axis < AXES; axis++)
        FOR_PLACES (at, places_in(map, axis, j + 1 + axis, across)) {
            __builtin_prefetch(at.first + PLACES_AHEAD);
            __builtin_prefetch(&map->set->imposed[at.first->item]);
            __builtin_prefetch(&map->set->imposed[at.first->item].momentum[RIGHT]);
            __builtin_prefetch(&map->set->flow[at.first->item], 1);
        }
    FOR_PLACES (at, places_in(map, LINKS, j + 1, across)) {
        __builtin_prefetch(at.first + PLACES_AHEAD);
        __builtin_prefetch(&map->links[at.first->item]);
    }
}

/* A window's halo lies in the blocks beside it. */
static bool is_imposed_on(const pipeline *p, int j, blocks set) {
    return marks_in(p->imposed, j, p->tile.across) &
           (set | set << 1 | set >> 63 | set >> 1 | set << 63);
}

static void lay_row(const pipeline *p, int j, const row_pair *r) {
    imposed_row *row = imposed_in(&p->rows);
    p->rows.work->marks = marks_in(p->imposed, j, p->tile.across);
    lay_fluxes(p, X, j, row);
    lay_fluxes(p, Y, j, row);
    lay_weights(p, Y, j + 1, row->weight[Y][OTHER_ROW]);
    add_links(p, j, r);
    fetch_ahead(p->imposed, j, p->tile.across);
}

void swi_impose_on_staged_row(const pipeline *p, int j, blocks set) {
    if (!is_imposed_on(p, j, set)) return;
    row_strips *south = row_at(&p->rows, j - 1), *here = row_at(&p->rows, j);
    lay_row(p, j,
            &(row_pair){{south->start.depth, here->start.depth},
                        {{south->start.velocity[X], here->start.velocity[X]},
                         {south->start.velocity[Y], here->start.velocity[Y]}},
                        {south->bed, here->bed},
                        &south->flux[X]});
    lay_weights(p, X, j - 1, imposed_in(&p->rows)->weight[X][OTHER_ROW]);
}

void swi_impose_on_passed_row(const pipeline *p, int j, blocks set) {
    if (j < 1 || !is_imposed_on(p, j, set)) return;
    pass_rows *rows = rows_of_pass(&p->rows);
    strip *south = rows->start[(j - 1) % 3], *here = rows->start[j % 3];
    lay_row(p, j,
            &(row_pair){{south[0], here[0]},
                        {{south[1], here[1]}, {south[2], here[2]}},
                        {south[3], here[3]},
                        &rows->flux[j & 1][X]});
}
