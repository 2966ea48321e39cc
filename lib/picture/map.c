/* A run's picture. In 2D it is a flood map: a title, the scene with its gauges, and a legend. */
#include "core/fpmode.h"
#include "core/maths.h"
#include "core/memory.h"
#include "formats/number.h"
#include "formats/view.h"
#include "picture/canvas.h"
#include "picture/palette.h"
#include "picture/scene.h"
#include "picture/text.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const char *name;
    double x, y; /* m */
} marker;

enum { DOT_RADIUS = 6, LABEL_HEIGHT = 12, LONGEST_LABEL = 200, MOST_LABELLED = 64 };

static point place_of(marker mark, box area, const scene *view) {
    return (point){area.left + (mark.x - view->west) / view->width * (area.right - area.left),
                   area.bottom - (mark.y - view->south) / view->height * (area.bottom - area.top)};
}

static box box_around(point centre, double half_width, double half_height) {
    return (box){(int)floor(centre.x - half_width), (int)floor(centre.y - half_height),
                 (int)ceil(centre.x + half_width), (int)ceil(centre.y + half_height)};
}

static bool has_room(const crowd *taken, box area, box label) {
    return label.left >= area.left && label.right <= area.right && label.top >= area.top &&
           label.bottom <= area.bottom && is_free(taken, label);
}

/* How many of some points along a label's middle lie on water. */
static int water_under(box label, box area, const scene *view) {
    enum { PROBES = 8 };
    double north = (area.bottom - (label.top + label.bottom) / 2.0) / (area.bottom - area.top);
    int wet = 0;
    for (int k = 0; k < PROBES; k++) {
        double x = label.left + (k + 0.5) / PROBES * (label.right - label.left);
        spot seen;
        wet += view->look(view, (x - area.left) / (area.right - area.left), north, &seen) &&
               seen.depth > 0;
    }
    return wet;
}

/* It goes on the free side of its dot where it hides the least water. */
static void draw_label(canvas *page, box area, const scene *view, crowd *taken, marker mark) {
    static const point sides[] = {{1, 0}, {-1, 0}, {0, -1}, {0, 1}};
    const text_style style = {
        .height = LABEL_HEIGHT, .ink = INK, .align = ALIGN_CENTRE, .halo = true};
    char text[128];
    swi_shorten_text(mark.name, style, LONGEST_LABEL, text, sizeof text);
    double half_width = swi_text_width(text, style) / 2 + 2, half_height = LABEL_HEIGHT / 2.0 + 3;
    point dot = place_of(mark, area, view), best = {0};
    int least_water = INT_MAX;
    for (size_t k = 0; k < COUNT_OF(sides); k++) {
        point centre = {dot.x + sides[k].x * (half_width + DOT_RADIUS + 2),
                        dot.y + sides[k].y * (half_height + DOT_RADIUS + 2)};
        box label = box_around(centre, half_width, half_height);
        int water = has_room(taken, area, label) ? water_under(label, area, view) : INT_MAX;
        if (water >= least_water) continue;
        least_water = water;
        best = centre;
    }
    if (least_water == INT_MAX) return;
    taken->boxes[taken->count++] = box_around(best, half_width, half_height);
    swi_draw_text(page, (point){best.x, best.y + LABEL_HEIGHT / 2.0}, text, style);
}

/* Draws a dot for each, on the scene that fills `area`, and its name if there is room. */
static void draw_markers(canvas *page, box area, const scene *view, const marker *markers,
                         size_t count) {
    for (size_t k = 0; k < count; k++)
        swi_draw_dot(page, place_of(markers[k], area, view), 2 * DOT_RADIUS - 3.5);
    if (count > MOST_LABELLED) return; /* the names would hide the flood */

    crowd taken = {.count = count};
    for (size_t k = 0; k < count; k++)
        taken.boxes[k] = box_around(place_of(markers[k], area, view), DOT_RADIUS, DOT_RADIUS);
    for (size_t k = 0; k < count; k++) draw_label(page, area, view, &taken, markers[k]);
}

enum { LEGEND_GAP = 22 };
enum { THINNEST_SCENE = 64 };

typedef struct {
    box header, scene, legend;
    double stretch; /* the scale northwards over that eastwards */
} layout;

typedef struct {
    const scene *view;
    const char *title;
    double time;
    marker *markers;
    size_t marker_count;
} flood_map;

