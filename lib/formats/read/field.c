#include "formats/read/field.h"

#include "core/fpmode.h"
#include "formats/raster/overlay.h"
#include "formats/read/text.h"

#include <swe/gis.h>

#define DRY (-INFINITY) /* the level of a dry cell, which is later replaced by its bed */

/* Without the quantity there is no telling how to resample it. */
static swe_status check_lines_up(const mosaic *m, const swe_mesh *mesh) {
    if (swi_overlay_has_same_grid(m)) return SWE_OK;
    const raster_shape cells = swi_view_raster(mesh);
    const cell_grid *grid = &m->files->georef.grid;
    return BAD_FILE(m->sources->path,
                    "the grid does not line up with the mesh: it has %zu by %zu cells of %.10g by "
                    "%.10g from (%.12g, %.12g), and the mesh %zu by %zu of %.10g by %.10g from "
                    "(%.12g, %.12g); swe_raster_sample() reads any grid",
                    width_of(m->files->box), height_of(m->files->box), grid->across.x, grid->up.y,
                    grid->corner.x, grid->corner.y, cells.columns, cells.whole_rows, cells.dx,
                    cells.dy, cells.west, cells.south);
}

/* Levels and roughness jump from one value to another, and a mean of the two is neither. */
static sampling rule_for(const column_quantity *held, const swe_mesh *mesh) {
    if (!held || !mesh_is(mesh, "raster")) return BY_CENTRE;
    if (held == swi_named_quantity("bed")) return AS_SURFACE;
    return held == &swi_level_quantity || held->kind == ROUGHNESS_UNIT ? BY_CLASS : BY_MEAN;
}

/* A raster that was derived from a terrain may have kept the unit of its heights. */
static bool states_unit_of_rate(const char *unit) {
    if (!*unit || is_any(unit, WORDS("1", "-", "none", "unknown", "unspecified"))) return false;
    return swi_metres_in(unit) == 0 || strchr(unit, '/') || strstr(unit, "-1") ||
           strstr(unit, "per");
}

static swe_status find_scale(const field_request *asked, const map_source *source, double *scale) {
    const column_quantity *held = asked->held;
    unit_scale unit;
    *scale = 1;
    if (!held) return SWE_OK;
    if (swi_find_unit(source->unit.text, held->kind, &unit))
        *scale = to_si(1, unit) / to_si(1, swi_default_unit(held->kind));
    else if ((held->kind == VELOCITY || held->kind == RAIN_RATE) &&
             states_unit_of_rate(source->unit.text))
        return BAD_FILE(source->path, "its unit, '%.40s', is not one of %s; convert it",
                        source->unit.text, swi_unit_choices(held->kind));
    if (held->kind != DISTANCE) return SWE_OK;
    *scale = source->height != 0  ? source->height
             : source->is_in_feet ? asked->heights.on_feet
                                  : asked->heights.elsewhere;
    if (*scale != 0) return SWE_OK;
    return BAD_FILE(source->path,
                    "it does not state the unit of its values, which could be metres or feet, as "
                    "%s; state it, as gdal_edit.py -units does in a GeoTIFF, or as a .prj file's "
                    "unit of height does",
                    source->is_in_feet ? "its map is in feet" : "the terrain's heights are feet");
}

static swe_status refuse_cell(mosaic *m, const swe_mesh *mesh, size_t cell, double value) {
    file_pixel pixel = {0};
    TRY(swi_mosaic_find(m, mesh, cell, value, &pixel));
    if (!pixel.file) return swi_overlay_refuse_miss(m, mesh, cell);
    return BAD_FILE(m->sources->path, "row %zu, column %zu %s, %s %s", pixel.row, pixel.column,
                    isnan(value) ? "has no data" : "is negative",
                    m->tile_sets.items->is_on_cells ? "in the mesh's active" : "under the mesh's",
                    swi_view_cell_name(mesh, cell).text);
}

