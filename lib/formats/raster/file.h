/* A raster that a provider has opened, with its pixels counted from the south-west. */
#ifndef SWI_FORMATS_RASTER_FILE_H
#define SWI_FORMATS_RASTER_FILE_H

#include "formats/read/gaps.h"
#include "formats/read/projection.h"

enum { WINDOW_PIXELS = 1 << 20 }; /* about as many as are in memory at a time */

typedef struct {
    const swe_formats *formats;
    map_source *source;
    const provider *by; /* NULL while it is closed */
    void *handle;
    bool is_kept;                  /* open, by the list of providers */
    size_t block_rows, first_line; /* the latter as in esri_grid */
    bool swaps, flips_x, flips_y;  /* how the file's own columns and rows differ */
    georeference georef;
    cell_box box;
    double scale; /* by which its values are multiplied */
    double fill;  /* what stands for no-data: usually NaN */
} raster_file;

/* Also fills in what the file says of itself in `source`. Close it even after a failure. */
swe_status swi_raster_open(const swe_formats *formats, map_source *source, raster_file *file);

/* A file that is read after this is opened again. */
void swi_raster_close(raster_file *file);

/* Scaling or averaging would hide an undeclared no-data code, such as −9999, from the checks of
 * gaps.h. So a first reading keeps such values as they are. If it met some and they passed the
 * checks, they are true values, and a second reading scales and averages them. */
typedef struct {
    bool are_kept, were_met;
} gap_codes;

static inline bool is_absurd(double value) { return fabs(value) > 1e30; }

static inline bool keeps_code(gap_codes *codes, double value) {
    if (!codes->are_kept || (value > -99 && !is_absurd(value))) return false;
    const bool is_code = is_absurd(value) || swi_is_gap_code(value, false);
    codes->were_met |= is_code;
    return is_code;
}

static inline void fill_with_nan(double *values, size_t count) {
    for (size_t k = 0; k < count; k++) values[k] = NAN;
}

/* Lays its pixels that have data over the values of a window, which may reach beyond it. */
swe_status swi_raster_read_over(raster_file *file, cell_box window, gap_codes *codes,
                                double *values);

/* For messages: a pixel's row and column as the file counts them, from one. */
typedef struct {
    raster_file *file;
    size_t row, column;
    cell_box near; /* the pixels among which it was found */
} file_pixel;
file_pixel swi_raster_pixel(raster_file *file, int64_t column, int64_t row);

#endif
