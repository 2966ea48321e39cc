/* A host's terrain and its edits as the source of a mesh's pixels. */
#include "mesh/subgrid/windows.h"

#include "core/fpmode.h"
#include "core/memory.h"

#include <math.h>

enum { SMALL_TERRAIN = 1 << 20 }; /* pixels; it is mapped whole, and so only once */

/* A terrain of up to so many pixels stays in memory, and so its files may change. */
#define MOST_KEPT_PIXELS 10000000

typedef struct {
    swe_pixel_source source;
    swe_subgrid asked;
    char *crs;
    uint64_t *hashes; /* of each row's bed when it was first read, or zero */
    double *kept[2];  /* the bed and roughness of those rows, or NULL */
    pthread_mutex_t lock;
    pixel_window last;
} host_terrain;

static void free_window(pixel_window *window) {
    free(window->map.bed);
    free(window->map.owner);
    free(window->map.pass);
    free(window->map.crest);
    free(window->map.is_needed);
    free(window->roughness);
    free(window->runoff);
    *window = (pixel_window){0};
}

static void release_host(const host_terrain *t) {
    if (t->asked.release) t->asked.release(t->asked.data);
    if (t->source.release) t->source.release(t->source.data);
}

static void free_terrain(void *data) {
    host_terrain *t = data;
    release_host(t);
    (void)pthread_mutex_destroy(&t->lock);
    free_window(&t->last);
    free(t->hashes);
    free(t->kept[0]);
    free(t->kept[1]);
    free(t->crs);
    free(t);
}

static swe_status call_host(swe_pixel_callback callback, void *data, swe_pixel_window window) {
    window.size = sizeof window;
    window.status = SWE_UNFINISHED;
    callback(data, &window);
    if (window.status == SWE_OK) return SWE_OK;
    if (window.status == SWE_UNFINISHED)
        return FAIL(SWE_HOST_FAILED, "the callback for pixels returned without setting its status");
    if (window.message) return FAIL(window.status, "%s", window.message);
    return FAIL(SWE_HOST_FAILED, "the callback for pixels failed");
}

static raster shape_of(const swe_pixel_source *s) {
    return (raster){.columns = s->columns,
                    .rows = s->rows,
                    .dx = s->dx,
                    .dy = s->dy,
                    .west = s->west,
                    .south = s->south,
                    .whole_rows = s->rows};
}

/* The window is a band of the whole raster, so its pixels' centres are the same to the bit. One
 * that has no data is skipped. */
static swe_status call_on_band(const host_terrain *t, swe_pixel_callback callback, void *data,
                               swe_pixel_window window) {
    SCRATCH(uint8_t, active, window.count);
    size_t with_data = 0;
    for (size_t k = 0; k < window.count; k++) with_data += active[k] = !isnan(window.bed[k]);
    if (with_data == 0) return SWE_OK;
    raster shape = shape_of(&t->source);
    shape.first_row = window.first_row;
    shape.rows = window.rows;
    swe_mesh *band = NULL;
    TRY(swi_raster_create(&shape, swi_frame(t->source.rotation, shape.west, shape.south),
                          window.bed, active, &band));
    window.pixels = band;
    const bool has_crs = !t->crs || (band->crs = swi_duplicate_text(t->crs));
    const swe_status status = has_crs ? call_host(callback, data, window) : SWE_NO_MEMORY;
    swe_mesh_release(band);
    return status;
}

