/* The ground under the cells and faces of a mesh in 2D, whether it is flat or has pixels. Over
 * pixels a cell's bed is only its lowest point, its mass is no depth, and its water may lie to one
 * side of it. So what stands on the ground asks here. */
#ifndef SWI_MESH_GROUND_H
#define SWI_MESH_GROUND_H

#include "mesh/mesh.h"

/* Where a cell's water lies, in the grid's frame. This point decides its side of a line. */
plane_xy swi_water_centre(const swe_mesh *mesh, size_t cell);

/* The area of the ground whose water a cell holds, over its size. */
double swi_ground_share(const swe_mesh *mesh, size_t cell);

/* The area of the water's surface at this depth, over the cell's size. */
double swi_wet_share(const swe_mesh *mesh, size_t cell, double depth);

/* The lowest level at which water passes a cell's side; infinite if it never does. Sides are
 * numbered as by the mesh's `sides`, which also gives the neighbour. */
double swi_sill_at(const swe_mesh *mesh, size_t cell, size_t side, size_t neighbour);

/* Ground or a crest that rises evenly, along a share of some length. */
typedef struct {
    double share, low, high;
} ramp;

enum { MOST_RAMPS = 12 };

/* The ground across an inner face. A flat face has no ramps. Every member has eight bytes, for a
 * team to share. */
typedef struct {
    uint64_t count;
    uint64_t is_bank; /* it stands above the ground of both cells, and has no gap */
    ramp ramps[MOST_RAMPS];
} ground_profile;

/* As it lies along a line whose direction has this cosine with the face's. */
ground_profile swi_profile_at(const swe_mesh *mesh, size_t cell, size_t side, size_t neighbour,
                              double cosine);

/* The same ground along a length that is so many times its own. A shorter one has the lowest of it,
 * and a longer one goes on at the highest level. */
ground_profile swi_stretch_profile(const ground_profile *ground, double times);

/* The share of the face that lies below a level: in the mean over the levels between these two. */
double swi_share_below(const ground_profile *ground, double from, double to);

/* Parts a crest into ramps of which none is below the ground, and returns how many there are. */
size_t swi_lay_over(const ground_profile *ground, ramp crest, ramp parts[MOST_RAMPS + 1]);

/* The cell whose water meets a boundary face: the face's own, or the next one inwards if some of
 * the pixels end there. It is NO_CELL if the process does not hold it. */
size_t swi_cell_at_edge(const swe_mesh *mesh, const boundary_face *face);

#endif