static swe_status check_cells(const field_request *asked, mosaic *m, const swe_mesh *mesh,
                              const double *bed, const double *values) {
    const size_t count = asked->cells ? asked->cell_count : swe_mesh_cell_count(mesh);
    const bool has_sign = !asked->held || !asked->held->never_negative;
    for (size_t k = 0; k < count; k++) {
        const size_t cell = asked->cells ? asked->cells[k] : k;
        if (!isnan(bed[cell]) && (isnan(values[cell]) || (!has_sign && values[cell] < 0)))
            return refuse_cell(m, mesh, cell, values[cell]);
    }
    return SWE_OK;
}

static swe_status check_gaps(const column_quantity *held, mosaic *m, const swe_mesh *mesh,
                             double *values) {
    bool mean_dry = false;
    if (held == &swi_level_quantity) TRY(swi_codes_mark_dry_land(mesh, values, &mean_dry));
    for (size_t cell = swe_mesh_cell_count(mesh); mean_dry && cell-- > 0;)
        if (values[cell] > 1e30) return swi_mosaic_check_gap(m, mesh, cell, values[cell]);
    return mean_dry ? SWE_OK : swi_overlay_check_gaps(m, mesh, values);
}

swe_status swi_field_read(const field_request *asked, const swe_mesh *mesh, double *values) {
    const column_quantity *held = asked->held;
    if (mesh_is(mesh, "channel"))
        return swi_profile_read(asked->path, mesh, held, asked->reach, values);
    SCOPED_MOSAIC(m);
    TRY(swi_overlay_open(&m, asked->formats, asked->path, mesh, held && held->kind == DISTANCE));
    if (!held && mesh_is(mesh, "raster")) TRY(check_lines_up(&m, mesh));
    double scale = 1;
    TRY(find_scale(asked, m.sources, &scale));
    m.sampler.rule = rule_for(held, mesh);
    m.sampler.takes_slivers = true;
    /* In a GIS, a map of water has no data where it is dry. */
    if (!m.sources->is_text && held == &swi_level_quantity) m.files->fill = DRY;
    if (!m.sources->is_text && held == swi_named_quantity("depth")) m.files->fill = 0;

    const size_t count = swe_mesh_cell_count(mesh);
    SCRATCH(double, taken, count);
    SCOPED double *bed = swi_view_field(mesh, "bed");
    TRY(bed ? swi_overlay_read(&m, mesh, taken) : SWE_NO_MEMORY);
    TRY(check_cells(asked, &m, mesh, bed, taken));
    for (size_t cell = 0; cell < count; cell++)
        if (taken[cell] == DRY) taken[cell] = NAN;
    TRY(check_gaps(held, &m, mesh, taken));
    for (size_t cell = 0; cell < count; cell++) {
        const bool is_dry = held == &swi_level_quantity && !isnan(bed[cell]);
        values[cell] = !isnan(taken[cell]) ? scale * taken[cell] : is_dry ? bed[cell] : 0;
    }
    return SWE_OK;
}

swe_status swe_field_sample(const swe_formats *formats, const char *path, const swe_mesh *mesh,
                            const char *quantity, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    TRY(swi_view_check_count(path, mesh, count));
    const column_quantity *held = quantity ? swi_named_quantity(quantity) : NULL;
    if (quantity && !held)
        return FAIL(SWE_UNKNOWN_NAME, "'%.100s' is no field of a case, as level or roughness is",
                    quantity);
    const field_request asked = {formats, path, held, {.elsewhere = 1}, .reach = ALL_REACHES};
    TRY(swi_field_read(&asked, mesh, values));
    for (size_t cell = 0; held && cell < count; cell++)
        values[cell] = to_si(values[cell], swi_default_unit(held->kind));
    return SWE_OK;
}

swe_status swe_field_read(const char *path, const swe_mesh *mesh, double *values, size_t count) {
    return swe_field_sample(NULL, path, mesh, NULL, values, count);
}
