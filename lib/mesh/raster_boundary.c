/* The faces round a raster. They are made from the beds behind them, which a team puts together. */
#include "core/error.h"
#include "core/memory.h"
#include "mesh/raster.h"

#include <math.h>

enum { LINES_AT_ONCE = 64 };

/* The beds inwards from a side, along one row or column of the whole; NaN where there is no cell.
 */
typedef double bed_trend[CELLS_BEHIND_FACE];

/* Its number in the whole, or NO_CELL. */
static size_t whole_from_side(const raster *grid, size_t side, size_t line, size_t inwards) {
    const size_t length = side < SOUTH ? grid->columns : grid->whole_rows;
    if (inwards >= length) return NO_CELL;
    const size_t along = side == WEST || side == SOUTH ? inwards : length - 1 - inwards;
    return side < SOUTH ? line * grid->columns + along : along * grid->columns + line;
}

static size_t cell_from_side(const raster *grid, size_t side, size_t line, size_t inwards) {
    return held_cell(&grid->mesh, whole_from_side(grid, side, line, inwards));
}

static void note_trend(const raster *grid, size_t side, size_t line, bed_trend bed) {
    const size_t length = side < SOUTH ? grid->columns : grid->whole_rows;
    for (size_t k = 0; k < CELLS_BEHIND_FACE; k++) {
        const size_t cell = cell_from_side(grid, side, line, k);
        if (owns(&grid->mesh, cell)) bed[k] = grid->mesh.active[cell] ? grid->mesh.bed[cell] : NAN;
        else bed[k] = k < length ? 0 : NAN;
    }
}

/* The face's x on the map, or its y if the side runs more from south to north. */
static double position_of(const raster *grid, size_t side, size_t line) {
    const grid_frame *frame = &grid->mesh.frame;
    const double middle = (double)line + 0.5;
    const double column = side >= SOUTH ? middle : side == EAST ? (double)grid->columns : 0;
    const double row = side < SOUTH ? middle : side == NORTH ? (double)grid->whole_rows : 0;
    const plane_xy at =
        place_on_map(frame, grid->west + column * grid->dx, grid->south + row * grid->dy);
    const plane_xy along = vector_on_map(frame, side >= SOUTH, side < SOUTH);
    return fabs(along.x) >= fabs(along.y) ? at.x : at.y;
}

/* Returns the new face's index, or NO_CELL where a no-data cell lies on the side. */
static size_t add_face(raster *grid, size_t side, size_t line, const bed_trend bed) {
    static const size_t anticlockwise[SIDES] = {[EAST] = 0, [NORTH] = 1, [WEST] = 2, [SOUTH] = 3};
    size_t count = 0;
    while (count < CELLS_BEHIND_FACE && !isnan(bed[count])) count++;
    if (count == 0) return NO_CELL;
    const size_t index = grid->mesh.boundary_face_count++;
    boundary_face *face = &grid->mesh.boundary_faces[index];
    *face = (boundary_face){.cell = cell_from_side(grid, side, line, 0),
                            .key = MOST_SIDES * whole_from_side(grid, side, line, 0) +
                                   anticlockwise[side],
                            .side = side,
                            .shape = &swi_unit_section,
                            .normal_x = side_normals[side][0],
                            .normal_y = side_normals[side][1],
                            .width = side < SOUTH ? grid->dy : grid->dx,
                            .spacing = side < SOUTH ? grid->dx : grid->dy,
                            .bed = bed[0],
                            .stride = side < SOUTH ? grid->dx : grid->dy,
                            .position = position_of(grid, side, line)};
    for (size_t k = 1; k < CELLS_BEHIND_FACE; k++)
        face->inner[k - 1] = k < count ? cell_from_side(grid, side, line, k) : NO_CELL;
    return index;
}

/* At both ends of some rows, or of some columns. */
static void add_faces(raster *grid, size_t side, size_t first_line, size_t count) {
    bed_trend beds[LINES_AT_ONCE][2];
    for (size_t k = 0; k < 2 * count; k++)
        note_trend(grid, side + k % 2, first_line + k / 2, beds[k / 2][k % 2]);
    swi_team_merge(grid->mesh.team, beds, 2 * count * CELLS_BEHIND_FACE);
    size_t *index =
        grid->boundary_index + 2 * (side == WEST ? first_line : grid->whole_rows + first_line);
    for (size_t k = 0; k < count; k++, index += 2) {
        for (size_t end = 0; end < 2; end++)
            index[end] = add_face(grid, side + end, first_line + k, beds[k][end]);
        for (size_t end = 0; end < 2; end++)
            if (index[end] != NO_CELL)
                grid->mesh.boundary_faces[index[end]].opposite = index[1 - end];
    }
}

swe_status swi_raster_build_boundary(raster *grid) {
    const size_t most = 2 * (grid->columns + grid->whole_rows);
    swe_mesh *mesh = &grid->mesh;
    OWN_ITEMS(&mesh->owned, mesh->boundary_faces, most);
    OWN_ITEMS(&mesh->owned, grid->boundary_index, most);
    TRY(mesh->owned.status);
    TRY(swi_team_reduce(grid->mesh.team, SWE_OK));
    for (size_t side = WEST; side < SIDES; side += 2) {
        const size_t lines = side == WEST ? grid->whole_rows : grid->columns;
        for (size_t line = 0; line < lines; line += LINES_AT_ONCE)
            add_faces(grid, side, line,
                      lines - line < LINES_AT_ONCE ? lines - line : LINES_AT_ONCE);
    }
    return swi_team_end_phase(grid->mesh.team);
}
