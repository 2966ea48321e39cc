/* Finds the banks that divide a cell, which side of them the cell stands for, and which neighbour
 * adopts the other side. */
#include "core/error.h"
#include "mesh/subgrid/survey.h"

/* A cell's first choice of side is compared with at most so many others. */
enum { MOST_RIVALS = 3 };

/* Water that covers less than this share of the ground around a cell is in a channel. The rest of
 * the water counts for the second share. */
#define CONFINED_SHARE 0.32
#define OPEN_WATER_WEIGHT 0.08
enum { LAYERS = 32 };

#define STRIP 1.5 /* pixels wide */

/* A crest slopes and is rough, so its sides are compared below this share of its height. */
#define FREEBOARD 0.3

typedef struct {
    double level;
    size_t pixel;
} reached;

/* A binary heap, with the lowest level first. */
typedef struct {
    reached *items;
    size_t count;
} pixel_heap;

static void push(pixel_heap *f, reached item) {
    size_t at = f->count++;
    for (; at > 0 && f->items[(at - 1) / 2].level > item.level; at = (at - 1) / 2)
        f->items[at] = f->items[(at - 1) / 2];
    f->items[at] = item;
}

static reached pop(pixel_heap *f) {
    const reached lowest = f->items[0], last = f->items[--f->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < f->count; at = child) {
        child += child + 1 < f->count && f->items[child + 1].level < f->items[child].level;
        if (f->items[child].level >= last.level) break;
        f->items[at] = f->items[child];
    }
    f->items[at] = last;
    return lowest;
}

/* Priority-flood (Barnes, Lehman and Mulla 2014). It gives `owner` all the pixels that no neighbour
 * has yet, and that it reaches below their present passes. */
static void flood(const patch *p, pixel_heap *f, reached start, uint8_t owner) {
    const size_t columns = p->along[0].count;
    p->pass[start.pixel] = start.level;
    p->owner[start.pixel] = owner;
    for (push(f, start); f->count > 0;) {
        const reached at = pop(f);
        const size_t column = at.pixel % columns;
        const size_t beside[] = {column > 0 ? at.pixel - 1 : SIZE_MAX,
                                 column + 1 < columns ? at.pixel + 1 : SIZE_MAX, at.pixel - columns,
                                 at.pixel + columns};
        for (size_t side = WEST; side < SIDES; side++) {
            const size_t next = beside[side];
            if (next >= p->count || p->owner[next] != OWN_CELL) continue;
            const double level = greater(at.level, p->bed[next]);
            if (level >= p->pass[next]) continue;
            p->pass[next] = level;
            p->owner[next] = owner;
            push(f, (reached){level, next});
        }
    }
}

static void flood_from(const patch *p, pixel_heap *f, size_t seed) {
    for (size_t k = 0; k < p->count; k++) p->pass[k] = INFINITY;
    flood(p, f, (reached){p->bed[seed], seed}, OWN_CELL);
}

/* The pixels around a cell, and work space for them. */
typedef struct {
    const patch *cell;
    pixel_box box;
    const double *bed; /* of the box's first pixel */
    size_t stride;
    size_t *queue;
    bool *is_queued;
    bool *is_tried; /* for each of the cell's pixels */
} surroundings;

static pixel_box box_around(const subgrid *terrain, size_t column, size_t row) {
    size_t first[2], count[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const size_t at = axis ? row : column, most = terrain->count[axis] - 1;
        const pixel_run last =
            swi_pixel_run(terrain, axis, at + SURVEYED_AROUND < most ? at + SURVEYED_AROUND : most);
        first[axis] =
            swi_pixel_run(terrain, axis, at > SURVEYED_AROUND ? at - SURVEYED_AROUND : 0).first;
        count[axis] = last.first + last.count - first[axis];
    }
    return (pixel_box){first[0], first[1], count[0], count[1]};
}

/* The water that stands on one side of a bank, up to its crest. */
typedef struct {
    double in_cell; /* the sum of its depths squared, by paths within the cell */
    double pixels;  /* of those, the ones whose centres lie in the cell */
    size_t lowest;  /* of those pixels in the cell */
} basin;

static size_t place_around(const surroundings *s, size_t pixel) {
    const pixel_run *along = s->cell->along;
    return (along[1].first - s->box.first_row + pixel / along[0].count) * s->box.columns +
           along[0].first - s->box.first_column + pixel % along[0].count;
}

static double bed_around(const surroundings *s, size_t place) {
    return s->bed[place / s->box.columns * s->stride + place % s->box.columns];
}

/* Queues the pixels of the box that are joined to the first below a level, or stops at `goal`.
 * Returns how many, or zero if it stopped. */
