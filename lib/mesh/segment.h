/* One segment of a line, in the grid's frame. These are in crossings.c, whose ties they share. */
#ifndef SWI_MESH_SEGMENT_H
#define SWI_MESH_SEGMENT_H

#include "mesh/polygons/polygons.h"

/* The segments of a line have the same `anchor`, a point near them. */
typedef struct {
    plane_xy anchor, from, to;
} line_segment;

/* Whether the way between two points of the mesh crosses it. */
bool swi_way_crosses(const line_segment *segment, plane_xy a, plane_xy b);

/* The box round the part of it that lies between two values of y; upside down if none does. */
extent swi_segment_between(const line_segment *segment, double south, double north);

#endif
