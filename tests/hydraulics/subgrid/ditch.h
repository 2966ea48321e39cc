/* A straight ditch in a plain, on cells of 10 m over pixels of 0.5 m. It is 2 m wide at the bottom,
 * 4 m at the top and 1.5 m deep. Places are given as s along it and r to its left, and the terrain
 * ends in no data on all four sides. */
#ifndef TESTS_HYDRAULICS_SUBGRID_DITCH_H
#define TESTS_HYDRAULICS_SUBGRID_DITCH_H

#include "support/channels.h"

#define MANNING 0.03
#define PIXEL 0.5
enum { HALF_LENGTH = 60, HALF_WIDTH = 20, DITCH_LAYOUTS = 6 };

typedef struct {
    int layout; /* its angle, and its place among the cells */
    double slope;
    double shift;    /* of the cells to the west and the south */
    double road;     /* the crest of a road along s = 0, which is 5 m wide; or zero */
    double side;     /* the run of the road's sides for each metre of height */
    bool has_gap;    /* the road stops at the ditch */
    surface own_bed; /* of s and r, in place of the ditch */
    swe_scheme *scheme;
} ditch;

static ditch site;

static inline double heading(void) {
    static const double degrees[DITCH_LAYOUTS] = {0, 10, 30, 45, 115, 200};
    return degrees[site.layout] * PI / 180;
}

static inline double x_of(double s, double r) { return s * cos(heading()) - r * sin(heading()); }
static inline double y_of(double s, double r) { return s * sin(heading()) + r * cos(heading()); }
static inline double s_of(double x, double y) { return x * cos(heading()) + y * sin(heading()); }
static inline double r_of(double x, double y) { return y * cos(heading()) - x * sin(heading()); }

#define LINE(s0, r0, s1, r1) (double[]){x_of(s0, r0), y_of(s0, r0), x_of(s1, r1), y_of(s1, r1)}, 4
#define ACROSS(s) LINE(s, -2 * HALF_WIDTH, s, 2 * HALF_WIDTH)

static inline double cross_section(double r) { return 1.5 * fmin(1, fmax(0, fabs(r) - 1)); }

static inline double ditch_bed(double x, double y) {
    const double s = s_of(x, y), r = r_of(x, y);
    if (fabs(s) > HALF_LENGTH || fabs(r) > HALF_WIDTH) return NAN;
    const double land = (site.own_bed ? site.own_bed(s, r) : cross_section(r)) - site.slope * s;
    if (site.road == 0 || (site.has_gap && fabs(r) < 2)) return land;
    if (fabs(s) < 2.5) return site.road;
    return site.side > 0 ? fmax(land, site.road - (fabs(s) - 2.5) / site.side) : land;
}

/* The integral of a power of the depth across the flow, which is so deep in the ditch. */
static inline double across_ditch(double depth, double power) {
    double sum = 0;
    for (int k = -1000 * HALF_WIDTH; k < 1000 * HALF_WIDTH; k++)
        sum += 1e-3 * pow(fmax(0, depth - cross_section(1e-3 * (k + 0.5))), power);
    return sum;
}

static inline double normal_flow(double depth) {
    return sqrt(site.slope) / MANNING * across_ditch(depth, 5.0 / 3);
}

/* Its ends are the boundaries "in" and "out". */
static inline model make_ditch(ditch chosen) {
    site = chosen;
    const double c = fabs(cos(heading())), s = fabs(sin(heading()));
    const double east = HALF_LENGTH * c + HALF_WIDTH * s + 3,
                 west = -east - 1.7 * site.layout - site.shift,
                 north = HALF_LENGTH * s + HALF_WIDTH * c + 3,
                 south = -north - 2.3 * site.layout - 3 * site.shift;
    const model m =
        make_model((plan){(size_t)((east - west) / PIXEL), (size_t)((north - south) / PIXEL), PIXEL,
                          .west = west, .south = south, .bed = ditch_bed, .roughness = MANNING,
                          .scheme = site.scheme, .cell_size = 10});
    OK(swe_stepper_add_boundary_line(m.stepper, "in",
                                     LINE(-HALF_LENGTH, -HALF_WIDTH, -HALF_LENGTH, HALF_WIDTH)));
    OK(swe_stepper_add_boundary_line(m.stepper, "out",
                                     LINE(HALF_LENGTH, -HALF_WIDTH, HALF_LENGTH, HALF_WIDTH)));
    OK(swe_stepper_add_gauge(m.stepper, "above", x_of(-25, 0), y_of(-25, 0)));
    OK(swe_stepper_add_gauge(m.stepper, "below", x_of(25, 0), y_of(25, 0)));
    return m;
}

static inline double last_record(const model *m, const char *name, const char *quantity,
                                 bool is_flow) {
    size_t count = 0;
    double *values = NULL;
    for (int pass = 0; pass < 2; pass++) {
        values = make_array(count + 1);
        OK(is_flow ? swe_stepper_get_flow(m->stepper, name, quantity, values, count, &count)
                   : swe_stepper_get_gauge(m->stepper, name, quantity, values, count, &count));
    }
    return values[count - 1];
}

static inline double level_at(const model *m, const char *gauge) {
    return last_record(m, gauge, "level", false);
}

static inline void run_to(const model *m, double time) {
    OK(swe_stepper_advance(m->stepper, time));
    ck_assert_double_le(fabs(total(m, "volume_error")),
                        1e-11 * (total(m, "volume_start") + total(m, "volume_in")));
}

static inline void build(const model *m, const char *type, const double *line, size_t count,
                         const setting *settings) {
    OK(swe_stepper_add_structure_line(m->stepper, type, type, line, count));
    for (; settings->name; settings++)
        OK(swe_stepper_set_structure(m->stepper, type, settings->name, settings->value));
}

static inline void set_level(const model *m, double level) {
    OK(swe_state_set(m->state, "level", &level, 1));
}

/* The greatest depth of the cells that lie well beyond the road. */
static inline double deepest_beyond(const model *m) {
    const double *depth = field(m, "peak_depth");
    double deepest = 0;
    for (size_t k = 0; k < m->cells; k++)
        if (s_of(m->x[k], m->y[k]) > 10) deepest = fmax(deepest, depth[k]);
    return deepest;
}

#define EXPECT_SHARE(value, expected, share) ck_assert_double_eq_tol((value) / (expected), 1, share)

#endif
