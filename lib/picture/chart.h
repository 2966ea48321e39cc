/* A chart of values against one variable, with round ticks on both axes. */
#ifndef SWI_PICTURE_CHART_H
#define SWI_PICTURE_CHART_H

#include "picture/text.h"

#include <math.h>
#include <stddef.h>

/* The room that a chart's labels take outside its area. */
enum { CHART_LEFT = 60, CHART_ABOVE = 26, CHART_BELOW = 52 };

enum { CHART_PAGE_WIDTH = 1280 };

#define WATER_LINE ((colour){24, 98, 190})
#define FLOW_LINE ((colour){0, 128, 116})

typedef struct {
    double least, most;
} extent;

#define NO_EXTENT ((extent){INFINITY, -INFINITY})

/* Widens an extent to hold some values. NaN is skipped. */
extent swi_extend(extent range, const double *values, size_t count);

typedef struct {
    box area;
    extent x, y;
    const double *along; /* the x of each value, rising */
    size_t count;
} chart;

/* Gives a chart its y: the range of the values with a margin, and wide enough to hide rounding. */
void swi_chart_fit(chart *c, extent values);

point swi_chart_point(const chart *c, double x, double y);

/* The grid and the y axis, whose label stands above it. */
void swi_chart_draw_grid(canvas *page, const chart *c, const char *label);

/* The x axis, whose ticks count in units of `unit`. Its label may be NULL. */
void swi_chart_draw_ticks(canvas *page, const chart *c, double unit, const char *label);

/* A line through the values, which breaks at NaN and where it leaves the chart. */
void swi_chart_draw_line(canvas *page, const chart *c, const double *values, colour paint,
                         double width);

/* Fills from the values down to the foot of the chart. */
void swi_chart_fill(canvas *page, const chart *c, const double *values, colour paint);

/* The unit in which an x axis of that extent counts. */
typedef struct {
    double size;
    const char *label;
} axis_unit;

axis_unit swi_time_axis(extent seconds);
axis_unit swi_chainage_axis(extent metres);

/* A series of any length, thinned to what a chart can show. Of each run of points it keeps the
 * lowest and the highest, so no peak is lost. */

enum { ENVELOPE_RUNS = 2048, ENVELOPE_POINTS = 2 * ENVELOPE_RUNS + 2 };

typedef struct {
    double time, value;
} timed_value;

typedef struct {
    timed_value low, high;
} extremes;

/* It starts as all zeros. */
typedef struct {
    size_t count;  /* of the points that were added */
    int doublings; /* a run has 2^doublings points */
    timed_value first, last;
    extremes runs[ENVELOPE_RUNS];
} envelope;

void swi_envelope_add(envelope *thinned, timed_value sample);

/* Fills in up to ENVELOPE_POINTS by rising time, and returns their count. */
size_t swi_envelope_points(const envelope *thinned, double *times, double *values);

#endif
