/* What passes the faces of an inner set. Both ways of sweeping still hold a row's fluxes when they
 * have updated it, so neither need keep off those faces. */
#include "operator/raster/pipeline.h"

/* The fluxes of water through a row's western, southern and northern faces. */
typedef struct {
    const double *west, *south, *north;
} row_fluxes;

static void measure_set(const pipeline *p, const face_set *set, int j, span cells, row_fluxes row) {
    const double *const by_side[] = {row.west + 1, row.north, row.west, row.south};
    const double outwards[] = {p->grid->dy, p->grid->dx, -p->grid->dy, -p->grid->dx};
    const size_t first = cell_index(p->tiles, j, cells.from);
    const group_range groups = swi_groups_of_cells(set, first, first + span_length(cells));
    for (size_t k = groups.first; k < groups.end; k++) {
        const mesh_face at = pair_in(set, k).own;
        set->flow[k] =
            outwards[at.side] * by_side[at.side][index_of(p, cells.from) + (at.cell - first)];
    }
}

/* These are listed by strips, which saves a search. */
static void measure_imposed(const pipeline *p, int j, span cells, row_fluxes row) {
    const size_t first = index_of(p, cells.from), count = span_length(cells);
    double *flow = p->imposed->set->flow;
    FOR_PLACES (at, places_in(p->imposed, X, j, p->tile.across))
        if (at.first->index - 1 - first < count)
            flow[at.first->item] = p->grid->dy * row.west[at.first->index];
    FOR_PLACES (at, places_in(p->imposed, Y, j + 1, p->tile.across))
        if (at.first->index - first < count)
            flow[at.first->item] = p->grid->dx * row.north[at.first->index];
}

static void measure(const pipeline *p, int j, span cells, row_fluxes row) {
    if (p->job->numerics->measured) measure_set(p, p->job->numerics->measured, j, cells, row);
    if (marks_in(p->imposed, j, p->tile.across)) measure_imposed(p, j, cells, row);
}

void swi_measure_staged_row(const pipeline *p, int j, span cells) {
    const face_fluxes *own = row_at(&p->rows, j)->flux, *next = row_at(&p->rows, j + 1)->flux;
    measure(p, j, cells, (row_fluxes){own[X].mass, own[Y].mass, next[Y].mass});
}

void swi_measure_passed_row(const pipeline *p, int j, blocks updated) {
    const pass_rows *rows = rows_of_pass(&p->rows);
    const face_fluxes *own = rows->flux[~j & 1], *next = rows->flux[j & 1];
    for (span run; take_run(&updated, p->tile.columns.from, &run);)
        measure(p, j, overlap(run, p->tile.columns),
                (row_fluxes){own[X].mass, own[Y].mass, next[Y].mass});
}
