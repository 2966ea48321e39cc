#include "operator/raster/banks.h"

#include "core/memory.h"

#include <limits.h>

enum { AROUND = 16 };

/* A bank is straight if a line parts the marked cells from the others. Any other, such as a
 * building's corner, keeps its loss. One that follows the grid needs no link. */
static bool needs_link(bank_pattern pattern) {
    const bank_shape shape = shape_of(pattern);
    if (2 * shape.count == AROUND && shape.normal[X] * shape.normal[Y] == 0) return false;
    int least_marked = INT_MAX, most_other = INT_MIN;
    for (int k = 0; k < AROUND; k++) {
        const int offset =
            shape.normal[X] * (2 * (k % 4) - 3) + shape.normal[Y] * (2 * (k / 4) - 3);
        if (pattern >> k & 1) least_marked = offset < least_marked ? offset : least_marked;
        else most_other = offset > most_other ? offset : most_other;
    }
    return least_marked > most_other;
}

static bank_pattern pattern_of_layer(const double *bed, double bottom, double top) {
    const double middle = 0.5 * (bottom + top);
    if (!(middle > bottom)) return 0;
    unsigned pattern = 0;
    for (int k = 0; k < AROUND; k++) pattern |= (unsigned)(bed[k] < middle) << k;
    return needs_link((bank_pattern)pattern) ? (bank_pattern)pattern : 0;
}

static void find_patterns(const double *bed, bank_pattern *patterns) {
    const double a = bed[5], b = bed[6], c = bed[9], d = bed[10];
    const double inner[] = {greater(lesser(a, b), lesser(c, d)),
                            lesser(greater(a, b), greater(c, d))};
    const double second = lesser(inner[0], inner[1]), third = greater(inner[0], inner[1]);
    patterns[0] = pattern_of_layer(bed, second, third);
    patterns[1] = pattern_of_layer(bed, third, greater(greater(a, b), greater(c, d)));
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
            find_patterns(bed, map->patterns[(size_t)j * grid->columns + (size_t)vertex]);
    }
}

/* A halo's patterns reach beyond it, so they come from the process that owns them. */
static swe_status survey(const raster *grid, const edge_map *edges, bank_map *map) {
    free(map->patterns);
    *map = (bank_map){swi_allocate(grid->mesh.cell_count, sizeof *map->patterns),
                      {edges->wraps[X], edges->wraps[Y]}};
    if (!map->patterns) return SWE_NO_MEMORY;
    for (int j = !map->wraps[Y]; j < (int)grid->rows; j++) survey_row(grid, map, j);
    if (!grid->mesh.team) return SWE_OK;
    TRY(swi_team_reduce(grid->mesh.team, SWE_OK));
    swi_band_exchange(&grid->mesh, map->patterns, sizeof *map->patterns);
    return swi_team_end_phase(grid->mesh.team);
}

static bool is_linked(const raster *grid, const bank_map *map, int column, int j) {
    column = wrapped(column, (int)grid->columns, map->wraps[X]);
    j = wrapped(j, (int)grid->rows, map->wraps[Y]);
    if (column < 0 || j < 0) return false;
    const bank_pattern *patterns = map->patterns[(size_t)j * grid->columns + (size_t)column];
    return patterns[0] | patterns[1];
}

swe_status swi_banks_prepare(const raster *grid, edge_map *edges, bank_map *map) {
    if (!map->patterns || memcmp(map->wraps, edges->wraps, sizeof map->wraps) != 0)
        TRY(survey(grid, edges, map));
    for (int axis = X; axis < AXES; axis++)
        for (int j = -ROW_HALO; j < (int)grid->rows + ROW_HALO; j++) {
            const size_t *start = edges->row_start[axis] + (j + ROW_HALO);
            for (edge *e = edges->edges[axis] + start[0]; e < edges->edges[axis] + start[1]; e++)
                e->is_oblique = e->boundary_index == NO_CELL && !e->is_mirrored &&
                                (is_linked(grid, map, e->column, j) ||
                                 is_linked(grid, map, e->column + (axis == Y), j + (axis == X)));
        }
    return SWE_OK;
}
