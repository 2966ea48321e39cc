/* Choosing the coordinate system, the pixels and the extent of a terrain. */
#include "core/portable.h"
#include "formats/raster/terrain.h"
#include "formats/read/crs.h"
#include "formats/read/text.h"

static bool bounds_touch(bounds a, bounds b, double gap) {
    return a.west <= b.east + gap && b.west <= a.east + gap && a.south <= b.north + gap &&
           b.south <= a.north + gap;
}

/* A file with no system takes that of another whose coordinates it shares. */
static swe_status share_crs(mosaic *m) {
    for (size_t k = 0; k < m->count; k++)
        for (size_t other = 0; other < m->count && !m->sources[k].crs; other++) {
            const map_source *neighbour = &m->sources[other];
            if (!neighbour->crs || !bounds_touch(neighbour->extent, m->sources[k].extent, 0))
                continue;
            m->sources[k].crs = swi_duplicate_text(neighbour->crs);
            if (!m->sources[k].crs) return SWE_NO_MEMORY;
            m->files[k].georef.is_in_degrees = m->files[other].georef.is_in_degrees;
        }
    return SWE_OK;
}

static bounds domain_bounds(const terrain_pixels *t) {
    bounds all = NO_BOUNDS;
    for (size_t k = 0; t->domain && k < t->domain_count; k++) extend_bounds(&all, t->domain[k]);
    return all;
}

static swe_status copy_domain(const swe_terrain *asked, terrain_pixels *t) {
    if (!asked->domain) return SWE_OK;
    t->domain_count = asked->domain_count / 2;
    MAKE_ARRAY(t->domain, t->domain_count);
    bool is_whole = asked->domain_count % 2 == 0 && t->domain_count >= 3;
    for (size_t k = 0; k < t->domain_count; k++) {
        const plane_xy at = t->domain[k] =
            (plane_xy){asked->domain[2 * k], asked->domain[2 * k + 1]};
        is_whole &= isfinite(at.x + at.y) || (isnan(at.x) && isnan(at.y));
    }
    if (is_whole && !isinf(domain_bounds(t).west)) return SWE_OK;
    return FAIL(SWE_INVALID, "the domain needs a finite x and y of three or more corners");
}

/* The pixels of a file that lie near the domain, which is in the system `crs`. */
static swe_status near_domain(const terrain_pixels *t, const char *crs, const raster_file *file,
                              const georeference *own, cell_box *near) {
    bounds extent = domain_bounds(t);
    TRY(swi_transform_bounds(file->formats, file->source->path, ON_MAP(crs), own, &extent));
    *near = overlap_of(file->box, box_around(extent, 0));
    return SWE_OK;
}

/* Keeps to the part under the domain, so that a global raster gets the domain's UTM zone. */
static swe_status narrow_extent(const terrain_pixels *t, const char *domain_crs,
                                const raster_file *file) {
    georeference own = file->georef;
    own.crs = file->source->crs;
    cell_box near = {0};
    if (near_domain(t, domain_crs, file, &own, &near) == SWE_NO_MEMORY) return SWE_NO_MEMORY;
    if (is_empty(near)) return SWE_OK;
    file->source->extent = bounds_of(near);
    return swi_transform_bounds(file->formats, file->source->path, &own, ON_MAP(NULL),
                                &file->source->extent);
}

static swe_status choose_units(const swe_terrain *asked, terrain_pixels *t) {
    mosaic *m = &t->mosaic;
    if (!asked->crs) TRY(share_crs(m));
    const char *domain_crs = asked->domain_crs ? asked->domain_crs : asked->crs;
    for (size_t k = 0; k < m->count; k++) {
        if (t->domain && domain_crs) TRY(narrow_extent(t, domain_crs, &m->files[k]));
        TRY(swi_source_examine(m->formats, &m->sources[k]));
    }
    TRY(swi_choose_heights(asked->height_unit, m->sources, m->count, &t->in_fields));
    for (size_t k = 0; k < m->count; k++) m->files[k].scale = m->sources[k].height;
    TRY(swi_choose_crs(m->formats, asked->crs, m->sources, m->count, &m->crs));
    return swi_mosaic_find_warped(m);
}

