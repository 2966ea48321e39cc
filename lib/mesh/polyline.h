/* A line of one or more parts in the grid's frame, and the places along it. */
#ifndef SWI_MESH_POLYLINE_H
#define SWI_MESH_POLYLINE_H

#include "mesh/mesh.h"

/* The points from `first` to `last`, which make a line of some length. */
typedef struct {
    size_t first, last;
} line_part;

typedef struct {
    plane_xy *points; /* numbered as they were given, so a break has one too */
    double *chainage; /* of each; it does not grow from one part to the next */
    LIST_OF(line_part) parts;
} polyline;

/* `line` has `count` numbers on the map, with a pair of NaN between its parts. The polyline starts
 * as zeros. Free it even after a failure. */
swe_status swi_polyline_create(const grid_frame *frame, const double *line, size_t count,
                               polyline *made);
void swi_polyline_free(polyline *line);

static inline double distance_between(plane_xy a, plane_xy b) {
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

static inline bool is_ring(const polyline *line, line_part part) {
    return distance_between(line->points[part.first], line->points[part.last]) == 0;
}

/* The first point of the segment that holds a chainage, or of the nearest. It has some length. */
size_t swi_segment_at(const polyline *line, line_part part, double chainage);

/* Beyond a part's ends, it lies on their segments produced. */
plane_xy swi_point_at(const polyline *line, line_part part, double chainage);

typedef struct {
    size_t part;
    double chainage, distance;
} line_place;

line_place swi_nearest_place(const polyline *line, plane_xy point);

/* The middle of a stretch about a point. Near an end it moves along, to keep its width. */
line_place swi_place_stretch(const polyline *line, plane_xy point, double width);

/* How far a chainage of the same part lies beyond a place. On a ring it is the shorter way. */
double swi_way_from(const polyline *line, line_place place, double chainage);

#endif
