/* An irregular mesh of triangles and quadrilaterals, some of them clockwise. */
#ifndef TESTS_MESH_PATCHWORK_H
#define TESTS_MESH_PATCHWORK_H

#include "support/model.h"

enum { PATCH_SIDE = 16, PATCH_NODES = (PATCH_SIDE + 1) * (PATCH_SIDE + 1) };

/* It covers a square of PATCH_SIDE metres, whose west side is "inlet". `bed` is given the
 * distances from the south-west corner. The nodes' places are exact wherever that corner is. */
static inline swe_mesh *make_patchwork(double west, double south, surface bed) {
    enum { UP = PATCH_SIDE + 1 };
    double x[PATCH_NODES], y[PATCH_NODES], z[PATCH_NODES];
    size_t corners[6 * PATCH_NODES], edges[2 * PATCH_SIDE], filled = 0, cells = 0;
    uint8_t counts[2 * PATCH_NODES];
    const char *names[PATCH_SIDE];
    for (size_t n = 0; n < PATCH_NODES; n++) {
        const size_t i = n % UP, j = n / UP;
        double dx = (double)i, dy = (double)j;
        if (i % PATCH_SIDE) dx += round(256 * (noise((double)i, (double)j) - 0.5)) / 640;
        if (j % PATCH_SIDE) dy += round(256 * (noise((double)j, (double)n) - 0.5)) / 640;
        dx = round(dx * 1024) / 1024;
        dy = round(dy * 1024) / 1024;
        x[n] = west + dx;
        y[n] = south + dy;
        z[n] = bed(dx, dy);
        if (i == PATCH_SIDE || j == PATCH_SIDE) continue;
        const size_t ways[4][6] = {{n, n + 1, n + UP + 1, n + UP},
                                   {n, n + UP, n + UP + 1, n + 1},
                                   {n, n + 1, n + UP, n + 1, n + UP, n + UP + 1},
                                   {n, n + UP + 1, n + 1, n, n + UP + 1, n + UP}};
        const size_t way = (size_t)(4 * noise((double)n, 3)) % 4;
        for (size_t k = 0; k < (way < 2 ? 4 : 6); k++) corners[filled++] = ways[way][k];
        counts[cells++] = way < 2 ? 4 : 3;
        if (way >= 2) counts[cells++] = 3;
        edges[2 * j] = j * UP;
        edges[2 * j + 1] = j * UP + UP;
        names[j] = "inlet";
    }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_polygons(x, y, z, PATCH_NODES, corners, counts, cells, edges, names,
                                PATCH_SIDE, &mesh));
    return mesh;
}

static inline double *mesh_field(const swe_mesh *mesh, const char *name) {
    double *values = make_array(swe_mesh_cell_count(mesh));
    OK(swe_mesh_get(mesh, name, values, swe_mesh_cell_count(mesh)));
    return values;
}

#endif
