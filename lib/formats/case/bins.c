#include "formats/case/bins.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "mesh/select.h"

#include <math.h>
#include <string.h>

enum { CELLS_IN_A_BIN = 16 };

/* It never falls as `at` rises, so the bins of a box's corners enclose those of all within it. */
static size_t bin_along(bin_axis axis, double at) {
    const double bin = (at - axis.least) / (axis.most - axis.least) * (double)axis.count;
    return bin > 0 ? (size_t)lesser(bin, (double)(axis.count - 1)) : 0;
}

static void widen(bin_axis *axis, double at) {
    axis->least = lesser(axis->least, at);
    axis->most = greater(axis->most, at);
}

static size_t bin_of_cell(const cell_bins *bins, size_t cell) {
    double x = 0, y = 0;
    bins->mesh->kind->centre(bins->mesh, cell, &x, &y);
    return bin_along(bins->y, y) * bins->x.count + bin_along(bins->x, x);
}

/* Bins are square in 2D. In a channel, where y is the reach, each reach has a row of them. */
static void lay_out(cell_bins *bins) {
    const swe_mesh *mesh = bins->mesh;
    bins->x = bins->y = (bin_axis){INFINITY, -INFINITY, 1};
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double x = 0, y = 0;
        mesh->kind->centre(mesh, cell, &x, &y);
        widen(&bins->x, x);
        widen(&bins->y, y);
    }
    const double total = (double)mesh->cell_count / CELLS_IN_A_BIN + 1;
    const double width = bins->x.most - bins->x.least, height = bins->y.most - bins->y.least;
    const double rows = dimensions_of(mesh) == 1 ? height + 1 : sqrt(total * height / width);
    if (rows > 1) bins->y.count = (size_t)lesser(rows, total);
    bins->x.count = (size_t)total / bins->y.count;
}

swe_status swi_bins_fill(cell_bins *bins, const swe_mesh *mesh) {
    *bins = (cell_bins){.mesh = mesh};
    lay_out(bins);
    const size_t count = bins->x.count * bins->y.count;
    bins->cells = swi_allocate(mesh->cell_count, sizeof *bins->cells);
    bins->starts = swi_allocate(count + 1, sizeof *bins->starts);
    if (!bins->cells || !bins->starts) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (mesh->active[cell]) bins->starts[bin_of_cell(bins, cell)]++;
    for (size_t bin = 0; bin < count; bin++) bins->starts[bin + 1] += bins->starts[bin];
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (mesh->active[cell])
            bins->cells[--bins->starts[bin_of_cell(bins, cell)]] = host_cell(mesh, cell);
    return SWE_OK;
}

void swi_bins_free(cell_bins *bins) {
    free(bins->cells);
    free(bins->starts);
}

typedef struct {
    bin_axis x, y;
} box;

/* A malformed shape may get any box, since it will be refused. */
static box box_of(const char *shape, const double *numbers, size_t count) {
    box bounds = {{INFINITY, -INFINITY, 0}, {INFINITY, -INFINITY, 0}};
    for (size_t k = 0; k < count; k++) {
        const bool is_y = strcmp(shape, "range") == 0 ? k == 2 : k % 2;
        if (strcmp(shape, "circle") != 0) {
            widen(is_y ? &bounds.y : &bounds.x, numbers[k]);
        } else if (k < 2) {
            const double reach = numbers[count - 1] * (1 + 1e-9); /* beyond any rounding */
            widen(is_y ? &bounds.y : &bounds.x, numbers[k] - reach);
            widen(is_y ? &bounds.y : &bounds.x, numbers[k] + reach);
        }
    }
    return bounds;
}

/* Counts the cells of the bins that a box touches, and copies them unless `cells` is NULL. */
static size_t gather(const cell_bins *bins, box bounds, size_t *cells) {
    const size_t west = bin_along(bins->x, bounds.x.least),
                 east = bin_along(bins->x, bounds.x.most);
    const size_t north = bin_along(bins->y, bounds.y.most);
    size_t count = 0;
    for (size_t row = bin_along(bins->y, bounds.y.least); row <= north; row++) {
        const size_t *starts = bins->starts + row * bins->x.count;
        for (size_t k = starts[west]; k < starts[east + 1]; k++, count++)
            if (cells) cells[count] = bins->cells[k];
    }
    return count;
}

swe_status swi_bins_select(const cell_bins *bins, const char *shape, const double *numbers,
                           size_t count, size_t **cells, size_t *found) {
    const box bounds = box_of(shape, numbers, count);
    *cells = swi_allocate(gather(bins, bounds, NULL), sizeof **cells);
    if (!*cells) return SWE_NO_MEMORY;
    size_t held = gather(bins, bounds, *cells);
    TRY(swi_mesh_select_among(bins->mesh, shape, numbers, count, *cells, &held));
    swi_sort_cells(*cells, held);
    *found = held;
    return SWE_OK;
}
