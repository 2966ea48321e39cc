/* A mesh's cells and their sides, laid out for vector code.
 *
 * Cells go in packs of LANES, and a pack has a slot for its cells' first sides, one for their
 * second and so on. A side that does not exist, as a triangle's fourth, has no length and no
 * weights. */
#ifndef SWI_OPERATOR_POLYGONS_LAYOUT_H
#define SWI_OPERATOR_POLYGONS_LAYOUT_H

#include "core/kernel.h"
#include "operator/operator.h"

#define NONE UINT32_MAX

enum { BEHIND, AHEAD };

typedef struct {
    double x, y;
} vector2;

/* From x and y to the frame of a side with the unit normal `n`, and back. */
INLINE vector2 into_frame(vector2 n, double x, double y) {
    return (vector2){x * n.x + y * n.y, y * n.x - x * n.y};
}

INLINE vector2 out_of_frame(vector2 n, double normal, double tangential) {
    return (vector2){normal * n.x - tangential * n.y, normal * n.y + tangential * n.x};
}

/* Each side is seen from its own cell: the normal points out, and the tangent to its left. */
typedef struct {
    double normal_x[LANES], normal_y[LANES], length[LANES];
} side_slot;

/* The line from a cell's centre through a side's middle goes on to the points twice as far behind
 * and ahead. Each slot has one of these for each slot of its pack: together they turn the
 * differences across a cell's sides into those along the line. */
typedef struct {
    float way[2][LANES];
} line_weights;

typedef struct {
    float heaviest_blend; /* the greatest sum of a line's weights, without their signs, or one */
    bool has_sliver;
} pack_shape;

/* A face between two cells, as the one with the lower side has it. */
typedef struct {
    uint32_t cell, side;
    uint32_t neighbour, twin; /* without a neighbour: NONE, and the boundary face or NONE */
    double left_share;
} listed_face;

/* The faces of each pack are a run of the list. */
typedef struct {
    listed_face *all;
    uint32_t *first;
} face_list;

/* The difference over some offset from a cell of the boundary, by the gradient of that cell and by
 * that of the next one inwards: a weight for the difference across each of their sides. */
typedef struct {
    double own[MOST_SIDES], inner[MOST_SIDES];
} trend_weights;

/* A cell has a ghost cell beyond each outer face. That is its mirror image, unless the cell is so
 * obtuse that its neighbours and ghosts would not surround it. Then it is shifted along the
 * face. */
typedef struct {
    trend_weights to_ghost, shift;
    bool is_shifted;
    bool is_in_corner; /* with one skewed neighbour, so its own gradient is unknown */
    bool is_joined;    /* to the opposite face */
} ghost_geometry;

typedef struct {
    const swe_mesh *mesh;
    face_table boundary;
    tiling tiles;
    size_t padded_count, slots_in_pack;
    bool has_triangles, is_connected;
    bool is_skewed; /* some side's line misses the neighbours' centres */
    pack_shape *packs;

    /* For each cell. A sliver has a side whose middle lies well beyond those centres. */
    double *area, *per_area, *bed;
    double *bed_gradient[2]; /* along x and y */
    double *slack; /* in the bounds of its slopes: none in a sliver, and otherwise ample */

    /* For each side. A phase's time goes with the bytes that it reads, so these are kept apart. */
    side_slot *slots;
    line_weights *weights;
    uint32_t *neighbour; /* the cell itself if there is none */
    uint32_t *twin;      /* the neighbour's own side, or NONE */
    double *distance;    /* from the cell's centre, along the normal */
    double *bed_step;    /* the neighbour's bed less the cell's */

    face_list inner, outer;
    face_list distant;      /* inner ones whose far cell is over a strip further on */
    ghost_geometry *ghosts; /* for each boundary face; not among the owned arrays */

    owned_arrays owned;
} layout;

swe_status swi_layout_create(const swe_mesh *mesh, layout *made);

/* Finds each side's twin, unless that is done for the same boundary faces and periodic ones.
 * `is_new` says whether it did. */
swe_status swi_layout_connect(layout *cells, const numerics *with, bool *is_new);

/* A cell's sides, with their indices among the model's boundary faces. Returns how many it has. */
size_t swi_layout_sides(const layout *cells, size_t cell, cell_side *sides);

/* Finds the weights of a connected cell's lines, and of its faces on the boundary. */
void swi_layout_weigh(layout *cells, size_t cell);

/* As OWN_ITEMS, but the array starts on a cache line. */
#define OWN_ALIGNED(owner, array, count)                                                           \
    OWN_DOUBLES(owner, array, (count) * sizeof *(array) / sizeof(double) + 1)

/* A loop over the cells of a pack, which is to become one vector and not LANES copies. */
#define FOR_LANES(i) _Pragma("GCC unroll 1") FOR_EACH (i, LANES)

INLINE bool is_any_negative(const signs of_lanes[LANES]) {
    signs all = 0;
    FOR_LANES (i) all |= of_lanes[i];
    return all < 0;
}

/* Calls an inline function with the pack's count of slots as a constant, so that its loops over a
 * cell's sides unroll and their sums stay in registers. */
#define WITH_SLOTS(cells, function, ...)                                                           \
    ((cells)->slots_in_pack == 3 ? function(3, __VA_ARGS__) : function(MOST_SIDES, __VA_ARGS__))

/* A loop over those sides. Clang unrolls it in time only if its end is plainly a constant. */
#define FOR_SIDES(k, slots) UNROLLED for (size_t k = 0; (k) < MOST_SIDES; (k)++) if ((k) < (slots))

/* Unlike +0, it changes no number to which it is added, so the compiler drops that addition. */
#define EMPTY_SUM (-0.0)

/* A count of cells, up to whole packs. A state's arrays have room for them, and hold zero there. */
INLINE size_t padded(int count) { return ((size_t)count + LANES - 1) / LANES * LANES; }

INLINE side_slot *slots_of(const layout *cells, size_t cell) {
    return cells->slots + cell / LANES * cells->slots_in_pack;
}

INLINE line_weights *weights_of(const layout *cells, size_t cell, size_t k) {
    return cells->weights + (cell / LANES * cells->slots_in_pack + k) * cells->slots_in_pack;
}

/* The number of a cell's `k`th side. */
INLINE size_t side_of(const layout *cells, size_t cell, size_t k) {
    return (cell / LANES * cells->slots_in_pack + k) * LANES + cell % LANES;
}

INLINE vector2 normal_in(const side_slot *slot, size_t i) {
    return (vector2){slot->normal_x[i], slot->normal_y[i]};
}

typedef struct {
    vector2 normal;
    double length, distance;
    uint32_t neighbour, twin;
} edge_geometry;

INLINE edge_geometry edge_at(const layout *cells, size_t number) {
    const side_slot *slot = &cells->slots[number / LANES];
    return (edge_geometry){normal_in(slot, number % LANES), slot->length[number % LANES],
                           cells->distance[number], cells->neighbour[number], cells->twin[number]};
}

#endif
