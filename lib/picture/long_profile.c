/* The page of a long profile: the title, the legend, and the charts of each reach. */
#include "picture/scene.h"

#include "core/memory.h"
#include "formats/read/rows.h"
#include "formats/view.h"
#include "picture/canvas.h"
#include "picture/measure.h"
#include "picture/reach_charts.h"
#include "picture/text.h"

#include <stdio.h>

enum { MOST_REACHES = 36, KEYS_HEIGHT = 34, NAME_HEIGHT = 30, COLUMN_GAP = 24 };
enum { LONE_ELEVATION_HEIGHT = 400, ELEVATION_HEIGHT = 220 };

typedef struct {
    const swe_stepper *stepper;
    const swe_mesh *mesh;
    size_t cell_count, reach_count, structure_count, site_count;
    double *table; /* each field of the profile, and then each cell's reach */
    site *sites;
} profile;

static double *field_of(const profile *p, size_t field) { return p->table + field * p->cell_count; }

static swe_status read_fields(const profile *p) {
    static const char *const names[PROFILE_FIELDS + 1] = {
        "x", "size", "bed", "top", "level", "peak_level", "depth", "peak_depth", "discharge", "y"};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        TRY(swe_stepper_sample_range(p->stepper, time_of(p->stepper), names[k], 0, field_of(p, k),
                                     p->cell_count));
    return SWE_OK;
}

static swe_status find_sites(const profile *p) {
    for (size_t k = 0; k < p->structure_count; k++) {
        const char *name = swe_stepper_structure_name(p->stepper, k);
        double x = 0, reach = 0;
        TRY(swe_stepper_get_structure(p->stepper, name, "x", &x));
        TRY(swe_stepper_get_structure(p->stepper, name, "y", &reach));
        p->sites[k] = (site){name, x, (size_t)reach, true};
    }
    for (size_t k = p->structure_count; k < p->site_count; k++) {
        const char *name = swe_stepper_gauge_name(p->stepper, k - p->structure_count);
        size_t cell = 0;
        TRY(swe_stepper_get_gauge_cell(p->stepper, name, &cell));
        p->sites[k] = (site){name, field_of(p, CHAINAGE)[cell],
                             (size_t)field_of(p, PROFILE_FIELDS)[cell], false};
    }
    return SWE_OK;
}

/* Draws a stroke of that length and width, and a name. Returns where the next key starts. */
static point draw_key(canvas *page, point at, point stroke, double width, colour paint,
                      const char *name) {
    const text_style style = {.height = 12, .ink = INK};
    const point from = {at.x + width / 2, at.y - 6 - stroke.y / 2};
    swi_canvas_trace(page, from, (point){from.x + stroke.x, from.y + stroke.y}, width);
    swi_canvas_paint(page, paint, 1);
    at.x += stroke.x + width + 8;
    swi_draw_text(page, at, name, style);
    return (point){at.x + swi_text_width(name, style) + 28, at.y};
}

static void draw_keys(canvas *page, const profile *p, bool shows_bank) {
    const point line = {24, 0}, post = {0, 12}, dot = {0, 0};
    point at = {MARGIN, MARGIN + HEADER_HEIGHT + 12};
    at = draw_key(page, at, line, 3, WATER_LINE, "Water");
    at = draw_key(page, at, line, 3, PEAK_LINE, "Peak");
    at = draw_key(page, at, line, 3, GROUND_LINE, "Bed");
    if (shows_bank) at = draw_key(page, at, line, 3, BANK_LINE, "Top of section");
    if (p->structure_count > 0) at = draw_key(page, at, post, STRUCTURE_WIDTH, INK, "Structure");
    if (p->site_count > p->structure_count)
        draw_key(page, at, dot, GAUGE_WIDTH, GAUGE_COLOUR, "Gauge");
}

static void draw_header(canvas *page, const profile *p, const char *title) {
    char details[256], reaches[80] = "";
    if (p->reach_count > MOST_REACHES)
        (void)snprintf(reaches, sizeof reaches, " in %zu reaches, of which the first %d are shown",
                       p->reach_count, MOST_REACHES);
    else if (p->reach_count > 1)
        (void)snprintf(reaches, sizeof reaches, " in %zu reaches", p->reach_count);
    (void)snprintf(details, sizeof details, "Long profile at t = %s  ·  %zu cells%s",
                   swi_describe_time(time_of(p->stepper)).text, p->cell_count, reaches);
    swi_draw_header(page, (box){MARGIN, MARGIN, page->width - MARGIN, MARGIN + HEADER_HEIGHT},
                    title, details);
}

/* The reach that starts at a cell. */
static reach_profile reach_from(const profile *p, size_t first) {
    const double *reach_of = field_of(p, PROFILE_FIELDS);
    reach_profile reach = {
        .index = (size_t)reach_of[first], .sites = p->sites, .site_count = p->site_count};
    while (first + reach.count < p->cell_count && reach_of[first + reach.count] == reach_of[first])
        reach.count++;
    for (size_t k = 0; k < PROFILE_FIELDS; k++) reach.of[k] = field_of(p, k) + first;
    return reach;
}

/* A lone reach fills the page, and those of a network stand in two columns. */
static swe_status write_page(const profile *p, const char *path, const char *title) {
    const bool alone = p->reach_count == 1;
    const int shown = p->reach_count < MOST_REACHES ? (int)p->reach_count : MOST_REACHES;
    const int columns = alone ? 1 : 2, rows = (shown + columns - 1) / columns;
    const int width = (CHART_PAGE_WIDTH - 2 * MARGIN + COLUMN_GAP) / columns;
    const int above = alone ? 0 : NAME_HEIGHT, top = MARGIN + HEADER_HEIGHT + KEYS_HEIGHT;
    const int height =
        above + swi_reach_charts_height(alone ? LONE_ELEVATION_HEIGHT : ELEVATION_HEIGHT);
    SCOPED_CANVAS(page);
    TRY(swi_canvas_create(CHART_PAGE_WIDTH, top + rows * height + MARGIN - 8, &page));
    draw_header(&page, p, title);

    bool shows_bank = false;
    size_t first = 0;
    for (int k = 0; k < shown; k++) {
        const reach_profile reach = reach_from(p, first);
        const int left = MARGIN + k % columns * width, row_top = top + k / columns * height;
        const box area = {left, row_top + above, left + width - COLUMN_GAP, row_top + height};
        if (!alone)
            swi_draw_heading(&page, (point){left - 1, area.top - 6},
                             swe_mesh_reach_name(p->mesh, reach.index), area.right - left);
        shows_bank |= swi_draw_reach_charts(&page, area, &reach);
        first += reach.count;
    }
    draw_keys(&page, p, shows_bank);
    return swi_write_png(path, &page);
}

swe_status swi_write_long_profile(const swe_stepper *stepper, const char *path, const char *title) {
    const swe_mesh *mesh = mesh_of(stepper);
    size_t structures = 0;
    while (swe_stepper_structure_name(stepper, structures)) structures++;
    const size_t cells = swe_mesh_cell_count(mesh),
                 site_count = structures + count_of_kind(&swi_gauge_records, stepper);
    SCRATCH(double, table, (PROFILE_FIELDS + 1) * cells);
    SCRATCH(site, sites, site_count);
    const size_t reaches = (size_t)property_of(mesh, "reaches");
    const profile p = {stepper, mesh, cells, reaches, structures, site_count, table, sites};
    TRY(read_fields(&p));
    TRY(find_sites(&p));
    return write_page(&p, path, title);
}
