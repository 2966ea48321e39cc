/* Reads a band of the terrain, cuts it into the cells' patches, and maps what is found in them. */
#include "mesh/subgrid/survey.h"

#include "core/error.h"
#include "core/fpmode.h"

/* Starting a thread takes as long as surveying about a tenth of this. */
enum { PIXELS_FOR_THREAD = 20000 };

/* A bank stands so many times higher than the mean second difference of the pixels, but is between
 * these heights (m). */
#define BANK_PER_BEND 3
#define BANK_HEIGHTS 0.01, 0.25

static double snapped(double place) {
    return fabs(place - round(place)) < PIXEL_SLACK ? round(place) : place;
}

pixel_run swi_pixel_run(const subgrid *terrain, size_t axis, size_t index) {
    const double pixels = (double)(axis ? terrain->pixels.rows : terrain->pixels.columns);
    const double from = snapped((double)index * terrain->ratio[axis]),
                 to = lesser(pixels, snapped((double)(index + 1) * terrain->ratio[axis]));
    return (pixel_run){(size_t)from, (size_t)ceil(to) - (size_t)from, from, to};
}

swe_status swi_pool_for_pixels(const swe_team *team, size_t pixels, thread_pool **pool) {
    const size_t useful = 1 + pixels / PIXELS_FOR_THREAD, cores = swi_core_count(team);
    return swi_pool_create(useful < cores ? useful : cores, pool);
}

static double least_bank_in(const patch *p) {
    double sum = 0, count = TINY;
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t k = 0; k < lines_to_side(p, 2 * axis); k++)
            for (size_t n = 2; n < p->along[axis].count; n++) {
                const double *at = p->bed + pixel_from_side(p, 2 * axis, k, n - 1);
                const ptrdiff_t step = axis ? (ptrdiff_t)p->along[0].count : 1;
                const double bend = fabs(at[-step] - 2 * at[0] + at[step]);
                if (isfinite(bend)) sum += bend, count++;
            }
    const double heights[] = {BANK_HEIGHTS};
    return clamp(BANK_PER_BEND * sum / count, heights[0], heights[1]);
}

static swe_status cut_row(void *context, size_t index, size_t worker) {
    (void)worker;
    const band_survey *band = context;
    const subgrid *terrain = band->terrain;
    const pixel_run rows = swi_pixel_run(terrain, 1, band->first_row + index);
    for (size_t column = 0; column < terrain->count[0]; column++) {
        patch *p = &band->patches[index * terrain->count[0] + column];
        p->along[0] = swi_pixel_run(terrain, 0, column);
        p->along[1] = rows;
        for (size_t j = 0; j < rows.count; j++)
            for (size_t i = 0; i < p->along[0].count; i++, p->count++) {
                const double bed = bed_of_pixel(band, p->along[0].first + i, rows.first + j);
                p->bed[p->count] = p->pass[p->count] = isnan(bed) ? INFINITY : bed;
                p->owner[p->count] = OWN_CELL;
                p->has_data |= !isnan(bed);
            }
        p->least_bank = least_bank_in(p);
    }
    return terrain->is_plain ? SWE_OK : swi_find_passes(band, band->first_row + index);
}

static swe_status share_row(void *context, size_t index, size_t worker) {
    (void)worker;
    const band_survey *band = context;
    return swi_find_owners(band, band->first_row + index);
}

static size_t row_within(const subgrid *terrain, ptrdiff_t row) {
    return (size_t)clamp((double)row, 0, (double)terrain->count[1] - 1);
}

static size_t longest_run(const subgrid *terrain, size_t axis) {
    const double ratio = terrain->ratio[axis];
    return (size_t)lesser(ceil(ratio) + (ratio != floor(ratio)),
                          (double)(axis ? terrain->pixels.rows : terrain->pixels.columns));
}

static swe_status allocate_patches(band_survey *band) {
    const size_t count = band->rows * band->terrain->count[0];
    const size_t room = band->room = longest_run(band->terrain, 0) * longest_run(band->terrain, 1);
    double *levels = NULL;
    uint8_t *owners = NULL;
    OWN_ITEMS(&band->owned, band->patches, count);
    OWN_ITEMS(&band->owned, levels, 3 * count * room);
    OWN_ITEMS(&band->owned, owners, count * room);
    TRY(band->owned.status);
    for (size_t k = 0; k < count; k++, levels += 3 * room)
        band->patches[k] = (patch){.bed = levels,
                                   .own_pass = levels + room,
                                   .pass = levels + 2 * room,
                                   .owner = owners + k * room};
    return SWE_OK;
}

