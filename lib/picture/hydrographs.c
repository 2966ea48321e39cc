/* Each gauge's level and discharge against time, side by side. */
#include "core/fpmode.h"
#include "core/letters.h"
#include "core/memory.h"
#include "formats/number.h"
#include "formats/read/rows.h"
#include "formats/read/text.h"
#include "formats/view.h"
#include "picture/canvas.h"
#include "picture/chart.h"
#include "picture/measure.h"
#include "picture/text.h"

#include <math.h>
#include <stdio.h>

enum { MOST_DRAWN_GAUGES = 40 };

typedef struct {
    envelope level, discharge;
} gauge_lines;

static swe_status lines_of_records(const swe_stepper *stepper, const char *name,
                                   gauge_lines *lines) {
    size_t count = 0;
    TRY(swe_stepper_get_gauge(stepper, name, "time", NULL, 0, &count));
    SCRATCH(double, times, count);
    SCRATCH(double, values, count);
    TRY(swe_stepper_get_gauge(stepper, name, "time", times, count, &count));
    for (int is_flow = 0; is_flow < 2; is_flow++) {
        TRY(swe_stepper_get_gauge(stepper, name, is_flow ? "discharge" : "level", values, count,
                                  &count));
        for (size_t k = 0; k < count; k++)
            swi_envelope_add(is_flow ? &lines->discharge : &lines->level,
                             (timed_value){times[k], values[k]});
    }
    return SWE_OK;
}

enum { TIME, NAME, DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, DISCHARGE, COLUMNS };

typedef struct {
    const char *path;
    const name_table *names;
    gauge_lines *lines;
    swe_status status; /* the first failure */
} table_reader;

/* A run that failed is drawn too. */
static bool read_number(const char *text, size_t length, double *value) {
    if (swi_parse_number(text, length, value)) return true;
    const bool is_negative = *text == '-',
               is_infinite = after_prefix(text + is_negative, "inf") == text + length;
    *value = !is_infinite ? NAN : is_negative ? -INFINITY : INFINITY;
    return is_infinite || after_prefix(text, "nan") == text + length;
}

static swe_status add_row(const table_reader *reader, const table_row *row) {
    const char *fields[COLUMNS] = {row->text, row->name}, *at = row->name + row->name_length;
    size_t count = DEPTH;
    for (; *at == ',' && count < COLUMNS; at += strcspn(at, ",\n")) fields[count++] = ++at;
    if (count < COLUMNS || *at == ',')
        return BAD_LINE(reader->path, row->number, "the row does not have %d fields", COLUMNS);
    const size_t gauge = gauge_of(reader->names, row);
    if (gauge == reader->names->count) return SWE_OK;
    static const int drawn[] = {TIME, LEVEL, DISCHARGE};
    double values[COLUMNS] = {0};
    for (size_t k = 0; k < COUNT_OF(drawn); k++) {
        const char *text = fields[drawn[k]];
        const size_t length = strcspn(text, ",\r\n");
        if (!read_number(text, length, &values[drawn[k]]))
            return BAD_LINE(reader->path, row->number, "'%.*s' is not a number",
                            length < 60 ? (int)length : 60, text);
    }
    swi_envelope_add(&reader->lines[gauge].level, (timed_value){values[TIME], values[LEVEL]});
    swi_envelope_add(&reader->lines[gauge].discharge,
                     (timed_value){values[TIME], values[DISCHARGE]});
    return SWE_OK;
}

static void take_row(void *context, const table_row *row) {
    table_reader *reader = context;
    if (reader->status == SWE_OK && strcspn(row->text, "\r\n") > 0)
        reader->status = add_row(reader, row);
}

static swe_status lines_of_table(const swe_stepper *stepper, const char *path, gauge_lines *lines,
                                 size_t count) {
    SCOPED_BY(swi_name_table_free) name_table names = {0};
    table_reader reader = {path, &names, lines, SWE_OK};
    TRY(swi_spell_gauge_names(&names, stepper, count));
    TRY(swi_visit_rows(path, true, take_row, &reader));
    TRY(reader.status);
    for (size_t k = 0; k < count; k++)
        if (lines[k].level.count > 0) return SWE_OK;
    return BAD_FILE(path, "it has no row of any gauge that is drawn");
}

enum { NAME_HEIGHT = 30, CHART_HEIGHT = 130, COLUMN_GAP = 24 };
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

