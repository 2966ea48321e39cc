/* Two charts against time for each gauge or flow, side by side. */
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

enum { MOST_DRAWN = 40, CHARTS = 2 };

typedef enum { LEVEL, DISCHARGE, VOLUME } charted;

typedef struct {
    charted what;
    size_t field; /* of its kind of record */
    const char *label;
} chart_plan;

typedef struct {
    const record_kind *kind;
    const char *title;
    chart_plan charts[CHARTS];
} page_plan;

typedef struct {
    envelope of[CHARTS];
} chart_lines;

static swe_status lines_of_records(const swe_stepper *stepper, const page_plan *plan,
                                   const char *name, chart_lines *lines) {
    const record_kind *kind = plan->kind;
    size_t count = 0;
    TRY(kind->get(stepper, name, "time", NULL, 0, &count));
    SCRATCH(double, times, count);
    SCRATCH(double, values, count);
    TRY(kind->get(stepper, name, "time", times, count, &count));
    for (size_t n = 0; n < CHARTS; n++) {
        TRY(kind->get(stepper, name, kind->fields[plan->charts[n].field], values, count, &count));
        for (size_t k = 0; k < count; k++)
            swi_envelope_add(&lines->of[n], (timed_value){times[k], values[k]});
    }
    return SWE_OK;
}

typedef struct {
    const char *path;
    const page_plan *plan;
    const name_table *names;
    chart_lines *lines;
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
    const size_t wanted = reader->plan->kind->field_count;
    const char *fields[MOST_RECORD_FIELDS] = {row->text}, *at = row->name + row->name_length;
    size_t count = 1;
    for (; *at == ',' && count < wanted; at += strcspn(at, ",\n")) fields[count++] = ++at;
    if (count < wanted || *at == ',')
        return BAD_LINE(reader->path, row->number, "the row does not have %zu fields", wanted + 1);
    const size_t owner = owner_of_row(reader->names, row);
    if (owner == reader->names->count) return SWE_OK;
    double values[1 + CHARTS] = {0};
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        const char *text = fields[k > 0 ? reader->plan->charts[k - 1].field : 0];
        const size_t length = strcspn(text, ",\r\n");
        if (!read_number(text, length, &values[k]))
            return BAD_LINE(reader->path, row->number, "'%.*s' is not a number",
                            length < 60 ? (int)length : 60, text);
    }
    for (size_t n = 0; n < CHARTS; n++)
        swi_envelope_add(&reader->lines[owner].of[n], (timed_value){values[0], values[1 + n]});
    return SWE_OK;
}

static void take_row(void *context, const table_row *row) {
    table_reader *reader = context;
    if (reader->status == SWE_OK && strcspn(row->text, "\r\n") > 0)
        reader->status = add_row(reader, row);
}

static swe_status lines_of_table(const swe_stepper *stepper, const page_plan *plan,
                                 const char *path, chart_lines *lines, size_t count) {
    SCOPED_BY(swi_name_table_free) name_table names = {0};
    table_reader reader = {path, plan, &names, lines, SWE_OK};
    TRY(swi_spell_names(&names, plan->kind, stepper, count));
    TRY(swi_visit_rows(path, plan->kind, take_row, &reader));
    TRY(reader.status);
    for (size_t k = 0; k < count; k++)
        if (lines[k].of[0].count > 0) return SWE_OK;
    return BAD_FILE(path, "it has no row of any %s that is drawn", plan->kind->noun);
}

enum { NAME_HEIGHT = 30, CHART_HEIGHT = 130, COLUMN_GAP = 24 };
enum { ROW_HEIGHT = NAME_HEIGHT + CHART_ABOVE + CHART_HEIGHT + CHART_BELOW };
enum { COLUMN_WIDTH = (CHART_PAGE_WIDTH - 2 * MARGIN - COLUMN_GAP) / 2 };

/* The highest level, the discharge that is farthest from zero, or the last volume. */
static void draw_figure(canvas *page, const chart *c, const double *values, charted what) {
    size_t at = 0;
    for (size_t k = 0; k < c->count; k++)
        if (what == VOLUME ||
            (what == LEVEL ? values[k] > values[at] : fabs(values[k]) > fabs(values[at])))
            at = k;
    char text[160];
    (void)snprintf(
        text, sizeof text, "%s %s at %s", what == VOLUME ? "Total" : "Peak",
        swi_format_rounded(round(values[at] * 1e6) / 1e6 + 0.0, what == LEVEL ? 5 : 4).text,
        swi_describe_time(c->along[at]).text);
    swi_draw_text(page, (point){c->area.right, c->area.top - 9}, text,
                  (text_style){.height = 11, .ink = PALE_INK, .align = ALIGN_RIGHT});
}

