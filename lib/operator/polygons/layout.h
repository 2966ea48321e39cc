/* A mesh's cells as lists of sides, with the weights that the slopes need. */
#ifndef SWI_OPERATOR_POLYGONS_LAYOUT_H
#define SWI_OPERATOR_POLYGONS_LAYOUT_H

#include "operator/operator.h"

#define NONE UINT32_MAX

/* Each side is seen from its own cell: the normal points out, and the tangent to its left. */
typedef struct {
    double normal_x, normal_y, length;
    double reach;       /* from the cell's centre, along the normal */
    uint32_t neighbour; /* NONE on the rim, or at a wall within it */
    uint32_t twin;      /* the neighbour's own side; without one, the face of the rim or NONE */
} side_link;

/* A sum over two of a cell's sides of weight times the difference across the side. */
typedef struct {
    double weight[2];
    uint8_t side[2];
} blend;

/* The differences along the line from a cell's centre through a side's middle, to the points twice
 * as far away. Both are exact for a plane. */
typedef struct {
    blend behind, ahead;
} side_line;

/* The difference from a cell to its mirror image beyond the rim, by the gradient of that cell and
 * by that of the next one inwards: a weight for the difference across each of their sides. */
typedef struct {
    double own[MOST_SIDES], inner[MOST_SIDES];
    uint32_t side;
    bool is_joined; /* to the opposite face */
} rim_link;

typedef struct {
    const swe_mesh *mesh;
    uint32_t *first_side; /* for each cell, and one more */
    double *area, *per_area;
    side_link *links;
    side_line *lines;
    rim_link *rim;
    bool has_triangles, is_linked;
} layout;

swe_status swi_layout_create(const swe_mesh *mesh, layout *made);
void swi_layout_free(layout *freed);

/* Links the sides, unless they are linked already for the same periodic faces. Returns whether it
 * did. */
bool swi_layout_link(layout *cells, const rim_condition *conditions);

/* Finds a linked cell's lines, and the weights of its faces on the rim. */
void swi_layout_weigh(layout *cells, size_t cell);

static inline size_t side_count(const layout *cells, size_t cell) {
    return cells->first_side[cell + 1] - cells->first_side[cell];
}

#endif
