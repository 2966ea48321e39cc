/* A gap lies between two crests that are at most a cell apart. The bank goes on in line beyond
 * both, and water can pass between them. */
#include "mesh/subgrid/gaps.h"

#include "core/error.h"

#include <inttypes.h>

/* The least depth of a gap, and the least fall from its bank to both sides (m). */
#define LEAST_GAP 0.25

/* Lists are kept for so many rows south of the patches, and for one to their north. */
enum { ROWS_BEFORE = 2 };

static ptrdiff_t longest_gap(const subgrid *terrain) {
    return (ptrdiff_t)lesser(LONGEST_GAP, lesser(terrain->ratio[0], terrain->ratio[1]));
}

ptrdiff_t swi_flank_width(const subgrid *terrain) { return longest_gap(terrain) / 2 + 1; }

const gap_list *swi_gaps_from(const band_survey *band, size_t row) {
    return &band->gaps[row + ROWS_BEFORE - band->first_row];
}

static pixel_place moved(pixel_place at, ptrdiff_t x, ptrdiff_t y) {
    return (pixel_place){{at.of[0] + (size_t)x, at.of[1] + (size_t)y}};
}

static ptrdiff_t nearest(ptrdiff_t over, ptrdiff_t under) {
    return (ptrdiff_t)floor((double)over / (double)under + 0.5);
}

pixel_place swi_along_gap(const gap *g, ptrdiff_t step) {
    return moved(g->from, nearest(step * g->span[0], g->steps),
                 nearest(step * g->span[1], g->steps));
}

/* The first step is along the axis that is most nearly normal to the line. */
pixel_place swi_across_gap(const gap *g, pixel_place from, ptrdiff_t steps) {
    const ptrdiff_t x = imaxabs(g->span[1]), y = imaxabs(g->span[0]), count = imaxabs(steps),
                    major = nearest(count * g->steps, x + y), in_x = x > y ? major : count - major,
                    sense = steps < 0 ? -1 : 1;
    return moved(from, sense * in_x, (g->span[0] < 0 ? sense : -sense) * (count - in_x));
}

typedef struct {
    const band_survey *band;
    ptrdiff_t longest, flank;
    bool *is_crest; /* for each of the band's pixels */
} search;

static bool falls_away(const search *s, pixel_place top, ptrdiff_t x, ptrdiff_t y) {
    const double crest = bed_at(s->band, top);
    for (ptrdiff_t n = 1; n <= s->flank; n++) {
        const double bed = bed_at(s->band, moved(top, n * x, n * y));
        if (!(bed <= crest)) return false;
        if (bed < crest - LEAST_GAP) return true;
    }
    return false;
}

