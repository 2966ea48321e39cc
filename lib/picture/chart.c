#include "picture/chart.h"

#include "core/maths.h"
#include "formats/number.h"
#include "picture/measure.h"
#include "picture/palette.h"

#include <stdbool.h>

enum { X_TICK_GAP = 70, Y_TICK_GAP = 22, MOST_AXIS_TICKS = 10 };

#define GRID_COLOUR ((colour){230, 233, 237})
#define TICK_STYLE(side) ((text_style){.height = 11, .ink = PALE_INK, .align = (side)})

extent swi_extend(extent range, const double *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!isnan(values[k]))
            range = (extent){lesser(range.least, values[k]), greater(range.most, values[k])};
    return range;
}

void swi_chart_fit(chart *c, extent values) {
    double span = greater(values.most - values.least, greater(1e-3, 1e-4 * fabs(values.most)));
    double middle = 0.5 * (values.least + values.most);
    if (fabs(values.least) < 1e-9 * span) c->y = (extent){values.least, values.least + 1.12 * span};
    else c->y = (extent){middle - 0.57 * span, middle + 0.62 * span};
    if (!(c->x.most > c->x.least)) c->x.most = c->x.least + greater(1, fabs(c->x.least));
}

/* From 0 to 1 whatever the value, since a run that failed is drawn too. */
static double share_of(extent range, double value) {
    return fmin(fmax((value - range.least) / (range.most - range.least), 0), 1);
}

point swi_chart_point(const chart *c, double x, double y) {
    return (point){c->area.left + share_of(c->x, x) * (c->area.right - c->area.left),
                   c->area.bottom - share_of(c->y, y) * (c->area.bottom - c->area.top)};
}

typedef struct {
    double values[MOST_AXIS_TICKS + 1];
    int count;
} ticks;

static ticks find_ticks(extent range, double unit, double room) {
    const double least = range.least / unit, most = range.most / unit;
    const double step =
        swi_round_number(swi_rank_above((most - least) / clamp(room, 2, MOST_AXIS_TICKS)));
    ticks found = {0};
    for (; found.count <= MOST_AXIS_TICKS; found.count++) {
        double value = (ceil(least / step - 1e-9) + found.count) * step + 0.0;
        if (!(value <= most + 1e-9 * step)) break;
        found.values[found.count] = value;
    }
    return found;
}

void swi_chart_draw_grid(canvas *page, const chart *c, const char *label) {
    const box area = c->area;
    const ticks marks = find_ticks(c->y, 1, (double)(area.bottom - area.top) / Y_TICK_GAP);
    for (int k = 0; k < marks.count; k++) {
        int y = (int)round(swi_chart_point(c, c->x.least, marks.values[k]).y);
        swi_canvas_fill(page, (box){area.left, y, area.right, y + 1}, GRID_COLOUR);
        swi_canvas_fill(page, (box){area.left - 5, y, area.left, y + 1}, FRAME_COLOUR);
        swi_draw_text(page, (point){area.left - 9, y + 6},
                      swi_format_rounded(marks.values[k], 9).text, TICK_STYLE(ALIGN_RIGHT));
    }
    swi_canvas_frame(page, area, FRAME_COLOUR);
    swi_draw_text(page, (point){area.left - 1, area.top - 9}, label,
                  (text_style){.height = 12, .ink = INK});
}

void swi_chart_draw_ticks(canvas *page, const chart *c, double unit, const char *label) {
    const box area = c->area;
    const ticks marks = find_ticks(c->x, unit, (double)(area.right - area.left) / X_TICK_GAP);
    for (int k = 0; k < marks.count; k++) {
        int x = (int)round(swi_chart_point(c, marks.values[k] * unit, c->y.least).x) - 1;
        swi_canvas_fill(page, (box){x, area.bottom, x + 1, area.bottom + 5}, FRAME_COLOUR);
        if (label)
            swi_draw_text(page, (point){x + 0.5, area.bottom + 21},
                          swi_format_rounded(marks.values[k], 9).text, TICK_STYLE(ALIGN_CENTRE));
    }
    if (label)
        swi_draw_text(page, (point){(area.left + area.right) / 2.0, area.bottom + 43}, label,
                      (text_style){.height = 12, .ink = INK, .align = ALIGN_CENTRE});
}

