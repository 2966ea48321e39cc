/* Rain: a pattern times a series, or a host's frames; and over those, regions with their own. */
#ifndef SWI_HYDRAULICS_FORCING_RAIN_H
#define SWI_HYDRAULICS_FORCING_RAIN_H

#include "hydraulics/series.h"
#include "operator/operator.h"

#include <swe/stepper.h>

/* A host's callback, which a stepper shares with its clones. */
typedef struct {
    atomic_size_t holders;
    swe_rain_callback ask;
    void *data;
    swe_rain_release release; /* or NULL */
} rain_source;

/* The cells that follow one series. */
typedef struct {
    series rate;
    double area; /* on which no later zone lies, weighted by any pattern */
    size_t wettest_cell;
    double laid; /* the rate that its cells have in `field`, or NaN */
} rain_zone;

typedef struct {
    rain_zone zone;
    size_t *cells, count;
} rain_region;

/* Cells in a row of one strip, and the region that they follow; or NULL for the base. */
typedef struct {
    size_t first, count;
    rain_region *region;
} rain_run;

typedef struct {
    rain_zone base;  /* its rate is times the pattern */
    double *pattern; /* 1 in each active cell, or the host's field or frame with a rate of 1 */
    double heaviest; /* in the pattern, outside the regions */

    rain_source *source;
    const double *start_date; /* the stepper's option */
    struct {
        double *rates; /* where the host writes the next */
        double from, until, start_date;
        bool is_known;
    } frame;
    double gap; /* the time that the run has spent in frames that were not known (s) */

    LIST_OF(rain_region) regions;
    name_table names;
    /* Only with regions. */
    LIST_OF(rain_run) runs;
    double *field;
    span *wetted; /* for each strip, where rain, inflows or boundaries can wet dry land */
} rainfall;

void swi_rain_free(rainfall *rain);

/* Replaces the base by a checked pattern, of one value or one for each cell, times a series. */
swe_status swi_rain_set(rainfall *rain, const swe_mesh *mesh, const double *pattern,
                        size_t pattern_count, const double *times, const double *scales,
                        size_t count);

/* Replaces the base by a source's frames, and takes a hold on it. */
swe_status swi_rain_set_source(rainfall *rain, const swe_mesh *mesh, rain_source *source);

/* Does the work of swe_stepper_set_region_rain(). */
swe_status swi_rain_set_region(rainfall *rain, const swe_mesh *mesh, const char *name,
                               const size_t *cells, size_t cell_count, const double *times,
                               const double *rates, size_t count);

swe_status swi_rain_prepare(rainfall *rain, const swe_mesh *mesh, const tiling *tiles);

/* Asks any source for the frame of this time, unless that is the one in hand. */
swe_status swi_rain_catch_up(rainfall *rain, const swe_mesh *mesh, double time);

/* The first time after this at which the rain can bend, or infinity. */
double swi_rain_next_knot(const rainfall *rain, double time);

static inline bool may_rain(const rainfall *rain) {
    return rain->heaviest > 0 || rain->regions.count > 0;
}

/* The heaviest rain anywhere (m/s), and a cell on which it falls. */
double swi_rain_heaviest(const rainfall *rain, moment when, size_t *cell);

/* In one cell, whether or not the rain is prepared. */
double swi_rain_in(const rainfall *rain, moment when, size_t cell);

/* Gives a sweep its rain. Widens `fed`, which it has, to at most the `active` spans. */
void swi_rain_apply(rainfall *rain, const mesh_operator *op, moment when, sweep *job);

#endif