/* Of a flat top, only one edge counts. */
static swe_status mark_crests(void *context, size_t row, size_t worker) {
    (void)worker;
    static const ptrdiff_t across[][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    const search *s = context;
    const ptrdiff_t columns = (ptrdiff_t)s->band->terrain->pixels.columns;
    if (row == 0 || row + 1 == s->band->pixel_rows) return SWE_OK;
    const double *bed = s->band->bed + (ptrdiff_t)row * columns;
    const bool *is_needed = s->band->is_needed;
    for (size_t k = 0; k < COUNT_OF(across); k++) {
        const ptrdiff_t x = across[k][0], y = across[k][1], step = y * columns + x;
        for (ptrdiff_t i = 1; i + 1 < columns; i++) {
            if (!((bed[i] > bed[i + step]) & (bed[i] >= bed[i - step]))) continue;
            if (is_needed && !is_needed[cell_over_pixel(s->band->terrain, 0, (size_t)i)]) continue;
            const pixel_place at = {{(size_t)i, s->band->first_pixel_row + row}};
            if (falls_away(s, at, x, y) && falls_away(s, at, -x, -y))
                s->is_crest[(ptrdiff_t)row * columns + i] = true;
        }
    }
    return SWE_OK;
}

static bool is_crest(const search *s, pixel_place at) {
    const size_t columns = s->band->terrain->pixels.columns,
                 row = at.of[1] - s->band->first_pixel_row;
    return at.of[0] < columns && row < s->band->pixel_rows && s->is_crest[row * columns + at.of[0]];
}

/* The lowest and the highest ground on a walk away from the line. No data is a wall. */
static void walk(const search *s, const gap *g, pixel_place from, ptrdiff_t sense,
                 double range[2]) {
    range[0] = INFINITY, range[1] = -INFINITY;
    for (ptrdiff_t n = 1; n <= s->flank; n++) {
        const double bed = bed_at(s->band, swi_across_gap(g, from, sense * n));
        range[0] = isnan(bed) ? range[0] : lesser(range[0], bed);
        range[1] = isnan(bed) ? INFINITY : greater(range[1], bed);
    }
}

/* Whether a thin bank runs on from one end, about in line, for the gap's length. */
static bool goes_on(const search *s, const gap *g, ptrdiff_t end, ptrdiff_t sense, double fall) {
    const ptrdiff_t length = (ptrdiff_t)clamp((double)g->steps, 3, (double)s->flank);
    for (ptrdiff_t n = 0; n <= length; n++) {
        const pixel_place at = swi_along_gap(g, end + sense * n);
        bool is_high = false;
        for (ptrdiff_t aside = -1 - n / 2; aside <= 1 + n / 2; aside++)
            is_high |= bed_at(s->band, swi_across_gap(g, at, aside)) > g->level - fall / 2;
        if (!is_high) return false;
        for (ptrdiff_t side = -1; side <= 1 && (n == 0 || n == length); side += 2) {
            double range[2];
            walk(s, g, at, side, range);
            if (range[0] > g->level - fall) return false;
        }
    }
    return true;
}

/* The level from which water passes straight across the line at a pixel. It is infinite if a step
 * aside meets a bump, since a crooked way may then be lower. */
static double sill_across(const search *s, const gap *g, pixel_place at) {
    double sill = bed_at(s->band, at);
    for (ptrdiff_t side = -1; side <= 1; side += 2) {
        const double first = bed_at(s->band, swi_across_gap(g, at, side)),
                     second = bed_at(s->band, swi_across_gap(g, at, 2 * side));
        double range[2];
        walk(s, g, at, side, range);
        if (first > greater(bed_at(s->band, at), second) + LEAST_GAP / 2) return INFINITY;
        sill = greater(sill, range[1]);
    }
    return sill;
}

static bool is_gap(const search *s, const gap *g) {
    double lowest = INFINITY, sill = INFINITY;
    for (ptrdiff_t n = 1; n < g->steps; n++) {
        const double bed = bed_at(s->band, swi_along_gap(g, n));
        if (!(bed < g->level - LEAST_GAP / 4)) return false;
        lowest = lesser(lowest, bed);
    }
    for (ptrdiff_t n = 1; n < g->steps && g->level - lowest > LEAST_GAP; n++)
        sill = lesser(sill, sill_across(s, g, swi_along_gap(g, n)));
    const double depth = g->level - sill, fall = greater(LEAST_GAP, depth / 3);
    return depth > LEAST_GAP && goes_on(s, g, 0, -1, fall) && goes_on(s, g, g->steps, 1, fall);
}

static swe_status list_gaps_from(const search *s, pixel_place from, gap_list *list) {
    for (ptrdiff_t y = 0; y <= s->longest; y++)
        for (ptrdiff_t x = y > 0 ? -s->longest : 0; x <= s->longest; x++) {
            const pixel_place to = moved(from, x, y);
            const ptrdiff_t steps = imaxabs(x) > y ? imaxabs(x) : y;
            if (steps < 2 || !is_crest(s, to)) continue;
            const gap g = {
                from, {x, y}, steps, lesser(bed_at(s->band, from), bed_at(s->band, to)), true};
            if (is_gap(s, &g)) APPEND(*list, g);
        }
    return SWE_OK;
}

static swe_status list_gaps(void *context, size_t index, size_t worker) {
    (void)worker;
    const search *s = context;
    const subgrid *terrain = s->band->terrain;
    const size_t row = s->band->first_row + index - ROWS_BEFORE;
    if (row >= terrain->count[1]) return SWE_OK;
    const pixel_run run = swi_pixel_run(terrain, 1, row);
    for (size_t x = 0; x < terrain->pixels.columns; x++)
        for (size_t y = run.first; y < run.first + run.count; y++)
            if (is_crest(s, (pixel_place){{x, y}}) && cell_over_pixel(terrain, 1, y) == row)
                TRY(list_gaps_from(s, (pixel_place){{x, y}}, &s->band->gaps[index]));
    return SWE_OK;
}

/* Two lines close one gap if their middles are close along it, and within a bank's width across. */
static bool is_same_gap(const search *s, const gap *a, const gap *b) {
    ptrdiff_t along = 0, squared = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const ptrdiff_t twice =
            2 * (ptrdiff_t)(b->from.of[axis] - a->from.of[axis]) + b->span[axis] - a->span[axis];
        if (imaxabs(twice) > s->longest) return false;
        along += twice * b->span[axis];
        squared += b->span[axis] * b->span[axis];
    }
    return imaxabs(along) <= squared;
}