static bool is_within(extent range, double value) {
    return value >= range.least && value <= range.most;
}

void swi_chart_draw_line(canvas *page, const chart *c, const double *values, colour paint,
                         double width) {
    for (size_t k = 0; k < c->count; k++) {
        if (!is_within(c->y, values[k])) continue;
        size_t from = k > 0 && is_within(c->y, values[k - 1]) ? k - 1 : k;
        swi_canvas_trace(page, swi_chart_point(c, c->along[from], values[from]),
                         swi_chart_point(c, c->along[k], values[k]), width);
    }
    swi_canvas_paint(page, paint, 1);
}

void swi_chart_fill(canvas *page, const chart *c, const double *values, colour paint) {
    const box area = c->area;
    size_t passed = 0;
    for (int column = area.left; column < area.right; column++) {
        double share = (column + 0.5 - area.left) / (area.right - area.left);
        double x = c->x.least + share * (c->x.most - c->x.least);
        while (passed < c->count && c->along[passed] <= x) passed++;
        size_t a = passed > 0 ? passed - 1 : 0, b = passed < c->count ? passed : c->count - 1;
        double along = a == b ? 0 : (x - c->along[a]) / (c->along[b] - c->along[a]);
        double top = swi_chart_point(c, x, values[a] + along * (values[b] - values[a])).y;
        swi_canvas_fill(page, (box){column, (int)round(top), column + 1, area.bottom}, paint);
    }
}

axis_unit swi_time_axis(extent seconds) {
    enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };
    const double span = seconds.most - seconds.least;
    if (span <= 10 * MINUTE) return (axis_unit){1, "Time (s)"};
    if (span <= 3 * HOUR) return (axis_unit){MINUTE, "Time (min)"};
    return span <= 5 * DAY ? (axis_unit){HOUR, "Time (h)"} : (axis_unit){DAY, "Time (d)"};
}

axis_unit swi_chainage_axis(extent metres) {
    return metres.most - metres.least > 20000 ? (axis_unit){1000, "Chainage (km)"}
                                              : (axis_unit){1, "Chainage (m)"};
}

/* Of equal values, the earlier stays. */
static extremes join_runs(extremes earlier, extremes later) {
    return (extremes){later.low.value < earlier.low.value ? later.low : earlier.low,
                      later.high.value > earlier.high.value ? later.high : earlier.high};
}

void swi_envelope_add(envelope *thinned, timed_value sample) {
    if (thinned->count >> thinned->doublings == ENVELOPE_RUNS) {
        for (size_t k = 0; k < ENVELOPE_RUNS / 2; k++)
            thinned->runs[k] = join_runs(thinned->runs[2 * k], thinned->runs[2 * k + 1]);
        thinned->doublings++;
    }
    const size_t run = thinned->count >> thinned->doublings;
    const bool starts_run = run << thinned->doublings == thinned->count;
    const extremes own = {sample, sample};
    thinned->runs[run] = starts_run ? own : join_runs(thinned->runs[run], own);
    if (thinned->count++ == 0) thinned->first = sample;
    thinned->last = sample;
}

static size_t append_point(timed_value sample, double *times, double *values, size_t count) {
    if (count > 0 && sample.time == times[count - 1]) return count;
    times[count] = sample.time;
    values[count] = sample.value;
    return count + 1;
}

size_t swi_envelope_points(const envelope *thinned, double *times, double *values) {
    if (thinned->count == 0) return 0;
    size_t count = append_point(thinned->first, times, values, 0);
    for (size_t k = 0; k <= (thinned->count - 1) >> thinned->doublings; k++) {
        const extremes run = thinned->runs[k];
        const bool rises = run.low.time < run.high.time;
        count = append_point(rises ? run.low : run.high, times, values, count);
        count = append_point(rises ? run.high : run.low, times, values, count);
    }
    return append_point(thinned->last, times, values, count);
}
