/* The crossed faces form a chain from node to node of the mesh. Each node's projection on the line
 * parts the stretches of its two faces, so on a straight line a face of length L, at an angle θ to
 * the line, stands for L cos θ of it. */
#include "mesh/trace.h"

#include "mesh/crossings.h"

/* In cells. A line's ends are produced by the first, so that two which were meant to touch do; and
 * by the second if it then crosses no face. */
#define OVERSHOOT 0.01
#define SEARCH 1.5

/* In lengths of a face: the longest excursion past a row of centres that is only a wiggle, and the
 * longest way from a crossing to the line's end. */
#define WIGGLE 1.5
#define LONGEST_END 2.0

/* Two nodes are one within this share of a face. */
#define SAME_NODE 1e-3

enum { STRIDES = 16, HALVINGS = 30 };

double swi_cell_width_near(const swe_mesh *mesh, plane_xy point) {
    const size_t cell = mesh->kind->locate(mesh, point.x, point.y);
    return sqrt(mesh->kind->cell_size(mesh, cell == NO_CELL ? 0 : cell));
}

static plane_xy node_of(const traced_face *face, double end) {
    const double half = 0.5 * end * face->length;
    return (plane_xy){face->middle.x - half * face->normal.y,
                      face->middle.y + half * face->normal.x};
}

static bool is_active_at(const swe_mesh *mesh, plane_xy point) {
    const size_t cell = mesh->kind->locate(mesh, point.x, point.y);
    return cell != NO_CELL && mesh->active[cell];
}

/* Looks just beyond each node, to both sides of the face. */
static bool meets_edge(const swe_mesh *mesh, const traced_face *face) {
    for (int k = 0; k < 4; k++) {
        const plane_xy beyond = node_of(face, (k & 1 ? 1 : -1) * (1 + 2 * SAME_NODE));
        const double aside = (k & 2 ? 1 : -1) * SAME_NODE * face->length;
        if (!is_active_at(mesh, (plane_xy){beyond.x + aside * face->normal.x,
                                           beyond.y + aside * face->normal.y}))
            return true;
    }
    return false;
}

static traced_face describe(const swe_mesh *mesh, const crossing *c, plane_xy way) {
    traced_face face = {{mesh->first_cell + c->cell, mesh->first_cell + c->beyond},
                        {c->side, c->far_side},
                        c->sign,
                        .bed = {mesh->bed[c->cell], mesh->bed[c->beyond]},
                        .highest = -INFINITY};
    cell_side sides[MOST_SIDES];
    for (int which = 0; which < 2; which++) {
        const size_t cell = which ? c->cell : c->beyond;
        for (size_t k = mesh->kind->sides(mesh, cell, sides); k-- > 0;) {
            const double sill = swi_sill_at(mesh, cell, k, sides[k].neighbour);
            if (sides[k].neighbour != NO_CELL && isfinite(sill))
                face.highest = greater(face.highest, sill);
        }
    }
    const cell_side *own = &sides[c->side];
    face.section = swi_profile_at(mesh, c->cell, c->side, c->beyond,
                                  fabs(way.x * own->normal_y - way.y * own->normal_x));
    if (face.section.is_bank) face.highest = face.section.ramps[0].low;
    face.highest = greater(face.highest, greater(face.bed[0], face.bed[1]));
    mesh->kind->centre(mesh, c->cell, &face.middle.x, &face.middle.y);
    face.middle = (plane_xy){face.middle.x + own->to_x, face.middle.y + own->to_y};
    face.normal = (plane_xy){own->normal_x, own->normal_y};
    face.length = own->length;
    face.meets_edge = meets_edge(mesh, &face);
    return face;
}

