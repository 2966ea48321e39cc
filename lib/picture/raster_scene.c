/* A raster as a smooth surface through the centres of its cells. Where many would share a pixel,
 * squares of them are first merged into one that has the greatest of each value. */
#include "core/maths.h"
#include "core/memory.h"
#include "formats/view.h"
#include "picture/scene.h"

#include <stdio.h>

typedef struct {
    scene view;
    size_t columns, rows;
    double dx, dy;
    raster_shape shape; /* before any cells were merged */
    /* Depths too thin to draw are zero, and the bed is NaN where there is no data. */
    double *layer[LAYERS];
    double values[];
} raster_scene;

enum { CORNERS = 4 };

/* The active cells whose centres surround a place, with bilinear weights that add up to one. */
typedef struct {
    size_t cells[CORNERS];
    double weights[CORNERS];
    int count;
} surroundings;

/* The two centres around a place along one axis. */
typedef struct {
    size_t index[2], nearest;
    double weight[2];
} bracket;

static bracket find_bracket(double share, size_t count) {
    double place = clamp(share * (double)count - 0.5, 0, (double)(count - 1));
    size_t before = (size_t)place, after = before + 1 < count ? before + 1 : before;
    double beyond = place - (double)before;
    return (bracket){{before, after}, beyond < 0.5 ? before : after, {1 - beyond, beyond}};
}

static bool surround(const raster_scene *grid, double east, double north, surroundings *around) {
    const size_t columns = grid->columns;
    const double *bed = grid->layer[BED_LAYER];
    bracket x = find_bracket(east, columns), y = find_bracket(north, grid->rows);
    if (isnan(bed[y.nearest * columns + x.nearest])) return false;
    double total = 0;
    around->count = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
        const size_t cell = y.index[corner / 2] * columns + x.index[corner % 2];
        if (isnan(bed[cell])) continue;
        around->cells[around->count] = cell;
        total += around->weights[around->count++] = x.weight[corner % 2] * y.weight[corner / 2];
    }
    for (int k = 0; k < around->count; k++) around->weights[k] /= total;
    return true;
}

typedef struct {
    double side;  /* above zero in the water, and below on land */
    double shown; /* the mean of the wet cells around */
} shore;

/* The shore lies where the level meets the bank, so it does not show the cells' corners. It is kept
 * near the face between wet and dry, so that thin streams neither vanish nor spread. */
static shore find_shore(const raster_scene *grid, const surroundings *around, size_t when) {
    const double *bed = grid->layer[BED_LAYER], *depths = grid->layer[when];
    double shown = 0, wet = 0, held = 0, level = 0, bank = 0;
    for (int k = 0; k < around->count; k++) {
        const size_t cell = around->cells[k];
        if (depths[cell] == 0) continue;
        wet += around->weights[k];
        held += around->weights[k] * depths[cell];
        shown += around->weights[k] * grid->layer[SHOWN_LAYER][cell];
        level += around->weights[k] * (bed[cell] + depths[cell]);
    }
    if (held == 0) return (shore){-1, 0};
    double depth = held / wet;
    for (int k = 0; k < around->count; k++)
        if (depths[around->cells[k]] == 0)
            bank += around->weights[k] *
                    clamp(bed[around->cells[k]] - level / wet, 0.5 * depth, 1.2 * depth);
    return (shore){(held - bank) / (held + bank), shown / wet};
}

/* At the `index`th of `count` cells in a line. It is one-sided beside an edge or a hole. */
static double slope_at(const double *bed, size_t stride, size_t index, size_t count, double size) {
    bool behind = index > 0 && !isnan(*(bed - stride));
    bool ahead = index + 1 < count && !isnan(bed[stride]);
    if (!behind && !ahead) return 0;
    return (bed[ahead ? stride : 0] - *(bed - (behind ? stride : 0))) / ((behind + ahead) * size);
}

static void find_slopes(const raster_scene *grid, size_t cell, double *x, double *y) {
    const double *bed = grid->layer[BED_LAYER] + cell;
    *x = slope_at(bed, 1, cell % grid->columns, grid->columns, grid->dx);
    *y = slope_at(bed, grid->columns, cell / grid->columns, grid->rows, grid->dy);
}