static swe_status reproject_domain(const char *crs, terrain_pixels *t) {
    const mosaic *m = &t->mosaic;
    map_source source = {"the domain", .crs = (char *)crs, .extent = domain_bounds(t)};
    source.has_true_scale = crs && swi_crs_parse(crs).across <= METRES;
    bool is_warped = false;
    TRY(swi_source_needs_warping(m->formats, &source, m->crs, &is_warped));
    if (!is_warped) return SWE_OK;
    size_t failed = 0;
    TRY(swi_reproject_all(m->formats, source.path, crs, m->crs, t->domain, t->domain_count,
                          &failed));
    if (failed == t->domain_count) return SWE_OK;
    return FAIL(SWE_INVALID,
                "the domain's corner (%.10g, %.10g) cannot be brought into the model's coordinate "
                "system; check the one that it states",
                t->domain[failed].x, t->domain[failed].y);
}

static swe_status find_used(const terrain_pixels *t, const raster_file *file, cell_box *used) {
    const mosaic *m = &t->mosaic;
    *used = file->box;
    if (t->domain) TRY(near_domain(t, m->crs, file, &file->georef, used));
    if (!is_empty(*used)) return SWE_OK;
    bounds own = bounds_of(file->box);
    TRY(swi_transform_bounds(m->formats, file->source->path, &file->georef, &m->model, &own));
    const bounds domain = domain_bounds(t);
    return BAD_FILE(file->source->path,
                    "it has no overlap with the domain: it reaches from (%.10g, %.10g) to (%.10g, "
                    "%.10g), and the domain from (%.10g, %.10g) to (%.10g, %.10g); %s",
                    own.west, own.south, own.east, own.north, domain.west, domain.south,
                    domain.east, domain.north,
                    m->crs ? "check the coordinate system of each"
                           : "if the two are in different systems, give the terrain's as 'crs'");
}

/* Of a file's pixel (m²), in the middle of all that is used in its system, so that tiles get the
 * cells that one file would. */
static swe_status find_pixel_area(const mosaic *m, const raster_file *file, const cell_box *used,
                                  double *area) {
    bounds all = NO_BOUNDS;
    for (size_t k = 0; k < m->count; k++) {
        const georeference *other = &m->files[k].georef;
        const bounds b = bounds_of(used[k]);
        if (!is_same_text(other->crs, file->georef.crs)) continue;
        extend_bounds(&all, grid_to_map(&other->grid, b.west, b.south));
        extend_bounds(&all, grid_to_map(&other->grid, b.east, b.north));
    }
    const plane_xy at = map_to_grid(&file->georef.grid, middle_of(all).x, middle_of(all).y);
    plane_xy p[] = {at, {at.x + 1, at.y}, {at.x, at.y + 1}};
    TRY(swi_transform_points(m->formats, file->source->path, &file->georef, &m->model, p,
                             COUNT_OF(p)));
    *area = fabs(cross((plane_xy){p[1].x - p[0].x, p[1].y - p[0].y},
                       (plane_xy){p[2].x - p[0].x, p[2].y - p[0].y}));
    if (!file->georef.crs) *area = cross(file->georef.grid.across, file->georef.grid.up);
    if (isnormal(*area)) return SWE_OK;
    return BAD_FILE(file->source->path, "it cannot be brought into the model's coordinate system; "
                                        "check the one that it states");
}

static double to_three_digits(double length) {
    double scale = 1;
    while (length * scale < 100) scale *= 10;
    return round(length * scale) / scale;
}

/* Of a direction that is less than a quarter turn from the east. */
static double degrees_of(double cosine, double sine) {
    const double angle = fabs(sine) < cosine ? HALF_TURN / 2 - swi_arc_cosine(sine)
                                             : copysign(swi_arc_cosine(cosine), sine);
    return angle * 180 / HALF_TURN;
}