/* Adds the crossings of the process's own cells, with the part's ends produced by so many cells. */
static swe_status cross_part(const swe_mesh *mesh, const polyline *line, size_t index,
                             double produced, line_trace *trace) {
    const line_part part = line->parts.items[index];
    const double start = line->chainage[part.first], end = line->chainage[part.last];
    const double reach = is_ring(line, part) ? 0 : produced;
    const double before = reach * swi_cell_width_near(mesh, line->points[part.first]),
                 after = reach * swi_cell_width_near(mesh, line->points[part.last]);
    SCOPED_BY(swi_crossings_free) crossing_list found = {0};
    double from = start - before;
    plane_xy here = before > 0 ? swi_point_at(line, part, from) : line->points[part.first];
    for (size_t k = part.first + 1; k <= part.last + (after > 0); k++) {
        const double to = k > part.last ? end + after : line->chainage[k];
        const plane_xy next = k > part.last ? swi_point_at(line, part, to) : line->points[k];
        const double length = greater(TINY, distance_between(here, next));
        const plane_xy way = {(next.x - here.x) / length, (next.y - here.y) / length};
        found.count = 0;
        TRY(swi_cross_segment(mesh, line->points[part.first], here, next, &found));
        for (size_t n = 0; n < found.count; n++) {
            if (found.items[n].beyond == NO_CELL) continue;
            traced_face face = describe(mesh, &found.items[n], way);
            face.part = index;
            face.at = from + found.items[n].along * (to - from);
            APPEND(*trace, face);
        }
        from = to;
        here = next;
    }
    return SWE_OK;
}

/* Gives every process all the processes' faces. */
static swe_status pool_faces(swe_team *team, swe_status status, line_trace *trace) {
    if (!team) return status;
    uint64_t total = 0;
    TRY(swi_team_reduce(team, status));
    TRY(swi_ordered_sum_begin(team, &total, sizeof total));
    const size_t first = (size_t)total;
    total += trace->count;
    TRY(swi_ordered_sum_end(team, &total, sizeof total));
    SCRATCH(traced_face, all, (size_t)total);
    TRY(swi_team_reduce(team, SWE_OK));
    for (size_t k = 0; k < trace->count; k++) all[first + k] = trace->items[k];
    swi_team_merge(team, all, (size_t)total * (sizeof *all / sizeof(uint64_t)));
    free(trace->items);
    *trace = (line_trace){take_over(&all), (size_t)total, (size_t)total};
    return swi_team_end_phase(team);
}

static int in_line_order(const void *one, const void *other) {
    const traced_face *a = one, *b = other;
    if (a->part != b->part) return a->part < b->part ? -1 : 1;
    if (a->at != b->at) return a->at < b->at ? -1 : 1;
    if (a->cell[0] != b->cell[0]) return a->cell[0] < b->cell[0] ? -1 : 1;
    if (a->side[0] != b->side[0]) return a->side[0] < b->side[0] ? -1 : 1;
    return (int)(a->sign - b->sign);
}

/* A line through a cell's centre crosses several of its faces at once. They follow one another as
 * their middles do. */
static bool comes_before(const polyline *line, const traced_face *face, const traced_face *other) {
    if (face->part != other->part || fabs(face->at - other->at) > SAME_NODE * face->length)
        return false;
    const line_part part = line->parts.items[face->part];
    const plane_xy a = swi_point_at(line, part, face->at - 0.5 * face->length),
                   b = swi_point_at(line, part, face->at + 0.5 * face->length);
    return (face->middle.x - other->middle.x) * (b.x - a.x) +
               (face->middle.y - other->middle.y) * (b.y - a.y) <
           0;
}

static void settle_ties(const polyline *line, line_trace *trace) {
    for (size_t k = 1; k < trace->count; k++)
        for (traced_face *face = trace->items + k;
             face > trace->items && comes_before(line, face, face - 1); face--) {
            const traced_face moved = face[-1];
            face[-1] = *face;
            *face = moved;
        }
}

static swe_status cross_line(const swe_mesh *mesh, const polyline *line, double produced,
                             line_trace *trace) {
    swe_status status = SWE_OK;
    for (size_t k = 0; k < line->parts.count && status == SWE_OK; k++)
        status = cross_part(mesh, line, k, produced, trace);
    TRY(pool_faces(mesh->team, status, trace));
    if (trace->count > 0) qsort(trace->items, trace->count, sizeof *trace->items, in_line_order);
    settle_ties(line, trace);
    return SWE_OK;
}

/* The two nodes of every crossed face, by rising x + y / π, along which no row of nodes lies. */
typedef struct {
    double order;
    plane_xy at;
    uint64_t cell, side; /* of the face */
} face_node;

typedef LIST_OF(face_node) node_list;

