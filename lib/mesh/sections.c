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
    double *chainages;
    size_t count;
    bool has_roughness, by_debord;
    row_list table;
} river;

static double between(double a, double b, double along) { return a + along * (b - a); }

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
        .shape = swi_channel_keep_section(owner, r->table.rows, r->table.count, found->shape)};
    return found->shape ? SWE_OK : SWE_NO_MEMORY;
}

static swe_status check_points(const survey_points *p, double chainage) {
    if (p->count < 2)
        return FAIL(SWE_INVALID,
                    "the section at chainage %.10g has one point, and needs two or more", chainage);
    for (size_t k = 0; k < p->count; k++) {
        const char *fault = NULL;
        if (p->manning && k + 1 < p->count && !(p->manning[k] > 0 && isfinite(p->manning[k])))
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

static swe_status measure_all(river *r, const double *chainage, const survey_points *all) {
    for (size_t k = 0, first = 0; k < r->count; k++) {
        size_t end = first;
        while (end < all->count && chainage[end] == chainage[first]) end++;
        const survey_points own = {end - first, all->station + first, all->elevation + first,
                                   all->manning ? all->manning + first : NULL,
                                   all->floodplain ? all->floodplain + first : NULL};
        r->chainages[k] = chainage[first];
        TRY(check_points(&own, chainage[first]));
        TRY(swi_survey_measure(&own, &r->surveys[k]));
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
    size_t law = DIVIDED;
    TRY(swi_find_name("conveyance", conveyance, swi_name_in_array, conveyance_names, &law));
    river r = {.has_roughness = manning != NULL, .by_debord = law == DEBORD};
    TRY(count_sections(chainage, count, &r.count));

    r.surveys = swi_allocate(r.count, sizeof *r.surveys);
    r.chainages = swi_allocate(r.count, sizeof *r.chainages);
    const survey_points all = {count, station, elevation, manning, floodplain};
    const reach_geometry geometry = {chainage[0], chainage[count - 1], &r, section_at};
    swe_status status = r.surveys && r.chainages ? measure_all(&r, chainage, &all) : SWE_NO_MEMORY;
    if (status == SWE_OK) status = swi_reach_create(&geometry, faces, cells, mesh);
    for (size_t k = 0; r.surveys && k < r.count; k++) free(r.surveys[k].rows);
    free(r.surveys);
    free(r.chainages);
    free(r.table.rows);
    return status;
}
