/* Small cases behind a Bmi. */
#ifndef TESTS_BMI_MODELS_H
#define TESTS_BMI_MODELS_H

#include "support/files.h"

#include <swe/bmi.h>

#include <stdio.h>

#define DEPTH "land_surface_water__depth"
#define LEVEL "land_surface_water_surface__elevation"
#define VELOCITY "land_surface_water_flow__x_component_of_velocity"
#define BED "land_surface__elevation"
#define RAIN "atmosphere_water__rainfall_volume_flux"

/* The call fails, and the message holds these words. */
#define FAILS(call, words) REFUSED(call, BMI_FAILURE, words)

static inline Bmi open_case(const char *mesh, const char *rest) {
    char text[1024];
    ck_assert_int_lt(snprintf(text, sizeof text, "%s%s", mesh, rest), sizeof text);
    Bmi model;
    memset(&model, 0xff, sizeof model); /* a framework need not clear it */
    ck_assert_ptr_eq(swe_bmi_register(&model), &model);
    OK(model.initialize(&model, write_text("case.ini", text)));
    return model;
}

/* Three columns and two rows of 10 m by 20 m, with a flat bed at 1 m. */
enum { POND_CELLS = 6, POND_AREA = 1200 };
static inline Bmi open_pond(const char *rest) {
    write_text("pond.asc", "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 500\ndx 10\ndy 20\n"
                           "1 1 1\n1 1 1\n");
    return open_case("[mesh]\nraster = pond.asc\n", rest);
}

/* A square of 1 m, and a triangle on its eastern side. */
static inline Bmi open_polygons(const char *rest) {
    write_text("mesh.2dm", "MESH2D\nE4Q 1 1 2 3 4 1\nE3T 2 2 5 3 1\nND 1 0 0 1\nND 2 1 0 2\n"
                           "ND 3 1 1 3\nND 4 0 1 4\nND 5 2 0 5\n");
    return open_case("[mesh]\npolygons = mesh.2dm\n", rest);
}

/* Ten cells of 10 m, 2 m wide, on a slope of 0.001. */
static inline Bmi open_canal(const char *rest) {
    write_text("canal.csv", "x,bed,width\n0,0.1,2\n100,0,2\n");
    return open_case("[mesh]\nchannel = canal.csv\ncells = 10\n", rest);
}

static inline double value_at(Bmi *model, const char *name, int index) {
    double value = 0;
    OK(model->get_value_at_indices(model, name, &value, &index, 1));
    return value;
}

static inline double *pointer_to(Bmi *model, const char *name) {
    void *values = NULL;
    OK(model->get_value_ptr(model, name, &values));
    return values;
}

static inline double current_time(Bmi *model) {
    double time = 0;
    OK(model->get_current_time(model, &time));
    return time;
}

#endif
