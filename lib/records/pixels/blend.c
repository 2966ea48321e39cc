#include "records/pixels/blend.h"

#include "core/memory.h"

void swi_free_pixel_groups(pixel_groups *groups) {
    free(groups->starts);
    free(groups->owned);
    free_parted_window(&groups->parted);
}

static size_t owner_among(const pixel_groups *groups, size_t at) {
    return groups->window->map.owner[at] - groups->grid->mesh.first_cell - groups->first;
}

/* A counting sort, which leaves each cell's pixels in an order that no window changes. */
swe_status swi_group_pixels(const raster *grid, const structure_set *structures,
                            const pixel_window *window, row_range cell_rows, pixel_groups *g) {
    *g = (pixel_groups){grid, window, (cell_rows.first - grid->first_row) * grid->columns,
                        .count = (cell_rows.end - cell_rows.first) * grid->columns};
    const row_range rows = swi_pixel_rows_of(grid, cell_rows);
    const size_t first = row_in_window(window, rows.first), end = row_in_window(window, rows.end);
    MAKE_ARRAY(g->starts, g->count + 2);
    for (size_t at = first; at < end; at++)
        if (owner_among(g, at) < g->count) g->starts[owner_among(g, at) + 2]++;
    for (size_t k = 2; k < g->count + 2; k++) {
        if (g->starts[k] > g->most) g->most = g->starts[k];
        g->starts[k] += g->starts[k - 1];
    }
    MAKE_ARRAY(g->owned, g->starts[g->count + 1]);
    for (size_t at = first; at < end; at++)
        if (owner_among(g, at) < g->count) g->owned[g->starts[owner_among(g, at) + 1]++] = at;
    return swi_part_window(grid, structures, window, cell_rows, &g->parted);
}

cell_ground swi_ground_of_cell(const pixel_groups *g, size_t k, ground_pixel *room) {
    const size_t count = g->starts[k + 1] - g->starts[k];
    for (size_t n = 0; n < count; n++)
        room[n] = swi_ground_pixel(g->grid, g->window, g->owned[g->starts[k] + n]);
    return (cell_ground){room, count, cuts_of(&g->parted, g->grid->mesh.first_cell + g->first + k)};
}

/* The weights are bilinear. A join of zero stands beside every edge, so no partner lies beyond one.
 */
partners swi_find_partners(const pixel_groups *g, const cell_sample *cells, size_t at) {
    const cell_sample *own = cells + shown_among(g, at);
    partners p = {.pixel = swi_ground_pixel(g->grid, &g->parted.shown, at)};
    const size_t across = p.pixel.x < 0 ? WEST : EAST, along = p.pixel.y < 0 ? SOUTH : NORTH;
    const ptrdiff_t right = across == EAST ? 1 : -1, up = along == NORTH ? 1 : -1;
    const ptrdiff_t row = up * (ptrdiff_t)g->grid->columns;
    const double x = lesser(fabs(p.pixel.x), 0.5), y = lesser(fabs(p.pixel.y), 0.5);
    const double beside = own->surface.joins[across], above = own->surface.joins[along];
    const double corner = greater(beside > 0 ? beside * own[right].surface.joins[along] : 0,
                                  above > 0 ? above * own[row].surface.joins[across] : 0);
    p.all[p.count++] = (partner){own, 0, 0, (1 - x) * (1 - y)};
    if (beside > 0)
        p.all[p.count++] = (partner){own + right, (double)right, 0, beside * x * (1 - y)};
    if (above > 0) p.all[p.count++] = (partner){own + row, 0, (double)up, above * (1 - x) * y};
    if (corner > 0)
        p.all[p.count++] = (partner){own + row + right, (double)right, (double)up, corner * x * y};
    return p;
}

/* Planes count by their wet areas. One that misses the owner's by as much as either is deep belongs
 * to another pool. */
static double blend_levels(const partners *near) {
    const ground_pixel *pixel = &near->pixel;
    const cell_surface *own = &near->all->cell->surface;
    const double level = plane_at(own, pixel->x, pixel->y);
    if (own->wet == 0) return level;
    double excess = 0, total = 0;
    for (const partner *p = near->all; p < near->all + near->count; p++) {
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
    const cell_surface *own = &cells[shown_among(g, at)].surface;
    pixel_water w = {.level = g->window->map.bed[at]};
    if (own->wet == 0 && own->sheet == 0 && own->spill.head == 0) return w;
    const partners near = swi_find_partners(g, cells, at);
    double sheet = 0, total = 0, conveyance = 0, narrowest = 0;
    for (const partner *p = near.all; p < near.all + near.count; p++) {
        const cell_surface *surface = &p->cell->surface;
        total += p->weight;
        sheet += p->weight * surface->sheet;
        conveyance += p->weight * surface->conveyance;
        narrowest += p->weight * surface->narrowest;
        for (size_t k = 0; k < 2; k++) w.carried[k] += p->weight * p->cell->carried[k];
    }
    sheet /= total;
    const double level = blend_levels(&near), bed = near.pixel.bed;
    w.depth = depth_under(&near.pixel, level, sheet);
    w.level = w.depth == level - bed ? level : bed + w.depth;
    const double ratio = own->conveyance > 0 ? speed_ratio(&near.pixel, level, sheet,
                                                           conveyance / total, narrowest / total)
                                             : 0;
    for (size_t k = 0; k < 2; k++) w.carried[k] *= ratio / total;
    const double spill = depth_of_spill(&near.pixel, own->spill), *speeds = near.all->cell->spilled;
    if (spill <= w.depth) return w;
    return (pixel_water){spill, bed + spill, {speeds[0] * sqrt(spill), speeds[1] * sqrt(spill)}};
}