/* From shares of the scene to those of a rotated raster. Returns whether the place lies in that. */
static bool find_in_rotated(const raster_scene *grid, double *east, double *north) {
    const scene *view = &grid->view;
    const raster_shape *shape = &grid->shape;
    const plane_xy at = place_on_grid(&shape->frame, view->west + *east * view->width,
                                      view->south + *north * view->height);
    *east = (at.x - shape->west) / ((double)shape->columns * shape->dx);
    *north = (at.y - shape->south) / ((double)shape->whole_rows * shape->dy);
    const double rounding = 1e-9;
    return greater(fabs(*east - 0.5), fabs(*north - 0.5)) <= 0.5 + rounding;
}

static bool look(const scene *view, double east, double north, spot *seen) {
    const raster_scene *grid = (const raster_scene *)view;
    const double *bed = grid->layer[BED_LAYER];
    surroundings around;
    if (is_rotated(&grid->shape.frame) && !find_in_rotated(grid, &east, &north)) return false;
    if (!surround(grid, east, north, &around)) return false;
    shore peak = find_shore(grid, &around, PEAK_LAYER);
    *seen = (spot){.is_wet = peak.side > 0,
                   .shown = peak.shown,
                   .first_shore = find_shore(grid, &around, START_LAYER).side};
    for (int k = 0; k < around.count; k++) {
        double slope_x = 0, slope_y = 0;
        find_slopes(grid, around.cells[k], &slope_x, &slope_y);
        seen->bed += around.weights[k] * bed[around.cells[k]];
        seen->slope_x += around.weights[k] * slope_x;
        seen->slope_y += around.weights[k] * slope_y;
    }
    const plane_xy slope = vector_on_map(&grid->shape.frame, seen->slope_x, seen->slope_y);
    seen->slope_x = slope.x;
    seen->slope_y = slope.y;
    return true;
}

static void fit_scales(raster_scene *grid, map_theme theme) {
    const size_t count = grid->columns * grid->rows;
    grid->view.scales = swi_fit_palette(theme, grid->layer[BED_LAYER], grid->layer[PEAK_LAYER],
                                        grid->layer[SHOWN_LAYER], count);
    double slopes = 0, active = 0;
    for (size_t cell = 0; cell < count; cell++) {
        if (isnan(grid->layer[BED_LAYER][cell])) continue;
        for (int when = START_LAYER; when <= PEAK_LAYER; when++)
            if (grid->layer[when][cell] < grid->view.scales.shallowest) grid->layer[when][cell] = 0;
        double slope_x = 0, slope_y = 0;
        find_slopes(grid, cell, &slope_x, &slope_y);
        slopes += hypot(slope_x, slope_y);
        active++;
    }
    grid->view.scales.has_no_data |= grid->shape.frame.cosine * grid->shape.frame.sine != 0;
    grid->view.mean_slope = slopes / active;
}

static caption describe_cells(const swe_mesh *mesh) {
    const raster_shape shape = swi_view_raster(mesh);
    caption words, pixels = {""};
    if (swi_view_has_pixels(mesh))
        (void)snprintf(pixels.text, sizeof pixels.text, " on %.8s pixels",
                       swi_describe_length(swi_view_map(mesh).dx).text);
    bool square = fabs(shape.dx - shape.dy) <= 1e-6 * shape.dx;
    (void)snprintf(words.text, sizeof words.text, "%u × %u cells of %.11s%s%.11s%.19s",
                   (unsigned)shape.columns, (unsigned)shape.whole_rows,
                   swi_describe_length(shape.dx).text, square ? "" : " × ",
                   square ? "" : swi_describe_length(shape.dy).text, pixels.text);
    return words;
}

/* Takes the cells of the whole raster in their order. */
typedef struct {
    raster_scene *grid;
    size_t columns, merged[2], next; /* so many cells are merged each way */
} merger;

