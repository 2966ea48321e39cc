/* Reaches of surveyed cross-sections. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/channel.h"
#include "mesh/survey.h"

enum { DIVIDED, DEBORD };
static const char *const conveyance_names[] = {"divided", "debord", NULL};

typedef struct {
    survey *surveys;
    survey *bare; /* the same without their end walls */
    double *chainages, *beds;
    size_t count;
    bool has_roughness, has_end_walls, has_varied_roughness, by_debord;
    row_list table;
    owned_arrays owned;
} river;

static void free_river(river *r) {
    free(r->table.items);
    free_owned(&r->owned);
}

static double between(double a, double b, double along) { return a + along * (b - a); }

static swe_status find_bare_radii(void *context, double x, double *radii) {
    river *r = context;
    const size_t k = swi_interval_of(r->chainages, r->count, x);
    const survey *s = &r->bare[k];
    const double along = (x - r->chainages[k]) / (r->chainages[k + 1] - r->chainages[k]);
    TRY(swi_survey_blend(s, along, between(s[0].roughness, s[1].roughness, along), r->by_debord,
                         &r->table));
    *radii = radii_of(&(section){r->table.count, r->table.items});
    return SWE_OK;
}

static swe_status section_at(void *context, channel *owner, double x, reach_point *found) {
    river *r = context;
    size_t k = swi_interval_of(r->chainages, r->count, x);
    const survey *s = &r->surveys[k];
    double along = (x - r->chainages[k]) / (r->chainages[k + 1] - r->chainages[k]);
    double roughness = between(s[0].roughness, s[1].roughness, along);
    TRY(swi_survey_blend(s, along, roughness, r->by_debord, &r->table));
    *found = (reach_point){
        .bed = between(s[0].bed, s[1].bed, along),
        .bank = between(s[0].bank, s[1].bank, along),
        .roughness = r->has_roughness ? roughness : 0,
        .span = between(s[0].span, s[1].span, along),
        .shape = swi_channel_keep_section(owner, r->table.items, r->table.count, found->shape)};
    return found->shape ? SWE_OK : SWE_NO_MEMORY;
}

static swe_status check_points(const survey_points *p, double chainage, bool has_roughness) {
    if (p->count < 2)
        return FAIL(SWE_INVALID,
                    "the section at chainage %.10g has one point, and needs two or more", chainage);
    for (size_t k = 0; k < p->count; k++) {
        const char *fault = NULL;
        if (k + 1 < p->count && is_artificial(p, k))
            fault = is_wall(p, k) ? NULL
                                  : "needs a Manning value above zero: only a wall, at least as "
                                    "steep as 1:1, can be artificial";
        else if (k + 1 < p->count && p->manning &&
                 (isnan(p->manning[k]) ? has_roughness : p->manning[k] < 0 || isinf(p->manning[k])))
            fault = "needs a Manning value above zero";
        if (k > 0 && p->station[k] < p->station[k - 1]) fault = "goes back: stations must not fall";
        if (!isfinite(p->station[k]) || !isfinite(p->elevation[k])) fault = "is NaN or infinite";
        if (fault)
            return FAIL(SWE_INVALID,
                        "in the section at chainage %.10g, point %zu (station %.10g) %s", chainage,
                        k + 1, p->station[k], fault);
    }
    if (p->station[0] == p->station[p->count - 1])
        return FAIL(SWE_INVALID, "the section at chainage %.10g has no width", chainage);
    return SWE_OK;
}

static swe_status count_sections(const double *chainage, size_t points, size_t *count) {
    for (size_t k = 0; k < points; k++) {
        if (!isfinite(chainage[k]))
            return FAIL(SWE_INVALID, "the chainage of point %zu is not finite (%g)", k + 1,
                        chainage[k]);
        if (k > 0 && chainage[k] < chainage[k - 1])
            return FAIL(
                SWE_INVALID,
                "the section at chainage %.10g is out of order: it follows the one at %.10g",
                chainage[k], chainage[k - 1]);
        *count += k == 0 || chainage[k] > chainage[k - 1];
    }
    return *count < 2 ? FAIL(SWE_INVALID, "a reach needs two or more sections, not %zu", *count)
                      : SWE_OK;
}

static bool has_rough_end_wall(const survey_points *p) {
    const size_t last = p->count - 2;
    return (is_end_wall(p, 0) && !is_artificial(p, 0)) ||
           (is_end_wall(p, last) && !is_artificial(p, last));
}

static swe_status measure_all(river *r, const double *chainage, const survey_points *all) {
    for (size_t k = 0, first = 0; k < r->count; k++) {
        size_t end = first;
        while (end < all->count && chainage[end] == chainage[first]) end++;
        const survey_points own = {end - first, all->station + first, all->elevation + first,
                                   all->manning ? all->manning + first : NULL,
                                   all->floodplain ? all->floodplain + first : NULL};
        r->chainages[k] = chainage[first];
        TRY(check_points(&own, chainage[first], r->has_roughness));
        TRY(swi_survey_measure(&own, true, &r->owned, &r->surveys[k]));
        if (r->surveys[k].roughness == 0)
            return FAIL(
                SWE_INVALID,
                "the section at chainage %.10g has only artificial walls at its lowest point",
                chainage[first]);
        TRY(swi_survey_measure(&own, false, &r->owned, &r->bare[k]));
        r->beds[k] = r->surveys[k].bed;
        r->has_end_walls |= has_rough_end_wall(&own);
        for (size_t n = 0; own.manning && n + 1 < own.count; n++)
            r->has_varied_roughness |=
                own.manning[n] > 0 && own.manning[n] != r->surveys[k].roughness;
        first = end;
    }
    return SWE_OK;
}

swe_status swe_mesh_create_sections(const double *chainage, const double *station,
                                    const double *elevation, const double *manning,
                                    const uint8_t *floodplain, size_t count, const char *conveyance,
                                    const double *faces, size_t cells, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(chainage);
    REQUIRE(station);
    REQUIRE(elevation);
    REQUIRE(mesh);
    const survey_points points = {count, station, elevation, manning, floodplain};
    size_t law = DIVIDED;
    TRY(swi_find_name("conveyance", conveyance, swi_name_in_array, conveyance_names, &law));
    SCOPED_BY(free_river) river r = {.by_debord = law == DEBORD};
    for (size_t k = 0; manning && k < count; k++) r.has_roughness |= manning[k] > 0;
    TRY(count_sections(chainage, count, &r.count));

    OWN_ITEMS(&r.owned, r.surveys, r.count);
    OWN_ITEMS(&r.owned, r.bare, r.count);
    OWN_ITEMS(&r.owned, r.chainages, r.count);
    OWN_ITEMS(&r.owned, r.beds, r.count);
    TRY(r.owned.status);
    TRY(measure_all(&r, chainage, &points));
    const reach_geometry geometry = {
        r.chainages, r.beds, r.count, &r, section_at, r.has_end_walls ? find_bare_radii : NULL};
    TRY(swi_reach_create(&geometry, faces, cells, mesh));
    ((channel *)*mesh)->has_varied_roughness = r.has_varied_roughness;
    return SWE_OK;
}