/* `table` has room for the times and the values of an envelope. */
static void draw_line(canvas *page, box area, const envelope *line, double *table,
                      chart_plan plan) {
    double *values = table + ENVELOPE_POINTS;
    chart c = {.area = area, .along = table, .count = swi_envelope_points(line, table, values)};
    if (c.count == 0) return;
    c.x = swi_extend(NO_EXTENT, table, c.count);
    swi_chart_fit(&c, swi_extend(plan.what == LEVEL ? NO_EXTENT : (extent){0, 0}, values, c.count));
    const axis_unit unit = swi_time_axis(c.x);
    swi_chart_draw_grid(page, &c, plan.label);
    swi_chart_draw_ticks(page, &c, unit.size, unit.label);
    swi_chart_draw_line(page, &c, values, plan.what == DISCHARGE ? FLOW_LINE : WATER_LINE,
                        c.count > 1 ? 2 : 6);
    draw_figure(page, &c, values, plan.what);
}

typedef struct {
    const swe_stepper *stepper;
    const page_plan *plan;
    size_t count; /* of the stepper's gauges or flows */
    int shown;
    chart_lines *lines;
    double *table;
} hydrographs;

static void draw_row(canvas *page, const hydrographs *all, int index) {
    int top = MARGIN + HEADER_HEIGHT + index * ROW_HEIGHT;
    swi_draw_heading(page, (point){MARGIN - 1, top + NAME_HEIGHT - 6},
                     all->plan->kind->name(all->stepper, (size_t)index), 2 * COLUMN_WIDTH);
    top += NAME_HEIGHT + CHART_ABOVE;
    for (int n = 0; n < CHARTS; n++) {
        const int left = MARGIN + n * (COLUMN_WIDTH + COLUMN_GAP);
        draw_line(page, (box){left + CHART_LEFT, top, left + COLUMN_WIDTH, top + CHART_HEIGHT},
                  &all->lines[index].of[n], all->table, all->plan->charts[n]);
    }
}

static swe_status write_page(const hydrographs *all, const char *path, const char *title) {
    char details[200], part[64] = "";
    if (all->count > MOST_DRAWN)
        (void)snprintf(part, sizeof part, "  ·  the first %d of %zu %ss", all->shown, all->count,
                       all->plan->kind->noun);
    (void)snprintf(details, sizeof details, "%s up to t = %s%s", all->plan->title,
                   swi_describe_time(time_of(all->stepper)).text, part);
    SCOPED_CANVAS(page);
    TRY(swi_canvas_create(CHART_PAGE_WIDTH, 2 * MARGIN + HEADER_HEIGHT + all->shown * ROW_HEIGHT,
                          &page));
    swi_draw_header(&page, (box){MARGIN, MARGIN, CHART_PAGE_WIDTH - MARGIN, MARGIN + HEADER_HEIGHT},
                    title && *title ? title : all->plan->title, details);
    for (int k = 0; k < all->shown; k++) draw_row(&page, all, k);
    return swi_write_png(path, &page);
}

/* `table` is NULL for the stepper's own records. All the processes of a team give their records,
 * but only rank zero reads a table, and draws. */
static swe_status write_hydrographs(const swe_stepper *stepper, page_plan plan, const char *table,
                                    const char *path, const char *title) {
    STANDARD_FP_MODE;
    const size_t count = count_of_kind(plan.kind, stepper);
    if (count == 0)
        return FAIL(SWE_INVALID, "cannot draw %s: there is no %s", path, plan.kind->noun);
    const size_t shown = count < MOST_DRAWN ? count : MOST_DRAWN;
    SCRATCH(chart_lines, lines, shown);
    SCRATCH(double, points, 2 * (size_t)ENVELOPE_POINTS);
    for (size_t k = 0; !table && k < shown; k++)
        TRY(lines_of_records(stepper, &plan, plan.kind->name(stepper, k), &lines[k]));
    if (rank_in(team_of(stepper)) == 0) {
        if (table) TRY(lines_of_table(stepper, &plan, table, lines, shown));
        TRY(write_page(&(hydrographs){stepper, &plan, count, (int)shown, lines, points}, path,
                       title));
    }
    return swi_team_reduce(team_of(stepper), SWE_OK);
}

static page_plan page_of_gauges(const swe_stepper *stepper) {
    const char *discharge =
        mesh_is(mesh_of(stepper), "channel") ? "Discharge (m³/s)" : "Discharge (m²/s)";
    return (page_plan){
        &swi_gauge_records, "Hydrographs", {{LEVEL, 2, "Level (m)"}, {DISCHARGE, 5, discharge}}};
}

swe_status swe_stepper_write_hydrographs(const swe_stepper *stepper, const char *path,
                                         const char *title) {
    REQUIRE(stepper);
    REQUIRE(path);
    return write_hydrographs(stepper, page_of_gauges(stepper), NULL, path, title);
}

swe_status swe_stepper_write_hydrographs_from(const swe_stepper *stepper, const char *table,
                                              const char *path, const char *title) {
    REQUIRE(stepper);
    REQUIRE(table);
    REQUIRE(path);
    return write_hydrographs(stepper, page_of_gauges(stepper), table, path, title);
}

swe_status swe_stepper_write_flow_hydrographs(const swe_stepper *stepper, const char *table,
                                              const char *path, const char *title) {
    REQUIRE(stepper);
    REQUIRE(path);
    const page_plan plan = {&swi_flow_records,
                            "Flows",
                            {{DISCHARGE, 1, "Discharge (m³/s)"}, {VOLUME, 2, "Volume (m³)"}}};
    return write_hydrographs(stepper, plan, table, path, title);
}
