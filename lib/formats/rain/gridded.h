/* Gridded rain in NetCDF. Once it has been opened nothing here changes, and each frame opens the
 * file anew, so a stepper's clones can share it. */
#ifndef SWI_FORMATS_RAIN_GRIDDED_H
#define SWI_FORMATS_RAIN_GRIDDED_H

#include "formats/arrays.h"
#include "formats/rain/calendar.h"
#include "formats/read/text.h"
#include "formats/view.h"

/* A mean rate is that of the interval up to its time. */
typedef enum { MOMENTARY_RATE, MEAN_RATE, INTERVAL_DEPTH, CUMULATIVE_DEPTH } rain_measure;

/* An interval in which the rain is even. The depth that falls in it is `weight` times a time's
 * values, less `weight_before` times those of the time before. */
typedef struct {
    double from, until; /* in the calendar's seconds */
    size_t index;
    double weight, weight_before;
} rain_frame;

/* A pixel's share of a cell that lies under several. */
typedef struct {
    size_t cell, pixel;
    double share;
} pixel_share;

#define NO_PIXEL UINT32_MAX

typedef struct {
    swe_formats *formats;
    char *path, *subject; /* the first is whole, in case the host changes its folder */

    /* variable.c */
    array_info rain, time;
    size_t time_axis, axes[2]; /* places among the rain's dimensions; the second varies faster */
    rain_measure measure;
    double scale; /* to m, or m/s */
    bool is_unit_given, is_measure_known;

    /* lattice.c and shares.c */
    array_part window; /* of one time. A pixel is a place in it */
    size_t pixel_count, cell_count;
    uint32_t *pixels; /* for each cell: the one that holds it whole, or NO_PIXEL */
    LIST_OF(pixel_share) shares;

    /* frames.c */
    cf_clock clock;
    double first_time;          /* as it is stored */
    LIST_OF(rain_frame) frames; /* at least one, in order */
} gridded_rain;

/* The stages of opening, in order. */
swe_status swi_rain_find_variable(gridded_rain *g, const array_file *file, const char *name,
                                  const char *unit);

/* A variable along one or both of the rain's axes of space. Along any other its stride is zero. */
typedef struct {
    double *values;
    size_t strides[2];
} coordinate;

/* It starts as zeros. Free its arrays even after a failure. */
typedef struct {
    char *crs; /* NULL for the model's */
    bool is_in_degrees;
    coordinate of[2];  /* x and y */
    size_t lengths[2]; /* of the axes */
} pixel_centres;
swe_status swi_rain_find_centres(const gridded_rain *g, const array_file *file,
                                 const swe_mesh *mesh, pixel_centres *grid);

/* The pixels near a mesh, by their corners in its coordinate system. It starts as zeros. */
typedef struct {
    size_t counts[2];
    plane_xy *corners;  /* row after row, with one more of each than there are pixels */
    size_t *offsets[2]; /* a pixel's place in the window is the sum of its row's and its column's */
    owned_arrays owned;
} pixel_lattice;
swe_status swi_rain_find_lattice(gridded_rain *g, const array_file *file, const swe_mesh *mesh,
                                 pixel_lattice *lattice);
swe_status swi_rain_find_shares(gridded_rain *g, const pixel_lattice *lattice,
                                const swe_mesh *mesh);

swe_status swi_rain_find_frames(gridded_rain *g, const array_file *file);

/* The true values in the window at a time, with NaN for those that are missing. */
swe_status swi_rain_read_window(const gridded_rain *g, const array_file *file, size_t index,
                                double *values);

/* Refuses a depth (m) that cannot have fallen in a frame. */
swe_status swi_rain_check_depth(const gridded_rain *g, const rain_frame *frame, double depth);

/* As swe_stepper_set_rain_file(). It refuses a file that begins only after the run's `end`. If that
 * is finite, it checks every frame up to it. */
swe_status swi_stepper_set_rain_file(swe_stepper *stepper, const swe_formats *formats,
                                     const char *path, const char *variable, const char *unit,
                                     double end);

#endif
