/* From the water on both sides of a strip of faces, through the bed treatment, to the fluxes. */
#ifndef SWI_OPERATOR_FACES_H
#define SWI_OPERATOR_FACES_H

#include "methods/flux/physical.h"
#include "operator/face_strips.h"
#include "operator/operator.h"
#include "physics/bed.h"

/* The water on one side of a face. */
typedef struct {
    double depth, normal, tangential;
} face_value;

INLINE face_value value_in(const face_side *s, size_t i) {
    return (face_value){s->depth[i], s->normal[i], s->tangential[i]};
}

INLINE void put_value(face_side *s, size_t i, face_value value) {
    s->depth[i] = value.depth;
    s->normal[i] = value.normal;
    s->tangential[i] = value.tangential;
}

swe_face_state swi_face_state(const face_side *s, size_t first);

/* The bed treatment leaves each side's depth in `over`, and its rise of level in the momentum that
 * is `found`. The caller turns that depth into an area, a pressure and a celerity, for the flux.
 * Both work from index `first` of every array. */
swe_status swi_treat_bed(const numerics *with, size_t first, size_t count, const double *left_share,
                         face_water *given, face_fluxes *found, swe_bed_batch *steps);
swe_status swi_evaluate_flux(const numerics *with, size_t first, size_t count, face_water *given,
                             face_fluxes *found);

/* For faces of unit width: gives the depths in `over` their pressures and celerities. */
void swi_fill_unit_sides(const numerics *with, size_t first, size_t count, face_water *given);

/* For faces of unit width: all that comes before the flux. */
swe_status swi_ready_faces(const numerics *with, size_t first, size_t count,
                           const double *left_share, face_water *given, face_fluxes *found);

/* The same, and then the flux. */
swe_status swi_solve_faces(const numerics *with, size_t first, size_t count, face_water *given,
                           face_fluxes *found);

/* Solves an outer face of unit width. It is a wall if its boundary index is NO_CELL. */
static inline swe_status solve_outer_face(const numerics *with, size_t boundary_index,
                                          boundary_state inside, double bed,
                                          boundary_solution *solved) {
    if (boundary_index == NO_CELL) {
        *solved = at_wall(inside);
        return SWE_OK;
    }
    const face_set *set = with->sets[BOUNDARY_SET];
    const face_turn *turn = &with->conditions[boundary_index].turn;
    if (turn->share > 0)
        inside = (boundary_state){inside.depth,
                                  turn->cosine * inside.outward - turn->sine * inside.tangential,
                                  turn->sine * inside.outward + turn->cosine * inside.tangential};
    boundary_problem posed = problem_of(&swi_unit_section, inside, bed, with->gravity);
    const swe_status status = set->rule(set->context, boundary_index, 1, &posed, solved);
    if (turn->share > 0) solved->turn = turn;
    return status;
}

/* The fluxes of solved boundary faces, with the inside on the left. All of `work` is work space. */
swe_status swi_solve_boundary_faces(const numerics *with, size_t count,
                                    const boundary_solution *solved, face_water *work,
                                    face_fluxes *found);

#endif