/* The hash is FNV-1a on whole words, with a shift that brings their high bits down. */
static swe_status check_row(host_terrain *t, size_t row, const double *bed,
                            const double *roughness) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t k = 0; k < t->source.columns; k++) {
        uint64_t bits = 1;
        if (!isnan(bed[k])) memcpy(&bits, bed + k, sizeof bits);
        hash = (hash ^ bits) * 0x100000001b3;
        hash ^= hash >> 32;
        const bool is_rough = !roughness || (roughness[k] >= 0 && !isinf(roughness[k]));
        if (isinf(bed[k]) || (!is_rough && !isnan(bed[k])))
            return FAIL(SWE_INVALID, "the %s of the pixel in column %zu and row %zu is %g",
                        is_rough ? "bed" : "roughness", k, row, is_rough ? bed[k] : roughness[k]);
    }
    if (t->hashes[row] == 0) t->hashes[row] = hash | 1;
    if (t->hashes[row] == (hash | 1)) return SWE_OK;
    return FAIL(SWE_BAD_FILE,
                "the terrain has changed since the mesh was made, in row %zu of its pixels from "
                "the south. Maps are drawn on the terrain, so keep its files as they are until "
                "the results are written",
                row);
}

static swe_status ask_for_rows(host_terrain *t, size_t first_row, size_t rows, double *bed,
                               double *roughness) {
    const size_t columns = t->source.columns;
    swe_pixel_window window = {.first_row = first_row, .rows = rows, .count = rows * columns};
    window.bed = bed;
    const swe_status status = call_host(t->source.read, t->source.data, window);
    if (status != SWE_OK && t->hashes[first_row] != 0)
        swi_set_message("the terrain can no longer be read as it was when the mesh was made: %s",
                        swe_error_message());
    TRY(status);
    for (size_t k = 0; roughness && k < window.count; k++)
        roughness[k] = t->asked.has_roughness ? NAN : 0;
    if (t->asked.has_roughness) window.roughness = roughness;
    if (t->asked.edit) TRY(call_on_band(t, t->asked.edit, t->asked.data, window));
    for (size_t row = 0; row < rows; row++)
        TRY(check_row(t, first_row + row, bed + row * columns,
                      roughness ? roughness + row * columns : NULL));
    return SWE_OK;
}

static swe_status read_rows(void *data, size_t first_row, size_t rows, double *bed,
                            double *roughness) {
    host_terrain *t = data;
    if (!t->kept[0]) return ask_for_rows(t, first_row, rows, bed, roughness);
    const size_t columns = t->source.columns, bytes = rows * columns * sizeof *bed;
    size_t from = first_row, end = first_row + rows;
    while (from < end && t->hashes[from] != 0) from++;
    while (from < end && t->hashes[end - 1] != 0) end--;
    const swe_status status = from == end
                                  ? SWE_OK
                                  : ask_for_rows(t, from, end - from, t->kept[0] + from * columns,
                                                 t->kept[1] ? t->kept[1] + from * columns : NULL);
    if (status != SWE_OK) memset(t->hashes + from, 0, (end - from) * sizeof *t->hashes);
    TRY(status);
    memcpy(bed, t->kept[0] + first_row * columns, bytes);
    if (roughness && t->kept[1]) memcpy(roughness, t->kept[1] + first_row * columns, bytes);
    else if (roughness) memset(roughness, 0, bytes);
    return SWE_OK;
}

static swe_status check_given(host_terrain *t) {
    const raster shape = shape_of(&t->source);
    if (!t->source.read)
        return FAIL(SWE_INVALID, "a source of pixels needs its size, and a callback to read them");
    TRY(swi_raster_check(&shape, shape.columns * shape.rows));
    if (!isfinite(t->source.rotation))
        return FAIL(SWE_INVALID, "the rotation is not finite (%g)", t->source.rotation);
    if (t->asked.has_roughness && !t->asked.edit)
        return FAIL(SWE_INVALID, "'has_roughness' needs an 'edit' that gives the roughness");
    if (t->source.crs && !(t->crs = swi_duplicate_text(t->source.crs))) return SWE_NO_MEMORY;
    MAKE_ARRAY(t->hashes, shape.rows);
    if (shape.columns * shape.rows > MOST_KEPT_PIXELS) return SWE_OK;
    MAKE_ARRAY(t->kept[0], shape.columns * shape.rows);
    if (t->asked.has_roughness) MAKE_ARRAY(t->kept[1], shape.columns * shape.rows);
    return SWE_OK;
}

