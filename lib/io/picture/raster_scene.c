/* A raster as a smooth surface through the centres of its cells. */
#include "core/maths.h"
#include "core/memory.h"
#include "io/picture/scene.h"
#include "io/write/shape.h"

#include <stdio.h>

typedef struct {
    scene view;
    raster_shape shape;
    spot cells[]; /* the bed is NaN where there is no data */
} raster_scene;

enum { CORNERS = 4 };

/* The active cells whose centres surround a place, with bilinear weights that add up to one. */
typedef struct {
    const spot *cells[CORNERS];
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
        const spot *cell = &grid->cells[y.index[corner / 2] * columns + x.index[corner % 2]];
        if (isnan(cell->bed)) continue;
        around->cells[around->count] = cell;
        total += around->weights[around->count++] = x.weight[corner % 2] * y.weight[corner / 2];
    }
    for (int k = 0; k < around->count; k++) around->weights[k] /= total;
    return true;
}

/* The shore lies where the level meets the bank, so it does not show the cells' corners. It is kept
 * near the face between wet and dry, lest thin streams vanish or spread. */
static double depth_within_shore(const surroundings *around) {
    double wet = 0, depth = 0, level = 0;
    for (int k = 0; k < around->count; k++) {
        const spot *cell = around->cells[k];
        if (cell->depth == 0) continue;
        wet += around->weights[k];
        depth += around->weights[k] * cell->depth;
        level += around->weights[k] * (cell->bed + cell->depth);
    }
    if (wet == 0) return 0;
    double mean_depth = depth / wet, mean_level = level / wet, bank = 0;
    for (int k = 0; k < around->count; k++)
        if (around->cells[k]->depth == 0)
            bank += around->weights[k] *
                    clamp(around->cells[k]->bed - mean_level, 0.5 * mean_depth, 1.2 * mean_depth);
    return depth > bank ? mean_depth : 0;
}

static bool look(const scene *view, double east, double north, spot *seen) {
    surroundings around;
    if (!surround((const raster_scene *)view, east, north, &around)) return false;
    *seen = (spot){.depth = depth_within_shore(&around)};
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

static void fill_cells(raster_scene *grid, const double *bed, const double *depth) {
    const raster_shape *shape = &grid->shape;
    double slopes = 0, active = 0;
    for (size_t row = 0, cell = 0; row < shape->rows; row++)
        for (size_t column = 0; column < shape->columns; column++, cell++) {
            spot *here = &grid->cells[cell];
            here->bed = bed[cell];
            if (isnan(bed[cell])) continue;
            here->slope_x = slope_at(bed + cell, 1, column, shape->columns, shape->dx);
            here->slope_y = slope_at(bed + cell, shape->columns, row, shape->rows, shape->dy);
            here->depth = depth[cell] >= grid->view.scales.shallowest ? depth[cell] : 0;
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

static swe_status build(const swe_mesh *mesh, double *bed, const double *depth, scene **view) {
    size_t count = swe_mesh_cell_count(mesh);
    raster_shape shape;
    TRY(get_raster_shape(mesh, &shape));
    TRY(swe_mesh_get(mesh, "bed", bed, count));
    raster_scene *grid = swi_allocate(1, sizeof *grid + count * sizeof(spot));
    if (!grid) return SWE_NO_MEMORY;
    grid->shape = shape;
    grid->view = (scene){.west = shape.west,
                         .south = shape.south,
                         .width = (double)shape.columns * shape.dx,
                         .height = (double)shape.rows * shape.dy,
                         .cell_width = shape.dx,
                         .cell_height = shape.dy,
                         .cells = describe_cells(&shape),
                         .scales = swi_fit_palette(bed, depth, count),
                         .look = look};
    fill_cells(grid, bed, depth);
    *view = &grid->view;
    return SWE_OK;
}

swe_status swi_raster_scene(const swe_mesh *mesh, const double *depth, scene **view) {
    double *bed = swi_allocate_doubles(swe_mesh_cell_count(mesh));
    if (!bed) return SWE_NO_MEMORY;
    swe_status status = build(mesh, bed, depth, view);
    free(bed);
    return status;
}
