/* Lays a channel's arrays out in one block of memory, and keeps its copies of the tables' rows. */
#include "operator/channel/arrays.h"

#include "core/kernel.h"

static void cache_row(const row_cache *c, size_t cell, size_t row) {
    const section *table = table_of(c, cell);
    const section_row *r = &table->rows[row];
    c->row[cell] = (uint32_t)row;
    c->next_start[cell] = row + 1 < table->count ? start_of_row(r + 1, c->by_area) : INFINITY;
    c->depth[cell] = r->depth;
    c->width[cell] = r->width;
    c->widening[cell] = r->widening;
    c->area[cell] = r->area;
    c->moment[cell] = r->moment;
    if (c->momentum_area) {
        c->momentum_area[cell] = r->momentum_area;
        c->momentum_width[cell] = r->momentum_width;
    }
    if (!c->by_area) return;
    c->perimeter[cell] = r->perimeter;
    c->lengthening[cell] = r->lengthening;
    c->least_carrying[cell] = r->least_carrying;
}

/* The cells that have left their rows are found as the bits of a word. */
KERNEL(follow, (const row_cache *c, size_t first, size_t count, const double *values),
       (c, first, count, values)) {
    enum { WORD = 64 };
    const double *start = (c->by_area ? c->area : c->depth) + first, *next = c->next_start + first;
    for (size_t from = 0; from < count; from += WORD) {
        uint64_t moved = 0;
        FOR_EACH (k, count - from < WORD ? count - from : WORD) {
            const size_t i = from + k;
            moved |= (uint64_t)((values[i] < start[i]) | (values[i] >= next[i])) << k;
        }
        for (; moved != 0; moved &= moved - 1) {
            const size_t i = from + (size_t)__builtin_ctzll(moved), cell = first + i;
            cache_row(c, cell, row_near(table_of(c, cell), values[i], c->by_area, c->row[cell]));
        }
    }
}

void swi_follow_rows(int32_t isa, const row_cache *c, size_t first, size_t count,
                     const double *values) {
    if (!c->is_fixed) follow(isa, c, first, count, values);
}

typedef struct {
    const channel *channel;
    double *block; /* NULL while the arrays are only counted */
    size_t stride, taken;
    const row_cache *shared[PLACES]; /* if the tables have one row each, a place needs one copy */
    bool is_fixed, is_compound;
} layout;

/* For items no larger than a double. */
static void *take(layout *l) {
    const size_t start = LANES + l->stride * l->taken++;
    return l->block ? l->block + start : NULL;
}

#define TAKE(l, ...) take_each(l, (double **const[]){__VA_ARGS__, NULL})
static void take_each(layout *l, double **const *arrays) {
    for (; *arrays; arrays++) **arrays = take(l);
}

static void take_water(layout *l, reach_water *w) {
    TAKE(l, &w->depth, &w->area, &w->width, &w->velocity, &w->discharge);
}

static void take_end(layout *l, end_water *w) { TAKE(l, &w->depth, &w->velocity, &w->bed_rise); }

enum { PLAIN = 0, BY_AREA = 1, WITH_PROFILE = 2 };

static void take_rows(layout *l, int place, int needs, row_cache *c) {
    const bool by_area = needs & BY_AREA;
    if (l->is_fixed && l->shared[place]) {
        *c = *l->shared[place];
        return;
    }
    l->shared[place] = c;
    *c = (row_cache){l->channel->cells, place, by_area, l->is_fixed, .row = take(l)};
    TAKE(l, &c->next_start, &c->depth, &c->width, &c->widening, &c->area, &c->moment);
    if (by_area) TAKE(l, &c->perimeter, &c->lengthening, &c->least_carrying);
    if (l->is_compound && (needs & WITH_PROFILE)) TAKE(l, &c->momentum_area, &c->momentum_width);
    for (size_t cell = 0; l->block && cell < l->channel->mesh.cell_count; cell++)
        cache_row(c, cell, 0);
}

static void take_faces(layout *l, int end, cell_faces *f) {
    f->neighbour = take(l);
    f->boundary_index = take(l);
    TAKE(l, &f->scale, &f->carried, &f->mass, &f->momentum, &f->start_area, &f->passing);
    take_end(l, &f->water);
    take_rows(l, end, PLAIN, &f->start_rows);
    take_rows(l, end, WITH_PROFILE, &f->water_rows);
    take_rows(l, CENTRE, PLAIN, &f->inner_rows);
}

