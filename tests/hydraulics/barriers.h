/* A flume along x, with a barrier across it through the origin. */
#ifndef TESTS_HYDRAULICS_BARRIERS_H
#define TESTS_HYDRAULICS_BARRIERS_H

#include "support/channels.h"
#include "support/shapes.h"

#define BROAD_CREST 1.7049 /* q / H^1.5 in critical flow */

/* The barrier's normal is at `degrees` to the flume. The ground is 0 before it, and `drop` lower
 * behind it. A tailwater that is no higher than that ground falls freely out of the flume. */
typedef struct {
    double degrees, head, tail, drop;
    double length, width, dx;
    cell_shape shape;
    swe_scheme *scheme;
} flume;

static flume site;

static inline double across(double x, double y) {
    return x * cos(site.degrees * PI / 180) + y * sin(site.degrees * PI / 180);
}

static inline double flume_bed(double x, double y) { return across(x, y) < 0 ? 0 : -site.drop; }
static inline double flume_level(double x, double y) {
    return across(x, y) < 0 ? site.head : site.tail;
}

static inline model make_pools(flume f) {
    site = f;
    return make_model((plan){(size_t)(f.length / f.dx), (size_t)(f.width / f.dx), f.dx,
                             .west = -0.5 * f.length + 0.13 * f.dx, .south = -0.5 * f.width,
                             .shape = f.shape, .bed = flume_bed, .level = flume_level,
                             .roughness = 0.012, .scheme = f.scheme});
}

static inline model make_flume(flume f) {
    model m = make_pools(f);
    set_boundary(&m, "west", "level", f.head);
    set_boundary(&m, "east", "level", f.tail);
    return m;
}

static inline void set_all(const model *m, const char *name, const setting *settings) {
    for (const setting *s = settings; s->name; s++)
        OK(swe_stepper_set_structure(m->stepper, name, s->name, s->value));
}

static inline void add_along(const model *m, const char *name, const char *type, const double *line,
                             size_t count, const setting *settings) {
    OK(swe_stepper_add_structure_line(m->stepper, name, type, line, count));
    set_all(m, name, settings);
}

#define POINTS(...) ((const double[]){__VA_ARGS__}), LENGTH(((const double[]){__VA_ARGS__}))

/* Between two distances along the barrier, and `off` behind it. Flow down the flume is positive. */
static inline void add_between(const model *m, const char *type, double from, double to, double off,
                               const setting *settings) {
    const double c = cos(site.degrees * PI / 180), s = sin(site.degrees * PI / 180);
    add_along(m, type, type,
              POINTS(off * c - from * s, off * s + from * c, off * c - to * s, off * s + to * c),
              settings);
}

static inline void add_across(const model *m, const char *type, const setting *settings) {
    add_between(m, type, -3 * site.width, 3 * site.width, 0, settings);
}

static inline void run_on(const model *m, double duration) {
    OK(swe_stepper_advance(m->stepper, total(m, "time") + duration));
}

/* The mean level of the cells that lie between two distances behind the barrier. */
static inline double level_between(const model *m, double from, double to) {
    const double *level = field(m, "level");
    double sum = 0, area = 0;
    for (size_t k = 0; k < m->cells; k++) {
        const double weight =
            across(m->x[k], m->y[k]) > from && across(m->x[k], m->y[k]) < to ? m->size[k] : 0;
        sum += weight * level[k];
        area += weight;
    }
    return sum / area;
}

static inline double mean_flow(const model *m, const char *name, double duration) {
    double volume = 0;
    for (const double end = total(m, "time") + duration; total(m, "time") < end;) {
        const double start = total(m, "time");
        OK(swe_stepper_step(m->stepper, end));
        volume += flow_of(m, name) * (total(m, "time") - start);
    }
    return volume / duration;
}

/* The greatest second difference of a flow from step to step, as a share of the flow. */
static inline double chatter_of(const model *m, const char *name) {
    double flows[20], worst = 0;
    for (size_t k = 0; k < LENGTH(flows); k++) {
        take_steps(m, 1);
        flows[k] = flow_of(m, name);
        if (k >= 2) worst = fmax(worst, fabs(flows[k] - 2 * flows[k - 1] + flows[k - 2]));
    }
    return worst / fabs(flows[0]);
}

static inline double villemonte(double head, double tail) {
    return pow(1 - pow(fmax(0, tail) / head, 1.5), 0.385);
}

#define EXPECT_SHARE(value, expected, share) ck_assert_double_eq_tol((value) / (expected), 1, share)

#endif
