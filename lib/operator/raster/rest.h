/* Finds the dry land and the water at rest, which sleep while a sweep passes over them.
 *
 * A wet cell stirs if it has a discharge, or a neighbour with a lower level. A well-balanced scheme
 * with a TVD limiter changes only the cells that stir and those round them. Which blocks stir
 * depends on the state alone. What is remembered of the last sweep only saves looking again. */
#ifndef SWI_OPERATOR_RASTER_REST_H
#define SWI_OPERATOR_RASTER_REST_H

#include "mesh/raster.h"
#include "operator/operator.h"
#include "operator/raster/blocks.h"

/* Every array but the last has an item for each strip. */
typedef struct {
    blocks *open;     /* beside a boundary face that is no wall: they always stir */
    blocks *stirring; /* at the start of a sweep */
    blocks *swept;
    blocks *flowing;         /* some that surely stir at its end */
    span *changed;           /* round those that were swept */
    double *fastest;         /* the greatest CFL rate of the blocks that sleep */
    double *rates;           /* the same for each of them */
    const double *from, *to; /* the depths of the last sweep, or NULL if they may have changed */
    bool spares_water;       /* if not, all water stirs, and only dry land sleeps */
    bool continues;          /* this sweep goes back from the last one's result to its start */
} rest_map;

swe_status swi_rest_create(const tiling *tiles, rest_map *map);
void swi_rest_free(rest_map *map);
void swi_rest_prepare(rest_map *map, const raster *grid, const tiling *tiles,
                      const boundary_condition *conditions);

/* Brings `stirring` up to date for the start of a sweep. */
void swi_find_stirring(rest_map *map, const raster *grid, const tiling *tiles, const sweep *job);

#endif
