/* Reads a band of the terrain, cuts it into the cells' patches, and maps what is found in them. */
#include "mesh/subgrid/survey.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "mesh/subgrid/gaps.h"

/* Starting a thread takes as long as surveying about a tenth of this. */
enum { PIXELS_FOR_THREAD = 20000 };

/* A bank stands so many times higher than the mean second difference of the pixels, but is between
 * these heights (m). */
#define BANK_PER_BEND 3
#define BANK_HEIGHTS 0.01, 0.25

/* This is about the critical slope of shallow water. Over a gentler rise, friction sets the flow.
 */
#define GENTLEST_BANK 0.01

/* Lower banks hold water back too, but would crowd the map (m). */
#define LEAST_MAPPED_BANK 0.1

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

static bool is_steep(const pixel_source *pixels, const patch *p) {
    const size_t columns = p->along[0].count;
    for (size_t k = 0; k < p->count; k++) {
        const double slopes[] = {k % columns > 0 ? (p->bed[k] - p->bed[k - 1]) / pixels->dx : 0,
                                 k >= columns ? (p->bed[k] - p->bed[k - columns]) / pixels->dy : 0};
        for (size_t axis = 0; axis < 2; axis++)
            if (isfinite(slopes[axis]) && fabs(slopes[axis]) > GENTLEST_BANK) return true;
    }
    return false;
}

static void close_gap(const band_survey *band, size_t row, const gap *g) {
    for (ptrdiff_t n = 1; n < g->steps; n++) {
        const pixel_place at = swi_along_gap(g, n);
        const size_t column = cell_over_pixel(band->terrain, 0, at.of[0]);
        for (size_t k = 0; k < 3; k++) { /* cells may share the pixel */
            const patch *p = patch_at(band, column + k - 1, row);
            const size_t pixel = p ? pixel_at(p, at) : NO_CELL;
            if (pixel != NO_CELL) p->bed[pixel] = greater(p->bed[pixel], g->level);
        }
    }
}

static swe_status cut_row(void *context, size_t index, size_t worker) {
    (void)worker;
    const band_survey *band = context;
    const subgrid *terrain = band->terrain;
    const pixel_run rows = swi_pixel_run(terrain, 1, band->first_row + index);
    for (size_t column = 0; column < terrain->count[0]; column++) {
        patch *p = &band->patches[index * terrain->count[0] + column];
        if (band->is_needed && !band->is_needed[column]) continue;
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
        p->is_steep = is_steep(&terrain->pixels, p);
    }
    const size_t row = band->first_row + index;
    for (size_t back = 0; back < 2; back++) {
        const gap_list *gaps = swi_gaps_from(band, row - back);
        for (size_t k = 0; k < gaps->count; k++)
            if (gaps->items[k].is_taken) close_gap(band, row, &gaps->items[k]);
    }
    return terrain->is_plain ? SWE_OK : swi_find_passes(band, row);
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
    const double margin = terrain->is_plain ? 0 : 2 * (double)swi_flank_width(terrain) + 2;
    const size_t from = (size_t)greater(0, (double)south.first - margin),
                 to = (size_t)lesser((double)source->rows, ceil(north.to) + margin);
    *band = (band_survey){terrain, from, to - from, .first_row = row_within(terrain, first - 1),
                          .is_needed = band->is_needed};
    band->rows = row_within(terrain, (ptrdiff_t)end) + 1 - band->first_row;
    const size_t count = band->pixel_rows * source->columns;
    OWN_ITEMS(&band->owned, band->bed, count);
    if (with_roughness) OWN_ITEMS(&band->owned, band->roughness, count);
    TRY(allocate_patches(band));
    TRY(source->read(source->data, from, band->pixel_rows, band->bed, band->roughness));
    TRY(swi_find_gaps(band, pool));
    TRY(swi_pool_run(pool, band->rows, cut_row, band));
    return terrain->is_plain ? SWE_OK : swi_pool_run(pool, band->rows, share_row, band);
}

