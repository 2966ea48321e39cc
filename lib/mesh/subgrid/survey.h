/* A band of whole rows of cells with their pixels in memory, and how water reaches each pixel.
 *
 * A pixel's *pass* is the least, over all paths to it, of the highest bed on the path. A cell has
 * one level, so its own paths start from one pixel and keep within it. Ground that they reach only
 * over a bank is adopted by the neighbour on that side of the bank. */
#ifndef SWI_MESH_SUBGRID_SURVEY_H
#define SWI_MESH_SUBGRID_SURVEY_H

#include "core/pool.h"
#include "mesh/subgrid/subgrid.h"

#include <stddef.h>

/* The pixels beneath a cell along one axis. The cell runs `from` and `to` so many pixels. */
typedef struct {
    size_t first, count;
    double from, to;
} pixel_run;

pixel_run swi_pixel_run(const subgrid *terrain, size_t axis, size_t index);

/* The share of the run's pixel k that lies in the cell. */
static inline double share_in_run(pixel_run run, size_t k) {
    return lesser(run.to, (double)(run.first + k + 1)) - greater(run.from, (double)(run.first + k));
}

/* A pixel's column and row in the whole terrain. */
typedef struct {
    size_t of[2];
} pixel_place;

/* A pixel's owner is the neighbour on a side, one at a corner, or its own cell. The neighbour
 * opposite n is n ^ 1. */
enum { NEIGHBOURS = 2 * SIDES, OWN_CELL = NEIGHBOURS };

/* The pixels beneath a cell, by rows. */
typedef struct {
    pixel_run along[2];
    size_t count;
    double *bed;             /* with its gaps closed; infinite for no data */
    double *own_pass, *pass; /* from the cell itself, and from the pixel's owner */
    uint8_t *owner;
    double ground;     /* the bed of the pixel from which its own paths start */
    double least_bank; /* a hollow behind a lower bank than this is only rough ground */
    bool has_data;
    bool is_steep; /* somewhere, enough for a weir */
} patch;

typedef struct {
    const subgrid *terrain;
    size_t first_pixel_row, pixel_rows;
    double *bed, *roughness;
    size_t first_row, rows; /* of the patches */
    patch *patches;
    struct gap_list *gaps;
    size_t room;           /* the most pixels in a patch */
    const bool *is_needed; /* as in pixel_map; it alone is set before the survey */
    owned_arrays owned;
} band_survey;

/* Surveys the rows of cells from `first` up to `end`, or those of them that exist. */
swe_status swi_survey_band(const subgrid *terrain, thread_pool *pool, ptrdiff_t first, size_t end,
                           bool with_roughness, band_survey *band);

static inline void free_survey(band_survey *band) { free_owned(&band->owned); }

/* A pool that is worth its threads for so many pixels. */
swe_status swi_pool_for_pixels(const swe_team *team, size_t pixels, thread_pool **pool);

static inline void destroy_pool_at(thread_pool **pool) { swi_pool_destroy(*pool); }

/* NULL where there is no cell, or one with no data. An index of −1 may wrap round. */
static inline patch *patch_at(const band_survey *band, size_t column, size_t row) {
    const size_t columns = band->terrain->count[0];
    if (column >= columns || row - band->first_row >= band->rows) return NULL;
    patch *found = &band->patches[(row - band->first_row) * columns + column];
    return found->has_data ? found : NULL;
}

static inline size_t step_to(size_t owner, size_t axis) {
    static const ptrdiff_t steps[OWN_CELL + 1][2] = {{-1, 0},  {1, 0}, {0, -1}, {0, 1},
                                                     {-1, -1}, {1, 1}, {1, -1}, {-1, 1}};
    return (size_t)steps[owner][axis];
}

static inline patch *patch_beside(const band_survey *band, size_t column, size_t row, size_t side) {
    return patch_at(band, column + step_to(side, 0), row + step_to(side, 1));
}

/* The pixel so far inwards from a side, on the k-th line that meets the side. */
static inline size_t pixel_from_side(const patch *p, size_t side, size_t k, size_t inwards) {
    const size_t across = side % 2 ? p->along[side / 2].count - 1 - inwards : inwards;
    return side < SOUTH ? k * p->along[0].count + across : across * p->along[0].count + k;
}

static inline size_t lines_to_side(const patch *p, size_t side) {
    return p->along[1 - side / 2].count;
}

/* By a pixel's place in the whole terrain. NaN for no data, and beyond the band. */
static inline double bed_of_pixel(const band_survey *band, size_t column, size_t row) {
    const size_t columns = band->terrain->pixels.columns;
    return column < columns && row - band->first_pixel_row < band->pixel_rows
               ? band->bed[(row - band->first_pixel_row) * columns + column]
               : NAN;
}

static inline double bed_at(const band_survey *band, pixel_place at) {
    return bed_of_pixel(band, at.of[0], at.of[1]);
}

static inline pixel_place place_beside(pixel_place at, size_t side) {
    return (pixel_place){{at.of[0] + step_to(side, 0), at.of[1] + step_to(side, 1)}};
}

static inline pixel_place place_of(const patch *p, size_t pixel) {
    return (pixel_place){{p->along[0].first + pixel % p->along[0].count,
                          p->along[1].first + pixel / p->along[0].count}};
}

/* The pixel of a patch at a place, or NO_CELL if the patch does not cover that. */
static inline size_t pixel_at(const patch *p, pixel_place at) {
    const size_t i = at.of[0] - p->along[0].first, j = at.of[1] - p->along[1].first;
    return i < p->along[0].count && j < p->along[1].count ? j * p->along[0].count + i : NO_CELL;
}

/* The cell of the whole that owns a pixel of the cell in this column and row. */
static inline size_t owner_in_whole(const subgrid *terrain, size_t column, size_t row,
                                    size_t owner) {
    return (row + step_to(owner, 1)) * terrain->count[0] + column + step_to(owner, 0);
}

/* The height of a sill over the ground of the cells on both its sides, or zero if it is no bank. */
static inline double bank_between(const patch *a, const patch *b, double sill) {
    const double height = sill - greater(a->ground, b->ground);
    const bool is_bank = height > greater(a->least_bank, b->least_bank);
    return is_bank && (a->is_steep || b->is_steep) ? height : 0;
}

/* Finds the own passes of a row's patches, and then, once the rows beside it have theirs, the
 * owners. */
swe_status swi_find_passes(const band_survey *band, size_t row);
swe_status swi_find_owners(const band_survey *band, size_t row);

/* The first looks so many cells away, to tell a river from a drain. */
enum { SURVEYED_AROUND = 2 };

#endif
