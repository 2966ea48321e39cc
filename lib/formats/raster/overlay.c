#include "formats/raster/overlay.h"

#include "core/fpmode.h"
#include "core/names.h"
#include "formats/read/text.h"

bool swi_overlay_has_same_grid(const mosaic *m) {
    cell_box place = {0};
    return !is_empty(m->box) && swi_is_aligned(m->files, &m->model.grid, &place) &&
           memcmp(&place, &m->box, sizeof place) == 0;
}

swe_status swi_overlay_open(mosaic *m, const swe_formats *formats, const char *path,
                            const swe_mesh *mesh, bool has_heights) {
    TRY(swi_mosaic_open(m, formats, &path, 1));
    if (swe_mesh_crs(mesh) && !(m->crs = swi_duplicate_text(swe_mesh_crs(mesh))))
        return SWE_NO_MEMORY;
    if (mesh_is(mesh, "raster")) {
        const raster_shape cells = swi_view_raster(mesh);
        m->model.grid = (cell_grid){{cells.west, cells.south},
                                    vector_on_map(&cells.frame, cells.dx, 0),
                                    vector_on_map(&cells.frame, 0, cells.dy)};
        m->box = (cell_box){0, 0, (int64_t)cells.columns, (int64_t)cells.whole_rows};
    }
    map_source *source = m->sources;
    source->cure = "reproject it and the mesh to metres";
    /* Programs spell one system in many ways, so a text file's own numbers come first. */
    const bool has_same_grid = source->is_text && swi_overlay_has_same_grid(m);
    if (!has_same_grid || has_heights) TRY(swi_source_examine(formats, source));
    if (has_same_grid) m->files->georef.is_in_degrees = false;
    else if (!m->crs) TRY(swi_source_check_in_metres(source));
    if (!has_same_grid) TRY(swi_mosaic_find_warped(m));
    return swi_mosaic_prepare(m);
}

swe_status swi_overlay_read(mosaic *m, const swe_mesh *mesh, double *values) {
    if (is_empty(m->box)) return swi_mosaic_read_polygons(m, mesh, values);
    const raster_shape cells = swi_view_raster(mesh);
    const cell_box held = {0, (int64_t)cells.first_row, m->box.east,
                           (int64_t)(cells.first_row + cells.rows)};
    TRY(swi_mosaic_read(m, held, values));
    SCOPED double *active = swi_view_field(mesh, "active");
    if (!active) return SWE_NO_MEMORY;
    for (size_t cell = swe_mesh_cell_count(mesh); cell-- > 0;)
        if (active[cell] == 0) values[cell] = NAN;
    return SWE_OK;
}

swe_status swi_overlay_check_gaps(mosaic *m, const swe_mesh *mesh, double *values) {
    size_t gap = NO_GAP;
    for (size_t cell = 0; cell < swe_mesh_cell_count(mesh) && gap == NO_GAP; cell++)
        if (values[cell] > 1e30) gap = cell;
    if (gap == NO_GAP) TRY(swi_find_gap_in_field(mesh, values, &gap));
    if (gap != NO_GAP) TRY(swi_mosaic_check_gap(m, mesh, gap, values[gap]));
    bool is_needed = false;
    TRY(swi_mosaic_needs_second_reading(m, swe_mesh_team(mesh), &is_needed));
    return is_needed ? swi_overlay_read(m, mesh, values) : SWE_OK;
}

swe_status swi_overlay_refuse_miss(const mosaic *m, const swe_mesh *mesh, size_t cell) {
    const map_source *source = m->sources;
    bounds own = bounds_of(m->files->box);
    TRY(swi_transform_bounds(m->formats, source->path, &m->files->georef, ON_MAP(m->crs), &own));
    const cell_name name = cell == NO_CELL ? (cell_name){""} : swi_view_cell_name(mesh, cell);
    return BAD_FILE(source->path, "the grid, from (%.12g, %.12g) to (%.12g, %.12g), %s%s%s",
                    own.west, own.south, own.east, own.north,
                    cell == NO_CELL ? "has no overlap with the model, or no data there"
                                    : "does not cover the mesh's ",
                    name.text,
                    m->crs && !source->crs
                        ? ". It has no coordinate system, so it is taken to be in the model's"
                        : "");
}

swe_status swe_raster_sample(const swe_formats *formats, const char *path, const swe_mesh *mesh,
                             const char *rule, double *values, size_t count) {
    static const char *const rules[] = {
        [BY_MEAN] = "mean", [BY_CLASS] = "class", [BY_CENTRE] = "centre", NULL};
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    size_t chosen = 0;
    TRY(swi_find_name("sampling", rule, swi_name_in_array, rules, &chosen));
    TRY(swi_view_check_count(path, mesh, count));
    if (mesh_is(mesh, "channel"))
        return FAIL(SWE_UNSUPPORTED, "%s: a raster needs a mesh in 2D, not a channel", path);
    SCOPED_MOSAIC(m);
    TRY(swi_overlay_open(&m, formats, path, mesh, false));
    m.sampler.rule = (sampling)chosen;
    SCRATCH(double, taken, count);
    TRY(swi_overlay_read(&m, mesh, taken));
    uint64_t covered = 0;
    for (size_t cell = 0; cell < count; cell++) covered += !isnan(taken[cell]);
    TRY(swi_team_count(swe_mesh_team(mesh), &covered));
    if (covered == 0 && !is_window(mesh)) return swi_overlay_refuse_miss(&m, mesh, NO_CELL);
    TRY(swi_overlay_check_gaps(&m, mesh, taken));
    memcpy(values, taken, count * sizeof *values);
    return SWE_OK;
}