static void take_optional(layout *l, const swe_scheme *scheme, reach_cells *c) {
    if (swi_scheme_corrects_fluxes(scheme))
        for (int w = SLOW; w < WAVES; w++) TAKE(l, &c->wave_speed[w], &c->wave_gradient[w]);
    if (swi_scheme_is_high_order(scheme)) c->high_share = take(l);
    if (scheme->part[INTEGRATOR].head.traits & SWE_USES_SPLITTING) {
        take_water(l, &c->split.predicted);
        for (int k = 0; k < 2; k++) {
            take_end(l, &c->split.predicted_end[k]);
            TAKE(l, &c->split.term[k][0], &c->split.term[k][1]);
        }
    }
    if (swi_scheme_has_stock(scheme, LOCAL_STEPPING, "frozen-flux")) {
        frozen_cells *f = &c->frozen;
        f->force = take(l);
        for (int end = UPSTREAM; end < ENDS; end++)
            TAKE(l, &f->mass[end], &f->momentum[end], &f->area[end], &f->height[end]);
    }
}

/* Returns the number of doubles. */
static size_t take_all(layout l, const swe_scheme *scheme, reach_cells *c) {
    TAKE(&l, &c->length, &c->per_length, &c->bend, &c->level_slope, &c->level_force, &c->taper,
         &c->friction, &c->outflow_share, &c->old_depth, &c->old_velocity, &c->through, &c->rain,
         &c->infiltration);
    c->next_boundary_cell = take(&l);
    if (l.is_compound) c->bankfull = take(&l);
    take_water(&l, &c->start);
    take_water(&l, &c->midway);
    take_rows(&l, CENTRE, BY_AREA | WITH_PROFILE, &c->rows);
    for (int end = UPSTREAM; end < ENDS; end++) take_faces(&l, end, &c->face[end]);
    for (int k = 0; k < 2; k++) take_rows(&l, DOWNSTREAM, WITH_PROFILE, &c->flux_rows[k]);
    take_optional(&l, scheme, c);
    return LANES + l.stride * l.taken;
}

static bool has_single_rows(const channel *c) {
    for (const channel_cell *cell = c->cells; cell < c->cells + c->mesh.cell_count; cell++)
        if (cell->shape->count > 1 || cell->face_shape[UPSTREAM]->count > 1 ||
            cell->face_shape[DOWNSTREAM]->count > 1)
            return false;
    return true;
}

static double bankfull_of(const section *s) {
    for (const section_row *r = s->rows; r < s->rows + s->count; r++)
        if (r->momentum_area + r->momentum_width > 0) return greater(DRY_DEPTH, r->depth);
    return INFINITY;
}

static double least_bankfull(const channel_cell *cell) {
    return lesser(bankfull_of(cell->shape), lesser(bankfull_of(cell->face_shape[UPSTREAM]),
                                                   bankfull_of(cell->face_shape[DOWNSTREAM])));
}

static bool is_compound(const channel *c) {
    for (size_t cell = 0; cell < c->mesh.cell_count; cell++)
        if (isfinite(least_bankfull(&c->cells[cell]))) return true;
    return false;
}

swe_status swi_channel_lay_out(const channel *c, const swe_scheme *scheme, reach_cells *cells) {
    /* An odd number of cache lines, so that the arrays do not crowd into a few of its sets. */
    const size_t lines = ((c->mesh.cell_count + 2 + LANES - 1) / LANES) | 1U;
    layout l = {.channel = c, .stride = lines * LANES, .is_fixed = has_single_rows(c)};
    cells->is_compound = l.is_compound = is_compound(c);
    OWN_DOUBLES(&cells->owned, l.block, take_all(l, scheme, cells));
    if (cells->owned.status != SWE_OK) return cells->owned.status;
    take_all(l, scheme, cells);
    cells->bed = c->mesh.bed;
    for (size_t cell = 0; l.is_compound && cell < c->mesh.cell_count; cell++)
        cells->bankfull[cell] = least_bankfull(&c->cells[cell]);
    return SWE_OK;
}