/* The highest, and then the shortest. The rest only breaks ties. */
static bool is_better(const gap *a, const gap *b) {
    const double keys[][2] = {{b->level, a->level},
                              {(double)(a->span[0] * a->span[0] + a->span[1] * a->span[1]),
                               (double)(b->span[0] * b->span[0] + b->span[1] * b->span[1])},
                              {(double)a->from.of[0], (double)b->from.of[0]},
                              {(double)a->from.of[1], (double)b->from.of[1]},
                              {(double)a->span[0], (double)b->span[0]}};
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        if (keys[k][0] != keys[k][1]) return keys[k][0] < keys[k][1];
    return false;
}

static swe_status choose_gaps(void *context, size_t index, size_t worker) {
    (void)worker;
    const search *s = context;
    const gap_list *own = &s->band->gaps[index + 1];
    const size_t reach = 2 * (size_t)s->longest;
    for (const gap_list *others = own - 1; others <= own + 1; others++)
        for (size_t k = 0, first = 0; k < own->count; k++) {
            gap *g = &own->items[k];
            while (first < others->count && others->items[first].from.of[0] + reach < g->from.of[0])
                first++;
            for (size_t n = first; g->is_taken && n < others->count &&
                                   others->items[n].from.of[0] <= g->from.of[0] + reach;
                 n++)
                g->is_taken =
                    !(is_better(&others->items[n], g) && is_same_gap(s, g, &others->items[n]));
        }
    return SWE_OK;
}

swe_status swi_find_gaps(band_survey *band, thread_pool *pool) {
    const size_t lists = ROWS_BEFORE + band->rows + 1;
    OWN_ITEMS(&band->owned, band->gaps, lists);
    TRY(band->owned.status);
    search s = {band, longest_gap(band->terrain), swi_flank_width(band->terrain), NULL};
    if (band->terrain->is_plain || s.longest < 3) return SWE_OK;
    SCRATCH(bool, crests, band->pixel_rows * band->terrain->pixels.columns);
    s.is_crest = crests;
    TRY(swi_pool_run(pool, band->pixel_rows, mark_crests, &s));
    const swe_status status = swi_pool_run(pool, lists, list_gaps, &s);
    for (size_t k = 0; k < lists; k++)
        if (band->gaps[k].items) own_array(&band->owned, band->gaps[k].items);
    TRY(status);
    TRY(band->owned.status);
    return swi_pool_run(pool, lists - 2, choose_gaps, &s);
}