/* The mutex checks errors, so a callback that asks for pixels is refused and cannot deadlock. */
static bool make_lock(pthread_mutex_t *lock) {
    pthread_mutexattr_t kind;
    if (pthread_mutexattr_init(&kind) != 0) return false;
    const bool is_made = pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_ERRORCHECK) == 0 &&
                         pthread_mutex_init(lock, &kind) == 0;
    (void)pthread_mutexattr_destroy(&kind);
    return is_made;
}

swe_status swe_mesh_create_subgrid_from_source(const swe_pixel_source *source,
                                               const swe_subgrid *cells, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(source);
    REQUIRE(cells);
    REQUIRE(mesh);
    host_terrain given = {0};
    memcpy(&given.source, source, source->size < sizeof *source ? source->size : sizeof *source);
    memcpy(&given.asked, cells, cells->size < sizeof *cells ? cells->size : sizeof *cells);
    host_terrain *t = swi_duplicate(&given, 1, sizeof given);
    if (!t || !make_lock(&t->lock)) {
        release_host(&given);
        free(t);
        return FAIL(SWE_NO_MEMORY, "out of memory for a terrain");
    }
    const swe_status status = check_given(t);
    if (status != SWE_OK) free_terrain(t);
    TRY(status);
    const swe_pixel_source *s = &given.source;
    const pixel_source pixels = {.columns = s->columns,
                                 .rows = s->rows,
                                 .dx = s->dx,
                                 .dy = s->dy,
                                 .west = s->west,
                                 .south = s->south,
                                 .frame = swi_frame(s->rotation, s->west, s->south),
                                 .has_roughness = given.asked.has_roughness,
                                 .read = read_rows,
                                 .release = free_terrain,
                                 .data = t};
    return swi_subgrid_create(&pixels, s->crs, given.asked.cell_size, given.asked.is_plain,
                              size_of_team(s->team) > 1 ? s->team : NULL, mesh);
}

static void read_raster(void *data, swe_pixel_window *window) {
    const raster *grid = data;
    const size_t first = window->first_row * grid->columns;
    for (size_t k = 0; k < window->count; k++)
        window->bed[k] = grid->mesh.active[first + k] ? grid->mesh.bed[first + k] : NAN;
    window->status = SWE_OK;
}

static void release_raster(void *data) { swe_mesh_release(data); }

swe_status swe_mesh_create_subgrid(const swe_mesh *terrain, const swe_subgrid *cells,
                                   swe_mesh **mesh) {
    REQUIRE(terrain);
    REQUIRE(cells);
    REQUIRE(mesh);
    const raster *grid = swi_as_raster(terrain);
    if (!grid || grid->subgrid || grid->rows != grid->whole_rows) {
        if (cells->size >= sizeof *cells && cells->release) cells->release(cells->data);
        return FAIL(SWE_UNSUPPORTED, "sub-grid terrain needs a whole raster of pixels, not %s",
                    !grid ? "polygons or a channel"
                    : grid->subgrid
                        ? "one of coarse cells"
                        : "a band of one; a team takes swe_mesh_create_subgrid_from_source");
    }
    const swe_pixel_source source = {.size = sizeof source,
                                     .columns = grid->columns,
                                     .rows = grid->rows,
                                     .dx = grid->dx,
                                     .dy = grid->dy,
                                     .west = grid->west,
                                     .south = grid->south,
                                     .read = read_raster,
                                     .data = swe_mesh_hold(terrain),
                                     .release = release_raster,
                                     .rotation = terrain->frame.degrees,
                                     .crs = terrain->crs};
    return swe_mesh_create_subgrid_from_source(&source, cells, mesh);
}

static bool has_columns(const pixel_map *map, const bool *is_needed, size_t count) {
    for (size_t k = 0; map->is_needed && k < count; k++)
        if (!map->is_needed[k] && (!is_needed || is_needed[k])) return false;
    return true;
}

