/* Reaches of wide, rectangular or trapezoidal section. */
#include "core/error.h"
#include "core/fpmode.h"
#include "mesh/channel.h"

typedef struct {
    const double *x, *bed, *width, *side_slope;
    size_t count;
} rows;

static double between(const double *values, size_t k, double along) {
    return values ? values[k] + along * (values[k + 1] - values[k]) : 0;
}

/* At a jump, the water has to pass the narrower side. */
static double narrowest(const rows *r, const double *values, size_t k, double along) {
    double value = between(values, k, along);
    for (; values && along == 0 && k > 0 && r->x[k - 1] == r->x[k]; k--)
        value = lesser(value, values[k - 1]);
    return value;
}

static swe_status trapezoid_at(void *context, channel *owner, double x, reach_point *found) {
    const rows *r = context;
    size_t k = swi_interval_of(r->x, r->count, x);
    double along = (x - r->x[k]) / (r->x[k + 1] - r->x[k]);
    double width = narrowest(r, r->width, k, along), run = narrowest(r, r->side_slope, k, along);
    if (width == 0) run = between(r->side_slope, k, along);
    if (run == 0 && width == 0) width = between(r->width, k, along);
    const section_row row = {.width = width,
                             .widening = 2 * run,
                             .perimeter = width,
                             .lengthening = 2 * sqrt(1 + run * run)};
    found->bed = between(r->bed, k, along);
    size_t before = k;
    while (along == 0 && before > 0 && r->x[before - 1] == r->x[k]) before--;
    found->jump = r->bed[before] - r->bed[k];
    found->bank = INFINITY;
    found->shape =
        r->width ? swi_channel_keep_section(owner, &row, 1, found->shape) : &swi_unit_section;
    return found->shape ? SWE_OK : SWE_NO_MEMORY;
}

static const char *fault_of_row(const rows *r, size_t k) {
    double width = r->width ? r->width[k] : 1, run = r->side_slope ? r->side_slope[k] : 0;
    if (!isfinite(r->x[k]) || !isfinite(r->bed[k]) || !isfinite(width) || !isfinite(run))
        return "has a value that is NaN or infinite";
    if (k > 0 && r->x[k] < r->x[k - 1]) return "is out of order: x must not fall";
    if (width < 0 || run < 0) return "has a negative width or side slope";
    return width == 0 && run == 0 ? "has neither a width nor sloping sides" : NULL;
}

swe_status swe_mesh_create_channel(const double *x, const double *bed, const double *width,
                                   const double *side_slope, size_t count, const double *faces,
                                   size_t cells, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(x);
    REQUIRE(bed);
    REQUIRE(mesh);
    if (side_slope && !width) return FAIL(SWE_INVALID, "a channel with a side slope needs a width");
    rows given = {x, bed, width, side_slope, count};
    for (size_t k = 0; k < count; k++) {
        const char *fault = fault_of_row(&given, k);
        if (fault)
            return FAIL(SWE_INVALID, "row %zu of the channel, at x = %.10g, %s", k + 1, x[k],
                        fault);
    }
    if (count < 2 || x[0] == x[count - 1])
        return FAIL(SWE_INVALID, "a channel needs rows at two or more values of x");
    return swi_reach_create(&(reach_geometry){x, bed, count, &given, trapezoid_at, NULL}, faces,
                            cells, mesh);
}
