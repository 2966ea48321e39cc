#include "formats/raster/chart.h"

#include "core/memory.h"

/* A provider is given no NaN. */
static swe_status transform(const swe_formats *formats, const char *path, const char *from,
                            const char *to, plane_xy *places, size_t count) {
    SCRATCH(double, x, count);
    SCRATCH(double, y, count);
    swe_crs_request request = {.crs = to, .source = from, .x = x, .y = y};
    for (size_t k = 0; k < count; k++)
        if (!isnan(places[k].x)) {
            x[request.count] = places[k].x;
            y[request.count++] = places[k].y;
        }
    const provider *by = NULL;
    swe_status status = SWE_OK;
    ASK_EACH(status, by, formats, transform, &request, path);
    for (size_t k = 0, moved = 0; k < count && status == SWE_OK; k++)
        if (!isnan(places[k].x)) {
            const bool is_placed = isfinite(x[moved] + y[moved]);
            places[k] = is_placed ? (plane_xy){x[moved], y[moved]} : (plane_xy){NAN, NAN};
            moved++;
        }
    return status;
}

swe_status swi_carry(const swe_formats *formats, const char *path, const chart *from,
                     const chart *to, plane_xy *places, size_t count) {
    for (size_t k = 0; k < count; k++)
        places[k] = grid_to_map(&from->grid, places[k].x, places[k].y);
    if (from->crs && to->crs && strcmp(from->crs, to->crs) != 0)
        TRY(transform(formats, path, from->crs, to->crs, places, count));
    for (size_t k = 0; k < count; k++) {
        if (to->is_in_degrees) places[k].x -= 360 * round((places[k].x - to->longitude) / 360);
        places[k] = map_to_grid(&to->grid, places[k].x, places[k].y);
    }
    return SWE_OK;
}

swe_status swi_carry_bounds(const swe_formats *formats, const char *path, const chart *from,
                            const chart *to, bounds *range) {
    enum { PIECES = 24 };
    plane_xy places[(PIECES + 1) * (PIECES + 1)], *next = places;
    const bounds b = *range;
    for (int row = 0; row <= PIECES; row++)
        for (int column = 0; column <= PIECES; column++)
            *next++ = (plane_xy){b.west + (b.east - b.west) * column / PIECES,
                                 b.south + (b.north - b.south) * row / PIECES};
    TRY(swi_carry(formats, path, from, to, places, COUNT_OF(places)));
    *range = NO_BOUNDS;
    for (size_t k = 0; k < COUNT_OF(places); k++) widen(range, places[k]);
    return SWE_OK;
}
