/* Times one speed case with the default preset, and prints the result as a line of JSON. */
#include "host_flux.h"

#include <swe/swe.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double SIDE = 50;  /* m */
static const double END = 0.69; /* s */

typedef struct {
    double bed, level, velocity_x, velocity_y;
} point;

/* Lin, Lai and Guo (2003), section 4.4, on a raster. Much of its water is still. */
static point dam_break(double x, double y) {
    return (point){.level = hypot(x - SIDE / 2, y - SIDE / 2) <= 11 ? 10 : 1};
}

/* Waves and a current over an uneven bed, where no cell can be skipped. */
static point all_moving(double x, double y) {
    return (point){.bed = 0.5 * sin(0.7 * x) * cos(0.5 * y),
                   .level = 8 + 0.5 * cos(0.3 * x + 0.2 * y),
                   .velocity_x = 1 + 0.5 * sin(0.4 * y),
                   .velocity_y = -1 + 0.5 * cos(0.6 * x)};
}

typedef enum { FUSED, UNFUSED, HOSTS } flux_path;

typedef struct {
    const char *name;
    point (*start)(double x, double y);
    double manning;
    flux_path flux;
} speed_case;

static const speed_case cases[] = {
    {"dam-break", dam_break, 0, FUSED},          {"moving", all_moving, 0, FUSED},
    {"moving-manning", all_moving, 0.03, FUSED}, {"moving-unfused", all_moving, 0, UNFUSED},
    {"moving-host-flux", all_moving, 0, HOSTS},
};

static void check(swe_status status) {
    if (status == SWE_OK) return;
    (void)fprintf(stderr, "speed: %s\n", swe_error_message());
    exit(EXIT_FAILURE);
}

static double *new_field(size_t count) {
    double *values = calloc(count, sizeof *values);
    if (values) return values;
    perror("speed");
    exit(EXIT_FAILURE);
}

static swe_state *first_state(const speed_case *chosen, size_t across) {
    size_t count = across * across;
    double dx = SIDE / (double)across;
    double *bed = new_field(count), *level = new_field(count);
    double *velocity_x = new_field(count), *velocity_y = new_field(count);
    for (size_t row = 0, cell = 0; row < across; row++) {
        for (size_t column = 0; column < across; column++, cell++) {
            point here = chosen->start(((double)column + 0.5) * dx, ((double)row + 0.5) * dx);
            bed[cell] = here.bed;
            level[cell] = here.level;
            velocity_x[cell] = here.velocity_x;
            velocity_y[cell] = here.velocity_y;
        }
    }

    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    check(swe_mesh_create_raster(across, across, dx, dx, 0, 0, bed, NULL, count, &mesh));
    check(swe_state_create(mesh, &state));
    check(swe_state_set(state, "level", level, count));
    check(swe_state_set(state, "velocity_x", velocity_x, count));
    check(swe_state_set(state, "velocity_y", velocity_y, count));
    swe_mesh_release(mesh);
    free(bed);
    free(level);
    free(velocity_x);
    free(velocity_y);
    return state;
}

static double depth_at_radius(const swe_state *state, double radius) {
    const swe_mesh *mesh = swe_state_mesh(state);
    size_t count = swe_mesh_cell_count(mesh), cell = 0;
    double *depths = new_field(count);
    check(swe_state_get(state, "depth", depths, count));
    check(swe_mesh_locate(mesh, SIDE / 2 + radius, SIDE / 2, &cell));
    double depth = depths[cell];
    free(depths);
    return depth;
}

static double total(const swe_stepper *stepper, const char *name) {
    double value = 0;
    check(swe_stepper_get_total(stepper, name, &value));
    return value;
}

static void run(const speed_case *chosen, size_t across, size_t threads, const char *isa) {
    swe_state *state = first_state(chosen, across);
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    check(swe_scheme_create("default", &scheme));
    /* Only the catalogue's own vtable is fused, so a copy of it takes the path of any plug-in. */
    const swe_flux plug_in = chosen->flux == HOSTS ? host_hllc : *swe_flux_find("hllc");
    if (chosen->flux != FUSED) check(swe_scheme_set_flux(scheme, &plug_in, NULL));
    check(swe_stepper_create(scheme, state, &stepper));
    check(swe_stepper_set_option(stepper, "threads", (double)threads));
    check(swe_stepper_set_isa(stepper, isa));
    if (chosen->manning > 0)
        check(swe_stepper_set_field(stepper, "roughness", &chosen->manning, 1));
    check(swe_stepper_prepare(stepper));
    check(swe_stepper_advance(stepper, END));

    printf("{\"isa\": \"%s\", \"cells\": %.0f, \"steps\": %.0f, \"seconds\": %.6f, "
           "\"depth_at_14m\": %.4f}\n",
           swe_stepper_isa(stepper), total(stepper, "cells"), total(stepper, "steps"),
           total(stepper, "seconds"), depth_at_radius(state, 14));
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
}

static const speed_case *find_case(const char *name) {
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
        if (strcmp(cases[i].name, name) == 0) return &cases[i];
    return NULL;
}

/* The upper limit keeps the square of a count within any size_t. */
static bool read_count(const char *text, size_t *count) {
    char *end = NULL;
    *count = strtoul(text, &end, 10);
    return *end == '\0' && *count >= 1 && *count <= UINT16_MAX;
}

int main(int argc, char **argv) {
    const speed_case *chosen = argc > 1 ? find_case(argv[1]) : NULL;
    size_t across = 512, threads = 1;
    if (!chosen || argc > 5 || (argc > 2 && !read_count(argv[2], &across)) ||
        (argc > 3 && !read_count(argv[3], &threads))) {
        (void)fputs("usage: speed CASE [CELLS_ACROSS [THREADS [ISA]]]\ncases:", stderr);
        for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
            (void)fprintf(stderr, " %s", cases[i].name);
        (void)fputs("\n", stderr);
        return 2;
    }
    run(chosen, across, threads, argc > 4 ? argv[4] : "auto");
    return EXIT_SUCCESS;
}