static void merge_cells(void *context, const void *bytes, size_t count) {
    merger *m = context;
    double values[LAYERS];
    for (size_t at = 0; at < count; at += sizeof values, m->next++) {
        memcpy(values, (const char *)bytes + at, sizeof values);
        const size_t cell = m->next / m->columns / m->merged[1] * m->grid->columns +
                            m->next % m->columns / m->merged[0];
        for (size_t k = 0; k < LAYERS && !isnan(values[BED_LAYER]); k++)
            m->grid->layer[k][cell] = greater(m->grid->layer[k][cell], values[k]);
    }
}

static void put_cell(void *sink, const double *values) {
    const byte_sink *into = sink;
    into->put(into->context, values, LAYERS * sizeof *values);
}

typedef struct {
    const swe_stepper *stepper;
    map_theme theme;
    swe_status *status;
} subject;

static void put_cells(const void *source, byte_sink into) {
    const subject *drawn = source;
    *drawn->status = swi_visit_layers(drawn->stepper, drawn->theme, put_cell, &into);
}

/* North stays up, so the scene grows to the box round the raster. */
static void frame_rotated(raster_scene *grid) {
    const raster_shape *shape = &grid->shape;
    scene *view = &grid->view;
    const double cosine = fabs(shape->frame.cosine), sine = fabs(shape->frame.sine);
    const double width = cosine * view->width + sine * view->height,
                 height = sine * view->width + cosine * view->height;
    const plane_xy middle =
        place_in_raster(shape, (double)shape->columns / 2, (double)shape->whole_rows / 2);
    view->west = middle.x - width / 2;
    view->south = middle.y - height / 2;
    view->width = width;
    view->height = height;
    view->cell_width = view->cell_height =
        greater(lesser(grid->dx, grid->dy), greater(width, height) / MOST_DETAILS);
}

static swe_status start_scene(const raster_shape *shape, merger *m) {
    m->merged[0] = shape->columns > WIDEST_SCENE ? shape->columns / WIDEST_SCENE : 1;
    m->merged[1] = shape->whole_rows > TALLEST_SCENE ? shape->whole_rows / TALLEST_SCENE : 1;
    const size_t columns = (shape->columns - 1) / m->merged[0] + 1,
                 rows = (shape->whole_rows - 1) / m->merged[1] + 1;
    raster_scene *grid = m->grid =
        swi_allocate(1, sizeof *grid + LAYERS * columns * rows * sizeof(double));
    if (!grid) return SWE_NO_MEMORY;
    const double width = (double)shape->columns * shape->dx,
                 height = (double)shape->whole_rows * shape->dy;
    grid->columns = columns;
    grid->rows = rows;
    grid->shape = *shape;
    grid->dx = width / (double)columns;
    grid->dy = height / (double)rows;
    grid->view = (scene){.west = shape->west,
                         .south = shape->south,
                         .width = width,
                         .height = height,
                         .cell_width = grid->dx,
                         .cell_height = grid->dy,
                         .look = look};
    if (is_rotated(&shape->frame)) frame_rotated(grid);
    for (size_t k = 0; k < LAYERS; k++) grid->layer[k] = grid->values + k * columns * rows;
    for (size_t cell = 0; cell < columns * rows; cell++) grid->layer[BED_LAYER][cell] = NAN;
    return SWE_OK;
}

swe_status swi_raster_scene(const swe_stepper *stepper, map_theme theme, scene **view) {
    const raster_shape shape = swi_view_map(mesh_of(stepper));
    swe_status status = SWE_OK;
    merger m = {.columns = shape.columns};
    if (rank_in(team_of(stepper)) == 0) TRY(start_scene(&shape, &m));
    SCOPED raster_scene *grid = m.grid;
    TRY(swi_team_funnel(team_of(stepper), FIRST_RANK_FIRST, put_cells,
                        &(subject){stepper, theme, &status}, (byte_sink){merge_cells, &m}));
    TRY(swi_team_reduce(team_of(stepper), status));
    if (grid) fit_scales(grid, theme);
    if (grid) grid->view.cells = describe_cells(mesh_of(stepper));
    *view = take_over(&grid); /* which starts with its view */
    return SWE_OK;
}