static void free_nodes(node_list *nodes) { free(nodes->items); }

static face_node face_node_of(const traced_face *face, double end) {
    const plane_xy at = node_of(face, end);
    return (face_node){at.x + 0.3183098861837907 * at.y, at, face->cell[0], face->side[0]};
}

static int by_order(const void *one, const void *other) {
    const face_node *a = one, *b = other;
    return (a->order > b->order) - (a->order < b->order);
}

/* Whether another crossed face meets this one at a node. */
static bool is_joined(const node_list *nodes, const traced_face *face, double end) {
    const face_node own = face_node_of(face, end), *all = nodes->items;
    const double near = SAME_NODE * face->length;
    size_t k = 0;
    for (size_t last = nodes->count; k < last;) {
        const size_t middle = (k + last) / 2;
        if (all[middle].order < own.order - 2 * near) k = middle + 1;
        else last = middle;
    }
    for (; k < nodes->count && all[k].order <= own.order + 2 * near; k++)
        if ((all[k].cell != own.cell || all[k].side != own.side) &&
            distance_between(all[k].at, own.at) < near)
            return true;
    return false;
}

static bool crosses_back(const line_trace *trace, size_t first) {
    if (first + 1 >= trace->count) return false;
    const traced_face *a = &trace->items[first], *b = a + 1;
    return a->part == b->part && a->cell[0] == b->cell[0] && a->side[0] == b->side[0] &&
           a->sign != b->sign;
}

/* A face that a line crosses and at once crosses back is a dead end, which would only hinder the
 * flow along the line. It is kept if it leads to another line or to the model's edge, and so is a
 * longer finger, which does stand between the two cells. A third crossing closes the face by
 * itself. */
static void drop_wiggles(const node_list *nodes, line_trace *trace) {
    size_t kept = 0;
    for (size_t k = 0; k < trace->count; k++) {
        const traced_face *a = &trace->items[k];
        const bool is_wiggle = crosses_back(trace, k) && a[1].at - a->at < WIGGLE * a->length;
        if (is_wiggle && (crosses_back(trace, k + 1) ||
                          !(a->meets_edge || (is_joined(nodes, a, -1) && is_joined(nodes, a, 1)))))
            k++;
        else trace->items[kept++] = *a;
    }
    trace->count = kept;
}

static void keep_nearest(const polyline *line, line_trace *trace) {
    double least = INFINITY;
    for (size_t k = 0; k < trace->count; k++) {
        const line_part part = line->parts.items[trace->items[k].part];
        const double off =
            fabs(2 * trace->items[k].at - line->chainage[part.first] - line->chainage[part.last]);
        if (off < least) trace->items[0] = trace->items[k];
        least = lesser(least, off);
    }
    trace->count = trace->count > 0;
}

/* Takes the line's direction from a chord as long as the face, and projects the face on that. */
static void project(const polyline *line, traced_face *face) {
    const line_part part = line->parts.items[face->part];
    face->at = clamp(face->at, line->chainage[part.first], line->chainage[part.last]);
    const plane_xy a = swi_point_at(line, part, face->at - 0.5 * face->length),
                   b = swi_point_at(line, part, face->at + 0.5 * face->length),
                   crossed = swi_point_at(line, part, face->at);
    const double chord = distance_between(a, b), sign = (double)face->sign;
    face->true_normal = chord > 0
                            ? (plane_xy){sign * (b.y - a.y) / chord, sign * (a.x - b.x) / chord}
                            : face->normal;
    const plane_xy n = face->true_normal;
    const double middle =
        face->at + sign * ((face->middle.y - crossed.y) * n.x - (face->middle.x - crossed.x) * n.y);
    const double half = 0.5 * face->length * (face->normal.x * n.x + face->normal.y * n.y);
    face->from = middle - half;
    face->to = middle + half;
}

static bool are_linked(const line_trace *trace, size_t second) {
    if (second == 0 || second >= trace->count) return false;
    const traced_face *b = &trace->items[second], *a = b - 1;
    for (int ends = 0; ends < 4 && a->part == b->part; ends++)
        if (distance_between(node_of(a, ends & 1 ? 1 : -1), node_of(b, ends & 2 ? 1 : -1)) <
            SAME_NODE * a->length)
            return true;
    return false;
}

