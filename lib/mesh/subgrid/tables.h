/* Fits a section of a few rows to any number of pixels. */
#ifndef SWI_MESH_SUBGRID_TABLES_H
#define SWI_MESH_SUBGRID_TABLES_H

#include "mesh/subgrid/subgrid.h"

#include <stddef.h>

/* The wet width grows by `width` as the water passes `level`. */
typedef struct {
    double level, width;
    double carries_from; /* the level above which its water flows, and does not only stand */
    double smoothness;   /* the section's Manning value over its own */
} bed_step;

/* Sorts the steps, of which there is at least one, and writes rows whose depths count from the
 * lowest. Returns how many. Unless `carries`, it fits no conveyance. */
size_t swi_fit_section(bed_step *steps, size_t count, bool carries, size_t most, section_row *rows);

/* As swi_fit_section(), for a cell. */
size_t swi_fit_storage(bed_step *steps, size_t count, storage_row *rows);

/* Two pixels that meet across a face. Water passes between them only above the `hard` sill, the
 * higher of their passes. For deeper water the sill sinks towards the `soft` one, which is the bed
 * between their centres. */
typedef struct {
    double hard, soft, width;
} pixel_pair;

/* Gives a face the sill and the rows of some pairs, of which there is at least one. `steps` has
 * room for two for each. */
void swi_fit_opening(const pixel_pair *pairs, size_t count, bed_step *steps, subgrid_face *face);

#endif
