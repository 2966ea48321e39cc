#include "formats/case/pixels.h"

#include "formats/providers.h"

static void free_pixels(void *data) {
    case_pixels *pixels = data;
    for (size_t r = 0; r < pixels->region_count; r++)
        swi_case_shape_free(&pixels->regions[r].shape);
    free(pixels->regions);
    swe_scheme_release(pixels->scheme);
    swe_case_release(pixels->expanded);
    swe_case_release(pixels->settings);
    free(pixels);
}

/* The host may change or release its own case. */
static swe_status copy_case(const swe_case *given, case_pixels *pixels) {
    MAKE_ARRAY(pixels->settings, 1);
    swe_case *copy = pixels->settings;
    if (!(copy->path = swi_duplicate_text(given->path))) return SWE_NO_MEMORY;
    TRY(swi_formats_keeping(given->formats, &copy->formats));
    for (const case_section *from = given->sections; from; from = from->next) {
        case_section *to = NULL;
        TRY(swi_case_put_section(copy, from, from->name, &to));
        for (const case_entry *entry = from->entries; entry < from->entries + MOST_KEYS; entry++)
            if (entry->text) TRY(swi_case_put_entry(to, entry, entry->text));
    }
    case_builder builder = {.settings = copy};
    const swe_status status = swi_case_make_scheme(&builder);
    pixels->scheme = builder.scheme;
    return status;
}

static bool any_region_has(const swe_case *settings, const char *key, const char *other) {
    for (const case_section *r = swi_case_first(settings, "region"); r; r = swi_case_next(r))
        if (swi_section_entry(r, key) || swi_section_entry(r, other)) return true;
    return false;
}

static bool names_file(const swe_case *settings, const char *kind, const char *key) {
    const case_entry *entry = swi_case_entry(settings, kind, key);
    return entry && swi_entry_names_file(entry);
}

static bool has_uneven_roughness(const swe_case *settings) {
    const case_entry *law = swi_case_entry(settings, "physics", "friction");
    if (law && same_word(law->text, "none")) return false;
    return names_file(settings, "physics", "roughness") ||
           swi_case_entry(settings, "physics", "land_cover") ||
           any_region_has(settings, "roughness", "land_cover");
}

static swe_status start_window(case_pixels *pixels, const swe_mesh *mesh, case_builder *window) {
    window->mesh = swe_mesh_hold(mesh);
    window->terrain = pixels->terrain;
    window->cell_count = swe_mesh_cell_count(mesh);
    MAKE_ARRAY(window->field, window->cell_count);
    MAKE_ARRAY(window->layer, window->cell_count);
    return swi_case_find_window_regions(pixels, window);
}

static swe_status edit_ground(case_pixels *pixels, const swe_pixel_window *edited) {
    SCOPED_BY(swi_case_end_builder) case_builder window = {0};
    TRY(start_window(pixels, edited->pixels, &window));
    TRY(swi_case_raise_bed(&window));
    TRY(swe_mesh_get(window.mesh, "bed", edited->bed, edited->count));
    if (!edited->roughness) return SWE_OK;
    window.scheme = pixels->scheme;
    const swe_status status = swi_case_set_roughness(&window);
    window.scheme = NULL;
    memcpy(edited->roughness, window.field, edited->count * sizeof *window.field);
    return status;
}

static swe_status fill_water(case_pixels *pixels, const swe_pixel_window *filled) {
    SCOPED_BY(swi_case_end_builder) case_builder window = {0};
    TRY(start_window(pixels, filled->pixels, &window));
    TRY(swe_state_create(window.mesh, &window.state));
    TRY(swi_case_set_water(&window));
    return swe_state_get(window.state, "depth", filled->depth, filled->count);
}

static void serve_window(void *data, swe_pixel_window *window) {
    case_pixels *pixels = data;
    window->status = window->depth ? fill_water(pixels, window) : edit_ground(pixels, window);
    window->message = swe_error_message();
    pixels->has_failed |= window->status != SWE_OK;
}

/* Until the mesh is made, swi_case_read_subgrid() owns them, and reads them after a failure. */
static void release_pixels(void *data) {
    case_pixels *pixels = data;
    if (pixels->is_checked) free_pixels(pixels);
}

static swe_status read_cells(case_builder *builder, case_pixels *pixels, const case_entry *file,
                             swe_terrain terrain) {
    const case_entry *size = swi_section_entry(file->section, "cell_size");
    const case_entry *wanted = swi_section_entry(file->section, "subgrid");
    swe_subgrid subgrid = {.size = sizeof subgrid, .data = pixels, .release = release_pixels};
    bool has_tables = true;
    TRY(swi_entry_number(size, ABOVE_ZERO, &subgrid.cell_size));
    if (wanted) TRY(swi_entry_flag(wanted, &has_tables));
    TRY(copy_case(builder->settings, pixels));
    subgrid.is_plain = !has_tables;
    subgrid.has_roughness = pixels->has_roughness = has_uneven_roughness(builder->settings);
    if (subgrid.has_roughness || swi_case_first(builder->settings, "region"))
        subgrid.edit = serve_window;
    terrain.subgrid = &subgrid;
    swe_status status = swi_terrain_read(builder->settings->formats, &terrain, false,
                                         &builder->mesh, &pixels->terrain);
    builder->terrain = pixels->terrain;
    if (pixels->has_failed) return status;
    return for_entry(status == SWE_INVALID && pixels->terrain.has_pixels ? size : file, status);
}

swe_status swi_case_read_subgrid(case_builder *builder, const case_entry *file,
                                 swe_terrain terrain) {
    case_pixels *pixels = NULL;
    MAKE_ARRAY(pixels, 1);
    const swe_status status = read_cells(builder, pixels, file, terrain);
    if (status != SWE_OK) free_pixels(pixels);
    TRY(status);
    pixels->is_checked = true;
    builder->pixels = pixels;
    builder->has_rough_pixels = pixels->has_roughness;
    return SWE_OK;
}

swe_status swi_case_fill_pixels(case_builder *builder) {
    const swe_case *settings = builder->settings;
    if (!swi_case_entry(settings, "initial", "depth") &&
        !names_file(settings, "initial", "level") && !any_region_has(settings, "level", "depth"))
        return swi_case_set_water(builder); /* one lake, which needs no pixels */
    return swe_stepper_set_pixels(builder->stepper, serve_window, builder->pixels);
}
