/* Makes the tables of a mesh's cells, faces and links, band by band. */
#ifndef SWI_MESH_SUBGRID_BUILD_H
#define SWI_MESH_SUBGRID_BUILD_H

#include "mesh/subgrid/survey.h"
#include "mesh/subgrid/tables.h"

enum { IN_GAP = 2 };

/* A pair of pixels whose owners are not the cells on the two sides of their face, or a pixel in a
 * gap. */
typedef struct {
    size_t cells[2]; /* of the whole, with the lower first */
    size_t axis;     /* or IN_GAP */
    pixel_pair pair;
} stray_pair;

typedef LIST_OF(stray_pair) stray_pairs;

/* The tables of one row of cells, and of the faces to their west and south, as they are made. */
typedef struct {
    const band_survey *band;
    size_t row; /* of the whole */
    bed_step *steps;
    pixel_pair *pairs;
    section_row *rows;
    size_t used; /* of those rows */
    stray_pairs *strays;
    storage_row *storage;
    size_t stored; /* of those */
} row_tables;

/* Returns the cell's bed. */
double swi_make_cell(row_tables *t, size_t column, subgrid_cell *cell);

/* The face to the west or south of a place. */
swe_status swi_make_face(row_tables *t, size_t column, size_t axis, subgrid_face *face);

/* Adds the pixels of the gaps in the row to the stray pairs. */
swe_status swi_reopen_gaps(const row_tables *t);

/* Joins the stray pairs into the links between the cells that the shape holds. */
swe_status swi_make_links(subgrid *terrain, const raster *shape, stray_pairs *strays);

/* Fills in the terrain's tables for the rows that the shape holds, and their beds: NaN where there
 * is no data. */
swe_status swi_subgrid_build(subgrid *terrain, const raster *shape, double *bed);

#endif
