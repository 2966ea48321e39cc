#include "hydraulics/flow_lines.h"

#include "core/maths.h"

static void free_line(flow_line *line) {
    free(line->points);
    free(line->crossed.items);
}

void swi_lines_free(line_set *set) {
    for (size_t k = 0; k < set->all.count; k++) free_line(&set->all.items[k]);
    free(set->all.items);
    swi_name_table_free(&set->names);
    free_owned(&set->faces.owned);
}

/* Where a part of a line starts or ends, to the millimetre. */
typedef struct {
    double x, y, is_end;
} part_end;

static int by_place(const void *one, const void *other) {
    const part_end *a = one, *b = other;
    const double ahead = a->x != b->x   ? a->x - b->x
                         : a->y != b->y ? a->y - b->y
                                        : a->is_end - b->is_end;
    return (ahead > 0) - (ahead < 0);
}

/* Parts that meet head to head count the same flow with opposite signs. */
static swe_status check_directions(const double *line, size_t count) {
    SCRATCH(part_end, ends, count);
    size_t found = 0;
    for (size_t first = 0, last = 0; first < count; first = last + 4) {
        for (last = first; last + 2 < count && !isnan(line[last + 2]);) last += 2;
        if (isnan(line[first])) last = first - 2;
        else if (line[first] != line[last] || line[first + 1] != line[last + 1]) {
            ends[found++] = (part_end){round(1e3 * line[first]), round(1e3 * line[first + 1]), 0};
            ends[found++] = (part_end){round(1e3 * line[last]), round(1e3 * line[last + 1]), 1};
        }
    }
    qsort(ends, found, sizeof *ends, by_place);
    for (size_t k = 0, end = 0; k < found; k = end) {
        while (end < found && ends[end].x == ends[k].x && ends[end].y == ends[k].y) end++;
        if (end - k == 2 && ends[k].is_end == ends[k + 1].is_end)
            return FAIL(SWE_INVALID,
                        "two of its parts meet at (%.10g, %.10g) but run opposite ways, so their "
                        "flows would cancel; reverse one",
                        ends[k].x / 1e3, ends[k].y / 1e3);
    }
    return SWE_OK;
}

swe_status swi_lines_add(line_set *set, const swe_mesh *mesh, const char *name, const double *line,
                         size_t count) {
    static const char of_boundaries[] = "boundary ";
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the flow line is null or empty");
    if (swi_name_table_has(&set->names, name))
        return FAIL(SWE_INVALID, "the flow line '%s' exists already", name);
    if (strncmp(name, of_boundaries, strlen(of_boundaries)) == 0)
        return FAIL(SWE_INVALID,
                    "flow line '%s': names that start with '%s' are those of the boundaries' own "
                    "flows; give it another",
                    name, of_boundaries);
    SCOPED_BY(free_line) flow_line added = {.count = count};
    swe_status status = swi_find_crossings(mesh, line, count, &added.crossed);
    if (status == SWE_OK) status = check_directions(line, count);
    if (status != SWE_OK) return FAIL(status, "flow line '%s': %s", name, swe_error_message());
    added.points = swi_duplicate(line, count, sizeof *line);
    if (!added.points) return SWE_NO_MEMORY;
    RESERVE(set->all.items, set->all.capacity, set->all.count + 1);
    TRY(swi_name_table_add(&set->names, name));
    set->all.items[set->all.count++] = added;
    added.points = NULL;
    added.crossed.items = NULL;
    return SWE_OK;
}

swe_status swi_lines_read(const line_set *set, const char *name, double *line, size_t capacity,
                          size_t *found) {
    size_t index = 0;
    TRY(swi_name_table_find(&set->names, "flow line", name, &index));
    const flow_line *own = &set->all.items[index];
    *found = own->count;
    for (size_t k = 0; k < own->count && k < capacity; k++) line[k] = own->points[k];
    return SWE_OK;
}

typedef struct {
    face_pair face;
    line_meter meter;
} metered_face;

static int by_face_and_line(const void *a, const void *b) {
    const metered_face *one = a, *other = b;
    if (one->face.own.cell != other->face.own.cell)
        return compare_sizes(one->face.own.cell, other->face.own.cell);
    return one->face.own.side != other->face.own.side
               ? compare_sizes(one->face.own.side, other->face.own.side)
               : compare_sizes(one->meter.line, other->meter.line);
}