/* `table` has room for the times and the values of an envelope. */
static void draw_line(canvas *page, box area, const envelope *line, double *table,
                      const char *label, bool is_flow) {
    double *values = table + ENVELOPE_POINTS;
    chart c = {.area = area, .along = table, .count = swi_envelope_points(line, table, values)};
    if (c.count == 0) return;
    c.x = swi_extend(NO_EXTENT, table, c.count);
    swi_chart_fit(&c, swi_extend(is_flow ? (extent){0, 0} : NO_EXTENT, values, c.count));
    const axis_unit unit = swi_time_axis(c.x);
    swi_chart_draw_grid(page, &c, label);
    swi_chart_draw_ticks(page, &c, unit.size, unit.label);
    swi_chart_draw_line(page, &c, values, is_flow ? FLOW_LINE : WATER_LINE, c.count > 1 ? 2 : 6);
    draw_peak(page, &c, values, is_flow);
}

typedef struct {
    const swe_stepper *stepper;
    size_t count; /* of the stepper's gauges */
    int shown;
    gauge_lines *lines;
    double *table;
} hydrographs;

static void draw_gauge(canvas *page, const hydrographs *all, int index) {
    int top = MARGIN + HEADER_HEIGHT + index * ROW_HEIGHT;
    swi_draw_heading(page, (point){MARGIN - 1, top + NAME_HEIGHT - 6},
                     swe_stepper_gauge_name(all->stepper, (size_t)index), 2 * COLUMN_WIDTH);
    top += NAME_HEIGHT + CHART_ABOVE;
    box area = {MARGIN + CHART_LEFT, top, MARGIN + COLUMN_WIDTH, top + CHART_HEIGHT};
    draw_line(page, area, &all->lines[index].level, all->table, "Level (m)", false);

    const bool in_channel = mesh_is(mesh_of(all->stepper), "channel");
    area.left += COLUMN_WIDTH + COLUMN_GAP;
    area.right += COLUMN_WIDTH + COLUMN_GAP;
    draw_line(page, area, &all->lines[index].discharge, all->table,
              in_channel ? "Discharge (m³/s)" : "Discharge (m²/s)", true);
}

static swe_status write_page(const hydrographs *all, const char *path, const char *title) {
    char details[200], part[64] = "";
    if (all->count > MOST_DRAWN_GAUGES)
        (void)snprintf(part, sizeof part, "  ·  the first %d of %zu gauges", all->shown,
                       all->count);
    (void)snprintf(details, sizeof details, "Hydrographs up to t = %s%s",
                   swi_describe_time(time_of(all->stepper)).text, part);
    SCOPED_CANVAS(page);
    TRY(swi_canvas_create(CHART_PAGE_WIDTH, 2 * MARGIN + HEADER_HEIGHT + all->shown * ROW_HEIGHT,
                          &page));
    swi_draw_header(&page, (box){MARGIN, MARGIN, CHART_PAGE_WIDTH - MARGIN, MARGIN + HEADER_HEIGHT},
                    title && *title ? title : "Hydrographs", details);
    for (int k = 0; k < all->shown; k++) draw_gauge(&page, all, k);
    return swi_write_png(path, &page);
}

/* `table` is NULL for the stepper's own records. All the processes of a team give their records,
 * but only rank zero reads a table, and draws. */
static swe_status write_hydrographs(const swe_stepper *stepper, const char *table, const char *path,
                                    const char *title) {
    STANDARD_FP_MODE;
    const size_t count = count_gauges(stepper);
    if (count == 0) return FAIL(SWE_INVALID, "cannot draw %s: there is no gauge", path);
    const size_t shown = count < MOST_DRAWN_GAUGES ? count : MOST_DRAWN_GAUGES;
    SCRATCH(gauge_lines, lines, shown);
    SCRATCH(double, points, 2 * (size_t)ENVELOPE_POINTS);
    for (size_t k = 0; !table && k < shown; k++)
        TRY(lines_of_records(stepper, swe_stepper_gauge_name(stepper, k), &lines[k]));
    if (rank_in(team_of(stepper)) == 0) {
        if (table) TRY(lines_of_table(stepper, table, lines, shown));
        TRY(write_page(&(hydrographs){stepper, count, (int)shown, lines, points}, path, title));
    }
    return swi_team_reduce(team_of(stepper), SWE_OK);
}

swe_status swe_stepper_write_hydrographs(const swe_stepper *stepper, const char *path,
                                         const char *title) {
    REQUIRE(stepper);
    REQUIRE(path);
    return write_hydrographs(stepper, NULL, path, title);
}

swe_status swe_stepper_write_hydrographs_from(const swe_stepper *stepper, const char *table,
                                              const char *path, const char *title) {
    REQUIRE(stepper);
    REQUIRE(table);
    REQUIRE(path);
    return write_hydrographs(stepper, table, path, title);
}
