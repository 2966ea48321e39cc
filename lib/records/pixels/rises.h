/* When the water of each coarse cell first rose to each of a few heights, from which its pixels get
 * their own times of arrival.
 *
 * Heights count from the cell's own arrival. They are evenly spaced, and their spacing doubles
 * whenever the water passes the last, so that half of them at least lie within its rise. */
#ifndef SWI_RECORDS_PIXELS_RISES_H
#define SWI_RECORDS_PIXELS_RISES_H

#include "time/driver.h"

enum { RISE_MARKS = 8 };

/* Each array has a value for each cell. All are NULL on a mesh without pixels. */
typedef struct {
    const swe_mesh *mesh;
    const double *threshold; /* the mass at which the flood arrives */
    double *times[RISE_MARKS];
    double *height, *time; /* the highest that has been noted, or NaN; and when */
    double *next;          /* the mass at which the next is due */
} rise_record;

swe_status swi_rises_create(rise_record *r, const swe_mesh *mesh, const double *threshold,
                            owned_arrays *owned);

/* Once the thresholds are set. */
void swi_rises_start(const rise_record *r);
void swi_rises_update(const rise_record *r, const interval *step, size_t first, size_t count);
void swi_rises_keep(archive *a, const rise_record *r);

/* When a cell first had this depth, or NaN if the flood has not arrived there. */
double swi_time_of_depth(const rise_record *r, size_t cell, double depth);

/* How far the heights that it would note are from serving a pixel with this ground, which the flood
 * reached when the cell had this depth. */
double swi_miss_of_rises(const rise_record *r, size_t cell, double ground, double depth);

#endif
