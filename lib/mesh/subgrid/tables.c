/* A row has the exact area and conveyance at both its ends, and between them a width that keeps the
 * moment. The row that is furthest from the pixels is split, until all are near or there is no
 * room. */
#include "mesh/subgrid/tables.h"

#include <stdlib.h>

/* The error that is allowed, as a share of the mean depth plus a layer. That is as thick as the
 * ground's relief, but between these bounds (m), so that no rows are spent on a survey's noise. */
#define TOLERANCE 0.01
#define LEAST_LAYER 0.02
#define GREATEST_LAYER 0.3

/* The last row is a rectangle, with a fixed perimeter. It starts from between so many times the
 * ground's relief, as soon as the perimeter is near its limit. */
enum { FEWEST_RELIEFS = 4, MOST_RELIEFS = 64 };

/* The depth that carries a flow goes as P^(2/5). Roughness is less well known than the ground, so
 * an error in that depth counts for half. */
#define PER_PERIMETER 0.2

/* A radius is at least this share of the mean depth, even if all the water only stands. */
#define LEAST_RADIUS 0.01

typedef struct {
    const bed_step *steps;
    size_t count;
    bool carries;
    double layer;
} ground;

/* The pixels' own values just above a level. */
typedef struct {
    double level, width, area, moment, perimeter;
} exact;

/* Each pixel conveys h^(5/3) / n, and a section A^(5/3) / (n P^(2/3)). */
static exact exact_at(const ground *g, double level) {
    exact e = {.level = level};
    double conveyance = 0, smooth_width = 0;
    for (const bed_step *s = g->steps; s < g->steps + g->count && s->level <= level; s++) {
        const double depth = level - s->level, flowing = greater(0, level - s->carries_from);
        e.width += s->width;
        e.area += s->width * depth;
        e.moment += 0.5 * s->width * depth * depth;
        if (!g->carries || s->carries_from > level) continue;
        smooth_width += s->width * s->smoothness;
        conveyance += s->width * s->smoothness * flowing * flowing *
                      inverse_cube_root(greater(DRY_DEPTH, flowing));
    }
    const double depth = greater(DRY_DEPTH, e.area / e.width);
    const double share = e.area > DRY_DEPTH * e.width
                             ? conveyance / (e.area * depth * inverse_cube_root(depth))
                             : smooth_width / e.width;
    e.perimeter = g->carries ? e.width / greater(LEAST_RADIUS, share * sqrt(share)) : e.width;
    return e;
}

typedef struct {
    exact start;
    section_row row;
    double error, split; /* the second is the level at which to mend the first */
} fitted;

static void weigh(const ground *g, fitted *f, double error, double area, double width,
                  double split) {
    const double share = fabs(error) / (area + g->layer * width);
    if (share > f->error) f->error = share, f->split = split;
}

/* The area's greatest distance from its chord is at a corner of the section, if it has one. */
static void weigh_areas(const ground *g, fitted *f, exact end) {
    const double chord = (end.area - f->start.area) / (end.level - f->start.level);
    double level = f->start.level, area = f->start.area, width = f->start.width;
    double furthest = -1, corner = level;
    for (const bed_step *s = g->steps; s < g->steps + g->count && s->level < end.level; s++) {
        if (s->level <= f->start.level) continue;
        const double rise = s->level - f->start.level;
        area += width * (s->level - level);
        weigh(g, f, wetted_in_row(&f->row, rise).area - area, area, width, s->level);
        const double distance = fabs(f->start.area + chord * rise - area);
        if (distance > furthest) furthest = distance, corner = s->level;
        level = s->level;
        width += s->width;
    }
    f->split = corner;
}

static fitted fit_row(const ground *g, exact start, exact end) {
    const double height = end.level - start.level, mean = (end.area - start.area) / height;
    const double moment = ((end.moment - start.moment) / height - start.area) / height;
    const double spread = clamp(6 * mean - 12 * moment, 0, greater(0, mean - start.width));
    fitted f = {.start = start,
                .row = {.depth = start.level - g->steps[0].level,
                        .width = mean - spread,
                        .widening = 2 * spread / height,
                        .area = start.area,
                        .perimeter = start.perimeter,
                        .lengthening = (end.perimeter - start.perimeter) / height}};
    weigh_areas(g, &f, end);
    if (!g->carries) return f;
    const exact within = exact_at(g, start.level + height / 4);
    const double perimeter = start.perimeter + f.row.lengthening * (height / 4);
    weigh(g, &f, PER_PERIMETER * within.area * (perimeter / within.perimeter - 1), within.area,
          within.width, f.error > TOLERANCE ? f.split : within.level);
    return f;
}

static int by_level(const void *a, const void *b) {
    const bed_step *one = a, *other = b;
    const double keys[][2] = {{one->level, other->level},
                              {other->width, one->width},
                              {one->carries_from, other->carries_from},
                              {one->smoothness, other->smoothness}};
    for (size_t k = 0; k < sizeof keys / sizeof keys[0]; k++)
        if (keys[k][0] != keys[k][1]) return keys[k][0] < keys[k][1] ? -1 : 1;
    return 0;
}

/* Levels that differ only by roundings would make rows of no height. */
static void merge_levels(bed_step *steps, size_t count) {
    for (size_t k = 1; k < count; k++)
        if (steps[k].level - steps[k - 1].level < 10 * DRY_DEPTH)
            steps[k].level = steps[k - 1].level;
}

