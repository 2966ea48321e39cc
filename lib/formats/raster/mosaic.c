#include "formats/raster/mosaic.h"

#include "core/limits.h"
#include "formats/read/text.h"

enum {
    BLOCK = 1024, /* the side of a block of cells or pixels that is sampled at once */
    WIDEST_STRIDE = 256
};

void swi_mosaic_free(mosaic *m) {
    for (size_t k = 0; k < m->count; k++) {
        swi_raster_close(&m->files[k]);
        free_source(&m->sources[k]);
    }
    free(m->sources);
    free(m->files);
    free(m->places);
    free(m->tile_sets.items);
    free(m->crs);
    free(m->sampler.values.items);
    free(m->sampler.classes.items);
}

swe_status swi_mosaic_open(mosaic *m, const swe_formats *formats, const char *const *paths,
                           size_t count) {
    m->formats = formats;
    m->model.grid = MAP_GRID;
    m->sampler.codes.are_kept = true;
    MAKE_ARRAY(m->sources, count);
    MAKE_ARRAY(m->files, count);
    MAKE_ARRAY(m->places, count);
    while (m->count < count) {
        const size_t k = m->count++;
        m->sources[k].path = paths[k];
        m->sources[k].cure = "reproject it to metres, as with gdalwarp -t_srs and a UTM zone";
        TRY(swi_raster_open(formats, &m->sources[k], &m->files[k]));
        if (k >= MOST_OPEN_FILES) swi_raster_close(&m->files[k]);
    }
    return SWE_OK;
}

swe_status swi_mosaic_find_warped(mosaic *m) {
    m->model.crs = m->crs;
    for (size_t k = 0; k < m->count; k++) {
        bool is_warped = false;
        TRY(swi_source_needs_warping(m->formats, &m->sources[k], m->crs, &is_warped));
        m->files[k].georef.crs = is_warped ? m->sources[k].crs : NULL;
        m->files[k].georef.is_in_degrees &= is_warped;
    }
    return SWE_OK;
}

bool swi_is_aligned(const raster_file *file, const cell_grid *grid, cell_box *place) {
    const bounds all = bounds_of(file->box);
    const plane_xy corners[] = {{0, 0}, {all.east, 0}, {0, all.north}};
    plane_xy first = {0};
    for (size_t k = 0; k < COUNT_OF(corners); k++) {
        plane_xy at = grid_to_map(&file->georef.grid, corners[k].x, corners[k].y);
        at = map_to_grid(grid, at.x, at.y);
        if (k == 0) first = (plane_xy){round(at.x), round(at.y)};
        if (!(fabs(at.x - first.x - corners[k].x) <= 0.010001 &&
              fabs(at.y - first.y - corners[k].y) <= 0.010001))
            return false;
    }
    const int64_t west = floor_to_int(first.x), south = floor_to_int(first.y);
    *place = (cell_box){west, south, west + file->box.east, south + file->box.north};
    return true;
}

static const char *path_of(const mosaic *m, const tile_set *s) { return m->sources[s->first].path; }

static swe_status to_pixels(const mosaic *m, const tile_set *s, plane_xy *places, size_t count) {
    return swi_transform_points(m->formats, path_of(m, s), &m->model, &s->georef, places, count);
}

static cell_box pixels_under(const tile_set *s, bounds extent) {
    return overlap_of(s->box, box_around(extent, SAMPLING_MARGIN));
}

static swe_status check_workload(const mosaic *m, const tile_set *s, bounds extent) {
    const double pixels = area_of(pixels_under(s, extent)), most = 10.0 * MOST_FILE_ITEMS;
    if (pixels <= most) return SWE_OK;
    return BAD_FILE(path_of(m, s),
                    "%.3g of its pixels lie under the model, but the limit is %.3g; make them "
                    "coarser, as with gdalwarp -tr",
                    pixels, most);
}

/* Halves the stride until a straight line between two control points is within a two
 * hundredth of a pixel, and of a cell, all over the model. */
