#include "formats/raster/file.h"

#include "core/memory.h"
#include "formats/read/crs.h"
#include "formats/read/grid.h"
#include "formats/read/text.h"

/* A file that its list of providers keeps open, and what it said of itself. */
typedef struct {
    const provider *by;
    swe_raster_request opened;
    double transform[6];
    char *path, *crs, *unit;
} kept_raster;

/* Nothing was written, so closing cannot lose anything. */
static void close_handle(const provider *by, const char *path, void *handle) {
    swe_raster_request request = {.path = path, .file = handle};
    CALL_SLOT(by, close_raster, &request);
}

static void close_kept(void *raster) {
    kept_raster *kept = raster;
    if (kept->by) close_handle(kept->by, kept->path, kept->opened.file);
    free(kept->path);
    free(kept->crs);
    free(kept->unit);
    free(kept);
}

static swe_status open_to_keep(const raster_file *file, kept_raster *kept) {
    const provider *by = NULL;
    swe_status status = SWE_OK;
    if (!(kept->path = swi_duplicate_text(file->source->path))) return SWE_NO_MEMORY;
    fill_with_nan(kept->transform, COUNT_OF(kept->transform));
    kept->opened = (swe_raster_request){.path = kept->path, .transform = kept->transform};
    ASK_EACH(status, by, file->formats, open_raster, &kept->opened, kept->path);
    TRY(status);
    kept->by = by;
    kept->opened.crs = kept->crs = swi_duplicate_text(kept->opened.crs ? kept->opened.crs : "");
    kept->opened.unit = kept->unit = swi_duplicate_text(kept->opened.unit ? kept->opened.unit : "");
    if (!kept->crs || !kept->unit) return SWE_NO_MEMORY;
    return swi_formats_keep(file->formats, kept->path, kept, close_kept);
}

static swe_status open_handle(raster_file *file, swe_raster_request *request) {
    const provider *by = NULL;
    swe_status status = SWE_OK;
    request->path = file->source->path;
    kept_raster *kept = swi_formats_recall(file->formats, request->path);
    if (!kept && swi_formats_have_room(file->formats)) {
        MAKE_ARRAY(kept, 1);
        status = open_to_keep(file, kept);
        if (status != SWE_OK) close_kept(kept);
        TRY(status);
    }
    if (kept) *request = kept->opened;
    else ASK_EACH(status, by, file->formats, open_raster, request, request->path);
    TRY(status);
    file->by = kept ? kept->by : by;
    file->is_kept = kept != NULL;
    file->handle = request->file;
    return SWE_OK;
}

void swi_raster_close(raster_file *file) {
    const provider *by = take_over(&file->by);
    if (by && !file->is_kept) close_handle(by, file->source->path, file->handle);
}

static void flip(plane_xy *corner, plane_xy *step, int64_t count) {
    *corner = (plane_xy){corner->x + (double)count * step->x, corner->y + (double)count * step->y};
    *step = (plane_xy){-step->x, -step->y};
}

static swe_status orient(raster_file *file, const swe_raster_request *opened) {
    const double *t = opened->transform;
    const char *path = file->source->path;
    cell_grid g = {{t[0], t[3]}, {t[1], t[4]}, {t[2], t[5]}};
    if (!isfinite(t[0] + t[3]) || !isnormal(cross(g.across, g.up)))
        return BAD_FILE(path, "it does not say where it lies, or how large its pixels are; put "
                              "its world file beside it, or give it corners, as gdal_edit.py "
                              "-a_ullr does");
    if (opened->columns - 1 >= INT32_MAX || opened->rows - 1 >= INT32_MAX)
        return BAD_FILE(path, "it has %zu columns and %zu rows, but each must be from 1 to %d",
                        opened->columns, opened->rows, INT32_MAX);
    int64_t columns = (int64_t)opened->columns, rows = (int64_t)opened->rows;
    file->swaps = fabs(g.across.x) < 1e-9 * fabs(g.across.y);
    if (file->swaps) {
        g = (cell_grid){g.corner, g.up, g.across};
        columns = rows;
        rows = (int64_t)opened->columns;
    }
    file->flips_x = g.across.x < 0;
    if (file->flips_x) flip(&g.corner, &g.across, columns);
    file->flips_y = cross(g.across, g.up) < 0;
    if (file->flips_y) flip(&g.corner, &g.up, rows);
    /* A turn by a thousandth of a pixel over the whole file is rounding. */
    if (fabs(g.across.y) * (double)columns < 1e-3 * g.up.y &&
        fabs(g.up.x) * (double)rows < 1e-3 * g.across.x)
        g.across.y = g.up.x = 0;
    file->georef.grid = g;
    file->box = (cell_box){0, 0, columns, rows};
    return SWE_OK;
}

