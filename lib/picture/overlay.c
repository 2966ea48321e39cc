/* Drawing a map's marks. Names and arrows go only where they have room, so that hundreds of lines
 * still leave the flood in sight. */
#include "core/maths.h"
#include "picture/marks.h"
#include "picture/text.h"

#include <limits.h>
#include <stdio.h>

enum { DOT_RADIUS = 6, LABEL_HEIGHT = 12, LONGEST_LABEL = 200, ARROW_LENGTH = 15 };
enum { MOST_NAMED_GAUGES = 64, MOST_NAMED_LINES = 40, MOST_ARROWS = 300 };
enum { MOST_LABELS = MOST_NAMED_GAUGES + (MARK_KINDS - 1) * MOST_NAMED_LINES };
_Static_assert(MOST_NAMED_GAUGES + MOST_NAMED_LINES + MOST_LABELS + MOST_ARROWS <=
                   COUNT_OF((crowd){0}.boxes),
               "they all fit in a crowd");

/* In pixels. A line that has no name is thin, so that a name's own line stands out. */
#define THIN_LINE 0.15
#define RIM 2.4

static const struct {
    double width;
    double anchors[3]; /* the shares of its length at which its name may stand */
    const char *key;
} kinds[MARK_KINDS] = {[BOUNDARY_MARK] = {4, {0.5, 0.25, 0.75}, "Boundary that is no wall"},
                       [FLOW_MARK] = {2.2, {0, 1, 0.25}, "Flow line, and the way of positive flow"},
                       [LEVEE_MARK] = {3, {0.5, 0.25, 0.75}, "Levee"},
                       [STRUCTURE_MARK] = {6, {0, 1, 0.5}, "Culvert or other structure"},
                       [BREACH_MARK] = {3.5, .key = "Breach"}};

static colour ink_of(mark_kind kind) {
    const colour inks[MARK_KINDS] = {INK,          BOUNDARY_COLOUR,  FLOW_LINE_COLOUR,
                                     LEVEE_COLOUR, STRUCTURE_COLOUR, BREACH_COLOUR};
    return inks[kind];
}

typedef struct {
    point from, to;
} segment;

typedef struct {
    const mark *owner;
    mark_kind kind;
    point anchor, centre;
    char text[128];
} label;

typedef struct {
    canvas *page;
    box area;
    const scene *view;
    const map_marks *marks;
    crowd taken;
    label labels[MOST_LABELS];
    segment arrows[MOST_ARROWS];
    size_t label_count, arrow_count, named[MARK_KINDS];
} overlay;

static point place_of(const overlay *o, const double *pair) {
    const box area = o->area;
    const scene *view = o->view;
    return (point){area.left + (pair[0] - view->west) / view->width * (area.right - area.left),
                   area.bottom - (pair[1] - view->south) / view->height * (area.bottom - area.top)};
}

static point along(segment s, double share) {
    return (point){s.from.x + share * (s.to.x - s.from.x), s.from.y + share * (s.to.y - s.from.y)};
}

static double length_of(segment s) { return hypot(s.to.x - s.from.x, s.to.y - s.from.y); }

/* What shows of the segment that starts at a shape's `k`th number, by Liang and Barsky's clipping.
 */
static bool find_segment(const overlay *o, const mark *line, size_t k, segment *found) {
    const segment s = {place_of(o, line->shape + k), place_of(o, line->shape + k + 2)};
    const double length = length_of(s), slack = 0.5;
    if (!(length > 0 && isfinite(length))) return false;
    const double run[] = {s.to.x - s.from.x, s.from.x - s.to.x, s.to.y - s.from.y,
                          s.from.y - s.to.y};
    const double room[] = {o->area.right - s.from.x, s.from.x - o->area.left,
                           o->area.bottom - s.from.y, s.from.y - o->area.top};
    double first = 0, last = 1;
    for (size_t side = 0; side < COUNT_OF(run); side++) {
        if (run[side] > 0) last = lesser(last, (room[side] + slack) / run[side]);
        else if (run[side] < 0) first = greater(first, (room[side] + slack) / run[side]);
        else if (room[side] + slack < 0) return false;
    }
    *found = (segment){along(s, first), along(s, last)};
    return first < last;
}