static swe_status choose_stride(const mosaic *m, tile_set *s) {
    enum { LINES = 3 * 3 * 2 };
    const bounds all = bounds_of(m->box);
    for (s->stride = WIDEST_STRIDE; s->georef.crs && s->stride > 1; s->stride /= 2) {
        plane_xy places[3 * LINES], *next = places;
        for (int line = 0; line < LINES; line++)
            for (int k = -1; k <= 1; k++) {
                const int column = line / 2 % 3, row = line / 6;
                const double step = k * (double)s->stride / 2;
                *next++ = (plane_xy){
                    all.west + (all.east - all.west) * column / 2 + (line % 2 ? 0 : step),
                    all.south + (all.north - all.south) * row / 2 + (line % 2 ? step : 0)};
            }
        TRY(to_pixels(m, s, places, COUNT_OF(places)));
        bool is_straight = true;
        for (const plane_xy *p = places; p < next; p += 3) {
            const double cell = (fabs(p[2].x - p[0].x) + fabs(p[2].y - p[0].y)) / (double)s->stride;
            const double bend =
                fabs((p[0].x + p[2].x) / 2 - p[1].x) + fabs((p[0].y + p[2].y) / 2 - p[1].y);
            is_straight &= bend <= lesser(cell, 1) / 200;
        }
        if (is_straight) break;
    }
    return SWE_OK;
}

static swe_status prepare_tile_set(const mosaic *m, tile_set *s) {
    if (is_empty(m->box) || s->is_on_cells) return SWE_OK;
    bounds extent = bounds_of(m->box);
    if (s->georef.is_in_degrees) { /* so that no longitude jumps within the model */
        plane_xy middle = middle_of(extent);
        TRY(to_pixels(m, s, &middle, 1));
        if (!isnan(middle.x))
            s->georef.longitude = grid_to_map(&s->georef.grid, middle.x, middle.y).x;
    }
    TRY(swi_transform_bounds(m->formats, path_of(m, s), &m->model, &s->georef, &extent));
    TRY(check_workload(m, s, extent));
    return choose_stride(m, s);
}

swe_status swi_mosaic_prepare(mosaic *m) {
    for (size_t k = 0; k < m->count; k++) {
        const raster_file *file = &m->files[k];
        cell_box *place = &m->places[k];
        tile_set *last = k > 0 ? &m->tile_sets.items[m->tile_sets.count - 1] : NULL;
        if (!is_empty(m->box) && !file->georef.crs && swi_is_aligned(file, &m->model.grid, place)) {
            APPEND(m->tile_sets, ((tile_set){k, k + 1, {.grid = m->model.grid}, *place, true, 0}));
        } else if (last && is_same_text(last->georef.crs, file->georef.crs) &&
                   swi_is_aligned(file, &last->georef.grid, place)) {
            last->end++;
            last->box = union_of(last->box, *place);
        } else {
            *place = file->box;
            APPEND(m->tile_sets, ((tile_set){k, k + 1, file->georef, *place, false, 0}));
        }
    }
    for (size_t k = 0; k < m->tile_sets.count; k++)
        TRY(prepare_tile_set(m, &m->tile_sets.items[k]));
    return SWE_OK;
}

static swe_status lay_file(mosaic *m, size_t k, cell_box window, double *values) {
    const int64_t x = m->places[k].west, y = m->places[k].south;
    const cell_box own = {window.west - x, window.south - y, window.east - x, window.north - y};
    const swe_status status = swi_raster_read_over(&m->files[k], own, &m->sampler.codes, values);
    if (k >= MOST_OPEN_FILES) swi_raster_close(&m->files[k]);
    return status;
}

/* Gives the sampler the pixels of some files. */
static swe_status load(mosaic *m, size_t first, size_t end, cell_box box) {
    sampler *s = &m->sampler;
    s->box = box;
    s->values.count = width_of(box) * height_of(box);
    RESERVE(s->values.items, s->values.capacity, s->values.count);
    fill_with_nan(s->values.items, s->values.count);
    for (size_t k = first; k < end; k++) TRY(lay_file(m, k, box, s->values.items));
    return SWE_OK;
}