/* A file that is transformed gets square pixels of about its own area, at multiples of their side.
 * Both are round numbers, so that they do not depend on the last digits of a projection. */
static void take_grid(terrain_pixels *t, const raster_file *file, double area) {
    cell_grid g = file->georef.grid;
    if (file->georef.crs) {
        const double side = to_three_digits(sqrt(area));
        g = (cell_grid){{0, 0}, {side, 0}, {0, side}};
    }
    t->dx = g.across.x;
    t->dy = g.up.y;
    if (!is_upright(&g)) {
        t->dx = sqrt(g.across.x * g.across.x + g.across.y * g.across.y);
        t->dy = area / t->dx;
        t->degrees = g.across.y == 0 ? 0 : degrees_of(g.across.x / t->dx, g.across.y / t->dx);
        const grid_frame frame = swi_frame(t->degrees, 0, 0);
        g = (cell_grid){g.corner, vector_on_map(&frame, t->dx, 0), vector_on_map(&frame, 0, t->dy)};
    }
    t->mosaic.model.grid = g;
}

/* The finest pixels, so that no detail is lost. Among those of much the same size, the first that
 * need no transforming. */
static swe_status choose_grid(terrain_pixels *t, const cell_box *used) {
    const mosaic *m = &t->mosaic;
    double least = INFINITY, its_area = 0;
    for (size_t k = 0; k < m->count; k++) {
        double area = 0;
        TRY(find_pixel_area(m, &m->files[k], used, &area));
        const double score = m->files[k].georef.crs ? 1.25 * area : area;
        if (score >= 0.98 * least) continue;
        t->finest = k;
        least = score;
        its_area = area;
    }
    take_grid(t, &m->files[t->finest], its_area);
    return SWE_OK;
}

/* Each file must touch the first, or one that does, and so on. */
static swe_status check_joined(const mosaic *m, const bounds *extents) {
    SCRATCH(size_t, queue, m->count);
    SCRATCH(bool, is_joined, m->count);
    is_joined[0] = true;
    for (size_t next = 0, end = 1; next < end; next++)
        for (size_t k = 0; k < m->count; k++)
            if (!is_joined[k] && bounds_touch(extents[queue[next]], extents[k], 1)) {
                is_joined[k] = true;
                queue[end++] = k;
            }
    for (size_t k = 0; k < m->count; k++)
        if (!is_joined[k])
            return BAD_FILE(m->sources[k].path,
                            "it has no overlap with %.300s, and does not touch it%s; check the "
                            "coordinate system of each",
                            m->sources->path, m->count > 2 ? " or the rasters that join it" : "");
    return SWE_OK;
}

/* The cells whose centres lie in the bounds, or on their west or south edge. */
static cell_box centred_in(bounds b) {
    return (cell_box){-floor_to_int(0.5 - b.west), -floor_to_int(0.5 - b.south),
                      -floor_to_int(0.5 - b.east), -floor_to_int(0.5 - b.north)};
}

/* The whole of the rasters, if none is warped and that is not much more than the mosaic's box. */
static swe_status widen_to_files(mosaic *m) {
    cell_box whole = {0};
    for (size_t k = 0; k < m->count; k++) {
        if (m->files[k].georef.crs) return SWE_OK;
        bounds extent = bounds_of(m->files[k].box);
        TRY(swi_transform_bounds(m->formats, m->sources[k].path, &m->files[k].georef, &m->model,
                                 &extent));
        whole = union_of(whole, centred_in(extent));
    }
    if (!is_empty(m->box) && !spares_many_cells(whole, m->box)) m->box = whole;
    return SWE_OK;
}

static swe_status choose_box(terrain_pixels *t, const cell_box *used) {
    mosaic *m = &t->mosaic;
    SCRATCH(bounds, extents, m->count);
    for (size_t k = 0; k < m->count; k++) {
        extents[k] = bounds_of(used[k]);
        TRY(swi_transform_bounds(m->formats, m->sources[k].path, &m->files[k].georef, &m->model,
                                 &extents[k]));
        m->box = union_of(m->box, centred_in(extents[k]));
    }
    if (!t->domain) return check_joined(m, extents);
    for (size_t k = 0; k < t->domain_count; k++)
        t->domain[k] = map_to_grid(&m->model.grid, t->domain[k].x, t->domain[k].y);
    m->box = overlap_of(m->box, box_around(domain_bounds(t), 0));
    return widen_to_files(m);
}