#define FOR_SEGMENTS(s, o, line)                                                                   \
    for (size_t at = 0; at + 4 <= (line)->count; at += 2)                                          \
        if (find_segment(o, line, at, &(s)))

/* In short pieces, since a trace visits the whole box round it. */
static void trace_line(const overlay *o, const mark *line, double width) {
    segment s;
    FOR_SEGMENTS (s, o, line)
        for (int k = 0, pieces = 1 + (int)(length_of(s) / 16); k < pieces; k++)
            swi_canvas_trace(o->page, along(s, (double)k / pieces), along(s, (k + 1.0) / pieces),
                             width);
}

/* A step of one pixel, from a share of the way along what shows of a line. False if none does. */
static bool find_step(const overlay *o, const mark *line, double share, segment *step) {
    segment s;
    double left = 0;
    FOR_SEGMENTS (s, o, line) left += share * length_of(s);
    bool shows = false;
    FOR_SEGMENTS (s, o, line) {
        const double length = length_of(s), own = lesser(left / length, 1);
        *step = (segment){along(s, own), along(s, own + 1 / length)};
        shows = true;
        if ((left -= length) < 0) break;
    }
    return shows;
}

static box box_around(point centre, double half_width, double half_height) {
    return (box){(int)floor(centre.x - half_width), (int)floor(centre.y - half_height),
                 (int)ceil(centre.x + half_width), (int)ceil(centre.y + half_height)};
}

static bool has_room(const overlay *o, box wanted) {
    const box area = o->area;
    return wanted.left >= area.left && wanted.right <= area.right && wanted.top >= area.top &&
           wanted.bottom <= area.bottom && is_free(&o->taken, wanted);
}

/* What a label would hide: water along its middle, and above all the lines that have been traced.
 */
static int cost_of(const overlay *o, box room) {
    enum { PROBES = 8, PIXELS_FOR_A_PROBE = 4 };
    const box area = o->area;
    const double north = (area.bottom - (room.top + room.bottom) / 2.0) / (area.bottom - area.top);
    int wet = 0, traced = 0;
    for (int k = 0; k < PROBES; k++) {
        const double x = room.left + (k + 0.5) / PROBES * (room.right - room.left);
        spot seen;
        wet += o->view->look(o->view, (x - area.left) / (area.right - area.left), north, &seen) &&
               seen.is_wet;
    }
    for (int y = room.top; y < room.bottom; y++)
        for (int x = room.left; x < room.right; x++)
            traced += o->page->cover[(size_t)y * (size_t)o->page->width + (size_t)x] > 0;
    return wet + traced / PIXELS_FOR_A_PROBE;
}

static text_style style_of(mark_kind kind) {
    return (text_style){
        .height = LABEL_HEIGHT, .ink = ink_of(kind), .align = ALIGN_CENTRE, .halo = true};
}

/* It goes on the free side of one of its anchors where it hides the least. */
static void place_label(overlay *o, mark_kind kind, const mark *owner, const point *anchors,
                        size_t count) {
    static const point sides[] = {{1, 0}, {-1, 0}, {0, -1}, {0, 1}};
    label *best = &o->labels[o->label_count];
    *best = (label){owner, .kind = kind};
    swi_shorten_text(owner->name, style_of(kind), LONGEST_LABEL, best->text, sizeof best->text);
    const double half_width = swi_text_width(best->text, style_of(kind)) / 2 + 2,
                 half_height = LABEL_HEIGHT / 2.0 + 3;
    int least = INT_MAX;
    for (size_t k = 0; k < count * COUNT_OF(sides); k++) {
        const point anchor = anchors[k / COUNT_OF(sides)], side = sides[k % COUNT_OF(sides)];
        const point centre = {anchor.x + side.x * (half_width + DOT_RADIUS + 2),
                              anchor.y + side.y * (half_height + DOT_RADIUS + 2)};
        const box room = box_around(centre, half_width, half_height);
        const int cost = has_room(o, room) ? cost_of(o, room) : INT_MAX;
        if (cost >= least) continue;
        least = cost;
        best->anchor = anchor;
        best->centre = centre;
    }
    if (least == INT_MAX) return;
    o->taken.boxes[o->taken.count++] = box_around(best->centre, half_width, half_height);
    o->label_count++;
    o->named[kind]++;
}

