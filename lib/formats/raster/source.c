/* A terrain's files as the source of the pixels under coarse cells. */
#include "formats/raster/terrain.h"
#include "formats/read/text.h"

typedef struct {
    swe_formats *formats;
    LIST_OF(char *) paths;
    terrain_pixels terrain;
    cell_box whole;
    bool is_checked; /* the mesh has been made, and so has seen every pixel that it will need */
} terrain_files;

static void close_files(void *data) {
    terrain_files *files = data;
    free_terrain_pixels(&files->terrain);
    for (size_t k = 0; k < files->paths.count; k++) free(files->paths.items[k]);
    free((void *)files->paths.items);
    swe_formats_release(files->formats);
    free(files);
}

static bool has_gap_code(const double *bed, size_t count) {
    gap_codes codes = {.are_kept = true};
    for (size_t k = 0; k < count && !codes.were_met; k++)
        if (!isnan(bed[k])) (void)keeps_code(&codes, bed[k]);
    return codes.were_met;
}

/* A code is judged by its neighbours, so the check takes in the rows on both sides. */
static swe_status read_rows(terrain_files *files, const swe_pixel_window *window) {
    terrain_pixels *t = &files->terrain;
    cell_box box = files->whole;
    box.south += (int64_t)window->first_row;
    box.north = box.south + (int64_t)window->rows;
    t->mosaic.sampler.codes = (gap_codes){.are_kept = !files->is_checked};
    TRY(swi_terrain_window(t, box, window->bed));
    if (files->is_checked || !has_gap_code(window->bed, window->count)) return SWE_OK;
    const cell_box around = {box.west, box.south - 2, box.east, box.north + 2};
    TRY(swi_terrain_check_window(t, overlap_of(files->whole, around)));
    t->mosaic.sampler.codes = (gap_codes){0};
    return swi_terrain_window(t, box, window->bed);
}

static void read_window(void *data, swe_pixel_window *window) {
    window->status = read_rows(data, window);
    window->message = swe_error_message();
}

static swe_status open_files(const swe_formats *formats, swe_terrain asked, terrain_files *files) {
    files->formats = swi_formats_hold(formats);
    for (size_t k = 0; k < asked.path_count; k++) {
        APPEND(files->paths, swi_duplicate_text(asked.paths[k]));
        if (!files->paths.items[k]) return SWE_NO_MEMORY;
    }
    asked.paths = (const char *const *)files->paths.items;
    TRY(swi_terrain_open(files->formats, &asked, &files->terrain));
    return swi_terrain_find_pixels(&files->terrain, &files->whole);
}

swe_status swi_terrain_make_subgrid(const swe_formats *formats, const swe_terrain *asked,
                                    swe_subgrid *subgrid, swe_mesh **mesh, terrain_notes *notes) {
    terrain_files *files = NULL;
    MAKE_ARRAY(files, 1);
    const swe_status status = open_files(formats, *asked, files);
    if (status != SWE_OK) close_files(files);
    TRY(status);
    const terrain_pixels *t = &files->terrain;
    const cell_box whole = files->whole;
    const plane_xy corner =
        grid_to_map(&t->mosaic.model.grid, (double)whole.west, (double)whole.south);
    const swe_pixel_source source = {.size = sizeof source,
                                     .columns = width_of(whole),
                                     .rows = height_of(whole),
                                     .dx = t->dx,
                                     .dy = t->dy,
                                     .west = corner.x,
                                     .south = corner.y,
                                     .read = read_window,
                                     .data = files,
                                     .release = close_files,
                                     .rotation = t->degrees,
                                     .crs = t->mosaic.crs,
                                     .team = asked->team};
    notes->heights = t->in_fields;
    notes->has_pixels = true;
    const swe_subgrid taken = *subgrid;
    subgrid->release = NULL;
    SCOPED_MESH *made = NULL;
    TRY(swe_mesh_create_subgrid_from_source(&source, &taken, &made));
    files->is_checked = true;
    TRY(swi_terrain_find_sides(t, made, notes));
    *mesh = take_over(&made);
    return SWE_OK;
}
