/* A raster as a smooth surface through the centres of its cells. */
#include "core/maths.h"
#include "core/memory.h"
#include "io/picture/scene.h"
#include "io/write/shape.h"

#include <stdio.h>

enum { START, PEAK, MOMENTS };

typedef struct {
    double bed; /* NaN where there is no data */
    double slope_x, slope_y;
    double depth[MOMENTS]; /* zero if it is too thin to draw */
} scene_cell;

typedef struct {
    scene view;
    raster_shape shape;
    scene_cell cells[];
} raster_scene;

enum { CORNERS = 4 };

/* The active cells whose centres surround a place, with bilinear weights that add up to one. */
typedef struct {
    const scene_cell *cells[CORNERS];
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
    size_t columns = grid->shape.columns;
    bracket x = find_bracket(east, columns), y = find_bracket(north, grid->shape.rows);
    if (isnan(grid->cells[y.nearest * columns + x.nearest].bed)) return false;
    double total = 0;
    around->count = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
        const scene_cell *cell = &grid->cells[y.index[corner / 2] * columns + x.index[corner % 2]];
        if (isnan(cell->bed)) continue;
        around->cells[around->count] = cell;
        total += around->weights[around->count++] = x.weight[corner % 2] * y.weight[corner / 2];
    }
    for (int k = 0; k < around->count; k++) around->weights[k] /= total;
    return true;
}

typedef struct {
    double side;  /* above zero in the water, and below on land */
    double depth; /* of the wet cells around */
} shore;

/* The shore lies where the level meets the bank, so it does not show the cells' corners. It is kept
 * near the face between wet and dry, lest thin streams vanish or spread. */
static shore find_shore(const surroundings *around, int moment) {
    double wet = 0, water = 0, level = 0, bank = 0;
    for (int k = 0; k < around->count; k++) {
        const scene_cell *cell = around->cells[k];
        if (cell->depth[moment] == 0) continue;
        wet += around->weights[k];
        water += around->weights[k] * cell->depth[moment];
        level += around->weights[k] * (cell->bed + cell->depth[moment]);
    }
    if (water == 0) return (shore){-1, 0};
    double depth = water / wet;
    for (int k = 0; k < around->count; k++)
        if (around->cells[k]->depth[moment] == 0)
            bank += around->weights[k] *
                    clamp(around->cells[k]->bed - level / wet, 0.5 * depth, 1.2 * depth);
    return (shore){(water - bank) / (water + bank), depth};
}

static bool look(const scene *view, double east, double north, spot *seen) {
    surroundings around;
    if (!surround((const raster_scene *)view, east, north, &around)) return false;
    shore peak = find_shore(&around, PEAK);
    *seen = (spot){.depth = peak.side > 0 ? peak.depth : 0,
                   .first_shore = find_shore(&around, START).side};
    for (int k = 0; k < around.count; k++) {
        seen->bed += around.weights[k] * around.cells[k]->bed;
        seen->slope_x += around.weights[k] * around.cells[k]->slope_x;
        seen->slope_y += around.weights[k] * around.cells[k]->slope_y;
    }
    return true;
}

/* At the `index`th of `count` cells in a line. It is one-sided beside an edge or a hole. */
static double slope_at(const double *bed, size_t stride, size_t index, size_t count, double size) {
    bool behind = index > 0 && !isnan(*(bed - stride));
    bool ahead = index + 1 < count && !isnan(bed[stride]);
    if (!behind && !ahead) return 0;
    return (bed[ahead ? stride : 0] - *(bed - (behind ? stride : 0))) / ((behind + ahead) * size);
}

static void fill_cells(raster_scene *grid, const double *bed, const double *const depths[MOMENTS]) {
    const raster_shape *shape = &grid->shape;
    double slopes = 0, active = 0;
    for (size_t row = 0, cell = 0; row < shape->rows; row++)
        for (size_t column = 0; column < shape->columns; column++, cell++) {
            scene_cell *here = &grid->cells[cell];
            here->bed = bed[cell];
            if (isnan(bed[cell])) continue;
            here->slope_x = slope_at(bed + cell, 1, column, shape->columns, shape->dx);
            here->slope_y = slope_at(bed + cell, shape->columns, row, shape->rows, shape->dy);
            for (int moment = START; moment < MOMENTS; moment++)
                if (depths[moment][cell] >= grid->view.scales.shallowest)
                    here->depth[moment] = depths[moment][cell];
            slopes += hypot(here->slope_x, here->slope_y);
            active++;
        }
    grid->view.mean_slope = slopes / active;
}

static caption describe_cells(const raster_shape *shape) {
    caption words;
    bool square = shape->dx == shape->dy;
    (void)snprintf(words.text, sizeof words.text, "%zu × %zu cells of %.14s%s%.14s", shape->columns,
                   shape->rows, swi_describe_length(shape->dx).text, square ? "" : " × ",
                   square ? "" : swi_describe_length(shape->dy).text);
    return words;
}

static swe_status build(const swe_mesh *mesh, double *bed, const double *const depths[MOMENTS],
                        scene **view) {
    size_t count = swe_mesh_cell_count(mesh);
    raster_shape shape;
    TRY(get_raster_shape(mesh, &shape));
    TRY(swe_mesh_get(mesh, "bed", bed, count));
    raster_scene *grid = swi_allocate(1, sizeof *grid + count * sizeof(scene_cell));
    if (!grid) return SWE_NO_MEMORY;
    grid->shape = shape;
    grid->view = (scene){.west = shape.west,
                         .south = shape.south,
                         .width = (double)shape.columns * shape.dx,
                         .height = (double)shape.rows * shape.dy,
                         .cell_width = shape.dx,
                         .cell_height = shape.dy,
                         .cells = describe_cells(&shape),
                         .scales = swi_fit_palette(bed, depths[PEAK], count),
                         .look = look};
    fill_cells(grid, bed, depths);
    *view = &grid->view;
    return SWE_OK;
}

swe_status swi_raster_scene(const swe_mesh *mesh, const double *start_depth,
                            const double *peak_depth, scene **view) {
    double *bed = swi_allocate_doubles(swe_mesh_cell_count(mesh));
    if (!bed) return SWE_NO_MEMORY;
    swe_status status = build(mesh, bed, (const double *const[]){start_depth, peak_depth}, view);
    free(bed);
    return status;
}
