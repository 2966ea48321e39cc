/* Tracing a cell's value back to its pixel, for messages and for the check of gaps. */
#include "formats/raster/mosaic.h"
#include "formats/read/text.h"

/* As the file has them, in a new array that the caller frees even after a failure. */
static swe_status read_unscaled(raster_file *file, cell_box box, double **values) {
    MAKE_ARRAY(*values, width_of(box) * height_of(box));
    fill_with_nan(*values, width_of(box) * height_of(box));
    const double scale = file->scale;
    const bool was_closed = !file->by;
    file->scale = 1;
    const swe_status status = swi_raster_read_over(file, box, &(gap_codes){0}, *values);
    file->scale = scale;
    if (was_closed) swi_raster_close(file);
    return status;
}

static cell_box grown(cell_box b, int64_t by) {
    return (cell_box){b.west - by, b.south - by, b.east + by, b.north + by};
}

/* Looks in one file, up to so many pixels from a place on the map. A radius below zero takes the
 * pixel at the place, whatever it holds. */
static swe_status find_in_file(const mosaic *m, raster_file *file, plane_xy at, int64_t radius,
                               double value, file_pixel *pixel) {
    TRY(swi_transform_points(m->formats, file->source->path, ON_MAP(m->crs), &file->georef, &at,
                             1));
    if (isnan(at.x)) return SWE_OK;
    const int64_t x = floor_to_int(at.x), y = floor_to_int(at.y);
    const cell_box near =
        overlap_of(file->box, grown((cell_box){x, y, x + 1, y + 1}, most_of(radius, 0)));
    if (is_empty(near)) return SWE_OK;
    SCOPED double *values = NULL;
    TRY(read_unscaled(file, near, &values));
    for (int64_t row = near.south; row < near.north; row++)
        for (int64_t column = near.west; column < near.east; column++)
            if (radius < 0 || values[index_in(near, column, row)] == value) {
                *pixel = swi_raster_pixel(file, column, row);
                pixel->near = near;
            }
    return SWE_OK;
}

swe_status swi_mosaic_find(mosaic *m, const swe_mesh *mesh, size_t cell, double value,
                           file_pixel *pixel) {
    static const int64_t radii[] = {0, 1, 2, 8, 64, 512, -1};
    SCOPED double *x = swi_view_field(mesh, "x"), *y = swi_view_field(mesh, "y");
    if (!x || !y) return SWE_NO_MEMORY;
    pixel->file = NULL;
    for (size_t n = isnan(value) ? COUNT_OF(radii) - 1 : 0; n < COUNT_OF(radii); n++)
        for (size_t k = m->count; k-- > 0 && !pixel->file;)
            TRY(find_in_file(m, &m->files[k], (plane_xy){x[cell], y[cell]}, radii[n], value,
                             pixel));
    return SWE_OK;
}

/* A true value that looks like a code was not scaled or averaged, so it stands out on the mesh. It
 * does not stand out from its neighbours in the file. */
static swe_status stands_out_in_file(file_pixel pixel, bool *does) {
    const cell_box inner = grown(pixel.near, 8), box = grown(inner, 1);
    const ptrdiff_t up = (ptrdiff_t)width_of(box);
    SCOPED double *values = NULL;
    TRY(read_unscaled(pixel.file, box, &values));
    gap_search search = {0};
    for (int64_t row = inner.south; row < inner.north; row++)
        for (int64_t column = inner.west; column < inner.east; column++) {
            const double *at = values + index_in(box, column, row);
            swi_gap_search_add(&search, 0, *at, (double[]){at[-1], at[1], at[-up], at[up]}, 4);
        }
    *does = swi_gap_search_result(&search) != NO_GAP;
    return SWE_OK;
}

swe_status swi_mosaic_check_gap(mosaic *m, const swe_mesh *mesh, size_t cell, double value) {
    file_pixel pixel = {0};
    TRY(swi_mosaic_find(m, mesh, cell, value, &pixel));
    bool is_gap = true;
    if (pixel.file && m->sampler.codes.were_met && !is_absurd(value) && !is_below_any_bed(value))
        TRY(stands_out_in_file(pixel, &is_gap));
    if (!is_gap) return SWE_OK;
    const raster_file *file = pixel.file ? pixel.file : m->files;
    return BAD_LINE(file->source->path, file->first_line ? file->first_line + pixel.row - 1 : 0,
                    "row %zu, column %zu holds %.10g, which looks like a code for missing data; "
                    "give it as %s, or fill the gap. If that is its value, change it by 0.01",
                    pixel.row, pixel.column, value,
                    file->source->is_text ? "NODATA_value"
                                          : "the no-data value, as gdal_edit.py -a_nodata does");
}

swe_status swi_mosaic_needs_second_reading(mosaic *m, swe_team *team, bool *needs) {
    uint64_t ranks = m->sampler.codes.were_met;
    m->sampler.codes = (gap_codes){0};
    TRY(swi_team_count(team, &ranks));
    *needs = ranks > 0;
    return SWE_OK;
}
