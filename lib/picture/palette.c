#include "picture/palette.h"

#include "core/maths.h"
#include "core/memory.h"
#include "picture/measure.h"

/* Water that is this deep matters to people, however deep the deepest is (m). */
#define ALWAYS_SHOWN 0.1

/* The combined hazard curves of Australian Disaster Resilience Guideline 7-3, Flood Hazard (Tables
 * 1 and 2). Water is in the first class whose three limits it keeps. No limit falls from one class
 * to the next, so the class of the three peaks is the highest that the water ever had. */
const hazard_class swi_hazard_classes[HAZARD_CLASSES] = {
    {0.3, 0.3, 2, {166, 216, 240}, "H1", "Generally safe"},
    {0.6, 0.5, 2, {66, 146, 214}, "H2", "Unsafe for small vehicles"},
    {0.6, 1.2, 2, {96, 190, 128}, "H3", "Unsafe for vehicles, children, the elderly"},
    {1, 2, 2, {252, 226, 84}, "H4", "Unsafe for vehicles and people"},
    {4, 4, 4, {242, 128, 48}, "H5", "Buildings may be damaged too"},
    {INFINITY, INFINITY, INFINITY, {168, 20, 44}, "H6", "Any building may fail"}};

double swi_hazard_class(double peak_depth, double peak_speed, double peak_hazard) {
    const hazard_class *found = swi_hazard_classes;
    while (peak_hazard > found->hazard || peak_depth > found->depth || peak_speed > found->speed)
        found++;
    return (double)(found - swi_hazard_classes) + 1;
}

static void space_ticks_evenly(palette *scales, double least, double most) {
    enum { MOST_STEPS = 8 };
    if (most - least < 1e-3 * most) least = 0; /* a level pool shows no pattern to bring out */
    double step = swi_round_number(swi_rank_above((most - least) / MOST_STEPS));
    double first = floor(least / step);
    do scales->ticks[scales->tick_count] = (first + scales->tick_count) * step;
    while (scales->ticks[scales->tick_count++] < most * (1 - 1e-9) &&
           scales->tick_count < MOST_TICKS);
}

/* 1, 2, 5, 10 and so on; or, if they would be too many, powers of ten. */
static void space_ticks_by_ratio(palette *scales, int lowest_rank, int highest_rank) {
    int stride = highest_rank - lowest_rank < MOST_TICKS ? 1 : 3;
    if (stride > 1) lowest_rank -= (lowest_rank % 3 + 3) % 3;
    for (int rank = lowest_rank; rank < highest_rank + stride && scales->tick_count < MOST_TICKS;
         rank += stride)
        scales->ticks[scales->tick_count++] = swi_round_number(rank);
}

/* Every flood has a shallow fringe, which is not worth a share of the colours. */
static bool is_fringe(const double *depth, size_t count, double shallowest, double limit) {
    size_t drawn = 0, shallower = 0;
    for (size_t cell = 0; cell < count; cell++) {
        drawn += depth[cell] >= shallowest;
        shallower += depth[cell] >= shallowest && depth[cell] < limit;
    }
    return shallower <= drawn / 16;
}

static void fit_depths(palette *scales, const double *depth, size_t count) {
    enum { RANKS_SHOWN = 7, FEWEST_RANKS = 4 };
    double most = 0;
    for (size_t cell = 0; cell < count; cell++) most = greater(depth[cell], most);
    scales->shallowest = INFINITY;
    if (most <= DRAWN_AS_DRY) return;

    int highest_rank = swi_rank_above(most), lowest_rank = highest_rank - RANKS_SHOWN;
    if (lowest_rank > swi_rank_above(ALWAYS_SHOWN)) lowest_rank = swi_rank_above(ALWAYS_SHOWN);
    scales->shallowest = swi_round_number(lowest_rank);
    scales->least_value = most;
    for (size_t cell = 0; cell < count; cell++)
        if (depth[cell] >= scales->shallowest)
            scales->least_value = lesser(depth[cell], scales->least_value);

    for (; highest_rank - lowest_rank >= FEWEST_RANKS; lowest_rank++)
        if (!is_fringe(depth, count, scales->shallowest, swi_round_number(lowest_rank + 1))) {
            space_ticks_by_ratio(scales, lowest_rank, highest_rank);
            return;
        }
    space_ticks_evenly(scales, scales->least_value, most);
}

