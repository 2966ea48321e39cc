#include "operator/raster/banks.h"

#include "core/memory.h"
#include "mesh/edge.h"

#include <limits.h>

static int offset_along(int axis, int k) { return 2 * (axis == X ? k % 4 : k / 4) - 3; }

/* For a layer that covers so many of the cells, and is round this level. */
static vertex_banks encoded(const double *bed, double middle, const int *normal, int count) {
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

/* A bank is straight if a line parts the cells under water from the others. Any other, such as a
 * building's corner, keeps its loss. One that follows the grid needs no link. */
vertex_banks swi_bank_of_layer(const double *bed, double bottom, double top) {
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
    return encoded(bed, middle, normal, count);
}

static vertex_banks find_banks(const double *bed) {
    const double a = bed[5], b = bed[6], c = bed[9], d = bed[10];
    const double inner[] = {greater(lesser(a, b), lesser(c, d)),
                            lesser(greater(a, b), greater(c, d))};
    const double second = lesser(inner[0], inner[1]), third = greater(inner[0], inner[1]);
    return swi_bank_of_layer(bed, second, third) |
           swi_bank_of_layer(bed, third, greater(greater(a, b), greater(c, d))) << BANK_BITS;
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
        const int at = column - 1;
        if (at >= !map->wraps[X])
            map->banks[(size_t)j * grid->columns + (size_t)at] = find_banks(bed);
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

/* A vertex, by the column and row of the cell to its north-east. */
typedef struct {
    int column, row;
} vertex;

static vertex end_of(const raster *grid, const boundary_face *face, int end) {
    const size_t number = swi_end_of_side(&grid->mesh, face->key, end).number;
    return (vertex){(int)(number % (grid->columns + 1)),
                    (int)(number / (grid->columns + 1)) - (int)grid->first_row};
}

/* Near a boundary the 4 × 4 cells see a corner, or tell a normal so roughly that flow across the
 * boundary would pass for flow along it. So a vertex there is told where the true line lies. A wall
 * of all zeros leaves it no link beside its no-data cells. */
static void link_along(const raster *grid, const bank_map *map, vertex at, side_wall line) {
    double bed[AROUND] = {0};
    size_t cell = 0, gaps = 0;
    for (int k = 0; k < CORNERS; k++) {
        const int i = wrapped(at.column + corners[k] % 4 - 2, (int)grid->columns, map->wraps[X]),
                  j = wrapped(at.row + corners[k] / 4 - 2, (int)grid->rows, map->wraps[Y]);
        if (i < 0 || j < 0) return;
        const size_t own = (size_t)j * grid->columns + (size_t)i;
        if (k == 2) cell = own;
        if (!grid->mesh.active[own]) bed[corners[k]] = INFINITY, gaps++;
    }
    vertex_banks *both = &map->banks[cell];
    for (int layer = 0; layer < LAYERS; layer++)
        if (*both >> (BANK_BITS * layer + BANK_WALL_BEFORE) & 3)
            *both &= ~((vertex_banks)UINT32_MAX << BANK_BITS * layer);
    const plane_xy inwards = {-line.normal.x * grid->dx, -line.normal.y * grid->dy};
    const double greatest = greater_size(inwards.x, inwards.y);
    const bool is_diagonal = gaps == 2 && bed[corners[0]] == bed[corners[2]];
    if (greatest == 0 || gaps == 0 || gaps > 2 || is_diagonal) return;
    const int normal[] = {(int)lround(127 * inwards.x / greatest),
                          (int)lround(127 * inwards.y / greatest)};
    const int count = (int)lround(clamp(8 + 4 * line.gap / greatest, 5, 11));
    *both |= encoded(bed, 1, normal, count) << BANK_BITS * (2 - gaps);
}

/* The side wall's last few vertices. */
static void link_wall(const raster *grid, const bank_map *map, vertex end, side_wall wall) {
    const double reach = 0.6 * (fabs(wall.normal.x) * grid->dx + fabs(wall.normal.y) * grid->dy);
    for (int j = -2; j <= 2; j++)
        for (int i = -2; i <= 2; i++) {
            const double gap =
                wall.gap - dot_of((plane_xy){i * grid->dx, j * grid->dy}, wall.normal);
            if (fabs(gap) < reach)
                link_along(grid, map, (vertex){end.column + i, end.row + j},
                           (side_wall){wall.normal, gap});
        }
}

static void link_face(const raster *grid, const bank_map *map, const boundary_face *face,
                      bool slips) {
    const plane_xy normal = {face->normal_x, face->normal_y};
    for (int end = START; end < FACE_ENDS; end++) {
        const double rise = (end == END ? -0.5 : 0.5) * face->step.length * face->step.sine;
        const bool has_link = slips && face->is_stepped && face->step.walls[end].gap == 0;
        link_along(grid, map, end_of(grid, face, end),
                   has_link ? (side_wall){normal, -face->step.offset - rise} : (side_wall){0});
    }
}

static bool alters_banks(const numerics *with, size_t face) {
    return with->conditions[face].kind != BC_WALL &&
           (face >= with->boundary.of_mesh || with->boundary.faces[face].is_stepped);
}

static void suit_boundaries(const raster *grid, const numerics *with, bank_map *map) {
    const boundary_face *faces = with->boundary.faces;
    for (size_t k = 0; k < with->boundary.count; k++)
        for (int end = START; end < FACE_ENDS && alters_banks(with, k); end++)
            if (faces[k].step.walls[end].gap != 0)
                link_wall(grid, map, end_of(grid, &faces[k], end), faces[k].step.walls[end]);
    for (size_t k = 0; k < with->boundary.count; k++) {
        if (!alters_banks(with, k)) continue;
        map->is_altered = true;
        link_face(grid, map, &faces[k], lets_water_slip(with->conditions[k].kind));
    }
}

swe_status swi_banks_prepare(const raster *grid, const numerics *with, edge_map *edges,
                             bank_map *map) {
    if (!map->banks || map->is_altered || memcmp(map->wraps, edges->wraps, sizeof map->wraps) != 0)
        TRY(survey(grid, edges, map));
    suit_boundaries(grid, with, map);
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
