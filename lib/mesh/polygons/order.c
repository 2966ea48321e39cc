/* The inner order of the cells: along a Hilbert curve, so that neighbours are near in memory. */
#include "core/memory.h"
#include "mesh/polygons/polygons.h"

enum { CURVE_BITS = 31 };

typedef struct {
    uint64_t distance;
    size_t cell;
} stop;

/* Each pass finds the point's quadrant, and turns the quadrant so that it looks like the whole. */
static uint64_t distance_along_curve(uint32_t x, uint32_t y) {
    uint64_t distance = 0;
    for (int bit = CURVE_BITS - 1; bit >= 0; bit--) {
        const uint32_t east = x >> bit & 1, north = y >> bit & 1;
        distance = distance << 2 | ((3 * east) ^ north);
        if (north) continue;
        const uint32_t old_x = x;
        x = east ? ~y : y;
        y = east ? ~old_x : old_x;
    }
    return distance;
}

static int by_distance(const void *first, const void *second) {
    const stop *a = first, *b = second;
    if (a->distance != b->distance) return a->distance < b->distance ? -1 : 1;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

static void sort_stops(const polygon_mesh *m, stop *stops) {
    const swe_mesh *mesh = &m->mesh;
    double west = INFINITY, south = INFINITY, span = TINY, x = 0, y = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        mesh->kind->centre(mesh, cell, &x, &y);
        west = lesser(west, x);
        south = lesser(south, y);
    }
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        mesh->kind->centre(mesh, cell, &x, &y);
        span = greater(span, greater(x - west, y - south));
    }
    const double steps = (double)((1U << CURVE_BITS) - 1);
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        mesh->kind->centre(mesh, cell, &x, &y);
        stops[cell] = (stop){distance_along_curve((uint32_t)((x - west) / span * steps),
                                                  (uint32_t)((y - south) / span * steps)),
                             cell};
    }
    qsort(stops, mesh->cell_count, sizeof *stops, by_distance);
}

swe_status swi_polygons_order(polygon_mesh *m) {
    swe_mesh *mesh = &m->mesh;
    const size_t count = mesh->cell_count;
    OWN_ITEMS(&mesh->owned, mesh->inner_of_host, count);
    OWN_ITEMS(&mesh->owned, mesh->host_of_inner, count);
    TRY(mesh->owned.status);
    SCRATCH(stop, stops, count);
    SCRATCH(polygon, sorted, count);
    sort_stops(m, stops);
    for (size_t cell = 0; cell < count; cell++) {
        sorted[cell] = m->cells[stops[cell].cell];
        mesh->host_of_inner[cell] = stops[cell].cell;
        mesh->inner_of_host[stops[cell].cell] = cell;
    }
    memcpy(m->cells, sorted, count * sizeof *sorted);
    return SWE_OK;
}
