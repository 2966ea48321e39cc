#include "operator/raster/banks.h"

#include "core/memory.h"
#include "mesh/edge.h"

#include <limits.h>

enum { AROUND = 16 };

static int offset_along(int axis, int k) { return 2 * (axis == X ? k % 4 : k / 4) - 3; }

/* A bank is straight if a line parts the cells under water from the others. Any other, such as a
 * building's corner, keeps its loss. One that follows the grid needs no link. */
static vertex_banks bank_of_layer(const double *bed, double bottom, double top) {
    static const int corners[CORNERS] = {5, 6, 10, 9};
    const double middle = 0.5 * (bottom + top);
    if (!(middle > bottom)) return 0;
    int count = 0, normal[AXES] = {0}, least_wet = INT_MAX, most_dry = INT_MIN;
    for (int k = 0; k < AROUND; k++) {
        count += bed[k] < middle;
        for (int axis = X; axis < AXES; axis++)
            normal[axis] += (bed[k] < middle) * offset_along(axis, k);
    }
    for (int k = 0; k < AROUND; k++) {
        const int offset = normal[X] * offset_along(X, k) + normal[Y] * offset_along(Y, k);
        if (bed[k] < middle) least_wet = offset < least_wet ? offset : least_wet;
        else most_dry = offset > most_dry ? offset : most_dry;
    }
    if (least_wet <= most_dry || (2 * count == AROUND && normal[X] * normal[Y] == 0)) return 0;

    int found = (normal[X] + 128) << BANK_NORMAL | (normal[Y] + 128) << (BANK_NORMAL + 8) |
                count << BANK_CELLS;
    for (int k = 0; k < CORNERS; k++) {
        const double own = bed[corners[k]], before = bed[corners[(k + 3) % CORNERS]],
                     after = bed[corners[(k + 1) % CORNERS]];
        if (own < middle && before >= middle)
            found |= k << BANK_CORNER | (before == INFINITY) << BANK_WALL_BEFORE;
        if (own < middle && after >= middle) found |= (after == INFINITY) << BANK_WALL_AFTER;
    }
    return (vertex_banks)found;
}

static vertex_banks find_banks(const double *bed) {
    const double a = bed[5], b = bed[6], c = bed[9], d = bed[10];
    const double inner[] = {greater(lesser(a, b), lesser(c, d)),
                            lesser(greater(a, b), greater(c, d))};
    const double second = lesser(inner[0], inner[1]), third = greater(inner[0], inner[1]);
    return bank_of_layer(bed, second, third) |
           bank_of_layer(bed, third, greater(greater(a, b), greater(c, d))) << BANK_BITS;
}

/* Beyond the raster there is no data. */
static void survey_row(const raster *grid, const bank_map *map, int j) {
    const int columns = (int)grid->columns, rows = (int)grid->rows;
    double bed[AROUND] = {0};
    for (int column = -2; column <= columns; column++) {
        const int i = wrapped(column, columns, map->wraps[X]);
        memmove(bed, bed + 1, (AROUND - 1) * sizeof *bed);
        for (int k = 0; k < 4; k++) {
            const int row = wrapped(j - 2 + k, rows, map->wraps[Y]);
            const size_t cell = (size_t)row * grid->columns + (size_t)i;
            bed[4 * k + 3] =
                i >= 0 && row >= 0 && grid->mesh.active[cell] ? grid->mesh.bed[cell] : INFINITY;
        }
        const int vertex = column - 1;
        if (vertex >= !map->wraps[X])
            map->banks[(size_t)j * grid->columns + (size_t)vertex] = find_banks(bed);
    }
}

/* A halo's banks reach beyond it, so they come from the process that owns them. */
static swe_status survey(const raster *grid, const edge_map *edges, bank_map *map) {
    free(map->banks);
    *map = (bank_map){swi_allocate(grid->mesh.cell_count, sizeof *map->banks),
                      {edges->wraps[X], edges->wraps[Y]},
                      false};
    if (!map->banks) return SWE_NO_MEMORY;
    for (int j = !map->wraps[Y]; j < (int)grid->rows; j++) survey_row(grid, map, j);
    if (!grid->mesh.team) return SWE_OK;
    TRY(swi_team_reduce(grid->mesh.team, SWE_OK));
    swi_band_exchange(&grid->mesh, map->banks, sizeof *map->banks);
    return swi_team_end_phase(grid->mesh.team);
}

