#include "pairs.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 128, ROWS = 2, MOST_NODES = (MOST_COLUMNS + 1) * (ROWS + 1) };

const char *const mesh_names[MESH_KINDS] = {"wide channel", "trapezoidal channel",
                                            "raster",       "quadrilaterals",
                                            "triangles",    "sub-grid cells"};

static swe_mesh *make_polygons(int kind, size_t columns) {
    double x[MOST_NODES], y[MOST_NODES], z[MOST_NODES] = {0};
    size_t corners[6 * MOST_NODES], filled = 0;
    const size_t up = columns + 1, nodes = up * (ROWS + 1);
    const double dx = 2 / (double)columns;
    for (size_t j = 0, n = 0; j <= ROWS; j++)
        for (size_t i = 0; i <= columns; i++, n++) {
            const double along = ((double)i - 0.5 * (double)columns) * dx;
            x[n] = along;
            y[n] = dx * ((double)j + (j == 1 ? 0.2 * cos(3 * along) : 0));
            if (i == columns || j == ROWS) continue;
            const size_t halves[2][6] = {{n, n + 1, n + up, n + 1, n + up + 1, n + up},
                                         {n, n + 1, n + up + 1, n, n + up + 1, n + up}};
            memcpy(corners + filled, halves[along >= 0], sizeof halves[0]);
            filled += 6;
        }
    uint8_t counts[2 * MOST_NODES];
    memset(counts, 3, sizeof counts);
    swe_mesh *mesh = NULL;
    if (kind == QUADRILATERALS) swe_mesh_create_body_fitted(columns, ROWS, x, y, z, nodes, &mesh);
    else
        swe_mesh_create_polygons(x, y, z, nodes, corners, counts, filled / 3, NULL, NULL, 0, &mesh);
    return mesh;
}

/* A cell has two by two pixels. */
static swe_mesh *make_subgrid(size_t columns) {
    static const double flat[4 * ROWS * MOST_COLUMNS] = {0};
    const double dx = 1 / (double)columns;
    swe_mesh *pixels = NULL, *mesh = NULL;
    swe_mesh_create_raster(2 * columns, 2 * (size_t)ROWS, dx, dx, -1, 0, flat, NULL,
                           4 * columns * ROWS, &pixels);
    swe_mesh_create_subgrid(pixels, &(swe_subgrid){sizeof(swe_subgrid), .cell_size = 2 * dx},
                            &mesh);
    swe_mesh_release(pixels);
    return mesh;
}

swe_mesh *make_reach(int kind, size_t columns) {
    static const double ends[] = {-1, 1}, flat[ROWS * MOST_COLUMNS] = {0}, ones[] = {1, 1},
                        steep[] = {0.02, 0.02};
    const double dx = 2 / (double)columns;
    swe_mesh *mesh = NULL;
    if (columns > MOST_COLUMNS) return NULL;
    if (kind == WIDE_CHANNEL)
        swe_mesh_create_channel(ends, flat, NULL, NULL, 2, NULL, columns, &mesh);
    else if (kind == TRAPEZOID)
        swe_mesh_create_channel(ends, flat, ones, steep, 2, NULL, columns, &mesh);
    else if (kind == RASTER)
        swe_mesh_create_raster(columns, ROWS, dx, 2 * dx, -1, 0, flat, NULL, ROWS * columns, &mesh);
    else if (kind == SUBGRID) mesh = make_subgrid(columns);
    else mesh = make_polygons(kind, columns);
    return mesh;
}

const char *part_kind(size_t index) {
    for (size_t k = 0; swe_catalogue_kind(k); k++)
        if (strcmp(swe_catalogue_kind(k), "preset") != 0 && index-- == 0)
            return swe_catalogue_kind(k);
    return NULL;
}

swe_status make_chosen_scheme(const choices *chosen, swe_scheme **scheme) {
    swe_status status = swe_scheme_create("default", scheme);
    for (size_t k = 0; part_kind(k) && status == SWE_OK; k++)
        if (chosen->of[k]) status = swe_scheme_choose(*scheme, part_kind(k), chosen->of[k]);
    return status;
}

static swe_status try_choices(const choices *chosen, swe_state *state) {
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = make_chosen_scheme(chosen, &scheme);
    if (status == SWE_OK) status = swe_stepper_create(scheme, state, &stepper);
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    return status;
}

/* Makes up to so many more choices, all but the last of a kind that a refusal speaks of. */
static bool search(choices *chosen, swe_state *state, int more) { /* NOLINT(misc-no-recursion) */
    if (try_choices(chosen, state) == SWE_OK) return true;
    bool is_blamed[MOST_KINDS] = {false};
    for (size_t k = 0; more > 0 && part_kind(k); k++)
        is_blamed[k] = !chosen->of[k] && (more == 1 || strstr(swe_error_message(), part_kind(k)));
    for (size_t k = 0; k < MOST_KINDS; k++)
        for (size_t n = 0; is_blamed[k] && (chosen->of[k] = swe_catalogue_name(part_kind(k), n));
             n++)
            if (search(chosen, state, more - 1)) return true;
    return false;
}

swe_status complete(choices *chosen, swe_state *state) {
    /* A part asks for at most two others. */
    for (int more = 0; more <= 2; more++)
        if (search(chosen, state, more)) return SWE_OK;
    return try_choices(chosen, state);
}
