#include "operator/raster/edges.h"

#include "core/error.h"
#include "core/memory.h"

typedef struct {
    const raster *grid;
    const face_table *table;
    const boundary_condition *conditions;
    edge_map *map;
    size_t *boundary_of[SIDES]; /* by row or column */
} survey;

static bool is_active(const survey *s, int column, int row) {
    int i = wrapped(column, (int)s->grid->columns, s->map->wraps[X]);
    int j = wrapped(row, (int)s->grid->rows, s->map->wraps[Y]);
    return i >= 0 && j >= 0 && s->grid->mesh.active[(size_t)j * s->grid->columns + (size_t)i];
}

/* The boundary face between an active cell and a no-data cell, unless it is a wall. */
static size_t opening_at(const survey *s, int axis, int column, int row, int outward) {
    const raster *grid = s->grid;
    if (!s->map->opens_gaps || outward == 0) return NO_CELL;
    const int i = wrapped(column - (axis == X && outward > 0), (int)grid->columns, true),
              j = wrapped(row - (axis == Y && outward > 0), (int)grid->rows, true);
    const size_t cell = grid->mesh.first_cell + (size_t)j * grid->columns + (size_t)i,
                 found = swi_find_face(s->table, MOST_SIDES * cell + (size_t)(axis + 1 - outward));
    return found != NO_CELL && s->conditions[found].kind != BC_WALL ? found : NO_CELL;
}

static bool find_edge(const survey *s, int axis, int column, int row, edge *found) {
    bool behind = is_active(s, column - (axis == X), row - (axis == Y));
    bool ahead = is_active(s, column, row);
    if (!behind && !ahead) return false;
    *found = (edge){.column = column, .outward = behind - ahead, .boundary_index = NO_CELL};

    int place[AXES] = {column, row}, count[AXES] = {(int)s->grid->columns, (int)s->grid->rows};
    if (place[axis] % count[axis] != 0) {
        found->boundary_index = opening_at(s, axis, column, row, found->outward);
        return behind != ahead;
    }
    int line = wrapped(place[1 - axis], count[1 - axis], true);
    size_t boundary_index = s->boundary_of[2 * axis + (ahead ? 0 : 1)][line];
    if (boundary_index == NO_CELL) return behind != ahead; /* the end of a halo */
    if (behind && ahead) return s->conditions[boundary_index].kind != BC_PERIODIC;
    if (s->conditions[boundary_index].kind != BC_WALL) found->boundary_index = boundary_index;
    return true;
}

static swe_status list_edges(const survey *s, int axis) {
    int rows = (int)s->grid->rows + 2 * ROW_HALO, end = (int)s->grid->columns + COLUMN_HALO;
    size_t count = 0, capacity = 0;
    size_t *row_start = s->map->row_start[axis] = swi_allocate((size_t)rows + 1, sizeof *row_start);
    s->map->edges[axis] = swi_reserve(NULL, &capacity, 1, sizeof(edge));
    const size_t each = s->map->blocks_in_row = (s->grid->columns - 1) / LANES + 3;
    uint32_t *block_start = s->map->block_start[axis] =
        swi_allocate((size_t)rows * each, sizeof *block_start);
    if (!row_start || !block_start || !s->map->edges[axis]) return SWE_NO_MEMORY;
    for (int row = 0; row < rows; row++) {
        for (int column = -COLUMN_HALO; column < (int)each * LANES - COLUMN_HALO; column++) {
            if ((column + COLUMN_HALO) % LANES == 0)
                *block_start++ = (uint32_t)(count - row_start[row]);
            edge found;
            if (column >= end || !find_edge(s, axis, column, row - ROW_HALO, &found)) continue;
            edge *edges = swi_reserve(s->map->edges[axis], &capacity, count + 1, sizeof *edges);
            if (!edges) return SWE_NO_MEMORY;
            s->map->edges[axis] = edges;
            edges[count++] = found;
        }
        row_start[row + 1] = count;
    }
    return SWE_OK;
}

static void mark(edge_map *map, const edge *e, int axis, int way, size_t line) {
    const int place = e->column + COLUMN_HALO - (axis == X ? way : 0);
    if (place < 0 || (axis == Y && line < (size_t)way)) return;
    block_edges *block = &map->marks[(axis == Y ? line - (size_t)way : line) * map->blocks_in_row +
                                     (size_t)place / BLOCK + 1];
    const uint32_t bit = 1U << (edge_shift(axis, way) + place % BLOCK);
    if (way == BEHIND && e->outward != 0)
        block->inside |= bit << BLOCK * (e->outward > 0 ? LEFT : RIGHT);
    if (e->boundary_index == NO_CELL) block->walls |= bit;
    if (e->boundary_index != NO_CELL || e->is_oblique) block->open |= bit;
}

void swi_edges_mark(edge_map *map) {
    for (int axis = X; axis < AXES; axis++)
        for (size_t line = 0; line < map->rows; line++)
            for (size_t k = map->row_start[axis][line]; k < map->row_start[axis][line + 1]; k++)
                for (int way = BEHIND; way < WAYS; way++)
                    mark(map, &map->edges[axis][k], axis, way, line);
}

swe_status swi_edges_build(const raster *grid, const numerics *with, edge_map *map) {
    const boundary_condition *conditions = with->conditions;
    size_t *rims = swi_allocate(2 * (grid->rows + grid->columns), sizeof *rims);
    if (!rims) return SWE_NO_MEMORY;
    edge_map made = {0};
    size_t *south = rims + 2 * grid->rows;
    const survey s = {grid,
                      &with->boundary,
                      conditions,
                      &made,
                      {rims, rims + grid->rows, south, south + grid->columns}};
    for (size_t k = 0; k < 2 * (grid->rows + grid->columns); k++) rims[k] = NO_CELL;
    for (size_t k = 0; k < grid->mesh.boundary_face_count; k++) {
        const boundary_face *face = &grid->mesh.boundary_faces[k];
        if (conditions[k].kind == BC_PERIODIC) made.wraps[face->side < SOUTH ? X : Y] = true;
        if (face->cell == NO_CELL) continue;
        size_t line = face->side < SOUTH ? face->cell / grid->columns : face->cell % grid->columns;
        s.boundary_of[face->side][line] = k;
    }
    for (size_t k = with->boundary.of_mesh; k < with->boundary.count; k++)
        made.opens_gaps |= conditions[k].kind != BC_WALL;
    swe_status status = list_edges(&s, X);
    if (status == SWE_OK) status = list_edges(&s, Y);
    made.rows = grid->rows + (size_t)2 * ROW_HALO;
    made.marks = swi_allocate(made.rows * made.blocks_in_row + 1, sizeof *made.marks);
    if (!made.marks) status = SWE_NO_MEMORY;
    if (status == SWE_OK) swi_edges_mark(&made);
    free(rims);
    swi_edges_free(status == SWE_OK ? map : &made);
    if (status == SWE_OK) *map = made;
    return status;
}

void swi_edges_free(edge_map *map) {
    free(map->marks);
    for (int axis = X; axis < AXES; axis++) {
        free(map->edges[axis]);
        free(map->row_start[axis]);
        free(map->block_start[axis]);
    }
}
