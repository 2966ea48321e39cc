/* Where a raster's faces have imposed fluxes. A levee at an angle is a staircase of them, so it has
 * links on both its sides, as a bank has on one (physics/banks.h). */
#ifndef SWI_OPERATOR_RASTER_IMPOSED_H
#define SWI_OPERATOR_RASTER_IMPOSED_H

#include "operator/blocks.h"
#include "operator/raster/edges.h"

/* The water in the corners of a vertex from `first` to `last` further on, between two faces. */
typedef struct {
    double area[AXES]; /* that a metre of its depth lacks, over a cell's area */
    uint32_t ends[2];  /* those faces, in the set */
    uint8_t first, last;
} levee_link;

/* A face of the set or a link, at its index in the strips. */
typedef struct {
    uint32_t item, index;
} imposed_place;

/* Each strip lists those of its halo too: the faces across x, those across y, and the links. */
enum { LINKS = AXES, KINDS_OF_PLACE };

typedef struct {
    const face_set *set; /* NULL if there are none */
    size_t rows;         /* with the halos */
    imposed_place *places;
    uint32_t *first;   /* where each list starts, from ROW_HALO rows before the raster */
    blocks *marks;     /* for each of those strips, the cells beside such a face or in a link */
    levee_link *links; /* in the order of their places */
} imposed_map;

swe_status swi_imposed_prepare(const raster *grid, const tiling *tiles, const face_set *set,
                               const bool *wraps, bool has_links, imposed_map *map);
void swi_imposed_free(imposed_map *map);

/* The strips of a tile follow one another, so that it reads each array in order. */
static inline size_t imposed_strip(const imposed_map *map, int row, size_t across) {
    return across * map->rows + (size_t)(row + ROW_HALO);
}

/* By mark_at(). */
static inline blocks marks_in(const imposed_map *map, int row, size_t across) {
    return map->set ? map->marks[imposed_strip(map, row, across)] : 0;
}

typedef struct {
    const imposed_place *first, *end;
} place_range;

static inline place_range places_in(const imposed_map *map, int kind, int row, size_t across) {
    const uint32_t *first = map->first + KINDS_OF_PLACE * imposed_strip(map, row, across) + kind;
    return (place_range){map->places + first[0], map->places + first[1]};
}

#define FOR_PLACES(at, range)                                                                      \
    for (place_range at = (range); (at).first < (at).end; (at).first++) /* NOLINT */

#endif
