/* A line's trace on a mesh: the inner faces that it crosses, each with the stretch of the line that
 * it stands for. The stretches tile as much of the line as lies in the model. */
#ifndef SWI_MESH_TRACE_H
#define SWI_MESH_TRACE_H

#include "mesh/ground.h"
#include "mesh/polyline.h"

/* Every member has eight bytes, for a team to share. */
typedef struct {
    uint64_t cell[2], side[2]; /* the lower cell first, as numbered in the whole */
    int64_t sign;              /* 1 if that is on the line's left, and −1 if on its right */
    uint64_t part;
    uint64_t meets_edge; /* one of its nodes is on the model's edge */
    double at, from, to; /* chainages: of the crossing, and of the stretch's ends */
    double length, bed[2];
    ground_profile section, ground; /* across the face; and along its stretch */
    double highest;          /* the sill of its own bank, or else the highest of its two cells' */
    plane_xy middle, normal; /* the face's, out of the first cell */
    plane_xy true_normal;    /* the line's, the same way */
} traced_face;

typedef LIST_OF(traced_face) line_trace;

/* The length of the face as the line sees it. A stretch at a line's end is longer or shorter. */
static inline double projection_of(const traced_face *face) {
    return face->length *
           fabs(face->normal.x * face->true_normal.x + face->normal.y * face->true_normal.y);
}

/* After its stretch is set or changed. */
void swi_fit_ground(traced_face *face);

/* Lines are traced together, since they must leave no gap where they meet. */
typedef struct {
    const polyline *line;
    line_trace *trace; /* it starts as zeros; free it even after a failure */
} traced_line;

/* Lists each line's faces in its own order, and so one may come twice. A line that passes between
 * no two centres gets the face that is nearest in its direction. The list is empty for a line that
 * misses the model. Every process of a team gets all of it. */
swe_status swi_trace_lines(const swe_mesh *mesh, const traced_line *lines, size_t count);

/* Roughly, the side of the cells at a place. */
double swi_cell_width_near(const swe_mesh *mesh, plane_xy point);

#endif
