/* Each gauge's level and discharge against time, side by side. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "io/picture/chart.h"
#include "io/picture/header.h"
#include "io/picture/measure.h"
#include "io/picture/png.h"
#include "io/write/number.h"
#include "stepper/stepper.h"

#include <swe/channel.h>
#include <swe/io.h>

#include <stdio.h>

enum { MOST_GAUGES = 40, NAME_HEIGHT = 30, CHART_HEIGHT = 130, COLUMN_GAP = 24 };
enum { ROW_HEIGHT = NAME_HEIGHT + CHART_ABOVE + CHART_HEIGHT + CHART_BELOW };
enum { COLUMN_WIDTH = (CHART_PAGE_WIDTH - 2 * MARGIN - COLUMN_GAP) / 2 };

/* The value that is farthest from zero if `by_size`, and otherwise the highest. */
static void draw_peak(canvas *page, const chart *c, const double *values, bool by_size) {
    size_t peak = 0;
    for (size_t k = 0; k < c->count; k++)
        if (by_size ? fabs(values[k]) > fabs(values[peak]) : values[k] > values[peak]) peak = k;
    char text[160];
    (void)snprintf(text, sizeof text, "Peak %s at %s",
                   swi_format_rounded(round(values[peak] * 1e6) / 1e6 + 0.0, by_size ? 4 : 5).text,
                   swi_describe_time(c->along[peak]).text);
    swi_draw_text(page, (point){c->area.right, c->area.top - 9}, text,
                  (text_style){.height = 11, .ink = PALE_INK, .align = ALIGN_RIGHT});
}

static void draw_record(canvas *page, chart c, const double *values, const char *label,
                        bool is_flow) {
    swi_chart_fit(&c, swi_extend(is_flow ? (extent){0, 0} : NO_EXTENT, values, c.count));
    const axis_unit unit = swi_time_axis(c.x);
    swi_chart_draw_grid(page, &c, label);
    swi_chart_draw_ticks(page, &c, unit.size, unit.label);
    swi_chart_draw_line(page, &c, values, is_flow ? FLOW_LINE : WATER_LINE, c.count > 1 ? 2 : 6);
    draw_peak(page, &c, values, is_flow);
}

/* `table` has room for the times and one field. */
static swe_status draw_gauge(canvas *page, int top, const swe_stepper *stepper, const char *name,
                             double *table, size_t count) {
    const text_style style = {.height = 14, .ink = INK, .bold = true};
    char shown[256];
    swi_shorten_text(name, style, 2 * COLUMN_WIDTH, shown, sizeof shown);
    swi_draw_text(page, (point){MARGIN - 1, top + NAME_HEIGHT - 6}, shown, style);

    double *values = table + count;
    TRY(swe_stepper_get_gauge(stepper, name, "time", table, count, &count));
    top += NAME_HEIGHT + CHART_ABOVE;
    chart c = {.area = {MARGIN + CHART_LEFT, top, MARGIN + COLUMN_WIDTH, top + CHART_HEIGHT},
               .x = swi_extend(NO_EXTENT, table, count),
               .along = table,
               .count = count};
    TRY(swe_stepper_get_gauge(stepper, name, "level", values, count, &count));
    draw_record(page, c, values, "Level (m)", false);

    bool in_channel = swe_mesh_reach_name(swe_state_mesh(swe_stepper_state(stepper)), 0);
    c.area.left += COLUMN_WIDTH + COLUMN_GAP;
    c.area.right += COLUMN_WIDTH + COLUMN_GAP;
    TRY(swe_stepper_get_gauge(stepper, name, "discharge", values, count, &count));
    draw_record(page, c, values, in_channel ? "Discharge (m³/s)" : "Discharge (m²/s)", true);
    return SWE_OK;
}

static swe_status draw_gauges(canvas *page, const swe_stepper *stepper, int shown) {
    for (int k = 0; k < shown; k++) {
        const char *name = swe_stepper_gauge_name(stepper, (size_t)k);
        size_t count = 0;
        TRY(swe_stepper_get_gauge(stepper, name, "time", NULL, 0, &count));
        double *table = swi_allocate(count, 2 * sizeof *table);
        if (!table) return SWE_NO_MEMORY;
        swe_status status =
            draw_gauge(page, MARGIN + HEADER_HEIGHT + k * ROW_HEIGHT, stepper, name, table, count);
        free(table);
        TRY(status);
    }
    return SWE_OK;
}

swe_status swe_stepper_write_hydrographs(const swe_stepper *stepper, const char *path,
                                         const char *title) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    size_t count = 0;
    while (swe_stepper_gauge_name(stepper, count)) count++;
    if (count == 0) return FAIL(SWE_INVALID, "cannot draw %s: there is no gauge", path);
    const int shown = count < MOST_GAUGES ? (int)count : MOST_GAUGES;

    char details[200], part[64] = "";
    if (count > MOST_GAUGES)
        (void)snprintf(part, sizeof part, "  ·  the first %d of %zu gauges", shown, count);
    (void)snprintf(details, sizeof details, "Hydrographs up to t = %s%s",
                   swi_describe_time(swe_state_time(swe_stepper_state(stepper))).text, part);
    canvas page;
    TRY(swi_canvas_create(CHART_PAGE_WIDTH, 2 * MARGIN + HEADER_HEIGHT + shown * ROW_HEIGHT,
                          &page));
    swi_draw_header(&page, (box){MARGIN, MARGIN, CHART_PAGE_WIDTH - MARGIN, MARGIN + HEADER_HEIGHT},
                    title && *title ? title : "Hydrographs", details);
    swe_status status = draw_gauges(&page, stepper, shown);
    swe_team *team = stepper->mesh->team;
    if (status == SWE_OK)
        status = swi_team_meet(team, rank_in(team) == 0 ? swi_write_png(path, &page) : SWE_OK);
    swi_canvas_destroy(&page);
    return status;
}