static void list_faces(const line_set *set, metered_face *sorted, size_t count) {
    metered_face *next = sorted;
    for (size_t line = 0; line < set->all.count; line++)
        for (size_t k = 0; k < set->all.items[line].crossed.count; k++) {
            const crossing *c = &set->all.items[line].crossed.items[k];
            const uint32_t beyond = c->beyond == NO_CELL ? NO_FAR_CELL : (uint32_t)c->beyond;
            *next++ = (metered_face){
                {{(uint32_t)c->cell, (uint32_t)c->side}, {beyond, (uint32_t)c->far_side}},
                {(uint32_t)line, c->sign}};
        }
    qsort(sorted, count, sizeof *sorted, by_face_and_line);
}

swe_status swi_lines_prepare(line_set *set, const swe_mesh *mesh, size_t first_entry) {
    set->first_entry = first_entry;
    if (set->count == set->all.count) return SWE_OK;
    size_t count = 0;
    for (size_t k = 0; k < set->all.count; k++) count += set->all.items[k].crossed.count;
    SCRATCH(metered_face, sorted, count);
    list_faces(set, sorted, count);

    face_set *faces = &set->faces;
    free_owned(&faces->owned);
    set->count = 0;
    *faces = (face_set){"flow lines", .count = count, .size = 2};
    OWN_ITEMS(&faces->owned, faces->faces, 2 * count);
    OWN_ITEMS(&faces->owned, faces->flow, count);
    OWN_ITEMS(&faces->owned, set->meters, count);
    OWN_ITEMS(&faces->owned, set->flow, set->all.count);
    OWN_ITEMS(&faces->owned, set->is_crossed, mesh->cell_count / 8 + 1);
    TRY(faces->owned.status);
    for (size_t k = 0; k < 2 * count; k++) {
        const mesh_face at = k % 2 ? sorted[k / 2].face.other : sorted[k / 2].face.own;
        faces->faces[k] = at;
        set->meters[k / 2] = sorted[k / 2].meter;
        if (at.cell != NO_FAR_CELL) set->is_crossed[at.cell / 8] |= (uint8_t)(1 << at.cell % 8);
    }
    set->count = set->all.count;
    return SWE_OK;
}

static void take_flows(const line_set *set, group_range groups) {
    double *flow = set->faces.flow;
    for (size_t k = groups.first; k < groups.end; k++) {
        set->flow[set->meters[k].line] += set->meters[k].sign * flow[k];
        flow[k] = 0;
    }
}

/* The faces are in the order of their cells, which is that of the ranks too. */
swe_status swi_lines_add_up(const line_set *set, const swe_mesh *mesh, const subdomain *within,
                            swe_status status) {
    const size_t bytes = set->count * sizeof *set->flow;
    memset(set->flow, 0, bytes);
    if (status == SWE_OK) status = swi_ordered_sum_begin(mesh->team, set->flow, bytes);
    if (!within) take_flows(set, (group_range){0, set->faces.count});
    for (size_t k = 0; within && k < within->zones[OWN].count; k++) {
        const span run = within->zones[OWN].runs[k];
        take_flows(set, swi_groups_of_cells(&set->faces, (size_t)run.from, (size_t)run.to));
    }
    return status == SWE_OK ? swi_ordered_sum_end(mesh->team, set->flow, bytes) : status;
}

void swi_lines_book_exit(const line_set *set, mesh_face by, double volume, entry *entries) {
    if (!is_beside_line(set, by.cell)) return;
    const group_range groups = swi_groups_of_cells(&set->faces, by.cell, (size_t)by.cell + 1);
    for (size_t k = groups.first; k < groups.end; k++)
        if (pair_in(&set->faces, k).own.side == by.side)
            entries[set->first_entry + set->meters[k].line].in += set->meters[k].sign * volume;
}

void swi_lines_book_move(const line_set *set, size_t from, size_t to, double volume,
                         entry *entries) {
    if (!is_beside_line(set, from) || !is_beside_line(set, to)) return;
    const size_t lower = from < to ? from : to, higher = from < to ? to : from;
    const group_range groups = swi_groups_of_cells(&set->faces, lower, lower + 1);
    size_t k = groups.first;
    while (k < groups.end && pair_in(&set->faces, k).other.cell != higher) k++;
    if (k < groups.end)
        swi_lines_book_exit(set, pair_in(&set->faces, k).own, from < to ? volume : -volume,
                            entries);
}
