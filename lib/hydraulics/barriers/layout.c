/* From the structures' lines to one set of faces. */
#include "hydraulics/barriers/layout.h"

/* A structure is drawn over a levee if its points are within so many cells of that, and its ends
 * are at least this share of its length apart along it. */
#define NEAR_LEVEE 0.75
#define ALONG_LEVEE 0.7

/* No span is less than this share of its face. */
#define LEAST_SPAN 1e-6

/* Where the middle of a line of one part lies on a levee, and how far along that its ends are. */
typedef struct {
    line_place middle;
    double length; /* negative if it runs the other way */
} seat;

static bool find_seat(const swe_mesh *mesh, const polyline *line, const polyline *levee,
                      seat *found) {
    const line_part part = line->parts.items[0];
    const double length = line->chainage[part.last];
    const plane_xy middle = swi_point_at(line, part, 0.5 * length);
    const double near = NEAR_LEVEE * swi_cell_width_near(mesh, middle);
    line_place place = swi_nearest_place(levee, middle);
    double ways[2] = {0};
    for (size_t k = part.first; k <= part.last && place.distance <= near; k++) {
        const line_place own = swi_nearest_place(levee, line->points[k]);
        if (own.distance > near || own.part != place.part) return false;
        ways[k > part.first] = swi_way_from(levee, place, own.chainage);
    }
    const line_part host = levee->parts.items[place.part];
    const double extent = fabs(ways[1] - ways[0]);
    place.chainage += 0.5 * (ways[0] + ways[1]);
    const double room = lesser(place.chainage - levee->chainage[host.first],
                               levee->chainage[host.last] - place.chainage);
    const bool may_jut = !is_ring(levee, host) && room < 0.501 * extent;
    *found = (seat){place, ways[1] - ways[0]};
    return extent >= (may_jut ? 0.99 : ALONG_LEVEE) * length;
}

/* Takes the levee's faces, with the chainages of its own line. */
static swe_status sit_on(barrier *b, const barrier *levee, seat at, double length) {
    const double half = 0.5 * fabs(at.length), scale = length / at.length;
    for (size_t k = 0; k < levee->trace.count; k++) {
        traced_face face = levee->trace.items[k];
        const double shared = length_near(&levee->line, &face, at.middle, half);
        if (shared <= 1e-9 * half) continue;
        const double middle = swi_way_from(&levee->line, at.middle, 0.5 * (face.from + face.to));
        const double start = greater(-half, middle - 0.5 * length_of_stretch(&face));
        face.from = 0.5 * length + lesser(scale * start, scale * (start + shared));
        face.to = face.from + fabs(scale) * shared;
        face.sign = at.length > 0 ? face.sign : -face.sign;
        face.part = 0;
        swi_fit_ground(&face);
        APPEND(b->trace, face);
    }
    return SWE_OK;
}

/* A line that is drawn a little off its levee could cross other faces, and so open nothing. */
static const barrier *levee_under(const barrier_set *set, size_t index, seat *best) {
    const barrier *all = set->layout->barriers, *levee = NULL;
    if (set->structures->all[index].type == &swi_levee || all[index].line.parts.count != 1)
        return NULL;
    seat own = *best = (seat){.middle.distance = INFINITY};
    for (size_t k = 0; k < set->layout->count; k++)
        if (set->structures->all[k].type == &swi_levee &&
            find_seat(set->mesh, &all[index].line, &all[k].line, &own) &&
            own.middle.distance < best->middle.distance) {
            *best = own;
            levee = &all[k];
        }
    return levee;
}

/* A weir or gate that is drawn as a culvert is, from one side of a levee to the other. */
static const char *levee_pierced(const barrier_set *set, const polyline *own) {
    const plane_xy a = own->points[own->parts.items[0].first],
                   b = own->points[own->parts.items[0].last];
    const plane_xy way = {b.x - a.x, b.y - a.y};
    const char *name = NULL;
    size_t crossings = 0;
    for (size_t k = 0; k < set->layout->count; k++) {
        const structure *levee = &set->structures->all[k];
        const plane_xy *p = set->layout->barriers[k].line.points;
        for (size_t n = 1; levee->type == &swi_levee && n < levee->line_count / 2; n++, p++) {
            const double from = way.x * (p[0].y - a.y) - way.y * (p[0].x - a.x),
                         to = way.x * (p[1].y - a.y) - way.y * (p[1].x - a.x);
            if (isnan(from + to) || (from > 0) == (to > 0)) continue;
            const double share =
                ((p[0].x - a.x) * (p[1].y - a.y) - (p[0].y - a.y) * (p[1].x - a.x)) / (to - from);
            crossings += share >= 0 && share <= 1;
            if (share > 0.25 && share < 0.75) name = levee->name;
        }
    }
    return crossings == 1 ? name : NULL;
}

static swe_status draw_lines(const barrier_set *set) {
    barrier_layout *layout = set->layout;
    for (size_t k = 0; k < layout->count; k++) {
        const structure *s = &set->structures->all[k];
        if (!is_barrier(s)) continue;
        TRY(swi_polyline_create(&set->mesh->frame, s->line, s->line_count,
                                &layout->barriers[k].line));
        if (layout->barriers[k].line.parts.count == 0)
            return FAIL(SWE_INVALID, "structure '%s': its line has no length", s->name);
        if (s->law) layout->barriers[k].law = layout->law_count++;
    }
    return SWE_OK;
}