static swe_status find_widest(terrain_pixels *t) {
    const mosaic *m = &t->mosaic;
    double most = -1;
    for (const tile_set *s = m->tile_sets.items; s < m->tile_sets.items + m->tile_sets.count; s++) {
        bounds extent = bounds_of(s->box);
        TRY(swi_transform_bounds(m->formats, m->sources[s->first].path, &s->georef, &m->model,
                                 &extent));
        const double area = area_of(overlap_of(m->box, centred_in(extent)));
        if (area <= most) continue;
        most = area;
        t->widest = s;
    }
    return SWE_OK;
}

/* Where the mesh was cropped, its own side takes the place of the tile set's. */
swe_status swi_terrain_find_sides(const terrain_pixels *t, const swe_mesh *mesh,
                                  terrain_notes *notes) {
    const mosaic *m = &t->mosaic;
    const raster_shape cells = swi_view_raster(mesh);
    if (!t->widest->georef.crs) return SWE_OK;
    const char *path = m->sources[t->widest->first].path;
    bounds near = bounds_of(m->box);
    TRY(swi_transform_bounds(m->formats, path, &m->model, &t->widest->georef, &near));
    const bounds b = bounds_of(overlap_of(t->widest->box, box_around(near, 1)));
    plane_xy places[4 * POINTS_OF_SIDE];
    for (size_t k = 0; k < COUNT_OF(places); k++) {
        const size_t side = k / POINTS_OF_SIDE;
        const double share = (double)(k % POINTS_OF_SIDE) / (POINTS_OF_SIDE - 1);
        const double x = b.west + share * (b.east - b.west),
                     y = b.south + share * (b.north - b.south);
        places[k] = side < 2 ? (plane_xy){side ? b.east : b.west, y}
                             : (plane_xy){x, side == 3 ? b.north : b.south};
    }
    TRY(swi_transform_points(m->formats, path, &t->widest->georef, ON_MAP(m->crs), places,
                             COUNT_OF(places)));
    for (size_t k = 0; k < COUNT_OF(places); k++) {
        if (isnan(places[k].x)) return SWE_OK;
        plane_xy at = place_on_grid(&cells.frame, places[k].x, places[k].y);
        at =
            place_in_raster(&cells, clamp((at.x - cells.west) / cells.dx, 0, (double)cells.columns),
                            clamp((at.y - cells.south) / cells.dy, 0, (double)cells.whole_rows));
        memcpy(notes->sides[k / POINTS_OF_SIDE][k % POINTS_OF_SIDE], &at, sizeof at);
    }
    /* A map that is turned far from the north has no side that anyone would call the west. */
    const double *from = notes->sides[0][0], *to = notes->sides[0][POINTS_OF_SIDE - 1];
    notes->is_askew = to[1] - from[1] > fabs(to[0] - from[0]);
    return SWE_OK;
}

swe_status swi_terrain_open(const swe_formats *formats, const swe_terrain *asked,
                            terrain_pixels *t) {
    mosaic *m = &t->mosaic;
    TRY(copy_domain(asked, t));
    TRY(swi_mosaic_open(m, formats, asked->paths, asked->path_count));
    TRY(choose_units(asked, t));
    if (t->domain) TRY(reproject_domain(asked->domain_crs, t));
    SCRATCH(cell_box, used, m->count);
    for (size_t k = 0; k < m->count; k++) TRY(find_used(t, &m->files[k], &used[k]));
    TRY(choose_grid(t, used));
    TRY(choose_box(t, used));
    m->sampler.rule = AS_SURFACE;
    TRY(swi_mosaic_prepare(m));
    return find_widest(t);
}
