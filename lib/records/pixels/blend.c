#include "records/pixels/blend.h"

#include "core/memory.h"

void swi_free_pixel_groups(pixel_groups *groups) {
    free(groups->starts);
    free(groups->owned);
    free(groups->ground);
}

/* A counting sort, which leaves each cell's pixels in an order that no window changes. */
swe_status swi_group_pixels(const raster *grid, const pixel_window *window, row_range cell_rows,
                            pixel_groups *g) {
    *g = (pixel_groups){grid, window, (cell_rows.first - grid->first_row) * grid->columns,
                        .count = (cell_rows.end - cell_rows.first) * grid->columns};
    const row_range rows = swi_pixel_rows_of(grid, cell_rows);
    const size_t first = row_in_window(window, rows.first), end = row_in_window(window, rows.end);
    MAKE_ARRAY(g->starts, g->count + 2);
    for (size_t at = first; at < end; at++)
        if (owner_among(g, at) < g->count) g->starts[owner_among(g, at) + 2]++;
    size_t most = 0;
    for (size_t k = 2; k < g->count + 2; k++) {
        if (g->starts[k] > most) most = g->starts[k];
        g->starts[k] += g->starts[k - 1];
    }
    MAKE_ARRAY(g->owned, g->starts[g->count + 1]);
    MAKE_ARRAY(g->ground, most);
    for (size_t at = first; at < end; at++)
        if (owner_among(g, at) < g->count) g->owned[g->starts[owner_among(g, at) + 1]++] = at;
    return SWE_OK;
}

cell_sample *swi_fit_cells(const pixel_groups *g, const cell_masses *masses, bool with_conveyance) {
    cell_sample *cells = swi_allocate(g->count, sizeof *cells);
    for (size_t k = 0; cells && k < g->count; k++) {
        const size_t cell = g->first + k;
        const size_t count =
            masses->mass(masses->context, cell) > 0 ? g->starts[k + 1] - g->starts[k] : 0;
        for (size_t n = 0; n < count; n++)
            g->ground[n] = swi_ground_pixel(g->grid, g->window, g->owned[g->starts[k] + n]);
        cells[k].surface = swi_fit_surface(masses, cell, g->ground, count, with_conveyance);
    }
    return cells;
}

/* A cell beside the owner: how many columns and rows away, and its bilinear weight. */
typedef struct {
    const cell_sample *cell;
    double x, y, weight;
} partner;

/* The owner, and the three cells towards the pixel as far as they share its surface. A join of zero
 * stands beside every edge, so no partner lies beyond one. */
static size_t find_partners(const pixel_groups *g, const cell_sample *own,
                            const ground_pixel *pixel, partner *partners) {
    const size_t across = pixel->x < 0 ? WEST : EAST, along = pixel->y < 0 ? SOUTH : NORTH;
    const ptrdiff_t right = across == EAST ? 1 : -1, up = along == NORTH ? 1 : -1;
    const ptrdiff_t row = up * (ptrdiff_t)g->grid->columns;
    const double x = lesser(fabs(pixel->x), 0.5), y = lesser(fabs(pixel->y), 0.5);
    const double beside = own->surface.joins[across], above = own->surface.joins[along];
    const double corner = greater(beside > 0 ? beside * own[right].surface.joins[along] : 0,
                                  above > 0 ? above * own[row].surface.joins[across] : 0);
    size_t count = 0;
    partners[count++] = (partner){own, 0, 0, (1 - x) * (1 - y)};
    if (beside > 0)
        partners[count++] = (partner){own + right, (double)right, 0, beside * x * (1 - y)};
    if (above > 0) partners[count++] = (partner){own + row, 0, (double)up, above * (1 - x) * y};
    if (corner > 0)
        partners[count++] = (partner){own + row + right, (double)right, (double)up, corner * x * y};
    return count;
}

/* Planes count by their wet areas. One that misses the owner's by as much as either is deep belongs
 * to another pool. */
static double blend_levels(const ground_pixel *pixel, partner *partners, size_t count) {
    const cell_surface *own = &partners->cell->surface;
    const double level = plane_at(own, pixel->x, pixel->y);
    if (own->wet == 0) return level;
    double excess = 0, total = 0;
    for (const partner *p = partners; p < partners + count; p++) {
        const cell_surface *other = &p->cell->surface;
        if (other->wet == 0) continue;
        const double miss = plane_at(other, pixel->x - p->x, pixel->y - p->y) - level;
        const double weight =
            p->weight * other->wet *
            clamp(2 - 2 * fabs(miss) / lesser(own->deepest, other->deepest), 0, 1);
        excess += weight * miss;
        total += weight;
    }
    return level + excess / total;
}

pixel_water swi_water_on_pixel(const pixel_groups *g, const cell_sample *cells, size_t at) {
    const cell_sample *own = cells + owner_among(g, at);
    pixel_water w = {.level = g->window->map.bed[at]};
    if (own->surface.wet == 0 && own->surface.sheet == 0) return w;
    const ground_pixel pixel = swi_ground_pixel(g->grid, g->window, at);
    partner partners[4];
    const size_t count = find_partners(g, own, &pixel, partners);
    double sheet = 0, total = 0, conveyance = TINY;
    for (const partner *p = partners; p < partners + count; p++) {
        const cell_surface *surface = &p->cell->surface;
        sheet += p->weight * surface->sheet;
        total += p->weight;
        conveyance += p->weight * surface->conveyance;
        for (size_t k = 0; k < 2; k++) w.carried[k] += p->weight * p->cell->carried[k];
    }
    sheet /= total;
    const double level = blend_levels(&pixel, partners, count);
    w.depth = depth_under(&pixel, level, sheet);
    w.level = w.depth == level - pixel.bed ? level : pixel.bed + w.depth;
    const double scale =
        own->surface.conveyance > 0 ? swi_conveyance_of(&pixel, level, sheet) / conveyance : 0;
    for (size_t k = 0; k < 2; k++) w.carried[k] *= scale;
    return w;
}
