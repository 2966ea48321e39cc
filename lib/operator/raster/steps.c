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

/* The terrain's slope at a face, or false if a side has no cell. Along the face it is the mean of
 * the two cells' central differences, in which no-data counts as level. */
INLINE bool find_bed_slope(const pipeline *p, int axis, int column, int j, bed_slope *slope) {
    const double *bed = p->grid->mesh.bed;
    const block_of_cells around = block_around(p, column, j);
    const int east = axis == Y, north = axis == X;
    double own[2], along = 0;
    UNROLLED for (int back = 0; back < 2; back++) {
        const int i = -back * north, k = -back * east;
        const size_t cell = cell_near(&around, i, k),
                     ahead = cell_near(&around, i + east, k + north),
                     behind = cell_near(&around, i - east, k - north);
        if (cell == NO_CELL) return false;
        own[back] = bed[cell];
        along += bed[ahead == NO_CELL ? cell : ahead] - bed[behind == NO_CELL ? cell : behind];
    }
    *slope = (bed_slope){(own[0] - own[1]) * p->per_length[axis],
                         along * (0.25 * p->per_length[1 - axis])};
    return true;
}

swe_status swi_redo_steps(const pipeline *p, int axis, int j, span window, face_blocks rough,
                          const side_cells *cells, face_fluxes *flux) {
    const numerics *with = p->job->numerics;
    const size_t length = span_length(window);
    face_list found;
    found.count = 0;
    for (size_t first = 0; first < length; first += FACES, rough >>= 1)
        if (rough & 1)
            find_steps(p->isa, with->gravity, cells, first, block_length(first, length, FACES),
                       &found);

    step_faces *steps = &p->work->steps;
    size_t count = 0;
    for (size_t k = 0; k < found.count; k++) {
        const size_t i = found.face[k];
        bed_slope slope;
        const int column = window.from + (int)i;
        if (!(axis == X ? find_bed_slope(p, X, column, j, &slope)
                        : find_bed_slope(p, Y, column, j, &slope)))
            continue;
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