static void place_points(overlay *o, mark_kind kind, size_t most_named) {
    const mark *points = o->marks->of[kind].items;
    const size_t count = o->marks->of[kind].count;
    if (count > most_named) return; /* the names would hide the flood */
    for (size_t k = 0; k < count; k++)
        o->taken.boxes[o->taken.count++] =
            box_around(place_of(o, points[k].shape), DOT_RADIUS, DOT_RADIUS);
    for (size_t k = 0; k < count; k++)
        place_label(o, kind, &points[k], (point[]){place_of(o, points[k].shape)}, 1);
}

/* An arrow leaves each part of a flow line to its right, as near to the middle as there is room. */
static void place_arrows(overlay *o, const mark *line) {
    static const double shares[] = {0.5, 0.3, 0.7, 0.1, 0.9};
    for (size_t first = 0, end = 0; first < line->count; first = end + 2) {
        for (end = first; end < line->count && !isnan(line->shape[end]);) end += 2;
        const mark part = {line->name, line->shape + first, end - first};
        segment step;
        for (size_t k = 0; k < COUNT_OF(shares) && o->arrow_count < MOST_ARROWS &&
                           find_step(o, &part, shares[k], &step);
             k++) {
            const segment arrow = {step.from,
                                   {step.from.x - ARROW_LENGTH * (step.to.y - step.from.y),
                                    step.from.y + ARROW_LENGTH * (step.to.x - step.from.x)}};
            const box room = box_around(along(arrow, 0.5), ARROW_LENGTH / 2.0, ARROW_LENGTH / 2.0);
            if (!is_free(&o->taken, room)) continue;
            o->taken.boxes[o->taken.count++] = room;
            o->arrows[o->arrow_count++] = arrow;
            break;
        }
    }
}

static void place_line(overlay *o, mark_kind kind, const mark *line) {
    point anchors[COUNT_OF(kinds[kind].anchors)];
    segment step;
    for (size_t k = 0; k < COUNT_OF(anchors); k++) {
        if (!find_step(o, line, kinds[kind].anchors[k], &step)) return;
        anchors[k] = step.from;
    }
    const size_t named = o->named[kind];
    place_label(o, kind, line, anchors, COUNT_OF(anchors));
    if (kind == FLOW_MARK &&
        (o->named[kind] > named || o->marks->of[kind].count <= MOST_NAMED_LINES))
        place_arrows(o, line);
}

static bool is_named(const overlay *o, const mark *line) {
    for (size_t k = 0; k < o->label_count; k++)
        if (o->labels[k].owner == line) return true;
    return false;
}

/* The first, the middle one, those at the quarters and so on, so that the names are spread. */
static void place_lines(overlay *o, mark_kind kind) {
    const size_t count = o->marks->of[kind].count;
    size_t widest = 1;
    while (widest < count) widest *= 2;
    for (size_t stride = widest; stride > 0; stride /= 2)
        for (size_t k = stride % widest; k < count && o->named[kind] < MOST_NAMED_LINES;
             k += 2 * stride)
            place_line(o, kind, &o->marks->of[kind].items[k]);
}

static void trace_arrow(canvas *page, segment arrow, double width) {
    const point base = along(arrow, 0.6);
    const double x = 0.25 * (arrow.to.y - arrow.from.y), y = 0.25 * (arrow.from.x - arrow.to.x);
    swi_canvas_trace(page, arrow.from, arrow.to, width);
    swi_canvas_trace(page, (point){base.x + x, base.y + y}, arrow.to, width);
    swi_canvas_trace(page, (point){base.x - x, base.y - y}, arrow.to, width);
}

static void trace_cross(canvas *page, point at, double width) {
    for (int side = -DOT_RADIUS; side <= DOT_RADIUS; side += 2 * DOT_RADIUS)
        swi_canvas_trace(page, (point){at.x - DOT_RADIUS, at.y - side},
                         (point){at.x + DOT_RADIUS, at.y + side}, width);
}

