/* The active mask: the blocks in which water can change. A sweep skips the dry land and the still
 * water away from them.
 *
 * A wet cell is active if it has a discharge, a structure that passes water, or a neighbour with a
 * lower level that is not behind a closed one. A well-balanced scheme with a TVD limiter changes
 * only those cells and the ones round them. The mask depends on the state and the structures alone.
 * What is remembered of the last sweep only saves looking again. */
#ifndef SWI_OPERATOR_RASTER_MASK_H
#define SWI_OPERATOR_RASTER_MASK_H

#include "operator/raster/imposed.h"

/* What is known of a strip's blocks after a sweep. */
typedef struct {
    blocks rough;        /* about those in which it met a dry side or a large step */
    blocks flowing, dry; /* some that are surely active, and some that have no water */
    double fastest;      /* the greatest CFL rate of those that it skipped */
} strip_notes;

/* Every array has an item for each strip. */
typedef struct {
    blocks *open;   /* beside a boundary face that is no wall: they are always active */
    blocks *active; /* at the start of a sweep */
    blocks *swept;
    blocks *changed; /* those that were swept; or with folded peaks, at which the flood arrived */
    strip_notes *notes;
    double *rates;           /* for each block of each strip, the CFL rate if it is skipped */
    const double *from, *to; /* the depths of the last sweep, or NULL if they may have changed */
    bool skips_still_water;  /* if not, only dry land is skipped */
    bool has_folded;         /* the last sweep raised the peaks */
    bool continues;          /* this sweep goes back from the last one's result to its start */
} active_mask;

swe_status swi_mask_create(const tiling *tiles, active_mask *map);
void swi_mask_free(active_mask *map);
void swi_mask_prepare(active_mask *map, const raster *grid, const tiling *tiles,
                      const numerics *with);

/* Brings `active` up to date for the start of a sweep. */
void swi_find_active_blocks(active_mask *map, const raster *grid, const tiling *tiles,
                            const imposed_map *imposed, const sweep *job);

#endif