static swe_status load_window(const swe_mesh *mesh, host_terrain *t, row_range rows,
                              const bool *is_needed, unsigned extras) {
    pixel_window *last = &t->last;
    const size_t columns = t->source.columns;
    if (extras & WITH_RUNOFF) {
        rows.first -= rows.first < RUNOFF_REACH ? rows.first : RUNOFF_REACH;
        rows.end =
            rows.end + RUNOFF_REACH < t->source.rows ? rows.end + RUNOFF_REACH : t->source.rows;
    }
    const size_t cells = subgrid_of(mesh)->count[0];
    if (rows.first < last->rows.first || rows.end > last->rows.end ||
        !has_columns(&last->map, is_needed, cells) || (extras & WITH_CRESTS && !last->map.crest)) {
        const bool is_small = columns * t->source.rows <= SMALL_TERRAIN;
        if (is_small) rows = (row_range){0, t->source.rows};
        const pixel_box box = {0, rows.first, columns, rows.end - rows.first};
        free_window(last);
        MAKE_ARRAY(last->map.bed, columns * box.rows);
        MAKE_ARRAY(last->map.owner, columns * box.rows);
        MAKE_ARRAY(last->map.pass, columns * box.rows);
        if (extras & WITH_CRESTS) MAKE_ARRAY(last->map.crest, columns * box.rows);
        if (is_needed && !is_small &&
            !(last->map.is_needed = swi_duplicate(is_needed, cells, sizeof *is_needed)))
            return SWE_NO_MEMORY;
        TRY(swi_subgrid_map(mesh, box, &last->map));
        last->rows = rows;
        last->columns = columns;
    }
    const size_t held = last->rows.end - last->rows.first;
    if (extras & WITH_RUNOFF && !last->runoff) {
        SCRATCH(double, runoff, columns *held);
        TRY(swi_find_runoff(mesh, last->map.bed, held, runoff));
        last->runoff = take_over(&runoff);
    }
    if (!(extras & WITH_ROUGHNESS) || !t->asked.has_roughness || last->roughness) return SWE_OK;
    SCRATCH(double, bed, columns *held);
    SCRATCH(double, roughness, columns *held);
    TRY(read_rows(t, last->rows.first, held, bed, roughness));
    last->roughness = take_over(&roughness);
    return SWE_OK;
}

swe_status swi_with_pixels(const swe_mesh *mesh, row_range rows, unsigned extras, window_work work,
                           void *context) {
    return swi_with_some_pixels(mesh, rows, NULL, extras, work, context);
}

swe_status swi_with_some_pixels(const swe_mesh *mesh, row_range rows, const bool *is_needed,
                                unsigned extras, window_work work, void *context) {
    host_terrain *t = subgrid_of(mesh)->pixels.data;
    if (pthread_mutex_lock(&t->lock) != 0)
        return FAIL(SWE_BUSY, "a callback for a mesh's pixels cannot ask it for them");
    swe_status status = load_window(mesh, t, rows, is_needed, extras);
    pixel_window window = t->last;
    if (!(extras & WITH_ROUGHNESS)) window.roughness = NULL;
    if (!(extras & WITH_RUNOFF)) window.runoff = NULL;
    if (status == SWE_OK) status = work(&window, context);
    (void)pthread_mutex_unlock(&t->lock);
    return status;
}

swe_status swi_ask_for_depths(const swe_mesh *mesh, const pixel_window *window, row_range rows,
                              swe_pixel_callback fill, void *data, double *depth) {
    swe_pixel_window asked = {.first_row = rows.first, .rows = rows.end - rows.first};
    asked.count = asked.rows * window->columns;
    SCOPED double *bed = swi_duplicate(window->map.bed + row_in_window(window, rows.first),
                                       asked.count, sizeof *bed);
    asked.bed = bed;
    asked.depth = depth;
    return bed ? call_on_band(subgrid_of(mesh)->pixels.data, fill, data, asked) : SWE_NO_MEMORY;
}