static size_t spread(const surroundings *s, size_t first, double level, size_t goal) {
    size_t count = 1, done = 0;
    s->is_queued[s->queue[0] = first] = true;
    for (; done < count && s->queue[done] != goal; done++) {
        const size_t i = s->queue[done] % s->box.columns, j = s->queue[done] / s->box.columns;
        for (size_t side = WEST; side < SIDES; side++) {
            const size_t column = i + step_to(side, 0), row = j + step_to(side, 1),
                         next = row * s->box.columns + column;
            if (column < s->box.columns && row < s->box.rows && !s->is_queued[next] &&
                s->bed[row * s->stride + column] < level)
                s->is_queued[s->queue[count++] = next] = true;
        }
    }
    for (size_t k = 0; k < count; k++) s->is_queued[s->queue[k]] = false;
    return done < count ? 0 : count;
}

static bool holds_centre(pixel_run run, size_t pixel) {
    return (double)pixel + 0.5 >= run.from && (double)pixel + 0.5 < run.to;
}

static basin basin_in_cell(const surroundings *around, size_t pixel, double crest) {
    surroundings s = *around;
    const patch *p = s.cell;
    s.box = (pixel_box){p->along[0].first, p->along[1].first, p->along[0].count, p->along[1].count};
    s.bed = p->bed, s.stride = p->along[0].count;
    basin found = {.lowest = pixel};
    for (size_t k = spread(&s, pixel, crest, NO_CELL); k-- > 0;) {
        const size_t at = s.queue[k];
        s.is_tried[at] = true;
        const pixel_place place = place_of(p, at);
        const bool is_inside =
            holds_centre(p->along[0], place.of[0]) && holds_centre(p->along[1], place.of[1]);
        found.pixels += is_inside;
        found.in_cell += is_inside * (crest - p->bed[at]) * (crest - p->bed[at]);
        if (p->bed[at] < p->bed[found.lowest]) found.lowest = at;
    }
    return found;
}

/* A wide plain can spare a strip along a bank, and a drain carries little. A river can spare
 * nothing. So the queued water is worth its depths squared, counted from the level below which it
 * is confined. */
static double worth_of_queue(const surroundings *s, size_t count, double crest) {
    double deepest = TINY, all = 0, confined = 0;
    size_t in_layer[LAYERS + 1] = {0};
    for (size_t k = 0; k < count; k++)
        deepest = greater(deepest, crest - bed_around(s, s->queue[k]));
    for (size_t k = 0; k < count; k++)
        in_layer[(size_t)(LAYERS * ((crest - bed_around(s, s->queue[k])) / deepest))]++;
    double room = CONFINED_SHARE * (double)(s->box.columns * s->box.rows);
    size_t top = LAYERS + 1;
    while (top > 0 && (room -= (double)in_layer[top - 1]) >= 0) top--;
    for (size_t k = 0; k <= LAYERS; k++) {
        const double depth = (double)k + 0.5, below_top = greater(0, depth - (double)top);
        all += (double)in_layer[k] * depth * depth;
        confined += (double)in_layer[k] * below_top * below_top;
    }
    return (confined + OPEN_WATER_WEIGHT * all) * deepest * deepest;
}

/* Whether the cell should stand for the rival's side of the bank, and not the seed's. If water can
 * go round the bank nearby, the side with more of the cell wins. Otherwise the side whose water is
 * worth more does, but that worth is cut if it has less of the cell than a strip along one side. */
static bool is_outdone(const surroundings *s, size_t seed, size_t *rival) {
    const patch *p = s->cell;
    double crest = p->pass[*rival];
    if (isinf(crest)) crest = greater(p->bed[seed], p->bed[*rival]) + 1;
    const basin own = basin_in_cell(s, seed, crest), other = basin_in_cell(s, *rival, crest);
    *rival = other.lowest;
    const size_t places[] = {place_around(s, seed), place_around(s, *rival)};
    crest -= FREEBOARD * (crest - greater(p->bed[seed], p->bed[*rival]));
    const size_t count = spread(s, places[0], crest, places[1]);
    if (count == 0) return other.in_cell > own.in_cell;
    const double strip = STRIP * sqrt((double)p->count),
                 worth = worth_of_queue(s, count, crest) * sqrt(lesser(own.pixels, strip));
    return worth_of_queue(s, spread(s, places[1], crest, NO_CELL), crest) *
               sqrt(lesser(other.pixels, strip)) >
           worth;
}

/* The untried pixel on the cell's edge that lies deepest behind a bank, or NO_CELL. */
static size_t deepest_rival(const surroundings *s) {
    const patch *p = s->cell;
    size_t rival = NO_CELL;
    double deepest = p->least_bank;
    for (size_t side = WEST; side < SIDES; side++)
        for (size_t k = 0; k < lines_to_side(p, side); k++) {
            const size_t at = pixel_from_side(p, side, k, 0);
            if (!s->is_tried[at] && p->pass[at] - p->bed[at] > deepest)
                deepest = p->pass[rival = at] - p->bed[at];
        }
    return rival;
}

