/* Lists the imposed faces by strips, and finds the links along their staircases. */
#include "core/error.h"
#include "operator/raster/banks.h"
#include "operator/raster/imposed.h"
#include "physics/banks.h"

#define NO_FACE UINT32_MAX

typedef struct {
    size_t list;
    imposed_place place;
} listed_place;

typedef struct {
    const raster *grid;
    const tiling *tiles;
    const bool *wraps;
    imposed_map *map;
    LIST_OF(listed_place) listed;
    LIST_OF(levee_link) links;
} survey;

static swe_status list_in_strips(survey *s, int kind, int column, int row, size_t item) {
    for (size_t across = 0; across < s->tiles->strips_in_row; across++) {
        const span own = swi_tile(s->tiles, across).columns;
        if (column < own.from - COLUMN_HALO || column >= own.to + COLUMN_HALO) continue;
        const uint32_t i = (uint32_t)(column - own.from + FIRST_INDEX);
        const size_t index = imposed_strip(s->map, row, across);
        APPEND(s->listed,
               ((listed_place){KINDS_OF_PLACE * index + (size_t)kind, {(uint32_t)item, i}}));
        const int other = row + (kind == X) - (kind == Y);
        const blocks marks = mark_at(i) | mark_at(i - (kind != Y));
        s->map->marks[index] |= marks;
        if (other >= -ROW_HALO && other < s->tiles->rows + ROW_HALO)
            s->map->marks[imposed_strip(s->map, other, across)] |= marks;
    }
    return SWE_OK;
}

/* With its images beyond the raster: periodic ones, or else the one-pass kernel's mirror images. */
static swe_status list(survey *s, int kind, int column, int row, size_t item) {
    const int columns = s->tiles->columns, rows = s->tiles->rows;
    const int by_row = s->wraps[Y] ? rows : rows + 2 * ROW_HALO;
    for (int j = (row + ROW_HALO) % by_row - ROW_HALO; j < rows + ROW_HALO; j += by_row)
        if (s->wraps[X]) {
            for (int i = (column + COLUMN_HALO) % columns - COLUMN_HALO; i < columns + COLUMN_HALO;
                 i += columns)
                TRY(list_in_strips(s, kind, i, j, item));
        } else {
            const int mirrored = -column - (kind == Y),
                      images[] = {column, mirrored, 2 * columns + mirrored};
            for (size_t k = 0; k < (kind == LINKS ? 1 : COUNT_OF(images)); k++)
                TRY(list_in_strips(s, kind, images[k], j, item));
        }
    return SWE_OK;
}

/* The 4 × 4 cells round a vertex, with the imposed faces to their east and north. */
typedef struct {
    bool is_active[AROUND];
    uint32_t face[AROUND][AXES];
} neighbours;

static neighbours cells_round(const survey *s, int column, int row) {
    const span columns = overlap((span){column - 2, column + 2}, (span){0, s->tiles->columns}),
               rows = overlap((span){row - 2, row + 2}, (span){0, s->tiles->rows});
    neighbours found = {0};
    memset(found.face, 0xff, sizeof found.face);
    for (int j = rows.from; j < rows.to; j++) {
        const size_t first = cell_index(s->tiles, j, columns.from), count = span_length(columns);
        const int place = 4 * (j - row + 2) + columns.from - column + 2;
        const size_t at = (size_t)place;
        for (size_t k = 0; k < count; k++)
            found.is_active[at + k] = s->grid->mesh.active[first + k];
        const group_range groups = swi_groups_of_cells(s->map->set, first, first + count);
        for (size_t k = groups.first; k < groups.end; k++) {
            const mesh_face own = pair_in(s->map->set, k).own;
            found.face[at + own.cell - first][own.side] = (uint32_t)k;
        }
    }
    return found;
}

/* The face between a corner and the next. */
static uint32_t face_after(const neighbours *n, int corner) {
    const int own = corners[corner % CORNERS], next = corners[(corner + 1) % CORNERS];
    return n->face[own < next ? own : next][corner % AXES];
}

/* Gives a level bed to the cells that water can reach from this one, and no data to the others. */
static void flood_from(const neighbours *n, int start, double *bed) {
    int reached[AROUND] = {start};
    for (int k = 0; k < AROUND; k++) bed[k] = k == start ? 0 : INFINITY;
    for (int done = 0, count = 1; done < count; done++)
        for (int way = 0; way < 2 * AXES; way++) {
            const int own = reached[done], axis = way % AXES, stride = axis == X ? 1 : 4;
            if (own / stride % 4 == (way < AXES ? 3 : 0)) continue;
            const int next = way < AXES ? own + stride : own - stride;
            if (bed[next] != 0 && n->is_active[next] &&
                n->face[way < AXES ? own : next][axis] == NO_FACE)
                bed[reached[count++] = next] = 0;
        }
}

