/* A run on sub-grid cells with one of everything. A ditch runs north through a bank, which has a
 * levee on it, and the no-data edges are oblique. Define MUST to check each call another way. */
#ifndef TESTS_SUPPORT_POLDER_H
#define TESTS_SUPPORT_POLDER_H

#include "core/error.h"
#include "support/model.h"

#ifndef MUST
#define MUST(call) TRY(call)
#endif

typedef struct {
    const char *name;
    double value;
} polder_value;
#define POLDER_VALUES(...) ((const polder_value[]){__VA_ARGS__, {NULL, 0}})

enum { POLDER_COLUMNS = 56, POLDER_ROWS = 108 };

static inline double polder_bed(double x, double y) {
    if (y < 0.3 * x - 4 || y > 112 - 0.5 * x) return NAN;
    if (fabs(y - 0.4 * x - 26) < 1.3) return 1.6;
    return 0.04 * noise(x, y) - 0.002 * y - (fabs(x - 18 - 0.2 * y) < 1.2 ? 0.8 : 0);
}

static inline void read_polder(void *unused, swe_pixel_window *window) {
    (void)unused;
    for (size_t k = 0; k < window->count; k++) {
        const size_t row = window->first_row + k / POLDER_COLUMNS;
        window->bed[k] = polder_bed((double)(k % POLDER_COLUMNS) + 0.5, (double)row + 0.5);
    }
    window->status = SWE_OK;
}

static inline swe_status make_polder_mesh(swe_team *team, swe_mesh **mesh) {
    const swe_pixel_source source = {sizeof source,       POLDER_COLUMNS, POLDER_ROWS, 1, 1,
                                     .read = read_polder, .team = team};
    return swe_mesh_create_subgrid_from_source(
        &source, &(swe_subgrid){sizeof(swe_subgrid), .cell_size = 4}, mesh);
}

static inline void fill_polder(void *unused, swe_pixel_window *window) {
    (void)unused;
    for (size_t k = 0; k < window->count; k++) {
        const size_t row = window->first_row + k / POLDER_COLUMNS;
        const double level = (double)row - 0.4 * (double)(k % POLDER_COLUMNS) < 26 ? 1.5 : -0.3;
        window->depth[k] = fmax(0, level - window->bed[k]);
    }
    window->status = SWE_OK;
}

static inline swe_status build_in_polder(swe_stepper *s, const char *type, const double line[4],
                                         const polder_value *settings) {
    MUST(swe_stepper_add_structure_line(s, type, type, line, 4));
    for (; settings->name; settings++)
        MUST(swe_stepper_set_structure(s, type, settings->name, settings->value));
    return SWE_OK;
}

static inline swe_status furnish_polder(swe_stepper *s) {
    const double times[] = {0, 9};
    const polder_value fields[] = {
        {"roughness", 0.03}, {"infiltration", 1e-5}, {"initial_loss", 1e-3}};
    for (size_t k = 0; k < LENGTH(fields); k++)
        MUST(swe_stepper_set_field(s, fields[k].name, &fields[k].value, 1));
    MUST(swe_stepper_set_rain_series(s, times, (double[]){1e-4, 0}, 2));
    MUST(swe_stepper_add_boundary_line(s, "river", (double[]){14, 0.2, 50, 11}, 4));
    MUST(swe_stepper_set_boundary_series(s, "river", "discharge", times, (double[]){5, 30}, 2));
    MUST(swe_stepper_add_boundary_line(s, "sea", (double[]){10, 107, 54, 85}, 4));
    MUST(swe_stepper_set_boundary_stations(s, "sea", "absorbing", (double[]){10, 107, 54, 85}, 2,
                                           times, (double[]){-0.3, -0.2, 0.1, 0}, 2));
    MUST(swe_stepper_add_boundary(s, "drain", "east", 52, 80));
    MUST(swe_stepper_set_boundary(s, "drain", "open", NULL, 0));
    TRY(build_in_polder(s, "levee", (double[]){-5, 24, 60, 50},
                        POLDER_VALUES({"crest", 1.7}, {"breach_x", 42}, {"breach_y", 42.8},
                                      {"breach_width", 6}, {"breach_crest", 0.2},
                                      {"breach_time", 1}, {"breach_duration", 4})));
    TRY(build_in_polder(s, "pipe", (double[]){24.4, 32, 26, 40},
                        POLDER_VALUES({"diameter", 0.6}, {"invert", -0.8})));
    TRY(build_in_polder(s, "pump", (double[]){33, 75, 8, 20}, POLDER_VALUES({"discharge", 0.2})));
    TRY(build_in_polder(s, "bridge", (double[]){20, 73, 44, 70},
                        POLDER_VALUES({"soffit", -0.5}, {"deck", 0})));
    MUST(swe_stepper_add_flow_line(s, "across", (double[]){-9, 60, 60, 76}, 4));
    MUST(swe_stepper_add_gauge(s, "ditch", 29, 55));
    MUST(swe_stepper_set_option(s, "gauge_every", 0.25));
    MUST(swe_stepper_set_option(s, "peak_flow", 1));
    MUST(swe_stepper_set_pixels(s, fill_polder, NULL));
    return SWE_OK;
}

static inline swe_status make_polder(swe_team *team, swe_stepper **stepper) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    MUST(make_polder_mesh(team, &mesh));
    MUST(swe_state_create(mesh, &state));
    MUST(swe_scheme_create("default", &scheme));
    MUST(swe_scheme_choose(scheme, "source", "wind"));
    MUST(swe_scheme_set_parameter(scheme, "wind_x", 12));
    MUST(swe_stepper_create(scheme, state, stepper));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return furnish_polder(*stepper);
}

#endif