/* The scene is as large as fits and true to scale, unless that would make it a hairline. */
static layout lay_out(const scene *view) {
    double scale = lesser(WIDEST_SCENE / view->width, TALLEST_SCENE / view->height);
    double true_width = scale * view->width, true_height = scale * view->height;
    double width = greater(true_width, THINNEST_SCENE);
    double height = greater(true_height, THINNEST_SCENE);
    int columns = (int)round(width), rows = (int)round(height);
    int right = MARGIN + (columns > LEGEND_LEAST_WIDTH ? columns : LEGEND_LEAST_WIDTH);
    int left = (MARGIN + right - columns) / 2, top = MARGIN + HEADER_HEIGHT;
    int legend_top = top + rows + LEGEND_GAP;
    return (layout){.header = {MARGIN, MARGIN, right, top},
                    .scene = {left, top, left + columns, top + rows},
                    .legend = {MARGIN, legend_top, right, legend_top + LEGEND_HEIGHT},
                    .stretch = (height / true_height) / (width / true_width)};
}

static caption describe_stretch(double stretch) {
    caption words = {""};
    if (fabs(stretch - 1) > 0.01)
        (void)snprintf(words.text, sizeof words.text, "  ·  stretched %s times from %s",
                       swi_format_rounded(greater(stretch, 1 / stretch), 3).text,
                       stretch > 1 ? "south to north" : "west to east");
    return words;
}

static void draw_header(canvas *page, const layout *places, const flood_map *map) {
    char details[3 * sizeof(caption) + 64];
    (void)snprintf(details, sizeof details, "Peak depth up to t = %s  ·  %s%s",
                   swi_describe_time(map->time).text, map->view->cells.text,
                   describe_stretch(places->stretch).text);
    swi_draw_header(page, places->header, map->title, details);
}

static swe_status write_map(const char *path, const flood_map *map) {
    const scene *view = map->view;
    if (!isfinite(view->width * view->height))
        return FAIL(SWE_INVALID, "cannot draw %s: the mesh's area is not finite", path);
    layout places = lay_out(view);
    SCOPED_CANVAS(page);
    TRY(swi_canvas_create(places.legend.right + MARGIN, places.legend.bottom + MARGIN - 6, &page));

    draw_header(&page, &places, map);
    swi_paint_relief(&page, places.scene, view);
    bool has_first_shore = swi_trace_first_shore(&page, places.scene, view, SHORE_WIDTH);
    swi_canvas_paint(&page, SHORE_COLOUR, 1);
    swi_canvas_frame(&page, places.scene, FRAME_COLOUR);
    draw_markers(&page, places.scene, view, map->markers, map->marker_count);
    swi_draw_legend(&page, places.legend, &view->scales, has_first_shore,
                    view->width / (places.scene.right - places.scene.left));

    return swi_write_png(path, &page);
}

/* A gauge's cell belongs to one process of a team, which tells the others its centre. */
static swe_status place_gauges(const swe_stepper *stepper, const flood_map *map) {
    TRY(swi_team_reduce(team_of(stepper), SWE_OK));
    for (size_t k = 0, cell = 0; k < map->marker_count; k++) {
        const char *name = swe_stepper_gauge_name(stepper, k);
        double centre[2] = {0};
        if (swe_stepper_get_gauge_cell(stepper, name, &cell) == SWE_OK) {
            (void)swe_stepper_sample_range(stepper, map->time, "x", cell, &centre[0], 1);
            (void)swe_stepper_sample_range(stepper, map->time, "y", cell, &centre[1], 1);
        }
        swi_team_merge(team_of(stepper), centre, COUNT_OF(centre));
        map->markers[k] = (marker){name, centre[0], centre[1]};
    }
    return swi_team_end_phase(team_of(stepper));
}

static swe_status make_scene(const swe_stepper *stepper, scene **view) {
    const swe_mesh *mesh = mesh_of(stepper);
    if (mesh_is(mesh, "raster")) return swi_raster_scene(stepper, view);
    size_t count = swe_mesh_cell_count(mesh);
    SCRATCH(double, peak_depth, count);
    SCRATCH(double, start_depth, count);
    TRY(swe_stepper_get_field(stepper, "peak_depth", peak_depth, count));
    TRY(swe_stepper_get_field(stepper, "start_depth", start_depth, count));
    return swi_polygon_scene(mesh, start_depth, peak_depth, view);
}

swe_status swe_stepper_write_picture(const swe_stepper *stepper, const char *path,
                                     const char *title) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    if (mesh_is(mesh_of(stepper), "channel"))
        return swi_write_long_profile(stepper, path, title && *title ? title : "Long profile");
    const size_t count = count_gauges(stepper);
    SCRATCH(marker, markers, count);
    SCOPED scene *view = NULL;
    flood_map map = {NULL, title && *title ? title : "Flood map", time_of(stepper), markers, count};
    TRY(place_gauges(stepper, &map));
    TRY(make_scene(stepper, &view));
    map.view = view;
    return swi_team_reduce(team_of(stepper), view ? write_map(path, &map) : SWE_OK);
}