static bool is_in_model(const swe_mesh *mesh, const polyline *line, line_part part, double at) {
    return is_active_at(mesh, swi_point_at(line, part, at));
}

/* Where the line ends or leaves the model, ahead of a crossing or behind it. The search stays
 * within a band's halo. */
static double end_of_chain(const swe_mesh *mesh, const polyline *line, const traced_face *face,
                           double way) {
    const line_part part = line->parts.items[face->part];
    const double area = mesh->kind->cell_size(mesh, held_cell(mesh, (size_t)face->cell[0]));
    const double size = mesh->team ? lesser(face->length, area / face->length) : face->length;
    double inside = face->at, outside = inside;
    for (int k = 0; k < STRIDES && inside == outside; k++) {
        outside = clamp(inside + way * LONGEST_END * size / STRIDES, line->chainage[part.first],
                        line->chainage[part.last]);
        if (is_in_model(mesh, line, part, outside)) inside = outside;
    }
    for (int k = 0; k < HALVINGS && inside != outside; k++) {
        const double middle = 0.5 * (inside + outside);
        *(is_in_model(mesh, line, part, middle) ? &inside : &outside) = middle;
    }
    return inside;
}

void swi_fit_ground(traced_face *face) {
    const double least = SAME_NODE * face->length;
    face->ground = swi_stretch_profile(&face->section, greater(least, face->to - face->from) /
                                                           greater(least, projection_of(face)));
}

static swe_status share_out(const swe_mesh *mesh, const polyline *line, line_trace *trace) {
    SCRATCH(double, ends, 2 * trace->count);
    for (size_t k = 0; k < 2 * trace->count; k++) {
        traced_face *face = &trace->items[k / 2];
        if (k % 2 == 0) project(line, face);
        if (owns(mesh, held_cell(mesh, (size_t)face->cell[0])) && !are_linked(trace, k / 2 + k % 2))
            ends[k] = end_of_chain(mesh, line, face, k % 2 ? 1 : -1);
    }
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, ends, 2 * trace->count);
    double reached = 0;
    for (size_t k = 0; k < trace->count; k++) {
        traced_face *face = &trace->items[k];
        const double last = line->chainage[line->parts.items[face->part].last];
        face->from = are_linked(trace, k) ? reached : greater(reached, ends[2 * k]);
        const double to =
            are_linked(trace, k + 1) ? 0.5 * (face->to + face[1].from) : ends[2 * k + 1];
        reached = face->to = clamp(to, face->from, last);
        swi_fit_ground(face);
    }
    return swi_team_end_phase(mesh->team);
}

static swe_status finish_trace(const swe_mesh *mesh, const polyline *line, line_trace *trace) {
    if (trace->count == 0) {
        TRY(cross_line(mesh, line, SEARCH, trace));
        keep_nearest(line, trace);
    }
    TRY(share_out(mesh, line, trace));
    if (trace->count == 1 && trace->items[0].to == trace->items[0].from) trace->count = 0;
    return SWE_OK;
}

static swe_status list_nodes(const traced_line *lines, size_t count, node_list *nodes) {
    for (const traced_line *l = lines; l < lines + count; l++)
        for (size_t k = 0; k < 2 * l->trace->count; k++)
            APPEND(*nodes, face_node_of(&l->trace->items[k / 2], k % 2 ? 1 : -1));
    if (nodes->count > 0) qsort(nodes->items, nodes->count, sizeof *nodes->items, by_order);
    return SWE_OK;
}

swe_status swi_trace_lines(const swe_mesh *mesh, const traced_line *lines, size_t count) {
    for (size_t k = 0; k < count; k++)
        TRY(cross_line(mesh, lines[k].line, OVERSHOOT, lines[k].trace));
    SCOPED_BY(free_nodes) node_list nodes = {0};
    TRY(swi_team_reduce(mesh->team, list_nodes(lines, count, &nodes)));
    for (size_t k = 0; k < count; k++) {
        drop_wiggles(&nodes, lines[k].trace);
        TRY(finish_trace(mesh, lines[k].line, lines[k].trace));
    }
    return SWE_OK;
}
