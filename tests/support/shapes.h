/* A plan's raster, cut into polygons. */
#ifndef TESTS_SUPPORT_SHAPES_H
#define TESTS_SUPPORT_SHAPES_H

#include "model.h"

/* It has a raster's four boundaries, and each cell has the bed at its centre. A square whose
 * middle has a bed of NaN is left out. Quadrilaterals are numbered as the raster's cells. */
swe_mesh *make_polygons(const plan *p);

/* Adds a test whose `_i` is each shape of cell in turn: all, or those that are not a raster's. */
#define ON_EVERY_MESH(tests, test) tcase_add_loop_test(tests, test, RASTER_CELLS, SHAPES)
#define ON_POLYGONS(tests, test) tcase_add_loop_test(tests, test, JITTERED_QUADS, SHAPES)

#endif
