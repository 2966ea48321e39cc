#include "formats/raster/georeference.h"

#include "core/memory.h"

swe_status swi_transform_points(const swe_formats *formats, const char *path,
                                const georeference *from, const georeference *to, plane_xy *places,
                                size_t count) {
    for (size_t k = 0; k < count; k++)
        places[k] = grid_to_map(&from->grid, places[k].x, places[k].y);
    TRY(swi_reproject(formats, path, from->crs, to->crs, places, count));
    for (size_t k = 0; k < count; k++) {
        if (to->is_in_degrees) places[k].x -= 360 * round((places[k].x - to->longitude) / 360);
        places[k] = map_to_grid(&to->grid, places[k].x, places[k].y);
    }
    return SWE_OK;
}

swe_status swi_transform_bounds(const swe_formats *formats, const char *path,
                                const georeference *from, const georeference *to, bounds *range) {
    enum { PIECES = 24 };
    plane_xy places[(PIECES + 1) * (PIECES + 1)], *next = places;
    const bounds b = *range;
    for (int row = 0; row <= PIECES; row++)
        for (int column = 0; column <= PIECES; column++)
            *next++ = (plane_xy){b.west + (b.east - b.west) * column / PIECES,
                                 b.south + (b.north - b.south) * row / PIECES};
    TRY(swi_transform_points(formats, path, from, to, places, COUNT_OF(places)));
    *range = NO_BOUNDS;
    for (size_t k = 0; k < COUNT_OF(places); k++) extend_bounds(range, places[k]);
    return SWE_OK;
}