static void trace_lines(const overlay *o, mark_kind kind, double rim) {
    const size_t count = o->marks->of[kind].count;
    for (size_t k = 0; k < count; k++) {
        const mark *line = &o->marks->of[kind].items[k];
        if (kind == BREACH_MARK)
            trace_cross(o->page, place_of(o, line->shape), kinds[kind].width + rim);
        else if (count <= MOST_NAMED_LINES || is_named(o, line))
            trace_line(o, line, kinds[kind].width + rim);
        else trace_line(o, line, kind == FLOW_MARK ? THIN_LINE : kinds[kind].width / 2);
    }
    for (size_t k = 0; kind == FLOW_MARK && k < o->arrow_count; k++)
        trace_arrow(o->page, o->arrows[k], 1.6 + rim);
}

/* Returns where the next may start. */
static point draw_key(const overlay *o, mark_kind kind, point at) {
    const size_t count = o->marks->of[kind].count;
    if (count == 0) return at;
    if (kind == BREACH_MARK) trace_cross(o->page, (point){at.x + 9, at.y - 6}, kinds[kind].width);
    else if (kind != FLOW_MARK)
        swi_canvas_trace(o->page, (point){at.x + 2, at.y - 6}, (point){at.x + 16, at.y - 6},
                         kinds[kind].width);
    else {
        swi_canvas_trace(o->page, (point){at.x + 2, at.y - 13}, (point){at.x + 2, at.y + 1},
                         kinds[kind].width);
        trace_arrow(o->page, (segment){{at.x + 2, at.y - 6}, {at.x + 2 + ARROW_LENGTH, at.y - 6}},
                    1.6);
    }
    swi_canvas_paint(o->page, ink_of(kind), 1);
    char text[128];
    const char *what = kinds[kind].key;
    if (o->named[kind] == count) (void)snprintf(text, sizeof text, "%s", what);
    else
        (void)snprintf(text, sizeof text, "%s (%zu of %zu are named)", what, o->named[kind], count);
    const text_style style = {.height = 11, .ink = PALE_INK};
    swi_draw_text(o->page, (point){at.x + 26, at.y}, text, style);
    return (point){at.x + swi_text_width(text, style) + 56, at.y};
}

void swi_draw_marks(canvas *page, box area, const scene *view, const map_marks *marks, point key) {
    overlay o = {page, area, view, .marks = marks};
    for (mark_kind kind = BOUNDARY_MARK; kind < MARK_KINDS; kind++) trace_lines(&o, kind, 0);
    place_points(&o, BREACH_MARK, MOST_NAMED_LINES);
    place_points(&o, GAUGE_MARK, MOST_NAMED_GAUGES);
    for (mark_kind kind = BOUNDARY_MARK; kind < BREACH_MARK; kind++) place_lines(&o, kind);
    for (size_t k = 0;
         k < marks->of[FLOW_MARK].count && marks->of[FLOW_MARK].count > MOST_NAMED_LINES; k++)
        if (!is_named(&o, &marks->of[FLOW_MARK].items[k]))
            place_arrows(&o, &marks->of[FLOW_MARK].items[k]);

    for (mark_kind kind = BOUNDARY_MARK; kind < MARK_KINDS; kind++) trace_lines(&o, kind, RIM);
    swi_canvas_paint(page, PAPER, 0.85);
    point next = {key.x, key.y - (key_rows(marks) - 1) * LEGEND_ROW_HEIGHT};
    for (mark_kind kind = BOUNDARY_MARK; kind < MARK_KINDS; kind++) {
        trace_lines(&o, kind, 0);
        swi_canvas_paint(page, ink_of(kind), 1);
        next = draw_key(&o, kind, kind == LEVEE_MARK ? key : next);
    }
    for (size_t k = 0; k < marks->of[GAUGE_MARK].count; k++)
        swi_draw_dot(page, place_of(&o, marks->of[GAUGE_MARK].items[k].shape),
                     2 * DOT_RADIUS - 3.5);
    for (const label *l = o.labels; l < o.labels + o.label_count; l++) {
        if (l->kind != GAUGE_MARK && marks->of[l->kind].count > MOST_NAMED_LINES) {
            swi_canvas_trace(page, l->anchor, l->anchor, 7); /* shows whose the name is */
            swi_canvas_paint(page, ink_of(l->kind), 1);
        }
        swi_draw_text(page, (point){l->centre.x, l->centre.y + LABEL_HEIGHT / 2.0}, l->text,
                      style_of(l->kind));
    }
}
