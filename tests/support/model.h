/* Small models from formulas. All that these functions return is freed when the test ends. */
#ifndef TESTS_SUPPORT_MODEL_H
#define TESTS_SUPPORT_MODEL_H

#include "suite.h"

#include <stdbool.h>

#define G 9.81
#define PI 3.14159265358979323846

typedef double (*surface)(double x, double y);

/* From REGULAR_TRIANGLES on, each square of the raster is cut in two; in MIXED, half of them are.
 * SLIVERS has needles, and caps with an angle of 169°. */
typedef enum {
    RASTER_CELLS,
    RECTANGLES,
    JITTERED_QUADS,
    REGULAR_TRIANGLES,
    JITTERED_TRIANGLES,
    MIXED,
    GRADED,
    SLIVERS,
    SHAPES
} cell_shape;

/* What is left out is zero, or the default. A bed of NaN is outside. */
typedef struct {
    size_t columns, rows;
    double dx, dy, west, south; /* dy is dx unless given */
    cell_shape shape;
    surface eastward_shift; /* of the nodes of polygons, to slant or curve the sides */
    surface bed, level, depth, u, v;
    double roughness;
    const char *flux, *reconstruction, *limiter, *bed_treatment, *friction, *integrator;
    swe_scheme *scheme;
    swe_mesh *mesh;   /* in place of the raster; the model takes it over */
    double cell_size; /* of sub-grid cells, whose pixels are then the raster's cells */
} plan;

typedef struct {
    swe_state *state;
    swe_stepper *stepper;
    size_t cells;
    const double *x, *y, *size;
} model;

model make_model(plan p);
swe_scheme *make_scheme(const char *preset);
double *make_array(size_t count);
void free_models(void);

/* A field of the state, or else of the stepper. */
double *field(const model *m, const char *name);
double total(const model *m, const char *name);
double volume_in(const model *m, const char *account);
double volume_out(const model *m, const char *account);

/* Advances the model, and gives an account's mean outflow meanwhile. */
double mean_outflow(const model *m, const char *account, double duration);

void set_boundary(const model *m, const char *name, const char *type, double value);
void set_sides(const model *m, const char *type);
void take_steps(const model *m, int count);

double largest(const double *values, size_t count); /* in magnitude */
double largest_difference(const double *a, const double *b, size_t count);
double mean_error(const model *m, const char *name, surface exact);

/* No depth is negative, and the ledger closes to 1e-12 of all the water. */
void expect_sound(const model *m);
void expect_same_bits(const model *a, const model *b);

double zero(double x, double y);
double one(double x, double y);

/* Hills and hollows between −1 and 1, with a wavelength of about 10. */
double hills(double x, double y);

/* A repeatable value between 0 and 1 for each point. */
double noise(double x, double y);

#endif
