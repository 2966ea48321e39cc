#include "formats/raster/terrain.h"

#include "core/limits.h"
#include "formats/read/text.h"

static const char *first_path(const terrain_pixels *t) { return t->mosaic.sources->path; }

/* The rows that make a window of about WINDOW_PIXELS. */
static int64_t strip_rows(cell_box box) { return WINDOW_PIXELS / (box.east - box.west) + 1; }

static cell_box rows_of(cell_box box, int64_t south, int64_t count) {
    return (cell_box){box.west, south, box.east, least_of(south + count, box.north)};
}

/* The domain takes the cells that a region of the same shape would. */
static swe_status clip_strip(const terrain_pixels *t, cell_box strip, double *bed) {
    const size_t count = width_of(strip) * height_of(strip);
    SCRATCH(double, flat, count);
    SCRATCH(size_t, inside, count);
    SCOPED_MESH *cells = NULL;
    size_t found = 0;
    TRY(swe_mesh_create_raster(width_of(strip), height_of(strip), 1, 1, (double)strip.west,
                               (double)strip.south, flat, NULL, count, &cells));
    TRY(swe_mesh_select(cells, "polygon", &t->domain->x, 2 * t->domain_count, inside, count,
                        &found));
    for (size_t cell = 0, next = 0; cell < count; cell++)
        if (next < found && inside[next] == cell) next++;
        else bed[cell] = NAN;
    return SWE_OK;
}

swe_status swi_terrain_window(terrain_pixels *t, cell_box window, double *bed) {
    TRY(swi_mosaic_read(&t->mosaic, window, bed));
    const int64_t rows = strip_rows(window) / 4 + 1;
    for (int64_t row = window.south; t->domain && row < window.north; row += rows)
        TRY(clip_strip(t, rows_of(window, row, rows), bed + index_in(window, window.west, row)));
    return SWE_OK;
}

/* A row's cells with data: how many, and from which column of the box up to which. */
typedef struct {
    uint64_t count, from, to;
} row_coverage;

static cell_box box_of_data(cell_box box, int64_t row, row_coverage coverage) {
    return (cell_box){box.west + (int64_t)coverage.from, row, box.west + (int64_t)coverage.to,
                      row + 1};
}

static bool is_worth_cropping(const terrain_pixels *t, cell_box data) {
    const cell_box box = t->mosaic.box;
    const bool has_margin = data.west > box.west + 1 || data.south > box.south + 1 ||
                            data.east < box.east - 1 || data.north < box.north - 1;
    const bool is_warped = t->widest->georef.crs;
    return is_warped ? t->domain || has_margin : spares_many_cells(box, data);
}

/* Strips are taken from both ends in turn, so that it is soon clear if there is nothing to crop. */
static swe_status find_coverage(terrain_pixels *t, cell_box part, bool of_all,
                                row_coverage *coverage) {
    const cell_box box = t->mosaic.box;
    const int64_t rows = strip_rows(box), strips = (part.north - part.south + rows - 1) / rows;
    SCRATCH(double, bed, width_of(box) * (size_t)least_of(rows, part.north - part.south));
    cell_box data = {0};
    for (int64_t k = 0; k < strips && (of_all || is_empty(data) || is_worth_cropping(t, data));
         k++) {
        const cell_box strip =
            rows_of(part, part.south + rows * (k % 2 ? k / 2 : strips - 1 - k / 2), rows);
        TRY(swi_terrain_window(t, strip, bed));
        const double *value = bed;
        for (int64_t row = strip.south; row < strip.north; row++) {
            row_coverage *own = coverage + (row - box.south);
            for (size_t column = 0; column < width_of(box); column++)
                if (!isnan(*value++)) {
                    if (own->count++ == 0) own->from = column;
                    own->to = column + 1;
                }
            data = union_of(data, box_of_data(box, row, *own));
        }
    }
    return SWE_OK;
}

enum { FEWEST_ROWS = 3 }; /* of a band, as swe_team_create_raster() asks */

