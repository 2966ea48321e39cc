/* The thesis gives no end times but U1's, nor all of the geometry of S1 to S3. Those are ours. */
#include "crossley_cases.h"

#include <math.h>

#define TURN 6.28318530717958647693

/* S1's bump is 6 m high, so the head of 10 m drives critical flow 8/3 m deep over it. */
#define OVER_BUMP 13.6391593093807 /* √(g (8/3)³) */
static double bump(double x) { return 6 * exp(-(x - 50) * (x - 50) / 225); }
static double tailwater(double x) { return 6 + 0 * x; }

static double narrowing(double x) {
    return fabs(x - 250) < 150 ? 0.5 * (1 + cos(TURN * (x - 250) / 300)) : 0;
}
static double critical_throat(double x) { return 5 - 1.413 * narrowing(x); }
static double gentle_throat(double x) { return 5 - 0.5 * narrowing(x); }
static double two_metres(double x) { return 2 + 0 * x; }

static double one_dam(double x) { return x < 0 ? 100 : 1; }
static double two_dams(double x) { return x < 0.4 ? 100 : x < 0.6 ? 1 : 10; }

static double surge_level(double x) { return x < -400 ? 3.6 : x < 0 ? 2 : 2.6; }
static double surge_discharge(double x) { return x < -400 ? 100 : x < 0 ? 10 : 0; }

static double ramp(double x) { return fmin(1, fmax(0, 0.1 * x - 1)); }
static double before_ramp(double x) { return x < 5 ? 4 : 2; }

/* The width changes over 620 m, which is one of her 161 cells. */
static double valley(double x) { return 100 - 0.001 * x; }
static double reservoir(double x) { return x < 50e3 ? 100 : valley(x) + 1; }
static double past_change(double x) { return fmin(1, fmax(0, 0.5 + (x - 55e3) / 620)); }
static double widening(double x) { return 50 + 200 * past_change(x); }
static double contracting(double x) { return 50 - 40 * past_change(x); }

#define THROAT(shape)                                                                              \
    .to = 500, .width = (shape), .level = two_metres, .steady_discharge = 20,                      \
    .upstream = {"discharge", 1, {20}}, .downstream = {"level", 1, {1.85}}

#define MACDONALD(channel, length)                                                                 \
    .to = (length), .macdonald = (channel), .steady_discharge = 20,                                \
    .upstream = {"discharge", 1, {20}}

#define OPEN_ENDS .upstream = {"open", 0, {0}}, .downstream = {"open", 0, {0}}

#define VALLEY(shape)                                                                              \
    .to = 100e3, .end = 3600, .bed = valley, .width = (shape), .roughness = 0.04,                  \
    .level = reservoir, .upstream = {"discharge", 1, {0}}, .downstream = {"depth", 1, {1}}

const crossley_case crossley_cases[CROSSLEY_CASES] = {
    {"S1", "Over a bump, with a jump", .to = 100, .bed = bump, .level = tailwater,
     .steady_discharge = OVER_BUMP, .upstream = {"head", 1, {10}}, .downstream = {"depth", 1, {6}}},
    {"S2", "Through a throat, with a jump", THROAT(critical_throat)},
    {"S3", "Through a throat, subcritical", THROAT(gentle_throat)},
    {"S4", "Rough rectangle, subcritical", MACDONALD("subcritical-rectangle", 1000)},
    {"S5", "Rough rectangle, transcritical", MACDONALD("transcritical-rectangle", 1000)},
    {"S6", "Rough trapezoid, undulating", MACDONALD("undulating-trapezoid", 5000)},
    {"S7", "Rough trapezoid, with a jump", MACDONALD("jump-trapezoid", 1000)},
    {"U1", "Dam break of 100 m over 1 m", -500, 500, 10, .level = one_dam, OPEN_ENDS},
    {"U2", "Two dam breaks collide", 0, 1, 0.01, .level = two_dams, OPEN_ENDS},
    {"U3", "Bores collide in a trapezoid, and reflect", -500, 500, 150, .side_slope = 1,
     .level = surge_level, .discharge = surge_discharge,
     .upstream = {"state", 3, {3.6, 100 / (3.6 * 4.6), 0}}, .downstream = {"wall", 0, {0}}},
    {"U4", "Dam break up a ramp", 0, 30, 3, .bed = ramp, .level = before_ramp, OPEN_ENDS},
    {"U5", "Dam break into a widening valley", VALLEY(widening)},
    {"U6", "Dam break into a narrowing valley", VALLEY(contracting)},
};