/* Speeds get their ticks as depths do, but the depth still says where there is water. */
static void fit_speeds(palette *scales, const double *speed, size_t count) {
    palette own = {0};
    fit_depths(&own, speed, count);
    if (own.tick_count == 0) space_ticks_evenly(&own, 0, 1);
    memcpy(scales->ticks, own.ticks, sizeof own.ticks);
    scales->tick_count = own.tick_count;
    scales->least_value = 0;
}

palette swi_fit_palette(map_theme theme, const double *bed, const double *depth,
                        const double *shown, size_t count) {
    palette scales = {theme, .lowest_bed = INFINITY, .highest_bed = -INFINITY};
    for (size_t cell = 0; cell < count; cell++) {
        scales.has_no_data |= isnan(bed[cell]) != 0;
        scales.lowest_bed = lesser(bed[cell], scales.lowest_bed);
        scales.highest_bed = greater(bed[cell], scales.highest_bed);
    }
    fit_depths(&scales, depth, count);
    if (theme == SPEED_MAP && scales.tick_count > 0) fit_speeds(&scales, shown, count);
    return scales;
}

double swi_water_share(const palette *scales, double value) {
    if (scales->theme == HAZARD_MAP) return (value - 0.5) / HAZARD_CLASSES;
    const double *ticks = scales->ticks;
    int last = scales->tick_count - 1, k = 0;
    while (k + 1 < last && value > ticks[k + 1]) k++;
    return (k + clamp((value - ticks[k]) / (ticks[k + 1] - ticks[k]), 0, 1)) / last;
}

double swi_bed_share(const palette *scales, double bed) {
    double range = scales->highest_bed - scales->lowest_bed;
    return range > 0 ? (bed - scales->lowest_bed) / range : 0.5;
}

static colour along_ramp(const colour *ramp, size_t count, double share) {
    double place = greater(lesser(share, 1), 0) * (double)(count - 1);
    size_t stop = place < (double)(count - 1) ? (size_t)place : count - 2;
    return mix_colours(ramp[stop], ramp[stop + 1], place - (double)stop);
}

/* The ramps darken steadily, so that they read in grey and to the colour-blind. */
colour swi_water_colour(const palette *scales, double share) {
    static const colour depths[] = {{190, 238, 244}, {128, 212, 238}, {70, 174, 228},
                                    {36, 128, 208},  {28, 80, 172},   {24, 36, 108}};
    static const colour speeds[] = {{252, 240, 160}, {252, 196, 92}, {240, 132, 70},
                                    {204, 66, 92},   {134, 36, 124}, {56, 20, 96}};
    if (scales->theme == HAZARD_MAP)
        return swi_hazard_classes[(size_t)clamp(share * HAZARD_CLASSES, 0, HAZARD_CLASSES - 1)]
            .paint;
    return scales->theme == DEPTH_MAP ? along_ramp(depths, COUNT_OF(depths), share)
                                      : along_ramp(speeds, COUNT_OF(speeds), share);
}

/* Muted, and with none of the water's hues, so that only water stands out. */
colour swi_ground_colour(const palette *scales, double share) {
    static const colour earth[] = {
        {186, 202, 164}, {208, 212, 172}, {224, 214, 178}, {218, 198, 168}, {238, 230, 220}};
    static const colour grey[] = {{196, 197, 194}, {230, 229, 225}};
    return scales->theme == DEPTH_MAP ? along_ramp(earth, COUNT_OF(earth), share)
                                      : along_ramp(grey, COUNT_OF(grey), share);
}
