/* The tables that give a reach its shape and its cells. */
#ifndef SWI_FORMATS_READ_REACH_H
#define SWI_FORMATS_READ_REACH_H

#include <swe/base.h>

#include <stdbool.h>

/* The arguments of swe_mesh_create_channel(), or with stations those of swe_mesh_create_sections().
 * What the file lacks is NULL. */
typedef struct {
    size_t count;
    double *x, *elevation;
    double *width, *side_slope;
    double *station, *manning;
    uint8_t *floodplain, *artificial;
    bool names_roughness; /* in a table of trapezoids, from which it is not read */
} reach_rows;

/* Both check the rows, so as to name the line of a fault. Release the rows even after a failure. */
swe_status swi_channel_rows_read(const char *path, reach_rows *rows);
swe_status swi_section_rows_read(const char *path, reach_rows *rows);

void swi_reach_rows_release(reach_rows *rows);

/* Rising chainages, in a new array that the caller frees even after a failure. */
swe_status swi_faces_read(const char *path, double **faces, size_t *count);

#endif