static exact drowned(const ground *g, double bottom, double top) {
    double smooth_width = 0;
    for (size_t k = 0; k < g->count; k++)
        smooth_width += g->steps[k].width * g->steps[k].smoothness;
    for (int reliefs = FEWEST_RELIEFS;; reliefs *= 2) {
        const exact e = exact_at(g, bottom + reliefs * (top - bottom));
        const double share = smooth_width / e.width, limit = e.width / (share * sqrt(share));
        if (reliefs == MOST_RELIEFS || PER_PERIMETER * fabs(e.perimeter / limit - 1) < TOLERANCE)
            return e;
    }
}

size_t swi_fit_section(bed_step *steps, size_t count, bool carries, size_t most,
                       section_row *rows) {
    qsort(steps, count, sizeof *steps, by_level);
    merge_levels(steps, count);
    const double bottom = steps[0].level, top = steps[count - 1].level;
    const ground g = {steps, count, carries, clamp(top - bottom, LEAST_LAYER, GREATEST_LAYER)};
    const exact last = carries ? drowned(&g, bottom, top) : exact_at(&g, top);
    fitted fits[MOST_CELL_ROWS];
    size_t used = top > bottom;
    if (used > 0) fits[0] = fit_row(&g, exact_at(&g, bottom), last);
    fits[used++] = (fitted){
        .start = last,
        .row = {.depth = last.level - bottom, .width = last.width, .perimeter = last.perimeter}};
    for (; used < most; used++) {
        size_t worst = 0;
        for (size_t k = 1; k < used; k++)
            if (fits[k].error > fits[worst].error) worst = k;
        if (fits[worst].error <= TOLERANCE) break;
        const exact middle = exact_at(&g, fits[worst].split);
        memmove(fits + worst + 1, fits + worst, (used - worst) * sizeof *fits);
        fits[worst] = fit_row(&g, fits[worst].start, middle);
        fits[worst + 1] = fit_row(&g, middle, fits[worst + 2].start);
    }
    for (size_t k = 0; k < used; k++) rows[k] = fits[k].row;
    swi_section_integrate(rows, used);
    return used;
}

/* A row keeps the values at its end, though rounding changes its height. */
static float rounded_growth(const section_row *rows, size_t k, size_t count, double growth) {
    const section_row *r = &rows[k], *next = r + (k + 1 < count);
    const double height = (double)(float)next->depth - (float)r->depth;
    return height > 0 ? (float)(growth * (next->depth - r->depth) / height) : 0;
}

size_t swi_fit_storage(bed_step *steps, size_t count, storage_row *rows) {
    section_row fits[MOST_CELL_ROWS];
    const size_t made = swi_fit_section(steps, count, true, MOST_CELL_ROWS, fits);
    for (size_t k = 0; k < made; k++) {
        const section_row *r = &fits[k];
        rows[k] = (storage_row){0,
                                (float)r->depth,
                                (float)r->width,
                                rounded_growth(fits, k, made, r->widening),
                                (float)r->perimeter,
                                rounded_growth(fits, k, made, r->lengthening)};
        if (k == 0) continue;
        const section_row below = unpacked(&rows[k - 1]);
        rows[k].area = wetted_to_depth(&below, rows[k].depth).area;
    }
    return made;
}

static void pack_rows(const section_row *rows, size_t count, subgrid_face *face) {
    face->row_count = (uint8_t)count;
    for (size_t k = 0; k < count; k++) {
        const section_row *r = &rows[k];
        face->rows[k] = (face_row){(float)r->depth, (float)r->width,
                                   rounded_growth(rows, k, count, r->widening), (float)r->area,
                                   (float)r->moment};
    }
}

section swi_opening_of(const subgrid_face *face, section_row room[MOST_FACE_ROWS]) {
    for (size_t k = 0; k < face->row_count; k++) {
        const face_row *r = &face->rows[k];
        room[k] = (section_row){r->depth, r->width, r->widening, r->area, .moment = r->moment};
    }
    return face->row_count > 0 ? (section){face->row_count, room} : face->opening;
}

/* A pair's sill sinks from the hard towards the soft by half of the water's head over the lowest
 * sill of all. So its depth grows half as fast again as the level, until it feels the soft sill. */
void swi_fit_opening(const pixel_pair *pairs, size_t count, bed_step *steps, subgrid_face *face) {
    double sill = INFINITY;
    for (size_t k = 0; k < count; k++) sill = lesser(sill, pairs[k].hard);
    size_t made = 0;
    for (const pixel_pair *p = pairs; p < pairs + count; p++) {
        const double wetted_at = sill + (p->hard - sill) * (2.0 / 3);
        if (wetted_at <= p->soft) {
            steps[made++] = (bed_step){.level = p->soft, .width = p->width};
            continue;
        }
        steps[made++] = (bed_step){.level = wetted_at, .width = 1.5 * p->width};
        steps[made++] = (bed_step){.level = 3 * wetted_at - 2 * p->soft, .width = -0.5 * p->width};
    }
    section_row rows[MOST_FACE_ROWS];
    pack_rows(rows, swi_fit_section(steps, made, false, MOST_FACE_ROWS, rows), face);
    face->sill = steps[0].level;
}
