/* A straight channel at an angle to a raster, between no-data cells. */
#ifndef TESTS_HYDRAULICS_OBLIQUE_H
#define TESTS_HYDRAULICS_OBLIQUE_H

#include "support/model.h"

/* It runs from s = 0 to its length, and t is to the left of its middle. Its outlet may be skewed,
 * to s = length + skew t. It starts in uniform flow. */
typedef struct {
    double degrees, length, width, dx, dy, skew;
    double slope, roughness, depth, speed;
    surface relief; /* of s and t, above the sloping bed */
    const char *preset;
} oblique_channel;

static oblique_channel canal;

static inline double cosine(void) { return cos(canal.degrees * PI / 180); }
static inline double sine(void) { return sin(canal.degrees * PI / 180); }
static inline double along(double x, double y) { return x * cosine() + y * sine(); }
static inline double across(double x, double y) { return y * cosine() - x * sine(); }

static inline double canal_bed(double x, double y) {
    const double s = along(x, y), t = across(x, y);
    if (s < 0 || s > canal.length + canal.skew * t || fabs(t) > canal.width / 2) return NAN;
    return -canal.slope * s + (canal.relief ? canal.relief(s, t) : 0);
}

static inline double canal_depth(double x, double y) { return canal.depth * one(x, y); }
static inline double canal_u(double x, double y) { return canal.speed * cosine() * one(x, y); }
static inline double canal_v(double x, double y) { return canal.speed * sine() * one(x, y); }

/* At no angle, its edges are those of cells. */
static inline plan oblique_plan(oblique_channel c) {
    if (c.dy == 0) c.dy = c.dx;
    canal = c;
    const double length = c.length + c.skew * c.width, shift = c.degrees == 0 ? 2 : 2.27;
    return (plan){(size_t)((length * cosine() + c.width * sine()) / c.dx) + 5,
                  (size_t)((length * sine() + c.width * cosine()) / c.dy) + 5,
                  c.dx,
                  c.dy,
                  -shift * c.dx - c.width / 2 * sine(),
                  -shift * c.dy - c.width / 2 * cosine(),
                  .bed = canal_bed,
                  .depth = canal_depth,
                  .u = canal_u,
                  .v = canal_v,
                  .roughness = c.roughness,
                  .scheme = make_scheme(c.preset ? c.preset : "default")};
}

static inline swe_status add_line(const model *m, const char *name, double s0, double t0, double s1,
                                  double t1) {
    const double line[] = {s0 * cosine() - t0 * sine(), s0 * sine() + t0 * cosine(),
                           s1 * cosine() - t1 * sine(), s1 * sine() + t1 * cosine()};
    return swe_stepper_add_boundary_line(m->stepper, name, line, LENGTH(line));
}

/* "in" and "out" are drawn roughly, and past both banks. */
static inline void add_ends(const model *m) {
    const double w = canal.width;
    OK(add_line(m, "in", 0.4 * canal.dx, -w, -0.3 * canal.dx, w));
    OK(add_line(m, "out", canal.length + canal.skew * w + 0.3 * canal.dx, w,
                canal.length - canal.skew * w, -w));
}

static inline void set_open(const model *m, const char *name) {
    OK(swe_stepper_set_boundary(m->stepper, name, "open", NULL, 0));
}

#endif
