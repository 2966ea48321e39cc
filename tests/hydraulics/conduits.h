/* Two basins on either side of an embankment through the origin. */
#ifndef TESTS_HYDRAULICS_CONDUITS_H
#define TESTS_HYDRAULICS_CONDUITS_H

#include "support/channels.h"

/* The embankment's normal is at `angle` (degrees). The ground is 0 before it, and `drop` lower
 * behind it. */
typedef struct {
    double angle, half_width, drop, head, tail;
} crossing_site;

static crossing_site site;

static inline double across(double x, double y) {
    return x * cos(site.angle * PI / 180) + y * sin(site.angle * PI / 180);
}

static inline double embankment(double x, double y) {
    return fabs(across(x, y)) < site.half_width ? 9 : across(x, y) < 0 ? 0 : -site.drop;
}

static inline double two_levels(double x, double y) {
    return across(x, y) < 0 ? site.head : site.tail;
}

static inline plan basins(crossing_site chosen, size_t columns, size_t rows, double dx) {
    site = chosen;
    return (plan){columns,
                  rows,
                  dx,
                  .west = -0.5 * (double)columns * dx,
                  .south = -0.5 * (double)rows * dx,
                  .bed = embankment,
                  .level = two_levels,
                  .roughness = 0.02};
}

static inline void add_line(swe_stepper *stepper, const char *name, const char *type,
                            const double line[4], const setting *settings) {
    OK(swe_stepper_add_structure_line(stepper, name, type, line, 4));
    for (const setting *s = settings; s->name; s++)
        OK(swe_stepper_set_structure(stepper, name, s->name, s->value));
}

#define LINE(...) ((const double[]){__VA_ARGS__})

/* Square to the embankment, and `aside` from the origin. */
static inline void add_crossing(const model *m, const char *name, const char *type, double length,
                                double aside, const setting *settings) {
    const double c = cos(site.angle * PI / 180), s = sin(site.angle * PI / 180), h = length / 2;
    add_line(m->stepper, name, type,
             LINE(-h * c - aside * s, aside * c - h * s, h * c - aside * s, aside * c + h * s),
             settings);
}

#endif