/* Each band gets about an equal share of the cells with data, and at least FEWEST_ROWS rows. */
static cell_box balanced_band(cell_box box, const row_coverage *coverage, size_t rank,
                              size_t ranks) {
    const size_t rows = height_of(box);
    double total = 0, before = 0;
    for (size_t row = 0; row < rows; row++) total += (double)coverage[row].count;
    size_t first = 0, row = 0;
    for (size_t k = 0; k <= rank; k++) {
        const size_t last = rows - FEWEST_ROWS * (ranks - 1 - k);
        const double due = k + 1 == ranks ? INFINITY : total * (double)(k + 1) / (double)ranks;
        first = row;
        while (row < last &&
               (row < first + FEWEST_ROWS || before + (double)coverage[row].count / 2 < due))
            before += (double)coverage[row++].count;
    }
    return rows_of(box, box.south + (int64_t)first, (int64_t)(row - first));
}

/* Finds the cells of the whole mesh, and those of this process. To count the cells with data, each
 * process takes an equal number of rows. */
static swe_status choose_cells(terrain_pixels *t, swe_team *team, cell_box *whole, cell_box *band) {
    const mosaic *m = &t->mosaic;
    const cell_box box = *whole = *band = m->box;
    const size_t rows = height_of(box), rank = (size_t)rank_in(team),
                 ranks = (size_t)size_of_team(team);
    const bool stays_whole =
        m->count == 1 && m->sources->is_text && m->tile_sets.items->is_on_cells && !t->domain;
    if (stays_whole && ranks == 1) return SWE_OK;

    SCRATCH(row_coverage, coverage, rows);
    const size_t first = rows * rank / ranks, end = rows * (rank + 1) / ranks;
    const cell_box share = rows_of(box, box.south + (int64_t)first, (int64_t)(end - first));
    TRY(swi_team_reduce(team, find_coverage(t, share, ranks > 1, coverage)));
    swi_team_merge(team, coverage, rows * (sizeof *coverage / sizeof(uint64_t)));
    TRY(swi_team_end_phase(team));
    cell_box data = {0};
    for (size_t row = 0; row < rows; row++)
        data = union_of(data, box_of_data(box, box.south + (int64_t)row, coverage[row]));
    if (is_empty(data)) *whole = *band = data;
    if (is_empty(data)) return SWE_OK;
    if (!stays_whole && is_worth_cropping(t, data)) *whole = *band = data;
    if (ranks == 1) return SWE_OK;
    if (height_of(*whole) < FEWEST_ROWS * ranks)
        return FAIL(SWE_UNSUPPORTED,
                    "%s: its %zu rows are too few for %zu processes, which need %d each",
                    first_path(t), height_of(*whole), ranks, FEWEST_ROWS);
    *band = balanced_band(*whole, coverage + (whole->south - box.south), rank, ranks);
    return SWE_OK;
}

static swe_status refuse_empty(const terrain_pixels *t) {
    return BAD_FILE(first_path(t), "%s",
                    t->domain ? "no cell with data has its centre in the domain"
                              : "every cell is no-data");
}

static swe_status make_cells(terrain_pixels *t, swe_team *team, cell_box whole, cell_box band,
                             swe_mesh **mesh) {
    const size_t count = width_of(band) * height_of(band);
    SCRATCH(double, bed, count);
    SCRATCH(uint8_t, active, count);
    TRY(swi_terrain_window(t, band, bed));
    uint64_t with_data = 0;
    for (size_t cell = 0; cell < count; cell++) with_data += active[cell] = !isnan(bed[cell]);
    TRY(swi_team_count(team, &with_data));
    if (with_data == 0) return refuse_empty(t);
    const plane_xy corner =
        grid_to_map(&t->mosaic.model.grid, (double)whole.west, (double)whole.south);
    const swe_status status =
        swe_team_create_raster(team, width_of(band), height_of(band), t->dx, t->dy, corner.x,
                               corner.y, bed, active, count, mesh);
    return status == SWE_INVALID ? BAD_FILE(first_path(t), "%s", swe_error_message()) : status;
}

