/* The edge of a mesh in 2D: every side of an active cell that has no active cell beyond it. A
 * raster keeps no list of those beside no-data cells, so they are found when a boundary asks for
 * them. */
#ifndef SWI_MESH_EDGE_H
#define SWI_MESH_EDGE_H

#include "mesh/polygons/polygons.h"

/* A corner of a cell, in the grid's frame. The cells that share it give it the same number. */
typedef struct {
    plane_xy at;
    size_t number;
} mesh_vertex;

/* Anticlockwise round its cell, a side runs from its START to its END. */
enum { START, END, FACE_ENDS };
mesh_vertex swi_end_of_side(const swe_mesh *mesh, size_t key, int end);

/* Of a cell with four sides in opposite pairs. It is exact on a plane, and zero at a step. */
plane_xy swi_bed_gradient(const swe_mesh *mesh, size_t cell);

/* A team shares these out, so every member has eight bytes. */
typedef struct {
    uint64_t key;
    uint64_t index;  /* among the mesh's boundary faces, or NO_CELL */
    uint64_t behind; /* how many active cells lie in a row behind it, up to CELLS_BEHIND_FACE */
    plane_xy middle, normal;
    double length, breadth; /* of its cell: along it, and across it */
    double bed;
    plane_xy gradient;
} edge_face;

typedef struct {
    const swe_mesh *mesh;
    edge_face *faces; /* by rising key */
    size_t count;
    size_t (*beside)[FACE_ENDS]; /* the face that the edge goes on by, or NO_CELL */
} edge_list;

/* Lists the faces of the whole that lie in or near a box, and perhaps more. All the processes of a
 * team must call it. The list starts as zeros. Free it even after a failure. */
swe_status swi_list_edge(const swe_mesh *mesh, extent box, edge_list *list);
void swi_edge_list_free(edge_list *list);

#define EVERYWHERE ((extent){-INFINITY, -INFINITY, INFINITY, INFINITY})

/* Faces that follow one another, with the model on their left. */
typedef struct {
    const edge_list *list;
    size_t *order;
    size_t count;
    bool is_closed;
} edge_chain;

/* Takes out of `members` the whole chain that has this one. `order` has room for all the list. */
edge_chain swi_take_chain(const edge_list *list, bool *members, size_t face, size_t *order);

static inline const edge_face *face_in(const edge_chain *chain, size_t place) {
    return &chain->list->faces[chain->order[place]];
}

static inline double dot_of(plane_xy a, plane_xy b) { return a.x * b.x + a.y * b.y; }
static inline plane_xy left_of(plane_xy a) { return (plane_xy){-a.y, a.x}; }
static inline plane_xy way_to(plane_xy from, plane_xy to) {
    return (plane_xy){to.x - from.x, to.y - from.y};
}

/* The size of a face's cell in the direction of a unit vector. */
static inline double size_along(const edge_face *face, plane_xy way) {
    const double across = face->breadth * dot_of(face->normal, way),
                 along = face->length * dot_of(left_of(face->normal), way);
    return sqrt(across * across + along * along);
}

/* The faces that a boundary takes. */
typedef struct {
    boundary_face face;
    size_t index; /* among the mesh's, or NO_CELL */
} found_face;
typedef LIST_OF(found_face) found_faces;

/* A staircase is fitted over so many faces to each side. */
enum { FITTED_FACES = 16 };

/* Adds a chain's faces, as parts of the true edge that they stand for. */
swe_status swi_fit_chain(const edge_chain *chain, found_faces *found);

/* Both give faces by rising key, and all the processes of a team must call them. The caller frees
 * the faces even after a failure. The line is on the map. */
swe_status swi_faces_along_line(const swe_mesh *mesh, const double *line, size_t count,
                                found_faces *found);
swe_status swi_faces_beside_gaps(const swe_mesh *mesh, found_faces *found);

void swi_sort_found_faces(found_faces *found);

/* The fields of a boundary's faces that a host may read. */
extern const char *const swi_face_fields[];
double swi_face_field(const swe_mesh *mesh, const boundary_face *face, size_t field);

#endif
