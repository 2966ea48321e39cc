/* Lists the faces of a row that have a large step, and solves them again. */
#include "core/error.h"
#include "operator/raster/sides.h"

typedef struct {
    size_t count;
    uint16_t face[WIDEST_WINDOW];
} face_list;

KERNEL(find_steps,
       (double g, const side_cells *beside, size_t first, size_t count, face_list *found),
       (g, beside, first, count, found)) {
    const side_cells cells[] = {shifted_cells(beside[LEFT], first),
                                shifted_cells(beside[RIGHT], first)};
    double margin[FACES];
    FOR_EACH (i, count)
        margin[i] = step_margin_at(g, value_at(cells, LEFT, i), value_at(cells, RIGHT, i),
                                   step_at(cells, i));
    list_positive(margin, first, count, found->face, &found->count);
}

/* The cell so many places along each axis from another, or else that other. */
static size_t cell_beside(const pipeline *p, size_t cell, int column, int j) {
    const size_t other = active_cell(p, column, j);
    return other == NO_CELL ? cell : other;
}

/* The central difference of the bed along a face that lies across `axis`. No-data counts as level.
 */
static double rise_along_face(const pipeline *p, int axis, size_t cell, int column, int j) {
    const double *bed = p->grid->mesh.bed;
    const int east = axis == Y, north = axis == X;
    return bed[cell_beside(p, cell, column + east, j + north)] -
           bed[cell_beside(p, cell, column - east, j - north)];
}

swe_status swi_redo_steps(const pipeline *p, int axis, int j, span window, face_blocks rough,
                          const side_cells *cells, face_fluxes *flux) {
    const physics *with = p->job->physics;
    const size_t length = span_length(window);
    face_list found;
    found.count = 0;
    for (size_t first = 0; first < length; first += FACES, rough >>= 1)
        if (rough & 1)
            find_steps(p->isa, with->gravity, cells, first, block_length(first, length, FACES),
                       &found);

    step_faces *steps = &p->work->steps;
    const double *bed = p->grid->mesh.bed;
    size_t count = 0;
    for (size_t k = 0; k < found.count; k++) {
        const size_t i = found.face[k];
        const int column = window.from + (int)i, west = column - (axis == X),
                  south = j - (axis == Y);
        const size_t behind = active_cell(p, west, south), ahead = active_cell(p, column, j);
        if (behind == NO_CELL || ahead == NO_CELL) continue;
        const bed_slope slope = {(bed[ahead] - bed[behind]) * p->per_length[axis],
                                 (rise_along_face(p, axis, behind, west, south) +
                                  rise_along_face(p, axis, ahead, column, j)) *
                                     (0.25 * p->per_length[1 - axis])};
        list_step(steps, count, value_at(cells, LEFT, i), value_at(cells, RIGHT, i),
                  step_at(cells, i), slope);
        found.face[count++] = (uint16_t)i;
    }
    if (count == 0) return SWE_OK;
    TRY(swi_solve_steps(with, count, steps));
    for (size_t k = 0; k < count; k++)
        take_step_fluxes(steps, k, step_at(cells, found.face[k]), flux, found.face[k]);
    return SWE_OK;
}