static swe_status trace_all(const barrier_set *set) {
    const barrier_layout *layout = set->layout;
    TRY(draw_lines(set));
    SCRATCH(traced_line, lines, layout->count);
    SCRATCH(seat, seats, layout->count);
    size_t count = 0;
    for (size_t k = 0; k < layout->count; k++) {
        barrier *b = &layout->barriers[k];
        if (!is_barrier(&set->structures->all[k])) continue;
        b->levee = levee_under(set, k, &seats[k]);
        const structure_type *type = set->structures->all[k].type;
        if (!b->levee && (type == &swi_weir || type == &swi_gate))
            b->pierced = levee_pierced(set, &b->line);
        if (!b->levee) lines[count++] = (traced_line){&b->line, &b->trace};
    }
    TRY(swi_trace_lines(set->mesh, lines, count));
    for (size_t k = 0; k < layout->count; k++) {
        const structure *s = &set->structures->all[k];
        barrier *b = &layout->barriers[k];
        if (b->levee) TRY(sit_on(b, b->levee, seats[k], s->length));
        if (!is_barrier(s) || b->trace.count > 0) continue;
        const double *start = s->line + 2 * b->line.parts.items[0].first;
        return FAIL(
            SWE_INVALID,
            "structure '%s': its line, from (%.10g, %.10g), passes between no two cells of the "
            "model; check its place and its coordinate system",
            s->name, start[0], start[1]);
    }
    return SWE_OK;
}

static bool is_held(const swe_mesh *mesh, const traced_face *face) {
    return held_cell(mesh, (size_t)face->cell[0]) != NO_CELL &&
           held_cell(mesh, (size_t)face->cell[1]) != NO_CELL;
}

static int compare_faces(const traced_face *a, const traced_face *b) {
    return a->cell[0] != b->cell[0] ? compare_sizes((size_t)a->cell[0], (size_t)b->cell[0])
                                    : compare_sizes((size_t)a->side[0], (size_t)b->side[0]);
}

static int by_face(const void *one, const void *other) {
    const stretch *a = one, *b = other;
    const int order = compare_faces(a->on, b->on);
    if (order != 0) return order;
    return a->structure != b->structure ? compare_sizes(a->structure, b->structure)
                                        : (a->on > b->on) - (a->on < b->on);
}

/* Counts them, or lists them if there is room. */
static size_t list_stretches(const barrier_set *set) {
    const barrier_layout *layout = set->layout;
    size_t count = 0;
    for (size_t k = 0; k < layout->count; k++)
        for (size_t n = 0; n < layout->barriers[k].trace.count; n++) {
            const traced_face *on = &layout->barriers[k].trace.items[n];
            if (!is_held(set->mesh, on)) continue;
            if (layout->stretches) layout->stretches[count] = (stretch){k, .on = on};
            count++;
        }
    return count;
}

/* The longest stretch gives the face its frame. */
static void describe_face(const barrier_set *set, size_t face) {
    const barrier_layout *layout = set->layout;
    const traced_face *on = layout->stretches[layout->first[face]].on;
    for (size_t k = layout->first[face]; k < layout->first[face + 1]; k++) {
        const stretch *s = &layout->stretches[k];
        layout->meters[k] = (stretch_meter){(uint32_t)face, (uint32_t)s->structure, 0};
        if (length_of_stretch(s->on) > length_of_stretch(on)) on = s->on;
    }
    double *const *of = layout->values;
    for (size_t side = 0; side < 2; side++) {
        set->faces.faces[2 * face + side] = (mesh_face){
            (uint32_t)held_cell(set->mesh, (size_t)on->cell[side]), (uint32_t)on->side[side]};
        of[FIRST_BED + side][face] = on->bed[side];
    }
    const plane_xy n = on->true_normal;
    of[NORMAL_X][face] = n.x;
    of[NORMAL_Y][face] = n.y;
    of[COSINE][face] = n.x * on->normal.x + n.y * on->normal.y;
    of[SINE][face] = n.y * on->normal.x - n.x * on->normal.y;
    of[SPAN_SHARE][face] =
        clamp(greater(of[COSINE][face], length_of_stretch(on) / on->length), LEAST_SPAN, 1);
}

swe_status swi_lay_out_barriers(barrier_set *set) {
    MAKE_ARRAY(set->layout, 1);
    barrier_layout *layout = set->layout;
    owned_arrays *owned = &layout->owned;
    MAKE_ARRAY(layout->barriers, set->structures->count);
    layout->count = set->structures->count;
    TRY(trace_all(set));

    const size_t most = list_stretches(set);
    set->faces = (face_set){"barriers", .size = 2};
    OWN_ITEMS(owned, layout->stretches, most);
    OWN_ITEMS(owned, layout->meters, most);
    OWN_ITEMS(owned, layout->first, most + 1);
    OWN_ITEMS(owned, layout->is_mixed, most);
    OWN_ITEMS(owned, layout->passed, layout->count);
    OWN_ITEMS(owned, layout->sums, layout->law_count);
    for (size_t n = 0; n < FACE_VALUES; n++) OWN_DOUBLES(owned, layout->values[n], most);
    OWN_ITEMS(owned, set->faces.faces, 2 * most);
    OWN_ITEMS(owned, set->faces.imposed, most);
    OWN_ITEMS(owned, set->faces.flow, most);
    TRY(owned->status);

    list_stretches(set);
    qsort(layout->stretches, most, sizeof *layout->stretches, by_face);
    for (size_t k = 1; k <= most; k++)
        if (k == most || compare_faces(layout->stretches[k - 1].on, layout->stretches[k].on) != 0)
            layout->first[++set->faces.count] = k;
    for (size_t face = 0; face < set->faces.count; face++) describe_face(set, face);
    return SWE_OK;
}
