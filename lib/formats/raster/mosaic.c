#include "formats/raster/mosaic.h"

#include "core/limits.h"
#include "formats/read/text.h"

enum {
    MOST_OPEN_FILES = 200, /* any others are opened for each window */
    TILE = 1024, /* the side of the cells that share a lattice, or of a window of pixels */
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
    free(m->sheets.items);
    free(m->crs);
    free(m->sampler.values.items);
    free(m->sampler.classes.items);
}

swe_status swi_mosaic_open(mosaic *m, const swe_formats *formats, const char *const *paths,
                           size_t count) {
    m->formats = formats;
    m->model.grid = MAP_GRID;
    m->sampler.codes.passes_them_on = true;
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

swe_status swi_mosaic_relate(mosaic *m) {
    m->model.crs = m->crs;
    for (size_t k = 0; k < m->count; k++) {
        bool moves = false;
        TRY(swi_source_moves(m->formats, &m->sources[k], m->crs, &moves));
        m->files[k].chart.crs = moves ? m->sources[k].crs : NULL;
        m->files[k].chart.is_in_degrees &= moves;
    }
    return SWE_OK;
}

bool swi_lines_up(const raster_file *file, const cell_grid *grid, cell_box *place) {
    const bounds all = bounds_of(file->box);
    const plane_xy corners[] = {{0, 0}, {all.east, 0}, {0, all.north}};
    plane_xy first = {0};
    for (size_t k = 0; k < COUNT_OF(corners); k++) {
        plane_xy at = grid_to_map(&file->chart.grid, corners[k].x, corners[k].y);
        at = map_to_grid(grid, at.x, at.y);
        if (k == 0) first = (plane_xy){round(at.x), round(at.y)};
        if (!(fabs(at.x - first.x - corners[k].x) <= 0.010001 &&
              fabs(at.y - first.y - corners[k].y) <= 0.010001))
            return false;
    }
    const int64_t west = whole_below(first.x), south = whole_below(first.y);
    *place = (cell_box){west, south, west + file->box.east, south + file->box.north};
    return true;
}

static const char *path_of(const mosaic *m, const sheet *s) { return m->sources[s->first].path; }

static swe_status to_pixels(const mosaic *m, const sheet *s, plane_xy *places, size_t count) {
    return swi_carry(m->formats, path_of(m, s), &m->model, &s->chart, places, count);
}

static cell_box pixels_under(const sheet *s, bounds reach) {
    return overlap_of(s->box, box_round(reach, SAMPLING_MARGIN));
}

static swe_status check_workload(const mosaic *m, const sheet *s, bounds reach) {
    const double pixels = area_of(pixels_under(s, reach)), most = 10.0 * MOST_FILE_ITEMS;
    if (pixels <= most) return SWE_OK;
    return BAD_FILE(path_of(m, s),
                    "%.3g of its pixels lie under the model, but the limit is %.3g; make them "
                    "coarser, as with gdalwarp -tr",
                    pixels, most);
}

/* Halves the stride until a straight line between two places of the lattice is within a two
 * hundredth of a pixel, and of a cell, all over the model. */
static swe_status choose_stride(const mosaic *m, sheet *s) {
    enum { LINES = 3 * 3 * 2 };
    const bounds all = bounds_of(m->box);
    for (s->stride = WIDEST_STRIDE; s->chart.crs && s->stride > 1; s->stride /= 2) {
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

static swe_status prepare_sheet(const mosaic *m, sheet *s) {
    if (is_empty(m->box) || s->is_on_cells) return SWE_OK;
    bounds reach = bounds_of(m->box);
    if (s->chart.is_in_degrees) { /* so that no longitude jumps within the model */
        plane_xy middle = middle_of(reach);
        TRY(to_pixels(m, s, &middle, 1));
        if (!isnan(middle.x))
            s->chart.longitude = grid_to_map(&s->chart.grid, middle.x, middle.y).x;
    }
    TRY(swi_carry_bounds(m->formats, path_of(m, s), &m->model, &s->chart, &reach));
    TRY(check_workload(m, s, reach));
    return choose_stride(m, s);
}

swe_status swi_mosaic_arrange(mosaic *m) {
    for (size_t k = 0; k < m->count; k++) {
        const raster_file *file = &m->files[k];
        cell_box *place = &m->places[k];
        sheet *last = k > 0 ? &m->sheets.items[m->sheets.count - 1] : NULL;
        if (!is_empty(m->box) && !file->chart.crs && swi_lines_up(file, &m->model.grid, place)) {
            APPEND(m->sheets, ((sheet){k, k + 1, {.grid = m->model.grid}, *place, true, 0}));
        } else if (last && is_same_text(last->chart.crs, file->chart.crs) &&
                   swi_lines_up(file, &last->chart.grid, place)) {
            last->end++;
            last->box = union_of(last->box, *place);
        } else {
            *place = file->box;
            APPEND(m->sheets, ((sheet){k, k + 1, file->chart, *place, false, 0}));
        }
    }
    for (size_t k = 0; k < m->sheets.count; k++) TRY(prepare_sheet(m, &m->sheets.items[k]));
    return SWE_OK;
}

static swe_status lay_file(mosaic *m, size_t k, cell_box window, double *values) {
    const int64_t x = m->places[k].west, y = m->places[k].south;
    const cell_box own = {window.west - x, window.south - y, window.east - x, window.north - y};
    const swe_status status = swi_raster_lay(&m->files[k], own, &m->sampler.codes, values);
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

/* Where every stride-th corner of the model's cells lies among a sheet's pixels. */
typedef struct {
    const sheet *sheet;
    cell_box nodes; /* counted in strides */
    const plane_xy *places;
} lattice;

static plane_xy between(plane_xy a, plane_xy b, double share) {
    return (plane_xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static plane_xy corner_at(const lattice *l, int64_t column, int64_t row) {
    const double step = 1 / (double)l->sheet->stride; /* exact, as are the shares */
    const double x = (double)column * step, y = (double)row * step;
    const int64_t west = whole_below(x), south = whole_below(y);
    const plane_xy *low = l->places + index_in(l->nodes, west, south);
    const plane_xy *high = low + width_of(l->nodes);
    return between(between(low[0], low[1], x - (double)west),
                   between(high[0], high[1], x - (double)west), y - (double)south);
}

static bounds reach_of(const lattice *l, cell_box part) {
    bounds reach = NO_BOUNDS;
    for (int64_t column = part.west; column <= part.east; column++) {
        widen(&reach, corner_at(l, column, part.south));
        widen(&reach, corner_at(l, column, part.north));
    }
    for (int64_t row = part.south; row <= part.north; row++) {
        widen(&reach, corner_at(l, part.west, row));
        widen(&reach, corner_at(l, part.east, row));
    }
    return reach;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the part */
static swe_status sample_part(mosaic *m, const lattice *l, cell_box part, cell_box window,
                              double *values) {
    const cell_box pixels = pixels_under(l->sheet, reach_of(l, part));
    if (is_empty(pixels)) return SWE_OK;
    if (area_of(pixels) > 1.5 * WINDOW_PIXELS && area_of(part) > 1) {
        cell_box first = part, second = part;
        if (width_of(part) > height_of(part))
            first.east = second.west = part.west + (int64_t)width_of(part) / 2;
        else first.south = second.north = part.south + (int64_t)height_of(part) / 2;
        TRY(sample_part(m, l, first, window, values));
        return sample_part(m, l, second, window, values);
    }
    TRY(load(m, l->sheet->first, l->sheet->end, pixels));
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

static swe_status sample_tile(mosaic *m, const sheet *s, cell_box tile, cell_box window,
                              double *values) {
    const double stride = (double)s->stride;
    const bounds b = bounds_of(tile);
    const cell_box nodes = {whole_below(b.west / stride), whole_below(b.south / stride),
                            whole_below(b.east / stride) + 2, whole_below(b.north / stride) + 2};
    const size_t count = width_of(nodes) * height_of(nodes);
    SCRATCH(plane_xy, places, count);
    for (int64_t row = nodes.south; row < nodes.north; row++)
        for (int64_t column = nodes.west; column < nodes.east; column++)
            places[index_in(nodes, column, row)] =
                (plane_xy){(double)column * stride, (double)row * stride};
    TRY(to_pixels(m, s, places, count));
    return sample_part(m, &(lattice){s, nodes, places}, tile, window, values);
}

swe_status swi_mosaic_read(mosaic *m, cell_box window, double *values) {
    fill_with_nan(values, width_of(window) * height_of(window));
    for (const sheet *s = m->sheets.items; s < m->sheets.items + m->sheets.count; s++) {
        if (s->is_on_cells) {
            for (size_t k = s->first; k < s->end; k++) TRY(lay_file(m, k, window, values));
            continue;
        }
        for (int64_t north = window.north; north > window.south; north -= TILE)
            for (int64_t west = window.west; west < window.east; west += TILE) {
                const cell_box tile = {west, north - TILE, west + TILE, north};
                TRY(sample_tile(m, s, overlap_of(window, tile), window, values));
            }
    }
    return SWE_OK;
}

/* A polygon, and the tile of pixels that its centre lies in. */
typedef struct {
    int64_t column, row;
    size_t cell, first_corner;
} filed_polygon;

static int by_tile(const void *first, const void *second) {
    const filed_polygon *a = first, *b = second;
    if (a->row != b->row) return a->row > b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* `places` has the nodes, and then the centres. */
static footprint footprint_of(const polygon_arrays *p, const plane_xy *places,
                              const filed_polygon *polygon) {
    footprint cell = {.centre = places[p->node_count + polygon->cell],
                      .count = p->counts[polygon->cell]};
    for (size_t k = 0; k < cell.count; k++)
        cell.corners[k] = places[p->corners[polygon->first_corner + k]];
    return cell;
}

static swe_status sample_polygons(mosaic *m, const sheet *s, const polygon_arrays *p,
                                  const plane_xy *places, size_t count, double *values) {
    SCRATCH(filed_polygon, filed, count);
    bounds all = NO_BOUNDS;
    for (size_t cell = 0, corner = 0; cell < count; corner += p->counts[cell++]) {
        const plane_xy at = places[p->node_count + cell];
        widen(&all, at);
        filed[cell] = (filed_polygon){0, 0, cell, corner};
        if (isnan(at.x)) continue;
        filed[cell].column = whole_below(at.x / TILE);
        filed[cell].row = whole_below(at.y / TILE);
    }
    if (m->sampler.rule != BY_CENTRE) TRY(check_workload(m, s, all));
    qsort(filed, count, sizeof *filed, by_tile);
    for (size_t first = 0, end = 0; first < count; first = end) {
        bounds reach = NO_BOUNDS;
        for (; end < count && by_tile(filed + first, filed + end) == 0; end++) {
            const footprint cell = footprint_of(p, places, filed + end);
            widen(&reach, cell.centre);
            for (size_t k = 0; k < cell.count && m->sampler.rule != BY_CENTRE; k++)
                widen(&reach, cell.corners[k]);
        }
        if (is_empty(pixels_under(s, reach))) continue;
        TRY(load(m, s->first, s->end, pixels_under(s, reach)));
        for (size_t k = first; k < end; k++)
            TRY(swi_sample(&m->sampler, footprint_of(p, places, filed + k),
                           values + filed[k].cell));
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
    for (const sheet *s = m->sheets.items; s < m->sheets.items + m->sheets.count; s++) {
        for (size_t k = 0; k < p.node_count; k++) places[k] = (plane_xy){p.x[k], p.y[k]};
        for (size_t k = 0; k < count; k++) places[p.node_count + k] = (plane_xy){x[k], y[k]};
        TRY(to_pixels(m, s, places, p.node_count + count));
        TRY(sample_polygons(m, s, &p, places, count, values));
    }
    return SWE_OK;
}