/* The other side of a levee is as a wall of no-data cells. One that ends nearby has no link. */
static swe_status link_corners(survey *s, const neighbours *n, int column, int row, int first) {
    int last = 0;
    while (face_after(n, first + last) == NO_FACE) last++;
    if (last == 0 || last == CORNERS - 1) return SWE_OK;
    double bed[AROUND];
    flood_from(n, corners[first], bed);
    for (int k = 0; k < CORNERS; k++)
        if ((bed[corners[(first + k) % CORNERS]] == 0) != (k <= last)) return SWE_OK;
    const vertex_banks bank = swi_bank_of_layer(bed, 0, 2);
    if (!bank) return SWE_OK;
    const double t[] = {128 - (double)(bank >> (BANK_NORMAL + 8) & 255),
                        (double)(bank >> BANK_NORMAL & 255) - 128};
    const bank_face wall = {1, 1};
    const double scale =
        lacking_area(1, (double)(bank >> BANK_CELLS & 255), t[X], t[Y], wall, wall);
    if (scale == 0) return SWE_OK;
    APPEND(s->links,
           ((levee_link){{scale * t[X] / s->grid->dx, scale * t[Y] / s->grid->dy},
                         {face_after(n, first + CORNERS - 1), face_after(n, first + last)},
                         (uint8_t)first,
                         (uint8_t)last}));
    return list(s, LINKS, column, row, s->links.count - 1);
}

/* Each link is found from the face before its first corner. */
static swe_status link_vertex(survey *s, int column, int row, size_t face) {
    const neighbours n = cells_round(s, column, row);
    for (int k = 0; k < CORNERS; k++)
        if (face_after(&n, k) == face && n.is_active[corners[(k + 1) % CORNERS]])
            TRY(link_corners(s, &n, column, row, (k + 1) % CORNERS));
    return SWE_OK;
}

static int by_place(const void *first, const void *second) {
    const listed_place *a = first, *b = second;
    if (a->list != b->list) return a->list < b->list ? -1 : 1;
    if (a->place.index != b->place.index) return a->place.index < b->place.index ? -1 : 1;
    return (a->place.item > b->place.item) - (a->place.item < b->place.item);
}

static swe_status sort_places(const survey *s, size_t strips) {
    imposed_map *map = s->map;
    const listed_place *all = s->listed.items;
    if (all) qsort(s->listed.items, s->listed.count, sizeof *all, by_place);
    size_t links = 0;
    for (size_t k = 0; k < s->listed.count; k++) links += all[k].list % KINDS_OF_PLACE == LINKS;
    MAKE_ARRAY(map->links, links);
    MAKE_ARRAY(map->places, s->listed.count);
    MAKE_ARRAY(map->first, KINDS_OF_PLACE * strips + 1);
    for (size_t k = s->listed.count; k-- > 0;) {
        map->first[all[k].list + 1]++;
        map->places[k] = all[k].place;
        if (all[k].list % KINDS_OF_PLACE != LINKS) continue;
        map->links[--links] = s->links.items[all[k].place.item];
        map->places[k].item = (uint32_t)links;
    }
    for (size_t k = 0; k < KINDS_OF_PLACE * strips; k++) map->first[k + 1] += map->first[k];
    return SWE_OK;
}

static swe_status list_all(survey *s, bool has_links) {
    imposed_map *map = s->map;
    const size_t strips = map->rows * s->tiles->strips_in_row;
    MAKE_ARRAY(map->marks, strips);
    for (size_t k = 0; k < map->set->count; k++) {
        const face_pair pair = pair_in(map->set, k);
        const int axis = (int)pair.own.side, column = (int)(pair.other.cell % s->grid->columns),
                  row = (int)(pair.other.cell / s->grid->columns);
        TRY(list(s, axis, column, row, k));
        for (int end = 0; has_links && end < 2; end++)
            TRY(link_vertex(s, column + end * (axis == Y), row + end * (axis == X), k));
    }
    return sort_places(s, strips);
}

swe_status swi_imposed_prepare(const raster *grid, const tiling *tiles, const face_set *set,
                               const bool *wraps, bool has_links, imposed_map *map) {
    swi_imposed_free(map);
    if (!set || set->count == 0) return SWE_OK;
    *map = (imposed_map){.set = set, .rows = grid->rows + (size_t)2 * ROW_HALO};
    survey s = {grid, tiles, wraps, map, {0}, {0}};
    const swe_status status = list_all(&s, has_links);
    free(s.listed.items);
    free(s.links.items);
    if (status != SWE_OK) swi_imposed_free(map);
    return status;
}

void swi_imposed_free(imposed_map *map) {
    void *arrays[] = {map->places, map->first, map->marks, map->links};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    *map = (imposed_map){0};
}
