/* Times one speed case with the default preset, and prints the result as a line of JSON. */
#include "clock.h"
#include "host_flux.h"
#include "speed.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Noreturn static void fail(const char *what) {
    perror(what);
    exit(EXIT_FAILURE);
}

void check(swe_status status) {
    if (status == SWE_OK) return;
    (void)fprintf(stderr, "speed: %s\n", swe_error_message());
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size) {
    void *values = calloc(count, size);
    if (!values) fail("speed");
    return values;
}

double *mesh_field(const swe_mesh *mesh, const char *name) {
    double *values = allocate(swe_mesh_cell_count(mesh), sizeof *values);
    check(swe_mesh_get(mesh, name, values, swe_mesh_cell_count(mesh)));
    return values;
}

/* Zero but on Linux. The peak of getrusage() would start from that of the parent process. */
static double peak_resident_bytes(void) {
    static const char key[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) return 0;
    double kilobytes = 0;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (strncmp(line, key, strlen(key)) == 0) kilobytes = strtod(line + strlen(key), NULL);
    (void)fclose(status);
    return 1024 * kilobytes;
}

/* Every cell's x, then its y, then its depth, as raw doubles. */
static void write_depths(const swe_state *state, const char *path) {
    const swe_mesh *mesh = swe_state_mesh(state);
    const size_t count = swe_mesh_cell_count(mesh);
    double *fields[] = {mesh_field(mesh, "x"), mesh_field(mesh, "y"),
                        allocate(count, sizeof(double))};
    check(swe_state_get(state, "depth", fields[2], count));
    FILE *file = fopen(path, "wb");
    for (size_t k = 0; k < 3; k++) {
        if (!file || fwrite(fields[k], sizeof(double), count, file) != count) fail(path);
        free(fields[k]);
    }
    if (fclose(file) != 0) fail(path);
}

static double total(const swe_stepper *stepper, const char *name) {
    double value = 0;
    check(swe_stepper_get_total(stepper, name, &value));
    return value;
}

static swe_stepper *new_stepper(const speed_case *chosen, size_t across) {
    swe_state *state = first_state(chosen, across);
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    check(swe_scheme_create("default", &scheme));
    /* Only the catalogue's own vtable is fused, so a copy of it takes the path of any plug-in. */
    const swe_flux plug_in = chosen->flux == HOSTS ? host_hllc : *swe_flux_find("hllc");
    if (chosen->flux != FUSED) check(swe_scheme_set_flux(scheme, &plug_in, NULL));
    if (chosen->limiter) check(swe_scheme_choose(scheme, "limiter", chosen->limiter));
    if (chosen->stock_flux) check(swe_scheme_choose(scheme, "flux", chosen->stock_flux));
    check(swe_stepper_create(scheme, state, &stepper));
    if (chosen->manning > 0)
        check(swe_stepper_set_field(stepper, "roughness", &chosen->manning, 1));
    check(swe_stepper_set_option(stepper, "peak_flow", chosen->peak_flow));
    if (chosen->set_up) chosen->set_up(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
    return stepper;
}

static void run(const speed_case *chosen, size_t across, size_t threads, const char *isa,
                const char *depths_path) {
    const double bytes_at_start = peak_resident_bytes();
    swe_stepper *stepper = new_stepper(chosen, across);
    check(swe_stepper_set_option(stepper, "threads", (double)threads));
    check(swe_stepper_set_isa(stepper, isa));
    check(swe_stepper_prepare(stepper));

    const double start = wall_seconds();
    if (chosen->steps == 0) check(swe_stepper_advance(stepper, END));
    for (size_t k = 0; k < chosen->steps; k++) check(swe_stepper_step(stepper, INFINITY));
    const double seconds = wall_seconds() - start;

    printf("{\"isa\": \"%s\", \"cells\": %.0f, \"steps\": %.0f, \"seconds\": %.6f, "
           "\"bytes\": %.0f}\n",
           swe_stepper_isa(stepper), total(stepper, "cells"), total(stepper, "steps"), seconds,
           peak_resident_bytes() - bytes_at_start);
    if (depths_path) write_depths(swe_stepper_state(stepper), depths_path);
    swe_stepper_release(stepper);
}

static const speed_case *find_case(const char *name) {
    size_t i = 0;
    while (case_at(i) && strcmp(case_at(i)->name, name) != 0) i++;
    return case_at(i);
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
    if (!chosen || argc > 6 || (argc > 2 && !read_count(argv[2], &across)) ||
        (argc > 3 && !read_count(argv[3], &threads))) {
        (void)fputs("usage: speed CASE [CELLS_ACROSS [THREADS [ISA [DEPTHS_FILE]]]]\ncases:",
                    stderr);
        for (size_t i = 0; case_at(i); i++) (void)fprintf(stderr, " %s", case_at(i)->name);
        (void)fputs("\n", stderr);
        return 2;
    }
    run(chosen, across, threads, argc > 4 ? argv[4] : "auto", argc > 5 ? argv[5] : NULL);
    return EXIT_SUCCESS;
}