/* Where every stride-th corner of the model's cells lies among a tile set's pixels. */
typedef struct {
    const tile_set *set;
    cell_box nodes; /* counted in strides */
    const plane_xy *places;
} control_grid;

static plane_xy between(plane_xy a, plane_xy b, double share) {
    return (plane_xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static plane_xy corner_at(const control_grid *l, int64_t column, int64_t row) {
    const double step = 1 / (double)l->set->stride; /* exact, as are the shares */
    const double x = (double)column * step, y = (double)row * step;
    const int64_t west = floor_to_int(x), south = floor_to_int(y);
    const plane_xy *low = l->places + index_in(l->nodes, west, south);
    const plane_xy *high = low + width_of(l->nodes);
    return between(between(low[0], low[1], x - (double)west),
                   between(high[0], high[1], x - (double)west), y - (double)south);
}

static bounds extent_of(const control_grid *l, cell_box part) {
    bounds extent = NO_BOUNDS;
    for (int64_t column = part.west; column <= part.east; column++) {
        extend_bounds(&extent, corner_at(l, column, part.south));
        extend_bounds(&extent, corner_at(l, column, part.north));
    }
    for (int64_t row = part.south; row <= part.north; row++) {
        extend_bounds(&extent, corner_at(l, part.west, row));
        extend_bounds(&extent, corner_at(l, part.east, row));
    }
    return extent;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the part */
static swe_status sample_part(mosaic *m, const control_grid *l, cell_box part, cell_box window,
                              double *values) {
    const cell_box pixels = pixels_under(l->set, extent_of(l, part));
    if (is_empty(pixels)) return SWE_OK;
    if (area_of(pixels) > 1.5 * WINDOW_PIXELS && area_of(part) > 1) {
        cell_box first = part, second = part;
        if (width_of(part) > height_of(part))
            first.east = second.west = part.west + (int64_t)width_of(part) / 2;
        else first.south = second.north = part.south + (int64_t)height_of(part) / 2;
        TRY(sample_part(m, l, first, window, values));
        return sample_part(m, l, second, window, values);
    }
    TRY(load(m, l->set->first, l->set->end, pixels));
    for (int64_t row = part.south; row < part.north; row++) {
        footprint cell = {.count = 4};
        plane_xy *c = cell.corners;
        c[1] = corner_at(l, part.west, row);
        c[2] = corner_at(l, part.west, row + 1);
        for (int64_t column = part.west; column < part.east; column++) {
            c[0] = c[1];
            c[3] = c[2];
            c[1] = corner_at(l, column + 1, row);
            c[2] = corner_at(l, column + 1, row + 1);
            cell.centre = between(between(c[0], c[2], 0.5), between(c[1], c[3], 0.5), 0.5);
            TRY(swi_sample(&m->sampler, cell, values + index_in(window, column, row)));
        }
    }
    return SWE_OK;
}

static swe_status sample_block(mosaic *m, const tile_set *s, cell_box block, cell_box window,
                               double *values) {
    const double stride = (double)s->stride;
    const bounds b = bounds_of(block);
    const cell_box nodes = {floor_to_int(b.west / stride), floor_to_int(b.south / stride),
                            floor_to_int(b.east / stride) + 2, floor_to_int(b.north / stride) + 2};
    const size_t count = width_of(nodes) * height_of(nodes);
    SCRATCH(plane_xy, places, count);
    for (int64_t row = nodes.south; row < nodes.north; row++)
        for (int64_t column = nodes.west; column < nodes.east; column++)
            places[index_in(nodes, column, row)] =
                (plane_xy){(double)column * stride, (double)row * stride};
    TRY(to_pixels(m, s, places, count));
    return sample_part(m, &(control_grid){s, nodes, places}, block, window, values);
}

swe_status swi_mosaic_read(mosaic *m, cell_box window, double *values) {
    fill_with_nan(values, width_of(window) * height_of(window));
    for (const tile_set *s = m->tile_sets.items; s < m->tile_sets.items + m->tile_sets.count; s++) {
        if (s->is_on_cells) {
            for (size_t k = s->first; k < s->end; k++) TRY(lay_file(m, k, window, values));
            continue;
        }
        for (int64_t north = window.north; north > window.south; north -= BLOCK)
            for (int64_t west = window.west; west < window.east; west += BLOCK) {
                const cell_box block = {west, north - BLOCK, west + BLOCK, north};
                TRY(sample_block(m, s, overlap_of(window, block), window, values));
            }
    }
    return SWE_OK;
}

/* A polygon, and the block of pixels that its centre lies in. */
typedef struct {
    int64_t column, row;
    size_t cell, first_corner;
} sorted_polygon;

static int by_block(const void *first, const void *second) {
    const sorted_polygon *a = first, *b = second;
    if (a->row != b->row) return a->row > b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* `places` has the nodes, and then the centres. */
static footprint footprint_of(const polygon_arrays *p, const plane_xy *places,
                              const sorted_polygon *polygon) {
    footprint cell = {.centre = places[p->node_count + polygon->cell],
                      .count = p->counts[polygon->cell]};
    for (size_t k = 0; k < cell.count; k++)
        cell.corners[k] = places[p->corners[polygon->first_corner + k]];
    return cell;
}

static swe_status sample_polygons(mosaic *m, const tile_set *s, const polygon_arrays *p,
                                  const plane_xy *places, size_t count, double *values) {
    SCRATCH(sorted_polygon, sorted, count);
    bounds all = NO_BOUNDS;
    for (size_t cell = 0, corner = 0; cell < count; corner += p->counts[cell++]) {
        const plane_xy at = places[p->node_count + cell];
        extend_bounds(&all, at);
        sorted[cell] = (sorted_polygon){0, 0, cell, corner};
        if (isnan(at.x)) continue;
        sorted[cell].column = floor_to_int(at.x / BLOCK);
        sorted[cell].row = floor_to_int(at.y / BLOCK);
    }
    if (m->sampler.rule != BY_CENTRE) TRY(check_workload(m, s, all));
    qsort(sorted, count, sizeof *sorted, by_block);
    for (size_t first = 0, end = 0; first < count; first = end) {
        bounds extent = NO_BOUNDS;
        for (; end < count && by_block(sorted + first, sorted + end) == 0; end++) {
            const footprint cell = footprint_of(p, places, sorted + end);
            extend_bounds(&extent, cell.centre);
            for (size_t k = 0; k < cell.count && m->sampler.rule != BY_CENTRE; k++)
                extend_bounds(&extent, cell.corners[k]);
        }
        if (is_empty(pixels_under(s, extent))) continue;
        TRY(load(m, s->first, s->end, pixels_under(s, extent)));
        for (size_t k = first; k < end; k++)
            TRY(swi_sample(&m->sampler, footprint_of(p, places, sorted + k),
                           values + sorted[k].cell));
    }
    return SWE_OK;
}

swe_status swi_mosaic_read_polygons(mosaic *m, const swe_mesh *mesh, double *values) {
    const size_t count = swe_mesh_cell_count(mesh);
    SCOPED_BY(free_polygon_arrays) polygon_arrays p = {0};
    TRY(swi_view_polygons(mesh, &p));
    SCOPED double *x = swi_view_field(mesh, "x"), *y = swi_view_field(mesh, "y");
    if (!x || !y) return SWE_NO_MEMORY;
    SCRATCH(plane_xy, places, p.node_count + count);
    fill_with_nan(values, count);
    for (const tile_set *s = m->tile_sets.items; s < m->tile_sets.items + m->tile_sets.count; s++) {
        for (size_t k = 0; k < p.node_count; k++) places[k] = (plane_xy){p.x[k], p.y[k]};
        for (size_t k = 0; k < count; k++) places[p.node_count + k] = (plane_xy){x[k], y[k]};
        TRY(to_pixels(m, s, places, p.node_count + count));
        TRY(sample_polygons(m, s, &p, places, count, values));
    }
    return SWE_OK;
}