swe_status swi_survey_band(const subgrid *terrain, thread_pool *pool, ptrdiff_t first, size_t end,
                           bool with_roughness, band_survey *band) {
    const pixel_source *source = &terrain->pixels;
    const ptrdiff_t around = terrain->is_plain ? 0 : SURVEYED_AROUND;
    const pixel_run south = swi_pixel_run(terrain, 1, row_within(terrain, first - 1 - around)),
                    north = swi_pixel_run(terrain, 1, row_within(terrain, (ptrdiff_t)end + around));
    *band = (band_survey){terrain, south.first, north.first + north.count - south.first,
                          .first_row = row_within(terrain, first - 1)};
    band->rows = row_within(terrain, (ptrdiff_t)end) + 1 - band->first_row;
    const size_t count = band->pixel_rows * source->columns;
    OWN_ITEMS(&band->owned, band->bed, count);
    if (with_roughness) OWN_ITEMS(&band->owned, band->roughness, count);
    TRY(allocate_patches(band));
    TRY(source->read(source->data, (pixel_box){0, south.first, source->columns, band->pixel_rows},
                     band->bed, band->roughness));
    TRY(swi_pool_run(pool, band->rows, cut_row, band));
    return terrain->is_plain ? SWE_OK : swi_pool_run(pool, band->rows, share_row, band);
}

/* A crest is the last pixel that a cell reaches freely before the ground that it does not. */
static double crest_at(const patch *p, size_t i, size_t j) {
    const size_t columns = p->along[0].count, k = j * columns + i;
    double crest = INFINITY;
    for (size_t side = WEST; side < SIDES && p->owner[k] == OWN_CELL; side++) {
        const size_t column = i + step_to(side, 0), row = j + step_to(side, 1);
        if (column < columns && row < p->along[1].count &&
            p->owner[row * columns + column] != OWN_CELL)
            crest = lesser(crest, p->own_pass[row * columns + column]);
    }
    return isfinite(crest) ? crest : NAN;
}

static void map_pixel(const band_survey *band, size_t x, size_t y, const pixel_map *map,
                      size_t to) {
    const subgrid *terrain = band->terrain;
    const size_t column = cell_over_pixel(terrain, 0, x), row = cell_over_pixel(terrain, 1, y);
    const double bed = bed_of_pixel(band, x, y);
    size_t owner = NO_CELL;
    double pass = NAN, crest = NAN;
    if (!isnan(bed)) {
        const patch *p = patch_at(band, column, row);
        const size_t i = x - p->along[0].first, j = y - p->along[1].first,
                     k = j * p->along[0].count + i;
        owner =
            (row + step_to(p->owner[k], 1)) * terrain->count[0] + column + step_to(p->owner[k], 0);
        pass = p->pass[k];
        if (map->crest) crest = crest_at(p, i, j);
    }
    if (map->bed) map->bed[to] = bed;
    if (map->owner) map->owner[to] = owner;
    if (map->pass) map->pass[to] = pass;
    if (map->crest) map->crest[to] = crest;
}

swe_status swi_subgrid_map(const swe_mesh *mesh, pixel_box box, const pixel_map *map) {
    STANDARD_FP_MODE;
    const subgrid *terrain = subgrid_of(mesh);
    if (box.rows == 0) return SWE_OK;
    SCOPED_BY(destroy_pool_at) thread_pool *pool = NULL;
    TRY(swi_pool_for_pixels(mesh->team, box.rows * terrain->pixels.columns, &pool));
    SCOPED_BY(free_survey) band_survey band = {0};
    TRY(swi_survey_band(terrain, pool, (ptrdiff_t)cell_over_pixel(terrain, 1, box.first_row),
                        cell_over_pixel(terrain, 1, box.first_row + box.rows - 1) + 1, false,
                        &band));
    for (size_t j = 0; j < box.rows; j++)
        for (size_t i = 0; i < box.columns; i++)
            map_pixel(&band, box.first_column + i, box.first_row + j, map, j * box.columns + i);
    return SWE_OK;
}