static bool is_linked(const raster *grid, const bank_map *map, int column, int j) {
    column = wrapped(column, (int)grid->columns, map->wraps[X]);
    j = wrapped(j, (int)grid->rows, map->wraps[Y]);
    if (column < 0 || j < 0) return false;
    return map->banks[(size_t)j * grid->columns + (size_t)column] != 0;
}

static double byte_at(vertex_banks bank, int first_bit) {
    return (double)(bank >> first_bit & UCHAR_MAX) - 128;
}

/* A layer at a vertex of a boundary face. Its 4 × 4 cells tell the bank's normal only roughly, so
 * flow across the boundary would pass for flow along it. It gets the true normal, or no link. */
static vertex_banks suited_layer(const raster *grid, vertex_banks bank, const boundary_face *face,
                                 bool slips) {
    const vertex_banks walls = (vertex_banks)3 << BANK_WALL_BEFORE;
    if (!(bank & walls)) return bank;
    const plane_xy own = {byte_at(bank, BANK_NORMAL), byte_at(bank, BANK_NORMAL + 8)},
                   inwards = {-face->normal_x * grid->dx, -face->normal_y * grid->dy};
    const double size = sqrt(dot_of(inwards, inwards));
    const bool is_along = dot_of(own, inwards) > 0.8 * size * sqrt(dot_of(own, own));
    if (!slips || !is_along || (bank & walls) != walls) return 0;
    return bank >> BANK_CELLS << BANK_CELLS |
           (vertex_banks)(128.5 + 127 * inwards.x / size) << BANK_NORMAL |
           (vertex_banks)(128.5 + 127 * inwards.y / size) << (BANK_NORMAL + 8);
}

static void suit_face(const raster *grid, const bank_map *map, const boundary_face *face,
                      bool slips) {
    for (int end = START; end < FACE_ENDS; end++) {
        const size_t vertex = swi_end_of_side(&grid->mesh, face->key, end).number;
        const int i = wrapped((int)(vertex % (grid->columns + 1)), (int)grid->columns,
                              map->wraps[X]),
                  j = wrapped((int)(vertex / (grid->columns + 1) - grid->first_row),
                              (int)grid->rows, map->wraps[Y]);
        if (i < 0 || j < 0) continue;
        vertex_banks *both = &map->banks[(size_t)j * grid->columns + (size_t)i];
        *both = suited_layer(grid, *both & UINT32_MAX, face, slips) |
                suited_layer(grid, *both >> BANK_BITS, face, slips) << BANK_BITS;
    }
}

swe_status swi_banks_prepare(const raster *grid, const numerics *with, edge_map *edges,
                             bank_map *map) {
    if (!map->banks || map->is_altered || memcmp(map->wraps, edges->wraps, sizeof map->wraps) != 0)
        TRY(survey(grid, edges, map));
    for (size_t k = 0; k < with->boundary.count; k++) {
        const boundary_face *face = &with->boundary.faces[k];
        const condition_kind kind = with->conditions[k].kind;
        if (kind == BC_WALL || (k < with->boundary.of_mesh && !face->is_stepped)) continue;
        map->is_altered = true;
        if (face->cell != NO_CELL)
            suit_face(grid, map, face, face->is_stepped && lets_water_slip(kind));
    }
    for (int axis = X; axis < AXES; axis++)
        for (int j = -ROW_HALO; j < (int)grid->rows + ROW_HALO; j++) {
            const size_t *start = edges->row_start[axis] + (j + ROW_HALO);
            for (edge *e = edges->edges[axis] + start[0]; e < edges->edges[axis] + start[1]; e++)
                e->is_oblique = e->boundary_index == NO_CELL &&
                                (is_linked(grid, map, e->column, j) ||
                                 is_linked(grid, map, e->column + (axis == Y), j + (axis == X)));
        }
    swi_edges_mark(edges);
    return SWE_OK;
}
