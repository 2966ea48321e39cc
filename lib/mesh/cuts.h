/* A mesh's bed never changes. So where a breach is to open in an embankment of the terrain, that is
 * cut away beforehand, and the levee stands in for it until then. */
#ifndef SWI_MESH_CUTS_H
#define SWI_MESH_CUTS_H

#include "core/frame.h"
#include "core/memory.h"

#include <swe/mesh.h>

/* A cell that was lowered, and the foot of the bank on its side of the line. One whose centre is on
 * the line may fall to either side, and has both. */
typedef struct {
    size_t cell, toes[2];
} cut_cell;

typedef struct {
    LIST_OF(cut_cell) cells;
    LIST_OF(plane_xy) toes; /* every process of a team has them all */
} bank_cuts;

void swi_bank_cuts_free(bank_cuts *cuts);

typedef struct {
    const double *line; /* its levee's, with `count` numbers, on the map as is the place */
    size_t count;
    plane_xy place;
    double width, floor;
} breach_site;

/* Lowers `bed`, which is in the host's order, from toe to toe of any bank under the breach. It adds
 * to `cuts` only if there is one. All the processes of a team call it. */
swe_status swi_cut_bank(const swe_mesh *mesh, breach_site site, double *bed, bank_cuts *cuts);

/* Lowers the first water in the cuts to its level at their toes, since an outline that was drawn on
 * top of a bank may lie on either side of the levee. `depth` is in the host's order. */
swe_status swi_level_cuts(const swe_mesh *mesh, const bank_cuts *cuts, double *depth);

/* A line on the map, as swe_stepper_add_structure_line() takes it, with a crest at each point. */
typedef struct {
    LIST_OF(double) numbers, crests;
} crest_line;

void swi_crest_line_free(crest_line *line);

/* A site's line with a further point at each face, and the highest ground near its points. */
swe_status swi_survey_crest(const swe_mesh *mesh, breach_site site, crest_line *surveyed);

#endif
