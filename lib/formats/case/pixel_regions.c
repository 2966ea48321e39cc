/* A case's regions on the pixels, and the cells that stand for them. */
#include "formats/case/pixels.h"

static bool is_circle(const pixel_region *region) {
    return same_word(region->place->key, "circle");
}

static const swe_case *settings_of(const case_pixels *pixels) {
    return pixels->expanded ? pixels->expanded : pixels->settings;
}

static swe_status read_shape(const case_builder *reader, pixel_region *region) {
    case_shape *shape = &region->shape;
    region->place = swi_section_entry(region->section, "circle");
    if (region->place) {
        MAKE_ARRAY(shape->numbers, shape->count = 3);
        return swi_entry_numbers(region->place, "x y radius", shape->numbers, shape->count);
    }
    region->place = swi_section_entry(region->section, "polygon");
    return region->place ? swi_case_shape(reader, region->place, shape) : SWE_OK;
}

/* A region without a shape gets no rows. It is refused with those of the cells. */
static void find_rows(const raster_shape *grid, pixel_region *region) {
    const double *numbers = region->shape.numbers;
    const double radius = region->place && is_circle(region) ? fabs(numbers[2]) : 0;
    region->south = INFINITY;
    region->north = -INFINITY;
    for (size_t k = 0; k + 1 < region->shape.count; k += 2) {
        const double y = place_on_grid(&grid->frame, numbers[k], numbers[k + 1]).y - grid->south;
        region->south = fmin(region->south, (y - radius) / grid->dy);
        region->north = fmax(region->north, (y + radius) / grid->dy);
    }
}

static swe_status read_shapes(case_pixels *pixels, swe_mesh *mesh) {
    TRY(swi_case_expand(pixels->settings, swe_mesh_crs(mesh), &pixels->expanded));
    const case_builder reader = {.settings = settings_of(pixels), .mesh = mesh};
    const case_section *first = swi_case_first(reader.settings, "region");
    const raster_shape grid = swi_view_map(mesh);
    size_t count = 0;
    for (const case_section *section = first; section; section = swi_case_next(section)) count++;
    MAKE_ARRAY(pixels->regions, count);
    for (const case_section *section = first; section; section = swi_case_next(section)) {
        pixel_region *region = &pixels->regions[pixels->region_count++];
        *region = (pixel_region){section, .first_row = SIZE_MAX};
        TRY(read_shape(&reader, region));
        find_rows(&grid, region);
    }
    return SWE_OK;
}

/* `found` has room for all of the mesh's cells. */
static swe_status select_pixels(const swe_mesh *mesh, const pixel_region *region, size_t *found,
                                size_t *count) {
    return for_entry(region->place,
                     swe_mesh_select(mesh, region->place->key, region->shape.numbers,
                                     region->shape.count, found, swe_mesh_cell_count(mesh), count));
}

static void free_centres(cell_centres *centres) {
    free(centres->of[0]);
    free(centres->of[1]);
}

static void note_rows(const raster_shape *grid, const case_region *held, pixel_region *region) {
    const size_t first = grid->first_row + held->cells[0] / grid->columns,
                 last = grid->first_row + held->cells[held->cell_count - 1] / grid->columns;
    if (first < region->first_row) region->first_row = first;
    if (last >= region->end_row) region->end_row = last + 1;
}

swe_status swi_case_find_window_regions(case_pixels *pixels, case_builder *window) {
    if (!pixels->regions) TRY(read_shapes(pixels, window->mesh));
    window->settings = settings_of(pixels);
    const raster_shape grid = swi_view_raster(window->mesh);
    SCOPED_BY(free_centres) cell_centres centres = {.mesh = window->mesh};
    SCRATCH(size_t, found, window->cell_count);
    MAKE_ARRAY(window->regions, pixels->region_count);
    TRY(swe_mesh_get(window->mesh, "bed", window->field, window->cell_count));
    for (pixel_region *region = pixels->regions; window->region_count < pixels->region_count;
         region++) {
        case_region *held = &window->regions[window->region_count++];
        *held = (case_region){region->section, .reach = ALL_REACHES, .is_empty = true};
        if (region->north < (double)grid.first_row ||
            region->south > (double)(grid.first_row + grid.rows))
            continue;
        TRY(select_pixels(window->mesh, region, found, &held->cell_count));
        held->cells = swi_duplicate(found, held->cell_count, sizeof *found);
        if (!held->cells) return SWE_NO_MEMORY;
        held->is_empty = held->cell_count == 0;
        if (pixels->is_checked || held->is_empty) continue;
        note_rows(&grid, held, region);
        if (!is_circle(region))
            TRY(swi_case_check_width(window, &centres, held, region->place, &region->shape));
    }
    return SWE_OK;
}