/* The lowest sill of a face that the pixel tops, if that face is a bank. */
static double crest_on_face(const patch *p, const patch *next, size_t side, size_t line) {
    const double bed = p->bed[pixel_from_side(p, side, line, 0)];
    if (!next || bank_between(p, next, bed) == 0 ||
        next->own_pass[pixel_from_side(next, side ^ 1, line, 0)] > bed ||
        p->bed[pixel_from_side(p, side, line, p->along[side / 2].count > 1)] > bed)
        return INFINITY;
    double sill = INFINITY;
    for (size_t k = 0; k < lines_to_side(p, side); k++)
        sill = lesser(sill, greater(p->own_pass[pixel_from_side(p, side, k, 0)],
                                    next->own_pass[pixel_from_side(next, side ^ 1, k, 0)]));
    return bank_between(p, next, sill) > 0 ? sill : INFINITY;
}

/* Whether the ground falls on both sides of a pixel along an axis, within a cell's length. */
static bool stands_out(const band_survey *band, pixel_place at, size_t axis) {
    for (size_t side = 2 * axis; side < 2 * axis + 2; side++) {
        pixel_place to = at;
        for (size_t n = 0; !(bed_at(band, to) < bed_at(band, at) - LEAST_MAPPED_BANK); n++) {
            if ((double)n >= band->terrain->ratio[axis]) return false;
            to.of[axis] += step_to(side, axis);
        }
    }
    return true;
}

/* A crest is the last pixel that a cell reaches freely before the ground that it does not. */
static double crest_at(const band_survey *band, size_t column, size_t row, pixel_place at) {
    const patch *p = patch_at(band, column, row);
    const size_t pixel = pixel_at(p, at);
    double crest = INFINITY;
    if (p->owner[pixel] != OWN_CELL || !(p->bed[pixel] - p->ground > p->least_bank)) return NAN;
    for (size_t side = WEST; side < SIDES; side++) {
        const size_t along = 1 - side / 2, next = pixel_at(p, place_beside(at, side));
        const double pass = next == NO_CELL
                                ? crest_on_face(p, patch_beside(band, column, row, side), side,
                                                at.of[along] - p->along[along].first)
                            : p->owner[next] != OWN_CELL ? p->own_pass[next]
                                                         : INFINITY;
        if (pass < crest && stands_out(band, at, side / 2)) crest = pass;
    }
    return isfinite(crest) ? crest : NAN;
}

/* In a gap that was closed, the water is that of the owner's pixels beside it. */
static double pass_in_gap(const patch *p, pixel_place at, double bed) {
    const size_t pixel = pixel_at(p, at);
    double pass = p->pass[pixel];
    for (size_t side = WEST; side < SIDES; side++) {
        const size_t next = pixel_at(p, place_beside(at, side));
        if (next != NO_CELL && p->owner[next] == p->owner[pixel])
            pass = lesser(pass, greater(bed, p->pass[next]));
    }
    return pass;
}

static void map_pixel(const band_survey *band, pixel_place at, const pixel_map *map, size_t to) {
    const subgrid *terrain = band->terrain;
    const size_t column = cell_over_pixel(terrain, 0, at.of[0]),
                 row = cell_over_pixel(terrain, 1, at.of[1]);
    const double bed = bed_at(band, at);
    size_t owner = NO_CELL;
    double pass = NAN, crest = NAN;
    const patch *p = patch_at(band, column, row);
    if (!isnan(bed) && !p) {
        owner = owner_in_whole(terrain, column, row, OWN_CELL);
        pass = bed;
    } else if (!isnan(bed)) {
        const size_t k = pixel_at(p, at);
        const bool is_in_gap = p->bed[k] > bed;
        owner = owner_in_whole(terrain, column, row, p->owner[k]);
        pass = is_in_gap ? pass_in_gap(p, at, bed) : p->pass[k];
        if (map->crest && !is_in_gap && !terrain->is_plain) crest = crest_at(band, column, row, at);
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
    SCOPED_BY(free_survey) band_survey band = {.is_needed = map->is_needed};
    TRY(swi_survey_band(terrain, pool, (ptrdiff_t)cell_over_pixel(terrain, 1, box.first_row),
                        cell_over_pixel(terrain, 1, box.first_row + box.rows - 1) + 1, false,
                        &band));
    for (size_t j = 0; j < box.rows; j++)
        for (size_t i = 0; i < box.columns; i++)
            map_pixel(&band, (pixel_place){{box.first_column + i, box.first_row + j}}, map,
                      j * box.columns + i);
    return SWE_OK;
}
