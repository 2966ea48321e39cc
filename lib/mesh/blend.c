/* Sections between two surveys. Widths and perimeters are blended at equal depths, so that it does
 * not matter where each survey's stations start or how the channel wanders. Where both have a
 * floodplain, their depths are first stretched to put the banks together: the blend then has one
 * bank, not half of each. */
#include "core/memory.h"
#include "mesh/survey.h"

/* Over a floodplain the equivalent perimeter is a curve, and gets a row for this much more area. */
#define AREA_GROWTH 0.04

typedef struct {
    const survey *survey;
    double weight, stretch, bankfull; /* its depth is the blend's times `stretch`, up to the bank */
    size_t row;
} source;

static double depth_in_blend(const source *s, double depth) {
    double bank = s->bankfull * s->stretch;
    return depth < bank ? depth / s->stretch : s->bankfull + (depth - bank);
}

static double next_depth(const source *s) {
    bool has_more = s->weight > 0 && s->row + 1 < s->survey->count;
    return has_more ? depth_in_blend(s, s->survey->rows[s->row + 1].depth) : INFINITY;
}

/* What the blend measures at a depth within the sources' present rows. */
static measures blend_at(const source *sources, double depth) {
    measures sum = {0};
    for (const source *s = sources; s < sources + 2; s++) {
        const survey_row *row = &s->survey->rows[s->row];
        double own = depth + lesser(depth, s->bankfull) * (s->stretch - 1);
        double rise = greater(0, own - row->depth);
        for (int p = 0; p < PARTS; p++)
            for (int m = 0; m < MEASURES; m++)
                sum.of[p][m] += s->weight * (row->value.of[p][m] + rise * row->growth.of[p][m]);
    }
    return sum;
}

static double width_of(const measures *m) {
    return m->of[LEFT_PLAIN][SURFACE_WIDTH] + m->of[MAIN_CHANNEL][SURFACE_WIDTH] +
           m->of[RIGHT_PLAIN][SURFACE_WIDTH];
}

static double row_end(const source *sources, double depth, double top, const double *area) {
    double end = lesser(top, lesser(next_depth(&sources[0]), next_depth(&sources[1])));
    const measures m = blend_at(sources, end);
    if (m.of[MAIN_CHANNEL][SURFACE_WIDTH] == width_of(&m)) return end;
    double whole = area[LEFT_PLAIN] + area[MAIN_CHANNEL] + area[RIGHT_PLAIN];
    return lesser(end, depth + greater(1e-3 * (1 + depth), AREA_GROWTH * whole / width_of(&m)));
}

static void align(const survey pair[2], double along, source *sources) {
    double low = lesser(pair[0].bankfull, pair[1].bankfull),
           high = greater(pair[0].bankfull, pair[1].bankfull);
    double bankfull =
        3 * low > high ? pair[0].bankfull + along * (pair[1].bankfull - pair[0].bankfull) : 0;
    for (int k = 0; k < 2; k++)
        sources[k] = (source){&pair[k], k ? along : 1 - along,
                              bankfull > 0 ? pair[k].bankfull / bankfull : 1, bankfull, 0};
}

swe_status swi_survey_blend(const survey pair[2], double along, double roughness, bool by_debord,
                            row_list *table) {
    source sources[2];
    align(pair, along, sources);
    double top = 1 + 3 * greater(pair[0].rows[pair[0].count - 1].depth,
                                 pair[1].rows[pair[1].count - 1].depth);
    double area[PARTS] = {0}, depth = 0;
    for (table->count = 0; depth < top; table->count++) {
        RESERVE(table->items, table->capacity, table->count + 1);
        section_row *row = &table->items[table->count];
        for (int k = 0; k < 2; k++)
            while (next_depth(&sources[k]) <= depth * (1 + 1e-9)) sources[k].row++;

        double end = row_end(sources, depth, top, area), rise = end - depth;
        const measures low = blend_at(sources, depth), high = blend_at(sources, end);
        const equivalent_channel from = swi_equivalent_channel(area, &low, roughness, by_debord);
        for (int p = 0; p < PARTS; p++)
            area[p] += 0.5 * (low.of[p][SURFACE_WIDTH] + high.of[p][SURFACE_WIDTH]) * rise;
        const equivalent_channel to = swi_equivalent_channel(area, &high, roughness, by_debord);
        *row = (section_row){.depth = depth,
                             .width = width_of(&low),
                             .widening = greater(0, width_of(&high) - width_of(&low)) / rise,
                             .perimeter = from.perimeter,
                             .lengthening = (end < top ? to.perimeter - from.perimeter : 0) / rise};
        if (to.momentum_area <
            (1 - 1e-12) * (area[LEFT_PLAIN] + area[MAIN_CHANNEL] + area[RIGHT_PLAIN])) {
            row->momentum_area = from.momentum_area;
            row->momentum_width = greater(0, to.momentum_area - from.momentum_area) / rise;
        }
        depth = end;
    }
    swi_section_integrate(table->items, table->count);
    return SWE_OK;
}