swe_status swi_find_passes(const band_survey *band, size_t row) {
    const subgrid *terrain = band->terrain;
    const size_t span = 2 * SURVEYED_AROUND + 1,
                 in_band = band->pixel_rows * terrain->pixels.columns,
                 room = span * span * band->room < in_band ? span * span * band->room : in_band;
    SCRATCH(reached, heap, band->room);
    SCRATCH(size_t, queue, room);
    SCRATCH(bool, is_queued, room);
    SCRATCH(bool, is_tried, band->room);
    for (size_t column = 0; column < terrain->count[0]; column++) {
        patch *p = patch_at(band, column, row);
        if (!p) continue;
        size_t seed = 0;
        for (size_t k = 0; k < p->count; k++)
            if (p->bed[k] < p->bed[seed]) seed = k;
        flood_from(p, &(pixel_heap){heap, 0}, seed);
        const pixel_box box = box_around(terrain, column, row);
        const size_t stride = terrain->pixels.columns,
                     first = (box.first_row - band->first_pixel_row) * stride + box.first_column;
        const surroundings s = {p, box, band->bed + first, stride, queue, is_queued, is_tried};
        memset(is_tried, 0, p->count * sizeof *is_tried);
        for (size_t n = 0, rival; n < MOST_RIVALS && (rival = deepest_rival(&s)) != NO_CELL; n++)
            if (is_outdone(&s, seed, &rival)) flood_from(p, &(pixel_heap){heap, 0}, seed = rival);
        p->ground = p->bed[seed];
        memcpy(p->own_pass, p->pass, p->count * sizeof *p->pass);
    }
    return SWE_OK;
}

/* The way into a cell that gains most on its own pass. */
typedef struct {
    reached entry;
    double gain;
    size_t adopter;
} offer;

static void weigh_entry(const patch *p, size_t pixel, double level, size_t adopter, offer *best) {
    level = greater(level, p->bed[pixel]);
    const double gain = p->pass[pixel] - level;
    if (p->owner[pixel] != OWN_CELL || !(gain > p->least_bank)) return;
    if (gain > best->gain || (gain == best->gain && level < best->entry.level))
        *best = (offer){{level, pixel}, gain, adopter};
}

static size_t corner_pixel(const patch *p, bool is_east, bool is_north) {
    return pixel_from_side(p, is_east ? EAST : WEST, is_north ? p->along[1].count - 1 : 0, 0);
}

/* A neighbour at a corner comes by the corner pixel of one of the two cells between. */
static void weigh_corner(const band_survey *band, size_t column, size_t row, size_t corner,
                         offer *best) {
    const bool is_east = step_to(corner, 0) == 1, is_north = step_to(corner, 1) == 1;
    const patch *p = patch_at(band, column, row), *next = patch_beside(band, column, row, corner),
                *in_row = patch_beside(band, column, row, is_east ? EAST : WEST),
                *in_column = patch_beside(band, column, row, is_north ? NORTH : SOUTH);
    if (!next) return;
    const double between =
        lesser(in_row ? in_row->bed[corner_pixel(in_row, !is_east, is_north)] : INFINITY,
               in_column ? in_column->bed[corner_pixel(in_column, is_east, !is_north)] : INFINITY);
    weigh_entry(p, corner_pixel(p, is_east, is_north),
                greater(between, next->own_pass[corner_pixel(next, !is_east, !is_north)]), corner,
                best);
}

/* Lets the neighbour with the best offer adopt what it reaches; one at a corner only if none at a
 * side has any. Returns whether there was one. */
static bool adopt_once(const band_survey *band, size_t column, size_t row, pixel_heap *f) {
    const patch *p = patch_at(band, column, row);
    offer best = {.adopter = OWN_CELL};
    for (size_t side = WEST; side < SIDES; side++) {
        const patch *next = patch_beside(band, column, row, side);
        for (size_t k = 0; next && k < lines_to_side(p, side); k++)
            weigh_entry(p, pixel_from_side(p, side, k, 0),
                        next->own_pass[pixel_from_side(next, side ^ 1, k, 0)], side, &best);
    }
    if (best.adopter == OWN_CELL)
        for (size_t corner = SIDES; corner < NEIGHBOURS; corner++)
            weigh_corner(band, column, row, corner, &best);
    if (best.adopter != OWN_CELL) flood(p, f, best.entry, (uint8_t)best.adopter);
    return best.adopter != OWN_CELL;
}

swe_status swi_find_owners(const band_survey *band, size_t row) {
    SCRATCH(reached, heap, band->room);
    for (size_t column = 0; column < band->terrain->count[0]; column++)
        while (patch_at(band, column, row) &&
               adopt_once(band, column, row, &(pixel_heap){heap, 0})) {
        }
    return SWE_OK;
}