swe_status swi_raster_open(const swe_formats *formats, map_source *source, raster_file *file) {
    *file = (raster_file){formats, source, .scale = 1, .fill = NAN};
    swe_raster_request opened = {.transform = (double[6]){NAN, NAN, NAN, NAN, NAN, NAN}};
    TRY(open_handle(file, &opened));
    TRY(orient(file, &opened));
    file->block_rows = opened.block_rows;
    source->noun = "grid";
    source->unit = lowered(opened.unit ? opened.unit : "");
    source->is_text = file->by == swi_provider_at(formats, 0);
    if (source->is_text) {
        const esri_grid *header = file->handle;
        file->georef.grid.corner.y = header->south;
        file->first_line = header->first_line;
    }
    if (!opened.crs || !*opened.crs) TRY(swi_prj_load(source->path, &source->crs));
    else if (!(source->crs = swi_duplicate_text(opened.crs))) return SWE_NO_MEMORY;

    source->extent = bounds_of(file->box);
    TRY(swi_transform_bounds(formats, source->path, &file->georef, ON_MAP(NULL), &source->extent));
    file->georef.is_in_degrees = source->crs && swi_crs_parse(source->crs).across == DEGREES;
    file->georef.longitude = middle_of(source->extent).x;
    return SWE_OK;
}

/* The same pixels, as the file counts them: its columns are `west` to `east`. */
static cell_box as_in_file(const raster_file *file, cell_box b) {
    const cell_box all = file->box;
    if (file->flips_x) b = (cell_box){all.east - b.east, b.south, all.east - b.west, b.north};
    if (file->flips_y) b = (cell_box){b.west, all.north - b.north, b.east, all.north - b.south};
    return file->swaps ? (cell_box){b.south, b.west, b.north, b.east} : b;
}

file_pixel swi_raster_pixel(raster_file *file, int64_t column, int64_t row) {
    const cell_box own = as_in_file(file, (cell_box){column, row, column + 1, row + 1});
    return (file_pixel){file, .row = (size_t)own.north, .column = (size_t)own.east};
}

/* Lays one of the file's rows, from one of its columns on. */
static void lay_row(const raster_file *file, int64_t row, int64_t column, const double *pixels,
                    size_t count, cell_box window, gap_codes *codes, double *values) {
    int64_t x = file->swaps ? row : column, y = file->swaps ? column : row;
    if (file->flips_x) x = file->box.east - 1 - x;
    if (file->flips_y) y = file->box.north - 1 - y;
    const ptrdiff_t up = (ptrdiff_t)width_of(window);
    const ptrdiff_t step = file->swaps ? (file->flips_y ? -up : up) : (file->flips_x ? -1 : 1);
    double *first = values + index_in(window, x, y);
    for (size_t k = 0; k < count; k++) {
        const double value = isfinite(pixels[k]) ? pixels[k] : file->fill;
        if (isnan(value)) continue;
        const bool stays = file->scale == 1 || keeps_code(codes, value);
        first[(ptrdiff_t)k * step] = stays ? value : value * file->scale;
    }
}

swe_status swi_raster_read_over(raster_file *file, cell_box window, gap_codes *codes,
                                double *values) {
    if (is_empty(overlap_of(window, file->box))) return SWE_OK;
    if (!file->by) TRY(open_handle(file, &(swe_raster_request){.transform = (double[6]){0}}));
    const cell_box part = as_in_file(file, overlap_of(window, file->box));
    const size_t width = width_of(part), block = file->block_rows;
    /* Whole blocks where they fit, so that none is unpacked twice. */
    size_t at_once = WINDOW_PIXELS / width + 1;
    if (block > 1 && block <= 4 * at_once) at_once += block - 1 - (at_once - 1) % block;
    SCRATCH(double, pixels, width *(at_once < height_of(part) ? at_once : height_of(part)));
    for (int64_t row = part.south; row < part.north;) {
        const int64_t end = least_of(part.north, row + (int64_t)(at_once - (size_t)row % at_once));
        swe_raster_request request = {.path = file->source->path,
                                      .file = file->handle,
                                      .first_column = (size_t)part.west,
                                      .first_row = (size_t)row,
                                      .window_columns = width,
                                      .window_rows = (size_t)(end - row),
                                      .values = pixels};
        TRY(ASK(file->by, read_raster, &request, request.path));
        for (const double *line = pixels; row < end; row++, line += width)
            lay_row(file, row, part.west, line, width, window, codes, values);
    }
    return SWE_OK;
}
