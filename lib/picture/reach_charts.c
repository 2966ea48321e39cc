#include "picture/reach_charts.h"

#include "core/maths.h"
#include "picture/palette.h"

enum { SMALL_CHART = 96, CHART_GAP = 10, LABEL_ROWS = 2, LABEL_ROW = 18, MOST_LABELS = 48 };

int swi_reach_charts_height(int elevation_height) {
    return 3 * CHART_ABOVE + elevation_height + 2 * (CHART_GAP + SMALL_CHART) + CHART_BELOW;
}

/* A line only where there is water, so that it does not hide a dry bed. */
static void draw_water_line(canvas *page, const chart *c, const double *values, const double *depth,
                            colour paint, double width) {
    for (size_t first = 0, end = 0; first < c->count; first = end + 1) {
        for (end = first; end < c->count && depth[end] > DRAWN_AS_DRY;) end++;
        chart wet = *c;
        wet.along += first;
        wet.count = end - first;
        if (wet.count > 0) swi_chart_draw_line(page, &wet, values + first, paint, width);
    }
}

static size_t nearest_cell(const reach_profile *reach, double x) {
    const double *along = reach->of[CHAINAGE];
    size_t cell = 0;
    while (cell + 1 < reach->count && along[cell + 1] - x < x - along[cell]) cell++;
    return cell;
}

/* Returns the top of the mark. */
static point draw_site(canvas *page, const chart *c, const reach_profile *reach, const site *s) {
    const size_t cell = nearest_cell(reach, s->x);
    point top = swi_chart_point(c, s->x, reach->of[LEVEL][cell]);
    if (!s->is_structure) {
        swi_draw_dot(page, top, GAUGE_WIDTH);
        return (point){top.x, top.y - GAUGE_WIDTH};
    }
    for (size_t k = cell > 0 ? cell - 1 : 0; k <= cell + 1 && k < reach->count; k++)
        top.y = lesser(top.y, swi_chart_point(c, s->x, reach->of[PEAK_LEVEL][k]).y - 4);
    swi_canvas_trace(page, top, swi_chart_point(c, s->x, reach->of[BED][cell]), STRUCTURE_WIDTH);
    swi_canvas_paint(page, INK, 1);
    return (point){top.x, top.y - STRUCTURE_WIDTH};
}

/* It goes as near above its mark as there is room, or else below. */
static void draw_name(canvas *page, box area, crowd *taken, point mark, const char *name) {
    const text_style style = {.height = 11, .ink = INK, .halo = true};
    char text[128];
    swi_shorten_text(name, style, 160, text, sizeof text);
    const int width = (int)ceil(swi_text_width(text, style));
    const int left = (int)clamp(mark.x - width / 2.0, area.left + 4, area.right - 4 - width);
    for (int row = 0; row < 2 * LABEL_ROWS && taken->count < MOST_LABELS; row++) {
        int rows_down = row < LABEL_ROWS ? -row : row - LABEL_ROWS + 2;
        int baseline = (int)mark.y - 4 + LABEL_ROW * rows_down;
        box wanted = {left - 3, baseline - 14, left + width + 3, baseline + 3};
        if (wanted.top < area.top || wanted.bottom > area.bottom || !is_free(taken, wanted))
            continue;
        taken->boxes[taken->count++] = wanted;
        swi_draw_text(page, (point){left, baseline}, text, style);
        return;
    }
}

/* Ends that stand far above the water are of no interest, and are often artificial. */
static bool nears_bank(const reach_profile *reach) {
    for (size_t k = 0; k < reach->count; k++)
        if (reach->of[BANK][k] - reach->of[PEAK_LEVEL][k] < 0.5 * reach->of[PEAK_DEPTH][k])
            return true;
    return false;
}

static bool draw_elevation(canvas *page, chart c, const reach_profile *reach) {
    const double *const *of = reach->of;
    extent range = swi_extend(swi_extend(NO_EXTENT, of[BED], c.count), of[PEAK_LEVEL], c.count);
    const double span = greater(range.most - range.least, 1e-3);
    swi_chart_fit(&c, (extent){range.least - 0.02 * span, range.most + 0.08 * span});
    swi_chart_draw_grid(page, &c, "Elevation (m)");
    swi_chart_fill(page, &c, of[PEAK_LEVEL], PEAK_FILL);
    swi_chart_fill(page, &c, of[LEVEL], WATER_FILL);
    swi_chart_fill(page, &c, of[BED], GROUND_FILL);
    const bool shows_bank = nears_bank(reach);
    if (shows_bank) swi_chart_draw_line(page, &c, of[BANK], BANK_LINE, 1.2);
    swi_chart_draw_line(page, &c, of[BED], GROUND_LINE, 1.5);
    draw_water_line(page, &c, of[PEAK_LEVEL], of[PEAK_DEPTH], PEAK_LINE, 1.5);
    draw_water_line(page, &c, of[LEVEL], of[DEPTH], WATER_LINE, 2);

    crowd taken = {.count = 0};
    for (const site *s = reach->sites; s < reach->sites + reach->site_count; s++)
        if (s->reach == reach->index)
            draw_name(page, c.area, &taken, draw_site(page, &c, reach, s), s->name);
    return shows_bank;
}

static void draw_depth(canvas *page, chart c, const reach_profile *reach) {
    swi_chart_fit(&c, swi_extend((extent){0, 0}, reach->of[PEAK_DEPTH], c.count));
    swi_chart_draw_grid(page, &c, "Depth (m)");
    swi_chart_fill(page, &c, reach->of[DEPTH], WATER_FILL);
    swi_chart_draw_line(page, &c, reach->of[PEAK_DEPTH], PEAK_LINE, 1.5);
    swi_chart_draw_line(page, &c, reach->of[DEPTH], WATER_LINE, 2);
}

static void draw_discharge(canvas *page, chart c, const reach_profile *reach) {
    swi_chart_fit(&c, swi_extend((extent){0, 0}, reach->of[DISCHARGE], c.count));
    swi_chart_draw_grid(page, &c, "Discharge (m³/s)");
    swi_chart_draw_line(page, &c, reach->of[DISCHARGE], FLOW_LINE, 2);
}

static void move_down(chart *c) {
    c->area.top = c->area.bottom + CHART_GAP + CHART_ABOVE;
    c->area.bottom = c->area.top + SMALL_CHART;
}

bool swi_draw_reach_charts(canvas *page, box area, const reach_profile *reach) {
    const double *x = reach->of[CHAINAGE], *length = reach->of[CELL_LENGTH];
    const size_t last = reach->count - 1;
    chart c = {.area = {area.left + CHART_LEFT, area.top + CHART_ABOVE, area.right,
                        area.bottom + CHART_ABOVE - swi_reach_charts_height(0)},
               .x = {x[0] - length[0] / 2, x[last] + length[last] / 2},
               .y = {0, 1},
               .along = x,
               .count = reach->count};
    const axis_unit unit = swi_chainage_axis(c.x);
    bool shows_bank = draw_elevation(page, c, reach);
    swi_chart_draw_ticks(page, &c, unit.size, NULL);
    move_down(&c);
    draw_depth(page, c, reach);
    swi_chart_draw_ticks(page, &c, unit.size, NULL);
    move_down(&c);
    draw_discharge(page, c, reach);
    swi_chart_draw_ticks(page, &c, unit.size, unit.label);
    return shows_bank;
}