/* How many of a region's pixels drain to each cell of some rows of the whole mesh. */
typedef struct {
    size_t first, count;
    uint64_t *pixels;
} cell_tally;

static swe_status count_in_rows(const swe_mesh *mesh, const pixel_region *region, size_t first_row,
                                size_t rows, const cell_tally *tally) {
    const raster_shape map = swi_view_map(mesh);
    const plane_xy corner = place_in_raster(&map, 0, (double)first_row);
    const size_t count = rows * map.columns;
    size_t held = 0;
    SCRATCH(double, cells, count);
    SCRATCH(size_t, found, count);
    SCOPED_MESH *upright = NULL;
    SCOPED_MESH *window = NULL;
    TRY(swe_mesh_create_raster(map.columns, rows, map.dx, map.dy, corner.x, corner.y, cells, NULL,
                               count, &upright));
    TRY(swe_mesh_copy_rotated(upright, map.frame.degrees, &window));
    TRY(swe_mesh_sample_pixels(mesh, "cell", first_row, rows, cells, count));
    TRY(select_pixels(window, region, found, &held));
    for (size_t k = 0; k < held; k++)
        if (!isnan(cells[found[k]])) tally->pixels[(size_t)cells[found[k]] - tally->first]++;
    return SWE_OK;
}

static swe_status count_pixels(const swe_mesh *mesh, const pixel_region *region,
                               const cell_tally *tally) {
    const raster_shape map = swi_view_map(mesh);
    const size_t own_end = map.first_row + map.rows, at_once = rows_from(&map, 0);
    const size_t end = region->end_row < own_end ? region->end_row : own_end;
    for (size_t row = region->first_row > map.first_row ? region->first_row : map.first_row;
         row < end; row += at_once)
        TRY(count_in_rows(mesh, region, row, end - row < at_once ? end - row : at_once, tally));
    SCRATCH(uint64_t, sum, tally->count);
    TRY(swi_ordered_sum_begin(swe_mesh_team(mesh), sum, tally->count * sizeof *sum));
    for (size_t k = 0; k < tally->count; k++) sum[k] += tally->pixels[k];
    TRY(swi_ordered_sum_end(swe_mesh_team(mesh), sum, tally->count * sizeof *sum));
    memcpy(tally->pixels, sum, tally->count * sizeof *sum);
    return SWE_OK;
}

/* An inflow is shared equally, so it goes to the cells that have at least half as many of its
 * pixels as any has. A pixel drains to its own cell or to a neighbour. */
static swe_status place_inflow(const swe_mesh *mesh, const pixel_region *shape,
                               case_region *region) {
    const raster_shape grid = swi_view_raster(mesh);
    const double scale = swi_view_map(mesh).dy / grid.dy, top = (double)grid.whole_rows;
    const size_t south = (size_t)clamp(shape->south * scale - 2, 0, top),
                 north = (size_t)clamp(shape->north * scale + 3, 0, top);
    SCRATCH(uint64_t, pixels, (north - south) * grid.columns);
    const cell_tally tally = {south * grid.columns, (north - south) * grid.columns, pixels};
    TRY(count_pixels(mesh, shape, &tally));
    uint64_t most = 1;
    for (size_t k = 0; k < tally.count; k++) most = pixels[k] > most ? pixels[k] : most;
    free(region->cells);
    region->cell_count = 0;
    MAKE_ARRAY(region->cells, tally.count);
    for (size_t k = 0; k < tally.count; k++) {
        const size_t cell = tally.first + k - grid.first_row * grid.columns;
        if (2 * pixels[k] >= most && cell < swe_mesh_cell_count(mesh))
            region->cells[region->cell_count++] = cell;
    }
    return SWE_OK;
}

swe_status swi_case_fit_region(const case_builder *builder, case_region *region, uint64_t *held) {
    /* A process whose rows have no data has seen no window. */
    if (!builder->pixels->regions) TRY(read_shapes(builder->pixels, builder->mesh));
    const pixel_region *shape = &builder->pixels->regions[region - builder->regions];
    if (!swi_section_entry(region->section, "rain")) *held = shape->end_row > 0;
    return swi_section_entry(region->section, "inflow") ? place_inflow(builder->mesh, shape, region)
                                                        : SWE_OK;
}