static swe_status make_rotated(terrain_pixels *t, swe_team *team, cell_box whole, cell_box band,
                               swe_mesh **mesh) {
    if (t->degrees == 0) return make_cells(t, team, whole, band, mesh);
    SCOPED_MESH *upright = NULL;
    TRY(make_cells(t, team, whole, band, &upright));
    return swe_mesh_copy_rotated(upright, t->degrees, mesh);
}

static swe_status check_bed(mosaic *m, const swe_mesh *mesh) {
    SCOPED double *bed = swi_view_field(mesh, "bed");
    if (!bed) return SWE_NO_MEMORY;
    const own_cells own = swi_view_own_cells(mesh);
    for (size_t cell = own.first; cell < own.end; cell++)
        if (is_absurd(bed[cell])) return swi_mosaic_check_gap(m, mesh, cell, bed[cell]);
    TRY(swi_check_raster_numbers(m->sources, mesh, bed));
    size_t gap = NO_GAP;
    TRY(swi_find_gap_in_field(mesh, bed, &gap));
    return gap == NO_GAP ? SWE_OK : swi_mosaic_check_gap(m, mesh, gap, bed[gap]);
}

/* A small patch of fine pixels on a wide terrain would ask for more memory than anyone meant. */
static swe_status check_size(const terrain_pixels *t, double most) {
    const mosaic *m = &t->mosaic;
    const bool are_cells = most == MOST_FILE_ITEMS;
    double pixels = 0;
    for (size_t k = 0; k < m->count; k++) pixels += area_of(m->files[k].box);
    const bool is_inflated = m->count > 1 && area_of(m->box) > 20 * pixels;
    if (is_inflated) most /= 10;
    if (area_of(m->box) <= most) return SWE_OK;
    return BAD_FILE(
        m->sources[t->finest].path,
        "on its pixels of %g m the terrain has %zu by %zu cells, but the limit is %.0f%s; "
        "give %sa smaller 'domain', or make the pixels coarser, as with gdalwarp -tr",
        t->dx, width_of(m->box), height_of(m->box), most,
        is_inflated ? " where the other rasters have so few" : "",
        are_cells ? "a 'cell_size' or " : "");
}

static swe_status find_extent(terrain_pixels *t, swe_team *team, double most, cell_box *whole,
                              cell_box *band) {
    if (is_empty(t->mosaic.box)) return refuse_empty(t);
    TRY(check_size(t, most));
    TRY(choose_cells(t, team, whole, band));
    return is_empty(*whole) ? refuse_empty(t) : SWE_OK;
}

swe_status swi_terrain_check_window(terrain_pixels *t, cell_box window) {
    SCOPED_MESH *mesh = NULL;
    TRY(make_rotated(t, NULL, window, window, &mesh));
    return check_bed(&t->mosaic, mesh);
}

swe_status swi_terrain_find_pixels(terrain_pixels *t, cell_box *whole) {
    TRY(find_extent(t, NULL, MOST_PIXELS, whole, &(cell_box){0}));
    const int64_t rows = least_of(strip_rows(*whole), whole->north - whole->south);
    SCRATCH(double, bed, width_of(*whole) * (size_t)rows);
    for (int64_t north = whole->north; north > whole->south; north -= rows) {
        const cell_box strip = rows_of(*whole, most_of(north - rows, whole->south), rows);
        TRY(swi_terrain_window(t, strip, bed));
        for (size_t k = 0; k < width_of(strip) * height_of(strip); k++)
            if (!isnan(bed[k])) return swi_terrain_check_window(t, strip);
    }
    return refuse_empty(t);
}

swe_status swi_terrain_make_mesh(terrain_pixels *t, swe_team *team, swe_mesh **mesh) {
    mosaic *m = &t->mosaic;
    cell_box whole, band;
    TRY(find_extent(t, team, MOST_FILE_ITEMS, &whole, &band));
    m->sampler.codes.were_met = false;
    TRY(make_rotated(t, team, whole, band, mesh));
    TRY(check_bed(m, *mesh));
    bool is_needed = false;
    TRY(swi_mosaic_needs_second_reading(m, team, &is_needed));
    if (!is_needed) return SWE_OK;
    swe_mesh_release(take_over(mesh));
    return make_rotated(t, team, whole, band, mesh);
}
