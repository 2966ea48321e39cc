#include "cases.h"

#include <math.h>

#define PI 3.14159265358979323846

/* §5.1: u_t + u_x = 0, with a period of 2. */
static double advection_flux(int axis, double across, double behind, double ahead) {
    (void)axis, (void)across, (void)ahead;
    return behind;
}

static double sine(double x, double y, double time) {
    (void)y;
    return sin(PI * (x - time));
}

static double square_wave(double x, double y, double time) {
    (void)y;
    return fabs(remainder(x - time, 2)) <= 0.2;
}

static double compound_wave(double x, double y, double time) {
    (void)y;
    const double s = remainder(x - time, 2);
    if (s < -1.0 / 3) return -s * sin(1.5 * PI * s * s);
    return s <= 1.0 / 3 ? fabs(sin(2 * PI * s)) : 1 - sin(3 * PI * s) / 6;
}

/* §5.2 and §7.3: Godunov's flux for u² / 2. */
static double burgers_flux(int axis, double across, double behind, double ahead) {
    (void)axis, (void)across;
    const double u = fmax(0, fmax(behind, -ahead));
    return u * u / 2;
}

/* u = u₀(x − u t) by bisection. It has one root until the wave breaks, at t = 2 / π. */
static double steepening_sine(double x, double y, double time) {
    (void)y;
    double low = -0.25, high = 0.75;
    for (int k = 0; k < 53; k++) {
        const double u = (low + high) / 2;
        if (u < 0.25 + 0.5 * sin(PI * (x - u * time))) low = u;
        else high = u;
    }
    return low;
}

/* §7.2: a Gaussian hill, carried anticlockwise by a degree in each unit of time. */
static const double PIVOT = 14.6, ORBIT = 7.9, SPIN = PI / 180;

static double rotation_flux(int axis, double across, double behind, double ahead) {
    const double velocity = SPIN * (axis == ALONG_X ? PIVOT - across : across - PIVOT);
    return velocity * (velocity > 0 ? behind : ahead);
}

static double hill(double x, double y, double time) {
    const double r =
        hypot(x - PIVOT + ORBIT * sin(SPIN * time), y - PIVOT - ORBIT * cos(SPIN * time));
    return exp(-r * r / 2);
}

/* §7.3: a constant state in each quadrant. */
static const double NORTH_EAST = -1, NORTH_WEST = -0.2, SOUTH_WEST = 0.5, SOUTH_EAST = 0.8;

/* Each line x − y = c is a problem in one dimension with three states, which Hopf's formula solves:
 * u = −s / t, where s minimises ∫ u₀(x + s, y + s) ds + s² / 2t. That s lies on a state's
 * characteristic or at a jump. */
static double quadrants(double x, double y, double time) {
    const double middle = x > y ? SOUTH_EAST : NORTH_WEST, first = -fmax(x, y), last = -fmin(x, y);
    if (time == 0) return first > 0 ? SOUTH_WEST : last > 0 ? middle : NORTH_EAST;
    const double feet[] = {-SOUTH_WEST * time, -middle * time, -NORTH_EAST * time, first, last};
    double least = INFINITY, u = 0;
    for (size_t k = 0; k < sizeof feet / sizeof *feet; k++) {
        const double s = feet[k], cost = SOUTH_WEST * fmin(s, first) +
                                         middle * fmin(fmax(s, first), last) +
                                         NORTH_EAST * fmax(s, last) + s * s / (2 * time);
        if (cost >= least) continue;
        least = cost;
        u = -s / time;
    }
    return u;
}

const scalar_law scalar_cases[SCALAR_CASES] = {
    [SINE] = {"sine", .periodic = true, -1, 1, 10, advection_flux, sine},
    [SQUARE_WAVE] = {"square", .periodic = true, -1, 1, 3, advection_flux, square_wave},
    [COMPOUND_WAVE] = {"compound", .periodic = true, -1, 1, 2, advection_flux, compound_wave},
    [BURGERS] = {"burgers", .periodic = true, -1, 1, 2 / PI, burgers_flux, steepening_sine},
    [ROTATION] = {"rotation", .planar = true, .from = 0, 30, 360, rotation_flux, hill},
    [QUADRANTS] = {"quadrants", .planar = true, .from = -1, 1, 1, burgers_flux, quadrants},
};
