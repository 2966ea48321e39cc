#include "mesh/survey.h"

static double run_of(const survey_points *p, size_t k) { return p->station[k + 1] - p->station[k]; }

static bool is_plain(const survey_points *p, size_t k) { return p->floodplain && p->floodplain[k]; }

static double manning_of(const survey_points *p, size_t k) {
    return p->manning && !isnan(p->manning[k]) ? p->manning[k] : 1;
}

/* The lowest point that holds any water: a slit between two vertical walls holds none. */
static void find_bed(const survey_points *p, survey *s) {
    double lowest_in_channel = INFINITY, lowest_rough = INFINITY;
    s->bed = INFINITY;
    for (size_t k = 0; k + 1 < p->count; k++) {
        double low = lesser(p->elevation[k], p->elevation[k + 1]);
        if (!is_artificial(p, k)) lowest_rough = lesser(lowest_rough, low);
        if (run_of(p, k) == 0) continue;
        s->bed = lesser(s->bed, low);
        if (is_artificial(p, k)) continue;
        if (s->roughness == 0 || (!is_plain(p, k) && low < lowest_in_channel))
            s->roughness = manning_of(p, k);
        if (!is_plain(p, k)) lowest_in_channel = lesser(lowest_in_channel, low);
    }
    if (lowest_rough > s->bed) s->roughness = 0;
}

static void add_segment(const survey_points *p, size_t k, int part, const survey *s) {
    double low = lesser(p->elevation[k], p->elevation[k + 1]) - s->bed;
    double high = greater(p->elevation[k], p->elevation[k + 1]) - s->bed, run = run_of(p, k);
    low = greater(0, low);
    high = greater(0, high);
    double length = sqrt(run * run + (high - low) * (high - low)), n = manning_of(p, k);
    const double whole[MEASURES] = {run, n > 0 ? length : 0, length * n * sqrt(n)};
    for (survey_row *row = s->rows; row < s->rows + s->count; row++)
        for (int m = 0; m < MEASURES && row->depth >= low; m++) {
            double growth = row->depth < high ? whole[m] / (high - low) : 0;
            row->value.of[part][m] += row->depth < high ? growth * (row->depth - low) : whole[m];
            row->growth.of[part][m] += growth;
        }
}

static int by_depth(const void *a, const void *b) {
    double first = ((const survey_row *)a)->depth, second = ((const survey_row *)b)->depth;
    return (first > second) - (first < second);
}

static void list_depths(const survey_points *p, survey *s) {
    for (size_t k = 0; k < p->count; k++) s->rows[k].depth = greater(0, p->elevation[k] - s->bed);
    qsort(s->rows, p->count, sizeof *s->rows, by_depth);
    s->count = 1;
    for (size_t k = 1; k < p->count; k++)
        if (s->rows[k].depth > s->rows[s->count - 1].depth)
            s->rows[s->count++].depth = s->rows[k].depth;
}

/* Without zones, a floodplain shows as a fall in the mean depth A / B, by a third or more. */
static double bankfull_by_shape(const survey *s) {
    double area = 0, deepest = 0, at = 0, greatest_fall = 0, found = 0;
    for (size_t k = 1; k < s->count; k++) {
        const survey_row *below = &s->rows[k - 1], *row = &s->rows[k];
        double rise = row->depth - below->depth,
               start = below->value.of[MAIN_CHANNEL][SURFACE_WIDTH];
        double width = start + rise * below->growth.of[MAIN_CHANNEL][SURFACE_WIDTH];
        area += 0.5 * (start + width) * rise;
        if (area / width > deepest) at = row->depth;
        deepest = greater(deepest, area / width);
        double fall = deepest - area / row->value.of[MAIN_CHANNEL][SURFACE_WIDTH];
        if (3 * fall < deepest || fall <= greatest_fall) continue;
        greatest_fall = fall;
        found = at;
    }
    return found;
}

static double find_bankfull(const survey_points *p, const survey *s) {
    double lowest = INFINITY;
    for (size_t k = 1; k + 1 < p->count; k++)
        if (is_plain(p, k - 1) != is_plain(p, k)) lowest = lesser(lowest, p->elevation[k]);
    if (isfinite(lowest)) return greater(0, lowest - s->bed);
    return is_plain(p, 0) ? 0 : bankfull_by_shape(s);
}

swe_status swi_survey_measure(const survey_points *points, bool with_end_walls, owned_arrays *owner,
                              survey *made) {
    const size_t last = points->count - 1;
    *made = (survey){0};
    if (!OWN_ITEMS(owner, made->rows, points->count)) return SWE_NO_MEMORY;
    find_bed(points, made);
    list_depths(points, made);
    int plain = LEFT_PLAIN;
    for (size_t k = 0; k < last; k++) {
        if (!is_plain(points, k) && run_of(points, k) > 0) plain = RIGHT_PLAIN;
        if (!with_end_walls && is_end_wall(points, k)) continue;
        add_segment(points, k, is_plain(points, k) ? plain : MAIN_CHANNEL, made);
    }
    made->span = points->station[last] - points->station[0];
    made->bank = greater(0, lesser(points->elevation[0], points->elevation[last]) - made->bed);
    made->bankfull = find_bankfull(points, made);
    return SWE_OK;
}
